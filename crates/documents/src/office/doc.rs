//! Word 97 to 2003, as Microsoft's specification [MS-DOC] lays it out.
//!
//! The characters are in *pieces* of the main stream, which a table puts in order: first the body, then footnotes,
//! headers, comments, endnotes and text boxes. Their properties are kept apart, by place in the stream.

use std::io::{Cursor, Read};

use encoding_rs::{UTF_16LE, WINDOWS_1252};

use crate::look::{Colour, Look};
use crate::writer::Writer;
use crate::{Error, Extracted, SIZE_LIMIT};

// Places in the header of the main stream.
const VERSION: usize = 0x02;
const FLAGS: usize = 0x0A;
const STORY_LENGTHS: usize = 0x4C;
const PROPERTY_PAGES: usize = 0xFA;
const PIECES: usize = 0x1A2;
/// Which of the stories, in their order, are text. The fourth is unused.
const IS_READ: [bool; 7] = [true, true, false, false, false, true, true];

pub(crate) fn extract(content: &[u8]) -> Result<Extracted, Error> {
    let mut container = cfb::CompoundFile::open(Cursor::new(content)).map_err(Error::unparsed)?;
    let too_old =
        || Error::unreadable("an old Office file that is not Word 97 or later; save it as DOCX or PDF");
    if container.exists("EncryptedPackage") {
        return Err(Error::locked());
    } else if !container.exists("WordDocument") {
        return Err(too_old());
    }
    let mut stream = |name| {
        let mut bytes = Vec::new();
        let read = container
            .open_stream(name)
            .and_then(|all| all.take(content.len() as u64).read_to_end(&mut bytes));
        read.map(|_| bytes).map_err(Error::unparsed)
    };
    let main = stream("WordDocument")?;
    let flags = number::<2>(&main, FLAGS).unwrap_or(0);
    if number::<2>(&main, VERSION) < Some(0xC0) {
        return Err(too_old());
    } else if flags & 0x100 != 0 {
        return Err(Error::locked());
    }
    let table = stream(if flags & 0x200 == 0 { "0Table" } else { "1Table" })?;
    read(&main, &table).ok_or_else(|| Error::damaged("its tables do not fit its text"))
}

/// The little-endian number of `N` bytes at a place.
fn number<const N: usize>(bytes: &[u8], at: usize) -> Option<usize> {
    Some(bytes.get(at..)?.first_chunk::<N>()?.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

/// The structure whose place in the table stream, and then its length, stand at `at` in the header.
fn structure<'a>(main: &[u8], table: &'a [u8], at: usize) -> Option<&'a [u8]> {
    table.get(number::<4>(main, at)?..)?.get(..number::<4>(main, at + 4)?)
}

fn read(main: &[u8], table: &[u8]) -> Option<Extracted> {
    let mut pieces = structure(main, table, PIECES)?;
    while *pieces.first()? == 1 {
        pieces = pieces.get(3 + number::<2>(pieces, 1)?..)?;
    }
    // One more bound than there are pieces, of four bytes each, and then eight bytes for each piece.
    let count = number::<4>(pieces, 1)?.checked_sub(4)? / 12;
    let pieces = pieces.get(5..)?;
    let runs = runs(main, structure(main, table, PROPERTY_PAGES)?)?;
    let mut story_ends = [0usize; 7];
    for story in 0..7usize {
        let before = story_ends[story.saturating_sub(1)];
        story_ends[story] = before.checked_add(number::<4>(main, STORY_LENGTHS + 4 * story)?)?;
    }

    let mut text = Text::default();
    let mut position = 0;
    for piece in 0..count {
        let end = number::<4>(pieces, 4 * piece + 4).filter(|&end| end <= SIZE_LIMIT)?;
        let place = number::<4>(pieces, 4 * (count + 1) + 8 * piece + 2)?;
        let (mut at, width) = if place & 1 << 30 == 0 { (place, 2) } else { ((place ^ 1 << 30) / 2, 1) };
        while position < end {
            let Some(story) = story_ends.iter().position(|&end| position < end) else { break };
            let run = runs.get(runs.partition_point(|run| run.end <= at));
            let in_run = run.map_or(usize::MAX, |run| run.end.saturating_sub(at).div_ceil(width).max(1));
            let len = in_run.min(end.min(story_ends[story]) - position);
            let bytes = main.get(at..)?.get(..len * width)?;
            if IS_READ[story] && run.is_none_or(|run| !run.deleted) {
                let characters =
                    if width == 1 { WINDOWS_1252 } else { UTF_16LE }.decode_without_bom_handling(bytes).0;
                text.push(&characters, &run.map(|run| run.look).unwrap_or_default());
            }
            (position, at) = (position + len, at + len * width);
        }
    }
    if position < story_ends[0] || text.fields.contains(&true) {
        text.writer.gap = Some("damaged: the end of its text was not found".into());
    }
    Some(text.writer.finish())
}

