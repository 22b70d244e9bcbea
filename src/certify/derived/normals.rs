//! Proved bounds on how fast the unit normal of a spline surface, or of a swept spline, turns.
//!
//! On each span the normal is along a polynomial Y, and turns at the rate |Y × Y′| / (Y · Y).

use super::fields::{SIDES, Vector, continue_past, deflated, each, edge, ratio};
use super::motion::{Motion, Sweep, unit, unless_undefined};
use super::polygon::polygon;
use super::region::{Beyond, WITHIN, domain};
use crate::algebra::span::{Span, Window};
use crate::algebra::{Ball, Coefficient, Field, Polynomial};
use crate::geometry::affine::{self, Point};
use crate::geometry::spline::{Geometry, Spline};
use crate::geometry::vector;
use crate::kernel::Context;
use crate::kernel::rounding::{gamma, normaliser};
use crate::{Error, Result};

/// Either may be infinite.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bending {
    /// Radians for each unit of each parameter.
    pub(crate) rates: [f64; 2],
    /// The radians of all jumps at the knots together.
    pub(crate) jump: f64,
}

/// A surface in space, or with `sweep` what a curve in space sweeps, continued `beyond` its domain.
pub(crate) struct Sheet {
    geometry: Geometry,
    sweep: Option<Sweep>,
    beyond: Beyond,
}

impl Sheet {
    /// A curve in a plane is put into space.
    pub(crate) fn new(spline: &Spline, sweep: Option<Sweep>, beyond: Beyond, cx: &Context) -> Result<Self> {
        let points = cx.collect(polygon(spline).flatten())?;
        let geometry = Spline::new(spline.knots.clone(), 3, points, spline.net.weights.clone())?.into();
        Ok(Self { geometry, sweep, beyond })
    }

    /// A curve in a plane with its axis may touch that, and its normal is still known there: it is that of the curve
    /// moved across the plane.
    pub(crate) fn levelled(mut self) -> Self {
        let points = self.geometry.net().points.as_chunks().0.iter().copied();
        if let Some(sweep) = self.sweep.as_mut().filter(|_| self.beyond == WITHIN)
            && let Some(across) = sweep.level(points)
        {
            sweep.motion = Motion::Along(across.map(|component| component.centre));
        }
        self
    }

    pub(crate) fn bending(&self, cx: &Context) -> Result<Bending> {
        let (spans, directions) = (Span::list(&self.geometry, cx)?, self.geometry.shape().directions());
        let columns = spans.iter().take_while(|span| span.first[0] == spans[0].first[0]).count();
        let mut jumps = [cx.filled(spans.len() / columns, 0.0_f64)?, cx.filled(columns, 0.0)?];
        // The normals along the far edges of the last span in each column, and of the last span of all.
        let mut edges = [cx.filled(columns, None::<Vector>)?, vec![None]];
        let mut rates = [0.0_f64; 2];
        for (index, span) in spans.iter().enumerate() {
            let normal = deflated(Jet::new(self, span, cx)?.normal(cx)?);
            let (square, place) = (normal.dot(&normal, cx)?, [index / columns, index % columns]);
            for axis in 0..directions {
                rates[axis] = rates[axis].max(rate(&normal, &square, axis, cx)? / span.widths()[axis]);
                let [near, far] = [0, 1].map(|end| each(&normal, &|component| edge(component, axis, end)));
                if let Some(before) = edges[axis][[place[1], 0][axis]].replace(far).filter(|_| place[axis] > 0) {
                    // An angle is less than its tangent.
                    let (jump, cosine) = (&mut jumps[axis][place[axis]], before.dot(&near, cx)?);
                    *jump = jump.max(ratio(before.cross(&near, cx)?, &cosine, cx)?);
                }
            }
            if !(rates[0] + rates[1]).is_finite() {
                break;
            }
        }
        Ok(Bending { rates, jump: jumps.iter().flatten().sum() })
    }

    /// A bound on 1 / |T × V| over a swept curve, where T is the unit tangent and V the velocity of the motion.
    pub(crate) fn obliquity(&self, cx: &Context) -> Result<f64> {
        self.largest(cx, |jet| {
            let tangent = deflated(jet.tangent(0, cx)?);
            let normal = tangent.cross(&jet.velocity(cx)?, cx)?;
            let (tangent, scale) =
                if jet.revolves() { (jet.weighted(tangent, cx)?, jet.scale) } else { (tangent, 1.0) };
            Ok(scale * ratio(tangent.dot(&tangent, cx)?, &normal.dot(&normal, cx)?, cx)?.sqrt())
        })
    }

    /// A bound on the principal curvatures. A step of unit length changes u by at most |S_v| / |S_u × S_v|, and v
    /// likewise, and each turns the normal at its rate. There is no bound where the parameters are singular.
    pub(crate) fn curvature(&self, cx: &Context) -> Result<f64> {
        self.largest(cx, |jet| {
            let normal = jet.normal(cx)?;
            let square = normal.dot(&normal, cx)?;
            let step = |other: Vector| {
                let other = jet.weighted(other, cx)?;
                Ok::<_, Error>(jet.scale * ratio(other.dot(&other, cx)?, &square, cx)?.sqrt())
            };
            let (across, turning) = match self.sweep {
                Some(_) => (jet.weighted(jet.velocity(cx)?, cx)?, if jet.revolves() { 1.0 } else { 0.0 }),
                None => (jet.tangent(1, cx)?, rate(&normal, &square, 1, cx)?),
            };
            Ok(rate(&normal, &square, 0, cx)? * step(across)? + turning * step(jet.tangent(0, cx)?)?)
        })
    }

