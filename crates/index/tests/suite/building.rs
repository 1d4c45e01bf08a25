use std::fs;

use igla_index::{Error, Index, SourceStatus};

use crate::{Built, random_text};

#[test]
fn an_unfinished_build_leaves_the_old_index_and_nothing_else() {
    let built = Built::new(&["old"], 100);
    let mut writer = Index::builder().shard_size(2).create(&built.path).unwrap();
    writer.add("new", "new text").unwrap();
    assert_eq!(built.open().count("old").unwrap(), 1);
    drop(writer);
    assert_eq!(built.open().count("old").unwrap(), 1);
    assert_eq!(fs::read_dir(built.path.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn a_file_of_another_kind_is_not_replaced() {
    let built = Built::empty();
    fs::write(&built.path, "my only copy").unwrap();
    assert!(matches!(Index::builder().create(&built.path), Err(Error::WouldOverwrite)));
    assert!(matches!(Index::builder().create(built.path.parent().unwrap()), Err(Error::WouldOverwrite)));
}

#[test]
fn a_corpus_larger_than_the_budget_stays_within_the_size_limit() {
    let text = random_text(&mut fastrand::Rng::with_seed(1), b"acgt", 1_200_000..1_200_001);
    let built = Built::empty();
    assert!(matches!(Index::builder().memory(1000).create(&built.path), Err(Error::TooLittleMemory { .. })));
    let mut writer = Index::builder().memory(1 << 20).create(&built.path).unwrap();
    writer.add("genome", &text).unwrap();
    writer.finish().unwrap();
    let index = built.open();
    assert_eq!((index.shard_count(), index.text_len()), (10, 1_200_000));
    assert_eq!(index.count(&text[100_000..400_000]).unwrap(), 1);
    assert_eq!(index.file_size(), fs::metadata(&built.path).unwrap().len());
    assert!(index.file_size() * 10 <= index.text_len() * 51);
}

#[test]
fn changes_to_a_source_are_noticed() {
    let built = Built::empty();
    let source = built.path.with_file_name("source");
    fs::write(&source, "text").unwrap();
    let mut writer = Index::builder().create(&built.path).unwrap();
    writer.document(&source, Some(&fs::metadata(&source).unwrap())).unwrap().push(b"text").unwrap();
    writer.add("from memory", "").unwrap();
    writer.finish().unwrap();
    let status = |number| built.open().document(number).unwrap().source_status();
    assert_eq!((status(0), status(1)), (SourceStatus::Unchanged, SourceStatus::Unknown));
    fs::File::options().write(true).open(&source).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    assert_eq!(status(0), SourceStatus::Changed);
    fs::remove_file(&source).unwrap();
    assert_eq!(status(0), SourceStatus::Missing);
}

#[test]
fn the_public_types_cross_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(Index, igla_index::IndexWriter, igla_index::Matches<'_>, Error)>();
    let built = Built::new(&["rabarbar"], 3);
    let index = built.open();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(index.count("bar").unwrap(), 2));
        }
    });
}
