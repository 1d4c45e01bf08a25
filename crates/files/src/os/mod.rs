//! All that differs between operating systems.

mod folder;
mod mapping;
mod replacing;
mod unix;

pub(crate) use folder::Folder;
pub(crate) use mapping::Mapping;
pub(crate) use replacing::{create_named, create_unnamed, inherit, link};
pub use unix::{FileId, is_pipe, os_string, standard_output};
pub(crate) use unix::{glob_matches, is_ready, most_open_files, read_at, standard_input, widen_pipe};
