//! The inside of the `igla` command. It is a library only so that tests and fuzz targets can reach
//! the parsers: nothing here is stable.
//!
//! A subcommand is a module with a clap `Args` struct and `fn run(Args) -> anyhow::Result<Outcome>`,
//! registered in `command.rs`. It is put together from these parts:
//!
//! | module | job |
//! |---|---|
//! | [`args`] | groups of flags that several subcommands share |
//! | [`patterns`] | patterns from `-e`, `-f` and the first operand |
//! | [`walk`] | operands to files, in path order |
//! | [`input`] | a file to UTF-8 text, with offsets mapped back |
//! | `scan` | inputs to chunks, searched on several threads and reported in order |
//! | [`find::print`] | the lines of `igla find`: occurrences, counts and tallies |
//! | [`output`], [`escape`] | standard output, and users' text made safe for it |
//! | [`messages`], [`progress`] | standard error |

#![doc(hidden)]

pub mod args;
mod command;
mod compare;
pub mod escape;
mod exhaustion;
mod explain;
pub mod fasta;
pub mod find;
mod getopt;
mod grep;
pub mod hex;
mod index;
pub mod input;
mod manual;
pub mod messages;
pub mod output;
pub mod patterns;
pub mod progress;
pub mod replace;
pub mod reuse;
mod scan;
pub mod walk;

pub use command::{Outcome, main};
pub use exhaustion::Allocator;
