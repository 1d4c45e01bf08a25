//! A fresh index answers as a scan does. A damaged one answers so too, or gives an error. One that was
//! changed and given right checksums may answer anything, but may not panic or hang.

#![no_main]

use std::fs;
use std::path::Path;

use arbitrary::Arbitrary;
use igla_fuzz::text::{Alphabet, Pattern, Step, text};
use igla_index::{Error, Index};

/// From docs/index-format.md.
const PAGE: usize = 1024;
const SALT: std::ops::Range<usize> = 12..16;

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    alphabet: Alphabet,
    shard_size: u8,
    forge_checksums: bool,
    /// A page, a place in it, and bits to flip there.
    flips: Vec<(u8, u16, u8)>,
    cut_at: Option<u16>,
    patterns: [Pattern<'a>; 3],
    documents: [Vec<Step<'a>>; 3],
}

/// Each match's document, start, end and pattern; and the count of each pattern.
type Answers = (Vec<(usize, u64, u64, usize)>, Vec<u64>);

fn scan(documents: &[Vec<u8>], patterns: &[Vec<u8>]) -> Answers {
    let (mut matches, mut tally) = (Vec::new(), vec![0; patterns.len()]);
    for (document, text) in documents.iter().enumerate() {
        for (id, pattern) in patterns.iter().enumerate() {
            for start in (0..text.len()).filter(|&at| text[at..].starts_with(pattern)) {
                tally[id] += 1;
                if !patterns[..id].contains(pattern) {
                    matches.push((document, start as u64, (start + pattern.len()) as u64, id));
                }
            }
        }
    }
    matches.sort_unstable();
    (matches, tally)
}

fn ask(path: &Path, patterns: &[Vec<u8>]) -> Result<Answers, Error> {
    let index = Index::open(path)?;
    for document in 0..index.document_count().min(4) {
        _ = (index.document(document), index.text(document, 0..u64::MAX));
    }
    _ = index.longest(patterns.concat(), 2);
    let matches = index
        .find_iter(patterns)?
        .map(|found| found.map(|m| (m.document(), m.start(), m.end(), m.pattern())));
    Ok((matches.collect::<Result<_, _>>()?, index.tally(patterns)?))
}

fn forge_checksums(file: &mut [u8]) {
    let salt = u32::from_le_bytes(file[SALT].try_into().unwrap());
    for (page, number) in file.chunks_exact_mut(PAGE).zip(0..) {
        let (payload, sum) = page.split_at_mut(PAGE - 4);
        let mut hasher = crc32fast::Hasher::new_with_initial(salt ^ number);
        hasher.update(payload);
        sum.copy_from_slice(&hasher.finalize().to_le_bytes());
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let documents = case.documents.each_ref().map(|steps| text(case.alphabet, steps, 200));
    let mut patterns = case.patterns.map(|pattern| pattern.make(case.alphabet, &documents.concat())).to_vec();
    patterns.retain(|pattern| !pattern.is_empty());
    let wanted = scan(&documents, &patterns);

    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path();
    let builder = Index::builder().threads(1).shard_size(8 + u64::from(case.shard_size));
    let mut writer = builder.create(path).unwrap();
    documents.iter().for_each(|text| writer.add("name", text).unwrap());
    writer.finish().unwrap();
    assert_eq!(ask(path, &patterns).unwrap(), wanted);

    let sound = fs::read(path).unwrap();
    let mut changed = sound.clone();
    forge_checksums(&mut changed);
    assert!(changed == sound, "the checksums are not those that the format describes");
    for (page, at, bits) in case.flips {
        changed[(usize::from(page) * PAGE + usize::from(at) % PAGE) % sound.len()] ^= bits;
    }
    if case.forge_checksums {
        forge_checksums(&mut changed);
    }
    changed.truncate(case.cut_at.map_or(usize::MAX, usize::from));
    fs::write(path, &changed).unwrap();
    let (answers, verdict) = (ask(path, &patterns), Index::open(path).and_then(|index| index.verify(drop)));
    if !case.forge_checksums {
        assert!(answers.is_err() || answers.is_ok_and(|answers| answers == wanted));
        assert_eq!(verdict.is_ok(), changed == sound);
    }
});
