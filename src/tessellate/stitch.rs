//! Making spans agree where they meet. Sides are matched by where they lie in space, which covers neighbours, seams,
//! twisted seams and edges that are folded onto themselves alike.

use super::cells::DividedSpan;
use super::lattice::{LatticeCell, LatticeNode, ONE};
use super::weld::representatives;
use crate::geometry::evaluate::Quantity;
use crate::kernel::Axis;
use crate::{Context, Result};

/// Where a side is probed. The list is symmetric, so that it can be read backwards.
const PROBES: [i64; 5] = [0, ONE / 7 * 2, ONE / 2, ONE / 7 * 5, ONE];

/// The node at a distance along a side of a span.
fn along([from, to]: [LatticeNode; 2], distance: i64) -> LatticeNode {
    Axis::BOTH.map(|axis| from[axis] + (to[axis] - from[axis]).signum() * distance)
}

/// For each span, the corners of its cells and those of other spans that lie on its sides, sorted.
pub(super) fn nodes(spans: &[DividedSpan], weld: f64, cx: &Context) -> Result<Vec<Vec<LatticeNode>>> {
    let shape = spans[0].piece.shape();
    let sides: Vec<[LatticeNode; 2]> = LatticeCell::SPAN.sides(shape).collect();
    let probes: Vec<LatticeNode> =
        sides.iter().flat_map(|&side| PROBES.map(|distance| along(side, distance))).collect();
    let (mut nodes, mut points) = (cx.filled(spans.len(), Vec::new())?, Vec::new());
    for (span, nodes) in spans.iter().zip(&mut nodes) {
        cx.reserve(nodes, span.cells.len() * sides.len())?;
        nodes.extend(span.cells.iter().flat_map(|cell| cell.corners(shape)));
        tidy(nodes, cx)?;
        cx.extend(&mut points, span.sample(&probes, Quantity::Point, cx)?.into_iter())?;
    }
    // Sides that coincide have the same probes, so sorting by probes brings them together. As they may run opposite
    // ways, each is read in the direction that sorts first, or in both if the two readings are the same.
    let mut filed = Vec::new();
    for (number, &forwards) in representatives(points.as_chunks().0, weld, cx)?.as_chunks::<5>().0.iter().enumerate() {
        let (span, [from, to], mut backwards) = (number / sides.len(), sides[number % sides.len()], forwards);
        backwards.reverse();
        if forwards.iter().any(|&probe| probe != forwards[0]) {
            cx.reserve(&mut filed, 2)?;
            filed.extend((forwards <= backwards).then_some((forwards, span, [from, to])));
            filed.extend((backwards <= forwards).then_some((backwards, span, [to, from])));
        }
    }
    cx.sort_by(&mut filed, Ord::cmp)?;
    let mut shared = cx.filled(spans.len(), Vec::new())?;
    for group in filed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let mut distances = Vec::new();
        for &(_, span, side) in group {
            let distance = |node: &LatticeNode| (node[0] - side[0][0]).abs().max((node[1] - side[0][1]).abs());
            let mut on_side = nodes[span].iter().filter(|&node| along(side, distance(node)) == *node);
            on_side.try_for_each(|node| cx.push(&mut distances, distance(node)))?;
            cx.tick(8 * nodes[span].len())?;
        }
        if group.windows(2).any(|pair| pair[0].1 == pair[1].1 && pair[0].2 == [pair[1].2[1], pair[1].2[0]]) {
            // The side doubles back in its middle.
            distances.push(ONE / 2);
        }
        tidy(&mut distances, cx)?;
        for &(_, span, side) in group {
            cx.extend(&mut shared[span], distances.iter().map(|&distance| along(side, distance)))?;
        }
    }
    for (nodes, shared) in nodes.iter_mut().zip(shared) {
        cx.extend(nodes, shared.into_iter())?;
        tidy(nodes, cx)?;
    }
    Ok(nodes)
}

fn tidy<T: Ord>(items: &mut Vec<T>, cx: &Context) -> Result<()> {
    cx.sort_by(items, Ord::cmp)?;
    items.dedup();
    items.shrink_to_fit();
    Ok(())
}
