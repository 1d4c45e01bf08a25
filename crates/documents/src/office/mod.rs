//! The text of office files: the body with tracked changes accepted, then text boxes and notes. Headers, footers and
//! comments are left out.

pub(crate) mod doc;
mod docx;
mod drawings;
mod open_document;
mod package;
mod sheets;
mod slides;
mod xml;

use crate::writer::Writer;
use crate::{Error, Extracted};
use package::Package;

/// Reads a zip of Microsoft's kind or of OpenDocument's.
pub(crate) fn extract(content: &[u8]) -> Result<Extracted, Error> {
    let (mut package, mut writer) = (Package::new(content)?, Writer::default());
    let main = package.related("", "officeDocument")?.pop().unwrap_or_else(|| "word/document.xml".into());
    if let Some(part) = package.part(&main)? {
        let root = xml::parse(&part)?;
        match root.elements().next().map(xml::Element::name) {
            Some("presentation") => slides::read(&mut package, &main, &root, &mut writer)?,
            Some("workbook") => {
                return sheets::read(&mut package, &main, &root, &mut writer).map(|()| writer.finish());
            }
            _ => docx::read(&mut package, &main, &root, &mut writer)?,
        }
    } else if package.part("META-INF/manifest.xml")?.is_some_and(|list| list.contains("encryption-data")) {
        return Err(Error::locked());
    } else if let Some(body) = package.part("content.xml")? {
        let body = xml::parse(&body)?;
        if let Some(sheets) = body.all("body").first().and_then(|body| body.child("spreadsheet")) {
            open_document::read_sheets(sheets, &mut writer)?;
            return open_document::read_charts(&mut package, &body, &mut writer).map(|()| writer.finish());
        }
        let styles = package.part("styles.xml")?.unwrap_or_default();
        open_document::read(&body, &xml::parse(&styles)?, &mut writer);
        open_document::read_charts(&mut package, &body, &mut writer)?;
    } else {
        return Err(Error::unreadable(
            "a ZIP archive, but no office document; if it holds some, unpack it first",
        ));
    }
    let mut extracted = writer.finish();
    extracted.trim_start(char::is_whitespace);
    Ok(extracted)
}
