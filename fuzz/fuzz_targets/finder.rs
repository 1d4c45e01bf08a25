//! One pattern, in every way of asking, against the oracle.

#![no_main]

use arbitrary::Arbitrary;
use igla::Finder;
use igla::forced::Forced;
use igla_fuzz::oracle;
use igla_fuzz::text::{Alphabet, Pattern, Step, pick, text};

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    forced: u8,
    alphabet: Alphabet,
    pattern: Pattern<'a>,
    text: Vec<Step<'a>>,
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let text = text(case.alphabet, &case.text, 1 << 14);
    let pattern = case.pattern.make(case.alphabet, &text);
    let (all, apart) = (oracle::starts(&text, &pattern), oracle::disjoint_starts(&text, &pattern));

    let finder = Finder::forced(&pattern, pick(&Forced::backends(), case.forced));
    assert_eq!(finder.find_overlapping_iter(&text).collect::<Vec<_>>(), all);
    assert_eq!(finder.find_overlapping_iter(&text).count(), all.len());
    assert_eq!(finder.find_iter(&text).collect::<Vec<_>>(), apart);
    assert_eq!([finder.find(&text), igla::find(&text, &pattern)], [all.first().copied(); 2]);
    assert_eq!([finder.rfind(&text), igla::rfind(&text, &pattern)], [all.last().copied(); 2]);
});
