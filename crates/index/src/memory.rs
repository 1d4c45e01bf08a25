//! Large allocations, which fail with an error where a `Vec` would abort.

use std::io;

use memmap2::MmapMut;

/// Zeroed, page-aligned memory for random access. Only the parts that are touched take up room.
pub(crate) fn allocate(bytes: usize) -> io::Result<MmapMut> {
    let memory = MmapMut::map_anon(bytes).map_err(|_| out_of_memory(bytes))?;
    // Sorting and searching jump all over their arrays, and with small pages most jumps miss the TLB.
    // This is only advice: where it is refused, the work is slower and the same.
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Ok(memory)
}

/// A buffer whose length comes from a file or a caller.
pub(crate) fn zeroed(len: u64) -> io::Result<Vec<u8>> {
    let len = usize::try_from(len).unwrap_or(usize::MAX);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(len).map_err(|_| out_of_memory(len))?;
    bytes.resize(len, 0);
    Ok(bytes)
}

pub(crate) fn out_of_memory(bytes: usize) -> io::Error {
    let message = format!("out of memory: could not get {} MiB more", bytes.div_ceil(1 << 20));
    io::Error::new(io::ErrorKind::OutOfMemory, message)
}
