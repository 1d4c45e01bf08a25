//! Zip, read from its start by the header in front of each member.
//!
//! The crates begin at the directory at the end, which a pipe, a member of another archive and a cut-off file cannot
//! offer. Here the directory only tells whether a member was lost. Small members are unpacked on several threads.

use std::io::{self, BufRead, Read};
use std::ops::ControlFlow::{Break, Continue};

use flate2::CrcReader;
use igla::pool;

use super::{Parcel, Sender, Stopped, cut_off, damage};
use crate::encoding::Encoding;
use crate::input::Stored;
use crate::input::compression::{Codec, Members};
use crate::input::content::{BLOCK, Content};

const MEMBER: &[u8] = b"PK\x03\x04";
const LISTED: &[u8] = b"PK\x01\x02";
const END: &[u8] = b"PK\x05\x06";
const DESCRIPTOR: &[u8] = b"PK\x07\x08";
/// The longest descriptor, and the signature after it.
const TRAILER: usize = 24 + 4;

/// A member of fewer stored bytes is read into memory. A larger one would unpack to more than can wait for its turn.
const SMALL: usize = 2 << 20;
/// One thread searches what these unpack, and keeps up with no more.
const MOST_THREADS: usize = 4;

pub(super) fn begins(head: &[u8]) -> bool {
    let head = head.strip_prefix(DESCRIPTOR).or(head.strip_prefix(b"PK00")).unwrap_or(head);
    head.starts_with(MEMBER) || head.starts_with(END)
}

/// Where a zip begins that stands behind a launcher: a script, or a program that unpacks it.
pub(super) fn behind_launcher(content: &mut Content) -> Option<u64> {
    let head = content.ahead();
    let is_script = head.starts_with(b"#!");
    if content.compression.is_none()
        && (is_script || head.contains(&0))
        && let Some(start) = start_by_directory(&content.stored)
    {
        return Some(start);
    }
    // A stream or a file that is cut off has no end to look at, so only a zip near its start is found.
    let head = if is_script { content.peek(BLOCK) } else { return None };
    memchr::memchr_iter(b'\n', head).find(|&at| head[at + 1..].starts_with(MEMBER)).map(|at| at as u64 + 1)
}

/// Where the first member is, by the directory at the end of an ordinary file.
fn start_by_directory(stored: &Stored) -> Option<u64> {
    let size = stored.size()?;
    let read = |offset: u64, len: usize| {
        let mut bytes = vec![0; len];
        stored.read_at(&mut bytes, offset).is_ok_and(|read| read == len).then_some(bytes)
    };
    // The record has 22 bytes and a comment. A signed program has its certificates after that.
    let from = size.saturating_sub(BLOCK as u64 + 22);
    let tail = read(from, (size - from) as usize)?;
    let at =
        memchr::memrchr_iter(b'P', &tail).find(|&at| tail[at..].starts_with(END) && at + 22 <= tail.len())?;
    if at + 22 + number(&tail[at + 20..at + 22]) as usize != tail.len() && read(0, 2)? != b"MZ" {
        return None;
    }
    let (end, [len, offset]) =
        match at.checked_sub(76).filter(|&wide| tail[wide..].starts_with(b"PK\x06\x06")) {
            Some(wide) => (wide, [40, 48].map(|field| number(&tail[wide + field..][..8]))),
            None => (at, [12, 16].map(|field| number(&tail[at + field..][..4]))),
        };
    // Offsets count from the start of the zip, or from that of the file if they were adjusted.
    let directory = (from + end as u64).checked_sub(len)?;
    let (base, entries) = (directory.checked_sub(offset)?, read(directory, len.min(16 << 20) as usize)?);
    let (mut rest, mut first) = (&entries[..], offset);
    while let Some(fixed) = rest.get(..46).filter(|fixed| fixed.starts_with(LISTED)) {
        first = first.min(number(&fixed[42..46]));
        rest = rest.get(46 + fixed[28..34].chunks(2).map(number).sum::<u64>() as usize..).unwrap_or_default();
    }
    (read(base + first, MEMBER.len())? == MEMBER).then_some(base + first)
}

/// A little-endian number of up to eight bytes.
fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// A small member on its way.
#[derive(Default)]
struct Job {
    header: Option<Header>,
    stored: Vec<u8>,
    held: Vec<Parcel>,
    /// Whether nobody listens any more.
    is_stopped: bool,
}

