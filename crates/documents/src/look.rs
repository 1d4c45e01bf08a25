//! Whether a reader sees a piece of text. All formats share these rules.

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour(pub [u8; 3]);

impl Colour {
    pub const WHITE: Self = Self([255; 3]);
    pub const BLACK: Self = Self([0; 3]);

    /// `RRGGBB`, with or without a `#`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = Some(text.trim_start_matches('#')).filter(|digits| digits.len() == 6)?;
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(Self([red, green, blue]))
    }

    /// A colour of CSS, and how opaque it is. Old pages leave out the `#`.
    pub fn from_css(text: &str) -> Option<(Self, f32)> {
        let parse = color::parse_color;
        let parsed = parse(text).or_else(|_| parse(&format!("#{}", text.trim()))).ok()?;
        let parsed = parsed.to_alpha_color::<color::Srgb>();
        let [red, green, blue, _] = parsed.to_rgba8().to_u8_array();
        Some((Self([red, green, blue]), parsed.components[3]))
    }

    /// The palest grey that people use for text to be read, `#ddd`, is 34 from white.
    fn blends_with(self, other: Self) -> bool {
        self.0.iter().zip(other.0).all(|(own, other)| own.abs_diff(other) <= 20)
    }
}

/// What is less opaque than this cannot be read.
pub(crate) const FAINT: f32 = 0.06;
/// Letters of up to this many points are specks. The smallest print has four.
const SPECK: f32 = 2.0;

/// How some text is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    /// It is marked as not to be shown, and takes no room.
    pub absent: bool,
    /// It takes its room, but is not painted.
    pub transparent: bool,
    /// In points.
    pub size: f32,
    /// The fraction of their usual width that the letters have.
    pub width: f32,
    /// `None` is whatever colour can be read.
    pub ink: Option<Colour>,
    pub ground: Colour,
    /// False if something that we do not follow, such as a picture or a table's style, may be the real ground.
    pub sure: bool,
    /// Whether such a thing is known to be there, as a shape with a fill is. Then letters of any colour are read.
    pub is_on_unknown: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            absent: false,
            transparent: false,
            size: 12.0,
            width: 1.0,
            ink: None,
            ground: Colour::WHITE,
            sure: true,
            is_on_unknown: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sight {
    Seen,
    /// Hidden if it stands among letters that are seen. A white heading may lie on a dark banner; white letters in a
    /// black sentence do not.
    Doubtful,
    Hidden,
}

impl Sight {
    pub fn is_shown(self, among_seen_letters: bool) -> bool {
        self == Self::Seen || (self == Self::Doubtful && !among_seen_letters)
    }
}

impl Look {
    /// That of text in a shape whose fill is not followed.
    #[cfg(feature = "office")]
    pub fn in_shape() -> Self {
        Self { is_on_unknown: true, sure: false, ..Self::default() }
    }

    pub fn sight(&self) -> Sight {
        let blends = !self.is_on_unknown && self.ink.is_some_and(|ink| ink.blends_with(self.ground));
        if self.absent || self.size * self.width <= SPECK || self.transparent || (blends && self.sure) {
            Sight::Hidden
        } else if blends {
            Sight::Doubtful
        } else {
            Sight::Seen
        }
    }

    /// Whether `text`, if it is hidden, leaves a gap that looks like a space.
    pub fn leaves_gap(&self, text: &str) -> bool {
        // A letter is about half as wide as its size, and a space about three points.
        let size = self.size * self.width;
        !self.absent && (size > SPECK || text.chars().count() as f32 * size / 2.0 >= 3.0)
    }
}

/// The area of a sheet of A4, in square points.
pub(crate) const SHEET: f64 = 595.0 * 842.0;
/// The smallest picture that holds a paragraph or two.
pub(crate) const LARGE_PICTURE: f64 = 0.15 * SHEET;

/// What to say if pictures of this area, in square points, may be the document rather than illustrate it.
pub(crate) fn mostly_pictures(area: f64, text: &str) -> Option<String> {
    // A character of 12 points takes about 80. So a picture that fills a page outweighs about 120 words.
    let is_mostly = area >= LARGE_PICTURE && area >= 5.0 * 80.0 * text.chars().count() as f64;
    is_mostly.then(|| "it is mostly pictures; any text in them needs OCR first".into())
}
