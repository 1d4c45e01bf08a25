//! Quick ways to the characters beyond ASCII, and to what is known of them.

use std::sync::OnceLock;

const PAGE: usize = 128;

/// The values of a slow function of a character. They are worked out a page at a time, when one is first asked for.
pub(crate) struct Table<T> {
    of: fn(char) -> T,
    pages: [OnceLock<Box<[T; PAGE]>>; 0x1_0000 / PAGE],
}

impl<T: Copy> Table<T> {
    pub const fn new(of: fn(char) -> T) -> Self {
        Self { of, pages: [const { OnceLock::new() }; _] }
    }

    #[inline]
    pub fn get(&self, c: char) -> T {
        let (page, place) = (c as usize / PAGE, c as usize % PAGE);
        let value = |place| (self.of)(char::from_u32((page * PAGE + place) as u32).unwrap_or_default());
        match self.pages.get(page) {
            Some(values) => values.get_or_init(|| Box::new(std::array::from_fn(value)))[place],
            None => (self.of)(c),
        }
    }
}

/// The characters whose first byte passes a test that no other byte passes, with their offsets.
pub(crate) fn starting_with(
    text: &str,
    test: impl Fn(u8) -> bool + Copy,
) -> impl Iterator<Item = (usize, char)> {
    const BLOCK: usize = 32;
    let has_any = move |block: &[u8]| block.iter().fold(false, |any, &byte| any | test(byte));
    let blocks = text.as_bytes().chunks(BLOCK).enumerate().filter(move |(_, block)| has_any(block));
    let bytes = blocks.flat_map(|(number, block)| (number * BLOCK..).zip(block));
    bytes.filter(move |&(_, &byte)| test(byte)).filter_map(|(at, _)| Some((at, text[at..].chars().next()?)))
}
