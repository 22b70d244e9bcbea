//! Proved bounds on how fast the unit normal of a spline surface, or of a swept spline, turns.
//!
//! On each span the normal has the direction of a polynomial vector Y, so it turns at the rate |Y × Y′| / (Y · Y).

use super::motion::{Motion, Sweep, unless_undefined};
use super::polygon::polygon;
use super::region::{Beyond, WITHIN, domain};
use crate::algebra::enclosure::without_boundary_zeros;
use crate::algebra::span::KnotSpan;
use crate::algebra::{Ball, Coefficient, Field, FirstDerivatives, Homogeneous, Polynomial, SpanEdge, SpanNet};
use crate::certify::quotient;
use crate::geometry::affine::{self, Point, unit};
use crate::geometry::spline::{Geometry, Spline};
use crate::geometry::vector;
use crate::kernel::rounding::{gamma, normaliser};
use crate::kernel::{Axis, Side};
use crate::{Context, Error, Result};

/// Bounds on how much the normal turns. Each may be infinite.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bending {
    /// The radians by which it turns for each unit of u and of v.
    pub(crate) rates: [f64; 2],
    /// The sum, over all knot lines, of the largest angle by which it jumps there.
    pub(crate) jump: f64,
}

/// The normals of a spline surface, or of the surface that a spline curve makes under `sweep`. The spline is continued
/// `beyond` its domain.
pub(crate) struct NormalField {
    geometry: Geometry,
    sweep: Option<Sweep>,
    beyond: Beyond,
}

impl NormalField {
    /// A curve in two dimensions is put into the plane z = 0.
    pub(crate) fn new(spline: &Spline, sweep: Option<Sweep>, beyond: Beyond, cx: &Context) -> Result<Self> {
        let points = cx.collect(polygon(spline).flatten())?;
        let geometry = Spline::new(spline.knots.clone(), 3, points, spline.net.weights.clone())?.into();
        Ok(Self { geometry, sweep, beyond })
    }

