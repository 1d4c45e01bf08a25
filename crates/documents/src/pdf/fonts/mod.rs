//! The letters that a font's codes stand for, and their widths. No glyph is drawn, so no outline is read.

mod composite;
mod simple;
mod standard;
mod tables;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use hayro_cmap::{BfString, CMap, CMapName, load_embedded};
use hayro_syntax::object::{Dict, Name, Object, Stream};

use composite::Composite;
use simple::Simple;

/// What stands for a glyph whose letters are not known.
pub(super) const UNKNOWN: &str = "\u{FFFD}";

/// The fonts of a document, each loaded once.
#[derive(Default)]
pub(super) struct Fonts<'a> {
    /// By the bytes of their dictionaries.
    loaded: RefCell<HashMap<&'a [u8], Option<Rc<Font<'a>>>>>,
}

impl<'a> Fonts<'a> {
    pub fn get(&self, dict: &Dict<'a>) -> Option<Rc<Font<'a>>> {
        self.loaded.borrow_mut().entry(dict.data()).or_insert_with(|| Font::new(dict).map(Rc::new)).clone()
    }

    /// What viewers use in place of a missing font.
    pub fn stand_in(&self) -> Rc<Font<'a>> {
        Rc::new(Font::of(Kind::Simple(Simple::new(&Dict::empty()).into()), None))
    }
}

enum Kind<'a> {
    Simple(Box<Simple<'a>>),
    Composite(Box<Composite<'a>>),
}

/// What a code stands for.
#[derive(Clone)]
pub(super) struct Character {
    pub letters: Rc<str>,
    /// How far it advances along the line, in thousandths of the font size.
    pub width: f64,
}

pub(super) struct Font<'a> {
    /// The height of the letters at size 1. That is 1, except in a font of drawings, which has units of its own.
    pub em: f64,
    kind: Kind<'a>,
    to_unicode: Option<CMap>,
    characters: RefCell<HashMap<u32, Character>>,
}

impl<'a> Font<'a> {
    fn new(dict: &Dict<'a>) -> Option<Self> {
        let kind = match &*dict.get::<Name>("Subtype")? {
            b"Type0" => Kind::Composite(Composite::new(dict)?.into()),
            b"Type1" | b"MMType1" | b"TrueType" | b"OpenType" | b"Type3" => {
                Kind::Simple(Simple::new(dict).into())
            }
            _ => return None,
        };
        Some(Self::of(kind, cmap(dict, "ToUnicode")))
    }

    fn of(kind: Kind<'a>, to_unicode: Option<CMap>) -> Self {
        let em = if let Kind::Simple(font) = &kind { font.em() } else { 1.0 };
        Self { em, kind, to_unicode, characters: RefCell::default() }
    }

    pub fn is_horizontal(&self) -> bool {
        !matches!(&self.kind, Kind::Composite(font) if font.is_vertical)
    }

    /// The code at the start of a string that is not empty, and its number of bytes.
    pub fn read_code(&self, string: &[u8]) -> (u32, usize) {
        match &self.kind {
            Kind::Simple(_) => (string[0].into(), 1),
            Kind::Composite(font) => font.read_code(string),
        }
    }

    pub fn character(&self, code: u32) -> Character {
        let find = || {
            let is_letters = |text: &String| !text.contains(|c: char| c.is_control() && !c.is_whitespace());
            // Some writers map the codes that they know nothing of to NUL.
            let stated = self.to_unicode.as_ref().and_then(|map| map.lookup_bf_string(code));
            let stated = stated.map(string).filter(|text| text != "\0");
            let (letters, width) = match &self.kind {
                Kind::Simple(font) => {
                    let named = stated.or_else(|| font.letters(code as u8)).filter(is_letters);
                    (named.or_else(|| simple::guess(code as u8)), font.width(code as u8))
                }
                Kind::Composite(font) => {
                    (stated.filter(is_letters).or_else(|| font.letters(code)), font.width(code))
                }
            };
            Character { letters: letters.filter(is_letters).as_deref().unwrap_or(UNKNOWN).into(), width }
        };
        self.characters.borrow_mut().entry(code).or_insert_with(find).clone()
    }
}

/// The character map that a font holds or names under `key`.
fn cmap(dict: &Dict<'_>, key: &str) -> Option<CMap> {
    match dict.get::<Object>(key)? {
        Object::Name(name) => published(CMapName::from_bytes(&name)),
        _ => CMap::parse(&stream(dict, key)?, load_embedded),
    }
}

fn published(name: CMapName<'_>) -> Option<CMap> {
    match name {
        CMapName::IdentityH => Some(CMap::identity_h()),
        CMapName::IdentityV => Some(CMap::identity_v()),
        _ => CMap::parse(load_embedded(name)?, load_embedded),
    }
}

fn stream(dict: &Dict<'_>, key: &str) -> Option<Vec<u8>> {
    Some(dict.get::<Stream>(key)?.decoded_data().ok()?.into_owned())
}

fn string(letters: BfString) -> String {
    match letters {
        BfString::Char(c) => c.into(),
        BfString::String(text) => text,
    }
}
