//! The parts of a zip that is one document, and the relationships between them.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use encoding_rs::UTF_8;
use zip::ZipArchive;

use super::xml;
use crate::writer::Writer;
use crate::{Error, SIZE_LIMIT};

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// Each part's place in the archive, by its [`key`].
    places: HashMap<String, usize>,
    /// How much more may be unpacked.
    room: u64,
}

/// One part's reference to another.
pub(super) struct Relationship {
    pub id: String,
    /// The last step of its type's address.
    pub kind: String,
    pub target: String,
}

/// Names are equal whatever their case, and writers differ on slashes and on escaping spaces.
fn key(name: &str) -> String {
    name.replace('\\', "/").replace("%20", " ").trim_start_matches('/').to_lowercase()
}

impl<'a> Package<'a> {
    pub fn new(content: &'a [u8]) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(content)).map_err(|_| {
            Error::unreadable("damaged or cut off; its upload or download may have been interrupted")
        })?;
        let places =
            archive.file_names_raw().map(|name| key(&String::from_utf8_lossy(name))).zip(0..).collect();
        Ok(Self { archive, places, room: SIZE_LIMIT as u64 })
    }

    pub fn part(&mut self, name: &str) -> Result<Option<String>, Error> {
        let Some(&place) = self.places.get(&key(name)) else { return Ok(None) };
        let part = self.archive.by_index(place);
        let part = part.map_err(|_| {
            Error::unreadable(format!("its part {name} is locked, or packed in a way that igla cannot read"))
        })?;
        // The stated size refuses a large part at once, but may be a lie.
        let mut size = part.size();
        let mut bytes = Vec::new();
        if size <= self.room {
            let read = part.take(self.room + 1).read_to_end(&mut bytes);
            size = read.map_err(|_| Error::damaged(format!("its part {name} cannot be unpacked")))? as u64;
        }
        self.room = self.room.checked_sub(size).ok_or_else(|| {
            Error::unreadable(format!("unpacks to more than the limit of {} MiB", SIZE_LIMIT >> 20))
        })?;
        Ok(Some(UTF_8.decode(&bytes).0.into_owned()))
    }

    /// A part that another refers to, and whose text would be missed.
    pub fn needed_part(&mut self, name: &str) -> Result<String, Error> {
        self.part(name)?.ok_or_else(|| Error::damaged(format!("{name} is missing")))
    }

    /// The same, where the rest is worth reading without it.
    pub fn wanted_part(&mut self, name: &str, writer: &mut Writer) -> Result<Option<String>, Error> {
        let part = self.part(name)?;
        if part.is_none() {
            writer.gap = Some(format!("damaged: {name} is missing"));
        }
        Ok(part)
    }

    /// The references from a part to others in the package. The package's own are those from `""`.
    pub fn relationships(&mut self, from: &str) -> Result<Vec<Relationship>, Error> {
        let (folder, file) = from.rsplit_once('/').unwrap_or(("", from));
        let list = self.part(&format!("{folder}/_rels/{file}.rels"))?.unwrap_or_default();
        let read = |entry: &xml::Element| {
            let target = entry
                .attribute("Target")
                .filter(|_| entry.attribute("TargetMode").is_none_or(|mode| mode != "External"))?;
            let mut steps = Vec::new();
            for step in if target.starts_with('/') { "" } else { folder }.split('/').chain(target.split('/'))
            {
                match step {
                    "" | "." => {}
                    ".." => drop(steps.pop()),
                    _ => steps.push(step),
                }
            }
            let kind = entry.attribute("Type")?.rsplit('/').next()?.into();
            Some(Relationship {
                id: entry.attribute("Id").unwrap_or_default(),
                kind,
                target: steps.join("/"),
            })
        };
        Ok(xml::parse(&list)?.all("Relationship").into_iter().filter_map(read).collect())
    }

    /// The names of the parts of one kind that a part refers to.
    pub fn related(&mut self, from: &str, kind: &str) -> Result<Vec<String>, Error> {
        Ok(self.relationships(from)?.into_iter().filter(|to| to.kind == kind).map(|to| to.target).collect())
    }

    /// The names of the parts that `entries`, elements of the part `from`, refer to.
    pub fn listed(&mut self, from: &str, entries: &[&xml::Element]) -> Result<Vec<String>, Error> {
        let targets: HashMap<_, _> =
            self.relationships(from)?.into_iter().map(|to| (to.id, to.target)).collect();
        let target = |entry: &&xml::Element| targets.get(&entry.relationship()?).cloned();
        entries.iter().map(target).collect::<Option<_>>().ok_or_else(|| Error::damaged("a part is missing"))
    }
}