pub(super) fn unpack(content: Content, sender: &Sender, threads: usize) -> Result<(), Stopped> {
    // What a pipe has brought must not wait for the rest of its member.
    let small = if threads == 1 || content.stored.is_live() { 0 } else { SMALL };
    let mut zip = Zip { content, found: 0, listed: 0, is_ended: false, data: Data::default() };
    while let Some((header, front)) = unpack_small(&mut zip, small, sender, threads.min(MOST_THREADS))? {
        let sum = member(header, &mut front.chain(&mut zip), sender)?;
        end_member(sum, zip.data.checksum, sender)?;
        // An error here is met again by the search for the next header.
        let _ = io::copy(&mut zip, &mut io::sink());
    }
    let Zip { mut content, found, listed, is_ended, .. } = zip;
    let error = match content.take_error() {
        Err(error) => error,
        Ok(()) if !is_ended => cut_off(),
        Ok(()) if listed > found => {
            damage(format!("{} of its {listed} members are lost to damage", listed - found))
        }
        Ok(()) => return Ok(()),
    };
    sender.send(Parcel::Damage(error))
}

/// A member, and those of its stored bytes that have been read.
type Begun = (Header, io::Cursor<Vec<u8>>);

/// Unpacks members side by side up to the first that is not whole within `small` bytes, and returns that one.
fn unpack_small(
    zip: &mut Zip,
    small: usize,
    sender: &Sender,
    threads: usize,
) -> Result<Option<Begun>, Stopped> {
    let (mut large, channel) = (None, sender.channel);
    let fetch = |job: &mut Job| {
        let Some(header) = zip.next_member() else { return false };
        job.stored.clear();
        if (&mut *zip).take(small as u64).read_to_end(&mut job.stored).is_ok_and(|len| len < small) {
            job.header = Some(Header { checksum: zip.data.checksum, ..header });
        } else {
            large = Some((header, io::Cursor::new(std::mem::take(&mut job.stored))));
        }
        large.is_none()
    };
    let work = |job: &mut Job, (): &mut (), turn: pool::Turn<'_>| {
        let header = job.header.take().expect("a job is a member");
        let (checksum, sender) =
            (header.checksum, Sender { channel, turn: Some(turn), held: Default::default() });
        let sent =
            member(header, &mut &job.stored[..], &sender).and_then(|sum| end_member(sum, checksum, &sender));
        (job.held, job.is_stopped) = (sender.held.into_inner(), sent.is_err());
    };
    let finish = |job: &mut Job| match !job.is_stopped && job.held.drain(..).try_for_each(channel).is_ok() {
        true => Continue(()),
        false => Break(Stopped),
    };
    pool::run(if small == 0 { 1 } else { threads }, 2, fetch, work, finish).map_or(Ok(large), Err)
}

/// The archive, which reads as the stored bytes of its present member.
struct Zip<'c> {
    content: Content<'c>,
    /// How many members have been met, and how many the directory has listed.
    found: u64,
    listed: u64,
    /// Whether the end of the directory has been met since the last member.
    is_ended: bool,
    data: Data,
}

impl Zip<'_> {
    /// Goes on to the next member that is no folder.
    fn next_member(&mut self) -> Option<Header> {
        loop {
            let content = &mut self.content;
            let signature = content.peek(4).get(..4)?;
            if signature == MEMBER {
                let header = Header::read(content)?;
                (self.found, self.is_ended) = (self.found + 1, false);
                self.data = Data { done: 0, certain: 0, len: header.len, checksum: header.checksum };
                if !header.name.ends_with(b"/") {
                    return Some(header);
                }
                let _ = io::copy(self, &mut io::sink());
            } else if signature == LISTED {
                let len =
                    46 + content.peek(46).get(..46)?[28..34].chunks(2).map(number).sum::<u64>() as usize;
                let len = len.min(content.peek(len).len());
                content.consume(len);
                self.listed += 1;
            } else {
                self.is_ended |= signature == END;
                let rest = &content.ahead()[1..];
                let skipped = 1 + memchr::memchr(b'P', rest).unwrap_or(rest.len());
                content.consume(skipped);
            }
        }
    }
}

struct Header {
    name: Vec<u8>,
    is_encrypted: bool,
    method: u64,
    checksum: u64,
    /// The stored length, unless a descriptor after the data has it.
    len: Option<u64>,
}

