//! The arithmetic of Rabin-Karp.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Symbol};

/// The number that stands for a symbol in a hash. It prints and parses as `unicode`, `a0`, `a1` or `digits`.
///
/// Symbols that a variant does not mention keep their Unicode number (or byte value).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Codes {
    /// `a` is 97.
    #[default]
    Unicode,
    /// `a` to `z` are 0 to 25, and so are `A` to `Z`.
    A0,
    /// `a` to `z` are 1 to 26, and so are `A` to `Z`.
    A1,
    /// `0` to `9` are 0 to 9.
    Digits,
}

const CODE_NAMES: [(Codes, &str); 4] =
    [(Codes::Unicode, "unicode"), (Codes::A0, "a0"), (Codes::A1, "a1"), (Codes::Digits, "digits")];

impl Codes {
    #[inline]
    pub(crate) fn of(self, symbol: impl Symbol) -> u64 {
        let code = u64::from(symbol.code());
        match (self, code) {
            (Self::A0, 65..=90 | 97..=122) => code % 32 - 1,
            (Self::A1, 65..=90 | 97..=122) => code % 32,
            (Self::Digits, 48..=57) => code - 48,
            _ => code,
        }
    }
}

impl fmt::Display for Codes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(CODE_NAMES[*self as usize].1)
    }
}

impl FromStr for Codes {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = CODE_NAMES.iter().find(|entry| entry.1 == name);
        known.map(|entry| entry.0).ok_or_else(|| Error::UnknownCodes(name.into()))
    }
}

/// A polynomial hash: the symbols' codes read as the digits of a number in some base, modulo a modulus.
///
/// The default is base 256, the prime modulus 1,000,000,007 and Unicode codes. No choice overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hashing {
    base: u64,
    modulus: u64,
    codes: Codes,
}

impl Default for Hashing {
    fn default() -> Self {
        Self { base: 256, modulus: 1_000_000_007, codes: Codes::Unicode }
    }
}

impl Hashing {
    /// A hash with these parameters. A modulus of zero is an error.
    pub fn new(base: u64, modulus: u64, codes: Codes) -> Result<Self, Error> {
        if modulus == 0 { Err(Error::ZeroModulus) } else { Ok(Self { base, modulus, codes }) }
    }

    /// The base.
    pub fn base(&self) -> u64 {
        self.base
    }

    /// The modulus.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The letter codes.
    pub fn codes(&self) -> Codes {
        self.codes
    }

    /// The hash of `symbols`, by Horner's rule.
    pub fn hash<S: Symbol>(&self, symbols: &[S]) -> u64 {
        symbols.iter().fold(0, |hash, &symbol| self.append(hash, self.codes.of(symbol)))
    }

    /// `base` to the power `exponent`, reduced.
    pub(crate) fn power(&self, exponent: usize) -> u64 {
        (0..exponent).fold(1 % self.modulus, |power, _| self.append(power, 0))
    }

    /// `(hash · base + addend) mod modulus`. Two 64-bit factors and a 64-bit addend always fit in 128 bits.
    pub(crate) fn append(&self, hash: u64, addend: u64) -> u64 {
        ((u128::from(hash) * u128::from(self.base) + u128::from(addend)) % u128::from(self.modulus)) as u64
    }

    /// A function from a window's hash, the symbol that leaves and the one that enters to the next hash, for
    /// windows of `len` symbols.
    #[inline]
    pub(crate) fn roller<S: Symbol>(self, len: usize) -> impl Fn(u64, S, S) -> u64 {
        // Adding this many times the leaving code takes it away, and nothing goes negative.
        let removal = self.modulus - self.power(len);
        // With 32-bit codes, the sum below is then under 2⁶² + 2⁶³ + 2³².
        let narrow = self.base.max(self.modulus) <= 1 << 31;
        move |hash, leaving, entering| {
            let (leaving, entering) = (self.codes.of(leaving), self.codes.of(entering));
            if narrow {
                (hash * self.base + (leaving * removal + entering)) % self.modulus
            } else {
                let change = u128::from(leaving) * u128::from(removal) + u128::from(entering);
                self.append(hash, (change % u128::from(self.modulus)) as u64)
            }
        }
    }
}
