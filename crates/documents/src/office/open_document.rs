//! OpenDocument texts, presentations and spreadsheets, which all keep their text in the same elements.

use std::collections::HashMap;

use super::package::Package;
use super::sheets::Line;
use super::xml::{self, Element, Node};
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
    // On slides, any shape or picture may lie behind a text, and so may those of the master pages.
    let is_drawn = content.all("body").iter().any(|body| body.child("text").is_none());
    let shapes = ["custom-shape", "rect", "ellipse", "circle", "polygon", "path", "image", "table"];
    let is_filled = |properties: &Element| {
        properties.attribute("fill").is_some_and(|fill| fill != "none")
            && properties.attribute("fill-color").is_none_or(|colour| colour != "#ffffff")
    };
    let paints = |root: &Element| {
        let own = root.all("automatic-styles").into_iter().flat_map(|list| list.all("style"));
        shapes.iter().any(|shape| !root.all(shape).is_empty())
            || own.flat_map(Element::elements).any(is_filled)
    };
    let look =
        Look { sure, is_on_unknown: is_drawn && (paints(content) || paints(styles)), ..Look::default() };
    Reader { styles: by_name.collect(), writer, asides: Vec::new(), page: 0 }.read(content, look);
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
                    (cell_text(cell), next.saturating_add(count(cell, "number-columns-repeated")));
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

/// What a cell shows. Some writers give only its value.
fn cell_text(cell: &Element) -> String {
    let values = ["string-value", "value", "date-value", "time-value", "boolean-value"];
    let value = || values.iter().find_map(|name| cell.attribute(name)).filter(|_| cell.child("p").is_none());
    value().unwrap_or_else(|| plain_text(cell))
}

/// Reads the titles of the charts that `content` embeds, and their labels unless a sheet has those.
pub(super) fn read_charts(
    package: &mut Package,
    content: &Element,
    writer: &mut Writer,
) -> Result<(), Error> {
    let (pages, has_cells) = (content.all("page"), !content.all("spreadsheet").is_empty());
    let places = pages.iter().copied().zip(1..).chain(pages.is_empty().then_some((content, 0)));
    for (object, page) in
        places.flat_map(|(place, page)| place.all("object").into_iter().map(move |it| (it, page)))
    {
        let folder = object.attribute("href").unwrap_or_default();
        let name =
            format!("{}/content.xml", folder.trim_start_matches(['.', '/', '#']).trim_end_matches('/'));
        let part = package.part(&name)?.filter(|_| name != "/content.xml").unwrap_or_default();
        for chart in xml::parse(&part)?.all("chart") {
            let mut labels = chart.all("table-cell");
            labels.retain(|cell| {
                !has_cells && cell.attribute("value-type").is_some_and(|kind| kind == "string")
            });
            if page > 0 {
                writer.begin_page(page);
            }
            for text in ["title", "subtitle"].iter().flat_map(|name| chart.all(name)).chain(labels) {
                writer.push(&plain_text(text), &Look::default());
                writer.end_paragraph();
            }
        }
    }
    Ok(())
}

/// The text of an element, whatever its styles.
fn plain_text(element: &Element) -> String {
    let mut writer = Writer::default();
    Reader { styles: HashMap::new(), writer: &mut writer, asides: Vec::new(), page: 0 }
        .read(element, Look::default());
    writer.finish().text.trim().replace("\n\n", "\n")
}

fn is_in_line(shape: &Element) -> bool {
    shape.attribute("anchor-type").is_some_and(|anchor| anchor == "as-char")
}

struct Reader<'a, 'w> {
    /// By family and name.
    styles: HashMap<(String, String), &'a Element<'a>>,
    writer: &'w mut Writer,
    /// Each with its slide.
    asides: Vec<(&'a Element<'a>, Look, usize)>,
    /// The number of the slide, or 0 in a text.
    page: usize,
}

impl<'a> Reader<'a, '_> {
    /// A note or a frame in mid-sentence goes after the body, so that it splits no passage.
    fn read(mut self, body: &'a Element, look: Look) {
        self.asides.push((body, look, 0));
        let mut done = 0;
        while let Some(&(aside, look, page)) = self.asides.get(done) {
            if page > 0 {
                self.writer.begin_page(page);
            }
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
            "s" => {
                // No line is wider than this, and a larger count would only fill the memory.
                let count = element.number("c").map_or(1, |count| count.min(10_000.0) as usize);
                self.writer.push(&" ".repeat(count), &look);
            }
            "tab" => self.writer.push("\t", &look),
            "line-break" => self.writer.push("\n", &look),
            "hidden-text" => {
                let absent = look.absent || element.attribute("is-hidden").is_some_and(|is| is == "true");
                self.children(element, Look { absent, ..look }, in_paragraph);
            }
            "table" => self.children(element, unsure, false),
            "page" => {
                self.page += 1;
                self.writer.begin_page(self.page);
                self.children(element, unsure, false);
            }
            "frame" => {
                // A table or a chart has a picture of itself beside it, for programs that cannot draw it.
                if element.child("image").is_some()
                    && element.child("table").or(element.child("object")).is_none()
                {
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
                let is_on_unknown = element.name() != "note-body";
                self.asides.push((element, Look { is_on_unknown, ..Look::in_shape() }, self.page));
            }
            // A picture's title is not shown; the field that holds the document's is.
            "title" if element.full_name() == "text:title" => self.children(element, look, in_paragraph),
            "title" | "desc" | "binary-data" | "tracked-changes" | "annotation" | "note-citation"
            | "ruby-text" => {}
            "page-number" if self.page > 0 => {}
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
            if let Some(ground) = colour("background-color").or(fill) {
                (look.ground, look.is_on_unknown) = (ground, false);
            }
            let size = properties.attribute("font-size").and_then(|size| points(&size, look.size));
            look.size = size.unwrap_or(look.size);
        }
        look
    }
}

fn is_capital(text: &str) -> bool {
    text.chars().count() == 1 && text.contains(char::is_uppercase)
}
