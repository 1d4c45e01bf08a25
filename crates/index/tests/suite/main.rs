//! The index against brute force, and against damage.

mod building;
mod damage;
mod queries;
mod versions;

use std::path::PathBuf;

use igla_index::Index;
use tempfile::TempDir;

/// An index file in a folder of its own.
struct Built {
    path: PathBuf,
    _folder: TempDir,
}

impl Built {
    fn empty() -> Self {
        // Thousands of small indexes are synced, which costs nothing in memory.
        let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
        Self { path: folder.path().join("index"), _folder: folder }
    }

    fn new(documents: &[impl AsRef<[u8]>], shard_size: u64) -> Self {
        let built = Self::empty();
        let mut writer = Index::builder().shard_size(shard_size).threads(2).create(&built.path).unwrap();
        for (number, text) in documents.iter().enumerate() {
            writer.add(number.to_string(), text).unwrap();
        }
        writer.finish().unwrap();
        built
    }

    fn open(&self) -> Index {
        Index::open(&self.path).unwrap()
    }
}

/// The document, start, end and pattern of every match.
fn find(
    index: &Index,
    patterns: &[impl AsRef<[u8]>],
) -> Result<Vec<(usize, u64, u64, usize)>, igla_index::Error> {
    index.find_iter(patterns)?.map(|m| m.map(|m| (m.document(), m.start(), m.end(), m.pattern()))).collect()
}

fn random_text(rng: &mut fastrand::Rng, alphabet: &[u8], len: std::ops::Range<usize>) -> Vec<u8> {
    (0..rng.usize(len)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}
