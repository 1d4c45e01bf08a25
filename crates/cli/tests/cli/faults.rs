//! `igla grep` and `igla find` when the world does not behave: pipes, disks, odd files and limits.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, PermissionsExt, symlink};
use std::process::{Child, ChildStdout};
use std::sync::mpsc;
use std::time::Duration;

use crate::*;

const SEARCHES: [&str; 2] = ["grep", "find"];

fn start(dir: &Scratch, args: &[&str]) -> (Child, BufReader<ChildStdout>) {
    let mut command = dir.command(IGLA, args);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let stdout = BufReader::new(child.stdout.take().unwrap());
    (child, stdout)
}

/// Gives up, rather than hanging the suite, if `work` blocks for good.
fn without_hanging<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()));
    receiver.recv_timeout(Duration::from_secs(60)).expect("it blocked or panicked")
}

#[cfg(target_os = "linux")]
fn peak_megabytes(child: &Child) -> u64 {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap() / 1024
}

#[test]
fn matches_on_a_live_pipe_appear_as_they_come() {
    let cases: [(&[&str], &str, &str); 6] = [
        (&["grep", "hit"], "a hit\n", "a hit\n"),
        (&["grep", "-A1", "żal"], "żal\n", "żal\n"),
        (&["find", "hit"], "a hit", ":hit\n"),
        (&["find", "-iw", "-e", "hit", "-e", "a much longer pattern"], "a HIT\n", ":HIT\n"),
        (&["find", "--around", "2", "hit"], "a hit.\n", ":a hit.\\n\n"),
        (&["find", "--rule", "longest", "B"], "B", ":B\n"),
    ];
    for (args, text, ending) in cases {
        let (mut child, mut stdout) = start(&Scratch::new(), args);
        without_hanging(move || {
            let mut stdin = child.stdin.take().unwrap();
            // The second round comes after enough text for threads to have started.
            for filler in ["\n".to_owned(), format!("{}\n", ".".repeat(999)).repeat(1500)] {
                stdin.write_all((filler + text).as_bytes()).unwrap();
                assert!(std::iter::from_fn(|| read_line(&mut stdout)).any(|line| line.ends_with(ending)));
            }
            drop(stdin);
            assert!(child.wait().unwrap().success());
        });
    }
}

fn read_line(stdout: &mut impl BufRead) -> Option<String> {
    let mut line = String::new();
    (stdout.read_line(&mut line).unwrap() > 0).then_some(line)
}

