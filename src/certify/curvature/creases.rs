//! The angle by which a surface bends across knot lines and seams, where curvature does not show it.

use super::Curvatures;
use crate::algebra::span::KnotSpan;
use crate::algebra::{Ball, Field, Region, SpanEdge, Subpatch};
use crate::certify::range::{CellTree, Estimate, HIGH, LOW, RangeProblem, TaylorModel};
use crate::geometry::evaluate::GeometryView;
use crate::geometry::spline::{Geometry, Spline};
use crate::geometry::vector;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// The sine of the angle, positive for a bend towards the normal, and its cosine.
const SINE: usize = 1;
const COSINE: usize = 2;

/// Two edges count as meeting if they are this near, as a part of the surface's size.
const MEETING: f64 = 1e-7;
/// The halvings that one question may spend: so many for all joints, and so many more for each.
const EFFORT: [usize; 2] = [50_000, 32];

/// How the creases bend to one side. In each direction, the largest angles of all knot lines add up.
#[derive(Default)]
pub(crate) struct Bend {
    /// The sharpest crease, if the sum is proved to pass the tolerated angle.
    pub(crate) witness: Option<[f64; 2]>,
    /// The creases that count, unless the sum is proved to stay within it.
    pub(crate) open: Vec<Region>,
}

/// What is proved of the joints where the surface need not be tangent-continuous.
#[derive(Default)]
pub(crate) struct Creases {
    /// The bends away from the normal, and those towards it.
    pub(crate) bends: [Bend; 2],
    /// Where the surface comes apart, folds right back, or has no angle.
    pub(crate) doubts: Vec<Region>,
}

/// An edge between two spans, across `axis`, as a single chart.
#[derive(Clone, Copy)]
struct SharedEdge<'a> {
    curvatures: &'a Curvatures<'a>,
    axis: Axis,
    /// The spans before and after it.
    charts: [usize; 2],
    /// The order to which repeated control points make the derivative across vanish in each.
    orders: [usize; 2],
}

impl Creases {
    pub(crate) fn new(curvatures: &Curvatures, angle: f64, cx: &Context) -> Result<Self> {
        let mut creases = Self::default();
        let Geometry::Spline(spline) = curvatures.surface.geometry else { return Ok(creases) };
        let (counts, spans) = (Axis::BOTH.map(|axis| spline.knots[axis].spans().count()), curvatures.spans.len());
        for (axis, stride) in [(Axis::U, counts[1]), (Axis::V, 1)] {
            // Together, the angles are known to an eighth of the tolerated one.
            let slack = 0.125 * angle / counts[axis] as f64;
            let (mut sums, mut open) = ([[0.0; 2]; 2], [Vec::new(), Vec::new()]);
            let mut sharpest = [(0.0, [0.0; 2]); 2];
            for place in 0..counts[axis] {
                // For each side, an angle that the knot line reaches and one that it does not pass.
                let mut line = [[0.0f64; 2]; 2];
                for row in 0..counts[axis.other()] {
                    let first = if axis == Axis::U { row } else { row * counts[1] };
                    let charts = (place..place + counts[axis]).map(|i| first + i % counts[axis] * stride);
                    let Some(joint) = creases.joint(curvatures, spline, axis, charts, cx)? else { continue };
                    let mut tree = CellTree::new(joint, 1, EFFORT[0] / spans + EFFORT[1], cx)?;
                    for side in [LOW, HIGH] {
                        let is_enough =
                            |attained: f64, bound: f64| attained > angle || bound <= attained.max(0.0) + slack;
                        let sine = tree.extreme(SINE, side, is_enough)?;
                        line[side] = [line[side][0].max(sine.attained), line[side][1].max(sine.bound)];
                        open[side].extend(tree.beyond(&sine, slack));
                        if sine.attained > sharpest[side].0 {
                            sharpest[side] = (sine.attained, sine.at);
                        }
                    }
                    // A surface that folds right back has a small sine too.
                    let unfolded = 1.0 - angle * angle;
                    let fold = tree.compare(COSINE, LOW, unfolded)?;
                    creases.doubts.extend(tree.beyond(&fold, unfolded));
                    let without_angle = tree.singular_cells().filter(|(.., cell)| !joint.is_in_strip(cell[0]));
                    creases.doubts.extend(without_angle.map(|(_, region, _)| region));
                }
                sums = [LOW, HIGH].map(|side| [0, 1].map(|k| sums[side][k] + line[side][k]));
            }
            for (side, bend) in Side::BOTH.into_iter().zip(&mut creases.bends) {
                bend.witness = bend.witness.or((sums[side][0] > angle).then_some(sharpest[side].1));
                if sums[side][1] > angle {
                    bend.open.append(&mut open[side]);
                }
            }
        }
        Ok(creases)
    }

