//! OpenDocument texts, presentations and spreadsheets, which all keep their text in the same elements.

use std::collections::HashMap;

use super::sheets::Line;
use super::xml::{Element, Node};
use crate::Error;
use crate::look::{Colour, Look};
use crate::markup::{is_among, points};
use crate::writer::Writer;

pub(super) fn read(content: &Element, styles: &Element, writer: &mut Writer) {
    // The automatic styles of the styles' own part are for headers and footers, and their names are used again.
    let named = styles
        .all("styles")
        .into_iter()
        .chain(content.all("automatic-styles"))
        .flat_map(|list| list.all("style"));
    let by_name =
        named.filter_map(|style| Some(((style.attribute("family")?, style.attribute("name")?), style)));
    // A page's own colour or a shape may lie behind any paragraph.
    let is_plain = |page: &&Element| {
        page.attribute("fill").is_none_or(|fill| fill == "none")
            && page
                .attribute("background-color")
                .is_none_or(|colour| is_among(&colour, "transparent #ffffff"))
    };
    let sure = styles.all("page-layout-properties").iter().all(is_plain)
        && ["frame", "custom-shape"].iter().all(|shape| content.all(shape).into_iter().all(is_in_line));
    let look = Look { sure, ..Look::default() };
    Reader { styles: by_name.collect(), writer, asides: Vec::new() }.read(content, look);
}

/// The sheets of a spreadsheet, each followed by the shapes on it.
pub(super) fn read_sheets(sheets: &Element, writer: &mut Writer) -> Result<(), Error> {
    let count = |element: &Element, name| {
        element.attribute(name).and_then(|count| count.parse().ok()).unwrap_or(1_usize)
    };
    for sheet in sheets.all("table") {
        for row in sheet.all("table-row") {
            let (mut line, mut next) = (Line::default(), 0_usize);
            for cell in row.elements() {
                let (text, end) =
                    (plain_text(cell), next.saturating_add(count(cell, "number-columns-repeated")));
                if !text.is_empty() {
                    (next..end).try_for_each(|column| line.put(column, &text))?;
                }
                next = end;
            }
            line.write(count(row, "number-rows-repeated"), writer)?;
        }
        writer.end_paragraph();
        writer.push(&sheet.child("shapes").map(plain_text).unwrap_or_default(), &Look::default());
        writer.end_paragraph();
    }
    Ok(())
}

/// The text of an element, whatever its styles.
fn plain_text(element: &Element) -> String {
    let mut writer = Writer::default();
    Reader { styles: HashMap::new(), writer: &mut writer, asides: Vec::new() }.read(element, Look::default());
    writer.finish().text.trim().replace("\n\n", "\n")
}

fn is_in_line(shape: &Element) -> bool {
    shape.attribute("anchor-type").is_some_and(|anchor| anchor == "as-char")
}

struct Reader<'a, 'w> {
    /// By family and name.
    styles: HashMap<(String, String), &'a Element<'a>>,
    writer: &'w mut Writer,
    asides: Vec<(&'a Element<'a>, Look)>,
}

impl<'a> Reader<'a, '_> {
    /// A note or a frame in mid-sentence goes after the body, so that it splits no passage.
    fn read(mut self, body: &'a Element, look: Look) {
        self.asides.push((body, look));
        let mut done = 0;
        while let Some(&(aside, look)) = self.asides.get(done) {
            self.children(aside, look, false);
            done += 1;
        }
    }

    fn children(&mut self, parent: &'a Element, look: Look, in_paragraph: bool) {
        for child in &parent.children {
            match child {
                Node::Element(element) => self.element(element, look, in_paragraph),
                Node::Text(text) if in_paragraph => self.writer.push_collapsed(text, &look),
                Node::Text(_) => {}
            }
        }
    }

    fn element(&mut self, element: &'a Element, look: Look, in_paragraph: bool) {
        let unsure = Look { sure: false, ..look };
        match element.name() {
            "p" | "h" => {
                self.children(element, self.styled(element, "paragraph", look), true);
                self.writer.end_paragraph();
            }
            "span" => self.children(element, self.styled(element, "text", look), in_paragraph),
            "s" => self.writer.push(" ", &look),
            "tab" => self.writer.push("\t", &look),
            "line-break" => self.writer.push("\n", &look),
            "hidden-text" => {
                let absent = look.absent || element.attribute("is-hidden").is_some_and(|is| is == "true");
                self.children(element, Look { absent, ..look }, in_paragraph);
            }
            "table" | "page" => self.children(element, unsure, false),
            "frame" => {
                if element.child("image").is_some() && element.child("table").is_none() {
                    let side = |name| points(&element.attribute(name)?, 0.0);
                    self.writer.picture(side("width").zip(side("height")));
                }
                self.children(element, unsure, in_paragraph);
            }
            // A drop capital that came from Word is a frame with one letter.
            "text-box" if in_paragraph && is_capital(element.text().trim()) => {
                self.writer.push(element.text().trim(), &look);
            }
            "note-body" | "text-box" | "custom-shape" | "rect" | "ellipse" if in_paragraph => {
                self.asides.push((element, Look { sure: false, ..Look::default() }));
            }
            // A picture's title is not shown; the field that holds the document's is.
            "title" if element.full_name() == "text:title" => self.children(element, look, in_paragraph),
            "title" | "desc" | "binary-data" | "tracked-changes" | "annotation" | "note-citation"
            | "ruby-text" => {}
            _ => self.children(element, look, in_paragraph),
        }
    }

    /// Applies the element's style, after that style's ancestors.
    fn styled(&self, element: &Element, family: &str, mut look: Look) -> Look {
        let find = |name: Option<String>| self.styles.get(&(family.into(), name?)).copied();
        let own = find(element.attribute("style-name"));
        let chain = std::iter::successors(own, |style| find(style.attribute("parent-style-name")));
        // Styles may be each other's parents.
        for properties in Vec::from_iter(chain.take(20)).into_iter().rev().flat_map(Element::elements) {
            let has = |name, value| properties.attribute(name).map(|own| own == value);
            let colour = |name| Colour::from_hex(&properties.attribute(name)?);
            look.absent = has("display", "none").unwrap_or(look.absent);
            look.ink =
                colour("color").or(look.ink).filter(|_| has("use-window-font-color", "true") != Some(true));
            let fill = colour("fill-color").filter(|_| has("fill", "solid") == Some(true));
            look.ground = colour("background-color").or(fill).unwrap_or(look.ground);
            let size = properties.attribute("font-size").and_then(|size| points(&size, look.size));
            look.size = size.unwrap_or(look.size);
        }
        look
    }
}

fn is_capital(text: &str) -> bool {
    text.chars().count() == 1 && text.contains(char::is_uppercase)
}
