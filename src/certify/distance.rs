//! The proved distance between two curves or surfaces at equal parameters.

use super::difference::Difference;
use super::hull::{Excess, Goal, Search, rounding_term};
use crate::Result;
use crate::bezier::frame::{Frame, Window};
use crate::bezier::{Bezier, Shape, triangle};
use crate::kernel::Context;
use crate::kernel::quad::{self, Quad};
use crate::spline::cut::{self, Cell};
use crate::spline::{Geometry, Knots, Spline};

const UNIT_SQUARE: [[f64; 2]; 2] = [[0.0, 1.0]; 2];

/// Proved bounds on the largest distance between two functions at equal parameters, rounding included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    /// The functions are at least this far apart somewhere.
    pub lower: f64,
    /// They are nowhere further apart. This is at most 1.05 times `lower`, plus a term for rounding.
    pub upper: f64,
}

impl Spline {
    /// The distance from a spline over the same domain. Degrees, knots and weights may differ.
    pub fn distance(&self, other: &Self, cx: &Context) -> Result<Distance> {
        check_alike([self.shape(), other.shape()], [self.dimension(), other.dimension()])?;
        for (own, other) in self.knots.iter().map(Knots::domain).zip(other.knots.iter().map(Knots::domain)) {
            require!(own == other, "the domains differ: {own:?} and {other:?}");
        }
        if self == other {
            Ok(Distance { lower: 0.0, upper: 0.0 })
        } else {
            spline_distance(self, other, Goal::TIGHT, cx)
        }
    }
}

impl Bezier {
    /// The distance from a function of the same kind. Degrees and weights may differ.
    pub fn distance(&self, other: &Self, cx: &Context) -> Result<Distance> {
        bezier_distance(self, other, Goal::TIGHT, cx)
    }
}

impl Geometry {
    /// The distance from geometry over the same domain.
    pub fn distance(&self, other: &Self, cx: &Context) -> Result<Distance> {
        match (self, other) {
            (Self::Spline(a), Self::Spline(b)) => a.distance(b, cx),
            (Self::Bezier(a), Self::Bezier(b)) => a.distance(b, cx),
            (Self::Spline(spline), Self::Bezier(bezier)) | (Self::Bezier(bezier), Self::Spline(spline)) => {
                spline.distance(&Spline::from_bezier(bezier, &UNIT_SQUARE[..bezier.shape.directions()])?, cx)
            }
        }
    }

    /// The distance from geometry that stands for a part of this one, over that part. The part of a spline is a spline
    /// whose domain lies within this one's. That of a triangle lies between `corners`, as in [`Bezier::sub_triangle`].
    pub fn distance_from_part(&self, part: &Self, corners: Option<[[f64; 2]; 3]>, cx: &Context) -> Result<Distance> {
        match (self, part, corners) {
            (Self::Spline(whole), Self::Spline(part), None) => spline_distance(whole, part, Goal::TIGHT, cx),
            (Self::Bezier(whole), Self::Bezier(part), Some(corners)) if matches!(whole.shape, Shape::Triangle(_)) => {
                triangle_distance(whole, corners, part, Goal::TIGHT, cx)
            }
            _ => fail!(
                InvalidInput,
                "the part of a spline must be a spline, and that of a triangle a triangle with corners"
            ),
        }
    }
}

pub(crate) fn check_alike([a, b]: [Shape; 2], dimensions: [usize; 2]) -> Result<()> {
    require!(a.kind() == b.kind(), "a {} has no distance from a {}", a.kind(), b.kind());
    require!(dimensions[0] == dimensions[1], "the dimensions differ: {} and {}", dimensions[0], dimensions[1]);
    Ok(())
}

/// Two nets in one frame, and the proof about their difference.
struct Pair {
    nets: [Vec<Quad>; 2],
    blocks: usize,
    difference: Difference,
    search: Search,
}

