//! Enclosures of the exact curves, surfaces and paths, each by its own formula.

use super::enclosure::{Enclosure, size};
use super::nets;
use crate::algebra::span::{Region, within};
use crate::geometry::affine::{Point, moved, scaled};
use crate::geometry::exact::{ConicKind, Curve, CurveForm, Domain, Link, Path, Surface, SurfaceForm};
use crate::geometry::vector::length;
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;

/// How many times over a box is cut at knots for one enclosure.
const LEVELS_OF_CUTS: usize = 6;

/// A shape that can be enclosed over any box of its parameters. A curve has only the first range.
pub(super) trait Enclosed {
    /// A parameter line across the box at which the formula changes.
    fn cut(&self, region: Region) -> Option<(Axis, f64)>;

    /// The enclosure over a box that has no cut.
    fn formula(&self, region: Region) -> Enclosure;

    /// The direction in which halving a box without a cut is likely to help more.
    fn more_bent(&self, _region: Region) -> Axis {
        Axis::U
    }

    fn enclose(&self, region: Region) -> Enclosure {
        across_cuts(self, region, LEVELS_OF_CUTS, &|region| self.formula(region))
    }
}

/// The two parts of a box on the sides of a cut.
pub(super) fn parts(region: Region, (axis, at): (Axis, f64)) -> [Region; 2] {
    let [mut low, mut high] = [region; 2];
    (low[axis][1], high[axis][0]) = (at, at);
    [low, high]
}

/// Joins the enclosures of the parts between the cuts. A box with many is left unknown, for the atlas to halve.
fn across_cuts<S: Enclosed + ?Sized>(
    shape: &S,
    region: Region,
    levels: usize,
    formula: &dyn Fn(Region) -> Enclosure,
) -> Enclosure {
    let Some((axis, at)) = shape.cut(region) else { return formula(region) };
    let Some(levels) = levels.checked_sub(1) else { return Enclosure::UNKNOWN };
    let share = (at - region[axis][0]) / (region[axis][1] - region[axis][0]);
    Enclosure::joined(parts(region, (axis, at)).map(|part| across_cuts(shape, part, levels, formula)), axis, share)
}

/// Allows for an error of a few roundings in the ends of a box, such as a shift by periods leaves. The slope stands for
/// the speed, and the generous count makes up for that.
pub(super) fn with_parameter_rounding(enclosure: Enclosure, region: Region) -> Enclosure {
    let moves = |k: usize| {
        let [start, end] = region[k];
        let share = gamma(1024) * (start.abs() + end.abs()) / (end - start).abs();
        share.min(2.0) * size(enclosure.slopes[k])
    };
    enclosure.widened(moves(0) + moves(1))
}

/// An end of an open domain that lies inside a range. Beyond it a shape stands still.
fn end_in(domain: Domain, [low, high]: [f64; 2]) -> Option<f64> {
    domain.ends.into_iter().find(|&end| !domain.is_closed && low < end && end < high)
}

/// What is enclosed of a curve.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    Point,
    Derivative,
}

/// A curve from the first to the second parameter of `range`, which may fall.
fn curve(curve: &Curve, order: Order, [from, to]: [f64; 2]) -> Enclosure {
    let region = [[from.min(to), from.max(to)], [0.0, 1.0]];
    let own = across_cuts(curve, region, LEVELS_OF_CUTS, &|region| curve_formula(curve, order, region[0]));
    Enclosure { slopes: [scaled(if from <= to { 1.0 } else { -1.0 }, own.slopes[0]), [0.0; 3]], ..own }
}

fn link(link: &Link, ends: [f64; 2], order: Order, range: [f64; 2]) -> Enclosure {
    let [(from, rate), (to, _)] = range.map(|t| link.parameter(ends, t));
    let own = with_parameter_rounding(curve(&link.curve, order, [from, to]), [[from, to], [0.0, 1.0]]);
    if order == Order::Point { own } else { Enclosure::constant([0.0; 3]).plus(rate, own) }
}

