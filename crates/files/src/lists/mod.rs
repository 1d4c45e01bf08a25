//! Patterns and maps, read as people save them.

pub mod hex;
mod map;
mod patterns;

pub use map::{Map, Values};
pub use patterns::{Patterns, Syntax};
