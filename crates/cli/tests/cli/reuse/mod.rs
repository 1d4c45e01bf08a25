//! `igla reuse` on plain text: what is compared, and what is printed.

mod class;
mod formats;
mod report;
mod sources;

use serde_json::{Value, json};

use crate::*;

const SENTENCE: &str = "a river was the first road that nobody had to build";
const BROWSER: &str =
    "chromium --headless --no-sandbox --disable-background-networking --user-data-dir=profile";

/// Runs `igla reuse` with `flags`, which are parted by spaces.
fn reuse(dir: &Scratch, flags: &str) -> Run {
    dir.run(&Vec::from_iter(["reuse"].into_iter().chain(flags.split(' '))))
}

fn pairs(run: &Run) -> Vec<Value> {
    run.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each pair as "a b".
fn names(dir: &Scratch, flags: &str) -> Vec<String> {
    let name = |pair: &Value| format!("{} {}", pair["a"].as_str().unwrap(), pair["b"].as_str().unwrap());
    pairs(&reuse(dir, &format!("--json {flags}"))).iter().map(name).collect()
}

fn copies(names: &[&str]) -> Scratch {
    names.iter().fold(Scratch::new(), |dir, name| dir.file(name, SENTENCE))
}

#[test]
fn a_piped_text_with_an_escape_character_is_text() {
    let run =
        copies(&["a"]).pipe(&["reuse", "--json", "-", "--against", "a"], format!("{SENTENCE}\n\x1b[0m\n"));
    assert_eq!(pairs(&run)[0]["b_share"], 1.0);
}

#[test]
fn case_punctuation_and_wrapping_do_not_hide_a_passage() {
    let dir = Scratch::new()
        .file("essay.txt", "I say: The Quick, brown\nfox jumps far away")
        .file("source.txt", "the quick brown fox jumps");
    let run = reuse(&dir, "--json --min-words 5 essay.txt --against source.txt");
    let passage = json!({"a_start": 7, "a_end": 33, "b_start": 0, "b_end": 25, "words": 5});
    let pair = json!({"a": "essay.txt", "b": "source.txt", "a_share": 5.0 / 9.0, "b_share": 1.0, "passages": [passage]});
    assert_eq!(pairs(run.exits(0).is_quiet()), [pair]);
}

#[test]
fn nothing_shared_prints_nothing() {
    let dir = Scratch::new().file("a.txt", "one two three four").file("b.txt", "one two five three four");
    reuse(&dir, "--json --min-words 3 a.txt b.txt").outputs("").exits(1);
    reuse(&dir, "--min-words 3 a.txt b.txt").outputs("").exits(1).says("0 pairs");
    reuse(&dir, "a.txt b.txt").exits(1).says("Too short to hold a passage: a.txt, b.txt");
    reuse(&dir, "a.txt ./a.txt").exits(1).says("nothing to compare");
}

#[test]
fn the_table_is_ranked_and_min_share_cuts_it() {
    let dir = Scratch::new()
        .file("a", format!("{SENTENCE} {}", "x ".repeat(89)))
        .file("b", format!("{SENTENCE} {}", "y ".repeat(89)))
        .file("c", format!("{SENTENCE} {}", "z ".repeat(11)));
    reuse(&dir, "a b c").prints(
        "of A  of B  passages  longest  A  B\n \
         11%   50%         1       11  a  c\n \
         11%   50%         1       11  b  c\n \
         11%   11%         1       11  a  b\n\n\
         3 documents: 3 pairs with a passage of 8 words or more.\n",
    );
    for (share, listed) in [("11%", 3), ("0.12", 2), ("0,5", 2), ("50.1%", 0)] {
        assert_eq!(names(&dir, &format!("a b c --min-share {share}")).len(), listed, "{share}");
    }
    reuse(&dir, "a b --min-share 20").fails("such as 10%");
    reuse(&dir, "a b --min-words 0").fails("1 or more");
}

#[test]
fn sources_are_compared_with_documents_only_and_never_with_themselves() {
    let dir = copies(&["new/1", "new/2", "old/1", "old/2"]);
    assert_eq!(names(&dir, "old --against new/1"), ["old/1 new/1", "old/2 new/1"]);
    assert_eq!(names(&dir, "new/1 --against ./new old/1"), ["new/1 ./new/2", "new/1 old/1"]);
}

#[test]
fn folders_group_authors() {
    let dir = copies(&["class/x/1", "class/x/drafts/2", "class/y/1", "loose/1", "loose/2"]);
    let apart = ["class/x/1 class/y/1", "class/x/drafts/2 class/y/1"];
    assert_eq!(names(&dir, "class --group-by-folder"), apart);
    assert_eq!(names(&dir, "class/ --group-by-folder"), apart);
    assert_eq!(names(&dir, "class").len(), 3);
    assert_eq!(names(&dir, "loose --group-by-folder"), ["loose/1 loose/2"]);
    assert_eq!(names(&dir, "loose class/y --group-by-folder"), ["loose/1 class/y/1", "loose/2 class/y/1"]);
}

#[test]
fn a_template_is_discounted_and_is_not_a_document() {
    let essay = format!("{SENTENCE}. One two three four five six seven eight.");
    let dir = Scratch::new().file("in/a", &essay).file("in/b", &essay).file("in/task", SENTENCE);
    let found = pairs(&reuse(&dir, "--json in --template in/task"));
    assert_eq!((found.len(), &found[0]["a_share"]), (1, &json!(8.0 / 19.0)));
    assert_eq!(found[0]["passages"][0]["a_start"], SENTENCE.len() + 2);
    reuse(&dir, "in --template gone").outputs("").fails("gone");
}

#[test]
fn offsets_are_in_the_file_whatever_its_encoding() {
    let text = "Voilà: “le café de l’été était déjà très fréquenté” à côté.";
    let passage = "le café de l’été était déjà très fréquenté";
    type Save = fn(&str) -> Vec<u8>;
    let saves: [(&[u8], Save); 4] = [
        (b"\xEF\xBB\xBF", |text| text.into()),
        (b"", |text| encoding_rs::WINDOWS_1252.encode(text).0.into()),
        (b"\xFF\xFE", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        (b"\xFF stray byte ", |text| text.into()),
    ];
    for (start, save) in saves {
        let file = [start, &save(text)].concat();
        let dir = Scratch::new().file("a", &file).file("b", passage);
        let found = &pairs(reuse(&dir, "--json a b").exits(0))[0]["passages"][0];
        let offset = |key: &str| found[key].as_u64().unwrap() as usize;
        assert_eq!(file[offset("a_start")..offset("a_end")], save(passage));
    }
}

#[test]
fn other_documents_correct_a_guessed_code_page() {
    // The detector takes this for Windows-1252, and the word for "señor".
    let text = "one he was seńor two three four five six seven";
    let dir = Scratch::new().file("a", encoding_rs::WINDOWS_1250.encode(text).0).file("b", text);
    let run = reuse(&dir, "--json a b");
    assert_eq!(pairs(run.says("a: read again as windows-1250"))[0]["a_share"], 1.0);
    reuse(&dir, "--json a b --encoding windows-1252").exits(1).is_quiet();
}

#[test]
fn a_pipe_is_a_document() {
    let run = copies(&["a"]).pipe(&["reuse", "--json", "-", "a"], SENTENCE);
    assert_eq!(pairs(run.exits(0))[0]["a"], "(standard input)");
}

#[test]
fn litter_is_skipped_and_links_are_followed() {
    let dir = copies(&["in/.hidden"]).file("in/.DS_Store", "\0").file("in/~$essay.docx", "\0");
    std::os::unix::fs::symlink(".hidden", dir.path("in/link")).unwrap();
    reuse(&dir, "in").exits(0);
    assert_eq!(names(&dir, "in"), ["in/.hidden in/link"]);
    std::os::unix::fs::symlink("gone", dir.path("in/broken")).unwrap();
    reuse(&dir, "in").fails("in/broken");
}

#[test]
fn caps_are_stated() {
    let dir = ["a", "b", "c"].iter().fold(Scratch::new(), |dir, name| dir.file(name, "word ".repeat(100)));
    let table = reuse(&dir, "a b c --max-pairs 2 --max-passages 5");
    for statement in ["1+", "capped at the 2 pairs", "The passages of 2 pairs are capped"] {
        assert!(table.text().contains(statement), "{}", table.text());
    }
    let run = reuse(&dir, "--json a b c --max-pairs 2 --max-passages 5");
    assert_eq!(pairs(run.says("--max-pairs").says("--max-passages"))[0]["passages_capped"], true);
}

#[test]
fn names_stay_text_in_a_spreadsheet_and_a_terminal() {
    let dir = copies(&["=1+1", "x;@y,\"\x1b[2J"]).file("-bad", "\0");
    let args = ["reuse", "--csv", "--", "=1+1", "x;@y,\"\x1b[2J", "-bad"];
    dir.run(&args).exits(2).outputs(
        "a,b,a_share,b_share,a_shared_words,b_shared_words,passages,longest,note\n\
         '=1+1,\"x;'@y,\"\"\\x1b[2J\",1.000000,1.000000,11,11,1,11,\n\
         '-bad,,,,,,,,\"NOT CHECKED: not text, or a document that igla reads\"\n",
    );
    assert!(!reuse(&dir, ".").stdout.contains(&0x1b));
}

#[test]
fn a_file_that_is_also_a_source_is_not_compared_with_itself_when_grouped() {
    let dir = copies(&["class/ann/a", "class/bob/b"]);
    for operands in ["class/ann --against class", "class --against class/ann"] {
        let found = pairs(reuse(&dir, &format!("--json --group-by-folder {operands}")).exits(0));
        assert!(found.len() == 1 && found[0]["a"] != found[0]["b"], "{found:?}");
    }
}
