//! The inner loops, each written once over the vector layer.
//!
//! They share one habit: a loop over the text does not branch on what it sees. It notes its findings in a list
//! or a bit map, and another loop takes them from there. A mispredicted branch costs as much as filtering
//! several hundred bytes, so this is what keeps a filter fast when it passes one position in a hundred.

pub(crate) mod anchors;
pub(crate) mod ascii;
pub(crate) mod bloom;
pub(crate) mod classes;
pub(crate) mod common;
pub(crate) mod direct;
pub(crate) mod gram;
pub(crate) mod lines;
pub(crate) mod marks;
pub(crate) mod samples;
pub(crate) mod screen;
pub(crate) mod shift_or;
pub(crate) mod teddy;
pub(crate) mod words;
