//! The points of a face's mesh, and the limits that all stages share.

use crate::certify::facets::{Corner, Facets};
use crate::geometry::affine::Point;
use crate::geometry::exact::{Surface, SurfaceForm, Uv};
use crate::kernel::Axis;

/// The share of the tolerance that is set aside for the gaps between a face and its edges.
pub(super) const FOR_GAPS: f64 = 0.125;
/// The share of the tolerance within which a side on the boundary must be proved. A triangle that closes in on it is
/// then sure to be accepted, since the proof is blunt by a fifth at most.
const FOR_SIDES: f64 = 0.68;
/// A side spans at most this share of a closed direction, so that a small hole or ball keeps its shape.
const OF_TURN: f64 = 0.126;
/// A proof may use this many boxes for each vertex that is allowed, and this many more for the knots.
const BOXES: [usize; 2] = [32, 1 << 16];

/// What the caller asks of one part, in the part's own size.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub(super) tolerance: f64,
    pub(super) max_vertices: usize,
    /// On a curved face, an edge strays from its segments in parameters by about this share of its length at most.
    pub(super) straying: Option<f64>,
}

impl Request {
    pub(super) fn side_limit(self) -> f64 {
        FOR_SIDES * self.tolerance
    }

    pub(super) fn most_boxes(self) -> usize {
        self.max_vertices.saturating_mul(BOXES[0]).saturating_add(BOXES[1])
    }
}

/// A vertex of a part's mesh, before all are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Vertex {
    /// A vertex of the part.
    Corner(usize),
    /// A point inside an edge.
    OnEdge(Segment),
    /// One that only this face has.
    Own(usize),
}

/// The segment of an edge that starts at its point with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Segment {
    pub(super) edge: usize,
    pub(super) index: usize,
}

/// A vertex at one place in a face's parameters. At a seam or a pole, a vertex has several.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The place, with the surface's point there.
    pub(super) corner: Corner,
    pub(super) vertex: Vertex,
    /// Where the vertex is, which differs from the surface's point by a gap.
    pub(super) point: Point,
    /// The segment along which a polygon leaves this node, unless it crosses the face there.
    pub(super) onward: Option<Segment>,
}

impl Node {
    pub(super) fn at(&self) -> Uv {
        self.corner.at
    }

    /// The same node, some periods further on.
    pub(super) fn shifted(mut self, by: Uv) -> Self {
        self.corner.at = [self.at()[0] + by[0], self.at()[1] + by[1]];
        self
    }
}

pub(super) fn corner(surface: &Surface, at: Uv) -> Corner {
    Corner { at, point: surface.point(at) }
}

/// About how many parts a side needs, to be within `limit` and to keep round shapes round.
pub(super) fn parts_needed(surface: &Surface, ends: [Corner; 2], limit: f64) -> f64 {
    if let SurfaceForm::Plane { .. } = *surface.form {
        return 0.0;
    }
    // Beyond the reach of its formula an estimate is infinite, and a few parts bring it back.
    let estimate = Facets::estimate(surface, ends);
    let for_distance = if estimate.is_finite() { (estimate / limit).sqrt() } else { 4.0 };
    for_distance.max(turns(surface, ends.map(|end| end.at)))
}

/// The angle that a side spans on a closed surface, as a multiple of what is allowed.
pub(super) fn turns(surface: &Surface, ends: [Uv; 2]) -> f64 {
    let along = |axis: Axis| {
        let (domain, poles) = (surface.domain[axis], surface.poles.iter());
        let lies_between_poles = poles.clone().filter(|pole| pole.along != axis).count() == 2;
        let turn = domain.period().or(lies_between_poles.then_some(2.0 * domain.width()));
        let is_at_pole = poles.clone().any(|pole| pole.along == axis) && ends.iter().any(|&end| surface.is_pole(end));
        turn.filter(|_| !is_at_pole).map_or(0.0, |turn| (ends[1][axis] - ends[0][axis]).abs() / (OF_TURN * turn))
    };
    along(Axis::U).max(along(Axis::V))
}
