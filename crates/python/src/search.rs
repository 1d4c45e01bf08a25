//! The searches of one text, behind the methods of `Matcher`.

use std::convert::identity;

use igla::Splicer;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::compiled::Compiled;
use crate::kept::Kept;
use crate::matcher::Matcher;
use crate::pieces::Pieces;
use crate::replacements::Replacements;
use crate::results::MatchList;
use crate::spread;
use crate::text::{Text, to_python};
use crate::watch::{self, Stop};

pub fn find_all<'py>(matcher: &Matcher, text: &Text<'_, 'py>) -> PyResult<Bound<'py, PyList>> {
    let patterns = matcher.compiled.engine.pattern_count();
    let (mut offsets, mut list) = (text.offsets()?, MatchList::new(text.py(), patterns));
    let place = |m: igla::Match| (m.pattern(), offsets.range(m.range()));
    spread::for_each(matcher, &matcher.compiled.engine, text, place, |(pattern, range)| {
        list.push(pattern, range.start as u64, range.end as u64)
    })?;
    Ok(list.finish())
}

pub fn extract<'py>(
    matcher: &Matcher,
    text: &Text<'_, 'py>,
    values: Option<&Bound<'py, PyTuple>>,
) -> PyResult<Bound<'py, PyList>> {
    let (py, bytes, list) = (text.py(), text.bytes(), PyList::empty(text.py()));
    // The matches of a pattern share one string, as long as they are spelt alike.
    let (mut kept, is_exact) =
        (Kept::new(matcher.compiled.engine.pattern_count()), matcher.compiled.record.options.is_exact());
    spread::for_each(matcher, &matcher.compiled.engine, text, identity, |m| {
        if let Some(values) = values {
            return list.append(values.get_borrowed_item(m.pattern())?);
        }
        let matched = &bytes[m.range()];
        let fits = |&(spelling, _): &(&[u8], _)| is_exact || spelling == matched;
        list.append(kept.get_if(m.pattern(), fits, || Ok((matched, to_python(py, text.kind(), matched)?)))?.1)
    })?;
    Ok(list)
}

pub fn count(matcher: &Matcher, text: &Text<'_, '_>) -> PyResult<usize> {
    let mut count = 0;
    spread::run(matcher, &matcher.compiled.engine, text, |_| count += 1).map(|()| count)
}

pub fn is_match(matcher: &Matcher, text: &Text<'_, '_>) -> PyResult<bool> {
    let (engine, bytes, stop) =
        (&matcher.compiled.replacing, text.bytes(), &Stop::new(matcher.compiled.threads()));
    watch::run(text.py(), bytes.len(), stop, || Pieces::new(engine, bytes, stop).next().is_some())
}

/// How often each pattern matches in all the texts together.
pub fn tally<'py>(
    py: Python<'py>,
    matcher: &Matcher,
    texts: impl IntoIterator<Item = Bound<'py, PyAny>>,
) -> PyResult<Vec<usize>> {
    let engine = &matcher.compiled.counting;
    let mut counts = vec![0; engine.pattern_count()];
    for text in texts {
        spread::run(matcher, engine, &matcher.text(&text)?, |m| counts[m.pattern()] += 1)?;
    }
    credited(py, &matcher.compiled, counts)
}

/// Turns the counts of the matches into those of the list. A pattern that is listed twice has its count in both places,
/// and a run of words in every entry that holds it.
pub fn credited(py: Python<'_>, compiled: &Compiled, mut counts: Vec<usize>) -> PyResult<Vec<usize>> {
    watch::run(py, counts.len(), &Stop::new(compiled.threads()), || {
        if let Some(sums) = compiled.engine.credit(|run| counts[run] as u64) {
            return sums.into_iter().map(|sum| sum as usize).collect();
        }
        compiled.repeats().iter().for_each(|&(id, first)| counts[id] = counts[first]);
        counts
    })
}

pub fn replace<'py>(
    matcher: &Matcher,
    text: &Text<'_, 'py>,
    replacements: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, bytes, mut offsets) = (text.py(), text.bytes(), text.offsets()?);
    let (mut replacements, mut out) =
        (Replacements::new(py, matcher, replacements)?, Vec::with_capacity(bytes.len()));
    let mut splicer = Splicer::default();
    spread::for_each(matcher, &matcher.compiled.replacing, text, identity, |m| {
        let place =
            replacements.place(m.pattern(), (text.kind(), &bytes[m.range()]), || offsets.range(m.range()))?;
        out.extend_from_slice(&bytes[splicer.pass(m.range()).unwrap_or_default()]);
        out.extend_from_slice(&replacements.bytes()[place]);
        Ok(())
    })?;
    out.extend_from_slice(&bytes[splicer.done..]);
    to_python(py, text.kind(), &out)
}

pub fn mask<'py>(
    matcher: &Matcher,
    text: &Text<'_, 'py>,
    mask: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let mask = Text::like(mask, "the mask", Some(text.kind()), "the text is")?;
    let (mask, bytes, mut splicer) = (mask.bytes(), text.bytes(), Splicer::default());
    let mut out = Vec::with_capacity(bytes.len());
    spread::run(matcher, &matcher.compiled.covering, text, |m| {
        if let Some(kept) = splicer.pass(m.range()) {
            out.extend_from_slice(&bytes[kept]);
            out.extend_from_slice(mask);
        }
    })?;
    out.extend_from_slice(&bytes[splicer.done..]);
    to_python(text.py(), text.kind(), &out)
}
