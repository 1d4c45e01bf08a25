//! The members of a zip, a tar or an `ar` file, in the order in which they are stored.
//!
//! A thread unpacks the archive from start to end, a little ahead of the search, so a pipe or a member of another
//! archive will do as well as a file, and nothing is written to disk. A browser has no threads, so
//! there the archive is unpacked into memory first.

mod ar;
mod sparse;
mod tar;
mod zip;

use std::cell::RefCell;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow::{self, Continue};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;

use super::content::{BLOCK, Content};
use igla::pool::{Threads, Turn, lock};

/// How many parcels the unpacking may be ahead.
const AHEAD: usize = 32;

/// How many parcels of a member are held until its turn comes.
const HELD: usize = 64;

/// How many bytes of an archive are held where there are no threads.
const HELD_WITHOUT_THREADS: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Archive {
    Zip,
    Tar,
    Ar,
}

/// The packed formats that are not read, by their signatures.
const UNREAD: [(&[u8], &str); 9] = [
    (b"7z\xbc\xaf\x27\x1c", "7z"),
    (b"Rar!\x1a\x07", "RAR"),
    (b"\x1f\x9d", "compress (.Z)"),
    (b"\x89LZO\0", "lzop"),
    (b"\xed\xab\xee\xdb", "RPM"),
    (b"MSCF\0\0\0\0", "CAB"),
    (b"xar!\0", "xar"),
    (b"\xff\x06\0\0sNaPpY", "Snappy"),
    (b"MSWIM\0\0\0", "WIM"),
];

/// What to say of a file that begins with `head`, if it is packed in a way that is not read.
pub(super) fn unread(head: &[u8]) -> Option<String> {
    let known = UNREAD.iter().find(|(signature, _)| head.starts_with(signature)).map(|(_, name)| *name);
    let is_squashfs = head.starts_with(b"hsqs") && head.get(28..32) == Some(b"\x04\0\0\0");
    let name = known.or(is_squashfs.then_some("SquashFS"))?;
    Some(format!("it is packed as {name}, which igla does not read; unpack it first"))
}

enum Parcel {
    Member(Vec<u8>),
    Bytes(Vec<u8>),
    /// The end of a member, or why it ends early.
    End(io::Result<()>),
    /// Damage that belongs to no member.
    Damage(io::Error),
}

/// The unpacking thread's end. Its calls fail only when nobody listens any more.
struct Sender<'a> {
    channel: &'a (dyn Fn(Parcel) -> Result<(), Stopped> + Sync),
    /// For a member that is unpacked beside others: its turn, and what waits for that.
    turn: Option<Turn<'a>>,
    held: RefCell<Vec<Parcel>>,
}

struct Stopped;

impl Sender<'_> {
    fn send(&self, parcel: Parcel) -> Result<(), Stopped> {
        let mut held = self.held.borrow_mut();
        held.push(parcel);
        match self.turn {
            Some(turn) if !turn.has_come() && held.len() < HELD => return Ok(()),
            Some(turn) => turn.wait(),
            None => {}
        }
        held.drain(..).try_for_each(self.channel)
    }

    /// Begins a member and sends its content. Returns how that ended, which the caller is to check and send.
    fn member(&self, name: Vec<u8>, mut content: impl Read) -> Result<io::Result<u64>, Stopped> {
        self.send(Parcel::Member(name))?;
        let mut len = 0;
        loop {
            let mut bytes = Vec::with_capacity(BLOCK);
            let read = (&mut content).take(BLOCK as u64).read_to_end(&mut bytes);
            len += bytes.len() as u64;
            if !bytes.is_empty() {
                self.send(Parcel::Bytes(bytes))?;
            }
            if !matches!(read, Ok(BLOCK)) {
                return Ok(read.map(|_| len));
            }
        }
    }
}

/// The content of the member whose turn it is.
pub(super) struct Member {
    parcels: Arc<Mutex<Receiver<Parcel>>>,
    /// `None` after its end.
    bytes: Option<Cursor<Vec<u8>>>,
}

fn receive(parcels: &Mutex<Receiver<Parcel>>) -> Option<Parcel> {
    lock(parcels).recv().ok()
}

