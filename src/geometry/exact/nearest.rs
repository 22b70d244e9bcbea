//! The place on a curve, a path or a surface that is nearest to a point. These are searches, and prove nothing.

use super::curve::{ConicKind, Curve, CurveForm};
use super::path::Path;
use super::range::{Domain, divided};
use super::surface::{Surface, SurfaceForm, Uv};
use crate::geometry::affine::{Point, difference, moved, scaled};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::kernel::{Axis, rounding};
use crate::{Context, Result};

/// The most steps of a descent, and the most halvings of a step that does not get closer.
const STEPS: usize = 40;
const HALVINGS: usize = 12;
/// A descent ends when its step is below this share of the distance, which then is right to the square of that share.
const SETTLED: f64 = 1e-3;
/// A search over the whole domain samples each span this often in each direction, and a domain at least and at most
/// the other two numbers of times.
const SAMPLES_PER_SPAN: usize = 3;
const SAMPLES: [usize; 2] = [12, 1024];
/// A surface gets about this many samples at most.
const MOST_ON_SURFACE: usize = 4096;
/// It then descends from the samples that are closer than their neighbours, and from this many others, up to a limit.
const SPARE_STARTS: usize = 8;
const MOST_STARTS: usize = 256;

/// The parameters of a nearest point, and its distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot<At = Uv> {
    pub(crate) at: At,
    pub(crate) distance: f64,
}

/// Gauss-Newton steps from `start`, until the distance is at most `enough` or stops falling. A curve has no second
/// derivative in `slopes`.
fn descend(slopes: impl Fn(Uv) -> [Point; 3], domain: [Domain; 2], point: Point, start: Uv, enough: f64) -> Foot {
    let clamp = |at: Uv| [domain[0].clamp(at[0]), domain[1].clamp(at[1])];
    let noise = 32.0 * f64::EPSILON * rounding::largest(&point);
    let mut jet = slopes(clamp(start));
    let mut foot = Foot { at: clamp(start), distance: distance(&jet[0], &point) };
    'descent: for _ in 0..STEPS {
        if foot.distance <= enough.max(noise) {
            break;
        }
        let ([on, du, dv], at) = (jet, foot.at);
        let rest = difference(point, on);
        let (e, f, g, a, b) = (dot(&du, &du), dot(&du, &dv), dot(&dv, &dv), dot(&rest, &du), dot(&rest, &dv));
        let both = [(g * a - f * b) / (e * g - f * f), (e * b - f * a) / (e * g - f * f)];
        // Where the domain ends or the tangents are parallel, one parameter at a time still makes progress.
        for (kind, mut step) in [both, [a / e, 0.0], [0.0, b / g]].into_iter().enumerate() {
            // A long step near a pole or around a closed shape would land anywhere.
            let excess = (0..2).map(|k| 4.0 * step[k].abs() / domain[k].width()).fold(1.0, f64::max);
            let free = [at[0] + step[0] / excess, at[1] + step[1] / excess];
            let is_free = kind == 0 && excess == 1.0 && free == clamp(free);
            step = [clamp(free)[0] - at[0], clamp(free)[1] - at[1]];
            let stride = length(&moved(scaled(step[0], du), step[1], dv));
            // A step that a side of the domain blocks has the wrong length along that side.
            let is_blocked = (0..2).any(|k| step[k] == 0.0 && free[k] != at[k]);
            if is_blocked || !(free[0] + free[1]).is_finite() || stride <= (SETTLED * foot.distance).max(noise) {
                if is_free {
                    break 'descent;
                }
                continue;
            }
            for halving in 0..HALVINGS {
                let next = clamp([0, 1].map(|k| at[k] + step[k] / f64::from(1 << halving)));
                let tried = slopes(next);
                let apart = distance(&tried[0], &point);
                if apart < foot.distance {
                    (jet, foot) = (tried, Foot { at: next, distance: apart });
                    continue 'descent;
                }
            }
        }
        break;
    }
    foot
}

