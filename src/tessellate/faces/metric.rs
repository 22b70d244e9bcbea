//! The plane in which a face is triangulated.
//!
//! A Delaunay triangulation makes triangles that are about as long as wide. A surface needs short steps where it bends
//! and allows long ones where it is flat, so each parameter is stretched until its steps have the length 1. This affects
//! only which triangles are tried. They are proved in the surface's own parameters.

use crate::algebra::span::{Region, along};
use crate::geometry::affine::mixed;
use crate::geometry::exact::{Surface, SurfaceForm, Uv, divided, interval, place};
use crate::geometry::vector::length;
use crate::kernel::Axis;

/// A flat direction is stretched as if the whole face needed this many triangles along it.
const FLAT_STEPS: f64 = 0.5;
/// Each direction is sampled in about this many strips at least and at most, and each strip at these shares.
const STRIPS: [usize; 2] = [3, 256];
const SHARES: [f64; 3] = [0.13, 0.52, 0.88];
/// A strip is dense if its steps are this many times shorter than the mean. Only if dense strips hold so many steps, and
/// this share of all, is a direction stretched unevenly. That bends straight lines, and can fold a sliver over.
const DENSE: f64 = 4.0;
const MANY_STEPS: f64 = 2.0;
const MANY_SHARE: f64 = 0.15;

/// For each direction, rising parameters and their positions. The map is linear between them.
pub(super) struct Metric([[Vec<f64>; 2]; 2]);

/// The means over a strip or a face of the speed along one direction, and of the roots of its bend and of the twist.
type Rates = [f64; 3];

fn rates(surface: &Surface, region: Region, axis: Axis, strip: [f64; 2]) -> Rates {
    let mut means = [0.0; 3];
    for (own, other) in SHARES.into_iter().rev().zip(SHARES) {
        let jet = surface.jet::<6>(place(axis, along(strip, own), along(region[axis.other()], other)));
        let [speed, bend, twist] = [1 + axis.index(), 3 + 2 * axis.index(), 4].map(|k| length(&jet[k]));
        // The bound on a cone does not feel its twist.
        let rates = [speed, bend.sqrt(), if surface.meridian.is_some() { 0.0 } else { twist.sqrt() }];
        means = [0, 1, 2].map(|k| means[k] + rates[k] / SHARES.len() as f64);
    }
    means
}

impl Metric {
    pub(super) fn new(surface: &Surface, region: Region, tolerance: f64) -> Self {
        let least = if let SurfaceForm::Plane { .. } = *surface.form { 1 } else { STRIPS[0] };
        let widths = region.map(|[start, end]| end - start);
        let strips = Axis::BOTH.map(|axis| {
            let ends = divided(region[axis], |range| surface.break_in(axis, range), [least, STRIPS[1]], 1);
            let rates = Vec::from_iter(ends.windows(2).map(|ends| rates(surface, region, axis, [ends[0], ends[1]])));
            let weighted =
                |k: usize| ends.windows(2).zip(&rates).map(move |(ends, rates)| (ends[1] - ends[0]) * rates[k]);
            let means: Rates = [0, 1, 2].map(|k| weighted(k).sum::<f64>() / widths[axis]);
            (ends, rates, means)
        });
        let [speeds, bends, twists] = [0, 1, 2].map(|k| strips.each_ref().map(|(.., means)| means[k]));
        let (size, per_root) = ((speeds[0] * widths[0]).max(speeds[1] * widths[1]), 1.0 / (8.0 * tolerance).sqrt());
        let mut scale = [0, 1].map(|k| (per_root * bends[k]).max(FLAT_STEPS * speeds[k] / size));
        // A twist limits the product of the two steps, and the flatter direction gives way.
        let (flat, bent) = if scale[1] * speeds[0] < scale[0] * speeds[1] { (1, 0) } else { (0, 1) };
        let for_twist = per_root * per_root * twists[0] * twists[1] / scale[bent];
        scale[flat] = scale[flat].max(for_twist.min(scale[bent] * speeds[flat] / speeds[bent]));
        Self([0, 1].map(|k| {
            let ((ends, rates, _), all) = (&strips[k], scale[k] * widths[k]);
            // What the bend does not ask for is spread by length.
            let of_bend = (per_root * bends[k] / scale[k]).min(0.75);
            let density = |[speed, bend, _]: Rates| {
                scale[k] * mixed([speed / speeds[k]], [bend / bends[k].max(f64::MIN_POSITIVE)], of_bend)[0]
            };
            let steps =
                ends.windows(2).zip(rates).map(|(ends, &rates)| (density(rates), (ends[1] - ends[0]) * density(rates)));
            let dense: f64 =
                steps.clone().filter(|(density, _)| *density > DENSE * scale[k]).map(|(_, steps)| steps).sum();
            let positions = steps.scan(0.0, |sum, (_, steps)| Some(std::mem::replace(sum, *sum + steps)));
            let positions = Vec::from_iter(positions.chain([all]));
            match dense > MANY_STEPS.max(MANY_SHARE * all) && positions.is_sorted_by(|a, b| a < b) {
                true => [ends.clone(), positions],
                false => [region[k].to_vec(), vec![0.0, if all.is_normal() { all } else { 1.0 }]],
            }
        }))
    }

    /// The position of a place. The face's box starts at 0.
    pub(super) fn position(&self, at: Uv) -> [f64; 2] {
        [0, 1].map(|k| interpolate(&self.0[k][0], &self.0[k][1], at[k]))
    }

    /// The longer side of the face's box.
    pub(super) fn extent(&self) -> f64 {
        self.0.iter().map(|[_, positions]| positions[positions.len() - 1]).fold(0.0, f64::max)
    }

    /// The place at a `share` of the straight way between the positions of two others.
    pub(super) fn between(&self, [from, to]: [Uv; 2], share: f64) -> Uv {
        let position = mixed(self.position(from), self.position(to), share);
        [0, 1].map(|k| if from[k] == to[k] { from[k] } else { interpolate(&self.0[k][1], &self.0[k][0], position[k]) })
    }

    /// The place on that way at which one parameter has a `value`.
    pub(super) fn crossing(&self, ends: [Uv; 2], axis: Axis, value: f64) -> Uv {
        let [from, to, own] = [ends[0], ends[1], [value; 2]].map(|at| self.position(at)[axis]);
        place(axis, value, self.between(ends, (own - from) / (to - from))[axis.other()])
    }
}

/// The broken line through the points (`xs`, `ys`) at `x`.
fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let k = interval(xs, x);
    if xs[k] < xs[k + 1] { ys[k] + (x - xs[k]) / (xs[k + 1] - xs[k]) * (ys[k + 1] - ys[k]) } else { ys[k] }
}
