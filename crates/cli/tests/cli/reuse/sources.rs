//! Sources that are streamed, and records as documents.

use serde_json::{Value, json};

use crate::*;

const VERSE: &str = "the grey héron stands\nbeside the cold river\nand waits for fish";

fn pairs(run: &Run) -> Vec<Value> {
    run.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn names(run: &Run) -> Vec<String> {
    pairs(run).iter().map(|pair| format!("{} {}", pair["a"], pair["b"]).replace('"', "")).collect()
}

fn filler(words: usize) -> String {
    let mut random = seeded();
    (0..words)
        .map(|_| format!("{}{}", ["café", "mot", "été"][random.usize(..3)], random.u16(..)) + " ")
        .collect()
}

#[test]
fn a_large_source_gives_what_it_gives_in_memory_however_it_is_stored() {
    let text = [&filler(30_000), VERSE, " ", &filler(20_000), VERSE].concat();
    let wide = Vec::from_iter(["\u{feff}", &text].concat().encode_utf16().flat_map(u16::to_le_bytes));
    let latin = Vec::from_iter(text.chars().map(|c| c as u8));
    let escaped = format!("{{\"_\": {}}}\n", json!(text)).replace('é', "\\u00e9");
    let dir = Scratch::new().file("a.txt", VERSE);
    for content in [text.as_bytes(), &wide, &latin, escaped.as_bytes()] {
        dir.write("b.txt", content);
        let wanted = pairs(&dir.run(&["reuse", "--json", "a.txt", "b.txt"]));
        let passages = &wanted[0]["passages"];
        assert_eq!((wanted[0]["b_share"].as_f64().unwrap() * 50_024.0).round(), 24.0);
        let end = content.len() - if content.starts_with(b"{") { 3 } else { 0 };
        assert_eq!(passages[1]["b_end"], end);
        for way in [
            "$R b.txt",
            "IGLA_CHUNK_SIZE=1000 $R b.txt",
            "$R b.txt -j1",
            "cat b.txt | $R -",
            "gzip -c b.txt > b.gz; $R b.gz",
            "tar czf b.tgz b.txt; $R b.tgz",
        ] {
            let mut found =
                pairs(dir.shell(&format!("R=\"$IGLA reuse --json a.txt --against\"; {way}")).exits(0));
            found[0]["b"] = "b.txt".into();
            assert_eq!(found, wanted, "{way}");
        }
    }
}

#[test]
fn what_was_read_of_a_damaged_source_is_compared() {
    let dir = Scratch::new().file("a.txt", VERSE).file("b", [VERSE, " ", &filler(200_000)].concat());
    let run = dir.shell("gzip -c b | head -c 400000 > b.gz; $IGLA reuse --json a.txt --against b.gz");
    assert_eq!(names(run.fails("b.gz: compared only in part")), ["a.txt b.gz"]);
}

#[test]
fn the_report_has_a_small_source_whole_and_the_passages_of_a_large_one() {
    let source = |words| ["OUTSET ", &filler(words), "BEFORE ", VERSE].concat();
    let dir = Scratch::new().file("a.txt", VERSE).file("small", source(1000)).file("large", source(100_000));
    for (name, has_all) in [("small", true), ("large", false)] {
        dir.run(&["reuse", "a.txt", "--html", "r.html", "--against", name]).exits(0);
        let page = String::from_utf8(dir.read("r.html")).unwrap();
        assert!(page.contains("BEFORE") && page.len() < 100_000);
        assert_eq!((page.contains("OUTSET"), page.contains("[… 99962 words …]")), (has_all, !has_all));
    }
}

#[test]
fn sources_that_share_nothing_are_counted() {
    let dir = Scratch::new().file("a.txt", VERSE).file("s/z", VERSE);
    (0..1100).for_each(|number| dir.write(format!("s/{number:04}"), "short"));
    let run = dir.run(&["reuse", "a.txt", "--against", "s"]);
    assert!(
        run.text().contains("1 document against 1101 sources") && run.text().contains("0009 and 1090 more.")
    );
}

#[test]
fn a_source_can_show_which_code_page_a_document_is_in() {
    let text = "the old road to Łódź runs past the mill and over the hill";
    let stored = "cp1250".parse::<igla_files::Encoding>().unwrap().encode(text).unwrap();
    let dir = Scratch::new().file("sure", text).file("guessed", stored);
    for [document, source] in [["guessed", "sure"], ["sure", "guessed"]] {
        assert_eq!(pairs(&dir.run(&["reuse", "--json", document, "--against", source]))[0]["a_share"], 1.0);
    }
}

#[test]
fn records_are_documents_and_sources() {
    let form = format!("who,answer,more\nAnn,\"{VERSE}\",\n\nBob,no,\n,x,\"{VERSE}\"\n");
    let line = |id: Value, text: &str| json!({"id": id, "body": {"text": text}}).to_string() + "\n";
    let corpus = line(1.into(), "no").repeat(20_000) + &line(7.into(), &format!("So {VERSE}"));
    let dir = Scratch::new().file("f.csv", form).file("c.jsonl", corpus).file("v.txt", VERSE);
    let run = |args: &str| dir.run(&Vec::from_iter(["reuse", "--json"].into_iter().chain(args.split(' '))));

    assert_eq!(names(&run("f.csv --field answer --field more")), ["f.csv{2} f.csv{7}"]);
    let named = run("f.csv --field 2 --field 3 --name-field who");
    assert_eq!(names(named.says("Too short to hold a passage: f.csv{Bob}.")), ["f.csv{Ann} f.csv{7}"]);
    let found = run("v.txt --against c.jsonl --against-field body.text");
    assert_eq!(names(found.says("Too short to hold a passage: 20000 sources.")), ["v.txt c.jsonl{20001}"]);
    assert_eq!(pairs(&found)[0]["passages"][0]["b_start"], 3);
    assert_eq!(
        names(&run("v.txt --against c.jsonl --against-field body --name-field id")),
        ["v.txt c.jsonl{7}"]
    );
    // A record is not compared with itself.
    run("f.csv --field answer --against f.csv --against-field answer").outputs("").exits(1);

    run("f.csv --field reply").fails("no column is called \"reply\"");
    run("v.txt --against c.jsonl --against-field text").fails("the keys seen are body, body.text, id");
    run("f.csv --field answer --name-field nobody").fails("no record has \"nobody\"");
    run("f.csv --name-field who").fails("--field");
}

#[test]
fn a_document_that_is_read_again_in_another_code_page_is_not_compared_with_itself() {
    let text = "the old road to Győr runs past the mill and over the hill and on to the sea";
    let stored = "cp1250".parse::<igla_files::Encoding>().unwrap().encode(text).unwrap();
    let dir = Scratch::new().file("sure", text).file("guessed", stored);
    let run = dir.run(&["reuse", "--json", "guessed", "--against", "guessed", "sure"]);
    assert_eq!(names(run.says("read again as windows-1250")), ["guessed sure"]);
}

#[test]
fn one_cell_of_a_record_is_compared_with_another() {
    let dir = Scratch::new().file("d.jsonl", json!({"prompt": VERSE, "reply": VERSE}).to_string());
    let run = |args: &str| dir.shell(&format!("$IGLA reuse --json d.jsonl --against d.jsonl {args}"));
    assert_eq!(names(&run("--field reply --against-field prompt")), ["d.jsonl{1} d.jsonl{1}"]);
    // The file can be read as a document, and not as a source.
    run("--against-field question").fails("the keys seen are");
}

#[test]
fn a_json_array_has_its_escapes_undone() {
    let dir = Scratch::new().file("a.txt", VERSE);
    for array in [json!([{"text": VERSE}]), json!([VERSE]), json!([[VERSE]])] {
        dir.write("b.json", format!("{array:#}"));
        assert_eq!(pairs(&dir.run(&["reuse", "--json", "a.txt", "b.json"]))[0]["a_share"], 1.0);
    }
}

#[test]
fn a_slash_in_a_records_name_makes_no_folder() {
    let text = "the old road runs past the mill and over the hill";
    let dir = Scratch::new().file("f.csv", format!("day,text\n5/1,{text}\n5/2,{text}\n6/1,other\n"));
    let found =
        dir.run(&["reuse", "--json", "--group-by-folder", "--field=text", "--name-field=day", "f.csv"]);
    assert_eq!(pairs(&found).len(), 1);
}
