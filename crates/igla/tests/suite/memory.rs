//! What a matcher and a stream hold, by an allocator that counts for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fastrand::Rng;
use igla::Matcher;

struct Counting;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
}

// SAFETY: every call is passed on to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn memory_usage_is_what_dropping_frees() {
    let mut rng = Rng::with_seed(1);
    for (count, lengths, flags) in [(3000, 3..12, 0), (3000, 3..12, 1), (20_000, 32..33, 0), (300, 5..500, 2)]
    {
        let mut word = || (0..rng.usize(lengths.clone())).map(|_| rng.lowercase()).collect::<String>();
        let list: Vec<_> = (0..count).map(|_| word()).collect();
        let builder =
            Matcher::builder().whole_words(flags == 1).ignore_case(flags == 1).any_space(flags == 2);
        let matcher = builder.build(&list).unwrap();
        assert!(matcher.count(list.join(" ").as_bytes()) >= count);
        let (stated, before) = (matcher.memory_usage() as f64, HELD.get());
        drop(matcher);
        let freed = (before - HELD.get()) as f64;
        assert!((0.95..1.05).contains(&(stated / freed)), "{stated} against {freed}");
    }
}

#[test]
fn a_stream_does_not_keep_an_endless_gap() {
    const LIMIT: usize = 10_000;
    for filler in [" ", "\u{AD}", " \u{200B}\n", "\u{301}"] {
        let builder = Matcher::builder().any_space(true).ignore_typography(true).longest_gap(LIMIT);
        let matcher = builder.build([" blue whale", "whale"]).unwrap();
        let (mut stream, mut found, piece) = (matcher.stream(), Vec::new(), filler.repeat(500));
        stream.push(b" blue", |_| unreachable!());
        let before = HELD.get();
        for _ in 0..1500 {
            stream.push(piece.as_bytes(), |_| unreachable!());
            assert!(HELD.get() - before < 30 * LIMIT as isize, "{filler:?}");
        }
        stream.push(b"whale", |each| found.push(each.pattern()));
        stream.finish(|each| found.push(each.pattern()));
        assert_eq!(found, [1]);
    }
}
