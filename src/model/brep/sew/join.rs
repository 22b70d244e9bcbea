//! Making one edge of two, and one vertex of several.

use super::partners::Joint;
use super::strand::rough_length;
use crate::geometry::affine::{difference, moved};
use crate::kernel::sets::{root, unite};
use crate::model::brep::topology::{CoedgeId, Part};
use crate::{Context, Result};

/// A hole counts as a point if its rim is at most this many sewing distances long.
const PINHOLE: f64 = 3.0;

/// Lets the two loops of each joint share one edge. `seconds` is the result of cutting the edges for them.
pub(super) fn join(part: &mut Part, joints: &[Joint], seconds: &[usize], cx: &Context) -> Result<()> {
    let mut parents = cx.collect(0..part.vertices.len())?;
    for joint in joints {
        cx.tick(256)?;
        let mut pieces = joint.pieces;
        // A curve in space is what the file means to be the edge, and one that was not cut ends in the vertices.
        pieces.sort_by_key(|&(edge, _)| (part.edges[edge].path.surface.is_some(), seconds[edge] > 0));
        let [kept, dropped] = pieces.map(|(edge, piece)| if piece == 0 { edge } else { seconds[edge] + piece - 1 });
        for end in 0..2 {
            let other_end = end ^ usize::from(joint.is_opposed);
            unite(&mut parents, [part.edges[kept].vertices[end], part.edges[dropped].vertices[other_end]]);
        }
        let (mut splines, id) = (std::mem::take(&mut part.edges[dropped].splines), part.edges[dropped].uses[0]);
        cx.extend(&mut splines, part.edges[kept].splines.drain(..))?;
        splines.sort_by_key(|spline| spline.entity);
        splines.dedup_by(|a, b| a.entity == b.entity);
        part.edges[kept].splines = splines;
        let coedge = &mut part.faces[id.face].loops[id.in_loop].coedges[id.place];
        coedge.edge = kept;
        coedge.copy = Some(part.edges[dropped].path.part(if joint.is_opposed { [1.0, 0.0] } else { [0.0, 1.0] }));
        if joint.is_opposed {
            coedge.is_reversed ^= true;
            coedge.trim = coedge.trim.as_ref().map(|trim| trim.part([1.0, 0.0]));
        }
    }
    tidy(part, parents, cx)
}

/// Drops the short edges that sewing has left without a purpose: those whose ends have become one vertex, and the rims
/// of pinholes between faces. `is_sewn` tells the faces that may be changed. No loop loses all of its edges.
pub(super) fn drop_remnants(part: &mut Part, is_sewn: &[bool], reach: f64, cx: &Context) -> Result<()> {
    cx.tick(1024 * part.edges.len())?;
    let lengths = cx.collect(part.edges.iter().map(|edge| rough_length(&edge.path, [0.0, 1.0])))?;
    let open = || part.edges.iter().zip(&lengths).filter(|(edge, _)| edge.uses.len() == 1);
    let (mut rims, mut rim_lengths) = (cx.collect(0..part.vertices.len())?, cx.filled(part.vertices.len(), 0.0)?);
    open().for_each(|(edge, _)| unite(&mut rims, edge.vertices));
    open().for_each(|(edge, length)| rim_lengths[root(&mut rims, edge.vertices[0])] += length);
    let is_lasting = |edge: usize| lengths[edge] > reach && part.edges[edge].uses.len() > 1;
    let lasts = cx.collect(part.faces.iter().map(|face| {
        Vec::from_iter(face.loops.iter().map(|ring| ring.coedges.iter().any(|coedge| is_lasting(coedge.edge))))
    }))?;
    let (mut parents, mut is_dropped) = (cx.collect(0..part.vertices.len())?, cx.filled(part.edges.len(), false)?);
    for (index, edge) in part.edges.iter().enumerate().filter(|&(index, _)| lengths[index] <= reach) {
        let is_in_pinhole = edge.uses.len() == 1 && rim_lengths[root(&mut rims, edge.vertices[0])] <= PINHOLE * reach;
        let may_change = |id: &CoedgeId| is_sewn[id.face] && lasts[id.face][id.in_loop];
        if (is_in_pinhole || edge.vertices[0] == edge.vertices[1]) && edge.uses.iter().all(may_change) {
            is_dropped[index] = true;
            unite(&mut parents, edge.vertices);
        }
    }
    for ring in part.faces.iter_mut().flat_map(|face| &mut face.loops) {
        ring.coedges.retain(|coedge| !is_dropped[coedge.edge]);
    }
    tidy(part, parents, cx)
}

/// Replaces each set of vertices by their mean, and drops the edges and vertices that nothing uses.
fn tidy(part: &mut Part, mut parents: Vec<usize>, cx: &Context) -> Result<()> {
    part.list_uses();
    let mut counts = cx.filled(parents.len(), 1.0)?;
    for vertex in 0..parents.len() {
        let first = root(&mut parents, vertex);
        if first != vertex {
            counts[first] += 1.0;
            let mean = part.vertices[first];
            part.vertices[first] = moved(mean, 1.0 / counts[first], difference(part.vertices[vertex], mean));
        }
    }
    let (points, mut numbers) = (std::mem::take(&mut part.vertices), cx.filled(parents.len(), None)?);
    cx.reserve(&mut part.vertices, points.len())?;
    let mut renumber = |vertex: &mut usize| {
        let first = root(&mut parents, *vertex);
        *vertex = *numbers[first].get_or_insert_with(|| {
            part.vertices.push(points[first]);
            part.vertices.len() - 1
        });
    };
    part.edges.retain(|edge| !edge.uses.is_empty());
    for (index, edge) in part.edges.iter_mut().enumerate() {
        edge.vertices.iter_mut().for_each(&mut renumber);
        edge.uses.iter().for_each(|id| part.faces[id.face].loops[id.in_loop].coedges[id.place].edge = index);
    }
    part.faces.iter_mut().flat_map(|face| &mut face.loops).flat_map(|ring| &mut ring.vertex).for_each(renumber);
    Ok(())
}
