//! The `ar` format of Debian's packages and of static libraries.

use std::io::Read;

use super::{Parcel, Sender, Stopped, cut_off, damage};
use crate::input::content::Content;

pub(super) const SIGNATURE: &[u8] = b"!<arch>\n";
const HEADER: usize = 60;
/// The most that is held of long names.
const MOST_NAMES: u64 = 16 << 20;

fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.trim().parse().ok()
}

pub(super) fn unpack(mut content: Content, sender: &Sender) -> Result<(), Stopped> {
    content.consume(SIGNATURE.len());
    let mut long_names = Vec::new();
    let error = loop {
        // A member of an odd length is followed by a newline.
        let padding = usize::from(content.peek(1).starts_with(b"\n"));
        content.consume(padding);
        let header: [u8; HEADER] = match content.peek(HEADER) {
            [] => break None,
            ahead => match ahead.first_chunk() {
                Some(header) => *header,
                None => break Some(cut_off()),
            },
        };
        let Some(size) = number(&header[48..58]).filter(|_| header.ends_with(b"`\n")) else {
            break Some(damage("a member's header is damaged, so the rest is lost"));
        };
        content.consume(HEADER);
        let (mut data, mut name) = ((&mut content).take(size), header[..16].trim_ascii_end().to_vec());
        // BSD puts a long name before the data. GNU and Microsoft put all of them in a member of their own.
        let up_to_end =
            |name: &[u8]| name.iter().copied().take_while(|byte| !b"\n\0".contains(byte)).collect();
        if let Some(len) = name.strip_prefix(b"#1/").and_then(number) {
            name.clear();
            let _ = (&mut data).take(len.min(MOST_NAMES)).read_to_end(&mut name);
            name = up_to_end(&name);
        } else if let Some(rest) =
            name.strip_prefix(b"/").and_then(|at| long_names.get(number(at)? as usize..))
        {
            name = up_to_end(rest);
        }
        let read = if name == b"//" {
            (&mut data).take(MOST_NAMES).read_to_end(&mut long_names).map(drop)
        } else {
            name.pop_if(|last| *last == b'/');
            let read = sender.member(if name.is_empty() { b"(symbols)".into() } else { name }, &mut data)?;
            let is_whole = data.limit() == 0;
            sender.send(Parcel::End(read.and_then(|_| if is_whole { Ok(()) } else { Err(cut_off()) })))?;
            if !is_whole {
                return Ok(());
            }
            Ok(())
        };
        if read.is_err() || data.limit() > 0 {
            break Some(read.err().unwrap_or_else(cut_off));
        }
    };
    content.take_error().err().or(error).map_or(Ok(()), |error| sender.send(Parcel::Damage(error)))
}
