//! The region of each face in the parameters of its surface.
//!
//! Most files give a face only as loops of edges in space. `trail` follows each edge across the surface. `lift` joins
//! the trails of a loop so that they run on past seams and along poles. `side` then tells outer loops, holes and loops
//! that go around a closed surface apart, and finds what bounds the face where the file has no loop.

mod lift;
mod polygon;
mod side;
mod trail;

pub(crate) use polygon::{area, shift_into};
pub(crate) use side::{Rim, is_compact};

use super::topology::{CoedgeId, Face, Part};
use crate::error::unless_cancelled;
use crate::geometry::affine::Point;
use crate::geometry::exact::Foot;
use crate::{Context, Result};
use trail::Tracker;

/// Fills in the trails of a part, and turns its loops so that each face lies on their left. A face for which that fails
/// gets the cause as its fault.
pub(crate) fn trace(part: &mut Part, cx: &Context) -> Result<()> {
    let (edges, precision) = (&part.edges, part.precision);
    let stations = cx.step([0.0, 0.2], || cx.map(edges, |cx, edge| edge.path.stations(precision, cx)))?;
    let trace_face = |face: &mut Face, cx: &Context| {
        let Ok(surface) = &face.surface else { return Ok(()) };
        let mut tracker = Tracker::new(surface, precision);
        for ring in &mut face.loops {
            if face.is_reversed {
                ring.reverse();
            }
            for coedge in &mut ring.coedges {
                let (edge, trim) = (&edges[coedge.edge], coedge.trim.as_ref());
                coedge.trail = tracker.trail(edge, &stations[coedge.edge], trim, cx)?;
            }
            lift::lift(ring, surface, precision, cx)?;
        }
        side::turn_loops(&mut face.loops, surface, cx)
    };
    let keep_fault = |cx: &Context, face: &mut Face| {
        if let Err(fault) = unless_cancelled(trace_face(face, cx))? {
            face.surface = Err(fault);
        }
        Ok(())
    };
    cx.step([0.2, 1.0], || cx.map(&mut part.faces, keep_fault))?;
    part.list_uses();
    Ok(())
}

impl Part {
    /// The place on a face's surface that is nearest to the `point` at a `share` of one of its edges.
    pub(crate) fn foot(&self, id: CoedgeId, share: f64, point: Point) -> Option<Foot> {
        let (surface, coedge) = (self.faces[id.face].surface.as_ref().ok()?, self.coedge(id));
        Some(surface.foot_from(point, coedge.guess(share, point, self.precision), 0.0))
    }
}
