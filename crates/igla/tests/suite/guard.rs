//! Text placed against unreadable pages, where reading one byte too many is a crash.

/// Calls `run` on a copy of `text` that ends at such a page, and on one that begins at one.
#[cfg(unix)]
pub fn against_pages(text: &[u8], mut run: impl FnMut(&[u8])) {
    // A multiple of every page size in use.
    const PAGE: usize = 64 << 10;
    let room = text.len().next_multiple_of(PAGE).max(PAGE);
    // SAFETY: the mapping is fresh and ours alone, only its readable middle becomes a slice, and that slice is
    // gone before the mapping is.
    unsafe {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let mapping = libc::mmap(std::ptr::null_mut(), room + 2 * PAGE, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(mapping, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(mapping.add(PAGE), room, libc::PROT_READ | libc::PROT_WRITE), 0);
        let middle = std::slice::from_raw_parts_mut(mapping.add(PAGE).cast::<u8>(), room);
        for start in [0, room - text.len()] {
            middle[start..][..text.len()].copy_from_slice(text);
            run(&middle[start..][..text.len()]);
        }
        libc::munmap(mapping, room + 2 * PAGE);
    }
}

#[cfg(not(unix))]
pub fn against_pages(text: &[u8], mut run: impl FnMut(&[u8])) {
    run(text);
}
