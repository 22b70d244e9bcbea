//! What files state about a spline besides its numbers, measured on the spline.
//!
//! Exporters print few digits and set flags by tolerances of their own. So a statement about a changed spline is kept
//! where it holds about as well as it did for the source, and is otherwise decided to within rounding.

use crate::certify::derived::polygon::{angle, polygon};
use crate::geometry::affine::{Point, difference, point};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::{self, cross, dot, length};
use crate::kernel::{Axis, Side, rounding};
use crate::reduce::CORNER_ANGLE;
use crate::{Context, Result};

/// The share of a spline's largest coordinate that counts as rounding.
const NOISE: f64 = 1e-13;
/// The same for derivatives, which are differences of close points, as a share of their own length.
const DERIVATIVE_NOISE: f64 = 1e-9;
/// How much a fit may enlarge a flaw that the source's printed digits have left.
const GROWTH: f64 = 2.0;

fn noise(spline: &Spline) -> f64 {
    NOISE * rounding::largest(spline.points())
}

/// Whether a direction starts and ends in its first and last control points.
fn is_clamped(knots: &Knots) -> bool {
    knots.domain() == [knots.values[0], knots.values[knots.values.len() - 1]]
}

/// The parameters of places along the line where that of `axis` is `at`. They are enough to tell any two rational
/// functions on the spline's knots apart.
fn along(spline: &Spline, axis: Axis, at: f64) -> impl Iterator<Item = Vec<f64>> + '_ {
    let across = spline.knots().get(axis.other().index());
    let places = across.into_iter().flat_map(|knots| {
        let steps = 2 * knots.degree() + 1;
        let place = move |[start, end]: [f64; 2], step| start + (end - start) * ((step as f64 + 0.5) / steps as f64);
        knots.spans().flat_map(move |span| (0..steps).map(move |step| place(knots.range(span), step)))
    });
    let on_surface = places.map(move |other| if axis == Axis::U { vec![at, other] } else { vec![other, at] });
    across.is_none().then(|| vec![at]).into_iter().chain(on_surface)
}

/// The value and its derivatives, one vector after the other, unless they overflow.
fn derivatives(spline: &Spline, at: &[f64], order: usize, cx: &Context) -> Result<Option<Vec<f64>>> {
    cx.tick(1000)?;
    let inside = |(knots, &t): (&Knots, &f64)| t.clamp(knots.domain()[0], knots.domain()[1]);
    Ok(spline.derivatives(&spline.knots().iter().zip(at).map(inside).collect::<Vec<_>>(), order).ok())
}

/// The two ends of a range in one direction. They form the seam if the spline is closed.
#[derive(Clone, Copy)]
pub(crate) struct Closure {
    pub(crate) axis: Axis,
    pub(crate) range: [f64; 2],
}

impl Closure {
    pub(crate) fn whole(spline: &Spline, axis: Axis) -> Self {
        Self { axis, range: spline.knots()[axis].domain() }
    }

    /// The largest jump across the seam: of the value, or else of the first derivatives relative to their length. The
    /// search ends at one that is more than `enough`.
    fn jump(self, spline: &Spline, order: usize, enough: f64, cx: &Context) -> Result<f64> {
        let [starts, ends] = self.range.map(|at| along(spline, self.axis, at));
        let mut largest = 0.0;
        for (start, end) in starts.zip(ends) {
            let (Some(a), Some(b)) = (derivatives(spline, &start, order, cx)?, derivatives(spline, &end, order, cx)?)
            else {
                return Ok(f64::INFINITY);
            };
            let [a, b] = [&a, &b].map(|all| &all[order * spline.dimension()..]);
            let size = if order == 0 { 1.0 } else { length(a).max(f64::MIN_POSITIVE) };
            largest = (vector::distance(a, b) / size).max(largest);
            if largest > enough {
                break;
            }
        }
        Ok(largest)
    }

    fn is_within(self, spline: &Spline, order: usize, limit: f64, cx: &Context) -> Result<bool> {
        Ok(self.jump(spline, order, limit, cx)? <= limit)
    }

    pub(crate) fn is_closed(self, spline: &Spline, cx: &Context) -> Result<bool> {
        self.is_within(spline, 0, noise(spline), cx)
    }

    /// Whether the spline is wrapped around: unclamped, closed and smooth at the seam.
    pub(crate) fn is_periodic(self, spline: &Spline, cx: &Context) -> Result<bool> {
        Ok(!is_clamped(&spline.knots()[self.axis])
            && self.is_closed(spline, cx)?
            && self.is_within(spline, 1, DERIVATIVE_NOISE, cx)?)
    }

    /// Whether the file should call `result` closed, given what it has `stated` of `source`.
    pub(crate) fn stays_closed(self, stated: bool, source: &Spline, result: &Spline, cx: &Context) -> Result<bool> {
        if stated {
            return self.is_within(result, 0, GROWTH * self.jump(source, 0, f64::INFINITY, cx)? + noise(source), cx);
        }
        // Some exporters call even closed splines open. Readers go by the flag, so such a spline stays open.
        Ok(self.is_closed(result, cx)? && !self.is_closed(source, cx)?)
    }

