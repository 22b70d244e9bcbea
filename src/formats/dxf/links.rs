//! Joining each insert to its block, and each block to what it holds.

use std::collections::HashMap;

use super::file::{Kind, Node, Owner};
use super::placement::keeps_level;
use super::scan::Scan;
use super::strings;
use crate::model::Graph;
use crate::{Context, Result};

/// Makes the graph, and gives each insert the base point of its block. One whose block is missing draws nothing.
pub(super) fn link(scan: &mut Scan, cx: &Context) -> Result<Graph> {
    // Names of blocks ignore case. An exact match comes first, because in a code page with two bytes to a letter,
    // different names can seem to differ in case alone.
    let folded = |name| strings::decode(name).to_uppercase();
    let mut blocks = cx.collect(scan.blocks.iter())?;
    cx.sort_by(&mut blocks, |a, b| b.1.0.cmp(&a.1.0))?;
    let in_any_case: HashMap<_, _> = blocks.into_iter().map(|(name, block)| (folded(name), block)).collect();

    let mut links = Vec::new();
    for &(node, name) in &scan.uses {
        cx.tick(256 + name.len())?;
        let Some(&(block, base)) = scan.blocks.get(name).or_else(|| in_any_case.get(&folded(name)).copied()) else {
            continue;
        };
        if let Kind::Insert(insertion) = &mut scan.nodes[node].kind {
            insertion.set_base(base);
        }
        cx.push(&mut links, (node, block))?;
    }
    for (member, node) in scan.nodes.iter().enumerate() {
        if let Owner::Block(block) = node.owner {
            cx.push(&mut links, (block, member))?;
        }
    }
    cx.sort_by(&mut links, Ord::cmp)?;

    let (mut graph, mut links) = (Graph::default(), links.into_iter().peekable());
    for node in 0..scan.nodes.len() {
        while let Some((_, child)) = links.next_if(|link| link.0 == node) {
            graph.link(child, false, cx)?;
        }
        graph.close(cx)?;
    }
    graph.sort(|_| true, cx)?;
    mark_level_blocks(&mut scan.nodes, &graph, cx)?;
    Ok(graph)
}

/// Tells each insert whether all splines below it lie in the xy planes of their blocks, and stay parallel to them. A
/// spline at another height does not count, since it might differ along z from its partner in a comparison.
fn mark_level_blocks(nodes: &mut [Node], graph: &Graph, cx: &Context) -> Result<()> {
    let is_tilted = |node: &Node| match &node.kind {
        Kind::Spline { is_level } => !is_level,
        Kind::Edge { plane, .. } => !plane.as_deref().is_none_or(|plane| keeps_level(plane) && plane.shift[2] == 0.0),
        Kind::Insert(insertion) => !keeps_level(&insertion.copy(0)),
        Kind::Block | Kind::Leader => false,
    };
    let holds_tilted = graph.dependants((0..nodes.len()).filter(|&node| is_tilted(&nodes[node])), cx)?;
    for (index, node) in nodes.iter_mut().enumerate() {
        if let Kind::Insert(insertion) = &mut node.kind {
            insertion.holds_only_level = graph.children(index).all(|block| !holds_tilted[block]);
        }
    }
    Ok(())
}
