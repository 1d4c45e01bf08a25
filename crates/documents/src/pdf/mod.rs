//! The text of a PDF file. The crates of hayro parse the file, and read-fonts its fonts; the rest is here,
//! because a renderer passes over damage in silence, and each page that loses text must be named.
//!
//! | module | job |
//! |---|---|
//! | `streams`, `fonts` | a stream's bytes; a string's letters and their widths |
//! | `content`, `state`, `show`, `annotations`, `glyph` | a page's operators to placed glyphs |
//! | `canvas` | what lies under a glyph |
//! | `lines`, `accents` | glyphs to lines |
//! | `pages` | lines to one text |
//! | `trouble` | what was not read |

mod accents;
mod annotations;
mod canvas;
mod content;
mod fonts;
mod glyph;
mod lines;
mod pages;
mod show;
mod state;
mod streams;
mod trouble;

use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro_syntax::object::Dict;
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use crate::extracted::Hidden;
use crate::look::mostly_pictures;
use crate::{Error, Extracted};
use content::Painter;
use trouble::{Trouble, Troubles};

/// The page numbers and running heads go to `margins`.
pub(crate) fn extract(content: &[u8], margins: &mut Extracted) -> Result<Extracted, Error> {
    let pdf = Pdf::new(content.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => Error::locked(),
        LoadPdfError::Decryption(_) => Error::unreadable("encrypted in a way that igla cannot read"),
        LoadPdfError::Invalid => Error::unreadable("damaged or cut off"),
    })?;
    if pdf.pages().is_empty() {
        return Err(Error::damaged("no page was found"));
    }
    let catalog = pdf.xref().get::<Dict>(pdf.xref().root_id()).unwrap_or_default();
    let stated_pages = catalog.get::<Dict>("Pages").and_then(|tree| tree.get::<usize>("Count"));
    let mut troubles = Troubles::new(pdf.pages().len(), stated_pages.unwrap_or(0));

    let (fonts, hidden_layers) = (fonts::Fonts::default(), content::hidden_layers(&catalog));
    let (mut pages, mut hidden, mut pictures) = (Vec::new(), Hidden::default(), canvas::Pictures::default());
    for (index, page) in pdf.pages().iter().enumerate() {
        let mut painter = Painter::new(page, &fonts, &hidden_layers);
        if catch_unwind(AssertUnwindSafe(|| painter.paint(page))).is_err() {
            painter.trouble = Some(Trouble::Damaged);
        }
        let Painter { mut glyphs, canvas, trouble, .. } = painter;
        canvas.reveal_recognised_text(&mut glyphs);
        pictures.add(&canvas, &glyphs);
        let is_scan = canvas.is_scan(&glyphs);
        let unknown = trouble::unknown_signs(&glyphs);
        let lines = lines::lines(glyphs, &mut hidden);
        let trouble = trouble.or(is_scan.then_some(Trouble::Pictures)).or(unknown);
        troubles.add(index + 1, trouble.or_else(|| trouble::in_text(&lines)));
        pages.push(lines);
    }
    let body;
    (body, *margins) = pages::text(pages);
    let gap = troubles.describe().or_else(|| mostly_pictures(pictures.area, &body.text));
    Ok(hidden.add_to(Extracted { gap, ..body }))
}
