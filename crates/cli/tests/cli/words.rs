//! What is equal, and what a word is.

use crate::*;

const ADDRESSES: &str = "from 192.0.2.4.\n7.192.0.2.4\n192.0.2.4.5\n192.0.2.45\n192.0.2.4:80\n";
const DOMAINS: &str =
    "cdn.BadFox.test/x\nnot-badfox.test\nbadfox.test.example.org\nbadfox.test-site.org\nsee badfox.test.\n";

#[test]
fn word_characters_keep_an_address_whole() {
    igla(&["grep", "--word-chars", ".", "192.0.2.4"], ADDRESSES).prints("from 192.0.2.4.\n192.0.2.4:80\n");
    igla(&["find", "-c", "--word-chars", "-.", "192.0.2.4"], ADDRESSES).prints("2\n");
    igla(&["find", "--word-chars", ". -", "a"], "a").fails("' ' cannot be part of a word");
}

#[test]
fn a_domain_is_found_with_its_subdomains() {
    igla(&["grep", "--domains", "badfox.test"], DOMAINS).prints("cdn.BadFox.test/x\nsee badfox.test.\n");
    igla(&["grep", "--domains", "*.a.test"], "b.a.test").exits(1).says("cannot be a domain");
    igla(&["find", "--fasta", "--domains", "ACGT"], ">a\nACGT").fails("--domains");
    igla(&["grep", "-x", "--domains", "a.test"], "A.test\nb.a.test\n").prints("A.test\n");
    igla(&["replace", "--domains", "a.test", "X"], "b.A.test a.test.org").prints("b.X a.test.org");
}

#[test]
fn words_are_found_in_scripts_without_spaces() {
    igla(&["find", "--unspaced", "-e", "東京", "-e", "大学", "-e", "AI"], "東京大学のAI研究 RAIN")
        .prints("0:東京\n6:大学\n15:AI\n");
}

#[test]
fn a_phrase_is_found_however_it_is_spaced() {
    let text = "blue whale, blue  whale, blue\r\n  whale, blue\u{A0}whale, bluewhale";
    igla(&["find", "-c", "--any-space", "blue whale"], text).prints("4\n");
    igla(&["replace", "--any-space", "blue whale", "X"], text).prints("X, X, X, X, bluewhale");
}

#[test]
fn in_grep_white_space_stays_in_its_line() {
    let text = "blue\nwhale\nblue \t whale\nblue \n whale\n";
    igla(&["grep", "-n", "--any-space", "blue whale"], text).prints("3:blue \t whale\n");
    igla(&["grep", "-ox", "--any-space", "blue whale"], text).prints("blue \t whale\n");
    igla(&["grep", "-c", "--any-space", "whale "], text).outputs("0\n").exits(1);
}

#[test]
fn typography_is_ignored() {
    let args =
        ["find", "-ci", "--ignore-typography", "-e", "don't", "-e", "office", "-e", "strasse", "-e", "abc"];
    igla(&args, "don’t oﬃce Straße ＡＢＣ of\u{AD}fice").prints("5\n");
    igla(&["find", "--ignore-typography", "\u{200B}"], "a").fails("only invisible characters");
}

#[test]
fn typography_and_spaces_are_seen_in_a_code_page() {
    let text = b"She said \x93I don\x92t know\x94, and he didn\x92t ask\xA0again.\n";
    igla(&["find", "-c", "--ignore-typography", "don't"], text).prints("1\n").says("windows-1252");
    igla(&["find", "-c", "--any-space", "ask again"], text).prints("1\n");
}

#[test]
fn gaps_are_followed_across_chunks_up_to_the_limit_and_a_longer_one_is_named() {
    let gaps = [300_000, 1, 1 << 20, 70_000].map(|length| format!("blue{}whale.", " ".repeat(length)));
    let dir = Scratch::new().file("within", gaps.concat());
    dir.write("beyond", format!("blue{}whale, blue\nwhale", "\n".repeat(3 << 20)));
    for search in
        ["$IGLA find -c --any-space 'blue whale' FILE", "cat FILE | $IGLA find -c --any-space 'blue whale'"]
    {
        dir.shell(&search.replace("FILE", "within")).prints("4\n").is_quiet();
        dir.shell(&search.replace("FILE", "beyond")).prints("1\n").says("a run of over 1 MiB of white space");
    }
    dir.run(&["replace", "--any-space", "blue whale", "X", "within"]).prints("X.X.X.X.").is_quiet();
    dir.run(&["replace", "--any-space", "blue whale", "X", "beyond"])
        .prints(format!("blue{}whale, X", "\n".repeat(3 << 20)))
        .says("a run of over 1 MiB");
}

#[test]
fn a_classic_algorithm_knows_words_and_refuses_the_rest() {
    let text = format!("{DOMAINS}{ADDRESSES}东badfox.test西");
    for flag in ["--word-chars=.", "--domains", "--unspaced"] {
        let args = ["find", flag, "-e", "badfox.test", "-e", "192.0.2.4"];
        let expected = igla(&args, &text);
        igla(&[&args[..], &["--algorithm", "kmp"]].concat(), &text).prints(&expected.exits(0).stdout);
    }
    for flag in ["--any-space", "--ignore-typography"] {
        igla(&["find", "--algorithm", "kmp", flag, "a"], "a").fails(&format!("cannot be used with {flag}"));
    }
}

#[test]
fn abbreviations_of_word_regexp_keep_their_meaning() {
    for flag in ["--wo", "--word", "--word-", "--word-r"] {
        igla(&["grep", flag, "a"], "ab\na b\n").prints("a b\n");
    }
}
