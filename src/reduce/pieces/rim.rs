//! A *rim* is one boundary of a surface, reduced from its own data alone. Pieces that take their outer edges from it
//! meet the pieces of any other surface with that boundary, however each is split.

use super::curve;
use super::fitter::{PieceFitter, Source};
use crate::geometry::bezier::{Bezier, Net};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::kernel::stencil::Stencil;
use crate::reduce::{Effort, Options, Piece, Splitting};
use crate::{Context, Result};

pub(super) struct Rim<'a> {
    boundary: Spline,
    pieces: Vec<Piece>,
    /// Whether the pieces run backwards, over the negated parameters. Both neighbours choose the same direction.
    reversed: bool,
    /// About how many pieces the tolerance alone would need.
    pub(super) plain_count: usize,
    cx: &'a Context,
}

impl<'a> Rim<'a> {
    /// Reduces the curve with `knots` whose control points are those of `net` at `indices`. It runs along `axis`.
    pub(super) fn new(
        fitter: &PieceFitter<'a>,
        axis: Axis,
        knots: &Knots,
        net: &Net,
        mut indices: Vec<usize>,
    ) -> Result<Self> {
        let point = |&index: &usize| net.point(index);
        let reversed = indices.iter().rev().map(point).lt(indices.iter().map(point));
        let mut knots = knots.clone();
        if reversed {
            indices.reverse();
            knots.values = knots.values.iter().rev().map(|knot| -knot).collect();
        }
        let net = net.combine([net.count(), 1], Axis::U, &Stencil::selection(indices, fitter.cx)?, fitter.cx)?;
        let boundary = Spline { knots: vec![knots], net };
        // The rest of the tolerance and the angle is left to the interior.
        let parts = if fitter.spreads_rims() { 3.0 } else { 2.0 };
        let options = Options {
            degree: [fitter.joined.degree[axis]; 2],
            tolerance: fitter.asked.tolerance.map(|tolerance| (tolerance / parts).max(0f64.next_up())),
            max_angle: fitter.asked.max_angle.filter(|_| fitter.asked.tolerance.is_some()).map(|angle| angle / 16.0),
            splitting: Splitting::Halving,
            // Each neighbour chooses for itself whether high effort pays, so the rim must not depend on that.
            method: fitter.asked.method,
            effort: Effort::Fast,
            simplify: false,
            ..fitter.joined.clone()
        };
        let mut own = PieceFitter::new(Source::Spline(&boundary), &options, fitter.cx);
        own.reports = false;
        let pieces = curve::split(&own, &boundary)?;
        let plain_count = boundary.count() + pieces.iter().filter(|piece| !own.is_set_by_angle(piece)).count();
        Ok(Self { pieces, boundary, reversed, plain_count, cx: fitter.cx })
    }

    /// The parameters at which its pieces meet. The surface must be cut there too.
    pub(super) fn cuts(&self) -> impl Iterator<Item = f64> + '_ {
        self.pieces[1..].iter().map(|piece| self.own(piece.domain[0][0]))
    }

    /// Makes the control points of `fit` at `indices` follow the rim from `range[0]` to `range[1]`, between two cuts.
    pub(super) fn lay_edge(&self, range: [f64; 2], fit: &mut Bezier, mut indices: Vec<usize>) -> Result<()> {
        let mut range = range.map(|t| self.own(t));
        if range[1] < range[0] {
            range.reverse();
            indices.reverse();
        }
        let piece = self.piece_up_to(range[1]);
        let edge = Spline::from_bezier(&piece.bezier, &piece.domain)?.restrict(Axis::U, range, self.cx)?;
        let edge = edge.elevate([indices.len() - 1, 0], self.cx)?;
        indices.into_iter().enumerate().for_each(|(from, to)| fit.net.put(to, &edge.net, from));
        Ok(())
    }

    /// Puts control point `index` of `fit` on the rim at `t`, with the bits that an edge from or to there gets.
    pub(super) fn lay_point(&self, t: f64, fit: &mut Bezier, index: usize) -> Result<()> {
        let t = self.own(t);
        let piece = self.piece_up_to(t);
        let start = piece.domain[0][0];
        if t == start {
            fit.net.put(index, &piece.bezier.net, 0);
        } else {
            let edge = Spline::from_bezier(&piece.bezier, &piece.domain)?.restrict(Axis::U, [start, t], self.cx)?;
            fit.net.put(index, &edge.net, edge.count() - 1);
        }
        Ok(())
    }

    /// Moves `point` by a part of the way from the boundary to the rim at `t`. `nearness` is 1 on this boundary and 0
    /// on the far side. Moving only the outermost pieces would tilt their normals, the more so the narrower they are.
    pub(super) fn pull(&self, t: f64, nearness: f64, point: &mut [f64]) -> Result<()> {
        let t = self.own(t);
        let piece = self.piece_up_to(t);
        let [start, end] = piece.domain[0];
        let (from, to) = (self.boundary.evaluate(&[t])?, piece.bezier.evaluate(&[(t - start) / (end - start)])?);
        point.iter_mut().zip(from.iter().zip(to)).for_each(|(x, (from, to))| *x += nearness * nearness * (to - from));
        Ok(())
    }

    fn piece_up_to(&self, t: f64) -> &Piece {
        &self.pieces[self.pieces.partition_point(|piece| piece.domain[0][1] < t)]
    }

    /// Converts between the surface's parameter and the rim's own, either way.
    fn own(&self, t: f64) -> f64 {
        if self.reversed { 0.0 - t } else { t }
    }
}
