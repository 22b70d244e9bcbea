//! Hashes of the numbers that place a spline, so that two files can be seen to differ in those.

use crate::geometry::affine::Affine;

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

    /// Combines two digests in a way that does not depend on their order.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self((self.0 + other.0) % MODULUS)
    }
}
