//! Rabin-Karp, with the arithmetic written out as on a blackboard.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;
use crate::explain::wording::{glyph, letter, quote, spell};
use crate::{Error, Event, Hashing};

pub fn rabin_karp(story: &mut Story) -> Result<(), Error> {
    let (hashing, patterns, text) = (story.hashing, story.patterns.clone(), story.text.clone());
    let hashes: Vec<u64> = patterns.iter().map(|pattern| hashing.hash(pattern)).collect();
    let title = format!("Hashes in base {}, modulo q = {}", hashing.base(), hashing.modulus());
    let grid = Grid::new(title).row(Role::Heading, "pattern", patterns.iter().map(|pattern| spell(pattern)));
    story.grids.push(grid.values("target", &hashes));

    // The windows' hashes for each pattern length. Each length has a grid, in the same order.
    let mut windows: BTreeMap<usize, Vec<u64>> =
        patterns.iter().map(|pattern| (pattern.len(), Vec::new())).collect();
    let lengths: Vec<usize> = windows.keys().copied().collect();
    for (id, pattern) in patterns.iter().enumerate() {
        story.pattern = id;
        story.write((0, 1, id), hashes[id]);
        story.say("entry", format!("{}.", from_scratch(hashing, pattern)));
    }
    for &len in &lengths {
        let (base, modulus, lead) = (hashing.base(), hashing.modulus(), hashing.power(len - 1));
        story.stage = Some("power");
        story.say(
            "entry",
            format!(
                "The first of {len} symbols weighs lead = {} mod {modulus} = {lead}.",
                power(base, len - 1)
            ),
        );
    }

    story.run(&mut |story, event| match event {
        Event::Hash { start, len, value } => {
            let earlier = windows.entry(len).or_default();
            let sum = match earlier.last() {
                Some(&before) => roll(hashing, before, &text[start - 1..start + len], value),
                None => from_scratch(hashing, &text[..len]),
            };
            earlier.push(value);
            let candidates = || (0..patterns.len()).filter(|&id| patterns[id].len() == len);
            let hit = candidates().find(|&id| hashes[id] == value);
            story.pattern = hit.or(candidates().next()).unwrap_or(0);
            story.lay(start, 0);
            (story.stage, story.view.focus) = ((start == 0).then_some("first"), Some(start..start + len));
            story.write((1 + lengths.partition_point(|&shorter| shorter < len), 2, start), value);
            story.view.lit.extend(candidates().map(|id| (0, 1, id)));
            story.say("hash", format!("{sum}{}", if hit.is_some() { "." } else { ", not a target." }));
        }
        Event::HashHit { pattern } => {
            story.pattern = pattern;
            story.view.marks.clear();
            story.view.lit.push((0, 1, pattern));
            story.say(
                "hit",
                format!(
                    "{} is the hash of {}, so check the symbols.",
                    hashes[pattern],
                    quote(&patterns[pattern])
                ),
            );
        }
        Event::Collision => {
            story.say("collision", "Collision: the same hash, but another string.".into());
        }
        _ => story.tell(event),
    })?;

    for (&len, values) in &windows {
        let grid = Grid::new(format!("Windows of length {len}")).row(Role::Heading, "s", 0..values.len());
        let grid = grid.row(Role::Heading, "T[s]", text[..values.len()].iter().copied().map(glyph));
        story.grids.push(grid.values("h", values));
    }
    add_tables(story, &hashes, &windows);
    Ok(())
}

fn add_tables(story: &mut Story, hashes: &[u64], windows: &BTreeMap<usize, Vec<u64>>) {
    story.table("base", story.hashing.base());
    story.table("modulus", story.hashing.modulus());
    story.table("pattern_hash", hashes[0]);
    story.table("window_hashes", &windows[&story.patterns[0].len()][..]);
    if hashes.len() > 1 {
        let by_length = windows.iter().map(|(len, values)| (len.to_string(), Value::from(&values[..])));
        story.table("pattern_hashes", hashes);
        story.table("window_hashes_by_length", by_length.collect::<Map<_, _>>());
    }
}

/// `256²`.
fn power(base: u64, exponent: usize) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised: String =
        exponent.to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]).collect();
    format!("{base}{raised}")
}

/// The hash of `symbols` as a polynomial; a long one loses its middle terms.
fn from_scratch(hashing: Hashing, symbols: &[char]) -> String {
    let term = |(i, &symbol): (usize, &char)| match (hashing.codes().of(symbol), symbols.len() - 1 - i) {
        (code, 0) => code.to_string(),
        (code, 1) => format!("{code}·{}", hashing.base()),
        (code, exponent) => format!("{code}·{}", power(hashing.base(), exponent)),
    };
    let mut terms: Vec<String> = symbols.iter().enumerate().map(term).collect();
    if terms.len() > 8 {
        terms.splice(3..terms.len() - 2, ["…".into()]);
    }
    format!(
        "hash({}) = ({}) mod {} = {}",
        quote(symbols),
        terms.join(" + "),
        hashing.modulus(),
        hashing.hash(symbols)
    )
}

/// The step from the hash of all but the last of `symbols` to the hash of all but the first.
fn roll(hashing: Hashing, before: u64, symbols: &[char], after: u64) -> String {
    let (leaving, entering) = (symbols[0], symbols[symbols.len() - 1]);
    let (old, new) = (hashing.codes().of(leaving), hashing.codes().of(entering));
    let (base, lead) = (hashing.base(), hashing.power(symbols.len() - 2));
    let rest = i128::from(before) - i128::from(old) * i128::from(lead);
    let total = rest.checked_mul(base.into()).and_then(|product| product.checked_add(new.into()));
    let total = total.filter(|&total| total != i128::from(after));
    let total = total.map_or(String::new(), |total| format!(" = {total} mod {}", hashing.modulus()));
    let sum = format!("(({before} − {old}·{lead})·{base} + {new}) mod {}{total}", hashing.modulus());
    format!("Drop {}, add {}: h = {sum} = {after}", letter(leaving), letter(entering))
}
