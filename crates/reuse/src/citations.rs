//! The parts of a text that are openly someone else's: quotations, and lists of references.

use std::ops::Range;

use crate::Citation;

/// The longest quotation, in bytes: about 250 words. So an essay cannot be put in quotation marks as a whole.
const LONGEST_QUOTATION: usize = 1500;
/// A list of references goes on while there is a year or an address in each stretch of this many bytes.
const LONGEST_ENTRY: usize = 400;
#[rustfmt::skip]
const HEADINGS: &[&str] = &[
    "references", "reference list", "list of references", "bibliography", "works cited", "literature",
    "literature cited", "sources", "literatur", "literaturverzeichnis", "quellen", "quellenverzeichnis",
    "bibliographie", "bibliografie", "références", "références bibliographiques", "referencias",
    "referencias bibliográficas", "bibliografía", "referências", "referências bibliográficas",
    "bibliografia", "riferimenti bibliografici", "literatura", "źródła", "literatuurlijst", "bronnen",
    "referenser", "källor", "lähteet", "kaynakça", "литература", "список литературы",
    "список использованных источников", "література", "βιβλιογραφία", "参考文献", "引用文献", "參考文獻", "참고문헌",
];

/// The bytes of each, in order and apart.
#[derive(Clone)]
pub(crate) struct Citations(pub Vec<(Range<usize>, Citation)>);

impl Citations {
    pub fn new(text: &str) -> Self {
        let (mut all, mut done) = (Vec::new(), 0);
        let mut at = 0;
        for line in text.split_inclusive('\n') {
            let cited = match line {
                _ if at < done => None,
                _ if line.starts_with("> ") && line.len() <= LONGEST_QUOTATION => {
                    Some((line.len(), Citation::Quotation))
                }
                _ if is_heading(line) => references_len(&text[at..]).map(|len| (len, Citation::References)),
                _ => None,
            };
            if let Some((len, kind)) = cited {
                quotations(&text[..at], done, &mut all);
                all.push((at..at + len, kind));
                done = at + len;
            }
            at += line.len();
        }
        quotations(text, done, &mut all);
        Self(all)
    }

    /// What a passage is, if three quarters of it are cited.
    pub fn of(&self, passage: Range<usize>) -> Option<Citation> {
        let over = self.0[self.0.partition_point(|(own, _)| own.end <= passage.start)..].iter();
        let over = over.take_while(|(own, _)| own.start < passage.end);
        let over = over.map(|(own, kind)| (own.end.min(passage.end) - own.start.max(passage.start), *kind));
        let cited: usize = over.clone().map(|(len, _)| len).sum();
        over.max_by_key(|(len, _)| *len).map(|(_, kind)| kind).filter(|_| 4 * cited >= 3 * passage.len())
    }
}

fn is_heading(line: &str) -> bool {
    // Most lines are too long, or end like a sentence.
    if line.len() >= 80 || matches!(line.as_bytes().trim_ascii_end().last(), Some(b'.' | b',') | None) {
        return false;
    }
    let bare = line.trim_start_matches(|c: char| !c.is_alphabetic());
    let bare = bare.trim_end_matches(|c: char| !c.is_alphanumeric());
    let is_same = |heading: &&str| {
        heading.len() == bare.len() && bare.chars().flat_map(char::to_lowercase).eq(heading.chars())
    };
    bare.starts_with(|c: char| !c.is_lowercase()) && HEADINGS.iter().any(is_same)
}

/// The length of the list of references that `text` starts with, heading and all.
fn references_len(text: &str) -> Option<usize> {
    let is_year = |digits: &str| digits.len() == 4 && ("1450".."2100").contains(&digits);
    let (mut at, mut dated, mut end, mut in_entry) = (0, 0, None, false);
    for line in text.split_inclusive('\n') {
        let is_dated = line.split(|c: char| !c.is_ascii_digit()).any(is_year)
            || ["http", "www.", "doi", "n.d."].iter().any(|sign| line.contains(sign));
        if at - dated > LONGEST_ENTRY || line.len() > 2 * LONGEST_ENTRY {
            break;
        }
        at += line.len();
        // The last entry may go on after its year, as far as an empty line.
        in_entry = is_dated || (in_entry && at - dated <= LONGEST_ENTRY && !line.trim().is_empty());
        dated = if is_dated { at } else { dated };
        end = if in_entry { Some(at) } else { end };
    }
    end
}

/// Adds the quotations from the byte `at` on.
fn quotations(text: &str, mut at: usize, all: &mut Vec<(Range<usize>, Citation)>) {
    // The first bytes of all the opening marks.
    let may_open = |byte: &u8| matches!(byte, b'"' | b'\'' | 0xC2 | 0xE2 | 0xE3);
    while let Some(skipped) = text.as_bytes()[at..].iter().position(may_open) {
        let start = at + skipped;
        let opener = text[start..].chars().next().expect("a character starts at such a byte");
        at = start + opener.len_utf8();
        let starts_word =
            !text[..start].ends_with(is_spaced_letter) && !text[at..].starts_with(char::is_whitespace);
        let closers: &[char] = match opener {
            '“' | '„' => &['”', '“', '"'],
            '«' => &['»'],
            '「' => &['」'],
            '『' => &['』'],
            '"' | '”' if starts_word => &['"', '”'],
            '»' if starts_word => &['«', '»'],
            '‘' | '‚' | '\'' if starts_word => &['’', '‘', '\''],
            _ => continue,
        };
        if let Some(len) = quotation_len(&text[at..], closers) {
            at += len;
            all.push((start..at, Citation::Quotation));
        }
    }
}

fn is_spaced_letter(c: char) -> bool {
    c.is_alphanumeric() && c < '\u{2E80}'
}

/// The length up to the end of the closing mark, if that comes in the same paragraph.
fn quotation_len(text: &str, closers: &[char]) -> Option<usize> {
    let (mut before, mut is_line_empty) = (' ', false);
    for (at, c) in text.char_indices().take_while(|(at, _)| *at < LONGEST_QUOTATION) {
        let end = at + c.len_utf8();
        // An apostrophe has a letter after it, and only French has a space before the mark.
        if closers.contains(&c)
            && !text[end..].starts_with(is_spaced_letter)
            && (c == '»' || !before.is_whitespace())
        {
            return Some(end);
        } else if c == '\n' && is_line_empty {
            break;
        }
        (before, is_line_empty) = (c, c == '\n' || (is_line_empty && c.is_whitespace()));
    }
    None
}
