//! One level of a trie, or a whole lexicon: a hash table from a parent and up to eight bytes to a node.

use std::hash::{BuildHasher, RandomState};
use std::hint::select_unpredictable;
use std::sync::OnceLock;

use super::hits::NONE;
use crate::vector::{Simd, memory};

/// The parent of the first level's nodes. Zero marks a free place.
pub(super) const ROOT: u32 = 1;

/// What a node holds: the id of a pattern, and how to go on.
#[derive(Clone, Copy)]
pub(super) struct Node(u32);

impl Node {
    const STEP_SHIFT: u32 = 27;
    const LEAF: u32 = 15;
    /// Set in a bucket's first node when the bucket has turned a key away.
    const OVERFLOW: u32 = 1 << 31;

    /// A node at which pattern `id`, or [`NONE`], ends, and whose children have keys of `step` bytes, 0 to 8.
    #[inline(always)]
    pub(super) fn inner(id: u32, step: u32) -> Self {
        Self(id | step << Self::STEP_SHIFT)
    }

    /// A node below which only pattern `id` goes on.
    #[inline(always)]
    pub(super) fn leaf(id: u32) -> Self {
        Self::inner(id, Self::LEAF)
    }

    #[inline(always)]
    pub(super) fn id(self) -> u32 {
        self.0 & NONE
    }

    #[inline(always)]
    pub(super) fn step(self) -> u32 {
        self.0 >> Self::STEP_SHIFT & 15
    }

    #[inline(always)]
    pub(super) fn is_leaf(self) -> bool {
        self.step() == Self::LEAF
    }

    #[inline(always)]
    pub(super) fn has_children(self) -> bool {
        self.step().wrapping_sub(1) < 8
    }

    /// The pattern that ends here, or [`NONE`].
    #[inline(always)]
    pub(super) fn ending(self) -> u32 {
        select_unpredictable(self.is_leaf(), NONE, self.id())
    }
}

/// Four nodes in one cache line, so that a look-up is one miss and no branch.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Bucket {
    /// The keys' low halves, their high halves, and the parents.
    keys: [[u32; 4]; 3],
    nodes: [u32; 4],
}

/// A parent and the bytes that lead on from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub parent: u32,
    pub key: u64,
}

impl Edge {
    /// `word` holds the bytes, of which the first `step`, 1 to 8, count.
    #[inline(always)]
    pub(super) fn new(parent: u32, word: u64, step: u32) -> Self {
        Self { parent, key: word.wrapping_shl(64 - 8 * step) }
    }

    #[inline(always)]
    pub(super) fn hash(self, seeds: [u64; 2]) -> u32 {
        let mixed = mix(self.key ^ seeds[0], u64::from(self.parent) ^ seeds[1]);
        (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    }

    #[inline(always)]
    fn column(self) -> [u32; 3] {
        [self.key as u32, (self.key >> 32) as u32, self.parent]
    }
}

/// The two halves of a product, folded together.
#[inline(always)]
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// Drawn at random for each process, so that no list can be made to collide.
pub(crate) fn seeds() -> [u64; 2] {
    static SEEDS: OnceLock<[u64; 2]> = OnceLock::new();
    *SEEDS.get_or_init(|| [0, 1].map(|i| RandomState::new().hash_one(i) | 1 << 63))
}

pub(super) struct Level {
    buckets: Vec<Bucket>,
    seeds: [u64; 2],
}

impl Level {
    pub(super) fn memory_usage(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.buckets)
    }

    /// A level for about `nodes` nodes. Small ones are kept emptier, which spares look-ups a second bucket.
    pub(super) fn new(nodes: usize) -> Self {
        let buckets = nodes.min(4096).max(nodes * 5 / 8).min(100_000).max(nodes * 5 / 12) + 1;
        Self {
            buckets: memory::table(buckets, Bucket { keys: [[0; 4]; 3], nodes: [NONE; 4] }),
            seeds: seeds(),
        }
    }

    /// How many nodes may be entered. Some place must stay free, or a look-up could go round for ever.
    pub(super) fn capacity(&self) -> usize {
        self.buckets.len() * 7 / 2
    }

    /// Whether the level is too large for the second cache.
    pub(super) fn is_far(&self) -> bool {
        self.buckets.len() > 4096
    }

    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn after(&self, bucket: usize) -> usize {
        if bucket + 1 == self.buckets.len() { 0 } else { bucket + 1 }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, edge: Edge) {
        self.prefetch_hash(edge.hash(self.seeds));
    }

    #[inline(always)]
    pub(super) fn prefetch_hash(&self, hash: u32) {
        memory::prefetch(self.buckets.as_ptr().wrapping_add(self.home(hash)));
    }

    /// The node at the end of an edge, and its number as a parent. Without one, a node of no pattern and no step.
    #[inline(always)]
    pub(super) fn find<S: Simd>(&self, simd: S, edge: Edge) -> (Node, u32) {
        self.find_hashed(simd, edge, edge.hash(self.seeds))
    }

    #[inline(always)]
    pub(super) fn find_hashed<S: Simd>(&self, simd: S, edge: Edge, hash: u32) -> (Node, u32) {
        let mut at = self.home(hash);
        loop {
            let bucket = &self.buckets[at];
            let equal = simd.columns_equal(&bucket.keys, edge.column());
            // One test for "not here, and turned away": as two, the first would be mispredicted.
            if equal < bucket.nodes[0] / Node::OVERFLOW {
                at = self.after(at);
                continue;
            }
            let column = equal.trailing_zeros() as usize % 4;
            let node = select_unpredictable(equal != 0, bucket.nodes[column], NONE);
            return (Node(node), (4 * at + column) as u32 + 1);
        }
    }

    /// The number of the node at the end of an edge, and whether it had to be made.
    #[inline(always)]
    pub(super) fn enter<S: Simd>(&mut self, simd: S, edge: Edge, hash: u32) -> (u32, bool) {
        let mut at = self.home(hash);
        loop {
            let bucket = &mut self.buckets[at];
            let equal = simd.columns_equal(&bucket.keys, edge.column());
            // Places fill in order, so an equal key comes before the free ones.
            let usable = equal | simd.columns_equal(&bucket.keys, [0; 3]);
            if usable != 0 {
                let column = usable.trailing_zeros() as usize % 4;
                for (row, value) in bucket.keys.iter_mut().zip(edge.column()) {
                    row[column] = value;
                }
                return ((4 * at + column) as u32 + 1, equal == 0);
            }
            bucket.nodes[0] |= Node::OVERFLOW;
            at = self.after(at);
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_node(&self, number: u32) {
        memory::prefetch(self.buckets.as_ptr().wrapping_add((number as usize - 1) / 4));
    }

    #[inline(always)]
    pub(super) fn node(&self, number: u32) -> Node {
        let place = number as usize - 1;
        Node(self.buckets[place / 4].nodes[place % 4])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, number: u32, node: Node) {
        let place = number as usize - 1;
        let old = &mut self.buckets[place / 4].nodes[place % 4];
        *old = *old & Node::OVERFLOW | node.0 & !Node::OVERFLOW;
    }
}
