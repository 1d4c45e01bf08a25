//! The inside of the `igla` command: flags in, printed text out. It is a library only so that the Python package can
//! run the command; nothing here is stable.
//!
//! A subcommand is a module with a clap `Args` struct and `fn run(Args) -> anyhow::Result<Outcome>`, registered in
//! `command.rs`. The work is done by `igla-files` and the other crates, with these parts around it:
//!
//! | module | job |
//! |---|---|
//! | `args`, `reach` | groups of flags that several subcommands share: patterns, and which files are read |
//! | `output`, `json` | standard output |
//! | `messages`, `progress` | standard error |
//! | `console` | all three, as the outlet of a scan |

#![doc(hidden)]

mod args;
mod command;
mod compare;
mod console;
mod exhaustion;
mod explain;
mod find;
mod getopt;
mod grep;
mod index;
mod json;
mod manual;
mod messages;
mod output;
mod progress;
mod reach;
mod replace;
pub mod reuse;

pub use command::{Outcome, main};
pub use exhaustion::Allocator;
use igla_files::escape;
