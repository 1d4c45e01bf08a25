//! Where everything lies in an index file.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::format::{ANCHOR_SIZE, MAX_SHARD_SIZE, RECORD_SIZE, SIGNATURE, VERSION, word};
use crate::guide;
use crate::pages::{self, PAGE, PAYLOAD, PageFile};

/// No count in a header is larger, so that no sum of addresses overflows.
const MAX_COUNT: u64 = 1 << 48;

/// An open index file with its checked header: all that a query needs.
#[derive(Debug)]
pub(crate) struct Store {
    pub file: PageFile,
    pub header: Header,
}

/// The first page of the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// Seeds the checksums, so that a page of another build does not pass.
    pub salt: u32,
    pub from_folder: bool,
    pub shard_size: u64,
    pub corpus_len: u64,
    pub documents: u64,
    pub anchors: u64,
    pub names_len: u64,
    pub base_len: u64,
    pub choice_len: u64,
}

impl Header {
    pub fn encode(&self) -> Vec<u8> {
        let words = [
            u64::from(if self.choice_len == 0 { 1 } else { VERSION }) | u64::from(self.salt) << 32,
            u64::from(self.from_folder),
            self.shard_size,
            self.corpus_len,
            self.documents,
            self.anchors,
            self.names_len,
            self.base_len,
            self.choice_len,
        ];
        SIGNATURE.into_iter().chain(words.into_iter().flat_map(u64::to_le_bytes)).collect()
    }

    /// Checks `page`, the start of a file of `size` bytes.
    pub fn decode(page: &[u8], size: u64) -> Result<Self> {
        if !page.starts_with(&SIGNATURE) {
            return Err(Error::NotAnIndex);
        }
        if page.len() < PAGE {
            return Err(Error::Truncated { size, expected: PAGE as u64 });
        }
        let (version, salt) = (word(page, 1) as u32, (word(page, 1) >> 32) as u32);
        if !(1..=VERSION).contains(&version) {
            return Err(Error::UnknownVersion { version });
        }
        pages::check(page, 0, salt)?;
        let [flags, shard_size, counts @ ..]: [u64; 8] = std::array::from_fn(|index| word(page, index + 2));
        // In version 1 the last is padding, and so is 0.
        let [corpus_len, documents, anchors, names_len, base_len, choice_len] = counts;
        let sound = (1..=MAX_SHARD_SIZE).contains(&shard_size)
            && counts.iter().all(|&count| count <= MAX_COUNT)
            && documents <= corpus_len
            && (documents == 0) == (corpus_len == 0);
        if !sound {
            return Err(Error::Damaged { offset: 0 });
        }
        let from_folder = flags & 1 != 0;
        let header = Self {
            salt,
            from_folder,
            shard_size,
            corpus_len,
            documents,
            anchors,
            names_len,
            base_len,
            choice_len,
        };
        match header.file_size() {
            expected if size < expected => Err(Error::Truncated { size, expected }),
            expected if size > expected => Err(Error::Damaged { offset: expected }),
            _ => Ok(header),
        }
    }

    pub fn shard_count(&self) -> u64 {
        self.corpus_len.div_ceil(self.shard_size)
    }

    pub fn shard(&self, number: u64) -> Shard {
        let start = number * self.shard_size;
        let len = self.shard_size.min(self.corpus_len - start);
        let guide = PAYLOAD as u64 + number * shard_extent(self.shard_size);
        Shard { start, len, guide, text: guide + guide::extent(len) }
    }

    /// The address of the document table, which follows the last shard.
    pub fn records(&self) -> u64 {
        let (full, rest) = (self.corpus_len / self.shard_size, self.corpus_len % self.shard_size);
        PAYLOAD as u64 + full * shard_extent(self.shard_size) + shard_extent(rest)
    }

    pub fn anchor_table(&self) -> u64 {
        self.records() + self.documents * RECORD_SIZE as u64
    }

    pub fn names(&self) -> u64 {
        self.anchor_table() + self.anchors * ANCHOR_SIZE as u64
    }

    pub fn base(&self) -> u64 {
        self.names() + self.names_len
    }

    pub fn choice(&self) -> u64 {
        self.base() + self.base_len
    }

    pub fn file_size(&self) -> u64 {
        (self.choice() + self.choice_len).div_ceil(PAYLOAD as u64) * PAGE as u64
    }
}

/// A piece of the corpus. The addresses are those of its guide and of its text, which its suffixes follow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub start: u64,
    pub len: u64,
    pub guide: u64,
    pub text: u64,
}

impl Shard {
    pub fn end(&self) -> u64 {
        self.start + self.len
    }

    /// The bits that one suffix takes.
    pub fn width(&self) -> u32 {
        suffix_width(self.len)
    }

    pub fn suffixes(&self) -> u64 {
        self.text + self.len
    }

    /// The positions at which a pattern of `len` bytes can start here and end in a later shard.
    pub fn edge(&self, len: usize) -> Range<u64> {
        self.end() - self.len.min(len.saturating_sub(1) as u64)..self.end()
    }
}

fn suffix_width(len: u64) -> u32 {
    (len.max(2) - 1).ilog2() + 1
}

/// The addresses that a shard takes: whole pages, so that shards are written independently.
fn shard_extent(len: u64) -> u64 {
    let suffixes = (len * u64::from(suffix_width(len))).div_ceil(8);
    guide::extent(len) + (len + suffixes).next_multiple_of(PAYLOAD as u64)
}
