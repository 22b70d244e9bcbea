//! Four lanes with the instructions that every processor of the target has. On AArch64, those include NEON.

use std::ops::{Add, Div, Mul, Sub};

use super::lanes::{Lanes, MOST_LANES, QuadLanes};
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
use super::neon as baseline;
#[cfg(not(all(target_arch = "aarch64", target_feature = "neon")))]
use super::scalar as baseline;
use crate::kernel::quad::{self, Quad};

/// On x86-64, under `vectorised!`, the compiler keeps one of these in a single register where the code is simple.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Plain(pub(crate) Quad);

impl Plain {
    pub(crate) const ZERO: Self = Self(quad::ZERO);
}

/// Defines a method by the function of quads that has its name.
macro_rules! on_quads {
    ($name:ident($($argument:ident),*)) => {
        #[inline(always)]
        fn $name(self, $($argument: Self),*) -> Self {
            Self(baseline::$name(self.0, $($argument.0),*))
        }
    };
}

impl Lanes for Plain {
    const COUNT: usize = 4;

    on_quads!(abs());
    on_quads!(sqrt());
    on_quads!(larger(other));
    on_quads!(if_below(other, then, otherwise));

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
        let [a, b, c, d] = baseline::transposed([a.0, b.0, c.0, d.0]);
        [Self(a), Self(b), Self(c), Self(d)]
    }
}

macro_rules! operators {
    ($($operator:ident $name:ident),+) => {$(
        impl $operator for Plain {
            type Output = Self;
            on_quads!($name(other));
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

#[cfg(test)]
mod tests {
    use super::*;

    /// All NaNs count as one, since their bits differ between processors and reach no result.
    fn bits(value: f64) -> Option<u64> {
        (!value.is_nan()).then(|| value.to_bits())
    }

    fn operations<L: Lanes>([a, b, c, d]: [L; 4]) -> [L; 9] {
        [a + b, a - b, a * b, a / b, a * b + c, a.abs(), a.sqrt(), a.larger(b), a.if_below(b, c, d)]
    }

    #[test]
    fn each_lane_has_the_bits_of_a_lone_number() {
        let values = [0.0, -0.0, 0.1, -3.0, 1.0 / 3.0, 5e-324, -1e-310, f64::MAX, f64::NEG_INFINITY, f64::NAN];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let rows = [(); 4].map(|()| Plain([(); 4].map(|()| values[rng.usize(..values.len())])));
            for (lane, column) in Plain::transposed(rows).into_iter().enumerate() {
                let numbers = rows.map(|row| row.0[lane]);
                assert_eq!(column.0.map(bits), numbers.map(bits));
                assert_eq!(operations(rows).map(|row| bits(row.0[lane])), operations(numbers).map(bits), "{numbers:?}");
            }
        }
    }
}
