//! The pages of a document's text.

/// Where each page of a PDF, or each slide, is in its text.
#[derive(Clone, Debug, Default)]
pub struct Pages {
    /// The offsets at which the page changes, in bytes and in characters, and its number from there on.
    starts: Vec<([u64; 2], usize)>,
}

impl Pages {
    pub(super) fn new(text: &str, starts: &[(usize, usize)]) -> Self {
        let (mut done, mut chars) = (0, 0);
        let start = |&(at, page): &(usize, usize)| {
            chars += bytecount::num_chars(
                text.as_bytes().get(std::mem::replace(&mut done, at)..at).unwrap_or_default(),
            );
            ([at as u64, chars as u64], page)
        };
        Self { starts: starts.iter().map(start).collect() }
    }

    /// The page, from 1, of the byte at `offset`, or with `in_chars` of the character. `None` in a text without pages.
    pub fn at(&self, offset: u64, in_chars: bool) -> Option<usize> {
        let before = self.starts.partition_point(|(start, _)| start[usize::from(in_chars)] <= offset);
        self.starts[..before].last().map(|&(_, page)| page)
    }
}
