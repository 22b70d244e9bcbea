//! The difference of two Bézier functions as one: (N₁·W₂ − N₂·W₁) / (W₁·W₂). Between polynomials each W is the
//! constant 1 at the degree that the other function lacks, so the same products elevate them.
//!
//! This is the product of `algebra::Polynomial` once more, because it runs for every cell of every proof of distance.
//! Here the tables are built once for all cells, and the coordinates share a vector register.

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::{basis_factors, rows};
use crate::geometry::bezier::Shape;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{Lanes, QuadLanes, vectorised};
use crate::{Context, Result};

/// The layout of a net, and the multinomial coefficient of each point. With these factors a product is a convolution.
struct NetLayout {
    rows: Vec<Range<usize>>,
    factors: Vec<f64>,
}

impl NetLayout {
    fn new(shape: Shape) -> Self {
        Self { rows: rows(shape), factors: basis_factors(shape, 0) }
    }
}

struct Tables {
    numerators: [NetLayout; 2],
    /// What each numerator is multiplied by.
    multipliers: [NetLayout; 2],
    /// The layout of the difference, with the reciprocals of its factors.
    result: NetLayout,
    /// Most often a polynomial cubic is subtracted from a curve of no lower degree. This is then the matrix that
    /// elevates the cubic, with a row for each point.
    cubic: Option<Vec<Quad>>,
}

impl Tables {
    fn elevation(&self) -> Vec<Quad> {
        let (own, added) = (&self.numerators[1].factors, &self.multipliers[1].factors);
        let entry = |i: usize, k: usize| i.checked_sub(k).and_then(|d| added.get(d)).map_or(0.0, |d| own[k] * d);
        let rows = self.result.factors.iter().enumerate();
        rows.map(|(i, &factor)| quad::scaled(factor, std::array::from_fn(|k| entry(i, k)))).collect()
    }
}

/// Forms the differences of many pairs of the same shapes.
pub(super) struct Difference {
    pub(super) shape: Shape,
    /// Whether the difference has weights.
    pub(super) rational: bool,
    /// The most roundings that `form` adds to one term.
    pub(super) roundings: usize,
    tables: Arc<Tables>,
    scaled: Vec<Quad>,
}

impl Difference {
    pub(super) fn new(shapes: [Shape; 2], rational: bool, blocks: usize, cx: &Context) -> Result<Self> {
        let [a, b] = shapes.map(Shape::degrees);
        let degrees = [0, 1].map(|axis| if rational { a[axis] + b[axis] } else { a[axis].max(b[axis]) });
        let (shape, total) = (shapes[0].with_degrees(degrees), degrees[0] + degrees[1]);
        // Beyond this the multinomial coefficients overflow.
        if total > 1000 {
            fail!(LimitExceeded, "the difference would have degrees {degrees:?}, which add up to more than 1000");
        }
        let others = [a, b].map(|own| shape.with_degrees([degrees[0] - own[0], degrees[1] - own[1]]));
        let key = [a[0], a[1], b[0], b[1], shape.directions(), shape.count(), usize::from(rational)];
        let tables = cx.cached(key, || {
            let mut result = NetLayout::new(shape);
            result.factors.iter_mut().for_each(|factor| *factor = 1.0 / *factor);
            let (numerators, multipliers) = (shapes.map(NetLayout::new), others.map(NetLayout::new));
            let tables = Tables { numerators, multipliers, result, cubic: None };
            let is_common = !rational && shapes == [shape, Shape::Curve(3)];
            Ok(Tables { cubic: is_common.then(|| tables.elevation()), ..tables })
        })?;
        let terms: usize = (0..2).map(|which| shapes[which].count().min(others[which].count())).sum();
        // The three multinomials in a term are exact while the degree is low. Applying them takes six more roundings.
        let roundings = terms + 6 + if total > 30 { 2 * total + 3 } else { 0 };
        let terms = if tables.cubic.is_some() && blocks == 1 { 0 } else { shapes[0].count().max(shapes[1].count()) };
        let scaled = cx.filled(terms * blocks, quad::ZERO)?;
        Ok(Self { shape, rational, roundings, tables, scaled })
    }

    /// Writes the difference of two homogeneous nets to `result`.
    pub(super) fn form(&mut self, nets: [&[Quad]; 2], blocks: usize, result: &mut [Quad], cx: &Context) -> Result<()> {
        if let (Some(rows), 1, Ok(cubic)) = (&self.tables.cubic, blocks, <&[Quad; 4]>::try_from(nets[1])) {
            vectorised!(|v| {
                let [a, b, c, d] = [v.load(cubic[0]), v.load(cubic[1]), v.load(cubic[2]), v.load(cubic[3])];
                for ((difference, &point), row) in result.iter_mut().zip(nets[0]).zip(rows) {
                    let first = v.splat(row[0]) * a + v.splat(row[1]) * b;
                    *difference = (v.load(point) - (first + (v.splat(row[2]) * c + v.splat(row[3]) * d))).quad();
                }
            });
            return Ok(());
        }
        vectorised!(|v| self.multiply(v, nets, blocks, result, cx), where blocks == 1)
    }

    #[inline(always)]
    fn multiply<V: QuadLanes>(
        &mut self,
        v: V,
        nets: [&[Quad]; 2],
        blocks: usize,
        result: &mut [Quad],
        cx: &Context,
    ) -> Result<()> {
        let Tables { numerators, multipliers, result: layout, .. } = &*self.tables;
        result.fill(quad::ZERO);
        for which in 0..2 {
            let (numerator, multiplier) = (&numerators[which], &multipliers[which]);
            let points = self.scaled.chunks_exact_mut(blocks).zip(nets[which].chunks_exact(blocks));
            for ((scaled, point), &factor) in points.zip(&numerator.factors) {
                let factor = if which == 0 { factor } else { -factor };
                scaled.iter_mut().zip(point).for_each(|(scaled, &value)| *scaled = quad::scaled(factor, value));
                // The first product alone supplies the denominator.
                if which == 1 {
                    scaled[blocks - 1][3] = 0.0;
                }
            }
            for (shift, row) in multiplier.rows.iter().enumerate() {
                for (column, index) in row.clone().enumerate() {
                    let weight = if self.rational { nets[1 - which][(index + 1) * blocks - 1][3] } else { 1.0 };
                    let factor = v.splat(multiplier.factors[index] * weight);
                    for (terms, sums) in numerator.rows.iter().zip(&layout.rows[shift..]) {
                        let terms = &self.scaled[terms.start * blocks..terms.end * blocks];
                        for (sum, &term) in result[(sums.start + column) * blocks..].iter_mut().zip(terms) {
                            *sum = (v.load(*sum) + factor * v.load(term)).quad();
                        }
                    }
                }
                cx.tick(4 * row.len() * nets[which].len())?;
            }
        }
        for (point, &factor) in result.chunks_exact_mut(blocks).zip(&layout.factors) {
            point.iter_mut().for_each(|value| *value = quad::scaled(factor, *value));
        }
        Ok(())
    }
}
