//! PowerPoint's presentations: the slides in the order shown, then the speaker's notes.

use std::collections::HashMap;

use super::drawings;
use super::package::Package;
use super::xml::{self, Element};
use crate::Error;
use crate::look::Look;
use crate::writer::Writer;

pub(super) fn read(
    package: &mut Package,
    main: &str,
    root: &Element,
    writer: &mut Writer,
) -> Result<(), Error> {
    // Sections list the slides again, without their parts.
    let list = root.all("sldIdLst").first().map(|list| list.all("sldId")).unwrap_or_default();
    let (mut notes, mut painted) = (Vec::new(), HashMap::new());
    for (slide, page) in package.listed(main, &list)?.iter().zip(1..) {
        let part = package.needed_part(slide)?;
        let root = xml::parse(&part)?;
        let is_on_unknown =
            drawings::paints_ground(&root) || inherits_ground(package, slide, 0, &mut painted)?;
        writer.begin_page(page);
        drawings::read(&root, Look { sure: false, is_on_unknown, ..Look::default() }, writer);
        drawings::read_related(package, slide, false, writer)?;
        notes.extend(package.related(slide, "notesSlide")?.into_iter().map(|note| (note, page)));
    }
    for (note, page) in notes {
        writer.begin_page(page);
        drawings::read(
            &xml::parse(&package.needed_part(&note)?)?,
            Look { sure: false, ..Look::default() },
            writer,
        );
    }
    Ok(())
}

/// Whether the layout, the master or the theme of a slide paints behind its text. `known` has the answers for those.
fn inherits_ground(
    package: &mut Package,
    part: &str,
    level: usize,
    known: &mut HashMap<String, bool>,
) -> Result<bool, Error> {
    let Some(kind) = ["slideLayout", "slideMaster", "theme"].get(level) else { return Ok(false) };
    let Some(parent) = package.related(part, kind)?.pop() else { return Ok(false) };
    if !known.contains_key(&parent) {
        let own = package.part(&parent)?.unwrap_or_default();
        let paints = xml::parse(&own).ok().is_none_or(|root| drawings::paints_ground(&root))
            || inherits_ground(package, &parent, level + 1, known)?;
        known.insert(parent.clone(), paints);
    }
    Ok(known[&parent])
}
