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
                let value = cell.child("v").map(|own| unescape(&own.text()));
                let value = value.or(cell.child("is").map(string)).unwrap_or_default();
                let text = match cell.attribute("t") {
                    Some(kind) if kind == "s" && !value.trim().is_empty() => {
                        value.trim().parse().ok().and_then(|index: usize| strings.get(index))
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
    unescape(&String::from_iter(pieces.map(Element::text)))
}

/// Excel writes a unit of UTF-16 that XML would not keep, such as a carriage return, as `_x000D_`.
fn unescape(mut rest: &str) -> String {
    fn unit(rest: &mut &str) -> Option<u16> {
        let (digits, after) = rest.strip_prefix("_x")?.split_at_checked(4)?;
        let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        *rest = after.strip_prefix('_')?;
        Some(unit)
    }
    let mut text = String::new();
    while let Some(at) = rest.find("_x") {
        text += &rest[..at];
        rest = &rest[at..];
        match &Vec::from_iter(std::iter::from_fn(|| unit(&mut rest)))[..] {
            [] => {
                text += "_x";
                rest = &rest[2..];
            }
            units => text += &String::from_utf16_lossy(units),
        }
    }
    text + rest
}
