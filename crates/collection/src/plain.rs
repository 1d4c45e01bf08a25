//! Plain text and records, read a piece at a time. Of a source, only its excerpts are held.

use std::borrow::Cow;
use std::io;
use std::num::NonZero;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use igla_documents::SIZE_LIMIT;
use igla_files::{Column, Encoding, Files, Input, Notice, Piece, Sink, Source};
use igla_reuse::{Excerpts, Sieve};

use crate::Listener;
use crate::read::{Reader, too_large};
use crate::text::{Offsets, Text, Texts, Unshared};

/// The most cells that are shown of a first row.
const MOST_COLUMNS: usize = 1000;

const MARK: &[u8] = b"\xEF\xBB\xBF";

/// How a plain text is read.
#[derive(Clone, Copy)]
pub(crate) struct Plain<'a> {
    pub files: &'a Files,
    pub sieve: Option<&'a Sieve>,
    /// Whether all of it is held, beside any excerpts.
    pub keeps_whole: bool,
    /// JSON may spell a NUL, which in other texts shows that they are none.
    pub is_json: bool,
    pub progress: Option<&'a dyn Listener>,
}

/// What is held of one piece.
#[derive(Default)]
struct Part {
    len: usize,
    whole: String,
    excerpts: Excerpts,
    offsets: Offsets,
    encoding: Option<Encoding>,
}

impl Plain<'_> {
    /// What was read before an error is kept, with the error as its gap.
    pub fn read(self, input: Input<'_>) -> io::Result<Text> {
        let text = Text { excerpts: self.sieve.map(|_| Excerpts::default()), ..Text::default() };
        let (mut text, mut len, mut refusal) = (text, 0, None);
        let take = |part: io::Result<Part>| {
            let fits = |part: Part| {
                (text.whole.len() + part.whole.len() <= SIZE_LIMIT).then_some(part).ok_or_else(too_large)
            };
            let Ok(part) = part.and_then(fits).map_err(|error| refusal = Some(error)) else {
                return Break(());
            };
            text.whole += &part.whole;
            text.excerpts.iter_mut().for_each(|excerpts| excerpts.append(&part.excerpts));
            text.offsets.append(len, part.offsets);
            text.code_page = part.encoding.filter(|encoding| encoding.is_single_byte());
            len += part.len as u64;
            Continue(())
        };
        let context = self.sieve.map_or(4, Sieve::context);
        let notices =
            each_piece((self.files, self.progress), input, context, |piece| self.part(&piece), take);
        let (failures, notices): (Vec<_>, _) = notices.into_iter().partition(Notice::is_failure);
        match (refusal, failures.first()) {
            (Some(error), _) => Err(error),
            (_, Some(failure)) if len == 0 => Err(io::Error::other(failure.message())),
            (_, failure) => Ok(Text { gap: failure.map(|it| it.message().into()), notices, ..text }),
        }
    }

    fn part(self, piece: &Piece<'_>) -> io::Result<Part> {
        let (bytes, own) = piece.text();
        let is_inside = |&at: &usize| bytes.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
        let boundary = |at: usize| at + (at..at + 3).take_while(is_inside).count();
        // The context may begin and end inside a character. The text is without those, and without a byte-order mark.
        let [is_first, is_last] = piece.ends();
        let start = if is_first { if bytes.starts_with(MARK) { MARK.len() } else { 0 } } else { boundary(0) };
        let end = if is_last { bytes.len() } else { boundary(bytes.len().saturating_sub(4).max(own.end)) };
        let own = [own.start, own.end]
            .map(|at| if at == 0 { start } else { boundary(at).clamp(start, end) } - start);
        let (text, own) = (valid(&bytes[start..end]), own[0]..own[1]);
        if !self.is_json && memchr::memchr(0, text.as_bytes()).is_some() {
            return Err(io::Error::other("not text, or a document that igla reads"));
        }
        let mut part = Part { len: own.len(), encoding: piece.encoding(), ..Part::default() };
        let mut held = Vec::from_iter(self.sieve.is_none().then_some(0..own.len() as u64));
        if let Some(sieve) = self.sieve {
            part.excerpts = sieve.sift_piece(&text, own.clone(), piece.ends());
            held.extend(part.excerpts.parts());
        }
        if self.keeps_whole {
            part.whole = text[own.clone()].into();
        }
        for Range { start: from, end: to } in held {
            for at in (from..=to).filter(|&at| text.is_char_boundary(own.start + at as usize)) {
                part.offsets.push(at, piece.offset(start + own.start + at as usize));
            }
        }
        Ok(part)
    }
}

