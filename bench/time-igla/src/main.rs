//! Times igla's engine, through its public iterators.

use igla::{Finder, Matcher};
use timer::{Answer, Job, Result};

fn run(job: &Job) -> Result<String> {
    let backend = igla::backend()?;
    let reply = match job.engine {
        "finder" => job.time_each(
            |pattern| Ok(Finder::new(pattern)),
            |finder, text| Answer::of(finder.find_overlapping_iter(text).map(|start| (0, start))),
        )?,
        "one-shot" => job.time_pairs(|text, pattern| igla::find(text, pattern))?,
        "matcher" | "matcher-ignoring-case" => {
            let builder = Matcher::builder().ignore_case(job.engine != "matcher");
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
