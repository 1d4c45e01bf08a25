//! Rabin-Karp, with the arithmetic written out as on a blackboard.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::explain::letter::{Letter, glyph, spell};
use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::{say, words};
use crate::{Error, Event};

pub fn rabin_karp(story: &mut Story) -> Result<(), Error> {
    let (hashing, patterns, text) = (story.lesson.hashing, story.patterns.clone(), story.text.clone());
    let hashes: Vec<u64> = patterns.iter().map(|pattern| hashing.hash(pattern)).collect();
    let (base, modulus) = (hashing.base(), hashing.modulus());
    let grid = Grid::new(words!(story, "title.targets", base, modulus));
    let grid =
        grid.row(Role::Heading, &story.word("label.pattern"), patterns.iter().map(|pattern| spell(pattern)));
    story.grids.push(grid.values("target", &hashes));

    // The windows' hashes for each pattern length. Each length has a grid, in the same order.
    let mut windows: BTreeMap<usize, Vec<u64>> =
        patterns.iter().map(|pattern| (pattern.len(), Vec::new())).collect();
    let lengths: Vec<usize> = windows.keys().copied().collect();
    for (id, pattern) in patterns.iter().enumerate() {
        story.pattern = id;
        story.write((0, 1, id), hashes[id]);
        story.set("base", base);
        story.set("q", modulus);
        story.set("target", hashes[id]);
        let (sum, codes) = (from_scratch(story, pattern), codes(story, pattern));
        say!(story, "entry", "target", sum, codes, symbols = &pattern[..], value = hashes[id]);
    }
    for &len in &lengths {
        let value = hashing.power(len - 1);
        story.pattern = patterns.iter().position(|pattern| pattern.len() == len).unwrap_or(0);
        story.set("target", hashes[story.pattern]);
        story.stage = Some("power");
        story.set("lead", value);
        say!(story, "entry", "lead", len, modulus, value, power = power(base, len - 1));
    }

    story.run(&mut |story, event| match event {
        Event::Hash { start, len, value } => {
            let earlier = windows.entry(len).or_default();
            let sum = match earlier.last() {
                Some(&before) => roll(story, before, &text[start - 1..start + len], value),
                None => from_scratch(story, &text[..len]),
            };
            earlier.push(value);
            let candidates = || (0..patterns.len()).filter(|&id| patterns[id].len() == len);
            let hit = candidates().find(|&id| hashes[id] == value);
            story.try_at(hit.or(candidates().next()).unwrap_or(0), start);
            let (target, lead) = (hashes[story.pattern], hashing.power(len - 1));
            for (name, value) in
                [("h", value), ("target", target), ("lead", lead), ("base", base), ("q", modulus)]
            {
                story.set(name, value);
            }
            (story.stage, story.view.focus) = ((start == 0).then_some("first"), Some(start..start + len));
            story.write((1 + lengths.partition_point(|&shorter| shorter < len), 2, start), value);
            story.view.lit.extend(candidates().map(|id| (0, 1, id)));
            let (key, symbols) =
                (if hit.is_some() { "hash.hit" } else { "hash.miss" }, &text[start..start + len]);
            say!(story, "hash", key, sum, symbols, start, value, codes = codes(story, symbols));
        }
        Event::HashHit { pattern } => {
            story.pattern = pattern;
            story.view.marks.clear();
            story.unset("j");
            story.view.lit.push((0, 1, pattern));
            say!(story, "hit", "hit", value = hashes[pattern], pattern = &patterns[pattern][..]);
        }
        Event::Collision => {
            say!(story, "collision", "collision");
        }
        _ => story.tell(event),
    })?;

    for (&len, values) in windows.iter().filter(|_| story.searches) {
        let starts = story.shown(0)..story.shown(values.len());
        let grid = Grid::new(words!(story, "title.windows", len)).row(Role::Heading, "s", starts);
        let grid = grid.row(Role::Heading, "T[s]", text[..values.len()].iter().copied().map(glyph));
        story.grids.push(grid.values("h", values));
    }
    add_tables(story, &hashes, &windows);
    Ok(())
}

fn add_tables(story: &mut Story, hashes: &[u64], windows: &BTreeMap<usize, Vec<u64>>) {
    story.table("base", story.lesson.hashing.base());
    story.table("modulus", story.lesson.hashing.modulus());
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

fn codes(story: &Story, symbols: &[Letter]) -> String {
    let codes = symbols.iter().map(|&symbol| story.lesson.hashing.codes().of(symbol).to_string());
    codes.collect::<Vec<_>>().join(", ")
}

/// The hash of `symbols` as a polynomial; a long one loses its middle terms.
fn from_scratch(story: &Story, symbols: &[Letter]) -> String {
    let hashing = story.lesson.hashing;
    let term = |(i, &symbol): (usize, &Letter)| match (hashing.codes().of(symbol), symbols.len() - 1 - i) {
        (code, 0) => code.to_string(),
        (code, 1) => format!("{code}·{}", hashing.base()),
        (code, exponent) => format!("{code}·{}", power(hashing.base(), exponent)),
    };
    let mut terms: Vec<String> = symbols.iter().enumerate().map(term).collect();
    if terms.len() > 8 {
        terms.splice(3..terms.len() - 2, ["…".into()]);
    }
    let (modulus, value) = (hashing.modulus(), hashing.hash(symbols));
    words!(story, "sum.scratch", symbols, modulus, value, terms = terms.join(" + "))
}

/// The step from the hash of all but the last of `symbols` to the hash of all but the first.
fn roll(story: &Story, before: u64, symbols: &[Letter], after: u64) -> String {
    let hashing = story.lesson.hashing;
    let (leaving, entering) = (symbols[0], symbols[symbols.len() - 1]);
    let (old, new) = (hashing.codes().of(leaving), hashing.codes().of(entering));
    let (base, lead) = (hashing.base(), hashing.power(symbols.len() - 2));
    let rest = i128::from(before) - i128::from(old) * i128::from(lead);
    let total = rest.checked_mul(base.into()).and_then(|product| product.checked_add(new.into()));
    let total = total.filter(|&total| total != i128::from(after));
    let total = total.map_or(String::new(), |total| format!(" = {total} mod {}", hashing.modulus()));
    let sum = format!("(({before} − {old}·{lead})·{base} + {new}) mod {}{total}", hashing.modulus());
    words!(story, "sum.roll", leaving, entering, sum, value = after)
}
