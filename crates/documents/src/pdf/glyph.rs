//! A glyph in its place on the page.

use std::rc::Rc;

use kurbo::Point;

use crate::look::Sight;

/// A gap of this many font sizes parts words. Kerning stays under a tenth; a tight space is about a fifth.
pub(super) const SPACE: f64 = 0.15;

/// Measured along and across its baseline, so that rotated and vertical text reads like any other.
#[derive(Clone)]
pub(super) struct Glyph {
    pub text: Rc<str>,
    pub start: f64,
    pub end: f64,
    pub height: f64,
    pub size: f64,
    /// Where it is on the page.
    pub centre: Point,
    pub sight: Sight,
    /// It is hidden only by not being painted.
    pub unpainted: bool,
}

impl Glyph {
    /// This one, stretched over another of the same line.
    pub fn join(self, other: Self) -> Self {
        if (self.height - other.height).abs() > self.size {
            return self;
        }
        Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
            sight: self.sight.min(other.sight),
            ..self
        }
    }
}
