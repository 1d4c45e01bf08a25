//! Follows the operators of a page (ISO 32000-1, chapter 8) as far as they bear on its text.

use std::collections::HashSet;

use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{self, Array, Dict, Name, ObjRef, Object, Stream};
use hayro_syntax::page::{Page, Resources};
use kurbo::{Affine, Point, Rect};

use super::canvas::Canvas;
use super::fonts::Fonts;
use super::glyph::Glyph;
use super::state::{State, TextState};
use super::streams::{items, text_string, unpack};
use super::trouble::Trouble;
use crate::look::Colour;

/// Real files nest forms a few deep; one that draws itself would go on for ever.
const MAX_DEPTH: usize = 32;
/// An operator of our own. The parser stops at what it cannot read, so if this one comes, all was read.
const THE_END: &[u8] = b"iglaEnd";

/// The path being built, on the page.
#[derive(Default)]
struct Path {
    bounds: Option<Rect>,
    /// A rectangle counts as one, and any other part as more.
    parts: usize,
    curves: usize,
    clips: bool,
}

/// Marked content that is open.
pub(super) struct Mark {
    /// What the page says that the glyphs mean (14.9.4): ligatures, soft hyphens, and scripts that reorder letters.
    actual_text: Option<String>,
    pub is_hidden: bool,
    first_glyph: usize,
}

pub(super) struct Painter<'a, 'd> {
    pub fonts: &'d Fonts<'a>,
    hidden_layers: &'d HashSet<ObjRef>,
    pub state: State<'a>,
    pub marks: Vec<Mark>,
    path: Path,
    depth: usize,
    pub glyphs: Vec<Glyph>,
    pub canvas: Canvas,
    pub trouble: Option<Trouble>,
}

/// The optional content that is switched off when the document is opened.
pub(super) fn hidden_layers(catalog: &Dict) -> HashSet<ObjRef> {
    let off = catalog.get::<Dict>("OCProperties").and_then(|all| all.get::<Dict>("D")?.get::<Array>("OFF"));
    off.iter().flat_map(Array::raw_iter).filter_map(|layer| layer.as_obj_ref()).collect()
}

pub(super) fn rect(rect: object::Rect) -> Rect {
    Rect::new(rect.x0, rect.y0, rect.x1, rect.y1).abs()
}

