//! Choosing the encoding of an input that has no mark: how far to look, and what to tell the user.

use std::time::{Duration, Instant};

use super::reader::State;
use super::{Decoding, Positioned, Reader, Stored};
use crate::encoding::guess::{Evidence, Verdict};
use crate::encoding::without_cut_end;
use crate::{Cause, Encoding};

/// How far evidence is gathered, from the first byte beyond ASCII.
const NEAR: u64 = 1 << 20;
/// How far ahead a pipe is read, in memory, while a guess rests on a few bytes.
const FAR: u64 = 16 << 20;
/// How long it is given to bring each block, and all of them: meanwhile its matches are held back.
const PATIENCE: Duration = Duration::from_millis(10);
const DEADLINE: Duration = Duration::from_millis(100);

impl Reader<'_> {
    /// Whether a guess would leave an ordinary file as it is, without a word. It is plain ASCII before `offset`.
    pub(crate) fn stays_plain(stored: &Stored<'_>, offset: u64) -> bool {
        let evidence = Evidence::read(Positioned { stored, offset }, NEAR);
        evidence.verdict() == Verdict::Plain && evidence.rival().is_none()
    }

    /// Chooses the encoding, now that a NUL or a byte beyond ASCII lies ahead.
    pub(super) fn decide(&mut self) {
        let mut evidence = self.look_ahead(NEAR);
        // One stray byte must not turn a long UTF-8 text into a code page, so more of it gets a say.
        if evidence.is_thin() {
            evidence = match self.content.again() {
                Some(whole) => Evidence::read(whole, u64::MAX),
                None => self.look_ahead(FAR),
            };
        }
        self.state = State::Plain;
        match (evidence.verdict(), self.decoding) {
            (Verdict::Plain, _) => {
                if let Some(rival) = evidence.rival() {
                    self.remark(
                        Cause::LooksLike(rival),
                        format!("read as UTF-8, though it looks more like {rival}"),
                    );
                }
            }
            (Verdict::Legacy, Decoding::Utf8Or(encoding)) => self.state = State::reading(encoding),
            (Verdict::DamagedUtf8, Decoding::Utf8Or(_)) => self.adopt(vec![Encoding::UTF_8]),
            _ => self.adopt(evidence.guess(&self.purpose)),
        }
    }

    fn look_ahead(&mut self, most_span: u64) -> Evidence {
        // Only a pipe is waited for. A browser has none, and no clock.
        let (mut evidence, mut seen, began) =
            (Evidence::new(most_span), 0, self.content.stored.is_live().then(Instant::now));
        evidence.add(&self.begun);
        loop {
            evidence.add(&self.content.ahead()[seen..]);
            seen = self.content.ahead().len();
            let only_a_cut_character = without_cut_end(self.content.ahead()).is_ascii();
            let patience =
                began.map_or(Duration::ZERO, |began| PATIENCE.min(DEADLINE.saturating_sub(began.elapsed())));
            if evidence.is_enough()
                || !(only_a_cut_character || self.content.is_ready(patience))
                || !self.content.look_further()
            {
                evidence.ended = self.content.is_ended();
                return evidence;
            }
        }
    }

    /// Takes the first of the plausible encodings.
    pub(super) fn adopt(&mut self, mut plausible: Vec<Encoding>) {
        let guessed = plausible.remove(0);
        self.remark(
            Cause::Guessed(guessed),
            match guessed == Encoding::UTF_8 {
                true => "read as UTF-8, though parts of it are not".into(),
                false => format!("not UTF-8, read as {guessed} (a guess)"),
            },
        );
        (self.state, self.alternatives) = (State::reading(guessed), plausible);
    }
}
