//! What receivers reject in a spline: its degree and weights, tiny segments, close knots and C0 knots.

use super::limits::Limits;
use super::results::{Finding, FindingKind, rounded};
use super::sampling::integral;
use crate::certify::derived::polygon::angle;
use crate::geometry::affine::Point;
use crate::geometry::exact::{Uv, place};
use crate::geometry::spline::Knots;
use crate::geometry::vector::{distance, length};
use crate::kernel::Axis;
use crate::model::brep::{SplineShape, SplineUse};
use crate::{Context, Result};

/// A surface is examined along this many parameter lines for each span across, within these two numbers of lines.
const LINES_PER_SPAN: usize = 2;
const LINES: [usize; 2] = [5, 33];
/// The two sides of a knot are evaluated this share of their spans away from it.
const BESIDE: f64 = 1e-9;
/// A tangent is noise if it is below this share of its span's mean.
const STALLED: f64 = 1e-5;

/// One direction of a spline, within the range that the file uses.
struct Direction<'a> {
    spline: &'a SplineUse,
    axis: Axis,
    /// The distinct knots with their multiplicities. The ends of the range come first and last, with none.
    knots: Vec<(f64, usize)>,
    /// The values of the other parameter at which it is examined.
    lines: Vec<f64>,
}

/// The findings on one spline, at most one of each kind.
pub(super) fn examine(spline: &SplineUse, limits: &Limits, cx: &Context) -> Result<Vec<Finding>> {
    let noun = if spline.knots.len() == 1 { "curve" } else { "surface" };
    let new = |kind, words: String| Finding::new(kind, &spline.name, format!("the {noun} {words}"));
    let mut findings = Vec::new();
    let degree = spline.knots.iter().map(Knots::degree).max().unwrap_or(0);
    if let Some(limit) = limits.degree.filter(|&limit| degree > limit) {
        let words = format!("has degree {degree}, above the limit of {limit}");
        findings.push(new(FindingKind::Degree, words).measured(degree as f64, Some(limit as f64), None));
    }
    if limits.polynomial && spline.rational {
        findings.push(new(FindingKind::Rational, "is rational".into()));
    }
    for (knots, axis) in spline.knots.iter().zip(Axis::BOTH) {
        let direction = Direction::new(spline, axis, cx)?;
        if let Some((value, at)) = direction.shortest_segment(limits.segment, cx)? {
            let words = format!("has a segment of {} mm, below {} mm", rounded(value), rounded(limits.segment));
            findings.push(new(FindingKind::TinySegment, words).measured(value, Some(limits.segment), Some(at)));
        }
        let [start, end] = knots.domain();
        let spans = knots.spans().map(|span| knots.range(span)).map(|[low, high]| ((high - low) / (end - start), low));
        if let Some((share, knot)) = spans.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|span| span.0 < Knots::CLOSE) {
            let words = format!("has knots that are only {} of its domain apart", rounded(share));
            let at = spline.point(place(axis, knot, direction.lines[direction.lines.len() / 2]));
            findings.push(new(FindingKind::CloseKnots, words).measured(share, Some(Knots::CLOSE), Some(at)));
        }
        let Some((turn, multiplicity, at)) = direction.sharpest_knot(knots.degree(), cx)? else { continue };
        findings.push(if turn > limits.kink {
            let words = format!("is C0, with a real corner of {}°", rounded(turn));
            new(FindingKind::Corner, words).measured(turn, Some(limits.kink), Some(at))
        } else {
            let words = format!("is C0 only by a knot's multiplicity of {multiplicity}, and has no corner there");
            let limit = knots.degree().saturating_sub(1).max(1) as f64;
            new(FindingKind::C0Knot, words).measured(
                multiplicity as f64,
                Some(limit).filter(|_| knots.degree() > 1),
                Some(at),
            )
        });
    }
    findings.sort_by(|a, b| a.kind.cmp(&b.kind).then(b.excess().total_cmp(&a.excess())));
    findings.dedup_by_key(|finding| finding.kind);
    Ok(findings)
}

