//! From the operands to the documents: which files count, whose they are, and which could not be read.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::bail;
use igla_files::error::without_error_number;
use igla_files::os::FileId;
use igla_files::walk::Entry;
use igla_files::{Source, pool};

use super::read::{self, Text};
use super::{Args, code_pages};
use crate::progress::Progress;
use crate::{messages, output};

pub(super) struct Document {
    pub source: Source,
    pub text: Text,
    /// Documents of one group are not compared.
    pub group: usize,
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
            problems: Vec::new(),
            groups: HashMap::new(),
            folders: HashMap::new(),
            report: report,
        };
        let mut template_places = HashSet::new();
        let mut templates = gatherer.documents(&args.template, &mut template_places)?;
        if !gatherer.problems.is_empty() || (templates.is_empty() && !args.template.is_empty()) {
            bail!("the template could not be read, so nothing was compared");
        }
        let mut documents = gatherer.documents(&args.paths, &mut template_places.clone())?;
        let first_source = (!args.against.is_empty()).then_some(documents.len());
        documents.extend(gatherer.documents(&args.against, &mut template_places)?);
        if args.encoding.is_none() {
            code_pages::correct_guesses(
                documents.iter_mut().chain(&mut templates).collect(),
                args.time_limit,
            );
        }
        match first_source {
            _ if !gatherer.problems.is_empty() => {}
            None if documents.len() < 2 => {
                messages::note("nothing to compare: it takes two documents, or --against")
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

struct Gatherer<'a> {
    args: &'a Args,
    problems: Vec<Problem>,
    /// The number of each file's group, and of each author's folder.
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
        let (mut sources, mut groups) = (Vec::new(), Vec::new());
        for found in self.args.reach.walk(operands)?.follow_links(true).keep(is_document) {
            match found {
                Ok(source) => {
                    let place = self.place(source.path());
                    if !self.is_output(&source) && taken.insert(place.clone()) {
                        groups.push(self.group(source.path(), place, operands));
                        sources.push(source);
                    }
                }
                Err(notice) if notice.is_failure() => {
                    self.complain(notice.source().clone(), notice.message().into())
                }
                Err(notice) => messages::tell(&notice),
            }
        }
        let texts = read_all(&sources, self.args);
        let mut documents = Vec::new();
        for ((source, group), text) in sources.into_iter().zip(groups).zip(texts) {
            match text {
                Ok(text) => {
                    text.notices.iter().for_each(messages::tell);
                    if let Some(gap) = &text.gap {
                        self.complain(source.clone(), format!("compared only in part: {gap}"));
                    }
                    documents.push(Document { source, text, group });
                }
                Err(error) => self.complain(source, error.to_string()),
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

    fn canonical(&mut self, folder: &Path) -> &Path {
        let resolve = || Path::new(".").join(folder).canonicalize().unwrap_or_else(|_| folder.into());
        self.folders.entry(folder.into()).or_insert_with(resolve)
    }

    /// A file is always in a group with itself, for when it is both a document and a source.
    fn group(&mut self, path: &Path, place: PathBuf, operands: &[PathBuf]) -> usize {
        let folder = match operands {
            _ if !self.args.group_by_folder => None,
            [class] if class != path => {
                path.ancestors().skip(1).find(|folder| folder.parent() == Some(class))
            }
            _ => path.parent(),
        };
        let (folder, next) = (folder.map(|folder| self.canonical(folder).to_owned()), self.groups.len());
        let group = folder.map_or(next, |folder| *self.groups.entry(folder).or_insert(next));
        *self.groups.entry(place).or_insert(group)
    }
}

/// Leaves out only what systems and office programs litter folders with. Any other file is either compared or
/// named as unreadable.
fn is_document(entry: &Entry<'_>) -> bool {
    let name = entry.name.to_string_lossy();
    let is_litter = matches!(&*name, ".git" | ".DS_Store" | "__MACOSX" | "Thumbs.db" | "desktop.ini")
        || ["._", ".~lock.", "~$"].iter().any(|prefix| name.starts_with(prefix));
    entry.is_operand
        || (!is_litter && (entry.kind.is_file() || entry.kind.is_dir() || entry.kind.is_symlink()))
}

fn read_all(sources: &[Source], args: &Args) -> Vec<io::Result<Text>> {
    let progress = Progress::items("reading", Some(sources.len() as u64));
    pool::collect(args.reach.threads().count(), sources.iter(), |source| {
        let text = read::text(source, args.encoding, args.time_limit);
        progress.advance(1);
        text
    })
}
