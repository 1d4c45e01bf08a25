//! The planner: which patterns to search for together, and how.
//!
//! A filter can use no more bytes than its shortest pattern has, so a few short patterns would spoil it for a
//! million long ones; but each group costs a pass over the text. The planner prices every way to cut the list by
//! length, with [`prices`](crate::prices) and a [`Forecast`], and takes the cheapest.

use std::ops::RangeInclusive;

use super::Settings;
use super::forecast::{Class, Forecast};
use super::lexicon::MAX_ENTRY;
use super::patterns::Patterns;
use crate::method::Method;
use crate::prices::{EXCERPT, LIST, LONE, LOOK_UP, SCREEN, WALK, miss};
use crate::unicode::word_length;
use crate::vector::memory;

/// The lengths at which a cut can pay: those that allow a longer q-gram or stride.
const CUTS: [usize; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 15, 19, 23, 31, 47];

/// Building is spread over a text of this many bytes.
const EXPECTED_TEXT: f32 = 256e6;

/// Every group but the main one counts this many times: groups compete for the caches, their hits must be merged, and
/// no review can undo a cut that the forecast was wrong about. With 5, `ids/numbers` of the benchmark `everyday` loses 28%.
const WARINESS: f32 = 2.5;

/// The share of its candidates that a screen passes by mistake.
const SCREEN_MISTAKES: f32 = 0.02;

/// The bytes that a pattern takes in a screen, and in a trie or a lexicon.
const SCREEN_BYTES: usize = 2;
const VERIFIER_BYTES: usize = 32;

/// What verifies the candidates of a group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verifier {
    Trie,
    /// A lexicon of patterns that have one length.
    OneLength,
    /// A lexicon of patterns that are one word each, when only whole words count.
    Words,
    /// The patterns are the spellings of others, which are searched in excerpts of the text.
    Excerpts,
}

impl Verifier {
    /// For each candidate: screening it, and verifying it.
    pub(super) fn prices(self, count: usize) -> (f32, f32) {
        let far = miss(VERIFIER_BYTES * count);
        let verifying = match self {
            Self::Trie => WALK + 3.0 * far,
            Self::OneLength | Self::Words => LOOK_UP + 2.0 * far,
            Self::Excerpts => EXCERPT,
        };
        (SCREEN + miss(SCREEN_BYTES * count), verifying)
    }
}

/// The price of candidates, of which a screen keeps some.
pub(super) fn candidates_price((screening, verifying): (f32, f32), candidates: f32, kept: f32) -> f32 {
    candidates * screening + kept * verifying
}

/// A group as it is planned.
pub(crate) struct Part {
    /// They ascend.
    pub ids: Vec<u32>,
    pub lengths: RangeInclusive<usize>,
    pub verifier: Verifier,
    /// The best size of each filter that fits, the cheapest first. A lone pattern has none.
    pub methods: Vec<Method>,
}

pub(super) struct Planner<'a> {
    settings: Settings,
    patterns: &'a Patterns,
    pub forecast: Forecast,
}

impl<'a> Planner<'a> {
    pub(super) fn new(settings: Settings, patterns: &'a Patterns) -> Self {
        Self { settings, patterns, forecast: Forecast::new(patterns) }
    }

    /// At any start, an earlier part's patterns are shorter than a later part's.
    pub(super) fn plan(&self) -> Vec<Part> {
        let Self { settings: Settings { whole_words, unspaced, forced, .. }, patterns, .. } = *self;
        let all = 0..patterns.count() as u32;
        let (price, together) = self.cut(all.clone(), Verifier::Trie);
        // A pattern that ends inside a character could be shorter than the word at its start, and yet no word.
        if !whole_words || !patterns.are_utf8() {
            return self.parts(all, &together, Verifier::Trie);
        }
        let is_word =
            |pattern: &[u8]| pattern.len() <= MAX_ENTRY && word_length(pattern, unspaced) == pattern.len();
        let (words, others): (Vec<u32>, Vec<u32>) = all.clone().partition(|&id| is_word(patterns.get(id)));
        let (words, others) = (words.into_iter(), others.into_iter());
        let (of_words, of_others) =
            (self.cut(words.clone(), Verifier::Words), self.cut(others.clone(), Verifier::Trie));
        if price < of_words.0 + of_others.0 && !forced.split && forced.method != Some(Method::Words) {
            return self.parts(all, &together, Verifier::Trie);
        }
        let mut parts = self.parts(words, &of_words.1, Verifier::Words);
        parts.extend(self.parts(others, &of_others.1, Verifier::Trie));
        parts
    }

    /// The whole list as one part.
    pub(super) fn whole(&self, verifier: Verifier) -> Part {
        let all = 0..self.patterns.count() as u32;
        self.part(all.clone(), &self.classes(all), verifier)
    }

