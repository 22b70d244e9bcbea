//! Bounds on the position and the derivatives of one spline, from its control points.

use super::region::Region;
use crate::Result;
use crate::geometry::affine::{self, Point};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::Context;

/// The least and the greatest of each coordinate.
pub(crate) fn bounding_box(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for point in points {
        (low, high) = (std::array::from_fn(|i| low[i].min(point[i])), std::array::from_fn(|i| high[i].max(point[i])));
    }
    (low, high)
}

/// The centre and the radius of a ball around the points.
pub(crate) fn ball(points: impl Iterator<Item = Point>) -> (Point, f64) {
    let (low, high) = bounding_box(points);
    (std::array::from_fn(|i| (low[i] + high[i]) / 2.0), vector::distance(&low, &high) / 2.0)
}

fn larger(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].max(b[0]), a[1].max(b[1])]
}

/// Bounds on both derivatives over each strip of spans across one direction. They are the leaves of a binary tree of
/// maxima, so that each of a surface's many trimming curves finds those near it in logarithmic time.
struct Strips {
    knots: Knots,
    tree: Vec<[f64; 2]>,
}

impl Strips {
    fn raise(&mut self, span: usize, speeds: [f64; 2]) {
        let mut place = self.knots.count() + span;
        while place > 0 && larger(self.tree[place], speeds) != self.tree[place] {
            self.tree[place] = larger(self.tree[place], speeds);
            place /= 2;
        }
    }

    /// The bounds on the spans that `range` meets, or on the nearest.
    fn over(&self, range: [f64; 2]) -> [f64; 2] {
        let [start, end] = self.knots.domain();
        let [first, last] = range.map(|t| self.knots.count() + self.knots.span_at(t.max(start).min(end)));
        let (mut low, mut high, mut most) = (first, last + 1, [0.0; 2]);
        while low < high {
            most = [(low, low), (high, high - 1)]
                .into_iter()
                .filter(|(edge, _)| edge % 2 == 1)
                .fold(most, |most, (_, place)| larger(most, self.tree[place]));
            (low, high) = (low.div_ceil(2), high / 2);
        }
        most
    }

    /// The same, with the spans that `range` would meet by going round the seam of a closed spline.
    fn around(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let [start, end] = self.knots.domain();
        let wrapped = [(low < start, [end - (start - low), end]), (high > end, [start, start + (high - end)])];
        wrapped
            .into_iter()
            .filter(|side| side.0)
            .fold(self.over([low, high]), |most, side| larger(most, self.over(side.1)))
    }
}

/// Bounds on the derivatives of a spline S with denominator W. On each span, W S' is a convex combination of
/// `p (w₁ (P₁ − P₀) + (w₁ − w₀) (P₀ − S)) / Δ` over neighbouring points, whose supports have Δ in common, and S lies in
/// the hull of that span's points.
pub(crate) struct Speeds(Vec<Strips>);

impl Speeds {
    pub(crate) fn new(spline: &Spline, cx: &Context) -> Result<Self> {
        let (net, [rows, columns], [p, q]) = (&spline.net, spline.counts(), spline.shape().degrees());
        let strips = |knots: &Knots| Ok(Strips { knots: knots.clone(), tree: cx.filled(2 * knots.count(), [0.0; 2])? });
        let mut all: Vec<Strips> = spline.knots.iter().map(strips).collect::<Result<_>>()?;
        let point = |index| affine::point(net.point(index));
        // The share of the leg from a point along `axis`, among points that weigh at least `lightest`.
        let leg = |place: [usize; 2], axis: usize, lightest: f64, diameter: f64| {
            let (knots, index) = (&spline.knots[axis], place[0] * columns + place[1]);
            let next = index + if axis == 0 { columns } else { 1 };
            let width = knots.values[place[axis] + knots.degree + 1] - knots.values[place[axis] + 1];
            let (w0, w1) = (net.weight(index) / lightest, net.weight(next) / lightest);
            let leg = w1 * vector::distance(&point(next), &point(index)) + (w1 - w0).abs() * diameter;
            let mut speeds = [0.0; 2];
            speeds[axis] = if width > 0.0 { knots.degree as f64 * leg / width } else { 0.0 };
            speeds
        };
        let is_rational = net.has_uneven_weights();
        let cover = |first: [usize; 2], last: [usize; 2]| {
            let cell = (first[0]..=last[0]).flat_map(|i| (first[1]..=last[1]).map(move |j| [i, j]));
            let indices = cell.clone().map(|[i, j]| i * columns + j);
            let diameter = if is_rational { 2.0 * ball(indices.clone().map(point)).1 } else { 0.0 };
            let lightest = indices.map(|index| net.weight(index)).fold(f64::INFINITY, f64::min);
            let legs =
                cell.flat_map(|place| [(place, 0), (place, 1)]).filter(|&(place, axis)| place[axis] < last[axis]);
            cx.tick(40 * (last[0] - first[0] + 1) * (last[1] - first[1] + 1))?;
            Ok::<_, crate::Error>(legs.map(|(place, axis)| leg(place, axis, lightest, diameter)).fold([0.0; 2], larger))
        };
        let across: Vec<usize> = spline.knots.get(1).map_or(vec![0], |knots| knots.spans().collect());
        if is_rational {
            for (i, j) in spline.knots[0].spans().flat_map(|i| across.iter().map(move |&j| (i, j))) {
                let speeds = cover([i - p, j - q], [i, j])?;
                all.iter_mut().zip([i, j]).for_each(|(strips, span)| strips.raise(span, speeds));
            }
            return Ok(Self(all));
        }
        for i in spline.knots[0].spans() {
            all[0].raise(i, cover([i - p, 0], [i, columns - 1])?);
        }
        if let Some(strips) = all.get_mut(1) {
            across.iter().try_for_each(|&j| cover([0, j - q], [rows - 1, j]).map(|speeds| strips.raise(j, speeds)))?;
        }
        Ok(Self(all))
    }

    /// The bounds over the whole domain.
    pub(crate) fn everywhere(&self) -> [f64; 2] {
        self.0[0].tree[1]
    }

    /// The bounds over the spans that parameters in `window` may stand for.
    pub(crate) fn near(&self, window: Region) -> [f64; 2] {
        let each = self.0.iter().zip(window).map(|(strips, range)| strips.around(range));
        each.fold(self.everywhere(), |a, b| [a[0].min(b[0]), a[1].min(b[1])])
    }
}
