//! Tables as texts and as lists. Any bytes give a result or an error, and the rows selected are the `csv` crate's.

#![no_main]

use std::io::Write;
use std::ops::ControlFlow::{self, Continue};
use std::sync::Mutex;

use arbitrary::Arbitrary;
use igla_files::lines::{Detail, Line, Printer, Selection, Selector, Table, Wanted};
use igla_files::scan::{Out, Outlet, Scan};
use igla_files::{Column, List, Notice, Source};
use igla_fuzz::text::pick;

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    field: u8,
    delimiter: u8,
    keeps_header: bool,
    whole: bool,
    pieces: &'a [u8],
}

const PIECES: [&str; 14] =
    ["a", "b", "ab", ",", ",", ";", "\t", "\"", "\"", "\n", "\r\n", "#", "\u{feff}", "sep="];

#[derive(Default)]
struct Failures(Mutex<usize>);

impl Outlet for Failures {
    fn write(&self, _: &[u8]) -> ControlFlow<()> {
        Continue(())
    }

    fn notice(&self, notice: Notice) -> ControlFlow<()> {
        *self.0.lock().unwrap() += usize::from(notice.is_failure());
        Continue(())
    }
}

struct Count<'a>(&'a Mutex<usize>);

impl Printer for Count<'_> {
    fn line(&mut self, _: &mut Out<'_>, line: &Line<'_>) {
        line.matches().for_each(|hit| assert!(line.text[hit.range()].contains(&b'a')));
        *self.0.lock().unwrap() += 1;
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let text = String::from_iter(case.pieces.iter().map(|&code| pick(&PIECES, code)));
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let field: Column = pick(&["1", "2", "3", "a", "b"], case.field).parse().unwrap();
    let _ =
        List::reader().field(field.clone()).label("2".parse().unwrap()).clean(case.whole).read(file.path());

    let delimiter = pick(&[None, Some(b','), Some(b';'), Some(b'\t')], case.delimiter);
    let table = Table { field: Some(field.clone()), delimiter, keeps_header: case.keeps_header };
    let wanted = Wanted::Lines(Detail { numbers: true, matches: true, context: None });
    let selection = Selection { whole_lines: case.whole, wanted, ..Selection::default() };
    let (selector, failures, rows) =
        (Selector::new(igla::Matcher::new(["a"]).unwrap(), selection), Failures::default(), Mutex::new(0));
    Scan::default().run([Ok(Source::file(file.path()))].into_iter(), &failures, |job, stored| {
        selector.read_table(&table, job, stored, &mut Count(&rows)).error.map_or(Ok(()), Err)
    });

    // The crate knows nothing of comments, marks and declarations.
    let is_plain =
        !case.keeps_header && !text.contains(['#', '\u{feff}', '=']) && *failures.0.lock().unwrap() == 0;
    if let (Column::Number(number), Some(delimiter), true) = (field, delimiter, is_plain) {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(delimiter).quoting(delimiter != b'\t');
        let cells = reader
            .from_reader(text.as_bytes())
            .into_records()
            .filter_map(|row| Some(row.unwrap().get(number.get() - 1)?.to_owned()));
        assert_eq!(
            *rows.lock().unwrap(),
            cells.filter(|cell| if case.whole { cell == "a" } else { cell.contains('a') }).count()
        );
    }
});
