//! Which files `igla grep` reads: `-r`, `-d`, `-D`, `--include`, `--exclude` and `--exclude-dir`.

use std::ffi::{CStr, CString, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use anyhow::Context;

use super::args::{Devices, FileArgs};
use crate::args::{InOrder, Placed};
use crate::walk::{Entry, Walk};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Action {
    Read,
    Recurse,
    Skip,
}

pub(super) type NameArgs = Placed<NameFlags>;

#[derive(clap::Args)]
pub(super) struct NameFlags {
    /// Search only files whose name matches GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true)]
    include: Vec<OsString>,
    /// Skip files whose name matches GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true)]
    exclude: Vec<OsString>,
    /// Skip files whose name matches a line of FILE
    #[arg(long, value_name = "FILE")]
    exclude_from: Vec<PathBuf>,
    /// Skip folders whose name matches GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true)]
    exclude_dir: Vec<OsString>,
}

pub(super) enum NameRule {
    Include(OsString),
    Exclude(OsString),
    ExcludeFrom(PathBuf),
    ExcludeDir(OsString),
}

impl InOrder for NameFlags {
    type Item = NameRule;

    fn take_values(&mut self) -> Vec<(&'static str, Vec<NameRule>)> {
        vec![
            ("include", self.include.drain(..).map(NameRule::Include).collect()),
            ("exclude", self.exclude.drain(..).map(NameRule::Exclude).collect()),
            ("exclude_from", self.exclude_from.drain(..).map(NameRule::ExcludeFrom).collect()),
            ("exclude_dir", self.exclude_dir.drain(..).map(NameRule::ExcludeDir).collect()),
        ]
    }
}

/// Globs in the order given, each with whether it includes.
#[derive(Default)]
struct Globs(Vec<(CString, bool)>);

impl Globs {
    fn add(&mut self, glob: &[u8], includes: bool) {
        self.0.extend(CString::new(glob).ok().map(|glob| (glob, includes)));
    }

    /// The last glob that matches decides; if none does, the opposite of the first. An operand
    /// matches by its whole name or by any part of it that follows a slash.
    fn admit(&self, entry: &Entry<'_>) -> bool {
        let Some(&(_, first_includes)) = self.0.first() else { return true };
        let name = CString::new(entry.name.as_bytes()).unwrap_or_default();
        let bytes = name.as_bytes();
        let starts =
            || (0..bytes.len()).filter(|&at| at == 0 || (bytes[at - 1] == b'/' && bytes[at] != b'/'));
        let decisive =
            self.0.iter().rfind(|(glob, _)| starts().any(|at| matches(glob, &name.as_c_str()[at..])));
        decisive.map_or(!first_includes, |&(_, includes)| includes)
    }
}

/// The C library's `fnmatch` defines these globs for GNU grep too.
fn matches(glob: &CStr, name: &CStr) -> bool {
    // SAFETY: both pointers are to NUL-terminated strings that outlive the call.
    unsafe { libc::fnmatch(glob.as_ptr(), name.as_ptr(), 0) == 0 }
}

/// The walk that the flags ask for. `implicit` says that the operand `.` was not typed.
pub(super) fn walk(operands: Vec<OsString>, args: &FileArgs, implicit: bool) -> anyhow::Result<Walk> {
    let (mut files, mut folders) = (Globs::default(), Globs::default());
    for rule in &args.names.items {
        match rule {
            NameRule::Include(glob) => files.add(glob.as_bytes(), true),
            NameRule::Exclude(glob) => files.add(glob.as_bytes(), false),
            NameRule::ExcludeFrom(path) => {
                let list = std::fs::read(path).with_context(|| path.display().to_string())?;
                let globs = list.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
                globs.filter(|glob| !glob.is_empty()).for_each(|glob| files.add(glob, false));
            }
            NameRule::ExcludeDir(glob) => {
                let glob = glob.as_bytes();
                folders.add(
                    &glob[..glob.iter().rposition(|&byte| byte != b'/').map_or(glob.len(), |end| end + 1)],
                    false,
                );
            }
        }
    }
    if !args.names.items.is_empty() {
        // SAFETY: the name is NUL-terminated, and no other thread runs yet. Without that locale, `?` stays one byte.
        unsafe { libc::setlocale(libc::LC_CTYPE, c"C.UTF-8".as_ptr()) };
    }
    let (devices, follow) = (args.devices, args.dereference_recursive);
    let skip_folders = args.directories == Some(Action::Skip);
    let keep = move |entry: &Entry<'_>| {
        if entry.kind.is_dir() {
            return !skip_folders && ((implicit && entry.is_operand) || folders.admit(entry));
        }
        let is_device = !entry.kind.is_file() && !entry.kind.is_symlink();
        let reads_device = || devices.map_or(entry.is_operand || follow, |devices| devices == Devices::Read);
        files.admit(entry) && (!is_device || reads_device())
    };
    Ok(Walk::new(operands)
        .gitignore(args.walk.gitignore)
        .follow_links(follow)
        .enter_folders(args.recurses())
        .keep(keep))
}
