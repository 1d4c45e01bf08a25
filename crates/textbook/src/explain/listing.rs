//! The pseudocode of each algorithm, read from `pseudocode.txt`.
//!
//! That file has a paragraph for each algorithm: its name, its idea in one line, then lines of `TAGS | CODE`.
//! A tag is `STAGE.KIND`, and marks the line that runs during the steps of that stage and kind. As in
//! `words.txt`, `{this/that}` chooses by whether positions count from 0 or from 1.

use super::words::Words;

#[derive(Clone, Debug)]
pub struct Listing {
    pub idea: String,
    pub code: Vec<String>,
    tags: Vec<&'static str>,
}

impl Listing {
    pub fn of(name: &str, words: &Words) -> Self {
        let from_name = include_str!("pseudocode.txt").lines().skip_while(|&line| line != name);
        let mut paragraph = from_name.skip(1).take_while(|line| !line.is_empty());
        let idea = words.fill(paragraph.next().unwrap_or_default(), &[]);
        let lines = paragraph.filter_map(|line| line.split_once('|'));
        let (tags, code) =
            lines.map(|(tags, code)| (tags, words.fill(code.get(1..).unwrap_or(""), &[]))).unzip();
        Self { idea, code, tags }
    }

    pub fn line(&self, stage: &str, kind: &str) -> Option<usize> {
        let is_wanted = |tag: &str| tag.split_once('.') == Some((stage, kind));
        self.tags.iter().position(|tags| tags.split_whitespace().any(is_wanted))
    }

    /// Whether the code moves j by itself, so that later lines can ask where it stopped.
    pub fn steps_j(&self) -> bool {
        self.code.iter().any(|line| line.contains("j ← j"))
    }

    pub fn mentions(&self, variable: &str) -> bool {
        let is_edge = |symbol: char| !symbol.is_alphabetic() && symbol != '\'';
        self.code.iter().any(|line| line.split(is_edge).any(|word| word == variable))
    }
}
