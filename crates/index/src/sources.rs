//! What has become of the files that an index was built from.

use std::collections::HashSet;
use std::path::PathBuf;

use igla_files::{FileId, Files};

use crate::error::Result;
use crate::memory::zeroed;
use crate::{Document, Index, SourceStatus};

/// Looking at this many files takes about as long as starting the program three times.
const MOST_EXAMINED: usize = 1000;

impl Index {
    /// A document whose file has changed or is missing, if a quick look finds one. Of more than 1,000 documents, it examines
    /// that many, evenly spread.
    pub fn outdated_document(&self) -> Result<Option<Document>> {
        let (count, examined) = (self.document_count(), self.document_count().min(MOST_EXAMINED));
        for step in 1..=examined {
            let document = self.document((step as u128 * count as u128 / examined as u128) as usize - 1)?;
            if document.source_status().is_outdated() {
                return Ok(Some(document));
            }
        }
        Ok(None)
    }

    /// The files that the build would take now and that the index lacks, named as its documents are. An index knows of none
    /// unless its writer [recorded its choice](crate::IndexWriter::record_choice).
    pub fn new_files(&self) -> Result<Vec<PathBuf>> {
        let mut choice = zeroed(self.store.header.choice_len)?;
        self.store.file.read(self.store.header.choice(), &mut choice)?;
        if choice.is_empty() {
            return Ok(Vec::new());
        }
        let mut known = HashSet::new();
        for number in 0..self.document_count() {
            known.extend(self.document(number)?.files());
        }
        let is_new = |path: PathBuf| !known.contains(&path) && path.is_file() && FileId::at(&path) != self.id;
        Ok(Files::chosen(&choice, &self.base).filter(|name| is_new(self.base.join(name))).collect())
    }
}

impl SourceStatus {
    /// Whether the file has changed or is missing.
    pub fn is_outdated(self) -> bool {
        matches!(self, Self::Changed | Self::Missing)
    }
}
