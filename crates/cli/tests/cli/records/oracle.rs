//! Records against `serde_json` and the `csv` crate, in chunks that are cut anywhere and under any options.

use fastrand::Rng;
use igla::Matcher;
use serde_json::{Value, json};

use crate::*;

const PIECES: [&str; 18] =
    ["a", "a", "b", "A", " ", " ", "\n", "\"", "\\", "/", ",", "<", "ż", "😀", "\u{1}", "n", "1", "\r"];

fn text(random: &mut Rng, least: usize, most: usize) -> String {
    (0..random.usize(least..=most)).map(|_| random.choice(PIECES).unwrap()).collect()
}

/// A search, as flags and as a matcher.
struct Search {
    flags: Vec<String>,
    matcher: Matcher,
    mask: String,
    chunk_size: String,
    is_piped: bool,
}

impl Search {
    fn new(random: &mut Rng, dir: &Scratch) -> Self {
        let (mut flags, builder) = routes::some_options(random);
        let mut patterns = Vec::from_iter((0..random.usize(1..4)).map(|_| text(random, 1, 2)));
        // These leave no byte to put between cells.
        patterns.extend((random.u8(..8) == 0).then(|| String::from_iter('\0'..' ')));
        dir.write(
            "list",
            String::from_iter(patterns.iter().map(|pattern| format!("{}\n", json!({"p": pattern})))),
        );
        flags.extend(["--list-field=p".into(), "--file=list".into()]);
        let (matcher, mask) = (builder.build(&patterns).unwrap(), text(random, 0, 2));
        Self { flags, matcher, mask, chunk_size: random.usize(1..300).to_string(), is_piped: random.bool() }
    }

    fn run(&self, dir: &Scratch, args: &[&str]) -> Run {
        let mut command = dir.command(IGLA, args);
        command
            .args(&self.flags)
            .arg(if self.is_piped { "-" } else { "t" })
            .env("IGLA_CHUNK_SIZE", &self.chunk_size);
        Run::of(&mut command, &dir.read("t"))
    }

    /// Checks `grep` and `find` on records that are given as stored and with their chosen cells. Returns what `replace` makes.
    fn check(&self, dir: &Scratch, records: &[(String, Vec<String>)]) -> Vec<u8> {
        let has_match = |cells: &[String]| cells.iter().any(|cell| self.matcher.is_match(cell.as_bytes()));
        for (flag, wanted) in [("-a", true), ("-av", false)] {
            let selected = records.iter().filter(|(_, cells)| has_match(cells) == wanted);
            self.run(dir, &["grep", flag])
                .outputs(String::from_iter(selected.map(|(stored, _)| &stored[..])));
        }
        let cells = records.iter().flat_map(|(_, cells)| cells);
        let wanted =
            cells.flat_map(|cell| self.matcher.find_iter_str(cell).map(|found| json!(cell[found.range()])));
        let found = self.run(dir, &["find", "--json"]);
        assert!(
            found.text().lines().map(|line| line.parse::<Value>().unwrap()["text"].take()).eq(wanted),
            "{:?}",
            self.flags
        );
        self.run(dir, &["replace", &format!("--mask={}", self.mask)]).stdout
    }
}

fn value(random: &mut Rng, depth: usize) -> Value {
    match random.usize(..if depth < 3 { 9 } else { 6 }) {
        0 => random.choice([Value::Null, json!(true), json!(-11), json!(1.5)]).unwrap(),
        1..6 => text(random, 0, 12).into(),
        6 => (0..random.usize(..3)).map(|_| value(random, depth + 1)).collect(),
        _ => object(random, depth + 1),
    }
}

fn object(random: &mut Rng, depth: usize) -> Value {
    (0..random.usize(..4))
        .map(|_| (random.choice(["a", "b", "a.b", "ż", "\""]).unwrap(), value(random, depth)))
        .collect()
}

