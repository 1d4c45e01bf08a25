//! The NEON back end.

use std::arch::aarch64::*;

use super::{Gather, Shuffle, Simd};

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
        fn or(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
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

impl Neon {
    operations! {
        fn words(a: uint8x16_t) -> uint32x4_t { vreinterpretq_u32_u8(a) }
        fn bytes(a: uint32x4_t) -> uint8x16_t { vreinterpretq_u8_u32(a) }
    }
}

impl Gather for Neon {
    operations! {
        fn splat_lanes(value: u32) -> uint8x16_t { Neon.bytes(vdupq_n_u32(value)) }
        fn add(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { Neon.bytes(vaddq_u32(Neon.words(a), Neon.words(b))) }
        fn multiply(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { Neon.bytes(vmulq_u32(Neon.words(a), Neon.words(b))) }
        fn shift_right(a: uint8x16_t, by: uint8x16_t) -> uint8x16_t {
            Neon.bytes(vshlq_u32(Neon.words(a), vnegq_s32(vreinterpretq_s32_u8(by))))
        }
        fn rotate_right(a: uint8x16_t, by: uint8x16_t) -> uint8x16_t {
            let (a, right) = (Neon.words(a), vnegq_s32(vandq_s32(vreinterpretq_s32_u8(by), vdupq_n_s32(31))));
            Neon.bytes(vorrq_u32(vshlq_u32(a, right), vshlq_u32(a, vaddq_s32(right, vdupq_n_s32(32)))))
        }
        fn add_pairs(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { Neon.bytes(vpaddq_u32(Neon.words(a), Neon.words(b))) }
        fn pack(a: uint8x16_t, width: usize) -> [u64; 4] {
            let halves = vmovn_u32(Neon.words(a));
            let bytes = vmovn_u16(vcombine_u16(halves, vdup_n_u16(0)));
            [vget_lane_u64::<0>(if width == 8 { vreinterpret_u64_u8(bytes) } else { vreinterpret_u64_u16(halves) }), 0, 0, 0]
        }
        fn lanes(a: uint8x16_t) -> [u32; 16] {
            let mut lanes = [0; 16];
            vst1q_u32(lanes.as_mut_ptr(), Neon.words(a));
            lanes
        }
    }

    /// NEON has no such instruction, so the words are loaded one by one.
    #[inline(always)]
    unsafe fn gather(self, table: &[u32], places: uint8x16_t) -> uint8x16_t {
        let mut words = self.lanes(places);
        // SAFETY: the caller vouches for the places, and the array has more than the four words that are loaded.
        unsafe {
            for word in &mut words[..4] {
                *word = *table.get_unchecked(*word as usize);
            }
            self.bytes(vld1q_u32(words.as_ptr()))
        }
    }
}
