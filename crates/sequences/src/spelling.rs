//! The ways in which a motif may stand in a sequence: on the other strand, and with bases for its ambiguity letters.

use std::io;

use crate::Problem;
use crate::problem::{invalid, shown};

/// The most sequences that one motif may stand for: as many as ten `N`s do. Degenerate primers have a few thousand.
const MOST_SEQUENCES: u64 = 1 << 20;
/// The most letters that all ambiguous motifs may be spelled out to, on one strand.
const MOST_LETTERS: u64 = 100_000_000;

/// Which sequences a motif stands for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spelling {
    pub(crate) both_strands: bool,
    pub(crate) iupac: bool,
}

/// The bases of an ambiguity letter in either case.
fn bases(letter: u8) -> Option<&'static [u8]> {
    Some(match letter.to_ascii_uppercase() {
        b'R' => b"AG",
        b'Y' => b"CT",
        b'S' => b"CG",
        b'W' => b"AT",
        b'K' => b"GT",
        b'M' => b"AC",
        b'B' => b"CGT",
        b'D' => b"AGT",
        b'H' => b"ACT",
        b'V' => b"ACG",
        b'N' => b"ACGT",
        _ => return None,
    })
}

/// The partner of a nucleotide in either case, in DNA. Ambiguity letters and gaps have one too.
fn partner(letter: u8) -> Option<u8> {
    let at = b"ACGTURYKMBVDHSWN-.*".iter().position(|&known| known == letter.to_ascii_uppercase())?;
    Some(b"TGCAAYRMKVBHDSWN-.*"[at])
}

/// `base` as it is written in place of `letter`, where `thymine` is T or U.
fn written(base: u8, letter: u8, thymine: u8) -> u8 {
    let base = if base == b'T' { thymine } else { base };
    if letter.is_ascii_lowercase() { base.to_ascii_lowercase() } else { base }
}

impl Spelling {
    /// With `both_strands` a motif stands for its reverse complement too, and with `iupac` an ambiguity letter for its bases.
    pub fn new(both_strands: bool, iupac: bool) -> Self {
        Self { both_strands, iupac }
    }

    /// Refuses a motif that cannot be spelled. `letters` is the sum of what the ambiguous ones so far come to.
    pub(super) fn check(self, motif: &[u8], letters: &mut u64) -> io::Result<()> {
        if (self.both_strands || self.iupac)
            && let Some(&odd) = motif.iter().find(|&&letter| partner(letter).is_none())
        {
            return Err(invalid(Problem::NoNucleotide(odd, motif.into())));
        }
        let choices = motif.iter().filter_map(|&letter| bases(letter).filter(|_| self.iupac));
        let sequences = choices.fold(1, |count: u64, bases| count.saturating_mul(bases.len() as u64));
        if sequences > MOST_SEQUENCES {
            let limit = "the limit is 1,048,576 sequences, which ten Ns stand for";
            return Err(invalid(format!("the pattern '{}' is too ambiguous: {limit}", shown(motif))));
        }
        *letters += if sequences > 1 { sequences * motif.len() as u64 } else { 0 };
        if *letters > MOST_LETTERS {
            return Err(invalid(
                "the patterns are too ambiguous: spelled out, they pass the limit of 100 million letters",
            ));
        }
        Ok(())
    }

    /// What to tell the user of a motif whose ambiguity letters will match only themselves.
    pub(super) fn warning(self, motif: &[u8]) -> Option<Problem> {
        let &letter = motif.iter().find(|&&letter| !self.iupac && bases(letter).is_some())?;
        // Anything else is a protein.
        motif
            .iter()
            .all(|&letter| partner(letter).is_some())
            .then(|| Problem::Ambiguous(letter, motif.into()))
    }

    /// Gives `each` the sequences that a checked motif stands for on one strand, some perhaps twice.
    pub(super) fn spell(
        self,
        motif: &[u8],
        reverse: bool,
        mut each: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let is_open = |&at: &usize, word: &[u8]| self.iupac && bases(word[at]).is_some();
        let is_ambiguous = (0..motif.len()).any(|at| is_open(&at, motif));
        if !reverse && !is_ambiguous {
            return each(motif);
        }
        let has = |letter: u8| motif.iter().any(|byte| byte.to_ascii_uppercase() == letter);
        // A motif with neither T nor U may be meant for DNA or for RNA.
        let (dna, rna) = (!has(b'U'), has(b'U') || (!has(b'T') && (has(b'A') || is_ambiguous)));
        for thymine in [dna.then_some(b'T'), rna.then_some(b'U')].into_iter().flatten() {
            let turn = |&letter: &u8| written(partner(letter).unwrap_or(letter), letter, thymine);
            let mut word = if reverse { motif.iter().rev().map(turn).collect() } else { motif.to_vec() };
            let open: Vec<_> = (0..word.len()).filter(|at| is_open(at, &word)).collect();
            fill(&mut word, &open, thymine, &mut each)?;
        }
        Ok(())
    }
}

/// Gives `each` the word with every choice of bases at the `open` places.
fn fill(
    word: &mut [u8],
    open: &[usize],
    thymine: u8,
    each: &mut impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let [at, others @ ..] = open else { return each(word) };
    let letter = word[*at];
    for &base in bases(letter).unwrap_or_default() {
        word[*at] = written(base, letter, thymine);
        fill(word, others, thymine, each)?;
    }
    word[*at] = letter;
    Ok(())
}
