//! What the names of mates have in common.

/// The name of the pair, if two names are those of mates: they are equal, or differ only in a last `/1` and `/2`, or `.1`
/// and `.2`.
pub(super) fn name_of_pair<'a>(first: &'a [u8], second: &[u8]) -> Option<&'a [u8]> {
    fn stem(name: &[u8]) -> &[u8] {
        if let [stem @ .., b'/', b'1' | b'2'] = name { stem } else { name }
    }
    match (first, second) {
        ([own @ .., b'.', b'1'], [other @ .., b'.', b'2'])
        | ([own @ .., b'.', b'2'], [other @ .., b'.', b'1']) => (own == other).then_some(own),
        _ => (stem(first) == stem(second)).then(|| stem(first)),
    }
}

/// Whether the first names of a file, two or three, look like those of interleaved pairs. Single reads are often numbered
/// `.1`, `.2`, `.3`.
pub(super) fn begin_with_a_pair(names: &[&[u8]]) -> bool {
    let [first, second, rest @ ..] = names else { return false };
    name_of_pair(first, second).is_some_and(|pair| {
        !pair.is_empty()
            && !rest.iter().any(|third| matches!(third.strip_prefix(pair), Some(b"" | b".3" | b"/3")))
    })
}
