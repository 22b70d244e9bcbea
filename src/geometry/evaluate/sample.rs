//! Evaluation at many parameters, in bands that threads share and in batches that stay in the cache.

use super::jet::{self, HomogeneousJet};
use super::tensor::IsoCurve;
use super::{GeometryView, Quantity, triangle};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::{Geometry, Knots, Spline};
use crate::{Context, Error, Result};

/// The most parameters in a batch, which shares one table of basis functions. At high orders it is smaller, so that the
/// table has at most `BATCH_NUMBERS` numbers.
const BATCH: usize = 256;
const BATCH_NUMBERS: usize = 1 << 16;
/// How many parameters of a list, or rows of a grid, make a band, which is the task of one thread.
const BAND: usize = 1 << 14;
const BAND_ROWS: usize = 128;

/// Where to evaluate. The parameters must lie in the domain, in any order.
#[derive(Clone, Copy, Debug)]
pub enum Parameters<'a> {
    /// One t after the other for a curve, and one pair u, v after the other for a surface or triangle.
    List(&'a [f64]),
    /// Each u of a surface with each v. In the results v runs fastest.
    Grid(&'a [f64], &'a [f64]),
}

impl GeometryView<'_> {
    /// How many numbers one result has.
    fn width(&self, quantity: Quantity) -> Result<usize> {
        let (dimension, is_curve, order) = (self.net.dimension, self.knots.len() == 1, quantity.order(self.shape));
        jet::check_order(order)?;
        match quantity {
            Quantity::Point | Quantity::Derivatives(_) => Ok(jet::length(self.shape, order).saturating_mul(dimension)),
            _ if is_curve && dimension < 2 => {
                fail!(Unsupported, "normals and curvature need a curve of dimension 2 or more, not {dimension}")
            }
            _ if !is_curve && dimension != 3 => {
                fail!(Unsupported, "normals and curvature need a surface of dimension 3, not {dimension}")
            }
            Quantity::Normal => Ok(dimension),
            Quantity::Curvature => Ok(if is_curve { 1 } else { 4 }),
        }
    }

    /// Checks the arguments of `sample`, and returns how many numbers it gives.
    pub(crate) fn sample_size(&self, parameters: Parameters<'_>, quantity: Quantity) -> Result<usize> {
        let (kind, directions) = (self.shape.kind(), self.knots.len());
        let name =
            |name: &str, index: usize, error: Error| Error::InvalidInput(format!("{name}[{index}]: {error}").into());
        let count = match parameters {
            Parameters::List(list) => {
                require!(list.len() % directions == 0, "a {kind} takes pairs, but parameters has {}", list.len());
                for (i, place) in list.chunks_exact(directions).enumerate() {
                    self.check_parameters(place).map_err(|error| name("parameters", i * directions, error))?;
                }
                list.len() / directions
            }
            Parameters::Grid(u, v) => {
                require!(matches!(self.shape, Shape::Patch(..)), "a {kind} takes a list of parameters, not a grid");
                for (knots, (axis, list)) in self.knots.iter().zip([("u", u), ("v", v)]) {
                    for (i, &t) in list.iter().enumerate() {
                        knots.check_parameter(t).map_err(|error| name(axis, i, error))?;
                    }
                }
                u.len().saturating_mul(v.len())
            }
        };
        Ok(count.saturating_mul(self.width(quantity)?))
    }

    pub(crate) fn sample(&self, at: Parameters<'_>, quantity: Quantity, cx: &Context) -> Result<Vec<f64>> {
        let mut results = cx.filled(self.sample_size(at, quantity)?, 0.0)?;
        let width = self.width(quantity)?;
        let (list, per_band, results_per_band) = match at {
            Parameters::List(list) => (list, BAND * self.knots.len(), BAND),
            Parameters::Grid(u, v) => (u, BAND_ROWS, BAND_ROWS * v.len().max(1)),
        };
        let bands = list.chunks(per_band).zip(results.chunks_mut(results_per_band.saturating_mul(width)));
        cx.map(bands, |cx, (list, results)| {
            let parameters = match at {
                Parameters::List(_) => Parameters::List(list),
                Parameters::Grid(_, v) => Parameters::Grid(list, v),
            };
            self.sample_band(parameters, quantity, results, cx)
        })?;
        Ok(results)
    }

    fn sample_band(
        &self,
        parameters: Parameters<'_>,
        quantity: Quantity,
        results: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let width = self.width(quantity)?;
        let (order, [p, q]) = (quantity.order(self.shape), self.shape.degrees().map(|degree| degree + 1));
        let size = jet::length(self.shape, order) * self.net.dimension;
        let batch = (BATCH_NUMBERS / (size * p.max(q))).clamp(1, BATCH).min(results.len() / width);
        let is_derived = matches!(quantity, Quantity::Normal | Quantity::Curvature);
        let mut scratch = cx.filled(if is_derived { batch * size } else { 0 }, 0.0)?;
        let (mut jet, constant) = (HomogeneousJet::new(self.shape, order, cx)?, Knots::bezier(0, [0.0, 1.0]));
        // A curve is a grid of one row. The pairs of a list make one row too, in which u changes.
        let (rows, columns, stride) = match parameters {
            Parameters::Grid(u, v) => (u, v, 1),
            Parameters::List(list) => (&[0.0][..], list, self.knots.len()),
        };
        let [mut u, mut v] =
            self.tables(&constant, order, [if stride == 2 { batch } else { rows.len() }, batch], cx)?;
        let (mut line, mut work, mut pairs) =
            (IsoCurve::new(&u, &v, cx)?, Default::default(), [Vec::new(), Vec::new()]);
        if stride == 1 {
            u.fill(rows, false);
        }
        for (number, mut list) in columns.chunks(batch * stride).enumerate() {
            let (count, mut firsts) = (list.len() / stride, rows);
            if stride == 2 {
                for (axis, values) in pairs.iter_mut().enumerate() {
                    values.clear();
                    values.extend(list.iter().skip(axis).step_by(2));
                }
                (firsts, list) = (&pairs[0], &pairs[1]);
            }
            if !self.is_triangle() {
                v.fill(list, false);
                if stride == 2 {
                    u.fill(firsts, false);
                }
            }
            for row in 0..rows.len() {
                let results =
                    &mut results[(row * (columns.len() / stride) + number * batch) * width..][..count * width];
                let jets = if is_derived { &mut scratch[..count * size] } else { &mut *results };
                let run = if stride == 2 { 1 } else { count };
                for (i, jets) in jets.chunks_exact_mut(run * size).enumerate() {
                    if let Shape::Triangle(degree) = self.shape {
                        triangle::evaluate((self.net, degree), [firsts[i], list[i]], &mut jet, &mut work, jets);
                        cx.tick(size * p * p * p)?;
                    } else {
                        line.evaluate(self.net, (&u, row + i), (&v, i..i + run), &mut jet, jets);
                        cx.tick(run * size * p * q.max(order))?;
                    }
                }
                if order > 0 {
                    jet::check_range(jets)?;
                }
                for (i, (jet, result)) in scratch.chunks_exact_mut(size).zip(results.chunks_mut(width)).enumerate() {
                    let place = [firsts[if stride == 2 { i } else { row }], list[i]];
                    self.derive(quantity, &place[2 - self.knots.len()..], jet, result, cx)?;
                }
            }
        }
        Ok(())
    }
}

