//! Which documents are compared with which.

pub(crate) struct Pairing {
    /// Documents with the same group are not compared.
    pub groups: Vec<Option<usize>>,
    /// The number of the first source. With sources, a pair is one document and one source.
    pub first_source: Option<usize>,
    /// For a document that is also a source, and for that source, the other's number.
    pub doubles: Vec<Option<usize>>,
}

impl Pairing {
    /// Those of `documents`, which are in order, that are on the side that `document` is compared with.
    pub fn opposite<'a>(&self, document: usize, documents: &'a [u32]) -> &'a [u32] {
        let Some(first_source) = self.first_source else { return documents };
        let (own, sources) = documents.split_at(documents.partition_point(|&d| (d as usize) < first_source));
        if document < first_source { sources } else { own }
    }

    pub fn apart(&self, document: usize, other: usize) -> bool {
        self.author(document) != self.author(other)
    }

    /// The document's group, or else the first number that it has.
    pub fn author(&self, document: usize) -> Result<usize, usize> {
        let first = self.doubles[document].map_or(document, |double| double.min(document));
        self.groups[first].ok_or(first)
    }

    pub fn compares(&self, document: usize, other: usize) -> bool {
        self.first_source.is_none_or(|first| (document < first) != (other < first))
            && self.apart(document, other)
    }

    /// Whether these two also meet the other way round, with the earlier one as the document.
    pub fn is_repeat(&self, one: usize, other: usize) -> bool {
        let (document, source) = (one.min(other), one.max(other));
        self.doubles[document].is_some() && self.doubles[source].is_some_and(|double| double < document)
    }
}
