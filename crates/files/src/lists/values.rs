//! Many short texts in little memory.

/// Texts that may be empty, in one buffer.
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub(super) bytes: Vec<u8>,
    pub(super) ends: Vec<usize>,
}

impl Values {
    /// Adds one at the end.
    pub fn push(&mut self, value: &[u8]) {
        self.bytes.extend_from_slice(value);
        self.ends.push(self.bytes.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The text at a 0-based place.
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// Whether all of them are ASCII.
    pub fn is_ascii(&self) -> bool {
        self.bytes.is_ascii()
    }
}
