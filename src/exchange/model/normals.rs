//! Proved bounds on how fast the unit normal of a spline surface, or of a swept spline, turns.
//!
//! On each span the normal is along a polynomial Y, and turns at the rate |Y × Y′| / (Y · Y).

use super::affine::{self, Point};
use super::motion::{Motion, unit};
use crate::Result;
use crate::arithmetic::span::{Span, Window};
use crate::arithmetic::{Ball, Coefficient, Field, Polynomial};
use crate::bezier::casteljau::halve;
use crate::evaluate::vector;
use crate::kernel::Context;
use crate::kernel::rounding::{gamma, largest, normaliser};
use crate::spline::Geometry;

/// The search for one bound gives up after this many cells. The normal then all but vanishes.
const MOST_CELLS: usize = 1 << 12;
const MOST_HALVINGS: usize = 64;

type Vector = Field<Ball>;

/// Either may be infinite.
#[derive(Clone, Copy, Default)]
pub(super) struct Bending {
    /// Radians for each unit of each parameter.
    pub(super) rates: [f64; 2],
    /// The radians of all jumps at the knots together.
    pub(super) jump: f64,
}

/// Of a surface in space, or with `motion` of what a curve in space sweeps.
pub(super) fn bending(geometry: &Geometry, motion: Option<Motion>, cx: &Context) -> Result<Bending> {
    let (spans, directions) = (Span::list(geometry, cx)?, geometry.shape().directions());
    let columns = spans.iter().take_while(|span| span.first[0] == spans[0].first[0]).count();
    let mut jumps = [cx.filled(spans.len() / columns, 0.0_f64)?, cx.filled(columns, 0.0)?];
    // The normals along the far edges of the last span in each column, and of the last span of all.
    let mut edges = [cx.filled(columns, None::<Vector>)?, vec![None]];
    let mut rates = [0.0_f64; 2];
    for (index, span) in spans.iter().enumerate() {
        let jet = Jet::new(geometry, span, cx)?;
        let normal = deflated(match motion {
            Some(motion) => jet.tangent(cx)?.cross(&jet.velocity(motion, cx)?, cx)?,
            None => jet.normal(cx)?,
        });
        let (square, place) = (normal.dot(&normal, cx)?, [index / columns, index % columns]);
        for axis in 0..directions {
            let slope = each(&normal, &|component| component.derivative(axis));
            rates[axis] = rates[axis].max(ratio(normal.cross(&slope, cx)?, &square, cx)? / span.widths()[axis]);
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

/// A bound on 1 / |T × V| over a curve in space, where T is the unit tangent and V the velocity of `motion`.
pub(super) fn obliquity(geometry: &Geometry, motion: Motion, cx: &Context) -> Result<f64> {
    let mut most = 0.0_f64;
    for span in Span::list(geometry, cx)? {
        let jet = Jet::new(geometry, &span, cx)?;
        let tangent = jet.tangent(cx)?;
        let normal = tangent.cross(&jet.velocity(motion, cx)?, cx)?;
        let (tangent, scale) = match motion {
            Motion::About { .. } => (jet.weighted(tangent, cx)?, jet.scale),
            _ => (tangent, 1.0),
        };
        most = most.max(scale * ratio(tangent.dot(&tangent, cx)?, &normal.dot(&normal, cx)?, cx)?.sqrt());
    }
    Ok(most)
}

/// One span of `scale` · (geometry − `origin`) in homogeneous form: the value, then each derivative.
struct Jet {
    points: Vec<Vector>,
    /// Empty for a polynomial.
    weights: Vec<Vector>,
    origin: Point,
    scale: f64,
}

impl Jet {
    fn new(geometry: &Geometry, span: &Span, cx: &Context) -> Result<Self> {
        let (places, [p, q]) = (span.places(geometry), geometry.shape().degrees());
        let point = |at: usize| geometry.net().point(places[at.min(places.len() - 1)]);
        // With the origin in a pole or a doubled end point, what vanishes there is an exact zero.
        let (last, step) = (places.len() - 1, q.max(1));
        let starts_pole = point(0) == point(step) || (q > 0 && point(0) == point(p * (q + 1)));
        let origin = affine::point(point(if starts_pole { 0 } else { last }));
        let scale = normaliser((0..=last).map(|at| vector::distance(point(at), &origin)).fold(0.0, f64::max));
        let window = Window::<Ball>::new(geometry, span, &origin, scale);
        let slopes: Vec<_> = (0..geometry.shape().directions()).map(|axis| window.derivative(axis)).collect();
        let mut jet = Self { points: Vec::new(), weights: Vec::new(), origin, scale };
        for window in std::iter::once(&window).chain(&slopes) {
            let mut components = window.polynomials(cx)?;
            jet.weights.extend(components.drain(3..).map(Field::from));
            jet.points.push(Field { components, factors: Vec::new() });
        }
        Ok(jet)
    }

    fn weighted(&self, field: Vector, cx: &Context) -> Result<Vector> {
        if let Some(weight) = self.weights.first() { field.product(weight, cx) } else { Ok(field) }
    }

    /// A positive multiple of a curve's tangent.
    fn tangent(&self, cx: &Context) -> Result<Vector> {
        let mut tangent = self.weighted(self.points[1].clone(), cx)?;
        if let Some(rate) = self.weights.get(1) {
            tangent = tangent.difference(&self.points[0].product(rate, cx)?, cx)?;
        }
        Ok(deflated(tangent))
    }

    /// The velocity of a curve's points, which for a revolution carries the weight and the scale.
    fn velocity(&self, motion: Motion, cx: &Context) -> Result<Vector> {
        let constant = |value: Point| Vector::constant(self.points[0].shape(), &value);
        let Motion::About { direction, .. } = motion else { return constant(motion.velocity(self.origin)) };
        let at_origin = self.weighted(constant(motion.velocity(self.origin).map(|x| x * self.scale))?, cx)?;
        constant(unit(direction))?.cross(&self.points[0], cx)?.sum(&at_origin, cx)
    }

    /// A positive multiple of a surface's normal.
    fn normal(&self, cx: &Context) -> Result<Vector> {
        let (point, u, v) = (&self.points[0], &self.points[1], &self.points[2]);
        let normal = self.weighted(u.cross(v, cx)?, cx)?;
        let [_, wu, wv] = &self.weights[..] else { return Ok(normal) };
        normal.sum(&point.cross(&u.product(wv, cx)?.difference(&v.product(wu, cx)?, cx)?, cx)?, cx)
    }
}

#[inline(never)]
fn each(field: &Vector, change: &dyn Fn(&Polynomial<Ball>) -> Polynomial<Ball>) -> Vector {
    Field { components: field.components.iter().map(change).collect(), factors: Vec::new() }
}

/// A polynomial of `degree` along `axis`, of the coefficients that `keep` makes from each old one and its number of
/// steps from the edge at `end`.
#[inline(never)]
fn select(
    old: &Polynomial<Ball>,
    [axis, end]: [usize; 2],
    degree: usize,
    keep: &dyn Fn(Ball, usize) -> Option<Ball>,
) -> Polynomial<Ball> {
    let mut degrees = old.shape.degrees();
    let steps = |at: usize| [at / (degrees[1] + 1), at % (degrees[1] + 1)][axis].abs_diff(end * degrees[axis]);
    let values = old.values.iter().enumerate().filter_map(|(at, &value)| keep(value, steps(at))).collect();
    degrees[axis] = degree;
    Polynomial { shape: old.shape.with_degrees(degrees), values }
}

fn edge(polynomial: &Polynomial<Ball>, axis: usize, end: usize) -> Polynomial<Ball> {
    select(polynomial, [axis, end], 0, &|value, steps| (steps == 0).then_some(value))
}

/// Divides by the distance from each edge along which the field is exactly zero. Its direction stays.
fn deflated(mut field: Vector) -> Vector {
    for [axis, end] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
        while let degree @ 1.. = field.shape().degrees()[axis]
            && field.components.iter().all(|component| edge(component, axis, end).is_zero())
        {
            let divided = |value: Ball, steps: usize| {
                (steps > 0).then(|| value.times(&Ball::rounded(degree as f64 / steps as f64, 1)))
            };
            field = each(&field, &|component| select(component, [axis, end], degree - 1, &divided));
        }
    }
    field
}

/// A bound on the length of `numerator` over the scalar `denominator`, which is infinite unless that is proved positive.
/// At one degree, the coefficients bound such a quotient.
#[inline(never)]
fn ratio(numerator: Vector, denominator: &Vector, cx: &Context) -> Result<f64> {
    let degrees = [0, 1].map(|axis| numerator.shape().degrees()[axis].max(denominator.shape().degrees()[axis]));
    let (shape, width) = (denominator.shape().with_degrees(degrees), numerator.dimension() + 1);
    let (mut values, mut errors) = (cx.filled(shape.count() * width, 0.0)?, [0.0_f64; 2]);
    for (k, component) in denominator.components.iter().chain(&numerator.components).enumerate() {
        let component = component.elevated(shape, cx)?;
        let size = component.values.iter().fold(0.0, |most, ball| ball.magnitude().max(most));
        // Each halving rounds once for each degree.
        let rounding = gamma(MOST_HALVINGS * degrees[0].max(degrees[1])) * size;
        for (value, ball) in values[k..].iter_mut().step_by(width).zip(&component.values) {
            *value = ball.centre;
            errors[k.min(1)] = errors[k.min(1)].max(ball.radius + rounding);
        }
    }
    let (mut pending, mut most, mut visited) = (vec![(values, 0)], 0.0_f64, 0);
    while let Some((mut high, halvings)) = pending.pop() {
        cx.tick(high.len() * (16 + degrees[0] + degrees[1]))?;
        let divisors: Vec<f64> = high.iter().step_by(width).map(|value| value - errors[0]).collect();
        let least = divisors.iter().copied().fold(f64::INFINITY, f64::min);
        let quotient = |(point, divisor): (&[f64], &f64)| (vector::length(&point[1..]) + 2.0 * errors[1]) / divisor;
        let bound = high.chunks_exact(width).zip(&divisors).map(quotient).fold(0.0, f64::max);
        if least > 0.0 && (bound <= most || 4.0 * least >= largest(&divisors)) {
            most = most.max(bound);
            continue;
        }
        visited += 1;
        if visited > MOST_CELLS || halvings == MOST_HALVINGS || divisors[0].min(divisors[divisors.len() - 1]) <= 0.0 {
            return Ok(f64::INFINITY);
        }
        // Across the direction in which the denominator changes most.
        let columns = degrees[1] + 1;
        let change = |at: usize, step: usize| divisors.get(at + step).map_or(0.0, |next| (next - divisors[at]).abs());
        let along_u: f64 = (0..divisors.len()).map(|at| change(at, columns)).sum();
        let along_v: f64 = (0..divisors.len()).filter(|at| at % columns < degrees[1]).map(|at| change(at, 1)).sum();
        let axis = usize::from(along_v * degrees[1] as f64 > along_u * degrees[0] as f64);
        let mut low = cx.filled(high.len(), 0.0)?;
        halve(shape, axis, &mut low, &mut high, width);
        pending.extend([(low, halvings + 1), (high, halvings + 1)]);
    }
    Ok(most)
}
