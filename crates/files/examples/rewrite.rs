//! Masking in a slice, and then in files where they lie. Each text keeps its encoding.
//!
//! Usage: `cargo run --example rewrite -- WORD [PATH...]`

use std::io;

use igla::Matcher;
use igla_files::rewrite::{Editing, Rewriter, editable};
use igla_files::{Files, Input, Writer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut args = std::env::args().skip(1);
    let word = args.next().ok_or("usage: rewrite WORD [PATH...]")?;
    let matcher = Matcher::builder().whole_words(true).build([&word])?;
    let (files, rewriter) = (Files::new(args), Rewriter::mask(&matcher, b"***", false));

    let (sample, mut masked) = (format!("The word {word} will look like this.\n"), Vec::new());
    let input = Input::slice("sample", sample.as_bytes());
    files.search([input], Writer(&mut masked), |text| rewriter.print(text).map(drop))?;
    print!("{}", String::from_utf8(masked)?);

    // Each file is changed whole or not at all, and the folders of version control are left alone.
    files.search(editable(files.walk(), std::iter::empty()), Writer(io::stdout()), |text| {
        let count = rewriter.edit(text, Editing::InPlace)?;
        if count > 0 {
            text.out.write(format!("{}: {count} masked\n", text.source()).as_bytes());
        }
        Ok(())
    })?;
    Ok(())
}
