//! The text that is typed onto a page: form fields, text boxes and stamps (ISO 32000-1, 12.5).

use hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};
use hayro_syntax::page::Page;
use kurbo::{Affine, Rect};

use super::content::{Painter, rect};
use super::glyph::Glyph;
use super::streams::{items, text_string};
use crate::look::Sight;

/// The flags of an annotation that is not shown on a screen.
const UNSHOWN: u32 = 2 | 32;
/// The flag of a field that shows stars for its letters.
const PASSWORD: u32 = 1 << 13;

impl<'a> Painter<'a, '_> {
    pub fn annotations(&mut self, page: &Page<'a>) {
        let all = page.raw().get::<Array>("Annots");
        for annotation in all.iter().flat_map(items).filter_map(|item| item?.into_dict()) {
            if annotation.get::<u32>("F").unwrap_or(0) & UNSHOWN != 0 || self.is_switched_off(&annotation) {
                continue;
            }
            let area = annotation.get("Rect").map_or(self.canvas.page, rect);
            let before = self.glyphs.len();
            if let Some(form) = appearance(&annotation) {
                let placing = placing(form.dict(), area);
                self.form(form, page.resources(), placing);
            }
            // A viewer makes up the appearance of a field that has a value and none.
            if self.glyphs.len() == before {
                self.write_out(&value(&annotation).unwrap_or_default(), area);
            }
        }
    }

    fn write_out(&mut self, text: &str, area: Rect) {
        for (index, line) in text.split(['\r', '\n']).filter(|line| !line.is_empty()).enumerate() {
            self.glyphs.push(Glyph {
                text: format!(" {line} ").into(),
                start: area.x0,
                end: area.x1,
                height: area.y1 - 12.0 * (index + 1) as f64,
                size: 10.0,
                centre: area.center(),
                sight: Sight::Seen,
                unpainted: false,
            });
        }
    }
}

fn appearance<'a>(annotation: &Dict<'a>) -> Option<Stream<'a>> {
    match annotation.get::<Dict>("AP")?.get::<Object>("N")? {
        Object::Dict(states) => states.get(&*annotation.get::<Name>("AS")?),
        single => single.into_stream(),
    }
}

/// The matrix that fits an appearance into its annotation's area.
fn placing(form: &Dict, area: Rect) -> Affine {
    let matrix = form.get::<[f64; 6]>("Matrix").map_or(Affine::IDENTITY, Affine::new);
    let own = form.get("BBox").map_or(area, |bounds| matrix.transform_rect_bbox(rect(bounds)));
    let scale = |wanted: f64, own: f64| if own > 0.0 { wanted / own } else { 1.0 };
    Affine::translate(area.origin().to_vec2())
        * Affine::scale_non_uniform(scale(area.width(), own.width()), scale(area.height(), own.height()))
        * Affine::translate(-own.origin().to_vec2())
}

fn value(annotation: &Dict) -> Option<String> {
    // A field inherits from its parents, which may form a ring.
    let family = || std::iter::successors(Some(annotation.clone()), |field| field.get("Parent")).take(16);
    let value = match &*annotation.get::<Name>("Subtype")? {
        b"FreeText" => annotation.get::<Object>("Contents"),
        b"Widget" if family().find_map(|field| field.get::<u32>("Ff")).unwrap_or(0) & PASSWORD == 0 => {
            family().find_map(|field| field.get::<Object>("V"))
        }
        _ => None,
    };
    match value? {
        Object::Stream(long) => Some(text_string(&long.decoded_data().ok()?)),
        short => short.into_string().map(|string: object::String| text_string(&string)),
    }
}
