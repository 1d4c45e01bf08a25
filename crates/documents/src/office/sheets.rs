//! Excel's workbooks: a line for each row, with tabs between its cells. Numbers and dates are as they are stored.

use super::package::Package;
use super::xml::{self, Element};
use crate::look::Look;
use crate::writer::Writer;
use crate::{Error, SIZE_LIMIT};

pub(super) fn read(
    package: &mut Package,
    main: &str,
    root: &Element,
    writer: &mut Writer,
) -> Result<(), Error> {
    let mut strings = Vec::new();
    for name in package.related(main, "sharedStrings")? {
        strings.extend(xml::parse(&package.needed_part(&name)?)?.all("si").into_iter().map(string));
    }
    // One long string can be in any number of cells.
    let mut room = SIZE_LIMIT;
    for sheet in package.listed(main, &root.all("sheet"))? {
        for row in xml::parse(&package.needed_part(&sheet)?)?.all("row") {
            for (column, cell) in row.all("c").into_iter().enumerate() {
                let value =
                    cell.child("v").map(Element::text).or(cell.child("is").map(string)).unwrap_or_default();
                let text = match cell.attribute("t") {
                    Some(kind) if kind == "s" => {
                        value.parse().ok().and_then(|index: usize| strings.get(index))
                    }
                    _ => Some(&value),
                };
                let text = text.ok_or_else(|| Error::damaged("a cell's text is missing"))?;
                room = room.checked_sub(text.len()).ok_or_else(Error::too_large)?;
                writer.push(if column > 0 { "\t" } else { "" }, &Look::default());
                writer.push(text, &Look::default());
            }
            writer.push("\n", &Look::default());
        }
        writer.end_paragraph();
    }
    Ok(())
}

/// A string of one or more runs, without its pronunciation guide.
fn string(item: &Element) -> String {
    let pieces = item.elements().filter_map(|part| match part.name() {
        "t" => Some(part),
        "r" => part.child("t"),
        _ => None,
    });
    pieces.map(Element::text).collect()
}
