//! From a page's glyphs, in the order drawn, to the lines that a reader sees.

use unicode_normalization::UnicodeNormalization;

use super::accents;
use super::glyph::{Glyph, SPACE};
use crate::extracted::Hidden;
use crate::look::Sight;
use crate::markup::is_among;

/// A step of this many font sizes across the baseline starts a line. Superscripts stay under a half.
const NEW_LINE: f64 = 0.6;
/// A letter that is drawn again within this many font sizes makes bold type or a shadow.
const OVERPRINT: f64 = 0.12;

/// Where its baseline is, measured across it, and its text.
pub(super) type Line = (f64, String);

/// Also adds to what is `hidden`.
pub(super) fn lines(mut glyphs: Vec<Glyph>, hidden: &mut Hidden) -> Vec<Line> {
    drop_overprints(&mut glyphs);
    let mut last_end = (f64::INFINITY, 0.0);
    let mut keep_if = |glyph: &Glyph, is_shown: bool| {
        if !is_shown {
            let distance = (glyph.start - last_end.0).hypot(glyph.height - last_end.1);
            hidden.push(&glyph.text, distance > SPACE * glyph.size);
            last_end = (glyph.end, glyph.height);
        }
        is_shown
    };
    // What is hidden leaves its gap, which is a space if it is wide enough.
    glyphs.retain(|glyph| keep_if(glyph, glyph.sight != Sight::Hidden));
    let mut lines = Vec::<Vec<Glyph>>::new();
    for glyph in glyphs {
        match lines.last_mut() {
            Some(line)
                if (line[0].height - glyph.height).abs() <= NEW_LINE * glyph.size.max(line[0].size) =>
            {
                line.push(glyph)
            }
            _ => lines.push(vec![glyph]),
        }
    }
    let read = |mut line: Vec<Glyph>| {
        let is_seen =
            line.iter().any(|glyph| glyph.sight == Sight::Seen && glyph.text.contains(char::is_alphanumeric));
        line.retain(|glyph| keep_if(glyph, glyph.sight.is_shown(is_seen)));
        accents::join(&mut line);
        Some((line.first()?.height, text(line))).filter(|(_, text)| !text.is_empty())
    };
    let mut lines = lines.into_iter().filter_map(read).collect();
    join_columns(&mut lines);
    lines
}

/// Keeps the first of the equal glyphs in one place.
fn drop_overprints(glyphs: &mut Vec<Glyph>) {
    /// More than the lines that a page has.
    const COMPARED: usize = 200;
    let mut order = Vec::from_iter(0..glyphs.len());
    order.sort_by(|&a, &b| {
        glyphs[a].text.cmp(&glyphs[b].text).then(glyphs[a].start.total_cmp(&glyphs[b].start))
    });
    let mut is_kept = vec![true; glyphs.len()];
    for (rank, &index) in order.iter().enumerate() {
        let own = &glyphs[index];
        let near = (OVERPRINT * own.size).min((own.end - own.start) / 2.0);
        let earlier = order[..rank].iter().rev().take(COMPARED);
        let mut earlier = earlier
            .take_while(|&&other| glyphs[other].text == own.text && own.start - glyphs[other].start < near);
        let is_twin = |other: &Glyph| {
            (other.height - own.height).abs().max((other.size - own.size).abs()) < OVERPRINT * own.size
        };
        if let Some(&twin) = earlier.find(|&&other| is_kept[other] && is_twin(&glyphs[other])) {
            glyphs[index.min(twin)].sight = own.sight.min(glyphs[twin].sight);
            is_kept[index.max(twin)] = false;
        }
    }
    let mut is_kept = is_kept.into_iter();
    glyphs.retain(|_| is_kept.next() == Some(true));
}

