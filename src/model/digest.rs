//! One number for each spline that stands for all that places it, so that two files can be seen to differ in that.

use super::role::Role;
use super::shapes::Surface;
use super::usage::Usage;
use super::{MAX_NESTING, Node, unless_malformed};
use crate::Result;
use crate::certify::derived::region::{NOWHERE, Region, domain};
use crate::geometry::affine::Affine;
use crate::geometry::spline::Spline;
use crate::kernel::Context;

/// Digests are added modulo this prime, so that no number of equal paths cancels.
const MODULUS: u64 = (1 << 61) - 1;

/// A hash of a sequence of numbers. Zero stands for none.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Digest(pub(crate) u64);

impl Digest {
    pub(crate) fn with_bits(self, bits: u64) -> Self {
        // Each step mixes the high half of a product into the low one. The factor comes from the golden ratio.
        let mix = |value: u64| {
            let product = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            product ^ (product >> 32)
        };
        Self(mix(mix(mix(self.0 + 1) ^ bits)) % (MODULUS - 1) + 1)
    }

    pub(crate) fn with(self, numbers: impl IntoIterator<Item = f64>) -> Self {
        numbers.into_iter().fold(self, |digest, number| digest.with_bits((number + 0.0).to_bits()))
    }

    pub(crate) fn with_placement(self, placement: Option<&Affine>) -> Self {
        let moving = placement.filter(|&placement| *placement != Affine::IDENTITY);
        moving.map_or(self, |placement| self.with(placement.rows.into_iter().flatten().chain(placement.shift)))
    }

    /// Does not depend on the order of its terms.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self((self.0 + other.0) % MODULUS)
    }
}

/// For each entity the sum, over the ways down to it, of the digests of the numbers on each way.
pub(crate) struct Digests<'a> {
    usage: &'a Usage<'a>,
    all: Vec<Digest>,
}

impl<'a> Digests<'a> {
    pub(crate) fn new(usage: &'a Usage<'a>, cx: &Context) -> Result<Self> {
        let (file, outline) = (usage.file, usage.file.outline());
        let mut digests = Self { usage, all: cx.filled(outline.graph.len(), Digest::default())? };
        let assembly = file.assembly(cx)?;
        // It matters too which of the peers holds a spline.
        for (place, &peer) in outline.peers.iter().flatten().enumerate().filter(|_| assembly != Digest::default()) {
            digests.all[peer] = assembly.with_bits(place as u64);
        }
        for node in usage.order.iter().map(|&node| node as Node) {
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
    fn inside(&self, node: Node, is_host: bool, cx: &Context) -> Result<(Digest, bool)> {
        let (placed, own) = (
            self.all[node].with_placement(self.usage.file.placement(node)),
            self.usage.file.numbers(node, is_host, cx)?,
        );
        Ok(if own == Digest::default() {
            (placed, false)
        } else {
            let units = self.usage.outside(node).units;
            (placed.with_bits(own.0).with([units.length, units.angle]), true)
        })
    }

    /// The digest of the surface on which a trimming curve lies, with those that it offsets, copies or is a part of. A
    /// spline surface answers for its own placement.
    fn host(&self, mut surface: Node, cx: &Context) -> Result<Digest> {
        let mut digest = Digest::default();
        for _ in 0..MAX_NESTING {
            if self.usage.file.outline().splines.binary_search(&surface).is_ok() {
                break;
            }
            digest = digest.plus(self.inside(surface, true, cx)?.0);
            match unless_malformed(self.usage.measures.surface(surface, 1.0, cx))?.as_deref() {
                Some(&(Surface::Offset { basis, .. } | Surface::Part { basis, .. })) => surface = basis,
                _ => break,
            }
        }
        Ok(digest)
    }

    /// The digest of a spline after its own placement, whose record states `range`.
    pub(crate) fn of(&self, node: Node, spline: Option<&Spline>, range: Region, cx: &Context) -> Result<u64> {
        let mut digest = self.all[node];
        for host in self.usage.hosts(node) {
            digest = digest.plus(self.host(host.surface, cx)?);
        }
        if digest != Digest::default() {
            digest = digest.with([self.usage.unit(node)]);
        }
        let whole = spline.map_or(NOWHERE, domain);
        let parts = (0..2).filter(|&axis| range[axis] != NOWHERE[axis] && range[axis] != whole[axis]);
        Ok(parts.fold(digest, |digest, axis| digest.with_bits(axis as u64).with(range[axis])).0)
    }
}
