//! Prints the text of the document that is named on the command line.

use igla_documents::{Extractor, Format};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().next_back().ok_or("no file is named")?;
    let content = std::fs::read(&path)?;
    let format = Format::of(path.as_ref(), &content).ok_or("not a document")?;
    let extracted = Extractor::new().extract(format, &content)?;
    print!("{}", extracted.text);
    if let Some(gap) = extracted.gap {
        eprintln!("read only in part: {gap}");
    }
    if extracted.hidden_letters > 0 {
        eprintln!("{} hidden letters were left out", extracted.hidden_letters);
    }
    Ok(())
}
