//! The rows of one Arrow array of strings or binary, in any of its layouts.

/// A view is a length, and then either the row itself or a prefix, a buffer's number and an offset.
pub const VIEW_SIZE: usize = 16;
const LONGEST_INLINE: usize = 12;

pub enum Layout<'a> {
    Null,
    Offsets32 { offsets: &'a [[u8; 4]], data: &'a [u8] },
    Offsets64 { offsets: &'a [[u8; 8]], data: &'a [u8] },
    Views { views: &'a [[u8; VIEW_SIZE]], data: Vec<&'a [u8]> },
    Listed(&'a [&'a [u8]]),
}

pub struct Rows<'a> {
    /// Where the first row is in the buffers: not 0 in a slice of a longer array.
    pub first: usize,
    pub len: usize,
    pub validity: Option<&'a [u8]>,
    pub layout: Layout<'a>,
}

impl<'a> Rows<'a> {
    pub fn listed(texts: &'a [&'a [u8]]) -> Self {
        Self { first: 0, len: texts.len(), validity: None, layout: Layout::Listed(texts) }
    }

    #[inline]
    pub fn is_valid(&self, row: usize) -> bool {
        match self.validity {
            Some(bits) => arrow_buffer::bit_util::get_bit(bits, self.first + row),
            None => !matches!(self.layout, Layout::Null),
        }
    }

    pub fn may_have_nulls(&self) -> bool {
        self.validity.is_some() || matches!(self.layout, Layout::Null)
    }

    /// The row's text, which is empty for a null. `None` if it lies outside the buffers.
    #[inline]
    pub fn get(&self, row: usize) -> Option<&'a [u8]> {
        // What a null's offsets or view point to is arbitrary.
        if !self.is_valid(row) {
            return Some(&[]);
        }
        let at = self.first + row;
        match &self.layout {
            Layout::Null => Some(&[]),
            Layout::Listed(texts) => Some(texts[at]),
            Layout::Offsets32 { offsets, data } => data
                .get(i32::from_ne_bytes(offsets[at]) as usize..i32::from_ne_bytes(offsets[at + 1]) as usize),
            Layout::Offsets64 { offsets, data } => data
                .get(i64::from_ne_bytes(offsets[at]) as usize..i64::from_ne_bytes(offsets[at + 1]) as usize),
            Layout::Views { views, data } => {
                let view = &views[at];
                let field = |i: usize| u32::from_ne_bytes(view.as_chunks().0[i]) as usize;
                match field(0) {
                    len @ ..=LONGEST_INLINE => Some(&view[4..4 + len]),
                    len => data.get(field(2))?.get(field(3)..)?.get(..len),
                }
            }
        }
    }
}
