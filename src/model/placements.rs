//! One digest for each spline, which stands for everything that places it in the model.

use super::digest::Digest;
use super::file::unless_malformed;
use super::graph::{EntityId, MAX_NESTING};
use super::role::Role;
use super::shapes::Surface::{Offset, Replica, Trimmed};
use super::usage::Usage;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, Region, domain};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::{Context, Result};

/// Each way from the top of the file down to an entity has a digest of the numbers on it. This holds their sums.
pub(crate) struct PlacementDigests<'a> {
    usage: &'a Usage<'a>,
    all: Vec<Digest>,
}

impl<'a> PlacementDigests<'a> {
    pub(crate) fn new(usage: &'a Usage<'a>, cx: &Context) -> Result<Self> {
        let (file, outline) = (usage.file, usage.file.outline());
        let mut digests = Self { usage, all: cx.filled(outline.graph.len(), Digest::default())? };
        let assembly = file.relationship_digest(cx)?;
        // It matters too which member of an assembly holds a spline.
        let members = usage.assemblies.sets.iter().flatten().filter(|_| assembly != Digest::default());
        for (place, &member) in members.enumerate() {
            digests.all[member] = assembly.with_bits(place as u64);
        }
        for node in outline.graph.parents_first() {
            cx.tick(32 * outline.graph.children(node).len())?;
            let (passed, is_own) = digests.inside(node, false, cx)?;
            if passed == Digest::default() || matches!(file.role(node, cx)?, Role::Remark) {
                continue;
            }
            for (place, child) in outline.graph.children(node).enumerate() {
                // The numbers of an entity may place each of its children differently.
                digests.all[child] =
                    digests.all[child].plus(if is_own { passed.with_bits(place as u64) } else { passed });
            }
        }
        Ok(digests)
    }

    /// The digest of an entity with its placement and its numbers, and whether it has any of the latter.
    fn inside(&self, node: EntityId, is_host: bool, cx: &Context) -> Result<(Digest, bool)> {
        let placed = self.all[node].with_placement(self.usage.file.header(node).placement);
        let own = self.usage.file.digest(node, is_host, cx)?;
        if own == Digest::default() {
            return Ok((placed, false));
        }
        let units = self.usage.outside(node).units;
        Ok((placed.with_bits(own.0).with([units.length, units.angle]), true))
    }

    /// The digest of the surface on which a trimming curve lies, with those that it offsets, copies or is a part of. A
    /// spline surface answers for its own placement.
    fn host(&self, mut surface: EntityId, cx: &Context) -> Result<Digest> {
        let mut digest = Digest::default();
        for _ in 0..MAX_NESTING {
            if self.usage.file.outline().splines.binary_search(&surface).is_ok() {
                break;
            }
            digest = digest.plus(self.inside(surface, true, cx)?.0);
            match unless_malformed(self.usage.cache.surface(self.usage.file, surface, cx))?.as_deref() {
                Some(&(Offset { basis, .. } | Trimmed { basis, .. } | Replica { basis, .. })) => surface = basis,
                _ => break,
            }
        }
        Ok(digest)
    }

    /// The digest of a spline after its own placement, whose record states `range`.
    pub(crate) fn of(&self, node: EntityId, spline: Option<&Spline>, range: Region, cx: &Context) -> Result<u64> {
        let mut digest = self.all[node];
        for host in self.usage.hosts(node) {
            digest = digest.plus(self.host(host.surface, cx)?);
        }
        if digest != Digest::default() {
            digest = digest.with([self.usage.outside(node).units.length]);
        }
        let whole = spline.map_or(NOWHERE, domain);
        let parts = Axis::BOTH.into_iter().filter(|&axis| range[axis] != NO_RANGE && range[axis] != whole[axis]);
        Ok(parts.fold(digest, |digest, axis| digest.with_bits(axis as u64).with(range[axis])).0)
    }
}
