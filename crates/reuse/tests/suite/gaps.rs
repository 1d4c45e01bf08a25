//! Passages that go on over changed words.

use igla_reuse::{Comparer, Document};

/// Each passage as it stands in `b`, and its equal words.
fn passages<'a>(max_gap: usize, a: &str, b: &'a str) -> Vec<(&'a str, usize)> {
    let found = Comparer::new().max_gap(max_gap).compare([a, b].map(Document::new)).unwrap();
    found.pairs.iter().flat_map(|pair| &pair.passages).map(|own| (&b[own.b_range()], own.words())).collect()
}

#[test]
fn words_may_be_changed_added_or_dropped() {
    let source = "a b c d e f g h i j k l";
    for (copy, gap, words) in [
        ("a b c d X f g h i j k l", 1, 11),
        ("a b c d e f X Y g h i j k l", 2, 12),
        ("a b c d e i j k l", 3, 9),
        ("a X c d e X X h i j k l", 2, 9),
    ] {
        assert_eq!(passages(gap, source, copy), [(copy, words)]);
        assert_eq!(passages(gap - 1, source, copy), [], "{copy}");
    }
    assert_eq!(passages(2, source, "a b X d e X g h X j k"), []);
    assert_eq!(passages(2, source, "a b c X e f g X"), []);
}

#[test]
fn a_gap_crosses_no_edge_of_a_document_and_no_template() {
    let texts = ["a b c d", "e f g h", "a b c d e f g h"].map(Document::new);
    assert_eq!(Comparer::new().max_gap(3).compare(texts).unwrap().pairs, []);
    let texts = ["a b c d 1 2 3 4 5 6 7 8 e f g h", "a b c d e f g h"].map(Document::new);
    let count = |comparer: Comparer| comparer.max_gap(8).compare(texts).unwrap().pairs.len();
    assert_eq!([count(Comparer::new()), count(Comparer::new().template("1 2 3 4 5 6 7 8"))], [1, 0]);
}

#[test]
fn one_word_in_six_changed_leaves_the_other_five() {
    let mut rng = fastrand::Rng::with_seed(3);
    let words = Vec::from_iter((0..6000).map(|_| format!("w{} ", rng.usize(1..300).min(rng.usize(1..300)))));
    let evenly =
        String::from_iter(words.iter().enumerate().map(|(at, word)| if at % 6 == 5 { "x " } else { word }));
    let at_random = String::from_iter(words.iter().map(|word| if rng.u8(..6) == 0 { "y " } else { word }));
    for copy in [evenly, at_random] {
        let found = Comparer::new().max_gap(2).compare([&*words.concat(), &copy].map(Document::new)).unwrap();
        assert!((0.8..0.85).contains(&found.pairs[0].b_share), "{}", found.pairs[0].b_share);
    }
}

#[test]
fn repetition_does_not_multiply_the_work() {
    let texts = ["x", "y"].map(|word| format!("a b c d {word} ").repeat(900) + &"z ".repeat(50_000));
    let found = Comparer::new().max_gap(2).compare(texts.iter().map(|text| Document::new(text))).unwrap();
    assert_eq!(found.pairs[0].a_shared_words, 53_600);
}
