//! Vector search, lane by lane.

use crate::algorithms::simd::LANES;
use crate::explain::letter::{Letter, glyph};
use crate::explain::record::{Grid, Role};
use crate::explain::story::Story;
use crate::explain::words::say;
use crate::{Error, Event, Simd};

const NAMES: [&str; 2] = ["α", "β"];
/// Rows of the vector's grid. Each anchor has one of symbols, and under it one of answers.
const STARTS: usize = 1;
const SYMBOLS: [usize; 2] = [2, 4];
const BOTH: usize = 6;

pub fn simd(story: &mut Story, pattern: &[Letter]) -> Result<(), Error> {
    let anchors = Simd::new(pattern)?.anchors();
    add_grids(story, pattern, anchors);
    for (anchor, j) in anchors.into_iter().enumerate() {
        let key = match anchor {
            0 => "anchor.rarest",
            _ if pattern[j] == pattern[anchors[0]] => "anchor.same",
            _ => "anchor.other",
        };
        story.view.cursor = Some(j);
        story.point(NAMES[anchor], j);
        story.write((0, 2, j), story.grids[0].rows[2].cells[j].clone());
        say!(story, "entry", key, j, symbol = pattern[j]);
    }

    let mut first_answers = Vec::new();
    story.run(&mut |story, event| match event {
        Event::Lanes { start, anchor: 0, equal } => {
            story.window = None;
            story.view.variables.clear();
            NAMES.into_iter().zip(anchors).for_each(|(name, j)| story.point(name, j));
            (SYMBOLS[1]..=BOTH).for_each(|row| fill(story, row, [""]));
            fill(story, STARTS, story.shown(start)..story.shown(start + equal.len()));
            story.stage = Some("first");
            tell_test(story, 0, anchors[0], start, equal);
            first_answers = equal.to_vec();
        }
        Event::Lanes { start, equal, .. } => {
            tell_test(story, 1, anchors[1], start, equal);
            let both: Vec<bool> =
                first_answers.iter().zip(equal).map(|(first, second)| first & second).collect();
            fill(story, BOTH, both.iter().copied().map(u8::from));
            let lanes = (0..both.len()).filter(|&lane| both[lane]);
            story.view.lit.extend(lanes.clone().map(|lane| (1, STARTS, lane)));
            let starts: Vec<_> = lanes.map(|lane| story.shown(start + lane).to_string()).collect();
            let key = ["lanes.none", "lanes.one", "lanes.some"][starts.len().min(2)];
            say!(story, "lanes", key, count = starts.len(), starts = starts.join(", "));
        }
        Event::Candidate { start, .. } => {
            story.try_at(0, start);
            story.view.lit.extend([STARTS, BOTH].map(|row| (1, row, start % LANES)));
            say!(story, "hit", "lane", start, lane = start % LANES);
        }
        _ => story.tell(event),
    })
}

fn add_grids(story: &mut Story, pattern: &[Letter], anchors: [usize; 2]) {
    story.table("anchors", &anchors[..]);
    let names = |j| {
        NAMES
            .iter()
            .zip(anchors)
            .filter(|anchor| anchor.1 == j)
            .map(|anchor| *anchor.0)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let grid = story.by_position("title.anchors", pattern, pattern.len());
    story.grids.push(grid.values(&story.word("label.anchor"), (0..pattern.len()).map(names)));
    let lanes = story.shown(0)..story.shown(LANES);
    let mut grid = Grid::new(story.word("title.lanes")).row(Role::Heading, &story.word("label.lane"), lanes);
    for label in ["s", "T[s + α{/ − 1}]", "= P[α]", "T[s + β{/ − 1}]", "= P[β]", &story.word("label.both")]
    {
        grid = grid.row(Role::Variable, &story.words.fill(label, &[]), [""; LANES]);
    }
    story.grids.extend(story.searches.then_some(grid));
}

/// Writes a whole row of the vector. Lanes past the `values` are left blank.
fn fill(story: &mut Story, row: usize, values: impl IntoIterator<Item: ToString>) {
    let mut values = values.into_iter().map(|value| value.to_string());
    (0..LANES).for_each(|lane| story.write((1, row, lane), values.next().unwrap_or_default()));
}

/// The test of the `anchor` that is at `j` in the pattern.
fn tell_test(story: &mut Story, anchor: usize, j: usize, start: usize, equal: &[bool]) {
    let (first, last) = (start + j, start + j + equal.len() - 1);
    let symbols: Vec<_> = story.text[first..=last].iter().copied().map(glyph).collect();
    let bits: String = equal.iter().map(|&equal| if equal { '1' } else { '0' }).collect();
    fill(story, SYMBOLS[anchor], symbols);
    fill(story, SYMBOLS[anchor] + 1, bits.chars());
    story.view.focus = Some(first..last + 1);
    story.view.lit.push((0, 2, j));
    say!(story, "read", "test", first, last, bits, anchor = NAMES[anchor], symbol = story.patterns[0][j]);
}
