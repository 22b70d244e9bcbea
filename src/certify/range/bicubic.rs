//! Polynomials of degree 3 by 3 over [−1, 1]² in Chebyshev's basis, which are the polynomial parts of Taylor models.
//!
//! No basis function exceeds 1 there, so dropping a term costs at most its coefficient. Rounding is left to the caller:
//! each result is within `ROUNDINGS` roundings of the truth, at the size that its function names.

use std::array::from_fn;

use crate::algebra::{Ball, Polynomial};
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{larger, smaller};
use crate::kernel::simd::vectorised;

/// More than the roundings in any sum here, times the factor by which its terms can exceed the stated size.
pub(super) const ROUNDINGS: usize = 256;

/// Row k has T₀ to T₃ at the k-th zero of T₄. They serve only to find a good approximation, and prove nothing.
const AT_NODES: [Quad; 4] = {
    let (a, b, c) = (0.923_879_532_511_286_7, std::f64::consts::FRAC_1_SQRT_2, 0.382_683_432_365_089_8);
    [[1.0, -a, b, -c], [1.0, -c, -b, a], [1.0, c, -b, -a], [1.0, a, b, c]]
};

/// `terms[i][j]` is the coefficient of Tᵢ(x) Tⱼ(y).
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bicubic {
    pub(super) terms: [Quad; 4],
}

/// The Bernstein coefficients of T₀ to T₃ at one `place` of those of a `degree`. Terms above that degree get 0.
#[inline(always)]
fn elevated(degree: usize, place: usize) -> Quad {
    let (n, s) = (degree as f64, 2.0 * place as f64 - degree as f64);
    let term = |order: usize, above: f64, below: f64| if degree < order { 0.0 } else { above / below };
    let (pairs, triples) = (n * (n - 1.0), (n - 1.0) * (n - 2.0));
    let cubic = s * (4.0 * (s * s - 3.0 * n + 2.0) - 3.0 * triples);
    [1.0, term(1, s, n), term(2, 2.0 * (s * s - n) - pairs, pairs), term(3, cubic, n * triples)]
}

/// The sum of four `rows` times `factors`.
#[inline(always)]
fn combined<const N: usize>(factors: Quad, rows: [&[f64; N]; 4]) -> [f64; N] {
    from_fn(|k| {
        (factors[0] * rows[0][k] + factors[1] * rows[1][k]) + (factors[2] * rows[2][k] + factors[3] * rows[3][k])
    })
}

/// The rule that gives a cubic the same Bernstein coefficients as a polynomial of some degree, at four places.
#[derive(Clone, Copy)]
struct Fit {
    places: [usize; 4],
    /// For each Chebyshev coefficient, the factors of the values at those places.
    factors: [Quad; 4],
}

impl Fit {
    /// The places are near the zeros of T₄. They lie in pairs about the middle, which separates even from odd terms.
    fn new(degree: usize) -> Self {
        let (outer, inner) = ((degree + 13) / 26, (4 * degree + 6) / 13);
        let [a, b] = [outer, inner].map(|place| elevated(degree, place));
        let even = if degree < 2 { 0.0 } else { 0.5 / (a[2] - b[2]) };
        let [first, third] = match degree {
            0 => [[0.0; 2]; 2],
            1 | 2 => [[0.5 / a[1], 0.0], [0.0; 2]],
            _ => [[b[3], -a[3]], [-b[1], a[1]]].map(|row| row.map(|x| 0.5 * x / (a[1] * b[3] - a[3] * b[1]))),
        };
        let pairs = [[0.5 - a[2] * even, a[2] * even], first, [even, -even], third];
        let factors = from_fn(|k| {
            let ([outer, inner], sign) = (pairs[k], if k % 2 == 0 { 1.0 } else { -1.0 });
            [outer, inner, sign * inner, sign * outer]
        });
        Self { places: [outer, inner, degree - inner, degree - outer], factors }
    }

