//! The algorithms that build their table by laying the pattern against itself: both KMPs and Z.

use crate::explain::letter::{Letter, plain, separator, spell};
use crate::explain::record::{Grid, Phase, Role};
use crate::explain::story::Story;
use crate::explain::words::{say, words};
use crate::{Algorithm, Error, Event, Kmp, KmpStrong, Occurrence, Reason, Table, Z};

pub fn kmp(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let prefix = add_prefix_table(story, pattern)?;
    story.run(&mut |story, event| tell_prefix(story, event, pattern, &prefix))?;
    let longest = |len: &usize| Some(prefix[len - 1]).filter(|&border| border > 0);
    let chain: Vec<usize> = std::iter::successors(longest(&pattern.len()), longest).collect();
    story.table("borders", &chain[..]);
    if !story.searches && !story.lesson.joined {
        tell_chain(story, pattern, &chain);
    }
    Ok(())
}

fn add_prefix_table(story: &mut Story, pattern: &[Letter]) -> Result<Vec<usize>, Error> {
    let prefix = Kmp::new(pattern)?.prefix().to_vec();
    story.table("prefix", &prefix[..]);
    story.grids.push(story.by_position("title.prefix", pattern, pattern.len()).values("prefix", &prefix));
    Ok(prefix)
}

fn tell_prefix(story: &mut Story, event: Event<'_>, pattern: &[Letter], prefix: &[usize]) {
    match event {
        Event::Entry { index, value, .. } => {
            story.stage = (index == 0).then_some("first");
            story.view.focus = Some(0..index + 1);
            story.write((0, 2, index), value);
            let key = if value == 0 { "prefix.none" } else { "prefix.border" };
            say!(
                story,
                "entry",
                key,
                index,
                value,
                part = &pattern[..=index],
                border = &pattern[..prefix[index]]
            );
        }
        Event::Shift { by, reason: Reason::Border { matched } } => {
            let (part, last, len) = (&pattern[..matched], matched - 1, prefix[matched - 1]);
            story.view.lit.push((0, 2, last));
            let key = if len == 0 { "why.no-border" } else { "why.border" };
            story.shift(by, words!(story, key, part, last, len, border = &pattern[..len]));
        }
        Event::Shift { by, .. } => {
            story.stage = Some("empty");
            story.shift(by, story.word("why.nothing"));
        }
        Event::Window { start, known } if story.phase == Phase::Build => {
            story.point("i", start + known);
            story.set("k", known);
            story.stage = story.steps.last().is_some_and(|step| step.kind == "shift").then_some("fallback");
            story.tell(event);
        }
        _ => story.tell(event),
    }
}

/// All the borders of the pattern, whose lengths are `chain`.
fn tell_chain(story: &mut Story, pattern: &[Letter], chain: &[usize]) {
    let m = pattern.len();
    let heading = ["label.period", "label.border"].map(|key| story.word(key));
    let mut grid = Grid::new(story.word("title.borders")).row(
        Role::Heading,
        "",
        [story.word("label.length")].iter().chain(&heading),
    );
    grid.is_list = true;
    story.view.variables.clear();
    for (number, (&whole, &len)) in [m].iter().chain(chain).zip(chain.iter().chain(&[0])).enumerate() {
        let (part, border, period) = (&pattern[..whole], &pattern[..len], m - len);
        (story.stage, story.view.focus) = (Some("chain"), Some(m - whole..m));
        story.set("k", whole);
        story.set("border", len);
        story.view.lit.push((0, 2, whole - 1));
        if len == 0 {
            story.window = None;
            say!(story, "entry", "chain-end", part);
        } else {
            let cells = [len.to_string(), period.to_string(), spell(border)];
            cells.iter().enumerate().for_each(|(column, cell)| story.write((1, 1 + number, column), cell));
            grid = grid.values("", cells);
            story.lay(period, len);
            say!(story, "entry", "chain", part, border, period, len);
        }
    }
    story.grids.extend((!chain.is_empty()).then_some(grid));
}

