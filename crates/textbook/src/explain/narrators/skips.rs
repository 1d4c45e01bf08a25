//! The algorithms that can skip text: Boyer-Moore, Horspool, Quick Search and Two-Way.

use super::Alphabet;
use crate::explain::record::{Grid, Phase, Role};
use crate::explain::story::Story;
use crate::explain::wording::{letter, quote};
use crate::{Algorithm, BoyerMoore, Error, Event, Horspool, QuickSearch, Reason, Table, TwoWay};

pub fn boyer_moore(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let (tables, alphabet, m) = (BoyerMoore::new(pattern)?, Alphabet::of(pattern), pattern.len());
    let last = |symbol| tables.last(symbol).map_or(-1, |position| position as isize);
    story.table("last", alphabet.json(last));
    story.table("suffix", tables.suffix());
    story.table("good_suffix", tables.good_suffix());
    story.grids.push(alphabet.grid("Bad character: each symbol's last position", "last", last));
    let grid = Grid::by_position("Good suffix: the shift after a mismatch at j", pattern, m);
    story.grids.push(grid.values("suffix", tables.suffix()).values("good", tables.good_suffix()));

    story.run(&mut |story, event| match event {
        Event::Entry { table: Table::BySymbol, index, value } => {
            story.view.cursor = Some(index);
            story.write((0, 1, alphabet.place(pattern[index])), value);
            story.say("entry", format!("last[{}] = {value}.", letter(pattern[index])));
        }
        Event::Entry { table: Table::Suffix, index, value } => {
            let common = index + 1 - value as usize..index + 1;
            let why = match &pattern[common.clone()] {
                [] => format!("the pattern does not end with {}", letter(pattern[index])),
                suffix => format!("the pattern's suffix {} ends at {index}", quote(suffix)),
            };
            (story.stage, story.view.cursor, story.view.focus) = (Some("suffix"), Some(index), Some(common));
            story.write((1, 2, index), value);
            story.say("entry", format!("suffix[{index}] = {value}: {why}."));
        }
        Event::Entry { table: Table::GoodSuffix, index, value } => {
            tell_good_suffix(story, pattern, index, value as usize)
        }
        // The comparisons behind the suffix table are made on the pattern's mirror image; they are only counted.
        _ if story.phase == Phase::Build => {}
        Event::Shift { by, reason: Reason::Larger { at, bad_character, good_suffix } } => {
            let position = story.window.unwrap_or(0) + at;
            let symbol = story.text[position];
            story.view.cursor = Some(position);
            story.view.lit.extend([(0, 1, alphabet.place(symbol)), (1, 3, at)]);
            let bad = format!("bad character gives {at} − last[{}] = {bad_character}", letter(symbol));
            story.shift(by, format!("{bad}, good suffix gives good[{at}] = {good_suffix}"));
        }
        Event::Shift { by, .. } => {
            story.stage = Some("period");
            story.view.lit.push((1, 3, 0));
            story.shift(
                by,
                "that is the pattern's period, good[0], and the overlap is known (Galil's rule)".into(),
            );
        }
        _ => story.tell(event),
    })
}

fn tell_good_suffix(story: &mut Story, pattern: &[char], j: usize, shift: usize) {
    let (m, matched) = (pattern.len(), &pattern[j + 1..]);
    let (stage, why) = match (shift <= j, matched.is_empty()) {
        (true, true) => ("copy", format!("a symbol other than {} stands {shift} back", letter(pattern[j]))),
        (true, false) => {
            ("copy", format!("{} recurs {shift} back, and not after {}", quote(matched), letter(pattern[j])))
        }
        (false, true) => ("border", "with nothing matched, begin with the whole length".into()),
        (false, false) if shift == m => {
            ("border", format!("no end of {} begins the pattern", quote(matched)))
        }
        (false, false) => (
            "border",
            format!("{} ends {} and begins the pattern", quote(&pattern[..m - shift]), quote(matched)),
        ),
    };
    story.lay(shift, 0);
    (story.stage, story.view.cursor, story.view.focus) = (Some(stage), Some(j), Some(j + 1..m));
    story.write((1, 3, j), shift);
    story.say("entry", format!("good[{j}] = {shift}: {why}."));
}

