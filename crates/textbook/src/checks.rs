//! What the algorithms ask of their patterns.

use std::collections::HashSet;

use crate::{Error, Symbol};

/// Refuses the pattern at `index` if it is empty.
pub(crate) fn nonempty<S>(pattern: &[S], index: usize) -> Result<&[S], Error> {
    if pattern.is_empty() { Err(Error::EmptyPattern { index }) } else { Ok(pattern) }
}

/// The size of a two-dimensional table, refused when it would pass 512 MiB.
pub(crate) fn table_size(rows: usize, columns: usize) -> Result<usize, Error> {
    const LIMIT: usize = 1 << 26;
    let error = Error::TooLarge { what: "table entries for this pattern", limit: LIMIT };
    rows.checked_mul(columns).filter(|&size| size <= LIMIT).ok_or(error)
}

/// The patterns with their places in the list, without repeats.
pub(crate) fn distinct<S: Symbol>(patterns: &[impl AsRef<[S]>]) -> Result<Vec<(usize, &[S])>, Error> {
    let (mut seen, mut distinct) = (HashSet::new(), Vec::new());
    for (id, pattern) in patterns.iter().enumerate() {
        if seen.insert(nonempty(pattern.as_ref(), id)?) {
            distinct.push((id, pattern.as_ref()));
        }
    }
    Ok(distinct)
}
