//! Where a knot may lie. Kernels cannot tell close knots apart, so each knot is one of the source's, or a point of a
//! lattice that keeps clear of those. Any two such knots are equal or well apart, even if they come from different fits,
//! as those of a surface's edges do.

use crate::geometry::spline::Knots;
use crate::kernel::rounding::{self, larger, smaller};
use crate::reduce::spline::tuning::{KNOT_GRAIN, LEAST_SPAN, SHARE_OF_CLOSEST};

/// The lattice has this many steps times a power of two. So it holds thirds and fifths, and one of its sizes is just
/// coarser than a millionth.
const ODD_STEPS: f64 = 15.0;
/// From here on, every number is whole.
const FIRST_WITHOUT_FRACTION: f64 = 1.0 / f64::EPSILON;

#[derive(Clone, Copy)]
pub(crate) struct Spacing<'a> {
    /// The source's knots over the domain.
    own: &'a [f64],
    /// The least distance between two knots.
    gap: f64,
    steps: f64,
    pub(super) step: f64,
    per_step: f64,
}

impl<'a> Spacing<'a> {
    pub(super) fn new(source: &'a Knots) -> Self {
        let (own, [start, end]) = (&source.values[source.degree..=source.count()], source.domain());
        let closer =
            |least: f64, ends: &[f64]| if ends[0] < ends[1] { smaller(least, ends[1] - ends[0]) } else { least };
        let gap = smaller(LEAST_SPAN * (end - start), SHARE_OF_CLOSEST * own.windows(2).fold(f64::INFINITY, closer));
        // Two points of the lattice are together off by less than this, which also keeps the steps countable.
        let slack = 4.0 * f64::EPSILON * larger(start.abs(), end.abs()) + f64::MIN_POSITIVE;
        let steps =
            larger(1.0, (0.5 * ODD_STEPS / rounding::normaliser((end - start) / (gap + slack) / ODD_STEPS)).floor());
        Self { own, gap, steps, step: (end - start) / steps, per_step: steps / (end - start) }
    }

    /// The place for a knot near `t`, which has about this much `room` on each side. It may be an end of the domain.
    #[inline]
    pub(super) fn place(&self, t: f64, room: f64) -> f64 {
        let (start, end) = (self.own[0], self.own[self.own.len() - 1]);
        let per_grain = smaller(1.0, rounding::normaliser(KNOT_GRAIN * room * self.per_step));
        let grains = larger(0.0, t - start) * self.per_step * per_grain;
        let index = smaller(self.steps, ((grains + FIRST_WITHOUT_FRACTION) - FIRST_WITHOUT_FRACTION) / per_grain);
        // Each point is reckoned from the nearer end, so that a curve which runs the other way has the same lattice.
        let point = match 2.0 * index - self.steps {
            0.0 => 0.5 * start + 0.5 * end,
            ..0.0 => start + index * self.step,
            _ => end - (self.steps - index) * self.step,
        };
        let after = self.own.partition_point(|&knot| knot < point).clamp(1, self.own.len() - 1);
        let [low, high] = [self.own[after - 1], self.own[after]];
        let nearest = if point - low < high - point { low } else { high };
        if (nearest - point).abs() <= self.gap { nearest } else { point }
    }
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
            let [forth, back] = knots.each_ref().map(Spacing::new);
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
