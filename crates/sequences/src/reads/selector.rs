//! What is looked for in records: motifs, the k-mers of a reference, or names.

use std::io;
use std::num::NonZero;

use igla::kmers::{self, KmerSet, Reference};
use igla::pool::Threads;
use igla::{Matcher, Rule};
use igla_files::{Files, List, Notice, Source};

use super::batch::Batch;
use super::pairs::name_of_pair;
use crate::fasta::{Parser, Sink};
use crate::motifs::each_motif;
use crate::problem::{invalid, within};
use crate::{Problem, Spelling};

/// This many motifs of one length, and of nothing but the four bases, are found sooner as k-mers (benchmark: `reads`).
const MANY_MOTIFS: usize = 1000;
/// A longer motif is likely to be a gene or a genome, whose k-mers were meant.
const LONG_MOTIF: usize = 500;

/// What is looked for. A place that several parts would count belongs to only one of them.
#[derive(Default)]
pub struct Selector {
    /// What the user should know of the patterns.
    pub warning: Option<Problem>,
    /// In capitals.
    motifs: Option<Matcher>,
    kmers: Option<KmerSet>,
    names: Option<Matcher>,
}

/// Memory that belongs to one thread.
#[derive(Default)]
pub(super) struct Scratch {
    lacking: Vec<u64>,
    kmers: kmers::Scratch,
}

fn matcher(patterns: &List, threads: usize) -> io::Result<Option<Matcher>> {
    let builder =
        Matcher::builder().rule(Rule::All).threads(Threads::new(Some(threads)).for_building(patterns.len()));
    (!patterns.is_empty()).then(|| builder.build(patterns.patterns()).map_err(io::Error::other)).transpose()
}

fn is_dna(letters: &[u8]) -> bool {
    letters.iter().fold(true, |is, letter| is & matches!(letter | 0x20, b'a' | b'c' | b'g' | b't'))
}

impl Selector {
    /// Selects the records that hold a motif, in any case. A list may be FASTA.
    pub fn motifs(given: List, spelling: Spelling, threads: usize) -> io::Result<Self> {
        let (mut warning, mut letters) = (None, 0);
        let (mut count, mut len, mut are_kmers) = (0, None, true);
        each_motif(&given, |_, motif| {
            (count, are_kmers) = (count + 1, are_kmers && *len.get_or_insert(motif.len()) == motif.len());
            if motif.len() > LONG_MOTIF && warning.is_none() {
                warning = Some(Problem::LongMotif(motif.len()));
            }
            if is_dna(motif) {
                return Ok(());
            }
            (are_kmers, warning) = (false, warning.take().or_else(|| spelling.warning(motif)));
            spelling.check(motif, &mut letters)
        })?;
        let k = len.and_then(NonZero::new).filter(|_| are_kmers && count >= MANY_MOTIFS);

        let (mut kmers, mut searched) = (Kmers::default(), List::default());
        each_motif(&given, |_, motif| {
            let mut add = |word: &[u8]| match k.is_some() && is_dna(word) {
                true => Ok(()),
                false => searched.push(&word.to_ascii_uppercase()),
            };
            if k.is_some() {
                kmers.begin(0, b"");
                kmers.letters(motif);
                // Only a motif without T has a spelling that is no k-mer: its other strand in RNA.
                if memchr::memchr2(b'T', b't', motif).is_some() {
                    return Ok(());
                }
            }
            spelling.spell(motif, false, &mut add)?;
            if spelling.both_strands { spelling.spell(motif, true, add) } else { Ok(()) }
        })?;
        drop(given);
        let kmers = k.map(|k| kmers.into_selector(k, spelling.both_strands, threads)).transpose()?;
        Ok(Self { warning, motifs: matcher(&searched, threads)?, ..kmers.unwrap_or_default() })
    }

    /// Selects the records that have one of these names.
    pub fn names(given: &List, threads: usize) -> io::Result<Self> {
        let is_header = |name: &&[u8]| b">@".contains(&name[0]) || name.iter().any(u8::is_ascii_whitespace);
        let warning = given.patterns().find(is_header).map(|name| Problem::LikeAHeader(name.into()));
        Ok(Self { warning, names: matcher(given, threads)?, ..Self::default() })
    }

