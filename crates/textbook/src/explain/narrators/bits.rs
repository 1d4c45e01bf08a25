//! The algorithms that keep a bit for each symbol of the pattern: Shift-Or and BNDM.

use super::alphabet::Alphabet;
use crate::explain::letter::Letter;
use crate::explain::record::Role;
use crate::explain::story::Story;
use crate::explain::words::{say, words};
use crate::{Bndm, Error, Event, Reason, ShiftOr};

/// The first `len` bits as digits, bit 0 first.
fn bits(words: &[u64], len: usize) -> String {
    (0..len).map(|j| if words[j / 64] >> (j % 64) & 1 == 0 { '0' } else { '1' }).collect()
}

/// Grid 0: a row for each mask, and then one for the state.
struct Masks<'a> {
    pattern: &'a [Letter],
    alphabet: Alphabet,
    of: &'a dyn Fn(Letter) -> String,
}

impl<'a> Masks<'a> {
    fn add(story: &mut Story, title: &str, pattern: &'a [Letter], of: &'a dyn Fn(Letter) -> String) -> Self {
        let alphabet = Alphabet::of(pattern);
        story.table("masks", alphabet.json(of));
        let mut grid = story.by_position(title, pattern, pattern.len());
        for (label, symbol) in alphabet.entries(story) {
            grid = grid.values(&label, of(symbol).chars());
        }
        story.grids.push(grid.row(Role::Variable, "D", pattern.iter().map(|_| 1)));
        Self { pattern, alphabet, of }
    }

    fn tell_entry(&self, story: &mut Story, key: &str, index: usize, value: isize) {
        let symbol = self.pattern[index];
        story.view.cursor = Some(index);
        story.point("j", index);
        story.write((0, 2 + self.alphabet.place(symbol), index), value);
        say!(story, "entry", key, index, symbol);
    }

    /// Shows that reading `symbol` has left `state`. Returns the symbol's mask and the state, as digits.
    fn apply(&self, story: &mut Story, symbol: Letter, state: &[u64]) -> (String, String) {
        let after = bits(state, self.pattern.len());
        for (j, bit) in after.chars().enumerate() {
            story.view.lit.push((0, 2 + self.alphabet.place(symbol), j));
            story.write((0, 3 + self.alphabet.other(), j), bit);
        }
        story.set("D", &after);
        ((self.of)(symbol), after)
    }
}

pub fn shift_or(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let (tables, m) = (ShiftOr::new(pattern)?, pattern.len());
    let mask = |symbol| bits(tables.mask(symbol), m);
    let (masks, mut before) = (Masks::add(story, "title.zeros", pattern, &mask), "1".repeat(m));
    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => masks.tell_entry(story, "mask.clear", index, value),
        Event::Bits { at, state } => {
            story.point("i", at);
            let symbol = story.text[at];
            let (mask, after) = masks.apply(story, symbol, state);
            story.lay_after_reading(at, after.rfind('0').map_or(0, |j| j + 1));
            say!(story, "read", "or", at, symbol, mask, after, shifted = format!("0{}", &before[..m - 1]));
            before = after;
        }
        _ => {}
    })
}

pub fn bndm(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let tables = Bndm::new(pattern)?;
    let (w, text) = (tables.width(), story.text.clone());
    let (head, mask) = (&pattern[..w], |symbol| bits(&[tables.mask(symbol)], w));
    let (masks, mut shifted) = (Masks::add(story, "title.ones", head, &mask), String::new());
    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => masks.tell_entry(story, "mask.set", index, value),
        Event::Window { .. } => {
            shifted = "1".repeat(w);
            (0..w).for_each(|j| story.write((0, 3 + masks.alphabet.other(), j), 1));
            ["w", "k", "next"].into_iter().for_each(|name| story.set(name, w));
            story.set("D", &shifted);
            story.tell(event);
        }
        Event::Bits { at, state } => {
            let (start, symbol) = (story.window.unwrap_or(0), text[at]);
            let (mask, after) = masks.apply(story, symbol, state);
            let key = match state[0] {
                0 => "and.absent",
                even if even & 1 == 0 => "and.inside",
                _ => "and.prefix",
            };
            story.set("k", at - start);
            if state[0] & 1 == 1 && at > start {
                story.stage = Some("prefix");
                story.set("next", at - start);
            } else if state[0] & 1 == 1 {
                story.lay(start, w);
            }
            (story.view.cursor, story.view.focus) = (Some(at), Some(at..start + w));
            say!(story, "read", key, at, symbol, shifted, mask, after, head, read = &text[at..start + w]);
            shifted = format!("{}0", &after[1..]);
        }
        Event::Shift { by, reason: Reason::Prefix { len } } => {
            story.view.focus = story.window.map(|start| start + by..start + w);
            (0..w).for_each(|j| story.write((0, 3 + masks.alphabet.other(), j), 0));
            story.set("D", &shifted);
            story.shift(
                by,
                words!(story, if len > 0 { "why.prefix" } else { "why.no-prefix" }, prefix = &head[..len]),
            );
        }
        _ => story.tell(event),
    })
}
