//! Any curve of a file as exact geometry: whole, or as the segments of which it is composed.

use std::f64::consts::TAU;

use super::analytic::DEGREE;
use super::size::is_within_reach;
use super::stretch::{Stretch, align, around, reverse_all};
use super::walk::Walk;
use crate::Result;
use crate::certify::derived::region::NO_RANGE;
use crate::geometry::affine::{Affine, Point, scaled, unit};
use crate::geometry::analytic::AnalyticCurve;
use crate::geometry::exact::{self, CurveForm, Link};
use crate::geometry::vector::{cross, distance, length};
use crate::kernel::Side;
use crate::model::brep::topology::SplineShape;
use crate::model::{Curve, EntityId};

/// The most segments of one composite curve or boundary.
const MOST_SEGMENTS: usize = 1 << 18;
/// Each offset of an offset triples the cost of a point, so their nesting has a limit of its own.
const MOST_OFFSETS: usize = 3;

/// How many offsets lie on top of each other in a curve.
fn offsets_in(curve: &exact::Curve) -> usize {
    match &*curve.form {
        CurveForm::Offset { basis, .. } => 1 + offsets_in(basis),
        CurveForm::Chain { links, .. } => links.iter().map(|link| offsets_in(&link.curve)).max().unwrap_or(0),
        _ => 0,
    }
}

