//! Sorting the suffixes of one shard, and writing it out.

use std::io;

use libsais::{LibsaisError, SmallAlphabet, SuffixArrayConstruction};
use memmap2::MmapMut;

use crate::format::SEPARATOR;
use crate::guide;
use crate::layout::Shard;
use crate::memory::{allocate, out_of_memory};
use crate::pages::{PageFile, PageWriter};

/// A shard's text, ready to sort.
pub(super) struct Job {
    pub shard: Shard,
    /// At least as long as the shard.
    pub text: MmapMut,
    /// The offsets in the shard at which documents end.
    pub separators: Vec<u32>,
}

impl Job {
    /// `scratch` is the memory for the suffixes, which a thread keeps from one shard to the next.
    pub fn run(self, file: &PageFile, scratch: &mut Option<MmapMut>) -> io::Result<()> {
        let text = &self.text[..self.shard.len as usize];
        let bytes = text.len() * size_of::<i32>();
        // Only the last shard has another size, and it is smaller.
        let scratch = match scratch {
            Some(memory) => memory,
            None => scratch.insert(allocate(bytes)?),
        };
        let suffixes = bytemuck::cast_slice_mut(&mut scratch[..bytes]);

        if self.separators.is_empty()
            || memchr::memchr_iter(SEPARATOR, text).nth(self.separators.len()).is_none()
        {
            sort(text, suffixes)?;
        } else {
            // Separators must sort above true 0xFF bytes. With both in the shard that takes a 257th symbol.
            let mut memory = allocate(text.len() * size_of::<u16>())?;
            let symbols: &mut [u16] = bytemuck::cast_slice_mut(&mut memory);
            symbols.iter_mut().zip(text).for_each(|(symbol, &byte)| *symbol = byte.into());
            self.separators.iter().for_each(|&offset| symbols[offset as usize] = 256);
            sort(symbols, suffixes)?;
        }

        let mut out = PageWriter::new(file, self.shard.guide);
        guide::write(text, suffixes, &mut out)?;
        out.write(text)?;
        write_packed(suffixes, self.shard.width(), &mut out)?;
        out.finish()
    }
}

/// libsais needs no sentinel: it sorts a suffix before the longer ones that it begins. It asks for a buffer
/// as long as the text and no longer than `i32::MAX`, which `MAX_SHARD_SIZE` ensures.
fn sort<S: SmallAlphabet>(text: &[S], suffixes: &mut [i32]) -> io::Result<()>
where
    i32: libsais::IsValidOutputFor<S>,
{
    match SuffixArrayConstruction::for_text(text).in_borrowed_buffer(suffixes).single_threaded().run() {
        Ok(_) => Ok(()),
        Err(LibsaisError::OutOfMemory) => Err(out_of_memory(2 * text.len())),
        Err(error) => Err(io::Error::other(format!("sorting failed: {error}"))),
    }
}

/// Writes `width` bits of each suffix, the lowest bit first.
fn write_packed(suffixes: &[i32], width: u32, out: &mut PageWriter<'_>) -> io::Result<()> {
    // A multiple of eight, so that every block but the last fills whole bytes.
    const BLOCK: usize = 4096;
    let mut packed = [0; 4 * BLOCK + 8];
    for block in suffixes.chunks(BLOCK) {
        let (mut pending, mut bits, mut len) = (0u64, 0, 0);
        for &suffix in block {
            pending |= (suffix as u64) << bits;
            bits += width;
            packed[len..len + 8].copy_from_slice(&pending.to_le_bytes());
            len += bits as usize / 8;
            pending >>= bits & !7;
            bits %= 8;
        }
        out.write(&packed[..len + usize::from(bits > 0)])?;
    }
    Ok(())
}
