//! What a page has painted beside its text: the ground of each glyph, and the pictures.

use std::collections::HashSet;

use hayro_syntax::object::ObjRef;
use kurbo::{Point, Rect};

use super::glyph::Glyph;
use crate::look::{Colour, Sight};

/// A page is taken for a scan when pictures cover this much of it...
const SCAN_AREA: f64 = 0.4;
/// ...and it has fewer glyphs than this: a title, a scanner's stamp or a page number, but no paragraph.
const SCAN_GLYPHS: usize = 100;
/// This many filled curves may be a paragraph of letters that were turned into shapes.
const OUTLINED_TEXT: usize = 3000;
/// How far back the ground is looked for. A map has a million shapes.
const SEARCHED: usize = 400;

/// Something that was painted.
struct Patch {
    area: Rect,
    colour: Option<Colour>,
    /// Whether it hides all that was in its area, as an opaque rectangle does.
    covers: bool,
}

#[derive(Default)]
pub(super) struct Canvas {
    pub page: Rect,
    /// In the order painted.
    patches: Vec<Patch>,
    pictures: Vec<(Rect, Option<ObjRef>)>,
    pub filled_curves: usize,
}

impl Canvas {
    pub fn new(page: Rect) -> Self {
        Self { page, ..Self::default() }
    }

    pub fn fill(&mut self, area: Rect, colour: Option<Colour>, covers: bool) {
        // Rules and underlines are the ground of nothing.
        if area.width().min(area.height()) > 2.0 {
            self.patches.push(Patch { area, colour, covers });
        }
    }

    pub fn picture(&mut self, area: Rect, object: Option<ObjRef>) {
        self.fill(area, None, true);
        self.pictures.push((area.intersect(self.page), object));
    }

    /// The colour at a point, if it is known.
    pub fn ground(&self, at: Point) -> Option<Colour> {
        // Where a patch may not cover the point, the colour is known only if it is the same underneath.
        let mut above = None;
        for patch in self.patches.iter().rev().take(SEARCHED).filter(|patch| patch.area.contains(at)) {
            above = Some(patch.colour.filter(|&own| above.is_none_or(|above| above == own))?);
            if patch.covers {
                return above;
            }
        }
        let is_paper = self.patches.len() <= SEARCHED && above.is_none_or(|above| above == Colour::WHITE);
        is_paper.then_some(Colour::WHITE)
    }

    /// OCR leaves text that is not painted, over or under the picture that shows it.
    pub fn reveal_recognised_text(&self, glyphs: &mut [Glyph]) {
        let pictured = self.pictures.iter().map(|(area, _)| *area).reduce(|all, area| all.union(area));
        let pictured = if self.filled_curves > OUTLINED_TEXT { Some(self.page) } else { pictured };
        for glyph in glyphs {
            if glyph.unpainted && pictured.is_some_and(|area| area.contains(glyph.centre)) {
                glyph.sight = Sight::Seen;
            }
        }
    }

    pub fn is_scan(&self, glyphs: &[Glyph]) -> bool {
        let area: f64 = self.pictures.iter().map(|(area, _)| area.area()).sum();
        (area >= SCAN_AREA * self.page.area() || self.filled_curves > OUTLINED_TEXT)
            && glyphs.iter().filter(|glyph| glyph.sight != Sight::Hidden).count() < SCAN_GLYPHS
    }
}

/// The pictures of a whole document, other than grounds for text. A logo on every page counts once.
#[derive(Default)]
pub(super) struct Pictures {
    pub area: f64,
    met: HashSet<ObjRef>,
}

impl Pictures {
    pub fn add(&mut self, canvas: &Canvas, glyphs: &[Glyph]) {
        for (area, object) in &canvas.pictures {
            let is_ground =
                || glyphs.iter().filter(|glyph| area.contains(glyph.centre)).nth(SCAN_GLYPHS).is_some();
            if object.is_none_or(|object| self.met.insert(object)) && (area.area() < 1000.0 || !is_ground()) {
                self.area += area.area();
            }
        }
    }
}
