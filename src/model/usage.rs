//! Passing the demands of a file's entities down to its splines.

use super::demand::Demand;
use super::graph::children_first;
use super::measures::Measures;
use super::role::Role;
use super::{File, Node, Trim};
use crate::Result;
use crate::geometry::affine::Affine;
use crate::kernel::Context;

/// Demands that still change after this many passes go round a circle that enlarges them.
const MOST_PASSES: usize = 16;
const UNUSED: u32 = u32::MAX;
const IN_PARAMETER_SPACE: u32 = u32::MAX - 1;

/// A use of a spline as a parameter-space curve.
#[derive(PartialEq)]
pub(super) struct Host {
    pub(super) spline: Node,
    pub(super) surface: Node,
    /// The transformations on the way from the spline to the surface's parameters.
    pub(super) placement: Option<Box<Affine>>,
    /// Whether there is nothing else on that way.
    pub(super) is_direct: bool,
}

/// The uses of all splines of a file.
pub(crate) struct Usage<'a> {
    pub(super) file: &'a dyn File,
    /// The entities that refer to others, each before all that it refers to.
    pub(super) order: Vec<u32>,
    /// For each entity an index into `demands`, which most share, or one of the two marks.
    indices: Vec<u32>,
    demands: Vec<Demand>,
    /// By spline.
    hosts: Vec<Host>,
    /// By surface.
    trims: Vec<Trim>,
    /// Pairs of an entity and one that may borrow its parameters, in order.
    borrowers: Vec<(u32, u32)>,
    pub(super) measures: Measures<'a>,
}

/// The run of `items`, which are in the order of `key`, in which that is `node`.
fn run_of<T>(items: &[T], node: Node, key: impl Fn(&T) -> Node) -> &[T] {
    let rest = &items[items.partition_point(|item| key(item) < node)..];
    &rest[..rest.partition_point(|item| key(item) == node)]
}

impl<'a> Usage<'a> {
    pub(crate) fn new(file: &'a dyn File, cx: &Context) -> Result<Self> {
        let outline = file.outline();
        let (mut order, has_circle) = children_first(file, cx)?;
        order.reverse();
        let mut usage = Self {
            file,
            order,
            indices: cx.filled(outline.graph.len(), UNUSED)?,
            demands: vec![Demand::root(file.units())],
            hosts: Vec::new(),
            trims: cx.collect(outline.trims.iter().copied())?,
            borrowers: Vec::new(),
            measures: Measures::new(file),
        };
        cx.sort_by(&mut usage.trims, |a, b| (a.surface, a.curve).cmp(&(b.surface, b.curve)))?;
        usage.trims.dedup_by_key(|trim| (trim.surface, trim.curve));
        usage.spread(has_circle, cx)?;
        cx.sort_by(&mut usage.borrowers, Ord::cmp)?;
        usage.borrowers.dedup();
        usage.find_hosts(cx)?;
        Ok(usage)
    }

    /// One pass is enough, unless references go round a circle or entities are placed together with others.
    fn spread(&mut self, has_circle: bool, cx: &Context) -> Result<()> {
        let outline = self.file.outline();
        let unknown = self.index_of(self.demands[0].through(&Role::UNKNOWN, 1), [0; 2], cx)?;
        outline.suspects.iter().for_each(|&node| self.indices[node] = unknown);
        for _ in 0..MOST_PASSES {
            self.borrowers.clear();
            let mut is_changed = false;
            for place in 0..self.order.len() {
                is_changed |= self.pass_down(self.order[place] as Node, cx)? && has_circle;
            }
            for peers in &outline.peers {
                is_changed |= self.share(peers, cx)?;
            }
            if !is_changed {
                return Ok(());
            }
        }
        let circular = Role::Obstacle("in a file whose placements are circular, or nested beyond the limit");
        self.demands.iter_mut().for_each(|demand| *demand = demand.through(&circular, 1));
        Ok(())
    }

    /// Returns whether the demand on a child has changed.
    fn pass_down(&mut self, node: Node, cx: &Context) -> Result<bool> {
        let graph = &self.file.outline().graph;
        let children = graph.children(node).len();
        cx.tick(32 * children)?;
        let mut passed = if self.indices[node] == UNUSED { 0 } else { self.indices[node] };
        let role = self.file.role(node, cx)?;
        if passed != IN_PARAMETER_SPACE {
            passed = self.index_of(self.demand(node).through(&role, children), [passed, 0], cx)?;
            if matches!((&role, passed), (Role::Remark, _) | (Role::Group, 0)) {
                return Ok(false);
            }
        }
        if role.lends_parameters() {
            graph.children(node).try_for_each(|child| cx.push(&mut self.borrowers, (child as u32, node as u32)))?;
        }
        let mut is_changed = false;
        for (child, parametric) in graph.links(node) {
            is_changed |= self.impose(child, if parametric { IN_PARAMETER_SPACE } else { passed }, cx)?;
        }
        Ok(is_changed)
    }

