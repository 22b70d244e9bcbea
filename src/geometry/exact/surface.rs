//! Surfaces in their own parameters, with their seams and poles.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use super::curve::{ConicKind, Curve, CurveForm, DIFFERENCE_STEP, unit_jet};
use super::patches::Patches;
use super::range::Domain;
use crate::geometry::affine::{Point, at_share, difference, mixed, moved, scaled, unit};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::kernel::{Axis, Side};

/// A place in the parameters of a surface.
pub(crate) type Uv = [f64; 2];

/// Where the sides of a domain are sampled to find seams and poles. Uneven shares do not hit a shape's symmetries.
const PROBES: [f64; 5] = [0.0, 0.23, 0.52, 0.79, 1.0];
/// A profile counts as lying in a plane with the axis, and an ellipse as a circle, within this share of its size.
const NEARLY: f64 = 1e-6;
/// Files round the ends of a range, such as a full turn, by up to this share of it.
const ROUNDED: f64 = 1e-4;

/// A surface. Its normal is the derivative in u × that in v. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub(crate) form: Arc<SurfaceForm>,
    pub(crate) domain: [Domain; 2],
    pub(crate) poles: Vec<Pole>,
    /// Whether all of it seems to be one point, as some exporters' caps are.
    pub(crate) is_point: bool,
    /// It is present for a cylinder, a cone, a sphere and a torus, however the file defines them as revolutions.
    pub(crate) meridian: Option<Meridian>,
}

#[derive(Debug)]
pub(crate) enum SurfaceForm {
    /// `origin + u x + v y`.
    Plane {
        origin: Point,
        x: Point,
        y: Point,
    },
    /// `profile(u) + v direction`.
    Extrusion {
        profile: Curve,
        direction: Point,
    },
    /// `profile(v)` turned by the angle u about the unit vector `axis` through `origin`. Cylinders and cones have a
    /// line as their profile, and spheres and tori a circle.
    Revolution {
        profile: Curve,
        origin: Point,
        axis: Point,
    },
    /// `(1 − v) rails[0](u) + v rails[1](u)`. Both rails run from 0 to 1.
    Ruled {
        rails: [Curve; 2],
    },
    Spline(Arc<Patches>),
    /// `basis` moved along its unit normal. The basis is no offset itself.
    Offset {
        basis: Surface,
        distance: f64,
    },
}

/// A parameter line that is one point in space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pole {
    /// The parameter that runs along the line.
    pub(crate) along: Axis,
    /// The value of the other parameter.
    pub(crate) at: f64,
    pub(crate) point: Point,
}

/// The plane through the axis of a revolution in which its line or circle lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meridian {
    /// The unit vector from the axis towards the profile.
    pub(crate) outward: Point,
    /// A bound on the length of the profile's second derivative.
    pub(crate) bending: f64,
    /// The size of the numbers from which a point of the profile is computed.
    pub(crate) reach: f64,
}

impl Surface {
    /// The surface over `limits`, where those are given, and otherwise over all of its form. Sides of the domain form
    /// a seam or a pole if their points are within `precision`.
    pub(crate) fn new(form: Arc<SurfaceForm>, limits: [Option<[f64; 2]>; 2], precision: f64) -> Self {
        let mut domain = match &*form {
            SurfaceForm::Plane { .. } => [Domain::ENDLESS; 2],
            SurfaceForm::Extrusion { profile, .. } => [profile.domain, Domain::ENDLESS],
            SurfaceForm::Revolution { profile, .. } => [Domain::TURN, profile.domain],
            SurfaceForm::Ruled { .. } => [Domain::open([0.0, 1.0]); 2],
            SurfaceForm::Spline(patches) => Axis::BOTH.map(|axis| Domain::open(patches.ends(axis))),
            SurfaceForm::Offset { basis, .. } => basis.domain,
        };
        for (axis, (domain, limits)) in domain.iter_mut().zip(limits).enumerate() {
            // The range of a periodic spline may run on past its seam.
            let is_beyond = limits
                .is_some_and(|ends| ends.iter().any(|&end| (domain.clamp(end) - end).abs() > ROUNDED * domain.width()));
            if is_beyond && Self::new(form.clone(), [None; 2], precision).domain[axis].is_closed {
                continue;
            }
            let Some(ends) = limits.map(|ends| ends.map(|end| domain.clamp(end))) else { continue };
            let is_whole = domain.period().is_some_and(|period| ends[1] - ends[0] >= (1.0 - ROUNDED) * period);
            if !is_whole && ends[0] < ends[1] {
                *domain = Domain::open(ends);
            }
        }
        let mut surface = Self { meridian: meridian(&form), form, domain, poles: Vec::new(), is_point: false };
        surface.find_poles_on_axis(precision);
        Axis::BOTH.into_iter().for_each(|axis| surface.examine_sides(axis, precision));
        if let SurfaceForm::Revolution { profile, .. } = &*surface.form {
            let [around, along] = &mut surface.domain;
            if around.is_closed {
                around.ends[1] = around.ends[0] + TAU;
            }
            // An arc whose ends only nearly meet is no circle.
            let gap = distance(&profile.point(along.ends[0]), &profile.point(along.ends[1]));
            let is_exact = |meridian: &Meridian| !along.is_closed || gap <= 16.0 * f64::EPSILON * meridian.reach;
            surface.meridian = surface.meridian.filter(is_exact);
        }
        surface
    }

