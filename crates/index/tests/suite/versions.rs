//! A file of each version of the format, written when that was fixed. They must never be written again.

use igla_index::Index;

use crate::find;

/// Its two shards meet inside `1920`, and the first has a guide of two levels.
#[test]
fn a_version_1_file_is_still_read() {
    let index = Index::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version-1.igla")).unwrap();
    index.verify(drop).unwrap();
    assert!(index.is_from_folder() && index.shard_count() == 2);

    let numbers: String = (1..=2000).map(|number| format!("{number}\n")).collect();
    // The last was UTF-16 with a byte-order mark.
    let texts = [b"rabar\xFF\0bar", &b""[..], numbers.as_bytes(), "żółw bar".as_bytes()];
    assert_eq!(index.document_count(), texts.len());
    for (number, name) in ["d/bytes", "d/empty", "d/numbers", "d/wide"].into_iter().enumerate() {
        assert_eq!(index.document(number).unwrap().name().to_str(), Some(name));
        assert_eq!(index.text(number, 0..u64::MAX).unwrap(), texts[number]);
    }

    assert_eq!(find(&index, &["bar"]).unwrap(), [(0, 2, 5, 0), (0, 7, 10, 0), (3, 12, 18, 0)]);
    assert_eq!(find(&index, &[b"r\xFF"]).unwrap(), [(0, 4, 6, 0)]);
    for pattern in (0..100).map(|number| number.to_string()).chain(["1920".into()]) {
        let expected = numbers.as_bytes().windows(pattern.len()).filter(|w| *w == pattern.as_bytes()).count();
        assert_eq!(index.count(&pattern).unwrap(), expected as u64, "{pattern}");
    }
}

/// It was built from a folder `d`, which is gone.
#[test]
fn a_version_2_file_is_still_read() {
    let index = Index::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version-2.igla")).unwrap();
    index.verify(drop).unwrap();
    assert_eq!(find(&index, &["bar"]).unwrap(), [(0, 2, 5, 0), (0, 5, 8, 0)]);
    assert_eq!(index.outdated_document().unwrap().unwrap().name().to_str(), Some("d/a"));
    assert!(index.new_files().unwrap().is_empty());
}
