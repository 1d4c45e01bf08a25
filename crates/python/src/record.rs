//! What a pickled matcher holds: its patterns and options, and nothing of the engine.
//!
//! Integers are in little-endian order:
//!
//! | bytes | field |
//! |---|---|
//! | 4 | the signature `igla` |
//! | 2 | the version |
//! | 1 | what the patterns are: 0 if there are none, 1 for `str`, 2 for `bytes` |
//! | 1 | the rule: 0 all, 1 longest, 2 first |
//! | 1 | flags: 1 ignore case, 2 whole words, 4 normalize, 8 ignore accents; from version 2 also 16 domains, 32 unspaced, 64 any space, 128 ignore typography |
//! | 1 | from version 2: 1 if there are word characters, or else 0 |
//! | | if there are: their length in 4 bytes, and then their UTF-8 |
//! | 4 | from version 3: the number of further options |
//! | | for each of them, its tag in 1 byte, its length in 4 bytes and then its bytes |
//! | 8 | the number of patterns |
//! | | for each pattern, its length in 4 bytes and then its bytes (UTF-8 for `str`, lone surrogates included) |
//!
//! | tag | option |
//! |---|---|
//! | 1 | the most threads, in 4 bytes |
//! | 2 | one allowed phrase, spelled as the patterns are |
//! | 3 | the number of words in a run, in 1 byte |
//!
//! A record is written in the first version that can hold its options, so that older releases can read it.
//!
//! This file needs only the engine, so that a fuzz target can include it.

use std::fmt;
use std::num::NonZero;

use igla::{MatcherBuilder, Rule};

const SIGNATURE: &[u8; 4] = b"igla";
const VERSION: u16 = 3;
const THREADS: u8 = 1;
const ALLOWED: u8 = 2;
const NGRAMS: u8 = 3;
/// Where the kind of the patterns is stored.
const KIND_AT: usize = 6;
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

type Setter = fn(MatcherBuilder, bool) -> MatcherBuilder;

/// The flags, in the order of their bits.
const FLAGS: [(&str, Setter); 8] = [
    ("ignore_case", MatcherBuilder::ignore_case),
    ("whole_words", MatcherBuilder::whole_words),
    ("normalize", MatcherBuilder::normalize),
    ("ignore_accents", MatcherBuilder::ignore_accents),
    ("domains", MatcherBuilder::domains),
    ("unspaced", MatcherBuilder::unspaced),
    ("any_space", MatcherBuilder::any_space),
    ("ignore_typography", MatcherBuilder::ignore_typography),
];

/// The settings of the engine's builder.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub rule: Rule,
    /// As they are stored.
    pub flags: u8,
    pub word_chars: Option<String>,
    pub threads: Option<NonZero<u32>>,
    pub allowed: Vec<Vec<u8>>,
    pub ngrams: Option<u8>,
}

impl Options {
    /// `flags` are in the order of their bits.
    pub fn new(rule: Rule, flags: [bool; FLAGS.len()], word_chars: Option<String>) -> Self {
        let flags = flags.into_iter().rev().fold(0, |bits, flag| bits << 1 | u8::from(flag));
        Self { rule, flags, word_chars, ..Self::default() }
    }

    /// The options that are stored with a tag.
    fn tagged(&self) -> Vec<(u8, Vec<u8>)> {
        let threads = self.threads.map(|count| (THREADS, count.get().to_le_bytes().into()));
        let allowed = self.allowed.iter().map(|phrase| (ALLOWED, phrase.clone()));
        threads.into_iter().chain(allowed).chain(self.ngrams.map(|words| (NGRAMS, vec![words]))).collect()
    }

    fn set_flags(&self) -> impl Iterator<Item = (&'static str, Setter)> {
        (0..FLAGS.len()).filter(|bit| self.flags >> bit & 1 == 1).map(|bit| FLAGS[bit])
    }

    /// The names of the flags that are set.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.set_flags().map(|(name, _)| name)
    }

    /// Whether every match has the bytes of its pattern.
    pub fn is_exact(&self) -> bool {
        self.ngrams.is_none() && self.names().all(|name| matches!(name, "whole_words" | "unspaced"))
    }

    pub fn builder(&self) -> MatcherBuilder {
        let builder = igla::Matcher::builder().rule(self.rule).allow(&self.allowed);
        let builder = self.set_flags().fold(builder, |builder, (_, set)| set(builder, true));
        let builder = self.ngrams.map(usize::from).into_iter().fold(builder, MatcherBuilder::ngrams);
        self.word_chars.as_deref().into_iter().fold(builder, MatcherBuilder::word_chars)
    }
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
                write!(
                    f,
                    "the pickled matcher has version {version}, and this igla reads up to version {VERSION}"
                )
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
    /// The stored form, and where the patterns begin in it.
    bytes: Vec<u8>,
    header: usize,
}

