//! The angle between a surface and a direction: draft, isophotes and silhouettes.
//!
//! With Y the normal and d the unit direction, the sine of the draft angle is Y · d / |Y|. Only its square is a rational
//! function, so the sign comes from Y · d.

use std::f64::consts::FRAC_PI_2;

use super::LevelCurve;
use super::excess::absolute;
use crate::algebra::forms::ScaledSurface;
use crate::algebra::span::KnotSpan;
use crate::algebra::{Field, PiecewiseField, Polynomial};
use crate::geometry::affine::unit;
use crate::geometry::spline::Geometry;
use crate::kernel::check;
use crate::kernel::rounding::{gamma, largest, normaliser};
use crate::{Context, Result};

/// Rounded coordinates tilt a normal by up to this many of their roundings, over the size of the surface. The sine is
/// moved by as much, so that a cone has no curves at its own angle, nor a cylinder along its axis.
const TILT_ROUNDINGS: usize = 4096;
/// A smaller sine is lost when it is squared, so the silhouette is nearer to its curves than their square's would be.
const LEAST_SINE: f64 = 2e-7;

/// The unit vector along a `direction` that a caller gave under this `name`.
pub(super) fn checked_unit(name: &str, direction: [f64; 3]) -> Result<[f64; 3]> {
    check::finite(name, &direction)?;
    require!(direction != [0.0; 3], "{name} is zero");
    Ok(unit(direction))
}

impl ScaledSurface<'_> {
    /// A multiple Y of the normal that is about 1 long, with Y · `direction` and Y · Y.
    fn heights(&self, span: &KnotSpan, direction: [f64; 3], cx: &Context) -> Result<(Field, [Polynomial<f64>; 2])> {
        let normal = self.span::<f64>(span, cx)?.first.normal(cx)?;
        let normal = &normal * normaliser(normal.components.iter().map(|y| largest(&y.values)).fold(0.0, f64::max));
        let height = normal.dot(&Field::constant(normal.shape(), &direction)?, cx)?;
        let products = [height, normal.dot(&normal, cx)?].map(Field::into_scalar);
        Ok((normal, products))
    }
}

impl Geometry {
    /// The squared sine of the draft angle of a surface in space, as a field. That is the angle between `direction` and
    /// the tangent plane. Where the normal vanishes, as at a pole, so does the denominator.
    pub fn squared_draft_sine(&self, direction: [f64; 3], cx: &Context) -> Result<PiecewiseField> {
        let (surface, direction) = (ScaledSurface::new(self)?, checked_unit("direction", direction)?);
        PiecewiseField::from_spans(self, cx, |span, cx| {
            let (_, [height, square]) = surface.heights(span, direction, cx)?;
            Field::from(height.product(&height, cx)?).over(&square, 1)
        })
    }

    /// The curves along which a surface in space has this draft `angle`, as level curves of the given `size`. The angle
    /// is in radians, and positive where the normal Xu × Xv leans towards `direction`. The curves at 0 are the
    /// silhouette as seen along the direction, and the others are lines of equal brightness in a light from there.
    pub fn isophotes(&self, direction: [f64; 3], angle: f64, size: f64, cx: &Context) -> Result<Vec<LevelCurve>> {
        let (surface, along) = (ScaledSurface::new(self)?, checked_unit("direction", direction)?);
        require!(angle.abs() <= FRAC_PI_2, "angle is {angle:?}, but must be from -π/2 to π/2 radians");
        let remoteness = (largest(&self.net().points) / surface.size).min(1.0 / LEAST_SINE);
        let tilt = gamma(TILT_ROUNDINGS) * remoteness.max(1.0);
        let sine = libm::sin(angle);
        let heights = PiecewiseField::from_spans(self, cx, |span, cx| {
            let (normal, [height, square]) = surface.heights(span, along, cx)?;
            let tilted = normal.components.iter().try_fold(height, |sum, y| sum.sum(&absolute(y).scaled(tilt), cx))?;
            Field::from(tilted).over(&square, 1)
        })?;
        if sine.abs() < LEAST_SINE {
            return heights.level_curves(0.0, size, cx);
        }
        let level = (sine.abs() + tilt) * (sine.abs() + tilt);
        self.squared_draft_sine(direction, cx)?.traced(level, size, cx, |index| {
            let height = heights.pieces[index].1.components[0].clone().into_patch(cx)?;
            Ok(move |at| height.value_at(at) * sine > 0.0)
        })
    }
}
