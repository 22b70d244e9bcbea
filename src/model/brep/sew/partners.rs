//! Choosing one partner for each stretch of an open edge, and where that cuts the edges.

use std::collections::BTreeMap;

use super::overlap::Overlap;
use super::strand::{Strand, rough_length};
use crate::geometry::affine::at_share;
use crate::model::brep::topology::Part;
use crate::{Context, Result};

/// The stretch of a strand that one of the chosen overlaps takes.
struct Stretch {
    range: [f64; 2],
    joint: usize,
    side: usize,
}

/// Two pieces of edges that become one.
pub(super) struct Joint {
    /// Each is an edge, and the number of its cuts before the piece.
    pub(super) pieces: [(usize, usize); 2],
    pub(super) is_opposed: bool,
}

/// The joints, and the cuts that they need, by rising edge and share.
pub(super) struct Plan {
    pub(super) joints: Vec<Joint>,
    pub(super) cuts: Vec<(usize, f64)>,
}

/// Gives each stretch to the closest partner that is still free.
pub(super) fn choose(part: &Part, strands: &[Strand], overlaps: &[Overlap], reach: f64, cx: &Context) -> Result<Plan> {
    // Short overlaps take what the others leave. Where bodies touch, several partners are equally close, and the right
    // one is most likely in the same shell, and not far off in the file. The bits of a gap have the order of its value.
    let mut order = cx.collect(overlaps.iter().enumerate().map(|(index, overlap)| {
        let [a, b] = overlap.strands.map(|strand| strands[strand].user.face);
        (overlap.is_short, overlap.gap.to_bits(), part.faces[a].shell != part.faces[b].shell, a.abs_diff(b), index)
    }))?;
    cx.sort_by(&mut order, Ord::cmp)?;
    let (mut taken, mut joints) = (BTreeMap::<(usize, u64), Stretch>::new(), Vec::new());
    let key = |strand: usize, share: f64| (strand, share.abs().to_bits());
    for overlap in order.into_iter().map(|(.., index)| &overlaps[index]) {
        cx.tick(1024)?;
        // The partners of neighbouring stretches end in slightly different places.
        let free = |side: usize| {
            let (strand, [start, end]) = (overlap.strands[side], overlap.ranges[side]);
            let middle = at_share([start, end], 0.5);
            let before = taken.range(key(strand, 0.0)..key(strand, middle)).next_back();
            let after = taken.range(key(strand, middle)..key(strand + 1, 0.0)).next();
            let from = before.map_or(start, |(_, stretch)| stretch.range[1].max(start));
            let to = after.map_or(end, |(_, stretch)| stretch.range[0].min(end));
            let is_slight = |range| is_short(&strands[strand], range, reach);
            (from < middle && middle < to && is_slight([start, from]) && is_slight([to, end])).then_some([from, to])
        };
        let (Some(first), Some(second)) = (free(0), free(1)) else { continue };
        for (side, range) in [first, second].into_iter().enumerate() {
            taken.insert(key(overlap.strands[side], range[0]), Stretch { range, joint: joints.len(), side });
        }
        cx.push(&mut joints, Joint { pieces: [(0, 0); 2], is_opposed: overlap.is_opposed })?;
    }
    let (taken, mut cuts) = (cx.collect(taken)?, Vec::new());
    for stretches in taken.chunk_by(|a, b| a.0.0 == b.0.0) {
        let (strand, first_cut, mut reached) = (&strands[stretches[0].0.0], cuts.len(), None);
        // What is left over goes to the stretches beside it if it is short, and otherwise stays an open edge.
        for (_, Stretch { range, joint, side }) in stretches {
            let rest = [reached.unwrap_or(0.0), range[0]];
            let shares = match is_short(strand, rest, reach) {
                true => [reached.map(|_| at_share(rest, 0.5)), None],
                false => [reached, Some(range[0])],
            };
            shares.into_iter().flatten().try_for_each(|share| cx.push(&mut cuts, (strand.edge, share)))?;
            joints[*joint].pieces[*side] = (strand.edge, cuts.len() - first_cut);
            reached = Some(range[1]);
        }
        if let Some(share) = reached.filter(|&share| !is_short(strand, [share, 1.0], reach)) {
            cx.push(&mut cuts, (strand.edge, share))?;
        }
    }
    Ok(Plan { joints, cuts })
}

fn is_short(strand: &Strand, range: [f64; 2], reach: f64) -> bool {
    range[0] >= range[1] || rough_length(&strand.path, range) <= reach
}
