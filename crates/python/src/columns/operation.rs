//! What each operation makes of the batches of a column.
//!
//! One that needs Python's objects first finds the matches, then looks up what they need with the GIL, and then writes
//! the rows. So its cost follows the column, and not the length of the list.

use std::ops::Range;

use arrow_data::ArrayDataBuilder;
use igla::{Match, Splicer};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple};

use super::batch::{self, Batch, Then};
use super::check_storable;
use super::export::{self, Array, Ragged, Rowwise};
use crate::compiled::Compiled;
use crate::kept::Kept;
use crate::matcher::Matcher;
use crate::offsets::Offsets;
use crate::record::Kind;
use crate::replacements::Replacements;
use crate::text::{Text, wrong_type};
use crate::value_error;
use crate::watch::{self, Stop};

pub enum Operation {
    /// With the result for a null, unless that is null.
    Contains {
        na: Option<bool>,
    },
    Count,
    FindAll,
    Extract,
    Values(Values),
    /// The replacements, or `None` for the values.
    Replace(Option<Py<PyAny>>),
    ReplaceAll(Vec<u8>),
    Mask(Vec<u8>),
}

/// What a matcher's values are in a column. The first decides.
#[derive(Clone, Copy)]
pub enum Values {
    Texts(Kind),
    Integers,
}

impl Values {
    pub fn of(values: &Bound<'_, PyTuple>) -> PyResult<Self> {
        match values.iter().next() {
            Some(first) if first.is_instance_of::<PyBytes>() => Ok(Self::Texts(Kind::Bytes)),
            Some(first) if first.extract::<i64>().is_ok() => Ok(Self::Integers),
            Some(first) if !first.is_instance_of::<PyString>() => {
                Err(wrong_type(&first, "the values in a column", "str, bytes or integers of 64 bits"))
            }
            _ => Ok(Self::Texts(Kind::Str)),
        }
    }
}

/// A search of one column.
pub struct Search<'a> {
    pub matcher: &'a Matcher,
    pub kind: Kind,
    pub batches: &'a [Batch<'a>],
    pub threads: Option<usize>,
    pub stop: &'a Stop,
}

