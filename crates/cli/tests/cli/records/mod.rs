//! `--field` on JSON Lines and tables, and `--unescape`.

mod escapes;
mod oracle;

use crate::*;

const TEXTS: &str = r#"{"id": 1, "text": "Zo\u00eb went home"}
{"id": 2, "text": "first line\nbadger is here"}
{"id": 3, "src": "badger", "text": "clean"}
{"id": 4, "text": null}
"#;

/// Runs a command line whose words are divided by spaces. `~` in a word is a space.
pub fn run(line: &str, stdin: impl AsRef<[u8]>) -> Run {
    igla(&Vec::from_iter(line.split(' ').map(|word| word.replace('~', " "))), stdin)
}

fn lines(numbers: &[usize]) -> String {
    numbers.iter().map(|number| format!("{}\n", TEXTS.lines().nth(number - 1).unwrap())).collect()
}

#[test]
fn a_value_is_searched_as_it_reads() {
    run("grep --field text Zoë", TEXTS).prints(lines(&[1])).is_quiet();
    run("grep -w --field text badger", TEXTS).prints(lines(&[2]));
    run("grep -vw --field text badger", TEXTS).prints(lines(&[1, 3, 4]));
    run("grep -cw --field text --field src badger", TEXTS).prints("2\n");
    run("grep --field . text", TEXTS).exits(1);
    run("grep -x --field id 3", TEXTS).prints(lines(&[3]));
    run("grep -x --field src ", TEXTS).prints(lines(&[1, 2, 4]));
    run("grep -x --field text ", TEXTS).prints(lines(&[4]));
    run("grep -nob --field text ë~w", TEXTS).prints("1:21:\\u00eb w\n");
    run("grep --any-space --field text line~badger", TEXTS).prints(lines(&[2]));
    run("grep --any-space --field . 1~Zoë", TEXTS).exits(1);
    run("find --field text Zoë~went", TEXTS).prints("19:Zoë went\n");
    run("find -n --around 9 --field text went", TEXTS).prints("1:29:Zoë went home\n");
    run("find --tally -w --field text -e badger -e Zoë -e id", TEXTS).prints("1\tbadger\n1\tZoë\n0\tid\n");
}

#[test]
fn names_lead_through_objects_arrays_and_dots() {
    let record = r#"{"a": {"b": "1", "c": [{"d": "2"}, [{"d": 3}]]}, "a.b": "4", "x.y": {"z": true}, "\u0061": {"": {"e": NaN}}}"#;
    for (name, values) in [
        ("a.b", "14"),
        ("a.c.d", "23"),
        ("a.c", "23"),
        ("a", "123N"),
        ("x.y.z", "t"),
        ("a..e", "N"),
        (".", "1234tN"),
    ] {
        let found = run(&format!("grep -o --field {name} -e1 -e2 -e3 -e4 -et -eNa"), record);
        assert_eq!(found.text().replace(['\n', 'a'], ""), values, "{name}");
    }
    run("grep --field A 1", record)
        .fails("no record has \"A\"; the keys seen are a, a., a..e, a.b, a.c, a.c.d, x.y, x.y.z");
    run("grep -c --field text --field txet x", TEXTS).fails("no record has \"txet\"");
}

#[test]
fn a_line_that_is_no_object_is_one_cell() {
    let log = "{\"msg\":\"Ann\"}\n  at Ann.run()\n\n{\"msg\":\"ok\",\"cut\":\"\\nAnn Zo\\u00eb";
    let masked = "{\"msg\":\"\\\"\"}\n  at \".run()\n\n{\"msg\":\"ok\",\"cut\":\"\\n\\\" \\\"";
    let found = run("replace -w --field msg --mask \" -e Ann -e Zoë", log);
    assert_eq!(found.prints(masked).says("line 2 is no JSON object").stderr.lines().count(), 1);
    run("grep -c --field msg nobody", log).outputs("0\n").is_quiet();
    // A first record that was cut short does not make the text a document.
    run("grep -c --field a x", "{\"a\":\n{\"a\":\"x\"}\n{\"a\":\"x\"}\n").prints("2\n");
}

#[test]
fn the_grammar_is_that_of_rfc_8259() {
    let is_object = |value: &str| {
        let found = run("grep -c --field a key", format!("{{\"a\":1}}\n{{\"key\":{value}}}\n"));
        assert_eq!(found.stderr.is_empty(), found.code == 1, "{value}");
        found.code == 1
    };
    let legal = r#"-0|0.0e-0|1E+2|-Infinity|NaN|[]|{ }|[[],{}]|"\ud800"|"\/\b\f\u0000"|"\\"|{"":null,"":[true,false]}"#;
    assert!(legal.split('|').chain([" \t\r1\r ", "\"\u{7f}\u{2028}\""]).all(is_object));
    let illegal =
        r#"01|-|1.|.5|1e|+1|nul|True|[1,]|{"a":1,}|{a:1}|{"a"}|[1 2]|[}|"\x"|"\u12"|"\"|'a'|1} {"b":2|1}x|"#;
    assert!(!illegal.split('|').chain(["\"\t\"", "\u{c}1", "\u{a0}1"]).any(is_object));
    run("find --field a 😀", "\u{feff} \r\n{\"a\":\"\\ud83d\\ud83d\\uDE00\"}\r\n")
        .prints("18:😀\n")
        .is_quiet();
}

