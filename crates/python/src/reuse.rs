//! The native half of `igla.reuse`.

use std::collections::HashMap;

use igla::pool::Threads;
use igla_reuse::{Comparer, Comparison, Document};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::offsets::Offsets;
use crate::text::{Text, wrong_type};
use crate::value_error;

/// `(a_start, a_end, b_start, b_end, words)`, in characters.
type Passage = (usize, usize, usize, usize, usize);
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

/// Compare the texts, of which those from `first_source` on are sources. Return each text's share, the pairs,
/// and whether some pairs were left out.
#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "they are those of igla.reuse")]
pub fn compare_documents(
    texts: &Bound<'_, PyTuple>,
    groups: HashMap<usize, usize>,
    first_source: Option<usize>,
    min_words: usize,
    min_share: f64,
    max_gap: usize,
    discount_quoted: bool,
    discount_common: Option<usize>,
    template: Option<&Bound<'_, PyAny>>,
    max_pairs: usize,
    max_passages: Option<usize>,
) -> PyResult<(Vec<f64>, Vec<Pair>, bool)> {
    let py = texts.py();
    let texts = texts.iter().map(|text| valid_text(&text)).collect::<PyResult<Vec<_>>>()?;
    let mut comparer = Comparer::new().min_words(min_words).min_share(min_share).max_pairs(max_pairs);
    comparer = comparer.max_gap(max_gap).discount_quoted(discount_quoted).threads(Threads::default().count());
    if let Some(most_documents) = discount_common {
        comparer = comparer.discount_common(most_documents);
    }
    if let Some(max_passages) = max_passages {
        comparer = comparer.max_passages(max_passages);
    }
    if let Some(template) = template {
        comparer = comparer.template(valid_text(template)?);
    }
    let document = |number: usize| {
        let document = Document::new(&texts[number]);
        groups.get(&number).map_or(document, |&group| document.group(group))
    };
    py.detach(|| {
        let found = match first_source {
            Some(first) => {
                comparer.compare_against((0..first).map(document), (first..texts.len()).map(document))
            }
            None => comparer.compare((0..texts.len()).map(document)),
        };
        let found = found.map_err(value_error)?;
        let shares = found.documents.iter().map(|summary| summary.share).collect();
        Ok((shares, pairs(&found, &texts), found.pairs_capped))
    })
}

fn pairs(found: &Comparison, texts: &[String]) -> Vec<Pair> {
    let mut offsets: Vec<_> = texts.iter().map(|text| Offsets::new(text.as_bytes(), true)).collect();
    let convert = |pair: &igla_reuse::Pair| {
        let passages = pair.passages.iter().map(|passage| {
            let (a, b) = (passage.a_range(), passage.b_range());
            let [a_start, a_end] = [a.start, a.end].map(|byte| offsets[pair.a].chars_before(byte));
            let [b_start, b_end] = [b.start, b.end].map(|byte| offsets[pair.b].chars_before(byte));
            (a_start, a_end, b_start, b_end, passage.words())
        });
        (pair.a, pair.b, pair.a_share, pair.b_share, passages.collect(), pair.passages_capped)
    };
    found.pairs.iter().map(convert).collect()
}
