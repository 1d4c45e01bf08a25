//! What is searched, and how it is read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use igla::pool::Threads;
use igla_documents::Extractor;

use crate::os::os_string;
use crate::records::Settings;
use crate::walk::Names;
use crate::{Column, Decoding, Encoding, Escape, Glob, Walk};

/// The size of a chunk. It stays in a core's L2 cache between the read and the search, and is three of the blocks by
/// which GNU grep tells binary files.
pub(crate) const CHUNK: usize = 288 << 10;

/// The letter of each kind of glob in a [`Files::choice`].
const GLOBS: [(u8, Glob); 3] = [(b'I', Glob::Include), (b'E', Glob::Exclude), (b'D', Glob::ExcludeDir)];

/// Files and folders to search, and how to read them.
///
/// Results come in the order of the paths, each folder depth first and sorted by name, on any number of threads.
/// Compressed files are unpacked. The encoding of a text that is not UTF-8 is guessed, and named in a notice.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Files {
    paths: Arc<[PathBuf]>,
    gitignore: bool,
    pub(crate) chunk_size: ChunkSize,
    pub(crate) names: Names,
    pub(crate) archives: bool,
    pub(crate) documents: Option<Extractor>,
    pub(crate) decoding: Decoding,
    pub(crate) keeps_packed: bool,
    pub(crate) records: Settings,
    pub(crate) threads: Threads,
    pub(crate) line_numbers: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ChunkSize(pub usize);

impl Default for ChunkSize {
    fn default() -> Self {
        Self(
            std::env::var("IGLA_CHUNK_SIZE")
                .ok()
                .and_then(|size| size.parse().ok())
                .unwrap_or(CHUNK)
                .clamp(1, CHUNK),
        )
    }
}

impl Files {
    /// `-` is standard input. Within folders, links are not followed.
    pub fn new(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Self::default().paths(paths)
    }

