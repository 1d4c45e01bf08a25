//! Inputs small enough to work by hand, drawn from a seed.

use igla_textbook::Algorithm;

use crate::input::Input;

/// A generator of our own, since a teacher's seed must give the same sheet in every release.
struct Dice(u64);

impl Dice {
    fn new(seed: &str) -> Self {
        seed.bytes().fold(Self(0), |mut dice, byte| {
            dice.0 ^= u64::from(byte);
            dice.below(1);
            dice
        })
    }

    /// Knuth's linear congruence, of which only the high bits are good.
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn string(&mut self, alphabet: &str, len: usize) -> String {
        (0..len).map(|_| char::from(alphabet.as_bytes()[self.below(alphabet.len())])).collect()
    }

    /// A string that is more than one letter repeated.
    fn varied(&mut self, alphabet: &str, len: usize) -> String {
        loop {
            let string = self.string(alphabet, len);
            if string.bytes().any(|letter| letter != string.as_bytes()[0]) {
                return string;
            }
        }
    }
}

/// An input in which the first pattern occurs.
pub fn draw(algorithm: Algorithm, seed: &str) -> Input {
    use Algorithm as A;
    let dice = &mut Dice::new(seed);
    // The letters, the number of patterns, their length, and the number of random letters in the text.
    let (alphabet, count, len, noise) = match algorithm {
        A::Kmp | A::KmpStrong | A::Z | A::TwoWay => ("aab", 1, 6, 5),
        A::RabinKarp => ("0123456789", 1, 3, 4),
        A::AhoCorasick => ("abc", 3, 3, 4),
        A::WuManber => ("abcd", 2, 4, 9),
        A::Simd => ("etask", 1, 4, 12),
        A::Naive | A::ShiftOr | A::Automaton => ("abc", 1, 4, 3),
        _ if algorithm.is_index() => ("abn", 1, 2, 4),
        _ => ("abcd", 1, 5, 9),
    };
    let patterns: Vec<String> = (0..count).map(|_| dice.varied(alphabet, len)).collect();
    let mut pieces: Vec<String> = (0..noise).map(|_| dice.string(alphabet, 1)).collect();
    // A near miss at either end of a pattern gives the tables something to do.
    let last = &patterns[count - 1];
    let near_miss = if dice.below(2) == 0 { &last[1..] } else { &last[..len - 1] };
    for piece in [near_miss, &patterns[0]] {
        pieces.insert(1 + dice.below(pieces.len()), piece.into());
    }
    let input = Input { patterns, text: pieces.concat(), ..Input::default() };
    if algorithm == A::RabinKarp { input.in_decimal([7, 11, 13][dice.below(3)]) } else { input }
}
