//! All that the outputs tell.

use igla_reuse::{Comparer, Comparison, Pair};

use crate::{Check, Collection, Setting};

/// What a [`Check`] has found.
pub struct Findings<'a> {
    pub(crate) check: &'a Check<'a>,
    pub(crate) comparer: Comparer,
    /// The texts.
    pub collection: Collection,
    /// What they share.
    pub comparison: Comparison,
}

/// "1 pair", "2 pairs".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The words of a pair's longest passage.
pub fn longest_passage(pair: &Pair) -> usize {
    pair.passages.iter().map(|passage| passage.words()).max().unwrap_or(0)
}

impl Findings<'_> {
    /// What a reader must know not to take the list for complete, and what was seen through.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = self.caps();
        let documents = self.collection.documents.iter().enumerate().filter(|(_, own)| !own.is_double);
        let short = documents
            .clone()
            .filter(|&(number, _)| self.comparison.documents[number].words < self.check.min_words);
        let names: Vec<_> = short.map(|(_, document)| document.source.to_string()).collect();
        let (named, unnamed) = (&names[..names.len().min(10)], self.collection.unshared.short);
        let short = match (named.join(", "), names.len() - named.len() + unnamed) {
            (names, 0) => names,
            (names, more) if names.is_empty() => count(more, "source"),
            (names, more) => format!("{names} and {more} more"),
        };
        remarks.extend((!short.is_empty()).then(|| format!("Too short to hold a passage: {short}.")));
        for (number, document) in documents {
            remarks.extend(self.notes(number).iter().map(|note| format!("{} has {note}.", document.source)));
        }
        remarks
    }

    /// The caps that took effect.
    pub(crate) fn caps(&self) -> Vec<String> {
        let Comparison { pairs, pairs_capped, .. } = &self.comparison;
        let mut remarks = Vec::new();
        let mut tell =
            |cap, setting| remarks.push(self.check.listener.advised(cap, setting, "raises the cap") + ".");
        if *pairs_capped {
            let listed = count(pairs.len(), "pair");
            tell(format!("The list is capped at the {listed} with the highest shares"), Setting::MaxPairs);
        }
        if let capped @ 1.. = pairs.iter().filter(|pair| pair.passages_capped).count() {
            let capped = count(capped, "pair");
            tell(
                format!("The passages of {capped} are capped, though the shares count them all"),
                Setting::MaxPassages,
            );
        }
        remarks
    }

    /// What a document has that a reader does not see.
    pub(crate) fn notes(&self, document: usize) -> Vec<String> {
        let summary = &self.comparison.documents[document];
        let hidden = self.collection.documents[document].text.hidden_letters + summary.invisible_characters;
        let notes = [
            (hidden > 0)
                .then(|| format!("hidden text: {} that a reader does not see", count(hidden, "character"))),
            (summary.mixed_words > 0).then(|| {
                format!("mixed alphabets: look-alike letters in {}", count(summary.mixed_words, "word"))
            }),
        ];
        notes.into_iter().flatten().collect()
    }
}
