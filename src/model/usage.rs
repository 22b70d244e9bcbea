//! What depends on each entity, found by passing influences from the top of a file down to its splines.

use super::assembly::Assemblies;
use super::cache::ShapeCache;
use super::file::{ModelFile, Trim, check_circles};
use super::graph::{EntityId, lookup, run_of};
use super::role::Role;
use crate::certify::derived::influence::{Influence, UnitSource};
use crate::geometry::affine::Affine;
use crate::{Context, Result};

/// Influences that still change after this many passes go round a circle that enlarges them.
const MOST_PASSES: usize = 16;
/// These two marks stand for an entity to which nothing refers, and for one that is used only in parameter space.
const UNUSED: u32 = u32::MAX;
const IN_PARAMETER_SPACE: u32 = u32::MAX - 1;

/// A use of a spline as a curve in the parameters of a surface, which is called its host.
pub(super) struct Host {
    spline: EntityId,
    pub(super) surface: EntityId,
    /// The transformations on the way from the spline to the surface's parameters.
    pub(super) placement: Option<Box<Affine>>,
    /// Whether there is nothing else on that way.
    pub(super) is_direct: bool,
    /// How many uses were found before this one. It makes their order total.
    rank: u32,
}

/// The uses of all entities of a file.
pub(super) struct Usage<'a> {
    pub(super) file: &'a dyn ModelFile,
    pub(super) assemblies: Assemblies,
    /// Each entity has one of the two marks, or an index into `influences`, which most entities share.
    indices: Vec<u32>,
    influences: Vec<Influence>,
    /// The hosts are sorted by spline, and the trims by surface.
    hosts: Vec<Host>,
    trims: Vec<Trim>,
    /// The sorted pairs of an entity and a parent that passes parameters on to it.
    parameter_parents: Vec<(u32, u32)>,
    pub(super) cache: ShapeCache,
}

impl<'a> Usage<'a> {
    pub(super) fn new(file: &'a dyn ModelFile, cx: &Context) -> Result<Self> {
        let outline = file.outline();
        check_circles(file)?;
        let mut usage = Self {
            file,
            assemblies: Assemblies::new(&outline.relationships, cx)?,
            indices: cx.filled(outline.graph.len(), UNUSED)?,
            influences: vec![Influence::root(outline.units)],
            hosts: Vec::new(),
            trims: cx.collect(outline.trims.iter().copied())?,
            parameter_parents: Vec::new(),
            cache: ShapeCache::default(),
        };
        cx.sort_by(&mut usage.trims, Ord::cmp)?;
        usage.trims.dedup();
        usage.spread(cx)?;
        cx.sort_by(&mut usage.parameter_parents, Ord::cmp)?;
        usage.parameter_parents.dedup();
        usage.find_hosts(cx)?;
        Ok(usage)
    }

    /// Finds the influences. One pass is enough, unless references go round a circle or entities are placed together with others.
    fn spread(&mut self, cx: &Context) -> Result<()> {
        let outline = self.file.outline();
        let unknown = self.index_of(Role::UNKNOWN.pass(self.influences[0], 1, || 1.0), [0; 2], cx)?;
        outline.suspects.iter().for_each(|&node| self.indices[node] = unknown);
        for _ in 0..MOST_PASSES {
            self.parameter_parents.clear();
            let mut is_changed = false;
            for node in outline.graph.parents_first() {
                is_changed |= self.pass_down(node, cx)? && outline.graph.has_circle;
            }
            for set in 0..self.assemblies.sets.len() {
                is_changed |= self.share(set, cx)?;
            }
            if !is_changed {
                return Ok(());
            }
        }
        let circular = "in a file whose placements are circular, or nested beyond the limit";
        self.influences.iter_mut().for_each(|influence| *influence = influence.refused_if(true, circular));
        Ok(())
    }

    /// Passes an entity's influence on to its children, and returns whether that changes any.
    fn pass_down(&mut self, node: EntityId, cx: &Context) -> Result<bool> {
        let graph = &self.file.outline().graph;
        let children = graph.children(node).len();
        cx.tick(32 * children)?;
        let mut passed = if self.indices[node] == UNUSED { 0 } else { self.indices[node] };
        let role = self.file.role(node, cx)?;
        if passed != IN_PARAMETER_SPACE {
            let scale = || lookup(&self.assemblies.scales, node).copied().unwrap_or(1.0);
            passed = self.index_of(role.pass(self.inside(node), children, scale), [passed, 0], cx)?;
            if matches!((&role, passed), (Role::Remark, _) | (Role::Group, 0)) {
                return Ok(false);
            }
        }
        if role.passes_parameters() {
            cx.extend(&mut self.parameter_parents, graph.children(node).map(|child| (child as u32, node as u32)))?;
        }
        let mut is_changed = false;
        for (child, parametric) in graph.links(node) {
            is_changed |= self.impose(child, if parametric { IN_PARAMETER_SPACE } else { passed }, cx)?;
        }
        Ok(is_changed)
    }

