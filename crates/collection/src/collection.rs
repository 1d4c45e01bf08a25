//! From the inputs to the documents: which files count, whose they are, and which could not be read.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::io;
use std::ops::ControlFlow::Continue;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use igla::pool;
use igla_files::{FileId, Input, Notice, Source};

use crate::code_pages::{self, Known};
use crate::origin::{self, Places, Seen};
use crate::read::Reader;
use crate::text::{Text, Texts, Unshared};
use crate::{Check, Origin, Setting, authors};

/// How many bytes of whole sources are held for the report. It has the excerpts of the others.
const WHOLE_SOURCES: usize = 8 << 20;
/// How many notes about files are kept for the report. The listener gets them all.
const MOST_NOTICES: usize = 1000;
/// How many files a thread may be ahead of one that is slow.
const DEPTH: usize = 64;

/// A document, a source or a template.
pub struct Document {
    /// What it is called.
    pub source: Source,
    /// What is held of it.
    pub text: Text,
    /// Documents of one group are not compared.
    pub(crate) group: Option<usize>,
    /// For a source, the number that it also has as a document.
    pub(crate) same_as: Option<usize>,
    /// Whether it is a source that was read as a document too. If it is too short for a passage, nothing of it is held.
    pub(crate) is_double: bool,
    /// See [`Places::of`]. That of a record also says which of its cells were chosen.
    place: PathBuf,
}

/// A file that was not read, or not all of it.
pub struct Problem {
    /// What it is called.
    pub source: Source,
    /// What went wrong.
    pub cause: String,
}

/// All that was read.
pub struct Collection {
    /// The documents, then the sources.
    pub documents: Vec<Document>,
    /// Where the sources begin, if there were to be any.
    pub first_source: Option<usize>,
    /// What was not read.
    pub problems: Vec<Problem>,
    pub(crate) templates: Vec<Document>,
    /// The first of the notes about how files were read.
    pub(crate) notices: Vec<Notice>,
    pub(crate) unshared: Unshared,
}

impl Collection {
    pub(crate) fn gather(check: &Check<'_>) -> io::Result<Self> {
        let (reader, mut gatherer) = (Reader::new(check), Gatherer::default());
        let mut template_places = Seen::default();
        let mut templates = gatherer.documents(&reader, check.templates, &mut template_places);
        if !gatherer.problems.is_empty() || (templates.is_empty() && !check.templates.is_empty()) {
            return Err(io::Error::other("the template could not be read, so nothing was compared"));
        }
        let reader = Reader { fields: check.documents.fields, ..reader };
        let mut documents = gatherer.documents(&reader, check.documents.origin, &mut template_places.clone());
        let first_source = (!check.sources.is_empty()).then_some(documents.len());
        let is_guessing = check.encoding.is_none();
        let mut sources = Vec::new();
        if first_source.is_some() {
            // The sources may yet show that a document is in another code page.
            let texts = documents.iter().map(|document| &document.text);
            let others =
                Vec::from_iter(texts.clone().filter(|_| is_guessing).flat_map(code_pages::other_readings));
            let readings = texts.clone().map(Text::as_str).chain(others.iter().map(String::as_str));
            let sieve = check.comparer().sieve(readings).map_err(io::Error::other)?;
            let known = is_guessing.then(|| Known::new(texts.chain(templates.iter().map(|it| &it.text))));
            for inputs in &check.sources {
                let reader = Reader {
                    fields: inputs.fields,
                    sieve: Some(&sieve),
                    known: known.as_ref(),
                    ..reader.clone()
                };
                sources.extend(gatherer.documents(&reader, inputs.origin, &mut template_places));
            }
        }
        if is_guessing {
            let all = documents.iter_mut().chain(&mut templates).map(|own| (&own.source, &mut own.text));
            code_pages::correct_guesses(all, sources.iter().map(|source| &source.text), |notice| {
                gatherer.tell(check, notice)
            });
        }
        if let (Some(field), [true, false]) =
            (&check.name_field, reader.names_seen.each_ref().map(|it| it.load(Relaxed)))
        {
            let setting =
                check.listener.name_of(Setting::NameField).map_or(String::new(), |name| format!("{name}: "));
            check
                .listener
                .error(&format!("{setting}no record has {field}, so they are named by their lines"));
        }
        find_doubles(&documents, &mut sources);
        documents.extend(sources);
        let Gatherer { problems, notices, unshared, .. } = gatherer;
        let collection = Self { documents, first_source, templates, problems, notices, unshared };
        if let Some(lack) = collection.lack(check).filter(|_| collection.problems.is_empty()) {
            check.listener.remark(&format!("nothing to compare: {lack}"));
        }
        Ok(collection)
    }

