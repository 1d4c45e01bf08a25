//! An open index, and the questions that it answers.

use std::fs::{self, File};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use igla_files::FileId;

use crate::build::IndexBuilder;
use crate::documents::{Document, Entry, path_from_bytes};
use crate::error::{Error, Result};
use crate::layout::{Header, Store};
use crate::memory::zeroed;
use crate::pages::{PAGE, PageFile};
use crate::query::{self, Matches, Patterns, Reader, Stretch};

/// An index file, open for queries. Threads may share it.
///
/// Opening reads the header and little else. A query takes, in each shard, time proportional to the
/// pattern's length times the logarithm of the shard's size. Long lists of patterns use several threads.
#[derive(Debug)]
pub struct Index {
    pub(crate) store: Store,
    pub(crate) base: PathBuf,
    pub(crate) id: Option<FileId>,
}

impl Index {
    /// The settings for building an index.
    pub fn builder() -> IndexBuilder {
        IndexBuilder::default()
    }

    /// Opens the index at `path`, and checks its signature, version, header and size.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        // Opening a named pipe would wait for a writer.
        if !fs::metadata(&path)?.is_file() {
            return Err(Error::NotAnIndex);
        }
        let (file, id) = (File::open(&path)?, FileId::at(path.as_ref()));
        let mut page = Vec::with_capacity(PAGE);
        (&file).take(PAGE as u64).read_to_end(&mut page)?;
        let header = Header::decode(&page, file.metadata()?.len())?;
        let file = PageFile { file, salt: header.salt };
        let mut base = zeroed(header.base_len)?;
        file.read(header.base(), &mut base)?;
        Ok(Self { store: Store { file, header }, base: path_from_bytes(base), id })
    }

    /// How often `pattern` occurs, overlapping occurrences included. The time does not depend on the answer.
    pub fn count(&self, pattern: impl AsRef<[u8]>) -> Result<u64> {
        Ok(self.tally([pattern])?[0])
    }

    /// How often each pattern occurs, in the order given. A repeated pattern gets the same count each time.
    /// This is much faster than counting them one by one.
    pub fn tally(&self, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Vec<u64>> {
        query::tally(&self.store, &Patterns::new(patterns)?)
    }

    /// Every occurrence of every pattern, ordered by document, start and end. A repeated pattern is reported
    /// once, under its first place in the list. Memory does not grow with the number of matches.
    pub fn find_iter(&self, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Matches<'_>> {
        Ok(Matches::new(&self.store, Patterns::new(patterns)?))
    }

    /// The stretches of `text`, of at least `min_length` bytes, that occur in a document and would not if they
    /// were a byte longer on either side. They are ordered by start, and may overlap. If `text` is UTF-8,
    /// they are trimmed to whole characters.
    pub fn longest(&self, text: impl AsRef<[u8]>, min_length: usize) -> Result<Vec<Stretch>> {
        query::longest(&self.store, text.as_ref(), min_length.max(1))
    }

    /// The number of documents.
    pub fn document_count(&self) -> usize {
        self.store.header.documents as usize
    }

    /// The document of this number.
    pub fn document(&self, document: usize) -> Result<Document> {
        let (mut reader, entry) = self.entry(document)?;
        let mut name = zeroed(entry.name.end - entry.name.start)?;
        reader.pager.read(self.store.header.names() + entry.name.start, &mut name)?;
        let name = path_from_bytes(name);
        let text_len = entry.text.end - entry.text.start;
        Ok(Document { source: self.base.join(&name), name, text_len, stamp: entry.stamp })
    }

    /// The part of a document's text that lies within `range`; see [`Match::text_range`](crate::Match::text_range).
    pub fn text(&self, document: usize, range: Range<u64>) -> Result<Vec<u8>> {
        let (mut reader, entry) = self.entry(document)?;
        let position = |offset: u64| entry.text.start.saturating_add(offset).min(entry.text.end);
        reader.corpus(position(range.start)..position(range.end))
    }

    /// The bytes of text in all documents together.
    pub fn text_len(&self) -> u64 {
        self.store.header.corpus_len - self.store.header.documents
    }

    /// The size of the index file in bytes.
    pub fn file_size(&self) -> u64 {
        self.store.header.file_size()
    }

    /// The number of shards, each of which a query searches.
    pub fn shard_count(&self) -> u64 {
        self.store.header.shard_count()
    }

    /// See `IndexBuilder::from_folder`.
    #[doc(hidden)]
    pub fn is_from_folder(&self) -> bool {
        self.store.header.from_folder
    }

    /// Whether any document was decoded from another encoding, so that its stored bytes are not in the index.
    #[doc(hidden)]
    pub fn has_decoded_text(&self) -> bool {
        self.store.header.anchors > 0
    }

    /// Reads the whole file, and checks every checksum and the document table. `progress` is told from time to
    /// time how many bytes of the file are done.
    pub fn verify(&self, progress: impl FnMut(u64)) -> Result<()> {
        self.store.file.verify(self.file_size() / PAGE as u64, progress)?;
        let mut reader = Reader::new(&self.store, 4);
        (0..self.store.header.documents).try_for_each(|number| reader.entry(number).map(drop))
    }

    fn entry(&self, document: usize) -> Result<(Reader<'_>, Entry)> {
        if document >= self.document_count() {
            return Err(Error::NoSuchDocument { document });
        }
        let mut reader = Reader::new(&self.store, 1);
        let entry = reader.entry(document as u64)?;
        Ok((reader, entry))
    }
}
