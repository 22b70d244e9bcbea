//! What is left over when the zeros along a pole are divided out of a polynomial.
//!
//! In rounded input the first lines of coefficients beside a pole are only nearly zero. They are dropped all the same,
//! and a bound on what they stood for is added to each estimate. That bound grows without limit towards the pole.

use crate::algebra::span::{corner_places, corners};
use crate::algebra::{Ball, Coefficient, Polynomial, Region, SpanEdge};
use crate::kernel::rounding::gamma;
use crate::kernel::{Axis, Side};

impl Polynomial<Ball> {
    /// Makes the values along an edge indistinguishable from zero.
    pub(crate) fn blur_edge(&mut self, edge: SpanEdge) {
        edge.line(self.shape, 0).for_each(|place| self.values[place].radius += self.values[place].centre.abs());
    }

    /// The largest magnitude in the line at `offset` from an edge, or in the last line if there are not so many.
    pub(crate) fn line_magnitude(&self, edge: SpanEdge, offset: usize) -> f64 {
        let line = edge.line(self.shape, offset.min(self.shape.degrees()[edge.axis]));
        line.map(|place| self.values[place].magnitude()).fold(0.0, f64::max)
    }

    /// A bound on what the line at `offset` from an edge adds to the function, over that power of the distance.
    pub(crate) fn term(&self, edge: SpanEdge, offset: usize) -> f64 {
        let binomials = Ball::binomials(self.shape.degrees()[edge.axis]);
        binomials.get(offset).map_or(0.0, |binomial| binomial.magnitude() * self.line_magnitude(edge, offset))
    }
}

/// The remainder of one polynomial. A division by a power of the distance d from an edge drops lines whose sum is at
/// most Σ `terms[i]` · dⁱ, before the division. Most polynomials have none.
#[derive(Clone, Default)]
pub(crate) struct PoleRemainder {
    divisions: Vec<(SpanEdge, Vec<f64>)>,
}

impl PoleRemainder {
    /// Divides a `polynomial` over the whole square by a power of the distance from an edge, and keeps what is dropped.
    pub(crate) fn deflate(&mut self, polynomial: &mut Polynomial<Ball>, edge: SpanEdge, power: usize) {
        self.divisions.push((edge, (0..power).map(|offset| polynomial.term(edge, offset)).collect()));
        *polynomial = polynomial.deflated(edge, power);
    }

    /// A bound over the whole `cell`, and the smaller one at its furthest from the poles.
    pub(super) fn bounds(&self, cell: Region) -> [f64; 2] {
        [std::convert::identity, Side::other].map(|side_of_cell| {
            self.divisions.iter().fold(0.0, |earlier, (edge, terms)| {
                let distance = (cell[edge.axis][side_of_cell(edge.side)] - edge.parameter()).abs();
                let divide = |value: f64| if value == 0.0 { 0.0 } else { value / distance * (1.0 + gamma(4)) };
                terms.iter().fold(earlier, |sum, term| divide(sum + term))
            })
        })
    }

    /// The value of a `polynomial` with this remainder at a corner of its `cell`, in the order of `span::corners`.
    pub(super) fn corner(&self, polynomial: &Polynomial<Ball>, cell: Region, corner: usize) -> Ball {
        let value = polynomial.values[corner_places(polynomial.shape)[corner]];
        let [remainder, _] = self.bounds(corners(cell)[corner].map(|parameter| [parameter; 2]));
        Ball { centre: value.centre, radius: (value.radius + remainder) * (1.0 + gamma(2)) }
    }

    /// The axis of the last division.
    pub(super) fn axis(&self) -> Option<Axis> {
        self.divisions.last().map(|(edge, _)| edge.axis)
    }

    /// The axis along which the remainder grows without bound in the cell, if it does.
    pub(crate) fn pole_axis(&self, cell: Region) -> Option<Axis> {
        let edges = self.divisions.iter().map(|(edge, _)| edge);
        let touched = edges.filter(|edge| cell[edge.axis][edge.side] == edge.parameter()).map(|edge| edge.axis);
        let widest = touched.max_by(|&a, &b| (cell[a][1] - cell[a][0]).total_cmp(&(cell[b][1] - cell[b][0])));
        widest.filter(|_| self.bounds(cell)[0].is_infinite())
    }
}