    /// Adds the places where the profile of a cone, a sphere or a torus crosses the axis.
    fn find_poles_on_axis(&mut self, precision: f64) {
        let (SurfaceForm::Revolution { profile, origin, .. }, Some(meridian)) = (&*self.form, self.meridian) else {
            return;
        };
        let Some((form, [offset, rate])) = profile.analytic() else { return };
        let outward = |vector: Point| dot(&vector, &meridian.outward);
        let crossings = match *form {
            CurveForm::Line { origin: start, direction } => {
                let is_slanted = outward(direction).abs() > NEARLY * length(&direction);
                Vec::from_iter(is_slanted.then(|| -outward(difference(start, *origin)) / outward(direction)))
            }
            CurveForm::Conic { centre, x, y, .. } => {
                let (major, minor) = (outward(difference(centre, *origin)), length(&x));
                let furthest = libm::atan2(outward(y), outward(x));
                let half = if major < minor { libm::acos(-major / minor) } else { PI };
                // A whole circle about a point of the axis would cover its sphere twice.
                if major.abs() <= NEARLY * minor && self.domain[1].is_closed {
                    let [a, b] = [furthest - half, furthest + half].map(|t| (t - offset) / rate);
                    self.domain[1] = Domain::open([a.min(b), a.max(b)]);
                }
                let middle = offset + rate * (self.domain[1].middle());
                let ends = [furthest - half, furthest + half].into_iter().filter(|_| major <= minor + precision);
                ends.map(|t| t + Domain::TURN.periods_in(middle - t)).collect()
            }
            _ => Vec::new(),
        };
        let [start, end] = self.domain[1].ends;
        let margin = if self.domain[1].is_closed { -TAU } else { NEARLY * (end - start).min(1.0) };
        for at in crossings.into_iter().map(|t| (t - offset) / rate).filter(|&v| start + margin < v && v < end - margin)
        {
            self.poles.push(Pole { along: Axis::U, at, point: self.point([0.0, at]) });
        }
    }

    /// Finds out whether the two sides at which `axis` ends are poles, or form a seam.
    fn examine_sides(&mut self, axis: Axis, precision: f64) {
        let (own, along) = (self.domain[axis], self.domain[axis.other()]);
        let along = if along.width().is_finite() { along.ends } else { [0.0, 1.0] };
        let line = |at: f64| PROBES.map(|share| self.point(place(axis, at, at_share(along, share))));
        if own.is_closed || !own.width().is_finite() {
            return;
        }
        let apart = |a: &[Point], b: &[Point]| {
            // An offset has no points where its basis has no normal, and nothing is concluded from those.
            a.iter().zip(b).map(|(a, b)| distance(a, b).min(f64::INFINITY)).fold(0.0, f64::max)
        };
        let [first, middle, last] = [own.ends[0], own.ends[0] + 0.48 * own.width(), own.ends[1]].map(line);
        // A surface that is smaller than the precision has neither.
        let width = |side: &[Point; 5]| apart(side, &[side[0]; 5]);
        for (side, points) in Side::BOTH.into_iter().zip([first, last]) {
            if width(&points) <= precision.min(width(&middle) / 16.0) {
                self.poles.push(Pole { along: axis.other(), at: own.ends[side], point: points[0] });
            }
        }
        let gap = apart(&first, &last);
        self.is_point = [first, middle, last].iter().all(|side| apart(side, &[first[0]; 5]) <= precision);
        self.domain[axis].is_closed = gap <= precision && 16.0 * gap < apart(&first, &middle).min(width(&first));
    }

