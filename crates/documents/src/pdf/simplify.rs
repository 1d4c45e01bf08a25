//! Rewrites a page as nothing but text operations.
//!
//! Left to itself `pdf-extract` ignores the operators `'` and `"`, parses pictures as if they were drawings,
//! confuses a form's fonts with the page's, misreads ranges of glyph widths, and panics on colour spaces that
//! have no bearing on the text.

use anyhow::{Context, ensure};
use pdf_extract::content::{Content, Operation};
use pdf_extract::{Dictionary, Document, Object, ObjectId, Stream, dictionary};

use super::spelling::{Recorder, Spellings};

/// Real files nest forms a few deep; one that draws itself would go on for ever.
const MAX_DEPTH: usize = 32;

/// Rewrites the page, and returns the area that its pictures covered and the texts that it gave for its glyphs.
pub(super) fn page(document: &mut Document, id: ObjectId) -> anyhow::Result<(f64, Spellings)> {
    let mut content = Vec::new();
    for part in document.get_page_contents(id) {
        content.extend(decompressed(document.get_object(part)?.as_stream()?)?);
        content.push(b'\n');
    }
    let nodes =
        std::iter::successors(document.get_dictionary(id).ok(), |node| child(document, node, b"Parent"));
    let resources = nodes.take(MAX_DEPTH).find_map(|node| child(document, node, b"Resources"));
    let (fonts, marks) = (Dictionary::new(), Recorder::default());
    let mut page = Page { document, operations: Vec::new(), fonts, picture_area: 0.0, marks };
    page.draw(&content, resources.unwrap_or(&Dictionary::new()), 1.0, 0)?;

    let Page { operations, fonts, picture_area, marks, .. } = page;
    let content = document.add_object(Stream::new(Dictionary::new(), Content { operations }.encode()?));
    let page = document.get_dictionary_mut(id)?;
    page.set("Contents", content);
    page.set("Resources", dictionary! { "Font" => fonts });
    Ok((picture_area, marks.finish()))
}

fn child<'a>(document: &'a Document, parent: &'a Dictionary, key: &[u8]) -> Option<&'a Dictionary> {
    parent.get_deref(key, document).ok()?.as_dict().ok()
}

fn decompressed(stream: &Stream) -> anyhow::Result<Vec<u8>> {
    Ok(if stream.dict.has(b"Filter") { stream.decompressed_content()? } else { stream.content.clone() })
}

/// A composite font with each range of widths, `first last width`, written out as `first [width width …]`.
fn with_listed_widths(document: &Document, font: &Object) -> Option<Object> {
    let direct = |object| document.dereference(object).map(|(_, object)| object).ok();
    let font = font.as_dict().ok()?;
    let inner = direct(font.get_deref(b"DescendantFonts", document).ok()?.as_array().ok()?.first()?)?
        .as_dict()
        .ok()?;
    let mut entries = inner.get_deref(b"W", document).ok()?.as_array().ok()?.iter().filter_map(direct);
    let mut widths = Vec::new();
    while let (Some(first), Some(second)) = (entries.next(), entries.next()) {
        let list = match second.as_i64() {
            Ok(last) => {
                let glyphs = first.as_i64().ok()?.max(0)..=last.min(u16::MAX.into());
                vec![entries.next()?.clone(); glyphs.count()].into()
            }
            Err(_) => second.clone(),
        };
        widths.extend([first.clone(), list]);
    }
    let (mut font, mut inner) = (font.clone(), inner.clone());
    inner.set("W", widths);
    font.set("DescendantFonts", vec![inner.into()]);
    Some(font.into())
}

/// The factor by which a matrix scales areas.
fn area_scale(matrix: &[Object]) -> f64 {
    let entry =
        |index: usize| matrix.get(index).and_then(|entry| entry.as_float().ok()).map_or(0.0, f64::from);
    (entry(0) * entry(3) - entry(1) * entry(2)).abs()
}

