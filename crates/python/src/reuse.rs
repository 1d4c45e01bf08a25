//! The native half of `igla.reuse`.

use igla::pool::{self, Threads};
use igla_reuse::{Comparer, Comparison, Document, Excerpts, Sieve};
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyString};

use crate::offsets::Offsets;
use crate::text::{Text, wrong_type};
use crate::value_error;

/// Sources are read until they have this many bytes, and then sifted side by side.
const BATCH: usize = 2 << 20;

/// `(a_start, a_end, b_start, b_end, words)`, in characters.
type Passage = (usize, usize, usize, usize, usize);
/// `(name, words, share)`
type Summary = (Py<PyAny>, usize, f64);
/// `(a, b, a_share, b_share, passages, passages_capped)`
type Pair = (usize, usize, f64, f64, Vec<Passage>, bool);

/// The text, with each lone surrogate made a character of the same size that is no part of a word.
fn valid_text(object: &Bound<'_, PyAny>) -> PyResult<String> {
    if !object.is_instance_of::<PyString>() {
        return Err(wrong_type(object, "a document", "a str"));
    }
    let text = Text::new(object, "a document")?;
    let mut valid = String::with_capacity(text.bytes().len());
    for chunk in text.bytes().utf8_chunks() {
        valid.push_str(chunk.valid());
        // The three bytes of a surrogate are invalid one by one, and this is the first.
        if chunk.invalid() == [0xED] {
            valid.push(char::REPLACEMENT_CHARACTER);
        }
    }
    Ok(valid)
}

/// A document, or a source that may share a passage with one.
struct Held {
    name: Py<PyAny>,
    group: Option<usize>,
    text: String,
    /// For a source, which then has no text: its excerpts, and for each of their parts the characters of the source before it.
    excerpts: Option<(Excerpts, Vec<(u64, usize)>)>,
}

impl Held {
    fn new(item: PyResult<Bound<'_, PyAny>>) -> PyResult<Self> {
        let (name, text, group): (_, Bound<'_, PyAny>, _) = item?.extract()?;
        Ok(Self { name, group, text: valid_text(&text)?, excerpts: None })
    }

    fn sift(&mut self, sieve: &Sieve) {
        let text = std::mem::take(&mut self.text);
        let (excerpts, mut offsets) = (sieve.sift(&text), Offsets::new(text.as_bytes(), true));
        let starts = excerpts.parts().map(|part| (part.start, offsets.start(part.start as usize))).collect();
        self.excerpts = Some((excerpts, starts));
    }

    fn text(&self) -> &str {
        self.excerpts.as_ref().map_or(&self.text, |(excerpts, _)| excerpts.text())
    }

    fn document(&self) -> Document<'_> {
        let document =
            self.excerpts.as_ref().map_or(Document::new(&self.text), |it| Document::excerpted(&it.0));
        self.group.into_iter().fold(document, Document::group)
    }

    /// The characters of the whole text before a byte of what is held. `offsets` are those of what is held.
    fn chars_before(&self, byte: usize, offsets: &mut Offsets<'_>) -> usize {
        let Some((excerpts, starts)) = &self.excerpts else { return offsets.chars_before(byte) };
        let offset = excerpts.offset(byte);
        let (start, chars) = starts[starts.partition_point(|part| part.0 <= offset) - 1];
        chars + offsets.chars_before(byte) - offsets.chars_before(byte - (offset - start) as usize)
    }
}

/// Reads the sources, and appends those that may share a passage.
fn sift(
    mut sources: Bound<'_, PyIterator>,
    sieve: &Sieve,
    threads: usize,
    held: &mut Vec<Held>,
) -> PyResult<()> {
    loop {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while bytes < BATCH
            && let Some(item) = sources.next()
        {
            let source = Held::new(item)?;
            bytes += source.text.len() + size_of::<Held>();
            batch.push(source);
        }
        let size = 1 + batch.len() / (8 * threads);
        let parts = batch.chunks_mut(size);
        sources
            .py()
            .detach(|| pool::collect(threads, parts, |part| part.iter_mut().for_each(|it| it.sift(sieve))));
        held.extend(batch.into_iter().filter(|source| !source.text().is_empty()));
        if bytes < BATCH {
            return Ok(());
        }
        sources.py().check_signals()?;
    }
}

/// Compare the documents with each other, or with the sources. Both give `(name, text, group)`. Return the names of the
/// documents and of the sources that were held, each one's words and share, the pairs, and whether some were left out.
#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "they are those of igla.reuse")]
pub fn compare_documents(
    documents: Bound<'_, PyIterator>,
    sources: Option<Bound<'_, PyIterator>>,
    min_words: usize,
    min_share: f64,
    max_gap: usize,
    discount_quoted: bool,
    discount_common: Option<usize>,
    template: Option<&Bound<'_, PyAny>>,
    max_pairs: usize,
    max_passages: Option<usize>,
) -> PyResult<(Vec<Summary>, Vec<Pair>, bool)> {
    let (py, threads) = (documents.py(), Threads::default().count());
    let mut held = documents.map(Held::new).collect::<PyResult<Vec<_>>>()?;
    let mut comparer = Comparer::new().min_words(min_words).min_share(min_share).max_pairs(max_pairs);
    comparer = comparer.max_gap(max_gap).discount_quoted(discount_quoted).threads(threads);
    comparer = discount_common.into_iter().fold(comparer, Comparer::discount_common);
    comparer = max_passages.into_iter().fold(comparer, Comparer::max_passages);
    comparer = template.map(valid_text).transpose()?.into_iter().fold(comparer, Comparer::template);
    let first_source = sources.is_some().then_some(held.len());
    if let Some(sources) = sources {
        let sieve = py.detach(|| comparer.sieve(held.iter().map(Held::text))).map_err(value_error)?;
        sift(sources, &sieve, threads, &mut held)?;
    }
    let (found, pairs) = py.detach(|| {
        let all = held.iter().map(Held::document);
        let found = match first_source {
            Some(first) => comparer.compare_against(all.clone().take(first), all.skip(first)),
            None => comparer.compare(all),
        };
        let found = found.map_err(value_error)?;
        let pairs = pairs(&found, &held);
        PyResult::Ok((found, pairs))
    })?;
    let summaries = held.into_iter().zip(&found.documents).map(|(own, it)| (own.name, it.words, it.share));
    Ok((summaries.collect(), pairs, found.pairs_capped))
}

fn pairs(found: &Comparison, held: &[Held]) -> Vec<Pair> {
    let mut offsets: Vec<_> = held.iter().map(|own| Offsets::new(own.text().as_bytes(), true)).collect();
    let convert = |pair: &igla_reuse::Pair| {
        let passages = pair.passages.iter().map(|passage| {
            let [[a_start, a_end], [b_start, b_end]] =
                [(pair.a, passage.a_range()), (pair.b, passage.b_range())].map(|(own, bytes)| {
                    [bytes.start, bytes.end].map(|at| held[own].chars_before(at, &mut offsets[own]))
                });
            (a_start, a_end, b_start, b_end, passage.words())
        });
        (pair.a, pair.b, pair.a_share, pair.b_share, passages.collect(), pair.passages_capped)
    };
    found.pairs.iter().map(convert).collect()
}
