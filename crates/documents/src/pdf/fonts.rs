//! The letters that a font's codes stand for.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use hayro_cmap::{BfString, CMap, CMapName, CidFamily, load_embedded};
use hayro_font::{CMapResolverFn, FontCache, FontGlyph, FontQuery, FontResolverFn, StandardFont};
use hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};
use skrifa::MetadataProvider;

/// What stands for a glyph whose letters are not known.
pub(super) const UNKNOWN: &str = "\u{FFFD}";

/// The fonts of a document, each loaded once.
pub(super) struct Fonts<'a> {
    cache: FontCache<'a>,
    /// By the bytes of their dictionaries.
    loaded: RefCell<HashMap<&'a [u8], Option<Rc<Font<'a>>>>>,
    programs: FontResolverFn,
    cmaps: CMapResolverFn,
}

impl<'a> Fonts<'a> {
    pub fn new() -> Self {
        Self {
            cache: FontCache::new(),
            loaded: RefCell::default(),
            // A font that is not embedded must have some outlines, though none is drawn.
            programs: Arc::new(|_: &FontQuery| Some(StandardFont::Helvetica.get_font_data())),
            cmaps: Arc::new(load_embedded),
        }
    }

    pub fn get(&self, dict: &Dict<'a>) -> Option<Rc<Font<'a>>> {
        let load = || Some(Font::new(self.cache.font(dict, &self.programs, &self.cmaps)?, dict.clone()));
        self.loaded.borrow_mut().entry(dict.data()).or_insert_with(load).clone()
    }

    /// What viewers use in place of a missing font.
    pub fn stand_in(&self) -> Option<Rc<Font<'a>>> {
        Some(Font::new(self.cache.standard_font(StandardFont::Helvetica, &self.programs)?, Dict::empty()))
    }
}

pub(super) struct Font<'a> {
    pub parsed: hayro_font::Font<'a>,
    /// The height of the letters at size 1. That is 1, except in a font of drawings, which has units of its own.
    pub em: f64,
    dict: Dict<'a>,
    letters: RefCell<HashMap<u32, Rc<str>>>,
    /// From codes to the numbers of a published collection of CJK characters, and from those to Unicode.
    collection: OnceCell<Option<(CMap, CMap)>>,
    /// The embedded font's own table, turned round.
    by_glyph: OnceCell<HashMap<u32, char>>,
}

impl<'a> Font<'a> {
    fn new(parsed: hayro_font::Font<'a>, dict: Dict<'a>) -> Rc<Self> {
        let mut em = 1.0;
        if dict.get::<Name>("Subtype").as_deref() == Some(b"Type3") {
            let widths = Vec::from_iter(
                (0..256).map(|code| parsed.code_advance(code).x.abs()).filter(|width| *width > 0.0),
            );
            let from_widths = 2.0 * widths.iter().sum::<f64>() / widths.len().max(1) as f64 / 1000.0;
            if from_widths > 0.0 && !(0.5..2.1).contains(&from_widths) {
                em = from_widths;
            }
        }
        let (letters, collection, by_glyph) = Default::default();
        Rc::new(Self { parsed, em, dict, letters, collection, by_glyph })
    }

    pub fn letters(&self, code: u32) -> Rc<str> {
        let find = || {
            let stated = match self.parsed.glyph(self.parsed.map_code(code), code) {
                FontGlyph::Outline(glyph) => glyph.as_unicode(),
                FontGlyph::Type3(glyph) => glyph.as_unicode(),
            };
            let is_letters = |text: &String| !text.contains(|c: char| c.is_control() && !c.is_whitespace());
            let unstated = || {
                if self.dict.contains_key("DescendantFonts") { self.composite(code) } else { simple(code) }
            };
            stated
                .map(string)
                .filter(is_letters)
                .or_else(unstated)
                .filter(is_letters)
                .as_deref()
                .unwrap_or(UNKNOWN)
                .into()
        };
        self.letters.borrow_mut().entry(code).or_insert_with(find).clone()
    }

