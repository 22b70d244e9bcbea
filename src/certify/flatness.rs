//! How far a Bézier function is from the segments or triangles that join points of it.
//!
//! Write S = Q + R, with Q a quadratic polynomial that fits S. The convex hull bounds R, which is of third order in
//! the size of the piece, and linear interpolation misses R by at most twice that bound. It misses Q by the mean of
//! q(X − X′) / 2, where q holds the terms of second degree, and X and X′ are drawn from the corners with the chances
//! of the barycentric coordinates. That has a bound which holds for every segment or triangle inside the domain, so a
//! piece is proved once, however its neighbours later make it be cut.

use crate::algebra::basis_factors;
use crate::geometry::bezier::{Bezier, Net, Shape, triangle};
use crate::geometry::vector::length;
use crate::kernel::rounding::{self, gamma};
use crate::kernel::stencil::Stencil;
use crate::{Context, Result};

/// The most Bézier coefficients that a quadratic has, on a patch.
const FIT_COUNT: usize = 9;

/// The proof for functions of one shape.
pub(crate) struct Flatness {
    shape: Shape,
    /// The terms of each coefficient of a product with a quadratic. The term of control point i and the quadratic's
    /// coefficient k has the index i · `FIT_COUNT` + k.
    product: Stencil,
    /// For each Bézier coefficient of a quadratic, its factors of the terms in x, y, x², xy and y².
    blossoms: Vec<[f64; 5]>,
}

/// The powers of x and y in each Bernstein polynomial of a shape, with its constant factor.
fn bernstein_terms(shape: Shape) -> Vec<([usize; 2], f64)> {
    let [p, q] = shape.degrees();
    let powers: Vec<_> = match shape {
        Shape::Triangle(_) => triangle::indices(p).map(|[i, j, _]| [i, j]).collect(),
        _ => (0..shape.count()).map(|place| [place / (q + 1), place % (q + 1)]).collect(),
    };
    powers.into_iter().zip(basis_factors(shape, 0)).collect()
}

impl Flatness {
    pub(crate) fn new(shape: Shape, cx: &Context) -> Result<Self> {
        let ([p, q], is_triangle) = (shape.degrees(), matches!(shape, Shape::Triangle(_)));
        let (own, fit) = (bernstein_terms(shape), bernstein_terms(shape.with_degrees([2, 2])));
        let place = |i: usize, j: usize| match is_triangle {
            true => p.checked_sub(i + j).map(|k| triangle::position([i, j, k])),
            false => (i <= p && j <= q).then_some(i * (q + 1) + j),
        };
        let mut product = Stencil::default();
        for ([i, j], whole) in bernstein_terms(shape.with_degrees([p + 2, q + 2])) {
            let terms = fit.iter().enumerate().filter_map(|(k, &([a, b], factor))| {
                let index = place(i.checked_sub(a)?, j.checked_sub(b)?)?;
                Some((index * FIT_COUNT + k, own[index].1 * factor / whole))
            });
            product.push(terms, cx)?;
        }
        let blossom = |&([a, b], _): &([usize; 2], f64)| {
            let mixed = (a * b) as f64 / if is_triangle { 2.0 } else { 4.0 };
            [a as f64 / 2.0, b as f64 / 2.0, f64::from(a == 2), mixed, f64::from(b == 2)]
        };
        Ok(Self { shape, product, blossoms: fit.iter().map(blossom).collect() })
    }

