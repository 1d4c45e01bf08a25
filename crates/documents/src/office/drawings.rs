//! The text of shapes, SmartArt and charts, which Word, PowerPoint and Excel all write alike.

use std::collections::HashSet;

use super::package::Package;
use super::xml::{self, Element};
use crate::Error;
use crate::look::{Colour, Look};
use crate::markup::is_among;
use crate::writer::Writer;

/// Reads the SmartArt and the charts that a part refers to. A chart's labels are read if they do not stand `in_cells` too.
pub(super) fn read_related(
    package: &mut Package,
    of: &str,
    in_cells: bool,
    writer: &mut Writer,
) -> Result<(), Error> {
    for to in package.relationships(of)?.iter().filter(|to| is_among(&to.kind, "diagramData chart chartEx")) {
        let Some(part) = package.wanted_part(&to.target, writer)? else { continue };
        let root = xml::parse(&part)?;
        read(&root, Look::in_shape(), writer);
        let (lists, mut met) =
            (["strCache", "strLit", "multiLvlStrCache", "txData", "strDim"], HashSet::new());
        // Each series repeats the categories.
        for list in
            lists.iter().flat_map(|name| root.all(name)).filter(|list| !in_cells || list.name() == "strLit")
        {
            let labels = if list.name() == "strDim" { list.all("pt") } else { list.all("v") };
            for label in labels.into_iter().map(Element::text).filter(|label| met.insert(label.clone())) {
                writer.push(&label, &Look::default());
                writer.end_paragraph();
            }
        }
    }
    Ok(())
}

/// The colour of a fill. `theme_ground` is the one that the theme calls its ground, if that is known.
fn colour(fill: &Element, theme_ground: Option<Colour>) -> Option<Colour> {
    // A colour with children is shaded, or partly transparent.
    let own = fill.child("solidFill")?.elements().next().filter(|own| own.elements().next().is_none())?;
    match (own.name(), own.attribute("val")?) {
        ("schemeClr", name) => theme_ground.filter(|_| name == "bg1"),
        (_, value) => Colour::from_hex(&value),
    }
}

pub(super) fn read(element: &Element, look: Look, writer: &mut Writer) {
    // Where nothing is painted behind the text, the theme's ground is white. Otherwise it may be dark.
    read_in_theme(element, look, (!look.is_on_unknown).then_some(Colour::WHITE), writer);
}

fn read_in_theme(element: &Element, mut look: Look, theme_ground: Option<Colour>, writer: &mut Writer) {
    match element.name() {
        "t" if element.elements().next().is_none() => return writer.push(&element.text(), &look),
        "br" => return writer.push("\n", &look),
        "pic" => return writer.picture(element.all("ext").into_iter().find_map(drawing_size)),
        // A field is the slide's number or the date.
        "fld" | "Fallback" => return,
        "r" => {
            if let Some(properties) = element.child("rPr") {
                look.size = properties.number("sz").map_or(look.size, |hundredths| hundredths / 100.0);
                look.ink =
                    colour(properties, theme_ground).filter(|_| properties.child("highlight").is_none());
            }
        }
        "sp" => {
            // Only a colour that is spelled out is followed.
            if let Some(ground) = element.child("spPr").and_then(|fill| colour(fill, None)) {
                (look.ground, look.is_on_unknown) = (ground, false);
            }
        }
        _ => {}
    }
    element.elements().for_each(|child| read_in_theme(child, look, theme_ground, writer));
    if element.name() == "p" {
        writer.end_paragraph();
    }
}

/// Whether a slide, a layout, a master or a theme paints anything but white behind text.
pub(super) fn paints_ground(element: &Element) -> bool {
    let is_not = |attribute, usual: &str| {
        element.attribute(attribute).is_some_and(|own| !own.eq_ignore_ascii_case(usual))
    };
    match element.name() {
        "pic" | "tbl" => true,
        "fillRef" => is_not("idx", "0"),
        "clrMap" | "overrideClrMapping" => is_not("bg1", "lt1"),
        "lt1" => element
            .elements()
            .any(|own| own.attribute("lastClr").or(own.attribute("val")).is_some_and(|it| it != "FFFFFF")),
        "bgRef" => {
            is_not("idx", "1001")
                || element.elements().any(|own| own.attribute("val").is_some_and(|it| it != "bg1"))
        }
        "spPr" | "grpSpPr" | "bgPr" => {
            let is_fill = |own: &Element| own.name().ends_with("Fill") && own.name() != "noFill";
            element.elements().any(is_fill) && colour(element, Some(Colour::WHITE)) != Some(Colour::WHITE)
        }
        // These are only what a new shape would get.
        "objectDefaults" | "extraClrSchemeLst" => false,
        _ => element.elements().any(paints_ground),
    }
}

/// Office Open XML measures drawings in 12,700ths of a point.
pub(super) fn drawing_size(extent: &Element) -> Option<(f32, f32)> {
    let side = |name| Some(extent.number(name)? / 12_700.0);
    side("cx").zip(side("cy"))
}
