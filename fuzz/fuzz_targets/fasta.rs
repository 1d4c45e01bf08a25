//! FASTA and FASTQ. How a file is cut into chunks changes nothing, and what is saved properly reads back.

#![no_main]

use arbitrary::Arbitrary;
use igla_cli::fasta::Parser;
use igla_fuzz::text::{Alphabet, chunks};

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
    width: u8,
}

/// Each record's name and sequence.
type Records = Vec<[Vec<u8>; 2]>;

fn parse(chunks: &[&[u8]]) -> Result<Records, String> {
    let (mut parser, mut out, mut records) = (Parser::default(), Vec::new(), Vec::new());
    let fed = chunks.iter().try_for_each(|chunk| parser.feed(chunk, &mut out, &mut records));
    fed.and_then(|()| parser.finish(&mut out, &mut records)).map_err(|error| error.to_string())?;
    let sequence = |start: u64| out[start as usize..].split(|&byte| byte == b'\n').next().unwrap().to_vec();
    Ok(records.into_iter().map(|record| [record.name, sequence(record.start)]).collect())
}

fn save(records: &Records, layout: &Layout) -> Vec<u8> {
    let (width, mut lines) = (usize::from(layout.width) + 1, Vec::new());
    for [name, sequence] in records {
        let description: &[u8] = if layout.described { b" a >description" } else { b"" };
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
        assert_eq!(parse(&chunks(&save(&records, &layout), &chunk_sizes)), Ok(records));
    }
});
