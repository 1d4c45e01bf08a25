//! Which listed pattern an alias stands for.
//!
//! A short list gives little to tell its code page by. So its patterns are searched for in every plausible reading, and
//! the text shows which was meant.

/// The aliases follow the listed patterns.
#[derive(Clone, Debug)]
pub struct Origins {
    pub(super) listed: usize,
    pub(super) of_aliases: Vec<usize>,
}

impl Origins {
    pub const NONE: &Self = &Self { listed: usize::MAX, of_aliases: Vec::new() };

    #[inline]
    pub fn of(&self, pattern: usize) -> usize {
        pattern.checked_sub(self.listed).map_or(pattern, |alias| self.of_aliases[alias])
    }
}
