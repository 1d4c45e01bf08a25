//! What the crates that are released with the engine need of a matcher. None of it is part of the interface.

use crate::fold::{Folded, Normalizer};
use crate::ngrams::Ngrams;
use crate::parts::Parts;
use crate::select::Choice;
use crate::{Matcher, Rule};

#[doc(hidden)]
impl Matcher {
    /// The same matcher, reporting the longest match at every start. These cover all that any occurrence does.
    pub fn covering(&self) -> Self {
        Self { choice: Choice::Cover, ..self.clone() }
    }

    /// The same matcher, reporting the matches that [`replace`](Self::replace) acts on.
    pub fn replacing(&self) -> Self {
        Self { choice: self.choice.replacing(), ..self.clone() }
    }

    /// The same matcher, reporting every occurrence.
    pub fn overlapping(&self) -> Self {
        Self { choice: Choice::Rule(Rule::All), ..self.clone() }
    }

    /// The same matcher, for a tally. A run of words may be in many entries, so its match has a number of the run's own,
    /// below [`pattern_count`](Self::pattern_count). [`credit`](Self::credit) turns such counts into those of the entries.
    pub fn counting(&self) -> Self {
        Self { by_runs: true, ..self.clone() }
    }

    /// For each entry, the sum of `count` over the runs of words that it holds. `None` if it is no matcher of runs.
    pub fn credit(&self, count: impl Fn(usize) -> u64) -> Option<Vec<u64>> {
        Some(self.parts.ngrams.as_ref()?.credit(&self.parts.engine.patterns, count))
    }

    /// In a matcher of runs, the number of entries that have no word, and of the others that are shorter than a run.
    pub fn odd_entries(&self) -> Option<[usize; 2]> {
        self.parts.ngrams.as_ref().map(Ngrams::odd_entries)
    }

    /// Whether the matches that it reports can overlap.
    pub fn overlaps(&self) -> bool {
        self.choice.overlaps()
    }

    /// The length of the longest pattern or allowed phrase, once what the matcher ignores is taken out of it.
    #[inline]
    pub fn longest(&self) -> usize {
        self.parts.longest().max(self.parts.allowed.as_ref().map_or(0, |phrases| phrases.parts.longest()))
    }

    /// The matcher of its allowed phrases.
    #[inline]
    pub fn allowed(&self) -> Option<&Self> {
        self.parts.allowed.as_ref()
    }

    /// Where the text begins that the matches from `at` on depend on, or `None` if they may depend on text before this.
    pub fn context_start(&self, text: &[u8], at: usize) -> Option<usize> {
        self.allowed().map_or(at, |phrases| phrases.first_across(text, at)).checked_sub(Self::LOOK_BEHIND)
    }

    /// Calls `found` with the tag of each of `texts` for which [`lookup`](Self::lookup) finds a pattern. In a long list this is
    /// several times as fast, since it asks for the memory of many before it needs the first.
    pub fn lookup_each<'t, T: Copy>(
        &self,
        mut texts: impl Iterator<Item = (T, &'t [u8])>,
        mut found: impl FnMut(T),
    ) {
        const BATCH: usize = 512;
        if self.parts.ngrams.is_some() {
            return texts.filter(|(_, text)| self.lookup(text).is_some()).for_each(|(tag, _)| found(tag));
        }
        let Parts { engine, normalizer, folding, .. } = &*self.parts;
        let (units, longest, most) =
            (normalizer.as_ref().and_then(Normalizer::units), engine.patterns.longest(), self.context_len());
        let (mut joined, mut starts, mut tags, mut hits, mut spare) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Folded::default());
        loop {
            for (tag, text) in texts.by_ref().filter(|(_, text)| text.len() <= most) {
                let start = joined.len();
                folding.append(units, text, &mut joined, &mut spare);
                if !(1..=longest).contains(&(joined.len() - start)) {
                    joined.truncate(start);
                    continue;
                }
                starts.push(start as u32);
                tags.push(tag);
                if tags.len() == BATCH || start > BATCH << 8 {
                    break;
                }
            }
            if tags.is_empty() {
                return;
            }
            engine.lookup_pieces(&joined, &starts, &mut hits);
            let mut listed = starts.drain(..).zip(tags.drain(..));
            hits.drain(..)
                .filter_map(|hit| listed.find(|(start, _)| *start == hit.start))
                .for_each(|(_, tag)| found(tag));
            joined.clear();
        }
    }

    /// Whether a pattern or an allowed phrase, as it is folded, has a byte that passes `test`.
    pub fn holds(&self, test: impl Fn(u8) -> bool) -> bool {
        let holds = |part: &[u8]| part.iter().fold(false, |holds, &byte| holds | test(byte));
        [self]
            .into_iter()
            .chain(self.allowed())
            .any(|it| it.parts.engine.patterns.joined().chunks(4096).any(holds))
    }

    /// Whether it has an option of words.
    pub fn wants_words(&self) -> bool {
        self.parts.engine.words.is_some()
    }

    /// Whether it takes anything else than case for equal.
    pub fn ignores_more_than_case(&self) -> bool {
        self.parts.folding.space || self.parts.folding.keeps_letters() || self.parts.ngrams.is_some()
    }

    /// Whether every match in a line is one too where that line stands among others.
    pub fn keeps_matches_when_joined(&self) -> bool {
        let is_edged = |pattern: &[u8]| pattern.starts_with(b" ") || pattern.ends_with(b" ");
        self.allowed().is_none()
            && !(self.parts.folding.space && self.parts.engine.patterns.iter().any(is_edged))
    }

    /// Whether no match can hold `byte`, an ASCII control character. No option folds another character to one of these,
    /// or counts it as part of a word. So texts that are joined by it have the same matches as they have apart.
    pub fn separates(&self, byte: u8) -> bool {
        if let Some(ngrams) = &self.parts.ngrams {
            return ngrams.line_end() == Some(byte);
        }
        let folded = if self.parts.folding.is_space(byte.into()) { b' ' } else { byte };
        byte.is_ascii_control() && !self.holds(|own| own == folded)
    }

    /// A byte that [separates](Self::separates): the newline if that does, and never the one that begins escapes.
    pub fn separator(&self) -> Option<u8> {
        *self
            .parts
            .separator
            .get_or_init(|| [b'\n'].into_iter().chain(0..0x1b).find(|&byte| self.separates(byte)))
    }
}
