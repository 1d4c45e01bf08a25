//! Reads sources one at a time, and keeps only what they may share with the documents.
//!
//! The sieve decides nothing: it keeps every passage with some words around it, and the comparison in memory then works on
//! those. So the answers have one definition.

mod hashed;
mod places;

use std::ops::Range;

use foldhash::HashSet;
use igla::pool;

use crate::chains::{Follower, firm_words};
use crate::corpus::{MAX_WORDS, join_words};
use crate::fingerprints::fingerprints;
use crate::runs::Run;
use crate::strand::Strand;
use crate::{Comparer, Error, Excerpts, disguises, junctions};
use hashed::{BARRIER, Hashed, Spellings};
use places::Places;

/// How many words are kept on each side of a passage, at least: about three lines.
const MARGIN: usize = 40;
/// A long text is read in pieces of this many bytes, whose words stay in the second-level cache.
const PIECE: usize = 256 << 10;
/// Following gaps may compare this many words for each word of a piece. Past that the piece repeats itself or much of the
/// documents, and is kept whole.
const STEPS_PER_WORD: usize = 64;
/// This many broken words within the length of a passage are tried in every mixture of their two readings.
const MIXED_READINGS: usize = 3;

/// Takes out of sources the parts that they may share with some documents, so that sources of any size can be compared.
///
/// The answers are those for the whole sources, but for two rules that look at all the texts: that for a hyphen at a line's
/// end, and [`discount_common`](Comparer::discount_common). Of the sources, these see only the excerpts.
///
/// ```
/// use igla_reuse::{Comparer, Document};
///
/// let (comparer, essay) = (Comparer::new().min_words(4), "Here the grey heron stands.");
/// let source = "filler ".repeat(996) + "the grey heron stands";
/// let excerpts = comparer.sieve([essay])?.sift(&source);
/// let found = comparer.compare_against([Document::new(essay)], [Document::excerpted(&excerpts)])?;
///
/// let pair = &found.pairs[0];
/// assert_eq!((pair.a_share, pair.b_share), (0.8, 0.004));
/// assert_eq!(excerpts.offset(pair.passages[0].b_range().start), 7 * 996);
/// # Ok::<(), igla_reuse::Error>(())
/// ```
pub struct Sieve {
    min_words: usize,
    max_gap: usize,
    /// The words on each side of a passage that are kept.
    margin: usize,
    /// The hashes of the documents' words.
    words: Vec<u32>,
    weights: &'static [u8],
    spellings: Spellings,
    grams: Places,
    junctions: Option<Places>,
}

impl Comparer {
    /// A sieve for the sources that these documents are to be compared with, under these settings. It takes 14 bytes for
    /// each word, and with gaps 10 more for each length of gap from 0 up.
    pub fn sieve<'a>(&self, documents: impl IntoIterator<Item = &'a str>) -> Result<Sieve, Error> {
        self.check()?;
        let &Self { min_words, max_gap, threads, .. } = self;
        let documents = Vec::from_iter(documents);
        if let Some(text) = documents.iter().find(|text| u32::try_from(text.len()).is_err()) {
            return Err(Error::TextTooLong { len: text.len() });
        }
        let texts = pool::collect(threads, documents, |text| Hashed {
            spans: Vec::new(),
            ..Hashed::new(text, &disguises::readings(text))
        });
        let mut spellings = Spellings::default();
        texts.iter().for_each(|text| spellings.add(text));
        let reach = min_words.saturating_add(max_gap).min(MAX_WORDS);
        let (margin, mut words) = (MARGIN.max(reach), vec![BARRIER]);
        texts.iter().for_each(|text| add_readings(text, &spellings, (reach, margin), &mut words));
        drop(texts);
        if words.len() > MAX_WORDS {
            return Err(Error::TooManyWords { limit: MAX_WORDS });
        }
        let grams = Places::new(words.len(), |add| {
            fingerprints(&words, min_words, |at, print| add(at as u32, print))
        });
        let strand = hashed::strand(&words);
        let junctions = (max_gap > 0).then(|| {
            Places::new(words.len() * (max_gap + 1), |add| {
                junctions::each(strand, 1..words.len(), firm_words(min_words), max_gap, add)
            })
        });
        let weights = hashed::weights(&words);
        Ok(Sieve { min_words, max_gap, margin, words, weights, spellings, grams, junctions })
    }
}

