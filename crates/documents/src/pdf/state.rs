//! The graphics state (ISO 32000-1, 8.4 and 9.3).

use std::rc::Rc;

use kurbo::{Affine, Rect, Vec2};

use super::fonts::Font;
use crate::look::Colour;

/// What `q` saves and `Q` restores.
#[derive(Clone)]
pub(super) struct State<'a> {
    pub transform: Affine,
    pub text: TextState<'a>,
    /// `None` for a pattern or an ink that is not followed.
    pub fill: Option<Colour>,
    /// Whether the numbers of a fill colour are grey, RGB or CMYK.
    pub has_plain_colours: bool,
    pub opacity: f32,
    /// Whether a blend mode or a mask changes what is painted.
    pub blends: bool,
    /// The bounds of the clipping path, and whether it is that rectangle.
    pub clip: (Rect, bool),
}

#[derive(Clone, Default)]
pub(super) struct TextState<'a> {
    pub font: Option<Rc<Font<'a>>>,
    pub size: f64,
    pub letter_spacing: f64,
    pub word_spacing: f64,
    /// How much wider than normal the text is, as a fraction.
    pub widening: f64,
    pub leading: f64,
    pub rise: f64,
    pub mode: u8,
    pub matrix: Affine,
    line_matrix: Affine,
}

impl TextState<'_> {
    pub fn start_line(&mut self, matrix: Affine) {
        (self.matrix, self.line_matrix) = (matrix, matrix);
    }

    pub fn next_line(&mut self, x: f64, y: f64) {
        self.start_line(self.line_matrix * Affine::translate((x, y)));
    }

    /// The step of one unit in the direction of writing.
    pub fn forward(&self) -> Vec2 {
        let is_vertical = self.font.as_ref().is_some_and(|font| !font.is_horizontal());
        if is_vertical { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0 + self.widening, 0.0) }
    }

    pub fn advance(&mut self, by: f64) {
        self.matrix *= Affine::translate(self.forward() * by);
    }
}
