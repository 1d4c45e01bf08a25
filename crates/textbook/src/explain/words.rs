//! The sentences of an explanation, read from `words.txt`, whose head describes the format.

use std::collections::HashMap;

use super::letter::{Letter, spell};
use super::record::Question;

/// The sentence `key`, with its blanks filled: `words!(story, "key", index, border = &pattern[..2])`.
macro_rules! words {
    ($story:expr, $key:expr $(, $($blanks:tt)*)?) => {
        $story.words.get($key, $crate::explain::words::blanks!($($($blanks)*)?))
    };
}

/// Adds a step of some `kind` whose message is the sentence `key`, with the question that goes with it.
macro_rules! say {
    ($story:expr, $kind:expr, $key:expr $(, $($blanks:tt)*)?) => {{
        let (key, blanks): (_, &[_]) = ($key, $crate::explain::words::blanks!($($($blanks)*)?));
        $story.view.question = $story.words.question(key, blanks);
        $story.say($kind, $story.words.get(key, blanks))
    }};
}

macro_rules! blanks {
    ($($name:ident $(= $value:expr)?),* $(,)?) => {
        &[$((stringify!($name), $crate::explain::words::blanks!(@value $name $($value)?))),*]
    };
    (@value $name:ident $value:expr) => { $crate::explain::words::Blank::written(&$value) };
    (@value $name:ident) => { $crate::explain::words::Blank::written(&$name) };
}

pub(super) use {blanks, say, words};

/// What can fill a blank. Symbols are put in quotes.
pub trait Blank {
    fn written(&self) -> String;
}

macro_rules! written_as_displayed {
    ($($type:ty),*) => {
        $(impl Blank for $type {
            fn written(&self) -> String {
                self.to_string()
            }
        })*
    };
}
written_as_displayed!(usize, isize, u64, str, String);

impl Blank for [Letter] {
    fn written(&self) -> String {
        format!("“{}”", spell(self))
    }
}

impl Blank for Letter {
    fn written(&self) -> String {
        [*self].written()
    }
}

impl<B: Blank + ?Sized> Blank for &B {
    fn written(&self) -> String {
        (*self).written()
    }
}

#[derive(Clone, Debug)]
pub struct Words {
    /// The number of the first position: 0 or 1.
    pub origin: usize,
    templates: HashMap<&'static str, &'static str>,
}

impl Words {
    pub fn new(origin: usize) -> Self {
        let entries = include_str!("words.txt").lines().filter(|line| !line.starts_with('#'));
        let templates =
            entries.filter_map(|line| line.split_once(" | ")).map(|(key, text)| (key.trim(), text));
        Self { origin, templates: templates.collect() }
    }

    pub fn get(&self, key: &str, blanks: &[(&str, String)]) -> String {
        self.fill(self.templates[key], blanks)
    }

    pub fn question(&self, key: &str, blanks: &[(&str, String)]) -> Option<Question> {
        let stem = key.split('.').next()?;
        let (prompt, answer) = self.templates.get(format!("{stem}?").as_str())?.split_once(" | ")?;
        Some(Question { prompt: self.fill(prompt, blanks), answer: self.fill(answer, blanks) })
    }

    /// The form of the noun `key` that goes with `count`.
    pub fn noun(&self, key: &str, count: u64) -> &'static str {
        let (one, many) = self.templates[key].split_once(" | ").expect("a noun has two forms");
        if count == 1 { one } else { many }
    }

    /// "1 match", "2 matches".
    pub fn counted(&self, key: &str, count: u64) -> String {
        format!("{count} {}", self.noun(key, count))
    }

    /// The entries whose keys begin with `prefix`, by the rest of their keys, with their blanks left open.
    pub fn section(&self, prefix: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.templates.iter().filter_map(move |(&key, &text)| Some((key.strip_prefix(prefix)?, text)))
    }

    /// Values are never read as templates, so the user's braces stay as they are.
    pub fn fill(&self, template: &str, blanks: &[(&str, String)]) -> String {
        let value = |name| blanks.iter().find(|blank| blank.0 == name).map(|blank| &blank.1).expect(name);
        let (mut text, mut rest) = (String::new(), template);
        while let Some((before, (blank, after))) =
            rest.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?)))
        {
            text += before;
            if let Some((from_0, from_1)) = blank.split_once('/') {
                text += [from_0, from_1][self.origin];
            } else if let Some(name) = blank.strip_prefix('@') {
                text += &(value(name).parse::<isize>().expect(name) + self.origin as isize).to_string();
            } else {
                text += value(blank);
            }
            rest = after;
        }
        text + rest
    }
}
