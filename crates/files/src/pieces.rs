//! A text or its records a piece at a time, on all threads, for work that is no search.

use std::borrow::Cow;
use std::io;
use std::ops::ControlFlow;
use std::ops::Range;
use std::sync::LazyLock;

use igla::Matcher;

use crate::encoding::Offsets;
use crate::scan::{Chunk, Cut, Overlap, Search};
use crate::{Encoding, Out, Text};

/// A piece of a text as it reads, or some whole records. [`Text::pieces`] gives them.
pub struct Piece<'a> {
    chunk: &'a Chunk<'a>,
    offsets: Offsets<'a>,
}

/// A row of a table, or a line of JSON Lines.
pub struct Record<'a> {
    chunk: &'a Chunk<'a>,
    number: usize,
}

impl<'a> Piece<'a> {
    /// Its text with the context on both sides, and the bytes of that which are its own. Both may end inside a character.
    pub fn text(&self) -> (&'a [u8], Range<usize>) {
        self.chunk.searched()
    }

    /// Whether the whole text begins with [this](Self::text), and whether it ends with it.
    pub fn ends(&self) -> [bool; 2] {
        [self.chunk.offset == 0, self.chunk.last]
    }

    /// The offset in the file of a place in [its text](Self::text).
    pub fn offset(&self, place: usize) -> u64 {
        self.offsets.of(self.chunk.view.start(place))
    }

    /// The encoding that it was decoded from.
    pub fn encoding(&self) -> Option<Encoding> {
        self.chunk.encoding
    }

    /// Its records, if [fields](crate::Files::field) were chosen. Each comes with the number of lines before it in
    /// the piece. A blank line is no record.
    pub fn records(&self) -> impl Iterator<Item = (usize, Record<'a>)> + use<'a> {
        let (chunk, mut lines, mut done) = (self.chunk, 0, self.chunk.own.start);
        let all = chunk.view.cells().into_iter().flat_map(|cells| &cells.records).enumerate();
        all.filter(|(_, record)| !chunk.text()[record.stored()].trim_ascii().is_empty()).map(
            move |(number, record)| {
                let start = record.stored().start;
                lines += bytecount::count(&chunk.text()[std::mem::replace(&mut done, start)..start], b'\n');
                (lines, Record { chunk, number })
            },
        )
    }

    /// How many lines its records take up.
    pub fn lines(&self) -> usize {
        self.chunk.parsed.lines
    }
}

impl<'a> Record<'a> {
    /// What its chosen cells say.
    pub fn cells(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let (text, number) = (self.chunk.searched().0, self.number);
        let cells =
            self.chunk.view.cells().into_iter().flat_map(move |cells| cells.of(&cells.records[number]));
        cells.map(|cell| &text[cell.range()])
    }

    /// What the cell that [names](crate::Files::name_field) it says. `None` if it has no such cell.
    pub fn name(&self) -> Option<Cow<'a, [u8]>> {
        let record = &self.chunk.view.cells()?.records[self.number];
        self.chunk.parsed.naming.as_ref()?.name(&self.chunk.text()[record.stored()])
    }
}

struct Work<F> {
    context: usize,
    work: F,
}

impl<R: Send + 'static, F: Fn(Piece<'_>) -> R + Sync> Search for Work<F> {
    type Found = Option<R>;

    fn matcher(&self) -> &Matcher {
        static EMPTY: LazyLock<Matcher> =
            LazyLock::new(|| Matcher::new([""; 0]).expect("no pattern is at fault"));
        &EMPTY
    }

    fn cut(&self) -> Cut<'_> {
        Cut::Anywhere(Overlap {
            matcher: self.matcher(),
            is_wide: false,
            chars_around: self.context.div_ceil(4),
        })
    }

    fn search(&self, chunk: &mut Chunk<'_>, found: &mut Self::Found) {
        *found = Some((self.work)(Piece { chunk, offsets: chunk.offsets() }));
    }

    fn needs_only_matches(&self) -> bool {
        false
    }
}

impl<T: Clone + Send> Text<'_, T> {
    /// Gives each piece to `work`, on any thread, and its results to `take`, in order and until it breaks. A piece comes with
    /// about `context` bytes of the text on each side; records come with none.
    ///
    /// # Errors
    /// When the text cannot be read to its end. All that came before has been taken.
    pub fn pieces<R: Send + 'static>(
        &mut self,
        context: usize,
        work: impl Fn(Piece<'_>) -> R + Sync,
        mut take: impl FnMut(R, &mut Out<'_, T>) -> ControlFlow<()> + Send,
    ) -> io::Result<()> {
        self.read(&Work { context, work }, |_, found, out| {
            found.take().map_or(ControlFlow::Continue(()), |found| take(found, out))
        })
    }
}
