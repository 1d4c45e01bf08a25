//! What the filters for many patterns share: they mark starts in a bit map, which is then turned into a list.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::vector::{Backend, CHUNK, Kernel, Simd, low_bits};

/// The most starts that one call of [`candidates`] takes. Text, marks and lists then stay in the first cache.
pub(crate) const SPAN: usize = 8192;

/// A chunk of starts, and the bytes after it that a filter may read.
pub(crate) type Reach = [u8; 2 * CHUNK];

pub(crate) trait Filter: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Sets a bit for every start at which a pattern may occur, and for as few others as it can. `text` has a
    /// whole [`Reach`] for each chunk.
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]);
}

#[inline(always)]
pub(super) fn reach(text: &[u8], chunk: usize) -> &Reach {
    text[chunk * CHUNK..].first_chunk().expect("the text is padded for each chunk")
}

/// Room for the marks and the list.
pub(crate) struct Candidates {
    marks: [u64; SPAN / CHUNK],
    list: Vec<u32>,
}

impl Default for Candidates {
    fn default() -> Self {
        Self { marks: [0; _], list: Vec::new() }
    }
}

/// The starts among the first `count` of `text` that pass the filter, each with `base` added.
pub(crate) fn candidates<'a>(
    filter: &(impl Filter + ?Sized),
    backend: Backend,
    (text, count, base): (&[u8], usize, usize),
    room: &'a mut Candidates,
) -> &'a mut [u32] {
    let marks = &mut room.marks[..count.div_ceil(CHUNK)];
    let in_place = (text.len() / CHUNK).saturating_sub(1).min(marks.len());
    let (body, tail) = marks.split_at_mut(in_place);
    if !body.is_empty() {
        filter.mark(backend, text, body);
    }
    if !tail.is_empty() {
        let rest = &text[in_place * CHUNK..];
        let mut padded = [0; 3 * CHUNK];
        padded[..rest.len()].copy_from_slice(rest);
        filter.mark(backend, &padded, tail);
    }
    if let Some(last) = marks.last_mut() {
        *last &= low_bits((count - 1) % CHUNK + 1);
    }
    if room.list.len() < marks.len() * CHUNK {
        room.list.resize(marks.len() * CHUNK, 0);
    }
    let listed = backend.run(List { marks, base: base as u32, list: &mut room.list });
    &mut room.list[..listed]
}

struct List<'a> {
    marks: &'a [u64],
    base: u32,
    list: &'a mut [u32],
}

impl Kernel for List<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let mut listed = 0;
        for (i, marks) in self.marks.chunks(64).enumerate() {
            let mut marked = 0;
            for (chunk, &bits) in marks.iter().enumerate() {
                marked |= u64::from(bits != 0) << chunk;
            }
            while marked != 0 {
                let chunk = marked.trailing_zeros() as usize;
                let room =
                    self.list[listed..].first_chunk_mut().expect("the list has a place for each start");
                listed += simd.spread(marks[chunk], self.base + ((64 * i + chunk) * CHUNK) as u32, room);
                marked &= marked - 1;
            }
        }
        listed
    }
}
