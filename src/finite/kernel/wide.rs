//! Plain loops, compiled once more for each set of vector instructions.

use crate::instructions::Instructions;

impl Instructions {
    /// Runs `work` with these instructions open to the compiler. They reach only what is inlined
    /// into it, so the closure and all that it calls must be `#[inline(always)]`. It is passed
    /// `self` as a constant, so that a choice by it costs nothing.
    #[inline(always)]
    pub(crate) fn compile<R>(self, work: impl FnOnce(Self) -> R) -> R {
        match self {
            Self::Portable => work(Self::Portable),
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => unsafe { with_avx2(work) },
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => unsafe { with_avx512(work) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2<R>(work: impl FnOnce(Instructions) -> R) -> R {
    work(Instructions::Avx2)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512bw,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx512<R>(work: impl FnOnce(Instructions) -> R) -> R {
    work(Instructions::Avx512)
}
