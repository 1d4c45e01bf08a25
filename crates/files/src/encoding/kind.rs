//! The encodings that igla knows: those of the web, and the code pages of DOS.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use oem_cp::code_table::{DECODING_TABLE_CP437, DECODING_TABLE_CP850, DECODING_TABLE_CP852};

/// A text encoding. Get one from its name, as in `"windows-1250".parse()`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Encoding(pub(super) Kind);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Web(&'static encoding_rs::Encoding),
    /// A place in [`DOS`].
    Dos(usize),
}

/// The name of each code page, and the characters of its bytes from 128 on.
pub(super) static DOS: [(&str, &[char; 128]); 3] =
    [("IBM437", &DECODING_TABLE_CP437), ("IBM850", &DECODING_TABLE_CP850), ("IBM852", &DECODING_TABLE_CP852)];

/// Names from Python and iconv that the web does not have.
const ALIASES: [(&str, &str); 6] = [
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
];

impl Encoding {
    /// The encoding of the text that is searched.
    pub const UTF_8: Self = Self::web(encoding_rs::UTF_8);
    pub(crate) const UTF_16LE: Self = Self::web(encoding_rs::UTF_16LE);
    pub(crate) const UTF_16BE: Self = Self::web(encoding_rs::UTF_16BE);
    pub(crate) const IBM437: Self = Self(Kind::Dos(0));
    pub(crate) const ISO_2022_JP: Self = Self::web(encoding_rs::ISO_2022_JP);

    pub(crate) const fn web(encoding: &'static encoding_rs::Encoding) -> Self {
        Self(Kind::Web(encoding))
    }

    /// The encoding whose byte-order mark begins `head`, and the length of that mark.
    pub(crate) fn for_mark(head: &[u8]) -> Option<(Self, usize)> {
        encoding_rs::Encoding::for_bom(head).map(|(encoding, len)| (Self::web(encoding), len))
    }

    /// Its name, as the Encoding Standard spells it.
    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Web(encoding) => encoding.name(),
            Kind::Dos(page) => DOS[page].0,
        }
    }

    /// Whether a text of ASCII is the same bytes in it.
    pub fn is_ascii_compatible(self) -> bool {
        !matches!(self.0, Kind::Web(encoding) if !encoding.is_ascii_compatible())
    }

    /// Whether each byte is a character.
    pub fn is_single_byte(self) -> bool {
        !matches!(self.0, Kind::Web(encoding) if !encoding.is_single_byte())
    }

    /// The text that `stored` spells. What is malformed becomes U+FFFD.
    pub fn decode(self, stored: &[u8]) -> Cow<'_, str> {
        match self.0 {
            Kind::Web(encoding) => encoding.decode_without_bom_handling(stored).0,
            Kind::Dos(page) => oem_cp::decode_string_complete_table(stored, DOS[page].1).into(),
        }
    }

    /// The bytes that read back as `text`, if there are such.
    pub fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        match self.0 {
            // encoding_rs has no encoder for UTF-16: asked for one, it writes UTF-8.
            _ if self == Self::UTF_16LE => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            _ if self == Self::UTF_16BE => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            // It puts `&#N;` for what is missing, and silently takes a look-alike for a few characters, such as a
            // backslash for the yen sign in Shift_JIS. Reading the result back catches both.
            Kind::Web(encoding) => Some(encoding.encode(text).0).filter(|bytes| self.decode(bytes) == text),
            Kind::Dos(page) => {
                let high = |c| DOS[page].1.iter().position(|&known| known == c).map(|at| at as u8 + 128);
                text.chars().map(|c| if c.is_ascii() { Some(c as u8) } else { high(c) }).collect()
            }
        }
    }
}

impl FromStr for Encoding {
    type Err = std::io::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        // Python and iconv also write utf_8, latin-1 and utf16le.
        let dashed = name.to_ascii_lowercase().replace('_', "-");
        let joined = dashed.replace('-', "");
        let number = joined.trim_start_matches("cp").trim_start_matches("ibm");
        let alias = ALIASES.iter().find(|(alias, _)| *alias == joined).map_or(name, |(_, label)| label);
        let web = [alias, &dashed, &joined, &dashed.replacen("utf", "utf-", 1)]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()));
        let dos = || DOS.iter().position(|(name, _)| name[3..] == *number).map(Kind::Dos);
        web.map(Kind::Web).or_else(dos).map(Self).ok_or_else(|| {
            let cause = "unknown encoding; names look like utf-8, utf-16le, windows-1250, cp852, shift_jis";
            std::io::Error::new(std::io::ErrorKind::InvalidInput, cause)
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
