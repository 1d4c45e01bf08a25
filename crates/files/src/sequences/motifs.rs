//! The patterns as motifs, with their reverse complements.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::ops::Range;

use igla::Matcher;

use super::fasta::Parser;
use crate::error::{refuse, within};
use crate::escape;
use crate::lists::{Patterns, Syntax};

/// What the ids of the patterns searched for stand for. The motifs come first, in their order, and
/// then the reverse complements.
pub struct Motifs {
    /// What each motif is called in a row.
    pub names: Patterns,
    /// For each reverse complement, its motif.
    origins: Vec<u32>,
    /// For each id that can be reported, the first reverse complement that it stands for; and for each of those, the
    /// next. `UUG` and `TTG` have the same one.
    reversed: Vec<Option<u32>>,
    next_reversed: Vec<Option<u32>>,
    /// For a motif, the later ones that have its sequence under another name.
    aliases: BTreeMap<usize, Vec<usize>>,
}

/// An occurrence of a motif.
pub struct Row<'a> {
    pub record: &'a [u8],
    pub offsets: Range<u64>,
    pub text: &'a [u8],
    pub motif: usize,
    pub strand: u8,
}

impl Motifs {
    /// Returns the patterns to search for as well. A list in FASTA gives motifs with names.
    pub fn new(given: Patterns, both_strands: bool) -> io::Result<(Self, Patterns)> {
        if given.has_newline() {
            refuse!("with --fasta a pattern cannot hold a newline");
        }
        let (mut names, mut searched) = (Patterns::new(Syntax::Text), Patterns::new(Syntax::Text));
        for source in given.sources() {
            let is_fasta = given.get(source.start).starts_with(b">");
            let mut lines = source.map(|index| given.get(index));
            if is_fasta {
                add_named_motifs(lines, &mut names, &mut searched)?;
            } else {
                lines.try_for_each(|line| names.push(line).and_then(|()| searched.push(line)))?;
            }
        }
        let (mut origins, mut reversed) = (Vec::new(), Vec::new());
        for index in 0..if both_strands { names.len() } else { 0 } {
            let has = |letter: u8| searched.get(index).iter().any(|byte| byte.to_ascii_uppercase() == letter);
            // A motif with neither T nor U may be meant for DNA or for RNA.
            let (dna, rna) = (!has(b'U'), has(b'U') || (has(b'A') && !has(b'T')));
            for partner_of_a in [dna.then_some(b'T'), rna.then_some(b'U')].into_iter().flatten() {
                reverse_complement(searched.get(index), partner_of_a, &mut reversed)?;
                searched.push(&reversed)?;
                origins.push(index as u32);
            }
        }
        Ok((
            Self {
                names,
                origins,
                reversed: Vec::new(),
                next_reversed: Vec::new(),
                aliases: BTreeMap::new(),
            },
            searched,
        ))
    }

    /// Learns the id under which each reverse complement is reported, since it may equal a motif, and which motifs
    /// equal each other.
    pub fn learn_ids(&mut self, searched: &Patterns, matcher: &Matcher) {
        // A motif without a name of its own is called by its sequence, and is then a mere repeat.
        let name = |motif| Some(self.names.get(motif)).filter(|&name| name != searched.get(motif));
        let mut seen = HashSet::new();
        for motif in 0..self.names.len() {
            let first = matcher.lookup(searched.get(motif)).unwrap_or(motif);
            if name(motif) != name(first) && seen.insert((first, name(motif))) {
                self.aliases.entry(first).or_default().push(motif);
            }
        }
        self.reversed = vec![None; if self.origins.is_empty() { 0 } else { searched.len() }];
        self.next_reversed = vec![None; self.origins.len()];
        for (place, &motif) in self.origins.iter().enumerate().rev() {
            if matcher.lookup(searched.get(motif as usize)) == Some(motif as usize)
                && let Some(id) = matcher.lookup(searched.get(self.names.len() + place))
            {
                self.next_reversed[place] = self.reversed[id].replace(place as u32);
            }
        }
    }

    /// The motifs and strands that a match of the pattern `id` stands for.
    pub fn meanings(&self, id: usize) -> impl Iterator<Item = (usize, u8)> {
        let forward = (id < self.names.len()).then_some((id, b'+'));
        let first = self.reversed.get(id).copied().flatten();
        let places = std::iter::successors(first, |&place| self.next_reversed[place as usize]);
        let reverse = places.map(|place| (self.origins[place as usize] as usize, b'-'));
        forward.into_iter().chain(reverse).flat_map(|(motif, strand)| {
            let aliases = self.aliases.get(&motif).into_iter().flatten().copied();
            [motif].into_iter().chain(aliases).map(move |motif| (motif, strand))
        })
    }
}

/// Adds the names and the sequences of a list in FASTA.
fn add_named_motifs<'a>(
    lines: impl Iterator<Item = &'a [u8]>,
    names: &mut Patterns,
    sequences: &mut Patterns,
) -> io::Result<()> {
    let (mut parser, mut text, mut records) = (Parser::default(), Vec::new(), Vec::new());
    for part in lines.flat_map(|line| [line, b"\n"]) {
        parser.feed(part, &mut text, &mut records).map_err(|error| within("the list of motifs", error))?;
    }
    for (record, sequence) in records.iter().zip(text.split(|&byte| byte == b'\n').skip(1)) {
        sequences
            .push(sequence)
            .map_err(|error| within(format!("motif '{}'", escape::text(&record.name)), error))?;
        names.push(if record.name.is_empty() { sequence } else { &record.name })?;
    }
    Ok(())
}

/// Keeps the case. IUPAC's ambiguity letters are complemented as letters.
fn reverse_complement(motif: &[u8], partner_of_a: u8, out: &mut Vec<u8>) -> io::Result<()> {
    const LETTERS: &[u8] = b"CGTURYKMBVDHSWN-.*";
    const PARTNERS: &[u8] = b"GCAAYRMKVBHDSWN-.*";
    out.clear();
    for &letter in motif.iter().rev() {
        let upper = letter.to_ascii_uppercase();
        let partner = match LETTERS.iter().position(|&known| known == upper) {
            Some(at) => PARTNERS[at],
            None if upper == b'A' => partner_of_a,
            None => refuse!(
                "--both-strands: '{}' in the pattern '{}' is not a nucleotide",
                escape::text([letter]),
                escape::text(motif)
            ),
        };
        out.push(if letter.is_ascii_lowercase() { partner.to_ascii_lowercase() } else { partner });
    }
    Ok(())
}
