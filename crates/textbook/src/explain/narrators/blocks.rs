//! Wu-Manber.

use serde_json::Map;

use crate::checks::distinct;
use crate::explain::letter::{Letter, plain, spell};
use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::{Blank, say, words};
use crate::{Error, Event, Reason, WuManber};

pub fn wu_manber(story: &mut Story) -> Result<(), Error> {
    let (patterns, text) = (story.patterns.clone(), story.text.clone());
    let tables = WuManber::new(&patterns)?;
    let (w, len) = (tables.window(), tables.block());
    let mut blocks: Vec<&[Letter]> = patterns.iter().flat_map(|pattern| pattern[..w].windows(len)).collect();
    blocks.sort_unstable();
    blocks.dedup();
    add_table(story, &tables, &blocks)?;
    let column = |block: &[Letter]| blocks.binary_search(&block).unwrap_or(blocks.len());
    let last_block = |start: usize| &text[start + w - len..start + w];
    // The shortest pattern stands for the window.
    let shortest = patterns.iter().position(|pattern| pattern.len() == w).unwrap_or(0);

    story.run(&mut |story, event| {
        story.set("w", w);
        story.set("B", len);
        match event {
            Event::Block { pattern, start, shift } => {
                let (head, block) = (&patterns[pattern][..w], &patterns[pattern][start..start + len]);
                (story.pattern, story.view.focus) = (pattern, Some(start..start + len));
                story.set("block", block.written());
                story.write((0, 1, column(block)), shift);
                let key = if shift == w - len - start { "block.nearest" } else { "block.farther" };
                say!(story, "entry", key, block, shift, head);
            }
            Event::BlockShift { start, .. } => {
                story.try_at(shortest, start);
                story.view.focus = Some(start + w - len..start + w);
                story.set("block", last_block(start).written());
                say!(story, "read", "block-read", start, block = last_block(start));
            }
            Event::Candidate { pattern, start } => {
                story.try_at(pattern, start);
                story.view.lit.extend([1, 2].map(|row| (0, row, column(last_block(start)))));
                say!(
                    story,
                    "hit",
                    "block-check",
                    block = last_block(start),
                    pattern = &patterns[pattern][..]
                );
            }
            Event::Shift { by, reason: Reason::Block } => {
                let start = story.window.unwrap_or(0);
                let block = last_block(start);
                story.view.focus = Some(start + w - len..start + w);
                story.view.lit.push((0, 1, column(block)));
                let key = if column(block) < blocks.len() || len == 1 { "why.block" } else { "why.no-block" };
                story.shift(by, words!(story, key, block, kept = &block[1..]));
            }
            _ => {
                story.stage = matches!(event, Event::Shift { .. }).then_some("next");
                story.tell(event);
            }
        }
    })
}

/// For each of the `blocks`, and then for all others: the shift, and the patterns whose heads it ends.
fn add_table(story: &mut Story, tables: &WuManber<Letter>, blocks: &[&[Letter]]) -> Result<(), Error> {
    let (window, len) = (tables.window(), tables.block());
    let shifts = blocks.iter().filter_map(|block| tables.shift(block)).chain([window - len + 1]);
    let patterns = distinct(&story.patterns)?;
    let ends = |block: &&[Letter]| {
        let ending = patterns.iter().filter(|(_, pattern)| pattern[..window].ends_with(block));
        ending.map(|(_, pattern)| spell(pattern)).collect::<Vec<_>>().join(", ")
    };
    let labels = blocks.iter().map(|block| spell(block)).chain([story.word("label.other")]);
    let grid = Grid::new(words!(story, "title.blocks", window)).row(
        Role::Heading,
        &story.word("label.block"),
        labels,
    );
    let grid = grid.values("shift", shifts.clone());
    story.grids.push(grid.values(&story.word("label.check"), blocks.iter().map(ends).chain([String::new()])));
    let keys = blocks.iter().map(|block| plain(block)).chain(["other".into()]);
    story.table("shift", keys.zip(shifts.map(Into::into)).collect::<Map<_, _>>());
    story.table("window", window);
    story.table("block", len);
    Ok(())
}
