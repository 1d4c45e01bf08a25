//! The flags that say which part of a text is searched, and how it reads.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use igla_files::{Column, Escape, Files};

/// `--field`, `--delimiter` and `--unescape`.
#[derive(Clone, clap::Args)]
#[command(about = None, long_about = None)]
#[group(skip)]
pub struct RecordArgs {
    /// Search only this column, or this key of JSON Lines; give the column's name or its number from 1, or a key such as
    /// user.id; can be repeated
    #[arg(long, value_name = "N|NAME")]
    pub field: Vec<Column>,
    /// The character between cells, or "tab" [default: tab, semicolon or comma, whichever the header has]
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    pub delimiter: Option<u8>,
    /// Undo these kinds of escape before searching; separate several with commas
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(["json", "url", "ansi"]).try_map(|name| name.parse::<Escape>()))]
    unescape: Vec<Escape>,
}

impl RecordArgs {
    /// Whether what is searched may differ from what is stored, and so may hold a line break that ends no line.
    pub fn is_given(&self) -> bool {
        !self.field.is_empty() || !self.unescape.is_empty()
    }

    /// For a command in which a delimiter has no other use.
    pub fn check_delimiter(&self) -> anyhow::Result<()> {
        anyhow::ensure!(self.delimiter.is_none() || !self.field.is_empty(), "--delimiter needs --field");
        Ok(())
    }

    /// `files`, with these flags.
    pub fn apply(&self, files: Files) -> Files {
        let files = self.field.iter().cloned().fold(files, Files::field);
        let files = self.delimiter.into_iter().fold(files, Files::delimiter);
        self.unescape.iter().copied().fold(files, Files::unescape)
    }
}

pub fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\r' | b'\n') => Ok(byte),
        _ => Err("give one ASCII character other than a quote, or \"tab\""),
    }
}
