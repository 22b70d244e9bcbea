//! Which entity refers to which.

use super::File;
use crate::Result;
use crate::kernel::Context;

/// An entity's position in its file.
pub(crate) type Node = usize;

/// Marks a reference that leads from model space into parameter space.
const PARAMETRIC: u32 = 1 << 31;

/// The references of all entities, which are added in order.
#[derive(Default)]
pub(crate) struct Graph {
    ends: Vec<u32>,
    targets: Vec<u32>,
}

impl Graph {
    /// Adds a reference of the entity that the next `close` ends.
    pub(crate) fn link(&mut self, target: Node, parametric: bool, cx: &Context) -> Result<()> {
        cx.push(&mut self.targets, target as u32 | if parametric { PARAMETRIC } else { 0 })
    }

    pub(crate) fn close(&mut self, cx: &Context) -> Result<()> {
        cx.push(&mut self.ends, self.targets.len() as u32)
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn link_count(&self) -> usize {
        self.targets.len()
    }

    fn targets(&self, node: Node) -> &[u32] {
        &self.targets[node.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..self.ends[node] as usize]
    }

    pub(crate) fn children(&self, node: Node) -> impl ExactSizeIterator<Item = Node> + Clone + '_ {
        self.targets(node).iter().map(|target| (target & !PARAMETRIC) as Node)
    }

    /// The children, each with whether the reference leads into parameter space.
    pub(super) fn links(&self, node: Node) -> impl Iterator<Item = (Node, bool)> + '_ {
        self.children(node).zip(self.targets(node).iter().map(|target| target & PARAMETRIC != 0))
    }
}

/// The entities that refer to others, each after all that it refers to, and whether a circle makes an exception to that.
/// A circle through geometry is an error.
pub(crate) fn children_first(file: &dyn File, cx: &Context) -> Result<(Vec<u32>, bool)> {
    const NEW: u32 = u32::MAX;
    const DONE: u32 = u32::MAX - 1;
    struct Step {
        node: u32,
        next: u32,
        /// The depth of the last geometric entity on the path up to here.
        geometry: Option<u32>,
    }
    let graph = &file.outline().graph;
    let mut depths = cx.filled(graph.len(), NEW)?;
    let (mut order, mut path, mut has_circle) = (Vec::new(), Vec::<Step>::new(), false);
    for root in 0..graph.len() {
        let mut visit = Some(root);
        while visit.is_some() || !path.is_empty() {
            cx.tick(16)?;
            let geometry = path.last().and_then(|step| step.geometry);
            match visit.take().map(|node| (node, depths[node])) {
                Some((node, NEW)) if !graph.targets(node).is_empty() => {
                    depths[node] = path.len() as u32;
                    let geometry = if file.is_geometry(node) { Some(depths[node]) } else { geometry };
                    cx.push(&mut path, Step { node: node as u32, next: 0, geometry })?;
                }
                Some((node, depth)) if geometry.is_some_and(|geometry| geometry >= depth) => {
                    let last = path[path.len() - 1].node as Node;
                    let message = format!("its reference to {} is circular", file.name(node));
                    return Err(file.fault(last, &message));
                }
                Some((_, depth)) => has_circle |= depth < DONE,
                None => {}
            }
            let Some(step) = path.last_mut() else { break };
            visit = graph.targets(step.node as Node).get(step.next as usize).map(|t| (t & !PARAMETRIC) as Node);
            step.next += 1;
            if visit.is_none() {
                depths[step.node as Node] = DONE;
                cx.push(&mut order, step.node)?;
                path.pop();
            }
        }
    }
    Ok((order, has_circle))
}
