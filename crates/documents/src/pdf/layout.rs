//! From placed characters to lines, and from lines to a text without running heads and page numbers.

use std::collections::HashMap;

use pdf_extract::{MediaBox, OutputDev, OutputError, Transform};

use super::spelling::Spellings;

/// A gap of this many font sizes parts words. Kerning stays under a tenth; a tight space is about a fifth.
const SPACE: f64 = 0.15;
/// A step of this many font sizes across the baseline starts a line. Superscripts stay under a half.
const NEW_LINE: f64 = 0.6;

struct Glyph {
    text: String,
    /// Its ends, measured along the baseline.
    start: f64,
    end: f64,
    size: f64,
}

struct Line {
    /// Where the baseline is, measured across it.
    height: f64,
    glyphs: Vec<Glyph>,
}

#[derive(Default)]
pub(super) struct Page {
    pub area: f64,
    pub glyphs: usize,
    /// Glyphs that the font gives no character for.
    pub unknown_glyphs: usize,
    /// Glyphs with a vowel point of Hebrew or Arabic.
    pub pointed_glyphs: usize,
    lines: Vec<Line>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub pages: Vec<Page>,
    /// For each page, given beforehand.
    pub spellings: Vec<Spellings>,
}

impl Layout {
    fn page_spellings(&mut self) -> &mut Spellings {
        &mut self.spellings[self.pages.len() - 1]
    }
}

type Done = Result<(), OutputError>;

impl OutputDev for Layout {
    fn begin_page(&mut self, _: u32, media: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Done {
        self.pages.push(Page {
            area: ((media.urx - media.llx) * (media.ury - media.lly)).abs(),
            ..Page::default()
        });
        Ok(())
    }

    fn output_character(
        &mut self,
        at: &Transform,
        width: f64,
        spacing: f64,
        font_size: f64,
        text: &str,
    ) -> Done {
        let spelling = self.page_spellings().next_glyph();
        let continues = spelling.as_ref().is_some_and(String::is_empty);
        let text = spelling.as_deref().unwrap_or(text);
        let page = self.pages.last_mut().expect("characters come after the start of a page");
        // Measured along and across the baseline, so that a rotated page reads like any other.
        let stretch = at.m11.hypot(at.m12).max(f64::MIN_POSITIVE);
        let (cos, sin) = (at.m11 / stretch, at.m12 / stretch);
        let (start, height) = (at.m31 * cos + at.m32 * sin, at.m32 * cos - at.m31 * sin);
        let size = font_size.abs() * at.m21.hypot(at.m22);
        // Slight letter spacing is part of the letter; some writers use a large one in place of a space.
        let end = start + (width * font_size + spacing.min(SPACE * font_size)) * stretch;

        let is_unknown = |c: char| {
            (c.is_control() && !c.is_whitespace()) || matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFD}')
        };
        page.glyphs += 1;
        page.unknown_glyphs += usize::from((text.is_empty() && !continues) || text.contains(is_unknown));
        page.pointed_glyphs +=
            usize::from(text.contains(|c| matches!(c, '\u{5B0}'..='\u{5BC}' | '\u{64B}'..='\u{652}')));
        let glyph = Glyph { text: text.replace(char::is_control, " "), start, end, size };
        let goes_on = |line: &Line| (line.height - height).abs() <= NEW_LINE * size.max(line.glyphs[0].size);
        match page.lines.last_mut() {
            Some(line) if goes_on(line) && continues => {
                let last = line.glyphs.last_mut().expect("no line is empty");
                (last.start, last.end) = (last.start.min(start), last.end.max(end));
            }
            Some(line) if goes_on(line) => line.glyphs.push(glyph),
            _ => page.lines.push(Line { height, glyphs: vec![glyph] }),
        }
        Ok(())
    }

    fn end_page(&mut self) -> Done {
        Ok(())
    }

    fn begin_word(&mut self) -> Done {
        Ok(())
    }

    /// Called after each string, whatever it holds.
    fn end_word(&mut self) -> Done {
        self.page_spellings().end_string();
        Ok(())
    }

    fn end_line(&mut self) -> Done {
        Ok(())
    }
}

