//! The patterns of a run, from arguments and from lists as people save them.

use std::io;
use std::ops::Range;

use memchr::memchr_iter;

use super::{ListReader, Values, hex, mend_bare_returns, trim_unseen};
use crate::cause::refuse;
use crate::encoding::UTF8_MARK;
use crate::tables::Doubt;
use crate::{Cause, Notice, Source};

/// The most that all patterns may take together, with one byte for each line end.
pub(super) const MAX_BYTES: usize = u32::MAX as usize;

/// How arguments and the lines of a list become patterns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// An argument is one pattern, newlines and all, and may not be empty. Empty lines are skipped.
    #[default]
    Text,
    /// The same, spelled in hex digits.
    Hex,
    /// As in grep: an argument is a list of lines, and an empty line matches everywhere.
    Grep,
}

/// The numbers of a list's first lines that may not be what was meant.
#[derive(Debug, Default)]
pub(super) struct Doubts {
    pub(super) empty: Option<usize>,
    /// With the place of its pattern.
    pub(super) padded: Option<(usize, usize)>,
    pub(super) is_table: bool,
    /// The first line that gave no domain, and how many gave none.
    pub(super) no_domain: Option<(usize, usize)>,
    pub(super) layout: Option<Doubt>,
}

impl Doubts {
    pub(super) fn gave_no_domain(&mut self, line: usize) {
        self.no_domain.get_or_insert((line, 0)).1 += 1;
    }
}

/// Non-empty patterns in the order given, for [`igla::MatcherBuilder::build`]. They share one buffer, which for a clean list is the
/// file as it was read, and cost four more bytes each.
#[derive(Clone, Debug, Default)]
pub struct List {
    syntax: Syntax,
    /// Each pattern, then a newline.
    bytes: Vec<u8>,
    /// Where each pattern's newline is.
    ends: Vec<u32>,
    /// The place of the first pattern of each argument and list.
    pub(super) sources: Vec<usize>,
    has_empty: bool,
    had_crlf: bool,
    /// For the patterns up to the last that has one.
    labels: Values,
    aliases: Vec<(usize, String)>,
    /// The first list that was read as lines and looks like a table.
    pub(super) unread_table: Option<Source>,
    pub(super) notices: Vec<Notice>,
}

