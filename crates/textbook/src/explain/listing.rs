//! The pseudocode of each algorithm, read from `pseudocode.txt`.
//!
//! That file has a paragraph for each algorithm: its name, its idea in one line, then lines of `TAGS | CODE`.
//! A tag is `STAGE.KIND`, and marks the line that runs during the steps of that stage and kind.

use crate::Algorithm;

#[derive(Clone, Debug)]
pub struct Listing {
    pub idea: &'static str,
    lines: Vec<(&'static str, &'static str)>,
}

impl Listing {
    pub fn of(algorithm: Algorithm) -> Self {
        let from_name = include_str!("pseudocode.txt").lines().skip_while(|&line| line != algorithm.name());
        let mut paragraph = from_name.skip(1).take_while(|line| !line.is_empty());
        let idea = paragraph.next().unwrap_or_default();
        let split =
            |line: &'static str| line.split_once('|').map(|(tags, code)| (tags, code.get(1..).unwrap_or("")));
        Self { idea, lines: paragraph.filter_map(split).collect() }
    }

    pub fn code(&self) -> Vec<&'static str> {
        self.lines.iter().map(|line| line.1).collect()
    }

    pub fn line(&self, stage: &str, kind: &str) -> Option<usize> {
        let is_wanted = |tag: &str| tag.split_once('.') == Some((stage, kind));
        self.lines.iter().position(|line| line.0.split_whitespace().any(is_wanted))
    }
}
