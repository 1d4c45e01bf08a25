//! Ignoring case without folding the whole text.
//!
//! The front of each pattern is spelt in every way that folds to it, and a filter looks for those spellings in the text
//! as it is. Only the stretches at its candidates are copied, to be folded and searched. Folding all of the text takes
//! 2.3 to 3.5 times as long on one or five words beyond ASCII (benchmark: `case`).

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Edit, Folded};
use crate::kernel::marks::SPAN;
use crate::many::{Funnel, Patterns, Settings};
use crate::unicode::fold_case;

/// The bit by which ASCII capitals differ, and most others. It counts in no byte, so those need no spelling.
const CASE_BIT: u8 = 0x20;

/// No pattern has this byte, so no match runs from one excerpt into the next.
const SEPARATOR: u8 = 0xFF;

/// Beside the search for more patterns, or for longer ones, folding everything costs little.
const MOST_PATTERNS: usize = 2000;
const LONGEST: usize = 1024;

/// A front ends at this many bytes, or before it has too many spellings: its share of these, within the bounds.
const FRONT: usize = 32;
const SPELLINGS: usize = 256;
const SPELLINGS_EACH: (usize, usize) = (16, 32);

/// Building takes as long as folding this many bytes for each pattern.
const BUILDING: usize = 32 << 10;

/// Excerpts must be less than one part in this many of a block, or else this many bytes are folded whole.
/// On `russian/200` of the benchmark `case`, 2 parts lose 15%, a quarter of the pause 9%, and no pause 40%.
const PARTS: usize = 4;
const PAUSE: usize = 1 << 20;

pub(super) struct Excerpts {
    settings: Settings,
    /// How many bytes are to be folded whole before excerpts are tried.
    pause: AtomicUsize,
    spellings: OnceLock<(Patterns, Funnel)>,
}

/// The spellings of a front of a folded pattern, without their bit [`CASE_BIT`].
fn spell(pattern: &str, variants: &[char], most: usize) -> Vec<Vec<u8>> {
    let mut fronts = vec![Vec::new()];
    for (at, character) in pattern.char_indices().take_while(|&(at, _)| at < FRONT) {
        let equals =
            variants.iter().copied().filter(|&variant| fold_case(variant) == character).chain([character]);
        let mut forms: Vec<Vec<u8>> =
            equals.map(|equal| equal.to_string().bytes().map(|byte| byte | CASE_BIT).collect()).collect();
        forms.sort_unstable();
        forms.dedup();
        if at > 0 && fronts.len() * forms.len() > most {
            break;
        }
        fronts = fronts
            .iter()
            .flat_map(|front| forms.iter().map(move |form| [&front[..], form].concat()))
            .collect();
    }
    fronts
}

impl Excerpts {
    pub(super) fn new(settings: Settings, patterns: &Patterns, are_utf8: bool) -> Self {
        let pause = match patterns.count() {
            count @ 1..=MOST_PATTERNS if are_utf8 && patterns.longest() <= LONGEST => {
                if settings.forced.eager { 0 } else { BUILDING * (count + 8) }
            }
            _ => usize::MAX,
        };
        Self { settings, pause: AtomicUsize::new(pause), spellings: OnceLock::new() }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.spellings.get().map_or(0, |(spellings, funnel)| spellings.memory_usage() + funnel.memory_usage())
    }

    fn build(&self, patterns: &Patterns, variants: &[char]) -> (Patterns, Funnel) {
        let most = (SPELLINGS / patterns.count()).clamp(SPELLINGS_EACH.0, SPELLINGS_EACH.1);
        let all =
            patterns.iter().flat_map(|pattern| spell(&String::from_utf8_lossy(pattern), variants, most));
        let spellings = Patterns::collect(all, |spelling, out| out.extend_from_slice(spelling));
        let spellings = spellings.expect("spellings are few and short, and none is empty");
        let funnel = Funnel::for_spellings(self.settings, &spellings, (CASE_BIT, patterns.count() == 1));
        (spellings, funnel)
    }

    /// Copies the stretches of a block in which a match may start, and lists the gaps as edits; or tells that this
    /// does not pay. A stretch holds the whole match unless folding changes the length of one of its characters.
    pub(super) fn take(
        &self,
        (patterns, variants): (&Patterns, &[char]),
        (text, starts): (&[u8], usize),
        excerpts: &mut Vec<u8>,
        Folded { origin, edits, candidates, .. }: &mut Folded,
    ) -> bool {
        let eager = self.settings.forced.eager;
        match self.pause.load(Relaxed) {
            usize::MAX => return false,
            // A short text is not worth a store that other threads would wait for.
            _ if starts < SPAN / 8 && !eager => return false,
            0 => {}
            pause => {
                self.pause.store(pause.saturating_sub(starts), Relaxed);
                return false;
            }
        }
        let (spellings, funnel) = self.spellings.get_or_init(|| self.build(patterns, variants));
        let end = starts.min((text.len() + 1).saturating_sub(*funnel.part.lengths.start()));
        excerpts.clear();
        edits.clear();
        let (mut copied, mut pays) = (0, true);
        let mut copy = |start: usize, length: usize, excerpts: &mut Vec<u8>| {
            if start > copied {
                edits
                    .push(Edit { folded: excerpts.len()..excerpts.len() + 1, original_end: *origin + start });
                excerpts.push(SEPARATOR);
            }
            let from = start.max(copied);
            copied = from.max(text.len().min(start + length));
            excerpts.extend_from_slice(&text[from..copied]);
        };
        for from in (0..end).step_by(SPAN) {
            funnel.mark(text, from..end.min(from + SPAN), candidates);
            let count = funnel.list(text, candidates);
            candidates
                .listed(count)
                .iter()
                .for_each(|&start| copy(start as usize, patterns.longest() + 4, excerpts));
            if excerpts.len() > starts.max(SPAN) / PARTS && !eager {
                self.pause.store(PAUSE, Relaxed);
                pays = false;
                break;
            }
        }
        copy(starts, 0, excerpts);
        funnel.review(spellings, text, end, candidates);
        pays
    }
}
