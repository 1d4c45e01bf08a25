//! Runs of words in texts of many words. `matcher.rs` tries them on odd characters, and under every other option.

use fastrand::Rng;
use igla::forced::Forced;
use igla::{Error, Matcher};

use super::oracle::{self, Options, Rule};

const WORDS: [&str; 10] =
    ["a", "B", "żółw", "ŻÓŁW", "k", "\u{212A}", "7_", "sixteen_letters_", "Seventeen_Letters", "字"];
const GAPS: [&str; 7] = [" ", " ", " ", ", ", "\n", " — ", "\t\"("];

fn sentence(rng: &mut Rng, words: &[&str]) -> Vec<u8> {
    words.iter().flat_map(|word| [word, rng.choice(GAPS).unwrap()]).collect::<String>().into()
}

#[test]
fn seeded_passages_are_found_whole_and_in_streams() {
    let (mut rng, engines) = (Rng::with_seed(1), Forced::backends());
    for round in 0..60 {
        let size = [1, 2, 5, 13, 70, 200][round % 6];
        let words = Vec::from_iter((0..rng.usize(300..3000)).map(|_| rng.choice(WORDS).unwrap()));
        let passage = |_| {
            let (start, length) = (rng.usize(..words.len()), rng.usize(1..size + 9));
            sentence(&mut rng, &words[start..words.len().min(start + length)])
        };
        let (entries, text) = (Vec::from_iter((0..6).map(passage)), sentence(&mut rng, &words));
        let options = Options {
            rule: rng.choice([Rule::All, Rule::Longest, Rule::First]).unwrap(),
            ngrams: Some(size),
            unspaced: rng.usize(..4) == 0,
            allowed: &entries[..usize::from(round % 5 == 0)],
            ..Options::default()
        };
        let matcher = options.builder().force(engines[round % engines.len()]).build(&entries).unwrap();
        let expected = oracle::matches(&entries, &text, options);
        assert!(
            !expected.is_empty()
                && matcher.find_iter(&text).map(|m| (m.pattern(), m.start(), m.end())).eq(expected.clone())
        );
        assert_eq!(matcher.tally(&text), oracle::tally_of_runs(&entries, &text, options));

        let (mut stream, mut starts) = (matcher.stream(), Vec::new());
        text.chunks(rng.usize(1..500))
            .for_each(|chunk| stream.push(chunk, |m| starts.push(m.start() as usize)));
        assert!(text.len() - stream.settled() as usize <= 100 * size + 1500);
        stream.finish(|m| starts.push(m.start() as usize));
        assert!(starts.into_iter().eq(expected.iter().map(|found| found.1)));
    }
}

#[test]
fn a_word_takes_at_most_32_bytes() {
    let entries =
        (0..2000).map(|entry| (0..50).map(|word| format!("w{:08} ", 50 * entry + word)).collect::<String>());
    for size in [1, 13] {
        assert!(
            Matcher::builder().ngrams(size).build(entries.clone()).unwrap().memory_usage() <= 32 * 100_000
        );
    }
}

#[test]
fn a_stream_holds_no_long_word_or_gap() {
    for filler in ["x", "."] {
        let matcher = Matcher::builder().ngrams(200).longest_gap(1000).build(["a b ".repeat(200)]).unwrap();
        let mut stream = matcher.stream();
        stream.push(format!("a b {}", filler.repeat(100_000)).as_bytes(), |_| unreachable!());
        assert!(stream.settled() > 90_000);
    }
}

#[test]
fn options_that_make_no_sense_are_refused() {
    for size in [0, 201] {
        assert_eq!(Matcher::builder().ngrams(size).build(["a"]).err(), Some(Error::RunLength { limit: 200 }));
    }
    assert_eq!(Matcher::builder().ngrams(2).domains(true).build(["a"]).err(), Some(Error::WordCharsInRuns));
}
