//! The public face of the search for a list of patterns.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::fold::{LONGEST_GAP, Normalizer};
use crate::lines::Lines;
use crate::matches::Scratch;
use crate::ngrams::Ngrams;
use crate::parts::Parts;
use crate::select::Choice;
use crate::unicode::MAX_LETTER;
use crate::words::{MAX_BETWEEN, WordTest};
use crate::{Match, Matches, Rule};

/// Searches for any number of patterns at once, in time linear in the text, the patterns and the matches reported.
///
/// Cloning is cheap, and one matcher can serve many threads.
///
/// ```
/// let matcher = igla::Matcher::builder().ignore_case(true).whole_words(true).build(["łódź", "ona"])?;
/// let text = "ŁÓDŹ, żona i ona";
/// let found: Vec<_> = matcher.find_iter(text.as_bytes()).map(|m| (m.pattern(), &text[m.range()])).collect();
/// assert_eq!(found, [(0, "ŁÓDŹ"), (1, "ona")]);
/// # Ok::<(), igla::Error>(())
/// ```
#[derive(Clone)]
pub struct Matcher {
    pub(crate) parts: Arc<Parts>,
    pub(crate) choice: Choice,
    /// Whether a match of a run of words has the run's number in place of its entry's.
    pub(crate) by_runs: bool,
}

impl Matcher {
    /// The matches under the matcher's rule, in order.
    #[inline]
    pub fn find_iter<'a>(&'a self, text: &'a [u8]) -> Matches<'a> {
        self.find_iter_in(text, 0..text.len())
    }

    /// The matches that start in a range, with the rest of the text as their context. Under the rules
    /// `longest` and `first` the choice begins afresh at `starts.start`, so take the ranges from [`split`](Self::split)
    /// to share a text among threads.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().whole_words(true).build(["cat"])?;
    /// assert!(matcher.find_iter_in(b"concat cat", 3..8).map(|m| m.range()).eq([7..10]));
    /// # Ok::<(), igla::Error>(())
    /// ```
    #[inline]
    pub fn find_iter_in<'a>(&'a self, text: &'a [u8], starts: Range<usize>) -> Matches<'a> {
        let mut matches = Matches::new(&self.parts, text, starts, self.choice);
        matches.by_runs = self.by_runs;
        matches
    }

    /// How many bytes on each side of its range [`find_iter_in`](Self::find_iter_in) needs to see for its answer
    /// to be that for the whole text.
    pub fn context_len(&self) -> usize {
        let longest = self.parts.engine.patterns.longest();
        let span = self
            .parts
            .normalizer
            .as_ref()
            .map_or(longest + 4, |normalizer| normalizer.max_source_len(longest));
        let span = self.parts.ngrams.as_ref().map_or(span, Ngrams::context_len);
        let own = self.words().map_or(span, |words| (span + words.between()).max(words.look_behind()));
        // A phrase that begins before a match has context of its own before it.
        self.parts.allowed.as_ref().map_or(own, |phrases| own.max(2 * phrases.context_len()))
    }

    fn words(&self) -> Option<&WordTest> {
        self.parts.engine.words.as_ref()
    }

    /// No matcher needs to see more bytes before a start than this, unless it has allowed phrases: a letter with all its
    /// marks, and what may join it to the match.
    pub const LOOK_BEHIND: usize = MAX_LETTER + 4 + MAX_BETWEEN;

    /// No match holds a longer gap: a run of the white space and invisible characters that the matcher ignores, or all
    /// that stands between two words of a run. It is 1 MiB.
    /// Without a limit a stream would have to keep any amount of text.
    /// [`on_long_gap`](crate::MatcherBuilder::on_long_gap) tells of a longer one.
    pub const LONGEST_GAP: usize = LONGEST_GAP;

