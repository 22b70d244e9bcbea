//! What a fit must take over from the source exactly, whatever that costs in distance.

use crate::geometry::spline::Knots;
use crate::reduce::End;

#[derive(Clone, Copy)]
pub(crate) struct Conditions {
    pub(crate) ends: [End; 2],
    /// The condition on both sides of a corner.
    pub(crate) corner: End,
    /// Whether there is a limit on the angle. A G1 end then keeps its speed too, since the direction beside a pole or a
    /// short leg depends on that, and short spans weigh more in the least squares.
    pub(crate) keeps_angle: bool,
}

impl Conditions {
    /// The control points at the two ends of each run of spans between corners, with their conditions.
    pub(crate) fn runs(self, knots: &Knots) -> impl Iterator<Item = ([usize; 2], [End; 2])> + '_ {
        let (degree, last) = (knots.degree, knots.count() - 1);
        // Every knot of a polyline is a corner, which needs no condition.
        let (repeats, inner) = if degree > 1 { (degree, self.corner) } else { (2, End::C(0)) };
        let mut next = Some(0);
        std::iter::from_fn(move || {
            let first = next?;
            let later = knots.values[..last + repeats].get(first + degree + 1..).unwrap_or_default();
            let corner = later.windows(repeats).position(|copies| copies[0] == copies[repeats - 1]);
            let end = corner.map(|steps| first + degree + steps);
            next = end.map(|i| if knots.values[i + 1] == knots.values[i + 1 + degree] { i + 1 } else { i });
            let ends =
                [if first == 0 { self.ends[0] } else { inner }, if end.is_none() { self.ends[1] } else { inner }];
            Some(([first, end.unwrap_or(last)], ends))
        })
    }

    /// The most control points that the conditions of one run can take.
    pub(crate) fn most_points(self) -> usize {
        self.ends[0].points().max(self.ends[1].points()).max(End::G1.points()).saturating_mul(2)
    }
}

/// Whether the conditions at the ends of a run leave each other's control points alone.
pub(crate) fn has_room([first, last]: [usize; 2], ends: [End; 2]) -> bool {
    ends[0].points().saturating_add(ends[1].points()) <= last - first + 1
}

/// Ranges of parameters in which each control point is *tied* to the source: it lies on it, at its Greville abscissa.
/// That is Schoenberg's spline, which is less accurate than least squares but has no wiggle that the source lacks.
#[derive(Default)]
pub(crate) struct Ties(Vec<[f64; 2]>);

impl Ties {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn hold(&self, t: f64) -> bool {
        self.0.get(self.0.partition_point(|range| range[1] < t)).is_some_and(|range| range[0] <= t)
    }

    pub(crate) fn add(&mut self, ranges: impl Iterator<Item = [f64; 2]>) {
        self.0.extend(ranges);
        self.0.sort_by(|a, b| a[0].total_cmp(&b[0]));
        self.0.dedup_by(|later, kept| {
            let overlaps = later[0] <= kept[1];
            kept[1] = if overlaps { kept[1].max(later[1]) } else { kept[1] };
            overlaps
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_share_a_corner_but_not_a_jump() {
        let values = [[0.0; 4].as_slice(), &[1.0, 1.0], &[2.0; 3], &[3.0; 4], &[4.0; 4]].concat();
        let conditions = Conditions { ends: [End::Free, End::C(1)], corner: End::G1, keeps_angle: false };
        let runs: Vec<_> = conditions.runs(&Knots::new(3, values).unwrap()).collect();
        assert_eq!(runs, [([0, 5], [End::Free, End::G1]), ([5, 8], [End::G1; 2]), ([9, 12], [End::G1, End::C(1)])]);
    }

    #[test]
    fn ties_that_overlap_are_joined() {
        let mut ties = Ties::default();
        ties.add([[4.0, 5.0], [0.0, 3.0], [1.0, 2.0]].into_iter());
        assert_eq!([-1.0, 0.0, 2.5, 3.5, 5.0, 6.0].map(|t| ties.hold(t)), [false, true, true, false, true, false]);
    }
}