impl Header {
    fn read(content: &mut Content) -> Option<Self> {
        let fixed: [u8; 30] = *content.peek(30).first_chunk()?;
        let (name_len, flags) = (number(&fixed[26..28]) as usize, number(&fixed[6..8]));
        let all = 30 + name_len + number(&fixed[28..30]) as usize;
        content.peek(all).get(..all)?;
        let (name, mut extras) = content.consume(all)[30..].split_at(name_len);
        let (mut name, mut len) = (name, number(&fixed[18..22]));
        while let Some((head, rest)) = extras.split_at_checked(4)
            && let Some((extra, rest)) = rest.split_at_checked(number(&head[2..]) as usize)
        {
            match number(&head[..2]) {
                0x0001 if len == u64::from(u32::MAX) => {
                    len = extra.get(8..16).or(extra.get(..8)).map_or(len, number)
                }
                0x7075 => name = extra.get(5..).filter(|utf8| !utf8.is_empty()).unwrap_or(name),
                _ => {}
            }
            extras = rest;
        }
        // Many programs write UTF-8 without saying so.
        let name = str::from_utf8(name).map_or_else(|_| Encoding::IBM437.decode(name), Into::into);
        Some(Self {
            name: name.replace('\\', "/").into(),
            is_encrypted: flags & 1 != 0,
            method: number(&fixed[8..10]),
            checksum: number(&fixed[14..18]),
            len: (flags & 8 == 0).then_some(len),
        })
    }
}

/// Sends a member's name and content, and returns the content's checksum.
fn member(header: Header, data: &mut dyn BufRead, sender: &Sender) -> Result<io::Result<u32>, Stopped> {
    Ok(match open(&header, data) {
        Ok(reader) => {
            let mut reader = CrcReader::new(reader);
            sender.member(header.name, &mut reader)?.map(|_| reader.crc().sum())
        }
        Err(error) => sender.member(header.name, io::empty())?.and(Err(error)),
    })
}

fn end_member(sum: io::Result<u32>, stated: u64, sender: &Sender) -> Result<(), Stopped> {
    sender.send(Parcel::End(match sum {
        Ok(sum) if u64::from(sum) == stated => Ok(()),
        Ok(_) => Err(damage("it is damaged: its checksum is wrong")),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(cut_off()),
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            Err(damage(format!("it is damaged: {error}")))
        }
        Err(error) => Err(error),
    }))
}

fn open<'a>(header: &Header, data: &'a mut dyn BufRead) -> io::Result<Box<dyn Read + 'a>> {
    let unsupported = |cause| Err(io::Error::new(io::ErrorKind::Unsupported, cause));
    let codec = match header.method {
        _ if header.is_encrypted => return unsupported("it is encrypted".to_owned()),
        _ if header.method == 0 || header.len == Some(0) => return Ok(Box::new(data)),
        8 => Codec::deflate,
        9 => Codec::deflate64,
        12 => Codec::bzip2,
        93 => Codec::zstd,
        95 => Codec::xz,
        other => {
            return unsupported(format!("it is packed by zip's method {other}, which igla does not read"));
        }
    };
    Ok(Box::new(Members::new(data, codec)))
}

/// The stored bytes of one member.
#[derive(Default)]
struct Data {
    /// How many have been read, and how many are known to be the member's.
    done: u64,
    certain: u64,
    len: Option<u64>,
    checksum: u64,
}

impl Data {
    /// The member ends at a descriptor that states its length so far, and is followed by another header.
    fn seek_descriptor(&mut self, content: &mut Content) {
        let (ahead, done) = (content.peek(2 * TRAILER), self.done);
        for next in memchr::memchr_iter(b'P', ahead) {
            if !(ahead[next..].starts_with(MEMBER) || ahead[next..].starts_with(LISTED)) {
                continue;
            }
            for (signature, width) in [(DESCRIPTOR, 4), (DESCRIPTOR, 8), (b"", 4), (b"", 8)] {
                if let Some(start) = next.checked_sub(signature.len() + 4 + 2 * width)
                    && let Some(fields) = ahead[start..].strip_prefix(signature)
                    && number(&fields[4..4 + width]) == done + start as u64
                {
                    (self.len, self.checksum) = (Some(done + start as u64), number(&fields[..4]));
                    return;
                }
            }
        }
        self.certain =
            done + if ahead.len() < 2 * TRAILER { ahead.len() } else { ahead.len() - TRAILER } as u64;
    }
}

impl BufRead for Zip<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let data = &mut self.data;
        if data.len.is_none() && data.done == data.certain {
            data.seek_descriptor(&mut self.content);
        }
        if data.len == Some(data.done) {
            return Ok(&[]);
        }
        let left = data.len.unwrap_or(data.certain) - data.done;
        match self.content.peek(1) {
            [] => Err(cut_off()),
            ahead => Ok(&ahead[..left.min(ahead.len() as u64) as usize]),
        }
    }

    fn consume(&mut self, len: usize) {
        self.data.done += self.content.consume(len).len() as u64;
    }
}

impl Read for Zip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&len| self.consume(len))
    }
}
