//! `igla find --fasta`.

use std::fmt::Write;

use crate::*;

const GENOME: &str = ">chr1 first\nCCGA\nTTAC\n>chr2\nGTAA\nTCGA\n>chr3\nTTA\n";

#[test]
fn motifs_match_across_wraps_and_never_across_records() {
    igla(&["find", "--fasta", "GATTA"], GENOME).prints("chr1\t2\t7\tGATTA\t0\t+\n");
    igla(&["find", "--fasta", "--both-strands", "GATTA"], GENOME.replace('\n', "\r\n"))
        .prints("chr1\t2\t7\tGATTA\t0\t+\nchr2\t1\t6\tGATTA\t0\t-\n");
}

#[test]
fn fastq_qualities_are_not_searched() {
    igla(&["find", "--fasta", "-i", "acg"], "@r1 x\nTACG\n+\n@ACG\n").prints("r1\t1\t4\tacg\t0\t+\n");
}

#[test]
fn a_match_gives_a_row_for_each_strand_that_it_is_on() {
    let both = |more: &[&str], text| igla(&[&["find", "--fasta", "--both-strands"], more].concat(), text);
    both(&["GAATTC"], ">s\nGAATTC").prints("s\t0\t6\tGAATTC\t0\t+\ns\t0\t6\tGAATTC\t0\t-\n");
    both(&["-e", "AAC", "-e", "GTT"], ">s\nGTT").prints("s\t0\t3\tGTT\t0\t+\ns\t0\t3\tAAC\t0\t-\n");
    both(&["-e", "AAC", "-e", "UUG"], ">s\nGUUCAA").prints("s\t0\t3\tAAC\t0\t-\ns\t3\t6\tUUG\t0\t-\n");
    both(&["-e", "UUG", "-e", "TTG"], ">s\nCAA").prints("s\t0\t3\tUUG\t0\t-\ns\t0\t3\tTTG\t0\t-\n");
    both(&["-c", "GAATTC"], ">s\nGAATTC").prints("2\n");
    both(&["--tally", "-e", "AAC", "-e", "CCC", "-e", "AAC"], ">s\nAACGTT")
        .prints("2\tAAC\n0\tCCC\n2\tAAC\n");
    both(&["--json", "AAC"], ">s\nGTT").prints(crate::find::json(&[(
        0,
        0,
        3,
        r#"GTT","record":"s","strand":"-"#,
    )]));
    both(&["MEEP"], ">s\nA").fails("not a nucleotide");
}

#[test]
fn a_list_in_fasta_names_its_motifs() {
    let dir = Scratch::new().file("motifs", ">site one\nGA\nTTA\n>absent\nGGGG\n");
    dir.pipe(&["find", "--fasta", "-f", "motifs"], GENOME).prints("chr1\t2\t7\tsite\t0\t+\n");
    dir.pipe(&["find", "--fasta", "--missing", "-f", "motifs"], GENOME).prints("absent\n");
}

#[test]
fn lists_in_fasta_mix_with_other_patterns_and_each_name_gets_its_rows() {
    let dir = Scratch::new().file("motifs", ">a\nGA\nTTA\n>b\nGATTA\n>b\nGATTA\n").file("plain", "TCGA\n");
    let rows = "chr1\t2\t7\ta\t0\t+\nchr1\t2\t7\tb\t0\t+\nchr2\t4\t8\tTCGA\t0\t+\n";
    for patterns in
        [["-f", "motifs", "-e", "TCGA"], ["-e", "TCGA", "-f", "motifs"], ["-f", "motifs", "-f", "plain"]]
    {
        dir.pipe(&[&["find", "--fasta"], &patterns[..]].concat(), GENOME).prints(rows);
    }
    dir.pipe(&["find", "--fasta", "--both-strands", "--tally", "-f", "motifs"], GENOME)
        .prints("2\ta\n2\tb\n2\tb\n");
    dir.pipe(&["find", "--fasta", "--both-strands", "-c", "-f", "motifs"], GENOME).prints("4\n");
}

#[test]
fn other_files_are_refused() {
    igla(&["find", "--fasta", "A"], "ACGT\n").fails("not FASTA or FASTQ");
    igla(&["find", "--fasta", "C"], "@r\nAC\n+\nI").outputs("r\t1\t2\tC\t0\t+\n").fails("cut off");
}

#[test]
fn a_large_file_gives_the_rows_of_a_brute_force_search() {
    let (mut random, mut file, mut wanted) = (seeded(), String::new(), String::new());
    for record in 0..300 {
        let len = if record % 100 == 50 { 500_000 } else { random.usize(..300) };
        let sequence: Vec<u8> = (0..len).map(|_| b"ACGT"[random.usize(..4)]).collect();
        writeln!(file, ">r{record}").unwrap();
        sequence.chunks(60).for_each(|line| writeln!(file, "{}", line.escape_ascii()).unwrap());
        for (start, window) in
            sequence.windows(4).enumerate().filter(|(_, w)| matches!(*w, b"AACG" | b"CGTT"))
        {
            let strand = if window[0] == b'A' { '+' } else { '-' };
            writeln!(wanted, "r{record}\t{start}\t{}\tAACG\t0\t{strand}", start + 4).unwrap();
        }
    }
    Scratch::new()
        .file("g.fa", file)
        .run(&["find", "-j3", "--fasta", "--both-strands", "AACG", "g.fa"])
        .prints(wanted);
}

#[test]
fn a_file_may_begin_with_comments_and_be_joined_from_marked_ones() {
    for comment in [";made by hand\n", "# made by hand\n"] {
        igla(&["find", "--fasta", "GATTACA"], format!("{comment}>s1\nCCGATTACA\n"))
            .prints("s1\t2\t9\tGATTACA\t0\t+\n");
    }
    igla(&["find", "--fasta", "-f", "-", "/dev/null"], ";sites\n>empty\n>b\nA\n").fails("motif 'empty'");
    igla(&["find", "--fasta", "GG"], "\u{FEFF}>a\nAC\n\u{FEFF}>b\nGG\n").prints("b\t0\t2\tGG\t0\t+\n");
}

#[test]
fn with_its_flag_an_ambiguity_letter_matches_its_bases() {
    let text = ">s\nAGTGCCAGTGTCAGTGACA\n";
    let iupac = |more: &[&str], text| igla(&[&["find", "--fasta", "--iupac"], more].concat(), text);
    iupac(&["GTGYCA"], text).prints("s\t1\t7\tGTGYCA\t0\t+\ns\t7\t13\tGTGYCA\t0\t+\n").is_quiet();
    iupac(&["--tally", "-e", "GTGYCA", "-e", "GTGCCA", "-e", "GTGNCA", "-e", "GTGYCA"], text)
        .prints("2\tGTGYCA\n1\tGTGCCA\n3\tGTGNCA\n2\tGTGYCA\n");
    iupac(&["--both-strands", "CCWGG"], ">s\nCCAGG").prints("s\t0\t5\tCCWGG\t0\t+\ns\t0\t5\tCCWGG\t0\t-\n");
    igla(&["find", "--fasta", "GTGYCA"], text).exits(1).says("with --iupac");
    igla(&["find", "--fasta", "MEEP"], ">p\nMEEP").exits(0).is_quiet();
    igla(&["find", "--iupac", "A"], "A").fails("needs --fasta");
}
