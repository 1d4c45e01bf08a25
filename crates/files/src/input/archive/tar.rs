//! Tar. The crate takes a member that is cut short for whole, and gives up at a damaged header; both are mended here.

use std::io::{self, Read};

use tar::{Archive, Header};

use super::{Parcel, Sender, Stopped, cut_off, damage, sparse};
use crate::input::content::Content;

const HEADER: usize = 512;

/// The oldest tars have no signature, but every header has a checksum.
pub(super) fn begins(head: &[u8]) -> bool {
    let Some(block) = head.get(..HEADER).filter(|block| block[0] != 0 && block.contains(&0)) else {
        return false;
    };
    let sum = |part: &[u8]| part.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    Header::from_byte_slice(block)
        .cksum()
        .is_ok_and(|stated| stated == sum(block) - sum(&block[148..156]) + 256)
}

/// Counts the bytes, and keeps the content's own error apart from those of the format.
struct Counted<'a> {
    content: Content<'a>,
    len: u64,
    /// The last block, if it was read as a header is.
    block: [u8; HEADER],
    error: Option<io::Error>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.content.read(buffer).map_err(|error| self.error = Some(error)).unwrap_or(0);
        if let Some(part) = self.block[(self.len % HEADER as u64) as usize..].get_mut(..read) {
            part.copy_from_slice(&buffer[..read]);
        }
        self.len += read as u64;
        Ok(read)
    }
}

pub(super) fn unpack(content: Content, sender: &Sender) -> Result<(), Stopped> {
    let mut stored = Counted { content, len: 0, block: [0; HEADER], error: None };
    let mut is_lost = false;
    // After damage each block is tried as a header, until one is.
    loop {
        let (before, mut has_members) = (stored.len, false);
        let Err(error) = members(&mut stored, sender, &mut has_members)? else { break };
        if stored.len == before || !stored.len.is_multiple_of(HEADER as u64) {
            stored.error.get_or_insert_with(cut_off);
            break;
        }
        // The label of a volume has no size, which the crate takes for damage.
        if begins(&stored.block) && Header::from_byte_slice(&stored.block).entry_type().as_byte() == b'V' {
            continue;
        }
        if has_members || !is_lost {
            let at = stored.len - HEADER as u64;
            sender.send(Parcel::Damage(damage(format!("a member near byte {at} is lost: {error}"))))?;
        }
        is_lost = true;
    }
    stored.error.map_or(Ok(()), |error| sender.send(Parcel::Damage(error)))
}

fn members(stored: &mut Counted, sender: &Sender, has_members: &mut bool) -> Result<io::Result<()>, Stopped> {
    let mut archive = Archive::new(stored);
    // Tars may have been joined.
    archive.set_ignore_zeros(true);
    for entry in archive.entries().into_iter().flatten() {
        let mut entry = match entry {
            Ok(entry) => entry,
            Err(error) => return Ok(Err(error)),
        };
        *has_members = true;
        // Links, devices, folders, and the headers that describe others have no content. Any other kind is a file.
        if b"123456DKLNVgx".contains(&entry.header().entry_type().as_byte()) {
            continue;
        }
        let mut holes = sparse::Header::default();
        for record in entry.pax_extensions().ok().flatten().into_iter().flatten().flatten() {
            holes.add(record.key_bytes(), record.value_bytes());
        }
        let name = holes.name.take().unwrap_or_else(|| entry.path_bytes().into_owned());
        if name.ends_with(b"/") {
            continue;
        }
        let size = holes.size().unwrap_or(entry.size());
        let read = match holes.size().map(|_| holes.expand(&mut entry)) {
            None => sender.member(name, &mut entry)?,
            Some(Ok(expanded)) => sender.member(name, expanded)?,
            Some(Err(error)) => {
                sender.member(name, io::empty()).and_then(|_| sender.send(Parcel::End(Err(error))))?;
                continue;
            }
        };
        let is_whole = read.is_ok_and(|len| len == size);
        sender.send(Parcel::End(if is_whole { Ok(()) } else { Err(cut_off()) }))?;
        // What follows a sparse member whose map is wrong can still be read.
        if !is_whole && entry.size() == size {
            break;
        }
    }
    Ok(Ok(()))
}
