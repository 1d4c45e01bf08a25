//! A suffix-array index on disk: ask a large corpus many questions without scanning it.
//!
//! An index is one file that holds the text of its documents and their sorted suffixes. It is cut into
//! shards, which are sorted in parallel within a memory budget. A query is a binary search in each shard,
//! and reads a few dozen small pages of it. Every page has a checksum that is tested when it is read, so
//! damage gives an [`Error`] and not a wrong answer.
//!
//! Search is by exact bytes. Every occurrence is reported, as under [`igla::Rule::All`], and none spans
//! two documents.
//!
//! ```
//! use igla_index::Index;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("corpus.igla");
//! let mut writer = Index::builder().create(&path)?;
//! writer.add("a.txt", b"rabarbar")?;
//! writer.add("b.txt", b"barak")?;
//! writer.finish()?;
//!
//! let index = Index::open(&path)?;
//! assert_eq!(index.count("ar")?, 3);
//! assert_eq!(index.tally(["bar", "barbarb"])?, [3, 0]);
//! for found in index.find_iter(["rak"])? {
//!     let found = found?;
//!     assert_eq!(index.document(found.document())?.name(), "b.txt");
//!     assert_eq!((found.start(), found.end()), (2, 5));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod anchors;
mod build;
mod documents;
mod error;
mod format;
mod guide;
mod index;
mod layout;
mod memory;
mod pages;
mod query;
mod sources;

pub use build::{DocumentWriter, IndexBuilder, IndexWriter};
pub use documents::{Document, SourceStatus};
pub use error::Error;
pub use index::Index;
pub use query::{Match, Matches, Stretch};

/// The manual's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Manual;
