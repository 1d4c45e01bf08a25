//! The indexes that list the suffixes in order: the suffix array and the FM-index.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::ops::Range;

use serde_json::Map;

use crate::explain::letter::{Letter, glyph, plain, separator, spell};
use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::{say, words};
use crate::{Error, Event, FmIndex, SuffixArray};

/// An empty list of suffixes, to be grid 0: row r of the index is its row r + 1.
fn list(title: String, heading: &[&str]) -> Grid {
    Grid { is_list: true, ..Grid::new(title).row(Role::Heading, "r", heading) }
}

/// Fills in the next row of the list, in this step.
fn add_row(story: &mut Story, cells: &[String]) {
    let row = story.grids[0].rows.len();
    cells.iter().enumerate().for_each(|(column, cell)| story.write((0, row, column), cell));
    let grid = story.grids.remove(0).values(&story.shown(row - 1).to_string(), cells);
    story.grids.insert(0, grid);
}

fn keep_rows(story: &mut Story, rows: Range<usize>) {
    story.point("low", rows.start);
    story.point("high", rows.end);
    story.view.rows = Some((0, rows.start + 1..rows.end + 1));
}

fn tell_rows(story: &mut Story, low: usize, high: usize) {
    story.view.variables.clear();
    (story.window, story.view.on_pattern, story.view.rows) = (None, false, Some((0, low + 1..high + 1)));
    let names = if story.listing.mentions("first") { ["first", "end"] } else { ["low", "high"] };
    names.into_iter().zip([low, high]).for_each(|(name, row)| story.point(name, row));
    story.view.lit.extend((low..high).map(|row| (0, row + 1, 0)));
    let key = ["rows.none", "rows.one", "rows.many"][(high - low).min(2)];
    say!(story, "rows", key, low, last = high.saturating_sub(1));
}

/// Gives each match the row r that it is read from, which the index does not tell.
fn point_at_matches(story: &mut Story, starts: &[usize]) {
    let origin = story.shown(0);
    for step in story.steps.iter_mut().filter(|step| step.kind == "match") {
        if let Some(row) = starts.iter().position(|&start| Some(start) == step.window) {
            step.view.variables.push(("r", (row + origin).to_string()));
            step.view.lit.push((0, row + 1, 0));
        }
    }
}

pub fn suffix_array(story: &mut Story) -> Result<(), Error> {
    let (text, n) = (story.text.clone(), story.text.len());
    let starts = SuffixArray::new(&text).starts().to_vec();
    story.table("suffix_array", &starts[..]);
    story.grids.push(list(story.word("title.sorted"), &["SA", &story.word("label.suffix")]));
    let grid = Grid::new(story.word("title.ranks")).row(Role::Heading, "i", story.shown(0)..story.shown(n));
    story.grids.push(grid.row(Role::Heading, "T[i]", text.iter().copied().map(glyph)));

    let index = story.index(&text, &mut |story, event| match event {
        Event::Ranks { len, rank } => {
            let grid = story.grids.remove(1);
            (0..n).for_each(|i| story.write((1, grid.rows.len(), i), story.shown(rank[i])));
            story.grids.push(
                grid.values(&words!(story, "label.rank", len), rank.iter().map(|&row| story.shown(row))),
            );
            story.set("len", len);
            story.stage = (len == 1).then_some("first");
            let (key, distinct) = (
                if len == 1 { "ranks.first" } else { "ranks.double" },
                rank.iter().collect::<HashSet<_>>().len(),
            );
            say!(story, "ranks", key, len, n, distinct, half = len / 2);
        }
        Event::Entry { index: row, .. } => {
            let start = starts[row];
            add_row(story, &[story.shown(start).to_string(), spell(&text[start..])]);
            story.view.focus = Some(start..n);
            story.view.lit.push((1, story.grids[1].rows.len() - 1, start));
            story.point("i", start);
            say!(story, "entry", "sorted", row, start, suffix = &text[start..]);
        }
        _ => {}
    });

    let announce = |story: &mut Story, pattern: &[Letter]| {
        keep_rows(story, 0..n);
        say!(story, "window", "array.look", pattern);
    };
    let mut probed = 0;
    story.query(&index, announce, &mut |story, event| match event {
        Event::Probe { low, high, row } => {
            probed = row;
            keep_rows(story, low..high);
            story.point("r", row);
            story.try_at(story.pattern, starts[row]);
            story.view.lit.extend([(0, row + 1, 0), (0, row + 1, 1)]);
            say!(story, "probe", "probe", low, high, row, start = starts[row], suffix = &text[starts[row]..]);
        }
        Event::Halve { order, low, high } => {
            let key = match order {
                Ordering::Less => "halve.before",
                Ordering::Greater => "halve.after",
                Ordering::Equal if low > probed => "halve.last",
                Ordering::Equal => "halve.first",
            };
            story.stage = (low > probed).then_some("low");
            keep_rows(story, low..high);
            say!(story, "halve", key, low, high);
        }
        Event::Rows { low, high } => tell_rows(story, low, high),
        _ => {
            story.view.lit.push((0, probed + 1, 1));
            story.tell(event);
        }
    })?;
    point_at_matches(story, &starts);
    Ok(())
}

