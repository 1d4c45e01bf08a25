//! Fonts whose codes have one byte. A code stands for the name of a glyph, and that for letters.

use std::cell::OnceCell;
use std::collections::HashMap;

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};
use hayro_syntax::object::{Array, Dict, Name, Object};
use read_fonts::ps::PredefinedEncoding;
use read_fonts::ps::agl::name_to_chars;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::type1::Type1Font;
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};

use super::standard::{Standard, letter_in};
use super::stream;
use super::tables::{MAC_EXPERT, TEX_NAMES};

/// The bit of a descriptor's flags.
const SERIF: u32 = 2;

type Names = HashMap<u8, String>;

pub(super) struct Simple<'a> {
    descriptor: Dict<'a>,
    nearest: Standard,
    /// The encoding that the font names, and the glyphs by which it differs from that.
    base: Option<Name<'a>>,
    differences: Names,
    /// The encoding of an embedded Type 1 or CFF font.
    built_in: OnceCell<Option<Names>>,
    /// From the first code on. They are missing where a standard font's are meant.
    widths: Option<(usize, Vec<f64>)>,
    /// For a font of drawings (Type 3): the size of its unit, in thousandths.
    unit: Option<f64>,
}

impl<'a> Simple<'a> {
    pub fn new(dict: &Dict<'a>) -> Self {
        let descriptor = dict.get::<Dict>("FontDescriptor").unwrap_or_default();
        let has_serifs = descriptor.get::<u32>("Flags").is_some_and(|flags| flags & SERIF != 0);
        let nearest =
            Standard::nearest(dict.get::<Name>("BaseFont").as_ref().map_or("", Name::as_str), has_serifs);
        let encoding = dict.get::<Dict>("Encoding").unwrap_or_default();
        let (mut differences, mut code) = (Names::new(), 0);
        for item in encoding.get::<Array>("Differences").iter().flat_map(Array::iter::<Object>) {
            match item {
                Object::Number(number) => code = number.as_i64(),
                Object::Name(name) => {
                    differences.extend(u8::try_from(code).map(|code| (code, name.as_str().into())));
                    code = code.saturating_add(1);
                }
                _ => {}
            }
        }
        let is_drawn = dict.get::<Name>("Subtype").as_deref() == Some(b"Type3");
        Self {
            descriptor,
            nearest,
            base: dict.get("Encoding").or_else(|| encoding.get("BaseEncoding")),
            differences,
            built_in: OnceCell::new(),
            widths: dict.get("FirstChar").zip(dict.get::<Array>("Widths").map(|list| list.iter().collect())),
            unit: is_drawn
                .then(|| dict.get::<[f64; 6]>("FontMatrix").map_or(1.0, |matrix| 1000.0 * matrix[0])),
        }
    }

    /// A font of drawings may have any size, which is then judged from its widths.
    pub fn em(&self) -> f64 {
        let codes = (0..=u8::MAX).filter(|_| self.unit.is_some());
        let widths = Vec::from_iter(codes.map(|code| self.width(code).abs()).filter(|&width| width > 0.0));
        let from_widths = 2.0 * widths.iter().sum::<f64>() / widths.len().max(1) as f64 / 1000.0;
        if from_widths > 0.0 && !(0.5..2.1).contains(&from_widths) { from_widths } else { 1.0 }
    }

    pub fn width(&self, code: u8) -> f64 {
        let width = match &self.widths {
            Some((first, widths)) => {
                usize::from(code).checked_sub(*first).and_then(|place| widths.get(place)).copied()
            }
            None if self.unit.is_some() => None,
            None => self.unstated_width(code),
        };
        width.or_else(|| self.descriptor.get("MissingWidth")).unwrap_or(0.0) * self.unit.unwrap_or(1.0)
    }

    fn unstated_width(&self, code: u8) -> Option<f64> {
        let letter = self.letters(code).and_then(|letters| letters.chars().next());
        let embedded = || {
            let program = stream(&self.descriptor, "FontFile2")?;
            let font = FontRef::from_index(&program, 0).ok()?;
            // A TrueType font of symbols has its codes from U+F000 on.
            let mut places = letter.map(u32::from).into_iter().chain([0xF000 + u32::from(code), code.into()]);
            let glyph = places.find_map(|place| font.cmap().ok()?.map_codepoint(place))?;
            Some(
                1000.0 * f64::from(font.hmtx().ok()?.advance(glyph)?)
                    / f64::from(font.head().ok()?.units_per_em().max(1)),
            )
        };
        embedded().or_else(|| self.nearest.width(letter?).map(f64::from))
    }

