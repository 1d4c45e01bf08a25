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
    let text = "cat\n".repeat(200_000);
    let dir = Scratch::new().file("t", &text).file("other", "dog");
    dir.shell("$IGLA index build t -o i; cp i before").exits(0);
    for (held, change) in [("t", "replace --in-place cat dog t"), ("i", "index build other -o i")] {
        // The search holds the file while it waits to print.
        let script = format!("$IGLA grep --raw -a '' {held} | (read -n1; $IGLA {change})");
        dir.shell(&script).fails("another program has it open");
    }
    assert!(dir.read("t") == text.as_bytes() && dir.read("i") == dir.read("before"));
    dir.shell("ls -A").prints("before\ni\nother\nt\n");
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
