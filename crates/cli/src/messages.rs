//! Messages on standard error. Each is one line that starts with `igla: `, has its control
//! characters escaped, and comes after whatever was already given to [`output`].
//!
//! The libraries say what has happened and give its cause. The flag that helps is named here.

use std::fmt::Display;
use std::io;
use std::sync::Mutex;

use igla_files::{Cause, Encoding, Notice, NoticeKind};
use igla_sequences::Problem;

use crate::{output, stderr};

/// Prints a warning or a remark. The exit code is not affected.
pub fn note(message: impl Display) {
    output::flush();
    stderr::print(message);
}

/// Prints an error and lets the run go on; it will end with exit code 2.
pub fn error(message: impl Display) {
    stderr::set_failed();
    note(message);
}

/// Prints a notice about a text as an error or as a remark, as its kind has it.
pub fn tell(notice: &Notice) {
    tell_as(notice.source(), notice);
}

/// The same, with another name for the text. A note that names a flag for opening files is printed only once.
pub fn tell_as(name: impl Display, notice: &Notice) {
    static TOLD: Mutex<Vec<Cause>> = Mutex::new(Vec::new());
    if let (NoticeKind::Unopened, Ok(mut told)) = (notice.kind(), TOLD.lock()) {
        if told.contains(&notice.cause()) {
            return;
        }
        told.push(notice.cause());
    }
    let print = if notice.is_failure() { error } else { note };
    print(format!("{name}: {}", advice(notice)));
}

/// The message of a notice about a text, with the flag that helps.
pub fn advice(notice: &Notice) -> String {
    advised(notice.message(), notice.cause(), "--encoding")
}

pub fn tell_of_list(notice: &Notice) {
    note(format_args!(
        "{}: {}",
        notice.source(),
        advised(notice.message(), notice.cause(), "--list-encoding")
    ));
}

/// An error in reading a list or a map, with its advice.
pub fn of_list(error: io::Error) -> anyhow::Error {
    anyhow::anyhow!(advised(&error, Cause::of(&error), "--list-encoding"))
}

/// `flag` is the one that names the encoding of this input.
fn advised(message: impl Display, cause: Cause, flag: &str) -> String {
    let advice = match cause {
        Cause::Guessed(name) if name == Encoding::UTF_8 => &format!("{flag} names another encoding"),
        Cause::Guessed(name) => return format!("not UTF-8, read as {name} (a guess; {flag} settles it)"),
        Cause::LooksLike(name) => &format!("to read it so, pass {flag} {name}"),
        Cause::UnsureEncoding => &format!("say which with {flag}"),
        Cause::NulInList => &format!("if it is UTF-16, pass {flag} utf-16le or utf-16be"),
        Cause::Archive => "--archives opens this and other zip and tar files",
        Cause::Document => "--documents reads the text of this and other documents",
        Cause::Compressed => "--decompress opens this and other compressed files",
        Cause::Parquet => "search or mask it with igla.columns in Python",
        Cause::JsonEscapes => "--field NAME, --field . or --unescape json searches it as it reads",
        Cause::JsonDocument => "--unescape json searches all of it as it reads",
        Cause::LongLine => "`igla find` has no such limit",
        Cause::UnsureDelimiter => "for a text or a map, --delimiter names the delimiter",
        Cause::TooFewColumns => "--delimiter names the delimiter, and --header skips the first row",
        Cause::TooManyColumns => "or choose the columns with --list-field and --list-label",
        Cause::LikeATable => "--list-field takes one column",
        Cause::PaddedPattern => "--clean-list trims them",
        _ => return message.to_string(),
    };
    format!("{message}; {advice}")
}

/// A problem with motifs or reads, with its advice.
pub fn of_sequences(problem: &Problem, iupac: bool) -> String {
    let advice = match problem {
        Problem::NoNucleotide(..) if iupac => "--iupac does not know it",
        Problem::NoNucleotide(..) => {
            "to search one strand, give `reads` --forward, or `find` no --both-strands"
        }
        Problem::Ambiguous(..) => "with --iupac it matches its bases",
        Problem::LongMotif(_) => "--kmers looks for its parts",
        Problem::LooksInterleaved => "--interleaved keeps pairs together",
        Problem::MatesInOneFile => "without --mates-output they take turns",
        _ => return problem.to_string(),
    };
    format!("{problem}; {advice}")
}

/// The same for an error that may hold one.
pub fn sequence_error(iupac: bool) -> impl Fn(io::Error) -> anyhow::Error {
    move |error| {
        error.downcast().map_or_else(Into::into, |problem| anyhow::anyhow!(of_sequences(&problem, iupac)))
    }
}
