//! The public API, as a program uses it.

use std::ops::ControlFlow::{self, Break, Continue};
use std::{fs, io};

use igla::Matcher;
use igla_files::{Files, Line, List, Notice, Occurrence, Sink};

fn folder(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.into_iter().for_each(|(name, content)| fs::write(folder.path().join(name), content).unwrap());
    folder
}

#[test]
fn results_come_whole_and_in_order_on_any_threads() {
    let text = |number: usize| "no\na hit\n".repeat(if number == 7 { 200_000 } else { number });
    let folder = folder((0..60).map(|number| (format!("{number:02}"), text(number).into())));
    let wanted = Vec::from_iter(
        (0..60).flat_map(|file| (0..text(file).len() as u64 / 9).map(move |at| (format!("{file:02}"), at))),
    );
    let matcher = Matcher::new(["zebra", "hit"]).unwrap();
    let name = |source: &igla_files::Source| source.path().file_name().unwrap().to_str().unwrap().to_owned();
    for threads in [1, 4] {
        let (files, mut lines, mut found) =
            (Files::new([folder.path()]).threads(threads).line_numbers(true), Vec::new(), Vec::new());
        let each_line = |line: Line| {
            assert_eq!((line.offset, &line.text[..]), (line.number / 2 * 9 - 6, &b"a hit"[..]));
            lines.push((name(&line.source), line.number / 2 - 1));
            Ok(Continue(()))
        };
        files.lines(&matcher, each_line).unwrap();
        let each = |hit: Occurrence| {
            let at = hit.offsets.start / 9;
            assert_eq!(
                (hit.pattern, hit.line_and_column, &hit.text[..]),
                (1, Some((2 * at + 2, 3)), &b"hit"[..])
            );
            found.push((name(&hit.source), at));
            Ok(Continue(()))
        };
        files.occurrences(&matcher, each).unwrap();
        assert!(lines == wanted && found == wanted);
    }
}

#[test]
fn a_sink_can_stop_or_fail_and_an_unread_file_is_an_error() {
    let folder = folder((0..40).map(|number| (number.to_string(), b"hit hit".to_vec())));
    let (files, matcher, mut calls) =
        (Files::new([folder.path()]).threads(3), Matcher::new(["hit"]).unwrap(), 0);
    let stop = |_: Occurrence| {
        calls += 1;
        Ok(if calls == 5 { Break(()) } else { Continue(()) })
    };
    files.occurrences(&matcher, stop).unwrap();
    assert_eq!(calls, 5);
    assert_eq!(
        files.lines(&matcher, |_: Line| Err(io::Error::other("full"))).unwrap_err().to_string(),
        "full"
    );
    let error = Files::new(["gone"]).lines(&matcher, |_: Line| Ok(Continue(()))).unwrap_err();
    assert!(error.kind() == io::ErrorKind::NotFound && error.to_string().starts_with("gone: "));
    Files::new([""; 0]).lines(&matcher, |_: Line| panic!("there is no file")).unwrap();
}

#[test]
fn guesses_and_progress_are_values() {
    struct Log<'a>(&'a mut Vec<String>);
    impl Sink<Occurrence> for Log<'_> {
        fn found(&mut self, found: Occurrence) -> io::Result<ControlFlow<()>> {
            self.0.push(format!("{:?}", found.offsets));
            Ok(Continue(()))
        }
        fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
            self.0.push(notice.message().split(" (").next().unwrap().into());
            Ok(Continue(()))
        }
        fn progress(&mut self, _: u64) -> io::Result<ControlFlow<()>> {
            Ok(if self.0.len() > 1 { Break(()) } else { Continue(()) })
        }
    }
    let folder = folder(["a", "b", "c"].map(|name| (name.into(), b"Kupi\xea m\xb9k\xea".to_vec())));
    let mut log = Vec::new();
    Files::new([folder.path()])
        .threads(1)
        .occurrences(&Matcher::new(["mąkę"]).unwrap(), Log(&mut log))
        .unwrap();
    assert_eq!(log[..2], ["not UTF-8, read as windows-1250", "6..10"]);
    assert!(log.len() < 5, "{log:?}");
}

#[test]
fn a_list_gives_patterns_labels_and_notices() {
    let folder = folder([("l".into(), b"id;name\n1;cat \n2;dog\n".to_vec())]);
    let reader = List::reader().field("name".parse().unwrap()).label("1".parse().unwrap());
    let list = reader.read(folder.path().join("l")).unwrap();
    assert_eq!(
        (Vec::from_iter(list.patterns()), list.label(1)),
        (vec![&b"cat "[..], b"dog"], Some(&b"2"[..]))
    );
    assert!(list.notices()[0].message().starts_with("line 2 ends with"));
    assert_eq!(
        reader.clean(true).read(folder.path().join("l")).unwrap().patterns().next(),
        Some(&b"cat"[..])
    );
}

#[test]
fn opening_a_missing_file_of_a_walk_keeps_the_kind_of_error() {
    let files = igla_files::Files::new(["no such file"]);
    let error = files.open(files.walk().next().unwrap()).err().unwrap();
    assert_eq!(error.kind(), std::io::ErrorKind::NotFound);
}
