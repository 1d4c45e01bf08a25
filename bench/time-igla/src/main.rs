//! Times igla's engine, through its public iterators.

use igla::{Finder, Matcher, MatcherBuilder};
use timer::{Answer, Job, Result};

/// An engine's name may list options, as in `matcher+ignore_case`.
fn with_option(builder: MatcherBuilder, option: &str) -> Result<MatcherBuilder> {
    Ok(match option {
        "ignore_case" => builder.ignore_case(true),
        "whole_words" => builder.whole_words(true),
        "word_chars" => builder.word_chars(".-"),
        "domains" => builder.domains(true),
        "unspaced" => builder.unspaced(true),
        "any_space" => builder.any_space(true),
        "ignore_typography" => builder.ignore_typography(true),
        other => return Err(format!("no option is called {other}").into()),
    })
}

fn run(job: &Job) -> Result<String> {
    let backend = igla::backend()?;
    let reply = match job.engine {
        "finder" => job.time_each(
            |pattern| Ok(Finder::new(pattern)),
            |finder, text| Answer::of(finder.find_overlapping_iter(text).map(|start| (0, start))),
        )?,
        "one-shot" => job.time_pairs(|text, pattern| igla::find(text, pattern))?,
        engine if engine.starts_with("matcher") => {
            let builder = engine.split('+').skip(1).try_fold(Matcher::builder(), with_option)?;
            let (reply, matcher) = job.time(
                || Ok(builder.build(&job.patterns)?),
                |matcher, text| Answer::of(matcher.find_iter(text).map(|m| (m.pattern(), m.end()))),
            )?;
            format!("{reply}\tplan={}", matcher.plan().replace(['\t', '\n'], " "))
        }
        other => return Err(format!("no engine is called {other}").into()),
    };
    Ok(format!("{reply}\tbackend={backend}"))
}

fn main() -> Result<()> {
    timer::serve(run)
}
