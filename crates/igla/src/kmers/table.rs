//! The place in the reference of each distinct k-mer, in buckets of one cache line.

use super::packed::{Batches, Grams, Packed, fetch_after, fetch_first, slot};
use crate::vector::{Backend, Kernel, Simd, low_bits, memory};

const SLOTS: usize = 12;
/// With this many k-mers a bucket on average, one bucket in eight is full.
const LOAD: usize = 8;

/// A k-mer whose bucket is full goes to the next.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Bucket {
    /// A byte of each k-mer's hash, and in the last byte their number.
    tags: [u8; 16],
    places: [u32; SLOTS],
}

pub(super) struct Table {
    pub buckets: Vec<Bucket>,
}

impl Table {
    /// For a reference that has `count` k-mers.
    pub(super) fn new(backend: Backend, reference: &Packed, kmers: Grams, count: usize) -> Self {
        let mut table = Self { buckets: memory::table(count / LOAD + 1, Bucket::default()) };
        backend.run(Fill { table: &mut table, reference, kmers });
        table
    }

    /// Looks for the k-mer that has `hash` and stands at `wanted`. If it is missing, returns the bucket to put it in.
    #[inline(always)]
    pub(super) fn vacancy<S: Simd>(
        &self,
        simd: S,
        (reference, kmers): (&Packed, Grams),
        hash: u64,
        wanted: (&Packed, usize),
    ) -> Option<usize> {
        let (simd, mut index) = (simd.narrow(), slot(hash, self.buckets.len()));
        loop {
            let Bucket { tags, places } = &self.buckets[index];
            let (len, mut alike) = (usize::from(tags[15]), 0);
            for at in (0..tags.len()).step_by(S::Narrow::BYTES) {
                alike |= simd.bits(simd.equal(simd.load(&tags[at..]), simd.splat(hash as u8))) << at;
            }
            alike &= low_bits(len);
            while alike != 0 {
                if kmers.are_equal(wanted, (reference, places[alike.trailing_zeros() as usize] as usize)) {
                    return None;
                }
                alike &= alike - 1;
            }
            if len < SLOTS {
                return Some(index);
            }
            index = if index + 1 == self.buckets.len() { 0 } else { index + 1 };
        }
    }
}

struct Fill<'a> {
    table: &'a mut Table,
    reference: &'a Packed,
    kmers: Grams,
}

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { table, reference, kmers } = self;
        let mut batches = Batches::new(reference, reference.runs(kmers.len), kmers);
        while let Some((places, hashes)) = batches.next() {
            fetch_first(&table.buckets, hashes);
            for (index, (&hash, &at)) in hashes.iter().zip(places).enumerate() {
                fetch_after(&table.buckets, hashes, index);
                if let Some(vacant) = table.vacancy(simd, (reference, kmers), hash, (reference, at)) {
                    let Bucket { tags, places } = &mut table.buckets[vacant];
                    let len = usize::from(tags[15]);
                    (tags[len], places[len], tags[15]) = (hash as u8, at as u32, len as u8 + 1);
                }
            }
        }
    }
}
