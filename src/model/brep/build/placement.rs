//! The transformations that are baked into a part's geometry.

use crate::geometry::affine::{Affine, Point, moved, scaled, unit};
use crate::geometry::analytic::Axes;
use crate::geometry::vector::{cross, dot, length};

/// A map counts as keeping angles if its scales differ by less than this share. Files print as few as five digits.
const UNEVEN_SCALE: f64 = 1e-4;
/// A reference direction is of no use if the sine of its angle to the axis is below this.
const PARALLEL: f64 = 1e-12;

impl Affine {
    pub(super) fn scaling(factor: f64) -> Self {
        Self { rows: Self::IDENTITY.rows.map(|row| scaled(factor, row)), shift: [0.0; 3] }
    }

    /// This map after an `inner` one, if there is one.
    pub(super) fn after(&self, inner: Option<&Self>) -> Self {
        inner.map_or(*self, |inner| inner.then(self))
    }

    /// The image of a vector, which the translation leaves alone.
    pub(super) fn of_vector(&self, vector: Point) -> Point {
        self.rows.map(|row| dot(&row, &vector))
    }

    /// −1 for a map that mirrors, and otherwise 1.
    pub(super) fn handedness(&self) -> f64 {
        if dot(&cross(&self.rows[0], &self.rows[1]), &self.rows[2]) < 0.0 { -1.0 } else { 1.0 }
    }

    /// The factor by which all lengths change, if it is the same in each direction.
    pub(super) fn even_scale(&self) -> Option<f64> {
        let [least, most] = self.scales();
        (least > (1.0 - UNEVEN_SCALE) * most).then_some(0.5 * (least + most))
    }

    /// What tells two maps apart in a table.
    pub(super) fn bits(&self) -> [[u64; 3]; 4] {
        [self.rows[0], self.rows[1], self.rows[2], self.shift].map(|row| row.map(f64::to_bits))
    }
}

/// The map out of a local coordinate system, with the defaults of ISO 10303-42. There is none if z has no direction.
pub(super) fn out_of(axes: &Axes) -> Option<Affine> {
    let z = unit(axes.normal());
    let candidates = axes.directions[0].into_iter().chain([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]).map(unit);
    let x = unit(candidates.map(|x| moved(x, -dot(&x, &z), z)).find(|x| length(x) > PARALLEL)?);
    let y = cross(&z, &x);
    let y = if axes.directions[1].is_some_and(|stated| dot(&stated, &y) < 0.0) { scaled(-1.0, y) } else { y };
    Some(Affine { rows: [0, 1, 2].map(|i| [x[i], y[i], z[i]]), shift: axes.origin })
}