impl Record {
    /// A record with no patterns yet.
    pub fn new(options: Options) -> Self {
        let (tagged, is_first) = (options.tagged(), options.flags >> 4 == 0 && options.word_chars.is_none());
        let version: u16 = if tagged.is_empty() { 2 - u16::from(is_first) } else { 3 };
        let settings = [code(&KINDS, None), code(&RULES, options.rule), options.flags];
        let mut bytes = [SIGNATURE.as_slice(), &version.to_le_bytes(), &settings].concat();
        bytes.extend((version > 1).then_some(u8::from(options.word_chars.is_some())));
        options.word_chars.iter().for_each(|chars| put_text(&mut bytes, chars.as_bytes()));
        bytes.extend((version > 2).then_some((tagged.len() as u32).to_le_bytes()).into_iter().flatten());
        for (tag, value) in tagged {
            bytes.push(tag);
            put_text(&mut bytes, &value);
        }
        bytes.extend(0_u64.to_le_bytes());
        Record { options, kind: None, count: 0, header: bytes.len(), bytes }
    }

    /// Adds a pattern at the end of the list.
    pub fn push(&mut self, kind: Kind, pattern: &[u8]) -> Result<(), Error> {
        let index = self.count;
        u32::try_from(pattern.len()).map_err(|_| Error::TooLong { index })?;
        let earlier = *self.kind.get_or_insert(kind);
        if kind != earlier {
            return Err(Error::MixedKinds { index, kind, earlier });
        }
        put_text(&mut self.bytes, pattern);
        self.count += 1;
        self.bytes[KIND_AT] = code(&KINDS, self.kind);
        self.bytes[self.header - 8..self.header].copy_from_slice(&(self.count as u64).to_le_bytes());
        Ok(())
    }

    /// What the patterns are; `None` if there are none.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// The patterns, in the order given.
    pub fn patterns(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        let mut rest = &self.bytes[self.header..];
        (0..self.count).map(move |_| take_text(&mut rest).expect("checked when the record was made"))
    }

    /// Where each pattern is in the stored form.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.patterns().scan(self.header, |at, pattern| Some(std::mem::replace(at, *at + 4 + pattern.len())))
    }

    /// The pattern at one of those [places](Self::places).
    pub fn pattern_at(&self, place: usize) -> &[u8] {
        take_text(&mut &self.bytes[place..]).expect("checked when the record was made")
    }

    /// The stored form.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Reads the stored form. Whatever it accepts, `as_bytes` gives back unchanged.
    pub fn parse(stored: &[u8]) -> Result<Self, Error> {
        let mut bytes = stored.strip_prefix(SIGNATURE).ok_or(Error::Foreign)?;
        let version = u16::from_le_bytes(take(&mut bytes)?);
        if !(1..=VERSION).contains(&version) {
            return Err(Error::Version(version));
        }
        let [kind, rule, flags] = take(&mut bytes)?;
        let kind = *KINDS.get(usize::from(kind)).ok_or(Error::Damaged("unknown kind of pattern"))?;
        let rule = *RULES.get(usize::from(rule)).ok_or(Error::Damaged("unknown rule"))?;
        let mut word_chars = None;
        if version > 1 && take(&mut bytes)? != [0] {
            let chars = str::from_utf8(take_text(&mut bytes)?);
            word_chars =
                Some(chars.map_err(|_| Error::Damaged("its word characters are not UTF-8"))?.to_owned());
        }
        let mut options = Options { rule, flags, word_chars, ..Options::default() };
        for _ in 0..if version > 2 { u32::from_le_bytes(take(&mut bytes)?) } else { 0 } {
            match (take(&mut bytes)?, take_text(&mut bytes)?) {
                ([THREADS], mut count) => {
                    options.threads = NonZero::new(u32::from_le_bytes(take(&mut count)?))
                }
                ([NGRAMS], &[words]) => options.ngrams = Some(words),
                ([ALLOWED], phrase) => options.allowed.push(phrase.into()),
                _ => return Err(Error::Damaged("it has an option that this igla does not know")),
            }
        }
        let _count: [u8; 8] = take(&mut bytes)?;

        let mut record = Record::new(options);
        record.bytes.reserve_exact(bytes.len());
        while let (Some(kind), false) = (kind, bytes.is_empty()) {
            record.push(kind, take_text(&mut bytes)?)?;
        }
        if !stored.starts_with(&record.bytes[..record.header]) || !bytes.is_empty() {
            return Err(Error::Damaged("its header does not fit its version or its patterns"));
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

fn put_text(bytes: &mut Vec<u8>, text: &[u8]) {
    bytes.extend((text.len() as u32).to_le_bytes());
    bytes.extend(text);
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8], Error> {
    let len = u32::from_le_bytes(take(bytes)?);
    bytes.split_off(..len as usize).ok_or(CUT_SHORT)
}
