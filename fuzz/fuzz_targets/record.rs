//! The record that a Python matcher pickles as: what is read is written back the same, and searches right.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/python/src/record.rs"]
mod record;

use igla_fuzz::{found, options, oracle};
use record::Record;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The later forms spare the fuzzer from guessing the signature and the version.
    let signed = [b"igla\x01\0", b"igla\x02\0", b"igla\x03\0"].map(|start| [start, bytes].concat());
    for bytes in [bytes].into_iter().chain(signed.iter().map(Vec::as_slice)) {
        let Ok(record) = Record::parse(bytes) else { continue };
        assert_eq!(record.as_bytes(), bytes);
        let patterns: Vec<Vec<u8>> = record.patterns().map(Vec::from).collect();
        let word_chars = record.options.word_chars.as_deref();
        let allowed = &record.options.allowed;
        let ngrams = record.options.ngrams.map(usize::from);
        let options = oracle::Options {
            word_chars,
            allowed,
            ngrams,
            ..options(record.options.rule, record.options.flags)
        };
        match record.options.builder().build(&patterns) {
            Ok(matcher) => {
                assert_eq!(found(matcher.find_iter(bytes)), oracle::matches(&patterns, bytes, options))
            }
            Err(igla::Error::SpaceInWords { character }) => assert!(word_chars.unwrap().contains(character)),
            Err(igla::Error::RunLength { limit }) => assert!(!(1..=limit).contains(&ngrams.unwrap())),
            Err(igla::Error::WordCharsInRuns) => assert!(options.domains || word_chars.is_some()),
            Err(error) => {
                assert!(
                    patterns.iter().chain(allowed).any(|pattern| oracle::folded(pattern, options).is_empty()),
                    "{error}"
                )
            }
        }
    }
});
