use fastrand::Rng;
use igla_index::{Error, Index};

use crate::{Built, find, random_text};

/// With and without the byte that separates documents in the file.
const ALPHABETS: [&[u8]; 5] = [b"a", b"ab", b"\xFF", b"\x00\xFE\xFF", b"abcdefgh"];

fn starts(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    (0..text.len()).filter(|&start| text[start..].starts_with(pattern)).collect()
}

fn check_patterns(index: &Index, documents: &[Vec<u8>], patterns: &[Vec<u8>], seed: u64) {
    let (mut matches, mut counts) = (Vec::new(), vec![0; patterns.len()]);
    for (id, pattern) in patterns.iter().enumerate() {
        for (document, text) in documents.iter().enumerate() {
            let starts = starts(text, pattern);
            counts[id] += starts.len() as u64;
            if !patterns[..id].contains(pattern) {
                matches.extend(starts.iter().map(|&s| (document, s as u64, (s + pattern.len()) as u64, id)));
            }
        }
    }
    matches.sort();
    assert_eq!(index.tally(patterns).unwrap(), counts, "seed {seed}");
    assert_eq!(find(index, patterns).unwrap(), matches, "seed {seed}");
}

fn check_longest(index: &Index, documents: &[Vec<u8>], text: &[u8], min_length: usize, seed: u64) {
    let occurs =
        |part: &[u8]| documents.iter().any(|document| document.windows(part.len()).any(|w| w == part));
    let (mut expected, mut end) = (Vec::new(), 0);
    for start in 0..text.len() {
        let before = end;
        end = start.max(end);
        while end < text.len() && occurs(&text[start..=end]) {
            end += 1;
        }
        if end > before && end - start >= min_length {
            expected.push((start, end));
        }
    }
    let found = index.longest(text, min_length).unwrap();
    assert_eq!(found.iter().map(|s| (s.start(), s.end())).collect::<Vec<_>>(), expected, "seed {seed}");
    for stretch in found {
        let place = stretch.place();
        let there = &documents[place.document()][place.start() as usize..place.end() as usize];
        assert_eq!(there, &text[stretch.start()..stretch.end()], "seed {seed}");
    }
}

/// A piece of the documents laid end to end, with or without separators between them.
fn piece(rng: &mut Rng, documents: &[Vec<u8>], max_len: usize) -> Vec<u8> {
    let mut all = if rng.bool() { documents.concat() } else { documents.join(&0xFF) };
    all.push(b'a');
    let start = rng.usize(..all.len());
    all[start..all.len().min(start + rng.usize(1..=max_len))].to_vec()
}

fn check_random(seed: u64, text_len: usize, max_shard: u64, pattern_len: usize) {
    let rng = &mut Rng::with_seed(seed);
    let alphabet = ALPHABETS[seed as usize % ALPHABETS.len()];
    let documents: Vec<_> = (0..rng.usize(0..5)).map(|_| random_text(rng, alphabet, 0..text_len)).collect();
    let built = Built::new(&documents, rng.u64(1 + max_shard / 50..=max_shard));
    let index = built.open();
    index.verify(drop).unwrap();
    for count in [0, 1, 1, 3, 24] {
        let pattern = |_| match rng.bool() {
            true => piece(rng, &documents, pattern_len),
            false => random_text(rng, alphabet, 1..7),
        };
        let patterns: Vec<_> = (0..count).map(pattern).collect();
        check_patterns(&index, &documents, &patterns, seed);
    }
    let text: Vec<u8> = (0..4).flat_map(|_| piece(rng, &documents, 40)).collect();
    check_longest(&index, &documents, &text, rng.usize(1..12), seed);
}

#[test]
fn tiny_shards_agree_with_brute_force() {
    (0..400).for_each(|seed| check_random(seed, 40, 24, 30));
}

#[test]
fn shards_of_many_pages_agree_with_brute_force() {
    (0..20).for_each(|seed| check_random(seed, 3000, 5000, 2500));
}

#[test]
fn every_level_of_the_guide_leads_to_the_right_counts() {
    let rng = &mut Rng::with_seed(1);
    // Made of a few long phrases, so that many suffixes agree for longer than a key of the guide.
    let phrases: Vec<_> = (0..6).map(|_| random_text(rng, b"aaaaabbbbb\xFF", 5..50)).collect();
    let mut document = || (0..5000).flat_map(|_| phrases[rng.usize(..6)].clone()).collect::<Vec<u8>>();
    let documents = [document(), document(), document()];
    let built = Built::new(&documents, 270_000);
    let index = built.open();
    assert!(index.shard_count() > 1);
    for len in [1, 4, 12, 29, 30, 31, 90] {
        let mut counts = std::collections::BTreeMap::new();
        let patterns: Vec<_> = (0..50).map(|_| &documents[0][rng.usize(..9000)..][..len]).collect();
        counts.extend(patterns.iter().map(|&pattern| (pattern, 0)));
        for window in documents.iter().flat_map(|document| document.windows(len)) {
            counts.entry(window).and_modify(|count| *count += 1);
        }
        assert!(
            patterns.iter().all(|pattern| index.count(pattern).unwrap() == counts[pattern]),
            "{len} bytes"
        );
        assert!(
            index.tally(&patterns).unwrap().into_iter().eq(patterns.iter().map(|pattern| counts[pattern]))
        );
    }
}

