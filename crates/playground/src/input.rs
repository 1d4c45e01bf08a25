//! What the page's fields hold.

use std::error::Error;

use igla_textbook::{Algorithm, Hashing};
use serde::{Deserialize, Serialize};

/// The numbers are strings, since JavaScript's own have only 53 bits.
#[derive(Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Input {
    pub patterns: Vec<String>,
    pub text: String,
    pub base: String,
    pub modulus: String,
    pub codes: String,
}

impl Input {
    pub fn new(patterns: &[&str], text: &str) -> Self {
        Self {
            patterns: patterns.iter().map(|&pattern| pattern.into()).collect(),
            text: text.into(),
            ..Self::default()
        }
    }

    /// With the hash of class exercises: a string of digits is the number that it spells.
    pub fn in_decimal(self, modulus: u64) -> Self {
        Self { base: "10".into(), modulus: modulus.to_string(), codes: "digits".into(), ..self }
    }

    /// An empty field has its default. Other algorithms than Rabin-Karp do not look at the fields.
    pub fn hashing(&self, algorithm: Algorithm) -> Result<Hashing, Box<dyn Error>> {
        let usual = Hashing::default();
        if algorithm != Algorithm::RabinKarp {
            return Ok(usual);
        }
        let number = |name: &str, field: &str, usual: u64| match field.trim() {
            "" => Ok(usual),
            digits => digits
                .parse()
                .map_err(|_| format!("the {name} must be a whole number from 0 to {}", u64::MAX)),
        };
        let codes = if self.codes.is_empty() { usual.codes() } else { self.codes.parse()? };
        let (base, modulus) =
            (number("base", &self.base, usual.base())?, number("modulus", &self.modulus, usual.modulus())?);
        Ok(Hashing::new(base, modulus, codes)?)
    }
}
