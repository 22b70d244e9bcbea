//! Two functions in one frame, and their Bézier pieces over the cells of the merged knots.

use super::composition::{Composer, Mapped};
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
    pub(super) fn of_splines(source: &Spline, result: Mapped, cx: &Context) -> Result<Self> {
        let splines = [source, result.spline];
        check_alike(splines.map(Spline::shape), splines.map(Spline::dimension))?;
        result.check()?;
        for (knots, axis) in source.knots.iter().zip(Axis::BOTH) {
            let (outer, inner) = (knots.domain(), result.knots(axis).domain());
            require!(
                outer[0] <= inner[0] && inner[1] <= outer[1],
                "the domain {inner:?} does not lie within {outer:?}"
            );
        }
        let shapes = [source.into(), result].map(piece_shape);
        let roundings = cut::ROUNDINGS_PER_DEGREE * shapes.iter().flat_map(|shape| shape.degrees()).sum::<usize>();
        Self::new(windows(source, result), shapes, roundings + result.roundings(), cx)
    }

    /// The format of the differences.
    pub(super) fn format(&self) -> PieceFormat {
        let Self { difference: Difference { shape, rational, .. }, scale, radius, roundings, .. } = *self;
        PieceFormat { shape, rational, scale, radius, roundings }
    }

    /// Gives `visit` the two pieces over each cell of the splines that the pair was made of, and the ranges of the
    /// cell, until it returns false. Returns whether all cells were visited.
    ///
    /// A surface is cut into strips along u, and each strip is transposed and cut as a curve of wide values. So its
    /// pieces have u running fastest, and the range of v comes first.
    pub(super) fn visit_cells(
        self,
        (source, result): (&Spline, Mapped),
        cx: &Context,
        mut visit: impl FnMut(&mut Difference, [&[Quad]; 2], [[f64; 2]; 2]) -> Result<bool>,
    ) -> Result<bool> {
        let Self { nets, blocks, mut difference, .. } = self;
        let (splines, ranges) = ([source.into(), result], windows(source, result).map(|window| window.ranges));
        let cells = |axis: Axis| cut::cells(splines.map(|spline: Mapped| spline.knots(axis)));
        let cutter = |which: usize, axis: Axis, width: usize| {
            Cutter::new(splines[which], axis, ranges[which][axis].start, width, cx)
        };

        // Visits the cells of the last direction, and returns whether the walk goes on.
        let last = Axis::BOTH[source.knots.len() - 1];
        let widths = splines.map(|spline| if last == Axis::U { 1 } else { spline.degree(Axis::U) + 1 });
        let mut cutters = [cutter(0, last, widths[0] * blocks)?, cutter(1, last, widths[1] * blocks)?];
        let mut sweep = |nets: [&[Quad]; 2], strip: [f64; 2]| -> Result<bool> {
            let [a, b] = &mut cutters;
            a.forget();
            b.forget();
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
pub(super) fn piece_shape(mapped: Mapped) -> Shape {
    match mapped.spline.shape() {
        Shape::Patch(..) => Shape::Patch(mapped.degree(Axis::V), mapped.degree(Axis::U)),
        _ => Shape::Curve(mapped.degree(Axis::U)),
    }
}

/// Cuts one direction of a spline into cells, and keeps the Bézier form of the last span.
struct Cutter<'a> {
    /// Those of the map, if there is one.
    knots: &'a Knots,
    degree: usize,
    composer: Option<Composer<'a>>,
    /// The index of the first control point in the window.
    first: usize,
    span: Option<usize>,
    /// The whole span, and then a part of it.
    nets: Vec<Quad>,
}

impl<'a> Cutter<'a> {
    fn new(mapped: Mapped<'a>, axis: Axis, first: usize, width: usize, cx: &Context) -> Result<Self> {
        let (knots, degree) = (mapped.knots(axis), mapped.degree(axis));
        let composer = mapped.map(axis).map(|map| Composer::new(&mapped.spline.knots[axis], map));
        Ok(Self { knots, degree, composer, first, span: None, nets: cx.filled(2 * (degree + 1) * width, quad::ZERO)? })
    }

    /// Prepares for another net.
    fn forget(&mut self) {
        self.span = None;
        self.composer.iter_mut().for_each(Composer::forget);
    }

    #[inline(always)]
    fn cut(&mut self, net: &[Quad], width: usize, span: usize, range: [f64; 2], cx: &Context) -> Result<&[Quad]> {
        let size = self.nets.len() / 2;
        let (whole, part) = self.nets.split_at_mut(size);
        cx.tick(4 * size * self.degree)?;
        if self.span != Some(span) {
            self.span = Some(span);
            match &mut self.composer {
                Some(composer) => composer.compose(span, net, width, whole),
                None => {
                    cut::to_bezier(self.knots, span, &net[(span - self.degree - self.first) * width..], width, whole)
                }
            }
        }
        if range == self.knots.range(span) {
            return Ok(whole);
        }
        cut::restrict(self.degree, whole, width, [self.knots.range(span), range], part);
        Ok(part)
    }
}

/// The control points of a source and a result that act on the domain of the result.
fn windows<'a>(source: &'a Spline, result: Mapped<'a>) -> [SubNet<'a>; 2] {
    // A composer reads its control points from the first on.
    let own = |axis: Axis| result.map(axis).is_none().then(|| result.spline.knots[axis].domain());
    [window(source, |axis| Some(result.knots(axis).domain())), window(result.spline, own)]
}

/// The control points of `spline` that act `over` a range of each direction, or all where there is no range.
fn window(spline: &Spline, over: impl Fn(Axis) -> Option<[f64; 2]>) -> SubNet<'_> {
    let mut ranges = [0..1, 0..1];
    for (axis, knots) in Axis::BOTH.into_iter().zip(&spline.knots) {
        ranges[axis] = over(axis).map_or(0..knots.count(), |[start, end]| {
            knots.span_at(start) - knots.degree..knots.values.partition_point(|&knot| knot < end)
        });
    }
    SubNet { net: &spline.net, ranges, columns: spline.counts()[1] }
}
