//! Every format, from files that the tests make: what is read, what is hidden, and what is named as not read.

mod flowing;
mod make;
mod office;
mod pdf;
mod robust;

use igla_documents::{Error, Extracted, Extractor, Format};
use make::*;

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Extracted, Error> {
    let format = Format::of(name.as_ref(), content.as_ref()).expect("it is a document");
    Extractor::new().extract(format, content.as_ref())
}

/// Checks the text, and how many letters were hidden.
#[track_caller]
fn assert_seen(name: &str, content: impl AsRef<[u8]>, text: &str, hidden_letters: usize) {
    let found = read(name, content).unwrap();
    assert_eq!((&*found.text, found.hidden_letters, found.gap), (text, hidden_letters, None));
}

#[track_caller]
fn assert_text(name: &str, content: impl AsRef<[u8]>, text: &str) {
    assert_seen(name, content, text, 0);
}

/// Checks that some text is read, and that the rest is named.
#[track_caller]
fn assert_gap(name: &str, content: impl AsRef<[u8]>, text: &str, cause: &str) {
    let found = read(name, content).unwrap();
    assert!(
        found.text.contains(text) && found.gap.as_ref().is_some_and(|gap| gap.contains(cause)),
        "{found:?}"
    );
}