fn is_right_to_left(text: &str) -> bool {
    text.contains(|c: char| {
        c.is_alphabetic()
            && matches!(c, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
    })
}

/// Whether a word ends before the glyph at `index`.
fn is_parted(line: &[Glyph], index: usize) -> bool {
    let (before, glyph) = (&line[index.saturating_sub(1)], &line[index]);
    // A raised number by a word of three letters or more is a footnote's. By a shorter one, or by the name of a
    // function, it is a power.
    let marks = |number: &Glyph, word: Option<&[Glyph]>| {
        number.text.contains(char::is_numeric)
            && word.is_some_and(|word| {
                word.iter().all(|letter| {
                    number.height - letter.height > 0.2 * letter.size
                        && letter.text.contains(char::is_alphabetic)
                })
            })
    };
    let gap = glyph.start - before.end;
    let (size, word) = (glyph.size.max(before.size), line.get(index.wrapping_sub(3)..index));
    let is_function = |word: &&[Glyph]| {
        let name = String::from_iter(word.iter().map(|letter| &*letter.text));
        let is_whole = || {
            index == 3
                || line[index - 3].start - line[index - 4].end > SPACE * size
                || !line[index - 4].text.contains(char::is_alphabetic)
        };
        is_among(&name, "sin cos tan cot sec log") && is_whole()
    };
    // The halves of a fraction stand one above the other, and a label may be drawn after what is to its right.
    let is_stacked =
        glyph.start < (before.start + before.end) / 2.0 && (glyph.height - before.height).abs() > 0.3 * size;
    let steps_back = -gap > 2.0 * size || (glyph.end < before.start && -gap > size);
    gap > SPACE * glyph.size
        || (index > 0
            && (steps_back
                || (is_stacked && [before, glyph].iter().all(|it| it.text.contains(char::is_alphanumeric)))))
        || marks(glyph, word.filter(|word| !(glyph.text.contains(char::is_numeric) && is_function(word))))
        || marks(before, line.get(index..index + 3))
}

/// Makes one line of a column of Chinese or Japanese whose characters are placed one by one.
fn join_columns(lines: &mut Vec<Line>) {
    let is_one = |text: &str| text.chars().count() == 1 && text >= "\u{2E80}";
    let mut in_column = false;
    lines.dedup_by(|(_, text), (_, before)| {
        in_column = is_one(text) && (in_column || is_one(before));
        before.push_str(if in_column { text } else { "" });
        in_column
    });
}

fn text(mut line: Vec<Glyph>) -> String {
    // A PDF holds Hebrew and Arabic as they look, from left to right.
    let has_right_to_left = line.iter().any(|glyph| is_right_to_left(&glyph.text));
    if has_right_to_left {
        line.sort_by(|a, b| a.start.total_cmp(&b.start));
    }
    let mut pieces = Vec::new();
    for (index, glyph) in line.iter().enumerate() {
        if is_parted(&line, index) {
            pieces.push(" ");
        }
        pieces.push(&glyph.text);
    }
    if has_right_to_left {
        to_reading_order(&mut pieces);
    }
    // A hair space is kept, for it need not part words.
    let text = plain_letters(&pieces.concat());
    let words = text.split(|c: char| c.is_control() || (c.is_whitespace() && c != '\u{200A}'));
    let text = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
    // A soft hyphen means something only at a line's end.
    text.replace('\u{AD}', "") + if text.ends_with('\u{AD}') { "\u{AD}" } else { "" }
}

/// Fonts name their glyphs, where the author typed letters: ligatures, the joined forms of Arabic, and radicals for Han.
fn plain_letters(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{2F00}'..='\u{2FD5}' | '\u{FB00}'..='\u{FDEF}' | '\u{FE70}'..='\u{FEFC}' => {
                plain.extend([c].into_iter().nfkc())
            }
            _ => plain.push(c),
        }
    }
    plain
}

/// Turns round the line if it is mostly right-to-left, and each run that goes against the line.
fn to_reading_order(pieces: &mut [&str]) {
    let direction = |piece: &str| piece.contains(char::is_alphanumeric).then(|| is_right_to_left(piece));
    let count = |wanted| pieces.iter().filter(|piece| direction(piece) == Some(wanted)).count();
    let main = count(true) > count(false);
    if main {
        pieces.reverse();
    }
    for run in pieces.split_mut(|piece| direction(piece) == Some(main)) {
        let is_letter = |piece: &&str| direction(piece).is_some();
        if let (Some(first), Some(last)) = (run.iter().position(is_letter), run.iter().rposition(is_letter)) {
            run[first..=last].reverse();
        }
    }
}
