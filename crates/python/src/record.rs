//! What a pickled matcher holds: its patterns and options, and nothing of the engine.
//!
//! Version 1, with integers in little-endian order:
//!
//! | bytes | field |
//! |---|---|
//! | 4 | the signature `igla` |
//! | 2 | the version |
//! | 1 | what the patterns are: 0 if there are none, 1 for `str`, 2 for `bytes` |
//! | 1 | the rule: 0 all, 1 longest, 2 first |
//! | 1 | flags: 1 ignore case, 2 whole words, 4 normalize, 8 ignore accents |
//! | 8 | the number of patterns |
//! | | for each pattern, its length in 4 bytes and then its bytes (UTF-8 for `str`, lone surrogates included) |
//!
//! This file needs only the engine, so that a fuzz target can include it.

use std::fmt;

use igla::Rule;

const SIGNATURE: &[u8; 4] = b"igla";
const VERSION: u16 = 1;
const KINDS: [Option<Kind>; 3] = [None, Some(Kind::Str), Some(Kind::Bytes)];
const RULES: [Rule; 3] = [Rule::All, Rule::Longest, Rule::First];

/// The two families of Python text, which never mix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Str,
    Bytes,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Str => "str",
            Kind::Bytes => "bytes",
        })
    }
}

/// The settings of the engine's builder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub rule: Rule,
    pub ignore_case: bool,
    pub whole_words: bool,
    pub normalize: bool,
    pub ignore_accents: bool,
}

/// Why a record cannot be read or extended.
#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    Foreign,
    Version(u16),
    Damaged(&'static str),
    MixedKinds { index: usize, kind: Kind, earlier: Kind },
    TooLong { index: usize },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Foreign => write!(f, "this is not a pickled igla matcher"),
            Error::Version(version) => {
                write!(f, "the pickled matcher has version {version}, and this igla reads version {VERSION}")
            }
            Error::Damaged(cause) => write!(f, "the pickled matcher is damaged: {cause}"),
            Error::MixedKinds { index, kind, earlier } => {
                write!(f, "pattern {index} is {kind}, but the patterns before it are {earlier}")
            }
            Error::TooLong { index } => write!(f, "pattern {index} is too long"),
        }
    }
}

/// All that is needed to build a matcher again.
#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    pub options: Options,
    kind: Option<Kind>,
    count: usize,
    /// The patterns as they are stored: each after its length.
    packed: Vec<u8>,
}

impl Record {
    /// A record with no patterns yet.
    pub fn new(options: Options) -> Self {
        Record { options, kind: None, count: 0, packed: Vec::new() }
    }

    /// Adds a pattern at the end of the list.
    pub fn push(&mut self, kind: Kind, pattern: &[u8]) -> Result<(), Error> {
        let index = self.count;
        let len = u32::try_from(pattern.len()).map_err(|_| Error::TooLong { index })?;
        let earlier = *self.kind.get_or_insert(kind);
        if kind != earlier {
            return Err(Error::MixedKinds { index, kind, earlier });
        }
        self.packed.extend(len.to_le_bytes());
        self.packed.extend(pattern);
        self.count += 1;
        Ok(())
    }

    /// What the patterns are; `None` if there are none.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// The patterns, in the order given.
    pub fn patterns(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        let mut rest = self.packed.as_slice();
        (0..self.count).map(move |_| take_pattern(&mut rest).expect("checked when the record was made"))
    }

    /// Builds the engine's matcher, under a rule that need not be the record's.
    pub fn build(&self, rule: Rule) -> Result<igla::Matcher, igla::Error> {
        igla::Matcher::builder()
            .rule(rule)
            .ignore_case(self.options.ignore_case)
            .whole_words(self.options.whole_words)
            .normalize(self.options.normalize)
            .ignore_accents(self.options.ignore_accents)
            .build(self.patterns())
    }

    /// The stored form.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Options { rule, ignore_case, whole_words, normalize, ignore_accents } = self.options;
        let flags = u8::from(ignore_case)
            | u8::from(whole_words) << 1
            | u8::from(normalize) << 2
            | u8::from(ignore_accents) << 3;
        let settings = [code(&KINDS, self.kind), code(&RULES, rule), flags];
        let count = (self.count as u64).to_le_bytes();
        [SIGNATURE.as_slice(), &VERSION.to_le_bytes(), &settings, &count, &self.packed].concat()
    }

    /// Reads the stored form. Whatever it accepts, `to_bytes` writes back unchanged.
    pub fn parse(mut bytes: &[u8]) -> Result<Self, Error> {
        bytes = bytes.strip_prefix(SIGNATURE).ok_or(Error::Foreign)?;
        let version = u16::from_le_bytes(take(&mut bytes)?);
        if version != VERSION {
            return Err(Error::Version(version));
        }
        let [kind, rule, flags] = take(&mut bytes)?;
        let kind = *KINDS.get(usize::from(kind)).ok_or(Error::Damaged("unknown kind of pattern"))?;
        let rule = *RULES.get(usize::from(rule)).ok_or(Error::Damaged("unknown rule"))?;
        if flags >> 4 != 0 {
            return Err(Error::Damaged("unknown option"));
        }
        let [ignore_case, whole_words, normalize, ignore_accents] = [1, 2, 4, 8].map(|bit| flags & bit != 0);
        let stated = u64::from_le_bytes(take(&mut bytes)?);

        let mut record = Record::new(Options { rule, ignore_case, whole_words, normalize, ignore_accents });
        record.packed.reserve_exact(bytes.len());
        while let (Some(kind), false) = (kind, bytes.is_empty()) {
            record.push(kind, take_pattern(&mut bytes)?)?;
        }
        if record.count as u64 != stated || record.kind != kind || !bytes.is_empty() {
            return Err(Error::Damaged("its patterns are not those that its header states"));
        }
        Ok(record)
    }
}

const CUT_SHORT: Error = Error::Damaged("it is cut short");

fn code<T: PartialEq>(table: &[T], value: T) -> u8 {
    table.iter().position(|entry| *entry == value).expect("every value has a code") as u8
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], Error> {
    let (field, rest) = bytes.split_first_chunk().ok_or(CUT_SHORT)?;
    *bytes = rest;
    Ok(*field)
}

fn take_pattern<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8], Error> {
    let len = u32::from_le_bytes(take(bytes)?);
    bytes.split_off(..len as usize).ok_or(CUT_SHORT)
}
