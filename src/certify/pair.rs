//! Two functions in one frame, and their Bézier pieces over the cells of the merged knots.

use super::difference::Difference;
use super::hull::PieceFormat;
use crate::geometry::bezier::Shape;
use crate::geometry::bezier::frame::{LocalFrame, SubNet};
use crate::geometry::spline::cut::{self, CommonSpan};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::{Context, Result};

pub(crate) fn check_alike([a, b]: [Shape; 2], dimensions: [usize; 2]) -> Result<()> {
    require!(a.kind() == b.kind(), "a {} has no distance from a {}", a.kind(), b.kind());
    require!(dimensions[0] == dimensions[1], "the dimensions differ: {} and {}", dimensions[0], dimensions[1]);
    Ok(())
}

/// Two functions, moved to a common origin nearby and scaled to a size near 1, ready to be subtracted.
pub(super) struct FramedPair {
    /// The homogeneous control points. No coordinate and no weight is much above 1.
    pub(super) nets: [Vec<Quad>; 2],
    /// The number of quads that hold one point.
    pub(super) blocks: usize,
    pub(super) difference: Difference,
    /// The scale of the frame.
    pub(super) scale: f64,
    /// The sum of the radii of the two nets in the frame.
    pub(super) radius: f64,
    /// The most roundings on the way to the length of a control point of a difference.
    pub(super) roundings: usize,
}

impl FramedPair {
    /// Each net is to be cut into pieces of its shape, with `roundings` roundings for the two together.
    pub(super) fn new(windows: [SubNet; 2], shapes: [Shape; 2], roundings: usize, cx: &Context) -> Result<Self> {
        let origin = windows[1].net.point(0);
        let frame = LocalFrame::new(origin, &[&windows[0], &windows[1]]);
        let scales = windows.each_ref().map(|window| window.is_rational().then(|| window.weight_scale()));
        let (a, b) = (frame.lift(&windows[0], scales[0], cx)?, frame.lift(&windows[1], scales[1], cx)?);
        let (blocks, scale) = (frame.blocks(), frame.scale);
        let difference = Difference::new(shapes, scales != [None; 2], blocks, cx)?;
        // Lifting takes two roundings, and a length one for each coordinate.
        let roundings = roundings + difference.roundings + 2 + origin.len();
        Ok(Self { nets: [a.0, b.0], blocks, difference, scale, radius: a.1 + b.1, roundings })
    }

    /// A source and a result, over the domain of the result, which must lie within that of the source.
    pub(super) fn of_splines(splines: [&Spline; 2], cx: &Context) -> Result<Self> {
        let [source, result] = splines;
        check_alike(splines.map(Spline::shape), splines.map(Spline::dimension))?;
        for (outer, inner) in source.knots.iter().map(Knots::domain).zip(result.knots.iter().map(Knots::domain)) {
            require!(
                outer[0] <= inner[0] && inner[1] <= outer[1],
                "the domain {inner:?} does not lie within {outer:?}"
            );
        }
        let shapes = splines.map(piece_shape);
        let roundings = cut::ROUNDINGS_PER_DEGREE * shapes.iter().flat_map(|shape| shape.degrees()).sum::<usize>();
        Self::new(splines.map(|spline| window(spline, result)), shapes, roundings, cx)
    }

    /// The format of the differences.
    pub(super) fn format(&self) -> PieceFormat {
        let Self { difference: Difference { shape, rational, .. }, scale, radius, roundings, .. } = *self;
        PieceFormat { shape, rational, scale, radius, roundings }
    }