    fn classes(&self, ids: impl Iterator<Item = u32>) -> Vec<Class> {
        const LAST: usize = CUTS[CUTS.len() - 1];
        let class_of: [usize; LAST + 1] =
            std::array::from_fn(|length| CUTS[1..].partition_point(|&cut| cut <= length));
        let mut classes = [Class { count: 0, shortest: usize::MAX, longest: 0 }; CUTS.len()];
        for length in ids.map(|id| self.patterns.range(id).len()) {
            let class = &mut classes[class_of[length.min(LAST)]];
            class.count += 1;
            (class.shortest, class.longest) = (class.shortest.min(length), class.longest.max(length));
        }
        classes.into_iter().filter(|class| class.count > 0).collect()
    }

    /// The cheapest way to cut some patterns into groups: its price, and each group's classes.
    fn cut(&self, ids: impl Iterator<Item = u32>, verifier: Verifier) -> (f32, Vec<Vec<Class>>) {
        let (classes, forced) = (self.classes(ids), self.settings.forced);
        let price = |classes: &[Class]| match classes {
            _ if forced.split => -1.0,
            _ if forced.method.is_some() => 1.0,
            [Class { count: 1, shortest, .. }] => LONE + LIST * self.forecast.present(1, *shortest),
            _ => self.ranked(classes, verifier)[0].0,
        };
        // For each `n`, the cheapest way to serve the first `n` classes, without the main group and with it:
        // its price, where its last group begins, and whether the main group is before that.
        let mut best = [[(f32::INFINITY, 0, 0); 2]; CUTS.len() + 1];
        best[0][0].0 = 0.0;
        for (from, end) in (1..=classes.len()).flat_map(|end| (0..end).map(move |from| (from, end))) {
            let last = price(&classes[from..end]);
            // Longer words stay with the main group: a look-up costs the same for any length (benchmark: stop words of five
            // languages, where that gains 28%).
            let steps = [(0, 0, WARINESS), (0, 1, 1.0), (1, 1, WARINESS)];
            for &(before, after, weight) in &steps[..if verifier == Verifier::Words { 2 } else { 3 }] {
                let sum = best[from][before].0 + weight * last;
                if sum < best[end][after].0 {
                    best[end][after] = (sum, from, before);
                }
            }
        }
        let (mut groups, mut end, mut has_main) =
            (Vec::new(), classes.len(), usize::from(!classes.is_empty()));
        let total = best[end][has_main].0;
        while end > 0 {
            let (_, from, before) = best[end][has_main];
            groups.insert(0, classes[from..end].to_vec());
            (end, has_main) = (from, before);
        }
        (total, groups)
    }

    fn parts(
        &self,
        ids: impl Iterator<Item = u32> + Clone,
        groups: &[Vec<Class>],
        verifier: Verifier,
    ) -> Vec<Part> {
        groups.iter().map(|classes| self.part(ids.clone(), classes, verifier)).collect()
    }

    fn part(&self, among: impl Iterator<Item = u32>, classes: &[Class], verifier: Verifier) -> Part {
        let (shortest, longest) = (classes[0].shortest, classes[classes.len() - 1].longest);
        let count: usize = classes.iter().map(|class| class.count).sum();
        let (mut ids, mut kept) = (memory::table(count + 1, 0), 0);
        for id in among {
            let length = self.patterns.range(id).len();
            ids[kept] = id;
            kept += usize::from((shortest <= length) & (length <= longest));
        }
        ids.truncate(kept);
        let methods = match self.settings.forced.method {
            Some(method) => vec![method.fitted(shortest, verifier == Verifier::Words)],
            None if count == 1 && verifier != Verifier::Excerpts => Vec::new(),
            None => self.ranked(classes, verifier).into_iter().map(|(_, method)| method).collect(),
        };
        Part { ids, lengths: shortest..=longest, verifier: narrowed(verifier, classes), methods }
    }

    /// The best size of each filter with its price for a byte of text, the cheapest first.
    fn ranked(&self, classes: &[Class], verifier: Verifier) -> Vec<(f32, Method)> {
        let (count, shortest) = (classes.iter().map(|class| class.count).sum(), classes[0].shortest);
        let (prices, words) = (narrowed(verifier, classes).prices(count), verifier == Verifier::Words);
        let present = self.forecast.present(count, shortest);

        let price = |method: Method| {
            let passing = self.forecast.passing(method, classes);
            let kept = (present + SCREEN_MISTAKES * passing).min(passing);
            let verifying = LIST * passing + candidates_price(prices, passing, kept);
            (
                method.price(self.settings.backend)
                    + method.building_price(count) / EXPECTED_TEXT
                    + verifying,
                method,
            )
        };
        let best_size = |smallest: Method| {
            let mut best = price(smallest);
            while let Some(larger) = best.1.larger().map(price).filter(|larger| larger.0 < best.0) {
                best = larger;
            }
            best
        };
        let mut ranked: Vec<_> = Method::all(count, shortest, words).into_iter().map(best_size).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    }
}

/// Patterns of one length need no trie.
fn narrowed(verifier: Verifier, classes: &[Class]) -> Verifier {
    match (verifier, classes) {
        (Verifier::Trie, [class]) if class.shortest == class.longest && class.longest <= MAX_ENTRY => {
            Verifier::OneLength
        }
        _ => verifier,
    }
}
