//! Searching the sequences of FASTA and FASTQ files.

pub mod fasta;
mod feed;
mod motifs;
pub mod reads;
mod spelling;

use std::sync::Arc;

use crate::input::{Input, Stored};
use crate::occurrences::{Collector, Found, Sequence, Summary, Wanted};
use crate::scan::{Chunk, Job, Out, Search, Stream};
pub use motifs::{Motifs, Row};
pub use spelling::Spelling;

impl Collector<'_> {
    /// Like [`read`](Self::read), in the sequences of an input. The patterns are those that `motifs` was made with.
    pub fn read_sequences(
        &self,
        job: &mut Job<'_, Found>,
        stored: &Arc<Stored>,
        motifs: &Motifs,
        mut each: impl FnMut(&Row<'_>, &mut Out<'_>) + Send,
    ) -> Summary {
        let mut summary = Summary::default();
        let read = Input::new(stored.clone(), job.reading()).and_then(|input| {
            let (feed, mut records) = feed::open(input);
            let mut sequence = Sequence::new(self);
            let report = |chunk: &Chunk, found: &mut Found, out: &mut Out<'_>| {
                let flow = sequence.take(chunk, found, |hits| {
                    let rows =
                        hits.iter().flat_map(|hit| motifs.meanings(hit.pattern).map(move |row| (hit, row)));
                    let left = usize::try_from(self.limit - summary.count).unwrap_or(usize::MAX);
                    for (hit, (motif, strand)) in rows.take(left) {
                        summary.count += 1;
                        let (start, text) = (chunk.offset + hit.start as u64, &chunk.text()[hit.range()]);
                        if let Wanted::Tally(tally) = self.wanted {
                            tally.add(motif, 1);
                        } else if let (Wanted::Each(_), Some(record)) = (self.wanted, records.at(start)) {
                            let offsets = start - record.start..start - record.start + text.len() as u64;
                            each(&Row { record: &record.name, offsets, text, motif, strand }, out);
                        }
                    }
                });
                records.at(chunk.offset + chunk.own.end as u64);
                summary.bytes += chunk.own.len() as u64;
                flow
            };
            let search = Self { counts_at_once: false, ..*self };
            job.read_stream(Stream::new(feed, search.cut()), &search, report)
        });
        Summary { error: read.err(), ..summary }
    }
}