impl Walk<'_> {
    /// The curve of an entity, after its own placement and then `outer`.
    pub(super) fn curve(&mut self, node: EntityId, outer: &Affine) -> Result<Stretch> {
        self.enter(node, outer, |walk, to| walk.whole(node, walk.source.file.curve(node, walk.cx)?, to))
    }

    /// Adds the same curve to `all` in bounded segments: those of a composite, and the sides of a polyline.
    pub(super) fn segments(&mut self, node: EntityId, outer: &Affine, all: &mut Vec<Stretch>) -> Result<()> {
        self.enter(node, outer, |walk, to| walk.split(node, walk.source.file.curve(node, walk.cx)?, to, all))
    }

    fn split(&mut self, node: EntityId, curve: Curve, to: &Affine, all: &mut Vec<Stretch>) -> Result<()> {
        if all.len() > MOST_SEGMENTS {
            return Err(self.unsupported(node, &format!("is part of a curve of more than {MOST_SEGMENTS} segments")));
        }
        let first = all.len();
        match curve {
            Curve::Composite(parts) => return parts.into_iter().try_for_each(|part| self.segments(part, to, all)),
            Curve::Trimmed { basis, parameters, points, is_reversed } if parameters.is_empty() && points.is_empty() => {
                self.segments(basis, to, all)?;
                if is_reversed {
                    reverse_all(&mut all[first..]);
                }
                return Ok(());
            }
            Curve::Analytic(AnalyticCurve::Polyline { points, .. }) => {
                let side = |pair: &[Point]| Stretch::straight(to.apply(pair[0]), to.apply(pair[1]), node);
                self.cx.extend(all, points.windows(2).map(side))?;
            }
            other => self.cx.push(all, self.whole(node, other, to)?)?,
        }
        if !all[first..].iter().all(|segment| segment.is_bounded() && segment.ends().iter().all(is_within_reach)) {
            return Err(self.invalid(node, "has no ends, or they are too far away"));
        }
        Ok(())
    }

    fn whole(&mut self, node: EntityId, curve: Curve, to: &Affine) -> Result<Stretch> {
        match curve {
            Curve::Spline => {
                let spline = self.spline(node, to)?;
                let SplineShape::Curve(curve) = &spline.shape else { return Err(self.invalid(node, "is no curve")) };
                let [start, end] = spline.range[0].map(|t| t.max(curve.domain.ends[0]).min(curve.domain.ends[1]));
                let stretch =
                    Stretch::new(curve.clone(), if start < end { [start, end] } else { curve.domain.ends }, node);
                Ok(Stretch { splines: vec![spline], ..stretch })
            }
            Curve::Analytic(AnalyticCurve::Line { origin, direction, .. }) => self.line(node, origin, direction, to),
            Curve::Analytic(AnalyticCurve::Conic { form, axes, ends }) => self.conic(node, (form, axes, ends), to),
            Curve::Analytic(AnalyticCurve::Polyline { points, .. }) if points.len() == 1 => {
                Ok(Stretch::straight(to.apply(points[0]), to.apply(points[0]), node))
            }
            Curve::Analytic(AnalyticCurve::Polyline { .. }) | Curve::Composite(_) => {
                let mut segments = Vec::new();
                self.split(node, curve, to, &mut segments)?;
                self.joined(node, segments)
            }
            Curve::Trimmed { basis, parameters, points, is_reversed } => {
                let basis = self.curve(basis, to)?;
                let end = |side| {
                    let parameter = parameters.iter().find(|stated| stated.0 == side).map(|stated| stated.1);
                    (parameter, points.iter().find(|stated| stated.0 == side).map(|stated| to.apply(stated.1)))
                };
                self.trimmed(basis, Side::BOTH.map(end), is_reversed)
            }
            Curve::Offset { basis, distance, direction, limits } => {
                let basis = self.curve(basis, to)?;
                self.offset_curve(node, basis, (distance, direction, limits), to)
            }
            Curve::Replica { basis, scale, axes } => {
                self.curve(basis, &Affine::scaling(scale).then(&self.local(node, axes, to)?))
            }
            Curve::Unknown => Err(self.unsupported(node, "is a kind of curve that is not supported")),
        }
    }

    /// The chain of some segments. Its parameter adds up theirs, as the file counts them.
    fn joined(&self, node: EntityId, mut segments: Vec<Stretch>) -> Result<Stretch> {
        align(&mut segments, self.source.resolution.unwrap_or(0.0));
        let (mut links, mut breaks, mut splines, mut end) = (Vec::new(), vec![0.0], Vec::new(), 0.0);
        for Stretch { link, rate, splines: own, .. } in segments {
            let next = end + (link.range[1] - link.range[0]).abs() / rate;
            if next > end && next.is_finite() {
                end = next;
                self.cx.push(&mut links, link)?;
                self.cx.push(&mut breaks, end)?;
                self.cx.extend(&mut splines, own.into_iter())?;
            }
        }
        self.keep(size_of_val(&links[..]))?;
        if links.is_empty() {
            return Err(self.invalid(node, "is a curve without segments"));
        }
        Ok(Stretch { splines, ..Stretch::new(self.closing(CurveForm::Chain { links, breaks }), [0.0, end], node) })
    }

    /// The part of a curve between two ends, each of which may be given by a parameter and by a point.
    fn trimmed(
        &self,
        mut basis: Stretch,
        ends: [(Option<f64>, Option<Point>); 2],
        is_reversed: bool,
    ) -> Result<Stretch> {
        if is_reversed {
            basis.reverse();
        }
        if ends == [(None, None); 2] {
            return Ok(basis);
        }
        let (is_falling, Link { curve, range }) = (basis.is_falling(), &mut basis.link);
        // Nobody trims a circle beyond two turns, so such a file has degrees and fails to say so.
        let is_large = ends.iter().any(|end| end.0.is_some_and(|t| (t * basis.rate).abs() > 2.0 * TAU));
        let is_circle = curve.domain.is_closed && matches!(*curve.form, CurveForm::Conic { .. });
        let rate = if is_circle && is_large { DEGREE } else { basis.rate };
        let enough = self.source.resolution.unwrap_or(0.0);
        for (end, (parameter, point)) in range.iter_mut().zip(ends) {
            // A point is safe from doubts about units, and a parameter tells the two ends of a closed curve apart.
            *end = match (parameter.map(|t| curve.domain.clamp(t * rate)), point) {
                (Some(t), Some(point)) if distance(&curve.point(t), &point) <= enough => t,
                (_, Some(point)) => curve.foot(point, 0.0, self.cx)?.at,
                (parameter, None) => parameter.unwrap_or(*end),
            };
        }
        if let Some(period) = curve.domain.period() {
            // Files round a full turn, to as few as five digits.
            let is_whole = ((range[1] - range[0]).abs() / period - 1.0).abs() < 1e-5;
            *range = around(if is_whole { [range[0]; 2] } else { *range }, period, is_falling);
        }
        Ok(basis)
    }

    fn offset_curve(
        &self,
        node: EntityId,
        mut basis: Stretch,
        (distance, direction, limits): (f64, Point, [f64; 2]),
        to: &Affine,
    ) -> Result<Stretch> {
        if offsets_in(&basis.link.curve) >= MOST_OFFSETS {
            return Err(self.unsupported(node, &format!("is an offset of {MOST_OFFSETS} other offsets")));
        }
        // STEP moves a curve in space along V × T and one in the plane to its left, and IGES along V × T too.
        let normal = scaled(if basis.is_falling() { -1.0 } else { 1.0 } * to.handedness(), to.of_vector(direction));
        let distance = distance * self.even_scale(node, to)?;
        let Link { curve, range } = &mut basis.link;
        if limits != NO_RANGE {
            *range = limits.map(|t| curve.domain.clamp(t * basis.rate));
        }
        let tangent = curve.jet(if (range[0] + range[1]).is_finite() { 0.5 * (range[0] + range[1]) } else { 0.0 })[1];
        if !length(&cross(&normal, &tangent)).is_normal() {
            return Err(self.invalid(node, "is an offset without a direction"));
        }
        *curve = exact::Curve::new(CurveForm::Offset { basis: curve.clone(), distance, normal: unit(normal) }, 0.0);
        Ok(Stretch { entity: node, ..basis })
    }
}