#[test]
fn a_list_that_matches_everywhere_is_listed_in_full() {
    let built = Built::new(&[vec![b'a'; 300_000]], 1 << 20);
    let expected = (0..300_000).flat_map(|start| [(0, start, start + 1, 1), (0, start, start + 2, 0)]);
    assert!(find(&built.open(), &["aa", "a"]).unwrap().into_iter().eq(expected.take(599_999)));
}

#[test]
fn skipping_a_document_goes_on_at_the_next() {
    for shard_size in [1, 3, 100] {
        let built = Built::new(&["xaaaaaaaa", "", "aa", "xxa"], shard_size);
        let index = built.open();
        let mut matches = index.find_iter(["a"]).unwrap();
        let mut firsts = Vec::new();
        while let Some(found) = matches.next().transpose().unwrap() {
            firsts.push((found.document(), found.start()));
            matches.skip_document();
        }
        assert_eq!(firsts, [(0, 1), (2, 0), (3, 2)]);
    }
}

#[test]
fn decoded_text_is_reported_at_its_offsets_in_the_source() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let built = Built::empty();
        let mut writer = Index::builder().shard_size(700).create(&built.path).unwrap();
        let mut expected = Vec::new();
        for number in 0..2 {
            let mut document = writer.document("decoded", None).unwrap();
            let mut stored = 0;
            for _ in 0..4 {
                let text: String =
                    (0..rng.usize(..1500)).map(|_| ['a', 'ż', '語', '🙂'][rng.usize(..4)]).collect();
                let verbatim = rng.u8(..4) == 0;
                let mut offsets = vec![stored; text.len() + 1];
                for (offset, character) in text.char_indices() {
                    let width = match seed % 3 {
                        _ if verbatim => character.len_utf8(),
                        0 => 2 * character.len_utf16(),
                        1 => 1,
                        _ => rng.usize(1..5),
                    };
                    if character == 'ż' {
                        expected.push((number, stored, stored + width as u64, 0));
                    }
                    stored += width as u64;
                    offsets[offset + character.len_utf8()] = stored;
                }
                let pushed = match verbatim {
                    true => document.push(text.as_bytes()),
                    false => document.push_decoded(&text, |offset| offsets[offset]),
                };
                pushed.unwrap();
            }
        }
        writer.finish().unwrap();
        assert_eq!(find(&built.open(), &["ż"]).unwrap(), expected, "seed {seed}");
    }
}

#[test]
fn stretches_of_utf8_are_whole_characters() {
    // ż and ź begin with the same byte, and ż and ļ end with the same.
    let built = Built::new(&["żabaż"], 3);
    let found = built.open().longest("ļabaź", 2).unwrap();
    assert_eq!(
        found.iter().map(|s| (s.start(), s.end(), s.place().start())).collect::<Vec<_>>(),
        [(2, 5, 2)]
    );
    assert_eq!(built.open().longest("ļabaź", 4).unwrap(), []);
}

#[test]
fn text_is_cut_to_its_document() {
    let built = Built::new(&["rabarbar", "barak"], 4);
    let index = built.open();
    assert_eq!(index.text(0, 5..u64::MAX).unwrap(), b"bar");
    assert_eq!(index.text(1, 0..3).unwrap(), b"bar");
    assert_eq!(index.text(1, 9..12).unwrap(), b"");
    assert!(matches!(index.text(2, 0..1), Err(Error::NoSuchDocument { document: 2 })));
}

#[test]
fn an_empty_pattern_is_an_error() {
    let built = Built::new(&["a"], 4);
    assert!(matches!(
        built.open().tally(["a", ""]),
        Err(Error::Pattern(igla::Error::EmptyPattern { index: 1, .. }))
    ));
}

/// The first list is counted by a scan, and the second is given up for being too dense.
#[test]
fn long_lists_are_counted_alike_whether_scanned_or_searched() {
    let rng = &mut Rng::with_seed(2);
    let documents = [(); 3].map(|()| random_text(rng, b"ab\xFF", 140_000..150_000));
    let built = Built::new(&documents, 300_000);
    for lengths in [9..12, 1..12] {
        let patterns = Vec::from_iter((0..4000).map(|_| random_text(rng, b"ab\xFF", lengths.clone())));
        let mut counts =
            std::collections::HashMap::<_, u64>::from_iter(patterns.iter().map(|pattern| (&pattern[..], 0)));
        for window in lengths.flat_map(|len| documents.iter().flat_map(move |document| document.windows(len)))
        {
            counts.entry(window).and_modify(|count| *count += 1);
        }
        assert!(
            built
                .open()
                .tally(&patterns)
                .unwrap()
                .into_iter()
                .eq(patterns.iter().map(|pattern| counts[&pattern[..]]))
        );
    }
}
