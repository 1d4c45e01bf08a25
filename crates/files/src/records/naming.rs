//! The cell that names a record. Few records are asked for their names, so it is read only then.

use std::borrow::Cow;

use super::json::{Scanner, Scratch};
use super::names::Names;
use super::view::Cells;
use crate::encoding::UTF8_MARK;
use crate::tables::Dialect;

pub(crate) enum Naming {
    Key(Names),
    Column(Dialect, usize),
}

impl Naming {
    /// `None` if the cell is missing or empty.
    pub fn name<'a>(&self, record: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let name = match self {
            Self::Column(dialect, column) => {
                let record = record.strip_prefix(UTF8_MARK).unwrap_or(record);
                // A row of several lines has quoted cells, whatever its table's dialect.
                let has_quotes = dialect.has_quotes || record.trim_ascii_end().contains(&b'\n');
                let cell = &record[Dialect { has_quotes, ..*dialect }.cells(record).nth(*column)?];
                dialect.of_cell(cell).value(cell)
            }
            Self::Key(names) => {
                let (mut scratch, mut cells) = (Scratch::default(), Cells::default());
                cells.begin(b'\n');
                let (_, is_object) = Scanner::new(record, names, &mut scratch, &mut cells).line(0).ok()?;
                cells.text(cells.cells.first().filter(|_| is_object)?).to_vec().into()
            }
        };
        Some(name).filter(|name| !name.is_empty())
    }
}
