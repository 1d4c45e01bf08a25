//! The pairs on standard output: a table, or JSON lines.

use std::io::Write;

use igla_collection::{Findings, count, longest_passage};
use igla_reuse::Citation;

use super::Args;
use crate::json::{push_json, push_number};
use crate::{escape, messages, output};

/// More rows than these would push the ones that matter off a terminal.
const TERMINAL_ROWS: usize = 40;

/// A share for people. Only the whole is 100%, and only nothing is 0%.
fn percent(share: f64) -> String {
    match share {
        0.0 | 1.0 => format!("{}%", share * 100.0),
        ..0.01 => "<1%".into(),
        _ => format!("{}%", (share * 100.0).round().min(99.0)),
    }
}

pub(super) fn table(args: &Args, findings: &Findings) {
    let Findings { collection, comparison, .. } = findings;
    let names: Vec<String> =
        collection.documents.iter().map(|document| document.source.to_string()).collect();
    let all = &comparison.pairs;
    let shown = &all[..if output::is_terminal() { all.len().min(TERMINAL_ROWS) } else { all.len() }];
    let line = |text: std::fmt::Arguments| output::write(format!("{text}\n").as_bytes());

    if !shown.is_empty() {
        let b = if collection.first_source.is_some() { "B (source)" } else { "B" };
        let width = shown.iter().map(|pair| names[pair.a].chars().count()).max().unwrap_or(0).min(60);
        line(format_args!("of A  of B  passages  longest  {:width$}  {b}", "A"));
        for pair in shown {
            let passages = format!("{}{}", pair.passages.len(), if pair.passages_capped { "+" } else { "" });
            let (a_share, b_share, longest) =
                (percent(pair.a_share), percent(pair.b_share), longest_passage(pair));
            let (a, b) = (&names[pair.a], &names[pair.b]);
            line(format_args!("{a_share:>4}  {b_share:>4}  {passages:>8}  {longest:>7}  {a:width$}  {b}"));
        }
    }

    let mut footer = Vec::new();
    let compared = match collection.first_source {
        Some(first) => {
            format!("{} against {}", count(first, "document"), count(collection.source_count(), "source"))
        }
        None => count(names.len(), "document"),
    };
    let floor = if args.min_share > 0.0 {
        format!(" and a share of {}% or more", (args.min_share * 100.0) as f32)
    } else {
        String::new()
    };
    let summary = format!(
        "{compared}: {} with a passage of {} or more{floor}.",
        count(all.len(), "pair"),
        count(args.min_words, "word")
    );
    if all.is_empty() {
        messages::note(summary);
    } else {
        footer.push(format!("\n{summary}"));
    }
    if shown.len() < all.len() {
        footer.push(format!("The first {} are shown; a pipe, --csv or --json gets them all.", shown.len()));
    }
    let cited = shown.iter().flat_map(|pair| &pair.passages).filter(|passage| passage.citation().is_some());
    if let (true, false, cited @ 1..) = (output::is_terminal(), args.discount_quoted, cited.count()) {
        let cited = count(cited, "passage");
        footer.push(format!(
            "In quotation marks or references: {cited}. --discount-quoted leaves such text out."
        ));
    }
    match all.is_empty() {
        true => findings.remarks().iter().for_each(messages::note),
        false => footer.extend(findings.remarks()),
    }
    for problem in &collection.problems {
        footer.push(format!("NOT CHECKED: {}: {}", problem.source, escape::text(&problem.cause)));
    }
    footer.iter().for_each(|text| line(format_args!("{text}")));
}

pub(super) fn json(findings: &Findings) {
    let documents = &findings.collection.documents;
    let quoted = |name| {
        let mut json = Vec::new();
        push_json(&mut json, name);
        json
    };
    let names: Vec<_> = documents.iter().map(|document| quoted(document.source.name())).collect();
    let mut out = Vec::new();
    for pair in &findings.comparison.pairs {
        out.clear();
        for part in [&b"{\"a\":"[..], &names[pair.a], b",\"b\":", &names[pair.b]] {
            out.extend_from_slice(part);
        }
        let _ = write!(out, ",\"a_share\":{:?},\"b_share\":{:?},\"passages\":[", pair.a_share, pair.b_share);
        let (a, b) = (&documents[pair.a].text, &documents[pair.b].text);
        for (index, passage) in pair.passages.iter().enumerate() {
            for (key, number) in [
                (
                    if index == 0 { "{\"a_start\":" } else { ",{\"a_start\":" },
                    a.reported_offset(passage.a_range().start),
                ),
                (",\"a_end\":", a.reported_offset(passage.a_range().end)),
                (",\"b_start\":", b.reported_offset(passage.b_range().start)),
                (",\"b_end\":", b.reported_offset(passage.b_range().end)),
                (",\"words\":", passage.words() as u64),
            ] {
                out.extend_from_slice(key.as_bytes());
                push_number(&mut out, number);
            }
            for (key, citation) in [
                ("cited", passage.citation()),
                ("a_cited", passage.a_citation()),
                ("b_cited", passage.b_citation()),
            ] {
                let Some(citation) = citation else { continue };
                let _ = write!(
                    out,
                    ",\"{key}\":\"{}\"",
                    if citation == Citation::References { "references" } else { "quotation" }
                );
            }
            out.push(b'}');
        }
        out.extend_from_slice(if pair.passages_capped { b"],\"passages_capped\":true}\n" } else { b"]}\n" });
        output::write(&out);
    }
    findings.remarks().iter().for_each(messages::note);
}
