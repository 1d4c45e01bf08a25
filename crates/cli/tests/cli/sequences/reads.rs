//! Which records `igla reads` keeps, and what it says.

use std::io::{Read, Write};
use std::process::Stdio;

use super::fastq;
use crate::*;

const FORWARD: &str = "@r1 x\nCCGATTACAC\n+\nIIIIIIIIII\n";
const IN_QUALITY: &str = "@r2\nTTTTTTTTTT\n+\nGATTACAIII\n";
const REVERSE: &str = "@r11\nATGTAATCAA\n+\nIIIIIIIIII\n";

fn sample() -> Scratch {
    Scratch::new().file("r.fq", [FORWARD, IN_QUALITY, REVERSE].concat())
}

#[test]
fn whole_records_are_kept_by_either_strand_and_never_by_quality() {
    let dir = sample();
    dir.run(&["reads", "-e", "GATTACA", "r.fq"]).prints([FORWARD, REVERSE].concat()).is_quiet();
    dir.run(&["reads", "--forward", "gattaca", "r.fq"]).prints(FORWARD);
    dir.run(&["reads", "-v", "-e", "GATTACA", "r.fq"]).prints(IN_QUALITY);
    dir.run(&["reads", "-c", "GATTACA", "r.fq"]).prints("2\n");
    dir.pipe(&["reads", "-cv", "GATTACA", "r.fq", "-"], "").prints("r.fq:1\n(standard input):0\n");
    dir.run(&["reads", "GGGG", "r.fq"]).outputs("").exits(1);
}

#[test]
fn records_come_as_they_stand_and_end_with_a_newline() {
    let (wrapped, last) = (">a  one\r\nccga\r\n;note\r\nTTAC\r\n\r\n", ">c\nGATTA");
    let dir = Scratch::new().file("g.fa", format!("\u{FEFF}# top\n{wrapped}\u{FEFF}>b\nGAT\n{last}"));
    dir.run(&["reads", "GATTA", "g.fa", "g.fa"]).prints(format!("{wrapped}{last}\n").repeat(2));
}

#[test]
fn names_must_equal() {
    let dir = sample().file("ids", "r1\r\nR2\r\n");
    dir.run(&["reads", "--by-name", "-f", "ids", "r.fq"]).prints(FORWARD).is_quiet();
    for header in ["@r1", "r1 x"] {
        dir.run(&["reads", "--by-name", header, "r.fq"]).exits(1).says("looks like a header");
    }
}

#[test]
fn kmers_come_from_sequences_in_any_form() {
    let reads = FORWARD.to_owned() + &fastq("r3=CCGATTACCC");
    for list in
        [">ref\nGATT\nACAGG\n", "; x\n>ref\ncctgtaatc", &fastq("q=GATTACA"), "GATTA\t7\nATTAC\t1\nTTACA\t2\n"]
    {
        let args = ["reads", "--kmers", "5", "--min-hits", "3", "-f", "ref"];
        Scratch::new().file("ref", list).pipe(&args, &reads).prints(FORWARD).is_quiet();
    }
    let table = Scratch::new().file("t.csv", "primer,tag\nGATTACA,TTTTT\n");
    table
        .pipe(
            &["reads", "--kmers", "5", "--list-field", "primer", "-f", "t.csv"],
            [FORWARD, IN_QUALITY].concat(),
        )
        .prints(FORWARD);
    igla(&["reads", "--kmers", "3", "AANCCC"], fastq("a=AANC,b=TGGG")).prints(fastq("b=TGGG"));
    igla(&["reads", "--kmers", "4", "-e", "CCG", "-e", "ATT"], FORWARD).exits(1).says("no k-mers");
    igla(&["reads", &"GATTACA".repeat(100)], FORWARD).exits(1).says("--kmers looks for its parts");
    igla(&["reads", "--kmers", "0", "A"], "").fails("from 1 up");
}

#[test]
fn hits_are_places_however_many_patterns_start_there() {
    let hits =
        |least| igla(&["reads", "-c", "--min-hits", least, "-e", "GAATTC", "-e", "GAAT"], ">s\nGAATTC");
    hits("2").prints("1\n");
    hits("3").outputs("0\n").exits(1);
}

#[test]
fn ambiguity_letters_need_their_flag_and_have_a_limit() {
    let reads = fastq("a=AGTGCCA,b=TGACACT,c=GTGACA,d=GTGYCA");
    igla(&["reads", "--iupac", "GTGYCA"], &reads).prints(fastq("a=AGTGCCA,b=TGACACT")).is_quiet();
    igla(&["reads", "GTGYCA"], &reads).prints(fastq("d=GTGYCA")).says("with --iupac");
    igla(&["reads", "--iupac", "CCNGG"], ">rna\nCCUGG\n").prints(">rna\nCCUGG\n");
    igla(&["reads", "--iupac", &"N".repeat(11)], "").fails("too ambiguous");
    igla(&["reads", "--iupac", &("N".repeat(10) + &"T".repeat(100))], "").fails("100 million");
}

#[test]
fn a_protein_has_one_strand() {
    igla(&["reads", "MEEP"], ">p\nAMEEPA\n").fails("not a nucleotide").says("--forward");
    igla(&["reads", "--forward", "MEEP"], ">p\nAMEEPA\n").prints(">p\nAMEEPA\n").is_quiet();
}