    /// Gives the members of an assembly the scales and obstacles of each other, and returns whether that changes any.
    fn share(&mut self, set: usize, cx: &Context) -> Result<bool> {
        let (mut shared, members) = (self.influences[0], &self.assemblies.sets[set]);
        let Influence { scales, obstacle, .. } = members.iter().fold(shared, |all, &node| all.join(self.outside(node)));
        if scales[1] == 1.0 && obstacle.is_none() {
            return Ok(false);
        }
        (shared.scales, shared.obstacle) = (scales, obstacle);
        let (count, shared) = (members.len(), self.index_of(shared, [0; 2], cx)?);
        (0..count)
            .try_fold(false, |is_changed, i| Ok(self.impose(self.assemblies.sets[set][i], shared, cx)? || is_changed))
    }

    /// Adds a use to an entity, and returns whether that changes its influence.
    fn impose(&mut self, node: EntityId, new: u32, cx: &Context) -> Result<bool> {
        let old = self.indices[node];
        self.indices[node] = match (self.influences.get(old as usize), self.influences.get(new as usize)) {
            (Some(a), Some(b)) if old != new => self.index_of(a.join(*b), [old, new], cx)?,
            _ => old.min(new),
        };
        Ok(self.indices[node] != old)
    }

    /// Stores an influence, unless it equals one of the `candidates`.
    fn index_of(&mut self, influence: Influence, candidates: [u32; 2], cx: &Context) -> Result<u32> {
        if let Some(index) = candidates.into_iter().find(|&index| self.influences[index as usize] == influence) {
            return Ok(index);
        }
        cx.push(&mut self.influences, influence)?;
        Ok(self.influences.len() as u32 - 1)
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
                let placement = Affine::nested(file.header(node).placement, outer);
                if outline.splines.binary_search(&node).is_ok() {
                    let (placement, rank) = (placement.map(Box::new), self.hosts.len() as u32);
                    cx.push(&mut self.hosts, Host { spline: node, surface, placement, is_direct, rank })?;
                    continue;
                }
                let role = file.role(node, cx)?;
                is_direct &=
                    matches!(role, Role::Plain | Role::Trimmed(_) | Role::Representation { .. } | Role::Composite);
                let parts = outline.graph.links(node);
                let too_many = || file.fault(curve, "its parts are nested and shared beyond the limit");
                budget = budget.checked_sub(parts.len()).ok_or_else(too_many)?;
                cx.extend(&mut pending, parts.map(|(child, parametric)| (child, placement, is_direct && !parametric)))?;
            }
        }
        cx.sort_by(&mut self.hosts, |a, b| (a.spline, a.surface, a.rank).cmp(&(b.spline, b.surface, b.rank)))?;
        let key = |host: &mut Host| (host.spline, host.surface, host.placement.as_deref().copied(), host.is_direct);
        self.hosts.dedup_by_key(key);
        Ok(())
    }

    pub(super) fn hosts(&self, spline: EntityId) -> &[Host] {
        run_of(&self.hosts, spline, |host| host.spline)
    }

    pub(super) fn trims(&self, surface: EntityId) -> &[Trim] {
        run_of(&self.trims, surface, |trim| trim.surface)
    }

    /// The entities whose parameters may stand for those of `node`.
    pub(super) fn parameter_parents(&self, node: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        run_of(&self.parameter_parents, node, |pair| pair.0 as EntityId).iter().map(|pair| pair.1 as EntityId)
    }

    /// The influence of an entity after its own placement.
    pub(super) fn outside(&self, node: EntityId) -> Influence {
        let influence = *self.influences.get(self.indices[node] as usize).unwrap_or(&self.influences[0]);
        if self.file.header(node).stands_alone { influence.standing() } else { influence }
    }

    /// The influence of an entity in its own coordinates.
    pub(super) fn inside(&self, node: EntityId) -> Influence {
        self.outside(node).placed(self.file.header(node).placement)
    }

    pub(super) fn is_only_parametric(&self, spline: EntityId) -> bool {
        self.indices[spline] == IN_PARAMETER_SPACE
    }

    /// Whether a spline counts as a curve in parameter space.
    pub(super) fn is_parametric(&self, spline: EntityId) -> bool {
        match self.indices[spline] {
            UNUSED => self.file.header(spline).is_marked_parametric,
            IN_PARAMETER_SPACE => true,
            // A style may refer to a curve in parameter space as well.
            _ => self.outside(spline).source != UnitSource::Shape && !self.hosts(spline).is_empty(),
        }
    }
}
