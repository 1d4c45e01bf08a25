//! `igla find --algorithm` against the default engine.

use igla_textbook::Algorithm;

use crate::*;

/// Checks that each of `algorithms` prints what the default engine does, and returns how much that is.
fn check(dir: &Scratch, algorithms: &[Algorithm], words: &str) -> usize {
    let args: Vec<_> = ["find"].into_iter().chain(words.split_whitespace()).collect();
    let wanted = dir.run(&args);
    assert!(wanted.code < 2, "{words}: {}", wanted.stderr);
    for algorithm in algorithms {
        dir.run(&[&args[..], &["--algorithm", algorithm.name()]].concat())
            .outputs(&wanted.stdout)
            .exits(wanted.code);
    }
    wanted.stdout.len()
}

#[test]
fn every_algorithm_serves_every_kind_of_output() {
    let dir = Scratch::new()
        .file("list", "żół\nżółw\nw Ż\nżół\nnie\n")
        .file("text", "żółżółw ŻÓŁW\nżółw żół")
        .file("genome", ">one\nACGAAT\nTCGTTC\n");
    for flags in
        ["--json", "-n -i", "--tally -w", "--missing", "-c --rule longest", "--rule first -m 3 --around 2"]
    {
        assert!(check(&dir, Algorithm::ALL, &format!("-f list text {flags}")) > 0, "{flags}");
    }
    assert!(check(&dir, Algorithm::ALL, "--fasta --both-strands -e GAA -e ATTC genome") > 0);
    assert_eq!(check(&dir, Algorithm::ALL, "absent text"), 0);
}

#[test]
fn rules_and_options_agree_on_awkward_characters_and_invalid_bytes() {
    // The Kelvin sign and Ⱥ change their length when folded.
    let letters = ["k", "K", "\u{212a}", "Ⱥ", "ⱥ", " ", "_", "\u{301}"].map(str::as_bytes);
    let pieces = [&letters[..], &[b"\xe2", b"\xb1", b"\xa5"]].concat();
    let (dir, mut printed) = (Scratch::new(), 0);
    for seed in 0..2 * Algorithm::ALL.len() {
        let mut rng = fastrand::Rng::with_seed(seed as u64);
        let mut string = |len: usize| {
            (0..len).flat_map(|_| pieces[rng.usize(..pieces.len())]).copied().collect::<Vec<_>>()
        };
        let hex = |bytes: Vec<u8>| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        dir.write("list", [2, 1, 3, 2, 1, 2].map(|len| hex(string(len))).join("\n"));
        dir.write("text", string(600));
        let (rule, flags) = (["all", "longest", "first"][seed % 3], ["", "-i", "-w", "-iw"][seed % 4]);
        let algorithm = Algorithm::ALL[seed % Algorithm::ALL.len()];
        printed += check(&dir, &[algorithm], &format!("--json --hex -f list text --rule {rule} {flags}"));
    }
    assert!(printed > 30_000);
}

#[test]
fn matches_across_blocks_and_chunks_are_found_once() {
    let dir = Scratch::new().file("text", "\u{212a}kk".repeat(70_000));
    for flags in ["-ic", "-i --rule longest", "-ic --rule first"] {
        assert!(check(&dir, &[Algorithm::Kmp], &format!("-e kkkkkkk -e kk text {flags}")) > 0);
    }
}

#[test]
fn an_index_is_built_for_each_block() {
    let dir =
        Scratch::new().file("numbers", (0..12_000).map(|number| number.to_string()).collect::<String>());
    assert!(
        check(&dir, &[Algorithm::SuffixArray, Algorithm::FmIndex], "-e 153 -e 11532115 -e 99 numbers") > 1000
    );
}

#[test]
fn shift_or_goes_past_one_machine_word() {
    igla(&["find", "--algorithm", "shift-or", "-c", &"ab".repeat(50)], "ab".repeat(52)).prints("3\n");
}

#[test]
fn the_algorithm_is_named_and_its_limits_are_too() {
    igla(&["find", "--algorithm", "mp", "--stats", "a"], "a").prints("0:a\n").says("Knuth-Morris-Pratt");
    igla(&["find", "--algorithm", "kmp", "--normalize", "a"], "a").fails("--normalize");
    let dir =
        Scratch::new().file("list", (0..=10_000).map(|number| format!("{number}\n")).collect::<String>());
    dir.run(&["find", "--algorithm", "kmp", "-f", "list", "list"]).fails("the limit is 10000");
}
