#![doc = include_str!("../README.md")]

// These serve the `igla` command and the Python package, which are released together with this crate. They are no
// part of its API.
#[doc(hidden)]
pub mod atomic;
#[doc(hidden)]
pub mod encoding;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod escape;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod lines;
#[doc(hidden)]
pub mod lists;
#[doc(hidden)]
pub mod occurrences;
#[doc(hidden)]
pub mod os;
#[doc(hidden)]
pub use igla::pool;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod scan;
#[doc(hidden)]
pub mod sequences;
#[doc(hidden)]
pub mod walk;

mod api;
mod delivery;
mod source;
mod tables;

pub use api::Files;
pub use delivery::{Line, Occurrence, Sink};
#[doc(inline)]
pub use encoding::Encoding;
#[doc(inline)]
pub use lists::{List, ListReader};
pub use source::{Notice, NoticeKind, Source};
pub use tables::Column;