    /// Whether the flag of a periodic `source` suits `result`, if that is closed.
    pub(crate) fn stays_periodic(self, source: &Spline, result: &Spline, cx: &Context) -> Result<bool> {
        // A reader may take the knots of a flagged spline to wrap around if the source's did.
        let [before, after] = [source, result].map(|spline| is_clamped(&spline.knots()[self.axis]));
        let limit = GROWTH * self.jump(source, 1, f64::INFINITY, cx)? + DERIVATIVE_NOISE;
        Ok((before || !after) && self.is_within(result, 1, limit, cx)?)
    }
}

/// How much two splines have in common at an end of a curve or an edge of a surface.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Contact {
    /// At most their position.
    Position,
    Tangent,
    Curvature,
}

pub(crate) fn contact(source: &Spline, result: &Spline, axis: Axis, side: Side, cx: &Context) -> Result<Contact> {
    let (directions, dimension) = (source.knots().len(), source.dimension());
    let at = source.knots()[axis].domain()[side];
    let mut held = Contact::Curvature;
    for place in along(source, axis, at).chain(along(result, axis, at)) {
        let (Some(old), Some(new)) = (derivatives(source, &place, 2, cx)?, derivatives(result, &place, 2, cx)?) else {
            return Ok(Contact::Position);
        };
        let first = old.chunks_exact(dimension).zip(new.chunks_exact(dimension)).skip(1).take(directions);
        let is_parallel = |(a, b): (&[f64], &[f64])| {
            let [a, b] = [a, b].map(|vector| unit(point(vector)));
            a != [0.0; 3] && vector::distance(&a, &b) <= DERIVATIVE_NOISE
        };
        if vector::distance(&old[..dimension], &new[..dimension]) > noise(source) || !{ first }.all(is_parallel) {
            return Ok(Contact::Position);
        }
        let second = (1 + directions) * dimension;
        let speed = length(&old[dimension..second]);
        // Where the curvature is zero, its noise goes by the size of the spline.
        let bend = length(&old[second..]) + speed * (speed / rounding::largest(source.points()));
        if vector::distance(&old[dimension..second], &new[dimension..second]) > DERIVATIVE_NOISE * speed
            || vector::distance(&old[second..], &new[second..]) > DERIVATIVE_NOISE * bend
        {
            held = Contact::Tangent;
        }
    }
    Ok(held)
}

/// The vector at length 1, or zero.
fn unit(mut vector: Point) -> Point {
    if vector::normalise(&mut vector) > 0.0 { vector } else { [0.0; 3] }
}

/// How far the control points spread along a direction.
fn thickness(spline: &Spline, normal: Point) -> f64 {
    let (origin, normal) = (point(spline.net.point(0)), unit(normal));
    let heights = polygon(spline).map(|point| dot(&difference(point, origin), &normal));
    heights.clone().fold(0.0, f64::max) - heights.fold(0.0, f64::min)
}

/// The unit normal of the plane in which a curve lies, if there is just one.
pub(crate) fn plane(spline: &Spline) -> Option<Point> {
    let origin = point(spline.net.point(0));
    let spokes = polygon(spline).map(|point| difference(point, origin));
    let longer = |a: &Point, b: &Point| length(a).total_cmp(&length(b));
    let axis = unit(spokes.clone().max_by(longer)?);
    let widest = spokes.map(|spoke| cross(&axis, &spoke)).max_by(longer)?;
    // Adding zero turns a negative zero into a plain one.
    (length(&widest) > noise(spline) && thickness(spline, widest) <= noise(spline))
        .then(|| unit(widest).map(|x| x + 0.0))
}

/// Whether `result` is as flat along `normal` as `source` is.
pub(crate) fn stays_flat(source: &Spline, result: &Spline, normal: Point) -> bool {
    thickness(result, normal) <= GROWTH * thickness(source, normal) + noise(source)
}

/// Whether the control points prove that the spline nowhere meets itself.
///
/// A curve does not if each leg of its polygon advances along its chord. Between two places on a polynomial surface,
/// u and v change with equal or opposite signs. In either case, all legs on the way advance along one of two diagonals.
pub(crate) fn is_free_of_crossings(spline: &Spline) -> bool {
    let [rows, columns] = spline.counts();
    let at = |i: usize, j: usize| point(spline.net.point(i * columns + j));
    let u = unit(difference(at(rows - 1, columns / 2), at(0, columns / 2)));
    let v = unit(difference(at(rows / 2, columns - 1), at(rows / 2, 0)));
    let noise = noise(spline);
    let advances = |leg: Point, main: Point, other: Point| dot(&leg, &main) - dot(&leg, &other).abs() > noise;
    (columns == 1 || !spline.net.has_uneven_weights())
        && (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))).all(|(i, j)| {
            (i == 0 || advances(difference(at(i, j), at(i - 1, j)), u, v))
                && (j == 0 || advances(difference(at(i, j), at(i, j - 1)), v, u))
        })
}

/// Whether a spline is a curve that is only C0 at some knots, yet has a corner at none of them.
pub(crate) fn has_only_false_corners(spline: &Spline) -> bool {
    let [knots] = spline.knots() else { return false };
    let at = |index| point(spline.net.point(index));
    let leg = |index| difference(at(index + 1), at(index));
    let is_joint = |&index: &usize| knots.values[index + 1] == knots.values[index + knots.degree];
    let mut joints = (1..spline.count() - 1).filter(is_joint).peekable();
    let goes_on = |(back, forth): (Point, Point)| dot(&back, &forth) > 0.0 && angle((back, forth)) <= CORNER_ANGLE;
    joints.peek().is_some() && joints.all(|index| goes_on((leg(index - 1), leg(index))))
}
