use std::fmt;

/// The name of an algorithm. It prints and parses as on the command line: `kmp-strong`, `boyer-moore`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// [`Naive`](crate::Naive).
    Naive,
    /// [`Kmp`](crate::Kmp), which also parses from `mp`.
    Kmp,
    /// [`KmpStrong`](crate::KmpStrong).
    KmpStrong,
    /// [`RabinKarp`](crate::RabinKarp).
    RabinKarp,
    /// [`Z`](crate::Z).
    Z,
    /// [`BoyerMoore`](crate::BoyerMoore).
    BoyerMoore,
    /// [`Horspool`](crate::Horspool).
    Horspool,
    /// [`QuickSearch`](crate::QuickSearch).
    QuickSearch,
    /// [`ShiftOr`](crate::ShiftOr).
    ShiftOr,
    /// [`Automaton`](crate::Automaton).
    Automaton,
    /// [`TwoWay`](crate::TwoWay).
    TwoWay,
    /// [`AhoCorasick`](crate::AhoCorasick).
    AhoCorasick,
    /// [`SuffixTree`](crate::SuffixTree).
    SuffixTree,
    /// [`BadCharacter`](crate::BadCharacter).
    BadCharacter,
    /// [`Bndm`](crate::Bndm).
    Bndm,
    /// [`WuManber`](crate::WuManber).
    WuManber,
    /// [`SuffixArray`](crate::SuffixArray).
    SuffixArray,
    /// [`FmIndex`](crate::FmIndex).
    FmIndex,
    /// [`Simd`](crate::Simd).
    Simd,
}

impl Algorithm {
    /// Every algorithm, in the order of a course, and then on to what real tools do.
    pub const ALL: &[Self] = &[
        Self::Naive,
        Self::Kmp,
        Self::KmpStrong,
        Self::RabinKarp,
        Self::Z,
        Self::BoyerMoore,
        Self::Horspool,
        Self::QuickSearch,
        Self::ShiftOr,
        Self::Automaton,
        Self::TwoWay,
        Self::AhoCorasick,
        Self::SuffixTree,
        Self::BadCharacter,
        Self::Bndm,
        Self::WuManber,
        Self::SuffixArray,
        Self::FmIndex,
        Self::Simd,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The name in a book.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    /// Whether it is made for many patterns at once.
    pub fn takes_many(self) -> bool {
        matches!(self, Self::RabinKarp | Self::AhoCorasick | Self::WuManber) || self.is_index()
    }

    /// Whether it prepares the text rather than the patterns.
    pub fn is_index(self) -> bool {
        matches!(self, Self::SuffixTree | Self::SuffixArray | Self::FmIndex)
    }

    /// Whether it can find matches from one table of the pattern, a separator and the text.
    pub fn is_joinable(self) -> bool {
        matches!(self, Self::Kmp | Self::Z)
    }

    /// A pattern of `m` letters and a text of `n` on which its search makes the most comparisons and lookups,
    /// or nearly so.
    pub fn worst_case(self, m: usize, n: usize) -> (String, String) {
        let middle = m.saturating_sub(1) / 2;
        // Which letter of the pattern is a `b`, and every how many letters the text has one.
        let (odd, period) = match self {
            Self::Naive | Self::Kmp | Self::KmpStrong | Self::Z | Self::AhoCorasick => {
                (m.checked_sub(1), None)
            }
            Self::BadCharacter => (Some(0), None),
            // These approach 3n and 2n: each shift is by half the pattern, after more than half was compared.
            Self::BoyerMoore => (Some(middle), Some(m / 2 + 2)),
            Self::TwoWay => (Some(middle), Some(middle + 2)),
            _ => (None, None),
        };
        let letter = |is_odd| if is_odd { 'b' } else { 'a' };
        let pattern = (0..m).map(|j| letter(odd == Some(j)));
        let text = (0..n).map(|i| letter(period.is_some_and(|period| (i + 1) % period == 0)));
        (pattern.collect(), text.collect())
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Naive => ("naive", "Naive search"),
            Self::Kmp => ("kmp", "Knuth-Morris-Pratt"),
            Self::KmpStrong => ("kmp-strong", "Knuth-Morris-Pratt, strong table"),
            Self::RabinKarp => ("rabin-karp", "Rabin-Karp"),
            Self::Z => ("z", "Z algorithm"),
            Self::BoyerMoore => ("boyer-moore", "Boyer-Moore"),
            Self::Horspool => ("horspool", "Horspool"),
            Self::QuickSearch => ("quick-search", "Quick Search"),
            Self::ShiftOr => ("shift-or", "Shift-Or"),
            Self::Automaton => ("automaton", "String-matching automaton"),
            Self::TwoWay => ("two-way", "Two-Way"),
            Self::AhoCorasick => ("aho-corasick", "Aho-Corasick"),
            Self::SuffixTree => ("suffix-tree", "Suffix tree"),
            Self::BadCharacter => ("bad-character", "Boyer-Moore, bad-character rule"),
            Self::Bndm => ("bndm", "BNDM"),
            Self::WuManber => ("wu-manber", "Wu-Manber"),
            Self::SuffixArray => ("suffix-array", "Suffix array"),
            Self::FmIndex => ("fm-index", "FM-index"),
            Self::Simd => ("simd", "Vector search (SIMD)"),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