pub fn kmp_strong(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let prefix = add_prefix_table(story, pattern)?;
    let (next, origin) = (KmpStrong::new(pattern)?.next().to_vec(), story.shown(0) as isize);
    story.table("next", &next[..]);
    let grid = story.by_position("title.next", pattern, next.len());
    story.grids.push(grid.values("next", next.iter().map(|value| value + origin)));
    let mut strengthening = false;
    story.run(&mut |story, event| match event {
        Event::Entry { table: Table::Next, index: j, value } => {
            let border = j.checked_sub(1).map_or(0, |last| prefix[last]);
            let (stage, key) = if j == 0 {
                (strengthening, story.window) = (true, None);
                story.view.variables.clear();
                ("start", "next.start")
            } else if value == border as isize {
                story.view.lit.push((0, 2, j - 1));
                ("next", if j < pattern.len() { "next.other" } else { "next.end" })
            } else {
                story.view.lit.extend([(0, 2, j - 1), (1, 2, border)]);
                ("again", "next.again")
            };
            story.stage = Some(stage);
            story.write((1, 2, j), value + origin);
            say!(story, "entry", key, j, value, border, symbol = pattern[border]);
        }
        Event::Shift { by, reason: Reason::Border { matched: j } } if story.phase == Phase::Search => {
            let key = match next[j] {
                -1 => "why.past",
                0 => "why.afresh",
                _ => "why.keep",
            };
            story.view.lit.push((1, 2, j));
            story.shift(
                by,
                words!(story, key, j, next = next[j], border = &pattern[..next[j].max(0) as usize]),
            );
        }
        _ if strengthening && story.phase == Phase::Build => {
            if let Event::Window { start, known } = event {
                story.point("j", start + known);
                story.point("k", known);
            }
            story.stage = Some("next");
            story.tell(event);
        }
        _ => tell_prefix(story, event, pattern, &prefix),
    })
}

pub fn z(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let tables = Z::new(pattern)?;
    let z = tables.z();
    story.table("z", z);
    story.table("prefix", tables.prefix());
    story.grids.push(story.by_position("title.z", pattern, z.len()).values("z", z));
    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => {
            let key = match (index, value) {
                (0, _) => "z.whole",
                (_, 0) => "z.none",
                _ => "z.repeated",
            };
            story.stage = (index == 0).then_some("first");
            story.view.focus = Some(index..index + z[index]);
            story.write((0, 2, index), value);
            say!(story, "entry", key, index, value, symbol = pattern[index], start = &pattern[..z[index]]);
        }
        Event::ZBox { left, right } => {
            let start = story.window.unwrap_or(left);
            let twin = start - left;
            story.view.focus = Some(left..right);
            story.view.lit.push((0, 2, twin));
            story.point("l", left);
            story.point("r", right);
            let key = if z[twin] < right - start { "box.inside" } else { "box.reaches" };
            say!(story, "box", key, left, last = right - 1, start, twin, value = z[twin]);
        }
        Event::Window { start, known } => {
            story.view.variables.clear();
            if story.phase == Phase::Build {
                story.point("i", start);
            }
            story.point("s", start);
            story.tell(event);
            story.set("k", known);
        }
        Event::Compare { pattern: k, equal, .. } => {
            story.tell(event);
            story.set("k", k + usize::from(equal));
        }
        _ => story.tell(event),
    })
}

/// KMP or Z as a table of pattern, separator and text, with no search but reading it.
pub fn joined(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let (len, separator) = (pattern.len(), separator(&[pattern, &story.text].concat()));
    let joined = &[pattern, &[separator], &story.text].concat()[..];
    (story.patterns[0], story.searches) = (joined.to_vec(), false);
    story.table("joined", plain(joined));
    story.set("len", len);
    say!(story, "join", "join", separator, joined);
    // With the table: how far into an occurrence its entry stands.
    let (key, table, depth) = if story.algorithm == Algorithm::Z {
        z(story, joined)?;
        ("joined.z", Z::new(joined)?.z().to_vec(), 0)
    } else {
        kmp(story, joined)?;
        ("joined.prefix", Kmp::new(joined)?.prefix().to_vec(), len - 1)
    };
    story.begin_search();
    (story.searches, story.view.on_pattern) = (true, true);
    story.set("len", len);
    let entries = (len + 1..joined.len()).filter(|&index| table[index] == len);
    for index in entries.take(if story.lesson.first { 1 } else { usize::MAX }) {
        let start = index - depth - len - 1;
        story.searching.matches += 1;
        story.occurrences.push(Occurrence::at(start, len));
        story.view.focus = Some(index - depth..index - depth + len);
        story.view.lit.push((0, 2, index));
        story.point("i", index);
        say!(story, "match", key, index, len, start, pattern);
    }
    Ok(())
}
