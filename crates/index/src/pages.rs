//! The file as a run of small pages, each ending in its own checksum.
//!
//! Nothing is used before its page is checked. The file is read and not mapped: that keeps memory small,
//! and a file that shrinks gives an error and not a signal.

use std::fs::File;
use std::io;

use crate::error::{Error, Result};

/// Small enough that copying and checking a page costs less than the system call that fetches it.
pub(crate) const PAGE: usize = 1024;
pub(crate) const PAYLOAD: usize = PAGE - 4;

/// Pages moved by one call when reading or writing in bulk. They fit in the second-level cache.
const BATCH: usize = 256;
/// Fewer are read beside a text that is being scanned, and the allocator keeps so little at hand between calls.
const READ_BATCH: usize = 48;

fn checksum(payload: &[u8], number: u64, salt: u32) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new_with_initial(salt ^ number as u32);
    hasher.update(payload);
    hasher.finalize().to_le_bytes()
}

pub(crate) fn check(page: &[u8], number: u64, salt: u32) -> Result<()> {
    let (payload, stored) = page.split_at(PAYLOAD);
    if checksum(payload, number, salt) == stored {
        Ok(())
    } else {
        Err(Error::Damaged { offset: number * PAGE as u64 })
    }
}

/// The error for contents at `address` that cannot be right.
pub(crate) fn damaged(address: u64) -> Error {
    Error::Damaged { offset: address / PAYLOAD as u64 * PAGE as u64 + address % PAYLOAD as u64 }
}

/// An open index file, which threads share.
#[derive(Debug)]
pub(crate) struct PageFile {
    pub file: File,
    pub salt: u32,
}

impl PageFile {
    /// Fills `pages` with whole, checked pages.
    fn load(&self, first: u64, pages: &mut [u8]) -> Result<()> {
        let offset = first * PAGE as u64;
        match read_at(&self.file, pages, offset) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                let size = self.file.metadata()?.len();
                return Err(Error::Truncated { size, expected: offset + pages.len() as u64 });
            }
            result => result?,
        }
        pages.chunks_exact(PAGE).zip(first..).try_for_each(|(page, number)| check(page, number, self.salt))
    }

    /// Fills `out` from `address` on, many pages at a time.
    pub fn read(&self, address: u64, mut out: &mut [u8]) -> Result<()> {
        let (mut number, mut skip) = locate(address);
        let mut buffer = Vec::new();
        while !out.is_empty() {
            let count = (skip + out.len()).div_ceil(PAYLOAD).min(READ_BATCH);
            buffer.resize(count * PAGE, 0);
            self.load(number, &mut buffer)?;
            for page in buffer.chunks_exact(PAGE) {
                out = fill(out, &page[skip..PAYLOAD]);
                skip = 0;
            }
            number += count as u64;
        }
        Ok(())
    }

    /// Checks the first `count` pages, and tells `progress` how many bytes that has covered.
    pub fn verify(&self, count: u64, mut progress: impl FnMut(u64)) -> Result<()> {
        let mut buffer = vec![0; BATCH * PAGE];
        for first in (0..count).step_by(BATCH) {
            let len = (count - first).min(BATCH as u64) as usize * PAGE;
            self.load(first, &mut buffer[..len])?;
            progress(first * PAGE as u64 + len as u64);
        }
        Ok(())
    }
}

fn locate(address: u64) -> (u64, usize) {
    (address / PAYLOAD as u64, (address % PAYLOAD as u64) as usize)
}

/// Copies as much of `source` as fits, and returns the rest of `out`.
fn fill<'a>(out: &'a mut [u8], source: &[u8]) -> &'a mut [u8] {
    let (head, rest) = out.split_at_mut(source.len().min(out.len()));
    head.copy_from_slice(&source[..head.len()]);
    rest
}

/// One thread's view of the file for small reads: a direct-mapped cache of checked pages.
#[derive(Debug)]
pub(crate) struct Pager<'a> {
    file: &'a PageFile,
    numbers: Vec<Option<u64>>,
    pages: Vec<u8>,
}

impl<'a> Pager<'a> {
    pub fn new(file: &'a PageFile, slots: usize) -> Self {
        let slots = slots.next_power_of_two();
        Self { file, numbers: vec![None; slots], pages: vec![0; slots * PAGE] }
    }

    /// The bytes from `address` to the end of its page.
    pub fn rest_of_page(&mut self, address: u64) -> Result<&[u8]> {
        let (number, skip) = locate(address);
        // Binary search visits pages at round distances, which the multiplication scatters.
        let slot = (number.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize & (self.numbers.len() - 1);
        let page = &mut self.pages[slot * PAGE..][..PAGE];
        if self.numbers[slot] != Some(number) {
            self.numbers[slot] = None;
            self.file.load(number, page)?;
            self.numbers[slot] = Some(number);
        }
        Ok(&page[skip..PAYLOAD])
    }

    pub fn read(&mut self, mut address: u64, mut out: &mut [u8]) -> Result<()> {
        if out.len() > 2 * PAYLOAD {
            return self.file.read(address, out);
        }
        while !out.is_empty() {
            let source = self.rest_of_page(address)?;
            address += source.len() as u64;
            out = fill(out, source);
        }
        Ok(())
    }
}

/// Cuts bytes into pages, and writes them from the start of a given page on.
pub(crate) struct PageWriter<'a> {
    file: &'a PageFile,
    /// The number of the first page in `buffer`.
    first: u64,
    buffer: Vec<u8>,
}

impl<'a> PageWriter<'a> {
    pub fn new(file: &'a PageFile, address: u64) -> Self {
        let (first, skip) = locate(address);
        debug_assert_eq!(skip, 0);
        Self { file, first, buffer: Vec::new() }
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let room = PAYLOAD - self.buffer.len() % PAGE;
            let (head, rest) = bytes.split_at(room.min(bytes.len()));
            self.buffer.extend_from_slice(head);
            bytes = rest;
            if head.len() == room {
                let start = self.buffer.len() - PAYLOAD;
                let sum = checksum(&self.buffer[start..], self.first + (start / PAGE) as u64, self.file.salt);
                self.buffer.extend_from_slice(&sum);
                if self.buffer.len() == BATCH * PAGE {
                    self.flush()?;
                }
            }
        }
        Ok(())
    }

    /// Fills the last page with zeros.
    pub fn finish(mut self) -> io::Result<()> {
        let used = self.buffer.len() % PAGE;
        if used > 0 {
            self.write(&[0; PAYLOAD][used..])?;
        }
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        write_at(&self.file.file, &self.buffer, self.first * PAGE as u64)?;
        self.first += (self.buffer.len() / PAGE) as u64;
        self.buffer.clear();
        Ok(())
    }
}

#[cfg(unix)]
fn read_at(file: &File, out: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, out, offset)
}

#[cfg(unix)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

#[cfg(windows)]
fn read_at(file: &File, out: &mut [u8], offset: u64) -> io::Result<()> {
    let mut done = 0;
    while done < out.len() {
        match std::os::windows::fs::FileExt::seek_read(file, &mut out[done..], offset + done as u64)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => done += count,
        }
    }
    Ok(())
}

#[cfg(windows)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    let mut done = 0;
    while done < bytes.len() {
        match std::os::windows::fs::FileExt::seek_write(file, &bytes[done..], offset + done as u64)? {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            count => done += count,
        }
    }
    Ok(())
}