/// A record as Python, Go, PHP or jq writes it.
fn written(record: &Value, style: usize) -> String {
    let (mut line, mut is_in_string, mut is_escaped) = (String::new(), false, false);
    for character in record.to_string().chars() {
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        match (style, character) {
            (0 | 2, '\u{80}'..) | (1, '<') => {
                line.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")))
            }
            (0, ',' | ':') if !is_in_string => line.extend([character, ' ']),
            (2, '/') => line += "\\/",
            _ => line.push(character),
        }
    }
    line + "\n"
}

/// Gives `each` the values that one of `names` leads to, or into.
fn for_each_cell(value: &mut Value, path: &str, names: &[&str], each: &mut impl FnMut(&mut Value, String)) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(|value| for_each_cell(value, path, names, each)),
        Value::Object(values) => {
            for (key, value) in values {
                let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
                for_each_cell(value, &path, if names.contains(&&path[..]) { &["."] } else { names }, each);
            }
        }
        Value::Null => {}
        _ if !names.contains(&".") => {}
        _ => each(value, value.as_str().map_or(value.to_string(), String::from)),
    }
}

#[test]
fn json_lines_read_as_serde_json_reads_them() {
    let (random, dir) = (&mut seeded(), Scratch::new());
    for round in 0..100 {
        let mut search = Search::new(random, &dir);
        let names = Vec::from_iter(
            (0..random.usize(1..3)).map(|_| random.choice(["a", "a.b", "ż", "b.a", "."]).unwrap()),
        );
        search.flags.extend(names.iter().map(|name| format!("--field={name}")));
        let mut values = Vec::from_iter((0..40).map(|_| object(random, 0)));
        values.push(json!({"a": {"b": null}, "b": {"a": null}, "ż": null}));
        let records = Vec::from_iter(values.iter_mut().map(|record| {
            let (stored, mut cells) = (written(record, round % 4), Vec::new());
            for_each_cell(record, "", &names, &mut |value, cell| {
                let masked = search.matcher.mask_str(&cell, &search.mask);
                *value = if masked == cell { value.take() } else { masked.into() };
                cells.push(cell);
            });
            (stored, cells)
        }));
        dir.write("t", String::from_iter(records.iter().map(|(stored, _)| &stored[..])));
        let masked = String::from_utf8(search.check(&dir, &records)).unwrap();
        assert_eq!(
            Vec::from_iter(masked.lines().map(|line| line.parse::<Value>().unwrap())),
            values,
            "round {round}"
        );
    }
}

#[test]
fn tables_read_as_the_csv_crate_reads_them() {
    let (random, dir) = (&mut seeded(), Scratch::new());
    for round in 0..100 {
        let (mut search, delimiter) = (Search::new(random, &dir), random.choice(*b",;").unwrap());
        let chosen = random.choice([&[0][..], &[1], &[2], &[0, 2]]).unwrap();
        search.flags.extend(chosen.iter().map(|&column| format!("--field={}", ["x", "y", "z"][column])));
        let quoting = random.choice([csv::QuoteStyle::Necessary, csv::QuoteStyle::Always]).unwrap();
        let end = random.choice([csv::Terminator::CRLF, csv::Terminator::Any(b'\n')]).unwrap();
        let write = |row: &[String; 3]| {
            let mut writer = csv::WriterBuilder::new()
                .delimiter(delimiter)
                .quote_style(quoting)
                .terminator(end)
                .from_writer(Vec::new());
            writer.write_record(row).unwrap();
            String::from_utf8(writer.into_inner().unwrap()).unwrap()
        };
        let mut rows = Vec::from_iter((0..60).map(|_| std::array::from_fn(|_| text(random, 0, 9))));
        let records = Vec::from_iter(
            rows.iter().map(|row| (write(row), chosen.iter().map(|&column| row[column].clone()).collect())),
        );
        dir.write(
            "t",
            records.iter().fold(write(&["x", "y", "z"].map(String::from)), |table, (row, _)| table + row),
        );
        let masked = search.check(&dir, &records);
        for row in &mut rows {
            chosen
                .iter()
                .for_each(|&column| row[column] = search.matcher.mask_str(&row[column], &search.mask));
        }
        let read = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(&masked[..]).into_deserialize();
        assert_eq!(read.collect::<Result<Vec<[String; 3]>, _>>().unwrap(), rows, "round {round}");
    }
}