    /// The letters of a code of several bytes, where the font has no table of them.
    fn composite(&self, code: u32) -> Option<String> {
        let has_name = |key, parts: &[&str]| {
            self.dict
                .get::<Name>(key)
                .is_some_and(|name| parts.iter().any(|part| name.as_str().contains(part)))
        };
        if has_name("ToUnicode", &["Identity"]) || has_name("Encoding", &["UCS2", "UTF16"]) {
            let units = [(code >> 16) as u16, code as u16];
            return String::from_utf16(&units[usize::from(units[0] == 0)..]).ok();
        }
        if let Some((numbers, letters)) = self.collection.get_or_init(|| self.read_collection()) {
            let number = (1..=4).find_map(|len| numbers.lookup_cid_code(code, len))?;
            return letters.lookup_bf_string(number).map(string);
        }
        let FontGlyph::Outline(glyph) = self.parsed.glyph(self.parsed.map_code(code), code) else {
            return None;
        };
        let read_table = || {
            let is_embedded = self.descendant()?.get::<Dict>("FontDescriptor")?.contains_key("FontFile2");
            let data = glyph.font_data().filter(|_| is_embedded)?.data;
            let pairs = Vec::from_iter(skrifa::FontRef::new((*data).as_ref()).ok()?.charmap().mappings());
            // Of the characters that share a glyph, the first is the usual one.
            Some(
                pairs
                    .into_iter()
                    .rev()
                    .filter_map(|(c, id)| Some((id.to_u32(), char::from_u32(c)?)))
                    .collect(),
            )
        };
        self.by_glyph
            .get_or_init(|| read_table().unwrap_or_default())
            .get(&glyph.glyph_id().to_u32())
            .map(char::to_string)
    }

    fn descendant(&self) -> Option<Dict<'a>> {
        self.dict.get::<Array>("DescendantFonts")?.iter().next()
    }

    fn read_collection(&self) -> Option<(CMap, CMap)> {
        let named = |name: CMapName| CMap::parse(load_embedded(name)?, load_embedded);
        let numbers = match self.dict.get::<Object>("Encoding")? {
            Object::Name(name) if name.starts_with(b"Identity") => CMap::identity_h(),
            Object::Name(name) => named(CMapName::from_bytes(&name))?,
            _ => CMap::parse(&self.dict.get::<Stream>("Encoding")?.decoded_data().ok()?, load_embedded)?,
        };
        let of_encoding =
            numbers.metadata().character_collection.as_ref().and_then(|own| own.family.ucs2_cmap());
        let of_font = || {
            let ordering =
                self.descendant()?.get::<Dict>("CIDSystemInfo")?.get::<object::String>("Ordering")?;
            CidFamily::from_registry_ordering(b"Adobe", &ordering).ucs2_cmap()
        };
        let letters = named(of_encoding.or_else(of_font)?)?;
        Some((numbers, letters))
    }
}

fn string(letters: BfString) -> String {
    match letters {
        BfString::Char(c) => c.into(),
        BfString::String(text) => text,
    }
}

/// The letters of a byte whose glyph has no known name. Such fonts are mostly TeX's bitmaps, so this is TeX's Cork
/// encoding, with the ligatures and accents of its older one. Both agree with Latin-1 on that set's letters.
fn simple(code: u32) -> Option<String> {
    const LOW: &str = "`´ˆ˜¨˝˚ˇ˘¯˙ﬀﬁﬂﬃﬄ“”„«»–—\0\0ıȷﬀﬁﬂﬃﬄ";
    const HIGH: &str = "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£";
    let letter = match code {
        ..0x20 => LOW.chars().nth(code as usize)?,
        0x7F => '-',
        0x80..0xC0 => HIGH.chars().nth(code as usize - 0x80)?,
        0xD7 => 'Œ',
        0xF7 => 'œ',
        0xFF => 'ß',
        _ => char::from_u32(code)?,
    };
    Some(letter.into())
}
