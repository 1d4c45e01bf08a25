//! All the documents as one array of word numbers.

use std::ops::Range;

use foldhash::HashSet;

use igla::pool;

use crate::Error;
use crate::disguises;
use crate::excerpts::Excerpts;
use crate::strand::Strand;
use crate::vocabulary::Vocabulary;
use crate::words::{self, Folded, Hyphen};

/// Words are numbered up from 0 and barriers down from `u32::MAX`; under this limit they cannot meet.
pub(crate) const MAX_WORDS: usize = 1 << 30;

pub(crate) struct Corpus {
    /// Equal words have equal numbers, and no two barriers have.
    pub words: Vec<u32>,
    pub texts: Vec<Text>,
    /// The positions of the barriers between documents.
    edges: Vec<u32>,
    /// Each word number's [weight](Folded::weight). It is empty if all are whole words.
    weights: Vec<u8>,
}

/// What is known of one document.
#[derive(Default)]
pub(crate) struct Text {
    /// Each word's bytes.
    pub spans: Vec<[u32; 2]>,
    /// How many words it has. For excerpts, that is the number in their source.
    pub len: usize,
    pub mixed_words: usize,
    pub invisible_characters: usize,
    /// Its words, until they are put in the corpus.
    numbers: Vec<u32>,
    /// The words that line ends have broken: which parts they have, and their numbers when whole.
    broken: Vec<(Range<usize>, u32)>,
}

/// Some texts, read by one thread with a vocabulary of its own.
#[derive(Default)]
struct Batch {
    texts: Vec<Text>,
    vocabulary: Vocabulary,
    /// The words that stand on both sides of a hyphen, inside a line.
    compounds: HashSet<[u32; 2]>,
    /// How many words the texts have as such. Those after them were made of broken ones.
    written: u32,
}

impl Batch {
    fn new(texts: &[&str]) -> Self {
        let mut batch = Self::default();
        let (mut numbers, mut spans, mut wholes) = (Vec::new(), Vec::new(), Vec::new());
        for text in texts {
            let readings = disguises::readings(text);
            let (mut hyphenated, mut broken, mut previous_end) = (Vec::new(), Vec::new(), None);
            readings.split(text, 0..text.len(), |word, span| {
                let gap = previous_end.replace(span.end).map(|end| end..span.start);
                match gap.and_then(|gap| words::hyphen_between(text, gap)) {
                    Some(Hyphen::InLine) => hyphenated.push(numbers.len()),
                    Some(Hyphen::AtLineEnd) => broken.push(numbers.len()),
                    None => {}
                }
                batch.vocabulary.push(word, &mut numbers);
                spans.push([span.start as u32, span.end as u32]);
            });
            batch.vocabulary.flush(&mut numbers);
            batch.compounds.extend(hyphenated.into_iter().map(|at| [numbers[at - 1], numbers[at]]));
            for chain in broken.chunk_by(|a, b| a + 1 == *b) {
                let parts = chain[0] - 1..chain[chain.len() - 1] + 1;
                let bytes = spans[parts.start][0] as usize..spans[parts.end - 1][1] as usize;
                wholes.push((batch.texts.len(), parts, readings.joined(text, bytes)));
            }
            let (mixed_words, invisible_characters) =
                (readings.mixed.len(), disguises::invisible_characters(text).count());
            // The copies have no room to spare.
            let (spans, numbers) = (spans.split_off(0), numbers.split_off(0));
            batch.texts.push(Text { spans, mixed_words, invisible_characters, numbers, ..Text::default() });
        }
        batch.written = batch.vocabulary.len();
        for (text, parts, whole) in wholes {
            batch.texts[text].broken.push((parts, batch.vocabulary.number(Folded::new(&whole))));
        }
        batch
    }
}

/// Makes one word of each that is `broken`, given the positions of its parts and its number when whole.
pub(crate) fn join_words(numbers: &mut Vec<u32>, spans: &mut Vec<[u32; 2]>, broken: &[(Range<usize>, u32)]) {
    let mut to = broken.first().map_or(numbers.len(), |(parts, _)| parts.start);
    for (index, (parts, whole)) in broken.iter().enumerate() {
        let last = parts.end - 1;
        (numbers[last], spans[last][0]) = (*whole, spans[parts.start][0]);
        let kept = last..broken.get(index + 1).map_or(numbers.len(), |(next, _)| next.start);
        numbers.copy_within(kept.clone(), to);
        spans.copy_within(kept.clone(), to);
        to += kept.len();
    }
    numbers.truncate(to);
    spans.truncate(to);
}

