//! The vector layer: the few operations that the kernels are written over, and the choice of back end.
//!
//! A back end is a type without data whose values exist only on a processor that has its instructions, so its
//! operations are safe to call. A [`Kernel`] is generic over the back end, and [`Backend::run`] compiles it
//! once for each.

/// Defines operations whose only unsafety is that they need the back end's instructions.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
macro_rules! operations {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only on a processor that has these instructions, and any memory that
            // they touch is behind a reference of the right size.
            unsafe { $body }
        }
    )*};
}

mod backend;
pub(crate) mod memory;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use backend::Backend;
pub(crate) use portable::Portable;

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use Portable as Baseline;
/// The back end that needs no asking, for work that is shorter than the call of another.
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::Sse2 as Baseline;

/// Kernels report on this many positions at a time, as the bits of a `u64`.
pub(crate) const TILE: usize = 64;

/// What every back end can do.
pub(crate) trait Simd: Copy {
    /// The width of a vector. It divides [`TILE`].
    const BYTES: usize;
    type Vector: Copy;
    /// One truth value for each byte of a vector.
    type Mask: Copy;
    /// A back end of at most 16 bytes, for texts shorter than one of this back end's vectors.
    type Narrow: Simd;

    fn narrow(self) -> Self::Narrow;
    fn splat(self, byte: u8) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// Whether each byte is from `low` to `high`.
    fn within(self, a: Self::Vector, low: u8, high: u8) -> Self::Mask;
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn either(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// Bit `i` is the truth value of byte `i`.
    fn bits(self, mask: Self::Mask) -> u64;

    /// # Safety
    /// `BYTES` bytes must be readable at `from`, which need not be aligned.
    unsafe fn read(self, from: *const u8) -> Self::Vector;

    /// The first `BYTES` bytes of a slice that has at least as many.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        // SAFETY: the slicing has checked the length.
        unsafe { self.read(bytes[..Self::BYTES].as_ptr()) }
    }

    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        self.bits(mask) != 0
    }

    /// Bit `i` tells whether byte `i` of a tile is `byte`.
    #[inline(always)]
    fn tile_equal(self, tile: &[u8], byte: u8) -> u64 {
        let (tile, mut bits) = (&tile[..TILE], 0);
        for part in 0..TILE / Self::BYTES {
            let equal = self.equal(self.load(&tile[part * Self::BYTES..]), self.splat(byte));
            bits |= self.bits(equal) << (part * Self::BYTES);
        }
        bits
    }

    /// Bit `i` tells whether column `i` of the three rows holds `wanted`.
    #[inline(always)]
    fn columns_equal(self, rows: &[[u32; 4]; 3], wanted: [u32; 3]) -> u32 {
        (0..4).fold(0, |bits, i| bits | u32::from([rows[0][i], rows[1][i], rows[2][i]] == wanted) << i)
    }

    /// Writes `base` plus the place of each set bit, in order, and returns how many there are. What follows
    /// them in `out` is overwritten with rubbish: a fixed number of stores is cheaper than a loop whose end
    /// the processor cannot predict.
    #[inline(always)]
    fn spread(self, mut bits: u64, base: u32, out: &mut [u32; TILE]) -> usize {
        let count = bits.count_ones() as usize;
        for four in out.as_chunks_mut::<4>().0 {
            for place in four {
                *place = base + bits.trailing_zeros();
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
        count
    }
}

/// Back ends that can look up all bytes of a vector in a table of 16.
pub(crate) trait Shuffle: Simd {
    fn table(self, entries: &[u8; 16]) -> Self::Vector;
    /// `table[byte & 15]` for each byte.
    fn look_up_low(self, table: Self::Vector, bytes: Self::Vector) -> Self::Vector;
    /// `table[byte >> 4]` for each byte.
    fn look_up_high(self, table: Self::Vector, bytes: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bit `i` tells whether byte `i` is not zero.
    fn nonzero(self, a: Self::Vector) -> u64;
}

/// Back ends that can hash and look up all 32-bit lanes of a vector.
pub(crate) trait Gather: Shuffle {
    fn splat_lanes(self, value: u32) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiply(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, by: Self::Vector) -> Self::Vector;
    /// Only the low five bits of each lane of `by` count.
    fn rotate_right(self, a: Self::Vector, by: Self::Vector) -> Self::Vector;
    /// The sums of neighbouring lanes, in order: those of `a`, then those of `b`.
    fn add_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The lanes side by side in `width` bits each, 8 or 16. No lane may have more.
    fn pack(self, a: Self::Vector, width: usize) -> [u64; 4];
    /// The lanes, and then zeros.
    fn lanes(self, a: Self::Vector) -> [u32; 16];

    /// # Safety
    /// Each lane of `places` must be less than `table.len()` and than 2³¹.
    unsafe fn gather(self, table: &[u32], places: Self::Vector) -> Self::Vector;
}

/// A loop to be compiled for each back end. The back end calls the richest method that it can serve.
///
/// Implementations, and all that they call in their loops, must be `#[inline(always)]`: code gets a back
/// end's instructions only by being inlined into that back end's entry point.
pub(crate) trait Kernel: Sized {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;

    #[inline(always)]
    fn run_with_shuffles<S: Shuffle>(self, simd: S) -> Self::Output {
        self.run(simd)
    }

    #[inline(always)]
    fn run_with_gathers<S: Gather>(self, simd: S) -> Self::Output {
        self.run_with_shuffles(simd)
    }
}

/// A `u64` with its lowest `count` bits set; all of them when `count` is 64 or more.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// The eight bytes at `at`, the first of them lowest, with zeros for those past the end.
#[inline(always)]
pub(crate) fn word_at(bytes: &[u8], at: usize) -> u64 {
    #[cold]
    fn padded(bytes: &[u8], at: usize) -> u64 {
        bytes.iter().skip(at).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }
    match bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        Some(word) => u64::from_le_bytes(*word),
        None => padded(bytes, at),
    }
}