/// The properties of the characters up to a place in the main stream.
struct Run {
    end: usize,
    look: Look,
    deleted: bool,
}

fn runs(main: &[u8], pages: &[u8]) -> Option<Vec<Run>> {
    let mut runs = Vec::new();
    let count = (pages.len().saturating_sub(4) / 8).min(main.len() / 512);
    for index in 0..count {
        let page =
            main.get((number::<4>(pages, 4 * (count + 1 + index))? & 0x3F_FFFF) * 512..)?.get(..512)?;
        let in_page = usize::from(page[511]);
        for index in 0..in_page {
            // The shading of paragraphs and cells is not followed.
            let look = Look { sure: false, ..Look::default() };
            let mut run = Run { end: number::<4>(page, 4 * index + 4)?, look, deleted: false };
            if let at @ 1.. = 2 * number::<1>(page, 4 * (in_page + 1) + index)? {
                run.set(page.get(at + 1..)?.get(..page[at].into())?);
            }
            runs.push(run);
        }
    }
    Some(runs)
}

impl Run {
    /// Applies a list of properties: each is a code, whose top bits give the length of its operand, and the operand.
    fn set(&mut self, mut list: &[u8]) -> Option<()> {
        loop {
            let code = number::<2>(list, 0)?;
            let len = [1, 1, 2, 4, 2, 2, 1 + number::<1>(list, 2)?, 3][code >> 13];
            let operand;
            (operand, list) = list[2..].split_at_checked(len)?;
            match (code, operand) {
                (0x0800, &[on]) => self.deleted = on & 1 == 1,
                (0x083C, &[on]) => self.look.absent = on & 1 == 1,
                (0x4A43, _) => self.look.size = number::<2>(operand, 0)? as f32 / 2.0,
                // Colours from a palette, in which 8 is white.
                (0x2A42, &[ink]) => self.look.ink = (ink == 8).then_some(Colour::WHITE),
                (0x2A0C, &[1..=7 | 9..=16]) => self.look.ground = Colour([128; 3]),
                (0x6870, &[red, green, blue, 0]) => self.look.ink = Some(Colour([red, green, blue])),
                _ => {}
            }
        }
    }
}

#[derive(Default)]
struct Text {
    writer: Writer,
    /// For each open field, whether its instruction is still going on. Only its result is shown.
    fields: Vec<bool>,
}

impl Text {
    fn push(&mut self, characters: &str, look: &Look) {
        for part in characters.split_inclusive(|c| c < ' ') {
            let plain = part.trim_end_matches(|c| c < ' ');
            let is_shown = self.fields.last() != Some(&true);
            if is_shown {
                self.writer.push(plain, look);
            }
            match &part[plain.len()..] {
                "\x13" => self.fields.push(true),
                "\x14" => {
                    self.fields.pop();
                    self.fields.push(self.fields.last() == Some(&true));
                }
                "\x15" => drop(self.fields.pop()),
                _ if !is_shown => {}
                "\r" | "\x07" | "\x0C" | "\x0E" => self.writer.end_paragraph(),
                "\x0B" => self.writer.push("\n", look),
                "\t" => self.writer.push("\t", look),
                "\x1E" => self.writer.push("-", look),
                "\x01" | "\x08" => self.writer.picture(None),
                _ => {}
            }
        }
    }
}
