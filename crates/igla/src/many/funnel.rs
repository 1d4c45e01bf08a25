//! From a span of text to a short list of candidates: a filter, the test for a word's start, and a screen.
//!
//! The planner chose the filter without a text. Once searching has cost more than building the other filters would,
//! they are built too, and from time to time all are tried on a sample. The cheapest takes over. Without
//! these reviews, `words` takes 2.3 times as long on `english in html/60000`, and `case` 3.5 times on `russian/1`.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::Settings;
use super::forecast::frequencies;
use super::patterns::Patterns;
use super::plan::{Part, Planner, Verifier, candidates_price};
use crate::kernel::bloom::Bloom;
use crate::kernel::common::Common;
use crate::kernel::marks::{Filter, Marks, SPAN};
use crate::kernel::screen::{Rescreen, Screen};
use crate::kernel::shift_or::ShiftOr;
use crate::kernel::teddy::Teddy;
use crate::kernel::words::Words;
use crate::method::Method;
use crate::pool;
use crate::prices::{CUT, DECODE, LIST};
use crate::unicode::is_ascii_word;

/// A block with fewer starts is too small a sample.
const LEAST_SAMPLE: usize = 4096;

/// Searching must have cost this many times what building the alternatives will, and then what a review does. With
/// 0.5 or 8 for the first, or 15 or 200 for the second, cells of the benchmark `words` lose 14 to 18%.
const BEFORE_ALTERNATIVES: f32 = 2.0;
const BETWEEN_REVIEWS: f32 = 50.0;

/// No table is built as an alternative for a longer list, nor a larger one.
const MOST_FOR_ALTERNATIVES: usize = 1 << 17;
const LARGEST_ALTERNATIVE: usize = 4 << 20;

/// The weight of the latest sample in a filter's score. With 1, `polish in prose/60000` of the benchmark `words` loses 22%;
/// with 0.1, a text that changes its script loses 35%.
const LATEST: f32 = 0.3;

/// A filter that has been built.
struct Built {
    method: Method,
    /// For each byte of text.
    price: f32,
    /// Where in the patterns it looks.
    offset: usize,
    /// [`Method::Words`] has none.
    filter: Option<Box<dyn Filter>>,
}

pub(crate) struct Funnel {
    settings: Settings,
    pub part: Part,
    /// The bit that counts in no byte, or 0.
    ignored_bit: u8,
    planned: Built,
    alternatives: OnceLock<Vec<Built>>,
    /// 0 for the planned filter, and from 1 for the alternatives.
    current: AtomicUsize,
    screen: Option<Screen>,
    /// For each candidate: screening it, and verifying it.
    prices: (f32, f32),
    /// The nanoseconds that searching has cost, by the prices, and at how many the next review is due.
    spent: AtomicU64,
    due: AtomicU64,
    /// What each filter has cost of late, for each byte.
    scores: Mutex<Vec<f32>>,
}

/// The candidates of a span.
#[derive(Default)]
pub(crate) struct Candidates {
    pub marks: Marks,
    /// Where the span begins, and whether `words` is about it.
    from: usize,
    is_cut: bool,
    words: Words,
    list: Vec<u32>,
    hashes: Vec<u32>,
    /// Since the last call of [`Funnel::review`].
    spent: f32,
}

impl Candidates {
    /// The span's words, if it has been cut into them.
    pub(super) fn words(&self) -> Option<&Words> {
        self.is_cut.then_some(&self.words)
    }

    /// The list, given the length that [`Funnel::list`] returned.
    pub(crate) fn listed(&self, count: usize) -> &[u32] {
        &self.list[..count]
    }
}

/// The length of the prefix that a sample of the patterns shares. A filter learns little from those bytes.
fn shared_prefix(patterns: &Patterns, ids: &[u32]) -> usize {
    let first = patterns.get(ids[0]);
    ids.iter().step_by(ids.len() / 64 + 1).fold(first.len(), |shared, &id| {
        first[..shared].iter().zip(patterns.get(id)).take_while(|(a, b)| a == b).count()
    })
}

