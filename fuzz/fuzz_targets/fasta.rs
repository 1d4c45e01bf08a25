//! FASTA and FASTQ. How a file is cut into chunks changes nothing, and what is saved properly reads back,
//! each record also from the bytes that `igla reads` would print for it.

#![no_main]

use arbitrary::Arbitrary;
use fasta::{Parser, Sink, name};
use igla_fuzz::text::{Alphabet, chunks};

#[allow(dead_code)]
#[path = "../../crates/sequences/src/fasta/mod.rs"]
mod fasta;

#[derive(Arbitrary, Debug)]
enum Case<'a> {
    Any { chunk_sizes: [u8; 3], file: &'a [u8] },
    Saved { chunk_sizes: [u8; 3], layout: Layout, records: Vec<[&'a [u8]; 2]> },
}

#[derive(Arbitrary, Debug)]
struct Layout {
    fastq: bool,
    crlf: bool,
    described: bool,
    final_newline: bool,
    /// Whether each record is from a file of its own, with a byte-order mark and a comment.
    joined: bool,
    width: u8,
}

/// Each record's name and sequence.
type Records = Vec<[Vec<u8>; 2]>;

#[derive(Debug, Default, PartialEq)]
struct Told {
    records: Records,
    /// Where each begins and ends.
    edges: Vec<usize>,
}

impl Sink for Told {
    fn begin(&mut self, at: u64, header: &[u8]) {
        self.records.push([name(header).into(), Vec::new()]);
        self.edges.push(at as usize);
    }

    fn letters(&mut self, letters: &[u8]) {
        self.records.last_mut().unwrap()[1].extend(letters);
    }

    fn end(&mut self, at: u64) {
        self.edges.push(at as usize);
    }
}

fn parse(chunks: &[&[u8]]) -> Result<Told, String> {
    let (mut parser, mut told) = (Parser::default(), Told::default());
    let fed = chunks.iter().try_for_each(|chunk| parser.feed(chunk, &mut told));
    fed.and_then(|()| parser.finish(&mut told)).map(|()| told).map_err(|error| error.to_string())
}

fn save(records: &Records, layout: &Layout) -> Vec<u8> {
    let (width, mut lines) = (usize::from(layout.width) + 1, Vec::new());
    for [name, sequence] in records {
        let description: &[u8] = if layout.described { b" a >description" } else { b"" };
        lines.extend(layout.joined.then(|| "\u{FEFF}; a comment".into()));
        lines.push([if layout.fastq { b"@" } else { b">" }, &name[..], description].concat());
        lines.extend(sequence.chunks(width).map(Vec::from));
        if layout.fastq {
            // Qualities that look like the first bytes of other lines.
            let quality: Vec<u8> = sequence.iter().map(|&base| b"@+>"[usize::from(base) % 3]).collect();
            lines.push(b"+".to_vec());
            lines.extend(quality.chunks(width).map(Vec::from));
        }
    }
    lines.extend(layout.final_newline.then(Vec::new));
    lines.join(if layout.crlf { &b"\r\n"[..] } else { b"\n" })
}

libfuzzer_sys::fuzz_target!(|case: Case| match case {
    Case::Any { chunk_sizes, file } => assert_eq!(parse(&chunks(file, &chunk_sizes)), parse(&[file])),
    Case::Saved { chunk_sizes, layout, records } => {
        let name = |bytes: &[u8]| {
            bytes.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).chain(*b"n").collect()
        };
        let records: Records =
            records.iter().map(|[bytes, codes]| [name(bytes), Alphabet::Dna.spell(codes)]).collect();
        let file = save(&records, &layout);
        let told = parse(&chunks(&file, &chunk_sizes)).unwrap();
        assert_eq!(told.records, records);
        assert_eq!(told.edges.len(), 2 * records.len());
        for (edges, record) in told.edges.chunks(2).zip(records) {
            assert_eq!(parse(&[&file[edges[0]..edges[1]]]).unwrap().records, [record]);
        }
    }
});
