//! What only the command for Windows does. `scripts/test-windows` runs these.

use crate::*;

#[test]
#[ignore = "needs Wine"]
fn wildcards_are_expanded_in_paths_and_nowhere_else() {
    let dir = Scratch::new()
        .file("a.txt", "*.txt")
        .file("ż.TXT", "*.txt")
        .file("d/[b].txt", "*.txt")
        .file("c.log", "a.txt");
    dir.run(&["grep", "*.txt", "?.txt", "*.log"]).prints("a.txt:*.txt\nż.TXT:*.txt\n");
    dir.run(&["find", "-l", "txt", "*/[b]*", "d\\"]).prints("d/[b].txt\nd\\[b].txt\n");
    dir.run(&["find", "-l", "--include", "*.log", "txt", "."]).prints("./c.log\n");
    dir.run(&["find", "txt", "*.none"]).fails("*.none");
}

#[test]
#[ignore = "needs Wine"]
fn a_file_that_another_program_holds_is_left_whole() {
    let dir = Scratch::new().file("t", "cat");
    dir.shell("$IGLA index build t -o i; cp i before").exits(0);
    for (held, change) in [("t", "replace --in-place cat dog t"), ("i", "index build before -o i")] {
        // The shell of Windows holds a file that it has redirected, here while `more` waits for its pipe.
        let holder = format!("wine cmd /c '(echo x> seen & more) >> {held}' < pipe");
        let script = format!(
            "rm -f pipe seen; mkfifo pipe; {holder} >&- 2>&- & exec 3> pipe; until [ -s seen ]; do :; done; $IGLA {change}"
        );
        dir.shell(&script).fails("another program has it open");
    }
    assert_eq!((dir.read("t"), dir.read("i")), (b"cat".to_vec(), dir.read("before")));
    dir.shell("ls -A").prints("before\ni\npipe\nseen\nt\n");
}

#[test]
#[ignore = "needs Wine"]
fn an_index_opens_on_the_other_system() {
    let (dir, native) = (Scratch::new().file("d/żółw.txt", "a needle"), env!("CARGO_BIN_EXE_igla"));
    assert_ne!(IGLA, native);
    for (maker, user) in [(IGLA, native), (native, IGLA)] {
        dir.shell(&format!("'{maker}' index build d -o i && '{user}' index find i needle"))
            .prints("d/żółw.txt:2:needle\n");
    }
}
