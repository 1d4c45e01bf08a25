//! The oracle's options, as the engine takes them.

use igla::{Matcher, MatcherBuilder, Rule};

use super::oracle::Options;

impl Options<'_> {
    pub fn builder(self) -> MatcherBuilder {
        let builder = Matcher::builder()
            .rule([Rule::All, Rule::Longest, Rule::First][self.rule as usize])
            .ignore_case(self.ignore_case)
            .whole_words(self.whole_words)
            .normalize(self.normalize)
            .ignore_accents(self.ignore_accents)
            .domains(self.domains)
            .unspaced(self.unspaced)
            .any_space(self.any_space)
            .allow(self.allowed)
            .ignore_typography(self.ignore_typography);
        let builder = self.ngrams.into_iter().fold(builder, MatcherBuilder::ngrams);
        let builder = self.word_chars.into_iter().fold(builder, MatcherBuilder::word_chars);
        let builder = self.line_terminator.into_iter().fold(builder, MatcherBuilder::line_terminator);
        self.longest_gap.into_iter().fold(builder, MatcherBuilder::longest_gap)
    }
}
