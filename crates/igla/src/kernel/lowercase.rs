//! Copying text with its ASCII capitals made small.

use crate::vector::{Kernel, Simd};

/// Fills `out`, which is as long as `text`, and tells whether the text is all ASCII.
pub(crate) struct Lowercase<'a> {
    pub text: &'a [u8],
    pub out: &'a mut [u8],
}

impl Kernel for Lowercase<'_> {
    type Output = bool;

    /// The compiler vectorises this loop with the back end's instructions.
    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let mut seen = 0;
        for (out, byte) in self.out.iter_mut().zip(self.text) {
            *out = byte.to_ascii_lowercase();
            seen |= byte;
        }
        seen.is_ascii()
    }
}