fn is_right_to_left(text: &str) -> bool {
    text.contains(|c: char| {
        c.is_alphabetic()
            && matches!(c, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
    })
}

impl Line {
    fn text(mut self) -> String {
        // A PDF holds Hebrew and Arabic as they look, from left to right.
        let has_right_to_left = self.glyphs.iter().any(|glyph| is_right_to_left(&glyph.text));
        if has_right_to_left {
            self.glyphs.sort_by(|a, b| a.start.total_cmp(&b.start));
        }
        let mut pieces = Vec::new();
        let mut end = self.glyphs[0].start;
        for glyph in &self.glyphs {
            if glyph.start - end > SPACE * glyph.size || end - glyph.start > 2.0 * glyph.size {
                pieces.push(" ");
            }
            pieces.push(&glyph.text);
            end = glyph.end;
        }
        if has_right_to_left {
            to_reading_order(&mut pieces);
        }
        let text = pieces.concat().split_whitespace().collect::<Vec<_>>().join(" ");
        // A soft hyphen means something only at a line's end.
        text.replace('\u{AD}', "") + if text.ends_with('\u{AD}') { "\u{AD}" } else { "" }
    }
}

/// Turns round the line if it is mostly right-to-left, and each run that goes against the line.
fn to_reading_order(pieces: &mut [&str]) {
    let direction = |piece: &str| piece.contains(char::is_alphanumeric).then(|| is_right_to_left(piece));
    let count = |wanted| pieces.iter().filter(|piece| direction(piece) == Some(wanted)).count();
    let main = count(true) > count(false);
    if main {
        pieces.reverse();
    }
    for run in pieces.split_mut(|piece| direction(piece) == Some(main)) {
        let is_letter = |piece: &&str| direction(piece).is_some();
        if let (Some(first), Some(last)) = (run.iter().position(is_letter), run.iter().rposition(is_letter)) {
            run[first..=last].reverse();
        }
    }
}

/// The text of all pages.
pub(super) fn text(pages: Vec<Page>) -> String {
    let lines_of = |page: Page| {
        let lines = page.lines.into_iter().map(|line| (line.height, line.text()));
        lines.filter(|(_, text)| !text.is_empty()).collect()
    };
    let mut pages: Vec<Vec<(f64, String)>> = pages.into_iter().map(lines_of).collect();
    drop_running_lines(&mut pages);

    let mut text = String::new();
    for lines in pages {
        let mut steps: Vec<f64> = lines.windows(2).map(|pair| (pair[0].0 - pair[1].0).abs()).collect();
        steps.sort_by(f64::total_cmp);
        let usual_step = steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
        for (index, (height, line)) in lines.iter().enumerate() {
            text.push_str(line);
            let is_wide = |(next, _): &(f64, String)| (height - next).abs() > 1.25 * usual_step;
            let ends_paragraph =
                lines.get(index + 1).is_some_and(is_wide) && !line.ends_with(['-', '\u{AD}', '\u{2010}']);
            text.push_str(if ends_paragraph { "\n\n" } else { "\n" });
        }
    }
    text
}

/// Drops a page's top and bottom lines if most pages have them at that height, numbers aside. They would cut in
/// two every passage that runs over a page's end. Each stays once, unless it is only a number.
fn drop_running_lines(pages: &mut [Vec<(f64, String)>]) {
    let key = |(height, text): &(f64, String)| (height.round() as i64, text.replace(char::is_numeric, ""));
    let edges = |lines: &[(f64, String)]| {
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
    let mut kept = Vec::<(f64, String)>::new();
    for lines in pages.iter_mut() {
        for edge in edges(lines) {
            let running = key(&lines[edge]);
            if counts[&running] >= most {
                let line = (lines[edge].0, std::mem::take(&mut lines[edge].1));
                if line.1.contains(char::is_alphabetic) && !kept.iter().any(|known| key(known) == running) {
                    kept.push(line);
                }
            }
        }
        lines.retain(|(_, text)| !text.is_empty());
    }
    if let Some(first) = pages.first_mut() {
        first.splice(..0, kept);
    }
}
