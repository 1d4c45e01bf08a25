//! Building an index: the caller's thread fills shards with text, and a pool sorts and writes them.

mod sort;
mod sorters;
mod writer;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use igla_files::AtomicFile;

pub use writer::{DocumentWriter, IndexWriter};

use crate::error::{Error, Result};
use crate::format::{MAX_SHARD_SIZE, SIGNATURE};

/// Smaller shards sort faster for each byte and share out more evenly among threads, but every query
/// searches every shard. At this size a gigabyte makes 15 shards.
const PREFERRED_SHARD_SIZE: u64 = 64 << 20;

/// Shards shrink this far to let more threads work. Past it, queries would pay too much for a faster build.
const SMALL_SHARD_SIZE: u64 = 32 << 20;

/// Memory for each byte of a shard being sorted: the text, four for its suffix, and two that either libsais
/// takes in its worst case or a 16-bit copy of the text does.
const SORTING_COST: u64 = 7;

const MINIMUM_MEMORY: u64 = 1 << 20;

/// The settings for a new index.
#[derive(Clone, Debug)]
pub struct IndexBuilder {
    memory: u64,
    threads: usize,
    shard_size: Option<u64>,
    from_folder: bool,
}

impl Default for IndexBuilder {
    fn default() -> Self {
        Self { memory: 2_000_000_000, threads: 0, shard_size: None, from_folder: false }
    }
}

impl IndexBuilder {
    /// The bytes of memory to sort in: 2 GB by default, and at least 1 MiB. The corpus may be far larger.
    pub fn memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }

    /// The most shards to sort at once. The default, 0, means one for each processor.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The bytes of text in a shard, by default up to 64 MiB. Larger shards make building slower and queries
    /// faster. The size is lowered to 1 GiB, and to an eighth of the memory.
    pub fn shard_size(self, bytes: u64) -> Self {
        Self { shard_size: Some(bytes), ..self }
    }

    /// Records that the documents are a folder's files, so that `igla index find` prints their names even if
    /// there is only one.
    #[doc(hidden)]
    pub fn from_folder(self, from_folder: bool) -> Self {
        Self { from_folder, ..self }
    }

    /// Starts an index that [`IndexWriter::finish`] will put at `path`. An index that is there stays whole
    /// and usable until then. Any other file there, unless it is empty, is an error.
    pub fn create(&self, path: impl AsRef<Path>) -> Result<IndexWriter> {
        let (shard_size, threads) = self.plan()?;
        refuse_foreign_file(path.as_ref())?;
        IndexWriter::new(AtomicFile::create(path.as_ref())?, shard_size, threads, self.from_folder)
    }

    /// The shard size and thread count that fit the budget, with one more shard being filled meanwhile.
    fn plan(&self) -> Result<(u64, usize)> {
        if self.memory < MINIMUM_MEMORY {
            return Err(Error::TooLittleMemory { minimum: MINIMUM_MEMORY });
        }
        let wanted = if self.threads == 0 { processors() } else { self.threads } as u64;
        let largest = |threads: u64| self.memory / SORTING_COST.saturating_mul(threads).saturating_add(1);
        let size = self.shard_size.unwrap_or(largest(wanted).clamp(SMALL_SHARD_SIZE, PREFERRED_SHARD_SIZE));
        let size = size.clamp(1, MAX_SHARD_SIZE).min(largest(1));
        Ok((size, wanted.min((self.memory / size - 1) / SORTING_COST) as usize))
    }
}

fn processors() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Guards against swapped arguments, which would put an index in the place of its own source.
fn refuse_foreign_file(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        Err(error) => return Err(error.into()),
        Ok(metadata) if !metadata.is_file() => return Err(Error::WouldOverwrite),
        Ok(_) => {}
    }
    let mut head = Vec::new();
    File::open(path)?.take(SIGNATURE.len() as u64).read_to_end(&mut head)?;
    if SIGNATURE.starts_with(&head) { Ok(()) } else { Err(Error::WouldOverwrite) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_plan_fits_its_budget() {
        for memory in [MINIMUM_MEMORY, 100_000_000, 2_000_000_000, u64::MAX] {
            for threads in [1, 2, 64, usize::MAX] {
                let builder = IndexBuilder::default().memory(memory).threads(threads);
                for builder in [builder.clone().shard_size(0), builder.clone().shard_size(u64::MAX), builder]
                {
                    let (size, used) = builder.plan().unwrap();
                    assert!((1..=MAX_SHARD_SIZE).contains(&size) && (1..=threads).contains(&used));
                    assert!(size * (SORTING_COST * used as u64 + 1) <= memory);
                }
            }
        }
    }
}
