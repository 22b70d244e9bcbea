//! Curves in their own parameters.

use std::sync::Arc;

use super::patches::Patches;
use super::range::{Domain, interval};
use crate::geometry::affine::{Point, difference, moved, scaled};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::kernel::Axis;

/// The step of a difference quotient, as a share of the parameter's range.
pub(super) const DIFFERENCE_STEP: f64 = 1e-6;

/// A curve in space, or in the (u, v) of a surface with a third coordinate that is ignored. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub(crate) form: Arc<CurveForm>,
    pub(crate) domain: Domain,
}

#[derive(Debug)]
pub(crate) enum CurveForm {
    /// `origin + t direction`.
    Line { origin: Point, direction: Point },
    /// `centre + f(t) x + g(t) y`. The vectors may have any length and angle, so that any placement is exact.
    Conic { kind: ConicKind, centre: Point, x: Point, y: Point },
    /// A polyline is a spline of degree 1.
    Spline(Arc<Patches>),
    /// Parts of other curves. Link i runs from `breaks[i]` to `breaks[i + 1]`, which rise strictly. A chain of one link
    /// trims, reverses or reparameterises a curve.
    Chain { links: Vec<Link>, breaks: Vec<f64> },
    /// `basis` moved by `distance` along the unit vector in the direction of `normal` × tangent.
    Offset { basis: Curve, distance: f64, normal: Point },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ConicKind {
    /// (f, g) = (cos t, sin t).
    Ellipse,
    /// (f, g) = (cosh t, sinh t).
    Hyperbola,
    /// (f, g) = (t², t).
    Parabola,
}

/// A curve from the first to the second of two parameters, which may fall.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) curve: Curve,
    pub(crate) range: [f64; 2],
}

impl ConicKind {
    /// (f, g) and its first two derivatives.
    pub(crate) fn jet(self, t: f64) -> [[f64; 2]; 3] {
        match self {
            Self::Ellipse => {
                let (sine, cosine) = libm::sincos(t);
                [[cosine, sine], [-sine, cosine], [-cosine, -sine]]
            }
            Self::Hyperbola => {
                let (sine, cosine) = (libm::sinh(t), libm::cosh(t));
                [[cosine, sine], [sine, cosine], [cosine, sine]]
            }
            Self::Parabola => [[t * t, t], [2.0 * t, 1.0], [2.0, 0.0]],
        }
    }
}

impl Link {
    /// The curve's parameter where that of a chain is `t`, if the link spans `ends` there, and how fast it changes.
    pub(crate) fn parameter(&self, ends: [f64; 2], t: f64) -> (f64, f64) {
        let rate = (self.range[1] - self.range[0]) / (ends[1] - ends[0]);
        (self.range[0] + rate * (t - ends[0]), rate)
    }

    /// The point and two derivatives with respect to the same `t`.
    pub(super) fn jet(&self, ends: [f64; 2], t: f64) -> [Point; 3] {
        let (own, rate) = self.parameter(ends, t);
        let [point, first, second] = self.curve.jet(own);
        [point, scaled(rate, first), scaled(rate * rate, second)]
    }

    /// A break of the curve as a value of the same `t`, strictly inside `range`.
    pub(super) fn break_in(&self, ends: [f64; 2], range: [f64; 2]) -> Option<f64> {
        let [(from, rate), (to, _)] = range.map(|t| self.parameter(ends, t));
        // The ends of the range are often breaks themselves, which rounding must not bring inside.
        let margin = 8.0 * f64::EPSILON * (self.range[0].abs().max(self.range[1].abs()) + (rate * ends[1]).abs());
        let own = self.curve.break_in([from.min(to) + margin, from.max(to) - margin])?;
        Some(ends[0] + (own - self.range[0]) / rate).filter(|t| range[0] < *t && *t < range[1])
    }
}

