//! Keeps the page told of which file is being read.
//!
//! A module cannot outlive a crash or be interrupted. So the page ends it, and asks again with that file refused.

use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use igla_collection::{Listener, Problem};
use igla_files::Source;

use crate::{Event, Page};

pub struct Watcher<'a> {
    page: &'a dyn Page,
    refused: &'a HashMap<String, String>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// An archive, and then its member.
    entered: Vec<String>,
    /// What has been read. An essay is read again when it serves as a source.
    done: HashSet<String>,
    first_problem: Option<String>,
}

impl<'a> Watcher<'a> {
    pub fn new(page: &'a dyn Page, refused: &'a HashMap<String, String>) -> Self {
        Self { page, refused, state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tell(&self, State { entered, done, .. }: &State) {
        Event::Reading { name: entered.last().map(String::as_str), done: done.len() }.post(self.page, &[]);
    }

    /// A check that ends early has no report to name the file that ended it.
    pub fn with_first_problem(&self, error: io::Error) -> io::Error {
        match &self.state().first_problem {
            Some(problem) => io::Error::other(format!("{error} ({problem})")),
            None => error,
        }
    }
}

impl Listener for Watcher<'_> {
    fn problem(&self, Problem { source, cause }: &Problem) {
        self.state().first_problem.get_or_insert_with(|| format!("{source}: {cause}"));
    }

    fn remark(&self, text: &str) {
        Event::Remark { text }.post(self.page, &[]);
    }

    fn error(&self, text: &str) {
        self.remark(text);
    }

    fn enter(&self, source: &Source) -> io::Result<()> {
        let (name, mut state) = (source.to_string(), self.state());
        if let Some(cause) = self.refused.get(&name) {
            return Err(io::Error::other(cause.as_str()));
        }
        state.entered.push(name);
        self.tell(&state);
        Ok(())
    }

    fn leave(&self) {
        let mut state = self.state();
        let left = state.entered.pop();
        state.done.extend(left);
        self.tell(&state);
    }
}
