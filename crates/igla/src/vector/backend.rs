//! Which instructions to use, decided once at run time.

use std::sync::OnceLock;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon::Neon;
#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512, Sse2};
use super::{Kernel, Portable};

/// A back end that this processor can run.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Sse2,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon,
}

impl Backend {
    /// The back ends that this processor can run, the fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            Some(Self::Sse2),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Self::Avx512),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Some(Self::Neon),
        ]
        .into_iter()
        .flatten()
    }

    /// The one that `IGLA_SIMD` names, or else the fastest.
    #[inline]
    pub(crate) fn chosen() -> Self {
        static CHOSEN: OnceLock<Backend> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            Self::requested().ok().flatten().or_else(|| Self::available().last()).unwrap_or(Self::Portable)
        })
    }

    /// The error is a name that is not available.
    pub(crate) fn requested() -> Result<Option<Self>, String> {
        let Some(name) = std::env::var_os("IGLA_SIMD").filter(|name| !name.is_empty()) else {
            return Ok(None);
        };
        match Self::available().find(|backend| name == backend.name()) {
            None => Err(name.to_string_lossy().into_owned()),
            found => Ok(found),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Portable => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Sse2 => "sse2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => "neon",
        }
    }

    /// The back end for loops that do little but load. A vector of 64 bytes that is not aligned always straddles two
    /// cache lines, and half the width is a quarter faster (benchmark: one pattern, 512 KiB).
    #[inline(always)]
    pub(crate) fn for_loading(self) -> Self {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => Self::Avx2(simd.halved()),
            _ => self,
        }
    }

    /// How many bytes one shuffle looks up, and whether one instruction gathers the words of a table.
    pub(crate) fn abilities(self) -> (usize, bool) {
        match self {
            Self::Portable => (1, false),
            #[cfg(target_arch = "x86_64")]
            Self::Sse2 => (1, false),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => (32, true),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => (64, true),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => (16, false),
        }
    }

    #[inline(always)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        /// Keeps back ends that need no entry point of their own from being inlined at every call.
        #[inline(never)]
        fn enter<T>(run: impl FnOnce() -> T) -> T {
            run()
        }
        match self {
            Self::Portable => enter(|| kernel.run(Portable)),
            #[cfg(target_arch = "x86_64")]
            Self::Sse2 => enter(|| kernel.run(Sse2)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(kernel),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => enter(|| kernel.run_with_gathers(Neon)),
        }
    }
}
