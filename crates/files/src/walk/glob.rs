//! Globs as the C library's `fnmatch` reads them, on the matcher that reads git's.

use std::borrow::Cow;

use gix_ignore::glob::wildmatch::Mode;

/// What two names have in common if they are equal.
pub(super) fn key(name: &[u8]) -> Cow<'_, [u8]> {
    str::from_utf8(name)
        .ok()
        .filter(|_| cfg!(windows))
        .map_or(name.into(), |name| name.to_lowercase().into_bytes().into())
}

/// Whether `glob` matches all of `name`. On Windows case does not count, as it does not in names.
pub(crate) fn matches(glob: &[u8], name: &[u8]) -> bool {
    let test =
        |glob: &[u8], name: &[u8]| gix_ignore::glob::wildmatch(glob.into(), name.into(), Mode::empty());
    if cfg!(unix) && !glob.iter().any(|byte| b"?[".contains(byte)) {
        return test(glob, name);
    }
    // That matcher takes a byte for a character. So the others get one for each way in which the glob can tell them
    // apart: by their place among its own characters, and by their class.
    let [glob, name] = [glob, name].map(characters);
    let mut own = Vec::from_iter(glob.iter().copied().filter(|&c| c > 127));
    own.sort_unstable();
    let kind = |c: u32| (own.partition_point(|&other| other < c), own.contains(&c), classes(c));
    let mut kinds = Vec::from_iter(glob.iter().chain(&name).filter(|&&c| c > 127).map(|&c| kind(c)));
    kinds.sort_unstable();
    kinds.dedup();
    let byte = |&c: &u32| {
        if c < 128 { c } else { 128 + kinds.partition_point(|it| *it < kind(c)) as u32 }.min(255) as u8
    };
    let (glob, mut spelled) = (Vec::from_iter(glob.iter().map(byte)), Vec::new());
    for (at, &next) in glob.iter().enumerate() {
        // A bracket that is never closed stands for itself.
        let members = at + 2 + usize::from(matches!(glob.get(at + 1), Some(b'!' | b'^')));
        let is_escaped = glob[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        spelled.extend(
            (next == b'[' && !is_escaped && !glob.iter().skip(members).any(|&it| it == b']'))
                .then_some(b'\\'),
        );
        spelled.push(next);
        let ends_class =
            |class: &str| next == b']' && glob[..=at].ends_with(format!("[:{class}:]").as_bytes());
        let in_class = kinds.iter().zip(128..=255).filter(|(kind, _)| kind.2.split(' ').any(ends_class));
        spelled.extend(in_class.map(|(_, byte)| byte));
    }
    test(&spelled, &Vec::from_iter(name.iter().map(byte)))
}

/// Each byte of invalid UTF-8 is a character of its own, past all others.
fn characters(text: &[u8]) -> Vec<u32> {
    let mut characters = Vec::new();
    for chunk in text.utf8_chunks() {
        let valid = if cfg!(windows) { chunk.valid().to_lowercase() } else { chunk.valid().into() };
        characters.extend(
            valid
                .chars()
                .map(u32::from)
                .chain(chunk.invalid().iter().map(|&byte| 0x11_0000 + u32::from(byte))),
        );
    }
    characters
}

/// The classes of POSIX that a character beyond ASCII is in.
fn classes(c: u32) -> &'static str {
    match char::from_u32(c) {
        Some(c) if c.is_uppercase() => "upper alpha alnum graph print",
        Some(c) if c.is_lowercase() => "lower alpha alnum graph print",
        Some(c) if c.is_alphanumeric() => "alpha alnum graph print",
        Some(c) if c.is_whitespace() => "space blank print",
        Some(c) if !c.is_control() => "punct graph print",
        _ => "cntrl",
    }
}
