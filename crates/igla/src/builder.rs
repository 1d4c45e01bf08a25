//! The options of a matcher, and its making.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::fold::{Folded, Folding, GapLimit, Normalizer, UnitNormalizer};
use crate::forced::Forced;
use crate::many::{Engine, MayEnd, Patterns, Prefixes, Settings};
use crate::ngrams::{MOST_WORDS, Ngrams};
use crate::parts::Parts;
use crate::select::Choice;
use crate::words::{WordOptions, WordTest};
use crate::{Error, Matcher, Rule};

/// The options of a [`Matcher`]. They can be combined freely.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MatcherBuilder {
    rule: Rule,
    folding: Folding,
    words: WordOptions,
    gaps: GapLimit,
    allowed: Vec<Box<[u8]>>,
    ngrams: Option<usize>,
    threads: usize,
    forced: Forced,
    is_lazy: bool,
}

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
        self.words.whole = yes;
        self
    }

    /// Keeps to [whole words](Self::whole_words), and one of `chars` beside a match continues the word if a word
    /// character lies beyond it. They may not be white space or control characters.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().word_chars(".").build(["192.0.2.4"])?;
    /// assert!(matcher.is_match(b"from 192.0.2.4.") && !matcher.is_match(b"192.0.2.4.5"));
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn word_chars(mut self, chars: &str) -> Self {
        self.words.chars = Some(chars.to_owned());
        self
    }

    /// Takes the patterns as domain names: case is ignored and `.-` are [word characters](Self::word_chars), but a dot
    /// may always stand before a match, so that subdomains are found.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().domains(true).build(["badfox.test"])?;
    /// assert!(matcher.is_match(b"cdn.BadFox.test/x") && !matcher.is_match(b"not-badfox.test"));
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn domains(mut self, yes: bool) -> Self {
        self.words.domains = yes;
        self
    }

    /// Keeps to [whole words](Self::whole_words), and every edge beside a letter of a script without spaces, such as
    /// Han, kana or Thai, is a word's edge.
    pub fn unspaced(mut self, yes: bool) -> Self {
        self.words.unspaced = yes;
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

    /// Takes any run of white space, line breaks too, as equal to any other. A match has all of a run or none of it.
    pub fn any_space(mut self, yes: bool) -> Self {
        self.folding.space = yes;
        self
    }

    /// Keeps [`any_space`](Self::any_space) and [`ngrams`](Self::ngrams) from passing over the byte that ends lines, a
    /// control character.
    pub fn line_terminator(mut self, terminator: u8) -> Self {
        self.folding.line_end = Some(terminator).filter(u8::is_ascii_control);
        self
    }

    /// Takes compatibility forms (NFKC), kinds of quote and kinds of dash as equal, and ignores soft hyphens and
    /// zero-width characters. If case is ignored too, folding is full: `ß` equals `ss`. It includes
    /// [`normalize`](Self::normalize).
    ///
    /// Near a character that this changes, each pattern that begins a longer one costs a step even if its end is rejected.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ignore_typography(true).build(["don't", "office"])?;
    /// assert_eq!(matcher.count("don’t oﬃce of\u{AD}fice".as_bytes()), 3);
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn ignore_typography(mut self, yes: bool) -> Self {
        self.folding.typography = yes;
        self
    }

    /// Adds allowed phrases: a match that lies wholly inside an occurrence of one does not count. It is dropped before the
    /// rule chooses. The options of equality and of words hold for the phrases too.
    ///
    /// Under [`Rule::First`], where the earliest pattern at a start is dropped, each longer one there costs a step.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ignore_case(true).allow(["blue tit"]).build(["tit"])?;
    /// assert_eq!(matcher.mask(b"Blue Tit, tit", "*"), b"Blue Tit, *");
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn allow(mut self, phrases: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        self.allowed.extend(phrases.into_iter().map(|phrase| phrase.as_ref().into()));
        self
    }

    /// Takes the list's entries for texts, and searches for all their runs of `words` words, from 1 to 200. An entry of fewer
    /// words must occur whole, and one without a word matches nothing.
    ///
    /// Words are those of [`whole_words`](Self::whole_words), or of [`unspaced`](Self::unspaced). Case, and all that stands
    /// between words, make no difference, also in allowed phrases. A match runs from its first word's start to its last
    /// word's end, and has the number of the first entry that holds it. [`Matcher::tally`] credits every entry that does.
    ///
    /// ```
    /// let matcher = igla::Matcher::builder().ngrams(3).build(["Where does the grey heron stand?"])?;
    /// assert_eq!(matcher.mask_str("See: The GREY -- heron stands.", "*"), "See: * stands.");
    /// # Ok::<(), igla::Error>(())
    /// ```
    pub fn ngrams(mut self, words: usize) -> Self {
        self.ngrams = Some(words);
        self
    }

    /// Has `report` called when a search meets a gap of more than [`Matcher::LONGEST_GAP`] bytes, where it may miss a
    /// match. It is called on the searching thread, and perhaps several times for one gap.
    pub fn on_long_gap(
        mut self,
        report: impl Fn() + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Self {
        self.gaps.report = Some(Arc::new(report));
        self
    }

    /// Lets tests reach the limit with short texts. It is at least 4.
    #[doc(hidden)]
    pub fn longest_gap(mut self, bytes: usize) -> Self {
        self.gaps.bytes = bytes.max(4);
        self
    }

    /// How many threads may build the tables of a long list. The default is one. A search runs on the caller's thread.
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = count;
        self
    }

    /// Leaves the tables for searching until the first search, for a matcher that may only be asked to look texts up.
    #[doc(hidden)]
    pub fn lazy(mut self, yes: bool) -> Self {
        self.is_lazy = yes;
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
    /// When a pattern is empty, invisible or over 256 MiB, the list has over 100 million patterns or 4 GiB, or a word
    /// character is white space. The same holds for allowed phrases. Runs of words do not go with word characters or
    /// domains, and their entries may have 100 million words.
    pub fn build(&self, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Matcher, Error> {
        if self.ngrams.is_some_and(|words| !(1..=MOST_WORDS).contains(&words)) {
            return Err(Error::RunLength { limit: MOST_WORDS });
        }
        let mut parts = self.parts(patterns, self.ngrams)?;
        if !self.allowed.is_empty() {
            let phrases = self
                .parts(&self.allowed, self.ngrams.and(Some(usize::MAX)))
                .map_err(|error| Error::AllowedPhrase { cause: error.into() })?;
            parts.allowed = Some(Matcher { parts: Arc::new(phrases), choice: Choice::Cover, by_runs: false });
        }
        Ok(Matcher { parts: Arc::new(parts), choice: Choice::Rule(self.rule), by_runs: false })
    }

    fn parts(
        &self,
        patterns: impl IntoIterator<Item: AsRef<[u8]>>,
        ngrams: Option<usize>,
    ) -> Result<Parts, Error> {
        let Self { rule, threads, forced, .. } = *self;
        let folding = Folding { case: self.folding.case || self.words.domains, ..self.folding };
        let words = WordOptions { whole: self.words.whole || ngrams.is_some(), ..self.words.clone() };
        let words = WordTest::new(&words, folding.typography)?;
        // The engine sees folded text, and typography moves the edges of words.
        let whole_words = words.is_some() && !folding.typography;
        let unspaced = self.words.unspaced;
        let settings = Settings { backend: forced.backend(), whole_words, unspaced, threads, forced };

        if let (Some(size), Some(test)) = (ngrams, words.clone()) {
            if test.has_joiners() {
                return Err(Error::WordCharsInRuns);
            }
            let folding = Folding { case: true, space: false, ..folding };
            let (ngrams, list) =
                Ngrams::new(patterns.into_iter(), size, (settings.backend, folding, test), &self.gaps)?;
            let mut parts = Parts::new(
                Engine::new(settings, list, Prefixes::new(None, false), words),
                None,
                folding,
                rule,
            );
            parts.ngrams = Some(ngrams);
            return Ok(parts);
        }

        let (units, mut spare) =
            (UnitNormalizer::new(folding, settings.backend, &self.gaps), Folded::default());
        let append =
            |pattern: &[u8], out: &mut Vec<u8>| folding.append(units.as_ref(), pattern, out, &mut spare);
        let patterns = Patterns::collect(patterns.into_iter(), append)?;
        let parts = assemble(rule, (folding, units), settings, words, patterns);
        if !self.is_lazy {
            parts.engine.prefixes();
        }
        Ok(parts)
    }
}

fn assemble(
    rule: Rule,
    (folding, units): (Folding, Option<UnitNormalizer>),
    settings: Settings,
    words: Option<WordTest>,
    patterns: Patterns,
) -> Parts {
    let normalizer = Normalizer::new((folding, units), settings, &patterns);
    // A joiner with a mark is none, but it may fold to one.
    let has_joiners = words.as_ref().is_some_and(WordTest::has_joiners);
    let can_be_irregular = folding.typography || (folding.keeps_letters() && has_joiners);
    let may_end = (normalizer.is_some() || words.is_some()).then(|| may_end(folding, words.clone()));
    let engine = Engine::new(settings, patterns, Prefixes::new(may_end, can_be_irregular), words);
    Parts::new(engine, normalizer, folding, rule)
}

/// The test of an end as it can be made inside a folded pattern. Where the text around could matter, the end passes.
fn may_end(folding: Folding, words: Option<WordTest>) -> MayEnd {
    let (keeps_letters, is_folded) = (folding.keeps_letters(), folding.case || folding.space);
    Box::new(move |pattern, at| {
        (!(keeps_letters || is_folded) || folding.is_boundary(pattern, at))
            && words.as_ref().is_none_or(|words| words.may_end_within(pattern, at, keeps_letters))
    })
}