impl Read for Member {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut bytes) = self.bytes.take() {
            if bytes.position() < bytes.get_ref().len() as u64 {
                return bytes.read(buffer).inspect(|_| self.bytes = Some(bytes));
            }
            match receive(&self.parcels) {
                Some(Parcel::Bytes(more)) => self.bytes = Some(Cursor::new(more)),
                Some(Parcel::End(result)) => result?,
                _ => return Err(io::Error::other("the unpacking stopped")),
            }
        }
        Ok(0)
    }
}

impl Archive {
    pub(super) fn detect(head: &[u8]) -> Option<Self> {
        let known =
            zip::begins(head).then_some(Self::Zip).or(head.starts_with(ar::SIGNATURE).then_some(Self::Ar));
        known.or_else(|| tar::begins(head).then_some(Self::Tar))
    }

    /// The length of the launcher, if a zip stands behind one.
    pub(super) fn launcher_len(content: &mut Content) -> Option<u64> {
        zip::behind_launcher(content)
    }

    /// Gives `each` the name and content of every ordinary file, or damage between them, until it breaks. It must be
    /// done with one member when it returns.
    pub(super) fn read(
        self,
        content: Content,
        threads: &Threads,
        mut each: impl FnMut(io::Result<(Vec<u8>, Member)>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let stored = content.stored.clone();
        let unpack = move |channel: &(dyn Fn(Parcel) -> Result<(), Stopped> + Sync)| {
            let sender = Sender { channel, turn: None, held: RefCell::default() };
            match self {
                Self::Zip => zip::unpack(content, &sender, threads.count()),
                Self::Tar => tar::unpack(content, &sender),
                Self::Ar => ar::unpack(content, &sender),
            }
        };
        if cfg!(target_family = "wasm") {
            return hand_out(unpacked_at_once(unpack), each);
        }
        let (channel, parcels) = sync_channel(AHEAD);
        thread::scope(|scope| {
            let unpack = move || unpack(&|parcel| channel.send(parcel).map_err(|_| Stopped));
            if let Err(error) = thread::Builder::new().spawn_scoped(scope, unpack) {
                return each(Err(error));
            }
            let flow = hand_out(parcels, each);
            // The thread may be waiting for a pipe.
            stored.abandon();
            flow
        })
    }
}

/// Gives `each` the members that come, until it breaks. After that, sending fails.
fn hand_out(
    parcels: Receiver<Parcel>,
    mut each: impl FnMut(io::Result<(Vec<u8>, Member)>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let parcels = Arc::new(Mutex::new(parcels));
    let flow = std::iter::from_fn(|| receive(&parcels)).try_for_each(|parcel| match parcel {
        Parcel::Member(name) => {
            each(Ok((name, Member { parcels: parcels.clone(), bytes: Some(Cursor::default()) })))
        }
        Parcel::Damage(error) => each(Err(error)),
        Parcel::Bytes(_) | Parcel::End(_) => Continue(()),
    });
    *lock(&parcels) = sync_channel(0).1;
    flow
}

/// Runs the unpacking to its end, or to the limit, on this thread.
fn unpacked_at_once(
    unpack: impl FnOnce(&(dyn Fn(Parcel) -> Result<(), Stopped> + Sync)) -> Result<(), Stopped>,
) -> Receiver<Parcel> {
    let ((channel, parcels), held) = (mpsc::channel(), AtomicUsize::new(0));
    let stopped = unpack(&|mut parcel| {
        if let Parcel::Bytes(bytes) = &mut parcel {
            bytes.shrink_to_fit();
            if held.fetch_add(bytes.len(), Relaxed) > HELD_WITHOUT_THREADS {
                return Err(Stopped);
            }
        }
        channel.send(parcel).map_err(|_| Stopped)
    });
    if stopped.is_err() {
        let limit =
            || io::Error::other("the rest of the archive is past a browser's limit of 1 GiB, unpacked");
        let _ = [Parcel::End(Err(limit())), Parcel::Damage(limit())].map(|parcel| channel.send(parcel));
    }
    parcels
}

fn damage(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn cut_off() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "the archive is cut off")
}
