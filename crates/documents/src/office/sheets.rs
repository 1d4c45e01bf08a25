//! Spreadsheets: a line for each row, with tabs between its cells. Excel's numbers and dates are not formatted.

use super::drawings;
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
        // Some writers leave the part out if no cell needs it.
        strings
            .extend(xml::parse(&package.part(&name)?.unwrap_or_default())?.all("si").into_iter().map(string));
    }
    // A module of macros is listed as a sheet that has no part.
    let mut sheets = root.all("sheet");
    sheets.retain(|sheet| sheet.relationship().is_some_and(|id| !id.is_empty()));
    for sheet in package.listed(main, &sheets)? {
        for row in xml::parse(&package.wanted_part(&sheet, writer)?.unwrap_or_default())?.all("row") {
            let (mut line, mut next) = (Line::default(), 0);
            for cell in row.all("c") {
                let value = cell.child("v").map(|own| unescape(&own.text()));
                let value = value.or(cell.child("is").map(string)).unwrap_or_default();
                let is_number = cell.attribute("t").is_none_or(|kind| kind == "n");
                let value = is_number.then(|| as_typed(&value)).flatten().unwrap_or(value);
                let text = match cell.attribute("t") {
                    Some(kind) if kind == "s" && !value.trim().is_empty() => {
                        value.trim().parse().ok().and_then(|index: usize| strings.get(index))
                    }
                    _ => Some(&value),
                };
                next = cell.attribute("r").and_then(|name| column(&name)).map_or(next, |own| own.max(next));
                line.put(next, text.ok_or_else(|| Error::damaged("a cell's text is missing"))?)?;
                next += 1;
            }
            line.write(1, writer)?;
        }
        writer.end_paragraph();
        for drawing in package.related(&sheet, "drawing")? {
            let part = package.wanted_part(&drawing, writer)?.unwrap_or_default();
            // A sheet with a logo and few cells is no scan.
            xml::parse(&part)?
                .all("txBody")
                .into_iter()
                .for_each(|text| drawings::read(text, Look::in_shape(), writer));
            drawings::read_related(package, &drawing, true, writer)?;
        }
    }
    Ok(())
}

/// A number with the 15 digits that Excel shows, if it is stored with more or with an exponent: `19.989999999999998` is
/// `19.99`. Whole numbers stay as they are.
fn as_typed(stored: &str) -> Option<String> {
    let is_longer = stored.contains(['E', 'e']) || (stored.contains('.') && stored.len() > 16);
    let number =
        stored.parse::<f64>().ok().filter(|number| is_longer && (1e-12..1e21).contains(&number.abs()))?;
    Some(format!("{number:.14e}").parse::<f64>().ok()?.to_string())
}

/// The 0-based column of a cell such as `C7`. Empty cells are not stored, so only this tells where one stands.
fn column(name: &str) -> Option<usize> {
    let letters = name.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |number, letter| 26 * number + usize::from(letter - b'A' + 1)).checked_sub(1)
}

/// A row of a sheet. One text can stand in any number of cells, so the size is watched.
#[derive(Default)]
pub(super) struct Line {
    text: String,
    column: usize,
}

impl Line {
    /// Cells come from left to right.
    pub fn put(&mut self, column: usize, cell: &str) -> Result<(), Error> {
        if cell.is_empty() {
            return Ok(());
        }
        let tabs = column - std::mem::replace(&mut self.column, column);
        if tabs.saturating_add(self.text.len() + cell.len()) > SIZE_LIMIT {
            return Err(Error::too_large());
        }
        self.text.extend(std::iter::repeat_n('\t', tabs));
        self.text += &cell.replace(['\t', '\r', '\n'], " ");
        Ok(())
    }

    /// Writes it `times` times, unless it is empty.
    pub fn write(mut self, times: usize, writer: &mut Writer) -> Result<(), Error> {
        let times = if self.text.is_empty() { 0 } else { times };
        self.text.push('\n');
        if times.saturating_mul(self.text.len()) > SIZE_LIMIT.saturating_sub(writer.len()) {
            return Err(Error::too_large());
        }
        writer.push(&self.text.repeat(times), &Look::default());
        Ok(())
    }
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
