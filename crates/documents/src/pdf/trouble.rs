//! What can be wrong with a page, and how that is told.

use std::collections::{BTreeMap, HashSet};

use super::glyph::Glyph;
use super::lines::Line;
use crate::error::count;
use crate::look::Sight;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trouble {
    Damaged,
    Endless,
    MissingFont,
    Pictures,
    UnknownSigns,
    NoLanguage,
    VowelPoints,
}

/// Whether the fonts give no letters for much of a page. A few are normal: bullets and mathematical signs.
pub(super) fn unknown_signs(glyphs: &[Glyph]) -> Option<Trouble> {
    let shown = || glyphs.iter().filter(|glyph| glyph.sight != Sight::Hidden);
    let is_unknown = |c| matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFD}');
    let unknown = shown().filter(|glyph| glyph.text.contains(is_unknown)).count();
    (unknown >= 10 && unknown * 5 > shown().count()).then_some(Trouble::UnknownSigns)
}

/// Whether a page's letters are not what it shows, because a font has its glyphs in the wrong places.
pub(super) fn in_text(lines: &[Line]) -> Option<Trouble> {
    let chars = || lines.iter().flat_map(|(_, text)| text.chars());
    let tally = |is: fn(char) -> bool| chars().filter(|&c| is(c)).count();
    let letters = tally(char::is_alphabetic);
    if tally(|c| matches!(c, '\u{5B0}'..='\u{5BC}' | '\u{64B}'..='\u{652}')) * 10 > letters {
        return Some(Trouble::VowelPoints);
    }
    // Formulas, tables and lists of signs have few words of four different characters, so only those are judged.
    let is_varied = |word: &&str| HashSet::<char>::from_iter(word.chars()).len() >= 4;
    let words: String = lines.iter().flat_map(|(_, text)| text.split(' ')).filter(is_varied).collect();
    (words.chars().count() >= 80.max(chars().count() / 2) && is_garbled(&words))
        .then_some(Trouble::NoLanguage)
}

/// Whether no language has characters in these proportions.
fn is_garbled(text: &str) -> bool {
    let share =
        |is: fn(char) -> bool| text.chars().filter(|&c| is(c)).count() as f64 / text.chars().count() as f64;
    let plain = share(|c| c.is_ascii_alphabetic());
    // Cyrillic or Greek, taken for a Latin code page, is nearly all accents.
    let accented = share(|c| matches!(c, '\u{A1}'..='\u{17F}'));
    // These are half the letters or more in languages that use them, and under a third by chance.
    let common = share(|c| "aeinorst".contains(c.to_ascii_lowercase())) + accented;
    // A font whose glyphs are numbered as they come begins with these.
    let first_signs = share(|c| "!\"#$%&'()*+".contains(c));
    accented > 0.7 || first_signs > plain.max(0.35) || (plain > 0.6 && common < 0.36 * plain)
}

/// The pages that have each kind of trouble.
pub(super) struct Troubles {
    pages: BTreeMap<Trouble, Vec<usize>>,
    found: usize,
    stated: usize,
}

impl Troubles {
    /// For a document in which `found` pages were found, and which says that it has `stated`.
    pub fn new(found: usize, stated: usize) -> Self {
        Self { pages: BTreeMap::new(), found, stated }
    }

    pub fn add(&mut self, page: usize, trouble: Option<Trouble>) {
        if let Some(trouble) = trouble {
            self.pages.entry(trouble).or_default().push(page);
        }
    }

    pub fn describe(&self) -> Option<String> {
        let missing = (self.stated > self.found).then(|| {
            format!("damaged: only {} of its {} were found", self.found, count(self.stated, "page"))
        });
        let parts = self.pages.iter().map(|(trouble, pages)| {
            let list = list(pages);
            match trouble {
                Trouble::Damaged => format!("damaged on {list}"),
                Trouble::Endless => format!("damaged on {list}: a drawing contains itself"),
                Trouble::MissingFont => format!("a font is damaged or missing on {list}"),
                Trouble::Pictures => format!(
                    "no text on {} of its {}, or next to none: mostly pictures on {list}, and a scan needs OCR first",
                    pages.len(),
                    count(self.found, "page")
                ),
                Trouble::UnknownSigns => format!("its fonts do not say which letters are on {list}"),
                Trouble::NoLanguage => format!("what its fonts give for {list} reads as no language"),
                Trouble::VowelPoints => {
                    format!("a PDF does not say which letters the vowel points of {list} belong to; ask for the DOCX or ODT")
                }
            }
        });
        Some(Vec::from_iter(missing.into_iter().chain(parts)).join("; ")).filter(|all| !all.is_empty())
    }
}

/// "page 2", "pages 2, 5-9".
fn list(pages: &[usize]) -> String {
    const MOST: usize = 12;
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges = Vec::from_iter(pages.chunk_by(|a, b| a + 1 == *b).map(range));
    let more = if ranges.len() > MOST { " and more" } else { "" };
    format!(
        "page{} {}{more}",
        if pages.len() == 1 { "" } else { "s" },
        ranges[..ranges.len().min(MOST)].join(", ")
    )
}
