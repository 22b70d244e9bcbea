//! The vector registers of AVX2, AVX-512 and NEON.

use std::ops::{Add, Div, Mul, Sub};

use pulp::{Simd, bytemuck};

use super::lanes::{Lanes, MOST_LANES};
use crate::kernel::quad::Quad;

/// An instruction set, with a type that is aligned as its registers are best stored.
pub(crate) trait Instructions: Simd {
    type Aligned: Copy + Send + Sync;
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V3 {
    type Aligned = std::arch::x86_64::__m256d;
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V4 {
    type Aligned = std::arch::x86_64::__m512d;
}

#[cfg(target_arch = "aarch64")]
impl Instructions for pulp::aarch64::Neon {
    type Aligned = u128;
}

/// A register of the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Register<S: Instructions>(S, S::f64s, [S::Aligned; 0]);

impl<S: Instructions> Register<S> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self(simd, simd.splat_f64s(0.0), [])
    }

    #[inline(always)]
    fn with(self, value: S::f64s) -> Self {
        Self(self.0, value, [])
    }
}

macro_rules! register_operator {
    ($operator:ident, $name:ident, $instruction:ident) => {
        impl<S: Instructions> $operator for Register<S> {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                self.with(self.0.$instruction(self.1, other.1))
            }
        }
    };
}
register_operator!(Add, add, add_f64s);
register_operator!(Sub, sub, sub_f64s);
register_operator!(Mul, mul, mul_f64s);
register_operator!(Div, div, div_f64s);

/// A closure as `pulp` takes it. Any bound but `FnOnce` would call it through a shim, which loses the instruction set.
struct Entered<F>(F);

impl<T, F: FnOnce() -> T> pulp::WithSimd for Entered<F> {
    type Output = T;
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> T {
        self.0()
    }
}

impl<S: Instructions> Lanes for Register<S> {
    const COUNT: usize = S::F64_LANES;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        self.with(self.0.splat_f64s(value))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        self.with(self.0.abs_f64s(self.1))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        self.with(self.0.sqrt_f64s(self.1))
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        // Only x86's instruction treats zeros and NaN as the comparison does.
        if cfg!(target_arch = "x86_64") {
            self.with(self.0.max_f64s(self.1, other.1))
        } else {
            other.if_below(self, self, other)
        }
    }
    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        self.with(self.0.select_f64s(self.0.less_than_f64s(self.1, other.1), then.1, otherwise.1))
    }
    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.1))
    }
    #[inline(always)]
    fn gather(self, quads: &[Quad; MOST_LANES]) -> [Self; 4] {
        let mut mixed = [self.1; 4];
        bytemuck::cast_slice_mut(&mut mixed).copy_from_slice(&quads[..Self::COUNT]);
        let [a, b, c, d] = self.0.deinterleave_shfl_f64s(mixed);
        [self.with(a), self.with(b), self.with(c), self.with(d)]
    }
    #[inline(always)]
    fn scatter([a, b, c, d]: [Self; 4]) -> [Quad; MOST_LANES] {
        let mut quads = [[0.0; 4]; MOST_LANES];
        quads[..Self::COUNT].copy_from_slice(bytemuck::cast_slice(&a.0.interleave_shfl_f64s([a.1, b.1, c.1, d.1])));
        quads
    }
    #[inline(always)]
    fn enter<T>(self, job: impl FnOnce() -> T) -> T {
        self.0.vectorize(Entered(job))
    }
}

#[cfg(target_arch = "x86_64")]
impl super::lanes::QuadLanes for Register<pulp::x86::V3> {
    #[inline(always)]
    fn load(self, quad: Quad) -> Self {
        self.with(pulp::cast(quad))
    }
    #[inline(always)]
    fn quad(self) -> Quad {
        pulp::cast(self.1)
    }
    #[inline(always)]
    fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let (avx, [w, x, y, z]) = (a.0.avx, pulp::cast([a.1, b.1, c.1, d.1]));
        let even = [avx._mm256_unpacklo_pd(w, x), avx._mm256_unpacklo_pd(y, z)];
        let odd = [avx._mm256_unpackhi_pd(w, x), avx._mm256_unpackhi_pd(y, z)];
        [
            a.with(pulp::cast(avx._mm256_permute2f128_pd::<0x20>(even[0], even[1]))),
            a.with(pulp::cast(avx._mm256_permute2f128_pd::<0x20>(odd[0], odd[1]))),
            a.with(pulp::cast(avx._mm256_permute2f128_pd::<0x31>(even[0], even[1]))),
            a.with(pulp::cast(avx._mm256_permute2f128_pd::<0x31>(odd[0], odd[1]))),
        ]
    }
}