    /// How many sources were read, those that are only counted among them.
    pub fn source_count(&self) -> usize {
        self.first_source.map_or(0, |first| self.documents.len() - first + self.unshared.unlisted)
    }

    /// Why there can be no pair, if so.
    fn lack(&self, check: &Check<'_>) -> Option<String> {
        let documents = &self.documents;
        Some(match self.first_source {
            None if documents.len() < 2 => {
                format!(
                    "it takes two documents, or {}",
                    check.listener.name_of(Setting::Sources).unwrap_or("a source")
                )
            }
            None if documents.iter().all(|own| own.group.is_some() && own.group == documents[0].group) => {
                "all the documents are taken for one author's".into()
            }
            Some(0) => "no document was found".into(),
            Some(_) if self.source_count() == 0 => "no source was found".into(),
            _ => return None,
        })
    }
}

/// Tells each source which document it is too, if any.
fn find_doubles(documents: &[Document], sources: &mut [Document]) {
    // A file may change between two readings, and a zip may have two members of one name. So the content must be equal
    // too, whichever code page each reading has settled on.
    fn key(own: &Document) -> (&Path, Cow<'_, [u8]>) {
        (&own.place, own.text.encoded().unwrap_or(own.text.as_str().as_bytes().into()))
    }
    let mut numbers = HashMap::<_, Vec<_>>::new();
    for (number, document) in documents.iter().enumerate().rev().filter(|_| !sources.is_empty()) {
        numbers.entry(key(document)).or_default().push(number);
    }
    let doubles = Vec::from_iter(sources.iter().map(|source| numbers.get_mut(&key(source))?.pop()));
    for (source, double) in sources.iter_mut().zip(doubles) {
        source.same_as = double;
        if let Some(document) = double.map(|number| &documents[number])
            && document.text.as_str() != source.text.as_str()
        {
            source.text = document.text.clone();
        }
    }
}

#[derive(Default)]
struct Gatherer {
    problems: Vec<Problem>,
    notices: Vec<Notice>,
    unshared: Unshared,
    /// The places of the documents and templates, which may be read again as sources and are then not told of again.
    met: HashSet<PathBuf>,
    /// The errors of those places. As a source, a file may fail in another way.
    errors: HashSet<(PathBuf, String)>,
    /// The number of each author.
    groups: HashMap<PathBuf, usize>,
    /// The bytes of whole sources that are held.
    whole_bytes: usize,
}

impl Gatherer {
    /// Reads the files of an origin whose places are not `taken`.
    fn documents(&mut self, reader: &Reader<'_>, origin: Origin<'_>, taken: &mut Seen) -> Vec<Document> {
        if origin.is_empty() {
            return Vec::new();
        }
        let (check, mut places) = (reader.check, Places::new(origin));
        let (mut documents, mut paths) = (Vec::new(), Vec::new());
        read_all(reader, origin, taken, |file, texts| {
            for (document, path) in self.take((reader, &mut places), &file, texts) {
                documents.push(document);
                paths.extend(check.group_by_folder.then_some(path));
            }
        });
        for (document, author) in documents.iter_mut().zip(authors::authors(&paths, origin.top().as_deref()))
        {
            let (author, next) = (author.map(|path| places.canonical(&path).to_owned()), self.groups.len());
            document.group = author.map(|author| *self.groups.entry(author).or_insert(next));
        }
        documents
    }

