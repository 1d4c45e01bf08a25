//! One pattern, in every way of asking, against the oracle.

#![no_main]

use arbitrary::Arbitrary;
use igla::Finder;
use igla_fuzz::oracle;
use igla_fuzz::text::{Alphabet, Pattern, Step, text};

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    alphabet: Alphabet,
    pattern: Pattern<'a>,
    text: Vec<Step<'a>>,
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let text = text(case.alphabet, &case.text, 1 << 14);
    let pattern = case.pattern.make(case.alphabet, &text);
    let (all, apart) = (oracle::starts(&text, &pattern), oracle::disjoint_starts(&text, &pattern));

    let finder = Finder::new(&pattern);
    assert_eq!(finder.find_overlapping_iter(&text).collect::<Vec<_>>(), all);
    assert_eq!(finder.find_overlapping_iter(&text).count(), all.len());
    assert_eq!(finder.find_iter(&text).collect::<Vec<_>>(), apart);
    assert_eq!([finder.find(&text), igla::find(&text, &pattern)], [all.first().copied(); 2]);
    assert_eq!([finder.rfind(&text), igla::rfind(&text, &pattern)], [all.last().copied(); 2]);
});
