//! Lists, hex and maps. Any bytes give a result or an error, and what is saved properly reads back.

#![no_main]

use std::io::{Read, empty};

use arbitrary::Arbitrary;
use igla_files::lists::{List, Map, Syntax};
use igla_files::{Decoding, Encoding, Files, Input};
use igla_fuzz::text::{chunks, pick};

const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();
const LINE_ENDS: [&str; 3] = ["\n", "\r\n", "\r"];

#[derive(Arbitrary, Debug)]
enum Case<'a> {
    List { raw: bool, list: &'a [u8] },
    Hex(&'a [u8]),
    SavedHex { style: u8, end: u8, patterns: Vec<&'a [u8]> },
    Map { header: bool, delimiter: Option<u8>, text: &'a [u8] },
    SavedMap { header: bool, delimiter: u8, end: u8, rows: Vec<[(bool, &'a [u8]); 2]> },
    Decode { encoding: u8, chunk_sizes: [u8; 2], stored: &'a [u8] },
}

fn read(syntax: Syntax, list: &[u8], raw: bool) -> Option<Vec<Vec<u8>>> {
    let (mut patterns, decoding) = (List::new(syntax), if raw { Decoding::Raw } else { Decoding::Bytes });
    List::reader().decoding(decoding).add(Input::slice("list", list), &mut patterns).ok()?;
    Some(patterns.patterns().map(Vec::from).collect())
}

/// Whether it would be unpacked or refused, and not read as lines.
fn is_packed(list: &[u8]) -> bool {
    let reader = Files::default().decoding(Decoding::Bytes).open(Input::slice("list", list)).unwrap();
    reader.is_compressed() || list.starts_with(b"PK") || list.starts_with(b"\xd0\xcf")
}

fn list(list: &[u8], raw: bool) {
    let end = if raw || list.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines: Vec<Vec<u8>> = list.split(|&byte| byte == end).map(Vec::from).collect();
    for line in lines.iter_mut().filter(|_| !raw) {
        while line.pop_if(|last| *last == b'\r').is_some() {}
        if let Some(rest) = line.strip_prefix(UTF8_MARK) {
            *line = rest.to_vec();
        }
    }
    lines.retain(|line| !line.is_empty());
    assert_eq!(read(Syntax::Text, list, raw), Some(lines));
}

/// What is accepted is the digits of the text, less the `0` of each `0x`.
fn hex(text: &[u8]) {
    if let Some(patterns) = read(Syntax::Hex, text, false) {
        let spelt: String = patterns.concat().iter().map(|byte| format!("{byte:02x}")).collect();
        let digits = String::from_utf8_lossy(text).to_lowercase().replace("0x", "");
        assert_eq!(spelt, digits.replace(|c: char| !c.is_ascii_hexdigit(), ""));
    }
}

fn saved_hex(mut patterns: Vec<&[u8]>, style: u8, end: &[u8]) {
    patterns.retain(|pattern| !pattern.is_empty());
    let spell = |byte: &u8| match style % 4 {
        0 => format!("{byte:02x}"),
        1 => format!("{byte:02X} "),
        2 => format!("0x{byte:02x}, "),
        _ => format!("\\x{byte:02X}"),
    };
    let lines: Vec<Vec<u8>> =
        patterns.iter().map(|bytes| String::from_iter(bytes.iter().map(spell)).into()).collect();
    assert_eq!(read(Syntax::Hex, &lines.join(end), false).unwrap(), patterns);
}

fn pairs(map: &Map) -> Vec<[&[u8]; 2]> {
    map.keys().patterns().enumerate().map(|(row, key)| [key, map.value(row)]).collect()
}

/// Saves rows as a spreadsheet does: a cell is in quotes if it must be, or if its flag says so.
fn saved_map(rows: &[[(bool, &[u8]); 2]], delimiter: u8, end: &[u8], header: bool) {
    let save = |(quoted, cell): (bool, &[u8])| {
        if !quoted && !cell.iter().any(|byte| [delimiter, b'"', b'\r', b'\n'].contains(byte)) {
            return cell.to_vec();
        }
        let doubled = cell.split(|&byte| byte == b'"').collect::<Vec<_>>().join(&b"\"\""[..]);
        [b"\"", &doubled[..], b"\""].concat()
    };
    let is_plain = |key: &[u8]| !key.is_empty() && !key.starts_with(b"sep=") && !key.starts_with(UTF8_MARK);
    let rows = || rows.iter().filter(|[(_, key), _]| is_plain(key));
    // What follows a title may be refused.
    let is_title = |[(_, key), (_, value)]: &[(bool, &[u8]); 2]| value.is_empty() || key.starts_with(b"# ");
    let header = header && !rows().next().is_some_and(is_title);
    let lines: Vec<Vec<u8>> = rows().map(|row| row.map(save).join(&delimiter)).collect();
    let wanted: Vec<[&[u8]; 2]> = rows().skip(header.into()).map(|row| row.map(|(_, cell)| cell)).collect();
    let text = lines.join(end);
    if !is_packed(&text) {
        assert_eq!(pairs(&read_map(&text, Some(delimiter), header).unwrap()), wanted);
    }
}

fn read_map(text: &[u8], delimiter: Option<u8>, has_header: bool) -> std::io::Result<Map> {
    List::reader().decoding(Decoding::Bytes).table(delimiter, has_header).read_map(Input::slice("map", text))
}

/// Decoding in pieces gives encoding_rs's text, and accounts for the stored bytes.
fn decode(stored: &[u8], encoding: &'static encoding_rs::Encoding, sizes: &[u8]) {
    let pieces = chunks(stored, sizes)
        .into_iter()
        .fold(Box::new(empty()) as Box<dyn Read + Send>, |all, piece| Box::new(all.chain(piece)));
    let files = Files::default().decompress(false).encoding(encoding.name().parse::<Encoding>().unwrap());
    let Ok(mut reader) = files.open(Input::reader("text", pieces)) else { return };
    let whole = reader.read_whole(usize::MAX).unwrap();
    if reader.mark().is_empty() {
        assert_eq!(whole.text, encoding.decode_without_bom_handling(stored).0.as_bytes());
        assert_eq!(whole.stored_offset(whole.text.len()), stored.len() as u64);
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| match case {
    Case::List { list: text, .. } | Case::Hex(text) if is_packed(text) => {}
    Case::List { raw, list: text } => list(text, raw),
    Case::Hex(text) => hex(text),
    Case::SavedHex { style, end, patterns } => saved_hex(patterns, style, pick(&LINE_ENDS, end).as_bytes()),
    Case::Map { header, delimiter, text } => {
        if let Ok(map) = read_map(text, delimiter.map(|code| pick(b"\t,;|", code)), header) {
            let rows: Vec<_> = pairs(&map).into_iter().map(|row| row.map(|cell| (false, cell))).collect();
            saved_map(&rows, b',', b"\n", false);
        }
    }
    Case::SavedMap { header, delimiter, end, rows } => {
        saved_map(&rows, pick(b"\t,;", delimiter), pick(&LINE_ENDS, end).as_bytes(), header);
    }
    Case::Decode { encoding, chunk_sizes, stored } => {
        use encoding_rs::*;
        let all = [UTF_16LE, UTF_16BE, WINDOWS_1250, WINDOWS_1253, SHIFT_JIS, EUC_JP, EUC_KR, GB18030, BIG5];
        decode(stored, pick(&all, encoding), &chunk_sizes);
    }
});
