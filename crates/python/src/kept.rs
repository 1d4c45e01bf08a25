//! What was made for the patterns that matched lately. A few patterns make most of the matches.

use pyo3::prelude::*;

/// A call with fewer matches keeps nothing.
const FIRST: usize = 1 << 8;

/// Its size follows the number of matches, so that a call on a short text does not pay for a long list.
pub struct Kept<T> {
    slots: Vec<Option<(usize, T)>>,
    asked: usize,
    most: usize,
}

impl<T: Clone> Kept<T> {
    /// It grows to about `most` slots.
    pub fn new(most: usize) -> Self {
        Self { slots: Vec::new(), asked: 0, most }
    }

    /// What is kept for a pattern if that `fits`, or else what `make` gives.
    #[inline]
    pub fn get_if(
        &mut self,
        pattern: usize,
        fits: impl FnOnce(&T) -> bool,
        make: impl FnOnce() -> PyResult<T>,
    ) -> PyResult<T> {
        self.asked += 1;
        if self.asked.is_power_of_two() && self.asked >= FIRST && self.slots.len() < self.most.min(self.asked)
        {
            self.grow();
        }
        let place = pattern & self.slots.len().wrapping_sub(1);
        match self.slots.get_mut(place) {
            Some(Some((kept, item))) if *kept == pattern && fits(item) => Ok(item.clone()),
            Some(slot) => Ok(slot.insert((pattern, make()?)).1.clone()),
            None => make(),
        }
    }

    #[inline]
    pub fn get(&mut self, pattern: usize, make: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
        self.get_if(pattern, |_| true, make)
    }

    #[cold]
    fn grow(&mut self) {
        let size = self.most.next_power_of_two().min(4 * self.asked);
        for (pattern, item) in std::mem::replace(&mut self.slots, vec![None; size]).into_iter().flatten() {
            self.slots[pattern & (size - 1)] = Some((pattern, item));
        }
    }
}
