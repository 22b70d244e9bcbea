//! Expanding the inserts of a drawing into the placed copies of its splines.

use super::file::{DxfFile, Kind, Owner};
use crate::geometry::affine::Affine;
use crate::model::EntityId;
use crate::{Context, Result};

/// The most splines and blocks that are placed. A few nested inserts can ask for more than any memory holds.
const MOST_COPIES: usize = 1_000_000;
/// Where splines are sought, in turn. A title block may lie on paper alone, and a library of symbols has only blocks.
const SPACES: [(Owner, Option<&str>); 3] =
    [(Owner::ModelSpace, None), (Owner::PaperSpace, Some("paper space")), (Owner::None, Some("its unused blocks"))];

/// The splines that a drawing shows, as often as it does.
pub(crate) struct Copies {
    /// Each has the map from the millimetres of its block to those of the drawing.
    pub(crate) splines: Vec<(EntityId, Affine)>,
    /// What stands in for model space, if that shows no spline.
    pub(crate) stand_in: Option<&'static str>,
}

impl DxfFile<'_> {
    /// The copies are counted before any is made. The inserts must form no circle.
    pub(crate) fn copies(&self, cx: &Context) -> Result<Copies> {
        let (graph, sizes) = (&self.outline.graph, self.sizes(cx)?);
        let mut is_root = cx.collect(sizes.iter().map(|&size| size > 0))?;
        let inserts = (0..graph.len()).filter(|&node| matches!(self.nodes[node].kind, Kind::Insert(_)));
        inserts.flat_map(|node| graph.children(node)).for_each(|block| is_root[block] = false);
        let roots_in =
            |owner| (0..graph.len()).filter(|&node| is_root[node]).filter(move |&node| self.nodes[node].owner == owner);
        let (owner, stand_in) =
            SPACES.into_iter().find(|space| roots_in(space.0).next().is_some()).unwrap_or(SPACES[0]);
        let roots = roots_in(owner);
        if roots.clone().fold(0, |sum: usize, root| sum.saturating_add(sizes[root])) > MOST_COPIES {
            fail!(LimitExceeded, "the inserts expand to more than the limit of {MOST_COPIES} splines and blocks");
        }
        // Lists of only those members that hold splines keep the work in proportion to the copies.
        let members = |node| cx.collect(graph.children(node).filter(|&child| sizes[child] > 0));
        let members = cx.collect((0..graph.len()).map(members))?.into_iter().collect::<Result<Vec<_>>>()?;
        let (mut waiting, mut copies) = (cx.collect(roots.rev().map(|root| (root, Affine::IDENTITY)))?, Vec::new());
        while let Some((node, to)) = waiting.pop() {
            cx.tick(256)?;
            match &self.nodes[node].kind {
                Kind::Insert(insertion) => {
                    let copy = |index| (members[node][0], insertion.copy(index).then(&to));
                    cx.extend(&mut waiting, (0..insertion.count()).rev().map(copy))?;
                }
                Kind::Block => cx.extend(&mut waiting, members[node].iter().rev().map(|&member| (member, to)))?,
                _ => {
                    let shift = to.shift.map(|coordinate| coordinate * self.outline.units.length);
                    cx.push(&mut copies, (node, Affine { shift, ..to }))?;
                }
            }
        }
        Ok(Copies { splines: copies, stand_in })
    }

    /// How many splines and blocks each node expands to, or 0 if it leads to no spline.
    fn sizes(&self, cx: &Context) -> Result<Vec<usize>> {
        let graph = &self.outline.graph;
        let mut sizes = cx.collect(self.nodes.iter().map(|node| usize::from(node.is_spline())))?;
        for node in graph.parents_first().rev() {
            let below = graph.children(node).fold(0, |sum: usize, child| sum.saturating_add(sizes[child]));
            sizes[node] = match &self.nodes[node].kind {
                Kind::Insert(insertion) => below.saturating_mul(insertion.count()),
                Kind::Block if below > 0 => below.saturating_add(1),
                _ => 0,
            };
        }
        Ok(sizes)
    }
}