    /// Gives entities that are placed together the scales and obstacles of each other.
    fn share(&mut self, peers: &[Node], cx: &Context) -> Result<bool> {
        let root = self.demands[0];
        let Demand { scales, obstacle, .. } = peers.iter().fold(root, |all, &peer| all.join(self.outside(peer)));
        if scales[1] == 1.0 && obstacle.is_none() {
            return Ok(false);
        }
        let shared = self.index_of(Demand { scales, obstacle, ..root }, [0; 2], cx)?;
        peers.iter().try_fold(false, |is_changed, &peer| Ok(self.impose(peer, shared, cx)? || is_changed))
    }

    /// Returns whether the demand on `node` has changed.
    fn impose(&mut self, node: Node, new: u32, cx: &Context) -> Result<bool> {
        let old = self.indices[node];
        self.indices[node] = match (self.demands.get(old as usize), self.demands.get(new as usize)) {
            (Some(a), Some(b)) if old != new => self.index_of(a.join(*b), [old, new], cx)?,
            _ => old.min(new),
        };
        Ok(self.indices[node] != old)
    }

    fn index_of(&mut self, demand: Demand, candidates: [u32; 2], cx: &Context) -> Result<u32> {
        if let Some(index) = candidates.into_iter().find(|&index| self.demands[index as usize] == demand) {
            return Ok(index);
        }
        cx.push(&mut self.demands, demand)?;
        Ok(self.demands.len() as u32 - 1)
    }

    /// Follows each parameter-space curve down to the splines that it is made of.
    fn find_hosts(&mut self, cx: &Context) -> Result<()> {
        let (file, outline) = (self.file, self.file.outline());
        // Composites that share their parts can have exponentially many paths.
        let mut budget = 16 * outline.graph.link_count() + (1 << 16);
        let mut pending = Vec::new();
        for &Trim { curve, surface } in &outline.trims {
            pending.push((curve, None::<Affine>, true));
            while let Some((node, outer, mut is_direct)) = pending.pop() {
                cx.tick(64)?;
                let placement = Affine::nested(file.placement(node), outer);
                if outline.splines.binary_search(&node).is_ok() {
                    let host = Host { spline: node, surface, placement: placement.map(Box::new), is_direct };
                    cx.push(&mut self.hosts, host)?;
                    continue;
                }
                is_direct &=
                    matches!(file.role(node, cx)?, Role::Plain | Role::Part(_) | Role::Context { .. } | Role::Chain);
                let children = outline.graph.links(node);
                let count = outline.graph.children(node).len();
                let Some(left) = budget.checked_sub(count) else {
                    return Err(file.fault(curve, "its parts are nested and shared beyond the limit"));
                };
                budget = left;
                cx.reserve(&mut pending, count)?;
                pending.extend(children.map(|(child, parametric)| (child, placement, is_direct && !parametric)));
            }
        }
        self.hosts.sort_by_key(|host| (host.spline, host.surface));
        self.hosts.dedup();
        Ok(())
    }

    pub(super) fn hosts(&self, spline: Node) -> &[Host] {
        run_of(&self.hosts, spline, |host| host.spline)
    }

    pub(super) fn trims(&self, surface: Node) -> &[Trim] {
        run_of(&self.trims, surface, |trim| trim.surface)
    }

    /// The entities whose parameters may stand for those of `node`.
    pub(super) fn borrowers(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        run_of(&self.borrowers, node, |pair| pair.0 as Node).iter().map(|pair| pair.1 as Node)
    }

    /// The demand on an entity after its own placement.
    pub(super) fn outside(&self, node: Node) -> Demand {
        let demand = *self.demands.get(self.indices[node] as usize).unwrap_or(&self.demands[0]);
        if self.file.stands_alone(node) { demand.standing() } else { demand }
    }

    /// The demand on an entity in its own coordinates.
    pub(super) fn demand(&self, node: Node) -> Demand {
        self.outside(node).placed(self.file.placement(node))
    }

    pub(super) fn is_only_parametric(&self, spline: Node) -> bool {
        self.indices[spline] == IN_PARAMETER_SPACE
    }

    pub(crate) fn is_parametric(&self, spline: Node) -> bool {
        match self.indices[spline] {
            UNUSED => self.file.is_marked_parametric(spline),
            // A style may refer to a parameter-space curve as well.
            index => index == IN_PARAMETER_SPACE || (self.outside(spline).rank < 2 && !self.hosts(spline).is_empty()),
        }
    }

    /// Millimetres per unit of an entity in model space.
    pub(crate) fn unit(&self, node: Node) -> f64 {
        self.outside(node).units.length
    }

    /// Bounds on the largest factor by which the model enlarges a spline after its own placement.
    pub(crate) fn scales(&self, spline: Node) -> [f64; 2] {
        self.outside(spline).scales
    }
}
