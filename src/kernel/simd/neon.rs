//! The operations of [`Plain`](super::Plain) on AArch64, where four lanes are a pair of NEON registers.

use std::arch::aarch64::{
    float64x2_t, vabsq_f64, vaddq_f64, vbslq_f64, vcgtq_f64, vcltq_f64, vdivq_f64, vmulq_f64, vsqrtq_f64, vsubq_f64,
    vzip1q_f64, vzip2q_f64,
};

use crate::kernel::quad::Quad;

type Pair = [float64x2_t; 2];

/// Defines a function of quads by what it does to the same half of each.
macro_rules! half_by_half {
    ($($name:ident($($quad:ident),+) => $half:expr;)+) => {$(
        #[inline(always)]
        pub(super) fn $name($($quad: Quad),+) -> Quad {
            // SAFETY: this module is compiled only for targets that always have NEON.
            #[allow(unsafe_code)]
            let half = |$($quad: float64x2_t),+| unsafe { $half };
            $(let $quad: Pair = pulp::cast($quad);)+
            pulp::cast([half($($quad[0]),+), half($($quad[1]),+)])
        }
    )+};
}

half_by_half! {
    add(a, b) => vaddq_f64(a, b);
    sub(a, b) => vsubq_f64(a, b);
    mul(a, b) => vmulq_f64(a, b);
    div(a, b) => vdivq_f64(a, b);
    abs(a) => vabsq_f64(a);
    sqrt(a) => vsqrtq_f64(a);
    // NEON's own maximum treats zeros and NaN differently from the comparison.
    larger(a, b) => vbslq_f64(vcgtq_f64(a, b), a, b);
    if_below(a, b, then, otherwise) => vbslq_f64(vcltq_f64(a, b), then, otherwise);
    evens(a, b) => vzip1q_f64(a, b);
    odds(a, b) => vzip2q_f64(a, b);
}

#[inline(always)]
pub(super) fn transposed([a, b, c, d]: [Quad; 4]) -> [Quad; 4] {
    let [[a0, a2], [a1, a3], [c0, c2], [c1, c3]]: [Pair; 4] =
        pulp::cast([evens(a, b), odds(a, b), evens(c, d), odds(c, d)]);
    pulp::cast([[a0, c0], [a1, c1], [a2, c2], [a3, c3]])
}
