//! From the operands to the documents: which files count, whose they are, and which could not be read.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::ops::ControlFlow::Continue;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use anyhow::bail;
use igla::pool;
use igla_files::{Entry, FileId, Notice, Source};

use super::code_pages::Known;
use super::read::{Reader, is_litter};
use super::text::{Text, Texts, Unshared};
use super::{Args, authors, code_pages};
use crate::progress::Progress;
use crate::stderr::without_error_number;
use crate::{messages, output};

/// How many bytes of whole sources are held for the report. It has the excerpts of the others.
const WHOLE_SOURCES: usize = 8 << 20;
/// How many notes about files are kept for the report. Standard error gets them all.
const MOST_NOTICES: usize = 1000;
/// How many files a thread may be ahead of one that is slow.
const DEPTH: usize = 64;

pub(super) struct Document {
    pub source: Source,
    pub text: Text,
    /// Documents of one group are not compared.
    pub group: Option<usize>,
    /// For a source, the number that it also has as a document.
    pub same_as: Option<usize>,
    /// Whether it is a source that was read as a document too. If it is too short for a passage, nothing of it is held.
    pub is_double: bool,
    /// See [`Places::of`].
    place: PathBuf,
}

/// A file that was not read, or not all of it.
pub(super) struct Problem {
    pub source: Source,
    pub cause: String,
}

pub(super) struct Collection {
    /// The documents, then the sources.
    pub documents: Vec<Document>,
    pub first_source: Option<usize>,
    pub templates: Vec<Document>,
    pub problems: Vec<Problem>,
    /// The first of the notes about how files were read.
    pub notices: Vec<Notice>,
    pub unshared: Unshared,
}

impl Collection {
    pub fn gather(args: &Args, report: Option<FileId>) -> anyhow::Result<Self> {
        let (reader, mut gatherer) = (Reader::new(args)?, Gatherer { report, ..Gatherer::default() });
        let mut template_places = Seen::default();
        let mut templates = gatherer.documents(&reader, &args.template, &mut template_places);
        if !gatherer.problems.is_empty() || (templates.is_empty() && !args.template.is_empty()) {
            bail!("the template could not be read, so nothing was compared");
        }
        let mut reader = reader;
        reader.fields = &args.field;
        let mut documents = gatherer.documents(&reader, &args.paths, &mut template_places.clone());
        let first_source = (!args.against.is_empty()).then_some(documents.len());
        let is_guessing = reader.encoding.is_none();
        let mut sources = Vec::new();
        if first_source.is_some() {
            // The sources may yet show that a document is in another code page.
            let texts = documents.iter().map(|document| &document.text);
            let others =
                Vec::from_iter(texts.clone().filter(|_| is_guessing).flat_map(code_pages::other_readings));
            let sieve = args
                .comparer()
                .sieve(texts.clone().map(Text::as_str).chain(others.iter().map(String::as_str)))?;
            let known = is_guessing.then(|| Known::new(texts.chain(templates.iter().map(|it| &it.text))));
            let mut reader = reader.clone();
            (reader.fields, reader.sieve, reader.known) = (&args.against_field, Some(&sieve), known.as_ref());
            sources = gatherer.documents(&reader, &args.against, &mut template_places);
        }
        if is_guessing {
            let all = documents.iter_mut().chain(&mut templates).map(|own| (&own.source, &mut own.text));
            code_pages::correct_guesses(all, sources.iter().map(|source| &source.text), |notice| {
                gatherer.tell(notice)
            });
        }
        if let (Some(field), [true, false]) =
            (&args.name_field, reader.names_seen.each_ref().map(|it| it.load(Relaxed)))
        {
            messages::error(format_args!(
                "--name-field: no record has {field}, so they are named by their lines"
            ));
        }
        find_doubles(&documents, &mut sources);
        documents.extend(sources);
        match first_source {
            _ if !gatherer.problems.is_empty() => {}
            None if documents.len() < 2 => {
                messages::note("nothing to compare: it takes two documents, or --against")
            }
            None if documents.iter().all(|own| own.group.is_some() && own.group == documents[0].group) => {
                messages::note("nothing to compare: all the documents are taken for one author's")
            }
            Some(0) => messages::note("nothing to compare: no document was found"),
            Some(first) if first == documents.len() + gatherer.unshared.unlisted => {
                messages::note("nothing to compare: no source was found")
            }
            _ => {}
        }
        Ok(Self {
            documents,
            first_source,
            templates,
            problems: gatherer.problems,
            notices: gatherer.notices,
            unshared: gatherer.unshared,
        })
    }
}

/// Tells each source which document it is too, if any.
fn find_doubles(documents: &[Document], sources: &mut [Document]) {
    let mut numbers = HashMap::<_, Vec<_>>::new();
    for (number, document) in documents.iter().enumerate().rev().filter(|_| !sources.is_empty()) {
        // A file may change between two readings, and a zip may have two members of one name.
        numbers.entry((&document.place, document.text.as_str())).or_default().push(number);
    }
    let doubles = Vec::from_iter(
        sources.iter().map(|source| numbers.get_mut(&(&source.place, source.text.as_str()))?.pop()),
    );
    sources.iter_mut().zip(doubles).for_each(|(source, double)| source.same_as = double);
}

/// A set of places, each in 16 bytes, since there may be millions of sources.
#[derive(Clone, Default)]
struct Seen(RandomState, HashSet<[u64; 2]>);

impl Seen {
    fn insert(&mut self, place: &Path) -> bool {
        self.1.insert([0_u8, 1].map(|half| self.0.hash_one((half, place.as_os_str()))))
    }
}

/// The canonical paths of the folders that were met lately.
#[derive(Default)]
struct Places(HashMap<PathBuf, PathBuf>);

