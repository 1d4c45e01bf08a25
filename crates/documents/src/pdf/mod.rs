//! The text of a PDF file. `pdf-extract` turns fonts and strings into placed characters; [`simplify`] prepares
//! the pages for it, and [`layout`] makes lines of what it gives.

mod layout;
mod simplify;
mod spelling;

use anyhow::{Context, ensure};
use pdf_extract::Document;

use crate::extract::{Extracted, count};

/// A page is taken for a scan when pictures cover this much of it...
const SCAN_AREA: f64 = 0.4;
/// ...and it has fewer characters than this: a scanner's stamp or a page number, but no paragraph.
const SCAN_CHARACTERS: usize = 100;

pub(super) fn extract(content: &[u8]) -> anyhow::Result<Extracted> {
    let mut document = Document::load_mem(content).context("damaged or cut off")?;
    // Loading has already decrypted a file that opens without a password.
    ensure!(!document.is_encrypted(), "protected by a password");
    let (mut picture_areas, mut layout) = (Vec::new(), layout::Layout::default());
    for (number, page) in document.get_pages() {
        let (area, spellings) =
            simplify::page(&mut document, page).with_context(|| format!("page {number} is damaged"))?;
        picture_areas.push(area);
        layout.spellings.push(spellings);
    }
    ensure!(!picture_areas.is_empty(), "damaged: no page was found");
    pdf_extract::output_doc(&document, &mut layout).context("damaged")?;

    let pages = layout.pages;
    let scans = pages.iter().zip(picture_areas);
    let scans =
        scans.filter(|(page, area)| *area >= SCAN_AREA * page.area && page.glyphs < SCAN_CHARACTERS).count();
    let glyphs: usize = pages.iter().map(|page| page.glyphs).sum();
    let unknown: usize = pages.iter().map(|page| page.unknown_glyphs).sum();
    let pointed: usize = pages.iter().map(|page| page.pointed_glyphs).sum();
    let gap = if scans > 0 {
        Some(format!(
            "no text on {scans} of its {}, only pictures; a scan needs OCR first",
            count(pages.len(), "page")
        ))
    } else if unknown * 10 > glyphs {
        // A few are normal: bullets and mathematical signs.
        Some(format!("its fonts do not say which letters {}% of the signs are", unknown * 100 / glyphs))
    } else if pointed * 10 > glyphs {
        Some("a PDF does not say which letters its vowel points belong to; ask for the DOCX or ODT".into())
    } else {
        None
    };
    Ok(Extracted { text: layout::text(pages), gap, hidden_letters: 0 })
}
