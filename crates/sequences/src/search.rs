//! The sequences of a file as the text to search, and the record that a match is in.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};

use igla::Matcher;
use igla_files::occurrences::{Options, Searcher, Wanted};
use igla_files::{Out, Summary, Text, Transform};

use crate::Motifs;
use crate::fasta::{Joined, Parser, Record};

/// An occurrence of a motif.
#[non_exhaustive]
pub struct Row<'a> {
    /// The name of its record.
    pub record: &'a [u8],
    /// Its place in the record's sequence, from 0.
    pub offsets: Range<u64>,
    /// What matched, on the given strand.
    pub text: &'a [u8],
    /// The motif's place in [`Motifs::names`].
    pub motif: usize,
    /// `+` or `-`.
    pub strand: u8,
}

impl Motifs {
    /// Searches the sequences of one text with the matcher of [`learn_ids`](Self::learn_ids). The limit, the count and
    /// a tally are of rows. `each` is called only if each is wanted.
    pub fn search<T: Clone + Send>(
        &self,
        (matcher, mut options): (&Matcher, Options<'_>),
        text: &mut Text<'_, T>,
        mut each: impl FnMut(&Row<'_>, &mut Out<'_, T>) + Send,
    ) -> Summary {
        let (records, coming) = channel();
        text.transform(Sequences { parser: Parser::default(), records, joined: Joined::default() });
        let (mut records, mut count) = (Records { coming, queue: VecDeque::new() }, 0);
        let (wanted, limit) = (std::mem::take(&mut options.wanted), options.limit.unwrap_or(u64::MAX));
        let mut summary = Searcher::new(matcher, options).search(text, |batch, out| {
            records.at(batch.start());
            for found in batch {
                for (motif, strand) in
                    self.meanings(found.pattern).take((limit - count).try_into().unwrap_or(usize::MAX))
                {
                    count += 1;
                    if let Wanted::Tally(tally) = wanted {
                        tally.add(motif, 1);
                    } else if let (Wanted::Each, Some(record)) = (wanted, records.at(found.offsets.start)) {
                        let offsets = found.offsets.start - record.start..found.offsets.end - record.start;
                        each(
                            &Row { record: &record.name, offsets, text: found.matched(), motif, strand },
                            out,
                        );
                    }
                }
            }
        });
        summary.count = count;
        summary
    }
}

/// Takes the sequences out of a text. Their records go to [`Records`] ahead of them.
struct Sequences {
    parser: Parser,
    records: Sender<Vec<Record>>,
    joined: Joined,
}

impl Transform for Sequences {
    fn push(&mut self, piece: Option<&[u8]>, out: &mut Vec<u8>) -> io::Result<()> {
        self.joined.text = std::mem::take(out);
        let parsed = match piece {
            Some(piece) => self.parser.feed(piece, &mut self.joined),
            None => self.parser.finish(&mut self.joined),
        };
        *out = std::mem::take(&mut self.joined.text);
        // Nobody listens once the search has stopped.
        let _ = self.records.send(std::mem::take(&mut self.joined.records));
        parsed
    }
}

/// The records that the search has not passed yet.
struct Records {
    coming: Receiver<Vec<Record>>,
    queue: VecDeque<Record>,
}

impl Records {
    /// The record at `offset` of the sequences. Earlier records are forgotten.
    fn at(&mut self, offset: u64) -> Option<&Record> {
        loop {
            match self.queue.get(1) {
                Some(next) if next.start <= offset => drop(self.queue.pop_front()),
                Some(_) => break,
                None => match self.coming.try_recv() {
                    Ok(records) => self.queue.extend(records),
                    Err(_) => break,
                },
            }
        }
        self.queue.front()
    }
}
