//! A polynomial over a cell, known to within a radius for each coefficient.

use super::Model;
use crate::algebra::{Ball, Coefficient, Polynomial, Region};
use crate::geometry::bezier::{Shape, casteljau};
use crate::kernel::rounding::gamma;
use crate::{Context, Result};

/// A polynomial over a part of the unit square, perhaps divided by powers of the distance from the square's edges.
#[derive(Clone, Debug)]
pub(crate) struct Enclosure {
    degrees: [usize; 2],
    /// Each centre, followed by its radius.
    pairs: Vec<f64>,
    remainders: Vec<Remainder>,
}

/// What a division by the distance d from an edge left over: at most `terms[i]` · dⁱ in all, before the division.
#[derive(Clone, Debug)]
struct Remainder {
    axis: usize,
    end: usize,
    terms: Vec<f64>,
}

impl Enclosure {
    pub(crate) fn new(polynomial: Polynomial<Ball>, cx: &Context) -> Result<Self> {
        let patch = polynomial.into_patch(cx)?;
        if !patch.values.iter().all(Ball::is_finite) {
            fail!(LimitExceeded, "a coefficient of the field is not finite");
        }
        let pairs = patch.values.iter().flat_map(|value| [value.centre, value.radius]).collect();
        Ok(Self { degrees: patch.shape.degrees(), pairs, remainders: Vec::new() })
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Ball> + '_ {
        self.pairs.chunks_exact(2).map(|pair| Ball { centre: pair[0], radius: pair[1] })
    }