    pub(crate) fn point(&self, at: Uv) -> Point {
        self.jet::<1>(at)[0]
    }

    /// The first `N` of the point and its derivatives in u, v, uu, uv and vv. `N` is 1, 3 or 6. The second derivatives
    /// of an offset are difference quotients.
    pub(crate) fn jet<const N: usize>(&self, at: Uv) -> [Point; N] {
        const NONE: Point = [0.0; 3];
        let [u, v] = [self.domain[0].wrap(at[0]), self.domain[1].wrap(at[1])];
        let curve = |curve: &Curve, t: f64| if N == 1 { [curve.point(t), NONE, NONE] } else { curve.jet(t) };
        let all = match &*self.form {
            SurfaceForm::Spline(patches) => return patches.jet([u, v]),
            &SurfaceForm::Plane { origin, x, y } => [moved(moved(origin, u, x), v, y), x, y, NONE, NONE, NONE],
            SurfaceForm::Extrusion { profile, direction } => {
                let [point, first, second] = curve(profile, u);
                [moved(point, v, *direction), first, *direction, second, NONE, NONE]
            }
            SurfaceForm::Revolution { profile, origin, axis } => {
                let ([point, first, second], (sine, cosine)) = (curve(profile, v), libm::sincos(u));
                let [arm, first, second] = [difference(point, *origin), first, second].map(|vector| {
                    let along = scaled((1.0 - cosine) * dot(axis, &vector), *axis);
                    moved(moved(along, cosine, vector), sine, cross(axis, &vector))
                });
                let around = cross(axis, &arm);
                [moved(*origin, 1.0, arm), around, first, cross(axis, &around), cross(axis, &first), second]
            }
            SurfaceForm::Ruled { rails } => {
                let [a, b] = rails.each_ref().map(|rail| curve(rail, u));
                let [point, first, second] = [0, 1, 2].map(|k| mixed(a[k], b[k], v));
                [point, first, difference(b[0], a[0]), second, difference(b[1], a[1]), NONE]
            }
            SurfaceForm::Offset { basis, distance } => {
                let [point, du, dv] = basis.offset_slopes([u, v], *distance);
                let quotient = |axis: Axis| {
                    let (own, other) = ([u, v][axis], [u, v][axis.other()]);
                    let step = DIFFERENCE_STEP * self.domain[axis].width().min(1.0 + own.abs());
                    let ends = [own - step, own + step].map(|t| self.domain[axis].clamp(t));
                    let [from, to] = ends.map(|t| basis.offset_slopes(place(axis, t, other), *distance));
                    [1, 2].map(|k| scaled(1.0 / (ends[1] - ends[0]), difference(to[k], from[k])))
                };
                let [[duu, duv], [_, dvv]] = if N > 3 { Axis::BOTH.map(quotient) } else { [[NONE; 2]; 2] };
                [point, du, dv, duu, duv, dvv]
            }
        };
        std::array::from_fn(|k| all[k])
    }

    /// The point and the first derivatives of an offset of this surface.
    fn offset_slopes(&self, at: Uv, distance: f64) -> [Point; 3] {
        let [point, du, dv, duu, duv, dvv] = self.jet(at);
        let turn = |of_u: Point, of_v: Point| moved(cross(&of_u, &dv), 1.0, cross(&du, &of_v));
        let normal = unit_jet([cross(&du, &dv), turn(duu, duv), turn(duv, dvv)]);
        [0, 1, 2].map(|k| moved([point, du, dv][k], distance, normal[k]))
    }

    /// The valid place that is nearest to `at`.
    pub(crate) fn clamp(&self, at: Uv) -> Uv {
        [0, 1].map(|k| self.domain[k].clamp(at[k]))
    }

    /// The same place in the period that brings it closest to `near`.
    pub(crate) fn beside(&self, at: Uv, near: Uv) -> Uv {
        [0, 1].map(|k| at[k] + self.domain[k].periods_in(near[k] - at[k]))
    }

