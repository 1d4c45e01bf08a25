//! The patterns as motifs, and what a match of each of their spellings means.

use std::collections::{HashMap, HashSet};
use std::io;

use igla::Matcher;
use igla_files::{Escaped, List};

use crate::fasta::{Joined, Parser};
use crate::problem::{invalid, within};
use crate::{Problem, Spelling};

const NONE: u32 = u32::MAX;

/// What the ids of the patterns searched for stand for. Those are the spellings of each motif on the given strand, and
/// then those on the other.
pub struct Motifs {
    /// What each motif is called in a row.
    pub names: List,
    /// What the user should know of the patterns.
    pub warning: Option<Problem>,
    /// Whether each motif has a name of its own, and is not called by its sequence.
    named: Vec<bool>,
    /// Under `iupac`, each motif in capitals.
    shapes: Vec<Vec<u8>>,
    /// The motif of each spelling.
    origins: Vec<u32>,
    /// The first spelling that is on the other strand.
    reversed: usize,
    /// For each motif, the first that has its sequence.
    firsts: Vec<u32>,
    /// For each id that can be reported, the first spelling that it stands for; and for each of those, the next.
    heads: Vec<u32>,
    next: Vec<u32>,
}

impl Motifs {
    /// Returns the patterns to search for as well. A list in FASTA gives motifs with names.
    pub fn spelled(given: List, spelling: Spelling) -> io::Result<(Self, List)> {
        let (mut names, mut named, mut shapes) = (List::default(), Vec::new(), Vec::new());
        let (mut warning, mut letters) = (None, 0);
        each_motif(&given, |name, motif| {
            spelling.check(motif, &mut letters)?;
            warning = warning.take().or_else(|| spelling.warning(motif));
            named.push(name != motif);
            shapes.extend(spelling.iupac.then(|| motif.to_ascii_uppercase()));
            names.push(name)
        })?;
        let (mut searched, mut origins) = (List::default(), Vec::new());
        let mut add_strand = |reverse| {
            let mut index = 0;
            each_motif(&given, |_, motif| {
                spelling.spell(motif, reverse, |word| searched.push(word))?;
                origins.resize(searched.len(), index);
                index += 1;
                Ok(())
            })
            .map(|()| searched.len())
        };
        let reversed = add_strand(false)?;
        if spelling.both_strands {
            add_strand(true)?;
        }
        let (firsts, heads, next) = Default::default();
        Ok((Self { names, warning, named, shapes, origins, reversed, firsts, heads, next }, searched))
    }

    /// Learns the id under which each spelling is reported, since it may equal another, and which motifs equal each
    /// other.
    pub fn learn_ids(&mut self, searched: &List, matcher: &Matcher) {
        let id = |place| matcher.lookup(searched.get(place)).unwrap_or(place);
        let name = |motif: usize| self.named[motif].then(|| self.names.get(motif));
        let (mut by_shape, mut seen, mut is_repeat) = (HashMap::new(), HashSet::new(), Vec::new());
        let mut place = 0;
        for spellings in self.origins[..self.reversed].chunk_by(u32::eq) {
            let motif = spellings[0] as usize;
            let first = match self.shapes.get(motif) {
                Some(shape) => *by_shape.entry((id(place), shape)).or_insert(motif),
                None => id(place),
            };
            // Another name for the same sequence gets rows of its own.
            is_repeat
                .push(first != motif && (name(motif) == name(first) || !seen.insert((first, name(motif)))));
            self.firsts.push(first as u32);
            place += spellings.len();
        }
        (self.heads, self.next) = (vec![NONE; searched.len()], vec![NONE; searched.len()]);
        for place in (0..searched.len()).rev().filter(|&place| !is_repeat[self.origins[place] as usize]) {
            let id = id(place);
            let head = self.heads[id];
            if head == NONE || self.meaning(head as usize) != self.meaning(place) {
                (self.next[place], self.heads[id]) = (head, place as u32);
            }
        }
    }

    fn meaning(&self, place: usize) -> (usize, u8) {
        (self.origins[place] as usize, if place < self.reversed { b'+' } else { b'-' })
    }

    /// The motifs and strands that a match of the pattern `id` stands for.
    pub(crate) fn meanings(&self, id: usize) -> impl Iterator<Item = (usize, u8)> {
        let link = |place: u32| (place != NONE).then_some(place as usize);
        let places = std::iter::successors(link(self.heads[id]), move |&place| link(self.next[place]));
        places.map(|place| self.meaning(place))
    }

    /// Where a tally has the count of a motif: under the first that has its sequence.
    pub fn counted_as(&self, motif: usize) -> usize {
        self.firsts[motif] as usize
    }
}

/// Gives `each` the name and the sequence of every motif. One without a name is called by its sequence.
pub(super) fn each_motif(
    given: &List,
    mut each: impl FnMut(&[u8], &[u8]) -> io::Result<()>,
) -> io::Result<()> {
    if given.has_newline() {
        return Err(invalid("a pattern for sequences cannot hold a newline"));
    }
    for source in given.sources() {
        let mut lines = source.map(|index| given.get(index));
        if lines.clone().map(|line| line[0]).find(|first| !b";#".contains(first)) != Some(b'>') {
            lines.try_for_each(|line| each(line, line))?;
            continue;
        }
        let (mut parser, mut joined) = (Parser::default(), Joined::default());
        for part in lines.flat_map(|line| [line, b"\n"]) {
            parser.feed(part, &mut joined).map_err(|error| within("the list of motifs", error))?;
        }
        for (record, motif) in joined.records.iter().zip(joined.text.split(|&byte| byte == b'\n').skip(1)) {
            if motif.is_empty() {
                return Err(invalid(format!("motif '{}': the pattern is empty", Escaped(&record.name))));
            }
            each(if record.name.is_empty() { motif } else { &record.name }, motif)?;
        }
    }
    Ok(())
}
