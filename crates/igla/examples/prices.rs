//! Measures the prices in `src/many/prices.rs`, and prints each beside the figure that the planner uses.
//!
//! Each price is the difference between two forced searches that differ in that step alone.

use std::cell::{Cell, RefCell};
use std::hint::black_box;
use std::time::Instant;

use igla::forced::{Forced, Method, Shape};
use igla::prices;
use igla::{Matcher, MatcherBuilder};

const SIZE: usize = 2 << 20;

/// In a text made of candidates, they stand this many bytes apart.
const SPACING: usize = 32;

/// Everything is measured this many times over, so that each figure meets a quiet moment.
const ROUNDS: usize = 30;

#[derive(Default)]
struct Clock {
    /// The least nanoseconds that each timing of a round has taken, and how many of this round are done.
    least: RefCell<Vec<f32>>,
    done: Cell<usize>,
    table: RefCell<String>,
}

impl Clock {
    fn time<T>(&self, work: impl Fn() -> T) -> f32 {
        black_box(work());
        let (start, mut least) = (Instant::now(), self.least.borrow_mut());
        black_box(work());
        let (taken, turn) = (start.elapsed().as_secs_f32() * 1e9, self.done.replace(self.done.get() + 1));
        if turn == least.len() {
            least.push(taken);
        }
        least[turn] = least[turn].min(taken);
        least[turn]
    }

    /// Nanoseconds for each byte of the text.
    fn search(&self, builder: MatcherBuilder, list: &[String], text: &[u8]) -> f32 {
        let matcher = builder.build(list).expect("no pattern is empty");
        self.time(|| matcher.count(text)) / text.len() as f32
    }

    fn show(&self, name: &str, used: f32, measured: f32) {
        *self.table.borrow_mut() += &format!("{name:24}{used:10.3}{measured:10.3}\n");
    }
}

fn forcing(method: Method) -> MatcherBuilder {
    Matcher::builder().force(Forced { method: Some(method), ..Forced::default() })
}

fn grams(gram: usize, stride: usize, bits: u32) -> Method {
    Method::Grams(Shape { gram, stride, bits })
}

/// The patterns are digits and the text is letters with other halves, so that no filter passes anything.
fn filters(clock: &Clock, random: &mut fastrand::Rng) {
    let text: Vec<u8> = (0..SIZE).map(|_| random.u8(b'j'..=b'o') ^ (random.u8(..2) << 5)).collect();
    let list = ["0123".repeat(10), "4567".repeat(11)];
    let by = |method| clock.search(forcing(method), &list, &text);
    clock.show("LONE", prices::LONE, clock.search(Matcher::builder(), &list[..1], &text));
    let vector = if igla::backend() == Ok("avx512") { 64.0 } else { 32.0 };
    let [few, many] = [3, 7].map(|probes| by(Method::Teddy { probes }));
    let (probe, pass) = ((many - few) / 4.0, few - 0.75 * (many - few));
    clock.show("PASS", prices::PASS, pass);
    let cutting = |text: &[u8]| clock.search(forcing(Method::Words).whole_words(true), &list, text) - pass;
    clock.show("CUT", prices::CUT, cutting(&text));
    let greek = String::from_iter((0..SIZE / 2).map(|_| random.char('α'..='ω')));
    clock.show("DECODE", prices::DECODE, 2.0 * (cutting(greek.as_bytes()) - cutting(&text)));
    clock.show("PROBE", prices::PROBE, probe * vector);
    let twins = ["0123".repeat(10), "0123".repeat(11)];
    let [one, three] = [1, 3].map(|bytes| clock.search(forcing(Method::Common { bytes }), &twins, &text));
    clock.show("COMMON", prices::COMMON, (three - one) / 2.0 * vector);
    let lane = (by(grams(16, 1, 9)) - by(grams(4, 1, 9))) / 3.0;
    clock.show("LANE", prices::LANE, lane);
    let [every, fourth] = [1, 4].map(|stride| by(grams(4, stride, 9)));
    let sample = (every - fourth) / 0.75;
    clock.show("SHIFT_OR", prices::SHIFT_OR, sample - lane);
    clock.show("VERDICTS", prices::VERDICTS, every - sample - pass);
    let bloom = grams(16, 8, 9);
    clock.show("BLOOM", prices::BLOOM, 8.0 * (by(bloom) - pass) - 4.0 * lane);
    let scalar = Forced { backend: Some("scalar"), method: Some(bloom), ..Forced::default() };
    let scalar = clock.search(Matcher::builder().force(scalar), &list, &text);
    clock.show("BLOOM_SCALAR", prices::BLOOM_SCALAR, 8.0 * (scalar - pass) - 4.0 * lane);
    for (kibibytes, used) in prices::MISS {
        let bits = (kibibytes << 7).ilog2();
        clock.show(
            &format!("MISS {} KiB", kibibytes),
            used,
            4.0 * (by(grams(16, 4, bits)) - by(grams(16, 4, 9))),
        );
    }
}

/// The filter sees the first eight letters of a word, and the screen the first twelve.
fn candidates(clock: &Clock, random: &mut fastrand::Rng) {
    let listed: Vec<String> =
        (0..1000).map(|i| (0..12 + i % 4).map(|_| random.lowercase()).collect()).collect();
    let unlisted: Vec<_> = listed.iter().map(|word| [&word[..10], "0", &word[11..]].concat()).collect();
    let mut text = |before: &str, words: &[String]| {
        let mut text = vec![b'-'; SIZE];
        for at in (0..SIZE).step_by(SPACING).map(|at| at + random.usize(..16)).collect::<Vec<_>>() {
            let word = [before, &words[random.usize(..words.len())]].concat();
            text[at..at + word.len()].copy_from_slice(word.as_bytes());
        }
        text
    };
    let each = |builder: MatcherBuilder, text: &[u8]| {
        (clock.search(builder.clone(), &listed, text) - clock.search(builder, &listed, &vec![b'-'; SIZE]))
            * SPACING as f32
    };
    let (filter, matching, missing) = (grams(4, 1, 12), text("", &listed), text("", &unlisted));
    let list = each(forcing(filter).whole_words(true), &text("a", &listed));
    clock.show("LIST", prices::LIST, list);
    clock.show("SCREEN", prices::SCREEN, each(forcing(filter), &missing) - list);
    clock.show("LOOK_UP", prices::LOOK_UP, each(forcing(Method::Words).whole_words(true), &matching) - list);
    clock.show("WALK", prices::WALK, each(forcing(filter), &matching) - list);
    let eager = Matcher::builder().force(Forced { method: Some(filter), eager: true, ..Forced::default() });
    clock.show("EXCERPT", prices::EXCERPT, each(eager.ignore_case(true), &matching) - list);

    let building = |method, count| clock.time(|| forcing(method).build(&listed[..count])) / count as f32;
    clock.show(
        "ENTER",
        prices::ENTER,
        (building(grams(4, 4, 9), 1000) - building(grams(4, 1, 9), 1000)) / 3.0,
    );
    let [few, many] = [2, 7].map(|probes| building(Method::Teddy { probes }, 200));
    clock.show("DEAL", prices::DEAL, (many - few) / 5.0);
}

fn main() {
    let clock = Clock::default();
    for _ in 0..ROUNDS {
        clock.done.set(0);
        clock.table.borrow_mut().clear();
        let mut random = fastrand::Rng::with_seed(1);
        filters(&clock, &mut random);
        candidates(&clock, &mut random);
    }
    print!("{:24}{:>10}{:>10}\n{}", "nanoseconds", "in use", "measured", clock.table.borrow());
}
