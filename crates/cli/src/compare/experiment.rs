//! The experiments, and the texts they generate.

use super::measure::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Experiment {
    /// Text and pattern are all a with a final b; pattern lengths 40 and 400
    Worst,
    /// Random letters, with the pattern once at the end; pattern lengths 40 and 400
    Average,
    /// Comparisons and time against the text's length, on both those inputs
    Growth,
    /// The fastest algorithm for each pattern length and alphabet size
    Map,
}

/// A case that has not been generated yet.
pub struct Plan {
    /// How many symbols a random text is drawn from; `None` for the worst case.
    alphabet: Option<usize>,
    text_len: usize,
    pattern_len: usize,
}

const LETTERS: Option<usize> = Some(26);

impl Experiment {
    pub fn title(self) -> &'static str {
        match self {
            Self::Worst => "Worst case: text and pattern are all a, with a final b",
            Self::Average => "Average case: random letters, with the pattern once at the end",
            Self::Growth => "Growth with the length of the text",
            Self::Map => "The fastest classic algorithm, by pattern length and alphabet size",
        }
    }

    /// The cases, for a text of `length` bytes, which is at least 1,000.
    pub fn plans(self, length: Option<usize>) -> Vec<Plan> {
        let longest = length.unwrap_or(match self {
            Self::Worst | Self::Average => 100_000,
            Self::Growth => 1_000_000,
            // At 100,000 a Zen 4 learns the branches from run to run, and naive wins cells that it should not.
            Self::Map => 400_000,
        });
        let powers =
            |base: usize, most: usize| (1..).map(move |k| base.pow(k)).take_while(move |&n| n <= most);
        let (alphabets, text_lens, pattern_lens) = match self {
            Self::Worst => (vec![None], vec![longest], vec![40, 400]),
            Self::Average => (vec![LETTERS], vec![longest], vec![40, 400]),
            Self::Growth => {
                (vec![LETTERS, None], powers(10, longest - 1).skip(1).chain([longest]).collect(), vec![40])
            }
            Self::Map => (powers(2, 256).map(Some).collect(), vec![longest], powers(2, 512).collect()),
        };
        let mut plans = Vec::new();
        for alphabet in alphabets {
            for &text_len in &text_lens {
                plans.extend(pattern_lens.iter().map(|&pattern_len| Plan {
                    alphabet,
                    text_len,
                    pattern_len,
                }));
            }
        }
        plans
    }
}

impl Plan {
    /// The text, with its end as the pattern.
    pub fn generate(&self, seed: u64) -> Case {
        let mut rng = fastrand::Rng::with_seed(seed);
        let symbol = |position: usize| match self.alphabet {
            Some(size) => b'a'.wrapping_add(rng.u32(..size as u32) as u8),
            None => b'a' + u8::from(position == self.text_len - 1),
        };
        let text: Vec<u8> = (0..self.text_len).map(symbol).collect();
        Case {
            input: if self.alphabet.is_some() { "random" } else { "worst" },
            alphabet: self.alphabet,
            patterns: vec![text[self.text_len - self.pattern_len..].to_vec()],
            text,
        }
    }
}
