//! `igla reads` against a brute-force search, and against `seqkit grep`.

use std::collections::HashSet;

use fastrand::Rng;

use crate::*;

const LETTERS: &[u8] = b"ACGTRYSWKMBDHVN";
const BASES: [&str; 15] =
    ["A", "C", "G", "T", "AG", "CT", "CG", "AT", "GT", "AC", "CGT", "AGT", "ACT", "ACG", "ACGT"];

fn turned(letters: &[u8]) -> Vec<u8> {
    let partner =
        |letter: &u8| b"ACGT".iter().position(|known| known == letter).map_or(*letter, |at| b"TGCA"[at]);
    letters.iter().rev().map(partner).collect()
}

fn dna(random: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| b"ACGT"[random.usize(..4)]).collect()
}

fn piece(random: &mut Rng, genome: &[u8], len: usize) -> Vec<u8> {
    let piece = &genome[random.usize(..=genome.len() - len)..][..len];
    if random.bool() { piece.to_vec() } else { turned(piece) }
}

/// A record as it is saved, and its sequence in capitals.
struct Record {
    saved: Vec<u8>,
    sequence: Vec<u8>,
}

/// Reads of the genome and of other DNA, in one of the ways that files have.
fn records(random: &mut Rng, genome: &[u8], count: usize, longest: usize) -> Vec<Record> {
    let (is_fastq, width) = (random.bool(), random.choice([60, usize::MAX]).unwrap());
    let line_end = random.choice([&b"\n"[..], b"\n", b"\r\n"]).unwrap();
    let record = |number| {
        let len = random.usize(..longest);
        let mut sequence = if random.bool() { piece(random, genome, len) } else { dna(random, len) };
        sequence.iter_mut().filter(|_| random.u8(..60) == 0).for_each(|letter| *letter = b'N');
        let letters = if random.u8(..5) == 0 { sequence.to_ascii_lowercase() } else { sequence.clone() };
        let quality: Vec<u8> = letters.iter().map(|_| b"@+>ACGT"[random.usize(..7)]).collect();
        let header = format!("{}r{number} ACGT", if is_fastq { '@' } else { '>' });
        let mut lines: Vec<&[u8]> = [header.as_bytes()].into_iter().chain(letters.chunks(width)).collect();
        if is_fastq {
            lines.extend([&b"+"[..]].into_iter().chain(quality.chunks(width)));
        }
        Record { saved: [&lines.join(line_end), line_end].concat(), sequence }
    };
    (0..count).map(record).collect()
}

fn saved<'a>(records: impl IntoIterator<Item = &'a Record>) -> Vec<u8> {
    records.into_iter().map(|record| &record.saved[..]).collect::<Vec<_>>().concat()
}

/// Whether a match starts at the head of a text.
type Starts = Box<dyn Fn(&[u8]) -> bool>;

/// The flags and the list for one kind of search, and what it finds.
fn search(random: &mut Rng, kind: usize, genome: &[u8], both: bool) -> (String, Vec<u8>, Starts) {
    let k = random.choice([9, 21, 31, 32, 33, 47]).unwrap();
    let (flags, mut patterns): (_, Vec<_>) = match kind {
        0 => (String::new(), (6..12).map(|len| piece(random, genome, len)).collect()),
        1 => ("--iupac".into(), (0..2).map(|_| piece(random, genome, 10)).collect()),
        2 => (String::new(), (0..1000).map(|_| piece(random, &genome[..2000], k)).collect()),
        _ => (format!("--kmers {k}"), (0..6).map(|_| piece(random, genome, 400)).collect()),
    };
    for pattern in patterns.iter_mut().filter(|_| kind % 2 == 1) {
        (0..4).for_each(|_| pattern[random.usize(..10)] = LETTERS[random.usize(..15)]);
    }
    let list = patterns.join(&b'\n');
    if kind < 2 {
        let fits = |(letter, base): (&u8, &u8)| {
            BASES[LETTERS.iter().position(|known| known == letter).unwrap()].as_bytes().contains(base)
        };
        let starts = move |text: &[u8]| {
            patterns.iter().any(|pattern| {
                let is = |word: &[u8]| pattern.iter().zip(word).all(fits);
                text.get(..pattern.len()).is_some_and(|word| is(word) || (both && is(&turned(word))))
            })
        };
        return (flags, list, Box::new(starts));
    }
    let is_dna = |kmer: &&[u8]| kmer.iter().all(|letter| b"ACGT".contains(letter));
    let kmers = patterns.iter().flat_map(|pattern| pattern.windows(k)).filter(is_dna);
    let kmers: HashSet<_> =
        kmers.flat_map(|kmer| [kmer.to_vec(), if both { turned(kmer) } else { Vec::new() }]).collect();
    (flags, list, Box::new(move |text| text.get(..k).is_some_and(|word| kmers.contains(word))))
}

