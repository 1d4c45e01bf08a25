//! `igla find`: occurrences, with no notion of a line.

mod algorithm;
mod args;
pub mod print;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use anyhow::ensure;
use igla::Matcher;
use igla_files::lists::{AllPatterns, Syntax, Unsure};
use igla_files::occurrences::{Options, Searcher, Tally, Wanted};
use igla_files::{Decoding, ListReader, Text};
use igla_sequences::{Motifs, Spelling};

use crate::args::{NEEDS_LIST, Origins, check_stdin};
use crate::console::{Console, check_apart, quit_with_success};
use crate::stats::Stats;
use crate::{Outcome, messages};
use algorithm::Classic;
pub(crate) use args::Args;
use args::Unit;
use print::Style;

/// A run, as all its threads see it.
struct Find<'a> {
    args: &'a Args,
    matcher: &'a Matcher,
    options: Options<'a>,
    origins: Origins,
    motifs: Option<&'a Motifs>,
    style: Style<'a>,
    many: bool,
    stats: Option<Stats<'a>>,
    found: AtomicBool,
}

pub(crate) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let started = Instant::now();
    ensure!(args.fasta || !args.both_strands, "--both-strands needs --fasta");
    ensure!(args.fasta || !args.iupac, "--iupac needs --fasta");
    args.records.check_delimiter()?;
    let is_brief = args.quiet || args.files_with_matches;
    ensure!(is_brief || !args.all_patterns, "--all-patterns needs -l or -q");
    // A pattern counts as present even where another overlaps it.
    if args.all_patterns {
        args.rule = igla::Rule::All;
    }
    let syntax = if args.hex { Syntax::Hex } else { Syntax::Text };
    ensure!(args.list_label.is_none() || args.patterns.lists().next().is_some(), "{NEEDS_LIST}");
    args.patterns.check_lists(args.matching.lists().next().is_some())?;
    args.matching.read_allowed(&args.patterns, &args.input, syntax, Unsure::TryAll)?;
    let reader =
        args.patterns.reader(&args.input, if args.fasta { Unsure::Guess } else { args.matching.unsure() });
    let reader =
        args.list_label.clone().into_iter().fold(reader, ListReader::label).domains(args.matching.domains);
    let mut patterns = args.patterns.load(&reader, &mut args.operands, syntax)?;
    check_stdin(args.patterns.lists().chain(args.matching.lists()), &args.operands)?;
    args.matching.review(&patterns);
    let mut motifs = None;
    if args.fasta {
        let spelling = Spelling::new(args.both_strands, args.iupac);
        let (named, searched) =
            Motifs::spelled(patterns, spelling).map_err(messages::sequence_error(args.iupac))?;
        named.warning.iter().for_each(|warning| messages::note(messages::of_sequences(warning, args.iupac)));
        (motifs, patterns) = (Some(named), searched);
    }

    let builder = args.matching.builder(args.rule)?.threads(args.walk.threads().for_building(patterns.len()));
    let matcher = builder.build(patterns.searched())?;
    args.matching.review_runs(&matcher);
    let matcher = if args.report.is_about_the_list() { matcher.counting() } else { matcher };
    let classic =
        args.algorithm.map(|name| Classic::new(name, &patterns, args.rule, &args.matching)).transpose()?;

    motifs.iter_mut().for_each(|motifs| motifs.learn_ids(&patterns, &matcher));
    let pattern_count = motifs.as_ref().map_or(patterns.len(), |motifs| motifs.names.len());
    let mut stats = args.stats.begin(&matcher, pattern_count, started, "occurrences")?;
    stats.iter_mut().for_each(|stats| stats.algorithm = args.algorithm);

    let decoding = match args.input.decoding(args.matching.needs_encoding(&patterns)) {
        Decoding::Raw => Decoding::Raw,
        _ if args.hex => Decoding::Bytes,
        decoding => decoding,
    };
    let files = args.records.apply(args.walk.files(&args.operands, decoding)?);
    let all = (args.all_patterns && !patterns.is_empty()).then(|| AllPatterns::new(&patterns, &matcher));
    let tally = args.report.is_about_the_list().then(|| Tally::new(matcher.pattern_count()));
    let mut options = Options::default();
    options.wanted = match (&tally, &all) {
        (Some(tally), _) => Wanted::Tally(tally),
        (_, Some(all)) => Wanted::AllPatterns(all),
        _ if args.count || is_brief => Wanted::Count,
        _ => Wanted::Each,
    };
    options.limit = args.report.max_count.into_iter().chain((is_brief && all.is_none()).then_some(1)).min();
    (options.line_and_column, options.in_chars) = (args.line_number, args.unit == Unit::Chars);
    (options.chars_around, options.wide) = (args.report.around.unwrap_or(0) as usize, args.wide);
    options.engine = classic.as_ref().map(|classic| classic as _);
    let (origins, advice) = (Origins::new(&patterns), patterns.advice());
    // The matcher has its own copy, and a long list is most of the memory.
    let listed = Some(patterns).filter(|_| tally.is_some() || args.list_label.is_some());
    let colors = args.color.colors(false).filter(|_| !args.report.json).unwrap_or_default();
    let style = Style { colors, labels: listed.as_ref().filter(|_| args.list_label.is_some()) };

    let walk = files.walk();
    let (many, console) = (walk.is_many(), Console::new("searching", &walk));
    let find = Find {
        args: &args,
        matcher: &matcher,
        options,
        origins,
        motifs: motifs.as_ref(),
        style,
        many,
        stats,
        found: AtomicBool::new(false),
    };
    files.search(walk, console, |text| find.search(text))?;
    let (found, ended) = (find.found.load(Relaxed), Instant::now());

    let outcome = match tally.as_ref().zip(listed.as_ref()) {
        Some((tally, patterns)) => match matcher.credit(|run| tally.get(run)) {
            Some(counts) => args.report.print_list(patterns, &find.style, |index| counts[index]),
            None => {
                (patterns.len()..matcher.pattern_count())
                    .for_each(|alias| tally.add(find.origins.of(alias), tally.get(alias)));
                let first_id = |index| match &motifs {
                    Some(motifs) => motifs.counted_as(index),
                    None => matcher.lookup(patterns.get(index)).unwrap_or(index),
                };
                let names = motifs.as_ref().map_or(patterns, |motifs| &motifs.names);
                args.report.print_list(names, &find.style, |index| tally.get(first_id(index)))
            }
        },
        None => Outcome::found(found),
    };
    advice.iter().filter(|_| !args.quiet && !found).for_each(messages::tell_of_list);
    find.stats.iter().for_each(|stats| stats.print_at(ended));
    Ok(outcome)
}