pub fn horspool(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let tables = Horspool::new(pattern)?;
    by_one_symbol(story, pattern, &|symbol| tables.shift(symbol), "at the window's end")
}

pub fn quick_search(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let tables = QuickSearch::new(pattern)?;
    by_one_symbol(story, pattern, &|symbol| tables.shift(symbol), "just after the window")
}

fn by_one_symbol(
    story: &mut Story,
    pattern: &[char],
    shift: &dyn Fn(char) -> usize,
    place: &str,
) -> Result<(), Error> {
    let alphabet = Alphabet::of(pattern);
    story.table("shift", alphabet.json(shift));
    story.grids.push(alphabet.grid(&format!("Shift, by the symbol {place}"), "shift", shift));
    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => {
            let symbol = letter(pattern[index]);
            story.view.cursor = Some(index);
            story.write((0, 1, alphabet.place(pattern[index])), value);
            story.say(
                "entry",
                format!("shift[{symbol}] = {value}: that brings P[{index}] under the symbol {place}."),
            );
        }
        Event::Shift { by, reason: Reason::Symbol { at } } => {
            let symbol = story.text[at];
            let outcome = match (at - story.window.unwrap_or(0)).checked_sub(by) {
                Some(j) => format!("bring P[{j}] under it"),
                None => "no symbol of the pattern can come under it, so pass it".into(),
            };
            story.view.cursor = Some(at);
            story.view.lit.push((0, 1, alphabet.place(symbol)));
            story.shift(by, format!("T[{at}] = {} is {place}; {outcome}", letter(symbol)));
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

pub fn two_way(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let (tables, m) = (TwoWay::new(pattern)?, pattern.len());
    let (cut, shift, periodic) = (tables.cut(), tables.shift(), tables.is_periodic());
    story.table("cut", cut);
    story.table("shift", shift);
    story.table("periodic", periodic);
    let values = [cut.to_string(), shift.to_string(), if periodic { "yes" } else { "no" }.into()];
    let parts = (0..m).map(|j| if j < cut { "L" } else { "R" });
    story.grids.push(Grid::by_position("The left and right parts", pattern, m).values("part", parts.clone()));
    let grid = Grid::new("All that is stored").row(Role::Heading, "", ["cut", "p", "periodic"]);
    story.grids.push(grid.values("value", &values));

    let searcher = story.build(&mut |story, event| {
        if let Event::Entry { index, value, .. } = event {
            let (start, order) = (value as usize, ["alphabetical", "reverse alphabetical"][index]);
            story.view.focus = Some(start..m);
            story.say(
                "entry",
                format!("In {order} order, the greatest suffix is {}.", quote(&pattern[start..])),
            );
        }
    })?;
    (story.stage, story.view.focus) = (Some("cut"), Some(cut..m));
    parts.enumerate().for_each(|(j, part)| story.write((0, 2, j), part));
    story.write((1, 1, 0), cut);
    story.say(
        "entry",
        format!(
            "Cut before the shorter, at {cut}: {} and {}.",
            quote(&pattern[..cut]),
            quote(&pattern[cut..])
        ),
    );
    story.stage = Some("period");
    (1..3).for_each(|column| story.write((1, 1, column), &values[column]));
    let message = if periodic {
        format!("The right part's period, p = {shift}, holds for the whole pattern.")
    } else {
        format!(
            "The right part's period does not hold for the whole pattern, so p = max({cut}, {}) + 1 = {shift}.",
            m - cut
        )
    };
    story.say("entry", message);

    story.search(&searcher, &mut |story, event| match event {
        Event::Shift { by, reason: Reason::PastMismatch { at } } => {
            story.view.lit.push((1, 1, 0));
            story
                .shift(by, format!("the right part failed at P[{at}], so move the cut just past that place"));
        }
        Event::Shift { by, .. } => {
            story.stage = Some("period");
            story.view.lit.push((1, 1, 1));
            story.shift(by, "the right part matched, so the next occurrence is at least p away".into());
        }
        Event::Compare { pattern: j, .. } => {
            story.stage = (j < cut).then_some("left");
            story.view.lit.push((0, 2, j));
            story.tell(event);
        }
        _ => story.tell(event),
    });
    Ok(())
}
