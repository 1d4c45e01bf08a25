//! The occurrences of a list's patterns in a reader, and then their tally in files.
//!
//! Usage: `cargo run --example occurrences -- LIST [PATH...] < TEXT`

use std::io::{self, Write};

use igla::Matcher;
use igla_files::occurrences::{Options, Searcher, Tally, Wanted};
use igla_files::{Files, Input, List, Writer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut args = std::env::args().skip(1);
    let list =
        List::reader().clean(true).read(args.next().ok_or("usage: occurrences LIST [PATH...] < TEXT")?)?;
    let matcher = Matcher::builder().ignore_case(true).whole_words(true).build(list.patterns())?;
    let (files, mut options) = (Files::new(args).archives(true), Options::default());

    // Any reader is unpacked and decoded as a file is. Occurrences come in batches, borrowed from the text.
    options.line_and_column = true;
    let searcher = Searcher::new(&matcher, options);
    files.search([Input::reader("input", io::stdin())], Writer(io::stdout()), |text| {
        searcher.search(text, |batch, out| {
            for found in batch {
                let (line, column) = found.line_and_column.expect("they were asked for");
                let matched = String::from_utf8_lossy(found.matched());
                writeln!(out.buffer, "{line}:{column}: {matched}").expect("a vector takes any bytes");
                out.spill();
            }
        });
        Ok(())
    })?;

    // A tally is counted on the threads that search, and no occurrence is passed on.
    let tally = Tally::new(list.len());
    options.wanted = Wanted::Tally(&tally);
    let searcher = Searcher::new(&matcher, options);
    files.search(files.walk(), Writer(io::sink()), |text| {
        searcher.search(text, |_, _| {});
        Ok(())
    })?;
    for (place, pattern) in list.patterns().enumerate().filter(|&(place, _)| tally.get(place) > 0) {
        println!("{}\t{}", tally.get(place), String::from_utf8_lossy(pattern));
    }
    Ok(())
}