    #[inline(always)]
    fn apply(&self, value: impl Fn(usize) -> Quad) -> [Quad; 4] {
        let values = self.places.map(value);
        self.factors.map(|factors| combined(factors, values.each_ref()))
    }
}

/// What one pass over the coefficients of a polynomial shows.
pub(super) struct Approximation {
    pub(super) bicubic: Bicubic,
    /// The centres' polynomial is within the sum of these from the bicubic. Halving each axis reduces its own.
    pub(super) misfit: [f64; 2],
    /// The least and the greatest end of a coefficient, and the largest radius.
    pub(super) ends: [f64; 2],
    pub(super) radius: f64,
    /// The size at which it was rounded.
    pub(super) size: f64,
}

impl Approximation {
    /// Each column of a patch becomes a cubic in u, and then each of the four rows that result a cubic in v. Both
    /// differences are in Bernstein form, so their coefficients bound them.
    pub(super) fn of(polynomial: &Polynomial<Ball>) -> Self {
        let ([p, q], values) = (polynomial.shape.degrees(), &polynomial.values[..]);
        let (down, along): (Vec<Quad>, _) = ((0..=p).map(|i| elevated(p, i)).collect(), Fit::new(p));
        let mut columns = Vec::with_capacity(q + 4);
        // Four columns at a time fill a register. The last of them is repeated if they run out.
        let [misfit, radius, size, low, high] = vectorised!(|_| {
            let [mut misfit, mut radius, mut size] = [quad::ZERO; 3];
            let (mut low, mut high) = ([f64::MAX; 4], [f64::MIN; 4]);
            for first in (0..=q).step_by(4) {
                let places: [usize; 4] = from_fn(|k| (first + k).min(q));
                let cubics = along.apply(|i| places.map(|j| values[i * (q + 1) + j].centre));
                for (row, &factors) in values.chunks_exact(q + 1).zip(&down) {
                    let (balls, fitted) = (places.map(|j| row[j]), combined(factors, cubics.each_ref()));
                    misfit = from_fn(|k| larger(misfit[k], (balls[k].centre - fitted[k]).abs()));
                    low = from_fn(|k| smaller(low[k], balls[k].centre - balls[k].radius));
                    high = from_fn(|k| larger(high[k], balls[k].centre + balls[k].radius));
                    radius = from_fn(|k| larger(radius[k], balls[k].radius));
                }
                size = from_fn(|k| larger(size[k], cubics.iter().map(|cubic| cubic[k].abs()).sum()));
                columns.extend((0..4).map(|k| cubics.map(|cubic| cubic[k])));
            }
            [misfit, radius, size, low, high]
        });
        let (transposed, mut rest) = (Fit::new(q).apply(|j| columns[j]), quad::ZERO);
        for (j, column) in columns[..=q].iter().enumerate() {
            let fitted = combined(elevated(q, j), transposed.each_ref());
            rest = from_fn(|k| larger(rest[k], (column[k] - fitted[k]).abs()));
        }
        let (bicubic, most) =
            (Bicubic { terms: transposed }.transposed(), |four: Quad| four.into_iter().reduce(larger));
        let [misfit, radius, size, high, low] =
            [misfit, radius, size, high, low.map(|end| -end)].map(|four| most(four).unwrap_or_default());
        Self { bicubic, misfit: [misfit, quad::total(rest)], ends: [-low, high], radius, size: size + bicubic.norm() }
    }
}

impl Bicubic {
    pub(super) fn constant(value: f64) -> Self {
        Self { terms: [[value, 0.0, 0.0, 0.0], quad::ZERO, quad::ZERO, quad::ZERO] }
    }

    pub(super) fn transposed(self) -> Self {
        Self { terms: from_fn(|i| self.terms.map(|row| row[i])) }
    }

    /// `self + factor · other`, at the size of both terms.
    pub(super) fn plus(&self, factor: f64, other: &Self) -> Self {
        Self { terms: from_fn(|i| quad::plus(self.terms[i], factor, other.terms[i])) }
    }