fn build(
    method: Method,
    (patterns, Part { ids, lengths, .. }): (&Patterns, &Part),
    (settings, ignored_bit): (Settings, u8),
    frequencies: &[f32; 256],
) -> Built {
    let width = match method {
        Method::Teddy { probes } => probes,
        Method::Common { .. } => usize::MAX,
        Method::Grams(shape) => shape.width(),
        Method::Words => 0,
    };
    let offset = shared_prefix(patterns, ids).min(lengths.start().saturating_sub(width));
    let range = |id: u32| patterns.range(id).start + offset..patterns.range(id).end;
    let fronts = || Vec::from_iter(ids.iter().map(|&id| &patterns.padded()[range(id)]));
    let filter: Option<Box<dyn Filter>> = match method {
        Method::Teddy { probes } => Some(Box::new(Teddy::new(fronts(), probes, ignored_bit, frequencies))),
        Method::Common { bytes } => Some(Box::new(Common::new(&fronts(), bytes, ignored_bit, frequencies))),
        Method::Grams(shape) if shape.is_bloom() => {
            let threads = pool::for_patterns(settings.threads, ids.len());
            Some(Box::new(Bloom::new(
                shape,
                ignored_bit,
                patterns.padded(),
                (ids.len(), |i| range(ids[i]).start),
                threads,
            )))
        }
        Method::Grams(shape) => Some(Box::new(ShiftOr::new(
            shape,
            ignored_bit,
            patterns.padded(),
            ids.iter().map(|&id| range(id)),
        ))),
        Method::Words => None,
    };
    Built { method, price: method.price(settings.backend), offset, filter }
}

/// The planned filter, and the screen.
pub(super) struct Filters(Built, Option<Screen>);

impl Funnel {
    /// This is the work of building. It only borrows the part, so another thread can build the verifier meanwhile.
    pub(super) fn filters(
        settings: Settings,
        patterns: &Patterns,
        part: &Part,
        ignored_bit: u8,
        frequencies: &[f32; 256],
    ) -> Filters {
        let (begins, shortest) = (part.ids.iter().map(|&id| patterns.range(id).start), *part.lengths.start());
        let screen = (shortest > 1).then(|| Screen::new(patterns.padded(), begins, shortest, ignored_bit));
        Filters(build(part.methods[0], (patterns, part), (settings, ignored_bit), frequencies), screen)
    }

    pub(super) fn new(
        settings: Settings,
        part: Part,
        ignored_bit: u8,
        Filters(planned, screen): Filters,
    ) -> Self {
        let count = part.ids.len();
        let building: f32 = alternatives(&part).map(|method| method.building_price(count)).sum();
        let due = if alternatives(&part).next().is_some() {
            (BEFORE_ALTERNATIVES * building) as u64
        } else {
            u64::MAX
        };
        Self {
            settings,
            prices: part.verifier.prices(count),
            part,
            ignored_bit,
            planned,
            alternatives: OnceLock::new(),
            current: AtomicUsize::new(0),
            screen,
            spent: AtomicU64::new(0),
            due: AtomicU64::new(due),
            scores: Mutex::default(),
        }
    }

    /// A funnel for the starts at which any of the spellings stands, but for the bit `ignored_bit` of each byte.
    /// `are_of_one` says that they spell a single pattern.
    pub(crate) fn for_spellings(
        settings: Settings,
        spellings: &Patterns,
        (ignored_bit, are_of_one): (u8, bool),
    ) -> Self {
        let planner = Planner::new(settings, spellings);
        let mut part = planner.whole(Verifier::Excerpts);
        // No forecast knows which bytes are rare, so these wait for a review.
        if are_of_one && settings.forced.method.is_none() {
            part.methods.extend([2, 3].map(|bytes| Method::Common { bytes }));
        }
        let filters = Self::filters(settings, spellings, &part, ignored_bit, &planner.forecast.frequencies);
        Self::new(settings, part, ignored_bit, filters)
    }

    fn current(&self) -> &Built {
        let alternative = self.current.load(Relaxed).checked_sub(1);
        alternative.and_then(|alternative| self.alternatives.get()?.get(alternative)).unwrap_or(&self.planned)
    }

    pub(super) fn method(&self) -> Method {
        self.current().method
    }

    /// Marks the candidates among at most [`SPAN`] starts, at all of which the shortest pattern fits.
    pub(crate) fn mark(&self, text: &[u8], span: Range<usize>, out: &mut Candidates) {
        self.mark_by(self.current(), text, span, out);
    }

    fn mark_by(&self, built: &Built, text: &[u8], span: Range<usize>, out: &mut Candidates) {
        let (backend, count) = (self.settings.backend, span.len());
        (out.from, out.is_cut) = (span.start, built.filter.is_none());
        out.spent += built.price * count as f32;
        match &built.filter {
            Some(filter) => out.marks.filter(&**filter, backend, &text[span.start + built.offset..], count),
            None => out.marks.set(count, |marks| marks.fill(u64::MAX)),
        }
        // Cutting words pays where it spares enough candidates their tests, as it does about half of them. Without this
        // choice, English stop words take up to twice as long in prose of five scripts, since a review comes too late there.
        if self.part.verifier == Verifier::Words && !out.is_cut {
            let cutting = CUT * count as f32;
            out.is_cut = out.marks.count(backend) as f32 * (LIST + self.prices.1) > 2.0 * cutting;
            out.spent += if out.is_cut { cutting } else { 0.0 };
        }
        if out.is_cut {
            let decoded = out.words.cut(
                backend,
                (&text[span.start..], self.settings.unspaced),
                &self.part.lengths,
                &mut out.marks,
            );
            out.spent += DECODE * decoded as f32;
        }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        let filters = self.alternatives.get().into_iter().flatten().chain([&self.planned]);
        filters.map(|built| built.method.size()).sum::<usize>()
            + self.screen.as_ref().map_or(0, Screen::memory_usage)
            + size_of_val(&*self.part.ids)
    }