#[test]
fn a_document_is_refused_and_a_table_with_braces_is_a_table() {
    for document in [
        "{\n \"a\": \"x\"\n}\n",
        "[{\"a\": \"x\"}]",
        "[\n  {\"a\": \"x\"}\n]",
        "{\"a\": [\n{\"a\": \"x\"},\n1,\n2]}",
    ] {
        run("grep --field a x", document).fails("--unescape json");
    }
    run("grep -c --field 2 x", "{3F2504E0-4F89},x\n").prints("1\n");
    run("grep -c --field 2 --delimiter , x", "{\"a\":1,\"x\":2}\n").prints("1\n");
}

#[test]
fn nesting_and_length_have_limits() {
    let nested = |depth: usize| {
        format!("{{\"a\":\"x\"}}\n{{\"a\":{}\"x\"{}}}\n", "[".repeat(depth - 1), "]".repeat(depth - 1))
    };
    run("grep -c --field a x", nested(10_000)).prints("2\n");
    run("grep -c --field a x", nested(10_001))
        .outputs("1\n")
        .fails("line 2: arrays and objects are nested past the limit of 10000");
}

#[test]
#[ignore = "it reads 256 MiB"]
fn an_endless_record_is_refused() {
    let endless = r#"(printf '{"a":1}\n{"a":"'; yes | tr -d '\n') | $IGLA grep --field a x"#;
    Scratch::new().shell(endless).fails("line 2: a record is longer than the limit of 256 MiB");
}

