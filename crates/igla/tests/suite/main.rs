//! One suite for every engine and back end, against a brute-force oracle.

mod api;
mod finder;
mod guard;
mod linear;
mod matcher;
mod memory;
mod ngrams;
mod options;
mod oracle;
mod planner;
mod texts;
mod words;

/// A back end that this processor lacks is left out in silence, so the run says which ones it had. The test harness
/// hides what `eprintln!` prints, but not what is written to the stream itself.
#[test]
fn the_back_ends_are_named() {
    use std::io::Write;

    let names = Vec::from_iter(igla::forced::Forced::backends().iter().filter_map(|forced| forced.backend));
    assert!(names.contains(&"scalar") && names.contains(&igla::backend().unwrap()));
    writeln!(std::io::stderr(), "back ends tried: {}", names.join(", ")).unwrap();
}