/// Appends a document's words. A source may yet show that a broken word reads the other way, so the stretch around each such
/// word follows once more, read in that way; and again for each choice of the next such words within `reach`.
fn add_readings(text: &Hashed, spellings: &Spellings, (reach, margin): (usize, usize), words: &mut Vec<u32>) {
    let (first, mut done, mut others) = (words.len(), 1, Vec::new());
    for (parts, whole) in &text.broken {
        words.extend(&text.words[std::mem::replace(&mut done, parts.end)..parts.start]);
        let mut readings = [&text.words[parts.clone()], std::slice::from_ref(whole)];
        if spellings.is_whole(readings[0], *whole) {
            readings.reverse();
        }
        if parts.len() == 2 && !spellings.written.contains(whole) {
            others.push((words.len()..words.len() + readings[0].len(), readings[1]));
        }
        words.extend(readings[0]);
    }
    words.extend(&text.words[done..]);
    let end = words.len();
    for (number, (place, _)) in others.iter().enumerate() {
        // A broken word between two others may turn out to be one word, which brings them closer.
        let is_near = |(next, _): &&(Range<usize>, _)| next.start < place.end + reach + MIXED_READINGS;
        let near = others[number..].iter().take(MIXED_READINGS).take_while(is_near);
        // Each bit chooses a word, and the first is always chosen.
        for choice in (1..1_u32 << near.clone().count()).step_by(2) {
            let mut done = first.max(place.start.saturating_sub(margin));
            for (_, (place, reading)) in near.clone().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1) {
                words.extend_from_within(std::mem::replace(&mut done, place.end)..place.start);
                words.extend(*reading);
            }
            words.extend_from_within(done..end.min(done + margin));
            words.push(BARRIER);
        }
    }
}

impl Sieve {
    /// The excerpts of a whole source.
    pub fn sift(&self, text: &str) -> Excerpts {
        let boundary =
            |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let (mut excerpts, size) = (Excerpts::default(), PIECE.max(self.context()));
        for start in (0..text.len()).step_by(size) {
            let own = boundary(start)..boundary(start + size);
            let all = boundary(own.start.saturating_sub(self.context()))..boundary(own.end + self.context());
            let ends = [all.start == 0, all.end == text.len()];
            excerpts.append(&self.sift_piece(
                &text[all.clone()],
                own.start - all.start..own.end - all.start,
                ends,
            ));
        }
        excerpts
    }

    /// How many bytes before and after a piece [`sift_piece`](Self::sift_piece) should see.
    #[doc(hidden)]
    pub fn context(&self) -> usize {
        (self.margin.min(1 << 16) * 128).max(8 << 10)
    }

    /// The excerpts of the bytes `own` of `text`, which is a piece of a source with its [context](Self::context). `ends` says
    /// whether the source begins with `text`, and whether it ends with it. Pieces can be sifted on any threads, and their
    /// excerpts [appended](Excerpts::append) in order.
    ///
    /// # Panics
    /// If `own` is no range of whole characters in `text`, or `text` has 4 GiB or more.
    #[doc(hidden)]
    pub fn sift_piece(&self, text: &str, own: Range<usize>, ends: [bool; 2]) -> Excerpts {
        assert!(u32::try_from(text.len()).is_ok() && text.get(own.clone()).is_some());
        let readings = disguises::readings(text);
        let Hashed { mut words, mut spans, mut broken, .. } = Hashed::new(text, &readings);
        broken.retain(|(parts, whole)| self.spellings.is_whole(&words[parts.clone()], *whole));
        join_words(&mut words, &mut spans, &broken);
        let last = words.len() - 1;
        let position = |byte: usize| 1 + spans[1..last].partition_point(|span| (span[0] as usize) < byte);
        let (first, end) = (position(own.start), position(own.end));

        let mut kept = self.passages(&words);
        kept.iter_mut()
            .for_each(|words| *words = words.start.saturating_sub(self.margin)..words.end + self.margin);
        // Where the context has few words, a passage may run on out of sight.
        kept.extend((!ends[0] && first <= self.margin).then_some(0..first + self.margin));
        kept.extend(
            (!ends[1] && last < end + self.margin).then_some(end.saturating_sub(self.margin)..last + 1),
        );
        kept.sort_unstable_by_key(|words| words.start);
        kept.dedup_by(|next, before| {
            (next.start <= before.end).then(|| before.end = before.end.max(next.end)).is_some()
        });

        let (mut excerpts, mut done) = (Excerpts::default(), own.start);
        for words in kept {
            // One character, such as ½, may be part of two words, and no cut goes through it.
            let may_cut = |at: &usize| spans[at - 1][1] <= spans[*at][0];
            let start = (2..=words.start).rev().find(may_cut).map_or(0, |at| spans[at][0] as usize);
            let stop =
                (words.end.max(1)..last).find(may_cut).map_or(text.len(), |at| spans[at - 1][1] as usize);
            let bytes = start.max(done)..stop.min(own.end);
            if !bytes.is_empty() {
                excerpts.omit(position(bytes.start) - position(std::mem::replace(&mut done, bytes.end)));
                excerpts.keep((bytes.start - own.start) as u64, &text[bytes]);
            }
        }
        excerpts.omit(end - position(done));
        (excerpts.len, excerpts.words) = (own.len() as u64, end - first);
        excerpts.mixed_words = readings.mixed.iter().filter(|at| own.contains(at)).count();
        excerpts.invisible_characters =
            disguises::invisible_characters(text).filter(|at| own.contains(at)).count();
        excerpts
    }

