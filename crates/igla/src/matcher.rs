//! The public face of the search for a list of patterns.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::fold::{Folded, Folder, Folding};
use crate::forced::Forced;
use crate::kernel::lines::{line_end, line_start};
use crate::many::{Engine, Patterns, Prefixes, Settings};
use crate::matches::Scratch;
use crate::select::{Choice, may_end};
use crate::unicode::{MAX_LETTER, between_chars, char_before, joins_letter};
use crate::{Error, Match, Matches, Rule};

/// The options of a [`Matcher`]. They can be combined freely.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MatcherBuilder {
    rule: Rule,
    folding: Folding,
    whole_words: bool,
    threads: usize,
    forced: Forced,
}

impl MatcherBuilder {
    /// Which occurrences are reported. The default is [`Rule::All`].
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rule = rule;
        self
    }

    /// Compares by Unicode's simple case folding, the same in every locale.
    pub fn ignore_case(mut self, yes: bool) -> Self {
        self.folding.case = yes;
        self
    }

    /// Keeps only matches of which neither neighbour [belongs to a word](crate::stands_alone). The test comes
    /// before the rule, so a candidate that fails it hides nothing.
    pub fn whole_words(mut self, yes: bool) -> Self {
        self.whole_words = yes;
        self
    }

    /// Takes composed and decomposed letters as equal. A match then never parts a letter from its marks.
    pub fn normalize(mut self, yes: bool) -> Self {
        self.folding.normal_form = yes;
        self
    }

    /// Ignores diacritics, the strokes of ł, ø, đ, ħ and ŧ, the missing dot of ı, and the vowel points of Hebrew
    /// and Arabic. It includes [`normalize`](Self::normalize).
    pub fn ignore_accents(mut self, yes: bool) -> Self {
        self.folding.accents = yes;
        self
    }

    /// How many threads may build the tables of a long list. The default is one. A search runs on the caller's thread.
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = count;
        self
    }

    #[doc(hidden)]
    pub fn force(mut self, forced: Forced) -> Self {
        self.forced = forced;
        self
    }

    /// Copies the patterns and builds the matcher, in time linear in their length. The list may be empty.
    ///
    /// # Errors
    /// When a pattern is empty or over 256 MiB, or the list has over 100 million patterns or 4 GiB.
    pub fn build(&self, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Matcher, Error> {
        let mut spare = Folded::default();
        let append = |pattern: &[u8], out: &mut Vec<u8>| self.folding.append(pattern, out, &mut spare);
        Ok(self.assemble(Patterns::collect(patterns.into_iter(), append)?))
    }

    fn assemble(&self, patterns: Patterns) -> Matcher {
        let Self { rule, folding, whole_words, threads, forced } = *self;
        let settings = Settings { backend: forced.backend(), whole_words, threads, forced };
        let folder = Folder::new(folding, settings, &patterns);
        let engine = Engine::new(settings, patterns, Prefixes::new(may_end(folding, whole_words)));
        Matcher(Arc::new(Parts { engine, folder, folding, rule, foreign: OnceLock::new() }))
    }
}

pub(crate) struct Parts {
    pub engine: Engine,
    pub folder: Option<Folder>,
    folding: Folding,
    rule: Rule,
    foreign: OnceLock<[bool; 256]>,
}

impl Parts {
    /// The ASCII bytes that can be part of no match. What follows such a byte has no bearing on what is before it.
    pub(crate) fn foreign(&self) -> &[bool; 256] {
        self.foreign.get_or_init(|| {
            let mut used = [false; 256];
            self.engine.patterns.joined().iter().for_each(|&byte| used[usize::from(byte)] = true);
            let folded = |byte: u8| if self.folding.case { byte.to_ascii_lowercase() } else { byte };
            std::array::from_fn(|byte| byte < 128 && !used[usize::from(folded(byte as u8))])
        })
    }
}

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
pub struct Matcher(pub(crate) Arc<Parts>);

