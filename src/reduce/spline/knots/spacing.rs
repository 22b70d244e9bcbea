//! Where a knot may lie. Kernels cannot tell close knots apart, so each piece of the source is divided into equal steps
//! that are just long enough, and every knot lies on that lattice. Any two such knots are equal or well apart, even if
//! they come from different fits, as those of a surface's edges do.

use crate::geometry::spline::Knots;
use crate::kernel::rounding::{self, larger, smaller};
use crate::reduce::spline::tuning::KNOT_GRAIN;

/// The number of steps is a whole number below this, times a power of two. So the lattice is nearly as fine as it may
/// be, and still holds the halves and quarters of a piece.
const LEADING_STEPS: f64 = 32.0;
/// From here on, every number is whole.
const FIRST_WITHOUT_FRACTION: f64 = 1.0 / f64::EPSILON;

#[derive(Clone, Copy)]
pub(crate) struct Spacing<'a> {
    /// The source's knots over the domain.
    own: &'a [f64],
    /// The least step, which most steps exceed by no more than a sixteenth.
    pub(super) step: f64,
    /// One over the least step of the usual lattice, and the parts into which each of its steps is cut.
    per_usual: f64,
    parts: f64,
}

/// The lattice of one piece.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    /// The index of the knot at its end, and its range.
    next: usize,
    range: [f64; 2],
    steps: f64,
    step: f64,
    per_step: f64,
}

impl<'a> Spacing<'a> {
    /// A spacing that `is_crowded` is as fine as rounding allows. It holds all places of the usual one.
    pub(super) fn new(source: &'a Knots, is_crowded: bool) -> Self {
        let (own, [start, end]) = (&source.values[source.degree..=source.count()], source.domain());
        // Two points of the lattice are together off by less than this, which also keeps the steps countable.
        let slack = 4.0 * f64::EPSILON * larger(start.abs(), end.abs()) + f64::MIN_POSITIVE;
        let (usual, mut parts) = (source.least_new_span() + slack, 1.0);
        while is_crowded && usual >= 2.0 * parts * slack {
            parts *= 2.0;
        }
        Self { own, step: usual / parts, per_usual: 1.0 / usual, parts }
    }

    /// Whether there is a place between two knots.
    pub(super) fn can_split(&self, start: f64, end: f64) -> bool {
        end - start >= 2.0 * self.step
    }

    /// Parameters that are this far apart have distinct places. The shortest piece has at least nine steps.
    pub(super) fn longest_step(&self) -> f64 {
        1.125 * self.step
    }

    /// The place for a knot near `t`, which has about this much `room` on each side. It may be an end of the domain.
    pub(super) fn place(&self, t: f64, room: f64) -> f64 {
        self.lattice_at(t).place(t, room)
    }

    /// As `place`, for a parameter that lies in the piece of the `lattice` or in a later one.
    #[inline(always)]
    pub(super) fn place_next(&self, t: f64, room: f64, lattice: &mut Lattice) -> f64 {
        if t > lattice.range[1] {
            *lattice =
                self.lattice(lattice.next + self.own[lattice.next..].iter().take_while(|&&knot| knot < t).count());
        }
        lattice.place(t, room)
    }

    pub(super) fn lattice_at(&self, t: f64) -> Lattice {
        self.lattice(self.own.partition_point(|&knot| knot <= larger(self.own[0], t)))
    }

    /// The lattice of the piece that ends at the knot `next`. At the end of the domain that may be a single point.
    #[inline(always)]
    fn lattice(&self, next: usize) -> Lattice {
        let next = next.clamp(1, self.own.len() - 1);
        let (range, length) = ([self.own[next - 1], self.own[next]], self.own[next] - self.own[next - 1]);
        let most = length * self.per_usual;
        let per_lead = smaller(1.0, LEADING_STEPS * rounding::normaliser(most));
        let steps = self.parts * larger(1.0, (most * per_lead) as i64 as f64 * inverse(per_lead));
        Lattice { next, range, steps, step: length / steps, per_step: steps / larger(f64::MIN_POSITIVE, length) }
    }
}

impl Lattice {
    #[inline(always)]
    fn place(&self, t: f64, room: f64) -> f64 {
        let [start, end] = self.range;
        let per_grain = smaller(1.0, rounding::normaliser(KNOT_GRAIN * room * self.per_step));
        let grains = larger(0.0, t - start) * self.per_step * per_grain;
        let index =
            smaller(self.steps, ((grains + FIRST_WITHOUT_FRACTION) - FIRST_WITHOUT_FRACTION) * inverse(per_grain));
        // Each point is reckoned from the nearer end, so that a curve which runs the other way has the same lattice.
        let (before, after) = (start + index * self.step, end - (self.steps - index) * self.step);
        let beyond = if 2.0 * index == self.steps { 0.5 * start + 0.5 * end } else { after };
        if 2.0 * index < self.steps { before } else { beyond }
    }
}

/// One over a `power` of two, which is exact and needs no division.
#[inline(always)]
fn inverse(power: f64) -> f64 {
    2.0 * rounding::normaliser(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polyline(breaks: &[f64]) -> Knots {
        Knots::new(1, [&breaks[..1], breaks, &breaks[breaks.len() - 1..]].concat()).unwrap()
    }

    #[test]
    fn places_from_both_directions_are_equal_or_well_apart() {
        let cases =
            [(vec![0.1, 0.37, 1.3], 1.2e-6), (vec![-3.0, 0.5, 0.5 + 1e-8, 4.0], 0.99e-9), (vec![1e9, 1e9 + 1.0], 1e-6)];
        for (breaks, gap) in cases {
            let knots = [polyline(&breaks), polyline(&breaks.iter().rev().map(|t| -t).collect::<Vec<_>>())];
            let [forth, back] = knots.each_ref().map(|knots| Spacing::new(knots, false));
            let mut places = breaks.clone();
            for centre in breaks.iter().chain(&[0.5 * (breaks[0] + breaks[breaks.len() - 1])]) {
                for t in
                    (-200..200).map(|i| (centre + 0.13 * gap * f64::from(i)).clamp(breaks[0], breaks[breaks.len() - 1]))
                {
                    assert!((forth.place(t, 0.0) - t).abs() < 4.0 * gap);
                    places.extend([forth.place(t, 0.0), -back.place(-t, 0.0), forth.place(t, 1e3 * gap)]);
                }
            }
            places.sort_by(f64::total_cmp);
            assert!(places.windows(2).all(|pair| pair[0] == pair[1] || pair[1] - pair[0] >= gap), "{breaks:?}");
        }
    }
}