    /// How many of `min_hits` each record lacks, or each pair: the mates are in the other batch, or with `is_interleaved` take
    /// turns in one. A name is enough.
    pub(super) fn lacking<'a>(
        &self,
        (batches, is_interleaved): (&mut [Batch], bool),
        min_hits: u64,
        scratch: &'a mut Scratch,
    ) -> &'a [u64] {
        let lacking = &mut scratch.lacking;
        lacking.clear();
        lacking.resize(batches[0].len(), min_hits);
        let step = 1 + usize::from(is_interleaved);
        if let Some(names) = self.names.as_ref().filter(|_| is_interleaved || batches.len() == 2) {
            for at in (0..lacking.len()).step_by(step) {
                let pair = name_of_pair(batches[0].name(at), batches[batches.len() - 1].name(at + step - 1));
                lacking[at] =
                    if pair.is_some_and(|name| names.lookup(name).is_some()) { 0 } else { min_hits };
            }
        }
        for batch in batches {
            if let Some(names) = &self.names {
                let listed = (0..batch.len()).filter(|&record| names.lookup(batch.name(record)).is_some());
                listed.for_each(|record| lacking[record] = 0);
            }
            if let Some(kmers) = &self.kmers {
                kmers.count(&batch.letters, &batch.ends, lacking, &mut scratch.kmers);
            }
            if let Some(motifs) = &self.motifs {
                batch.letters.make_ascii_uppercase();
                if min_hits == 1 {
                    count(
                        motifs.find_lines(&batch.letters, b'\n').map(|line| line.start),
                        &batch.ends,
                        lacking,
                    );
                } else {
                    count(motifs.find_iter(&batch.letters).map(|found| found.start()), &batch.ends, lacking);
                }
            }
        }
        if is_interleaved {
            for pair in 0..lacking.len() / 2 {
                lacking[pair] = lacking[2 * pair].saturating_sub(min_hits - lacking[2 * pair + 1]);
            }
        }
        lacking
    }
}

/// Takes each distinct one of the ordered `starts` off what its record lacks.
fn count(starts: impl Iterator<Item = usize>, ends: &[usize], lacking: &mut [u64]) {
    let (mut record, mut last) = (0, None);
    for start in starts.filter(|&start| last.replace(start) != Some(start)) {
        while ends[record] <= start {
            record += 1;
        }
        lacking[record] = lacking[record].saturating_sub(1);
    }
}

/// The sequences whose k-mers are to be looked for. Lists are packed as they are read, and never held as text.
#[derive(Default)]
pub struct Kmers(Reference);

impl Sink for Kmers {
    #[inline]
    fn begin(&mut self, _: u64, _: &[u8]) {
        self.0.push(b"\n");
    }

    #[inline]
    fn letters(&mut self, letters: &[u8]) {
        self.0.push(letters);
    }
}

impl Kmers {
    /// Adds arguments and lists, each of which is FASTA, FASTQ, or a sequence on each line.
    pub fn add_patterns(&mut self, given: &List) -> io::Result<()> {
        given.sources().try_for_each(|source| {
            let mut parser = Parser::for_list();
            source.flat_map(|line| [given.get(line), b"\n"]).try_for_each(|part| parser.feed(part, self))?;
            parser.finish(self)
        })
    }

    /// Adds such a file, as `files` reads it. Returns what there is to say of it.
    pub fn add_list(&mut self, source: &Source, files: &Files) -> io::Result<Vec<Notice>> {
        let mut read = || {
            let mut input = files.open(source.clone())?;
            let mut parser = Parser::for_list();
            while let Some(block) = input.next_block()? {
                parser.feed(block.text, self)?;
                self.check_length()?;
            }
            parser.finish(self).map(|()| input.notices())
        };
        read().map_err(|error| within(source, error))
    }

    fn check_length(&self) -> io::Result<()> {
        if self.0.is_too_long() {
            return Err(invalid("the sequences for k-mers are longer than the limit of 4 GiB"));
        }
        Ok(())
    }

    /// Selects the records that hold a k-mer, in any case.
    pub fn into_selector(
        self,
        k: NonZero<usize>,
        both_strands: bool,
        threads: usize,
    ) -> io::Result<Selector> {
        self.check_length()?;
        let kmers = self.0.into_set(k, both_strands, threads);
        let warning = kmers.is_empty().then(|| Problem::NoKmers(k.get()));
        Ok(Selector { warning, kmers: Some(kmers), ..Selector::default() })
    }
}
