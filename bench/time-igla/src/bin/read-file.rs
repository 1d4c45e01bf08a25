//! Reads a file on all cores and looks at every byte: the least time in which any search of it can run.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{env, hint, thread};

use timer::Result;

const PAGE: usize = 4096;
const PIECE: usize = 128 << 10;

fn main() -> Result<()> {
    let file = File::open(env::args_os().nth(1).ok_or("usage: read-file FILE")?)?;
    let next = AtomicU64::new(0);
    let read = || {
        // The kernel copies fastest to the start of a page.
        let mut room = vec![0; PIECE + PAGE];
        let start = room.as_ptr().align_offset(PAGE);
        let piece = &mut room[start..][..PIECE];
        while let len @ 1.. =
            file.read_at(piece, next.fetch_add(PIECE as u64, Relaxed)).expect("the file is readable")
        {
            // UTF-8 has no such byte.
            hint::black_box(memchr::memchr(0xFF, &piece[..len]));
        }
    };
    let threads = thread::available_parallelism()?.get();
    thread::scope(|scope| {
        (1..threads).for_each(|_| drop(scope.spawn(read)));
        read();
    });
    Ok(())
}