    /// The joint after the first of `charts`, which run along `axis` and round the seam, if it can be a crease.
    fn joint<'a>(
        &mut self,
        curvatures: &'a Curvatures<'a>,
        spline: &Spline,
        axis: Axis,
        mut charts: impl Iterator<Item = usize>,
        cx: &Context,
    ) -> Result<Option<SharedEdge<'a>>> {
        let (Curvatures { surface, spans, .. }, knots) = (curvatures, &spline.knots[axis]);
        // A span whose lines of control points are all equal has no area, so its neighbours meet.
        let has_area =
            |&chart: &usize| surface.repeated_lines(&spans[chart], SpanEdge { axis, side: Side::Start }) < knots.degree;
        let Some(before) = charts.next().filter(has_area) else { return Ok(None) };
        let charts = [before, charts.find(has_area).unwrap_or(before)];
        let [(repeats, first), (_, second)] =
            [(charts[0], Side::End), (charts[1], Side::Start)].map(|(chart, side)| {
                let span = &spans[chart];
                let repeats = span.knots(spline, axis).iter().filter(|&&knot| knot == span.domain[axis][side]).count();
                // Only if all lines that act at the knot are equal does the surface stand still there.
                let lines = surface.repeated_lines(span, SpanEdge { axis, side });
                (repeats, if lines + repeats >= knots.degree { lines } else { 0 })
            });
        let joint = SharedEdge { curvatures, axis, charts, orders: [first, second] };
        let (is_seam, [before, after]) = (charts[1] <= charts[0], joint.spans());
        if before.domain[axis][1] == after.domain[axis][0] && repeats <= knots.degree {
            return Ok((repeats == knots.degree || first + second > 0).then_some(joint));
        }
        let meets = joint.meets(spline, MEETING * surface.size, cx)?;
        if !meets && !is_seam {
            self.doubts.push(before.region(SpanEdge { axis, side: Side::End }.part([0.0, 1.0])));
        }
        Ok(meets.then_some(joint))
    }
}

impl SharedEdge<'_> {
    fn spans(&self) -> [&KnotSpan; 2] {
        self.charts.map(|chart| &self.curvatures.spans[chart])
    }

    /// Whether a part of the joint is in a thin strip at the boundary, as where it runs into a pole.
    fn is_in_strip(&self, part: [f64; 2]) -> bool {
        let is_in_strip = |edge| self.charts.iter().any(|&chart| self.curvatures.is_in_strip(chart, edge, part));
        Side::BOTH.into_iter().any(|side| is_in_strip(SpanEdge { axis: self.axis.other(), side }))
    }

    /// Whether the two edges are within `distance` of each other, at as many points as determine them.
    fn meets(&self, spline: &Spline, distance: f64, cx: &Context) -> Result<bool> {
        let steps = 2 * spline.knots[self.axis.other()].degree + 1;
        let view = GeometryView::from(spline);
        for step in 0..=steps {
            cx.tick(10 * spline.shape().count())?;
            let along = (step as f64 + 0.5) / (steps + 1) as f64;
            let at = |k: usize, side: Side| self.spans()[k].parameters(SpanEdge { axis: self.axis, side }.point(along));
            let before = view.jet(&at(0, Side::End), [true; 2], 0)?;
            if vector::distance(&before, &view.jet(&at(1, Side::Start), [false; 2], 0)?) > distance {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The quantities, from the squared lengths of the two normals and of the edge's tangent, and from the numerators of
/// the sine and the cosine.
fn quantities([before, after, edge, sine, cosine]: [TaylorModel; 5]) -> [TaylorModel; 3] {
    let normals = before * after;
    let mut all = normals * edge;
    if [before, after, edge].iter().any(|square| square.range[0] <= 0.0) {
        all.range[0] = all.range[0].min(0.0);
    }
    let inverse = normals.reciprocal().root();
    [all, sine * inverse * edge.reciprocal().root(), cosine * inverse]
}

impl RangeProblem for SharedEdge<'_> {
    fn locate(&self, _chart: usize, cell: Region) -> (KnotSpan, Region) {
        (*self.spans()[0], SpanEdge { axis: self.axis, side: Side::End }.part(cell[0]))
    }

    fn polynomials(&mut self, _chart: usize, cx: &Context) -> Result<Subpatch> {
        let (axis, surface) = (self.axis, self.curvatures.surface);
        let along = |k: usize, side: Side| {
            let span = surface.span::<Ball>(self.spans()[k], cx);
            span.map(|span| span.along_edge(SpanEdge { axis, side }, self.orders[k]))
        };
        let (before, after) = (along(0, Side::End)?, along(1, Side::Start)?);
        let (first, second, edge) = (before.normal(cx)?, after.normal(cx)?, before.tangent(axis.other(), cx)?);
        let turn = if axis == Axis::U { second.cross(&first, cx)? } else { first.cross(&second, cx)? };
        let pairs = [(&first, &first), (&second, &second), (&edge, &edge), (&turn, &edge), (&first, &second)];
        let products = pairs.into_iter().map(|(a, b)| a.dot(b, cx).map(Field::into_scalar));
        let mut whole = Subpatch::whole(products.collect::<Result<Vec<_>>>()?, cx)?;
        // Where a crease runs into a pole it has no angle.
        for side in Side::BOTH {
            if self.charts.iter().any(|&chart| self.curvatures.is_pole(chart, SpanEdge { axis: axis.other(), side })) {
                whole.polynomials[0].blur_edge(SpanEdge { axis: Axis::U, side });
            }
        }
        Ok(whole)
    }

    fn estimates(&self, _chart: usize, part: &Subpatch) -> Vec<Estimate> {
        Estimate::of_formula(part, &Default::default(), quantities)
    }

    fn singular_width(&self, _chart: usize, _axis: Axis) -> f64 {
        self.curvatures.singular_width(self.charts[0], self.axis.other())
    }
}
