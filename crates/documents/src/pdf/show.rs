//! The text operators (ISO 32000-1, chapter 9): from strings to placed glyphs.

use hayro_syntax::object::{Dict, Object};
use hayro_syntax::page::Resources;
use kurbo::{Affine, Point, Vec2};

use super::content::Painter;
use super::glyph::{Glyph, SPACE};
use super::trouble::Trouble;
use crate::look::{Colour, FAINT, Look, Sight};

impl<'a> Painter<'a, '_> {
    pub fn set_font(&mut self, dict: Option<Dict<'a>>, size: f64) {
        (self.state.text.font, self.state.text.size) = (dict.and_then(|dict| self.fonts.get(&dict)), size);
    }

    pub fn text_operator(
        &mut self,
        operator: &[u8],
        operands: &[&Object],
        numbers: &[f64],
        resources: &Resources<'a>,
    ) {
        let text = &mut self.state.text;
        match (operator, numbers) {
            (b"BT", _) => text.start_line(Affine::IDENTITY),
            (b"Tm", &[a, b, c, d, e, f]) => text.start_line(Affine::new([a, b, c, d, e, f])),
            (b"Td", &[x, y]) => text.next_line(x, y),
            (b"TD", &[x, y]) => {
                text.leading = -y;
                text.next_line(x, y);
            }
            (b"T*" | b"'", _) => text.next_line(0.0, -text.leading),
            (b"\"", &[word, letter]) => {
                (text.word_spacing, text.letter_spacing) = (word, letter);
                text.next_line(0.0, -text.leading);
            }
            (b"Tc", &[spacing]) => text.letter_spacing = spacing,
            (b"Tw", &[spacing]) => text.word_spacing = spacing,
            (b"Tz", &[percent]) => text.widening = percent / 100.0 - 1.0,
            (b"TL", &[leading]) => text.leading = leading,
            (b"Ts", &[rise]) => text.rise = rise,
            (b"Tr", &[mode]) => text.mode = mode as u8,
            (b"Tf", &[size]) => {
                let name = operands.iter().find_map(|operand| (*operand).clone().into_name());
                self.set_font(name.and_then(|name| resources.fonts.get(&*name)), size);
            }
            _ => {}
        }
        match (operator, operands.last()) {
            (b"Tj" | b"'" | b"\"", Some(Object::String(string))) => self.show(string),
            (b"TJ", Some(Object::Array(parts))) => {
                for part in parts.iter::<Object>() {
                    match part {
                        Object::String(string) => self.show(&string),
                        Object::Number(back) => {
                            self.state.text.advance(-back.as_f64() / 1000.0 * self.state.text.size)
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    fn show(&mut self, string: &[u8]) {
        if self.state.text.font.is_none() && !string.trim_ascii().is_empty() {
            self.trouble.get_or_insert(Trouble::MissingFont);
            self.state.text.font = Some(self.fonts.stand_in());
        }
        let Some(font) = self.state.text.font.clone() else { return };
        let text = &self.state.text;
        let to_page = self.state.transform * text.matrix;
        let on_page = |step: Vec2| to_page * step.to_point() - to_page.translation().to_point();
        // A vertical font advances by negative widths, and so does one of negative size.
        let sign = if font.is_horizontal() == (text.size >= 0.0) { 1.0 } else { -1.0 };
        let forward = on_page(text.forward()) * sign;
        let stretch = forward.hypot().max(f64::MIN_POSITIVE);
        let (along, em) = (forward / stretch, text.size.abs() * font.em);
        let size = em * on_page(text.forward().turn_90().normalize()).cross(along).abs();
        let origin = to_page * Point::new(0.0, text.rise);
        let raised =
            on_page(Vec2::new(0.0, if font.is_horizontal() { 0.3 * text.size * font.em } else { 0.0 }));

        let (mut at, mut travelled) = (0, 0.0);
        while at < string.len() {
            let (code, len) = font.read_code(&string[at..]);
            let character = font.character(code);
            let width = character.width / 1000.0 * text.size;
            let place = origin + forward * travelled * sign;
            // Slight letter spacing is part of the letter; some writers use a large one in place of a space.
            let extent = (width * sign + (text.letter_spacing * sign).min(SPACE * em)) * stretch;
            let (start, centre) = (along.dot(place.to_vec2()), place + along * extent / 2.0 + raised);
            // Letters that are squeezed thin are specks too.
            let (sight, unpainted) = self.sight(centre, size.min(2.0 * em * stretch));
            let (end, height) = (start + extent, along.cross(place.to_vec2()));
            self.glyphs.push(Glyph {
                text: character.letters,
                start,
                end,
                height,
                size,
                centre,
                sight,
                unpainted,
            });
            travelled +=
                width + text.letter_spacing + if (code, len) == (32, 1) { text.word_spacing } else { 0.0 };
            at += len;
        }
        self.state.text.advance(travelled);
    }

    /// How well a glyph is seen, and whether only the lack of paint hides it.
    fn sight(&self, centre: Point, size: f64) -> (Sight, bool) {
        let state = &self.state;
        // Modes 1, 2, 5 and 6 draw the outlines, in another colour; 7 makes a window of them.
        let is_filled = matches!(state.text.mode, 0 | 4);
        if self.marks.last().is_some_and(|mark| mark.is_hidden)
            || !self.canvas.page.inflate(size, size).contains(centre)
        {
            return (Sight::Hidden, false);
        }
        let ground = self.canvas.ground(centre).filter(|_| !state.blends);
        let look = Look {
            transparent: state.text.mode == 3 || (is_filled && state.opacity < FAINT),
            // On a ground that is not known, any colour may be seen.
            ink: state.fill.filter(|_| is_filled && ground.is_some()),
            ground: ground.unwrap_or(Colour::WHITE),
            ..Look::default()
        };
        // A figure may be shrunk with its labels, and a reader can enlarge it.
        let by_size = match size {
            ..1.2 => Sight::Hidden,
            ..2.05 => Sight::Doubtful,
            _ => Sight::Seen,
        };
        let by_paint = look.sight();
        (by_paint.max(by_size), look.transparent && by_size != Sight::Hidden)
    }
}
