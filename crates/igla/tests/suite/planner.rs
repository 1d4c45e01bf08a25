//! The planner's choices, and their review, where one choice is clearly right. No choice changes an answer.

use fastrand::Rng;
use igla::forced::Forced;
use igla::{Matcher, MatcherBuilder};

/// The prices are for this back end. A processor without it gets its own, which chooses alike in these cases, unless
/// it has no shuffles.
fn builder() -> MatcherBuilder {
    Matcher::builder().force(Forced { backend: Some("avx2"), ..Forced::default() })
}

fn has_shuffles(plan: &str) -> bool {
    !plan.ends_with("(scalar)") && !plan.ends_with("(sse2)")
}

/// Strings whose letters are about as common as in English.
fn words(count: usize, lengths: std::ops::RangeInclusive<usize>) -> Vec<String> {
    let (mut rng, letters) = (Rng::with_seed(1), b"eeeeeettttaaaaooooiiiinnnnsssrrrhhllddcumfpgwybvk");
    let mut word =
        |_| (0..rng.usize(lengths.clone())).map(|_| char::from(*rng.choice(letters).unwrap())).collect();
    (0..count).map(&mut word).collect()
}

fn hashes(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(2);
    (0..count).map(|_| format!("{:032x}", rng.u128(..))).collect()
}

/// Checks that the plan has as many groups as `wanted`, and that each has all its words.
#[track_caller]
fn expect(matcher: &Matcher, wanted: &[&[&str]]) {
    let plan = matcher.plan();
    let groups: Vec<_> = plan.split("; ").collect();
    let fits = |(group, words): (&&str, &&[&str])| words.iter().all(|word| group.contains(word));
    assert!(
        !has_shuffles(&plan) || (groups.len() == wanted.len() && groups.iter().zip(wanted).all(fits)),
        "{plan}"
    );
}

#[test]
fn the_filter_follows_the_size_of_the_list() {
    let plan = |list| builder().build(list).unwrap();
    expect(&plan(words(1, 5..=5)), &[&["1 pattern of 5 bytes", "rarest bytes"]]);
    expect(&plan(words(10, 5..=12)), &[&["10 patterns", "Teddy", "trie"]]);
    expect(&plan(words(1000, 5..=12)), &[&["1000 patterns", "Shift-Or", "trie"]]);
    expect(&plan(words(100_000, 5..=12)), &[&["100000 patterns", "Shift-Or", "trie"]]);
    expect(&plan(hashes(20_000)), &[&["20000 patterns of 32 bytes", "16th", "Bloom", "hash table"]]);
}

#[test]
fn a_few_short_patterns_do_not_spoil_the_stride() {
    let list = [hashes(20_000), vec!["a".into(), "of".into()]].concat();
    let plan = builder().build(list).unwrap().plan();
    assert!(plan.contains("; 20000 patterns of 32 bytes: hash 16 bytes at every 16th"), "{plan}");
}

#[test]
fn whole_words_are_looked_up_and_phrases_walked() {
    let plan = |list| builder().whole_words(true).build(list).unwrap();
    expect(&plan(words(100_000, 1..=12)), &[&["100000 words", "cut the text into words", "hash table"]]);
    expect(&plan(words(10, 5..=12)), &[&["10 words", "Teddy", "hash table"]]);
    let mixed = [words(100_000, 1..=12), vec!["new york".into(), "los angeles".into()]].concat();
    expect(&plan(mixed), &[&["100000 words", "hash table"], &["2 patterns", "trie"]]);
}

#[test]
fn a_review_fits_the_filter_to_the_text_and_back() {
    let list = words(200, 4..=10);
    let matcher = builder().build(&list).unwrap();
    expect(&matcher, &[&["Shift-Or"]]);
    let foreign = "Съешь ещё этих мягких булок. ".repeat(20_000);
    (0..40).for_each(|_| assert_eq!(matcher.count(foreign.as_bytes()), 0));
    expect(&matcher, &[&["Teddy"]]);
    let native = words(150_000, 2..=9).join(" ");
    let count = matcher.count(native.as_bytes());
    (0..10).for_each(|_| assert_eq!(matcher.count(native.as_bytes()), count));
    expect(&matcher, &[&["Shift-Or"]]);
}
