//! Taking in documents, and cutting their text into shards.

use std::fs::Metadata;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::Path;
use std::sync::Arc;

use igla_files::{AtomicFile, Files};
use memmap2::MmapMut;

use super::sort::Job;
use super::sorters::Sorters;
use crate::anchors::{Anchor, Tracker};
use crate::documents::{Record, Stamp, path_to_bytes};
use crate::error::Result;
use crate::format::SEPARATOR;
use crate::layout::Header;
use crate::memory::allocate;
use crate::pages::{PageFile, PageWriter};

/// An index being built. Dropping it without [`finish`](Self::finish) leaves no trace.
///
/// Building takes time linear in the text. After any error the writer refuses further work.
#[derive(Debug)]
pub struct IndexWriter {
    sorters: Sorters,
    file: Arc<PageFile>,
    output: AtomicFile,
    header: Header,
    /// The shard being filled, and where documents end in it.
    text: Option<MmapMut>,
    separators: Vec<u32>,
    /// The stamp of the document that has no record yet.
    current: Option<Stamp>,
    records: Vec<Record>,
    anchors: Vec<Anchor>,
    names: Vec<u8>,
    /// The folder that the relative names of source files start from.
    base: Vec<u8>,
    choice: Vec<u8>,
    failed: bool,
}

impl IndexWriter {
    pub(super) fn new(
        output: AtomicFile,
        shard_size: u64,
        threads: usize,
        from_folder: bool,
    ) -> Result<Self> {
        let salt = RandomState::new().hash_one(()) as u32;
        let file = Arc::new(PageFile { file: output.file().try_clone()?, salt });
        Ok(Self {
            sorters: Sorters::new(Arc::clone(&file), threads)?,
            file,
            output,
            header: Header { salt, from_folder, shard_size, ..Header::default() },
            text: None,
            separators: Vec::new(),
            current: None,
            records: Vec::new(),
            anchors: Vec::new(),
            names: Vec::new(),
            base: Vec::new(),
            choice: Vec::new(),
            failed: false,
        })
    }

    /// Records that the documents are these files, so that [`Index::new_files`](crate::Index::new_files) can walk them again.
    pub fn record_choice(&mut self, files: &Files) {
        self.choice = files.choice();
        self.record_base();
    }

    fn record_base(&mut self) {
        self.base = path_to_bytes(&std::env::current_dir().unwrap_or_default()).into_owned();
    }

    /// Adds a whole document. Documents are numbered from 0, in the order of adding.
    pub fn add(&mut self, name: impl AsRef<Path>, text: impl AsRef<[u8]>) -> Result<()> {
        self.document(name, None)?.push(text.as_ref())
    }

    /// Adds a document whose text comes in pieces. If `name` is the path of its source file, pass the file's
    /// metadata from before reading it, for [`Document::source_status`](crate::Document::source_status).
    pub fn document(
        &mut self,
        name: impl AsRef<Path>,
        source: Option<&Metadata>,
    ) -> Result<DocumentWriter<'_>> {
        self.end_document()?;
        if source.is_some() && name.as_ref().is_relative() && self.base.is_empty() {
            self.record_base();
        }
        self.names.extend_from_slice(&path_to_bytes(name.as_ref()));
        self.current = Some(source.map_or(Stamp::NONE, Stamp::of));
        Ok(DocumentWriter { writer: self, tracker: Tracker::default() })
    }

    /// Sorts what is left, syncs the file and renames it into place.
    pub fn finish(mut self) -> Result<()> {
        self.end_document()?;
        self.submit()?;
        self.sorters.finish()?;
        let header = Header {
            documents: self.records.len() as u64,
            anchors: self.anchors.len() as u64,
            names_len: self.names.len() as u64,
            base_len: self.base.len() as u64,
            choice_len: self.choice.len() as u64,
            ..self.header
        };
        let mut tables = PageWriter::new(&self.file, header.records());
        self.records.iter().try_for_each(|record| tables.write(&record.encode()))?;
        self.anchors.iter().try_for_each(|anchor| tables.write(&anchor.encode()))?;
        tables.write(&self.names)?;
        tables.write(&self.base)?;
        tables.write(&self.choice)?;
        tables.finish()?;
        let mut first = PageWriter::new(&self.file, 0);
        first.write(&header.encode())?;
        first.finish()?;
        Ok(self.output.commit()?)
    }

    fn end_document(&mut self) -> Result<()> {
        let Some(stamp) = self.current.take() else { return self.append(&[]) };
        self.separators.push(self.filled() as u32);
        self.append(&[SEPARATOR])?;
        self.records.push(Record {
            corpus_end: self.header.corpus_len,
            anchors_end: self.anchors.len() as u64,
            name_end: self.names.len() as u64,
            stamp,
        });
        Ok(())
    }

    fn filled(&self) -> usize {
        (self.header.corpus_len % self.header.shard_size) as usize
    }

    fn append(&mut self, mut bytes: &[u8]) -> Result<()> {
        // The flag stays up if an error cuts this short.
        if std::mem::replace(&mut self.failed, true) {
            return Err(io::Error::other("the index cannot be built after an earlier error").into());
        }
        while !bytes.is_empty() {
            let filled = self.filled();
            let text = match &mut self.text {
                Some(text) => text,
                empty => empty.insert(allocate(self.header.shard_size as usize)?),
            };
            let (head, rest) = bytes.split_at(bytes.len().min(text.len() - filled));
            text[filled..][..head.len()].copy_from_slice(head);
            self.header.corpus_len += head.len() as u64;
            bytes = rest;
            if self.filled() == 0 {
                self.submit()?;
            }
        }
        self.failed = false;
        Ok(())
    }

    fn submit(&mut self) -> io::Result<()> {
        let Some(text) = self.text.take() else { return Ok(()) };
        let shard = self.header.shard(self.header.shard_count() - 1);
        self.sorters.submit(Job { shard, text, separators: std::mem::take(&mut self.separators) })
    }
}

/// Takes the text of one document. The document ends when this is dropped.
#[derive(Debug)]
pub struct DocumentWriter<'a> {
    writer: &'a mut IndexWriter,
    tracker: Tracker,
}

impl DocumentWriter<'_> {
    /// Appends bytes as they are.
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.tracker.verbatim(bytes.len(), &mut self.writer.anchors);
        self.writer.append(bytes)
    }

    /// Appends text that was decoded from another encoding, so that matches are found in UTF-8 and reported
    /// at their offsets in the source.
    ///
    /// `stored` is called with each character boundary of `text` in rising order, from 0 to its length, and
    /// gives the offset of that place from the start of the source.
    #[doc(hidden)]
    pub fn push_decoded(&mut self, text: &str, stored: impl FnMut(usize) -> u64) -> Result<()> {
        self.tracker.decoded(text, stored, &mut self.writer.anchors);
        self.writer.append(text.as_bytes())
    }
}
