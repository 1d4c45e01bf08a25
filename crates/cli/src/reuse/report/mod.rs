//! The HTML report: a fixed page, its style and scripts, and the findings as JSON.
//!
//! Users' text reaches the page only inside that JSON, and the scripts only ever make text nodes of it.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Findings;
use crate::escape;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("style.css");
const SCRIPTS: [&str; 4] = [
    include_str!("common.js"),
    include_str!("matrix.js"),
    include_str!("pair.js"),
    include_str!("overview.js"),
];
pub(super) const SIGNATURE: &str = r#"<meta name="generator" content="igla reuse">"#;

/// Room for every pair of 300 essays, in a page that still opens at once.
const MAX_PAIRS: usize = 50_000;
const MAX_PASSAGES: usize = 1_000_000;

pub(super) fn write(file: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    // No `<` may stand in a script element's data, or a text could close it.
    let data = data(findings).to_string().replace('<', "\\u003c");
    let (head, rest) = PAGE.split_once("/*style*/").expect("the page has a place for it");
    let (body, rest) = rest.split_once("/*data*/").expect("the page has a place for it");
    let (between, end) = rest.split_once("/*scripts*/").expect("the page has a place for it");
    for part in [head, STYLE, body, &data, between].into_iter().chain(SCRIPTS).chain([end]) {
        file.write_all(part.as_bytes())?;
    }
    Ok(())
}

fn data(findings: &Findings) -> Value {
    let Findings { args, collection, comparison } = findings;
    let mut passages = 0;
    let fitting = comparison.pairs.iter().take(MAX_PAIRS).take_while(|pair| {
        let has_room = passages < MAX_PASSAGES;
        passages += pair.passages.len();
        has_room
    });
    let listed = &comparison.pairs[..fitting.count()];
    let mut remarks = findings.remarks();
    if listed.len() < comparison.pairs.len() {
        remarks.push(format!(
            "This page holds the {} pairs with the highest shares, of {}; --csv and --json list them all.",
            listed.len(),
            comparison.pairs.len()
        ));
    }

    // A text that cannot be opened beside another stays out of the file.
    let mut is_listed = vec![false; collection.documents.len()];
    listed.iter().for_each(|pair| (is_listed[pair.a], is_listed[pair.b]) = (true, true));
    let documents = collection.documents.iter().zip(&comparison.documents).zip(is_listed);
    let documents = documents.map(|((document, summary), is_listed)| {
        json!({
            "path": document.source.to_string(),
            "words": summary.words,
            "shared": summary.shared_words,
            "partial": document.text.gap.is_some(),
            "text": if is_listed { document.text.as_str() } else { "" },
        })
    });
    // Rows of bare numbers keep the file small; `common.js` gives them their names.
    let pairs = listed.iter().map(|pair| {
        let mut row =
            vec![pair.a, pair.b, pair.a_shared_words, pair.b_shared_words, pair.passages_capped.into()];
        for passage in &pair.passages {
            let (a, b) = (passage.a_range(), passage.b_range());
            row.extend([a.start, a.end, b.start, b.end, passage.words()]);
        }
        row
    });
    let problems =
        collection.problems.iter().map(|problem| [problem.source.to_string(), escape::text(&problem.cause)]);
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "minWords": args.min_words,
        "minShare": args.min_share,
        "groupByFolder": args.group_by_folder,
        "templates": Value::from_iter(collection.templates.iter().map(|template| template.source.to_string())),
        "firstSource": collection.first_source,
        "remarks": remarks,
        "problems": Value::from_iter(problems),
        "documents": Value::from_iter(documents),
        "pairs": Value::from_iter(pairs),
    })
}