    /// A curve that is revolved about an axis in its own plane may touch the axis, where it has no velocity. Its normal
    /// is the same as if it were extruded across that plane, so this replaces the motion by that one.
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
        let (spans, directions) = (KnotSpan::list(&self.geometry, cx)?, self.geometry.shape().directions());
        let columns = spans.iter().take_while(|span| span.first[0] == spans[0].first[0]).count();
        let mut jumps = [cx.filled(spans.len() / columns, 0.0_f64)?, cx.filled(columns, 0.0)?];
        // The normals along the far edges of the last span in each column, and of the last span of all.
        let mut edges = [cx.filled(columns, None::<Field<Ball>>)?, vec![None]];
        let mut rates = [0.0_f64; 2];
        for (index, span) in spans.iter().enumerate() {
            let normal = deflated(NormalSpan::new(self, span, cx)?.normal(cx)?);
            let (square, place) = (normal.dot(&normal, cx)?, [index / columns, index % columns]);
            for axis in Axis::first(directions) {
                rates[axis] = rates[axis].max(rate(&normal, &square, axis, cx)? / span.widths()[axis]);
                let [near, far] = Side::BOTH.map(|side| each(&normal, |part| part.edge(SpanEdge { axis, side })));
                if let Some(before) = edges[axis][[place[1], 0][axis]].replace(far).filter(|_| place[axis] > 0) {
                    // This bounds the tangent of the angle, which is greater than the angle.
                    let (jump, cosine) = (&mut jumps[axis][place[axis]], before.dot(&near, cx)?);
                    *jump = jump.max(quotient::bound(&before.cross(&near, cx)?, &cosine, cx)?);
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
        self.largest(cx, |span| {
            let tangent = deflated(span.first.tangent(Axis::U, cx)?);
            let normal = tangent.cross(&span.velocity(cx)?, cx)?;
            let (power, scale) = if span.revolves() { (1, span.scale) } else { (0, 1.0) };
            Ok(scale * length_over(&span.first.weighted(tangent, power, cx)?, &normal.dot(&normal, cx)?, cx)?)
        })
    }

    /// A bound on the principal curvatures. A step of unit length changes u by at most |S_v| / |S_u × S_v|, and v
    /// likewise, and each turns the normal at its rate. There is no bound where the parameters are singular.
    pub(crate) fn curvature(&self, cx: &Context) -> Result<f64> {
        self.largest(cx, |span| {
            let (first, normal) = (&span.first, span.normal(cx)?);
            let square = normal.dot(&normal, cx)?;
            let step = |other| Ok::<_, Error>(span.scale * length_over(&first.weighted(other, 1, cx)?, &square, cx)?);
            let (across, turning) = match self.sweep {
                Some(_) => (first.weighted(span.velocity(cx)?, 1, cx)?, if span.revolves() { 1.0 } else { 0.0 }),
                None => (first.tangent(Axis::V, cx)?, rate(&normal, &square, Axis::V, cx)?),
            };
            Ok(rate(&normal, &square, Axis::U, cx)? * step(across)? + turning * step(first.tangent(Axis::U, cx)?)?)
        })
    }

    /// The largest `bound` of any span.
    fn largest(&self, cx: &Context, bound: impl Fn(&NormalSpan) -> Result<f64>) -> Result<f64> {
        let mut most = 0.0_f64;
        for span in KnotSpan::list(&self.geometry, cx)? {
            most = most.max(unless_undefined(bound(&NormalSpan::new(self, &span, cx)?)?));
            if !most.is_finite() {
                break;
            }
        }
        Ok(most)
    }
}

/// A bound on the radians by which `normal` turns for each unit of a span's own parameter.
fn rate(normal: &Field<Ball>, square: &Field<Ball>, axis: Axis, cx: &Context) -> Result<f64> {
    quotient::bound(&normal.cross(&each(normal, |part| part.derivative(axis)), cx)?, square, cx)
}

/// A bound on the length of `vector` over the root of `square`.
fn length_over(vector: &Field<Ball>, square: &Field<Ball>, cx: &Context) -> Result<f64> {
    Ok(quotient::bound(&vector.dot(vector, cx)?, square, cx)?.sqrt())
}

fn each(vector: &Field<Ball>, change: impl Fn(&Polynomial<Ball>) -> Polynomial<Ball>) -> Field<Ball> {
    Field::polynomial(vector.components.iter().map(change).collect())
}

/// The same direction without its zeros along the edges. A vector that is zero throughout stays, and gets no bound.
fn deflated(vector: Field<Ball>) -> Field<Ball> {
    without_boundary_zeros(vector.components.clone()).map_or(vector, Field::polynomial)
}

/// One span of `scale` · (spline − `origin`). A swept curve is turned into the coordinates of its motion.
struct NormalSpan {
    first: FirstDerivatives<Ball>,
    origin: Point,
    scale: f64,
    sweep: Option<Sweep>,
}

impl NormalSpan {
    fn new(NormalField { geometry, sweep, beyond }: &NormalField, span: &KnotSpan, cx: &Context) -> Result<Self> {
        let (places, [p, q]) = (span.places(geometry), geometry.shape().degrees());
        let point = |at: usize| geometry.net().point(places[at.min(places.len() - 1)]);
        // With the origin in a pole or a doubled end point, what vanishes there is an exact zero.
        let (last, step) = (places.len() - 1, q.max(1));
        let starts_pole = point(0) == point(step) || (q > 0 && point(0) == point(p * (q + 1)));
        let origin = affine::point(point(if starts_pole { 0 } else { last }));
        let scale = normaliser((0..=last).map(|at| vector::distance(point(at), &origin)).fold(0.0, f64::max));
        let net = SpanNet::<Ball>::new(geometry, span, &origin, scale);
        let whole = if let Geometry::Spline(spline) = geometry { domain(spline) } else { span.domain };
        let homogeneous = |net: &SpanNet<Ball>| {
            let mut components = net.polynomials(cx)?;
            for edge @ SpanEdge { axis, side } in SpanEdge::ALL {
                if beyond[axis][side] > 0.0 && span.domain[axis][side] == whole[axis][side] {
                    let share = beyond[axis][side] / span.widths()[axis] * (1.0 + gamma(4));
                    components.iter_mut().for_each(|component| component.continue_past(edge, share));
                }
            }
            if let Some(sweep) = sweep {
                for at in 0..components[0].values.len() {
                    let turned = sweep.turned([0, 1, 2].map(|k| components[k].values[at]));
                    components.iter_mut().zip(turned).for_each(|(component, value)| component.values[at] = value);
                }
            }
            Ok(Homogeneous::new(components, 3))
        };
        let slopes = Axis::first(geometry.shape().directions()).map(|axis| homogeneous(&net.derivative(axis)));
        let first = FirstDerivatives { position: homogeneous(&net)?, slopes: slopes.collect::<Result<_>>()? };
        Ok(Self { first, origin, scale, sweep: *sweep })
    }

    fn revolves(&self) -> bool {
        self.sweep.is_some_and(|sweep| matches!(sweep.motion, Motion::About { .. }))
    }

    /// The velocity of a curve's points, which for a revolution carries the weight and the scale.
    fn velocity(&self, cx: &Context) -> Result<Field<Ball>> {
        let Some(sweep) = self.sweep else { fail!(Unsupported, "a curve that is not swept has no normal") };
        let point = &self.first.position.point;
        let constant =
            |value: [Ball; 3]| Field::polynomial(value.map(|x| Polynomial::constant(point.shape(), x)).into());
        if !self.revolves() {
            return Ok(constant(sweep.velocity(self.origin)));
        }
        let at_origin = constant(sweep.velocity(self.origin).map(|x| x.times(&Ball::number(self.scale))));
        let axis = constant(unit(sweep.direction()).map(|component| Ball::rounded(component, 8)));
        axis.cross(point, cx)?.sum(&self.first.weighted(at_origin, 1, cx)?, cx)
    }

    /// The cross product of the two derivatives, times a power of the weight.
    fn normal(&self, cx: &Context) -> Result<Field<Ball>> {
        if self.first.slopes.len() == 2 {
            return self.first.normal(cx);
        }
        self.first.tangent(Axis::U, cx)?.cross(&self.velocity(cx)?, cx)
    }
}
