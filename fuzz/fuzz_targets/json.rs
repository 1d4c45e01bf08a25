//! JSON Lines. Any bytes give a result or an error. A record that serde_json reads has the cells that it finds there, and
//! is still a record after masking.

#![no_main]

use arbitrary::Arbitrary;
use igla_files::lines::{LineRef, Options, Searcher};
use igla_files::rewrite::Rewriter;
use igla_files::{Escape, Files, Input, List, Out, Writer};
use igla_fuzz::text::pick;
use serde_json::Value;

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    field: u8,
    pattern: u8,
    unescapes: bool,
    chunk_size: u8,
    pieces: &'a [u8],
}

#[rustfmt::skip]
const PIECES: [&str; 32] = [
    "{", "}", "[", "]", ":", ",", "\"", "\\", " ", "\n", "\r", "a", "é", "1", "null", "true", "{\"a\":", ",\"b\":", "{\"b\":",
    "{\"\\u0061\":", "\"a\"", "}\n", "\\n", "\\\"", "\\\\", "\\u0061", "\\u00e9", "\\ud83d", "\\ude00", "\\u", "%61", "\u{1b}[m",
];
/// A first record that has every name, so that the text is JSON Lines and no name is unknown.
const FIRST: &str = "{\"a\":{\"b\":0},\"b\":0}\n";

/// Whether a string at `path`, or within the value there, holds `pattern`.
fn holds(value: &Value, path: &[&str], pattern: &str) -> bool {
    match (value, path) {
        (Value::Array(items), _) => items.iter().any(|item| holds(item, path, pattern)),
        (Value::Object(members), []) => members.values().any(|member| holds(member, path, pattern)),
        (Value::Object(members), [key, rest @ ..]) => {
            members.get(*key).is_some_and(|member| holds(member, rest, pattern))
        }
        (Value::String(text), []) => text.contains(pattern),
        _ => false,
    }
}

fn keys(value: &Value) -> usize {
    match value {
        Value::Array(items) => items.iter().map(keys).sum(),
        Value::Object(members) => members.len() + members.values().map(keys).sum::<usize>(),
        _ => 0,
    }
}

/// The record on a line, unless it may have a key twice: serde_json keeps only the last.
fn record(line: &[u8]) -> Option<Value> {
    let colons = memchr::memchr_iter(b':', line).count();
    serde_json::from_slice(line).ok().filter(|value: &Value| value.is_object() && keys(value) == colons)
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let text = FIRST.to_owned() + &String::from_iter(case.pieces.iter().map(|&code| pick(&PIECES, code)));
    let input = || Input::slice("records", text.as_bytes());
    let (field, pattern) = (
        pick(&["a", "b", "a.b", "."], case.field),
        pick(&["a", "é", "a\"", "\\", "😀", "\na"], case.pattern),
    );
    let _ = List::reader().field(field.parse().unwrap()).add(input(), &mut List::default());

    let files = Files::default().field(field.parse().unwrap()).chunk_size(case.chunk_size.into()).threads(1);
    let escapes = [Escape::Json, Escape::Url, Escape::Ansi].into_iter().filter(|_| case.unescapes);
    let (files, matcher) = (escapes.fold(files, Files::unescape), igla::Matcher::new([pattern]).unwrap());
    let (mut options, mut selected, mut masked) = (Options::default(), Vec::new(), Vec::new());
    options.numbers = true;
    let searcher = Searcher::new(&matcher, options);
    let print = &|out: &mut Out<'_, u8>, line: &LineRef<'_>| out.write(&[line.text, b"\n"].concat());
    let searched = files.search([input()], Writer(&mut selected), |text| {
        searcher.search(text, &mut { print });
        Ok(())
    });
    let rewriter = Rewriter::mask(&matcher, b"\t#", false);
    let rewritten = files.search([input()], Writer(&mut masked), |text| rewriter.print(text).map(drop));
    searched.and(rewritten).expect("no line is past a limit");

    let path = Vec::from_iter(field.split('.').filter(|key| !key.is_empty()));
    let lines = |text: &[u8]| Vec::from_iter(text.split(|&byte| byte == b'\n').map(Vec::from));
    let (before, after, selected) = (lines(text.as_bytes()), lines(&masked), lines(&selected));
    assert_eq!(before.len(), after.len());
    for (before, after) in before.iter().zip(&after) {
        let Some(value) = record(before) else { continue };
        let masked = record(after).expect("a masked record is a record");
        if !case.unescapes {
            let has_match = holds(&value, &path, pattern);
            assert_eq!((selected.contains(before), before != after), (has_match, has_match));
            assert!(!holds(&masked, &path, pattern));
        }
    }
});
