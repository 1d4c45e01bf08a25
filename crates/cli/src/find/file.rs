//! One input of `igla find`: from its chunks' occurrences to what is printed or counted.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::engine::Hit;
use super::hits::{Collector, Found, Sequence};
use super::motifs::{Motifs, Row};
use super::position::Position;
use super::print::{Occurrence, ReportArgs};
use super::sequences;
use crate::input::{Decoding, Input, Stored, count_chars};
use crate::scan::{Chunk, Job, Offsets, Out, Search, Stream};
use crate::walk::Source;

/// A run, as all its threads see it.
pub(super) struct Find<'a> {
    pub(super) collector: Collector<'a>,
    pub(super) report: ReportArgs,
    pub(super) count: bool,
    pub(super) line_number: bool,
    pub(super) in_chars: bool,
    pub(super) many: bool,
    pub(super) decoding: Decoding,
    pub(super) motifs: Option<&'a Motifs>,
    /// The occurrences of each pattern, for `--tally` and `--missing`.
    pub(super) tally: Vec<AtomicU64>,
    pub(super) totals: Totals,
}

#[derive(Default)]
pub(super) struct Totals {
    pub(super) inputs: AtomicU64,
    pub(super) bytes: AtomicU64,
    pub(super) occurrences: AtomicU64,
}

/// What one input has come to.
#[derive(Default)]
struct Sums {
    bytes: u64,
    occurrences: u64,
}

impl Find<'_> {
    fn lists(&self) -> bool {
        !self.count && !self.report.is_about_the_list()
    }

    fn limit(&self) -> u64 {
        self.report.max_count.unwrap_or(u64::MAX)
    }

    pub(super) fn search(&self, job: &mut Job<'_, Found>, source: &Source) {
        let stored = match job.open(source) {
            Ok(stored) if self.lists() && stored.is_also_the_output() => {
                return job.out.error(format_args!("{source}: input file is also the output"));
            }
            Ok(stored) => stored,
            Err(error) => return job.out.error(format_args!("{source}: {error}")),
        };
        let (prefix, mut sums) = (self.report.prefix(source.name(), self.many), Sums::default());
        let read = match self.motifs {
            Some(motifs) => self.read_sequences(job, source, stored, motifs, &prefix, &mut sums),
            None => self.read_text(job, source, &stored, &prefix, &mut sums),
        };
        if self.count {
            self.report.push_count(job.out.buffer, &prefix, sums.occurrences);
            job.out.spill();
        }
        if let Err(error) = read {
            job.out.error(format_args!("{source}: {error}"));
        }
        self.totals.inputs.fetch_add(1, Relaxed);
        self.totals.bytes.fetch_add(sums.bytes, Relaxed);
        self.totals.occurrences.fetch_add(sums.occurrences, Relaxed);
    }

    fn read_text(
        &self,
        job: &mut Job<'_, Found>,
        source: &Source,
        stored: &Arc<Stored>,
        prefix: &[u8],
        sums: &mut Sums,
    ) -> io::Result<()> {
        let mut sequence = Sequence::new(&self.collector, self.limit());
        let mut position = Position::new(self.lists() && self.line_number, self.lists() && self.in_chars);
        job.read(source, stored, &self.collector, |chunk: &Chunk, found: &mut Found, out: &mut Out<'_>| {
            let mut offsets = chunk.offsets();
            let flow = sequence.take(chunk, found, |hits| {
                if self.lists() {
                    for hit in hits {
                        let occurrence = locate(chunk, hit, &mut position, &mut offsets);
                        self.report.push_occurrence(out.buffer, prefix, &occurrence);
                        out.spill();
                    }
                } else if !self.count {
                    hits.iter().for_each(|hit| _ = self.tally[hit.pattern].fetch_add(1, Relaxed));
                }
            });
            found
                .tally
                .drain()
                .for_each(|(pattern, count)| _ = self.tally[pattern].fetch_add(count, Relaxed));
            if !chunk.last {
                position.advance(chunk, chunk.own.end);
            }
            (sums.bytes, sums.occurrences) = (sums.bytes + chunk.own.len() as u64, sequence.count);
            flow
        })
    }

    fn read_sequences(
        &self,
        job: &mut Job<'_, Found>,
        source: &Source,
        stored: Arc<Stored>,
        motifs: &Motifs,
        prefix: &[u8],
        sums: &mut Sums,
    ) -> io::Result<()> {
        let (feed, mut records) = sequences::open(Input::new(source, stored, self.decoding, true)?);
        let mut sequence = Sequence::new(&self.collector, self.limit());
        let stream = Stream::new(feed, self.collector.cut());
        job.read_stream(stream, &self.collector, |chunk: &Chunk, found: &mut Found, out: &mut Out<'_>| {
            let flow = sequence.take(chunk, found, |hits| {
                let rows = hits
                    .iter()
                    .flat_map(|hit| motifs.meanings(hit.pattern).map(move |meaning| (hit, meaning)));
                for (hit, (motif, strand)) in rows {
                    if sums.occurrences == self.limit() {
                        break;
                    }
                    sums.occurrences += 1;
                    let (start, text) = (chunk.offset + hit.start as u64, &chunk.text()[hit.start..hit.end]);
                    if self.report.is_about_the_list() {
                        self.tally[motif].fetch_add(1, Relaxed);
                    } else if let Some(record) = records.at(start).filter(|_| !self.count) {
                        let offsets = start - record.start..start - record.start + text.len() as u64;
                        let row = Row { record: &record.name, offsets, text, motif, strand };
                        motifs.push_row(out.buffer, self.report.json.then_some(prefix), &row);
                        out.spill();
                    }
                }
            });
            records.at(chunk.offset + chunk.own.end as u64);
            sums.bytes += chunk.own.len() as u64;
            flow
        })
    }
}

fn locate<'a>(
    chunk: &'a Chunk,
    hit: &Hit,
    position: &mut Position,
    offsets: &mut Offsets<'_>,
) -> Occurrence<'a> {
    let (text, range) = (chunk.text(), hit.start..hit.end);
    position.advance(chunk, hit.start);
    let offsets = match position.chars() {
        Some(start) => start..start + count_chars(text, range.clone()),
        None => offsets.of(hit.start)..offsets.of(hit.end),
    };
    Occurrence {
        pattern: hit.pattern,
        offsets,
        place: position.line_and_column(),
        text,
        is_head: chunk.offset == 0,
        range,
    }
}