    /// Puts other paths in place of those that it has.
    pub fn paths(self, paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), ..self }
    }

    /// Takes files whose name matches `glob`. Of all the globs, the last that matches decides. A file that none matches
    /// is skipped if the first glob includes, and taken if it excludes.
    pub fn include(self, glob: &str) -> Self {
        self.glob(Glob::Include, glob.as_bytes())
    }

    /// Skips files whose name matches `glob`.
    pub fn exclude(self, glob: &str) -> Self {
        self.glob(Glob::Exclude, glob.as_bytes())
    }

    /// Skips folders whose name matches `glob`.
    pub fn exclude_dir(self, glob: &str) -> Self {
        self.glob(Glob::ExcludeDir, glob.as_bytes())
    }

    /// Any of those three, for a glob that need not be UTF-8.
    pub fn glob(mut self, kind: Glob, glob: &[u8]) -> Self {
        self.names.add(kind, glob);
        self
    }

    /// Skips `.git` and whatever git is told to ignore.
    pub fn gitignore(self, yes: bool) -> Self {
        Self { gitignore: yes, ..self }
    }

    /// Opens zip and tar files as folders, nested ones too.
    pub fn archives(self, yes: bool) -> Self {
        Self { archives: yes, ..self }
    }

    /// Searches PDF, office and notebook files as the text that `extractor` gives.
    pub fn documents(self, extractor: Extractor) -> Self {
        Self { documents: Some(extractor), ..self }
    }

    /// How the encoding of a text is found. By default it is guessed.
    pub fn decoding(self, decoding: Decoding) -> Self {
        Self { decoding, ..self }
    }

    /// The encoding of texts that have no byte-order mark.
    pub fn encoding(self, encoding: Encoding) -> Self {
        self.decoding(Decoding::Named(encoding))
    }

    /// Takes files as the bytes they are, with no decompression and no decoding, in place of any encoding.
    pub fn raw(self) -> Self {
        self.decoding(Decoding::Raw)
    }

    /// Whether compressed files are unpacked, as they are by default.
    pub fn decompress(self, yes: bool) -> Self {
        Self { keeps_packed: !yes, ..self }
    }

    /// Takes each text for a table or for JSON Lines, and searches only this cell of each record, as it reads once its quotes
    /// and escapes are undone. Each call adds a cell. A match never leaves its cell, and offsets are those of the file.
    ///
    /// A text that begins with a JSON object is JSON Lines, unless a [`delimiter`](Self::delimiter) is given.
    pub fn field(mut self, field: Column) -> Self {
        self.records.fields.push(field);
        self
    }

    /// The cell that gives each [`Record`](crate::Record) its name.
    pub fn name_field(mut self, field: Column) -> Self {
        self.records.has_header |= field.is_name();
        self.records.name_field = Some(field);
        self
    }

    /// The byte between the cells of a table. By default it is a tab, a semicolon or a comma, as the header has it.
    pub fn delimiter(mut self, delimiter: u8) -> Self {
        self.records.delimiter = Some(delimiter);
        self
    }

    /// Whether a table has a header, which is not searched, though no [`field`](Self::field) is given by its name.
    pub fn header(mut self, yes: bool) -> Self {
        self.records.has_header = yes;
        self
    }

    /// Searches the text, or each chosen cell, as it reads once this kind of escape is undone. Each call adds a kind. An
    /// escaped line break ends no line, and offsets are those of the file.
    pub fn unescape(mut self, escape: Escape) -> Self {
        self.records.escapes = self.records.escapes.with(escape);
        self
    }

    /// The number of threads, from 1 to 1,024. The default is one for each core, up to 12.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: Threads::new(Some(count)), ..self }
    }

    /// Gives the results of [`occurrences`](Self::occurrences) their line and column. Lines always have their number.
    pub fn line_numbers(self, yes: bool) -> Self {
        Self { line_numbers: yes, ..self }
    }

    /// Has no effect: reading a file a chunk at a time is faster than mapping it.
    pub fn map_large_files(self, _yes: bool) -> Self {
        self
    }

    /// How many bytes a thread searches at a time, up to the default of 288 KiB. The variable `IGLA_CHUNK_SIZE` sets it
    /// too. A test can make it small, to have many seams in a short text.
    pub fn chunk_size(self, bytes: usize) -> Self {
        Self { chunk_size: ChunkSize(bytes.clamp(1, CHUNK)), ..self }
    }

    /// Its paths and what chooses among their files, as bytes that an index stores: for each, a letter, its value and a NUL.
    #[doc(hidden)]
    pub fn choice(&self) -> Vec<u8> {
        let paths = self.paths.iter().map(|path| (b'P', path.as_os_str().as_encoded_bytes()));
        let globs = self
            .names
            .globs()
            .map(|(kind, glob)| (GLOBS.iter().find(|it| it.1 == kind).map_or(0, |it| it.0), glob));
        let all = paths.chain(globs).chain(self.gitignore.then_some((b'G', &[][..])));
        all.flat_map(|(letter, value)| [&[letter], value, &[0]].concat()).collect()
    }

    /// The files that such a [`choice`](Self::choice) takes now, named as they would be by a walk in the folder `base`.
    #[doc(hidden)]
    pub fn chosen(choice: &[u8], base: &Path) -> impl Iterator<Item = PathBuf> {
        let (mut files, mut operands) = (Self::default(), Vec::new());
        for (&letter, value) in choice.split(|&byte| byte == 0).filter_map(<[u8]>::split_first) {
            match (letter, GLOBS.iter().find(|it| it.0 == letter)) {
                (_, Some(&(_, kind))) => files.names.add(kind, value),
                (b'P', _) if !matches!(value, b"" | b"-") => operands.push(value),
                (b'G', _) => files.gitignore = true,
                _ => {}
            }
        }
        operands.into_iter().flat_map(move |operand| {
            let path = base.join(os_string(operand));
            let unwritten = path.as_os_str().as_encoded_bytes().strip_suffix(operand).map_or(0, <[u8]>::len);
            let mut walk = Walk::new(&[path], files.names.clone(), files.gitignore, false);
            walk.unwritten = unwritten;
            walk.flatten().filter_map(move |file| Some(os_string(file.name().get(unwritten..)?).into()))
        })
    }

    pub(crate) fn decompresses(&self) -> bool {
        !self.keeps_packed && self.decoding != Decoding::Raw
    }

    /// The inputs that the paths stand for, to be given to [`search`](Self::search).
    pub fn walk(&self) -> Walk {
        Walk::new(&self.paths, self.names.clone(), self.gitignore, self.archives)
    }
}
