//! The flags that say what is equal and what a word is.

use igla_files::lists::Patterns;

/// `-i`, `-w`, `--normalize` and `--ignore-accents`.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct MatchArgs {
    /// Ignore case, by Unicode's simple case folding
    #[arg(short = 'i', long)]
    pub ignore_case: bool,
    /// Match only where neither neighbour is a letter, a digit or _, with its marks
    #[arg(short = 'w', long, alias = "word-regexp")]
    pub whole_words: bool,
    /// Treat composed and decomposed letters as equal
    #[arg(long)]
    pub normalize: bool,
    /// Ignore accents and strokes, so that lodz finds łódź
    #[arg(long)]
    pub ignore_accents: bool,
}

impl MatchArgs {
    /// A builder with these options. This is also where a bad `IGLA_SIMD` is refused.
    pub fn builder(&self, rule: igla::Rule) -> anyhow::Result<igla::MatcherBuilder> {
        igla::backend()?;
        let builder =
            igla::Matcher::builder().rule(rule).ignore_case(self.ignore_case).whole_words(self.whole_words);
        Ok(builder.normalize(self.normalize).ignore_accents(self.ignore_accents))
    }

    /// Whether the answer depends on a text's code page, so that it is worth guessing: the
    /// `guess` of `InputArgs::decoding`.
    pub fn needs_encoding(&self, patterns: &Patterns) -> bool {
        self.ignore_accents || patterns.has_non_ascii_text()
    }

    /// A builder for `grep`, where no match leaves its line. With `whole` a match must be all of it.
    pub fn line_builder(&self, rule: igla::Rule, whole: bool) -> anyhow::Result<igla::MatcherBuilder> {
        Self { whole_words: self.whole_words && !whole, ..*self }.builder(rule)
    }

    /// Whether a match must stand alone as a word.
    pub fn wants_words(&self) -> bool {
        self.whole_words
    }

    /// Whether every piece of a match would match the same piece of its pattern.
    pub fn takes_parts(&self) -> bool {
        !(self.whole_words || self.normalize || self.ignore_accents)
    }

    /// Whether a match can hold a line break.
    pub fn crosses_lines(&self, patterns: &Patterns) -> bool {
        patterns.has_newline()
    }
}
