//! Affine and projective maps, which need only move the control points.

use crate::geometry::bezier::{Bezier, Net};
use crate::geometry::spline::Spline;
use crate::geometry::vector::dot;
use crate::kernel::check;
use crate::{Context, Result};

impl Net {
    fn transform(&self, matrix: &[f64], cx: &Context) -> Result<Self> {
        let columns = self.dimension + 1;
        require!(
            matrix.len().is_multiple_of(columns) && matrix.len() >= 2 * columns,
            "matrix has {} numbers, but must have two or more rows of {columns}",
            matrix.len()
        );
        check::finite("matrix", matrix)?;
        let (rows, last_row) = matrix.split_at(matrix.len() - columns);
        let apply = |row: &[f64], index: usize| dot(row, self.point(index)) + row[self.dimension];
        let is_affine = last_row[..self.dimension].iter().all(|&entry| entry == 0.0);
        let (count, dimension, sign) = (self.count(), rows.len() / columns, apply(last_row, 0).signum());
        let (mut points, mut weights) = (cx.with_capacity(count.saturating_mul(dimension))?, cx.with_capacity(count)?);
        for index in 0..count {
            cx.tick(4 * matrix.len())?;
            let depth = apply(last_row, index);
            require!(
                depth * sign > 0.0,
                "the matrix sends control point {index} to infinity or beyond: its last row gives {depth:?} there"
            );
            points.extend(rows.chunks_exact(columns).map(|row| apply(row, index) / depth));
            weights.push(self.weight(index) * if is_affine { 1.0 } else { depth.abs() });
        }
        check::finite("the image's points", &points)?;
        Self::new(count, dimension, points, (self.weights.is_some() || !is_affine).then_some(weights))
    }
}

impl Spline {
    /// The image under a homogeneous `matrix`, given row by row, which multiplies the column (point, 1). It has
    /// `dimension + 1` columns, and one row more than the image has coordinates. With a last row of (0, …, 0, 1) the
    /// map is affine, and the weights stay. Otherwise that row must have the same sign at all control points.
    pub fn transform(&self, matrix: &[f64], cx: &Context) -> Result<Self> {
        Ok(Self { knots: self.knots.clone(), net: self.net.transform(matrix, cx)? })
    }
}

impl Bezier {
    /// The image under an affine or projective map, as in [`Spline::transform`].
    pub fn transform(&self, matrix: &[f64], cx: &Context) -> Result<Self> {
        Ok(Self { shape: self.shape, net: self.net.transform(matrix, cx)? })
    }
}
