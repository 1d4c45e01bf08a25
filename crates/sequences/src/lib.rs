//! Motifs and k-mers in FASTA and FASTQ files, on the pipeline of [`igla_files`].
//!
//! [`Motifs`] finds occurrences in the sequences, across line wraps and on either strand. [`reads`] keeps or drops whole
//! records. This crate uses nothing but the public API of `igla-files`, so it shows how to add a kind of record.
//!
//! It is released with the `igla` command and for it. Its interface may change in any release.
#![forbid(unsafe_code)]

mod fasta;
mod motifs;
mod problem;
pub mod reads;
mod search;
mod spelling;

pub use motifs::Motifs;
pub use problem::Problem;
pub use search::Row;
pub use spelling::Spelling;
