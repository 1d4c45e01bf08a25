//! Zips and tars. What is saved reads back, names stay text, and damage gives errors but no panic or hang.

#![no_main]

use std::io::{Cursor, ErrorKind, Read, Write};
use std::ops::ControlFlow::Continue;

use arbitrary::Arbitrary;
use igla_files::{Decoding, Files, Input};

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    kind: Kind,
    /// Where to put which byte.
    damage: Vec<(u16, u8)>,
    cut: Option<u16>,
    members: Vec<(&'a str, &'a [u8])>,
}

#[derive(Arbitrary, Debug, Clone, Copy)]
enum Kind {
    Tar,
    Zip { deflated: bool, piped: bool },
}

type Members = Vec<(String, Vec<u8>)>;

fn save(kind: Kind, members: &Members) -> Vec<u8> {
    fn zip<W: Write + std::io::Seek>(mut zip: zip::ZipWriter<W>, deflated: bool, members: &Members) {
        let method = if deflated { zip::CompressionMethod::Deflated } else { zip::CompressionMethod::Stored };
        for (name, content) in members {
            zip.start_file(name, zip::write::SimpleFileOptions::default().compression_method(method))
                .unwrap();
            zip.write_all(content).unwrap();
        }
        zip.finish().unwrap();
    }
    let mut bytes = Vec::new();
    match kind {
        Kind::Zip { deflated, piped: true } => zip(zip::ZipWriter::new_stream(&mut bytes), deflated, members),
        Kind::Zip { deflated, .. } => zip(zip::ZipWriter::new(Cursor::new(&mut bytes)), deflated, members),
        Kind::Tar => {
            let mut tar = tar::Builder::new(&mut bytes);
            for (name, content) in members {
                let mut header = tar::Header::new_gnu();
                header.set_size(content.len() as u64);
                tar.append_data(&mut header, name, &content[..]).unwrap();
            }
        }
    }
    bytes
}

/// The members, unless there was an error.
fn read(bytes: &[u8]) -> Option<Members> {
    let (files, mut members) = (Files::default().archives(true).decoding(Decoding::Raw), Vec::new());
    let sink = |member| {
        members.push(member);
        Ok(Continue(()))
    };
    let read = files.search([Input::slice("archive", bytes)], sink, |text| {
        assert!(!text.source().to_string().contains(char::is_control));
        let (name, mut content) = (text.source().members().last().ok_or(ErrorKind::NotFound)?, Vec::new());
        text.reader()?.take(1 << 24).read_to_end(&mut content)?;
        text.out.push((name.to_string_lossy().into_owned(), content));
        Ok(())
    });
    read.ok().map(|()| members)
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    // Each member is a text, and has a name of its own that both formats keep as it is.
    let named = |(at, (name, content)): (usize, &(&str, &[u8]))| {
        (format!("{at}{}", name.replace(['/', '\\', '\0', '.'], "_")), [b" ", *content].concat())
    };
    let members = Members::from_iter(case.members.iter().enumerate().map(named));
    let mut bytes = save(case.kind, &members);
    // A stored member of unknown length can be made to hold its own end.
    let is_sure = !matches!(case.kind, Kind::Zip { piped: true, .. })
        || !members.iter().any(|(_, content)| igla::find(content, b"PK").is_some());
    if is_sure && !members.is_empty() {
        assert_eq!(read(&bytes), Some(members));
    }
    let len = bytes.len();
    case.damage.iter().for_each(|&(at, byte)| bytes[usize::from(at) % len] = byte);
    bytes.truncate(case.cut.map_or(len, usize::from));
    read(&bytes);
});