struct Page<'a> {
    document: &'a Document,
    operations: Vec<Operation>,
    /// The fonts of the page and of its forms, under names that do not clash.
    fonts: Dictionary,
    picture_area: f64,
    marks: Recorder,
}

impl Page<'_> {
    fn push(&mut self, operator: &str, operands: &[Object]) {
        self.operations.push(Operation::new(operator, operands.to_vec()));
    }

    fn draw(
        &mut self,
        content: &[u8],
        resources: &Dictionary,
        mut scale: f64,
        depth: usize,
    ) -> anyhow::Result<()> {
        ensure!(depth < MAX_DEPTH, "a drawing contains itself");
        let document = self.document;
        let resource =
            |kind: &[u8], name: &[u8]| child(document, resources, kind)?.get_deref(name, document).ok();
        let mut saved_scales = Vec::new();
        for operation in Content::decode(content)?.operations {
            match (operation.operator.as_str(), &operation.operands[..]) {
                ("q", _) => saved_scales.push(scale),
                ("Q", _) => scale = saved_scales.pop().unwrap_or(scale),
                ("cm", matrix) => scale *= area_scale(matrix),
                ("Tf", [Object::Name(name), size]) => {
                    let font = resource(b"Font", name).context("a font is missing")?;
                    let unique = format!("F{font:p}");
                    if !self.fonts.has(unique.as_bytes()) {
                        self.fonts.set(
                            unique.clone(),
                            with_listed_widths(document, font).unwrap_or_else(|| font.clone()),
                        );
                    }
                    self.push("Tf", &[Object::Name(unique.into()), size.clone()]);
                }
                ("'" | "\"", [spacing @ .., text]) => {
                    for (operator, operand) in ["Tw", "Tc"].into_iter().zip(spacing.chunks(1)) {
                        self.push(operator, operand);
                    }
                    self.push("T*", &[]);
                    self.push("Tj", std::slice::from_ref(text));
                    self.marks.draw_strings(1);
                }
                ("Tj", _) => self.marks.draw_strings(1),
                ("TJ", [Object::Array(parts), ..]) => {
                    self.marks.draw_strings(parts.iter().filter(|part| part.as_str().is_ok()).count());
                }
                ("BDC", [_, Object::Name(name)]) => {
                    self.marks.begin_mark(resource(b"Properties", name).and_then(|all| all.as_dict().ok()));
                }
                ("BDC" | "BMC", operands) => {
                    self.marks.begin_mark(operands.get(1).and_then(|all| all.as_dict().ok()));
                }
                ("EMC", _) => self.marks.end_mark(),
                ("BI", _) => self.picture_area += scale,
                ("Do", [Object::Name(name)]) => {
                    let object = resource(b"XObject", name).context("a drawing is missing")?.as_stream()?;
                    self.draw_object(object, resources, scale, depth)?;
                }
                _ => {}
            }
            const KEPT: [&str; 16] = [
                "q", "Q", "cm", "BT", "ET", "Tc", "Tw", "Tz", "TL", "Ts", "Td", "TD", "Tm", "T*", "Tj", "TJ",
            ];
            if KEPT.contains(&operation.operator.as_str()) {
                self.operations.push(operation);
            }
        }
        Ok(())
    }

    fn draw_object(
        &mut self,
        object: &Stream,
        outer: &Dictionary,
        mut scale: f64,
        depth: usize,
    ) -> anyhow::Result<()> {
        let entry = |key: &[u8]| object.dict.get_deref(key, self.document);
        if entry(b"Subtype").and_then(Object::as_name).is_ok_and(|kind| kind == b"Image") {
            self.picture_area += scale;
            return Ok(());
        }
        let matrix = entry(b"Matrix").and_then(Object::as_array);
        self.push("q", &[]);
        if let Ok(matrix) = matrix {
            scale *= area_scale(matrix);
            self.push("cm", matrix);
        }
        let resources = child(self.document, &object.dict, b"Resources").unwrap_or(outer);
        self.draw(&decompressed(object)?, resources, scale, depth + 1)?;
        self.push("Q", &[]);
        Ok(())
    }
}
