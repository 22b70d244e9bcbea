//! One edge with its faces as a part of its own, in which other splines can be tried.

use std::sync::Arc;

use super::topology::{Coedge, Edge, Face, Loop, Part};
use crate::geometry::exact::{Patches, Path, Swap, splines_in};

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
        let (precision, is_two_sided) = (self.precision, true);
        let mut excerpt = Self { faces, edges, vertices, precision, is_two_sided, ..Self::default() };
        excerpt.list_uses();
        excerpt
    }

    /// The other curves that the file has for an edge, each with the place of its use: a loose face's own curve in space,
    /// and its trimming curve. A reader may take any of them for the edge.
    pub(crate) fn other_paths<'a>(&'a self, edge: &'a Edge) -> impl Iterator<Item = (usize, &'a Path)> {
        edge.uses.iter().enumerate().flat_map(move |(place, &id)| {
            let own = self.coedge(id);
            let trim = own.trim.as_ref().filter(|_| own.copy.as_ref().unwrap_or(&edge.path).surface.is_none());
            own.copy.iter().chain(trim).map(move |path| (place, path))
        })
    }

    /// The excerpt of an edge that follows one of its `other_paths`.
    pub(crate) fn excerpt_along(&self, edge: &Edge, (place, path): (usize, &Path)) -> Self {
        let mut excerpt = self.excerpt(edge, &mut Arc::clone);
        let former = std::mem::replace(&mut excerpt.edges[0].path, path.clone());
        for (index, face) in excerpt.faces.iter_mut().enumerate() {
            let (coedge, mut reached) = (&mut face.loops[0].coedges[0], 0.0_f64);
            if index != place || path.surface.is_some() {
                coedge.copy.get_or_insert_with(|| former.clone());
            }
            for station in coedge.trail.iter_mut().filter(|station| 0.0 < station.share && station.share < 1.0) {
                let foot = path.foot_from(former.point(station.share), station.share, self.precision);
                reached = reached.max(foot.at);
                station.share = reached;
            }
        }
        excerpt
    }

    /// The splines on which the figures of an excerpt depend, by rising entity.
    pub(crate) fn splines(&self) -> Vec<Arc<Patches>> {
        splines_in(|swap| drop(self.excerpt(&self.edges[0], swap)))
    }
}
