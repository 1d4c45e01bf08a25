//! What a query finds.

use std::ops::Range;

/// One occurrence in an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub(super) document: usize,
    pub(super) pattern: usize,
    pub(super) stored: (u64, u64),
    pub(super) text: (u64, u64),
}

impl Match {
    /// The number of the document; see [`Index::document`](crate::Index::document).
    pub fn document(&self) -> usize {
        self.document
    }

    /// The pattern's 0-based place in the list given.
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The offset of the first byte in the document's source.
    pub fn start(&self) -> u64 {
        self.stored.0
    }

    /// The offset after the last byte in the document's source.
    pub fn end(&self) -> u64 {
        self.stored.1
    }

    /// The range to ask [`Index::text`](crate::Index::text) for. It differs from `start()..end()` only in a document that was
    /// decoded from another encoding.
    pub fn text_range(&self) -> Range<u64> {
        self.text.0..self.text.1
    }
}