macro_rules! evaluation {
    ($($kind:ty),+) => {$(
        impl $kind {
            /// The value and all derivatives up to `order` at `[t]` or `[u, v]`, one vector after the other. A curve
            /// gives C, C′, C″, …, and a surface or triangle S, Su, Sv, Suu, Suv, Svv, Suuu, …. At a knot they are
            /// those of the span after it, except at the end of the domain.
            pub fn derivatives(&self, parameters: &[f64], order: usize) -> Result<Vec<f64>> {
                GeometryView::from(self).jet(parameters, [false; 2], order)
            }

            /// The `quantity` at many parameters, one result after the other. Points and derivatives have the bits
            /// that [`Self::derivatives`] gives.
            pub fn sample(&self, parameters: Parameters<'_>, quantity: Quantity, cx: &Context) -> Result<Vec<f64>> {
                GeometryView::from(self).sample(parameters, quantity, cx)
            }
        }
    )+};
}

evaluation!(Bezier, Spline, Geometry);

impl Spline {
    /// The points on a grid of parameters, of which a curve takes the first list.
    pub(crate) fn grid(&self, [us, vs]: &[Vec<f64>; 2], cx: &Context) -> Result<Vec<f64>> {
        let at = if self.knots.len() == 1 { Parameters::List(us) } else { Parameters::Grid(us, vs) };
        self.sample(at, Quantity::Point, cx)
    }
}
