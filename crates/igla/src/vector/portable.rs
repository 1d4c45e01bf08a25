//! The back end for any processor: eight bytes in a `u64`.

use super::Simd;

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const LOW_SEVEN: u64 = ONES * 0x7F;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Simd for Portable {
    const BYTES: usize = 8;
    type Vector = u64;
    /// The top bit of each byte.
    type Mask = u64;
    type Narrow = Self;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> u64 {
        ONES * u64::from(byte)
    }

    #[inline(always)]
    fn or(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn equal(self, a: u64, b: u64) -> u64 {
        // The sum carries into a byte's top bit when any of its low seven bits differ.
        let differences = a ^ b;
        !(((differences & LOW_SEVEN) + LOW_SEVEN) | differences | LOW_SEVEN)
    }

    #[inline(always)]
    fn within(self, a: u64, low: u8, high: u8) -> u64 {
        u64::from_le_bytes(a.to_le_bytes().map(|byte| u8::from((low..=high).contains(&byte)) << 7))
    }

    #[inline(always)]
    fn both(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn either(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn bits(self, mask: u64) -> u64 {
        // The product has a copy of each byte's flag in its top byte, in order.
        (mask >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    }

    #[inline(always)]
    fn any(self, mask: u64) -> bool {
        mask != 0
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> u64 {
        // SAFETY: the caller vouches for the eight bytes, and an array of bytes needs no alignment.
        u64::from_le_bytes(unsafe { *from.cast() })
    }
}
