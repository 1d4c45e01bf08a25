//! A class as a teacher gets it: downloads, disguises, quotations and light rewording.

use super::make::{docx, run, zip};
use super::*;

#[test]
fn zips_are_folders() {
    let inner = zip(&[("e.docx", docx(&run("", SENTENCE))), ("__MACOSX/._e.docx", vec![0])]);
    let marked = format!("\u{FEFF}{SENTENCE}").into_bytes();
    let dir = Scratch::new().file(
        "c.zip",
        zip(&[("all/a/e.txt", SENTENCE.into()), ("all/a/f.txt", marked), ("all/b.zip", inner)]),
    );
    let found = pairs(reuse(&dir, "--json c.zip --group-by-folder").exits(0).is_quiet());
    let row = |pair: &Value| json!([pair["a"], pair["b"], pair["passages"][0]["a_start"]]);
    let other = "c.zip{all/b.zip}{e.docx}";
    assert_eq!(
        Vec::from_iter(found.iter().map(row)),
        [json!(["c.zip{all/a/e.txt}", other, 0]), json!(["c.zip{all/a/f.txt}", other, 3])]
    );
    assert_eq!(names(&dir, "c.zip --include *.txt"), ["c.zip{all/a/e.txt} c.zip{all/a/f.txt}"]);
    assert_eq!(names(&dir, "c.zip --against ./c.zip").len(), 3);
    dir.write("cut.zip", &dir.read("c.zip")[..60]);
    reuse(&dir, "cut.zip").fails("cut.zip");
}

#[test]
fn moodle_and_canvas_name_the_authors() {
    for (files, listed) in [
        (
            [
                "Ann Lee_1_assignsubmission_file_/e.txt",
                "Ann Lee_1_assignsubmission_onlinetext_/t.txt",
                "Ann Lee_2_assignsubmission_file_/e.txt",
            ],
            2,
        ),
        (
            [
                "Ann_1_assignsubmission_file_a.txt",
                "Ann_1_assignsubmission_file_b.txt",
                "Bob_2_assignsubmission_file_a.txt",
            ],
            2,
        ),
        (["leeann_11_501_essay.txt", "leeann_LATE_11_text.html", "raybob_12_502_my_essay.txt"], 2),
        (["essay_2024_01_ann.txt", "essay_2024_02_bob.txt", "report_2024_03_cy.txt"], 3),
    ] {
        let members = files.map(|name| (name, SENTENCE));
        let dir = files.iter().fold(Scratch::new().file("c.zip", zip(&members)), |dir, name| {
            dir.file(format!("in/{name}"), SENTENCE)
        });
        for class in ["in", "c.zip"] {
            assert_eq!(names(&dir, &format!("{class} --group-by-folder")).len(), listed, "{class} {files:?}");
        }
    }
    reuse(&copies(&["in/x/1", "in/x/2"]), "in --group-by-folder").exits(1).says("one author's");
}

#[test]
fn a_pair_on_both_sides_of_against_is_listed_once() {
    let dir = copies(&["now/a", "now/b", "old/c"]).file("now/bad", "\0");
    for flags in ["", " --max-gap 1"] {
        assert_eq!(
            names(&dir, &format!("now --against now old{flags}")),
            ["now/a now/b", "now/a old/c", "now/b old/c"]
        );
    }
    assert_eq!(reuse(&dir, "now --against now").stderr.matches("now/bad").count(), 1);
}

#[test]
fn disguises_are_seen_through_and_told_as_facts() {
    let spaced =
        |between: String| Vec::from_iter(SENTENCE.split(' ').map(|word| run("", word))).join(&between);
    for (name, content, fact) in [
        ("a.txt", SENTENCE.replace('e', "е").into(), "a.txt has mixed alphabets"),
        ("a.txt", SENTENCE.replace(' ', "\u{3164}").into(), "a.txt has hidden text: 10 characters"),
        (
            "a.docx",
            docx(&spaced(run("<w:color w:val='FFFFFF'/>", "i"))),
            "a.docx has hidden text: 10 characters",
        ),
        ("a.docx", docx(&spaced(run("<w:vanish/>", "q") + &run("", " "))), "a.docx has hidden text"),
    ] {
        let dir = copies(&["b"]).file(name, content);
        let table = reuse(&dir, &format!("{name} b"));
        assert!(
            table.exits(0).text().contains("100%  100%") && table.text().contains(fact),
            "{}",
            table.text()
        );
        reuse(&dir, &format!("--json {name} b")).says(fact);
    }
}

#[test]
fn a_gap_is_bridged_on_request() {
    let dir = copies(&["a"]).file("b", SENTENCE.replace("road", "great way"));
    reuse(&dir, "a b --max-gap 1").exits(1);
    assert_eq!(pairs(&reuse(&dir, "--json a b --max-gap 2"))[0]["passages"][0]["words"], 10);
    reuse(&dir, "a b --max-gap 21").fails("--max-gap");
}

#[test]
fn quotations_are_marked_and_can_be_discounted_like_common_text() {
    let dir = copies(&["b", "c"]).file("a", format!("She wrote: “{SENTENCE}”."));
    assert_eq!(pairs(&reuse(&dir, "--json a b"))[0]["passages"][0]["cited"], "quotation");
    assert_eq!(names(&dir, "a b c --discount-quoted"), ["b c"]);
    reuse(&dir, "a b c --discount-common 2").exits(1);
}

#[test]
fn stock_phrases_of_japanese_are_no_passage() {
    let (phrase, sentence) =
        ("ということができると思います。", "川は誰も造る必要のなかった最初の道であり、町はその岸に育った。");
    let dir = Scratch::new()
        .file("a", format!("{sentence}便利{phrase}"))
        .file("b", format!("猫は賢い{phrase}"))
        .file("c", sentence);
    assert_eq!(names(&dir, "a b c"), ["a c"]);
}
