//! The angle by which a surface bends across knot lines and seams, where curvature does not show it.

use super::forms::{Surface, scalar};
use crate::arithmetic::span::Span;
use crate::arithmetic::{Ball, Region};
use crate::certify::range::{Enclosure, Estimate, Model, Subject};
use crate::evaluate::vector;
use crate::spline::{Geometry, Spline};
use crate::{Context, Result};

/// The sine of the angle, positive for a bend towards the normal, and its cosine.
pub(super) const SINE: usize = 1;
pub(super) const COSINE: usize = 2;

/// Edges that are this near, as a part of the surface's size, meet.
const MEETING: f64 = 1e-7;
/// Where a squared normal falls to this part of its largest, a crease has run into a pole and has no angle.
const VANISHING: f64 = 1e-12;

/// An edge between two spans, across `axis`.
struct Joint {
    axis: usize,
    before: Span,
    after: Span,
}

/// The joints where the surface need not be tangent-continuous, with a chart for each.
pub(super) struct Creases<'a> {
    surface: &'a Surface<'a>,
    joints: Vec<Joint>,
    /// The edges along which the surface comes apart.
    pub(super) gaps: Vec<Region>,
}

impl<'a> Creases<'a> {
    pub(super) fn new(surface: &'a Surface<'a>, spans: &[Span], cx: &Context) -> Result<Self> {
        let mut creases = Self { surface, joints: Vec::new(), gaps: Vec::new() };
        let Geometry::Spline(spline) = surface.geometry else { return Ok(creases) };
        let counts = [0, 1].map(|axis| spline.knots[axis].spans().count());
        for (index, &before) in spans.iter().enumerate() {
            for (axis, stride) in [(0, counts[1]), (1, 1)] {
                let place = index / stride % counts[axis];
                let is_seam = place + 1 == counts[axis];
                let after = spans[if is_seam { index - place * stride } else { index + stride }];
                let (joint, degree) = (Joint { axis, before, after }, spline.knots[axis].degree);
                let repeats = if is_seam { usize::MAX } else { after.first[axis] - before.first[axis] };
                if repeats == degree || (repeats > degree && joint.meets(spline, MEETING * surface.size, cx)?) {
                    cx.reserve(&mut creases.joints, 1)?;
                    creases.joints.push(joint);
                } else if repeats > degree && !is_seam {
                    creases.gaps.push(before.region(joint.edge([0.0, 1.0])));
                }
            }
        }
        Ok(creases)
    }

    pub(super) fn count(&self) -> usize {
        self.joints.len()
    }
}

impl Joint {
    /// A part of the joint, in the unit square of the span before it.
    fn edge(&self, part: [f64; 2]) -> Region {
        if self.axis == 0 { [[1.0; 2], part] } else { [part, [1.0; 2]] }
    }

    /// Compares the edges at as many points as determine them.
    fn meets(&self, spline: &Spline, distance: f64, cx: &Context) -> Result<bool> {
        let steps = 2 * spline.knots[1 - self.axis].degree + 1;
        let view = crate::evaluate::View::from(spline);
        for step in 0..=steps {
            cx.tick(10 * spline.shape().count())?;
            let along = (step as f64 + 0.5) / (steps + 1) as f64;
            let at = |span: &Span, end: f64| span.parameters(if self.axis == 0 { [end, along] } else { [along, end] });
            let before = view.jet(&at(&self.before, 1.0), [true; 2], 0)?;
            if vector::distance(&before, &view.jet(&at(&self.after, 0.0), [false; 2], 0)?) > distance {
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

impl Subject for Creases<'_> {
    fn locate(&self, chart: usize, cell: Region) -> (Span, Region) {
        (self.joints[chart].before, self.joints[chart].edge(cell[0]))
    }

    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Vec<Enclosure>> {
        let Joint { axis, before, after } = &self.joints[chart];
        let before = self.surface.tangents::<Ball>(before, cx)?.along_edge(*axis, 1);
        let after = self.surface.tangents::<Ball>(after, cx)?.along_edge(*axis, 0);
        let (first, second, edge) = (before.normal(cx)?, after.normal(cx)?, before.tangent(1 - axis, cx)?);
        let turn = if *axis == 0 { second.cross(&first, cx)? } else { first.cross(&second, cx)? };
        let mut polynomials = Vec::new();
        for vector in [&first, &second, &edge] {
            polynomials.push(Enclosure::new(scalar(vector.dot(vector, cx)?), cx)?.blurred(VANISHING));
        }
        for product in [turn.dot(&edge, cx)?, first.dot(&second, cx)?] {
            polynomials.push(Enclosure::new(scalar(product), cx)?);
        }
        Ok(polynomials)
    }

    fn estimates(&self, cell: Region, polynomials: &[Enclosure]) -> Vec<Estimate> {
        Estimate::of_formula(cell, polynomials, quantities)
    }
}
