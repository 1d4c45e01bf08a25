//! `igla generate`: man pages and shell completions, made from the argument definitions.

use std::path::PathBuf;

use anyhow::Context;

use crate::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  igla generate man ~/.local/share/man/man1
  igla generate completions bash > ~/.local/share/bash-completion/completions/igla
  igla generate completions fish > ~/.config/fish/completions/igla.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    what: What,
}

#[derive(clap::Subcommand)]
enum What {
    /// Write one man page for each command into a folder
    #[command(after_help = EXAMPLES)]
    Man {
        /// Where the pages go; it is made if missing
        folder: PathBuf,
    },
    /// Print the completions for a shell
    #[command(after_help = EXAMPLES)]
    Completions {
        /// The shell that will load them
        shell: clap_complete::Shell,
    },
}

pub(crate) fn run(args: Args, mut root: clap::Command) -> anyhow::Result<Outcome> {
    match args.what {
        What::Man { folder } => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(root, &folder))
            .with_context(|| folder.display().to_string())?,
        What::Completions { shell } => clap_complete::generate(shell, &mut root, "igla", &mut output::Stdout),
    }
    Ok(Outcome::Success)
}