    /// The positions of a source's `words` that are in passages.
    fn passages(&self, words: &[u32]) -> Vec<Range<usize>> {
        let (k, mut candidates) = (self.min_words, Vec::new());
        fingerprints(
            words,
            k,
            #[inline(always)]
            |at, print| {
                if self.grams.may_have(print) {
                    candidates.push((at, print));
                }
            },
        );
        // Inside a copied passage the twin moves along, and one word settles the matter.
        let mut next_twin = None;
        candidates.retain(|&(at, print)| {
            let is_twin = |&twin: &usize| self.words[twin..][..k] == words[at..][..k];
            let twin = next_twin
                .filter(|&(own, twin): &(usize, usize)| {
                    own == at && self.words.get(twin + k - 1) == Some(&words[at + k - 1])
                })
                .map(|(_, twin)| twin)
                .or_else(|| self.grams.of(print).map(|twin| twin as usize).find(is_twin));
            next_twin = twin.map(|twin| (at + 1, twin + 1));
            twin.is_some() && words[at] != BARRIER && words[at + k - 1] != BARRIER
        });
        let stretches = candidates
            .chunk_by(|a, b| a.0 + 1 == b.0)
            .map(|grams| grams[0].0..grams[0].0 + grams.len() + k - 1);
        let strand = hashed::strand(words);
        let mut passages =
            Vec::from_iter(stretches.filter(|it| strand.is_passage(it.start as u32..it.end as u32, k)));
        if let Some(junctions) = &self.junctions
            && self.follow_gaps(junctions, words, &candidates, &mut passages).is_none()
        {
            passages.push(0..words.len());
        }
        passages
    }

    /// Adds the passages that have gaps, given the `grams` that the documents have too. `None` if that is too much work.
    fn follow_gaps(
        &self,
        junctions: &Places,
        words: &[u32],
        grams: &[(usize, u64)],
        passages: &mut Vec<Range<usize>>,
    ) -> Option<()> {
        let &Self { min_words, max_gap, .. } = self;
        let mut gaps = Vec::new();
        junctions::each(
            hashed::strand(words),
            1..words.len(),
            firm_words(min_words),
            max_gap,
            |at, print| {
                if junctions.may_have(print) {
                    gaps.push((at as usize, print));
                }
            },
        );
        // A seed is a place where the texts differ, after a gram or before a gap.
        let after_grams = grams.iter().flat_map(|&(there, print)| {
            self.grams.of(print).map(move |here| (here as usize + min_words, there + min_words))
        });
        let before_gaps = gaps
            .iter()
            .flat_map(|&(there, print)| junctions.of(print).map(move |here| (here as usize, there)));
        let here = Strand { words: &self.words, weights: self.weights, mask: hashed::WEIGHT_BITS };
        let follower = Follower { here, there: words, min_words, max_gap: max_gap as u32 };
        let (mut steps, mut runs, mut followed) =
            (STEPS_PER_WORD * words.len(), Vec::new(), HashSet::default());
        for (here, there) in after_grams.chain(before_gaps) {
            steps = steps.checked_sub(1)?;
            let differs = self.words.get(here).is_some_and(|&word| word != words[there] || word == BARRIER);
            if !differs || followed.contains(&(here as u32, there as u32)) {
                continue;
            }
            runs.clear();
            if follower.follow(Run { here: here as u32 - 1, there: there as u32 - 1, len: 1 }, &mut runs) {
                passages.push(runs[0].there as usize..runs[runs.len() - 1].sides()[1].end as usize);
                followed.extend(runs.iter().map(|run| (run.here + run.len, run.there + run.len)));
            }
            steps = steps.checked_sub(runs.iter().map(|run| run.len as usize).sum())?;
        }
        Some(())
    }
}
