//! `replace --in-place` and `index build` under signals, full disks and tight limits.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};

use crate::*;

/// Writes past 8 KiB then fail as they do on a full disk.
const SMALL_DISK: &str = "trap '' XFSZ; ulimit -f 8";

fn with_old_index() -> Scratch {
    let dir = Scratch::new().file("t", "old");
    dir.run(&["index", "build", "t", "-o", "i"]).exits(0);
    dir
}

#[track_caller]
fn assert_only_the_old_index(dir: &Scratch) {
    dir.shell("$IGLA index verify i && $IGLA index count i old && ls -A").prints("i: ok\n1\ni\nt\n");
}

/// Starts igla with Ctrl-C in force, which it is not in a job that a script has put in the background.
fn start(dir: &Scratch, args: &[&str]) -> Child {
    let mut command = dir.command(IGLA, args);
    // SAFETY: `signal` may be called between fork and exec, and the default action needs no handler.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn signal(child: &Child, number: i32) {
    // SAFETY: `kill` takes no pointers, and the child has not been waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(child.id() as i32, number) }, 0);
}

/// Starts igla and stops it at a moment when it has written part of a new file.
fn caught_writing(dir: &Scratch, args: &[&str]) -> Child {
    let mut child = start(dir, args);
    let is_new = |path: &std::path::Path| {
        let target = fs::read_link(path).unwrap_or_default();
        target.starts_with(dir.path("").canonicalize().unwrap()) && !target.ends_with("t")
    };
    let descriptors = format!("/proc/{}/fd", child.id());
    loop {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it was seen writing");
        let mut open = fs::read_dir(&descriptors).into_iter().flatten().flatten().map(|entry| entry.path());
        if open
            .any(|path| is_new(&path) && fs::metadata(&path).is_ok_and(|new| new.is_file() && new.len() > 0))
        {
            signal(&child, libc::SIGSTOP);
            return child;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

#[test]
fn an_interrupted_build_leaves_the_old_index_and_no_litter() {
    for number in [libc::SIGINT, libc::SIGKILL] {
        let dir = with_old_index();
        let mut child = start(&dir, &["index", "build", "-", "-o", "i", "--shard-size", "20K"]);
        // Once this has gone down the pipe, shards have been written, and the build waits for more.
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(&b"new text ".repeat(50_000)).unwrap();
        signal(&child, number);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_only_the_old_index(&dir);
    }
}

#[test]
fn an_interrupted_replace_leaves_the_old_file_and_no_litter() {
    let old = "a".repeat(3_000_000);
    for number in [libc::SIGINT, libc::SIGKILL] {
        let dir = Scratch::new().file("t", &old);
        let mut child = caught_writing(&dir, &["replace", "--in-place", "a", "bb", "t"]);
        signal(&child, number);
        signal(&child, libc::SIGCONT);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        dir.shell("ls -A").prints("t\n");
        assert!(dir.read("t") == old.as_bytes());
    }
}

#[test]
fn what_another_program_appends_meanwhile_is_not_lost() {
    let dir = Scratch::new().file("t", "a".repeat(3_000_000));
    let child = caught_writing(&dir, &["replace", "--in-place", "a", "bb", "t"]);
    dir.shell("echo appended >> t").exits(0);
    signal(&child, libc::SIGCONT);
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("another program changed it"));
    assert!(output.status.code() == Some(2) && dir.read("t").ends_with(b"aaappended\n"));
}

#[test]
fn a_full_disk_leaves_the_old_index() {
    let dir = with_old_index();
    // With one shard the error comes at the end, and with many it must stop an endless input.
    dir.shell(&format!("{SMALL_DISK}; seq 9000 | $IGLA index build - -o i")).fails("i: File too large");
    dir.shell(&format!("{SMALL_DISK}; yes | $IGLA index build - -o i --shard-size 1K"))
        .fails("i: File too large");
    assert_only_the_old_index(&dir);
}

#[test]
fn a_full_disk_leaves_the_old_file_and_the_others_are_changed() {
    let big = "cat ".repeat(10_000);
    let dir = Scratch::new().file("big", &big).file("small", "cat");
    dir.shell(&format!("{SMALL_DISK}; $IGLA replace --in-place cat dog big small"))
        .fails("big: File too large");
    dir.shell("ls -A; cat small").prints("big\nsmall\ndog");
    assert!(dir.read("big") == big.as_bytes());
}

#[test]
fn a_dry_run_meets_a_folder_that_cannot_be_written() {
    for mode in ["--dry-run", "--in-place"] {
        igla(&["replace", mode, "Linux", "x", "/proc/version"], "")
            .outputs("")
            .fails("cannot make a temporary file");
    }
}

#[test]
fn a_full_or_closed_output_ends_the_run() {
    let dir = Scratch::new().file("t", "a\n".repeat(100_000));
    dir.run(&["index", "build", "t", "-o", "i"]).exits(0);
    dir.shell("$IGLA replace a b t > /dev/full").fails("No space left");
    dir.shell("$IGLA index find i a > /dev/full").fails("No space left");
    dir.shell("yes a | $IGLA replace a b | head -1").prints("b\n").is_quiet();
    dir.shell("$IGLA index find i a | head -1").prints("0:a\n").is_quiet();
}

#[test]
fn a_build_that_lacks_memory_says_so_and_works_with_less() {
    let dir = with_old_index();
    let build = "ulimit -v 200000; yes | head -c $SIZE | $IGLA index build - -j 1 -o i";
    dir.shell(&format!("SIZE=70M; {build}")).fails("try a smaller --memory");
    assert_only_the_old_index(&dir);
    dir.shell(&format!("SIZE=2M; {build} --memory 4M && $IGLA index count i y")).prints("1048576\n");
}

#[test]
fn replacing_takes_little_memory_however_much_it_writes() {
    let script =
        "ulimit -v 100000; head -c 3000 /dev/zero | tr '\\0' a | $IGLA replace a $(printf %0100000d) | wc -c";
    Scratch::new().shell(script).prints("300000000\n");
}

#[test]
fn many_files_need_few_descriptors() {
    let dir = Scratch::new();
    (0..100).for_each(|number| dir.write(format!("d/{number}"), "cat"));
    let script = "ulimit -n 16; $IGLA replace --in-place cat dog d && $IGLA index build d -o i && $IGLA index count i dog";
    dir.shell(script).prints("100\n");
}

#[test]
fn names_that_are_not_utf8_survive() {
    let script = r"mkdir d; echo cat > d/$'\xff'; $IGLA replace --in-place cat dog d && $IGLA index build d -o i &&
        $IGLA index find i dog && $IGLA index info i | head -1";
    Scratch::new().shell(script).prints("d/\\xff:0:dog\nunchanged\t4\td/\\xff\n");
}
