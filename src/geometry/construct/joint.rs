//! How smoothly two curves meet at their ends, or two surfaces along an edge.
//!
//! A curve is treated as a surface whose edge is a single point.

use std::f64::consts::PI;

use super::ROUNDING;
use crate::geometry::evaluate::{GeometryView, jet};
use crate::geometry::spline::Spline;
use crate::geometry::vector::{distance, dot, length, normalise, reject};
use crate::kernel::{Axis, Side, rounding};
use crate::{Context, Result};

/// The highest derivative across the edge that is tried for a direction, where the lower ones vanish.
const DIRECTION_ORDER: usize = 8;
/// The most Gauss–Newton steps in the search for the nearest point of an edge.
const PROJECTION_STEPS: usize = 40;

/// An end of a curve or an edge of a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// The start of a curve, or the edge where u is least.
    UStart,
    /// The end of a curve, or the edge where u is greatest.
    UEnd,
    /// The edge where v is least.
    VStart,
    /// The edge where v is greatest.
    VEnd,
}

/// The smoothness of a joint. Each class includes those before it, except that a G2 joint need not be C1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Continuity {
    /// There is a gap.
    None,
    /// The points agree.
    C0,
    /// So do the tangents or tangent planes, without turning back.
    G1,
    /// So do the first derivatives across the joint.
    C1,
    /// G1, and the curvatures agree.
    G2,
    /// C1, and the second derivatives across the joint agree.
    C2,
}

/// How much may differ at a joint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JointTolerance {
    /// For points.
    pub distance: f64,
    /// For tangents, in radians.
    pub angle: f64,
    /// For derivatives and curvature, as a fraction of the larger.
    pub relative: f64,
}

/// The class of a joint, and the largest differences that were found along it.
///
/// ```
/// # use bezkit::{Context, Continuity, Edge, JointTolerance, Spline};
/// let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0)?;
/// let tolerance = JointTolerance { distance: 1e-9, angle: 1e-9, relative: 1e-9 };
/// let seam = circle.joint(Edge::UEnd, &circle, Edge::UStart, tolerance, &Context::new())?;
/// assert_eq!((seam.continuity, seam.gap), (Continuity::G2, 0.0));
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The highest class that holds.
    pub continuity: Continuity,
    /// The distance between the points.
    pub gap: f64,
    /// The angle between the directions in which the joint is crossed, from 0 to π.
    pub angle: f64,
    /// The difference of the first derivatives, as a fraction of the larger.
    pub first_derivative: f64,
    /// The difference of the curvature vectors, as a fraction of the larger or of 1 / size. Infinite if one has none.
    pub curvature: f64,
    /// The difference of the second derivatives, as a fraction of the larger or of first derivative / domain width.
    pub second_derivative: f64,
}

impl Spline {
    /// How the `edge` of this curve or surface meets `other_edge` of `other`, which may be itself.
    ///
    /// The edges of surfaces may run either way and with different parameters, but must cover each other. They are
    /// compared at 2 · degree + 3 places in each span, so the differences are measured, not proved.
    pub fn joint(
        &self,
        edge: Edge,
        other: &Self,
        other_edge: Edge,
        tolerance: JointTolerance,
        cx: &Context,
    ) -> Result<Joint> {
        let JointTolerance { distance, angle, relative } = tolerance;
        for (name, value) in [("distance", distance), ("angle", angle), ("relative", relative)] {
            require!(
                value >= 0.0 && value.is_finite(),
                "the {name} tolerance is {value:?}, but must be finite and not negative"
            );
        }
        let describe = |spline: &Self| format!("a {} of dimension {}", spline.shape().kind(), spline.dimension());
        require!(describe(self) == describe(other), "{} cannot meet {}", describe(self), describe(other));
        let borders = [SampledEdge::new(self, edge, cx)?, SampledEdge::new(other, other_edge, cx)?];
        let mut found = [0.0_f64; 5];
        for (from, to) in [(&borders[0], &borders[1]), (&borders[1], &borders[0])] {
            for (station, partner) in from.stations.iter().zip(from.partners(to, distance, cx)?) {
                let differences = from.crossing(station.at)?.differences(&to.crossing(partner)?);
                // Derivatives may jump at a knot and vanish at a corner, so only the gap counts there.
                let counted = if station.at_knot { 1 } else { 5 };
                found.iter_mut().zip(differences).take(counted).for_each(|(most, new)| *most = most.max(new));
                cx.tick(4096 + 64 * (self.shape().count() + other.shape().count()))?;
            }
        }
        let [gap, turn, first_derivative, curvature, second_derivative] = found;
        let continuity = match () {
            () if gap > distance => Continuity::None,
            () if turn > angle => Continuity::C0,
            () if first_derivative <= relative && second_derivative <= relative => Continuity::C2,
            () if curvature <= relative => Continuity::G2,
            () if first_derivative <= relative => Continuity::C1,
            () => Continuity::G1,
        };
        Ok(Joint { continuity, gap, angle: turn, first_derivative, curvature, second_derivative })
    }
}

