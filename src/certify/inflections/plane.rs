//! The plane of a curve, and coordinates in it.

use crate::certify::rounded_curve::RoundedCurve;
use crate::geometry::affine::{point, unit};
use crate::geometry::bezier::Net;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::{cross, dot, length, normalise, reject};
use crate::kernel::rounding::{gamma, largest, normaliser};
use crate::{Context, Result};

/// A curve is planar if its control points are within this share of the tolerance from a plane. A tilted plane that
/// was written with few digits is then still one.
const FLATNESS: f64 = 0.1;
/// Whatever the tolerance, they may be this many roundings of the largest coordinate from it. The plane goes through
/// three rounded points, so this is several times what each of them may be off by.
const FLAT_ROUNDINGS: usize = 1024;

pub(super) struct Plane {
    /// The power of two by which coordinates are multiplied first.
    scale: f64,
    origin: Vec<f64>,
    /// Unit vectors at right angles. The proof holds for any two vectors, so their rounding does not matter.
    axes: [Vec<f64>; 2],
}

impl Plane {
    /// None for a surface, for a curve with one coordinate, and for one that leaves every plane.
    pub(super) fn of(curve: &Spline, tolerance: f64, cx: &Context) -> Result<Option<Self>> {
        let dimension = curve.dimension();
        if curve.knots.len() > 1 || dimension < 2 {
            return Ok(None);
        }
        let scale = normaliser(largest(curve.points()));
        let origin = curve.net.point(0).iter().map(|x| x * scale).collect();
        let mut plane = Self { scale, origin, axes: [vec![0.0; dimension], vec![0.0; dimension]] };
        let rounding = gamma(FLAT_ROUNDINGS + dimension);
        for which in 0..2 {
            let mut axis = plane.furthest_offset(curve, cx)?;
            if length(&axis) <= rounding {
                // A straight curve lies in many planes, so the coordinate that is least along it completes one.
                let least = (0..dimension).min_by(|&a, &b| plane.axes[0][a].abs().total_cmp(&plane.axes[0][b].abs()));
                axis = (0..dimension).map(|k| f64::from(Some(k) == least)).collect();
            }
            reject(&mut axis, &plane.axes[0]);
            normalise(&mut axis);
            plane.axes[which] = axis;
        }
        let allowed = if tolerance.is_finite() { rounding.max(FLATNESS * tolerance * scale) } else { rounding };
        Ok((length(&plane.furthest_offset(curve, cx)?) <= allowed).then_some(plane))
    }

    /// The unit normal of a plane in two or three dimensions. Its largest coordinate is positive.
    pub(super) fn normal(&self) -> [f64; 3] {
        let [a, b] = self.axes.each_ref().map(|axis| point(axis));
        let normal = unit(cross(&a, &b));
        let main = normal.into_iter().fold(0.0, |main: f64, x| if x.abs() > main.abs() { x } else { main });
        normal.map(|x| x * main.signum() + 0.0)
    }

    /// The curve in the two coordinates of the plane.
    pub(super) fn project(&self, curve: &Spline, cx: &Context) -> Result<Spline> {
        cx.tick(8 * curve.points().len())?;
        let (mut points, mut offset) = (cx.with_capacity(2 * curve.count())?, self.origin.clone());
        for index in 0..curve.count() {
            self.write_offset(curve.net.point(index), &mut offset);
            points.extend(self.axes.iter().map(|axis| dot(axis, &offset)));
        }
        let weights = curve.weights().map(|weights| cx.copied(weights)).transpose()?;
        let knots = Knots { degree: curve.knots[0].degree, values: cx.copied(&curve.knots[0].values)? };
        Ok(Spline { knots: vec![knots], net: Net { dimension: 2, points, weights } })
    }

    /// A projected curve with its rounding. Every coordinate of the space adds to that, and none was above 1.
    pub(super) fn rounded<'a>(&self, projected: &'a Spline) -> RoundedCurve<'a> {
        RoundedCurve::new(projected, self.origin.len() as f64)
    }

    fn write_offset(&self, point: &[f64], offset: &mut [f64]) {
        offset.iter_mut().zip(point).zip(&self.origin).for_each(|((to, x), origin)| *to = x * self.scale - origin);
    }

    /// The longest offset of a control point from the origin, at right angles to the axes that are set so far.
    fn furthest_offset(&self, curve: &Spline, cx: &Context) -> Result<Vec<f64>> {
        cx.tick(16 * curve.points().len())?;
        let (mut furthest, mut offset) = (vec![0.0; self.origin.len()], self.origin.clone());
        for index in 0..curve.count() {
            self.write_offset(curve.net.point(index), &mut offset);
            self.axes.iter().for_each(|axis| reject(&mut offset, axis));
            if dot(&offset, &offset) > dot(&furthest, &furthest) {
                furthest.copy_from_slice(&offset);
            }
        }
        Ok(furthest)
    }
}