impl<'a> Direction<'a> {
    fn new(spline: &'a SplineUse, axis: Axis, cx: &Context) -> Result<Self> {
        let range_of = |knots: &Knots, axis: Axis| {
            let ([start, end], [first, last]) = (knots.domain(), spline.range[axis]);
            [first.min(last), first.max(last)].map(|t| t.max(start).min(end))
        };
        let own = &spline.knots[axis.index()];
        let [start, end] = range_of(own, axis);
        // A range that is printed with fewer digits than the knots must not cut a sliver off a span.
        let margin = Knots::CLOSE * if own.domain() == [start, end] { 0.0 } else { end - start };
        let inside = own.inside([start + margin, end - margin]);
        let knots = cx.collect([(start, 0)].into_iter().chain(inside).chain([(end, 0)]))?;
        let lines = spline.knots.get(axis.other().index()).map_or(vec![0.0], |across| {
            let [start, end] = range_of(across, axis.other());
            let count = (LINES_PER_SPAN * across.spans().count() + 1).clamp(LINES[0], LINES[1]);
            (0..count).map(|line| start + (end - start) * line as f64 / (count - 1) as f64).collect()
        });
        Ok(Self { spline, axis, knots, lines })
    }

    fn point(&self, own: f64, line: f64) -> Point {
        self.spline.point(place(self.axis, own, line))
    }

    /// The derivative along this direction.
    fn tangent(&self, at: Uv) -> Point {
        match &self.spline.shape {
            SplineShape::Curve(curve) => curve.jet(at[0])[1],
            SplineShape::Surface(surface) => surface.jet::<3>(at)[1 + self.axis.index()],
        }
    }

    /// The length and the place of the shortest segment below `limit`. That of a surface is the greatest width of a
    /// strip between two knot lines, so that one which only tapers to a pole is not tiny.
    fn shortest_segment(&self, mut limit: f64, cx: &Context) -> Result<Option<(f64, Point)>> {
        let mut shortest = None;
        for span in self.knots.windows(2).map(|pair| [pair[0].0, pair[1].0]).filter(|span| span[0] < span[1]) {
            cx.tick(1000)?;
            // A chord is cheap, and rules out nearly all.
            if self.lines.iter().any(|&line| distance(&self.point(span[0], line), &self.point(span[1], line)) >= limit)
            {
                continue;
            }
            let along = |&line: &f64| integral(span, |own| length(&self.tangent(place(self.axis, own, line))));
            let width = self.lines.iter().map(along).fold(0.0, f64::max);
            if width < limit {
                let at = self.point(0.5 * (span[0] + span[1]), self.lines[self.lines.len() / 2]);
                (shortest, limit) = (Some((width, at)), width);
            }
        }
        Ok(shortest)
    }

    /// Among the knots whose multiplicity reaches the degree, the angle in degrees, the multiplicity and the place of
    /// the one at which the tangent of a curve or the normal of a surface turns most.
    fn sharpest_knot(&self, degree: usize, cx: &Context) -> Result<Option<(f64, usize, Point)>> {
        let mut sharpest = None::<(f64, usize, Uv)>;
        for triple in self.knots.windows(3).filter(|triple| triple[1].1 >= degree) {
            let (knot, multiplicity) = triple[1];
            for &line in &self.lines {
                cx.tick(2000)?;
                let sides = self.beside(knot, triple[0].0, line).zip(self.beside(knot, triple[2].0, line));
                let turn = sides.map_or(0.0, |sides| angle(sides).to_degrees());
                if sharpest.is_none_or(|most| turn > most.0) {
                    sharpest = Some((turn, multiplicity, place(self.axis, knot, line)));
                }
            }
        }
        Ok(sharpest.map(|(turn, multiplicity, at)| (turn, multiplicity, self.spline.point(at))))
    }

    /// The tangent of a curve or the normal of a surface beside a knot, on the side of a `neighbour`.
    fn beside(&self, knot: f64, neighbour: f64, line: f64) -> Option<Point> {
        let span = neighbour - knot;
        let mean_speed = distance(&self.point(knot, line), &self.point(neighbour, line)) / span.abs();
        // Where control points coincide, the direction is only a limit, and has to be taken from further away.
        let steps = [BESIDE, BESIDE.sqrt(), libm::cbrt(BESIDE)].map(|share| share * span.abs());
        let places = steps.map(|step| knot + step.max(4.0 * f64::EPSILON * knot.abs()).copysign(span));
        let is_moving = |at: &Uv| length(&self.tangent(*at)) > STALLED * mean_speed;
        let at = places.into_iter().map(|own| place(self.axis, own, line)).find(is_moving)?;
        match &self.spline.shape {
            SplineShape::Curve(_) => Some(self.tangent(at)),
            SplineShape::Surface(surface) => {
                // A side of the domain that is nearly a point has no normal to speak of.
                let middle = self.lines[self.lines.len() / 2];
                let usual = distance(&self.point(knot, middle), &self.point(neighbour, middle)) / span.abs();
                surface.normal(at).filter(|_| mean_speed > STALLED.sqrt() * usual)
            }
        }
    }
}
