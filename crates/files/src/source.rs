//! What an input is called, and what there is to say about one.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::cause::describe;
use crate::os::os_string;
use crate::{Cause, Escaped};

/// A file, a member of an archive, or standard input. `Display` gives its name with control characters escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    path: PathBuf,
    stdin: bool,
    members: Vec<PathBuf>,
    /// Globs that take only some files do not keep an archive from being opened, so its name alone rules nothing out.
    is_wanted: bool,
}

impl Source {
    /// What an operand names: `-` is standard input.
    pub fn operand(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        if path.as_os_str() == "-" {
            Self { stdin: true, ..Self::file("(standard input)") }
        } else {
            Self::file(path)
        }
    }

    /// A file, even if it is called `-`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), stdin: false, members: Vec::new(), is_wanted: true }
    }

    pub(crate) fn member(&self, name: &[u8], is_wanted: bool) -> Self {
        let members = self.members.iter().cloned().chain([os_string(name).into()]).collect();
        Self { members, is_wanted, ..Self::file(os_string(&[self.name(), b"{", name, b"}"].concat())) }
    }

    /// A record of this text, which is named as a member of an archive is.
    #[must_use]
    pub fn record(&self, name: &[u8]) -> Self {
        self.member(name, true)
    }

    pub(crate) fn wanted(self, is_wanted: bool) -> Self {
        Self { is_wanted, ..self }
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    /// For a member of an archive, its path in each archive around it, from the outermost. Otherwise empty.
    pub fn members(&self) -> &[PathBuf] {
        &self.members
    }

    /// The path as the user would write it, `(standard input)`, or `a.tgz{in.zip}{x/n.txt}` for a member.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The bytes of [`path`](Self::path).
    pub fn name(&self) -> &[u8] {
        self.path.as_os_str().as_encoded_bytes()
    }

    /// Whether this is standard input.
    pub fn is_stdin(&self) -> bool {
        self.stdin
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Escaped(self.name()).fmt(f)
    }
}

/// Something to know about an input, other than its matches. `Display` gives `PATH: MESSAGE`.
#[derive(Clone, Debug)]
pub struct Notice {
    source: Source,
    kind: NoticeKind,
    cause: Cause,
    message: String,
}

/// How much a [`Notice`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoticeKind {
    /// The input could not be read, or not all of it, so matches may be missing.
    Failure(io::ErrorKind),
    /// A link led back to a folder above. Nothing is missing.
    Loop,
    /// Something was guessed, or may not be what was meant.
    Remark,
    /// An archive, a document, a compressed file or JSON was searched as the bytes it is.
    Unopened,
}

impl Notice {
    pub(crate) fn new(source: &Source, kind: NoticeKind, message: impl fmt::Display) -> Self {
        Self { source: source.clone(), kind, cause: Cause::Other, message: message.to_string() }
    }

    /// Says that `error` kept some or all of an input from being read.
    pub fn failure(source: &Source, error: &io::Error) -> Self {
        Self::new(source, NoticeKind::Failure(error.kind()), describe(error)).because(Cause::of(error))
    }

    /// A notice of the kind [`Remark`](NoticeKind::Remark).
    pub fn remark(source: &Source, message: impl fmt::Display) -> Self {
        Self::new(source, NoticeKind::Remark, message)
    }

    pub(crate) fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    /// The input that it is about.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// How much it matters.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// What lies behind it, for a program that can advise its user.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// Whether matches may be missing.
    pub fn is_failure(&self) -> bool {
        matches!(self.kind, NoticeKind::Failure(_))
    }

    pub(crate) fn error_kind(&self) -> io::ErrorKind {
        if let NoticeKind::Failure(kind) = self.kind { kind } else { io::ErrorKind::Other }
    }

    /// What happened, without the path. The wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.source, self.message)
    }
}
