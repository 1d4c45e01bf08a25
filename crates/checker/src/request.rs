//! What the page asks for.

use std::collections::HashMap;
use std::num::NonZero;
use std::path::PathBuf;

use igla_files::Column;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Request {
    pub ask: Ask,
    pub essays: Vec<PathBuf>,
    pub sources: Vec<PathBuf>,
    pub assignment: Vec<PathBuf>,
    pub settings: Settings,
    /// The files at which an earlier try of this request crashed or hung, each with what to say of it.
    pub refused: HashMap<String, String>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Ask {
    Check,
    /// The first row of the first essay, which is a table.
    FirstRow,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    pub min_words: usize,
    pub max_gap: usize,
    pub discount_quoted: bool,
    pub discount_common: Option<usize>,
    pub group_by_folder: bool,
    /// Whether the essays are compared with the sources alone, and not with each other too.
    pub sources_only: bool,
    /// The columns of a table, from 1.
    answers: Option<NonZero<usize>>,
    names: Option<NonZero<usize>>,
    pub has_header: bool,
}

impl Settings {
    pub fn answers(&self) -> Option<Column> {
        self.answers.map(Column::Number)
    }

    pub fn names(&self) -> Option<Column> {
        self.names.map(Column::Number)
    }
}
