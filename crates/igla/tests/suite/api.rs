//! Errors, limits and the promises of the types.

use std::io::{self, Read};

use igla::{Error, Finder, Matcher, Matches, Occurrences, ReplaceStream, Rule, Stream};

#[test]
fn types_can_cross_threads() {
    fn shared<T: Send + Sync>() {}
    fn unwind_safe<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone>() {}
    shared::<(Finder, Matcher, Stream, ReplaceStream, Matches, Occurrences, Error)>();
    unwind_safe::<(Finder, Matcher)>();
    let matcher = Matcher::new(["a"]).unwrap();
    assert_eq!(std::thread::spawn(move || matcher.count(b"banana")).join().unwrap(), 3);
}

#[test]
fn bad_lists_are_refused() {
    assert_eq!(Matcher::new(["a", ""]).unwrap_err(), Error::EmptyPattern { index: 1 });
    let many = std::iter::repeat_n("a", 100_000_001);
    assert_eq!(Matcher::new(many).unwrap_err(), Error::TooManyPatterns { limit: 100_000_000 });
    let long = vec![0; (256 << 20) + 1];
    assert_eq!(Matcher::new([long]).unwrap_err(), Error::PatternTooLong { index: 0, limit: 256 << 20 });
    let error = Matcher::new(["a", "b"]).unwrap().replace(b"", &["x"]).unwrap_err();
    assert_eq!(error, Error::ReplacementCount { patterns: 2, replacements: 1 });
}

#[test]
fn an_empty_list_matches_nothing() {
    let matcher = Matcher::builder().ignore_case(true).build([""; 0]).unwrap();
    assert_eq!(
        (matcher.count(b"text"), matcher.lookup(b""), matcher.mask(b"text", "*")),
        (0, None, b"text".to_vec())
    );
}

#[test]
fn a_range_outside_the_text_is_empty() {
    let matcher = Matcher::new(["a"]).unwrap();
    assert_eq!(matcher.find_iter_in(b"aaa", 2..usize::MAX).count(), 1);
    assert_eq!(matcher.find_iter_in(b"aaa", 7..9).count(), 0);
}

#[test]
fn rules_have_names() {
    for rule in [Rule::All, Rule::Longest, Rule::First] {
        assert_eq!(rule.to_string().parse(), Ok(rule));
    }
    assert_eq!("best".parse::<Rule>(), Err(Error::UnknownRule { name: "best".into() }));
}

#[test]
fn a_stream_reports_at_the_end_of_each_line() {
    let builder = Matcher::builder().rule(Rule::Longest).whole_words(true).ignore_accents(true);
    let (mut stream, mut ends) = (builder.build(["a", &"a ".repeat(500)]).unwrap().stream(), Vec::new());
    stream.push(b"a\n", |found| ends.push(found.end()));
    assert_eq!((ends, stream.settled()), (vec![1], 2));
}

#[test]
fn a_reader_gives_its_matches_and_then_its_error() {
    struct Broken(io::ErrorKind);
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(std::mem::replace(&mut self.0, io::ErrorKind::TimedOut).into())
        }
    }
    let text = b"needle\n".repeat(30_000);
    let reader = text.chain(Broken(io::ErrorKind::Interrupted));
    let mut items: Vec<_> = Matcher::new(["needle"]).unwrap().find_in_reader(reader).collect();
    assert_eq!(items.pop().unwrap().unwrap_err().kind(), io::ErrorKind::TimedOut);
    assert!(items.into_iter().map(|item| item.unwrap().start()).eq((0..30_000).map(|line| 7 * line)));
}
