//! Cutting open edges into pieces.

use crate::geometry::affine::Point;
use crate::geometry::affine::at_share;
use crate::geometry::exact::{Path, breaks};
use crate::geometry::vector::{dot, length};
use crate::model::brep::topology::{Coedge, Edge, Part};
use crate::{Context, Result};

/// The cosine of the least turn that is a corner, 20°. A polyline that stands for a smooth curve turns less.
const CORNER: f64 = 0.94;
/// The directions beside a knot are taken this share of a span away, since a spline may stand still at the knot.
const BESIDE: f64 = 1e-4;

/// The corners inside `edges`, as cuts. Some exporters write a whole loop as one curve, and then its neighbours change
/// at places where no edge ends.
pub(super) fn corners(part: &Part, edges: &[usize], cx: &Context) -> Result<Vec<(usize, f64)>> {
    let mut cuts = Vec::new();
    for &edge in edges {
        let path = &part.edges[edge].path;
        for near in breaks([0.0, 1.0], |range| path.break_in(range), cx)?.windows(3) {
            cx.tick(2048)?;
            let [a, b] = [near[0], near[2]].map(|other| path.slope(at_share([near[1], other], BESIDE))[1]);
            if dot(&a, &b) < CORNER * length(&a) * length(&b) {
                cx.push(&mut cuts, (edge, near[1]))?;
            }
        }
    }
    Ok(cuts)
}

/// Cuts edges that have one use, at `cuts` that rise by edge and share. The first piece takes an edge's place.
///
/// The result has the index of the second piece for each edge that was cut. The other pieces follow that one.
pub(super) fn cut(part: &mut Part, cuts: &[(usize, f64)], cx: &Context) -> Result<Vec<usize>> {
    let (mut seconds, mut chains) = (cx.filled(part.edges.len(), 0)?, Vec::new());
    for cuts in cuts.chunk_by(|a, b| a.0 == b.0) {
        let (index, first_vertex) = (cuts[0].0, part.vertices.len());
        let whole = part.edges[index].clone();
        let coedge = part.coedge(whole.uses[0]).clone();
        let shares = cx.collect([0.0].into_iter().chain(cuts.iter().map(|cut| cut.1)).chain([1.0]))?;
        cx.extend(&mut part.vertices, cuts.iter().map(|cut| whole.path.point(cut.1)))?;
        let points = &part.vertices[first_vertex..];
        let on_trim = coedge.trim.as_ref().map(|trim| matching(trim, &shares, points, part.precision, cx));
        let (on_trim, mut chain) = (on_trim.transpose()?.flatten(), cx.with_capacity(cuts.len() + 1)?);
        seconds[index] = part.edges.len();
        for piece in 0..=cuts.len() {
            let start = if piece == 0 { whole.vertices[0] } else { first_vertex + piece - 1 };
            let end = if piece == cuts.len() { whole.vertices[1] } else { first_vertex + piece };
            let of = |path: &Path, shares: &[f64]| path.part([shares[piece], shares[piece + 1]]);
            let edge = Edge { path: of(&whole.path, &shares), vertices: [start, end], ..whole.clone() };
            let trim = coedge.trim.as_ref().zip(on_trim.as_ref()).map(|(trim, shares)| of(trim, shares));
            chain.push(Coedge { edge: if piece == 0 { index } else { part.edges.len() }, trim, ..coedge.clone() });
            if piece == 0 {
                part.edges[index] = edge;
            } else {
                cx.push(&mut part.edges, edge)?;
            }
        }
        if coedge.is_reversed {
            chain.reverse();
        }
        cx.push(&mut chains, (index, chain))?;
    }
    for ring in part.faces.iter_mut().flat_map(|face| &mut face.loops) {
        if ring.coedges.iter().any(|coedge| seconds[coedge.edge] > 0) {
            for coedge in std::mem::take(&mut ring.coedges) {
                match chains.binary_search_by_key(&coedge.edge, |chain| chain.0) {
                    Ok(chain) => cx.extend(&mut ring.coedges, chains[chain].1.drain(..))?,
                    Err(_) => cx.push(&mut ring.coedges, coedge)?,
                }
            }
        }
    }
    part.list_uses();
    Ok(seconds)
}

/// The shares of a trimming curve that match the `shares` of its edge, of which the inner ones are at `points`. If
/// they do not rise, the curve is of no use for the pieces.
fn matching(trim: &Path, shares: &[f64], points: &[Point], precision: f64, cx: &Context) -> Result<Option<Vec<f64>>> {
    let mut found = cx.with_capacity(shares.len())?;
    found.push(0.0);
    for (index, &point) in points.iter().enumerate() {
        let rest = [found[index], 1.0];
        let (path, guess) = (trim.part(rest), (shares[index + 1] - shares[index]) / (1.0 - shares[index]));
        let mut foot = path.foot_from(point, guess, 0.0);
        if foot.distance > precision {
            foot = std::cmp::min_by(foot, path.foot(point, 0.0, cx)?, |a, b| a.distance.total_cmp(&b.distance));
        }
        if !(0.0 < foot.at && foot.at < 1.0) {
            return Ok(None);
        }
        found.push(at_share(rest, foot.at));
    }
    found.push(1.0);
    Ok(Some(found))
}