impl Pair {
    /// Each net is to be cut into pieces of its shape, with `roundings` roundings for the two together.
    fn new(windows: [Window; 2], shapes: [Shape; 2], roundings: usize, goal: Goal, cx: &Context) -> Result<Self> {
        let origin = windows[1].net.point(0);
        let frame = Frame::new(origin, &[&windows[0], &windows[1]]);
        let scales = windows.each_ref().map(|window| window.is_rational().then(|| window.weight_scale()));
        let (a, b) = (frame.lift(&windows[0], scales[0], cx)?, frame.lift(&windows[1], scales[1], cx)?);
        let difference = Difference::new(shapes, scales != [None; 2], frame.blocks(), cx)?;
        // Lifting takes two roundings, and a length one for each coordinate.
        let roundings = roundings + difference.roundings + 2 + origin.len();
        let search = Search::new(difference.shape, difference.rational, frame.scale, a.1 + b.1, roundings, goal);
        Ok(Self { nets: [a.0, b.0], blocks: frame.blocks(), difference, search })
    }

    /// The distance, when each net is one piece.
    fn single(mut self, cx: &Context) -> Result<Distance> {
        self.difference.form([&self.nets[0], &self.nets[1]], self.blocks, self.search.piece(self.blocks, cx)?, cx)?;
        self.search.examine(UNIT_SQUARE, self.blocks, cx)?;
        Ok(self.search.finish(true))
    }
}

pub(crate) fn bezier_distance(a: &Bezier, b: &Bezier, goal: Goal, cx: &Context) -> Result<Distance> {
    check_alike([a.shape, b.shape], [a.dimension(), b.dimension()])?;
    if a == b {
        return Ok(Distance { lower: 0.0, upper: 0.0 });
    }
    Pair::new([Window::whole(&a.net), Window::whole(&b.net)], [a.shape, b.shape], 0, goal, cx)?.single(cx)
}

/// The distance of `result` from the part of the triangle `source` between `corners`, as in `Bezier::sub_triangle`.
pub(crate) fn triangle_distance(
    source: &Bezier,
    corners: [[f64; 2]; 3],
    result: &Bezier,
    goal: Goal,
    cx: &Context,
) -> Result<Distance> {
    check_alike([source.shape, result.shape], [source.dimension(), result.dimension()])?;
    // Only for multiples of the last place of 1 is the third barycentric coordinate exact.
    let exact = |[u, v]: [f64; 2]| [u, v].iter().all(|&t| t >= 0.0 && (t + 1.0) - 1.0 == t) && u + v <= 1.0;
    if !corners.into_iter().all(exact) {
        fail!(Unattainable, "the corners {corners:?} are too fine for a proof");
    }
    let (degree, windows) = (source.shape.degrees()[0], [Window::whole(&source.net), Window::whole(&result.net)]);
    let mut pair = Pair::new(windows, [source.shape, result.shape], 3 * degree, goal, cx)?;
    let corners = corners.map(|[u, v]| [u, v, 1.0 - u - v]);
    let part = triangle::restrict(pair.nets[0].as_flattened(), degree, 4 * pair.blocks, corners, |work| cx.tick(work))?;
    pair.nets[0].as_flattened_mut().copy_from_slice(&part);
    pair.single(cx)
}

/// The distance over the domain of `result`, which must lie within that of `source`.
pub(crate) fn spline_distance(source: &Spline, result: &Spline, goal: Goal, cx: &Context) -> Result<Distance> {
    walk([source, result], goal, None, cx)
}

/// As `spline_distance`, but goes on past the limit, and lists a place in each cell that may be above it.
pub(crate) fn spline_survey(
    source: &Spline,
    result: &Spline,
    goal: Goal,
    cx: &Context,
) -> Result<(Distance, Vec<Excess>)> {
    let mut places = Vec::new();
    Ok((walk([source, result], goal, Some(&mut places), cx)?, places))
}

