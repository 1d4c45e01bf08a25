//! Word's documents.

use std::collections::HashMap;

use super::drawings::{self, drawing_size};
use super::package::Package;
use super::xml::{self, Element};
use crate::Error;
use crate::look::{Colour, Look};
use crate::markup::{is_among, points};
use crate::writer::Writer;

pub(super) fn read(
    package: &mut Package,
    main: &str,
    body: &Element,
    writer: &mut Writer,
) -> Result<(), Error> {
    let relationships = package.relationships(main)?;
    let mut part = |kind: &str| {
        let named = relationships.iter().find(|to| to.kind == kind).map(|to| &to.target);
        let part = package.part(named.unwrap_or(&format!("word/{kind}.xml")))?;
        if let Some(name) = named.filter(|_| part.is_none() && kind != "styles") {
            writer.gap = Some(format!("damaged: {name} is missing"));
        }
        Ok::<_, Error>(part.unwrap_or_default())
    };
    let (styles, notes) = (part("styles")?, [part("footnotes")?, part("endnotes")?]);
    let styles = xml::parse(&styles)?;
    let styles = Styles::new(&styles);

    let mut look = Look::default();
    styles.defaults.iter().for_each(|properties| set(&mut look, properties));
    let background = body.elements().find_map(|document| document.child("background"));
    look.ground =
        background.and_then(|page| Colour::from_hex(&page.attribute("color")?)).unwrap_or(look.ground);
    // A picture or a shape may lie behind any paragraph.
    look.sure = body.all("anchor").is_empty();
    for root in [body, &xml::parse(&notes[0])?, &xml::parse(&notes[1])?] {
        let mut reader = Reader { styles: &styles, writer, boxes: vec![(root, look)] };
        // A text box in mid-sentence goes after the body, so that it splits no passage.
        let mut done = 0;
        while let Some(&(content, look)) = reader.boxes.get(done) {
            reader.children(content, look);
            reader.writer.end_paragraph();
            done += 1;
        }
    }
    drawings::read_related(package, main, false, writer)
}

struct Styles<'a> {
    defaults: Vec<&'a Element<'a>>,
    by_id: HashMap<String, &'a Element<'a>>,
    /// The style of paragraphs that name none.
    usual: Option<String>,
}

impl<'a> Styles<'a> {
    fn new(part: &'a Element) -> Self {
        let styles = part.all("style");
        let is_usual = |style: &&&Element| {
            style.attribute("type").is_some_and(|kind| kind == "paragraph")
                && style.attribute("default").is_some_and(|on| is_on(&on))
        };
        Self {
            defaults: part.all("rPrDefault").iter().filter_map(|default| default.child("rPr")).collect(),
            by_id: styles.iter().filter_map(|&style| Some((style.attribute("styleId")?, style))).collect(),
            usual: styles.iter().find(is_usual).and_then(|style| style.attribute("styleId")),
        }
    }

    /// Applies a style, after those that it is based on.
    fn apply(&self, look: &mut Look, id: Option<String>) {
        let find = |id: Option<String>| self.by_id.get(&id?).copied();
        let chain = std::iter::successors(find(id), |style| find(value(style, "basedOn")));
        // Styles may be based on each other in a ring.
        for style in Vec::from_iter(chain.take(20)).into_iter().rev() {
            style.elements().filter(|part| is_among(part.name(), "pPr rPr")).for_each(|part| set(look, part));
        }
    }
}

fn value(properties: &Element, name: &str) -> Option<String> {
    properties.child(name)?.attribute("val")
}

fn is_on(value: &str) -> bool {
    !is_among(value, "0 false off")
}

