//! The set against a brute-force oracle, on every back end.

use std::collections::HashSet;

use super::*;

fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let partner =
        |letter: &u8| b"ACGT".iter().position(|known| known == letter).map_or(b'N', |at| b"TGCA"[at]);
    letters.iter().rev().map(partner).collect()
}

/// Lines of pieces of `source` from either strand, with a few letters changed.
fn pieces(random: &mut fastrand::Rng, source: &[u8], count: usize, longest: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..count {
        let len = random.usize(..=longest.min(source.len()));
        let piece = &source[random.usize(..=source.len() - len)..][..len];
        text.extend(b"\n");
        for letter in if random.bool() { piece.to_vec() } else { reverse_complement(piece) } {
            text.push(match random.usize(..2 * longest) {
                0 => *random.choice(b"ACGTNU!\xC1\x01").unwrap(),
                1..4 => letter.to_ascii_lowercase(),
                _ => letter,
            });
        }
    }
    text
}

#[test]
fn hits_are_those_of_a_brute_force_search() {
    let (mut random, mut scratch, mut total) = (fastrand::Rng::with_seed(1), Scratch::default(), 0);
    for k in (1..=70).chain([95, 96, 97, 128, 129, 300]) {
        for (alphabet, longest) in [(&b"ACGT"[..], 4 * k + 2000), (b"ACGT", k + 2), (b"AAAAAAAT", 3 * k)] {
            let source: Vec<u8> = (0..6000).map(|_| *random.choice(alphabet).unwrap()).collect();
            let text = pieces(&mut random, &source, 8000 / longest, longest);
            let reads = pieces(&mut random, &source, 40, 2 * k + 100);
            let (both_strands, enough) = (random.bool(), random.choice([1, 3, u64::MAX]).unwrap());

            let upper = text.to_ascii_uppercase();
            let other = if both_strands { reverse_complement(&upper) } else { Vec::new() };
            let is_dna = |kmer: &&[u8]| kmer.iter().all(|letter| b"ACGT".contains(letter));
            let kmers: HashSet<_> = upper.windows(k).chain(other.windows(k)).filter(is_dna).collect();
            let (mut ends, mut left) = (Vec::new(), Vec::new());
            for read in reads.to_ascii_uppercase().split(|&byte| byte == b'\n').skip(1) {
                let hits = read.windows(k).filter(|kmer| kmers.contains(kmer)).count() as u64;
                ends.push(ends.last().unwrap_or(&0) + 1 + read.len());
                left.push(enough.saturating_sub(hits));
                total += hits;
            }

            for backend in Backend::available() {
                let mut reference = Reference { backend, ..Reference::default() };
                // Enough for some to be packed before the end.
                reference.push(&vec![b'-'; random.usize(GATHERED / 2..GATHERED)]);
                text.chunks(random.usize(1..200)).for_each(|piece| reference.push(piece));
                let set = reference.into_set(k.try_into().unwrap(), both_strands, 1);
                let mut wanted = vec![enough; ends.len()];
                set.count(&reads, &ends, &mut wanted, &mut scratch);
                assert_eq!((set.is_empty(), &wanted), (kmers.is_empty(), &left), "k {k}, {backend:?}");
            }
        }
    }
    assert!(total > 100_000, "{total}");
}
