//! The parts of a zip that is one document, and the relationships between them.

use std::collections::HashMap;
use std::io::Read;

use encoding_rs::UTF_8;
use flate2::{Crc, bufread::DeflateDecoder};
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::xml;
use crate::writer::Writer;
use crate::{Error, SIZE_LIMIT};

pub(super) struct Package<'a> {
    archive: ZipSliceArchive<&'a [u8]>,
    /// The parts, by their [`key`].
    parts: HashMap<String, Part>,
    /// How much more may be unpacked.
    room: u64,
}

/// What the archive's directory says of a part.
struct Part {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_locked: bool,
    checksum: u32,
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
        let cut_off =
            |_| Error::unreadable("damaged or cut off; its upload or download may have been interrupted");
        let (archive, mut parts) = (ZipArchive::from_slice(content).map_err(cut_off)?, HashMap::new());
        for entry in archive.entries() {
            let entry = entry.map_err(cut_off)?;
            let part = Part {
                place: entry.wayfinder(),
                method: entry.compression_method(),
                is_locked: entry.flags().is_encrypted(),
                checksum: entry.crc32(),
            };
            parts.insert(key(&String::from_utf8_lossy(entry.file_path().as_ref())), part);
        }
        Ok(Self { archive, parts, room: SIZE_LIMIT as u64 })
    }

    pub fn part(&mut self, name: &str) -> Result<Option<String>, Error> {
        let Some(part) = self.parts.get(&key(name)) else { return Ok(None) };
        let damaged = || Error::damaged(format!("its part {name} cannot be unpacked"));
        let stored = self.archive.get_entry(part.place).map_err(|_| damaged())?.data();
        let reader: Box<dyn Read> = match (part.method, part.is_locked) {
            (CompressionMethod::STORE, false) => Box::new(stored),
            (CompressionMethod::DEFLATE, false) => Box::new(DeflateDecoder::new(stored)),
            _ => {
                let cause = format!("its part {name} is locked, or packed in a way that igla cannot read");
                return Err(Error::unreadable(cause));
            }
        };
        // The stated size refuses a large part at once, but may be a lie.
        let mut size = part.place.uncompressed_size_hint();
        let mut bytes = Vec::new();
        if size <= self.room {
            size = reader.take(self.room + 1).read_to_end(&mut bytes).map_err(|_| damaged())? as u64;
        }
        self.room = self.room.checked_sub(size).ok_or_else(|| {
            Error::unreadable(format!("unpacks to more than the limit of {} MiB", SIZE_LIMIT >> 20))
        })?;
        let mut checksum = Crc::new();
        checksum.update(&bytes);
        if checksum.sum() != part.checksum {
            return Err(damaged());
        }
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