impl List {
    /// No patterns yet.
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax, ..Self::default() }
    }

    /// A reader of plain lists, to be given options.
    pub fn reader() -> ListReader {
        ListReader::default()
    }

    /// The number of patterns, repeated ones included.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The pattern at a 0-based place.
    pub fn get(&self, index: usize) -> &[u8] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] as usize + 1 };
        &self.bytes[start..self.ends[index] as usize]
    }

    /// The patterns in order.
    pub fn patterns(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// All of them, each with a newline after it.
    pub(crate) fn as_lines(&self) -> &[u8] {
        &self.bytes
    }

    /// The same, from a 0-based place on.
    pub(super) fn lines_from(&self, index: usize) -> &[u8] {
        &self.bytes[if index == 0 { 0 } else { self.ends[index - 1] as usize + 1 }..]
    }

    /// Whether any of them holds a newline.
    pub fn has_newline(&self) -> bool {
        bytecount::count(&self.bytes, b'\n') > self.len()
    }

    /// How they were written.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Whether an empty pattern was given under [`Syntax::Grep`]. It is not among the others.
    pub fn has_empty(&self) -> bool {
        self.has_empty
    }

    /// Whether carriage returns were taken off the lines of a list.
    pub fn had_crlf(&self) -> bool {
        self.had_crlf
    }

    /// Whether any of them is UTF-8 text with a character beyond ASCII.
    pub fn has_non_ascii_text(&self) -> bool {
        let is_such = |pattern: &[u8]| !pattern.is_ascii() && str::from_utf8(pattern).is_ok();
        self.syntax != Syntax::Hex && !self.bytes.is_ascii() && self.searched().any(is_such)
    }

    /// The places of each argument's or list's patterns.
    pub fn sources(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = self.sources.iter().copied().chain([self.len()]);
        ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).filter(|range| !range.is_empty())
    }

    /// Adds one pattern as it is, whatever the syntax.
    ///
    /// # Errors
    /// When it is empty, or the patterns pass 4 GiB.
    pub fn push(&mut self, pattern: &[u8]) -> io::Result<()> {
        if pattern.is_empty() {
            refuse!("the pattern is empty");
        }
        self.bytes.extend_from_slice(pattern);
        self.end_pattern()
    }

    fn end_pattern(&mut self) -> io::Result<()> {
        if self.bytes.len() >= MAX_BYTES {
            return Err(too_large());
        }
        self.ends.push(self.bytes.len() as u32);
        self.bytes.push(b'\n');
        Ok(())
    }

    /// Adds what one argument of the command line stands for.
    ///
    /// # Errors
    /// As for [`push`](Self::push), and when it is not in the list's syntax.
    pub fn add_argument(&mut self, argument: &[u8]) -> io::Result<()> {
        self.sources.push(self.len());
        self.parse(argument)
    }

    fn parse(&mut self, argument: &[u8]) -> io::Result<()> {
        match self.syntax {
            Syntax::Text => self.push(argument),
            Syntax::Hex => hex::parse(argument, &mut self.bytes).and_then(|()| self.end_pattern()),
            Syntax::Grep => argument.split(|&byte| byte == b'\n').try_for_each(|line| {
                self.has_empty |= line.is_empty();
                if line.is_empty() { Ok(()) } else { self.push(line) }
            }),
        }
    }

    /// Adds the cell of a table, and its label.
    pub(super) fn add_cell(&mut self, cell: &[u8], label: Option<&[u8]>) -> io::Result<()> {
        if self.syntax == Syntax::Hex { self.parse(cell) } else { self.push(cell) }?;
        if let Some(label) = label {
            (self.labels.len() + 1..self.len()).for_each(|_| self.labels.push(b""));
            self.labels.push(label);
        }
        Ok(())
    }

    /// The label of the pattern at a 0-based place, if labels were asked for.
    pub fn label(&self, index: usize) -> Option<&[u8]> {
        (index < self.labels.len()).then(|| self.labels.get(index))
    }

    /// Notes another reading of a pattern. One letter, or one beside a plain one or a sign, would be found by chance.
    pub(super) fn add_alias(&mut self, index: usize, reading: &str) {
        let weight: usize = reading.chars().map(|c| if c.len_utf8() > 2 { 2 } else { 1 }).sum();
        let is_word = reading.len() == 4
            && reading.chars().all(char::is_alphabetic)
            && reading.ends_with(char::is_lowercase);
        if (weight >= 3 || is_word)
            && !reading.contains(char::REPLACEMENT_CHARACTER)
            && self.syntax != Syntax::Hex
        {
            self.aliases.push((index, reading.into()));
        }
    }

    pub(super) fn has_alias_from(&self, index: usize) -> bool {
        self.aliases.last().is_some_and(|&(last, _)| last >= index)
    }

    /// Under [`Unsure::TryAll`](super::Unsure::TryAll), the other readings of patterns. Each has its pattern's place,
    /// and they follow the patterns in [`searched`](Self::searched).
    pub fn aliases(&self) -> &[(usize, String)] {
        &self.aliases
    }

    /// The patterns, and then their aliases.
    pub fn searched(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.patterns().chain(self.aliases.iter().map(|(_, alias)| alias.as_bytes()))
    }

    /// What was guessed, or may not be what was meant.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// What to say if they are sought as domains: the first that cannot be one.
    pub fn doubt_of_domains(&self) -> Option<String> {
        let pattern = self.patterns().find(|pattern| !super::domains::is_domain(pattern))?;
        let shown = crate::Escaped(&pattern[..pattern.len().min(80)]);
        Some(format!("\"{shown}\" is literal, and cannot be a domain"))
    }

    /// What to say if none of them is found.
    pub fn advice(&self) -> Option<Notice> {
        let advice = "nothing of it was found, and it looks like a table";
        self.unread_table.as_ref().map(|source| Notice::remark(source, advice).because(Cause::LikeATable))
    }

    /// Adds the lines of a decoded list. They end with LF or, unless `raw`, with CRLF, or with CR in
    /// a list that has no LF.
    pub(super) fn add_lines(&mut self, mut list: Vec<u8>, raw: bool) -> io::Result<Doubts> {
        if !raw {
            mend_bare_returns(&mut list);
        }
        if list.last().is_some_and(|&last| last != b'\n') {
            list.push(b'\n');
        }
        if list.len() > MAX_BYTES - self.bytes.len() {
            return Err(too_large());
        }
        if self.syntax == Syntax::Hex {
            return self.add_hex_lines(&list).map(|()| Doubts::default());
        }

        let (base, first) = (self.bytes.len(), self.ends.len());
        self.ends.try_reserve_exact(bytecount::count(&list, b'\n')).map_err(too_many)?;
        self.ends.extend(memchr_iter(b'\n', &list).map(|end| (base + end) as u32));
        if base == 0 {
            self.bytes = list;
        } else {
            self.bytes.try_reserve_exact(list.len()).map_err(too_many)?;
            self.bytes.append(&mut list);
        }
        let doubts = self.close_gaps(base, first, raw);
        self.has_empty |= self.syntax == Syntax::Grep && doubts.empty.is_some();
        Ok(doubts)
    }

    /// Removes empty lines, carriage returns and the byte-order marks of joined lists, from byte `base` and pattern
    /// `first` on. Nothing moves until the first of them.
    fn close_gaps(&mut self, base: usize, first: usize, raw: bool) -> Doubts {
        let (mut start, mut kept_bytes, mut kept) = (base, base, first);
        let mut doubts = Doubts::default();
        for index in first..self.ends.len() {
            let newline = self.ends[index] as usize;
            let mut end = newline;
            while !raw && end > start && self.bytes[end - 1] == b'\r' {
                end -= 1;
                self.had_crlf = true;
            }
            if !raw && self.bytes[start..end].starts_with(UTF8_MARK) {
                start += UTF8_MARK.len();
            }
            if end == start {
                doubts.empty.get_or_insert(index - first + 1);
            } else {
                if doubts.padded.is_none() && trim_unseen(&self.bytes[start..end]).len() < end - start {
                    doubts.padded = Some((index - first + 1, kept));
                }
                if kept_bytes != start {
                    self.bytes.copy_within(start..end, kept_bytes);
                }
                kept_bytes += end - start;
                if kept_bytes != newline {
                    self.bytes[kept_bytes] = b'\n';
                    self.ends[kept] = kept_bytes as u32;
                }
                (kept_bytes, kept) = (kept_bytes + 1, kept + 1);
            }
            start = newline + 1;
        }
        self.bytes.truncate(kept_bytes);
        self.ends.truncate(kept);
        doubts
    }

    fn add_hex_lines(&mut self, list: &[u8]) -> io::Result<()> {
        for (index, line) in list.split(|&byte| byte == b'\n').enumerate() {
            let line = line.strip_prefix(UTF8_MARK).unwrap_or(line);
            if !line.trim_ascii().is_empty()
                && let Err(error) = self.parse(line.trim_ascii())
            {
                refuse!("line {}: {error}", index + 1);
            }
        }
        Ok(())
    }
}

fn too_many(_: std::collections::TryReserveError) -> io::Error {
    io::Error::new(io::ErrorKind::OutOfMemory, "too many patterns for the memory")
}

pub(super) fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "the patterns take more than the limit of 4 GiB")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_give_their_lines_without_blanks_or_carriage_returns() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut patterns = List::new(Syntax::Text);
            let mut wanted = Vec::new();
            for _ in 0..2 {
                let list: String =
                    (0..random.usize(..12)).map(|_| random.choice(['a', 'b', '\r', '\n']).unwrap()).collect();
                let lines = list.split(if list.contains('\n') { '\n' } else { '\r' });
                wanted.extend(lines.map(|line| line.trim_end_matches('\r').as_bytes().to_vec()));
                patterns.add_lines(list.into_bytes(), false).unwrap();
            }
            wanted.retain(|line| !line.is_empty());
            assert_eq!(patterns.patterns().collect::<Vec<_>>(), wanted);
        }
    }
}
