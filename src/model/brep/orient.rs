//! Which faces hang together, and making them face the same way.

use super::topology::{CoedgeId, Part};
use crate::kernel::sets::{root, unite};
use crate::{Context, Result};

/// Faces that are joined by edges, however indirectly.
pub(crate) struct ConnectedFaces {
    /// Rising indices into `Part::faces`.
    pub(crate) faces: Vec<usize>,
    /// Whether none of them has a fault, and they use each of their edges an even number of times.
    pub(crate) is_closed: bool,
}

impl Part {
    /// The sets of connected faces, in the order of their first faces. Each face is in one.
    pub(crate) fn connected(&self, cx: &Context) -> Result<Vec<ConnectedFaces>> {
        let mut parents = cx.collect(0..self.faces.len())?;
        for pair in self.edges.iter().flat_map(|edge| edge.uses.windows(2)) {
            cx.tick(32)?;
            unite(&mut parents, [pair[0].face, pair[1].face]);
        }
        let (mut sets, mut set_of) = (Vec::new(), cx.filled(self.faces.len(), 0)?);
        for (index, face) in self.faces.iter().enumerate() {
            let first = root(&mut parents, index);
            if first == index {
                set_of[index] = sets.len();
                cx.push(&mut sets, ConnectedFaces { faces: Vec::new(), is_closed: true })?;
            }
            let (set, mut coedges) = (&mut sets[set_of[first]], face.loops.iter().flat_map(|ring| &ring.coedges));
            set.is_closed &=
                face.surface.is_ok() && coedges.all(|coedge| self.edges[coedge.edge].uses.len().is_multiple_of(2));
            cx.push(&mut set.faces, index)?;
        }
        Ok(sets)
    }
}

/// Turns faces over until neighbours agree on their outside. Where they hang together, most keep the side that the file
/// gave them. On a one-sided surface, some neighbours still disagree.
///
/// The loops must have been traced, so that each has its face on the left in the surface's parameters.
pub(crate) fn orient(part: &mut Part, cx: &Context) -> Result<()> {
    let runs_backwards = |part: &Part, id: CoedgeId| part.coedge(id).is_reversed != part.faces[id.face].is_reversed;
    // For each face that has been reached, whether it disagrees with the first of its set.
    let (mut disagrees, mut set) = (cx.filled(part.faces.len(), None)?, Vec::new());
    for first in 0..part.faces.len() {
        // The loops of a faulty face have no known direction.
        if disagrees[first].is_some() || part.faces[first].surface.is_err() {
            continue;
        }
        disagrees[first] = Some(false);
        set.clear();
        set.push((first, false));
        let mut next = 0;
        while let Some(&(face, is_turned)) = set.get(next) {
            for coedge in part.faces[face].loops.iter().flat_map(|ring| &ring.coedges) {
                cx.tick(32)?;
                let &[a, b] = &part.edges[coedge.edge].uses[..] else { continue };
                let other = if a.face == face { b.face } else { a.face };
                if disagrees[other].is_none() && part.faces[other].surface.is_ok() {
                    // Faces that agree run along their edge in opposite directions.
                    let is_turned = is_turned != (runs_backwards(part, a) == runs_backwards(part, b));
                    disagrees[other] = Some(is_turned);
                    cx.push(&mut set, (other, is_turned))?;
                }
            }
            next += 1;
        }
        let majority = 2 * set.iter().filter(|(_, is_turned)| *is_turned).count() > set.len();
        set.iter().for_each(|&(face, is_turned)| part.faces[face].is_reversed ^= is_turned != majority);
    }
    Ok(())
}
