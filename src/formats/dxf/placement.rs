//! How an insert places its block, and where the plane of a hatch lies.

use super::groups::Group;
use super::record::{normal, point_or, real_or, whole_or};
use crate::Result;
use crate::geometry::affine::{Affine, Point, scaled, unit};
use crate::geometry::vector::cross;
use crate::model::Digest;

/// The format's "arbitrary axis algorithm" takes a normal to be near the z axis if its x and y are below this.
const NEAR_Z: f64 = 1.0 / 64.0;

/// The map from an entity's own coordinates, which follow from its normal alone, into those of its block.
fn own_axes(groups: &[Group]) -> Result<Affine> {
    let z = unit(normal(groups)?);
    let from = if z[0].abs() < NEAR_Z && z[1].abs() < NEAR_Z { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] };
    let x = unit(cross(&from, &z));
    let y = unit(cross(&z, &x));
    Ok(Affine { rows: [0, 1, 2].map(|i| [x[i], y[i], z[i]]), shift: [0.0; 3] })
}

/// Whether a map keeps the planes that are parallel to xy so.
pub(super) fn keeps_level(map: &Affine) -> bool {
    map.rows[2][..2] == [0.0; 2]
}

fn shifting(shift: Point) -> Affine {
    Affine { shift, ..Affine::IDENTITY }
}

/// The map from the plane of a hatch into its block, from the groups before its boundaries.
pub(super) fn hatch_plane(groups: &[Group]) -> Result<Affine> {
    Ok(shifting([0.0, 0.0, real_or(groups, 30, 0.0)?]).then(&own_axes(groups)?))
}

/// The sine and the cosine of an angle in degrees. They are exact for a multiple of a right angle.
fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = libm::sincos((degrees % 360.0).to_radians());
    if degrees % 90.0 == 0.0 { (libm::round(sine), libm::round(cosine)) } else { (sine, cosine) }
}

/// One use of a block, which may repeat it in columns and rows.
pub(super) struct Insertion {
    /// The map of the first copy.
    first: Affine,
    /// The factors by which it changes lengths along the axes of its block.
    factors: Point,
    /// Whether no change of a spline below it has a part along the z axis of its block.
    pub(super) holds_only_level: bool,
    counts: [usize; 2],
    /// The vectors from one column to the next, and from one row to the next.
    steps: [Point; 2],
}

impl Insertion {
    /// That of an `INSERT`, or of a table, which is a kind of insert.
    pub(super) fn of_insert(groups: &[Group]) -> Result<Self> {
        // Programs that draw in a plane write a scale of 0 for z, and readers take any such scale as 1.
        let scale = |code| real_or(groups, code, 1.0).map(|scale| if scale == 0.0 { 1.0 } else { scale });
        let [x, y, z] = [scale(41)?, scale(42)?, scale(43)?];
        let (sine, cosine) = sine_and_cosine(real_or(groups, 50, 0.0)?);
        let rows = [[cosine, -sine, 0.0], [sine, cosine, 0.0], [0.0, 0.0, 1.0]];
        let turned = Affine { rows, shift: point_or(groups, 10, [0.0; 3])? }.then(&own_axes(groups)?);
        let stretched = Affine { rows: [[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], shift: [0.0; 3] };
        let [columns, rows] = [real_or(groups, 44, 0.0)?, real_or(groups, 45, 0.0)?];
        // Copies without a spacing would lie on top of each other.
        let count = |code, spacing| whole_or(groups, code, 1).map(|n| if spacing == 0.0 { 1 } else { n.max(1) });
        Ok(Self {
            first: stretched.then(&turned),
            factors: [x, y, z].map(f64::abs),
            holds_only_level: false,
            counts: [count(70, columns)?, count(71, rows)?],
            steps: [[columns, 0.0, 0.0], [0.0, rows, 0.0]].map(|step| turned.of_vector(step)),
        })
    }

    /// That of the block in which a dimension keeps its picture. Only a copied dimension shifts it.
    pub(super) fn of_dimension(groups: &[Group]) -> Result<Self> {
        let first = shifting(own_axes(groups)?.apply(point_or(groups, 12, [0.0; 3])?));
        Ok(Self { first, factors: [1.0; 3], holds_only_level: false, counts: [1; 2], steps: [[0.0; 3]; 2] })
    }

    /// The point of the block that lands on the insertion point is the origin, until it is set here.
    pub(super) fn set_base(&mut self, base: Point) {
        self.first = shifting(scaled(-1.0, base)).then(&self.first);
    }

    /// The least and the greatest factor by which it enlarges a change of a spline. Programs that draw in a plane leave
    /// the factor of z at 1 however small they make a block, which would waste control points if it counted.
    pub(super) fn scales(&self) -> [f64; 2] {
        let factors = self.factors[..if self.holds_only_level { 2 } else { 3 }].iter().copied();
        [factors.clone().fold(f64::INFINITY, f64::min), factors.fold(0.0, f64::max)]
    }

    pub(super) fn count(&self) -> usize {
        self.counts[0].saturating_mul(self.counts[1])
    }

    /// The map of one of the copies, which are counted row by row.
    pub(super) fn copy(&self, index: usize) -> Affine {
        let (column, row) = ((index % self.counts[0]) as f64, (index / self.counts[0]) as f64);
        self.first.then(&shifting([0, 1, 2].map(|i| column * self.steps[0][i] + row * self.steps[1][i])))
    }

    pub(super) fn digest(&self) -> Digest {
        let first = Digest::default().with_placement(Some(&self.first));
        let array = self.counts.map(|count| count as f64).into_iter().chain(self.steps.into_iter().flatten());
        if self.count() > 1 { first.with(array) } else { first }
    }
}
