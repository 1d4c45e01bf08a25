//! The searches of one text, behind the methods of `Matcher`.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::kept::Kept;
use crate::matcher::Matcher;
use crate::pieces::{Pick, Pieces, Splice};
use crate::replacements::Replacements;
use crate::results::MatchList;
use crate::text::{Text, to_python};
use crate::watch::{self, Stop};

pub fn find_all<'py>(matcher: &Matcher, text: &Text<'_, 'py>) -> PyResult<Bound<'py, PyList>> {
    let (engine, bytes, stop) = (&matcher.compiled.engine, text.bytes(), &Stop::default());
    let (mut offsets, mut list) = (text.offsets()?, MatchList::new(text.py(), engine.pattern_count()));
    let matches =
        Pieces::new(engine, bytes, Pick::ByRule, stop).map(|m| (m.pattern(), offsets.range(m.range())));
    watch::for_each(text.py(), (bytes.len(), stop), matches, |(pattern, range)| {
        list.push(pattern, range.start as u64, range.end as u64)
    })?;
    Ok(list.finish())
}

pub fn extract<'py>(
    matcher: &Matcher,
    text: &Text<'_, 'py>,
    values: Option<&Bound<'py, PyTuple>>,
) -> PyResult<Bound<'py, PyList>> {
    let (engine, bytes, stop) = (&matcher.compiled.engine, text.bytes(), &Stop::default());
    let (py, list) = (text.py(), PyList::empty(text.py()));
    // The matches of a pattern share one string, as long as they are spelt alike.
    let (mut kept, is_exact) =
        (Kept::new(engine.pattern_count()), matcher.compiled.record.options.is_exact());
    watch::for_each(py, (bytes.len(), stop), Pieces::new(engine, bytes, Pick::ByRule, stop), |m| {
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
    let (engine, bytes, stop) = (&matcher.compiled.engine, text.bytes(), &Stop::default());
    watch::run(text.py(), bytes.len(), stop, || Pieces::new(engine, bytes, Pick::ByRule, stop).count())
}

pub fn is_match(matcher: &Matcher, text: &Text<'_, '_>) -> PyResult<bool> {
    let (engine, bytes, stop) = (&matcher.compiled.engine, text.bytes(), &Stop::default());
    watch::run(text.py(), bytes.len(), stop, || {
        Pieces::new(engine, bytes, Pick::Replaced, stop).next().is_some()
    })
}

pub fn tally(matcher: &Matcher, text: &Text<'_, '_>) -> PyResult<Vec<usize>> {
    let (compiled, bytes, stop) = (&*matcher.compiled, text.bytes(), &Stop::default());
    let patterns = compiled.engine.pattern_count();
    watch::run(text.py(), bytes.len() + patterns, stop, || {
        let mut counts = vec![0; patterns];
        Pieces::new(&compiled.engine, bytes, Pick::ByRule, stop).for_each(|m| counts[m.pattern()] += 1);
        compiled.repeats().iter().for_each(|&(id, first)| counts[id] = counts[first]);
        counts
    })
}

pub fn replace<'py>(
    matcher: &Matcher,
    text: &Text<'_, 'py>,
    replacements: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (engine, bytes, stop) = (&matcher.compiled.engine, text.bytes(), &Stop::default());
    let (py, mut offsets) = (text.py(), text.offsets()?);
    let (mut replacements, mut out) =
        (Replacements::new(py, matcher, replacements)?, Vec::with_capacity(bytes.len()));
    let mut splice = Splice::new(bytes, &mut out);
    watch::for_each(py, (bytes.len(), stop), Pieces::new(engine, bytes, Pick::Replaced, stop), |m| {
        let place =
            replacements.place(m.pattern(), (text.kind(), &bytes[m.range()]), || offsets.range(m.range()))?;
        splice.put(m.range(), &replacements.bytes()[place]);
        Ok(())
    })?;
    splice.finish();
    to_python(py, text.kind(), &out)
}

pub fn mask<'py>(
    matcher: &Matcher,
    text: &Text<'_, 'py>,
    mask: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let (engine, bytes, stop) = (&matcher.compiled.engine, text.bytes(), &Stop::default());
    let mask = Text::like(mask, "the mask", Some(text.kind()), "the text is")?;
    let (mask, mut out) = (mask.bytes(), Vec::with_capacity(bytes.len()));
    watch::run(text.py(), bytes.len(), stop, || {
        let mut splice = Splice::new(bytes, &mut out);
        Pieces::new(engine, bytes, Pick::Cover, stop).for_each(|m| splice.put(m.range(), mask));
        if !stop.is_set() {
            splice.finish();
        }
    })?;
    to_python(text.py(), text.kind(), &out)
}
