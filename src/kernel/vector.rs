//! Running code on the processor's vector instructions, which are chosen at run time.
//!
//! The compiler vectorises simple loops by itself. The short kernels of curves defeat it, so they spell out their
//! registers as a [`Vector`]. Only what is `#[inline(always)]` all the way down gains the instruction set.

use std::ops::{Add, Div, Mul, Sub};

use super::quad::{self, Quad};
use super::rounding::larger;

/// A quad in a register. Each lane is rounded as a lone number would be, so all kinds give the same bits.
pub(crate) trait Vector:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The receiver only vouches for the instruction set.
    fn load(self, quad: Quad) -> Self;
    fn quad(self) -> Quad;
    /// `self` where it is the larger, and otherwise `other`.
    fn larger(self, other: Self) -> Self;
    /// Lane j of vector i becomes lane i of vector j.
    fn transposed(rows: [Self; 4]) -> [Self; 4];

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        self.load([value; 4])
    }

    /// Each lane in all lanes.
    #[inline(always)]
    fn spread(self) -> [Self; 4] {
        let [a, b, c, d] = self.quad();
        [self.splat(a), self.splat(b), self.splat(c), self.splat(d)]
    }

    /// The same coordinate of four quads in each vector.
    #[inline(always)]
    fn across(self, [a, b, c, d]: [Quad; 4]) -> [Self; 4] {
        Self::transposed([self.load(a), self.load(b), self.load(c), self.load(d)])
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        let [a, b, c, d] = self.quad();
        larger(larger(a, c), larger(b, d))
    }

    #[inline(always)]
    fn total(self) -> f64 {
        quad::total(self.quad())
    }
}

/// The vector of any processor. Under `vectorised!`, the compiler gives it one register where the code is simple.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Plain(pub(crate) Quad);

impl Plain {
    pub(crate) const ZERO: Self = Self(quad::ZERO);
}

impl Vector for Plain {
    #[inline(always)]
    fn load(self, quad: Quad) -> Self {
        Self(quad)
    }
    #[inline(always)]
    fn quad(self) -> Quad {
        self.0
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        let lane = |i: usize| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] };
        Self([lane(0), lane(1), lane(2), lane(3)])
    }
    #[inline(always)]
    fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let column = |i: usize| Self([a.0[i], b.0[i], c.0[i], d.0[i]]);
        [column(0), column(1), column(2), column(3)]
    }
}

macro_rules! operators {
    ($($operator:ident $name:ident $instruction:ident),+) => {$(
        impl $operator for Plain {
            type Output = Self;
            #[inline(always)]
            fn $name(self, Self(b): Self) -> Self {
                let a = self.0;
                Self([a[0].$name(b[0]), a[1].$name(b[1]), a[2].$name(b[2]), a[3].$name(b[3])])
            }
        }

        impl $operator<f64> for Plain {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: f64) -> Self {
                self.$name(self.splat(other))
            }
        }

        #[cfg(target_arch = "x86_64")]
        impl $operator for Avx {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(self.0, self.0.avx.$instruction(self.1, other.1))
            }
        }
    )+};
}
operators!(Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(crate) struct Avx(pulp::x86::V3, std::arch::x86_64::__m256d);

#[cfg(target_arch = "x86_64")]
impl Vector for Avx {
    #[inline(always)]
    fn load(self, quad: Quad) -> Self {
        Self(self.0, pulp::cast(quad))
    }
    #[inline(always)]
    fn quad(self) -> Quad {
        pulp::cast(self.1)
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        Self(self.0, self.0.avx._mm256_max_pd(self.1, other.1))
    }
    #[inline(always)]
    fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let (simd, avx) = (a.0, a.0.avx);
        let even = [avx._mm256_unpacklo_pd(a.1, b.1), avx._mm256_unpacklo_pd(c.1, d.1)];
        let odd = [avx._mm256_unpackhi_pd(a.1, b.1), avx._mm256_unpackhi_pd(c.1, d.1)];
        [
            Self(simd, avx._mm256_permute2f128_pd::<0x20>(even[0], even[1])),
            Self(simd, avx._mm256_permute2f128_pd::<0x20>(odd[0], odd[1])),
            Self(simd, avx._mm256_permute2f128_pd::<0x31>(even[0], even[1])),
            Self(simd, avx._mm256_permute2f128_pd::<0x31>(odd[0], odd[1])),
        ]
    }
    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(self.0, self.0.avx._mm256_set1_pd(value))
    }
}

#[cfg(target_arch = "x86_64")]
impl Avx {
    /// Debug builds, which would take long to compile for it, do without, except in unit tests.
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        #[cfg(test)]
        let is_wanted = !WITHOUT_AVX.get();
        #[cfg(not(test))]
        let is_wanted = !cfg!(debug_assertions);
        let simd = if is_wanted { pulp::x86::V3::try_new() } else { None };
        simd.map(|simd| Self(simd, pulp::cast(quad::ZERO)))
    }

    /// The bound makes a closure `FnOnce` alone. Any other is called through a shim, which loses the instruction set.
    #[inline(always)]
    pub(crate) fn enter<T>(self, job: impl FnOnce(Self) -> T) -> T {
        let simd = self.0;
        simd.vectorize(
            #[inline(always)]
            move || job(Self(simd, pulp::cast(quad::ZERO))),
        )
    }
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

/// Keeps the code for processors without AVX out of the way.
#[inline(never)]
pub(crate) fn apart<T>(job: impl FnOnce(Plain) -> T) -> T {
    job(Plain::ZERO)
}

/// Evaluates `$body`, in a copy of its own for each listed value of the variable `$name`, except in debug builds.
macro_rules! specialised {
    ($name:ident == $($value:literal)|+ => $body:expr) => {
        $(if !cfg!(debug_assertions) && $name == $value {
            let $name = $value;
            $body
        } else)+ {
            $body
        }
    };
}

/// Evaluates `$body` with vector instructions, and with a zero [`Vector`] as `$zero`. After `where`, a variable may
/// list values for which there is a further copy, so that short loops unroll.
macro_rules! vectorised {
    (|$zero:pat_param| $body:expr, where $name:ident == $($value:literal)|+) => {
        vectorised!(|$zero| $crate::kernel::vector::specialised!($name == $($value)|+ => $body), or $body)
    };
    (|$zero:pat_param| $body:expr) => {
        vectorised!(|$zero| $body, or $body)
    };
    (|$zero:pat_param| $fast:expr, or $plain:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match $crate::kernel::vector::Avx::detect() {
            Some(avx) => avx.enter(
                #[inline(always)]
                |$zero| $fast,
            ),
            None => $crate::kernel::vector::apart(|$zero| $plain),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $crate::kernel::vector::apart(|$zero| $fast);
        result
    }};
}
pub(crate) use {specialised, vectorised};