impl Matcher {
    /// A matcher that reports every occurrence, comparing bytes exactly.
    ///
    /// # Errors
    /// As for [`MatcherBuilder::build`].
    pub fn new(patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, Error> {
        Self::builder().build(patterns)
    }

    /// Starts a matcher with other options.
    pub fn builder() -> MatcherBuilder {
        MatcherBuilder::default()
    }

    /// The matches under the matcher's rule, in order.
    #[inline]
    pub fn find_iter<'a>(&'a self, text: &'a [u8]) -> Matches<'a> {
        self.find_iter_in(text, 0..text.len())
    }

    /// The matches that start in a range, with the rest of the text as their context. This is how one text is
    /// shared among threads. Under the rules `longest` and `first` the choice begins afresh at `starts.start`.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().whole_words(true).build(["cat"])?;
    /// assert!(matcher.find_iter_in(b"concat cat", 3..8).map(|m| m.range()).eq([7..10]));
    /// # Ok::<(), igla::Error>(())
    /// ```
    #[inline]
    pub fn find_iter_in<'a>(&'a self, text: &'a [u8], starts: Range<usize>) -> Matches<'a> {
        Matches::new(&self.0, text, starts, Choice::Rule(self.0.rule))
    }

    /// Matches that start in a range and together cover all that any occurrence starting there does.
    #[doc(hidden)]
    pub fn cover_in<'a>(&'a self, text: &'a [u8], starts: Range<usize>) -> Matches<'a> {
        Matches::new(&self.0, text, starts, Choice::Cover)
    }

    /// How many bytes on each side of its range [`find_iter_in`](Self::find_iter_in) needs to see for its answer
    /// to be that for the whole text.
    pub fn context_len(&self) -> usize {
        let longest = self.0.engine.patterns.longest();
        let reach = self.0.folder.as_ref().map_or(longest + 4, |folder| folder.reach(longest));
        reach.max(if self.0.engine.settings.whole_words { Self::LOOK_BEHIND } else { 0 })
    }

    /// No matcher needs to see more bytes before a start than this: a letter with all its marks, and one character.
    pub const LOOK_BEHIND: usize = MAX_LETTER + 4;

    /// An offset in the beginning of a longer text: the matches that start before it are the same whatever follows.
    /// It is at most [`context_len`](Self::context_len) from the end, and with accents ignored far less as a rule.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ignore_accents(true).build(["zolw"])?;
    /// let text = "żółw, ".repeat(10);
    /// assert!(text.len() - matcher.settled_in(text.as_bytes()) < 20);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn settled_in(&self, text: &[u8]) -> usize {
        if self.0.folder.is_none() && !self.0.engine.settings.whole_words {
            return (text.len() + 1).saturating_sub(self.longest().max(1));
        }
        let least = text.len().saturating_sub(self.context_len());
        // Each letter folds to a byte or more. The last three bytes may be part of a character.
        let (mut at, mut letters) = (text.len().saturating_sub(3), 0);
        while self.0.folding.keeps_letters() && at > least {
            if letters > self.0.engine.patterns.longest() {
                return at;
            }
            let character = char_before(text, at);
            letters += usize::from(match character {
                Some(character) => !joins_letter(character),
                None => between_chars(text, at),
            });
            at -= character.map_or(1, char::len_utf8);
        }
        least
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
        let mut matches = Matches::new(&self.0, text, 0..text.len(), Choice::Lines(terminator));
        std::iter::from_fn(move || {
            let at = matches.next()?.start;
            let line = line_start(text, at, terminator)..line_end(text, at, terminator);
            matches.skip_to(line.end);
            Some(line)
        })
    }

    /// The first match.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        self.find_iter(text).next()
    }

    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        Matches::new(&self.0, text, 0..text.len(), Choice::Rule(Rule::Longest)).next().is_some()
    }

    /// The number of matches under the matcher's rule.
    pub fn count(&self, text: &[u8]) -> usize {
        self.find_iter(text).count()
    }

    /// The first pattern that equals the whole of `text`, apart from what the matcher ignores. It takes time in
    /// proportion to the length of `text`.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ignore_case(true).build(["no", "Yes", "YES"])?;
    /// assert_eq!(matcher.lookup(b"yes"), Some(1));
    /// assert_eq!(matcher.lookup(b"nope"), None);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn lookup(&self, text: &[u8]) -> Option<usize> {
        let parts = &*self.0;
        let id = if parts.folder.is_none() {
            parts.engine.lookup(text)
        } else if text.len() <= self.context_len() {
            let mut scratch = Scratch::take();
            scratch.bytes.clear();
            parts.folding.append(text, &mut scratch.bytes, &mut scratch.folded);
            let id = parts.engine.lookup(&scratch.bytes);
            scratch.give_back(parts);
            id
        } else {
            None
        };
        id.map(|id| id as usize)
    }

    /// The length of the longest pattern, once what the matcher ignores is taken out of it.
    #[doc(hidden)]
    pub fn longest(&self) -> usize {
        self.0.engine.patterns.longest()
    }

    /// How many patterns the list had, repeats included.
    pub fn pattern_count(&self) -> usize {
        self.0.engine.patterns.count()
    }

    /// The rule that the matcher was built with.
    pub fn rule(&self) -> Rule {
        self.0.rule
    }

    /// How the patterns are searched, in one line for people to read. The wording may change, and so may the method
    /// once the matcher has seen some text.
    pub fn plan(&self) -> String {
        let engine = &self.0.engine;
        let parts: Vec<_> = engine.describe().collect();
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
