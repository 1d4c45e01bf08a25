//! Telling whether a line or a text holds every pattern of a list.

use igla::Matcher;

use super::List;

/// The distinct patterns of a list. Those that the matcher takes for equal count as one, and so does a pattern with its
/// aliases.
#[derive(Clone, Debug)]
pub struct AllPatterns {
    /// For each pattern of the matcher, the number of the distinct one that it stands for.
    numbers: Vec<u32>,
    count: usize,
}

impl AllPatterns {
    /// `matcher` was built from the list's [`searched`](List::searched) patterns.
    pub fn new(list: &List, matcher: &Matcher) -> Self {
        let (mut numbers, mut count) = (vec![u32::MAX; matcher.pattern_count()], 0);
        let mut of_list = Vec::with_capacity(list.len());
        for pattern in list.patterns() {
            let mut unused = u32::MAX;
            let number = matcher.lookup(pattern).map_or(&mut unused, |id| &mut numbers[id]);
            if *number == u32::MAX {
                (*number, count) = (count as u32, count + 1);
            }
            of_list.push(*number);
        }
        for (place, alias) in list.aliases() {
            if let Some(number @ &mut u32::MAX) = matcher.lookup(alias.as_bytes()).map(|id| &mut numbers[id])
            {
                *number = of_list[*place];
            }
        }
        Self { numbers, count }
    }
}

/// The patterns that have been seen.
#[derive(Default)]
pub(crate) struct Checklist {
    is_seen: Vec<bool>,
    seen: Vec<usize>,
}

impl Checklist {
    pub fn clear(&mut self) {
        self.seen.drain(..).for_each(|number| self.is_seen[number] = false);
    }

    /// Adds patterns of the matcher, and returns whether all have now been seen.
    pub fn check(&mut self, all: &AllPatterns, patterns: impl Iterator<Item = usize>) -> bool {
        self.is_seen.resize(self.is_seen.len().max(all.count), false);
        for number in patterns.map(|pattern| all.numbers[pattern] as usize) {
            if self.is_seen.get_mut(number).is_some_and(|is_seen| !std::mem::replace(is_seen, true)) {
                self.seen.push(number);
                if self.seen.len() == all.count {
                    break;
                }
            }
        }
        self.seen.len() == all.count
    }
}