/// About the rounding term of a proof between `source`, within `radius` of an origin, and a fit of `degrees`.
pub(crate) fn spline_rounding(source: &Spline, degrees: [usize; 2], radius: f64) -> f64 {
    let fit = source.shape().with_degrees(degrees);
    let total: usize = source.shape().degrees().iter().chain(&fit.degrees()).sum();
    rounding_term(2.0 * radius, (cut::ROUNDINGS_PER_DEGREE + 2) * total + 2 * fit.count() + source.dimension() + 11)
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
fn window<'a>(spline: &'a Spline, over: &Spline) -> Window<'a> {
    let mut ranges = [0..1, 0..1];
    for (axis, knots) in spline.knots.iter().enumerate() {
        let [start, end] = over.knots[axis].domain();
        ranges[axis] = knots.span_at(start) - knots.degree..knots.values.partition_point(|&knot| knot < end);
    }
    Window { net: &spline.net, ranges, columns: spline.counts()[1] }
}

/// Examines the difference on each cell of the merged knots. A surface is cut into strips along u, and each strip is
/// transposed and cut as a curve of wide values, so its pieces have u running fastest.
fn walk(splines: [&Spline; 2], goal: Goal, mut places: Option<&mut Vec<Excess>>, cx: &Context) -> Result<Distance> {
    let [source, result] = splines;
    check_alike(splines.map(Spline::shape), splines.map(Spline::dimension))?;
    for (outer, inner) in source.knots.iter().map(Knots::domain).zip(result.knots.iter().map(Knots::domain)) {
        require!(outer[0] <= inner[0] && inner[1] <= outer[1], "the domain {inner:?} does not lie within {outer:?}");
    }
    let windows = splines.map(|spline| window(spline, result));
    let ranges = windows.each_ref().map(|window| window.ranges.clone());
    let shapes = splines.map(|spline| match spline.shape() {
        Shape::Patch(p, q) => Shape::Patch(q, p),
        curve => curve,
    });
    let roundings = cut::ROUNDINGS_PER_DEGREE * shapes.iter().flat_map(|shape| shape.degrees()).sum::<usize>();
    let Pair { nets, blocks, mut difference, mut search } = Pair::new(windows, shapes, roundings, goal, cx)?;
    let cells = |axis: usize| cut::cells(splines.map(|spline| &spline.knots[axis]));
    let cutter = |side: usize, axis: usize, width: usize| {
        Cutter::new(&splines[side].knots[axis], ranges[side][axis].start, width, cx)
    };

    // Examines the cells of the last direction, and returns whether the proof goes on.
    let last = source.knots.len() - 1;
    let widths = splines.map(|spline| if last == 0 { 1 } else { spline.knots[0].degree + 1 });
    let mut cutters = [cutter(0, last, widths[0] * blocks)?, cutter(1, last, widths[1] * blocks)?];
    let mut sweep = |nets: [&[Quad]; 2], strip: [f64; 2]| -> Result<bool> {
        let [a, b] = &mut cutters;
        (a.span, b.span) = (None, None);
        for Cell { range, spans } in cells(last) {
            let a = a.cut(nets[0], widths[0] * blocks, spans[0], range, cx)?;
            let b = b.cut(nets[1], widths[1] * blocks, spans[1], range, cx)?;
            difference.form([a, b], blocks, search.piece(blocks, cx)?, cx)?;
            let Some(mut excess) = search.examine([range, strip], blocks, cx)? else { continue };
            let Some(places) = &mut places else { return Ok(false) };
            excess.at.swap(0, last);
            cx.reserve(places, 1)?;
            places.push(excess);
        }
        Ok(true)
    };
    if last == 0 {
        let complete = sweep([&nets[0], &nets[1]], [0.0; 2])?;
        return Ok(search.finish(complete));
    }

    let rows = [0, 1].map(|side| ranges[side][1].len() * blocks);
    let mut outer = [cutter(0, 0, rows[0])?, cutter(1, 0, rows[1])?];
    let mut strips = [cx.filled(rows[0] * widths[0], quad::ZERO)?, cx.filled(rows[1] * widths[1], quad::ZERO)?];
    for Cell { range, spans } in cells(0) {
        for side in 0..2 {
            let strip = outer[side].cut(&nets[side], rows[side], spans[side], range, cx)?;
            quad::transpose(strip, widths[side], blocks, &mut strips[side]);
        }
        if !sweep([&strips[0], &strips[1]], range)? {
            return Ok(search.finish(false));
        }
    }
    Ok(search.finish(true))
}