/// A place on an edge at which it is compared.
struct Station {
    at: f64,
    at_knot: bool,
    point: Vec<f64>,
}

/// An edge with the stations at which it is compared.
struct SampledEdge<'a> {
    view: GeometryView<'a>,
    /// The direction across the edge, and the parameter that it has there.
    axis: Axis,
    fixed: f64,
    /// The width of the first span inward, negative at the end of the domain.
    inward: f64,
    range: [f64; 2],
    size: f64,
    noise: f64,
    stations: Vec<Station>,
}

impl<'a> SampledEdge<'a> {
    fn new(spline: &'a Spline, edge: Edge, cx: &Context) -> Result<Self> {
        let (axis, side) = (Axis::BOTH[edge as usize / 2], Side::BOTH[edge as usize % 2]);
        require!(axis.index() < spline.knots.len(), "a curve has no edge {edge:?}");
        let (across, along) = (&spline.knots[axis], spline.knots.get(axis.other().index()));
        let fixed = across.domain()[side];
        let inward = across.range(across.span_at(fixed))[side.other()] - fixed;
        let range = along.map_or([0.0, 1.0], |knots| knots.domain());
        let (size, noise) = (spline.net.extent(), 16.0 * ROUNDING * rounding::largest(spline.points()));
        let mut border = Self { view: spline.into(), axis, fixed, inward, range, size, noise, stations: Vec::new() };
        let mut places = vec![(range[1], along.is_some())];
        for (knots, span) in along.into_iter().flat_map(|knots| knots.spans().map(move |span| (knots, span))) {
            let ([start, end], count) = (knots.range(span), 2 * knots.degree + 2);
            cx.extend(&mut places, (0..count).map(|i| (start + (end - start) * (i as f64 / count as f64), i == 0)))?;
        }
        cx.reserve(&mut border.stations, places.len())?;
        for (at, at_knot) in places {
            cx.tick(1024 + 16 * spline.shape().count())?;
            border.stations.push(Station { at, at_knot, point: border.jet(at, 0)? });
        }
        Ok(border)
    }

    fn jet(&self, at: f64, order: usize) -> Result<Vec<f64>> {
        let place = if self.axis == Axis::U { [self.fixed, at] } else { [at, self.fixed] };
        self.view.jet(&place[..self.view.knots.len()], [false; 2], order)
    }

    /// Picks from a `jet` the derivative of these orders across and along the edge.
    fn derivative(&self, jet: &[f64], across: usize, along: usize) -> Vec<f64> {
        let dimension = self.view.net.dimension;
        let place = match (self.view.knots.len(), self.axis) {
            (1, _) if along > 0 => return vec![0.0; dimension],
            (1, _) => across,
            (_, Axis::U) => jet::position(across, along),
            (_, Axis::V) => jet::position(along, across),
        };
        jet[place * dimension..][..dimension].to_vec()
    }

    /// For each station, the parameter on `other` that goes with it: in proportion, forwards or backwards, if that
    /// leaves no gap above `tolerance`, and otherwise that of the nearest point.
    fn partners(&self, other: &Self, tolerance: f64, cx: &Context) -> Result<Vec<f64>> {
        let [low, high] = other.range;
        let mut best = (f64::INFINITY, Vec::new());
        for [start, end] in [[low, high], [high, low]] {
            let (mut gap, mut partners) = (0.0_f64, cx.filled(self.stations.len(), 0.0)?);
            for (station, partner) in self.stations.iter().zip(&mut partners) {
                let share = (station.at - self.range[0]) / (self.range[1] - self.range[0]);
                *partner = ((1.0 - share) * start + share * end).clamp(low, high);
                gap = gap.max(distance(&station.point, &other.jet(*partner, 0)?));
                cx.tick(1024 + 16 * other.view.shape.count())?;
            }
            if gap < best.0 {
                best = (gap, partners);
            }
        }
        if best.0 <= tolerance {
            return Ok(best.1);
        }
        self.stations.iter().map(|station| other.nearest(&station.point, cx)).collect()
    }

