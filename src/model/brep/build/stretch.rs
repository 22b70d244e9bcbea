//! The part of an exact curve for which an entity stands.

use std::sync::Arc;

use crate::geometry::affine::{Point, difference};
use crate::geometry::exact::{Curve, CurveForm, Link, Path, Surface};
use crate::geometry::vector::distance;
use crate::model::EntityId;
use crate::model::brep::topology::SplineUse;

/// Where a path is sampled to see how far it goes. Uneven shares do not hit a shape's symmetries.
pub(super) const PROBES: [f64; 5] = [0.0, 1.0, 0.52, 0.23, 0.79];
/// A segment is turned round if that leaves less than this share of the gap to its neighbour.
const CLEARLY_CLOSER: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Stretch {
    /// Its range is endless for a whole line, hyperbola or parabola.
    pub(super) link: Link,
    /// The curve's parameter for each unit of the file's.
    pub(super) rate: f64,
    pub(super) entity: EntityId,
    pub(super) splines: Vec<Arc<SplineUse>>,
}

impl Stretch {
    pub(super) fn new(curve: Curve, range: [f64; 2], entity: EntityId) -> Self {
        Self { link: Link { curve, range }, rate: 1.0, entity, splines: Vec::new() }
    }

    /// The straight line between two points, from the parameter 0 to 1.
    pub(super) fn straight(from: Point, to: Point, entity: EntityId) -> Self {
        let line = CurveForm::Line { origin: from, direction: difference(to, from) };
        Self::new(Curve::new(line, 0.0), [0.0, 1.0], entity)
    }

    pub(super) fn is_bounded(&self) -> bool {
        (self.link.range[1] - self.link.range[0]).is_finite()
    }

    pub(super) fn is_falling(&self) -> bool {
        self.link.range[1] < self.link.range[0]
    }

    pub(super) fn reverse(&mut self) {
        self.link.range.reverse();
    }

    pub(super) fn ends(&self) -> [Point; 2] {
        self.link.range.map(|t| self.link.curve.point(t))
    }

    pub(super) fn path(&self, surface: Option<&Surface>) -> Path {
        Path::new(self.link.curve.clone(), self.link.range, surface.cloned())
    }
}

/// Whether a path stays within `precision` of its start.
pub(super) fn is_collapsed(path: &Path, precision: f64) -> bool {
    let start = path.point(0.0);
    PROBES[1..].iter().all(|&share| distance(&path.point(share), &start) <= precision)
}

/// Makes a chain of segments run the other way.
pub(super) fn reverse_all(segments: &mut [Stretch]) {
    segments.reverse();
    segments.iter_mut().for_each(Stretch::reverse);
}

/// Turns round the segments of a chain that run against their neighbours. Gaps up to `precision` are as good as none.
pub(super) fn align(segments: &mut [Stretch], precision: f64) {
    let [first, second, ..] = &*segments else { return };
    let is_better = |turned: f64, kept: f64| kept > precision && turned < CLEARLY_CLOSER * kept;
    let (mut ends, next) = (first.ends(), second.ends());
    let [from_start, from_end] = ends.map(|end| distance(&end, &next[0]).min(distance(&end, &next[1])));
    // Both ends of the first segment meet the second if the two form a loop.
    if is_better(from_start, from_end) && from_end > CLEARLY_CLOSER * distance(&ends[0], &ends[1]) {
        segments[0].reverse();
        ends.reverse();
    }
    for segment in &mut segments[1..] {
        let reached = ends[1];
        ends = segment.ends();
        if is_better(distance(&reached, &ends[1]), distance(&reached, &ends[0])) {
            segment.reverse();
            ends.reverse();
        }
    }
}

/// The range from the first to the second of `ends` that rises, or else falls, on a curve with a `period`. Ends that
/// coincide stand for a whole period.
pub(super) fn around(ends: [f64; 2], period: f64, is_falling: bool) -> [f64; 2] {
    /// The share of a period by which rounding may separate such ends.
    const ROUNDING: f64 = 1e-9;
    let sign = if is_falling { -1.0 } else { 1.0 };
    let sweep = (sign * (ends[1] - ends[0])).rem_euclid(period);
    [ends[0], ends[0] + sign * if sweep <= ROUNDING * period { period } else { sweep }]
}
