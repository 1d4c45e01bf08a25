//! Where words begin and end.

use super::Options;
use super::equality::{category, is_among, is_invisible, joins, plain, symbols, without_case};

#[derive(Clone, Copy)]
pub struct Edge {
    pub may_start: bool,
    pub may_end: bool,
}

/// A character as its neighbours see it. The default is an invalid byte, or the text's end.
#[derive(Clone, Copy, Default)]
struct Neighbour {
    in_word: bool,
    /// Whether it is of a script without spaces, and whether it or what it stands on is.
    is_unspaced: bool,
    ends_unspaced: bool,
    joins_letter: bool,
    joins_words: bool,
    is_dot: bool,
    is_invisible: bool,
}

fn is_unspaced(character: char) -> bool {
    let scripts = [
        (0xE01, 0xEFF),
        (0x1000, 0x109F),
        (0x1780, 0x17FF),
        (0x1950, 0x19FF),
        (0x1A20, 0x1AAF),
        (0x1B00, 0x1B7F),
        (0x2E80, 0x2FDF),
        (0x3005, 0x3007),
        (0x3021, 0x3029),
        (0x3031, 0x3035),
        (0x3038, 0x303C),
        (0x3041, 0x312F),
        (0x31A0, 0x31BF),
        (0x31F0, 0x31FF),
        (0x3400, 0x4DBF),
        (0x4E00, 0xA4CF),
        (0xA980, 0xA9FF),
        (0xAA60, 0xAADF),
        (0xF900, 0xFAFF),
        (0xFF66, 0xFF9F),
        (0x1AFF0, 0x1B16F),
        (0x20000, 0x3FFFF),
    ];
    is_among(character, &scripts) && !"゠・".contains(character)
}

fn neighbours(characters: impl Iterator<Item = char>, options: Options) -> Vec<Neighbour> {
    let key = |character| match options.ignore_typography.then(|| plain(character)).as_deref() {
        Some(&[one]) => without_case(one),
        _ => without_case(character),
    };
    let given = [options.word_chars.unwrap_or_default(), if options.domains { ".-" } else { "" }].concat();
    let joiners: Vec<char> = given.chars().map(key).collect();
    let (mut base, mut marks) = (' ', 0);
    let neighbour = |character: char| {
        let is_mark = category(character).starts_with('M') && character != '\u{345}';
        (base, marks) = if is_mark { (base, marks + 1) } else { (character, 0) };
        let ends_unspaced = options.unspaced && is_unspaced(base) && marks <= 30;
        let joins_words = !joiners.is_empty() && joiners.contains(&key(character));
        Neighbour {
            // A mark belongs to a word if what it stands on does, or if it has 30 before it.
            in_word: base == '_'
                || category(base).starts_with(['L', 'M'])
                || category(base) == "Nd"
                || marks > 30,
            is_unspaced: ends_unspaced && !is_mark,
            ends_unspaced,
            joins_letter: joins(character),
            joins_words,
            is_dot: joins_words && key(character) == '.',
            is_invisible: options.ignore_typography && is_invisible(character),
        }
    };
    characters.map(neighbour).collect()
}

/// The next visible character, if no more than 30 others come first.
fn visible(row: &mut impl Iterator<Item = Neighbour>) -> Neighbour {
    let mut next = row.next().unwrap_or_default();
    for _ in 0..30 {
        next = if next.is_invisible { row.next().unwrap_or_default() } else { next };
    }
    next
}

/// For each offset of the text and its end.
pub fn edges(text: &[u8], options: Options) -> Vec<Edge> {
    let mut edges = vec![Edge { may_start: true, may_end: true }; text.len() + 1];
    if !(options.whole_words || options.word_chars.is_some() || options.domains || options.unspaced) {
        return edges;
    }
    let symbols = symbols(text);
    let row = neighbours(symbols.iter().map(|symbol| symbol.1.unwrap_or(' ')), options);
    let parted = |a: Neighbour, b: Neighbour| (a.ends_unspaced || b.is_unspaced) && !b.joins_letter;
    for (i, at) in symbols.iter().map(|symbol| symbol.0).chain([text.len()]).enumerate() {
        let (mut before, mut after) = (row[..i].iter().rev().copied(), row[i..].iter().copied());
        let (last, first) =
            (before.clone().next().unwrap_or_default(), after.clone().next().unwrap_or_default());

        let (near, far) = (visible(&mut before), visible(&mut before));
        let joined =
            near.joins_words && !(options.domains && near.is_dot) && far.in_word && !parted(far, near);
        edges[at].may_start = !(near.in_word || joined) || parted(near, first);

        let (near, far) = (visible(&mut after), visible(&mut after));
        let joined = near.joins_words && far.in_word && !parted(near, far);
        edges[at].may_end = !(near.in_word || joined) || parted(last, near);
    }
    edges
}
