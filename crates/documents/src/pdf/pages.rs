//! From the lines of all pages to one text, with running heads and page numbers set apart.

use std::collections::HashMap;

use super::lines::Line;
use crate::Extracted;

/// The text of all pages, and the lines that were taken out of their margins.
pub(super) fn text(mut pages: Vec<Vec<Line>>) -> (Extracted, Extracted) {
    let (mut text, margins) = take_running_lines(&mut pages);
    for (lines, page) in pages.iter().zip(1..) {
        let mut steps: Vec<f64> = lines.windows(2).map(|pair| (pair[0].0 - pair[1].0).abs()).collect();
        steps.sort_by(f64::total_cmp);
        let usual_step = steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
        for (index, (height, line)) in lines.iter().enumerate() {
            text.push_line(page, line);
            let is_wide = |(next, _): &Line| (height - next).abs() > 1.25 * usual_step;
            let ends_paragraph =
                lines.get(index + 1).is_some_and(is_wide) && !line.ends_with(['-', '\u{AD}', '\u{2010}']);
            text.text.push_str(if ends_paragraph { "\n" } else { "" });
        }
    }
    (text, margins)
}

/// Takes out a page's top and bottom lines if most pages have them at that height, numbers aside. They would cut in
/// two every passage that runs over a page's end. Returns the first of each, unless it is only a number, and the rest.
fn take_running_lines(pages: &mut [Vec<Line>]) -> (Extracted, Extracted) {
    let key = |(height, text): &Line| (height.round() as i64, text.replace(char::is_numeric, ""));
    let edges = |lines: &[Line]| {
        let by_height = |&a: &usize, &b: &usize| lines[a].0.total_cmp(&lines[b].0);
        let mut edges = Vec::from_iter((0..lines.len()).min_by(by_height));
        edges.extend((0..lines.len()).max_by(by_height).filter(|&top| top != edges[0]));
        edges
    };
    let mut counts = HashMap::<_, usize>::new();
    for lines in pages.iter() {
        edges(lines).into_iter().for_each(|edge| *counts.entry(key(&lines[edge])).or_default() += 1);
    }
    let most = (pages.len() / 2).max(2);
    let (mut known, mut kept, mut taken) = (Vec::new(), Extracted::default(), Extracted::default());
    for (lines, page) in pages.iter_mut().zip(1..) {
        for edge in edges(lines) {
            let running = key(&lines[edge]);
            if counts[&running] >= most {
                let line = std::mem::take(&mut lines[edge].1);
                if line.contains(char::is_alphabetic) && !known.contains(&running) {
                    known.push(running);
                    kept.push_line(page, &line);
                } else {
                    taken.push_line(page, &line);
                }
            }
        }
        lines.retain(|(_, text)| !text.is_empty());
    }
    (kept, taken)
}