    /// Gives `visit` the two pieces over each cell of the `splines` that the pair was made of, and the ranges of the
    /// cell, until it returns false. Returns whether all cells were visited.
    ///
    /// A surface is cut into strips along u, and each strip is transposed and cut as a curve of wide values. So its
    /// pieces have u running fastest, and the range of v comes first.
    pub(super) fn visit_cells(
        self,
        splines: [&Spline; 2],
        cx: &Context,
        mut visit: impl FnMut(&mut Difference, [&[Quad]; 2], [[f64; 2]; 2]) -> Result<bool>,
    ) -> Result<bool> {
        let Self { nets, blocks, mut difference, .. } = self;
        let ranges = splines.map(|spline| window(spline, splines[1]).ranges);
        let cells = |axis: Axis| cut::cells(splines.map(|spline| &spline.knots[axis]));
        let cutter = |which: usize, axis: Axis, width: usize| {
            Cutter::new(&splines[which].knots[axis], ranges[which][axis].start, width, cx)
        };

        // Visits the cells of the last direction, and returns whether the walk goes on.
        let last = Axis::BOTH[splines[0].knots.len() - 1];
        let widths = splines.map(|spline| if last == Axis::U { 1 } else { spline.knots[0].degree + 1 });
        let mut cutters = [cutter(0, last, widths[0] * blocks)?, cutter(1, last, widths[1] * blocks)?];
        let mut sweep = |nets: [&[Quad]; 2], strip: [f64; 2]| -> Result<bool> {
            let [a, b] = &mut cutters;
            (a.span, b.span) = (None, None);
            for CommonSpan { range, spans } in cells(last) {
                let a = a.cut(nets[0], widths[0] * blocks, spans[0], range, cx)?;
                let b = b.cut(nets[1], widths[1] * blocks, spans[1], range, cx)?;
                if !visit(&mut difference, [a, b], [range, strip])? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        if last == Axis::U {
            return sweep([&nets[0], &nets[1]], [0.0; 2]);
        }

        let rows = [0, 1].map(|which| ranges[which][1].len() * blocks);
        let mut outer = [cutter(0, Axis::U, rows[0])?, cutter(1, Axis::U, rows[1])?];
        let mut strips = [cx.filled(rows[0] * widths[0], quad::ZERO)?, cx.filled(rows[1] * widths[1], quad::ZERO)?];
        for CommonSpan { range, spans } in cells(Axis::U) {
            for which in 0..2 {
                let strip = outer[which].cut(&nets[which], rows[which], spans[which], range, cx)?;
                quad::transpose(strip, widths[which], blocks, &mut strips[which]);
            }
            if !sweep([&strips[0], &strips[1]], range)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The shape of the pieces that `FramedPair::visit_cells` cuts from a spline.
pub(super) fn piece_shape(spline: &Spline) -> Shape {
    match spline.shape() {
        Shape::Patch(p, q) => Shape::Patch(q, p),
        curve => curve,
    }
}

/// Cuts one direction of a spline into cells, and keeps the Bézier form of the last span.
struct Cutter<'a> {
    knots: &'a Knots,
    /// The index of the first control point in the window.
    first: usize,
    span: Option<usize>,
    /// The whole span, and then a part of it.
    nets: Vec<Quad>,
}

impl<'a> Cutter<'a> {
    fn new(knots: &'a Knots, first: usize, width: usize, cx: &Context) -> Result<Self> {
        Ok(Self { knots, first, span: None, nets: cx.filled(2 * (knots.degree + 1) * width, quad::ZERO)? })
    }

    #[inline(always)]
    fn cut(&mut self, net: &[Quad], width: usize, span: usize, range: [f64; 2], cx: &Context) -> Result<&[Quad]> {
        let size = self.nets.len() / 2;
        let (whole, part) = self.nets.split_at_mut(size);
        cx.tick(4 * size * self.knots.degree)?;
        if self.span != Some(span) {
            self.span = Some(span);
            let coefficients = &net[(span - self.knots.degree - self.first) * width..];
            cut::to_bezier(self.knots, span, coefficients, width, whole);
        }
        if range == self.knots.range(span) {
            return Ok(whole);
        }
        cut::restrict(self.knots.degree, whole, width, [self.knots.range(span), range], part);
        Ok(part)
    }
}

/// The control points of `spline` that act on the domain of `over`.
fn window<'a>(spline: &'a Spline, over: &Spline) -> SubNet<'a> {
    let mut ranges = [0..1, 0..1];
    for (axis, knots) in Axis::BOTH.into_iter().zip(&spline.knots) {
        let [start, end] = over.knots[axis].domain();
        ranges[axis] = knots.span_at(start) - knots.degree..knots.values.partition_point(|&knot| knot < end);
    }
    SubNet { net: &spline.net, ranges, columns: spline.counts()[1] }
}
