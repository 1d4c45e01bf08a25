//! How one line, count or file name is printed.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use igla_files::lines::{self, LineRef};
use igla_files::{Out, Pages, Text};

use super::args::Args;
use crate::colors::{Color, Colors};
use crate::json::push_number;

/// The choices that hold for the whole run.
pub(super) struct Format {
    /// `None` leaves it to the input: a member of an archive is named.
    with_name: Option<bool>,
    pub(super) number: bool,
    offset: bool,
    page: bool,
    only_matching: bool,
    initial_tab: bool,
    nul_after_name: bool,
    colors: Colors,
    colored: bool,
    /// What goes between groups of lines.
    separator: Option<Vec<u8>>,
    had_group: AtomicBool,
}

/// A [`Format`] for one file.
pub(super) struct Printer<'a> {
    format: &'a Format,
    name: &'a [u8],
    with_name: bool,
    pub(super) pages: Option<&'a Pages>,
    /// Numbers are padded to this width.
    width: usize,
    /// Whether something was not printed because it is not UTF-8.
    pub(super) withheld: bool,
}

impl Format {
    pub(super) fn new(args: &Args, many_files: bool) -> Self {
        let (flags, context) = (&args.output, &args.context);
        let colors = flags.color.colors(args.invert_match);
        let separator = context.group_separator.as_ref().map_or(&b"--"[..], |given| given.as_encoded_bytes());
        Self {
            with_name: (flags.with_filename || flags.no_filename || many_files).then_some(!flags.no_filename),
            number: flags.line_number,
            offset: flags.byte_offset,
            page: flags.page_number,
            only_matching: flags.only_matching,
            initial_tab: flags.initial_tab,
            nul_after_name: flags.null,
            colored: colors.is_some(),
            colors: colors.unwrap_or_default(),
            separator: (!context.no_group_separator).then(|| separator.to_vec()),
            had_group: AtomicBool::new(false),
        }
    }

    pub(super) fn shows_matches(&self) -> bool {
        self.only_matching || self.colored
    }

    /// Whether an earlier file had a group of lines. From now on one has.
    pub(super) fn follows_a_group(&self, out: &mut Out<'_, u8>) -> bool {
        self.had_group.load(Relaxed) || {
            out.send();
            self.had_group.swap(true, Relaxed)
        }
    }
}

impl lines::Printer<u8> for Printer<'_> {
    /// Prints a line or, under `-o`, its matches.
    fn line(&mut self, out: &mut Out<'_, u8>, line: &LineRef<'_>) {
        let colors = if line.selected { &self.format.colors.selected } else { &self.format.colors.context };
        let (text, terminator) = line.text.split_at(line.text.len() - 1);
        if self.format.only_matching {
            for found in line.matches() {
                if self.head(out.buffer, line, &text[found.range()], || line.offset(found.start())) {
                    colors.matched.paint(out.buffer, &text[found.range()]);
                    out.write(terminator);
                }
            }
            return;
        }
        if !self.head(out.buffer, line, text, || line.offset(0)) {
            return;
        }
        let mut done = 0;
        for found in line.matches().filter(|_| !colors.matched.is_none()) {
            out.write(&colors.line.on);
            out.write(&text[done..found.start()]);
            done = found.end();
            colors.matched.paint(out.buffer, &text[found.range()]);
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

    fn lines(&mut self, out: &mut Out<'_, u8>, lines: &[u8]) -> bool {
        let is_bare = !(self.has_head() || self.format.shows_matches());
        is_bare.then(|| out.write(lines)).is_some()
    }

    fn begin_group(&mut self, out: &mut Out<'_, u8>, is_first: bool) {
        if let (true, Some(separator)) =
            (!is_first || self.format.follows_a_group(out), &self.format.separator)
        {
            self.format.colors.separator.paint(out.buffer, separator);
            out.write(b"\n");
        }
    }
}

impl<'a> Printer<'a> {
    pub(super) fn new<'t: 'a>(format: &'a Format, name: &'a [u8], text: &Text<'t, u8>) -> Self {
        let size = text.metadata().filter(|_| !text.is_inner()).map(|file| file.len());
        let largest = size.map_or(i64::MAX as u64, |size| size + u64::from(format.number));
        let width = if format.initial_tab { largest.max(1).ilog10() as usize + 1 } else { 0 };
        let with_name = format.with_name.unwrap_or(!text.source().members().is_empty());
        Self { format, name, with_name, pages: format.page.then(|| text.pages()), width, withheld: false }
    }

    fn has_head(&self) -> bool {
        self.with_name || self.format.page || self.format.number || self.format.offset
    }

    /// Prints what goes in front of `text`, and returns whether `text` may be printed.
    fn head(
        &mut self,
        out: &mut Vec<u8>,
        line: &LineRef<'_>,
        text: &[u8],
        offset: impl FnOnce() -> u64,
    ) -> bool {
        if !line.clean && !text.is_ascii() && simdutf8::basic::from_utf8(text).is_err() {
            self.withheld = true;
            return false;
        }
        let (format, separator) = (self.format, if line.selected { b":" } else { b"-" });
        self.name_in_front(out, separator);
        if let Some(page) = self.pages.and_then(|pages| pages.at(line.offset(0), false)) {
            self.number(out, &format.colors.number, page as u64, separator);
        }
        if format.number {
            self.number(out, &format.colors.number, line.number, separator);
        }
        if format.offset {
            self.number(out, &format.colors.offset, offset(), separator);
        }
        if format.initial_tab && self.has_head() && !text.is_empty() {
            out.push(b'\t');
        }
        true
    }

    fn name_in_front(&self, out: &mut Vec<u8>, separator: &[u8]) {
        if self.with_name {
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

    /// Prints the file's line of `-c`.
    pub(super) fn count(&self, out: &mut Out<'_, u8>, count: u64) {
        self.name_in_front(out.buffer, b":");
        push_number(out.buffer, count);
        out.write(b"\n");
    }

    /// Prints the file's line of `-l` or `-L`.
    pub(super) fn name(&self, out: &mut Out<'_, u8>) {
        self.format.colors.name.paint(out.buffer, self.name);
        out.write(if self.format.nul_after_name { b"\0" } else { b"\n" });
    }
}
