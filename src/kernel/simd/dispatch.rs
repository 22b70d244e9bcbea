//! Running a kernel on the best instructions that the processor has.

use super::plain::Plain;

/// The instruction set AVX2, if the processor has it. Debug builds would take long to compile for it, so they do without,
/// except in unit tests.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn avx() -> Option<pulp::x86::V3> {
    #[cfg(test)]
    let is_wanted = !WITHOUT_AVX.get();
    #[cfg(not(test))]
    let is_wanted = !cfg!(debug_assertions);
    if is_wanted { pulp::x86::V3::try_new() } else { None }
}

#[cfg(test)]
thread_local!(pub(crate) static WITHOUT_AVX: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// Asks for the memory of `numbers` ahead of its use.
#[inline(always)]
pub(crate) fn prefetch(numbers: &[f64]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        for line in numbers.as_chunks::<8>().0 {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(line.as_ptr().cast());
        }
    }
    let _ = numbers;
}

/// Runs a kernel on the instructions that every processor of the target has. It is not inlined, since the caller would
/// then pay for this copy's stack frame on every call, also on the processors that never run it.
#[inline(never)]
pub(crate) fn portably<T>(job: impl FnOnce(Plain) -> T) -> T {
    job(Plain::ZERO)
}

/// Evaluates `$body` with vector instructions, and with a register of four zeros as `$zero`. After `where`, a variable may
/// list values for which there is a further copy, so that short loops unroll.
macro_rules! vectorised {
    (|$zero:pat_param| $body:expr, where $name:ident == $($value:literal)|+) => {
        vectorised!(|$zero| $crate::kernel::simd::specialised!($name == $($value)|+ => $body), or $body)
    };
    (|$zero:pat_param| $body:expr) => {
        vectorised!(|$zero| $body, or $body)
    };
    (|$zero:pat_param| $fast:expr, or $plain:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match $crate::kernel::simd::avx() {
            Some(avx) => $crate::kernel::simd::Lanes::enter(
                $crate::kernel::simd::Register::zero(avx),
                #[inline(always)]
                || {
                    let $zero = $crate::kernel::simd::Register::zero(avx);
                    $fast
                },
            ),
            None => $crate::kernel::simd::portably(|$zero| $plain),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $crate::kernel::simd::portably(|$zero| $fast);
        result
    }};
}
pub(crate) use vectorised;