    /// The sum of the coefficients' magnitudes, which bounds the values.
    pub(super) fn norm(&self) -> f64 {
        self.terms[0][0].abs() + self.reach()
    }

    /// The same without the constant term.
    pub(super) fn reach(&self) -> f64 {
        let [mut a, b, c, d] = self.terms.map(|row| row.map(f64::abs));
        a[0] = 0.0;
        quad::total(quad::sum(quad::sum(a, b), quad::sum(c, d)))
    }

    /// The same for each axis, of the terms that have at least this `order` along it.
    pub(super) fn beyond(&self, order: usize) -> [f64; 2] {
        let sum = |terms: [Quad; 4]| terms[order..].as_flattened().iter().map(|term| term.abs()).sum();
        [sum(self.terms), sum(self.transposed().terms)]
    }

    /// The product without its terms above degree 3, and a bound on those for each axis. It is rounded at the product
    /// of the norms.
    pub(super) fn product(&self, other: &Self) -> (Self, [f64; 2]) {
        // Twice the product of Tᵢ and Tₖ is the sum of those whose orders are i + k and |i − k|.
        let mut full = [[0.0; 8]; 7];
        vectorised!(|_| {
            for (k, &[a, b, c, d]) in other.terms.iter().enumerate().filter(|(_, row)| **row != quad::ZERO) {
                let shifted = [
                    [a + a, b + b, c + c, d + d, 0.0, 0.0, 0.0, 0.0],
                    [b, a + a + c, b + d, c, d, 0.0, 0.0, 0.0],
                    [c, b + d, a + a, b, c, d, 0.0, 0.0],
                    [d, c, b, a + a, b, c, d, 0.0],
                ];
                for (i, &row) in self.terms.iter().enumerate() {
                    let part = combined(row, shifted.each_ref());
                    for order in [i + k, i.abs_diff(k)] {
                        full[order] = from_fn(|j| full[order][j] + part[j]);
                    }
                }
            }
        });
        let dropped = |rows: &[[f64; 8]], from: usize| {
            let sum = rows.iter().fold(quad::ZERO, |sum, row| from_fn(|j| sum[j] + row[from + j].abs()));
            0.25 * quad::total(sum)
        };
        let shared = 0.5 * dropped(&full[4..], 4);
        let kept = Self { terms: from_fn(|i| from_fn(|j| 0.25 * full[i][j])) };
        (kept, [dropped(&full[4..], 0) + shared, dropped(&full[..4], 4) + shared])
    }

    /// The coefficients in another basis, in which `table[k]` has those of T₀ to T₃ for the k-th function.
    fn changed(&self, table: [Quad; 4]) -> Self {
        let along_x = |own: Self| Self { terms: table.map(|factors| combined(factors, own.terms.each_ref())) };
        along_x(along_x(*self).transposed()).transposed()
    }

    /// The least and the greatest Bernstein coefficient, at the size of the norm.
    pub(super) fn hull(&self) -> [f64; 2] {
        let net = self.changed(from_fn(|place| elevated(3, place))).terms;
        net.as_flattened().iter().fold([f64::MAX, f64::MIN], |[low, high], &x| [smaller(low, x), larger(high, x)])
    }

    /// The value at a place, at the size of the norm.
    pub(super) fn at(&self, place: [f64; 2]) -> f64 {
        let [x, y] = place.map(|t| [1.0, t, 2.0 * t * t - 1.0, t * (4.0 * t * t - 3.0)]);
        quad::total(from_fn(|j| y[j] * combined(x, self.terms.each_ref())[j]))
    }

    /// A bicubic near a `function` of this one. How near is for the caller to prove.
    pub(super) fn through(&self, function: impl Fn(f64) -> f64) -> Self {
        let values = Self { terms: self.changed(AT_NODES).terms.map(|row| row.map(&function)) };
        values.changed(from_fn(|k| AT_NODES.map(|row| row[k] * if k == 0 { 0.25 } else { 0.5 })))
    }
}