#[test]
fn damage_comes_after_the_records_before_it_and_other_files_are_still_read() {
    let dir = sample().file("cut.fq", REVERSE.to_owned() + "@r\nGATTACA\n+\nII").file("text", "GATTACA\n");
    dir.run(&["reads", "GATTACA", "cut.fq", "gone", "text", "r.fq"])
        .outputs([REVERSE, FORWARD, REVERSE].concat())
        .fails("cut.fq: the last FASTQ record is cut off")
        .says("gone: ")
        .says("text: line 1: not FASTA");
}

#[test]
fn mates_that_disagree_stop_the_run() {
    let with = |mates| {
        let dir = Scratch::new().file("1.fq", fastq("a/1=AC,b 1:N=AC")).file("2.fq", fastq(mates));
        dir.run(&["reads", "AC", "1.fq", "--mates", "2.fq"])
    };
    with("a/2=A,b 2:N=A").prints(fastq("a/1=AC,a/2=A,b 1:N=AC,b 2:N=A"));
    with("a/2=A,c=A")
        .outputs(fastq("a/1=AC,a/2=A"))
        .fails("1.fq: record 2 is 'b', but its mate in 2.fq is 'c'");
    with("a=A").fails("1.fq: record 2, 'b', has no mate: 2.fq ends");
    with("a=A,b=A,c=A").fails("2.fq: record 3, 'c', has no mate: 1.fq ends");
    sample().run(&["reads", "AC", "r.fq", "r.fq", "--mates", "x"]).fails("one file");
    igla(&["reads", "AC", "--mates", "-"], "").fails("its own mates");
}

#[test]
fn a_record_from_a_pipe_is_printed_before_the_next_arrives() {
    let dir = Scratch::new();
    let mut command = dir.command("timeout", &["60", IGLA, "reads", "GATTACA"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(FORWARD.as_bytes()).unwrap();
    let mut printed = vec![0; FORWARD.len()];
    child.stdout.as_mut().unwrap().read_exact(&mut printed).unwrap();
    assert!(printed == FORWARD.as_bytes() && child.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_is_told_how_many_were_kept() {
    let run = sample().shell("script -qec '\"$IGLA\" reads GATTACA r.fq -o kept.fq' /dev/null");
    run.prints("igla: kept 2 of 3 records (66.67%)\r\n");
}

/// Three pairs, of which the first holds the motif once and the second once in each mate.
fn pairs(endings: [&str; 2]) -> [[String; 2]; 3] {
    let letters = [["GATTACA", "CCCCCCC"], ["GATTACA", "GATTACA"], ["CCCCCCC", "CCCCCCC"]];
    std::array::from_fn(|pair| {
        std::array::from_fn(|side| {
            format!("@p{pair}{}\n{}\n+\nIIIIIII\n", endings[side], letters[pair][side])
        })
    })
}

#[test]
fn pairs_stay_whole_in_two_files_or_in_one_and_the_rest_is_kept_apart() {
    for endings in [["/1", "/2"], [".1", ".2"], ["", ""]] {
        let all = pairs(endings);
        let side =
            |side: usize, pairs: &[[String; 2]]| String::from_iter(pairs.iter().map(|pair| &*pair[side]));
        let [first, second, third] = all.each_ref().map(|pair| pair.concat());
        let dir = Scratch::new()
            .file("1", side(0, &all))
            .file("2", side(1, &all))
            .file("both", all.concat().concat());
        for input in ["1 --mates 2", "both --interleaved"] {
            let run = |args: &str| dir.shell(&format!("$IGLA reads {args} {input}"));
            run("-e GATTACA --rest r").prints([&*first, &second].concat()).is_quiet();
            assert_eq!(dir.read("r"), third.as_bytes());
            run("--by-name -v -e p1").prints([&*first, &third].concat());
            run("-c --min-hits 2 -e GATTACA").prints("1\n");
            run("-v -e GATTACA -o a --mates-output b --rest c --mates-rest d").prints("");
            let wanted = [side(0, &all[2..]), side(1, &all[2..]), side(0, &all[..2]), side(1, &all[..2])];
            assert_eq!(["a", "b", "c", "d"].map(|name| dir.read(name)), wanted.map(String::into_bytes));
            run("-e GATTACA -o a --rest a").fails("cannot go to one file");
            run("-e GATTACA --rest a --mates-rest a").fails("the rest and their mates cannot go to one file");
        }
        dir.run(&["reads", "-c", "GATTACA", "both"]).prints("3\n").says("--interleaved");
        dir.run(&["reads", "--interleaved", "GATTACA", "1"]).fails("record 1 is 'p0");
        dir.pipe(&["reads", "--interleaved", "GATTACA"], [&*first, &all[1][0]].concat())
            .fails("record 3")
            .outputs(&first);
    }
    igla(&["reads", "-c", "A"], ">s.1\nA\n>s.2\nA\n>s.3\nA\n").prints("3\n").is_quiet();
}

#[test]
fn many_interleaved_pairs_stay_in_step_and_a_closed_pipe_is_told_of() {
    let dir = Scratch::new().file("both", pairs(["/1", "/2"]).concat().concat().repeat(20_001));
    dir.run(&["reads", "--interleaved", "-c", "GATTACA", "both"]).prints("40002\n");
    dir.shell("set -o pipefail; $IGLA reads --interleaved GATTACA both --mates-output m | head -1")
        .fails("not written");
    assert!(!dir.path("m").exists());
}