pub fn fm_index(story: &mut Story) -> Result<(), Error> {
    let (text, n) = (story.text.clone(), story.text.len());
    let (tables, end) = (FmIndex::new(&text), separator(&[&text[..], &story.patterns.concat()].concat()));
    let transform: Vec<Letter> = tables.transform().map(|symbol| symbol.unwrap_or(end)).collect();
    story.table("suffix_array", tables.starts());
    story.table("bwt", plain(&transform));
    story.table("end", plain(&[end]));
    // The sorting is the suffix array's story.
    let index = story.index(&text, &mut |_, _| {});

    story
        .grids
        .push(list(words!(story, "title.transform", end), &["SA", "BWT", &story.word("label.suffix")]));
    for (row, (&start, &symbol)) in tables.starts().iter().zip(&transform).enumerate() {
        let suffix = &[&text[start..], &[end]].concat()[..];
        add_row(story, &[story.shown(start).to_string(), glyph(symbol), spell(suffix)]);
        (story.view.focus, story.view.cursor) = (Some(start..n), start.checked_sub(1));
        story.point("r", row);
        say!(story, "entry", "bwt", row, start, suffix, quoted = symbol, symbol = glyph(symbol));
    }
    let mut alphabet = text.clone();
    alphabet.sort_unstable();
    alphabet.dedup();
    let smaller = alphabet.iter().map(|&symbol| tables.smaller(symbol));
    let grid = Grid::new(story.word("title.smaller"));
    let grid = grid.row(Role::Heading, &story.word("label.symbol"), alphabet.iter().copied().map(glyph));
    story.grids.push(grid.values("C", smaller.clone()));
    let keys = alphabet.iter().map(|&symbol| plain(&[symbol]));
    story.table("smaller", keys.zip(smaller.clone().map(Into::into)).collect::<Map<_, _>>());
    story.view.variables.clear();
    for (column, (&symbol, value)) in alphabet.iter().zip(smaller).enumerate() {
        story.stage = Some("smaller");
        story.view.lit.push((0, value + 1, 2));
        story.write((1, 1, column), value);
        say!(story, "entry", "smaller", symbol, value);
    }

    let announce = |story: &mut Story, pattern: &[Letter]| {
        story.view.on_pattern = true;
        keep_rows(story, 0..n + 1);
        say!(story, "window", "fm.look", pattern);
    };
    story.query(&index, announce, &mut |story, event| match event {
        Event::Narrow { at, low, high } => {
            let (symbol, m) = (story.patterns[story.pattern][at], story.patterns[story.pattern].len());
            let before = story.view.rows.clone().map_or(0..0, |(_, rows)| rows);
            story.view.lit.extend(before.filter(|row| transform[row - 1] == symbol).map(|row| (0, row, 1)));
            story.view.lit.extend(alphabet.binary_search(&symbol).map(|column| (1, 1, column)));
            (story.view.cursor, story.view.focus) = (Some(at), Some(at..m));
            keep_rows(story, low..high);
            story.point("j", at);
            let smaller = tables.smaller(symbol);
            say!(
                story,
                "read",
                "narrow",
                at,
                symbol,
                low,
                high,
                smaller,
                above = low - smaller,
                among = high - low
            );
        }
        Event::Rows { low, high } => tell_rows(story, low, high),
        _ => {}
    })?;
    point_at_matches(story, tables.starts());
    Ok(())
}