impl Find<'_> {
    fn search(&self, text: &mut Text<'_, u8>) -> std::io::Result<()> {
        let report = &self.args.report;
        if !(self.args.count || self.args.files_with_matches || self.args.quiet || report.is_about_the_list())
        {
            check_apart(text)?;
        }
        let (source, style, pages) =
            (text.source(), &self.style, self.args.page_number.then(|| text.pages()));
        let prefix = style.prefix(report, source.name(), self.many || !source.members().is_empty());
        let summary = match self.motifs {
            Some(motifs) => motifs.search((self.matcher, self.options), text, |row, out| {
                report.push_row(out.buffer, &prefix, row, motifs.names.get(row.motif));
                out.spill();
            }),
            None => Searcher::new(self.matcher, self.options).search(text, |batch, out| {
                for mut found in batch {
                    found.pattern = self.origins.of(found.pattern);
                    let page = pages.and_then(|pages| pages.at(found.offsets.start, self.options.in_chars));
                    let paged = page.map(|page| style.with_page(report, &prefix, page));
                    report.push_occurrence(out.buffer, paged.as_ref().unwrap_or(&prefix), &found, style);
                    out.spill();
                }
            }),
        };
        self.stats.iter().for_each(|stats| stats.add(&summary));
        if self.args.quiet && summary.count > 0 {
            quit_with_success(&mut text.out, self.stats.as_ref());
        } else if self.args.files_with_matches && summary.count > 0 {
            style.push_name(report, text.out.buffer, source.name());
            text.out.spill();
        } else if self.args.count && !self.args.quiet {
            report.push_count(text.out.buffer, &prefix, summary.count);
            text.out.spill();
        }
        if summary.count > 0 && !self.found.load(Relaxed) {
            self.found.store(true, Relaxed);
        }
        Ok(())
    }
}
