//! The curves that a surface sweeps.

use super::{Layers, Meter, Run};
use crate::Result;
use crate::certify::derived::motion::{Course, Sweep};
use crate::certify::derived::region::{NO_RANGE, overshoot};
use crate::geometry::vector;
use crate::model::Node;
use crate::model::measures::Extent;
use crate::model::shapes::Curve;

impl Meter<'_> {
    /// What offsets add to the speed along a profile.
    pub(super) fn swept(&mut self, node: Node, outer: Sweep, run: Run, layers: Layers, depth: usize) -> Result<f64> {
        self.enter(node, depth)?;
        let sweep = self.measures.file.placement(node).map_or(outer, |placement| outer.inside(placement));
        let curve = self.measures.curve(node, self.cx)?;
        let course = match *curve {
            Curve::Spline => {
                let beyond = self.spline(node, &[run], true)?.1;
                return Ok(self.spline_offset(node, Some(sweep), beyond, layers)?[0]);
            }
            Curve::Part { basis, limits, .. } => {
                return self.swept(basis, sweep, run.within(limits), layers, depth + 1);
            }
            Curve::Chain(ref parts) if parts.len() == 1 => return self.swept(parts[0], sweep, run, layers, depth + 1),
            Curve::Line { origin, direction, .. } => Course::Straight { origin, direction },
            Curve::Bounded { course, .. } | Curve::Hyperbola { course, .. } | Curve::Parabola { course, .. } => course,
            Curve::Chain(_) | Curve::Unknown => Course::Unknown,
        };
        let extent = self.own_extent(node, &curve, Some(run), run.reach, depth)?;
        let [rate, curvature] = sweep.bending(course, extent.centre, extent.radius);
        self.check_normal(node, layers, rate.is_finite(), curvature)?;
        Ok(layers.total * rate * extent.speeds[0])
    }

    /// The extent of a curve in its place, for parameters within `reach`. Without a `run` they stay between its ends.
    pub(super) fn extent(&mut self, node: Node, run: Option<Run>, reach: f64, depth: usize) -> Result<Extent> {
        self.enter(node, depth)?;
        let mut extent = self.own_extent(node, &*self.measures.curve(node, self.cx)?, run, reach, depth)?;
        if let Some(placement) = self.measures.file.placement(node) {
            let scale = placement.scales()[1];
            extent.centre = placement.apply(extent.centre);
            (extent.radius, extent.speeds[0]) = (extent.radius * scale, extent.speeds[0] * scale);
            self.found.jump *= scale.max(1.0);
        }
        Ok(extent)
    }

    fn own_extent(&mut self, node: Node, curve: &Curve, run: Option<Run>, reach: f64, depth: usize) -> Result<Extent> {
        self.is_open |= matches!(curve, Curve::Line { .. } | Curve::Hyperbola { .. } | Curve::Parabola { .. });
        let open = |centre, radius, speed| Extent { centre, radius, speeds: [speed, 0.0], span: 2.0 * reach };
        Ok(match *curve {
            Curve::Spline => match run {
                Some(run) => self.spline(node, &[run], false)?.0,
                None => self.whole_spline(node)?,
            },
            Curve::Bounded { centre, radius, speed, span, course, .. } => {
                // A straight segment goes on past its ends, whether its parameter counts to 1 or by its length.
                let excess = run.filter(|_| matches!(course, Course::Straight { .. })).map_or(0.0, |run| {
                    let [before, after] = overshoot(run.range, [0.0, 1.0]);
                    before.max(after) + self.found.margin
                });
                Extent { span, ..open(centre, radius + speed * excess, speed) }
            }
            Curve::Line { origin, speed, .. } => open(origin, speed * reach, speed),
            Curve::Hyperbola { centre, size, .. } => open(centre, size * libm::cosh(reach), size * libm::cosh(reach)),
            Curve::Parabola { vertex, focal, .. } => {
                open(vertex, focal * reach * (reach + 2.0), 2.0 * focal * (reach + 1.0))
            }
            Curve::Part { basis, limits, ref points } => {
                let whole = Run { range: limits, reach, may_be_relative: false };
                let inside = run.unwrap_or(whole).within(limits);
                let run = (run.is_some() || limits != NO_RANGE).then_some(inside);
                let mut extent = self.extent(basis, run, inside.reach, depth + 1)?;
                points.iter().for_each(|&centre| include(&mut extent, centre, 0.0));
                extent
            }
            Curve::Chain(ref parts) => self.chain(node, parts, reach, depth)?,
            Curve::Unknown => return Err(self.measures.unknown(node)),
        })
    }

    fn chain(&mut self, node: Node, parts: &[Node], reach: f64, depth: usize) -> Result<Extent> {
        if let Some(extent) = self.measures.extents.get(node, &()) {
            return Ok(extent);
        }
        let (&first, rest) = parts.split_first().ok_or_else(|| self.measures.unknown(node))?;
        let (was_open, before) = (std::mem::take(&mut self.is_open), self.parts);
        let mut whole = self.extent(first, None, reach, depth + 1)?;
        for &part in rest {
            let part = self.extent(part, None, reach, depth + 1)?;
            include(&mut whole, part.centre, part.radius);
            (whole.speeds[0], whole.span) = (whole.speeds[0].max(part.speeds[0]), whole.span + part.span);
        }
        if !self.is_open {
            self.measures.extents.put(node, (), whole);
            self.parts = before;
        }
        self.is_open |= was_open;
        Ok(whole)
    }
}

fn include(extent: &mut Extent, centre: [f64; 3], radius: f64) {
    extent.radius = extent.radius.max(vector::distance(&extent.centre, &centre) + radius);
}
