//! The flags that say what is equal and what a word is.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Once;

use anyhow::Context;
use igla::{Matcher, MatcherBuilder, Rule};
use igla_files::lists::{Syntax, Unsure};
use igla_files::{List, Source};

use crate::args::{InputArgs, PatternArgs};
use crate::{messages, stderr};

/// `-i`, `-w` and their kin.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct MatchArgs {
    /// Ignore case; Unicode's simple case folding is used
    #[arg(short = 'i', long)]
    pub ignore_case: bool,
    /// Match whole words only; no letter, digit or _ may stand next to the match
    #[arg(short = 'w', long, alias = "word-regexp")]
    pub whole_words: bool,
    /// Like -w, but CHARS can join the parts of a word; with - among them, mail is not found in e-mail
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    pub word_chars: Option<String>,
    /// Match whole domain names and their subdomains, in any case
    #[arg(long)]
    pub domains: bool,
    /// Like -w, but a word may start or end at any letter of a script without spaces, such as Chinese or Thai
    #[arg(long)]
    pub unspaced: bool,
    /// Treat composed and decomposed letters as equal
    #[arg(long)]
    pub normalize: bool,
    /// Ignore accents and strokes, so that lodz finds łódź
    #[arg(long)]
    pub ignore_accents: bool,
    /// Ignore ligatures, widths, kinds of quote and dash, and invisible characters
    #[arg(long)]
    pub ignore_typography: bool,
    /// Treat any run of white space as equal to any other
    #[arg(long)]
    pub any_space: bool,
    /// Search for every run of N consecutive words in the patterns, ignoring case, spaces and punctuation
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=200), conflicts_with_all = ["word_chars", "domains"])]
    pub ngrams: Option<u8>,
    /// Ignore a match that lies wholly inside an occurrence of PHRASE; can be repeated
    #[arg(long, value_name = "PHRASE", allow_hyphen_values = true)]
    allow: Vec<OsString>,
    /// Take each line of LIST as a phrase for --allow; can be repeated
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    allow_from: Vec<PathBuf>,
    /// The phrases of both, once they have been read.
    #[arg(skip)]
    pub allowed: List,
}

impl MatchArgs {
    /// Reads the allowed phrases. Their lists are read as those of `patterns` are, but as lines.
    pub fn read_allowed(
        &mut self,
        patterns: &PatternArgs,
        input: &InputArgs,
        syntax: Syntax,
        unsure: Unsure,
    ) -> anyhow::Result<()> {
        let reader = patterns.line_reader(input, unsure).domains(self.domains);
        self.allowed = List::new(syntax);
        for phrase in &self.allow {
            self.allowed.add_argument(phrase.as_encoded_bytes()).context("--allow")?;
        }
        let added =
            self.allow_from.iter().try_for_each(|path| reader.add(Source::operand(path), &mut self.allowed));
        self.allowed.notices().iter().for_each(messages::tell_of_list);
        added.map_err(messages::of_list)
    }

    /// The files given with `--allow-from`.
    pub fn lists(&self) -> impl Iterator<Item = &Path> {
        self.allow_from.iter().map(PathBuf::as_path)
    }

    /// A builder with these options. This is also where a bad `IGLA_SIMD` is refused.
    pub fn builder(&self, rule: Rule) -> anyhow::Result<MatcherBuilder> {
        igla::backend()?;
        let builder = Matcher::builder()
            .rule(rule)
            .ignore_case(self.ignore_case)
            .whole_words(self.whole_words)
            .domains(self.domains)
            .unspaced(self.unspaced)
            .normalize(self.normalize)
            .ignore_accents(self.ignore_accents)
            .ignore_typography(self.ignore_typography)
            .any_space(self.any_space)
            .allow(self.allowed.searched())
            .on_long_gap(tell_of_long_gap);
        let builder = self.ngrams.map(usize::from).into_iter().fold(builder, MatcherBuilder::ngrams);
        Ok(self.word_chars.as_deref().into_iter().fold(builder, MatcherBuilder::word_chars))
    }

    /// Warns of patterns that cannot be what was meant under these flags.
    pub fn review(&self, patterns: &List) {
        if let Some(doubt) = self.domains.then(|| patterns.doubt_of_domains()).flatten() {
            let advice =
                "list bare names, or give --clean-list for a hosts file, an adblock list or wildcards";
            messages::note(format_args!("{doubt}; {advice}"));
        }
    }

    /// Tells of the entries that `--ngrams` treats in another way than the rest.
    pub fn review_runs(&self, matcher: &Matcher) {
        let (Some(size), Some([wordless, short])) = (self.ngrams, matcher.odd_entries()) else { return };
        let subject =
            |count: usize| format!("{count} {}", if count == 1 { "entry has" } else { "entries have" });
        if short > 0 {
            messages::note(format_args!("{} fewer than {size} words, and must occur whole", subject(short)));
        }
        if wordless > 0 {
            messages::note(format_args!("{} no word, and cannot match", subject(wordless)));
        }
    }

    /// What a search does with a list that may be in several encodings. The readings of an entry would share most of
    /// their runs of words, and a tally would count those twice.
    pub fn unsure(&self) -> Unsure {
        if self.ngrams.is_some() { Unsure::Guess } else { Unsure::TryAll }
    }

    /// Whether the answer depends on a text's code page, so that it is worth guessing: the
    /// `guess` of `InputArgs::decoding`.
    pub fn needs_encoding(&self, patterns: &List) -> bool {
        (self.ignore_accents || self.ignore_typography || self.any_space)
            || self.word_chars.as_ref().is_some_and(|chars| !chars.is_ascii())
            || patterns.has_non_ascii_text()
            || self.allowed.has_non_ascii_text()
    }

    /// A builder for matches that must be all of their line or cell, where words make no difference.
    pub fn whole_builder(&self, rule: Rule) -> anyhow::Result<MatcherBuilder> {
        let (ignore_case, (whole_words, word_chars, domains, unspaced)) =
            (self.ignores_case(), Default::default());
        Self { ignore_case, whole_words, word_chars, domains, unspaced, ..self.clone() }
            .builder(rule)
            .map(|builder| builder.lazy(true))
    }

    /// Whether case is ignored, by `-i` or by a flag that includes it.
    pub fn ignores_case(&self) -> bool {
        self.ignore_case || self.domains
    }

    /// Whether a match must stand alone as a word.
    pub fn wants_words(&self) -> bool {
        self.whole_words
            || self.word_chars.is_some()
            || self.domains
            || self.unspaced
            || self.ngrams.is_some()
    }

    /// The first flag given that ignores more than case.
    pub fn beyond_case(&self) -> Option<&'static str> {
        let flags = [
            (self.normalize, "--normalize"),
            (self.ignore_accents, "--ignore-accents"),
            (self.ignore_typography, "--ignore-typography"),
            (self.any_space, "--any-space"),
        ];
        flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
    }

    /// Whether every piece of a match would match the same piece of its pattern.
    pub fn takes_parts(&self) -> bool {
        !self.wants_words() && self.beyond_case().is_none()
    }
}

/// This runs in the midst of a search, on any thread, so it leaves standard output alone.
fn tell_of_long_gap() {
    static TOLD: Once = Once::new();
    TOLD.call_once(|| {
        stderr::print(format_args!(
            "the text has a run of over {} MiB of white space or other ignored characters; no match is followed across it",
            Matcher::LONGEST_GAP >> 20
        ));
    });
}
