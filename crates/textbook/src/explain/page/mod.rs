//! A story as one HTML page. The page's script only draws the steps that it is handed.

use std::collections::BTreeMap;

use serde::Serialize;

use super::letter::{Letter, glyph};
use super::record::{Graph, Grid, Phase, Step, View, to_json};
use super::story::Story;
use super::words::words;

#[derive(Serialize)]
struct Data<'a> {
    title: &'a str,
    idea: &'a str,
    origin: usize,
    searches: bool,
    text: Vec<String>,
    patterns: Vec<Vec<String>>,
    code: &'a [String],
    /// For each: its phase, and its noun in the singular and in the plural.
    counters: Vec<(Phase, &'a str, &'a str)>,
    grids: &'a [Grid],
    graph: &'a Option<Graph>,
    steps: Vec<Frame<'a>>,
    words: BTreeMap<&'a str, &'a str>,
}

#[derive(Serialize)]
struct Frame<'a> {
    #[serde(flatten)]
    step: &'a Step,
    #[serde(flatten)]
    view: &'a View,
}

pub fn data(story: &Story) -> String {
    let glyphs = |symbols: &Vec<Letter>| symbols.iter().copied().map(glyph).collect();
    let counter = |(phase, key, _)| (phase, story.words.noun(key, 1), story.words.noun(key, 2));
    to_json(&Data {
        title: story.algorithm.title(),
        idea: &story.listing.idea,
        origin: story.words.origin,
        searches: story.searches,
        text: glyphs(&story.text),
        patterns: story.patterns.iter().map(glyphs).collect(),
        code: &story.listing.code,
        counters: story.counts().into_iter().map(counter).collect(),
        grids: &story.grids,
        graph: &story.graph,
        steps: story.steps.iter().map(|step| Frame { step, view: &step.view }).collect(),
        words: story.words.section("page.").collect(),
    })
}

pub fn render(story: &Story) -> String {
    format!(
        include_str!("page.html"),
        title = words!(story, "page.title", title = story.algorithm.title()),
        noscript = story.word("page.noscript"),
        style = concat!(include_str!("look.css"), include_str!("page.css")),
        script = concat!(include_str!("graph.js"), include_str!("board.js"), include_str!("player.js")),
        // Without `<`, nothing in the user's text can close the script element.
        data = data(story).replace('<', "\\u003c"),
    )
}