#[test]
fn a_search_that_is_done_does_not_wait_for_its_pipe() {
    for args in [&["grep", "-m1"][..], &["grep", "-q"], &["grep", "-l"], &["find", "-m1"], &["grep", "-j2"]] {
        let (mut child, _stdout) = start(&Scratch::new(), &[args, &["hit"]].concat());
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all((format!("{}\n", ".".repeat(999)).repeat(2000) + "\0hit\n").as_bytes()).unwrap();
        assert!(without_hanging(move || child.wait().unwrap().success()));
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let dir = Scratch::new().file("t", "hit\n".repeat(600_000));
    for search in SEARCHES {
        for operands in ["t", "t t t", "- < <(yes hit)"] {
            let run = dir.shell(&format!("set -o pipefail; $IGLA {search} hit {operands} | head -n1"));
            assert!(run.exits(0).is_quiet().text().ends_with("hit\n"));
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let dir = Scratch::new().file("small", "hit\n").file("large", "hit\n".repeat(600_000));
    for search in SEARCHES {
        for operands in ["small", "large small"] {
            dir.shell(&format!("$IGLA {search} hit {operands} >/dev/full"))
                .fails("write error: No space left");
        }
    }
}

/// The search cannot get far while nobody reads its output, so the file changes under it.
#[test]
fn a_file_may_shrink_or_grow_during_the_search() {
    let line = format!("hit{}\n", ".".repeat(12));
    for search in SEARCHES {
        for (len, wanted) in [(4 << 20, 1 << 18), (7 << 20, (6 << 16) + 1)] {
            let dir = Scratch::new().file("t", line.repeat(6 << 16));
            let (mut child, mut stdout) = start(&dir, &[search, "-j2", "hit", "t"]);
            stdout.fill_buf().unwrap();
            let file = fs::OpenOptions::new().write(true).open(dir.path("t")).unwrap();
            file.write_all_at(format!("{}hit\n", ".".repeat((1 << 20) - 4)).as_bytes(), 6 << 20).unwrap();
            file.set_len(len).unwrap();
            assert_eq!(stdout.lines().count(), wanted);
            assert!(child.wait().unwrap().success());
        }
    }
}

/// A file of this size is searched in place, where a page that is gone would end the process.
#[test]
fn a_large_file_may_shrink_or_grow_during_the_search() {
    let line = format!("hit{}\n", ".".repeat(60));
    for (len, wanted) in
        [(0, None), (10 << 20, Some(10 << 14)), (20 << 20, Some(20 << 14)), (25 << 20, Some(25 << 14))]
    {
        let dir = Scratch::new().file("t", line.repeat(20 << 14));
        let (mut child, mut stdout) = start(&dir, &["grep", "-j2", "hit", "t"]);
        stdout.read_exact(&mut vec![0; 1 << 20]).unwrap();
        let file = fs::OpenOptions::new().write(true).open(dir.path("t")).unwrap();
        file.write_all_at(line.repeat(5 << 14).as_bytes(), 20 << 20).unwrap();
        file.set_len(len).unwrap();
        let rest =
            stdout.lines().inspect(|found| assert_eq!(found.as_ref().unwrap(), line.trim_end())).count();
        assert!(wanted.is_none_or(|wanted| wanted == (1 << 14) + rest));
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_file_searched_in_place_gives_what_a_pipe_gives() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < 18 << 20 {
        let length = if random.usize(..500) == 0 { 5000 } else { random.usize(..200) };
        text += &".".repeat(length);
        text += ["\n", "\n", "\n", "\n", "\n", " hit\n", "Hit.", "\nhit\n"][random.usize(..8)];
    }
    let dir = Scratch::new().file("binary", text.clone() + "\0hit\n" + &text[..1 << 20]).file("t", text);
    for flags in ["-nb", "-c", "-ion", "-wm40000", "-x", "-nC1"] {
        let piped = dir.shell(&format!("cat t | $IGLA grep {flags} hit"));
        assert!(!piped.stdout.is_empty());
        dir.run(&["grep", flags, "hit", "t"]).prints(&piped.stdout).is_quiet();
    }
    dir.shell("cmp <($IGLA grep -c hit binary) <(cat binary | $IGLA grep -c hit)").prints("").is_quiet();
    dir.shell("$IGLA grep -I hit binary | grep -cv hit").outputs("0\n");
}

#[test]
fn a_file_is_not_searched_into_itself() {
    for search in SEARCHES {
        let dir = Scratch::new().file("a", "hit\n");
        dir.shell(&format!("$IGLA {search} hit a out > out")).fails("out: input file is also the output");
    }
}

#[test]
fn unreadable_files_and_folders_do_not_stop_the_others() {
    let dir = Scratch::new().file("d/a/x", "hit").file("d/b", "hit").file("d/c", "hit");
    let set_mode =
        |name, mode| fs::set_permissions(dir.path(name), fs::Permissions::from_mode(mode)).unwrap();
    set_mode("d/a", 0);
    set_mode("d/b", 0);
    // Permissions do not hold for root, until it gives up the right to override them.
    let is_root = fs::read(dir.path("d/b")).is_ok();
    let restricted = if is_root { "setpriv --bounding-set=-dac_override,-dac_read_search" } else { "" };
    if dir.shell(&format!("{restricted} true")).code == 0 {
        for search in ["grep -rbo", "find"] {
            let run = dir.shell(&format!("{restricted} $IGLA {search} hit d"));
            run.outputs("d/c:0:hit\n").fails("d/a: Permission denied").says("d/b: Permission denied");
        }
    }
    set_mode("d/a", 0o755);
}

#[test]
fn links_are_followed_only_when_named_or_asked_for() {
    let dir = Scratch::new().file("d/a", "hit\n");
    for (target, link) in [(".", "d/loop"), ("a", "d/twin"), ("self", "self")] {
        symlink(target, dir.path(link)).unwrap();
    }
    dir.run(&["find", "hit", "d", "d/twin"]).prints("d/a:0:hit\nd/twin:0:hit\n").is_quiet();
    dir.run(&["grep", "-r", "hit", "d"]).prints("d/a:hit\n").is_quiet();
    dir.run(&["grep", "-R", "hit", "d"]).prints("d/a:hit\nd/twin:hit\n").says("d/loop: warning: recursive");
    dir.run(&["find", "hit", "self"]).fails("self: Too many levels");
}

#[test]
fn a_fifo_is_read_when_named_and_skipped_in_a_folder() {
    for search in ["grep -rbo", "find"] {
        let dir = Scratch::new().file("d/a", "hit");
        let script =
            format!("mkfifo d/fifo; $IGLA {search} hit d; echo hit > d/fifo & $IGLA {search} hit d/fifo");
        without_hanging(move || _ = dir.shell(&script).prints("d/a:0:hit\n0:hit\n"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn files_that_misreport_their_size_are_read_whole() {
    for search in SEARCHES {
        igla(&[search, "-c", "VmPeak", "/proc/self/status"], "").prints("1\n");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn names_and_patterns_need_not_be_utf8() {
    let dir = Scratch::new().file(OsStr::from_bytes(b"d/\xff"), b"a\xfe\n");
    let args =
        |words: &'static [u8]| words.split(|&byte| byte == b' ').map(OsStr::from_bytes).collect::<Vec<_>>();
    dir.run(&args(b"grep -ra \xfe d")).prints(b"d/\xff:a\xfe\n");
    dir.run(&args(b"find \xfe d")).prints("d/\\xff:1:\\xfe\n");
    dir.run(&args(b"find a gone\xff")).fails("gone\\xff");
}

#[test]
fn many_files_need_few_descriptors() {
    let dir = Scratch::new();
    let deep = "d/".repeat(100);
    (0..20_000)
        .for_each(|n| dir.write(format!("{}/{n}", if n < 100 { &deep[..2 * n + 1] } else { "d" }), "hit\n"));
    for search in ["grep -r", "find", "find -j200"] {
        dir.shell(&format!("ulimit -n 64; $IGLA {search} hit d | wc -l | tr -d ' '"))
            .prints("20000\n")
            .is_quiet();
    }
}

#[test]
#[ignore = "reads 4 GiB twice"]
fn offsets_past_4_gib_are_right() {
    let (dir, at) = (Scratch::new(), (4 << 30) + 1);
    let file = fs::File::create(dir.path("t")).unwrap();
    (0..=4096).for_each(|megabytes| file.write_all_at(b"\n", megabytes << 20).unwrap());
    file.write_all_at(b"hit\n", at).unwrap();
    for search in ["grep -ab", "find"] {
        dir.shell(&format!("$IGLA {search} hit t")).prints(format!("{at}:hit\n"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn find_does_not_hold_a_long_line() {
    let script = "(head -c 200000000 /dev/zero; echo hit) | (ulimit -v 150000; $IGLA find -j2 hit)";
    Scratch::new().shell(script).prints("200000000:hit\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_slow_reader_of_endless_matches_keeps_memory_flat() {
    let list: String = (1..=30).map(|len| "a".repeat(len) + "\n").collect();
    let dir = Scratch::new().file("list", list).file("t", "a".repeat(8 << 20));
    for operands in [&["t"][..], &["t", "t", "t", "t", "t"]] {
        let (mut child, mut stdout) = start(&dir, &[&["find", "-j4", "-f", "list"], operands].concat());
        stdout.read_exact(&mut vec![0; 20 << 20]).unwrap();
        assert!(peak_megabytes(&child) < 64);
        drop(stdout);
        assert!(child.wait().unwrap().success());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_does_not_fit_in_memory_is_refused() {
    let dir = Scratch::new().file("t", "hit\n");
    fs::File::create(dir.path("huge")).unwrap().set_len(5 << 30).unwrap();
    let limited = |command: &str| dir.shell(&format!("ulimit -v 150000; $IGLA {command}"));
    limited("grep -j1 -a hit huge t").outputs("t:hit\n").fails("huge: a line is too long for the memory");
    limited("grep -a hit < <(cat huge)").fails("a line is too long for the memory");
    limited("find -f huge t").fails("limit of 4 GiB");
    limited("find -f <(cat huge) t").fails("out of memory");
    limited("find -f <(seq 5000000) t").fails("memory");
}

/// The input goes on until the terminal has shown the bar, however long that takes.
#[cfg(target_os = "linux")]
#[test]
fn a_long_run_shows_progress_on_a_terminal_only() {
    let dir = Scratch::new().file("t", "hit\n").file("shown", "");
    let feed = "until grep -q searching shown; do echo; done";
    let both =
        format!("({feed}) | $IGLA find -c hit >quiet 2>&1 & ({feed}) | $IGLA find -j1 -c hit - t >out; wait");
    let script = format!("TERM=xterm timeout 60 script -qfec '{both}' shown");
    assert!(dir.shell(&script).exits(0).text().ends_with("\x1b[2K"), "the bar is cleared");
    assert_eq!((dir.read("out"), dir.read("quiet")), (b"(standard input):0\nt:1\n".into(), b"0\n".into()));
}
