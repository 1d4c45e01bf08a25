//! Two-Way.

use crate::explain::letter::Letter;
use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::{say, words};
use crate::{Error, Event, Reason, TwoWay};

pub fn two_way(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let (tables, m) = (TwoWay::new(pattern)?, pattern.len());
    let (cut, p, periodic) = (tables.cut(), tables.shift(), tables.is_periodic());
    story.table("cut", cut);
    story.table("shift", p);
    story.table("periodic", periodic);
    let values =
        [cut.to_string(), p.to_string(), story.word(if periodic { "label.yes" } else { "label.no" })];
    let parts = (0..m).map(|j| if j < cut { "L" } else { "R" });
    story
        .grids
        .push(story.by_position("title.parts", pattern, m).values(&story.word("label.part"), parts.clone()));
    let grid = Grid::new(story.word("title.stored")).row(
        Role::Heading,
        "",
        ["cut", "p", &story.word("label.periodic")],
    );
    story.grids.push(grid.values(&story.word("label.value"), &values));

    let searcher = story.build(&mut |story, event| {
        if let Event::Entry { index, value, .. } = event {
            story.view.focus = Some(value as usize..m);
            say!(
                story,
                "entry",
                ["greatest.forward", "greatest.reverse"][index],
                suffix = &pattern[value as usize..]
            );
        }
    })?;
    (story.stage, story.view.focus) = (Some("cut"), Some(cut..m));
    parts.enumerate().for_each(|(j, part)| story.write((0, 2, j), part));
    story.write((1, 1, 0), cut);
    story.set("cut", cut);
    say!(story, "entry", "cut", cut, left = &pattern[..cut], right = &pattern[cut..]);
    story.stage = Some("period");
    (1..3).for_each(|column| story.write((1, 1, column), &values[column]));
    story.set("p", p);
    say!(story, "entry", if periodic { "period.holds" } else { "period.fails" }, p, cut, rest = m - cut);

    story.search(&searcher, &mut |story, event| match event {
        Event::Shift { by, reason: Reason::PastMismatch { at } } => {
            story.view.lit.push((1, 1, 0));
            story.shift(by, words!(story, "why.right-failed", j = at));
        }
        Event::Shift { by, .. } => {
            story.stage = Some("period");
            story.view.lit.push((1, 1, 1));
            story.shift(by, story.word("why.right-matched"));
        }
        Event::Compare { pattern: j, .. } => {
            story.stage = (j < cut).then_some("left");
            story.view.lit.push((0, 2, j));
            story.tell(event);
            if j < cut {
                story.unset("j");
            }
        }
        _ => {
            story.set("cut", cut);
            story.set("p", p);
            story.tell(event);
        }
    });
    Ok(())
}
