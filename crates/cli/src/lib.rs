//! The inside of the `igla` command: flags in, printed text out. It is a library only so that the Python package can
//! run the command; nothing here is stable.
//!
//! A subcommand is a module with a clap `Args` struct and `fn run(Args) -> anyhow::Result<Outcome>`, registered in
//! `command.rs`. The work is done by `igla-files` and the other crates, with these parts around it:
//!
//! | module | job |
//! |---|---|
//! | `args`, `matching`, `inputs`, `records` | flags that subcommands share: the patterns, what matches them, and what is read |
//! | `getopt`, `help` | GNU's spellings of flags; the short help |
//! | `output`, `escape`, `json`, `colors` | standard output |
//! | `page` | the file of `--html` |
//! | `messages`, `stats`, `stderr`, `progress` | standard error |
//! | `console` | all three, as the sink of a search |
//! | `worker` | this program as the process that reads a document |

#![doc(hidden)]

mod args;
mod colors;
mod command;
mod compare;
mod console;
mod escape;
mod exhaustion;
mod explain;
mod find;
mod getopt;
mod grep;
mod help;
mod index;
mod inputs;
mod json;
mod manual;
mod matching;
mod messages;
mod outcome;
mod output;
mod page;
mod progress;
mod reads;
mod records;
mod replace;
mod reuse;
mod stats;
mod stderr;
pub mod worker;

pub use command::{main, run};
pub use exhaustion::Allocator;
pub use outcome::Outcome;
