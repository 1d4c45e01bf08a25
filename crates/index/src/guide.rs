//! The guide of a shard: the first bytes of every 256th suffix, laid out as a tree of pages.
//!
//! A step of a plain binary search reads two pages, one for the suffix and one for its text. A search that
//! probes the roundest rank first finds the keys for five steps in one page of the guide, and needs the
//! suffixes only for its last eight steps, or where the pattern is longer than a key that it begins with.

use std::io;

use crate::format::SEPARATOR;
use crate::pages::{PAYLOAD, PageWriter};

/// A length, then that many bytes of text, then zeros.
const KEY_SIZE: usize = 31;
const KEYS_PER_PAGE: u64 = 32;

/// The distance in rank between the keys of the lowest level. The guide is an eighth of the text's size.
const STRIDE: u64 = 256;

/// For a shard of `len` bytes, each level's distance between keys and its number of pages, the lowest first.
fn levels(len: u64) -> impl Iterator<Item = (u64, u64)> {
    let strides = std::iter::successors(Some(STRIDE), |stride| Some(stride * KEYS_PER_PAGE));
    strides
        .take_while(move |&stride| stride < len)
        .map(move |stride| (stride, len.div_ceil(stride * KEYS_PER_PAGE)))
}

/// The addresses that the guide of a shard of `len` bytes takes.
pub(crate) fn extent(len: u64) -> u64 {
    levels(len).map(|(_, pages)| pages * PAYLOAD as u64).sum()
}

/// Where in the guide the key for `rank` is, on the highest level that has one.
pub(crate) fn locate(len: u64, rank: u64) -> Option<u64> {
    if rank == 0 || !rank.is_multiple_of(STRIDE) {
        return None;
    }
    let mut first_page = 0;
    for (stride, pages) in levels(len) {
        let (page, slot) = (rank / stride / KEYS_PER_PAGE, rank / stride % KEYS_PER_PAGE);
        if slot > 0 {
            return Some((first_page + page) * PAYLOAD as u64 + slot * KEY_SIZE as u64);
        }
        first_page += pages;
    }
    None
}

/// The text of the key at the start of `bytes`.
pub(crate) fn key(bytes: &[u8]) -> &[u8] {
    &bytes[1..KEY_SIZE.min(1 + usize::from(bytes[0]))]
}

pub(crate) fn write(text: &[u8], suffixes: &[i32], out: &mut PageWriter<'_>) -> io::Result<()> {
    for (stride, _) in levels(text.len() as u64) {
        for part in suffixes.chunks((stride * KEYS_PER_PAGE) as usize) {
            let mut page = [0; PAYLOAD];
            for (slot, &suffix) in page.chunks_exact_mut(KEY_SIZE).zip(part.iter().step_by(stride as usize)) {
                let start = &text[suffix as usize..text.len().min(suffix as usize + KEY_SIZE - 1)];
                // A key stops at what may be a separator, so all of it is text of one document.
                let len = memchr::memchr(SEPARATOR, start).unwrap_or(start.len());
                slot[0] = len as u8;
                slot[1..][..len].copy_from_slice(&start[..len]);
            }
            out.write(&page)?;
        }
    }
    Ok(())
}