impl Search<'_> {
    pub fn run(&self, py: Python<'_>, operation: &Operation, rows: Rowwise<'_>) -> PyResult<Array> {
        let Compiled { engine, replacing, covering, .. } = &*self.matcher.compiled;
        let na = if let Operation::Contains { na } = *operation { na } else { None };
        let finish = |values: export::Result| values.and_then(|values| Array::new(values, rows, na));
        let array = match operation {
            Operation::Contains { .. } => {
                self.detached(py, || finish(Ok(export::booleans(&self.map(|_, b| self.contains(b))))))
            }
            Operation::Count => {
                self.detached(py, || finish(Ok(export::integers(self.map(|_, b| self.count(b)).concat()))))
            }
            Operation::FindAll => {
                self.detached(py, || finish(export::matches(&self.map(|_, b| self.find_all(b)))))
            }
            Operation::Extract => self.detached(py, || {
                let (mut counts, mut texts) = (Vec::new(), Ragged::default());
                self.each(
                    |_, batch| self.extract(batch),
                    |(some_counts, some_texts)| {
                        counts.push(some_counts);
                        texts.append(some_texts);
                    },
                );
                finish(export::lists(export::texts(self.kind, texts), &counts))
            }),
            Operation::ReplaceAll(with) | Operation::Mask(with) => {
                let engine = if matches!(operation, Operation::Mask(_)) { covering } else { replacing };
                let write = |_, batch: &Batch<'_>| {
                    splice(batch, &self.matches(batch, engine), std::iter::repeat(&with[..]))
                };
                self.detached(py, || finish(Ok(self.texts(write))))
            }
            Operation::Replace(given) => {
                let mut replacements =
                    Replacements::new(py, self.matcher, given.as_ref().map(|given| given.bind(py)))?;
                let found = self.detached(py, || self.map(|_, batch| self.matches(batch, replacing)))?;
                let places = self.look_up(py, &found, |found, text, offsets| {
                    let matched = (self.kind, &text[found.range()]);
                    replacements.place(found.pattern(), matched, || offsets.range(found.range()))
                })?;
                let bytes = replacements.bytes();
                check_storable(self.kind, bytes, "a replacement")?;
                let write = |i: usize, batch: &Batch<'_>| {
                    splice(batch, &found[i], places[i].iter().map(|place| &bytes[place.clone()]))
                };
                self.detached(py, || finish(Ok(self.texts(write))))
            }
            &Operation::Values(values) => {
                let found = self.detached(py, || self.map(|_, batch| self.matches(batch, engine)))?;
                let items = self.values(py, values, &found)?;
                self.detached(py, || finish(export::lists(items, &found)))
            }
        };
        array?.map_err(value_error)
    }

    /// The number of matches of each pattern in all rows.
    pub fn tally(&self, py: Python<'_>, rows: Rowwise<'_>) -> PyResult<Vec<usize>> {
        let engine = &self.matcher.compiled.counting;
        self.detached(py, || {
            // A value of a dictionary is searched once, and counts for each row that has it. A null counts for none.
            let mut weights: Vec<usize> = match rows {
                Rowwise::Same(chunks) => chunks
                    .iter()
                    .flat_map(|chunk| (0..chunk.len).map(|row| chunk.is_valid(row).into()))
                    .collect(),
                Rowwise::From(_) => vec![0; self.batches.iter().map(Batch::len).sum()],
            };
            if let Rowwise::From(places) = rows {
                places.iter().flatten().for_each(|&place| weights[place] += 1);
            }
            let (mut counts, mut weights) = (vec![0; engine.pattern_count()], weights.into_iter());
            self.each(
                |_, batch| self.matches(batch, engine),
                |found| {
                    for (matches, weight) in found.rows().zip(&mut weights) {
                        matches.iter().for_each(|found| counts[found.pattern()] += weight);
                    }
                },
            );
            counts
        })
    }

    fn detached<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        watch::run(py, self.batches.iter().map(Batch::bytes).sum(), self.stop, work)
    }

    fn each<T: Send>(&self, work: impl Fn(usize, &Batch<'_>) -> T + Sync, take: impl FnMut(T) + Send) {
        batch::map(self.batches, (self.threads, self.stop), work, take);
    }

    /// The results for the batches, each of which comes with its number; or none, if the search is stopped.
    fn map<T: Send>(&self, work: impl Fn(usize, &Batch<'_>) -> T + Sync) -> Vec<T> {
        let mut results = Vec::new();
        self.each(work, |result| results.push(result));
        if self.stop.is_set() { Vec::new() } else { results }
    }

    /// The rows that `write` makes. Each batch's are joined to the others while they are in the cache.
    fn texts(&self, write: impl Fn(usize, &Batch<'_>) -> Ragged<u8> + Sync) -> ArrayDataBuilder {
        let mut rows = Ragged::default();
        rows.items.reserve(self.batches.iter().map(Batch::bytes).sum());
        self.each(write, |some| rows.append(some));
        export::texts(self.kind, if self.stop.is_set() { Ragged::default() } else { rows })
    }

    /// Makes something of each match, given its row's text and offsets.
    fn look_up<T>(
        &self,
        py: Python<'_>,
        found: &[Ragged<Match>],
        mut make: impl FnMut(&Match, &[u8], &mut Offsets<'_>) -> PyResult<T>,
    ) -> PyResult<Vec<Vec<T>>> {
        let of_batch = |(batch, found): (&Batch<'_>, &Ragged<Match>)| {
            py.check_signals()?;
            let mut made = Vec::with_capacity(found.items.len());
            for (row, matches) in found.rows().enumerate().filter(|(_, matches)| !matches.is_empty()) {
                let text = batch.text(row);
                let mut offsets = Offsets::new(text, self.kind == Kind::Str);
                for found in matches {
                    made.push(make(found, text, &mut offsets)?);
                }
            }
            Ok(made)
        };
        self.batches.iter().zip(found).map(of_batch).collect()
    }

    /// The values of all matches, end to end.
    fn values(&self, py: Python<'_>, values: Values, found: &[Ragged<Match>]) -> PyResult<ArrayDataBuilder> {
        let all = self.matcher.needed_values(py, "cannot extract values")?;
        let unlike = |pattern: usize| {
            PyTypeError::new_err(format!("the value of pattern {pattern} is not of the first value's type"))
        };
        let Values::Texts(kind) = values else {
            let mut kept = Kept::new(all.len());
            let integer = |found: &Match, _: &[u8], _: &mut Offsets<'_>| {
                let pattern = found.pattern();
                kept.get(pattern, || all.get_item(pattern)?.extract::<i64>().map_err(|_| unlike(pattern)))
            };
            return Ok(export::integers(self.look_up(py, found, integer)?.concat()));
        };
        let mut texts = Ragged::default();
        self.look_up(py, found, |found, _, _| {
            let pattern = found.pattern();
            let value = all.get_item(pattern)?;
            let text = Text::like(&value, "", Some(kind), "").map_err(|_| unlike(pattern))?;
            texts.lengths.push(text.bytes().len());
            texts.items.extend_from_slice(text.bytes());
            Ok(())
        })?;
        check_storable(kind, &texts.items, "a value")?;
        Ok(export::texts(kind, texts))
    }

    fn search(
        &self,
        batch: &Batch<'_>,
        engine: &igla::Matcher,
        sink: impl FnMut(usize, usize, Range<usize>) -> Then,
    ) {
        batch.search(engine, self.stop, sink);
    }

    fn contains(&self, batch: &Batch<'_>) -> Vec<bool> {
        let mut found = vec![false; batch.len()];
        self.search(batch, &self.matcher.compiled.engine, |row, _, _| {
            found[row] = true;
            Then::SkipRow
        });
        found
    }

    fn count(&self, batch: &Batch<'_>) -> Vec<i64> {
        let mut counts = vec![0; batch.len()];
        self.search(batch, &self.matcher.compiled.engine, |row, _, _| {
            counts[row] += 1;
            Then::Continue
        });
        counts
    }

    fn matches(&self, batch: &Batch<'_>, engine: &igla::Matcher) -> Ragged<Match> {
        let mut found = Ragged { lengths: vec![0; batch.len()], items: Vec::new() };
        self.search(batch, engine, |row, pattern, range| {
            found.lengths[row] += 1;
            found.items.push(Match::new(pattern, range));
            Then::Continue
        });
        found
    }

    fn find_all(&self, batch: &Batch<'_>) -> Ragged<[i64; 3]> {
        let found = self.matches(batch, &self.matcher.compiled.engine);
        let mut items = Vec::with_capacity(found.items.len());
        for (text, matches) in batch.texts().zip(found.rows()) {
            let mut offsets = Offsets::new(text, self.kind == Kind::Str);
            items.extend(matches.iter().map(|found| {
                let range = offsets.range(found.range());
                [found.pattern(), range.start, range.end].map(|n| n as i64)
            }));
        }
        Ragged { lengths: found.lengths, items }
    }

    /// The number of matches in each row, and their texts.
    fn extract(&self, batch: &Batch<'_>) -> (Ragged<()>, Ragged<u8>) {
        let (mut counts, mut texts) = (vec![0; batch.len()], Ragged::default());
        self.search(batch, &self.matcher.compiled.engine, |row, _, range| {
            counts[row] += 1;
            texts.lengths.push(range.len());
            texts.items.extend_from_slice(&batch.text(row)[range]);
            Then::Continue
        });
        (Ragged { lengths: counts, items: Vec::new() }, texts)
    }
}

/// The rows of a batch, with the next of the replacements in place of each match.
fn splice<'r>(
    batch: &Batch<'_>,
    found: &Ragged<Match>,
    mut replacements: impl Iterator<Item = &'r [u8]>,
) -> Ragged<u8> {
    Ragged::write(batch.texts().zip(found.rows()), batch.bytes(), |(text, matches), out| {
        let write = |_, out: &mut Vec<u8>| out.extend_from_slice(replacements.next().unwrap_or_default());
        Splicer::splice(text, matches.iter().copied(), out, write);
    })
}
