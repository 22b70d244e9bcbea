//! The difference of two Bézier functions as one: (N₁·W₂ − N₂·W₁) / (W₁·W₂). Between polynomials each W is the
//! constant 1 at the degree that the other function lacks, so the same products elevate them.
//!
//! This is the product of `algebra::Polynomial` once more, because it runs for every cell of every proof of distance.
//! Here the tables are built once for all cells, and the coordinates share a vector register.

use std::ops::Range;
use std::sync::Arc;

use super::elevation::Elevation;
use crate::algebra::{basis_factors, rows};
use crate::geometry::bezier::Shape;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, vectorised};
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
    /// Most often a polynomial is subtracted from one of no lower degree in any direction. These are then the matrices
    /// that elevate it along each axis.
    elevations: Option<[Elevation; 2]>,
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
        let key = [a[0], a[1], b[0], b[1], shape.directions(), shape.count(), usize::from(rational), blocks];
        let tables = cx.cached(key, || {
            let mut result = NetLayout::new(shape);
            result.factors.iter_mut().for_each(|factor| *factor = 1.0 / *factor);
            let (numerators, multipliers) = (shapes.map(NetLayout::new), others.map(NetLayout::new));
            let is_common = !rational && shapes[0] == shape && blocks == 1 && !matches!(shape, Shape::Triangle(_));
            let elevations = is_common.then(|| [0, 1].map(|axis| Elevation::new(b[axis], a[axis])));
            Ok(Tables { numerators, multipliers, result, elevations })
        })?;
        let terms: usize = (0..2).map(|which| shapes[which].count().min(others[which].count())).sum();
        // The three multinomials in a term are exact while the degree is low. Applying them takes six more roundings.
        // Elevating one axis after the other takes no more: three for each factor, and shorter sums.
        let roundings = terms + 6 + if total > 30 { 2 * total + 3 } else { 0 };
        let scaled = cx.filled(shapes[0].count().max(shapes[1].count()) * blocks, quad::ZERO)?;
        Ok(Self { shape, rational, roundings, tables, scaled })
    }

    /// Writes the difference of two homogeneous nets to `result`.
    pub(super) fn form(&mut self, nets: [&[Quad]; 2], blocks: usize, result: &mut [Quad], cx: &Context) -> Result<()> {
        let Some([outer, inner]) = &self.tables.elevations else {
            return vectorised!(|v| self.multiply(v, nets, blocks, result, cx), where blocks == 1);
        };
        cx.tick(16 * result.len())?;
        vectorised!(|v| {
            let mut rows = nets[1];
            if inner.is_needed() {
                let elevated = &mut self.scaled[..outer.order * inner.count()];
                for (row, elevated) in rows.chunks_exact(inner.order).zip(elevated.chunks_exact_mut(inner.count())) {
                    inner.apply(v, row, elevated);
                }
                rows = elevated;
            }
            outer.subtract(v, nets[0], rows, inner.count(), result);
        });
        Ok(())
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