    pub(crate) fn is_pole(&self, at: Uv) -> bool {
        self.poles.iter().any(|pole| {
            let (domain, apart) = (self.domain[pole.along.other()], at[pole.along.other()] - pole.at);
            (apart - domain.periods_in(apart)).abs() <= NEARLY * domain.width().min(1.0 + pole.at.abs())
        })
    }

    /// The unit normal, unless the tangents there are too nearly parallel or too short to tell.
    pub(crate) fn normal(&self, at: Uv) -> Option<Point> {
        if self.is_pole(at) {
            return None;
        }
        let [_, du, dv] = self.jet(at);
        let normal = cross(&du, &dv);
        (length(&normal) > NEARLY * length(&du) * length(&dv)).then(|| unit(normal))
    }

    /// A knot, a joint or a seam strictly inside a rising `range` of one parameter. In a box that has none in either
    /// direction, a single formula holds.
    pub(crate) fn break_in(&self, axis: Axis, range: [f64; 2]) -> Option<f64> {
        let (domain, shift) = (self.domain[axis], self.domain[axis].excess(0.5 * (range[0] + range[1])));
        // The ends of the range are often breaks themselves, which the rounding of the shift must not bring inside.
        let margin =
            if shift == 0.0 { 0.0 } else { 4.0 * f64::EPSILON * (range[0].abs() + range[1].abs() + shift.abs()) };
        let own = [range[0] - shift + margin, range[1] - shift - margin];
        let inner = || match (&*self.form, axis) {
            (SurfaceForm::Extrusion { profile, .. }, Axis::U) | (SurfaceForm::Revolution { profile, .. }, Axis::V) => {
                profile.break_in(own)
            }
            (SurfaceForm::Ruled { rails }, Axis::U) => rails.iter().find_map(|rail| rail.break_in(own)),
            (SurfaceForm::Offset { basis, .. }, _) => basis.break_in(axis, own),
            _ => None,
        };
        let inner = || inner().map(|t| t + shift).filter(|t| range[0] < *t && *t < range[1]);
        match &*self.form {
            SurfaceForm::Spline(patches) => domain.break_in(&patches.breaks[axis], range),
            SurfaceForm::Revolution { .. } if axis == Axis::U || self.meridian.is_some() => None,
            _ => domain.break_in(&domain.ends, range).or_else(inner),
        }
    }
}

/// The place at which `axis` has the value `own`, and the other parameter the value `other`.
pub(crate) fn place(axis: Axis, own: f64, other: f64) -> Uv {
    if axis == Axis::U { [own, other] } else { [other, own] }
}

fn meridian(form: &SurfaceForm) -> Option<Meridian> {
    let SurfaceForm::Revolution { profile, origin, axis } = form else { return None };
    let (form, [offset, rate]) = profile.analytic()?;
    let (vectors, bending) = match *form {
        CurveForm::Line { origin: start, direction } => {
            // The start may lie anywhere on the line, so the profile's own part decides which side is the outer one.
            let middle = profile.domain.middle();
            let start = moved(start, offset + rate * if middle.is_finite() { middle } else { 0.0 }, direction);
            ([difference(start, *origin), direction, direction], 0.0)
        }
        CurveForm::Conic { kind: ConicKind::Ellipse, centre, x, y } => {
            let (a, b, skew) = (dot(&x, &x), dot(&y, &y), dot(&x, &y).abs());
            ((a - b).abs() + skew <= NEARLY * a).then_some(())?;
            ([difference(centre, *origin), x, y], rate * rate * (a.max(b) + skew).sqrt())
        }
        _ => return None,
    };
    let size = vectors.iter().map(|vector| length(vector)).fold(0.0, f64::max);
    let arms = vectors.map(|vector| moved(vector, -dot(axis, &vector), *axis));
    let longest = arms.into_iter().reduce(|a, b| if length(&b) > length(&a) { b } else { a })?;
    let is_behind = length(&arms[0]) > NEARLY * size && dot(&longest, &arms[0]) < 0.0;
    let outward = scaled(if is_behind { -1.0 } else { 1.0 }, unit(longest));
    let reach = 4.0 * size + if let CurveForm::Line { origin, .. } = form { length(origin) } else { 0.0 };
    let is_in_plane = |arm: &Point| length(&cross(arm, &outward)) <= NEARLY * size;
    arms.iter().all(is_in_plane).then_some(Meridian { outward, bending, reach })
}