    fn largest(&self, cx: &Context, bound: impl Fn(&Jet) -> Result<f64>) -> Result<f64> {
        let mut most = 0.0_f64;
        for span in Span::list(&self.geometry, cx)? {
            most = most.max(unless_undefined(bound(&Jet::new(self, &span, cx)?)?));
            if !most.is_finite() {
                break;
            }
        }
        Ok(most)
    }
}

/// A bound on the radians by which `normal` turns for each unit of a span's own parameter.
fn rate(normal: &Vector, square: &Vector, axis: usize, cx: &Context) -> Result<f64> {
    ratio(normal.cross(&each(normal, &|component| component.derivative(axis)), cx)?, square, cx)
}

/// One span of `scale` · (sheet − `origin`) in homogeneous form: the value, then each derivative.
struct Jet {
    points: Vec<Vector>,
    /// Empty for a polynomial.
    weights: Vec<Vector>,
    origin: Point,
    scale: f64,
    sweep: Option<Sweep>,
}

impl Jet {
    fn new(Sheet { geometry, sweep, beyond }: &Sheet, span: &Span, cx: &Context) -> Result<Self> {
        let (places, [p, q]) = (span.places(geometry), geometry.shape().degrees());
        let point = |at: usize| geometry.net().point(places[at.min(places.len() - 1)]);
        // With the origin in a pole or a doubled end point, what vanishes there is an exact zero.
        let (last, step) = (places.len() - 1, q.max(1));
        let starts_pole = point(0) == point(step) || (q > 0 && point(0) == point(p * (q + 1)));
        let origin = affine::point(point(if starts_pole { 0 } else { last }));
        let scale = normaliser((0..=last).map(|at| vector::distance(point(at), &origin)).fold(0.0, f64::max));
        let window = Window::<Ball>::new(geometry, span, &origin, scale);
        let slopes: Vec<_> = (0..geometry.shape().directions()).map(|axis| window.derivative(axis)).collect();
        let mut jet = Self { points: Vec::new(), weights: Vec::new(), origin, scale, sweep: *sweep };
        let whole = if let Geometry::Spline(spline) = geometry { domain(spline) } else { span.domain };
        for window in std::iter::once(&window).chain(&slopes) {
            let mut components = window.polynomials(cx)?;
            for [axis, end] in SIDES {
                if beyond[axis][end] > 0.0 && span.domain[axis][end] == whole[axis][end] {
                    let share = beyond[axis][end] / span.widths()[axis] * (1.0 + gamma(4));
                    components.iter_mut().for_each(|component| continue_past(component, [axis, end], share));
                }
            }
            jet.weights.extend(components.drain(3..).map(Field::from));
            if let Some(sweep) = sweep {
                for at in 0..components[0].values.len() {
                    let turned = sweep.turned([0, 1, 2].map(|k| components[k].values[at]));
                    components.iter_mut().zip(turned).for_each(|(component, value)| component.values[at] = value);
                }
            }
            jet.points.push(Field { components, factors: Vec::new() });
        }
        Ok(jet)
    }

    fn revolves(&self) -> bool {
        self.sweep.is_some_and(|sweep| matches!(sweep.motion, Motion::About { .. }))
    }

    fn weighted(&self, field: Vector, cx: &Context) -> Result<Vector> {
        if let Some(weight) = self.weights.first() { field.product(weight, cx) } else { Ok(field) }
    }

    /// A derivative, times the square of the weight.
    fn tangent(&self, axis: usize, cx: &Context) -> Result<Vector> {
        let tangent = self.weighted(self.points[1 + axis].clone(), cx)?;
        let Some(rate) = self.weights.get(1 + axis) else { return Ok(tangent) };
        tangent.difference(&self.points[0].product(rate, cx)?, cx)
    }

    /// The velocity of a curve's points, which for a revolution carries the weight and the scale.
    fn velocity(&self, cx: &Context) -> Result<Vector> {
        let Some(sweep) = self.sweep else { fail!(Unsupported, "a curve that is not swept has no normal") };
        let constant = |value: [Ball; 3]| Field {
            components: value.map(|value| Polynomial::constant(self.points[0].shape(), value)).into(),
            factors: Vec::new(),
        };
        if !self.revolves() {
            return Ok(constant(sweep.velocity(self.origin)));
        }
        let at_origin = constant(sweep.velocity(self.origin).map(|x| x.times(&Ball::number(self.scale))));
        let axis = constant(unit(sweep.direction()).map(|component| Ball::rounded(component, 8)));
        axis.cross(&self.points[0], cx)?.sum(&self.weighted(at_origin, cx)?, cx)
    }

    /// The cross product of the two derivatives, times a power of the weight.
    fn normal(&self, cx: &Context) -> Result<Vector> {
        let [point, u, v] = &self.points[..] else { return self.tangent(0, cx)?.cross(&self.velocity(cx)?, cx) };
        let normal = self.weighted(u.cross(v, cx)?, cx)?;
        let [_, wu, wv] = &self.weights[..] else { return Ok(normal) };
        normal.sum(&point.cross(&u.product(wv, cx)?.difference(&v.product(wu, cx)?, cx)?, cx)?, cx)
    }
}
