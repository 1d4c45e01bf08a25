//! How one line, count or file name is printed.

use std::ops::Range;

use super::colors::{Color, Colors};
use super::select::is_utf8;
use crate::scan::Out;

/// The choices that hold for the whole run.
pub(super) struct Format {
    pub(super) with_name: bool,
    pub(super) number: bool,
    pub(super) offset: bool,
    pub(super) only_matching: bool,
    pub(super) initial_tab: bool,
    pub(super) nul_after_name: bool,
    pub(super) colors: Colors,
    pub(super) colored: bool,
}

/// A line to print.
pub(super) struct Line<'a> {
    /// With its terminator.
    pub(super) text: &'a [u8],
    pub(super) number: u64,
    pub(super) selected: bool,
    /// Whether it may be printed without a look at its encoding.
    pub(super) clean: bool,
}

/// A [`Format`] for one file.
pub(super) struct Printer<'a> {
    format: &'a Format,
    name: &'a [u8],
    /// Numbers are padded to this width.
    width: usize,
    /// Whether something was not printed because it is not UTF-8.
    pub(super) withheld: bool,
}

impl Format {
    /// Whether lines are printed just as they are.
    pub(super) fn is_bare(&self) -> bool {
        !(self.has_head() || self.only_matching || self.colored)
    }

    fn has_head(&self) -> bool {
        self.with_name || self.number || self.offset
    }
}

impl<'a> Printer<'a> {
    /// `size` is the file's, if it is known.
    pub(super) fn new(format: &'a Format, name: &'a [u8], size: Option<u64>) -> Self {
        let largest = size.map_or(i64::MAX as u64, |size| size + u64::from(format.number));
        let width = if format.initial_tab { largest.max(1).ilog10() as usize + 1 } else { 0 };
        Self { format, name, width, withheld: false }
    }

    /// Prints a line or, under `-o`, its matches. `offset` maps a place in the line to the file.
    pub(super) fn line(
        &mut self,
        out: &mut Out<'_>,
        line: &Line<'_>,
        matches: impl Iterator<Item = Range<usize>>,
        mut offset: impl FnMut(usize) -> u64,
    ) {
        let colors = if line.selected { &self.format.colors.selected } else { &self.format.colors.context };
        let (text, terminator) = line.text.split_at(line.text.len() - 1);
        if self.format.only_matching {
            for hit in matches {
                if self.head(out.buffer, line, &text[hit.clone()], || offset(hit.start)) {
                    colors.matched.paint(out.buffer, &text[hit]);
                    out.write(terminator);
                }
            }
            return;
        }
        if !self.head(out.buffer, line, text, || offset(0)) {
            return;
        }
        let mut done = 0;
        for hit in matches.filter(|_| !colors.matched.is_none()) {
            out.write(&colors.line.on);
            out.write(&text[done..hit.start]);
            done = hit.end;
            colors.matched.paint(out.buffer, &text[hit]);
        }
        let visible = text.strip_suffix(b"\r").unwrap_or(text).len();
        if !colors.line.is_none() && done < visible {
            [&colors.line.on[..], &text[done..visible], &colors.line.off]
                .iter()
                .for_each(|part| out.write(part));
            done = visible;
        }
        out.write(&line.text[done..]);
    }

    /// Prints what goes in front of `text`, and returns whether `text` may be printed.
    fn head(
        &mut self,
        out: &mut Vec<u8>,
        line: &Line<'_>,
        text: &[u8],
        offset: impl FnOnce() -> u64,
    ) -> bool {
        if !line.clean && !is_utf8(text) {
            self.withheld = true;
            return false;
        }
        let (format, separator) = (self.format, if line.selected { b":" } else { b"-" });
        self.name_in_front(out, separator);
        if format.number {
            self.number(out, &format.colors.number, line.number, separator);
        }
        if format.offset {
            self.number(out, &format.colors.offset, offset(), separator);
        }
        if format.initial_tab && format.has_head() && !text.is_empty() {
            out.push(b'\t');
        }
        true
    }

    fn name_in_front(&self, out: &mut Vec<u8>, separator: &[u8]) {
        if self.format.with_name {
            self.format.colors.name.paint(out, self.name);
            if self.format.nul_after_name {
                out.push(0)
            } else {
                self.format.colors.separator.paint(out, separator)
            }
        }
    }

    fn number(&self, out: &mut Vec<u8>, color: &Color, number: u64, separator: &[u8]) {
        match self.width {
            0 => color.paint(out, itoa::Buffer::new().format(number).as_bytes()),
            width => color.paint(out, format!("{number:width$}").as_bytes()),
        }
        self.format.colors.separator.paint(out, separator);
    }

    pub(super) fn group_separator(&self, out: &mut Out<'_>, separator: &[u8]) {
        self.format.colors.separator.paint(out.buffer, separator);
        out.write(b"\n");
    }

    /// Prints the file's line of `-c`.
    pub(super) fn count(&self, out: &mut Out<'_>, count: u64) {
        self.name_in_front(out.buffer, b":");
        crate::escape::push_number(out.buffer, count);
        out.write(b"\n");
    }

    /// Prints the file's line of `-l` or `-L`.
    pub(super) fn name(&self, out: &mut Out<'_>) {
        self.format.colors.name.paint(out.buffer, self.name);
        out.write(if self.format.nul_after_name { b"\0" } else { b"\n" });
    }
}
