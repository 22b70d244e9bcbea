//! Jets of a tensor product along one parameter line. The net is summed over u once for the line, which leaves a
//! curve in v. A curve is such a line itself.

use std::ops::Range;

use super::basis::BasisTable;
use super::jet::{CoordinateGroup, HomogeneousJet};
use crate::geometry::bezier::Net;
use crate::kernel::simd::{Plain, specialised, vectorised};
use crate::{Context, Result};

/// The curve in v at one value of u, as far as it has been computed.
pub(super) struct IsoCurve {
    /// A ring buffer of the columns that were last summed over u, since neighbouring spans share most of theirs. It
    /// holds the index of each column, and the control point that its sums are relative to.
    columns: Vec<(usize, Plain)>,
    sums: Vec<Plain>,
    /// The sums of one span relative to one origin, order by order in u.
    span: Vec<Plain>,
}

impl IsoCurve {
    pub(super) fn new(u: &BasisTable<'_>, v: &BasisTable<'_>, cx: &Context) -> Result<Self> {
        let ring = (v.knots.degree + 1).next_power_of_two();
        let (sums, span) = (ring * u.orders, (v.knots.degree + 1) * u.orders);
        let (sums, span) = (cx.filled(sums, Plain::ZERO)?, cx.filled(span, Plain::ZERO)?);
        Ok(Self { columns: vec![(0, Plain::ZERO); ring], sums, span })
    }

    /// Writes the jets at parameter number `row` of `u` and the parameters `range` of `v`.
    pub(super) fn evaluate(
        &mut self,
        net: &Net,
        u: (&BasisTable<'_>, usize),
        v: (&BasisTable<'_>, Range<usize>),
        jet: &mut HomogeneousJet,
        output: &mut [f64],
    ) {
        let (dimension, order) = (net.dimension, jet.order);
        vectorised!(|_| match (dimension, order) {
            (3, 0) => self.evaluate_here((net, 3, 0), u, v, jet, output),
            (3, _) => self.evaluate_here((net, 3, order), u, v, jet, output),
            _ => self.evaluate_here((net, dimension, order), u, v, jet, output),
        }, or self.evaluate_here((net, dimension, order), u, v, jet, output));
    }

    #[inline(always)]
    fn evaluate_here(
        &mut self,
        (net, dimension, order): (&Net, usize, usize),
        (u, row): (&BasisTable<'_>, usize),
        (v, range): (&BasisTable<'_>, Range<usize>),
        jet: &mut HomogeneousJet,
        output: &mut [f64],
    ) {
        let (size, orders) = if order == 0 { (dimension, 1) } else { (output.len() / range.len(), u.orders) };
        let width = v.knots.degree + 1;
        for coordinates in CoordinateGroup::of(net, dimension) {
            self.columns.iter_mut().for_each(|column| column.0 = usize::MAX);
            let (mut index, mut rest) = (range.start, &mut *output);
            for run in v.supports[range.clone()].chunk_by(|a, b| a == b) {
                let outputs;
                (outputs, rest) = rest.split_at_mut(run.len() * size);
                let origin = self.load(coordinates, orders, (u, row), (v, index));
                let functions = v.functions_of(index..index + run.len());
                index += run.len();
                if order == 0 {
                    if dimension == 3 {
                        specialised!(width == 2 | 3 | 4 | 6 => points(coordinates, (&self.span[..width], origin), functions, outputs));
                    } else {
                        points(coordinates, (&self.span[..width], origin), functions, outputs);
                    }
                    continue;
                }
                for (functions, output) in functions.chunks_exact(width * v.orders).zip(outputs.chunks_exact_mut(size))
                {
                    // First derivatives of a surface have a loop of their own, since every normal needs them.
                    if (jet.order, u.orders, v.orders) == (1, 2, 2) {
                        let ((along, across), (values, slopes)) =
                            (self.span.split_at(width), functions.split_at(width));
                        let [mut value, mut in_u, mut in_v] = [Plain::ZERO; 3];
                        for (((&along, &across), &factor), &slope) in along.iter().zip(across).zip(values).zip(slopes) {
                            (value, in_u, in_v) =
                                (value + along * factor, in_u + across * factor, in_v + along * slope);
                        }
                        coordinates.store_first_order(&[value, in_u, in_v], origin, output);
                        continue;
                    }
                    for a in 0..u.orders {
                        for b in 0..v.orders.min(jet.order + 1 - a) {
                            jet.set(a, b, combine(&self.span[a * width..][..width], &functions[b * width..]));
                        }
                    }
                    jet.store(coordinates, origin, output);
                }
            }
        }
    }

    /// Fills `span` with `orders` orders in u for parameter number `index` of `v`, and returns its origin.
    #[inline(always)]
    fn load(
        &mut self,
        coordinates: CoordinateGroup<'_>,
        orders: usize,
        (u, row): (&BasisTable<'_>, usize),
        (v, index): (&BasisTable<'_>, usize),
    ) -> Plain {
        let (across, along, stride) = (u.supports[row], v.supports[index], v.knots.count());
        let (height, width, functions) = (u.knots.degree + 1, v.knots.degree + 1, u.functions_of(row..row + 1));
        let origin = coordinates.point(across.origin * stride + along.origin);
        for (j, column) in (along.first..along.first + width).enumerate() {
            let slot = column & (self.columns.len() - 1);
            let sums = &mut self.sums[slot * orders..][..orders];
            if self.columns[slot].0 != column {
                let base = coordinates.point(across.origin * stride + column);
                self.columns[slot] = (column, base);
                for (a, sum) in sums.iter_mut().enumerate() {
                    *sum = coordinates.combine(
                        (across.first * stride + column, stride),
                        base,
                        &functions[a * height..][..height],
                    );
                }
            }
            let shift = self.columns[slot].1 - origin;
            for (a, &sum) in sums.iter().enumerate() {
                let weight = if coordinates.weights.is_some() { sum.0[3] } else { f64::from(a == 0) };
                self.span[a * width + j] = sum + shift * weight;
            }
        }
        origin
    }
}

/// Writes a point of the `span` for each set of `functions`.
#[inline(always)]
fn points(
    coordinates: CoordinateGroup<'_>,
    (span, origin): (&[Plain], Plain),
    mut functions: &[f64],
    mut output: &mut [f64],
) {
    while let Some(own) = functions.split_off(..span.len()) {
        coordinates.store(coordinates.cartesian(combine(span, own), origin), output);
        output = &mut output[coordinates.dimension..];
    }
}

#[inline(always)]
fn combine(points: &[Plain], factors: &[f64]) -> Plain {
    let mut sum = Plain::ZERO;
    for (&point, &factor) in points.iter().zip(factors) {
        sum = sum + point * factor;
    }
    sum
}
