//! Four lanes without any special instructions, for every processor.

use std::ops::{Add, Div, Mul, Sub};

use super::lanes::{Lanes, MOST_LANES, QuadLanes};
use crate::kernel::quad::{self, Quad};

/// Under `vectorised!`, the compiler keeps one of these in a single register where the code is simple.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Plain(pub(crate) Quad);

impl Plain {
    pub(crate) const ZERO: Self = Self(quad::ZERO);
}

/// Applies a method of `f64` to each lane of the receiver and of the arguments.
macro_rules! lane_by_lane {
    ($name:ident($($argument:ident),*)) => {
        #[inline(always)]
        fn $name(self, $($argument: Self),*) -> Self {
            let [a, b, c, d] = self.0;
            Self([
                a.$name($($argument.0[0]),*),
                b.$name($($argument.0[1]),*),
                c.$name($($argument.0[2]),*),
                d.$name($($argument.0[3]),*),
            ])
        }
    };
}

impl Lanes for Plain {
    const COUNT: usize = 4;

    lane_by_lane!(abs());
    lane_by_lane!(sqrt());
    lane_by_lane!(larger(other));
    lane_by_lane!(if_below(other, then, otherwise));

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self([value; 4])
    }
    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        &self.0
    }
    #[inline(always)]
    fn gather(self, &[a, b, c, d, ..]: &[Quad; MOST_LANES]) -> [Self; 4] {
        self.across([a, b, c, d])
    }
    #[inline(always)]
    fn scatter(numbers: [Self; 4]) -> [Quad; MOST_LANES] {
        let quads = Self::transposed(numbers);
        std::array::from_fn(|lane| quads[lane % 4].0)
    }
}

impl QuadLanes for Plain {
    #[inline(always)]
    fn load(self, quad: Quad) -> Self {
        Self(quad)
    }
    #[inline(always)]
    fn quad(self) -> Quad {
        self.0
    }
    #[inline(always)]
    fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let column = |i: usize| Self([a.0[i], b.0[i], c.0[i], d.0[i]]);
        [column(0), column(1), column(2), column(3)]
    }
}

macro_rules! operators {
    ($($operator:ident $name:ident),+) => {$(
        impl $operator for Plain {
            type Output = Self;
            lane_by_lane!($name(other));
        }

        impl $operator<f64> for Plain {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: f64) -> Self {
                self.$name(self.splat(other))
            }
        }
    )+};
}
operators!(Add add, Sub sub, Mul mul, Div div);