    /// The letters of a code that the font's `ToUnicode` lacks.
    pub fn letters(&self, code: u8) -> Option<String> {
        if let Some(name) = self.differences.get(&code) {
            return self.named(name);
        }
        let is_embedded =
            ["FontFile", "FontFile2", "FontFile3"].iter().any(|key| self.descriptor.contains_key(key));
        let decoded =
            |page: &'static Encoding| Some(page.decode_without_bom_handling(&[code]).0.into_owned());
        let standard = || self.named(PredefinedEncoding::Standard.name(code));
        match (self.base.as_deref(), self.nearest.symbols()) {
            // Viewers ignore the encoding that is named for these two.
            (_, Some(symbols)) if !is_embedded => letter_in(symbols, code).map(String::from),
            (Some(b"WinAnsiEncoding"), _) if code >= b' ' => decoded(WINDOWS_1252),
            // The Mac had the currency sign where it later got the euro.
            (Some(b"MacRomanEncoding"), _) if code == 0xDB => Some("¤".into()),
            (Some(b"MacRomanEncoding"), _) if code >= b' ' => decoded(MACINTOSH),
            (Some(b"MacExpertEncoding"), _) => letter_in(MAC_EXPERT, code).map(String::from),
            (Some(b"StandardEncoding" | b"WinAnsiEncoding" | b"MacRomanEncoding"), _) => standard(),
            _ if self.unit.is_some() => None,
            _ => match self.built_in.get_or_init(|| built_in(&self.descriptor)) {
                Some(names) => self.named(names.get(&code)?),
                None => standard(),
            },
        }
    }

    /// The letters of a glyph's name, by Adobe's rules: a suffix does not count, and `_` joins the names in a ligature.
    fn named(&self, name: &str) -> Option<String> {
        let part = |name: &str| {
            // `a1` and the like are dingbats in that font alone. TeX's bitmap fonts number their letters so.
            let is_numbered = name.strip_prefix('a').is_some_and(|number| number.parse::<u8>().is_ok());
            let listed = String::from_iter(
                name_to_chars(name).filter(|_| !is_numbered || self.nearest == Standard::Dingbats),
            );
            let of_tex =
                || TEX_NAMES.split(' ').find_map(|entry| entry.strip_prefix(name)?.strip_prefix('='));
            if listed.is_empty() { of_tex().unwrap_or_default().into() } else { listed }
        };
        Some(String::from_iter(name.split('.').next()?.split('_').map(part)))
            .filter(|letters| !letters.is_empty())
    }
}

fn built_in(descriptor: &Dict<'_>) -> Option<Names> {
    let program = stream(descriptor, "FontFile3").or_else(|| stream(descriptor, "FontFile"))?;
    let names = |name: &dyn Fn(u8) -> Option<String>| {
        (0..=u8::MAX).filter_map(|code| Some((code, name(code)?))).collect()
    };
    // Writers mislabel their fonts, so each format is tried under either key.
    if let Ok(font) = Type1Font::new(&program) {
        return Some(names(&|code| Some(font.encoding()?.glyph_name(code)?.into())));
    }
    let table = FontRef::from_index(&program, 0).ok().and_then(|font| font.table_data(Tag::new(b"CFF ")));
    let font = CffFontRef::new(table.map_or(&program[..], |table| table.as_bytes()), 0, None).ok()?;
    let (encoding, charset) = (font.encoding().filter(|_| !font.is_cid()), font.charset());
    Some(names(&|code| {
        let name = font.string(charset.as_ref()?.string_id(encoding.as_ref()?.map(code)?)?)?;
        String::from_utf8(name.into()).ok()
    }))
}

/// The letters of a byte whose glyph has no known name. Such fonts are mostly TeX's bitmaps, so this is TeX's Cork
/// encoding, with the ligatures and accents of its older one. Both agree with Latin-1 on that set's letters.
pub(super) fn guess(code: u8) -> Option<String> {
    const LOW: &str = "`´ˆ˜¨˝˚ˇ˘¯˙ﬀﬁﬂﬃﬄ“”„«»–—\0\0ıȷﬀﬁﬂﬃﬄ";
    const HIGH: &str = "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£";
    let letter = match code {
        ..0x20 => LOW.chars().nth(code.into())?,
        0x7F => '-',
        0x80..0xC0 => HIGH.chars().nth(usize::from(code) - 0x80)?,
        0xD7 => 'Œ',
        0xF7 => 'œ',
        0xFF => 'ß',
        _ => code.into(),
    };
    Some(letter.into())
}
