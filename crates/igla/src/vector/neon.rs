//! The NEON back end.

use std::arch::aarch64::*;

use super::{Shuffle, Simd};

/// Every AArch64 processor that runs the standard library has NEON.
#[derive(Clone, Copy)]
pub(crate) struct Neon;

impl Simd for Neon {
    const BYTES: usize = 16;
    type Vector = uint8x16_t;
    type Mask = uint8x16_t;
    type Narrow = Self;

    operations! {
        fn narrow() -> Self { Neon }
        fn splat(byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn equal(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vceqq_u8(a, b) }
        fn within(a: uint8x16_t, low: u8, high: u8) -> uint8x16_t {
            vcleq_u8(vsubq_u8(a, vdupq_n_u8(low)), vdupq_n_u8(high - low))
        }
        fn both(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn either(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn bits(mask: uint8x16_t) -> u64 {
            // Each byte keeps the bit of its place, and three pairwise sums join them.
            let mut sums = vandq_u8(mask, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
            for _ in 0..3 {
                sums = vpaddq_u8(sums, sums);
            }
            u64::from(vgetq_lane_u16::<0>(vreinterpretq_u16_u8(sums)))
        }
        fn any(mask: uint8x16_t) -> bool {
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(mask, mask))) != 0
        }
        fn columns_equal(rows: &[[u32; 4]; 3], wanted: [u32; 3]) -> u32 {
            let mut equal = vld1q_u32([1, 2, 4, 8].as_ptr());
            for (row, value) in rows.iter().zip(wanted) {
                equal = vandq_u32(equal, vceqq_u32(vld1q_u32(row.as_ptr()), vdupq_n_u32(value)));
            }
            vaddvq_u32(equal)
        }
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> uint8x16_t {
        // SAFETY: the caller vouches for the bytes.
        unsafe { vld1q_u8(from) }
    }
}

impl Shuffle for Neon {
    operations! {
        fn table(entries: &[u8; 16]) -> uint8x16_t { vld1q_u8(entries.as_ptr()) }
        fn look_up_low(table: uint8x16_t, bytes: uint8x16_t) -> uint8x16_t {
            vqtbl1q_u8(table, vandq_u8(bytes, vdupq_n_u8(15)))
        }
        fn look_up_high(table: uint8x16_t, bytes: uint8x16_t) -> uint8x16_t { vqtbl1q_u8(table, vshrq_n_u8::<4>(bytes)) }
        fn and(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn nonzero(a: uint8x16_t) -> u64 { Neon.bits(vtstq_u8(a, a)) }
    }
}
