//! Runs the `console` blocks of the README and the docs, and compares what they print with what is shown.
//! It also follows their links.
//!
//! A page is one shell session on a fresh copy of `samples/`. It starts inside the copy, or beside it if a
//! command on the page names the folder. Standard error is part of the output, as on a terminal.

use std::fs;
use std::path::{Path, PathBuf};

use crate::*;

struct Example {
    line: usize,
    command: String,
    output: String,
}

fn examples(page: &str) -> Vec<Example> {
    let mut found: Vec<Example> = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((fence, _)) = lines.find(|(text, _)| text.trim() == "```console") {
        let indent = &fence[..fence.len() - fence.trim_start().len()];
        let before = found.len();
        for (text, line) in lines.by_ref().take_while(|(text, _)| text.trim() != "```") {
            let text = text.strip_prefix(indent).unwrap_or(text);
            match (text.strip_prefix("$ "), found[before..].last_mut()) {
                (Some(command), _) => {
                    found.push(Example { line, command: command.into(), output: String::new() })
                }
                (None, Some(last)) if last.command.ends_with(['\\', '|']) => {
                    last.command += &format!("\n{text}")
                }
                (None, Some(last)) => last.output += &format!("{text}\n"),
                (None, None) => panic!("line {line}: a console block must begin with `$ `"),
            }
        }
    }
    found
}

/// Describes each example that prints something else than the page shows.
fn mistakes(page: &str, samples: &Path) -> Vec<String> {
    let examples = examples(page);
    let dir = Scratch::new();
    Run::of(&mut dir.command("cp", &[Path::new("-R"), samples, Path::new("samples")]), b"").exits(0);
    let beside = examples.iter().any(|example| example.command.contains("samples"));
    let mut script =
        format!("exec 2>&1; PATH=$(dirname \"$IGLA\"):$PATH; cd {}\n", if beside { "." } else { "samples" });
    for example in &examples {
        // A NUL ends each command's output; its exit status is kept for an `echo $?`.
        script += &format!("{}\n(status=$?; printf '\\0'; exit $status)\n", example.command);
    }
    let run = dir.shell(&script);
    let printed = String::from_utf8_lossy(&run.stdout);
    let mut outputs = printed.split_terminator('\0');
    let wrong = examples.iter().filter_map(|Example { line, command, output }| {
        let got = outputs.next().unwrap_or("(the shell had ended)");
        let same = got.lines().map(str::trim_end).eq(output.lines().map(str::trim_end));
        (!same).then(|| format!("{line}: $ {command}\nshown:\n{output}printed:\n{got}"))
    });
    wrong.collect()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The pages in some folders of the repository.
fn pages(folders: &[&str]) -> Vec<PathBuf> {
    let files = folders.iter().flat_map(|folder| fs::read_dir(root().join(folder)).unwrap());
    let paths = files.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

/// What a link to each heading of a page has after its `#`.
fn anchors(page: &str) -> Vec<String> {
    let headings = page.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '));
    let is_kept = |letter: &char| letter.is_alphanumeric() || " -_".contains(*letter);
    let anchor = |title: &str| String::from_iter(title.chars().filter(is_kept)).replace(' ', "-");
    headings.map(|(_, title)| anchor(&title.to_lowercase())).collect()
}

#[test]
fn links_lead_to_files_and_headings_that_exist() {
    let crates = ["cli", "documents", "files", "igla", "reuse"].map(|name| format!("crates/{name}"));
    let folders = [&[".", "docs", "bench/results"][..], &crates.each_ref().map(String::as_str)].concat();
    let mut broken = Vec::new();
    for path in pages(&folders).into_iter().filter(|path| !path.is_symlink()) {
        let page = fs::read_to_string(&path).unwrap();
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || anchors(&fs::read_to_string(&target).unwrap()).contains(&anchor.into());
            if !(target.exists() && (anchor.is_empty() || has_heading())) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn console_blocks_print_what_they_show() {
    let mut report = String::new();
    for path in pages(&[".", "docs"]) {
        for mistake in mistakes(&fs::read_to_string(&path).unwrap(), &root().join("samples")) {
            report += &format!("\n{}:{mistake}", path.file_name().unwrap().display());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn only_a_wrong_example_is_reported() {
    let samples = Scratch::new().file("a.txt", "text\n");
    let page =
        "```console\n$ cat \\\n  a.txt\ntext\n$ false\n$ echo $?\n1\n$ echo a\nb\n```\n```sh\n$ echo c\n```";
    assert_eq!(mistakes(page, &samples.path("")), ["8: $ echo a\nshown:\nb\nprinted:\na\n"]);
}
