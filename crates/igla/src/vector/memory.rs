//! Hints to the memory system, for tables that are read at random.

use std::sync::atomic::AtomicU32;

/// Starts loading the cache line at `address`, which need not be valid.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no register.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

/// An empty vector with room for `capacity` items, in huge pages where the system grants them on request. With
/// small pages a look-up in a table of megabytes also misses the cache of page addresses, and filling the table
/// costs a fault every 4 KiB.
pub(crate) fn reserved<T>(capacity: usize) -> Vec<T> {
    let mut items: Vec<T> = Vec::with_capacity(capacity);
    let room = items.spare_capacity_mut().as_mut_ptr_range();
    ask_for_huge_pages(room.start.cast(), room.end.cast());
    items
}

/// `length` copies of `value`, placed as by [`reserved`].
pub(crate) fn table<T: Clone>(length: usize, value: T) -> Vec<T> {
    let mut items = reserved(length);
    items.resize(length, value);
    items
}

/// A table as several threads can fill it.
pub(crate) fn shared(table: &mut [u32]) -> &[AtomicU32] {
    const { assert!(align_of::<u32>() == align_of::<AtomicU32>()) };
    // SAFETY: the two types have one size and alignment, and the borrow is the only one.
    unsafe { &*(std::ptr::from_mut(table) as *const [AtomicU32]) }
}

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
fn ask_for_huge_pages(start: *mut u8, end: *mut u8) {
    use std::ffi::{c_int, c_void};
    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    let (first, last) = (start.addr().next_multiple_of(HUGE_PAGE), end.addr() / HUGE_PAGE * HUGE_PAGE);
    if first < last {
        // SAFETY: the range lies inside one allocation of ours, and this advice changes no content.
        unsafe { madvise(start.with_addr(first).cast(), last - first, MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
fn ask_for_huge_pages(_: *mut u8, _: *mut u8) {}