/// Applies the properties of a run, a paragraph or a cell.
fn set(look: &mut Look, properties: &Element) {
    for property in properties.elements() {
        let value = || property.attribute("val").unwrap_or_default();
        match property.name() {
            "vanish" => look.absent = is_on(&value()),
            "color" => look.ink = Colour::from_hex(&value()),
            "sz" => look.size = property.number("val").map_or(look.size, |halves| halves / 2.0),
            "w" => look.width = property.number("val").map_or(1.0, |percent| percent / 100.0),
            "textFill" => {
                look.transparent =
                    property.child("noFill").is_some() && properties.child("textOutline").is_none()
            }
            "highlight" | "shd" => {
                let ground = match &*value() {
                    "none" | "nil" => None,
                    "clear" | "" => property.attribute("fill").and_then(|fill| Colour::from_hex(&fill)),
                    "solid" => Colour::from_hex(&property.attribute("color").unwrap_or_default())
                        .or(Some(Colour::BLACK)),
                    // What names no colour is a pattern of two.
                    name => {
                        let named = Colour::from_css(name).map(|(colour, _)| colour);
                        look.sure &= named.is_some();
                        named
                    }
                };
                look.ground = ground.unwrap_or(look.ground);
            }
            _ => {}
        }
    }
}

struct Reader<'a, 'w> {
    styles: &'a Styles<'a>,
    writer: &'w mut Writer,
    boxes: Vec<(&'a Element<'a>, Look)>,
}

impl<'a> Reader<'a, '_> {
    fn children(&mut self, parent: &'a Element, look: Look) {
        parent.elements().for_each(|child| self.element(child, look));
    }

    fn element(&mut self, element: &'a Element, mut look: Look) {
        match element.name() {
            "t" => self.writer.push(&element.text(), &look),
            "tab" | "ptab" => self.writer.push("\t", &look),
            "br" | "cr" => self.writer.push("\n", &look),
            "noBreakHyphen" => self.writer.push("-", &look),
            "p" => {
                let properties = element.child("pPr");
                let style = properties.and_then(|own| value(own, "pStyle"));
                self.styles.apply(&mut look, style.or_else(|| self.styles.usual.clone()));
                properties.inspect(|own| set(&mut look, own));
                self.children(element, look);
                // A drop capital is a paragraph of its own, before the rest of its word.
                let drop_capital = properties.and_then(|own| own.child("framePr")?.attribute("dropCap"));
                if drop_capital.is_none_or(|kind| kind == "none") {
                    self.writer.end_paragraph();
                }
            }
            "r" | "tc" => {
                for properties in element.elements().filter(|own| is_among(own.name(), "rPr tcPr")) {
                    self.styles.apply(&mut look, value(properties, "rStyle"));
                    set(&mut look, properties);
                }
                self.children(element, look);
            }
            "tbl" => self.children(element, Look { sure: false, ..look }),
            "txbxContent" => self.boxes.push((element, Look::in_shape())),
            // The choices say the same in several ways; the last is for older programs.
            "AlternateContent" => {
                let mut choices = element.elements();
                let with_text = choices.find(|choice| !choice.all("t").is_empty());
                if let Some(choice) = with_text.or(element.elements().next()) {
                    self.children(choice, look);
                }
            }
            "drawing" | "pict" | "object" => {
                if !element.all("blip").is_empty() || !element.all("imagedata").is_empty() {
                    let extent = element.all("extent").first().copied().and_then(drawing_size);
                    self.writer.picture(extent.or_else(|| shape_size(element)));
                }
                self.children(element, look);
            }
            "altChunk" => self.writer.gap = Some("it embeds a file of another format; save it again".into()),
            // `rt` is a pronunciation guide.
            "pPr" | "rPr" | "del" | "moveFrom" | "Fallback" | "rt" => {}
            _ => self.children(element, look),
        }
    }
}

/// The size of a picture of the older kind, which is given in CSS.
fn shape_size(picture: &Element) -> Option<(f32, f32)> {
    let style = picture.child("shape")?.attribute("style")?;
    let side = |name| points(style.split(';').find_map(|part| part.trim().strip_prefix(name))?, 0.0);
    side("width:").zip(side("height:"))
}