    /// The distance at equal parameters between `piece` and any segment or triangle with corners on it is at most
    /// this plus [`Self::rounding`].
    pub(crate) fn bound(&self, piece: &Bezier, cx: &Context) -> Result<f64> {
        let (net, dimension) = (&piece.net, piece.dimension());
        cx.tick(4096 + 64 * net.points.len())?;
        let (origin, terms) = self.fit(piece)?;
        let mut fit = cx.filled(FIT_COUNT * dimension, 0.0)?;
        for (coefficient, blossom) in fit.chunks_exact_mut(dimension).zip(&self.blossoms) {
            for (factor, term) in blossom.iter().zip(terms.chunks_exact(dimension)) {
                coefficient.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
            }
        }
        // R = (numerator − Q · denominator) / denominator, and each of its control points is an average of differences.
        let (mut remainder, mut point, scale) = (0.0, vec![0.0; dimension], rounding::normaliser(net.weight(0)));
        for row in (0..self.product.len()).map(|row| self.product.row(row)) {
            let mass = |&(index, factor): &(usize, f64)| factor * (net.weight(index / FIT_COUNT) * scale);
            let per_mass = 1.0 / row.iter().map(mass).sum::<f64>();
            point.fill(0.0);
            for term in row {
                let (share, fit) = (mass(term) * per_mass, &fit[term.0 % FIT_COUNT * dimension..]);
                for (((sum, value), origin), fit) in
                    point.iter_mut().zip(net.point(term.0 / FIT_COUNT)).zip(&origin).zip(fit)
                {
                    *sum += share * ((value - origin) - fit);
                }
            }
            let length = length(&point);
            remainder = if length.is_nan() { f64::INFINITY } else { length.max(remainder) };
        }
        Ok(2.0 * remainder + self.quadratic_bound(&terms[2 * dimension..], [1.0; 2], &mut point))
    }

    /// The value at (0, 0), and the terms in x, y, x², xy and y² of a quadratic through the corners. Any quadratic
    /// would give a true bound.
    fn fit(&self, piece: &Bezier) -> Result<(Vec<f64>, Vec<f64>)> {
        let (net, n, [p, q]) = (&piece.net, piece.dimension(), self.shape.degrees());
        let at = |x: f64, y: f64| piece.evaluate(&[x, y][..self.shape.directions()]);
        let last = net.count() - 1;
        let [origin, x_end, y_end] = match self.shape {
            Shape::Triangle(_) => [last, 0, last - p],
            _ => [0, last - q, q],
        }
        .map(|index| net.point(index));
        let centre = at(0.5, 0.5)?;
        let sides = match self.shape {
            Shape::Curve(_) => vec![],
            Shape::Patch(..) => vec![at(0.5, 0.0)?, at(0.0, 0.5)?, at(0.5, 1.0)?, at(1.0, 0.5)?],
            Shape::Triangle(_) => vec![at(0.5, 0.0)?, at(0.0, 0.5)?],
        };
        let mut terms = vec![0.0; 5 * n];
        for c in 0..n {
            let [x, y, centre, far] = [x_end[c], y_end[c], centre[c], net.point(last)[c]].map(|v| v - origin[c]);
            let side = |i: usize| sides[i][c] - origin[c];
            let bend = |start: f64, middle: f64, end: f64| 2.0 * ((start - middle) + (end - middle));
            let [xx, xy, yy] = match self.shape {
                Shape::Curve(_) => [bend(0.0, centre, x), 0.0, 0.0],
                Shape::Patch(..) => [bend(side(1), centre, side(3)), far - x - y, bend(side(0), centre, side(2))],
                Shape::Triangle(_) => {
                    let (xx, yy) = (bend(0.0, side(0), x), bend(0.0, side(1), y));
                    [xx, xx + yy - bend(x, centre, y), yy]
                }
            };
            for (term, value) in [x - xx, y - yy, xx, xy, yy].into_iter().enumerate() {
                terms[term * n + c] = value;
            }
        }
        Ok((origin.to_vec(), terms))
    }

