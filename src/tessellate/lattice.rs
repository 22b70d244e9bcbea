//! Whole-number coordinates within a span, in which neighbouring cells agree exactly on what lies where.

use crate::geometry::bezier::Shape;
use crate::kernel::Axis;

/// The width of a span. It has many divisors, so that a cell can be cut into nearly any number of equal parts.
pub(super) const ONE: i64 = (1 << 28) * 27 * 25 * 7 * 11 * 13;
/// The most parts that one direction of a cell is cut into at once.
const MOST_PARTS: i64 = 4096;

pub(super) type LatticeNode = [i64; 2];

/// The parameter in [0, 1] of a coordinate.
pub(super) fn unit(coordinate: i64) -> f64 {
    coordinate as f64 / ONE as f64
}

/// An interval, a rectangle or a right triangle. A triangle that stands on its tip has negative sizes.
#[derive(Clone, Copy, Debug)]
pub(super) struct LatticeCell {
    pub(super) origin: LatticeNode,
    pub(super) size: [i64; 2],
}

impl LatticeCell {
    pub(super) const SPAN: Self = Self { origin: [0, 0], size: [ONE, ONE] };

    /// The corners, anticlockwise from the origin.
    pub(super) fn corners(self, shape: Shape) -> impl Iterator<Item = LatticeNode> + Clone {
        let steps: &[LatticeNode] = match shape {
            Shape::Curve(_) => &[[0, 0], [1, 0]],
            Shape::Patch(..) => &[[0, 0], [1, 0], [1, 1], [0, 1]],
            Shape::Triangle(_) => &[[0, 0], [1, 0], [0, 1]],
        };
        steps.iter().map(move |step| Axis::BOTH.map(|axis| self.origin[axis] + step[axis] * self.size[axis]))
    }

    /// The sides, each from one corner to the next.
    pub(super) fn sides(self, shape: Shape) -> impl Iterator<Item = [LatticeNode; 2]> {
        self.corners(shape).zip(self.corners(shape).cycle().skip(1)).map(Into::into)
    }

    /// The parameters that the cell covers along `axis`, from its origin on.
    pub(super) fn range(self, axis: Axis) -> [f64; 2] {
        [self.origin[axis], self.origin[axis] + self.size[axis]].map(unit)
    }

    /// Raises `counts[axis]` to the next number of parts that divides the cell exactly, if there is one. A triangle is
    /// cut into the same number of parts in both directions.
    pub(super) fn finer(self, shape: Shape, mut counts: [i64; 2], axis: Axis) -> Option<[i64; 2]> {
        let least = counts[axis] + 1 + counts[axis] / 32;
        counts[axis] = (least..=MOST_PARTS).find(|count| self.size[axis] % count == 0)?;
        Some(if let Shape::Triangle(_) = shape { [counts[axis]; 2] } else { counts })
    }

    /// The `counts[0] · counts[1]` equal parts, with v running fastest.
    pub(super) fn parts(self, shape: Shape, [n, m]: [i64; 2]) -> impl Iterator<Item = Self> {
        let size = [self.size[0] / n, self.size[1] / m];
        (0..n).flat_map(move |i| (0..m).map(move |j| [i, j])).map(move |[i, j]| {
            let is_turned = matches!(shape, Shape::Triangle(_)) && i + j >= n;
            let (steps, sign) = if is_turned { ([n - i, n - j], -1) } else { ([i, j], 1) };
            let origin = Axis::BOTH.map(|axis| self.origin[axis] + steps[axis] * size[axis]);
            Self { origin, size: size.map(|s| sign * s) }
        })
    }
}