#[test]
fn replacing_keeps_records_valid() {
    let record = r#"{"t": "ok\nancy and nancy", "pin": 4711, "c": "caf\u00e9 ol\u00e9"}"#;
    run("replace --field . --mask *** -e nancy -e café -e 4711 -e pin", record)
        .prints(r#"{"t": "ok\nancy and ***", "pin": "***", "c": "*** ol\u00e9"}"#);
    run("replace --field pin 71 71", record).prints(record);
    run("replace --field t x a\"\\b\n", r#"{"t": "x", "u": "x"}"#).prints(r#"{"t": "a\"\\b\n", "u": "x"}"#);
    run("replace --field name Ann Lee,~Ann", "name,note\nAnn,Ann\n").prints("name,note\n\"Lee, Ann\",Ann\n");
    run("replace --field 1 x ", "x\nx\"y\n").prints("\"\"\n\"\"\"y\"\n");
    run("replace --field a x y,z", "a\nx\n").prints("a\n\"y,z\"\n");
    run("replace --field 2 b \"", "1,\"a\"b\"c\n").prints("1,\"a\"\"\"\"c\"\n");
    run("replace --field 1 x a\tb", "x\ty\n").fails("has no quotes");
    let (table, wanted) = (text::utf16le("a;b\r\nżx;x"), text::utf16le("a;b\r\n\"ż;\";x"));
    run("replace --field a x ;", table).prints(wanted);
    let dir = Scratch::new().file("map", "x|y,z\n").file("t", "a,b\nx,x\n");
    dir.run(&["replace", "--in-place", "--field=b", "--delimiter=|", "--map=map", "t"]).exits(0);
    assert_eq!(dir.read("t"), b"a,b\nx,\"y,z\"\n");
}

#[test]
fn a_list_may_be_json_and_have_several_fields() {
    let feed = "[\n {\"ioc\": {\"value\": \"\\u017c\\u00f3\\u0142w\"}, \"tag\": 1},\n {\"ioc\": {\"value\": [\"a/b\", \"c\"]}, \"tag\": \"two\"}\n]";
    let dir =
        Scratch::new().file("feed", feed).file("cut", &feed[..feed.len() - 9]).file("table", "a,b\nx,y\n");
    let find = |args: &str| {
        dir.pipe(&Vec::from_iter(["find"].into_iter().chain(args.split(' '))), "żółw ioc a/b xy")
    };
    find("--list-field ioc.value --list-label tag -f feed").prints("0:żółw\t1\n10:c\ttwo\n12:a/b\ttwo\n");
    find("-c --list-field a --list-field b -f table").prints("2\n");
    find("--list-field value -f feed")
        .fails("no record has \"value\"; the keys seen are ioc, ioc.value, tag");
    find("--list-field tag -f cut").fails("line 3");
}

#[test]
fn json_that_is_searched_as_stored_gets_one_note_where_that_matters() {
    let dir = Scratch::new().file("a.jsonl", TEXTS).file("b.ndjson", TEXTS).file("c.txt", TEXTS);
    for (args, notes) in [
        ("grep -w badger", 1),
        ("find Zoë", 1),
        ("grep a/b", 1),
        ("replace a b", 1),
        ("grep -i badger", 0),
        ("grep -w --unescape json a", 0),
        ("grep -w --raw a", 0),
    ] {
        for inputs in ["a.jsonl b.ndjson", "< <(cat c.txt)"] {
            assert_eq!(
                dir.shell(&format!("$IGLA {args} {inputs}")).stderr.matches("--field NAME").count(),
                notes,
                "{args}"
            );
        }
        dir.shell(&format!("$IGLA {args} c.txt")).is_quiet();
    }
}

#[test]
fn parquet_is_named_and_never_rewritten() {
    let dir = Scratch::new().file("p", b"PAR1\x15\x04\0badger PAR1").file("genes", "PAR1\tbadger\n");
    dir.run(&["find", "-c", "badger", "p"]).says("p: it is Parquet").says("igla.columns");
    dir.run(&["grep", "--field=a", "badger", "p"]).fails("Parquet");
    dir.run(&["replace", "badger", "x", "p"]).outputs("").fails("Parquet");
    dir.run(&["replace", "--in-place", "badger", "x", "p"]).exits(1).says("skipped: it is Parquet");
    dir.run(&["find", "-c", "badger", "genes"]).prints("1\n").is_quiet();
}

#[test]
fn comments_may_name_the_columns() {
    let iis = "#Software: x\r\n#Fields: date s-ip c-ip\r\n1 a b\r\n2 b a\r\n#Date: 1\r\n#Fields: c-ip date\r\nb 3\r\na 4\r\n";
    for size in ["1", "9999"] {
        let dir = Scratch::new();
        let mut command = dir.command(IGLA, &["grep", "-x", "--field", "c-ip", "b"]);
        Run::of(command.env("IGLA_CHUNK_SIZE", size), iis.as_bytes()).prints("1 a b\r\nb 3\r\n");
    }
    run("grep -vx --field s-ip a", iis).outputs("2 b a\r\n").fails("line 6: no column is called \"s-ip\"");
    run("grep -x --field b y~z", "#Version: 1.0\n#Fields: a b\nx\ty z\n").prints("x\ty z\n");
    let zeek = "#separator \\x09\n#fields\tts\tid.orig_h\n#types\ttime\taddr\n";
    run("grep -vx --keep-header --field id.orig_h b", format!("{zeek}1\ta\n2\tb\n#close\t3\n"))
        .prints(format!("{zeek}1\ta\n"));
    run("grep -vx --keep-header --field 1 c2", "##gff\nc1\t1\n###\nc2\t2\n").prints("##gff\nc1\t1\n");
}

#[test]
fn a_quote_that_swallows_rows_is_an_error() {
    run("grep -x --field id 2", "id,note\n2,a\n1,\"5 inch\n2,hello\n3,\"a, b\"\n")
        .outputs("2,a\n")
        .fails("line 3: text after");
}

#[test]
fn rows_of_several_lines_stay_whole_under_tabs() {
    let table = "id\tnote\n1\t\"x\ny\"\n2\t\"x\nz\"\n3\tx\n";
    run("grep -n --field note x", table).prints("2:1\t\"x\ny\"\n4:2\t\"x\nz\"\n6:3\tx\n");
    run("grep -m1 --field note x", table).prints("1\t\"x\ny\"\n");
    // Its first line has as many tabs as a whole row.
    run("grep -c --field b z", "a\tb\tc\n1\t\"x\ty\nz\"\t2\n").prints("1\n");
}

#[test]
fn the_row_after_a_byte_order_mark_may_have_several_lines() {
    let table = "\u{feff}\"a\nb\",x\n1,2\n";
    run("grep --field 2 x", table).prints("\u{feff}\"a\nb\",x\n");
    run("replace --field 1 b c,d", table).prints("\u{feff}\"a\nc,d\",x\n1,2\n");
}

#[test]
fn a_row_may_begin_with_a_hash() {
    run("replace --field name Ann X", "#,name\n1,Ann\n#2,Ann\n# by Ann\n")
        .prints("#,name\n1,X\n#2,X\n# by Ann\n");
    run("grep -c --field 2 red", "#f00,red\nnone,red\n#e00,red\n").prints("3\n");
    run("grep -vc --field 1 a", "#a,b\n1,2\n# end\n").prints("1\n");
    run("grep -c --field ID x", "#POS\tID\n1\tx\n#2\tx\n").prints("1\n");
    run("grep -c --field ID x", "##vcf\n#POS\tID\n1\tx\n#2\tx\n").prints("1\n");
}
