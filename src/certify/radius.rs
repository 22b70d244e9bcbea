//! The range of a curve's curvature, and its smallest radius.

use super::range::{CellTree, Estimate, HIGH, Range, RangeProblem, TaylorModel};
use crate::algebra::span::KnotSpan;
use crate::algebra::{Ball, Bending, Coefficient, Polynomial, Region, ScaledCurve, Subpatch, dot};
use crate::{Context, Result};

// The numbers of the quantities. Number 0 is the squared length of the tangent, less that of `STALL`.
const MAGNITUDE: usize = 1;
const SIGNED: usize = 2;
/// The halvings that one question may spend: so many for the curve, and so many more for each span.
const EFFORT: [usize; 2] = [100_000, 256];
/// A tangent that is shorter than this part of the longest in its span counts as vanishing. The rounded coordinates of
/// a cusp leave a hairpin, whose tiny radius would say nothing about the rest of the curve.
const STALL: f64 = 1e-4;
/// A normal is this many roundings from having length 1.
const NORMAL_ROUNDINGS: usize = 16;

/// The lower and the upper bound on the radius of a curvature that lies between two bounds. What may not bend has an
/// infinite radius.
pub(crate) fn radii([low, high]: [f64; 2]) -> [f64; 2] {
    let least = if high > 0.0 { (1.0 / high).next_down().max(0.0) } else { f64::INFINITY };
    [least, if low > 0.0 { (1.0 / low).next_up() } else { f64::INFINITY }]
}

/// What is proved about the curvature outside the `singular` intervals, where the tangent may vanish.
pub(crate) struct CurveCurvature {
    pub(crate) range: Range,
    pub(crate) smallest_radius: [f64; 2],
    pub(crate) smallest_radius_at: f64,
    pub(crate) singular: Vec<[f64; 2]>,
}

/// The curvature of a curve at its scale of about 1, with a chart for each span.
struct Curvature<'a> {
    curve: &'a ScaledCurve<'a>,
    spans: &'a [KnotSpan],
    normal: [f64; 3],
    /// Whether the binormal has been exactly zero in every span so far.
    is_straight: bool,
}

impl RangeProblem for Curvature<'_> {
    fn locate(&self, chart: usize, cell: Region) -> (KnotSpan, Region) {
        (self.spans[chart], cell)
    }

    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Subpatch> {
        let Bending { mut tangent, mut binormal, factor } = self.curve.bending(&self.spans[chart], cx)?;
        self.is_straight &= binormal.iter().all(Polynomial::is_zero);
        let constant = |value: Ball| Polynomial::constant(factor.shape, value);
        if tangent.len() == 2 {
            tangent.push(constant(Ball::number(0.0)));
            binormal.splice(..0, [tangent[2].clone(), tangent[2].clone()]);
        }
        let signed = dot(&binormal, &self.normal.map(|x| constant(Ball::rounded(x, NORMAL_ROUNDINGS))), cx)?;
        Subpatch::whole(tangent.into_iter().chain(binormal).chain([signed, factor]), cx)
    }

    fn estimates(&self, _chart: usize, part: &Subpatch) -> Vec<Estimate> {
        // The lengths are formed from the coordinates in each cell, so that they keep their digits where they are small.
        Estimate::of_formula(part, &Default::default(), |[x, y, z, a, b, c, signed, factor]: [TaylorModel; 8]| {
            let square = x.square() + y.square() + z.square();
            let inverse = square.reciprocal();
            let factor = factor * inverse * inverse.root();
            let speed = square - Ball::number(STALL * STALL).into();
            [speed, (a.square() + b.square() + c.square()).root() * factor, signed * factor]
        })
    }
}

impl ScaledCurve<'_> {
    /// Bounds that are within `accuracy` of the largest magnitude, unless rounding or the limit on effort prevents that.
    /// With a unit `normal`, the range is that of the signed curvature around it.
    pub(crate) fn curvature(&self, normal: Option<[f64; 3]>, accuracy: f64, cx: &Context) -> Result<CurveCurvature> {
        let spans = KnotSpan::list(self.geometry, cx)?;
        let problem = Curvature { curve: self, spans: &spans, normal: normal.unwrap_or_default(), is_straight: true };
        let mut tree = CellTree::new(problem, spans.len(), EFFORT[0] + EFFORT[1] * spans.len(), cx)?;
        require!(tree.has_regular_cells(), "the curve has no tangent anywhere, so it has no curvature");
        let mut singular = cx.collect(tree.singular_cells().map(|(_, region, _)| region[0]))?;
        cx.sort_by(&mut singular, |a, b| a[0].total_cmp(&b[0]))?;
        singular.dedup_by(|next, kept| {
            let touches = next[0] <= kept[1];
            kept[1] = if touches { next[1] } else { kept[1] };
            touches
        });
        let quantity = if normal.is_some() { SIGNED } else { MAGNITUDE };
        let mut range = tree.range([quantity; 2], accuracy, 0.0)?.0;
        let sharpest = tree.extreme(MAGNITUDE, HIGH, |attained, bound| bound - attained <= accuracy * attained)?;
        let mut curvatures = Range { low: sharpest.attained, high: sharpest.bound, ..range }.scaled(self.scale);
        if tree.problem.is_straight {
            (range.low, range.high, curvatures.high) = (0.0, 0.0, 0.0);
        } else if normal.is_none() {
            range.low = range.low.max(0.0);
        }
        let smallest_radius = radii([curvatures.low, curvatures.high]);
        let (range, smallest_radius_at) = (range.scaled(self.scale), sharpest.at[0]);
        Ok(CurveCurvature { range, smallest_radius, smallest_radius_at, singular })
    }
}