impl Reader<'_> {
    /// Each record of a text. Of a source's records, those that share nothing are only counted.
    pub fn records(
        &self,
        source: &Source,
        input: Input<'_>,
        files: (&Files, Option<&dyn Listener>),
    ) -> Texts {
        let work = |piece: Piece<'_>| {
            let (mut records, mut unshared) = (Vec::new(), Unshared::default());
            for (line, record) in piece.records() {
                let cells = record.cells().filter(|cell| !cell.is_empty()).map(valid);
                let whole =
                    cells.reduce(|all, cell| (all.into_owned() + "\n\n" + &cell).into()).unwrap_or_default();
                match self.sieve.map(|sieve| sieve.sift(&whole)) {
                    Some(excerpts) if excerpts.is_empty() => unshared.count(&excerpts, self.check.min_words),
                    excerpts => {
                        let text = Text { whole: whole.into(), excerpts, is_record: true, ..Text::default() };
                        records.push((line, record.name().map(Cow::into_owned), self.lightened(text)));
                    }
                }
            }
            (records, unshared, piece.lines())
        };
        let (mut texts, mut lines) = (Texts::default(), 0);
        let notices = each_piece(files, input, 0, work, |(records, unshared, more_lines)| {
            for (line, name, text) in records {
                self.names_seen[usize::from(name.is_some())].store(true, Relaxed);
                let name = name.unwrap_or_else(|| (lines + line + 1).to_string().into());
                texts.found.push((source.record(&name), Ok(text)));
            }
            texts.unshared.add_unlisted(unshared);
            lines += more_lines;
            Continue(())
        });
        let (failures, notices): (Vec<_>, _) = notices.into_iter().partition(Notice::is_failure);
        let failure =
            |notice: &Notice| (source.clone(), Err(io::Error::other(self.check.listener.describe(notice))));
        texts.found.extend(failures.iter().map(failure));
        Texts { notices, ..texts }
    }

    /// See [`Check::first_row`](crate::Check::first_row).
    pub fn first_row(&self, source: &Source, content: &[u8]) -> io::Result<Vec<String>> {
        let read = |columns: usize| {
            let fields = (1..=columns).flat_map(NonZero::new).map(Column::Number);
            let files = fields.fold(self.table_files(source), Files::field);
            let first = |piece: Piece<'_>| {
                let (_, record) = piece.records().next()?;
                Some(Vec::from_iter(record.cells().map(|cell| valid(cell).into_owned())))
            };
            let mut row = None;
            let notices =
                each_piece((&files, None), Input::slice(source.path(), content), 0, first, |found| {
                    row = found;
                    if row.is_some() { Break(()) } else { Continue(()) }
                });
            let failure = notices.iter().find(|notice| notice.is_failure());
            row.ok_or_else(|| io::Error::other(failure.map_or("it has no rows", Notice::message)))
        };
        // A table of one column has no delimiter, which is refused if a second column is asked for.
        let mut row = read(MOST_COLUMNS).or_else(|error| read(1).map_err(|_| error))?;
        row.truncate(row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        Ok(row)
    }
}

/// Runs [`igla_files::Text::pieces`] on one input, and returns the notices.
fn each_piece<R: Send + 'static>(
    (files, progress): (&Files, Option<&dyn Listener>),
    input: Input<'_>,
    context: usize,
    work: impl Fn(Piece<'_>) -> R + Sync,
    take: impl FnMut(R) -> ControlFlow<()> + Send,
) -> Vec<Notice> {
    struct Notices<'a>(&'a mut Vec<Notice>, Option<&'a dyn Listener>);

    impl Sink<()> for Notices<'_> {
        fn found(&mut self, (): ()) -> io::Result<ControlFlow<()>> {
            Ok(Continue(()))
        }

        fn notice(&mut self, notice: Notice) -> io::Result<ControlFlow<()>> {
            self.0.push(notice);
            Ok(Continue(()))
        }

        fn progress(&mut self, bytes: u64) -> io::Result<ControlFlow<()>> {
            self.1.iter().for_each(|progress| progress.advance(bytes));
            Ok(Continue(()))
        }
    }

    let (mut notices, take) = (Vec::new(), std::sync::Mutex::new(take));
    let searched = files.search([input], Notices(&mut notices, progress), |text| {
        text.pieces(context, &work, |part, _| igla::pool::lock(&take)(part))
    });
    searched.expect("the sink takes failures too");
    notices
}

/// Each byte of invalid UTF-8 becomes a question mark, which keeps the offsets.
fn valid(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text.into()
}
