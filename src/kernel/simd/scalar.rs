//! The operations of [`Plain`](super::Plain), one lane at a time. The compiler joins the lanes where it can.

use std::ops::{Add, Div, Mul, Sub};

use super::lanes::Lanes;
use crate::kernel::quad::Quad;

/// Defines a function of quads by the method of `f64` that has its name.
macro_rules! lane_by_lane {
    ($($name:ident($($quad:ident),+);)+) => {$(
        #[inline(always)]
        pub(super) fn $name($($quad: Quad),+) -> Quad {
            [f64::$name($($quad[0]),+), f64::$name($($quad[1]),+), f64::$name($($quad[2]),+), f64::$name($($quad[3]),+)]
        }
    )+};
}

lane_by_lane! {
    add(a, b);
    sub(a, b);
    mul(a, b);
    div(a, b);
    abs(a);
    sqrt(a);
    larger(a, b);
    if_below(a, b, then, otherwise);
}

#[inline(always)]
pub(super) fn transposed([a, b, c, d]: [Quad; 4]) -> [Quad; 4] {
    let column = |i: usize| [a[i], b[i], c[i], d[i]];
    [column(0), column(1), column(2), column(3)]
}
