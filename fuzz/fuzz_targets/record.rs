//! The record that a Python matcher pickles as: what is read is written back the same, and searches right.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/python/src/record.rs"]
mod record;

use igla_fuzz::{found, options, oracle};
use record::{Options, Record};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The second form spares the fuzzer from guessing the signature and the version.
    for bytes in [bytes, &[b"igla\x01\0", bytes].concat()] {
        let Ok(record) = Record::parse(bytes) else { continue };
        assert_eq!(record.to_bytes(), bytes);
        let patterns: Vec<Vec<u8>> = record.patterns().map(Vec::from).collect();
        let Options { rule, ignore_case, whole_words, normalize, ignore_accents } = record.options;
        let options = options(
            rule,
            u8::from(ignore_case)
                | u8::from(whole_words) << 1
                | u8::from(normalize) << 2
                | u8::from(ignore_accents) << 3,
        );
        match record.build(rule) {
            Ok(matcher) => {
                assert_eq!(found(matcher.find_iter(bytes)), oracle::matches(&patterns, bytes, options))
            }
            Err(error) => assert!(patterns.iter().any(Vec::is_empty), "{error}"),
        }
    }
});
