//! The spellings of one pattern: a filter that compares two or three bytes that all of them have.
//!
//! A comparison tests seven bits where a probe of Teddy's tests four, so fewer loads do: `polish/1` and `english/1`
//! of the benchmark `case` gain half. A spelling with a longer letter, such as the long s, has those bytes further on. So
//! wherever they are found, the start of each such spelling is marked.

use super::marks::{Filter, SPAN, TileText, tile_texts};
use crate::vector::{Backend, Kernel, Simd, TILE, low_bits};

pub(crate) const MAX_COMMON: usize = 3;

/// The bytes are among the first this many of each pattern.
const PLACES: usize = 32;

pub(crate) struct Common {
    /// Each byte, with the ignored bit set, and its place in the shortest pattern.
    bytes: Vec<(u8, usize)>,
    ignored_bit: u8,
    /// Bit `i` tells whether some pattern has the bytes `i` places further on.
    shifts: u64,
}

impl Common {
    /// A filter of up to `count` bytes, the rarest by the given frequencies. If the patterns share none, it passes all.
    pub(crate) fn new(patterns: &[&[u8]], count: usize, ignored_bit: u8, frequencies: &[f32; 256]) -> Self {
        let front = |pattern: &[u8]| pattern.iter().take(PLACES).map(|byte| byte | ignored_bit).collect();
        let fronts: Vec<Vec<u8>> = patterns.iter().copied().map(front).collect();
        let shortest = fronts.iter().min_by_key(|front| front.len()).cloned().unwrap_or_default();
        let share = |byte: u8| frequencies[usize::from(byte)] + frequencies[usize::from(byte ^ ignored_bit)];
        let mut rarest: Vec<(u8, usize)> = shortest.into_iter().zip(0..).collect();
        rarest.sort_by(|a, b| share(a.0).total_cmp(&share(b.0)));

        // For each pattern, the shifts at which it has all the bytes that are chosen so far.
        let (mut bytes, mut fitting) = (Vec::new(), vec![low_bits(PLACES); fronts.len()]);
        for (byte, place) in rarest {
            let places =
                |front: &[u8]| front.iter().rev().fold(0, |all, &it| all << 1 | u64::from(it == byte));
            let narrowed: Vec<u64> =
                fronts.iter().zip(&fitting).map(|(front, shifts)| shifts & places(front) >> place).collect();
            if bytes.len() < count.min(MAX_COMMON) && !narrowed.contains(&0) {
                bytes.push((byte, place));
                fitting = narrowed;
            }
        }
        let shifts = fitting.iter().fold(1, |all, shifts| all | 1 << shifts.trailing_zeros());
        Self { bytes, ignored_bit, shifts }
    }
}

impl Filter for Common {
    fn mark(&self, backend: Backend, text: &[u8], marks: &mut [u64]) {
        backend.for_loading().run(Mark { common: self, text, marks });
    }
}

struct Mark<'a> {
    common: &'a Common,
    text: &'a [u8],
    marks: &'a mut [u64],
}

/// The starts of a tile at which the bytes stand `shift` places further on than in the shortest pattern.
#[inline(always)]
fn test<S: Simd, const N: usize>(
    simd: S,
    (bytes, ignored_bit): (&[(S::Vector, usize); N], S::Vector),
    text: &TileText,
    shift: usize,
) -> u64 {
    let mut bits = 0;
    for part in (0..TILE).step_by(S::BYTES) {
        let mut all = simd.equal(ignored_bit, ignored_bit);
        for &(byte, place) in bytes {
            // The remainder tells the compiler that no load needs a check.
            let found = simd.load(&text[part + (place + shift) % TILE..]);
            all = simd.both(all, simd.equal(simd.or(found, ignored_bit), byte));
        }
        bits |= simd.bits(all) << part;
    }
    bits
}

impl Mark<'_> {
    #[inline(always)]
    fn with<S: Simd, const N: usize>(self, simd: S) {
        let Self { common: &Common { bytes: ref chosen, ignored_bit, shifts }, text, marks } = self;
        let mut bytes = [(simd.splat(0), 0); N];
        for (ready, &(byte, place)) in bytes.iter_mut().zip(chosen) {
            *ready = (simd.splat(byte), place);
        }
        let (bytes, most) = ((&bytes, simd.splat(ignored_bit)), shifts.ilog2() as usize);
        for (text, marks) in tile_texts(text, marks.len()).zip(&mut *marks) {
            *marks = test(simd, bytes, text, most);
        }
        // Those marks are right for the largest shift. A smaller one moves them on, some from before the first start.
        let Some(first) = tile_texts(text, marks.len()).next().filter(|_| most > 0) else { return };
        let mut found = [0; SPAN / TILE + 1];
        found[0] = test(simd, bytes, first, 0) << (TILE - most);
        found[1..=marks.len()].copy_from_slice(marks);
        for by in (1..=most).filter(|by| shifts >> (most - by) & 1 == 1) {
            for ((marks, before), found) in marks.iter_mut().zip(&found).zip(&found[1..]) {
                *marks |= found << by | before >> (TILE - by);
            }
        }
    }
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        match self.common.bytes.len() {
            0 => self.marks.fill(u64::MAX),
            1 => self.with::<S, 1>(simd),
            2 => self.with::<S, 2>(simd),
            _ => self.with::<S, MAX_COMMON>(simd),
        }
    }
}

#[test]
fn the_start_of_every_spelling_is_marked_wherever_it_lies_in_a_tile() {
    use super::marks::Marks;

    let spellings = ["sskquiz", "ſskquiz", "sſ\u{212A}QUIZ", "ſſ\u{212A}quiZ"].map(str::as_bytes);
    let mut frequencies = [1.0; 256];
    b"quz".iter().for_each(|&byte| frequencies[usize::from(byte)] = 0.0);
    for (backend, count) in Backend::available().flat_map(|it| (1..=MAX_COMMON).map(move |count| (it, count)))
    {
        let common = Common::new(&spellings, count, 0x20, &frequencies);
        assert_eq!((common.bytes.len(), common.shifts), (count, 0b11011));
        for (spelling, start) in spellings.iter().flat_map(|it| (0..4 * TILE).map(move |start| (it, start))) {
            let (mut text, mut marks) = ([b'.'; 4 * TILE + 16], Marks::default());
            text[start..][..spelling.len()].copy_from_slice(spelling);
            marks.filter(&common, backend, &text, 4 * TILE);
            assert_eq!(marks.bits()[start / TILE] >> (start % TILE) & 1, 1);
            assert!(marks.count(backend) <= 4);
        }
    }
}