impl Curve {
    /// A spline or a chain is closed if its ends are within `precision` and it goes further than that in between.
    pub(crate) fn new(form: CurveForm, precision: f64) -> Self {
        let (domain, may_close) = match &form {
            CurveForm::Conic { kind: ConicKind::Ellipse, .. } => (Domain::TURN, false),
            CurveForm::Line { .. } | CurveForm::Conic { .. } => (Domain::ENDLESS, false),
            CurveForm::Spline(patches) => (Domain::open(patches.ends(Axis::U)), true),
            CurveForm::Chain { breaks, .. } => (Domain::open([breaks[0], breaks[breaks.len() - 1]]), true),
            CurveForm::Offset { basis, .. } => (basis.domain, false),
        };
        let mut curve = Self { form: Arc::new(form), domain };
        if may_close {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|share| curve.point(domain.ends[0] + share * domain.width()));
            let gap = distance(&start, &end);
            curve.domain.is_closed = gap <= precision && 8.0 * gap < distance(&start, &middle);
        }
        curve
    }

    pub(crate) fn point(&self, t: f64) -> Point {
        match &*self.form {
            CurveForm::Spline(patches) => patches.jet::<1>([self.domain.wrap(t), 0.0])[0],
            _ => self.jet(t)[0],
        }
    }

    /// The point and two derivatives. The second derivative of an offset is a difference quotient.
    pub(crate) fn jet(&self, t: f64) -> [Point; 3] {
        match &*self.form {
            &CurveForm::Line { origin, direction } => [moved(origin, t, direction), direction, [0.0; 3]],
            &CurveForm::Conic { kind, centre, x, y } => {
                let [point, first, second] = kind.jet(t).map(|[f, g]| moved(scaled(f, x), g, y));
                [moved(centre, 1.0, point), first, second]
            }
            CurveForm::Spline(patches) => {
                let [point, first, _, second, ..] = patches.jet::<6>([self.domain.wrap(t), 0.0]);
                [point, first, second]
            }
            CurveForm::Chain { links, breaks } => {
                let t = self.domain.wrap(t);
                let link = interval(breaks, t);
                links[link].jet([breaks[link], breaks[link + 1]], t)
            }
            CurveForm::Offset { basis, distance, normal } => {
                let slope = |t: f64| {
                    let [point, first, second] = basis.jet(t);
                    let [side, turn] = unit_jet([first, second].map(|vector| cross(normal, &vector)));
                    [moved(point, *distance, side), moved(first, *distance, turn)]
                };
                let step = DIFFERENCE_STEP * self.domain.width().min(1.0 + t.abs());
                let ([point, first], [from, to]) = (slope(t), [t - step, t + step].map(|t| self.domain.clamp(t)));
                [point, first, scaled(1.0 / (to - from), difference(slope(to)[1], slope(from)[1]))]
            }
        }
    }

    /// A knot, a joint or a seam strictly inside a rising `range`. Without one, a single formula holds there.
    pub(crate) fn break_in(&self, range: [f64; 2]) -> Option<f64> {
        match &*self.form {
            CurveForm::Line { .. } | CurveForm::Conic { .. } => None,
            CurveForm::Spline(patches) => self.domain.break_in(&patches.breaks[0], range),
            CurveForm::Chain { breaks, .. } => self.domain.break_in(breaks, range).or_else(|| {
                let (link, ends) = self.link_at(0.5 * (range[0] + range[1]))?;
                link.break_in(ends, range)
            }),
            CurveForm::Offset { basis, .. } => basis.break_in(range),
        }
    }

    /// The link of a chain that holds `t`, and the parameters that it spans in the same period.
    pub(crate) fn link_at(&self, t: f64) -> Option<(&Link, [f64; 2])> {
        let CurveForm::Chain { links, breaks } = &*self.form else { return None };
        let shift = self.domain.excess(t);
        let link = interval(breaks, t - shift);
        Some((&links[link], [breaks[link] + shift, breaks[link + 1] + shift]))
    }

    /// The line or conic that this curve is, or of which it is one part, with the offset and the rate that turn this
    /// curve's parameter into that one's.
    pub(crate) fn analytic(&self) -> Option<(&CurveForm, [f64; 2])> {
        match &*self.form {
            form @ (CurveForm::Line { .. } | CurveForm::Conic { .. }) => Some((form, [0.0, 1.0])),
            CurveForm::Chain { links, breaks } if links.len() == 1 => {
                let (form, [offset, rate]) = links[0].curve.analytic()?;
                let (at_zero, own_rate) = links[0].parameter([breaks[0], breaks[1]], 0.0);
                Some((form, [offset + rate * at_zero, rate * own_rate]))
            }
            _ => None,
        }
    }
}

/// The unit vector along the first of `jet`, and its derivatives, from the derivatives of the vector that follow it.
pub(super) fn unit_jet<const N: usize>(jet: [Point; N]) -> [Point; N] {
    let per_length = 1.0 / length(&jet[0]);
    let unit = scaled(per_length, jet[0]);
    std::array::from_fn(|k| if k == 0 { unit } else { scaled(per_length, moved(jet[k], -dot(&unit, &jet[k]), unit)) })
}