    pub(super) fn at(&self, [i, j]: [usize; 2]) -> Ball {
        let place = 2 * (i * (self.degrees[1] + 1) + j);
        Ball { centre: self.pairs[place], radius: self.pairs[place + 1] }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.pairs.as_slice()) + size_of::<Self>()
    }

    pub(crate) fn magnitude(&self) -> f64 {
        self.values().map(Ball::magnitude).fold(0.0, f64::max)
    }

    /// Makes the values along an edge indistinguishable from zero.
    pub(crate) fn blur_edge(&mut self, axis: usize, end: usize) {
        let columns = self.degrees[1] + 1;
        for (place, pair) in self.pairs.chunks_exact_mut(2).enumerate() {
            if [place / columns, place % columns][axis] == end * self.degrees[axis] {
                pair[1] += pair[0].abs();
            }
        }
    }

    /// The coefficient in the line at `offset` from an edge, at `place` along it.
    fn beside(&self, axis: usize, end: usize, offset: usize, place: usize) -> Ball {
        let line = if end == 0 { offset } else { self.degrees[axis] - offset };
        self.at(if axis == 0 { [line, place] } else { [place, line] })
    }

    /// The largest magnitude in the line at `offset` from an edge.
    pub(crate) fn line_magnitude(&self, axis: usize, end: usize, offset: usize) -> f64 {
        let places = 0..=self.degrees[1 - axis];
        let offset = offset.min(self.degrees[axis]);
        places.map(|place| self.beside(axis, end, offset, place).magnitude()).fold(0.0, f64::max)
    }

    /// A bound on what the line at `offset` from an edge adds to the function, over that power of the distance.
    pub(crate) fn term(&self, axis: usize, end: usize, offset: usize) -> f64 {
        let binomials = Ball::binomials(self.degrees[axis]);
        binomials.get(offset).map_or(0.0, |binomial| binomial.magnitude() * self.line_magnitude(axis, end, offset))
    }

    /// The function over the whole square, divided by a power of the distance from an edge. The first lines of
    /// coefficients become a remainder, so they should be zero or noise.
    pub(crate) fn deflated(&self, axis: usize, end: usize, power: usize) -> Self {
        let (old, mut degrees) = (self.degrees[axis], self.degrees);
        degrees[axis] = old.saturating_sub(power);
        let (above, below) = (Ball::binomials(old), Ball::binomials(degrees[axis]));
        let mut pairs = Vec::with_capacity(self.pairs.len());
        for index in (0..=degrees[0]).flat_map(|i| (0..=degrees[1]).map(move |j| [i, j])) {
            let offset = if end == 0 { index[axis] } else { degrees[axis] - index[axis] };
            let value = above.get(offset + power).map_or(Ball::number(0.0), |binomial| {
                self.beside(axis, end, offset + power, index[1 - axis]).times(&binomial.over(&below[offset]))
            });
            pairs.extend([value.centre, value.radius]);
        }
        let mut remainders = self.remainders.clone();
        remainders.push(Remainder { axis, end, terms: (0..power).map(|i| self.term(axis, end, i)).collect() });
        Self { degrees, pairs, remainders }
    }

    pub(crate) fn halves(&self, axis: usize, cx: &Context) -> Result<[Self; 2]> {
        let (mut low, mut high, degree) = (self.clone(), self.clone(), self.degrees[axis]);
        cx.tick(self.pairs.len() * degree)?;
        // Averaging is monotone, so radii that cover its roundings beforehand cover them afterwards.
        for pair in high.pairs.chunks_exact_mut(2) {
            let mut value = Ball { centre: pair[0], radius: pair[1] };
            value.allow_roundings(degree);
            pair[1] = if value.is_zero() { 0.0 } else { value.radius + Ball::FLOOR };
        }
        casteljau::halve(Shape::Patch(self.degrees[0], self.degrees[1]), axis, &mut low.pairs, &mut high.pairs, 2);
        Ok([low, high])
    }

    /// The largest remainder where the distance from each edge is that of the cell's nearer or `farther` side.
    fn remainder(&self, cell: Region, farther: bool) -> f64 {
        self.remainders.iter().fold(0.0, |earlier, Remainder { axis, end, terms }| {
            let distance = (cell[*axis][end ^ usize::from(farther)] - *end as f64).abs();
            let divide = |value: f64| if value == 0.0 { 0.0 } else { value / distance * (1.0 + gamma(4)) };
            terms.iter().fold(earlier, |sum, term| divide(sum + term))
        })
    }

    /// The value at a corner of `cell`, in the order of `span::corners`.
    pub(crate) fn corner(&self, cell: Region, corner: usize) -> Ball {
        let ends = [corner / 2, corner % 2];
        let value = self.at([0, 1].map(|axis| ends[axis] * self.degrees[axis]));
        let point = [0, 1].map(|axis| [cell[axis][ends[axis]]; 2]);
        Ball { centre: value.centre, radius: (value.radius + self.remainder(point, false)) * (1.0 + gamma(2)) }
    }

    /// How far `value`, a coefficient by row and column, is from linear along each axis. Some lines stand for all,
    /// since this only steers the search.
    pub(super) fn bends(&self, value: impl Fn([usize; 2]) -> f64) -> [f64; 2] {
        [0, 1].map(|axis| {
            let (degree, across) = (self.degrees[axis], self.degrees[1 - axis]);
            let lines = [0, across / 3, across - across / 3, across].map(|line| {
                let at = |i: usize| value(if axis == 0 { [i, line] } else { [line, i] });
                let (start, step) = (at(0), (at(degree) - at(0)) / degree as f64);
                (1..degree).map(|i| (at(i) - start - step * i as f64).abs()).fold(0.0, f64::max)
            });
            lines.into_iter().fold(0.0, f64::max)
        })
    }

    /// A plane has evenly spaced coefficients, so their distances from it enclose the function's.
    pub(crate) fn model(&self, cell: Region) -> Model {
        let [p, q] = self.degrees;
        let [a, b, c, d] = [[0, 0], [0, q], [p, 0], [p, q]].map(|index| self.at(index).centre);
        let slopes = [0.25 * ((c - a) + (d - b)), 0.25 * ((b - a) + (d - c))];
        let along = |axis: usize, i: usize| slopes[axis] * (2.0 * i as f64 / self.degrees[axis].max(1) as f64 - 1.0);
        let columns: Vec<_> = (0..=q).map(|j| along(1, j)).collect();
        let (mut offsets, mut ends, mut radius) = ([f64::MAX; 2], [f64::MAX; 2], 0.0);
        let lower = |least: [f64; 2], new: [f64; 2]| [0, 1].map(|k| if new[k] < least[k] { new[k] } else { least[k] });
        for (i, row) in self.pairs.chunks_exact(2 * (q + 1)).enumerate() {
            let base = along(0, i);
            for (pair, column) in row.chunks_exact(2).zip(&columns) {
                let offset = pair[0] - (base + column);
                offsets = lower(offsets, [offset, -offset]);
                ends = lower(ends, [pair[0] - pair[1], -pair[0] - pair[1]]);
                radius = if pair[1] > radius { pair[1] } else { radius };
            }
        }
        let (near, far) = (self.remainder(cell, false), self.remainder(cell, true));
        let [low, high] = ends.map(|end| Ball::number(end).plus(&Ball { centre: 0.0, radius: near }).ends()[0]);
        let twist = 0.125 * ((a - b) - (c - d)).abs();
        let blame = self.bends(|index| self.at(index).centre).map(|bend| bend + twist + f64::MIN_POSITIVE);
        let width = -0.5 * (offsets[0] + offsets[1]);
        let mut bend = blame.map(|part| width * (part / (blame[0] + blame[1])));
        if let Some(last) = self.remainders.last() {
            bend[last.axis] += near - far;
        }
        let centre = 0.5 * (offsets[0] - offsets[1]);
        Model { centre, slopes, bend, noise: radius + far, range: [low, -high] }.settled(0.0)
    }

    /// The axis across which a remainder is without bound in the cell, if there is one.
    pub(crate) fn pole_axis(&self, cell: Region) -> Option<usize> {
        let touches = |pole: &&Remainder| cell[pole.axis][pole.end] == pole.end as f64;
        let widest = self.remainders.iter().filter(touches).max_by(|a, b| {
            let [a, b] = [a, b].map(|pole| cell[pole.axis][1] - cell[pole.axis][0]);
            a.total_cmp(&b)
        });
        widest.filter(|_| self.remainder(cell, false).is_infinite()).map(|pole| pole.axis)
    }
}
