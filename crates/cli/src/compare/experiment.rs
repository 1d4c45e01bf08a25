//! The experiments, and the texts they generate.

use igla_textbook::Algorithm;

use super::measure::Case;
use crate::escape;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Experiment {
    /// Text and pattern are both like aaa...ab; pattern lengths 40 and 400
    Worst,
    /// Each algorithm on the input that is worst for it; pattern lengths 40 and 400
    OwnWorst,
    /// Random letters, with the pattern once at the end; pattern lengths 40 and 400
    Average,
    /// Comparisons and time against the text's length, on the texts of worst and average or for a PATTERN
    Growth,
    /// The fastest algorithm for each pattern length and alphabet size
    Map,
}

/// What a text is made of.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Worst,
    OwnWorst,
    /// Drawn from this many symbols.
    Random(usize),
    /// The user's pattern, after a run of a filler character.
    Filled {
        pattern: &'a [u8],
        filler: &'a str,
    },
}

/// A case that has not been generated yet.
pub struct Plan<'a> {
    input: Input<'a>,
    text_len: usize,
    pattern_len: usize,
}

const LETTERS: Input<'_> = Input::Random(26);

impl Experiment {
    pub fn title(self) -> &'static str {
        match self {
            Self::Worst => "Worst case: text and pattern are all a, with a final b",
            Self::OwnWorst => "Each algorithm on its own worst case",
            Self::Average => "Average case: random letters, with the pattern once at the end",
            Self::Growth => "Growth with the length of the text",
            Self::Map => "The fastest classic algorithm, by pattern length and alphabet size",
        }
    }

    /// The cases, for a text of `length` bytes, which is at least 1,000. `growth` may be given the user's `own`
    /// input, and the `sizes` of what stands before the pattern.
    pub fn plans<'a>(
        self,
        length: Option<usize>,
        own: Option<Input<'a>>,
        sizes: Option<&[usize]>,
    ) -> Vec<Plan<'a>> {
        let longest = length.unwrap_or(match self {
            Self::Worst | Self::OwnWorst | Self::Average => 100_000,
            Self::Growth => 1_000_000,
            // At 100,000 a Zen 4 learns the branches from run to run, and naive wins cells that it should not.
            Self::Map => 400_000,
        });
        let powers =
            |base: usize, most: usize| (1..).map(move |k| base.pow(k)).take_while(move |&n| n <= most);
        let (inputs, text_lens, pattern_lens) = match self {
            Self::Worst => (vec![Input::Worst], vec![longest], vec![40, 400]),
            Self::OwnWorst => (vec![Input::OwnWorst], vec![longest], vec![40, 400]),
            Self::Average => (vec![LETTERS], vec![longest], vec![40, 400]),
            Self::Growth => {
                // The user's pattern comes on top of a plan's length.
                let (inputs, m) = own.map_or((vec![LETTERS, Input::Worst], 40), |own| (vec![own], 0));
                let text_lens = match sizes {
                    Some(sizes) => sizes.iter().map(|size| size + m).collect(),
                    None => powers(10, longest - 1).skip(1).chain([longest]).collect(),
                };
                (inputs, text_lens, vec![m])
            }
            Self::Map => {
                (powers(2, 256).map(Input::Random).collect(), vec![longest], powers(2, 512).collect())
            }
        };
        let mut plans = Vec::new();
        for input in inputs {
            for &text_len in &text_lens {
                plans.extend(pattern_lens.iter().map(|&pattern_len| Plan { input, text_len, pattern_len }));
            }
        }
        plans
    }
}

impl Plan<'_> {
    /// The case. Only `own-worst` has another for each `algorithm`.
    pub fn generate(&self, seed: u64, algorithm: Algorithm) -> Case {
        let (n, m) = (self.text_len, self.pattern_len);
        let case = |input, about, pattern: &[u8], text| Case {
            input,
            about,
            alphabet: None,
            patterns: vec![pattern.into()],
            text,
        };
        match self.input {
            Input::Worst => {
                let text = [&b"a".repeat(n - 1)[..], b"b"].concat();
                case("worst", format!("a pattern of {m} in aa…ab"), &text[n - m..], text.clone())
            }
            Input::OwnWorst => {
                let (pattern, text) = algorithm.worst_case(m, n);
                case("own-worst", String::new(), pattern.as_bytes(), text.into())
            }
            Input::Random(size) => {
                let mut rng = fastrand::Rng::with_seed(seed);
                let text: Vec<u8> = (0..n).map(|_| b'a'.wrapping_add(rng.u32(..size as u32) as u8)).collect();
                let about = format!("a pattern of {m} in random letters");
                Case { alphabet: Some(size), ..case("random", about, &text[n - m..], text.clone()) }
            }
            Input::Filled { pattern, filler } => {
                let mut text = filler.chars().cycle().take(n).collect::<String>().into_bytes();
                text.extend(pattern);
                let about = format!(
                    "“{}” after “{}” repeated",
                    escape::text(pattern),
                    escape::text(filler.as_bytes())
                );
                case("filler", about, pattern, text)
            }
        }
    }
}
