//! The algorithms that build their table by laying the pattern against itself: both KMPs and Z.

use crate::explain::record::{Grid, Phase};
use crate::explain::story::Story;
use crate::explain::wording::{letter, quote};
use crate::{Error, Event, Kmp, KmpStrong, Reason, Table, Z};

const PREFIX: &str = "Prefix table: the longest border of the pattern up to j";

pub fn kmp(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let prefix = add_prefix_table(story, pattern)?;
    story.run(&mut |story, event| tell_prefix(story, event, pattern, &prefix))
}

fn add_prefix_table(story: &mut Story, pattern: &[char]) -> Result<Vec<usize>, Error> {
    let prefix = Kmp::new(pattern)?.prefix().to_vec();
    story.table("prefix", &prefix[..]);
    story.grids.push(Grid::by_position(PREFIX, pattern, pattern.len()).values("prefix", &prefix));
    Ok(prefix)
}

fn tell_prefix(story: &mut Story, event: Event<'_>, pattern: &[char], prefix: &[usize]) {
    match event {
        Event::Entry { index, value, .. } => {
            let part = quote(&pattern[..=index]);
            let why = match &pattern[..prefix[index]] {
                [] => format!("nothing shorter both begins and ends {part}"),
                border => format!("{} both begins and ends {part}", quote(border)),
            };
            story.stage = (index == 0).then_some("first");
            story.view.focus = Some(0..index + 1);
            story.write((0, 2, index), value);
            story.say("entry", format!("prefix[{index}] = {value}: {why}."));
        }
        Event::Shift { by, reason: Reason::Border { matched } } => {
            let (part, border) = (quote(&pattern[..matched]), prefix[matched - 1]);
            let why = match &pattern[..border] {
                [] => format!("{part} has no border"),
                border => format!("the longest border of {part} is {}", quote(border)),
            };
            story.view.lit.push((0, 2, matched - 1));
            story.shift(by, format!("{why} (prefix[{}] = {border})", matched - 1));
        }
        Event::Shift { by, .. } => {
            story.stage = Some("empty");
            story.shift(by, "nothing matched".into());
        }
        _ => story.tell(event),
    }
}

pub fn kmp_strong(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let prefix = add_prefix_table(story, pattern)?;
    let next = KmpStrong::new(pattern)?.next().to_vec();
    story.table("next", &next[..]);
    let title = "Strong table: the longest border before j that is not followed by P[j]";
    story.grids.push(Grid::by_position(title, pattern, next.len()).values("next", &next));
    let mut strengthening = false;
    story.run(&mut |story, event| match event {
        Event::Entry { table: Table::Next, index: j, value } => {
            strengthening = true;
            let (stage, why) = match j.checked_sub(1).map(|last| prefix[last]) {
                None => {
                    story.window = None;
                    ("start", "when the first symbol fails, move past it".into())
                }
                Some(border) if value == border as isize => {
                    story.view.lit.push((0, 2, j - 1));
                    let when = if j < pattern.len() {
                        "is followed by another symbol"
                    } else {
                        "serves after a match"
                    };
                    ("next", format!("the border of length {border} {when}"))
                }
                Some(border) => {
                    story.view.lit.extend([(0, 2, j - 1), (1, 2, border)]);
                    ("again", format!("{} would fail again, so copy next[{border}]", letter(pattern[j])))
                }
            };
            story.stage = Some(stage);
            story.write((1, 2, j), value);
            story.say("entry", format!("next[{j}] = {value}: {why}."));
        }
        Event::Shift { by, reason: Reason::Border { matched } } if story.phase == Phase::Search => {
            let why = match usize::try_from(next[matched]) {
                Err(_) => "no border can go on here, so move past the mismatch".into(),
                Ok(0) => "keep nothing of what matched, and start afresh".into(),
                Ok(border) => format!("keep the border {}", quote(&pattern[..border])),
            };
            story.view.lit.push((1, 2, matched));
            story.shift(by, format!("{why} (next[{matched}] = {})", next[matched]));
        }
        _ => {
            story.stage = (strengthening && story.phase == Phase::Build).then_some("next");
            tell_prefix(story, event, pattern, &prefix);
        }
    })
}

pub fn z(story: &mut Story, pattern: &[char]) -> Result<(), Error> {
    let tables = Z::new(pattern)?;
    let z = tables.z();
    story.table("z", z);
    story.table("prefix", tables.prefix());
    let title = "Z table: how much of the pattern's start is repeated from j";
    story.grids.push(Grid::by_position(title, pattern, z.len()).values("z", z));
    story.run(&mut |story, event| match event {
        Event::Entry { index, value, .. } => {
            let why = match &pattern[..z[index]] {
                _ if index == 0 => "the whole pattern matches itself".into(),
                [] => format!("the pattern does not start with {}", letter(pattern[index])),
                repeated => format!("the pattern's start {} is repeated from {index}", quote(repeated)),
            };
            story.stage = (index == 0).then_some("first");
            story.view.focus = Some(index..index + z[index]);
            story.write((0, 2, index), value);
            story.say("entry", format!("z[{index}] = {value}: {why}."));
        }
        Event::ZBox { left, right } => {
            let start = story.window.unwrap_or(left);
            let (twin, room) = (start - left, right - start);
            let outcome = if z[twin] < room {
                "ends inside the box, so it is the answer here too"
            } else {
                "reaches the box's end, so compare from there"
            };
            story.view.focus = Some(left..right);
            story.view.lit.push((0, 2, twin));
            let place =
                format!("In the box from {left} to {}, position {start} is a copy of P[{twin}]", right - 1);
            story.say("box", format!("{place}. z[{twin}] = {} {outcome}.", z[twin]));
        }
        _ => story.tell(event),
    })
}
