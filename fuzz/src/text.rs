//! Recipes that turn a few fuzzed bytes into long, repetitive texts and into patterns that nearly occur.

use arbitrary::Arbitrary;

/// Letters whose folded forms differ in length, marks that reorder, word edges, and broken UTF-8.
const TRICKY: &str = "a|A|b|k|K|\u{212a}|s|ſ|ß|ẞ|é|É|e|\u{301}|\u{323}|ł|Ł|l|σ|ς|Σ|İ|ı|i|ⱥ|Ⱥ|Å|\u{212b}|𐐀|𐐨|한|\
                      \u{1112}|\u{1161}|\u{11ab}|\u{344}|\u{345}|\u{fe0f}|ᲂ|о|😀|_|1| |\n|-";
/// What joins and parts words, what gaps are made of, and what typography makes equal.
const TYPESET: &str = "a|f|i|s|T|M|1|.|-|'| | |\n|\t|\u{a0}|\u{2003}|\u{ad}|\u{200b}|\u{301}|\u{338}|=|≠|ﬁ|ﬀ|ß|™|’|–|…|¨|Ⓐ|\
                       中|か|\u{3099}|ｶ|ﾞ|ก|\u{e31}|\u{e33}|\u{fe00}|각|ㅏ";
const BROKEN: [&[u8]; 4] = [b"\xff", b"\x80", b"\xc3", b"\xe2\x84"];

/// What each fuzzed byte stands for.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Alphabet {
    Bytes,
    Two,
    Dna,
    Hex,
    Words,
    Tricky,
    Typeset,
}

impl Alphabet {
    pub fn spell(self, codes: &[u8]) -> Vec<u8> {
        let letters: &[u8] = match self {
            Self::Bytes => return codes.to_vec(),
            Self::Two => b"ab",
            Self::Dna => b"ACGT",
            Self::Hex => b"0123456789abcdef \n",
            Self::Words => b"aAbBkKsS _\n",
            Self::Tricky | Self::Typeset => {
                let tokens = if matches!(self, Self::Tricky) { TRICKY } else { TYPESET };
                let tokens: Vec<&[u8]> = tokens.split('|').map(str::as_bytes).chain(BROKEN).collect();
                return codes.iter().flat_map(|&code| pick(&tokens, code)).copied().collect();
            }
        };
        codes.iter().map(|&code| pick(letters, code)).collect()
    }
}

/// The item that a fuzzed number stands for.
pub fn pick<T: Copy>(items: &[T], code: impl Into<usize>) -> T {
    items[code.into() % items.len()]
}

/// A step in making a text, as in an LZ77 stream.
#[derive(Arbitrary, Debug)]
pub enum Step<'a> {
    Codes(&'a [u8]),
    Noise {
        seed: u8,
        length: u8,
    },
    /// Copies from earlier in the text. A copy longer than its distance makes a periodic run.
    Copy {
        distance: u16,
        length: u16,
    },
}

/// Follows the steps until the text has `limit` bytes.
pub fn text(alphabet: Alphabet, steps: &[Step], limit: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for step in steps {
        match *step {
            Step::Codes(codes) => text.extend(alphabet.spell(codes)),
            Step::Noise { seed, length } => {
                let mut codes = vec![0; length.into()];
                fastrand::Rng::with_seed(seed.into()).fill(&mut codes);
                text.extend(alphabet.spell(&codes));
            }
            Step::Copy { .. } if text.is_empty() => {}
            Step::Copy { distance, length } => {
                let from = text.len() - 1 - usize::from(distance) % text.len();
                (from..from + usize::from(length) % limit).for_each(|at| text.push(text[at]));
            }
        }
        if text.len() >= limit {
            break;
        }
    }
    // An exact allocation lets the sanitiser see a read of one byte too many.
    text[..text.len().min(limit)].to_vec()
}

/// How to make a pattern.
#[derive(Arbitrary, Debug)]
pub enum Pattern<'a> {
    Codes(&'a [u8]),
    /// A piece of the text, perhaps with one byte replaced.
    Cut {
        start: u16,
        length: u16,
        fault: Option<(u16, u8)>,
    },
}

impl Pattern<'_> {
    pub fn make(&self, alphabet: Alphabet, text: &[u8]) -> Vec<u8> {
        match *self {
            Self::Codes(codes) => alphabet.spell(codes),
            Self::Cut { start, length, fault } => {
                let rest = &text[usize::from(start) % (text.len() + 1)..];
                let mut piece = rest[..usize::from(length) % (rest.len() + 1)].to_vec();
                if let (Some((at, code)), 1..) = (fault, piece.len()) {
                    let at = usize::from(at) % piece.len();
                    piece.splice(at..=at, alphabet.spell(&[code]));
                }
                piece
            }
        }
    }
}

/// Cuts a text into chunks of the given sizes, used in turn. Empty chunks are kept.
pub fn chunks<'a>(mut text: &'a [u8], sizes: &[u8]) -> Vec<&'a [u8]> {
    let mut chunks = Vec::new();
    for &size in sizes.iter().cycle().take(text.len()) {
        match text.split_off(..usize::from(size)) {
            Some(chunk) => chunks.push(chunk),
            None => break,
        }
    }
    chunks.push(text);
    chunks
}
