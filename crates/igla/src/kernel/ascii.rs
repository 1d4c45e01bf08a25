//! Folding ASCII, and finding the places where there is more to do.

use super::marks::{Filter, tile_texts};
use super::words::within;
use crate::vector::{Backend, Baseline, Kernel, Simd, TILE};

/// Fills `out`, which is as long as `text`, and tells whether the text is all ASCII.
pub(crate) struct Lowercase<'a> {
    pub text: &'a [u8],
    pub out: &'a mut [u8],
}

impl Kernel for Lowercase<'_> {
    type Output = bool;

    /// The compiler vectorises this loop with the back end's instructions.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let mut seen = 0;
        for (out, byte) in self.out.iter_mut().zip(self.text) {
            *out = byte.to_ascii_lowercase();
            seen |= byte;
        }
        seen.is_ascii()
    }
}

/// What is ignored of ASCII.
#[derive(Clone, Copy)]
pub(crate) struct Ascii {
    pub case: bool,
    pub space: bool,
    /// This byte is no white space.
    pub line_end: u8,
}

const SPACES: [(u8, u8); 2] = [(b'\t', b'\r'), (b' ', b' ')];

impl Ascii {
    /// How many of the first bytes are white space. It may stop short after `most`, and in the last 32 bytes.
    #[inline(always)]
    pub(crate) fn spaces_at_front(self, text: &[u8], most: usize) -> usize {
        let (simd, mut count) = (Baseline, 0);
        for piece in text.as_chunks::<32>().0 {
            let mut bits = 0;
            for (part, bytes) in piece.chunks_exact(Baseline::BYTES).enumerate() {
                let bytes = simd.load(bytes);
                let spaces =
                    simd.either(simd.within(bytes, b'\t', b'\r'), simd.equal(bytes, simd.splat(b' ')));
                let line_ends = simd.equal(bytes, simd.splat(self.line_end));
                bits |= (simd.bits(spaces) & !simd.bits(line_ends)) << (part * Baseline::BYTES);
            }
            count += bits.trailing_ones() as usize;
            if bits != u64::from(u32::MAX) || count > most {
                break;
            }
        }
        count
    }
}

/// Makes capitals small and white space a space, where they are.
pub(crate) struct FoldAscii<'a> {
    pub ascii: Ascii,
    pub bytes: &'a mut [u8],
}

impl Kernel for FoldAscii<'_> {
    type Output = ();

    /// The compiler vectorises these loops.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { ascii: Ascii { case, space, line_end }, bytes } = self;
        if case {
            for byte in bytes.iter_mut() {
                *byte = byte.to_ascii_lowercase();
            }
        }
        if space {
            for byte in bytes {
                let is_space = (byte.wrapping_sub(b'\t') <= b'\r' - b'\t') & (*byte != line_end);
                *byte = if is_space { b' ' } else { *byte };
            }
        }
    }
}

/// Marks where a run of two or more ASCII spaces begins, and each other character that folding may change.
#[derive(Clone, Copy)]
pub(crate) struct Changing {
    pub ascii: Ascii,
    /// Whether more than white space can change.
    pub letters: bool,
}

/// The white space beyond ASCII begins with `C2`, with `E3 80 80`, or with one of these before `80`, `81` or `9A`.
const SPACE_LEADS: [(u8, u8); 1] = [(0xE1, 0xE2)];

/// The first bytes of characters that no option changes: most of Han and Hangul.
const STEADY_LEADS: [(u8, u8); 2] = [(0xE4, 0xE9), (0xEB, 0xEC)];

/// The same for the second bytes after `D0` and `D1`: the small letters of Cyrillic, but for `й`.
const STEADY_AFTER_D0: [(u8, u8); 2] = [(0xB0, 0xB8), (0xBA, 0xBF)];
const STEADY_AFTER_D1: [(u8, u8); 1] = [(0x80, 0x8F)];

/// After `E2`: box drawing, shapes and symbols.
const STEADY_AFTER_E2: [(u8, u8); 1] = [(0x94, 0xA7)];

impl Filter for Changing {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.run(Mark { changing: *self, text, marks });
    }
}

struct Mark<'a> {
    changing: Changing,
    text: &'a [u8],
    marks: &'a mut [u64],
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Changing { ascii: Ascii { space, line_end, .. }, letters } = self.changing;
        for (bytes, marks) in tile_texts(self.text, self.marks.len()).zip(self.marks) {
            let mut bits = within(simd, bytes, [(0xC2, 0xF4)]);
            if bits != 0 && !letters {
                let (second, third) =
                    (simd.tile_equal(&bytes[1..], 0x80), simd.tile_equal(&bytes[2..], 0x80));
                let then = second | within(simd, &bytes[1..], [(0x81, 0x81), (0x9A, 0x9A)]);
                bits = simd.tile_equal(bytes, 0xC2)
                    | simd.tile_equal(bytes, 0xE3) & second & third
                    | within(simd, bytes, SPACE_LEADS) & then;
            } else if bits != 0 {
                let after_d0 = simd.tile_equal(bytes, 0xD0) & within(simd, &bytes[1..], STEADY_AFTER_D0);
                let after_d1 = simd.tile_equal(bytes, 0xD1) & within(simd, &bytes[1..], STEADY_AFTER_D1);
                let after_e2 = simd.tile_equal(bytes, 0xE2) & within(simd, &bytes[1..], STEADY_AFTER_E2);
                bits &= !(within(simd, bytes, STEADY_LEADS) | after_d0 | after_d1 | after_e2);
            }
            if space {
                let spaces = within(simd, bytes, SPACES) & !simd.tile_equal(bytes, line_end);
                let next = matches!(bytes[TILE], b'\t'..=b'\r' | b' ') & (bytes[TILE] != line_end);
                bits |= spaces & !(spaces << 1) & (spaces >> 1 | u64::from(next) << (TILE - 1));
            }
            *marks = bits;
        }
    }
}