#[derive(Default)]
struct Gatherer {
    problems: Vec<Problem>,
    notices: Vec<Notice>,
    unshared: Unshared,
    /// The places of the documents and templates, which may be read again as sources and are then not told of again.
    met: HashSet<PathBuf>,
    /// The number of each author.
    groups: HashMap<PathBuf, usize>,
    places: Places,
    report: Option<FileId>,
    /// The bytes of whole sources that are held.
    whole_bytes: usize,
}

impl Gatherer {
    /// Reads the files under `operands` whose places are not `taken`.
    fn documents(&mut self, reader: &Reader<'_>, operands: &[PathBuf], taken: &mut Seen) -> Vec<Document> {
        if operands.is_empty() {
            return Vec::new();
        }
        let walk = reader.files.clone().paths(operands).walk().follow_links(true).keep(is_document);
        let progress = Progress::bytes_if_shown("reading", || walk.total_size());
        let mut reader = reader.clone();
        reader.progress = Some(&progress);
        let (mut places, report) = (Places::default(), self.report);
        let is_output = |file: &Source| {
            let file = FileId::at(file.path());
            (file.is_some() && file == report) || output::goes_to(file)
        };
        let files = walk.filter(|found| {
            found.as_ref().ok().is_none_or(|file| !is_output(file) && taken.insert(&places.of(file.path())))
        });
        let read = |found: Result<Source, Notice>| match found {
            Ok(file) => (reader.texts(&file), file),
            Err(notice) if notice.is_failure() => {
                let failure = (notice.source().clone(), Err(std::io::Error::other(notice.message())));
                (failure.into(), notice.source().clone())
            }
            Err(notice) => {
                (Texts { notices: vec![notice.clone()], ..Texts::default() }, notice.source().clone())
            }
        };
        let (mut documents, mut paths) = (Vec::new(), Vec::new());
        pool::map((reader.threads, DEPTH), files, read, |(texts, file)| {
            for (document, path) in self.take(&reader, &file, texts) {
                documents.push(document);
                paths.extend(reader.args.group_by_folder.then_some(path));
            }
            Continue::<()>(())
        });
        for (document, author) in documents.iter_mut().zip(authors::authors(&paths, operands)) {
            let (author, next) =
                (author.map(|path| self.places.canonical(&path).to_owned()), self.groups.len());
            document.group = author.map(|author| *self.groups.entry(author).or_insert(next));
        }
        documents
    }

    /// Tells what there is to say of one file's texts, and returns those that are listed, with their unfolded paths.
    fn take(
        &mut self,
        reader: &Reader<'_>,
        file: &Source,
        texts: Texts,
    ) -> Vec<(Document, (PathBuf, usize))> {
        let Texts { found, unshared, notices } = texts;
        if found.len() + unshared.unlisted == 0
            && file.path().extension().is_some_and(|ending| ending == "zip")
        {
            messages::note(format_args!("{file}: no document in it"));
        }
        notices.into_iter().for_each(|notice| self.tell(notice));
        self.unshared.add_unlisted(unshared);
        let (mut listed, mut places) = (Vec::new(), Vec::new());
        for (source, text) in found {
            let path = authors::unfolded(file, &source);
            let place = self.places.of(&path.0);
            let is_new = !self.met.contains(&place);
            places.extend(reader.sieve.is_none().then(|| place.clone()));
            let mut text = match text {
                Ok(text) => text,
                Err(error) => {
                    is_new.then(|| self.complain(source, error.to_string()));
                    continue;
                }
            };
            text.notices.drain(..).filter(|_| is_new).for_each(|notice| self.tell(notice));
            if let Some(gap) = text.gap.as_ref().filter(|_| is_new) {
                self.complain(source.clone(), format!("compared only in part: {gap}"));
            }
            self.whole_bytes += if reader.sieve.is_some() { text.whole.len() } else { 0 };
            if self.whole_bytes > WHOLE_SOURCES {
                text.whole = String::new();
            }
            if self.unshared.lists(&text, reader.args.min_words) {
                listed.push((
                    Document {
                        source,
                        text,
                        group: None,
                        same_as: None,
                        is_double: !is_new && reader.sieve.is_some(),
                        place,
                    },
                    path,
                ));
            }
        }
        self.met.extend(places);
        listed
    }

    fn tell(&mut self, notice: Notice) {
        messages::tell(&notice);
        self.notices.extend((self.notices.len() < MOST_NOTICES).then_some(notice));
    }

    fn complain(&mut self, source: Source, cause: String) {
        let cause = without_error_number(&cause).to_owned();
        messages::error(format_args!("{source}: {cause}"));
        self.problems.push(Problem { source, cause });
    }
}

impl Places {
    /// One name for a folder's entry, however it is reached. A link to a file is an entry of its own: handing in
    /// a link to another's essay is copying it.
    fn of(&mut self, path: &Path) -> PathBuf {
        self.canonical(path.parent().unwrap_or(path)).join(path.file_name().unwrap_or_default())
    }

    /// The steps that lie in an archive stay as they are.
    fn canonical(&mut self, folder: &Path) -> &Path {
        let resolve = |outer: &Path| {
            Some(Path::new(".").join(outer).canonicalize().ok()?.join(folder.strip_prefix(outer).ok()?))
        };
        if self.0.len() == 1000 {
            self.0.clear();
        }
        self.0
            .entry(folder.into())
            .or_insert_with(|| folder.ancestors().find_map(resolve).unwrap_or(folder.into()))
    }
}

/// Leaves out only litter. Any other file is either compared or named as unreadable.
fn is_document(entry: &Entry<'_>) -> bool {
    entry.is_operand
        || (!is_litter(entry.name)
            && (entry.kind.is_file() || entry.kind.is_dir() || entry.kind.is_symlink()))
}
