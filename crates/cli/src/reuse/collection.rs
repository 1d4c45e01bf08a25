//! From the operands to the documents: which files count, whose they are, and which could not be read.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::bail;
use igla::pool;
use igla_files::{Entry, FileId, Source};

use super::read::{Reader, Text, is_litter};
use super::{Args, authors, code_pages};
use crate::progress::Progress;
use crate::stderr::without_error_number;
use crate::{messages, output};

pub(super) struct Document {
    pub source: Source,
    pub text: Text,
    /// Documents of one group are not compared.
    pub group: Option<usize>,
    /// For a source, the number that it also has as a document.
    pub same_as: Option<usize>,
    /// See [`Gatherer::place`].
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
}

impl Collection {
    pub fn gather(args: &Args, report: Option<FileId>) -> anyhow::Result<Self> {
        let mut gatherer = Gatherer {
            args,
            reader: Reader::new(args)?,
            problems: Vec::new(),
            met: HashSet::new(),
            groups: HashMap::new(),
            folders: HashMap::new(),
            report,
        };
        let mut template_places = HashSet::new();
        let mut templates = gatherer.documents(&args.template, &mut template_places)?;
        if !gatherer.problems.is_empty() || (templates.is_empty() && !args.template.is_empty()) {
            bail!("the template could not be read, so nothing was compared");
        }
        let mut documents = gatherer.documents(&args.paths, &mut template_places.clone())?;
        let first_source = (!args.against.is_empty()).then_some(documents.len());
        let mut sources = gatherer.documents(&args.against, &mut template_places)?;
        if gatherer.reader.encoding.is_none() {
            let all = documents.iter_mut().chain(&mut sources).chain(&mut templates);
            code_pages::correct_guesses(all.map(|document| (&document.source, &mut document.text)));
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
            Some(first) if first == documents.len() => {
                messages::note("nothing to compare: no source was found")
            }
            _ => {}
        }
        Ok(Self { documents, first_source, templates, problems: gatherer.problems })
    }
}

/// Tells each source which document it is too, if any.
fn find_doubles(documents: &[Document], sources: &mut [Document]) {
    let mut numbers = HashMap::with_capacity(sources.len());
    if !sources.is_empty() {
        numbers.extend(documents.iter().enumerate().map(|(number, document)| (&document.place, number)));
    }
    for source in sources {
        // A file may change between two readings, and a zip may have two members of one name.
        source.same_as =
            numbers.remove(&source.place).filter(|&own| documents[own].text.as_str() == source.text.as_str());
    }
}

struct Gatherer<'a> {
    args: &'a Args,
    reader: Reader,
    problems: Vec<Problem>,
    /// The places of the files that were told of, which may be read again as sources.
    met: HashSet<PathBuf>,
    /// The number of each author.
    groups: HashMap<PathBuf, usize>,
    /// The canonical path of each folder met.
    folders: HashMap<PathBuf, PathBuf>,
    report: Option<FileId>,
}

impl Gatherer<'_> {
    /// Reads the files under `operands` whose places are not `taken`.
    fn documents(
        &mut self,
        operands: &[PathBuf],
        taken: &mut HashSet<PathBuf>,
    ) -> anyhow::Result<Vec<Document>> {
        if operands.is_empty() {
            return Ok(Vec::new());
        }
        let mut files = Vec::new();
        for found in self.reader.files.clone().paths(operands).walk().follow_links(true).keep(is_document) {
            match found {
                Ok(file) if !self.is_output(&file) && taken.insert(self.place(file.path())) => {
                    files.push(file)
                }
                Ok(_) => {}
                Err(notice) if notice.is_failure() => {
                    self.complain(notice.source().clone(), notice.message().into())
                }
                Err(notice) => messages::tell(&notice),
            }
        }
        let (threads, progress) =
            (self.args.walk.threads().count(), Progress::items("reading", Some(files.len() as u64)));
        let found = pool::collect(threads, files.iter(), |file| {
            let texts = self.reader.texts(file, threads.div_ceil(files.len()));
            progress.advance(1);
            texts
        });
        drop(progress);

        let (mut documents, mut paths, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (file, texts) in files.iter().zip(found) {
            if texts.is_empty() && file.path().extension().is_some_and(|ending| ending == "zip") {
                messages::note(format_args!("{file}: no document in it"));
            }
            for (source, text) in texts {
                let path = authors::unfolded(file, &source);
                let place = self.place(&path.0);
                let is_new = !self.met.contains(&place);
                places.push(place.clone());
                match text {
                    Ok(text) => {
                        text.notices.iter().filter(|_| is_new).for_each(messages::tell);
                        if let Some(gap) = text.gap.as_ref().filter(|_| is_new) {
                            self.complain(source.clone(), format!("compared only in part: {gap}"));
                        }
                        documents.push(Document { source, text, group: None, same_as: None, place });
                        paths.push(path);
                    }
                    Err(error) if is_new => self.complain(source, error.to_string()),
                    Err(_) => {}
                }
            }
        }
        self.met.extend(places);
        if self.args.group_by_folder {
            for (document, author) in documents.iter_mut().zip(authors::authors(&paths, operands)) {
                let (author, next) = (author.map(|path| self.canonical(&path).to_owned()), self.groups.len());
                document.group = author.map(|author| *self.groups.entry(author).or_insert(next));
            }
        }
        Ok(documents)
    }

    fn complain(&mut self, source: Source, cause: String) {
        let cause = without_error_number(&cause).to_owned();
        messages::error(format_args!("{source}: {cause}"));
        self.problems.push(Problem { source, cause });
    }

    /// Whether this run writes to the file.
    fn is_output(&self, source: &Source) -> bool {
        let file = FileId::at(source.path());
        (file.is_some() && file == self.report) || output::goes_to(file)
    }

    /// One name for a folder's entry, however it is reached. A link to a file is an entry of its own: handing in
    /// a link to another's essay is copying it.
    fn place(&mut self, path: &Path) -> PathBuf {
        self.canonical(path.parent().unwrap_or(path)).join(path.file_name().unwrap_or_default())
    }

    /// The steps that lie in an archive stay as they are.
    fn canonical(&mut self, folder: &Path) -> &Path {
        let resolve = |outer: &Path| {
            Some(Path::new(".").join(outer).canonicalize().ok()?.join(folder.strip_prefix(outer).ok()?))
        };
        self.folders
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