    /// Lists the marked starts that pass the further tests, and returns how many they are.
    pub(crate) fn list(&self, text: &[u8], out: &mut Candidates) -> usize {
        let mut starts = out.marks.list(self.settings.backend, out.from, &mut out.list);
        out.spent += LIST * starts.len() as f32;
        if self.settings.whole_words && !out.is_cut {
            starts = keep_word_starts(text, starts, self.settings.unspaced);
        }
        let (count, mut kept) = (starts.len(), starts.len());
        if let Some(screen) = self.screen.as_ref().filter(|_| count > 2) {
            if out.hashes.len() < count {
                out.hashes.resize(count, 0);
            }
            kept = self.settings.backend.run(Rescreen {
                screen,
                text,
                starts,
                hashes: &mut out.hashes[..count],
            });
        }
        out.spent += candidates_price(self.prices, count as f32, kept as f32);

        kept
    }

    /// Takes note that the first starts of a text have been searched, and tries the alternatives on them if that is due.
    #[inline]
    pub(crate) fn review(
        &self,
        patterns: &Patterns,
        text: &[u8],
        starts: usize,
        candidates: &mut Candidates,
    ) {
        let spent = std::mem::take(&mut candidates.spent) as u64;
        let is_due = || self.spent.fetch_add(spent, Relaxed) + spent >= self.due.load(Relaxed);
        if (starts >= LEAST_SAMPLE && is_due()) || (self.settings.forced.eager && starts > 0) {
            self.race(patterns, text, starts.saturating_sub(SPAN)..starts, candidates);
        }
    }

    #[cold]
    fn race(&self, patterns: &Patterns, text: &[u8], sample: Range<usize>, candidates: &mut Candidates) {
        // Other threads go on searching meanwhile.
        let Ok(mut scores) = self.scores.try_lock() else { return };
        let alternatives = self.alternatives.get_or_init(|| {
            let frequencies = frequencies(text[sample.clone()].iter().copied());
            let build = |method| {
                build(method, (patterns, &self.part), (self.settings, self.ignored_bit), &frequencies)
            };
            alternatives(&self.part).map(build).collect()
        });
        let mut racing = 0.0;
        for (i, built) in std::iter::once(&self.planned).chain(alternatives).enumerate() {
            self.mark_by(built, text, sample.clone(), candidates);
            self.list(text, candidates);
            let spent = std::mem::take(&mut candidates.spent);
            racing += spent;
            match scores.get_mut(i) {
                Some(score) => *score += LATEST * (spent / sample.len() as f32 - *score),
                None => scores.push(spent / sample.len() as f32),
            }
        }
        let best = (0..scores.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        self.current.store(best.unwrap_or(0), Relaxed);
        self.due.store(self.spent.load(Relaxed) + (BETWEEN_REVIEWS * racing) as u64, Relaxed);
    }
}

/// Teddy is built anew even if it was the plan, since its probes depend on the text.
fn alternatives(part: &Part) -> impl Iterator<Item = Method> {
    let is_built = matches!(part.methods[..], [_] | [Method::Grams(_) | Method::Words, ..]);
    part.methods.iter().copied().skip(usize::from(is_built)).filter(|method| {
        *method == Method::Words
            || (part.ids.len() <= MOST_FOR_ALTERNATIVES && method.size() <= LARGEST_ALTERNATIVE)
    })
}

/// Drops the starts that follow an ASCII letter or digit, unless a script without spaces may begin there. The full test
/// comes later, on the few that match.
fn keep_word_starts<'a>(text: &[u8], starts: &'a mut [u32], unspaced: bool) -> &'a mut [u32] {
    let mut kept = 0;
    for i in 0..starts.len() {
        let start = starts[i];
        starts[kept] = start;
        let before = text.get((start as usize).wrapping_sub(1)).copied().unwrap_or(0);
        kept += usize::from(!is_ascii_word(before) | (unspaced && text[start as usize] >= 0xE0));
    }
    &mut starts[..kept]
}
