//! A story as one HTML page. The page's script only draws the steps that it is handed.

use serde::Serialize;

use super::record::{Graph, Grid, Step, View};
use super::story::Story;
use super::wording::glyph;

#[derive(Serialize)]
struct Data<'a> {
    title: &'a str,
    idea: &'a str,
    text: Vec<String>,
    patterns: Vec<Vec<String>>,
    code: Vec<&'a str>,
    counters: Vec<&'a str>,
    grids: &'a [Grid],
    graph: &'a Option<Graph>,
    steps: Vec<Frame<'a>>,
}

#[derive(Serialize)]
struct Frame<'a> {
    #[serde(flatten)]
    step: &'a Step,
    #[serde(flatten)]
    view: &'a View,
}

pub fn render(story: &Story) -> String {
    let glyphs = |symbols: &Vec<char>| symbols.iter().copied().map(glyph).collect();
    let data = Data {
        title: story.algorithm.title(),
        idea: story.listing.idea,
        text: glyphs(&story.text),
        patterns: story.patterns.iter().map(glyphs).collect(),
        code: story.listing.code(),
        counters: story.counts().iter().map(|count| count.0).collect(),
        grids: &story.grids,
        graph: &story.graph,
        steps: story.steps.iter().map(|step| Frame { step, view: &step.view }).collect(),
    };
    format!(
        include_str!("page.html"),
        title = story.algorithm.title(),
        style = include_str!("page.css"),
        script = concat!(include_str!("graph.js"), include_str!("player.js")),
        // Without `<`, nothing in the user's text can close the script element.
        data = super::to_json(&data).replace('<', "\\u003c"),
    )
}
