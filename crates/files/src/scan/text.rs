//! One text of an input, as the caller of a search sees it.

use std::any::Any;
use std::fs::Metadata;
use std::io;
use std::sync::Arc;

use super::chunk::Buffer;
use super::stream::Transformed;
use super::{Out, Transform};
use crate::input::Stored;
use crate::os::Folder;
use crate::{AtomicFile, FileId, Files, Notice, Pages, Reader, Source};

/// What a thread keeps from one text to the next.
#[derive(Default)]
pub(super) struct Scratch {
    pub buffer: Buffer,
    pub found: Option<Box<dyn Any + Send>>,
    pub folder: Folder,
}

/// A file, a member of an archive or the text of a document, open for one search or one [`reader`](Self::reader).
pub struct Text<'a, T> {
    /// Where its results go.
    pub out: Out<'a, T>,
    pub(crate) files: &'a Files,
    pub(crate) stored: &'a Arc<Stored<'a>>,
    pub(super) scratch: &'a mut Scratch,
    pub(super) transformed: Option<Transformed>,
    /// Whether it is to be written again, so that its stored bytes are needed beside its text.
    pub(crate) is_rewritten: bool,
    /// Whether those are needed for another reason.
    pub(crate) keeps_stored: bool,
    /// What takes its place once it is closed: Windows does not replace a file that is open.
    pub(crate) successor: Option<AtomicFile>,
}

/// What the search of one text has come to.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The selected lines, or the occurrences.
    pub count: u64,
    /// The bytes of text that were searched.
    pub bytes: u64,
    /// Whether a line was selected after the text had turned out to be binary.
    pub binary_matches: bool,
}

impl<'a, T: Clone + Send> Text<'a, T> {
    pub(super) fn new(
        out: Out<'a, T>,
        files: &'a Files,
        stored: &'a Arc<Stored<'a>>,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self {
            out,
            files,
            stored,
            scratch,
            transformed: None,
            is_rewritten: false,
            keeps_stored: false,
            successor: None,
        }
    }

    /// What it is called.
    pub fn source(&self) -> &'a Source {
        self.stored.source()
    }

    /// What the system said of the file that it is in, if that is an ordinary one.
    pub fn metadata(&self) -> Option<&'a Metadata> {
        self.stored.ordinary().map(|(_, metadata)| metadata)
    }

    /// Which ordinary file it is in.
    pub fn file_id(&self) -> Option<FileId> {
        self.stored.id()
    }

    /// Whether it is taken out of its file, as a member or the text of a document is.
    pub fn is_inner(&self) -> bool {
        !self.stored.is_outermost()
    }

    /// Its pages, if it is the text of a PDF or of slides.
    pub fn pages(&self) -> &'a Pages {
        &self.stored.pages
    }

    /// Has the search that follows look at what `transform` makes of the text.
    pub fn transform(&mut self, transform: impl Transform + 'static) {
        self.transformed = Some(Transformed::new(Box::new(transform)));
    }

    /// The text itself, for work that is no search.
    ///
    /// # Errors
    /// When it is in UTF-32.
    pub fn reader(&mut self) -> io::Result<Reader<'a>> {
        let mut reader = Reader::unread(self.stored.clone(), self.files);
        reader.read_head()?;
        self.note_unopened(reader.head(), None);
        Ok(reader)
    }

    /// Reports that some or all of it could not be read.
    pub fn fail(&mut self, error: &io::Error) {
        self.out.notice(Notice::failure(self.source(), error));
    }
}
