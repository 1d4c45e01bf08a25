use std::fs;

use igla_index::{Error, Index};

use crate::{Built, find};

const PAGE: usize = 1024;

/// Three shards, two documents and some anchors.
fn sample() -> (Built, Vec<u8>) {
    let built = Built::empty();
    let mut writer = Index::builder().shard_size(12).create(&built.path).unwrap();
    writer.add("plain", b"rabarbar\xFFrabarbar").unwrap();
    writer.document("wide", None).unwrap().push_decoded("barak bar", |offset| 2 + 2 * offset as u64).unwrap();
    writer.finish().unwrap();
    let bytes = fs::read(&built.path).unwrap();
    (built, bytes)
}

fn open(built: &Built, bytes: &[u8]) -> Result<Index, Error> {
    fs::write(&built.path, bytes).unwrap();
    Index::open(&built.path)
}

/// The answer to each kind of query, or `None` for an error.
fn answers(index: &Index) -> Vec<Option<String>> {
    fn shown(answer: Result<impl std::fmt::Debug, Error>) -> Option<String> {
        answer.ok().map(|answer| format!("{answer:?}"))
    }
    vec![
        shown(index.count("bar")),
        shown(index.tally([&b"r\xFF"[..], b"a", b"ab", b"rabarbar"])),
        shown(find(index, &["rak"])),
        shown(find(index, &["a", "rbar"])),
        shown(index.longest(b"barbarak bar\xFFrabarbar", 3)),
        shown(index.document(1)),
        shown(index.text(1, 0..99)),
    ]
}

#[test]
fn a_flipped_bit_is_found_by_verify_and_never_changes_an_answer() {
    let (built, sound) = sample();
    let expected = answers(&built.open());
    for offset in 0..sound.len() {
        let mut bytes = sound.clone();
        bytes[offset] ^= 1 << (offset % 8);
        let Ok(index) = open(&built, &bytes) else { continue };
        assert!(matches!(index.verify(drop), Err(Error::Damaged { .. })), "byte {offset}");
        // The rest of each page is padding, which behaves alike throughout.
        if offset % PAGE < 160 {
            for (answer, expected) in answers(&index).iter().zip(&expected) {
                assert!(answer.is_none() || answer == expected, "byte {offset}");
            }
        }
    }
}

#[test]
fn a_page_from_another_place_or_build_is_damage() {
    let ((built, sound), (_, other)) = (sample(), sample());
    for page in [&sound[2 * PAGE..3 * PAGE], &other[PAGE..2 * PAGE], &[0; PAGE]] {
        let bytes = [&sound[..PAGE], page, &sound[2 * PAGE..]].concat();
        assert!(matches!(open(&built, &bytes).unwrap().count("bar"), Err(Error::Damaged { offset: 1024 })));
    }
}

#[test]
fn truncated_foreign_and_newer_files_are_told_apart() {
    let (built, sound) = sample();
    for len in [8, 100, PAGE, sound.len() - PAGE, sound.len() - 1] {
        assert!(matches!(open(&built, &sound[..len]), Err(Error::Truncated { .. })), "{len} bytes");
    }
    assert!(matches!(open(&built, b""), Err(Error::NotAnIndex)));
    assert!(matches!(open(&built, b"hello"), Err(Error::NotAnIndex)));
    assert!(matches!(open(&built, &[&sound[..], b"x"].concat()), Err(Error::Damaged { .. })));
    let mut newer = sound;
    newer[8] = 3;
    assert!(matches!(open(&built, &newer), Err(Error::UnknownVersion { version: 3 })));
}

#[test]
fn a_file_that_shrinks_while_open_is_an_error() {
    let (built, sound) = sample();
    let index = built.open();
    fs::write(&built.path, &sound[..PAGE]).unwrap();
    assert!(matches!(index.count("bar"), Err(Error::Truncated { .. })));
}

#[test]
fn nonsense_under_correct_checksums_gives_answers_or_errors() {
    let (built, sound) = sample();
    let rng = &mut fastrand::Rng::with_seed(7);
    let (mut answered, mut refused) = (0, 0);
    for _ in 0..3000 {
        let mut bytes = sound.clone();
        for _ in 0..rng.usize(1..4) {
            let page = rng.usize(..sound.len() / PAGE);
            let used = [72, 18, 18, 8, 110][page];
            let offset = page * PAGE + rng.usize(..used);
            let (len, value) = if rng.u8(..8) == 0 { (8, 0xFF) } else { (1, rng.u8(..) >> rng.u8(..8)) };
            bytes[offset..offset + len].fill(value);
        }
        let salt = u32::from_le_bytes(bytes[12..16].try_into().unwrap());
        for (page, number) in bytes.chunks_exact_mut(PAGE).zip(0..) {
            let mut checksum = crc32fast::Hasher::new_with_initial(salt ^ number);
            checksum.update(&page[..PAGE - 4]);
            page[PAGE - 4..].copy_from_slice(&checksum.finalize().to_le_bytes());
        }
        match open(&built, &bytes).is_ok_and(|index| answers(&index).iter().all(Option::is_some)) {
            true => answered += 1,
            false => refused += 1,
        }
    }
    assert!(answered > 100 && refused > 100, "{answered} answered, {refused} refused");
}
