//! Points and transformations of three-dimensional space.

use crate::geometry::vector::{cross, dot, length};

/// A map counts as keeping angles if its scales differ by less than this share. Files print as few as five digits.
const UNEVEN_SCALE: f64 = 1e-4;

pub(crate) type Point = [f64; 3];

/// The first three of `coordinates`, filled up with zeros.
pub(crate) fn point(coordinates: &[f64]) -> Point {
    std::array::from_fn(|i| coordinates.get(i).copied().unwrap_or(0.0))
}

pub(crate) fn difference(a: Point, b: Point) -> Point {
    std::array::from_fn(|i| a[i] - b[i])
}

pub(crate) fn scaled(factor: f64, vector: Point) -> Point {
    vector.map(|coordinate| factor * coordinate)
}

/// `start + factor · vector`.
pub(crate) fn moved(start: Point, factor: f64, vector: Point) -> Point {
    [start[0] + factor * vector[0], start[1] + factor * vector[1], start[2] + factor * vector[2]]
}

/// The point at a `share` of the way from `start` to `end`, in any dimension.
pub(crate) fn mixed<const N: usize>(start: [f64; N], end: [f64; N], share: f64) -> [f64; N] {
    std::array::from_fn(|i| start[i] + share * (end[i] - start[i]))
}

/// The number at a `share` of a range, which may fall.
pub(crate) fn at_share([start, end]: [f64; 2], share: f64) -> f64 {
    mixed([start], [end], share)[0]
}

/// The vector at length 1. A zero vector becomes NaN.
pub(crate) fn unit(vector: Point) -> Point {
    let length = length(&vector);
    vector.map(|coordinate| coordinate / length)
}

/// A point after a placement, if there is one.
pub(crate) fn placed(point: Point, placement: Option<&Affine>) -> Point {
    placement.map_or(point, |placement| placement.apply(point))
}

/// The least and the greatest factor by which a placement changes lengths, if there is one.
pub(crate) fn scales(placement: Option<&Affine>) -> [f64; 2] {
    placement.map_or([1.0; 2], Affine::scales)
}

/// A linear map followed by a translation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine {
    pub(crate) rows: [Point; 3],
    pub(crate) shift: Point,
}

impl Affine {
    pub(crate) const IDENTITY: Self =
        Self { rows: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], shift: [0.0; 3] };

    /// `inner` followed by `outer`, either of which may be absent.
    pub(crate) fn nested(inner: Option<&Self>, outer: Option<Self>) -> Option<Self> {
        inner.map(|inner| outer.map_or(*inner, |outer| inner.then(&outer))).or(outer)
    }

    pub(crate) fn apply(&self, point: Point) -> Point {
        std::array::from_fn(|i| dot(&self.rows[i], &point) + self.shift[i])
    }

    /// This map followed by `outer`.
    pub(crate) fn then(&self, outer: &Self) -> Self {
        let rows = outer.rows.map(|row| std::array::from_fn(|j| dot(&row, &self.rows.map(|inner| inner[j]))));
        Self { rows, shift: outer.apply(self.shift) }
    }

    pub(crate) fn scaling(factor: f64) -> Self {
        Self { rows: Self::IDENTITY.rows.map(|row| scaled(factor, row)), shift: [0.0; 3] }
    }

    /// This map after an `inner` one, if there is one.
    pub(crate) fn after(&self, inner: Option<&Self>) -> Self {
        inner.map_or(*self, |inner| inner.then(self))
    }

    /// The image of a vector, which the translation leaves alone.
    pub(crate) fn of_vector(&self, vector: Point) -> Point {
        self.rows.map(|row| dot(&row, &vector))
    }

    /// −1 for a map that mirrors, and otherwise 1.
    pub(crate) fn handedness(&self) -> f64 {
        if dot(&cross(&self.rows[0], &self.rows[1]), &self.rows[2]) < 0.0 { -1.0 } else { 1.0 }
    }

    /// The factor by which all lengths change, if it is the same in each direction.
    pub(crate) fn even_scale(&self) -> Option<f64> {
        let [least, most] = self.scales();
        (least > (1.0 - UNEVEN_SCALE) * most).then_some(0.5 * (least + most))
    }

    /// What tells two maps apart in a table.
    pub(crate) fn bits(&self) -> [[u64; 3]; 4] {
        [self.rows[0], self.rows[1], self.rows[2], self.shift].map(|row| row.map(f64::to_bits))
    }

    /// The inverse of a map that keeps angles: a rotation or reflection with a uniform scale and a shift.
    pub(crate) fn inverse_of_similar(&self) -> Self {
        let square = dot(&self.rows[0], &self.rows[0]);
        let rows = [0, 1, 2].map(|column| self.rows.map(|row| row[column] / square));
        Self { rows, shift: rows.map(|row| -dot(&row, &self.shift)) }
    }

    /// Bounds on the factors by which lengths change, from Gershgorin's discs. They are sharp for a scaled rotation.
    pub(crate) fn scales(&self) -> [f64; 2] {
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        for row in self.rows {
            let sum: f64 = self.rows.iter().map(|other| dot(&row, other).abs()).sum();
            (least, most) =
                (least.min(2.0 * dot(&row, &row) - sum), if sum <= most || most.is_nan() { most } else { sum });
        }
        if most.is_finite() { [least.max(0.0).sqrt(), most.sqrt()] } else { [0.0, f64::INFINITY] }
    }
}
