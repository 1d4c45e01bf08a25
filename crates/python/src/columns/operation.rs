//! What each operation makes of a batch of rows.

use arrow_data::ArrayDataBuilder;
use arrow_schema::ArrowError;

use super::batch::{self, Batch, Then};
use super::export::{self, Ragged};
use crate::offsets::Offsets;
use crate::record::Kind;

pub enum Operation {
    Contains,
    Count,
    FindAll,
    /// A replacement for each pattern, or one for them all.
    Replace(Vec<Vec<u8>>),
    Mask(Vec<u8>),
}

/// A search of one column.
pub struct Search<'a> {
    pub engine: &'a igla::Matcher,
    pub separator: Option<u8>,
    pub kind: Kind,
}

impl Search<'_> {
    pub fn run(
        &self,
        operation: &Operation,
        batches: &[Batch<'_>],
        threads: Option<usize>,
    ) -> Result<ArrayDataBuilder, ArrowError> {
        Ok(match operation {
            Operation::Contains => export::booleans(&batch::map(batches, threads, |b| self.contains(b))),
            Operation::Count => export::integers(batch::map(batches, threads, |b| self.count(b)).concat()),
            Operation::FindAll => export::matches(&batch::map(batches, threads, |b| self.find_all(b)))?,
            Operation::Replace(with) => {
                export::texts(self.kind, &batch::map(batches, threads, |b| self.replace(b, with)))
            }
            Operation::Mask(mask) => {
                export::texts(self.kind, &batch::map(batches, threads, |b| self.mask(b, mask)))
            }
        })
    }

    fn contains(&self, batch: &Batch<'_>) -> Vec<bool> {
        let mut found = vec![false; batch.len()];
        batch.search(self.engine, self.separator, |row, _, _| {
            found[row] = true;
            Then::SkipRow
        });
        found
    }

    fn count(&self, batch: &Batch<'_>) -> Vec<i64> {
        let mut counts = vec![0; batch.len()];
        batch.search(self.engine, self.separator, |row, _, _| {
            counts[row] += 1;
            Then::Continue
        });
        counts
    }

    /// The matches of each row, with offsets in bytes.
    fn matches(&self, batch: &Batch<'_>) -> Ragged<[usize; 3]> {
        let mut found = Ragged { lengths: vec![0; batch.len()], items: Vec::new() };
        batch.search(self.engine, self.separator, |row, pattern, range| {
            found.lengths[row] += 1;
            found.items.push([pattern, range.start, range.end]);
            Then::Continue
        });
        found
    }

    fn find_all(&self, batch: &Batch<'_>) -> Ragged<[i64; 3]> {
        let found = self.matches(batch);
        let mut items = Vec::with_capacity(found.items.len());
        for (text, matches) in batch.texts().zip(found.rows()) {
            let mut offsets = Offsets::new(text, self.kind == Kind::Str);
            items.extend(matches.iter().map(|&[pattern, start, end]| {
                let range = offsets.range(start..end);
                [pattern, range.start, range.end].map(|n| n as i64)
            }));
        }
        Ragged { lengths: found.lengths, items }
    }

    fn replace(&self, batch: &Batch<'_>, replacements: &[Vec<u8>]) -> Ragged<u8> {
        let found = self.matches(batch);
        Ragged::write(batch.texts().zip(found.rows()), |(text, matches), out| {
            let mut copied = 0;
            for &[pattern, start, end] in matches {
                out.extend(&text[copied..start]);
                out.extend(replacements.get(pattern).unwrap_or(&replacements[0]));
                copied = end;
            }
            out.extend(&text[copied..]);
        })
    }

    fn mask(&self, batch: &Batch<'_>, mask: &[u8]) -> Ragged<u8> {
        Ragged::write(batch.texts().zip(self.contains(batch)), |(text, found), out| {
            if found { out.extend(self.engine.mask(text, mask)) } else { out.extend(text) }
        })
    }
}
