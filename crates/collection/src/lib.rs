//! From a class's files to the passages that they share: which files count, how each is read, whose it is, and what a
//! reader must be told. `igla reuse` and the checker page both fill in a [`Check`] and run it, so they find the same pairs.
//!
//! This crate is released with the command and for it. Its interface may change in any release; other programs should use
//! `igla-reuse`, `igla-documents` and `igla-files`.
#![forbid(unsafe_code)]

mod authors;
mod check;
mod code_pages;
mod collection;
mod findings;
mod listener;
mod origin;
mod plain;
mod read;
mod report;
mod spreadsheet;
mod text;

pub use check::{Check, Inputs};
pub use collection::{Collection, Document, Problem};
pub use findings::{Findings, count, longest_passage};
pub use listener::{Listener, Setting};
pub use origin::{Given, Origin};
pub use text::Text;
