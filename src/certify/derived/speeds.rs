//! Bounds on the position and the derivatives of one spline, from its control points.

use super::continuation::{growth, outer_spans, tears};
use super::motion::unless_undefined;
use super::polygon::{ball, polygon};
use super::region::{Beyond, Region, domain, or_domain, union};
use crate::geometry::affine::{self, Point};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::{Context, Result};

/// A ball that holds a curve or a spline surface, and bounds on how fast it moves with each parameter.
#[derive(Clone, Copy)]
pub(crate) struct Envelope {
    pub(super) centre: Point,
    pub(super) radius: f64,
    pub(crate) speeds: [f64; 2],
    /// The length of a curve's range of parameters.
    pub(super) span: f64,
}

impl Envelope {
    pub(super) fn of_curve(centre: Point, radius: f64, speed: f64, span: f64) -> Self {
        Self { centre, radius, speeds: [speed, 0.0], span }
    }

    /// Grows so that it holds another ball.
    pub(crate) fn including(self, centre: Point, radius: f64) -> Self {
        Self { radius: self.radius.max(vector::distance(&self.centre, &centre) + radius), ..self }
    }

    /// The envelope of this curve with another joined to its end.
    pub(crate) fn then(self, next: Self) -> Self {
        let (speeds, span) = (larger(self.speeds, next.speeds), self.span + next.span);
        Self { speeds, span, ..self.including(next.centre, next.radius) }
    }

    /// Adds what offsets contribute to the speeds.
    pub(crate) fn faster_by(self, added: [f64; 2]) -> Self {
        Self { speeds: Axis::BOTH.map(|axis| self.speeds[axis] + added[axis]), ..self }
    }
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

/// The strips of each direction of a spline S with denominator W. On each span, W S' is a convex combination of
/// `p (w₁ (P₁ − P₀) + (w₁ − w₀) (P₀ − S)) / Δ` over neighbouring points, whose supports have Δ in common, and S lies in
/// the hull of that span's points.
fn strips(spline: &Spline, cx: &Context) -> Result<Vec<Strips>> {
    let (net, [rows, columns], [p, q]) = (&spline.net, spline.counts(), spline.shape().degrees());
    let strips = |knots: &Knots| Ok(Strips { knots: knots.clone(), tree: cx.filled(2 * knots.count(), [0.0; 2])? });
    let mut all: Vec<Strips> = spline.knots.iter().map(strips).collect::<Result<_>>()?;
    let point = |index| affine::point(net.point(index));
    // The term of the leg that leaves a control point along `axis`, where no weight is below `lightest`.
    let leg = |place: [usize; 2], axis: Axis, lightest: f64, diameter: f64| {
        let (knots, index) = (&spline.knots[axis], place[0] * columns + place[1]);
        let next = index + if axis == Axis::U { columns } else { 1 };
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
        let legs = cell
            .flat_map(|place| Axis::BOTH.map(|axis| (place, axis)))
            .filter(|&(place, axis)| place[axis] < last[axis]);
        cx.tick(40 * (last[0] - first[0] + 1) * (last[1] - first[1] + 1))?;
        Ok::<_, crate::Error>(legs.map(|(place, axis)| leg(place, axis, lightest, diameter)).fold([0.0; 2], larger))
    };
    let across = spline.knots.get(1).map_or(Ok(vec![0]), |knots| cx.collect(knots.spans()))?;
    if is_rational {
        for (i, j) in spline.knots[0].spans().flat_map(|i| across.iter().map(move |&j| (i, j))) {
            let speeds = cover([i - p, j - q], [i, j])?;
            all.iter_mut().zip([i, j]).for_each(|(strips, span)| strips.raise(span, speeds));
        }
        return Ok(all);
    }
    for i in spline.knots[0].spans() {
        all[0].raise(i, cover([i - p, 0], [i, columns - 1])?);
    }
    if let Some(strips) = all.get_mut(1) {
        across.iter().try_for_each(|&j| cover([0, j - q], [rows - 1, j]).map(|speeds| strips.raise(j, speeds)))?;
    }
    Ok(all)
}

/// What its control points tell of a spline. That is kept, since each trimming curve of a surface asks for it.
pub(crate) struct SplineBounds {
    envelope: Envelope,
    strips: Vec<Strips>,
    /// The domain, and the range that the spline's record states or else the domain again.
    pub(super) domain: Region,
    pub(super) range: Region,
    pub(super) degrees: [usize; 2],
    pub(super) outer_spans: [[f64; 2]; 2],
    /// The largest weight over the least.
    pub(super) spread: f64,
    /// The gaps at its knots, added up.
    pub(crate) tears: f64,
}

impl SplineBounds {
    pub(crate) fn new(spline: &Spline, range: Region, cx: &Context) -> Result<Self> {
        let ((centre, radius), strips) = (ball(polygon(spline)), strips(spline, cx)?);
        let weights = spline.weights().unwrap_or(&[1.0]).iter().copied();
        let [start, end] = union(domain(spline), range)[0];
        Ok(Self {
            envelope: Envelope { centre, radius, speeds: strips[0].tree[1], span: end - start },
            strips,
            domain: domain(spline),
            range: or_domain(range, spline),
            degrees: spline.shape().degrees(),
            outer_spans: Axis::BOTH.map(|axis| spline.knots.get(axis.index()).map_or([1.0; 2], outer_spans)),
            spread: weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min),
            tears: tears(spline, radius),
        })
    }

    /// The envelope over a `window` of parameters or over all, if the spline is continued `beyond` its domain.
    pub(super) fn continued(&self, window: Option<Region>, beyond: Beyond) -> Envelope {
        let near = self.strips.iter().zip(window.into_iter().flatten()).map(|(strips, range)| strips.around(range));
        let speeds = near.fold(self.envelope.speeds, |a, b| [a[0].min(b[0]), a[1].min(b[1])]);
        // Out there the magnitudes of the B-splines add up to at most `gain`, and the negative ones to (gain − 1) / 2.
        let shares = |axis: Axis| beyond[axis].into_iter().zip(self.outer_spans[axis]).map(|(past, span)| past / span);
        let [u, v] = Axis::BOTH.map(|axis| growth(shares(axis).fold(0.0, f64::max), self.degrees[axis]));
        let gain = u * v;
        // The denominator is at least this share of the least weight, and the points stay in a ball this much larger.
        let lightest = (1.0 - (gain - 1.0) / 2.0 * (self.spread - 1.0)).max(0.0);
        let swell = unless_undefined(1.0 + (gain - 1.0) * self.spread / lightest);
        let factor = unless_undefined(if self.spread > 1.0 { gain * swell / lightest } else { gain });
        Envelope { radius: self.envelope.radius * swell, speeds: speeds.map(|speed| speed * factor), ..self.envelope }
    }
}