    /// Tells what there is to say of one file's texts, and returns those that are listed, with their unfolded paths.
    fn take(
        &mut self,
        (reader, places): (&Reader<'_>, &mut Places<'_>),
        file: &Source,
        texts: Texts,
    ) -> Vec<(Document, (PathBuf, usize))> {
        let (Texts { found, unshared, notices }, check) = (texts, reader.check);
        if found.len() + unshared.unlisted == 0
            && file.path().extension().is_some_and(|ending| ending == "zip")
        {
            check.listener.remark(&format!("{file}: no document in it"));
        }
        notices.into_iter().for_each(|notice| self.tell(check, notice));
        self.unshared.add_unlisted(unshared);
        let (mut listed, mut met) = (Vec::new(), Vec::new());
        for (source, text) in found {
            let is_record = text.as_ref().is_ok_and(|text| text.is_record);
            let path = authors::unfolded(file, &source, is_record);
            let mut place = places.of(&path.0);
            if is_record {
                place.push(format!("{:?}", reader.fields));
            }
            let is_new = !self.met.contains(&place);
            met.extend(reader.sieve.is_none().then(|| place.clone()));
            let mut text = match text {
                Ok(text) => text,
                Err(error) => {
                    let error = (place, Notice::failure(&source, &error).message().to_owned());
                    if reader.sieve.is_none() || !self.errors.contains(&error) {
                        self.complain(check, source, error.1.clone());
                    }
                    self.errors.extend(reader.sieve.is_none().then_some(error));
                    continue;
                }
            };
            text.notices.drain(..).filter(|_| is_new).for_each(|notice| self.tell(check, notice));
            if let Some(gap) = text.gap.as_ref().filter(|_| is_new) {
                self.complain(check, source.clone(), format!("compared only in part: {gap}"));
            }
            self.whole_bytes += if reader.sieve.is_some() { text.whole.len() } else { 0 };
            if self.whole_bytes > WHOLE_SOURCES {
                text.whole = String::new();
            }
            if self.unshared.lists(&text, check.min_words) {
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
        self.met.extend(met);
        listed
    }

    fn tell(&mut self, check: &Check<'_>, notice: Notice) {
        check.listener.notice(&notice);
        self.notices.extend((self.notices.len() < MOST_NOTICES).then_some(notice));
    }

    fn complain(&mut self, check: &Check<'_>, source: Source, cause: String) {
        let problem = Problem { source, cause };
        check.listener.problem(&problem);
        self.problems.push(problem);
    }
}

/// Gives `each` the texts of every file of an origin whose place is not `taken`, in the order of their paths.
fn read_all(
    reader: &Reader<'_>,
    origin: Origin<'_>,
    taken: &mut Seen,
    mut each: impl FnMut(Source, Texts) + Send,
) {
    let Check { listener, outputs, threads, .. } = reader.check;
    match origin {
        Origin::Paths(operands) => {
            let (walk, mut places) = (origin::walk(&reader.files, operands), Places::new(origin));
            listener.begin(&|| walk.total_size());
            let is_output = |file: &Source| FileId::at(file.path()).is_some_and(|id| outputs.contains(&id));
            let files = walk.filter(|found| {
                found
                    .as_ref()
                    .ok()
                    .is_none_or(|file| !is_output(file) && taken.insert(&places.of(file.path())))
            });
            let read = |found: Result<Source, Notice>| match found {
                Ok(file) => (file.clone(), reader.texts(file.into())),
                Err(notice) if notice.is_failure() => {
                    let failure = (notice.source().clone(), Err(io::Error::other(notice.message())));
                    (notice.source().clone(), failure.into())
                }
                Err(notice) => (notice.source().clone(), Texts { notices: vec![notice], ..Texts::default() }),
            };
            pool::map((*threads, DEPTH), files, read, |(file, texts)| {
                each(file, texts);
                Continue::<()>(())
            });
        }
        Origin::Given(given) => {
            listener.begin(&|| None);
            for path in given.in_order() {
                let file = Source::file(path);
                let texts = match (given.read)(path) {
                    Ok(content) => reader.texts(Input::slice(file.path(), &content)),
                    Err(error) => (file.clone(), Err(error)).into(),
                };
                each(file, texts);
            }
        }
    }
    listener.end();
}
