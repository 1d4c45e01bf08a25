//! What the index keeps about each document.

use std::borrow::Cow;
use std::fs::{self, Metadata};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use crate::format::{RECORD_SIZE, word};

/// The size and modification time of a source file when it was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    size: u64,
    nanoseconds: u64,
}

impl Stamp {
    /// For text that came from no file.
    pub const NONE: Self = Self { size: u64::MAX, nanoseconds: 0 };

    pub fn of(metadata: &Metadata) -> Self {
        if !metadata.is_file() {
            return Self::NONE;
        }
        let nanoseconds = match metadata.modified().unwrap_or(UNIX_EPOCH).duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as u64,
            Err(before) => (before.duration().as_nanos() as u64).wrapping_neg(),
        };
        Self { size: metadata.len(), nanoseconds }
    }
}

/// A row of the document table. Each of its parts begins where that of the row before ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// The position after the document's separator.
    pub corpus_end: u64,
    pub anchors_end: u64,
    pub name_end: u64,
    pub stamp: Stamp,
}

impl Record {
    pub const BEFORE_FIRST: Self = Self { corpus_end: 0, anchors_end: 0, name_end: 0, stamp: Stamp::NONE };

    pub fn encode(&self) -> Vec<u8> {
        let words =
            [self.corpus_end, self.anchors_end, self.name_end, self.stamp.size, self.stamp.nanoseconds];
        words.map(u64::to_le_bytes).concat()
    }

    pub fn decode(bytes: &[u8; RECORD_SIZE]) -> Self {
        let [corpus_end, anchors_end, name_end, size, nanoseconds] = std::array::from_fn(|i| word(bytes, i));
        Self { corpus_end, anchors_end, name_end, stamp: Stamp { size, nanoseconds } }
    }
}

/// Where the parts of one document lie, checked against the header.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub number: u64,
    /// Positions in the corpus, without the separator.
    pub text: Range<u64>,
    pub anchors: Range<u64>,
    pub name: Range<u64>,
    pub stamp: Stamp,
}

/// One text in an index.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) name: PathBuf,
    pub(crate) source: PathBuf,
    pub(crate) text_len: u64,
    pub(crate) stamp: Stamp,
}

impl Document {
    /// The name that it was added under.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The bytes of its text, after any decompression and decoding.
    pub fn text_len(&self) -> u64 {
        self.text_len
    }

    /// Its source and, since it may be a member named `archive{member}`, each start of that which a brace follows.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> {
        let name = path_to_bytes(&self.source);
        let braces = (0..name.len()).filter(|&at| name[at] == b'{' && name.ends_with(b"}"));
        Vec::from_iter([name.len()].into_iter().chain(braces).map(|end| path_from_bytes(name[..end].into())))
            .into_iter()
    }

    /// Compares the size and modification time of its source file with those at the time of the build.
    /// A relative name is looked for in the folder where the build ran. For a member, that file is its archive.
    pub fn source_status(&self) -> SourceStatus {
        if self.stamp == Stamp::NONE {
            return SourceStatus::Unknown;
        }
        match self.files().map(fs::metadata).reduce(Result::or).expect("it has a source") {
            Ok(now) if Stamp::of(&now) == self.stamp => SourceStatus::Unchanged,
            Ok(_) => SourceStatus::Changed,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => SourceStatus::Missing,
            Err(_) => SourceStatus::Unknown,
        }
    }
}

/// What has become of the file that a document was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceStatus {
    /// It has the same size and modification time.
    Unchanged,
    /// Its size or modification time differs.
    Changed,
    /// It is gone.
    Missing,
    /// The text came from no file, or the file cannot be examined.
    Unknown,
}

impl std::fmt::Display for SourceStatus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Unchanged => "unchanged",
            Self::Changed => "changed",
            Self::Missing => "missing",
            Self::Unknown => "unknown",
        })
    }
}

pub(crate) fn path_to_bytes(path: &Path) -> Cow<'_, [u8]> {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStrExt::as_bytes(path.as_os_str()).into();
    #[cfg(not(unix))]
    return path.to_string_lossy().into_owned().into_bytes().into();
}

pub(crate) fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(&bytes).into_owned().into();
}