    /// An offset in the beginning of a longer text: the matches that start before it are the same whatever follows.
    /// It is at most [`context_len`](Self::context_len) from the end, and far less as a rule if accents,
    /// typography or white space are ignored.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ignore_accents(true).build(["zolw"])?;
    /// let text = "żółw, ".repeat(10);
    /// assert!(text.len() - matcher.settled_in(text.as_bytes()) < 20);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn settled_in(&self, text: &[u8]) -> usize {
        let Parts { engine, ngrams, normalizer, allowed, .. } = &*self.parts;
        let (longest, least) = (engine.patterns.longest(), text.len().saturating_sub(self.context_len()));
        let own = match (ngrams, normalizer) {
            (Some(ngrams), _) => ngrams.settled_in(text),
            (_, None) if self.words().is_none() => (text.len() + 1).saturating_sub(longest.max(1)),
            (_, None) => least,
            (_, Some(normalizer)) => normalizer.settled_in(text, longest, least),
        };
        allowed.as_ref().map_or(own, |phrases| own.min(phrases.settled_in(text)))
    }

    /// Whether a part of a text passes the matcher's test for words, if it has one.
    ///
    /// # Panics
    /// If the part reaches past the text.
    pub fn stands_alone(&self, text: &[u8], part: Range<usize>) -> bool {
        self.words().is_none_or(|words| words.passes(text, part))
    }

    /// The lines in which a match starts, each with its `terminator`; the last may have none. Where matches are dense
    /// this is much faster than finding them all.
    ///
    /// ```
    /// let matcher = igla::Matcher::new(["a"])?;
    /// assert!(matcher.find_lines(b"banana\nplum\npear", b'\n').eq([0..7, 12..16]));
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn find_lines<'a>(
        &'a self,
        text: &'a [u8],
        terminator: u8,
    ) -> impl Iterator<Item = Range<usize>> + use<'a> {
        Lines::new(self, text, terminator)
    }

    /// The first match.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        self.find_iter(text).next()
    }

    /// The match that starts exactly at an offset, with the rest of the text as its context. Of several it is the
    /// earliest in the list under [`Rule::First`], and otherwise the longest.
    ///
    /// ```
    /// let matcher = igla::Matcher::new(["<", "<=", "="])?;
    /// assert_eq!(matcher.match_at(b"a <= b", 2).map(|m| m.range()), Some(2..4));
    /// assert_eq!(matcher.match_at(b"a <= b", 1), None);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn match_at(&self, text: &[u8], start: usize) -> Option<Match> {
        Matches::new(&self.parts, text, start..start.saturating_add(1), self.choice.replacing()).next()
    }

    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        Matches::new(&self.parts, text, 0..text.len(), Choice::Rule(Rule::Longest)).next().is_some()
    }

    /// The number of matches under the matcher's rule.
    pub fn count(&self, text: &[u8]) -> usize {
        self.find_iter(text).count()
    }

    /// The number of matches of each pattern, in the order of the list. Of patterns that are equal, the first has all.
    /// Under [`ngrams`](crate::MatcherBuilder::ngrams), a match counts for every entry that holds it.
    ///
    /// ```
    /// assert_eq!(igla::Matcher::new(["a", "x", "an"])?.tally(b"banana"), [3, 0, 2]);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn tally(&self, text: &[u8]) -> Vec<usize> {
        let counting = self.counting();
        let mut counts = vec![0; counting.pattern_count()];
        counting.find_iter(text).for_each(|found| counts[found.pattern] += 1);
        self.credit(|run| counts[run] as u64)
            .map_or(counts, |sums| sums.into_iter().map(|sum| sum as usize).collect())
    }

    /// The first pattern that equals the whole of `text`, apart from what the matcher ignores. Allowed phrases make no
    /// difference. It takes time in proportion to the length of `text`.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ignore_case(true).build(["no", "Yes", "YES"])?;
    /// assert_eq!(matcher.lookup(b"yes"), Some(1));
    /// assert_eq!(matcher.lookup(b"nope"), None);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn lookup(&self, text: &[u8]) -> Option<usize> {
        let parts = &*self.parts;
        if let Some(ngrams) = &parts.ngrams {
            return ngrams.lookup(&parts.engine.patterns, text);
        }
        let id = if parts.normalizer.is_none() {
            parts.engine.lookup(text)
        } else if text.len() <= self.context_len() {
            let mut scratch = Scratch::take();
            scratch.bytes.clear();
            let units = parts.normalizer.as_ref().and_then(Normalizer::units);
            parts.folding.append(units, text, &mut scratch.bytes, &mut scratch.folded);
            let id = parts.engine.lookup(&scratch.bytes);
            scratch.give_back(parts);
            id
        } else {
            None
        };
        id.map(|id| id as usize)
    }

    /// How many patterns the list had, repeats included.
    #[inline]
    pub fn pattern_count(&self) -> usize {
        self.parts
            .ngrams
            .as_ref()
            .filter(|_| self.by_runs)
            .map_or(self.parts.engine.patterns.count(), Ngrams::run_count)
    }

    /// The rule that the matcher was built with.
    pub fn rule(&self) -> Rule {
        self.parts.rule
    }

    /// About how many bytes of the heap the matcher holds. That can grow a little as it fits itself to texts, and more on
    /// text that defeats its filters. Each searching thread has buffers of its own besides.
    pub fn memory_usage(&self) -> usize {
        let Parts { engine, ngrams, .. } = &*self.parts;
        size_of::<Parts>()
            + ngrams.as_ref().map_or_else(
                || engine.memory_usage(),
                |ngrams| ngrams.memory_usage() + engine.patterns.memory_usage(),
            )
            + self.parts.normalizer.as_ref().map_or(0, Normalizer::memory_usage)
            + self.parts.allowed.as_ref().map_or(0, Self::memory_usage)
    }

    /// How the patterns are searched, in one line for people to read. The wording may change, and so may the method
    /// once the matcher has seen some text.
    pub fn plan(&self) -> String {
        let engine = &self.parts.engine;
        let parts = self
            .parts
            .ngrams
            .as_ref()
            .map_or_else(|| engine.describe().collect(), |ngrams| vec![ngrams.describe()]);
        let parts = if parts.is_empty() { "no patterns".to_owned() } else { parts.join("; ") };
        format!("{parts} ({})", engine.settings.backend.name())
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher")
            .field("rule", &self.rule())
            .field("plan", &self.plan())
            .finish_non_exhaustive()
    }
}