/// The best of the descents from some `samples`, which form a grid of rows with so many `columns`. Those come first that
/// are closer than their neighbours, or else all might lie on one wrong turn of a spiral.
fn best<At: Copy>(samples: &[Foot<At>], columns: usize, enough: f64, descend: impl Fn(At) -> Foot<At>) -> Foot<At> {
    let closer = |a: &Foot<At>, b: &Foot<At>| a.distance.abs().total_cmp(&b.distance.abs());
    let is_on_slope = |k: usize| {
        let (has_left, has_right) = (!k.is_multiple_of(columns), !(k + 1).is_multiple_of(columns));
        let around = [has_left.then(|| k - 1), has_right.then_some(k + 1), k.checked_sub(columns), Some(k + columns)];
        around.into_iter().filter_map(|other| samples.get(other?)).any(|other| other.distance < samples[k].distance)
    };
    let mut starts: Vec<_> = (0..samples.len()).map(|k| (is_on_slope(k), samples[k])).collect();
    let order = |a: &(bool, Foot<At>), b: &(bool, Foot<At>)| a.0.cmp(&b.0).then(closer(&a.1, &b.1));
    let count = (starts.iter().filter(|(is_on_slope, _)| !is_on_slope).count() + SPARE_STARTS).min(MOST_STARTS);
    if starts.len() > count {
        starts.select_nth_unstable_by(count, order);
        starts.truncate(count);
    }
    starts.sort_by(order);
    let mut best = descend(starts[0].1.at);
    for (_, start) in &starts[1..] {
        if best.distance > enough {
            best = std::cmp::min_by(best, descend(start.at), closer);
        }
    }
    best
}

/// Parameters that are spread evenly over the spans of a `range`, at most about `most` of them.
fn spread(range: [f64; 2], break_in: impl Fn([f64; 2]) -> Option<f64>, most: usize) -> Vec<f64> {
    let ends = divided(range, break_in, [SAMPLES[0], most], SAMPLES_PER_SPAN);
    ends.windows(2).map(|ends| 0.5 * (ends[0] + ends[1])).collect()
}

impl Path {
    /// The nearest share that a descent from `start` finds.
    pub(crate) fn foot_from(&self, point: Point, start: f64, enough: f64) -> Foot<f64> {
        let slopes = |at: Uv| {
            let [point, slope] = self.slope(at[0]);
            [point, slope, [0.0; 3]]
        };
        let foot = descend(slopes, [Domain::open([0.0, 1.0]); 2], point, [start, 0.0], enough);
        Foot { at: foot.at[0], distance: foot.distance }
    }

    /// The nearest share anywhere, or one within the distance `enough`.
    pub(crate) fn foot(&self, point: Point, enough: f64, cx: &Context) -> Result<Foot<f64>> {
        let shares = if self.is_straight() { vec![0.5] } else { spread([0.0, 1.0], |r| self.break_in(r), SAMPLES[1]) };
        cx.tick(256 * shares.len())?;
        let shares = [0.0].into_iter().chain(shares).chain([1.0]);
        let samples = cx.collect(shares.map(|at| Foot { at, distance: distance(&self.point(at), &point) }))?;
        Ok(best(&samples, 1, enough, |start| self.foot_from(point, start, enough)))
    }
}

impl Curve {
    /// The parameter at which a line or a conic passes through a point, or close to that if it does not.
    fn analytic_guess(&self, point: Point) -> Option<f64> {
        let (form, [offset, rate]) = self.analytic()?;
        let own = match *form {
            CurveForm::Line { origin, direction } => {
                dot(&difference(point, origin), &direction) / dot(&direction, &direction)
            }
            CurveForm::Conic { kind, centre, x, y } => {
                let [f, g] = coordinates(difference(point, centre), x, y);
                match kind {
                    ConicKind::Ellipse => {
                        let (angle, middle) = (libm::atan2(g, f), self.domain.middle());
                        angle + Domain::TURN.periods_in(offset + rate * middle - angle)
                    }
                    ConicKind::Hyperbola => libm::asinh(g),
                    ConicKind::Parabola => g,
                }
            }
            _ => return None,
        };
        Some(self.domain.clamp((own - offset) / rate))
    }

    /// The nearest parameter anywhere, or one within the distance `enough`.
    pub(crate) fn foot(&self, point: Point, enough: f64, cx: &Context) -> Result<Foot<f64>> {
        let basis = if let CurveForm::Offset { basis, .. } = &*self.form { basis } else { self };
        let ends = self.domain.ends;
        let start = match basis.analytic_guess(point) {
            Some(guess) => guess,
            None if self.domain.width().is_finite() => {
                ends[0] + self.domain.width() * Path::new(self.clone(), ends, None).foot(point, enough, cx)?.at
            }
            None => 0.0,
        };
        let slopes = |at: Uv| {
            let [point, slope, _] = self.jet(at[0]);
            [point, slope, [0.0; 3]]
        };
        let foot = descend(slopes, [self.domain; 2], point, [start, start], 0.0);
        Ok(Foot { at: self.domain.wrap(foot.at[0]), distance: foot.distance })
    }
}

