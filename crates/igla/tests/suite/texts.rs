//! Seeded texts and lists.

use fastrand::Rng;

pub const TWO_LETTERS: &[&[u8]] = &[b"a", b"b"];

/// Each has a trap: bytes like the padding, lengths that folding changes, marks in either order, broken UTF-8,
/// characters that join words, scripts without spaces, gaps, and typography that moves the edges of words.
pub fn alphabets() -> Vec<Vec<&'static [u8]>> {
    let split = |symbols: &'static str| symbols.split('|').map(str::as_bytes).collect::<Vec<_>>();
    let broken: [&[u8]; 6] = [b"\xC3", b"\xA9", b"\x89", b"\xFF", b"\xE2\x84", b"\xF0\x90"];
    vec![
        split("a|b"),
        split("a|a|a|a|a|a|a|b"),
        split("\0|\0|\x01"),
        split("A|C|G|T"),
        split("e|t|a|o|n|E|T|_|7| | |,|\n"),
        split("k|K|\u{212A}|s|S|ſ|ß|ẞ|Ⱥ|ⱥ|İ|i| "),
        split("ó|Ó|o|\u{301}|\u{323}|ł|Ł|l|ộ|\u{302}|ı|\n| "),
        split("σ|ς|Σ|ΐ|ᾳ|\u{345}|ж|Ж|𐐀|𐐨|😀|-"),
        split("각|가|\u{1100}|\u{1161}|\u{11A8}|\u{85}|\u{344}|\u{F73}|\u{2126}| "),
        split(
            "a|á|\u{301}|\u{301}\u{323}\u{301}\u{301}\u{323}\u{301}\u{301}\u{301}\u{301}\u{301}\u{301}\u{301}\u{301}\u{301}\u{301}",
        ),
        split("a|b|ж|Ж|ᲂ|о|中|❤|\u{FE0F}|\u{20E3}|\u{301}|\u{344}|\u{345}| | |\n"),
        split("-|\u{FE0F}|a|\u{344}\u{344}\u{344}\u{344}\u{344}\u{344}\u{344}\u{344}\u{344}\u{344}"),
        [split("é|É|e|k|\u{301}| "), broken.to_vec()].concat(),
        split("a|B|1|.|.|-|'| |\n"),
        split("a|b|.|中|か|\u{3099}|が|ก|\u{E31}|\u{FE00}|각|。| "),
        split("a|b| | |\n|\r\n|\t|\u{A0}|\u{3000}|\u{85}|\u{AD}|\u{200B}|\u{301}"),
        split("f|i|ﬁ|ﬀ|ß|s|™|T|M|’|'|–|-|…|.|Ⓐ|ｶ|ﾞ|ガ|¨|ǆ|ž|\u{AD}| "),
        split("a|-|.|\u{301}|=|\u{338}|≠|ⓐ|Ⓐ|\u{AD}\u{200D}\u{AD}\u{AD}\u{AD}\u{AD}\u{AD}\u{AD}\u{AD}\u{AD}"),
        [split("a|中|\u{2003}|\u{AD}| | |."), vec![b"\xE2\x80", b"\xAD", b"\xC2"]].concat(),
    ]
}

pub fn random(rng: &mut Rng, alphabet: &[&[u8]], symbols: usize) -> Vec<u8> {
    (0..symbols).flat_map(|_| alphabet[rng.usize(..alphabet.len())]).copied().collect()
}

/// Random symbols, with repeats of earlier stretches so that long patterns recur and nearly recur.
pub fn repetitive(rng: &mut Rng, alphabet: &[&[u8]], length: usize) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < length {
        let symbols = rng.usize(1..20);
        text.extend(random(rng, alphabet, symbols));
        let back = rng.usize(1..=text.len()).min(1 << rng.usize(..10));
        for _ in 0..rng.usize(..=length / 4).min(1 << rng.usize(..11)) {
            text.push(text[text.len() - back]);
        }
    }
    text
}

/// A piece of the text of about the given length, at times with one byte changed.
pub fn piece(rng: &mut Rng, text: &[u8], length: usize) -> Vec<u8> {
    let mut start = rng.usize(..text.len());
    let mut end = text.len().min(start + length);
    if rng.usize(..8) != 0 {
        start = (0..=start).rfind(|&at| text[at] & 0xC0 != 0x80).unwrap_or(start);
        end = (end..text.len()).find(|&at| text[at] & 0xC0 != 0x80).unwrap_or(text.len());
    }
    let mut piece = text[start..end].to_vec();
    if rng.usize(..4) == 0 {
        let place = rng.usize(..piece.len());
        piece[place] = text[rng.usize(..text.len())];
    }
    piece
}

/// Pieces or words of the text, with repeats and prefixes of each other among them.
pub fn list(rng: &mut Rng, text: &[u8], count: usize) -> Vec<Vec<u8>> {
    let shortest = [1, 1, 2, 3, 5, 8, 12, 20, 33, 50][rng.usize(..10)];
    let spread = [0, 3, 10, 60, 300][rng.usize(..5)];
    let words: Vec<_> = text.split(|byte| b" ,-\n".contains(byte)).filter(|word| !word.is_empty()).collect();
    let (mut list, mostly_words) = (Vec::<Vec<u8>>::new(), !words.is_empty() && rng.usize(..3) == 0);
    while list.len() < count {
        let length = shortest + rng.usize(..=spread);
        list.push(match rng.choice(&list).filter(|_| rng.usize(..5) == 0) {
            Some(other) if mostly_words => other.clone(),
            Some(other) => other[..length.min(other.len())].to_vec(),
            None if mostly_words && rng.usize(..8) != 0 => words[rng.usize(..words.len())].to_vec(),
            None => piece(rng, text, length),
        });
    }
    list
}

/// Every text over two letters with a length in the range.
pub fn all(lengths: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Vec<u8>> {
    lengths.flat_map(|length| {
        (0..1_usize << length).map(move |bits| (0..length).map(|i| TWO_LETTERS[bits >> i & 1][0]).collect())
    })
}