fn curve_formula(own: &Curve, order: Order, range: [f64; 2]) -> Enclosure {
    let range = own.domain.reduced(range);
    match (&*own.form, order) {
        (&CurveForm::Line { origin, direction }, Order::Point) => Enclosure::constant(origin)
            .plus(1.0, Enclosure::constant(direction).times(Enclosure::parameter(Axis::U, range))),
        (&CurveForm::Line { direction, .. }, Order::Derivative) => Enclosure::constant(direction),
        (&CurveForm::Conic { kind, centre, x, y }, Order::Point) => {
            conic(kind, [x, y], order, range).plus(1.0, Enclosure::constant(centre))
        }
        (&CurveForm::Conic { kind, x, y, .. }, Order::Derivative) => conic(kind, [x, y], order, range),
        (CurveForm::Spline(patches), Order::Point) => nets::position(patches, [range, [0.0, 1.0]]),
        (CurveForm::Spline(patches), Order::Derivative) => nets::derivative(patches, Axis::U, [range, [0.0, 1.0]]),
        (CurveForm::Chain { .. }, _) => {
            let found = own.link_at(0.5 * (range[0] + range[1]));
            found.map_or(Enclosure::UNKNOWN, |(own, ends)| link(own, ends, order, range))
        }
        (CurveForm::Offset { basis, distance, normal }, Order::Point) => {
            let side = Enclosure::constant(*normal).cross(curve(basis, Order::Derivative, range)).unit();
            curve(basis, Order::Point, range).plus(*distance, side)
        }
        (CurveForm::Offset { .. }, Order::Derivative) => Enclosure::UNKNOWN,
    }
}

/// Taylor's formula for `f(t) x + g(t) y`, or for its derivative.
fn conic(kind: ConicKind, [x, y]: [Point; 2], order: Order, [start, end]: [f64; 2]) -> Enclosure {
    let (half, far, radii) = (0.5 * (end - start), start.abs().max(end.abs()), length(&x) + length(&y));
    let [point, first, second] = kind.jet(0.5 * (start + end)).map(|[f, g]| moved(scaled(f, x), g, y));
    // These bound the third derivative, and all lower ones.
    let (third, lower) = match kind {
        ConicKind::Ellipse => (radii, radii),
        ConicKind::Hyperbola => (radii * libm::cosh(far), radii * libm::cosh(far)),
        ConicKind::Parabola => (0.0, radii * (2.0 + far * far)),
    };
    let (centre, slope, radius) = match order {
        Order::Point => {
            let bulge = 0.25 * half * half;
            (moved(point, bulge, second), first, bulge * length(&second) + half * half * half / 6.0 * third)
        }
        Order::Derivative => (first, second, 0.5 * half * half * third),
    };
    let rounding = gamma(64) * (radius + lower * (1.0 + far) * (1.0 + half));
    Enclosure { centre, slopes: [scaled(half, slope), [0.0; 3]], radius: radius + rounding }
}

impl Enclosed for Curve {
    fn cut(&self, [range, _]: Region) -> Option<(Axis, f64)> {
        end_in(self.domain, range).or_else(|| self.break_in(range)).map(|at| (Axis::U, at))
    }

    fn formula(&self, [range, _]: Region) -> Enclosure {
        curve_formula(self, Order::Point, range)
    }
}

/// A `vector` turned about a unit `axis` by the `angles` along u: it gains sin u · (a × v) + (1 − cos u) · a × (a × v).
fn turned(vector: Enclosure, axis: Point, angles: [f64; 2]) -> Enclosure {
    let [cosine, sine] = [[1.0, 0.0], [0.0, 1.0]]
        .map(|[f, g]| conic(ConicKind::Ellipse, [[f, 0.0, 0.0], [g, 0.0, 0.0]], Order::Point, angles));
    let around = Enclosure::constant(axis).cross(vector);
    let inward = Enclosure::constant(axis).cross(around);
    vector
        .plus(1.0, around.times(sine))
        .plus(1.0, inward.times(Enclosure::constant([1.0, 0.0, 0.0]).plus(-1.0, cosine)))
}

/// A normal of any length, over a box without a cut.
fn normal(surface: &Surface, region: Region) -> Enclosure {
    let [us, vs] = [0, 1].map(|k| surface.domain[k].reduced(region[k]));
    match &*surface.form {
        &SurfaceForm::Plane { x, y, .. } => Enclosure::constant(x).cross(Enclosure::constant(y)),
        SurfaceForm::Extrusion { profile, direction } => {
            curve(profile, Order::Derivative, us).cross(Enclosure::constant(*direction))
        }
        SurfaceForm::Revolution { profile, origin, axis } => {
            let around = Enclosure::constant(*axis)
                .cross(curve(profile, Order::Point, vs).plus(-1.0, Enclosure::constant(*origin)));
            turned(around.cross(curve(profile, Order::Derivative, vs)).transposed(), *axis, us)
        }
        SurfaceForm::Ruled { rails } => {
            let [[a, b], [da, db]] =
                [Order::Point, Order::Derivative].map(|order| rails.each_ref().map(|rail| curve(rail, order, us)));
            da.plus(1.0, db.plus(-1.0, da).times(Enclosure::parameter(Axis::V, vs))).cross(b.plus(-1.0, a))
        }
        SurfaceForm::Spline(patches) => {
            nets::derivative(patches, Axis::U, [us, vs]).cross(nets::derivative(patches, Axis::V, [us, vs]))
        }
        SurfaceForm::Offset { .. } => Enclosure::UNKNOWN,
    }
}

