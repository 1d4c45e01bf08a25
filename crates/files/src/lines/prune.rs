//! Where only lines count, a pattern that holds another is needless. Of a dictionary, a few dozen words are left.

use std::collections::HashSet;

use igla::{Matcher, MatcherBuilder};

use crate::lists::List;

/// A shorter list is built sooner than it is pruned.
const LEAST_PATTERNS: usize = 1000;

/// Patterns of up to this many bytes are looked for in the others.
const LONGEST_PART: usize = 4;

/// This many patterns are tried first, to see whether most would go.
const SAMPLE: usize = 64;

/// A matcher that selects the same lines as one of all `patterns` would, and may have far fewer. A part of a word is no
/// word, and the part of a letter no letter: of the options, `builder` may have only that of ignoring case, and the phrases of `allowed`.
///
/// # Errors
/// Those of building.
pub fn build_pruned(
    patterns: &List,
    allowed: &List,
    builder: &MatcherBuilder,
) -> Result<Matcher, igla::Error> {
    match (!patterns.has_newline())
        .then(|| prune(patterns.as_lines(), allowed, builder))
        .transpose()?
        .flatten()
    {
        Some(list) => builder.build(lines(&list).chain(patterns.searched().skip(patterns.len()))),
        None => builder.build(patterns.searched()),
    }
}

/// Takes a list with a newline after each pattern, and returns a shorter one, if it finds one.
fn prune(list: &[u8], allowed: &List, builder: &MatcherBuilder) -> Result<Option<Vec<u8>>, igla::Error> {
    let mut parts: Vec<&[u8]> = Vec::new();
    let mut count = 0;
    for pattern in lines(list) {
        count += 1;
        if pattern.len() <= LONGEST_PART {
            parts.push(pattern);
        }
    }
    if count < LEAST_PATTERNS {
        return Ok(None);
    }
    if !allowed.is_empty() {
        // A part that may be dropped stands for no other pattern.
        let in_any_case = Matcher::builder().ignore_case(true).build(&parts)?;
        let dropped = HashSet::<usize>::from_iter(
            allowed.searched().flat_map(|phrase| in_any_case.find_iter(phrase)).map(|found| found.pattern()),
        );
        parts.retain(|part| {
            str::from_utf8(part).is_ok() && in_any_case.lookup(part).is_none_or(|id| !dropped.contains(&id))
        });
    }
    let mut pruned: Option<Vec<u8>> = None;
    for length in 1..=LONGEST_PART {
        let (these, longer): (Vec<&[u8]>, _) = parts.iter().partition(|part| part.len() == length);
        parts = longer;
        let (matcher, list) = (builder.build(&these)?, pruned.as_deref().unwrap_or(list));
        if these.is_empty() || !is_in_most(&matcher, list) {
            continue;
        }
        let mut kept: Vec<u8> = these.iter().flat_map(|part| part.iter().chain(b"\n")).copied().collect();
        let mut rest = 0;
        for line in matcher.find_lines(list, b'\n') {
            kept.extend_from_slice(&list[std::mem::replace(&mut rest, line.end)..line.start]);
        }
        kept.extend_from_slice(&list[rest..]);
        parts.retain(|part| !matcher.is_match(part));
        pruned = Some(kept);
    }
    Ok(pruned)
}

/// The patterns of such a list.
fn lines(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    memchr::memchr_iter(b'\n', list).scan(0, |start, end| Some(&list[std::mem::replace(start, end + 1)..end]))
}

fn is_in_most(matcher: &Matcher, list: &[u8]) -> bool {
    let sample = (0..SAMPLE).filter_map(|i| lines(&list[list.len() / SAMPLE * i..]).nth(1));
    sample.filter(|pattern| matcher.is_match(pattern)).count() > SAMPLE / 2
}

#[test]
fn a_pruned_list_selects_the_same_lines() {
    let mut random = fastrand::Rng::with_seed(1);
    let letters: Vec<char> = "abcsSſkKżŻ".chars().collect();
    for round in 0..40 {
        let mut line = |lengths| {
            let length = random.usize(lengths);
            (0..length).map(|_| letters[random.usize(..letters.len())]).chain(['\n']).collect::<String>()
        };
        let list: String = (0..1500)
            .map(|i| {
                line(if i < 5 {
                    1..3
                } else if i < 60 {
                    2..4
                } else {
                    4..12
                })
            })
            .collect();
        let text: String = (0..300).map(|_| line(0..5)).collect();
        let mut allowed = List::default();
        (round % 4 > 1).then(|| allowed.push("aSż".as_bytes()).unwrap());
        let builder = Matcher::builder().ignore_case(round % 2 == 0).allow(allowed.patterns());
        let pruned = prune(list.as_bytes(), &allowed, &builder).unwrap().unwrap_or(list.clone().into());
        assert!(pruned.len() < list.len() / 2 || !allowed.is_empty());
        let [all, few] = [list.as_bytes(), &pruned].map(|list| {
            let matcher = builder.build(lines(list)).unwrap();
            matcher.find_lines(text.as_bytes(), b'\n').collect::<Vec<_>>()
        });
        assert_eq!(all, few);
    }
}