    /// The most by which linear interpolation misses the quadratic with the `terms` in x², xy and y², on a part of the
    /// domain with these `widths`. `scratch` has room for one vector.
    ///
    /// On a square, half the mean of (X − X′)(X − X′)ᵀ has at most 1/4 on its diagonal, so it is an average of matrices
    /// d dᵀ / 4 with d in [−1, 1]². On a triangle, X − X′ lies in a hexagon, and half the mean square of that hexagon's
    /// norm is at most 1/3. Along the outline of square or hexagon, q is a chain of quadratic Bézier curves.
    pub(crate) fn quadratic_bound(&self, terms: &[f64], [x, y]: [f64; 2], scratch: &mut [f64]) -> f64 {
        const SQUARE: [[f64; 3]; 6] =
            [[1.0, 1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 0.5, 0.0], [1.0, -0.5, 0.0], [0.0, 0.5, 1.0], [0.0, -0.5, 1.0]];
        const HEXAGON: [[f64; 3]; 6] =
            [[1.0, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 1.0], [0.0, -0.5, 1.0], [1.0, -1.0, 1.0], [1.0, -0.5, 0.0]];
        let (outline, factor) = match self.shape {
            Shape::Curve(_) => (&HEXAGON[..1], 0.25),
            Shape::Patch(..) => (&SQUARE[..], 0.25),
            Shape::Triangle(_) => (&HEXAGON[..], 1.0 / 3.0),
        };
        let n = scratch.len();
        let control = |[xx, xy, yy]: &[f64; 3]| {
            for (c, value) in scratch.iter_mut().enumerate() {
                *value = xx * x * x * terms[c] + xy * x * y * terms[n + c] + yy * y * y * terms[2 * n + c];
            }
            length(scratch)
        };
        factor * outline.iter().map(control).fold(0.0, f64::max)
    }

    /// What rounding adds, when pieces and corners are computed from `whole`.
    ///
    /// A piece comes from at most four passes of averaging, and a corner from three. A pass rounds once at the size
    /// of the coordinates, and has about 16 roundings for each degree in its factors, which act at the size of the net.
    /// The terms of the fit are at most 32 times that size, and go through fewer than 128 roundings. A triangle is cut
    /// in absolute coordinates, and its parameters round across its edges, where uneven weights can make it steep.
    fn rounding(&self, whole: &Net) -> f64 {
        let ([p, q], extent) = (self.shape.degrees(), whole.extent());
        let magnitude = rounding::largest(&whole.points) * (whole.dimension as f64).sqrt();
        let mut term = gamma(8) * magnitude + gamma(4096 + 128 * (p + q) + 64 * whole.dimension) * extent;
        if let Shape::Triangle(_) = self.shape {
            let weights = whole.weights.as_deref().unwrap_or(&[1.0]);
            let ratio = rounding::largest(weights) / weights.iter().copied().fold(f64::MAX, f64::min);
            term += gamma(8 * p) * magnitude + gamma(16 * p) * ratio * extent;
        }
        term + f64::MIN_POSITIVE
    }

    /// Shares out the `tolerance` of a mesh or polyline of the `whole` net, whose vertices are merged within `weld`.
    pub(crate) fn budget(&self, whole: &Net, tolerance: f64, weld: f64) -> Result<MeshBudget> {
        let noise = 16.0 * f64::EPSILON * rounding::largest(&whole.points).max(whole.extent());
        let (rounding, weld) = (self.rounding(whole), weld.max(noise));
        let least = 4.0 * (rounding + noise);
        if tolerance < least {
            fail!(Unattainable, "the tolerance {tolerance:e} is below what rounding permits here, about {least:.1e}");
        }
        let reserve = weld + noise + rounding;
        Ok(MeshBudget { weld, noise, for_cell: tolerance - reserve, reserve, tolerance })
    }
}

/// The parts of a mesh's tolerance. Some is reserved for moving each vertex by `weld` and by `noise`.
pub(crate) struct MeshBudget {
    /// The distance within which vertices may be merged.
    pub(crate) weld: f64,
    /// How far rounding may move a vertex.
    pub(crate) noise: f64,
    /// What is left for the [`Flatness::bound`] of a cell.
    pub(crate) for_cell: f64,
    reserve: f64,
    tolerance: f64,
}

impl MeshBudget {
    /// The bound of the mesh, from the largest bound of a cell, which is within `for_cell`.
    pub(crate) fn bound(&self, worst_cell: f64) -> f64 {
        (worst_cell + self.reserve).min(self.tolerance)
    }
}
