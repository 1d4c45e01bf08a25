//! The engine of the playground: a request in JSON goes in, and `igla-textbook`'s answer comes out.
//!
//! `scripts/playground` compiles this to WebAssembly, and puts it in one file with the folder `page` and the
//! player of `igla explain --html`. Only the module `exports` knows of WebAssembly.

mod examples;
mod exercises;
#[cfg(target_arch = "wasm32")]
mod exports;
mod input;

use std::error::Error;
use std::time::Duration;

use igla_textbook::{Algorithm, Lesson, Stopwatch, Unfinished};
use serde::Deserialize;
use serde_json::{Value, json};

use input::Input;

/// A browser's clock may tick only once a millisecond.
const SHORTEST_RUN: Duration = Duration::from_millis(10);
const RUNS: u32 = 3;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Request {
    Algorithms,
    Explain {
        algorithm: String,
        #[serde(flatten)]
        input: Input,
        #[serde(flatten)]
        options: Options,
    },
    Exercise {
        algorithm: String,
        seed: String,
    },
    Measure {
        algorithm: String,
        #[serde(flatten)]
        input: Input,
    },
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Options {
    first: bool,
    from1: bool,
    bytes: bool,
    joined: bool,
}

/// Answers a `request` in JSON, or with `{"error": WHY}`. Only measuring uses the `long_text` and the `clock`.
pub fn respond(request: &[u8], long_text: &[u8], clock: fn() -> Duration) -> String {
    answer(request, long_text, clock)
        .unwrap_or_else(|error| json!({ "error": error.to_string() }).to_string())
}

fn answer(request: &[u8], long_text: &[u8], clock: fn() -> Duration) -> Result<String, Box<dyn Error>> {
    Ok(match serde_json::from_slice(request)? {
        Request::Algorithms => Value::from_iter(Algorithm::ALL.iter().copied().map(describe)).to_string(),
        Request::Explain { algorithm, input, options } => {
            let (algorithm, mut lesson) = (algorithm.parse()?, Lesson::default());
            lesson.hashing = input.hashing(algorithm)?;
            (lesson.first, lesson.from_one, lesson.bytes) = (options.first, options.from1, options.bytes);
            lesson.joined = options.joined && algorithm.is_joinable();
            // An empty field asks for the tables alone, where there are any.
            let is_alone = input.text.is_empty() && algorithm != Algorithm::Naive && !algorithm.is_index();
            let text = (!is_alone || lesson.joined).then_some(&input.text[..]);
            lesson.explain(algorithm, &input.patterns, text)?.to_player_data()
        }
        Request::Exercise { algorithm, seed } => {
            json!(exercises::draw(algorithm.parse()?, &seed)).to_string()
        }
        Request::Measure { algorithm, input } => {
            let algorithm = algorithm.parse()?;
            let patterns: Vec<Vec<u8>> =
                input.patterns.iter().map(|pattern| pattern.clone().into()).collect();
            let stopwatch = Stopwatch::new(clock, SHORTEST_RUN, RUNS);
            match stopwatch.measure(algorithm, &patterns, long_text, input.hashing(algorithm)?, None) {
                Ok(run) => json!({
                    "build": run.build,
                    "search": run.search,
                    "matches": run.searching.matches,
                    "comparisons": run.searching.comparisons,
                    "lookups": run.searching.lookups,
                }),
                Err(Unfinished::CutOff { after }) => json!({ "cutOff": after }),
                Err(Unfinished::Refused(why)) => json!({ "error": why }),
                Err(other) => json!({ "error": format!("{other:?}") }),
            }
            .to_string()
        }
    })
}

fn describe(algorithm: Algorithm) -> Value {
    json!({
        "name": algorithm.name(),
        "title": algorithm.title(),
        "takesMany": algorithm.takes_many(),
        "isIndex": algorithm.is_index(),
        "isJoinable": algorithm.is_joinable(),
        "examples": {
            "typical": examples::typical(algorithm),
            "best": examples::best(algorithm),
            "worst": examples::worst(algorithm),
        },
    })
}
