//! Numbers of about 32 digits, and their power series in two parameters. A normal at 1e-12 from a collapsed edge needs
//! those digits, and the normal of an offset needs the series.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The sum of two doubles, of which the second is below the rounding of the first.
#[derive(Clone, Copy, Default)]
pub struct Wide(pub f64, f64);

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl Wide {
    fn exact_sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let part = sum - a;
        Self(sum, (a - (sum - part)) + (b - part))
    }

    fn sqrt(self) -> Self {
        let first = Self::from(self.0.sqrt());
        first + Self::from((self - first * first).0 / (2.0 * first.0))
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let Self(sum, error) = Self::exact_sum(self.0, other.0);
        Self::exact_sum(sum, error + self.1 + other.1)
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        Self::exact_sum(product, self.0.mul_add(other.0, -product) + self.0 * other.1 + self.1 * other.0)
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let first = Self::from(self.0 / other.0);
        first + Self::from((self - first * other).0 / other.0)
    }
}

/// The most offsets on top of each other. Each takes one derivative.
pub const HIGHEST_ORDER: usize = 3;

/// `terms[i][j]` is the factor of uⁱ vʲ, for i + j up to `order`.
#[derive(Clone, Copy, Default)]
pub struct Series {
    pub order: usize,
    pub terms: [[Wide; HIGHEST_ORDER + 1]; HIGHEST_ORDER + 1],
}

pub type Vector = [Series; 3];

impl Series {
    pub fn new(order: usize, term: impl Fn(usize, usize) -> Wide) -> Self {
        let mut series = Self { order, ..Self::default() };
        for i in 0..=order {
            (0..=order - i).for_each(|j| series.terms[i][j] = term(i, j));
        }
        series
    }

    pub fn constant(order: usize, value: Wide) -> Self {
        Self::new(order, |i, j| if i + j == 0 { value } else { Wide::default() })
    }

    pub fn value(&self) -> Wide {
        self.terms[0][0]
    }

    pub fn scaled(&self, factor: impl Into<Wide> + Copy) -> Self {
        Self::new(self.order, |i, j| self.terms[i][j] * factor.into())
    }

    pub fn derivative(&self, axis: usize) -> Self {
        Self::new(self.order - 1, |i, j| self.terms[i + 1 - axis][j + axis] * Wide::from(([i, j][axis] + 1) as f64))
    }

    pub fn reciprocal(&self) -> Self {
        self.power(-1.0, Wide::from(1.0) / self.value())
    }

    pub fn reciprocal_root(&self) -> Self {
        self.power(-0.5, Wide::from(1.0) / self.value().sqrt())
    }

    /// The binomial series, from the power of the constant term.
    fn power(&self, exponent: f64, leading: Wide) -> Self {
        let mut rest = self.scaled(Wide::from(1.0) / self.value());
        rest.terms[0][0] = Wide::default();
        let one = Self::constant(self.order, 1.0.into());
        let step = |sum: Self, k: usize| {
            one + (sum * rest).scaled(Wide::from(exponent + 1.0 - k as f64) / Wide::from(k as f64))
        };
        (1..=self.order).rev().fold(one, step).scaled(leading)
    }
}

impl Add for Series {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.order.min(other.order), |i, j| self.terms[i][j] + other.terms[i][j])
    }
}

impl Sub for Series {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.order.min(other.order), |i, j| self.terms[i][j] - other.terms[i][j])
    }
}

impl Mul for Series {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::new(self.order.min(other.order), |i, j| {
            let pairs = (0..=i).flat_map(|k| (0..=j).map(move |l| (k, l)));
            pairs.fold(Wide::default(), |sum, (k, l)| sum + self.terms[k][l] * other.terms[i - k][j - l])
        })
    }
}

/// The unit vector along `a × b`. It is not a number where that vanishes.
pub fn unit_cross(a: Vector, b: Vector) -> Vector {
    let [x, y, z] = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    let factor = (x * x + y * y + z * z).reciprocal_root();
    [x * factor, y * factor, z * factor]
}
