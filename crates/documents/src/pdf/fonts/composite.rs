//! Fonts whose codes have several bytes. A code stands for a character identifier (CID), and that for a glyph.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use hayro_cmap::{CMap, CidFamily, WritingMode};
use hayro_syntax::object::{self, Array, Dict, Name};
use read_fonts::tables::cmap::CmapIterLimits;
use read_fonts::{FontRef, TableProvider};

use super::{cmap, published, stream, string};

pub(super) struct Composite<'a> {
    pub is_vertical: bool,
    descendant: Dict<'a>,
    /// From codes to CIDs.
    encoding: CMap,
    /// Whether the codes are UTF-16.
    is_unicode: bool,
    /// By CID. A later entry overrides an earlier one.
    widths: Vec<(RangeInclusive<u32>, f64)>,
    usual_width: f64,
    /// From CIDs to letters, if they are those of a published collection of CJK characters.
    collection: OnceCell<Option<CMap>>,
    /// The embedded font's own table, turned round.
    by_cid: OnceCell<HashMap<u32, char>>,
}

impl<'a> Composite<'a> {
    pub fn new(dict: &Dict<'a>) -> Option<Self> {
        let encoding = cmap(dict, "Encoding")?;
        let descendant = dict.get::<Array>("DescendantFonts")?.iter::<Dict>().next()?;
        let is_vertical = encoding.metadata().writing_mode == Some(WritingMode::Vertical);
        let has_name = |key, part| dict.get::<Name>(key).is_some_and(|name| name.as_str().contains(part));
        let is_unicode = has_name("ToUnicode", "Identity")
            || has_name("Encoding", "UCS2")
            || has_name("Encoding", "UTF16");
        let (widths, usual_width) = match is_vertical {
            true => (
                widths(&descendant, "W2", 3),
                descendant.get::<[f64; 2]>("DW2").map_or(-1000.0, |pair| pair[1]),
            ),
            false => (widths(&descendant, "W", 1), descendant.get("DW").unwrap_or(1000.0)),
        };
        let (collection, by_cid) = Default::default();
        Some(Self { is_vertical, descendant, encoding, is_unicode, widths, usual_width, collection, by_cid })
    }

    /// A byte that begins no code counts as code 0, the glyph for a missing character.
    pub fn read_code(&self, string: &[u8]) -> (u32, usize) {
        let code = |len: usize| string[..len].iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        let len = (1..=string.len().min(4))
            .find(|&len| self.encoding.lookup_cid_code(code(len), len as u8).is_some());
        len.map_or((0, 1), |len| (code(len), len))
    }

    fn cid(&self, code: u32) -> Option<u32> {
        (1..=4).find_map(|len| self.encoding.lookup_cid_code(code, len))
    }

    pub fn width(&self, code: u32) -> f64 {
        let cid = self.cid(code).unwrap_or(0);
        self.widths
            .iter()
            .rfind(|(cids, _)| cids.contains(&cid))
            .map_or(self.usual_width, |&(_, width)| width)
    }

    /// The letters of a code that the font's `ToUnicode` lacks.
    pub fn letters(&self, code: u32) -> Option<String> {
        if self.is_unicode {
            let units = [(code >> 16) as u16, code as u16];
            return String::from_utf16(&units[usize::from(units[0] == 0)..]).ok();
        }
        let cid = self.cid(code)?;
        match self.collection.get_or_init(|| self.read_collection()) {
            Some(letters) => letters.lookup_bf_string(cid).map(string),
            None => self
                .by_cid
                .get_or_init(|| self.read_program().unwrap_or_default())
                .get(&cid)
                .map(char::to_string),
        }
    }

    fn read_collection(&self) -> Option<CMap> {
        let of_encoding =
            self.encoding.metadata().character_collection.as_ref().and_then(|own| own.family.ucs2_cmap());
        let of_font = || {
            let ordering = self.descendant.get::<Dict>("CIDSystemInfo")?.get::<object::String>("Ordering")?;
            CidFamily::from_registry_ordering(b"Adobe", &ordering).ucs2_cmap()
        };
        published(of_encoding.or_else(of_font)?)
    }

    fn read_program(&self) -> Option<HashMap<u32, char>> {
        let program = stream(&self.descendant.get("FontDescriptor")?, "FontFile2")?;
        let font = FontRef::from_index(&program, 0).ok()?;
        let mut by_glyph = HashMap::new();
        for (code, glyph) in
            font.cmap().ok()?.best_subtable()?.2.iter_with_limits(CmapIterLimits::default_for_font(&font))
        {
            // Of the characters that share a glyph, the first is the usual one.
            if let Some(letter) = char::from_u32(code).filter(|_| glyph.to_u32() != 0) {
                by_glyph.entry(glyph.to_u32()).or_insert(letter);
            }
        }
        let Some(glyphs) = stream(&self.descendant, "CIDToGIDMap") else { return Some(by_glyph) };
        let letter = |&glyph| by_glyph.get(&u16::from_be_bytes(glyph).into()).copied();
        Some((0..).zip(glyphs.as_chunks().0).filter_map(|(cid, glyph)| Some((cid, letter(glyph)?))).collect())
    }
}

/// Reads entries of two forms: a first CID with a list for it and those that follow, or a first and a last CID with one
/// value for all. A value has `numbers` numbers, of which the first is the width.
fn widths(font: &Dict<'_>, key: &str, numbers: usize) -> Vec<(RangeInclusive<u32>, f64)> {
    let Some(list) = font.get::<Array>(key) else { return Vec::new() };
    let (mut items, mut widths) = (list.flex_iter(), Vec::new());
    loop {
        if let Some((first, each)) = items.next::<(u32, Array)>() {
            widths.extend(
                (first..=u32::MAX).zip(each.iter().step_by(numbers)).map(|(cid, width)| (cid..=cid, width)),
            );
        } else if let Some((first, last, width)) = items.next::<(u32, u32, f64)>() {
            widths.push((first..=last, width));
            (1..numbers).for_each(|_| _ = items.next::<f64>());
        } else {
            return widths;
        }
    }
}
