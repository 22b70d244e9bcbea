//! The angle by which a surface bends across knot lines and seams, where curvature does not show it.

use super::curvature::Curvatures;
use super::forms::scalar;
use crate::algebra::span::Span;
use crate::algebra::{Ball, Region};
use crate::certify::range::{Enclosure, Estimate, HIGH, LOW, Model, Subject, Tree};
use crate::geometry::spline::{Geometry, Spline};
use crate::geometry::vector;
use crate::{Context, Result};

/// The sine of the angle, positive for a bend towards the normal, and its cosine.
const SINE: usize = 1;
const COSINE: usize = 2;

/// Edges that are this near, as a part of the surface's size, meet.
const MEETING: f64 = 1e-7;
/// The halvings that one question may spend: so many for all joints, and so many more for each.
const EFFORT: [usize; 2] = [50_000, 32];

/// How the creases bend to one side. In each direction, the largest angles of all knot lines add up.
#[derive(Default)]
pub(super) struct Bend {
    /// The sharpest crease, if the sum is proved to pass the tolerated angle.
    pub(super) witness: Option<[f64; 2]>,
    /// The creases that count, unless the sum is proved to stay within it.
    pub(super) open: Vec<Region>,
}

/// What is proved of the joints where the surface need not be tangent-continuous.
#[derive(Default)]
pub(super) struct Creases {
    /// Away from the normal, and towards it.
    pub(super) bends: [Bend; 2],
    /// Where the surface comes apart, folds right back, or has no angle.
    pub(super) doubts: Vec<Region>,
}

/// An edge between two spans, across `axis`, as a single chart.
#[derive(Clone, Copy)]
struct Joint<'a> {
    curvatures: &'a Curvatures<'a>,
    axis: usize,
    /// The spans before and after it.
    charts: [usize; 2],
    /// The order to which repeated control points make the derivative across vanish in each.
    orders: [usize; 2],
}

