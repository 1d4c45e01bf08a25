//! The files that `igla reads` writes.

use std::fs;

use super::fastq;
use crate::*;

const PAIRED: &str = "\"$IGLA\" reads -e GATTACA 1.fq --mates 2.fq";

fn pairs(times: usize) -> Scratch {
    Scratch::new()
        .file("1.fq", fastq("p0/1=GATTACAA,p1/1=CCCCCCCC,p2/1=CCCCCCCC").repeat(times))
        .file("2.fq", fastq("p0/2=CCCCCCCC,p1/2=CCCCCCCC,p2/2=AGATTACA").repeat(times))
}

fn kept(times: usize) -> String {
    fastq("p0/1=GATTACAA,p2/1=CCCCCCCC").repeat(times) + &fastq("p0/2=CCCCCCCC,p2/2=AGATTACA").repeat(times)
}

#[test]
fn mates_stay_together() {
    pairs(1).shell(&format!("{PAIRED} -o a.fq --mates-output b.fq && cat a.fq b.fq")).prints(kept(1));
    pairs(1).shell(&format!("{PAIRED} --mates-output b.fq && cat b.fq")).prints(kept(1));
    pairs(1)
        .shell(&format!("{PAIRED} -c -o a --mates-output b && cat a b"))
        .prints(format!("2\n{}", kept(1)));
}

#[test]
fn a_name_asks_for_compression_whose_bytes_do_not_depend_on_threads() {
    let dir = pairs(25_000);
    dir.shell(&format!("{PAIRED} -j3 -o a.gz --mates-output b.zst && gzip -t a.gz")).exits(0);
    dir.shell(&format!("{PAIRED} -j1 -o c.gz --mates-output d.zst && cmp a.gz c.gz && cmp b.zst d.zst"))
        .exits(0);
    assert!(dir.read("b.zst").starts_with(b"\x28\xb5\x2f\xfd"));
    dir.run(&["reads", "-v", "TTTT", "a.gz", "b.zst"]).prints(kept(25_000));
    dir.run(&["reads", "GATTACA", "a.gz", "--mates", "b.zst", "-c"]).prints("50000\n");
    dir.run(&["reads", "A", "1.fq", "-o", "a.xz"]).fails("cannot write .xz");
}

#[test]
fn an_output_without_records_is_still_a_whole_file() {
    let dir = pairs(1).file("a.gz", "old");
    dir.run(&["reads", "TTTT", "1.fq", "--mates", "2.fq", "-o", "a.gz", "--mates-output", "b.zst"]).exits(1);
    dir.shell("gzip -dc a.gz").prints("");
    dir.run(&["reads", "-cv", "A", "b.zst"]).outputs("0\n").exits(1);
}

#[test]
fn after_an_error_every_file_is_as_it_was() {
    let dir = pairs(5000).file("a.fq", "old");
    dir.shell(&format!("ulimit -f 16; trap '' XFSZ; {PAIRED} -o a.fq --mates-output b.fq"))
        .fails("File too large");
    dir.shell(&format!("{PAIRED} -o a.fq --mates-output /dev/full")).fails("/dev/full: No space");
    dir.shell(&format!("echo @cut >>2.fq; {PAIRED} -o a.fq --mates-output b.gz")).fails("2.fq: the last");
    dir.run(&["reads", "A", "1.fq", "gone", "-o", "a.fq"]).fails("not written");
    assert_eq!((dir.read("a.fq"), fs::read_dir(dir.path("")).unwrap().count()), (b"old".to_vec(), 3));
}

#[test]
fn an_input_is_never_an_output() {
    let dir = pairs(1).file("list", "A\n");
    dir.shell("ln -s 1.fq soft; ln 2.fq hard").exits(0);
    let before = dir.shell("cat 1.fq 2.fq list").stdout;
    for output in ["-o soft", "--mates-output hard", "-f list -o list", ">>1.fq", "-o - >>2.fq"] {
        dir.shell(&format!("{PAIRED} {output}")).fails("input file is also the output");
    }
    dir.shell("\"$IGLA\" reads A -o 1.fq <1.fq").fails("also the output");
    dir.run(&["reads", "A", ".", "-o", "1.fq"]).fails("also the output");
    dir.shell(&format!("{PAIRED} -o new --mates-output ./new")).fails("one file");
    dir.shell("cat 1.fq 2.fq list").prints(before);
}

#[test]
fn pipes_may_be_read_and_written_in_step() {
    let script = r#"mkfifo in1 in2 out1 out2
        timeout 60 awk '{ print >"in1"; getline <"2.fq"; print >"in2" }' 1.fq &
        timeout 60 "$IGLA" reads GATTACA in1 --mates in2 -o out1 --mates-output out2 &
        timeout 60 paste out1 out2 | wc -l; wait $!"#;
    pairs(20_000).shell(script).prints("160000\n");
    pairs(1).shell(&format!("echo old >a; {PAIRED} -o /dev/stdout >>a; head -2 a")).prints("old\n@p0/1\n");
}
