//! Tables as texts and as lists. Any bytes give a result or an error, and the rows selected are the `csv` crate's.

#![no_main]

use arbitrary::Arbitrary;
use igla_files::lines::{LineRef, Options, Searcher};
use igla_files::{Column, Files, Input, List, Out, Writer};
use igla_fuzz::text::pick;

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    field: u8,
    delimiter: u8,
    keeps_header: bool,
    whole: bool,
    chunk_size: u8,
    pieces: &'a [u8],
}

const PIECES: [&str; 14] =
    ["a", "b", "ab", ",", ",", ";", "\t", "\"", "\"", "\n", "\r\n", "#", "\u{feff}", "sep="];

libfuzzer_sys::fuzz_target!(|case: Case| {
    let text = String::from_iter(case.pieces.iter().map(|&code| pick(&PIECES, code)));
    let input = || Input::slice("table", text.as_bytes());
    let field: Column = pick(&["1", "2", "3", "a", "b"], case.field).parse().unwrap();
    let _ = List::reader()
        .field(field.clone())
        .label("2".parse().unwrap())
        .clean(case.whole)
        .add(input(), &mut List::default());

    let delimiter = pick(&[None, Some(b','), Some(b';'), Some(b'\t')], case.delimiter);
    let (mut options, mut rows) = (Options::default(), Vec::new());
    (options.numbers, options.matches, options.whole_lines, options.keeps_header) =
        (true, true, case.whole, case.keeps_header);
    let files = delimiter
        .into_iter()
        .fold(Files::default().field(field.clone()).header(case.keeps_header), Files::delimiter);
    let searcher = Searcher::new(&igla::Matcher::new(["a"]).unwrap(), options);
    let searched =
        files.chunk_size(case.chunk_size.into()).threads(1).search([input()], Writer(&mut rows), |text| {
            searcher.search(text, &mut |out: &mut Out<'_, u8>, line: &LineRef<'_>| {
                line.matches().for_each(|found| assert!(line.text[found.range()].contains(&b'a')));
                out.push(0);
            });
            Ok(())
        });

    // The crate knows nothing of comments, marks and declarations.
    let is_plain = !case.keeps_header && !text.contains(['#', '\u{feff}', '=']) && searched.is_ok();
    if let (Column::Number(number), Some(delimiter), true) = (field, delimiter, is_plain) {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(delimiter).quoting(delimiter != b'\t');
        let cells = reader
            .from_reader(text.as_bytes())
            .into_records()
            .filter_map(|row| Some(row.unwrap().get(number.get() - 1)?.to_owned()));
        assert_eq!(
            rows.len(),
            cells.filter(|cell| if case.whole { cell == "a" } else { cell.contains('a') }).count()
        );
    }
});
