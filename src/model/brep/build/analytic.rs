//! Lines, conics and elementary surfaces as exact geometry.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::sheet::Sheet;
use super::stretch::{Stretch, around};
use super::walk::Walk;
use crate::Result;
use crate::geometry::affine::{Affine, Point, difference, scaled, unit};
use crate::geometry::analytic::{Axes, ConicForm, ElementarySurface};
use crate::geometry::exact::{ConicKind, Curve, CurveForm, SurfaceForm};
use crate::geometry::vector::{dot, length};
use crate::model::EntityId;

pub(super) const DEGREE: f64 = TAU / 360.0;

impl Walk<'_> {
    /// An endless line, whose exact parameter is its length.
    pub(super) fn line(&self, node: EntityId, origin: Point, direction: Point, to: &Affine) -> Result<Stretch> {
        let direction = to.of_vector(direction);
        let rate = length(&direction);
        if !rate.is_normal() {
            return Err(self.invalid(node, "is a line without a direction"));
        }
        let curve = Curve::new(CurveForm::Line { origin: to.apply(origin), direction: unit(direction) }, 0.0);
        let range = curve.domain.ends;
        Ok(Stretch { rate, ..Stretch::new(curve, range, node) })
    }

    /// A whole conic, or its arc between two `ends`.
    pub(super) fn conic(
        &self,
        node: EntityId,
        (form, axes, ends): (ConicForm, Axes, Option<[Point; 2]>),
        to: &Affine,
    ) -> Result<Stretch> {
        let own = self.local(node, Some(axes), &Affine::IDENTITY)?;
        let in_plane = |end: Point| [0, 1].map(|k| dot(&own.rows.map(|row| row[k]), &difference(end, own.shift)));
        let ends = ends.map(|ends| ends.map(in_plane));
        let (kind, x, y) = match form {
            ConicForm::Circle(radius) => (ConicKind::Ellipse, [radius, 0.0], [0.0, radius]),
            ConicForm::Ellipse([a, b]) => (ConicKind::Ellipse, [a, 0.0], [0.0, b]),
            ConicForm::Hyperbola([a, b]) | ConicForm::HyperbolicArc([a, b]) => {
                (ConicKind::Hyperbola, [ends.map_or(a, |[start, _]| a.copysign(start[0])), 0.0], [0.0, b])
            }
            ConicForm::Parabola(focus) => (ConicKind::Parabola, [focus, 0.0], [0.0, 2.0 * focus]),
            ConicForm::ParabolicArc(factor) => (ConicKind::Parabola, [0.0, factor], [1.0, 0.0]),
        };
        let share = |end: [f64; 2], axis: [f64; 2]| dot(&end, &axis) / dot(&axis, &axis).max(f64::MIN_POSITIVE);
        let range = ends.map(|ends| match kind {
            ConicKind::Ellipse => {
                around(ends.map(|end| libm::atan2(share(end, y), share(end, x)).rem_euclid(TAU)), TAU, false)
            }
            ConicKind::Hyperbola => ends.map(|end| libm::asinh(share(end, y))),
            ConicKind::Parabola => ends.map(|end| share(end, y)),
        });
        let to = own.then(to);
        let [x, y] = [x, y].map(|[a, b]| to.of_vector([a, b, 0.0]));
        let curve = Curve::new(CurveForm::Conic { kind, centre: to.shift, x, y }, 0.0);
        let (range, rate) = (range.unwrap_or(curve.domain.ends), if curve.domain.is_closed { self.angle } else { 1.0 });
        Ok(Stretch { rate, ..Stretch::new(curve, range, node) })
    }

    /// An elementary surface, for which `to` starts from its own axes.
    pub(super) fn elementary(&self, node: EntityId, shape: ElementarySurface, to: &Affine) -> Result<Sheet> {
        let [x, y, z] = Affine::IDENTITY.rows.map(|axis| to.of_vector(axis));
        // IGES asks for degrees, and most of its exporters write radians.
        let angles = || vec![[0.0, self.angle], [0.0, DEGREE], [0.0, 1.0]];
        let line = |radius: f64, slope: f64| {
            let direction = scaled(1.0 / length(&z), to.of_vector([slope, 0.0, 1.0]));
            // Some exporters measure along the slant, and some in millimetres whatever the file's unit.
            let factors = [length(&z), 1.0].into_iter().flat_map(|unit| [unit, unit / libm::hypot(1.0, slope)]);
            let conventions = factors.map(|factor| [0.0, factor]).collect();
            (CurveForm::Line { origin: to.apply([radius, 0.0, 0.0]), direction }, conventions)
        };
        let circle = |major: f64, minor: f64| {
            let (centre, x, y) = (to.apply([major, 0.0, 0.0]), scaled(minor, x), scaled(minor, z));
            (CurveForm::Conic { kind: ConicKind::Ellipse, centre, x, y }, angles())
        };
        let (kind, size, (profile, along)) = match shape {
            ElementarySurface::Plane => {
                let conventions = [x, y].map(|axis| vec![[0.0, length(&axis)]]);
                let form = SurfaceForm::Plane { origin: to.shift, x: unit(x), y: unit(y) };
                return Ok(Sheet::new("plane", form, conventions));
            }
            ElementarySurface::Cylinder { radius } => ("cylinder", radius, line(radius, 0.0)),
            ElementarySurface::Cone { radius, half_angle } => {
                // No cone opens by a right angle or more, so such a file has degrees and fails to say so.
                let factor = if (half_angle * self.angle).abs() < FRAC_PI_2 { self.angle } else { DEGREE };
                ("cone", radius.abs() + half_angle.abs(), line(radius, libm::tan(half_angle * factor)))
            }
            ElementarySurface::Sphere { radius } => ("sphere", radius, circle(0.0, radius)),
            ElementarySurface::Torus { major, minor, .. } => ("torus", minor, circle(major, minor)),
        };
        if !size.is_normal() {
            return Err(self.invalid(node, &format!("is a {kind} without a radius")));
        }
        let form = self.revolved(node, Curve::new(profile, 0.0), [[0.0; 3], [0.0, 0.0, 1.0]], to)?;
        let (latitudes, is_flipped) = match shape {
            ElementarySurface::Sphere { .. } => (Some([-FRAC_PI_2, FRAC_PI_2]), false),
            ElementarySurface::Torus { major, minor, is_outer: Some(is_outer) } if 0.0 < major && major < minor => {
                // Beyond the axis the parameters give a normal that points inwards, and STEP's points outwards.
                let pole = libm::acos(-major / minor);
                (Some(if is_outer { [-pole, pole] } else { [pole, TAU - pole] }), !is_outer)
            }
            _ => (None, false),
        };
        Ok(Sheet { limits: [None, latitudes], is_flipped, ..Sheet::new(kind, form, [angles(), along]) })
    }

    /// A placed profile that turns about an axis, whose origin and direction are yet to be placed.
    pub(super) fn revolved(
        &self,
        node: EntityId,
        profile: Curve,
        axis: [Point; 2],
        to: &Affine,
    ) -> Result<SurfaceForm> {
        self.even_scale(node, to)?;
        // In a mirror the angle runs the other way round.
        let (origin, axis) = (to.apply(axis[0]), scaled(to.handedness(), unit(to.of_vector(axis[1]))));
        Ok(SurfaceForm::Revolution { profile, origin, axis })
    }
}