impl<'a, 'd> Painter<'a, 'd> {
    pub fn new(page: &Page<'a>, fonts: &'d Fonts<'a>, hidden_layers: &'d HashSet<ObjRef>) -> Self {
        let transform =
            Affine::scale(page.raw().get::<f64>("UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0));
        let bounds = transform.transform_rect_bbox(rect(page.media_box()));
        let (text, fill, clip) = (TextState::default(), Some(Colour::BLACK), (bounds, true));
        let state =
            State { transform, text, fill, has_plain_colours: true, opacity: 1.0, blends: false, clip };
        let (marks, path, glyphs) = Default::default();
        Self {
            fonts,
            hidden_layers,
            state,
            marks,
            path,
            depth: 0,
            glyphs,
            canvas: Canvas::new(bounds),
            trouble: None,
        }
    }

    pub fn paint(&mut self, page: &Page<'a>) {
        let streams = match page.raw().get::<Object>("Contents") {
            Some(Object::Array(parts)) => items(&parts).map(|part| part?.into_stream()).collect(),
            None if page.raw().get_ref("Contents").is_none() => Vec::new(),
            single => vec![single.and_then(Object::into_stream)],
        };
        self.run(&streams, page.resources(), Affine::IDENTITY);
        self.annotations(page);
    }

    /// Paints a form, which is a stream of operators with a matrix and maybe resources of its own.
    pub fn form(&mut self, form: Stream<'a>, outer: &Resources<'a>, placing: Affine) {
        let matrix = form.dict().get::<[f64; 6]>("Matrix").map_or(Affine::IDENTITY, Affine::new);
        let resources = form.dict().get::<Dict>("Resources").map(Resources::new);
        if self.depth == MAX_DEPTH {
            self.trouble = Some(Trouble::Endless);
        } else if self.trouble != Some(Trouble::Endless) {
            let is_hidden =
                self.is_switched_off(form.dict()) || self.marks.last().is_some_and(|outer| outer.is_hidden);
            self.marks.push(Mark { actual_text: None, is_hidden, first_glyph: self.glyphs.len() });
            self.run(&[Some(form)], resources.as_ref().unwrap_or(outer), placing * matrix);
            self.marks.pop();
        }
    }

    /// Whether a form or an annotation belongs to a hidden layer.
    pub fn is_switched_off(&self, object: &Dict) -> bool {
        object.get_ref("OC").is_some_and(|layer| self.hidden_layers.contains(&layer))
    }

    /// Runs the operators of streams that are one text. `None` is one that is missing.
    fn run(&mut self, streams: &[Option<Stream<'a>>], resources: &Resources<'a>, matrix: Affine) {
        let (mut content, mut is_whole, mut has_ended) = (Vec::new(), true, false);
        for stream in streams {
            is_whole &= stream.as_ref().is_some_and(|stream| unpack(stream, &mut content));
        }
        content.extend_from_slice(THE_END);

        let (outer, marks, mut saved) = (self.state.clone(), self.marks.len(), Vec::new());
        self.state.transform *= matrix;
        self.depth += 1;
        let mut instructions = UntypedIter::new(&content);
        let mut numbers = Vec::new();
        while let Some(instruction) = instructions.next() {
            let operands = Vec::from_iter(instruction.operands());
            numbers.clear();
            numbers.extend(
                operands.iter().filter_map(|operand| Some((*operand).clone().into_number()?.as_f64())),
            );
            match &**instruction.operator {
                THE_END => has_ended = true,
                b"q" => saved.push(self.state.clone()),
                b"Q" => self.state = saved.pop().unwrap_or_else(|| self.state.clone()),
                b"EMC" if self.marks.len() > marks => self.end_mark(),
                operator if !operator.is_ascii() => is_whole = false,
                operator @ [b'T' | b'\'' | b'"', ..] | operator @ b"BT" => {
                    self.text_operator(operator, &operands, &numbers, resources)
                }
                operator => match operands.first() {
                    Some(Object::Name(name)) => {
                        self.named_operator(operator, name, operands.get(1).copied(), resources)
                    }
                    _ => self.drawing_operator(operator, &numbers),
                },
            }
        }
        if !(is_whole && has_ended) {
            self.trouble.get_or_insert(Trouble::Damaged);
        }
        self.depth -= 1;
        self.state = outer;
        self.marks.truncate(marks);
    }

    fn end_mark(&mut self) {
        let Some(Mark { actual_text: Some(text), first_glyph, .. }) = self.marks.pop() else { return };
        if let Some(whole) = self.glyphs.drain(first_glyph..).reduce(Glyph::join) {
            self.glyphs.push(Glyph { text: text.into(), ..whole });
        }
    }

    fn named_operator(
        &mut self,
        operator: &[u8],
        name: &Name,
        second: Option<&Object>,
        resources: &Resources<'a>,
    ) {
        let is_off = |layer: Option<ObjRef>| layer.is_some_and(|layer| self.hidden_layers.contains(&layer));
        match operator {
            b"BMC" | b"BDC" => {
                let actual = |all: &Dict| Some(text_string(&all.get::<object::String>("ActualText")?));
                let (actual_text, is_hidden) = match second {
                    Some(Object::Dict(properties)) => (actual(properties), false),
                    Some(Object::Name(key)) => {
                        let all = &resources.properties;
                        (
                            all.get::<Dict>(&**key).and_then(|properties| actual(&properties)),
                            is_off(all.get_ref(&**key)),
                        )
                    }
                    _ => (None, false),
                };
                let is_hidden = is_hidden || self.marks.last().is_some_and(|outer| outer.is_hidden);
                let actual_text = actual_text.filter(|text| !text.is_empty());
                self.marks.push(Mark { actual_text, is_hidden, first_glyph: self.glyphs.len() });
            }
            b"Do" => match resources.x_objects.get::<Stream>(&**name) {
                Some(object) if object.dict().get::<Name>("Subtype").as_deref() == Some(b"Image") => {
                    self.picture(resources.x_objects.get_ref(&**name));
                }
                Some(form) => self.form(form, resources, Affine::IDENTITY),
                None => drop(self.trouble.get_or_insert(Trouble::Damaged)),
            },
            b"gs" => {
                let Some(settings) = resources.ext_g_states.get::<Dict>(&**name) else { return };
                self.state.opacity = settings.get("ca").unwrap_or(self.state.opacity);
                let is_set = |key| {
                    settings.contains_key(key)
                        && !matches!(settings.get::<Name>(key).as_deref(), Some(b"Normal" | b"None"))
                };
                self.state.blends |= is_set("BM") || is_set("SMask");
                if let Some((font, size)) =
                    settings.get::<Array>("Font").and_then(|both| both.flex_iter().next())
                {
                    self.set_font(Some(font), size);
                }
            }
            b"cs" => {
                let own = resources.color_spaces.get::<Object>(&**name);
                let family = own.and_then(|own| {
                    own.clone().into_name().or_else(|| own.into_array()?.iter::<Name>().next())
                });
                let family = family.as_deref().unwrap_or(name);
                self.state.has_plain_colours = matches!(
                    family,
                    b"DeviceGray" | b"DeviceRGB" | b"DeviceCMYK" | b"ICCBased" | b"CalGray" | b"CalRGB"
                );
                self.state.fill = self.state.has_plain_colours.then_some(Colour::BLACK);
            }
            b"scn" => self.state.fill = None,
            b"sh" => self.canvas.fill(self.state.clip.0, None, true),
            _ => {}
        }
    }

    fn picture(&mut self, object: Option<ObjRef>) {
        let area = self.state.transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
        self.canvas.picture(area.intersect(self.state.clip.0), object);
    }

    fn drawing_operator(&mut self, operator: &[u8], numbers: &[f64]) {
        let Self { state, path, .. } = self;
        let mut extend = |area: Rect, parts: usize| {
            let area = state.transform.transform_rect_bbox(area);
            path.bounds = Some(path.bounds.map_or(area, |bounds| bounds.union(area)));
            path.parts += parts;
        };
        match (operator, numbers) {
            (b"cm", &[a, b, c, d, e, f]) => state.transform *= Affine::new([a, b, c, d, e, f]),
            (b"g" | b"rg" | b"k", _) => (state.fill, state.has_plain_colours) = (colour(numbers), true),
            (b"sc" | b"scn", _) => state.fill = colour(numbers).filter(|_| state.has_plain_colours),
            (b"re", &[x, y, width, height]) => extend(Rect::new(x, y, x + width, y + height), 1),
            (b"m" | b"l" | b"c" | b"v" | b"y", &[.., x, y]) => {
                extend(Rect::from_points(Point::new(x, y), Point::new(x, y)), 2);
                path.curves += usize::from(numbers.len() > 2);
            }
            (b"W" | b"W*", _) => path.clips = true,
            (b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*" | b"S" | b"s" | b"n", _) => {
                let Path { bounds: Some(bounds), parts, curves, clips } = std::mem::take(path) else {
                    return;
                };
                let area = (bounds.intersect(state.clip.0), parts == 1 && state.clip.1);
                if !matches!(operator, b"S" | b"s" | b"n") {
                    let covers = area.1 && state.opacity > 0.9;
                    self.canvas.fill(area.0, state.fill.filter(|_| !state.blends), covers);
                    self.canvas.filled_curves += curves;
                }
                if clips {
                    state.clip = area;
                }
            }
            (b"BI", _) => self.picture(None),
            _ => {}
        }
    }
}

fn colour(numbers: &[f64]) -> Option<Colour> {
    let channels = match *numbers {
        [grey] => [grey; 3],
        [red, green, blue] => [red, green, blue],
        [cyan, magenta, yellow, black] => [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black)),
        _ => return None,
    };
    Some(Colour(channels.map(|channel| (channel * 255.0) as u8)))
}