impl Creases {
    pub(super) fn new(curvatures: &Curvatures, angle: f64, cx: &Context) -> Result<Self> {
        let mut creases = Self::default();
        let Geometry::Spline(spline) = curvatures.surface.geometry else { return Ok(creases) };
        let (counts, spans) = ([0, 1].map(|axis| spline.knots[axis].spans().count()), curvatures.spans.len());
        for (axis, stride) in [(0, counts[1]), (1, 1)] {
            // Together, the angles are known to an eighth of the tolerated one.
            let slack = 0.125 * angle / counts[axis] as f64;
            let (mut sums, mut open) = ([[0.0; 2]; 2], [Vec::new(), Vec::new()]);
            let mut sharpest = [(0.0, [0.0; 2]); 2];
            for place in 0..counts[axis] {
                // For each side, an angle that the knot line reaches and one that it does not pass.
                let mut line = [[0.0f64; 2]; 2];
                for row in 0..counts[1 - axis] {
                    let first = if axis == 0 { row } else { row * counts[1] };
                    let charts = (place..place + counts[axis]).map(|i| first + i % counts[axis] * stride);
                    let Some(joint) = creases.joint(curvatures, spline, axis, charts, cx)? else { continue };
                    let mut tree = Tree::new(joint, 1, EFFORT[0] / spans + EFFORT[1], cx)?;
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
            for (side, bend) in creases.bends.iter_mut().enumerate() {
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
        axis: usize,
        mut charts: impl Iterator<Item = usize>,
        cx: &Context,
    ) -> Result<Option<Joint<'a>>> {
        let (Curvatures { surface, spans, .. }, knots) = (curvatures, &spline.knots[axis]);
        // A span whose lines of control points are all equal has no area, so its neighbours meet.
        let has_area = |&chart: &usize| surface.repeated_lines(&spans[chart], (axis, 0)) < knots.degree;
        let Some(before) = charts.next().filter(has_area) else { return Ok(None) };
        let charts = [before, charts.find(has_area).unwrap_or(before)];
        let [(repeats, first), (_, second)] = [0, 1].map(|k| {
            let (span, end) = (&spans[charts[k]], 1 - k);
            let local = &knots.values[span.first[axis]..][..2 * knots.degree + 2];
            let repeats = local.iter().filter(|&&knot| knot == span.domain[axis][end]).count();
            // Only if all lines that act at the knot are equal does the surface stand still there.
            let lines = surface.repeated_lines(span, (axis, end));
            (repeats, if lines + repeats >= knots.degree { lines } else { 0 })
        });
        let joint = Joint { curvatures, axis, charts, orders: [first, second] };
        let (is_seam, [before, after]) = (charts[1] <= charts[0], joint.spans());
        if before.domain[axis][1] == after.domain[axis][0] && repeats <= knots.degree {
            return Ok((repeats == knots.degree || first + second > 0).then_some(joint));
        }
        let meets = joint.meets(spline, MEETING * surface.size, cx)?;
        if !meets && !is_seam {
            self.doubts.push(before.region(joint.edge([0.0, 1.0])));
        }
        Ok(meets.then_some(joint))
    }
}

impl Joint<'_> {
    fn spans(&self) -> [&Span; 2] {
        self.charts.map(|chart| &self.curvatures.spans[chart])
    }

    /// Whether a part of the joint is in a thin strip at the boundary, as where it runs into a pole.
    fn is_in_strip(&self, part: [f64; 2]) -> bool {
        (0..4).any(|k| self.curvatures.is_in_strip(self.charts[k / 2], (1 - self.axis, k % 2), part))
    }

    /// A part of the joint, in the unit square of the span before it.
    fn edge(&self, part: [f64; 2]) -> Region {
        if self.axis == 0 { [[1.0; 2], part] } else { [part, [1.0; 2]] }
    }

    /// Compares the edges at as many points as determine them.
    fn meets(&self, spline: &Spline, distance: f64, cx: &Context) -> Result<bool> {
        let steps = 2 * spline.knots[1 - self.axis].degree + 1;
        let view = crate::geometry::evaluate::View::from(spline);
        for step in 0..=steps {
            cx.tick(10 * spline.shape().count())?;
            let along = (step as f64 + 0.5) / (steps + 1) as f64;
            let at = |span: &Span, end: f64| span.parameters(if self.axis == 0 { [end, along] } else { [along, end] });
            let before = view.jet(&at(self.spans()[0], 1.0), [true; 2], 0)?;
            if vector::distance(&before, &view.jet(&at(self.spans()[1], 0.0), [false; 2], 0)?) > distance {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn quantities([before, after, edge, sine, cosine]: [Model; 5]) -> [Model; 3] {
    let normals = before * after;
    let mut all = normals * edge;
    if [before, after, edge].iter().any(|square| square.range[0] <= 0.0) {
        all.range[0] = all.range[0].min(0.0);
    }
    let inverse = normals.reciprocal().root();
    [all, sine * inverse * edge.reciprocal().root(), cosine * inverse]
}

impl Subject for Joint<'_> {
    fn locate(&self, _chart: usize, cell: Region) -> (Span, Region) {
        (*self.spans()[0], self.edge(cell[0]))
    }

    fn polynomials(&mut self, _chart: usize, cx: &Context) -> Result<Vec<Enclosure>> {
        let (axis, Curvatures { surface, edges, .. }) = (self.axis, self.curvatures);
        let before = surface.tangents::<Ball>(self.spans()[0], cx)?.along_edge(axis, 1, self.orders[0]);
        let after = surface.tangents::<Ball>(self.spans()[1], cx)?.along_edge(axis, 0, self.orders[1]);
        let (first, second, edge) = (before.normal(cx)?, after.normal(cx)?, before.tangent(1 - axis, cx)?);
        let turn = if axis == 0 { second.cross(&first, cx)? } else { first.cross(&second, cx)? };
        let mut polynomials = Vec::new();
        for vector in [&first, &second, &edge] {
            polynomials.push(Enclosure::new(scalar(vector.dot(vector, cx)?), cx)?);
        }
        // Where a crease runs into a pole it has no angle.
        for end in (0..2).filter(|&end| self.charts.iter().any(|&chart| edges[chart][1 - axis][end].is_pole)) {
            polynomials[0].blur_edge(0, end);
        }
        for product in [turn.dot(&edge, cx)?, first.dot(&second, cx)?] {
            polynomials.push(Enclosure::new(scalar(product), cx)?);
        }
        Ok(polynomials)
    }

    fn estimates(&self, cell: Region, polynomials: &[Enclosure]) -> Vec<Estimate> {
        Estimate::of_formula(cell, polynomials, quantities)
    }

    fn singular_width(&self, _chart: usize, _axis: usize) -> f64 {
        self.curvatures.singular_width(self.charts[0], 1 - self.axis)
    }
}