/// The factors of `x` and `y` whose sum is nearest to a `vector`.
pub(crate) fn coordinates(vector: Point, x: Point, y: Point) -> [f64; 2] {
    let normal = cross(&x, &y);
    [cross(&vector, &y), cross(&x, &vector)].map(|part| dot(&part, &normal) / dot(&normal, &normal))
}

impl Surface {
    /// The nearest place that a descent from `start` finds. On a closed surface it stays in the period of `start`.
    pub(crate) fn foot_from(&self, point: Point, start: Uv, enough: f64) -> Foot {
        descend(|at| self.jet(at), self.domain, point, start, enough)
    }

    /// The nearest place anywhere, or one within the distance `enough`.
    pub(crate) fn foot(&self, point: Point, enough: f64, cx: &Context) -> Result<Foot> {
        let guesses = self.guesses(point, cx)?;
        let columns = guesses.iter().take_while(|at| at[0] == guesses[0][0]).count().max(1);
        let samples =
            cx.collect(guesses.into_iter().map(|at| Foot { at, distance: distance(&self.point(at), &point) }))?;
        cx.tick(512 * samples.len())?;
        Ok(best(&samples, columns, enough, |start| self.foot_from(point, start, enough)))
    }

    /// Places of which one is likely to lead to the nearest. There is at least one, and a grid runs fastest in v.
    fn guesses(&self, point: Point, cx: &Context) -> Result<Vec<Uv>> {
        let spread = |axis: Axis, most: usize| match self.domain[axis] {
            domain if domain.width().is_finite() => spread(domain.ends, |range| self.break_in(axis, range), most),
            _ => vec![-1.0, 0.0, 1.0],
        };
        Ok(match &*self.form {
            &SurfaceForm::Plane { origin, x, y } => vec![coordinates(difference(point, origin), x, y)],
            SurfaceForm::Extrusion { profile, direction } => {
                let height = |u| dot(&difference(point, profile.point(u)), direction) / dot(direction, direction);
                spread(Axis::U, SAMPLES[1]).into_iter().map(|u| [u, height(u)]).collect()
            }
            SurfaceForm::Revolution { profile, origin, axis } => {
                let arm = difference(point, *origin);
                let (around, middle) = (cross(axis, &arm), self.domain[0].middle());
                let turned = |v: f64| {
                    let own = cross(axis, &difference(profile.point(v), *origin));
                    let angle = libm::atan2(dot(axis, &cross(&own, &around)), dot(&own, &around));
                    [angle + Domain::TURN.periods_in(middle - angle), v]
                };
                let Some(meridian) = self.meridian else {
                    return Ok(spread(Axis::V, SAMPLES[1]).into_iter().map(turned).collect());
                };
                // The profile may reach across the axis, so the point is turned into its plane on both sides.
                let on_axis = moved(*origin, dot(axis, &arm), *axis);
                let sides = [1.0, -1.0].map(|side| moved(on_axis, side * length(&around), meridian.outward));
                let middle = self.domain[1].middle();
                let near = |v: f64| {
                    self.domain[1]
                        .clamp(v + if middle.is_finite() { profile.domain.periods_in(middle - v) } else { 0.0 })
                };
                sides.into_iter().filter_map(|side| profile.analytic_guess(side)).map(near).map(turned).collect()
            }
            SurfaceForm::Offset { basis, .. } if !matches!(*basis.form, SurfaceForm::Spline(_)) => {
                basis.guesses(point, cx)?
            }
            _ => {
                let [mut us, mut vs] = Axis::BOTH.map(|axis| spread(axis, SAMPLES[1]));
                if us.len() * vs.len() > MOST_ON_SURFACE {
                    let share = (MOST_ON_SURFACE as f64 / (us.len() * vs.len()) as f64).sqrt();
                    [us, vs] = Axis::BOTH.map(|axis| spread(axis, (share * [&us, &vs][axis].len() as f64) as usize));
                }
                cx.collect(us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])))?
            }
        })
    }
}
