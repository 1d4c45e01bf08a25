//! The flags that shape `--experiment growth`.

use anyhow::{bail, ensure};

const MAX_SIZE: usize = 100_000_000;
const MAX_SIZES: usize = 100;

#[derive(Default, PartialEq, clap::Args)]
#[command(about = None, long_about = None)]
pub struct GrowthArgs {
    /// For growth with a PATTERN: each text is TEXT, repeated, and then the pattern [default: a]
    #[arg(long, value_name = "TEXT", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub filler: Option<String>,
    /// For growth: how many characters stand before the pattern, as 10,50,200 or FROM..TO[:STEP]; STEP is FROM by
    /// default
    #[arg(long, value_name = "SIZES", value_parser = parse_sizes, conflicts_with = "length")]
    pub sizes: Option<Sizes>,
    /// For growth with --html: plot on linear axes, and leave out the indexes unless they are named
    #[arg(long, requires = "html")]
    pub linear: bool,
}

/// In order, and without repeats.
#[derive(Clone, PartialEq)]
pub struct Sizes(pub Vec<usize>);

fn parse_sizes(list: &str) -> anyhow::Result<Sizes> {
    let mut sizes = Vec::new();
    for item in list.split(',') {
        let (range, step) = item.split_once(':').map_or((item, None), |(range, step)| (range, Some(step)));
        let (from, to) = range.split_once("..").unwrap_or((range, range));
        let numbers = [from, to, step.unwrap_or(from)].map(|number| number.trim().parse::<usize>());
        let [Ok(from), Ok(to), Ok(step)] = numbers else {
            bail!("write numbers such as 10,50,200, or a range such as 100..1000 or 100..1000:50")
        };
        ensure!(from > 0 && step > 0 && to <= MAX_SIZE, "sizes and steps must be from 1 to {MAX_SIZE}");
        ensure!(from <= to, "the range {from}..{to} is empty");
        sizes.extend((from..to).step_by(step).take(MAX_SIZES).chain([to]));
    }
    sizes.sort_unstable();
    sizes.dedup();
    ensure!(sizes.len() <= MAX_SIZES, "there may be up to {MAX_SIZES} sizes");
    Ok(Sizes(sizes))
}
