//! Bounds the angle between two polynomial fields A and B, by subdivision.
//!
//! The angle is at most θ where |A ∧ B| ≤ tan θ (A · B) and A · B > 0. The pairs (A · B, A ∧ B) that meet this form a
//! convex cone, so it is enough that each Bernstein coefficient of the pair lies in that cone or is exactly zero. The
//! test compares each coefficient with itself alone, so it holds however short the fields become.

use super::Turn;
use super::enclosure::{Field, averaged, dot, wedge, without_boundary_zeros};
use crate::Result;
use crate::algebra::span::{UNIT_SQUARE, halves};
use crate::algebra::{Ball, Coefficient, Region};
use crate::geometry::bezier::Shape;
use crate::geometry::bezier::casteljau::halve;
use crate::kernel::Context;
use crate::kernel::rounding::gamma;

/// The proof gives up after this many parts. It then has an angle very near the limit, or a fold.
const MOST_PARTS: usize = 1 << 8;
const MOST_HALVINGS: usize = 120;

/// The pair over a part of the unit square.
struct Part {
    /// For each coefficient, the dot product and then the coordinates of the exterior product.
    values: Vec<Ball>,
    region: Region,
    halvings: usize,
}

/// The layout of the coefficients, and the tangent of the largest angle.
struct Cone {
    degrees: [usize; 2],
    width: usize,
    limit: f64,
}

/// A place in the unit square at which the tangent of the angle is not proved to be within `limit`.
pub(super) fn first_turn(wanted: Field, found: Field, limit: f64, cx: &Context) -> Result<Option<Turn>> {
    let Some(a) = without_boundary_zeros(&wanted) else { return Ok(None) };
    let Some(b) = without_boundary_zeros(&found) else {
        return Ok(Some(Turn { at: [0.5; 2], excess: f64::INFINITY, parts: None }));
    };
    let mut products = wedge(&a, &b, cx)?;
    products.insert(0, dot(&a, &b, cx)?);
    let cone = Cone { degrees: products[0].shape.degrees(), width: products.len(), limit };
    let values = (0..products[0].values.len()).flat_map(|place| products.iter().map(move |part| part.values[place]));
    let mut pending = vec![Part { values: values.collect(), region: UNIT_SQUARE, halvings: 0 }];
    let mut visited = 0;
    while let Some(part) = pending.pop() {
        visited += 1;
        cx.tick(part.values.len() * 4 * (8 + cone.degrees[0] + cone.degrees[1]))?;
        let Some((place, excess)) = cone.worst(&part) else { continue };
        let is_hopeless = cone.ends(place) == [true; 2];
        if is_hopeless || visited >= MOST_PARTS || part.halvings >= MOST_HALVINGS {
            let at = [0, 1].map(|axis| {
                let [start, end] = part.region[axis];
                start
                    + (end - start)
                        * if cone.degrees[axis] == 0 { 0.5 } else { place[axis] as f64 / cone.degrees[axis] as f64 }
            });
            return Ok(Some(Turn { at, excess: if is_hopeless { excess } else { 1.0 }, parts: None }));
        }
        pending.extend(cone.halves(&part, cone.axis_to_halve(&part, place))?);
    }
    Ok(None)
}

impl Cone {
    /// The row and column of a coefficient outside the cone, and how far out it is. One on a corner comes first, since
    /// no halving changes it, and then one on an edge, since only halving along that edge does.
    fn worst(&self, part: &Part) -> Option<([usize; 2], f64)> {
        // This covers the roundings of the length and of the tangent function.
        let margin = 1.0 + gamma(self.width + 16);
        let is_empty = part.values.iter().all(Ball::is_zero);
        let outside = part.values.chunks_exact(self.width).enumerate().filter_map(|(place, pair)| {
            // Halving can take a magnitude far below `Ball::FLOOR`, where its square would underflow.
            let sizes = pair[1..].iter().filter(|value| !value.is_zero()).map(|value| value.magnitude());
            let sizes = sizes.map(|size| if size < Ball::FLOOR { Ball::FLOOR } else { size });
            let across = sizes.map(|size| size * size).sum::<f64>().sqrt();
            let allowed = self.limit * pair[0].ends()[0];
            let is_inside =
                (allowed > 0.0 && across * margin <= allowed) || (!is_empty && pair.iter().all(Ball::is_zero));
            let excess = if allowed > 0.0 { (across / allowed).max(1.0) } else { f64::INFINITY };
            (!is_inside).then_some(([place / (self.degrees[1] + 1), place % (self.degrees[1] + 1)], excess))
        });
        let rank = |place: [usize; 2]| self.ends(place).into_iter().filter(|&is_end| is_end).count();
        outside.max_by(|a, b| rank(a.0).cmp(&rank(b.0)).then(a.1.total_cmp(&b.1)))
    }

    /// Whether a coefficient is the first or the last in each direction.
    fn ends(&self, place: [usize; 2]) -> [bool; 2] {
        [0, 1].map(|axis| place[axis] == 0 || place[axis] == self.degrees[axis])
    }

    /// The direction in which the coefficient at `place` lies furthest from the middle of its neighbours.
    fn axis_to_halve(&self, part: &Part, place: [usize; 2]) -> usize {
        let [along_u, along_v] = [0, 1].map(|axis| {
            if self.ends(place)[axis] {
                return -1.0;
            }
            let own = (place[0] * (self.degrees[1] + 1) + place[1]) * self.width;
            let step = self.width * [self.degrees[1] + 1, 1][axis];
            let bend = |k: usize| {
                let [before, here, after] = [own - step, own, own + step].map(|first| part.values[first + k].centre);
                (before - 2.0 * here + after).abs() * if k == 0 { self.limit } else { 1.0 }
            };
            (0..self.width).map(bend).sum()
        });
        usize::from(along_v > along_u)
    }

    fn halves(&self, part: &Part, axis: usize) -> Result<[Part; 2]> {
        let degree = self.degrees[axis];
        let mut low = averaged(&part.values, degree, libm::scalbn(1.0, -(degree as i32)), |mut high| {
            let mut low = vec![0.0; high.len()];
            halve(Shape::Patch(self.degrees[0], self.degrees[1]), axis, &mut low, &mut high, 2 * self.width);
            Ok([low, high].concat())
        })?;
        let (high, regions) = (low.split_off(part.values.len()), halves(part.region, axis));
        Ok([(high, regions[1]), (low, regions[0])].map(|(values, region)| Part {
            values,
            region,
            halvings: part.halvings + 1,
        }))
    }
}
