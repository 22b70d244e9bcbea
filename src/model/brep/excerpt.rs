//! One edge with its faces as a part of its own, in which other splines can be tried.

use std::sync::Arc;

use super::topology::{Coedge, Edge, Face, Loop, Part};
use crate::geometry::exact::{Patches, Swap};

impl Part {
    /// A part with just this edge, and a face for each of its uses, after `swap` has chosen their splines. The trails
    /// stay valid, since a substitute keeps the parameters of its source.
    pub(crate) fn excerpt(&self, edge: &Edge, swap: Swap) -> Self {
        let faces = edge.uses.iter().map(|&id| {
            let (face, own) = (&self.faces[id.face], self.coedge(id));
            let copy = own.copy.as_ref().map(|copy| copy.substituted(swap));
            let coedges = vec![Coedge { copy, trail: own.trail.clone(), ..Coedge::new(0, own.is_reversed) }];
            Face {
                name: String::new(),
                label: String::new(),
                splines: Vec::new(),
                surface: face.surface.as_ref().map(|surface| surface.substituted(swap)).map_err(Clone::clone),
                loops: vec![Loop { coedges, ..Loop::default() }],
                ..*face
            }
        });
        let (faces, path) = (faces.collect(), edge.path.substituted(swap));
        let edges = vec![Edge { name: String::new(), path, vertices: [0, 1], splines: Vec::new(), uses: Vec::new() }];
        let vertices = edge.vertices.map(|vertex| self.vertices[vertex]).into();
        let mut excerpt = Self { faces, edges, vertices, precision: self.precision, ..Self::default() };
        excerpt.list_uses();
        excerpt
    }

    /// The splines on which the figures of an edge depend, by rising entity.
    pub(crate) fn splines_at(&self, edge: &Edge) -> Vec<Arc<Patches>> {
        let mut splines = Vec::new();
        self.excerpt(edge, &mut |spline| {
            splines.push(spline.clone());
            spline.clone()
        });
        splines.sort_by_key(|spline| spline.identity());
        splines.dedup_by_key(|spline| spline.identity());
        splines
    }
}
