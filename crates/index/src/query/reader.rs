//! Reading the corpus and its tables, trusting nothing in them.

use std::ops::Range;

use super::bisect::bisect;
use super::occurrence::Match;
use super::patterns::Patterns;
use crate::anchors::Anchor;
use crate::documents::{Entry, Record};
use crate::error::Result;
use crate::format::{ANCHOR_SIZE, RECORD_SIZE, SEPARATOR};
use crate::layout::{Header, Store};
use crate::memory::zeroed;
use crate::pages::{Pager, damaged};

/// One thread's access to an index.
#[derive(Debug)]
pub(crate) struct Reader<'a> {
    pub header: &'a Header,
    pub pager: Pager<'a>,
    /// The last document and anchor looked up, since matches come in order.
    recent_entry: Option<Entry>,
    recent_anchor: Option<(u64, Anchor)>,
    /// The last text that was scanned, kept for its memory.
    scanned: Vec<u8>,
}

impl<'a> Reader<'a> {
    pub fn new(store: &'a Store, cached_pages: usize) -> Self {
        let pager = Pager::new(&store.file, cached_pages);
        Self { header: &store.header, pager, recent_entry: None, recent_anchor: None, scanned: Vec::new() }
    }

    /// The bytes at these positions, across any shards, as far as the corpus goes.
    pub fn corpus(&mut self, range: Range<u64>) -> Result<Vec<u8>> {
        self.corpus_in(Vec::new(), range)
    }

    /// The same, in the memory of `text` if that is enough.
    fn corpus_in(&mut self, mut text: Vec<u8>, range: Range<u64>) -> Result<Vec<u8>> {
        match range.end.min(self.header.corpus_len).saturating_sub(range.start) {
            len if len <= text.len() as u64 => text.truncate(len as usize),
            len => text = zeroed(len)?,
        }
        let mut done = 0;
        while done < text.len() {
            let position = range.start + done as u64;
            let shard = self.header.shard(position / self.header.shard_size);
            let len = (text.len() - done).min((shard.end() - position) as usize);
            self.pager.read(shard.text + position - shard.start, &mut text[done..][..len])?;
            done += len;
        }
        Ok(text)
    }

    /// Scans the text for the occurrences that start at `starts`, and gives `found` the position and pattern of
    /// each, in order, for as long as it returns true.
    pub fn scan(
        &mut self,
        patterns: &Patterns,
        starts: Range<u64>,
        mut found: impl FnMut(u64, usize) -> bool,
    ) -> Result<()> {
        if starts.is_empty() {
            return Ok(());
        }
        let spare = std::mem::take(&mut self.scanned);
        let text = self.corpus_in(spare, starts.start..starts.end + patterns.max_len as u64)?;
        for hit in patterns.matcher.find_iter_in(&text, 0..(starts.end - starts.start) as usize) {
            let position = starts.start + hit.start() as u64;
            let whole = self.within_document(position, &text[hit.range()])? == hit.range().len();
            if whole && !found(position, patterns.sorted_id(hit.pattern())) {
                break;
            }
        }
        self.scanned = text;
        Ok(())
    }

    /// How many of `bytes`, which the corpus has at `position`, come before the end of their document.
    pub fn within_document(&mut self, position: u64, bytes: &[u8]) -> Result<usize> {
        if memchr::memchr(SEPARATOR, bytes).is_none() {
            return Ok(bytes.len());
        }
        Ok((self.entry_at(position)?.text.end - position).min(bytes.len() as u64) as usize)
    }

    fn record_address(&self, number: u64) -> u64 {
        self.header.records() + number * RECORD_SIZE as u64
    }

    fn record(&mut self, number: u64) -> Result<Record> {
        let mut bytes = [0; RECORD_SIZE];
        self.pager.read(self.record_address(number), &mut bytes)?;
        Ok(Record::decode(&bytes))
    }

    pub fn entry(&mut self, number: u64) -> Result<Entry> {
        let before = if number == 0 { Record::BEFORE_FIRST } else { self.record(number - 1)? };
        let Record { corpus_end, anchors_end, name_end, stamp } = self.record(number)?;
        let sound = before.corpus_end < corpus_end
            && corpus_end <= self.header.corpus_len
            && (corpus_end == self.header.corpus_len) == (number + 1 == self.header.documents)
            && (before.anchors_end..=self.header.anchors).contains(&anchors_end)
            && (before.name_end..=self.header.names_len).contains(&name_end);
        if !sound {
            return Err(damaged(self.record_address(number)));
        }
        let (anchors, name) = (before.anchors_end..anchors_end, before.name_end..name_end);
        Ok(Entry { number, text: before.corpus_end..corpus_end - 1, anchors, name, stamp })
    }

    /// The document whose text or separator is at `position`.
    pub fn entry_at(&mut self, position: u64) -> Result<Entry> {
        let holds = |entry: &Entry| (entry.text.start..=entry.text.end).contains(&position);
        if let Some(entry) = self.recent_entry.clone().filter(holds) {
            return Ok(entry);
        }
        let number = bisect(0..self.header.documents - 1, |n| Ok(self.record(n)?.corpus_end > position))?;
        self.recent_entry = Some(self.entry(number)?).filter(holds);
        self.recent_entry.clone().ok_or_else(|| damaged(self.record_address(number)))
    }

    /// Describes the occurrence of `len` bytes at `position`.
    pub fn locate(&mut self, position: u64, len: usize, pattern: usize) -> Result<Match> {
        let entry = self.entry_at(position)?;
        if position + len as u64 > entry.text.end {
            return Err(damaged(self.record_address(entry.number)));
        }
        let start = position - entry.text.start;
        let text = (start, start + len as u64);
        let stored = (self.stored_offset(&entry, text.0)?, self.stored_offset(&entry, text.1)?);
        Ok(Match { document: entry.number as usize, pattern, stored, text })
    }

    fn anchor(&mut self, number: u64) -> Result<Anchor> {
        let mut bytes = [0; ANCHOR_SIZE];
        self.pager.read(self.header.anchor_table() + number * ANCHOR_SIZE as u64, &mut bytes)?;
        Ok(Anchor::decode(&bytes))
    }

    fn stored_offset(&mut self, entry: &Entry, offset: u64) -> Result<u64> {
        let after = bisect(entry.anchors.clone(), |number| Ok(self.anchor(number)?.text > offset))?;
        if after == entry.anchors.start {
            return Ok(offset);
        }
        let number = after - 1;
        let mut anchor = match self.recent_anchor {
            Some((recent, anchor)) if recent == number && anchor.text <= offset => anchor,
            _ => self.anchor(number)?,
        };
        if anchor.is_verbatim() {
            return Ok(anchor.stored.saturating_add(offset.saturating_sub(anchor.text)));
        }
        anchor.advance(&self.corpus(entry.text.start + anchor.text.min(offset)..entry.text.start + offset)?);
        self.recent_anchor = Some((number, anchor));
        Ok(anchor.stored)
    }
}
