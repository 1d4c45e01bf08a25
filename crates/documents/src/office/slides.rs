//! PowerPoint's presentations: the slides in the order shown, then the speaker's notes.

use super::package::Package;
use super::xml::{self, Element};
use crate::Error;
use crate::look::{Colour, Look};
use crate::writer::Writer;

pub(super) fn read(
    package: &mut Package,
    main: &str,
    root: &Element,
    writer: &mut Writer,
) -> Result<(), Error> {
    // Sections list the slides again, without their parts.
    let list = root.all("sldIdLst").first().map(|list| list.all("sldId")).unwrap_or_default();
    let mut notes = Vec::new();
    for slide in package.listed(main, &list)? {
        read_part(package, &slide, writer)?;
        read_diagrams(package, &slide, writer)?;
        notes.extend(package.related(&slide, "notesSlide")?);
    }
    notes.iter().try_for_each(|note| read_part(package, note, writer))
}

/// Reads the SmartArt of a slide or a document.
pub(super) fn read_diagrams(package: &mut Package, of: &str, writer: &mut Writer) -> Result<(), Error> {
    package.related(of, "diagramData")?.iter().try_for_each(|diagram| read_part(package, diagram, writer))
}

fn read_part(package: &mut Package, name: &str, writer: &mut Writer) -> Result<(), Error> {
    // The ground comes from shapes, layouts and themes.
    drawing(&xml::parse(&package.needed_part(name)?)?, Look { sure: false, ..Look::default() }, writer);
    Ok(())
}

fn drawing(element: &Element, mut look: Look, writer: &mut Writer) {
    match element.name() {
        "t" if element.elements().next().is_none() => return writer.push(&element.text(), &look),
        "br" => return writer.push("\n", &look),
        "pic" => return writer.picture(element.all("ext").into_iter().find_map(drawing_size)),
        // A field is the slide's number or the date.
        "fld" | "Fallback" => return,
        "r" => {
            if let Some(properties) = element.child("rPr") {
                let colour = |parent: &Element| Colour::from_hex(&parent.child("srgbClr")?.attribute("val")?);
                look.size = properties.number("sz").map_or(look.size, |hundredths| hundredths / 100.0);
                look.ink = properties.child("solidFill").and_then(|fill| match fill.child("schemeClr") {
                    // The theme's name for the ground, if it is not shaded.
                    Some(named) => named
                        .attribute("val")
                        .filter(|name| name == "bg1" && named.children.is_empty())
                        .map(|_| look.ground),
                    None => colour(fill),
                });
            }
        }
        "sp" | "cSld" => {
            let fill = element.child("spPr").or_else(|| element.child("bg")?.child("bgPr"));
            let colour = fill.and_then(|fill| fill.child("solidFill")?.child("srgbClr")?.attribute("val"));
            look.ground = colour.and_then(|hex| Colour::from_hex(&hex)).unwrap_or(look.ground);
        }
        _ => {}
    }
    element.elements().for_each(|child| drawing(child, look, writer));
    if element.name() == "p" {
        writer.end_paragraph();
    }
}

/// Office Open XML measures drawings in 12,700ths of a point.
pub(super) fn drawing_size(extent: &Element) -> Option<(f32, f32)> {
    let side = |name| Some(extent.number(name)? / 12_700.0);
    side("cx").zip(side("cy"))
}
