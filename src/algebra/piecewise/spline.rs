//! A field over a whole spline as ordinary geometry.

use super::field::PiecewiseField;
use crate::algebra::convert::with_positive_weights;
use crate::algebra::{Ball, Field, Polynomial, SpanEdge};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::rounding::gamma;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// Two pieces meet if they agree within their errors, and this many roundings of their largest coefficient.
const JOINT_ROUNDINGS: usize = 4096;
/// A denominator is scaled by at most this factor to meet its neighbour, which keeps all weights within their limit.
const LARGEST_SCALE: f64 = 1e20;

/// The coordinates of a piece's numerator, followed by its denominator, all of one shape.
type Homogeneous = Vec<Polynomial<Ball>>;

impl PiecewiseField {
    /// A field over an interval or a rectangle as a spline over the same domain, ready for reduction. It has the
    /// highest degree of any piece. A knot is repeated as often as that degree, and once more if the field jumps there.
    /// [`Spline::remove_knots`] takes out those that are not needed.
    pub fn to_spline(&self, cx: &Context) -> Result<Spline> {
        if let Some(field) = self.plain() {
            return field.to_spline(cx);
        }
        if !self.pieces.iter().any(|piece| piece.1.is_rational()) {
            return self.numerator(cx);
        }
        (0..self.pieces.len()).try_for_each(|index| self.denominator_sign(index, cx).map(drop))?;
        with_positive_weights(self.joined(0..self.dimension() + 1, cx)?, cx)
    }

    /// The numerator, as a polynomial spline. Its quotient by [`Self::denominator`] is the field.
    pub fn numerator(&self, cx: &Context) -> Result<Spline> {
        self.joined(0..self.dimension(), cx)
    }

    /// The denominator, as a scalar polynomial spline. It is 1 if the field is not rational.
    pub fn denominator(&self, cx: &Context) -> Result<Spline> {
        self.joined(self.dimension()..self.dimension() + 1, cx)
    }

    /// Some `coordinates` of the homogeneous form, as one polynomial spline.
    fn joined(&self, coordinates: std::ops::Range<usize>, cx: &Context) -> Result<Spline> {
        if let Shape::Triangle(_) = self.shape() {
            fail!(Unsupported, "a triangle is not a tensor-product spline");
        }
        let (pieces, degrees, columns) = (self.homogeneous(cx)?, self.shape().degrees(), self.breaks.counts()[1]);
        let place = |index: usize| [index / columns, index % columns];
        // How often each break is repeated is also how far the control points of the span after it are from the last's.
        let mut repeats = Axis::BOTH.map(|axis| vec![degrees[axis].max(1); self.breaks.counts()[axis]]);
        for (index, piece) in pieces.iter().enumerate() {
            for axis in Axis::BOTH.into_iter().filter(|&axis| place(index)[axis] > 0) {
                if !pieces[index - [columns, 1][axis]].iter().zip(piece).all(|(a, b)| meet(a, b, axis)) {
                    repeats[axis][place(index)[axis]] = degrees[axis] + 1;
                }
            }
        }
        let mut knots = Vec::new();
        for axis in self.shape().axes() {
            let inner = self.breaks.0[axis].iter().zip(&repeats[axis]).skip(1).map(|(own, &count)| (own.at, count));
            knots.push(Knots::from_breaks(degrees[axis], self.domain()[axis], inner, cx)?);
        }
        for list in &mut repeats {
            list[0] = 0;
            (1..list.len()).for_each(|i| list[i] += list[i - 1]);
        }
        let (width, dimension) = (knots.get(1).map_or(1, Knots::count), coordinates.len());
        let mut points = cx.filled((knots[0].count() * width).saturating_mul(dimension), 0.0)?;
        for (index, piece) in pieces.iter().enumerate() {
            let [row, column] = Axis::BOTH.map(|axis| repeats[axis][place(index)[axis]]);
            for (k, coordinate) in piece[coordinates.clone()].iter().enumerate() {
                for (own, value) in coordinate.values.iter().enumerate() {
                    let point = (row + own / (degrees[1] + 1)) * width + column + own % (degrees[1] + 1);
                    points[point * dimension + k] = value.centre;
                }
            }
        }
        Spline::new(knots, dimension, points, None)
    }

    /// The pieces at one degree, each scaled so that its denominator is positive and continues that of a neighbour.
    fn homogeneous(&self, cx: &Context) -> Result<Vec<Homogeneous>> {
        let (shape, columns) = (self.shape(), self.breaks.counts()[1]);
        cx.afford((shape.count() * size_of::<Ball>() * (self.dimension() + 1)).saturating_mul(self.pieces.len()))?;
        let mut pieces: Vec<Homogeneous> = cx.with_capacity(self.pieces.len())?;
        let is_rational = self.pieces.iter().any(|piece| piece.1.is_rational());
        for index in 0..self.pieces.len() {
            let mut enclosure = self.enclosure(index);
            enclosure.field.components = enclosure.field.numerator_at(shape, cx)?;
            let [values, errors] = enclosure.unscaled();
            let mut piece = Field::<Ball>::around(&values, Some(&errors)).components;
            let mut weights = enclosure.field.expanded_denominator(cx)?.elevated(shape, cx)?.into_owned();
            if !is_rational {
                weights.values.fill(Ball { centre: 1.0, radius: 0.0 });
            }
            let mut scale = weights.values.iter().map(|value| value.centre).sum::<f64>().signum();
            if index > 0 {
                let axis = if index % columns > 0 { Axis::V } else { Axis::U };
                let before = &pieces[index - [columns, 1][axis]][self.dimension()];
                let ratio = edge_sum(before, axis, Side::End) / edge_sum(&weights, axis, Side::Start);
                scale *= if (1.0 / LARGEST_SCALE..LARGEST_SCALE).contains(&ratio) { ratio } else { 1.0 };
            }
            piece.push(weights);
            for value in piece.iter_mut().flat_map(|coordinate| &mut coordinate.values) {
                *value = Ball { centre: value.centre * scale, radius: value.radius * scale.abs() };
            }
            pieces.push(piece);
        }
        Ok(pieces)
    }
}

fn edge_sum(polynomial: &Polynomial<Ball>, axis: Axis, side: Side) -> f64 {
    SpanEdge { axis, side }.line(polynomial.shape, 0).map(|place| polynomial.values[place].centre.abs()).sum()
}

/// Whether `after` starts along `axis` as `before` ends, as far as rounding lets one tell.
fn meet(before: &Polynomial<Ball>, after: &Polynomial<Ball>, axis: Axis) -> bool {
    let slack = gamma(JOINT_ROUNDINGS) * before.magnitude().max(after.magnitude());
    let [end, start] = [(before, Side::End), (after, Side::Start)].map(|(own, side)| own.edge(SpanEdge { axis, side }));
    end.values.iter().zip(&start.values).all(|(a, b)| (a.centre - b.centre).abs() <= a.radius + b.radius + slack)
}
