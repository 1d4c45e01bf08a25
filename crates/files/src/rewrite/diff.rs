//! The changes to one file as a unified diff of its stored bytes. It is held until the file is known to be changeable.

use std::collections::VecDeque;
use std::io::Write;
use std::mem::take;

use crate::{Escaped, Source};

const CONTEXT: usize = 3;

#[derive(Default)]
pub(super) struct Diff {
    heading: Vec<u8>,
    hunks: Vec<u8>,
    /// The line under way, before and after. A change may make several of one.
    old: Vec<u8>,
    new: Vec<u8>,
    /// The unchanged lines since the last change, as far as they may be context.
    same: VecDeque<Vec<u8>>,
    /// The lines done, of each version.
    done: [usize; 2],
    hunk: Option<Hunk>,
}

#[derive(Default)]
struct Hunk {
    /// The lines before it and within it, of each version.
    before: [usize; 2],
    lens: [usize; 2],
    text: Vec<u8>,
    /// Added lines wait until the removed ones beside them are done.
    added: Vec<u8>,
}

fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

impl Hunk {
    fn push(&mut self, sign: u8, line: &[u8]) {
        if sign == b' ' {
            self.text.append(&mut self.added);
        }
        self.lens[0] += usize::from(sign != b'+');
        self.lens[1] += usize::from(sign != b'-');
        let end: &[u8] = if line.ends_with(b"\n") { b"" } else { b"\n\\ No newline at end of file\n" };
        let text = if sign == b'+' { &mut self.added } else { &mut self.text };
        [&[sign], line, end].iter().for_each(|part| text.extend_from_slice(part));
    }
}

impl Diff {
    pub fn new(source: &Source) -> Self {
        let slash = |&byte: &u8| if std::path::is_separator(byte.into()) { b'/' } else { byte };
        let mut name = Vec::from_iter(source.name().iter().map(slash));
        // patch ends a bare name at a space, and reads C's escapes in a quoted one.
        if name.iter().any(|byte| b" \"\\".contains(byte)) || Escaped(&name).to_string().as_bytes() != name {
            let spell = |&byte: &u8| match byte {
                b'"' | b'\\' | ..b' ' | 0x7f.. => format!("\\{byte:03o}"),
                _ => char::from(byte).into(),
            };
            name = format!("\"{}\"", String::from_iter(name.iter().map(spell))).into();
        }
        Self { heading: [b"--- ", &name[..], b"\n+++ ", &name, b"\n"].concat(), ..Self::default() }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.end_line();
        self.end_hunk();
        if !self.hunks.is_empty() {
            self.hunks.splice(..0, self.heading);
        }
        self.hunks
    }

    fn end_line(&mut self) {
        let (old, new) = (take(&mut self.old), take(&mut self.new));
        let (old, new) = (Vec::from_iter(lines(&old)), Vec::from_iter(lines(&new)));
        let head = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let tail = old[head..]
            .iter()
            .rev()
            .zip(new[head..].iter().rev())
            .take_while(|(old, new)| old == new)
            .count();
        old[..head].iter().for_each(|line| self.unchanged(line));
        let (removed, added) = (&old[head..old.len() - tail], &new[head..new.len() - tail]);
        if removed.len() + added.len() > 0 {
            let before = self.done.map(|done| done - self.same.len());
            let hunk = self.hunk.get_or_insert_with(|| Hunk { before, ..Hunk::default() });
            self.same.drain(..).for_each(|line| hunk.push(b' ', &line));
            removed.iter().for_each(|line| hunk.push(b'-', line));
            added.iter().for_each(|line| hunk.push(b'+', line));
            self.done = [self.done[0] + removed.len(), self.done[1] + added.len()];
        }
        old[old.len() - tail..].iter().for_each(|line| self.unchanged(line));
    }

    fn unchanged(&mut self, line: &[u8]) {
        self.same.push_back(line.into());
        self.done = self.done.map(|done| done + 1);
        if self.same.len() > 2 * CONTEXT {
            self.end_hunk();
        }
        if self.hunk.is_none() {
            self.same.drain(..self.same.len().saturating_sub(CONTEXT));
        }
    }

    fn end_hunk(&mut self) {
        let Some(mut hunk) = self.hunk.take() else { return };
        self.same.iter().take(CONTEXT).for_each(|line| hunk.push(b' ', line));
        let [old, new] = [0, 1].map(|side| match (hunk.before[side], hunk.lens[side]) {
            (before, 0) => format!("{before},0"),
            (before, 1) => format!("{}", before + 1),
            (before, len) => format!("{},{len}", before + 1),
        });
        let _ = writeln!(self.hunks, "@@ -{old} +{new} @@");
        [hunk.text, hunk.added].iter().for_each(|part| self.hunks.extend_from_slice(part));
    }

    pub fn keep(&mut self, stored: &[u8]) {
        for piece in lines(stored) {
            let is_whole = piece.ends_with(b"\n");
            if is_whole && self.old.is_empty() && self.new.is_empty() {
                self.unchanged(piece);
                continue;
            }
            self.change(piece, piece);
            if is_whole {
                self.end_line();
            }
        }
    }

    pub fn change(&mut self, old: &[u8], new: &[u8]) {
        self.old.extend_from_slice(old);
        self.new.extend_from_slice(new);
    }
}