#[test]
fn the_records_kept_are_those_of_a_brute_force_search() {
    let (mut random, mut decisions) = (seeded(), [0; 2]);
    let genome = dna(&mut random, 6000);
    for round in 0..32 {
        // Some files take several batches, which end at other records than those of their mates.
        let count = if round % 16 > 13 { 2500 } else { 40 };
        let files: Vec<_> = [150, 400][..1 + round / 16]
            .iter()
            .map(|&len| records(&mut random, &genome, count, len))
            .collect();
        let (both, invert, least) = (random.bool(), random.bool(), random.choice([1, 1, 2, 5]).unwrap());
        let (flags, list, starts) = search(&mut random, round % 4, &genome, both);
        let mut wanted = Vec::new();
        for number in 0..count {
            let texts = files.iter().map(|file| &file[number].sequence);
            let hits =
                texts.flat_map(|text| (0..text.len()).filter(|&at| starts(&text[at..]))).take(least).count();
            decisions[usize::from(hits == least)] += 1;
            if (hits == least) != invert {
                wanted.extend(saved(files.iter().map(|file| &file[number])));
            }
        }
        let dir = Scratch::new().file("list", list).file("2", saved(files.last().unwrap()));
        let chosen = [("--forward", !both), ("-v", invert), ("--mates 2", files.len() > 1)];
        let chosen = chosen.map(|(flag, is_given)| if is_given { flag } else { "" }).join(" ");
        let line = format!("reads -f list {flags} {chosen} --min-hits {least} -j{}", 1 + round % 3);
        let run = dir.pipe(&line.split_whitespace().collect::<Vec<_>>(), saved(&files[0]));
        run.outputs(&wanted).exits(i32::from(wanted.is_empty())).is_quiet();
    }
    assert!(decisions.iter().all(|&count| count > 500), "{decisions:?}");
}

#[test]
fn a_long_list_finds_the_other_strand_of_rna_as_a_short_one_does() {
    let (mut random, read) = (seeded(), ">rna\nCCUGUUUGUUUGUUUGUU\n");
    let mut list: Vec<_> = (0..2000).map(|_| dna(&mut random, 15)).collect();
    list.push(b"AACAAACAAACAAAC".into());
    Scratch::new().file("list", list.join(&b'\n')).pipe(&["reads", "-f", "list"], read).prints(read);
}

#[test]
fn chromosomes_are_records_too() {
    let line = "ACGTTGCAAC".repeat(100) + "\n";
    let chromosome = |name, end| format!(">{name}\n{}{end}\n", line.repeat(12_000));
    let (kept, other) = (chromosome("a", "GATT\nACA"), chromosome("b", "GATT"));
    let dir =
        Scratch::new().file("g.fa", [&other, &kept, ">c\nACA\n", &other, &kept, ">d\nTGTAATC\n"].concat());
    dir.run(&["reads", "--kmers", "7", "GATTACA", "g.fa"]).prints([&kept, &kept, ">d\nTGTAATC\n"].concat());
}

#[test]
#[ignore = "needs seqkit"]
fn seqkit_keeps_the_same_records() {
    let mut random = seeded();
    let reads: Vec<_> =
        (0..3000).map(|n| format!("r{n} x={}", dna(&mut random, 100).escape_ascii())).collect();
    let motifs: Vec<_> = (0..30).map(|n| dna(&mut random, 6 + n % 3).to_ascii_lowercase()).collect();
    let dir = Scratch::new()
        .file("r.fq", super::fastq(&reads.join(",")))
        .file("motifs", motifs.join(&b'\n'))
        .file("primers", "GTGYCAGN\nACHVGGGTW\n")
        .file("names", "r7\nr29\nr299x\n");
    for (ours, theirs) in [
        ("-f motifs", "-s -i -f motifs"),
        ("-v --forward -f motifs", "-s -i -v -P -f motifs"),
        ("--iupac -f primers", "-s -d -f primers"),
        ("--by-name -f names", "-f names"),
    ] {
        let wanted = dir.shell(&format!("seqkit grep {theirs} r.fq"));
        assert!(!wanted.exits(0).stdout.is_empty());
        dir.shell(&format!("\"$IGLA\" reads {ours} r.fq")).prints(&wanted.stdout);
    }
}
