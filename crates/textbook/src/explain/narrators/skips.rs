//! The algorithms that skip by one text symbol: Boyer-Moore and its simpler relatives.

use super::alphabet::Alphabet;
use crate::explain::letter::Letter;
use crate::explain::record::Phase;
use crate::explain::story::Story;
use crate::explain::words::{say, words};
use crate::{Algorithm, BadCharacter, BoyerMoore, Error, Event, Horspool, QuickSearch, Reason, Table};

/// The bad-character table, as grid 0.
struct Last {
    table: BadCharacter<Letter>,
    alphabet: Alphabet,
}

impl Last {
    fn add(story: &mut Story, pattern: &[Letter]) -> Result<Self, Error> {
        let last = Self { table: BadCharacter::new(pattern)?, alphabet: Alphabet::of(pattern) };
        let shown = |symbol| last.of(symbol) + story.shown(0) as isize;
        story.grids.push(last.alphabet.grid(story, story.word("title.last"), "last", shown));
        story.table("last", last.alphabet.json(|symbol| last.of(symbol)));
        story.leftwards = true;
        Ok(last)
    }

    fn of(&self, symbol: Letter) -> isize {
        self.table.last(symbol).map_or(-1, |position| position as isize)
    }

    fn tell_entry(&self, story: &mut Story, j: usize) {
        let symbol = story.patterns[0][j];
        story.view.cursor = Some(j);
        story.point("j", j);
        story.write((0, 1, self.alphabet.place(symbol)), story.shown(j));
        say!(story, "entry", "last", symbol, value = j);
    }

    /// The text's symbol `at` this position, whose entry is in use.
    fn look_up(&self, story: &mut Story, at: usize) -> Letter {
        story.view.cursor = Some(at);
        story.view.lit.push((0, 1, self.alphabet.place(story.text[at])));
        story.text[at]
    }
}

pub fn bad_character(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let last = Last::add(story, pattern)?;
    story.run(&mut |story, event| match event {
        Event::Entry { index, .. } => last.tell_entry(story, index),
        Event::Shift { by, reason: Reason::Symbol { at } } => {
            let (j, symbol) = (at - story.window.unwrap_or(0), last.look_up(story, at));
            let bad = j as isize - last.of(symbol);
            story.shift(by, words!(story, if bad > 0 { "why.bad" } else { "why.backwards" }, j, symbol, bad));
        }
        _ => {
            story.stage = matches!(event, Event::Shift { .. }).then_some("next");
            story.tell(event);
        }
    })
}

pub fn boyer_moore(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let (tables, last) = (BoyerMoore::new(pattern)?, Last::add(story, pattern)?);
    story.table("suffix", tables.suffix());
    story.table("good_suffix", tables.good_suffix());
    let grid = story.by_position("title.good", pattern, pattern.len());
    story.grids.push(grid.values("suffix", tables.suffix()).values("good", tables.good_suffix()));

    story.run(&mut |story, event| match event {
        Event::Entry { table: Table::BySymbol, index, .. } => last.tell_entry(story, index),
        Event::Entry { table: Table::Suffix, index, value } => {
            let common = index + 1 - value as usize..index + 1;
            let (key, suffix) =
                (if value == 0 { "suffix.none" } else { "suffix.ends" }, &pattern[common.clone()]);
            (story.stage, story.view.cursor, story.view.focus) = (Some("suffix"), Some(index), Some(common));
            story.view.variables.clear();
            story.write((1, 2, index), value);
            say!(story, "entry", key, index, value, suffix, symbol = pattern[index]);
        }
        Event::Entry { table: Table::GoodSuffix, index, value } => {
            tell_good_suffix(story, pattern, index, value as usize)
        }
        // The comparisons behind the suffix table are made on the pattern's mirror image; they are only counted.
        _ if story.phase == Phase::Build => {}
        Event::Shift { by, reason: Reason::Larger { at: j, bad_character: bad, good_suffix: good } } => {
            let symbol = last.look_up(story, story.window.unwrap_or(0) + j);
            story.view.lit.push((1, 3, j));
            story.shift(by, words!(story, "why.larger", j, symbol, bad, good));
        }
        Event::Shift { by, .. } => {
            story.stage = Some("period");
            story.view.lit.push((1, 3, 0));
            story.shift(by, story.word("why.galil"));
        }
        _ => story.tell(event),
    })
}

fn tell_good_suffix(story: &mut Story, pattern: &[Letter], j: usize, shift: usize) {
    let (m, matched) = (pattern.len(), &pattern[j + 1..]);
    let (stage, key) = match (shift <= j, matched.is_empty()) {
        (true, true) => ("copy", "good.other"),
        (true, false) => ("copy", "good.recurs"),
        (false, true) => ("border", "good.whole"),
        (false, false) if shift == m => ("border", "good.none"),
        (false, false) => ("border", "good.border"),
    };
    story.lay(shift, 0);
    story.point("j", j);
    if shift <= j {
        story.point("i", m - 1 - shift);
    }
    (story.stage, story.view.cursor, story.view.focus) = (Some(stage), Some(j), Some(j + 1..m));
    story.write((1, 3, j), shift);
    say!(story, "entry", key, j, shift, matched, symbol = pattern[j], border = &pattern[..m - shift]);
}

pub fn horspool(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let tables = Horspool::new(pattern)?;
    by_one_symbol(story, pattern, &|symbol| tables.shift(symbol), &story.word("place.end"))
}

pub fn quick_search(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let tables = QuickSearch::new(pattern)?;
    by_one_symbol(story, pattern, &|symbol| tables.shift(symbol), &story.word("place.after"))
}

fn by_one_symbol(
    story: &mut Story,
    pattern: &[Letter],
    shift: &dyn Fn(Letter) -> usize,
    place: &str,
) -> Result<(), Error> {
    let alphabet = Alphabet::of(pattern);
    story.table("shift", alphabet.json(shift));
    story.grids.push(alphabet.grid(story, words!(story, "title.skip", place), "shift", shift));
    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => {
            story.view.cursor = Some(index);
            story.point("j", index);
            story.write((0, 1, alphabet.place(pattern[index])), value);
            say!(story, "entry", "skip", index, value, place, symbol = pattern[index]);
        }
        Event::Shift { by, reason: Reason::Symbol { at } } => {
            let (symbol, j) = (story.text[at], (at - story.window.unwrap_or(0)) as isize - by as isize);
            story.view.cursor = Some(at);
            story.view.lit.push((0, 1, alphabet.place(symbol)));
            story
                .shift(by, words!(story, if j < 0 { "why.pass" } else { "why.bring" }, at, symbol, place, j));
        }
        Event::Compare { pattern: j, .. }
            if story.algorithm == Algorithm::Horspool && j == pattern.len() - 1 =>
        {
            story.stage = Some("last");
            story.tell(event);
        }
        _ => story.tell(event),
    })
}
