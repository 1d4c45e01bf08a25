//! Tests that run the real binary. A module takes what it needs with `use crate::*`:
//!
//! ```ignore
//! let dir = Scratch::new().file("a.txt", "rabarbar");
//! dir.run(&["find", "ar", "a.txt"]).prints("3:ar\n6:ar\n");
//! dir.run(&["find", "ar", "gone"]).fails("gone");
//! igla(&["find", "rak"], "rabarbar").exits(1);
//! ```

mod archives;
mod choosing;
mod compare;
mod docs;
mod explain;
mod faults;
mod find;
mod find_algorithm;
mod find_oracle;
mod grep;
mod grep_against_gnu;
mod hard_lists;
mod index;
mod inputs;
#[path = "../../../documents/tests/suite/make.rs"]
mod make;
mod ngrams;
mod real_files;
mod records;
mod replace;
mod reuse;
mod rewriting;
mod routes;
mod sequences;
mod tables;
mod text;
mod usage;
mod windows;
mod words;
mod write_faults;

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The path of the binary, or of what a script puts in its place.
pub const IGLA: &str = match option_env!("IGLA_UNDER_TEST") {
    Some(path) => path,
    None => env!("CARGO_BIN_EXE_igla"),
};

/// Runs igla in an empty folder.
pub fn igla(args: &[impl AsRef<OsStr>], stdin: impl AsRef<[u8]>) -> Run {
    Scratch::new().pipe(args, stdin)
}

/// Random numbers that are the same in every run, unless `IGLA_SEED` picks others.
pub fn seeded() -> fastrand::Rng {
    fastrand::Rng::with_seed(std::env::var("IGLA_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// A temporary folder to run igla in.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// An empty folder, removed when this is dropped.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// [`write`](Self::write), for chaining.
    pub fn file(self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    /// Writes a file, and makes the folders above it.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Reads a file.
    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The full path of `name`.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Any program, set to run in this folder, for tests that wire it up themselves.
    pub fn command(&self, program: &str, args: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path()).env_remove("GREP_COLORS").env_remove("GREP_COLOR");
        command
    }

    /// Runs igla with nothing on its standard input.
    pub fn run(&self, args: &[impl AsRef<OsStr>]) -> Run {
        self.pipe(args, "")
    }

    /// Runs igla with `stdin` coming down a pipe.
    pub fn pipe(&self, args: &[impl AsRef<OsStr>], stdin: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(IGLA, args), stdin.as_ref())
    }

    /// Runs a shell script in which `$IGLA` is the binary.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(self.command("bash", &["-c", script]).env("IGLA", IGLA), b"")
    }
}

/// A finished run. The checks return it, so that they can be chained.
pub struct Run {
    command: String,
    /// Standard output.
    pub stdout: Vec<u8>,
    /// Standard error.
    pub stderr: String,
    /// The exit code; -1 after a signal.
    pub code: i32,
}

impl Run {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command, stdin: &[u8]) -> Self {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The program may rightly stop before it has read everything.
            scope.spawn(move || _ = pipe.write_all(stdin));
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        Self {
            command: format!("{command:?}"),
            stdout: output.stdout,
            stderr,
            code: output.status.code().unwrap_or(-1),
        }
    }

    /// Standard output, which must be UTF-8.
    #[track_caller]
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }

    /// Checks the exit code.
    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, code, "{}\n{}", self.command, self.stderr);
        self
    }

    /// Checks standard output, whatever the exit code.
    #[track_caller]
    pub fn outputs(&self, wanted: impl AsRef<[u8]>) -> &Self {
        let (got, wanted) = (&self.stdout[..], wanted.as_ref());
        let same = got.iter().zip(wanted).take_while(|(a, b)| a == b).count();
        let near = |bytes: &[u8]| {
            bytes[same.saturating_sub(300)..bytes.len().min(same + 300)].escape_ascii().to_string()
        };
        let (command, stderr) = (&self.command, &self.stderr);
        assert!(
            got == wanted,
            "{command}\ndiffers at byte {same}\n   got: {}\nwanted: {}\n{stderr}",
            near(got),
            near(wanted)
        );
        self
    }

    /// Checks standard output, and that the exit code is 0.
    #[track_caller]
    pub fn prints(&self, wanted: impl AsRef<[u8]>) -> &Self {
        self.outputs(wanted).exits(0)
    }

    /// Checks that standard error holds `words`.
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.stderr.contains(words), "{}\nstderr lacks {words:?}: {}", self.command, self.stderr);
        self
    }

    /// Checks that standard error is empty.
    #[track_caller]
    pub fn is_quiet(&self) -> &Self {
        assert_eq!(self.stderr, "", "{}", self.command);
        self
    }

    /// Checks that the exit code is 2 and that standard error holds `words`.
    #[track_caller]
    pub fn fails(&self, words: &str) -> &Self {
        self.exits(2).says(words)
    }
}
