use crate::{Flow, Observer, Occurrence};

/// An algorithm that has prepared its patterns and can search any text for them.
pub trait Search<S> {
    /// Reports every occurrence to `observer`, overlapping ones too. Those of one pattern come left to right.
    /// Returns `Break` if the observer stopped the search.
    fn search(&self, text: &[S], observer: &mut impl Observer) -> Flow;

    /// Whether [`search`](Self::search) reports all occurrences left to right, as it does for one pattern.
    fn is_ordered(&self) -> bool {
        true
    }

    /// The start of the leftmost occurrence.
    fn find(&self, text: &[S]) -> Option<usize> {
        let mut leftmost = Leftmost { start: None, stop: self.is_ordered() };
        let _ = self.search(text, &mut leftmost);
        leftmost.start
    }

    /// The starts of all occurrences, in order.
    fn find_all(&self, text: &[S]) -> Vec<usize> {
        self.occurrences(text).iter().map(|occurrence| occurrence.start).collect()
    }

    /// All occurrences, ordered by start, then end.
    fn occurrences(&self, text: &[S]) -> Vec<Occurrence> {
        let mut all = Vec::new();
        let _ = self.search(text, &mut all);
        all.sort();
        all
    }
}

struct Leftmost {
    start: Option<usize>,
    stop: bool,
}

impl Observer for Leftmost {
    fn found(&mut self, occurrence: Occurrence) -> Flow {
        self.start = Some(self.start.map_or(occurrence.start, |start| start.min(occurrence.start)));
        if self.stop { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