impl Corpus {
    pub fn new(texts: &[&str], threads: usize) -> Result<Self, Error> {
        if let Some(text) = texts.iter().find(|text| u32::try_from(text.len()).is_err()) {
            return Err(Error::TextTooLong { len: text.len() });
        }
        let (share, mut filled) = (texts.iter().map(|text| text.len()).sum::<usize>() / threads + 1, 0);
        let shares = Vec::from_iter(texts.split_inclusive(|text| {
            filled += text.len();
            let is_full = filled >= share;
            filled %= share;
            is_full
        }));
        let mut batches = pool::collect(threads, shares, Batch::new);
        let all_words = batches.iter().flat_map(|batch| &batch.texts).map(|text| text.numbers.len() + 1);
        if all_words.sum::<usize>() > MAX_WORDS {
            return Err(Error::TooManyWords { limit: MAX_WORDS });
        }

        let mut vocabulary = Vocabulary::default();
        let renumbering =
            Vec::from_iter(batches.iter_mut().map(|batch| vocabulary.absorb(&mut batch.vocabulary)));
        let (mut is_written, mut compounds) = (vec![false; vocabulary.len() as usize], HashSet::default());
        for (batch, new) in batches.iter().zip(&renumbering) {
            new[..batch.written as usize].iter().for_each(|&number| is_written[number as usize] = true);
            compounds.extend(batch.compounds.iter().map(|pair| pair.map(|word| new[word as usize])));
        }
        let mut texts = Vec::from_iter(
            batches
                .into_iter()
                .zip(&renumbering)
                .flat_map(|(batch, new)| batch.texts.into_iter().map(move |text| (text, new))),
        );
        // A line may also end at the hyphen of "well-known", which is two words wherever else it stands. So the
        // halves stay apart if some text has them as a compound and none has them as one word.
        pool::collect(threads, &mut texts, |(text, new)| {
            let mut broken = std::mem::take(&mut text.broken);
            broken.retain(|(parts, whole)| {
                is_written[new[*whole as usize] as usize]
                    || !matches!(text.numbers[parts.clone()], [left, right] if compounds.contains(&[left, right].map(|word| new[word as usize])))
            });
            join_words(&mut text.numbers, &mut text.spans, &broken);
        });

        let mut edges = vec![0];
        texts.iter().for_each(|(text, _)| edges.push(edges[edges.len() - 1] + text.numbers.len() as u32 + 1));
        let mut words = vec![0; edges[texts.len()] as usize + 1];
        let mut rest = &mut words[1..];
        let places = texts
            .into_iter()
            .map(|own| (rest.split_off_mut(..=own.0.numbers.len()).expect("it has room"), own));
        let texts = pool::collect(threads, places, |(place, (mut text, new))| {
            place
                .iter_mut()
                .zip(std::mem::take(&mut text.numbers))
                .for_each(|(word, own)| *word = new[own as usize]);
            Text { len: text.spans.len(), ..text }
        });
        edges.iter().for_each(|&edge| words[edge as usize] = barrier(edge as usize));
        Ok(Self { words, texts, edges, weights: vocabulary.weights() })
    }

    /// Turns these words into barriers, so that they are part of no passage.
    pub fn blank(&mut self, positions: Range<usize>) {
        positions.for_each(|position| self.words[position] = barrier(position));
    }

    /// The same for the words that begin in some bytes of a document. Returns their number.
    pub fn blank_bytes(&mut self, document: usize, bytes: Range<usize>) -> usize {
        let words_before =
            |byte| self.texts[document].spans.partition_point(|span| (span[0] as usize) < byte);
        let first = self.positions(document).start as usize;
        let positions = first + words_before(bytes.start)..first + words_before(bytes.end);
        self.blank(positions.clone());
        positions.len()
    }

    /// Makes a document, whose text is that of `excerpts`, stand for their source.
    pub fn stand_for(&mut self, document: usize, excerpts: &Excerpts) {
        let blanked: usize = excerpts.omissions().map(|bytes| self.blank_bytes(document, bytes)).sum();
        let text = &mut self.texts[document];
        text.len = text.len - blanked + excerpts.words_left_out();
        (text.mixed_words, text.invisible_characters) = (excerpts.mixed_words, excerpts.invisible_characters);
    }

    /// Drops all but the first `count` documents.
    pub fn truncate(&mut self, count: usize) {
        self.edges.truncate(count + 1);
        self.words.truncate(self.edges[count] as usize + 1);
    }

    pub fn document_count(&self) -> usize {
        self.edges.len() - 1
    }

    /// The positions of a document's words.
    pub fn positions(&self, document: usize) -> Range<u32> {
        self.edges[document] + 1..self.edges[document + 1]
    }

    pub fn document_at(&self, position: u32) -> usize {
        self.edges.partition_point(|&edge| edge < position) - 1
    }

    /// The bytes of some of a document's words.
    pub fn bytes(&self, document: usize, positions: &Range<u32>) -> [u32; 2] {
        let span = |position: u32| self.texts[document].spans[(position - self.edges[document] - 1) as usize];
        [span(positions.start)[0], span(positions.end - 1)[1]]
    }

    /// `words` as a fraction of the document's.
    pub fn share(&self, document: usize, words: u32) -> f64 {
        f64::from(words) / self.texts[document].len.max(1) as f64
    }

    pub fn strand(&self) -> Strand<'_> {
        Strand { words: &self.words, weights: &self.weights, mask: u32::MAX }
    }
}

fn barrier(position: usize) -> u32 {
    u32::MAX - position as u32
}