    /// Gauss–Newton steps from the nearest few stations. One start is not enough where the edge closes or doubles back.
    fn nearest(&self, point: &[f64], cx: &Context) -> Result<f64> {
        let mut starts = [(f64::INFINITY, self.range[0]); 4];
        for station in &self.stations {
            let gap = distance(&station.point, point);
            if gap < starts[3].0 {
                starts[3] = (gap, station.at);
                starts.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
        let mut best = starts[0];
        for (_, mut at) in starts {
            for _ in 0..PROJECTION_STEPS {
                let jet = self.jet(at, 1)?;
                let (here, mut tangent) = (self.derivative(&jet, 0, 0), self.derivative(&jet, 0, 1));
                if distance(&here, point) < best.0 {
                    best = (distance(&here, point), at);
                }
                let speed = normalise(&mut tangent);
                let ahead = dot(&point.iter().zip(&here).map(|(a, b)| a - b).collect::<Vec<_>>(), &tangent);
                let next = (at + ahead / speed).clamp(self.range[0], self.range[1]);
                if next.is_nan() || next == at || ahead.abs() <= self.noise / 256.0 {
                    break;
                }
                at = next;
            }
        }
        cx.tick(16 * self.stations.len() + 1024 * self.view.shape.count())?;
        Ok(best.1)
    }

    fn crossing(&self, at: f64) -> Result<CrossDerivatives<'_>> {
        let (across, jet) = (&self.view.knots[self.axis], self.jet(at, 2)?);
        let get = |across: usize, along: usize| self.derivative(&jet, across, along);
        let mut tangent = get(0, 1);
        let speed = normalise(&mut tangent);
        let has_tangent = speed * (self.range[1] - self.range[0]) > self.noise;
        let square_to_edge = |mut vector: Vec<f64>| {
            if has_tangent {
                reject(&mut vector, &tangent);
            }
            vector
        };
        let (first, second) = (get(1, 0), get(2, 0));
        let (mut direction, mut curvature, mut reach) = (None, None, 1.0);
        for order in 1..=across.degree.min(DIRECTION_ORDER) {
            reach *= self.inward;
            let term = if order == 1 { first.clone() } else { self.derivative(&self.jet(at, order)?, order, 0) };
            let mut term = square_to_edge(term);
            let rate = normalise(&mut term);
            if rate * reach.abs() <= self.noise {
                continue;
            }
            if order == 1 {
                // The second derivative along the parameter direction that is square to the edge.
                let slant = if has_tangent { dot(&first, &tangent) / speed } else { 0.0 };
                let terms = second.iter().zip(get(1, 1)).zip(get(0, 2));
                let mut bend = square_to_edge(terms.map(|((a, b), c)| a - slant * (2.0 * b - slant * c)).collect());
                reject(&mut bend, &term);
                curvature = Some(bend.iter().map(|value| value / rate / rate).collect());
            }
            direction = Some(term.iter().map(|value| value * reach.signum()).collect());
            break;
        }
        let first = first.iter().map(|value| value * self.inward.signum()).collect();
        Ok(CrossDerivatives { edge: self, point: get(0, 0), first, second, direction, curvature })
    }
}

/// One side of a joint at one place. Odd derivatives and the direction point inward.
struct CrossDerivatives<'a> {
    edge: &'a SampledEdge<'a>,
    point: Vec<f64>,
    first: Vec<f64>,
    second: Vec<f64>,
    direction: Option<Vec<f64>>,
    curvature: Option<Vec<f64>>,
}

impl CrossDerivatives<'_> {
    /// The gap, the angle and the three relative differences, in the order of the fields of `Joint`.
    fn differences(&self, other: &Self) -> [f64; 5] {
        let opposite = |vector: &[f64]| vector.iter().map(|value| -value).collect::<Vec<_>>();
        let fraction = |a: &[f64], b: &[f64], floor: f64| match distance(a, b) {
            0.0 => 0.0,
            difference => difference / length(a).max(length(b)).max(floor),
        };
        let angle = match (&self.direction, &other.direction) {
            (Some(a), Some(b)) => 2.0 * libm::atan2(distance(a, &opposite(b)), distance(a, b)),
            _ => PI,
        };
        let curvature = match (&self.curvature, &other.curvature) {
            (Some(a), Some(b)) => fraction(a, b, 1.0 / self.edge.size.max(other.edge.size)),
            _ => f64::INFINITY,
        };
        let at_rest = [self, other].iter().all(|side| length(&side.first) <= side.edge.noise / side.edge.inward.abs());
        let first = if at_rest { 0.0 } else { fraction(&self.first, &opposite(&other.first), 0.0) };
        let [own, others] = [self.edge, other.edge].map(|edge| edge.view.knots[edge.axis].domain());
        let width = (own[1] - own[0]).max(others[1] - others[0]);
        let second = fraction(&self.second, &other.second, length(&self.first) / width);
        [distance(&self.point, &other.point), angle, first, curvature, second]
    }
}