impl Enclosed for Surface {
    fn cut(&self, region: Region) -> Option<(Axis, f64)> {
        let along = |axis: Axis| {
            let at = end_in(self.domain[axis], region[axis]).or_else(|| self.break_in(axis, region[axis]))?;
            Some((axis, at))
        };
        // The direction in which the box covers more of the domain comes first, which keeps the boxes compact.
        let [u, v] = [0, 1].map(|k| (region[k][1] - region[k][0]) / self.domain[k].width());
        let first = if v > u { Axis::V } else { Axis::U };
        along(first).or_else(|| along(first.other()))
    }

    fn more_bent(&self, region: Region) -> Axis {
        // The place is off the middle, where a symmetric shape may have an inflection.
        let [_, du, dv, duu, duv, dvv] = self.jet(within(region, [0.4, 0.63])).map(size);
        let [u, v] = region.map(|[start, end]| end - start);
        let is_twisted = 2.0 * duv * u * v > (duu * u * u).max(dvv * v * v);
        if is_twisted && du * u > dv * v || !is_twisted && duu * u * u > dvv * v * v { Axis::U } else { Axis::V }
    }

    fn formula(&self, region: Region) -> Enclosure {
        let [us, vs] = [0, 1].map(|k| self.domain[k].reduced(region[k]));
        let along =
            |vector: Point, axis: Axis| Enclosure::constant(vector).times(Enclosure::parameter(axis, [us, vs][axis]));
        match &*self.form {
            &SurfaceForm::Plane { origin, x, y } => {
                Enclosure::constant(origin).plus(1.0, along(x, Axis::U)).plus(1.0, along(y, Axis::V))
            }
            SurfaceForm::Extrusion { profile, direction } => {
                curve(profile, Order::Point, us).plus(1.0, along(*direction, Axis::V))
            }
            SurfaceForm::Revolution { profile, origin, axis } => {
                let origin = Enclosure::constant(*origin);
                turned(curve(profile, Order::Point, vs).transposed().plus(-1.0, origin), *axis, us).plus(1.0, origin)
            }
            SurfaceForm::Ruled { rails } => {
                let [a, b] = rails.each_ref().map(|rail| curve(rail, Order::Point, us));
                a.plus(1.0, b.plus(-1.0, a).times(Enclosure::parameter(Axis::V, vs)))
            }
            SurfaceForm::Spline(patches) => nets::position(patches, [us, vs]),
            SurfaceForm::Offset { basis, distance } => {
                let unit = across_cuts(basis, [us, vs], LEVELS_OF_CUTS, &|region| normal(basis, region).unit());
                basis.enclose([us, vs]).plus(*distance, unit)
            }
        }
    }
}

impl Enclosed for Path {
    fn cut(&self, [range, _]: Region) -> Option<(Axis, f64)> {
        self.break_in(range).map(|at| (Axis::U, at))
    }

    fn formula(&self, [range, _]: Region) -> Enclosure {
        let own = link(&self.link, [0.0, 1.0], Order::Point, range);
        let Some(surface) = &self.surface else { return own };
        // The surface is enclosed over a box around the curve's places, which are then put into that affine map.
        let reach = [0, 1].map(|k| own.slopes[0][k].abs() + own.radius);
        let is_modest = |k: usize| reach[k] <= surface.domain[k].period().unwrap_or(f64::MAX);
        if !(is_modest(0) && is_modest(1)) {
            return Enclosure::UNKNOWN;
        }
        let region = [0, 1].map(|k| [own.centre[k] - reach[k], own.centre[k] + reach[k]]);
        let outer = with_parameter_rounding(surface.enclose(region), region);
        let per_reach = |k: usize, value: f64| if reach[k] > 0.0 { value / reach[k] } else { 0.0 };
        let [s, t] = [0, 1].map(|k| per_reach(k, own.slopes[0][k]));
        let strays = (0..2).map(|k| (per_reach(k, own.radius) + gamma(8)) * length(&outer.slopes[k])).sum();
        Enclosure { slopes: [moved(scaled(s, outer.slopes[0]), t, outer.slopes[1]), [0.0; 3]], ..outer }.widened(strays)
    }
}
