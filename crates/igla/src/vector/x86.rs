//! The SSE2, AVX2 and AVX-512 back ends.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Gather, Kernel, Shuffle, Simd, TILE};

/// Every x86-64 processor has SSE2.
#[derive(Clone, Copy)]
pub(crate) struct Sse2;

/// Defines a back end that only `detect` can make, and its entry point.
macro_rules! detected {
    ($name:ident: $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            #[inline(always)]
            pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
                $(#[target_feature(enable = $feature)])*
                fn enter<K: Kernel>(simd: $name, kernel: K) -> K::Output {
                    kernel.run_with_gathers(simd)
                }
                // SAFETY: `self` comes from `detect`, which found the features that `enter` enables.
                unsafe { enter(self, kernel) }
            }
        }
    };
}

detected!(Avx2: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
// VBMI2 brings the byte compression of `spread`. It also leaves the first AVX-512 processors, which lower their
// clock for wide vectors, to AVX2.
detected!(Avx512: "avx2", "avx512f", "avx512bw", "avx512vl", "avx512vbmi2", "bmi1", "bmi2", "lzcnt", "popcnt");

impl Avx512 {
    pub(super) fn halved(self) -> Avx2 {
        Avx2(())
    }
}

/// The parts of `Simd` that differ between the three only in the name of the load.
macro_rules! shared {
    ($load:ident) => {
        type Narrow = Sse2;

        #[inline(always)]
        fn narrow(self) -> Sse2 {
            Sse2
        }

        #[inline(always)]
        unsafe fn read(self, from: *const u8) -> Self::Vector {
            // SAFETY: the caller vouches for the bytes, and `self` for the instruction.
            unsafe { $load(from.cast()) }
        }

        operations! {
            fn columns_equal(rows: &[[u32; 4]; 3], wanted: [u32; 3]) -> u32 {
                let mut equal = _mm_set1_epi32(-1);
                for (row, value) in rows.iter().zip(wanted) {
                    let row = _mm_loadu_si128(row.as_ptr().cast());
                    equal = _mm_and_si128(equal, _mm_cmpeq_epi32(row, _mm_set1_epi32(value as i32)));
                }
                _mm_movemask_ps(_mm_castsi128_ps(equal)) as u32
            }
        }
    };
}

impl Simd for Sse2 {
    const BYTES: usize = 16;
    type Vector = __m128i;
    type Mask = __m128i;
    shared!(_mm_loadu_si128);

    operations! {
        fn splat(byte: u8) -> __m128i { _mm_set1_epi8(byte as i8) }
        fn or(a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn equal(a: __m128i, b: __m128i) -> __m128i { _mm_cmpeq_epi8(a, b) }
        fn within(a: __m128i, low: u8, high: u8) -> __m128i {
            // Only signed bytes can be compared, so the range is moved to the bottom of those.
            let moved = _mm_add_epi8(a, _mm_set1_epi8(0x80_u8.wrapping_sub(low) as i8));
            _mm_cmpgt_epi8(_mm_set1_epi8((high - low).wrapping_add(0x81) as i8), moved)
        }
        fn both(a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn either(a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn bits(mask: __m128i) -> u64 { u64::from(_mm_movemask_epi8(mask) as u32) }
    }
}

impl Simd for Avx2 {
    const BYTES: usize = 32;
    type Vector = __m256i;
    type Mask = __m256i;
    shared!(_mm256_loadu_si256);

    operations! {
        fn splat(byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn or(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn equal(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn within(a: __m256i, low: u8, high: u8) -> __m256i {
            // Only signed bytes can be compared, so the range is moved to the bottom of those.
            let moved = _mm256_add_epi8(a, _mm256_set1_epi8(0x80_u8.wrapping_sub(low) as i8));
            _mm256_cmpgt_epi8(_mm256_set1_epi8((high - low).wrapping_add(0x81) as i8), moved)
        }
        fn both(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn either(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn bits(mask: __m256i) -> u64 { u64::from(_mm256_movemask_epi8(mask) as u32) }
    }
}

impl Shuffle for Avx2 {
    operations! {
        fn table(entries: &[u8; 16]) -> __m256i {
            _mm256_broadcastsi128_si256(_mm_loadu_si128(entries.as_ptr().cast()))
        }
        fn look_up_low(table: __m256i, bytes: __m256i) -> __m256i {
            _mm256_shuffle_epi8(table, _mm256_and_si256(bytes, _mm256_set1_epi8(15)))
        }
        fn look_up_high(table: __m256i, bytes: __m256i) -> __m256i {
            _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15)))
        }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn nonzero(a: __m256i) -> u64 {
            u64::from(!_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, _mm256_setzero_si256())) as u32)
        }
    }
}

impl Gather for Avx2 {
    operations! {
        fn splat_lanes(value: u32) -> __m256i { _mm256_set1_epi32(value as i32) }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn multiply(a: __m256i, b: __m256i) -> __m256i { _mm256_mullo_epi32(a, b) }
        fn shift_right(a: __m256i, by: __m256i) -> __m256i { _mm256_srlv_epi32(a, by) }
        fn rotate_right(a: __m256i, by: __m256i) -> __m256i {
            let by = _mm256_and_si256(by, _mm256_set1_epi32(31));
            let rest = _mm256_sub_epi32(_mm256_set1_epi32(32), by);
            _mm256_or_si256(_mm256_srlv_epi32(a, by), _mm256_sllv_epi32(a, rest))
        }
        fn add_pairs(a: __m256i, b: __m256i) -> __m256i {
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_hadd_epi32(a, b))
        }
        fn pack(a: __m256i, width: usize) -> [u64; 4] {
            let halves = _mm_packus_epi32(_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a));
            let packed = if width == 16 { halves } else { _mm_packus_epi16(halves, halves) };
            transmute::<__m256i, [u64; 4]>(_mm256_zextsi128_si256(packed))
        }
        fn lanes(a: __m256i) -> [u32; 16] { transmute::<[__m256i; 2], [u32; 16]>([a, _mm256_setzero_si256()]) }
    }

    #[inline(always)]
    unsafe fn gather(self, table: &[u32], places: __m256i) -> __m256i {
        // SAFETY: the caller vouches for the places, and `self` for the instruction.
        unsafe { _mm256_i32gather_epi32::<4>(table.as_ptr().cast(), places) }
    }
}

const PLACES: [u8; TILE] = {
    let mut places = [0; TILE];
    let mut i = 0;
    while i < TILE {
        places[i] = i as u8;
        i += 1;
    }
    places
};

impl Simd for Avx512 {
    const BYTES: usize = 64;
    type Vector = __m512i;
    type Mask = u64;
    shared!(_mm512_loadu_si512);

    operations! {
        fn splat(byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn or(a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn equal(a: __m512i, b: __m512i) -> u64 { _mm512_cmpeq_epi8_mask(a, b) }
        fn within(a: __m512i, low: u8, high: u8) -> u64 {
            _mm512_cmple_epu8_mask(_mm512_sub_epi8(a, _mm512_set1_epi8(low as i8)), _mm512_set1_epi8((high - low) as i8))
        }
        fn both(a: u64, b: u64) -> u64 { a & b }
        fn either(a: u64, b: u64) -> u64 { a | b }
        fn bits(mask: u64) -> u64 { mask }
        fn spread(bits: u64, base: u32, out: &mut [u32; TILE]) -> usize {
            let count = bits.count_ones() as usize;
            let mut places = _mm512_maskz_compress_epi8(bits, _mm512_loadu_si512(PLACES.as_ptr().cast()));
            for (i, sixteen) in out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                let wide = _mm512_cvtepu8_epi32(_mm512_castsi512_si128(places));
                let wide = _mm512_add_epi32(wide, _mm512_set1_epi32(base as i32));
                _mm512_storeu_si512(sixteen.as_mut_ptr().cast(), wide);
                if count <= 16 * (i + 1) {
                    break;
                }
                places = _mm512_alignr_epi32::<4>(places, places);
            }
            count
        }
    }
}

impl Shuffle for Avx512 {
    operations! {
        fn table(entries: &[u8; 16]) -> __m512i {
            _mm512_broadcast_i32x4(_mm_loadu_si128(entries.as_ptr().cast()))
        }
        fn look_up_low(table: __m512i, bytes: __m512i) -> __m512i {
            _mm512_shuffle_epi8(table, _mm512_and_si512(bytes, _mm512_set1_epi8(15)))
        }
        fn look_up_high(table: __m512i, bytes: __m512i) -> __m512i {
            _mm512_shuffle_epi8(table, _mm512_and_si512(_mm512_srli_epi16::<4>(bytes), _mm512_set1_epi8(15)))
        }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn nonzero(a: __m512i) -> u64 { _mm512_test_epi8_mask(a, a) }
    }
}

impl Gather for Avx512 {
    operations! {
        fn splat_lanes(value: u32) -> __m512i { _mm512_set1_epi32(value as i32) }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn multiply(a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi32(a, b) }
        fn shift_right(a: __m512i, by: __m512i) -> __m512i { _mm512_srlv_epi32(a, by) }
        fn rotate_right(a: __m512i, by: __m512i) -> __m512i { _mm512_rorv_epi32(a, by) }
        fn add_pairs(a: __m512i, b: __m512i) -> __m512i {
            let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
            let odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
            _mm512_add_epi32(_mm512_permutex2var_epi32(a, even, b), _mm512_permutex2var_epi32(a, odd, b))
        }
        fn pack(a: __m512i, width: usize) -> [u64; 4] {
            let packed =
                if width == 16 { _mm512_cvtepi32_epi16(a) } else { _mm256_zextsi128_si256(_mm512_cvtepi32_epi8(a)) };
            transmute::<__m256i, [u64; 4]>(packed)
        }
        fn lanes(a: __m512i) -> [u32; 16] { transmute::<__m512i, [u32; 16]>(a) }
    }

    #[inline(always)]
    unsafe fn gather(self, table: &[u32], places: __m512i) -> __m512i {
        // SAFETY: the caller vouches for the places, and `self` for the instruction.
        unsafe { _mm512_i32gather_epi32::<4>(places, table.as_ptr().cast()) }
    }
}
