//! Dictionary-encoded columns: each value that a row has is searched once, and the results are then dealt to the rows.

use std::collections::HashMap;

use super::rows::Rows;

/// The place of no value.
const UNSEEN: usize = usize::MAX;

/// The keys of one chunk, and its dictionary.
pub struct Encoded<'a> {
    pub keys: Keys<'a>,
    pub values: Rows<'a>,
}

pub struct Keys<'a> {
    pub first: usize,
    pub len: usize,
    pub validity: Option<&'a [u8]>,
    pub bytes: &'a [u8],
    /// The bytes of a key: 1, 2, 4 or 8.
    pub width: usize,
    pub is_signed: bool,
}

impl Keys<'_> {
    /// `None` for a null. A negative key is the largest number.
    #[inline]
    fn get(&self, row: usize) -> Option<usize> {
        let at = self.first + row;
        self.validity.is_none_or(|bits| arrow_buffer::bit_util::get_bit(bits, at)).then(|| {
            let key = match self.width {
                1 => self.bytes[at].into(),
                2 => u16::from_ne_bytes(self.bytes.as_chunks().0[at]).into(),
                4 => u32::from_ne_bytes(self.bytes.as_chunks().0[at]).into(),
                _ => u64::from_ne_bytes(self.bytes.as_chunks().0[at]),
            };
            let is_negative = self.is_signed && key >> (8 * self.width - 1) == 1;
            usize::try_from(key).ok().filter(|_| !is_negative).unwrap_or(usize::MAX)
        })
    }
}

/// The different values of a column's rows, and the place of each row's among them.
#[derive(Default)]
pub struct Distinct<'a> {
    pub values: Vec<&'a [u8]>,
    pub places: Vec<Option<usize>>,
}

impl<'a> Distinct<'a> {
    /// `None` if a key or a value lies outside its buffers.
    pub fn of(chunks: &[Encoded<'a>]) -> Option<Self> {
        let (mut distinct, mut known) = (Self::default(), HashMap::new());
        for Encoded { keys, values } in chunks {
            // A slice of a column has the whole dictionary, which must then cost nothing.
            let mut by_key = vec![UNSEEN; values.len.min(4 * keys.len)];
            for key in (0..keys.len).map(|row| keys.get(row)) {
                let place = match key {
                    Some(key) if key >= values.len => return None,
                    Some(key) if values.is_valid(key) => match by_key.get(key) {
                        Some(&place) if place != UNSEEN => Some(place),
                        _ => {
                            let value = values.get(key)?;
                            let place = *known.entry(value).or_insert_with(|| {
                                distinct.values.push(value);
                                distinct.values.len() - 1
                            });
                            by_key.get_mut(key).into_iter().for_each(|slot| *slot = place);
                            Some(place)
                        }
                    },
                    _ => None,
                };
                distinct.places.push(place);
            }
        }
        Some(distinct)
    }
}
