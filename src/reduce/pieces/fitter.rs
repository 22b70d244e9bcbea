//! What all ways of splitting share: fitting one piece, proving it, and knowing when to give up.

use super::course::{Course, Departure};
use crate::certify::angle::{self, Turn};
use crate::certify::{self, Distance, Goal};
use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::kernel::rounding::{UNIT, largest};
use crate::reduce::piece::{approximate, straightened};
use crate::reduce::{End, Method, Options, Piece, Splitting};
use crate::{Context, Error, Result};

/// No piece is shorter than this fraction of its span.
pub(super) const SHORTEST: f64 = 1.0 / (1u128 << 64) as f64;
/// Errors above this fraction of the coordinates are not due to rounding.
const NEAR_ROUNDING: f64 = 1e-10;
/// Finding a piece takes as long as finding this many control points of a spline, so it counts as at least so many.
const LEAST_COST: usize = 8;
/// A method or a way of splitting that was chosen by name keeps its own fits, until a piece that runs backwards is
/// shorter than this fraction of its span. Splitting has then shown that it does not help.
const STUBBORN: f64 = 1.0 / 16.0;
/// The whole domain of a triangle.
pub(super) const CORNERS: [[f64; 2]; 3] = [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Spline(&'a Spline),
    Triangle(&'a Bezier),
}

/// The source and the caller's request, with what follows from them for every piece.
pub(super) struct PieceFitter<'a> {
    pub(super) source: Source<'a>,
    pub(super) asked: &'a Options,
    /// The options for a piece that has neighbours.
    pub(super) joined: Options,
    /// The shape of the source's spans, and of the pieces.
    pub(super) shapes: [Shape; 2],
    /// Whether anything is approximated along each axis. If not, splitting there gains nothing.
    pub(super) reduces: [bool; 2],
    /// Whether it reports progress. The fitter of a rim does not, since it is only one step of the caller's request.
    pub(super) reports: bool,
    /// Set for a curve whose pieces must keep its shape.
    pub(super) course: Option<Course<'a>>,
    pub(super) cx: &'a Context,
    net: &'a Net,
    magnitude: f64,
}

pub(super) enum Trial {
    Passed(Piece),
    Failed(Miss),
}

/// A piece that is not within the tolerance or the angle, or that leaves the course of its curve.
pub(super) struct Miss {
    pub(super) domain: Vec<[f64; 2]>,
    /// None if there is no fit with positive weights.
    pub(super) fit: Option<Bezier>,
    /// An estimate of the distance. It is within the tolerance if the angle alone is at fault.
    pub(super) error: f64,
    /// If the angle is at fault, an estimate of its tangent over that of the limit.
    pub(super) excess: Option<f64>,
    departure: Option<Departure>,
}

impl<'a> PieceFitter<'a> {
    pub(super) fn new(source: Source<'a>, asked: &'a Options, cx: &'a Context) -> Self {
        let (shape, net, columns) = match source {
            Source::Spline(spline) => (spline.shape(), &spline.net, spline.counts()[1]),
            Source::Triangle(triangle) => (triangle.shape, &triangle.net, 1),
        };
        let unweights = Axis::BOTH.map(|axis| asked.polynomial && net.weights_vary(columns, axis, 0.0));
        let old = shape.degrees();
        let new = asked.target_degrees(old, unweights);
        let mut joined = asked.for_one_fit();
        joined.ends = asked.ends.map(|ends| ends.map(End::joined));
        // Weights that are even on one piece only must not give it a lower degree than its neighbours have.
        if unweights.contains(&true) {
            (joined.degree, joined.exact_degree) = (shape.with_degrees(new).degrees().map(|n| n.max(1)), true);
        }
        let shapes = [shape, shape.with_degrees(if joined.exact_degree { joined.degree } else { new })];
        let mut reduces = Axis::BOTH.map(|axis| new[axis] < old[axis] || unweights[axis] && old[axis] > 0);
        reduces[Axis::U] |= asked.simplify && shape.directions() == 1;
        // Beside a short leg or a pole, the direction depends on the speed at the end too.
        let has_room = shape.axes().all(|axis| !reduces[axis] || new[axis] >= 3);
        if asked.max_angle.is_some() && asked.tolerance.is_some() && asked.method == Method::Optimal && has_room {
            joined.ends = joined.ends.or(Some([End::C(1); 2]));
        }
        let magnitude = largest(&net.points).max(f64::MIN_POSITIVE);
        Self { source, asked, joined, shapes, reduces, reports: true, course: None, cx, net, magnitude }
    }

    pub(super) fn stays_rational(&self) -> bool {
        self.net.has_uneven_weights() && !self.asked.polynomial
    }

    /// Whether the interior has to follow the rims smoothly.
    pub(super) fn spreads_rims(&self) -> bool {
        self.asked.watertight && self.asked.max_angle.is_some() && self.asked.tolerance.is_some()
    }

    /// A source of one span as one piece, if free ends are in force and that is enough.
    pub(super) fn whole_with_free_ends(&self) -> Result<Option<Piece>> {
        if !self.asked.ends.is_some_and(|ends| ends.contains(&End::Free))
            || self.asked.watertight && self.shapes[0].directions() == 2
        {
            return Ok(None);
        }
        let domain = match self.source {
            Source::Triangle(_) => CORNERS.to_vec(),
            Source::Spline(spline) if spline.count() > self.shapes[0].count() => return Ok(None),
            Source::Spline(spline) => spline.knots.iter().map(|knots| knots.domain()).collect(),
        };
        let options = self.asked.for_one_fit();
        let trial = self.attempt(&options, &self.part(&domain)?, domain, |_| Ok(()))?;
        Ok(if let Trial::Passed(piece) = trial { Some(piece) } else { None })
    }

    /// The source itself over a `domain` within one span.
    pub(super) fn part(&self, domain: &[[f64; 2]]) -> Result<Bezier> {
        let spline = match self.source {
            Source::Triangle(triangle) if domain == CORNERS => return Ok(triangle.clone()),
            Source::Triangle(triangle) => return triangle.sub_triangle([domain[0], domain[1], domain[2]], self.cx),
            Source::Spline(spline) => spline,
        };
        let mut part = spline.restrict(Axis::U, domain[0], self.cx)?;
        if let Some(&across) = domain.get(1) {
            part = part.restrict(Axis::V, across, self.cx)?;
        }
        Ok(Bezier { shape: self.shapes[0], net: part.net })
    }

    /// Reduces `part`, which stands for the source over `domain`, lets `adjust` change the fit, and judges it.
    pub(super) fn attempt(
        &self,
        options: &Options,
        part: &Bezier,
        domain: Vec<[f64; 2]>,
        adjust: impl FnOnce(&mut Bezier) -> Result<()>,
    ) -> Result<Trial> {
        let [p, q] = part.shape.degrees();
        self.cx.tick(part.net.points.len() * (p + q + 64))?;
        let mut fit = match approximate(part, options, self.cx) {
            Err(Error::Unattainable(_)) if self.asked.tolerance.is_some() => {
                return Ok(Trial::Failed(Miss::without_fit(domain)));
            }
            fit => fit?,
        };
        adjust(&mut fit)?;
        match (self.judge(fit, domain)?, &self.course) {
            (Trial::Passed(piece), Some(course)) => self.keep_course(course, piece, part, options),
            (trial, _) => Ok(trial),
        }
    }

    /// Passes a `piece` that keeps the course, or else a straighter version of it that does.
    fn keep_course(&self, course: &Course, piece: Piece, part: &Bezier, options: &Options) -> Result<Trial> {
        let range = piece.domain[0];
        let Some(departure) = course.departure(&piece.bezier, range, self.cx)? else { return Ok(Trial::Passed(piece)) };
        let ends = options.ends.unwrap_or_else(|| options.method.own_ends(piece.bezier.shape.degrees()[0]));
        for series in straightened(part, &piece.bezier, ends).filter(|_| self.may_straighten(range)) {
            for fit in series {
                if course.departure(&fit, range, self.cx)?.is_none() {
                    match self.judge(fit, vec![range])? {
                        // The rest of the series is further still from the source.
                        Trial::Failed(_) => break,
                        passed => return Ok(passed),
                    }
                }
            }
        }
        let Piece { bezier, domain, bound, .. } = piece;
        Ok(Trial::Failed(Miss { domain, fit: Some(bezier), error: bound, excess: None, departure: Some(departure) }))
    }

    fn may_straighten(&self, [start, end]: [f64; 2]) -> bool {
        let Source::Spline(curve) = self.source else { return false };
        let span = curve.knots[0].range(curve.knots[0].span_at(start));
        let is_default = self.asked.method == Method::Optimal && self.asked.splitting == Splitting::Longest;
        is_default || self.asked.keep_convex || end - start < STUBBORN * (span[1] - span[0])
    }

    /// Proves the distance and the angle. Fails where splitting cannot help.
    pub(super) fn judge(&self, fit: Bezier, domain: Vec<[f64; 2]>) -> Result<Trial> {
        let tolerance = self.asked.tolerance.unwrap_or(f64::INFINITY);
        let distance = self.distance(&fit, &domain, self.asked.tolerance.map_or(Goal::TIGHT, Goal::tolerance))?;
        let turn = if distance.upper <= tolerance { self.worst_turn(&fit, &domain)? } else { None };
        if distance.upper <= tolerance && turn.is_none() {
            return Ok(Trial::Passed(Piece { bezier: fit, domain, bound: distance.upper, maps: Vec::new() }));
        }
        let too_far = distance.upper > tolerance;
        let error = if too_far { (1.02 * distance.lower.max(tolerance)).next_up() } else { distance.upper };
        let miss = Miss { domain, fit: Some(fit), error, excess: turn.map(|turn| turn.excess), departure: None };
        let least =
            if error.min(tolerance) < NEAR_ROUNDING * self.magnitude { self.rounding(&miss.domain)? } else { 0.0 };
        if too_far && tolerance < least {
            fail!(
                Unattainable,
                "the tolerance {tolerance:e} is below what rounding permits, which is about {least:.1e}"
            );
        }
        if self.asked.tolerance.is_none() || !too_far && distance.lower == 0.0 && error < least {
            return Err(self.give_up(&miss));
        }
        Ok(Trial::Failed(miss))
    }

    /// The least tolerance that splitting can be expected to reach at the start of `domain`. It follows from the bound
    /// on a part that is exact but for rounding.
    fn rounding(&self, domain: &[[f64; 2]]) -> Result<f64> {
        let mut domain = domain.to_vec();
        if let Source::Spline(spline) = self.source {
            for (range, knots) in domain.iter_mut().zip(&spline.knots) {
                range[1] = range[1].min(knots.range(knots.span_at(range[0]))[1]);
            }
        }
        let exact = self.distance(&self.part(&domain)?, &domain, Goal::TIGHT)?;
        Ok(2.0 * exact.upper + 8.0 * UNIT * self.magnitude)
    }

    fn distance(&self, fit: &Bezier, domain: &[[f64; 2]], goal: Goal) -> Result<Distance> {
        match self.source {
            Source::Spline(source) => {
                certify::spline_distance(source, &Spline::from_bezier(fit, domain)?, goal, self.cx)
            }
            Source::Triangle(source) => {
                certify::triangle_distance(source, [domain[0], domain[1], domain[2]], fit, goal, self.cx)
            }
        }
    }

    /// Where the angle is not proved, if anywhere. Fails at a fold of the source, which no piece can follow.
    fn worst_turn(&self, fit: &Bezier, domain: &[[f64; 2]]) -> Result<Option<Turn>> {
        let Some(limit) = self.asked.max_angle else { return Ok(None) };
        match self.source {
            Source::Spline(source) => {
                let turns = angle::spline_survey(source, &Spline::from_bezier(fit, domain)?, limit, self.cx)?.turns;
                angle::refuse_folds(source, &turns, self.cx)?;
                Ok(angle::worst(&turns))
            }
            Source::Triangle(source) => {
                angle::triangle_turn(source, [domain[0], domain[1], domain[2]], fit, limit, self.cx)
            }
        }
    }

    /// Whether a piece uses so little of the tolerance that the angle must have set its size.
    pub(super) fn is_set_by_angle(&self, piece: &Piece) -> bool {
        self.asked.max_angle.is_some() && self.asked.tolerance.is_some_and(|tolerance| piece.bound < tolerance / 64.0)
    }

    /// Refuses an angle that takes at least `needed` pieces, and probably `forecast`, where the tolerance alone is met
    /// by `plain` of them.
    pub(super) fn admit_for_angle(&self, [needed, forecast]: [f64; 2], plain: usize) -> Result<()> {
        let each = self.shapes[1].count();
        let most = self.asked.most_points_for_angle(plain.saturating_mul(each.max(LEAST_COST)));
        let most = (most / each.max(LEAST_COST) * each).max(self.asked.max_points.unwrap_or(0));
        self.asked.admit_for_angle(needed * each as f64, forecast * each as f64, most)
    }

    /// The error for a piece that fails and will not be split further.
    pub(super) fn give_up(&self, miss: &Miss) -> Error {
        let Miss { domain, error, .. } = miss;
        let fault = match (self.asked.tolerance, self.asked.max_angle) {
            _ if miss.fit.is_none() => "a weight would not be positive".to_string(),
            _ if miss.departure == Some(Departure::Backward) => "the result would run against the source".to_string(),
            _ if miss.departure == Some(Departure::Inflection) => "keep_convex cannot be proved".to_string(),
            (Some(tolerance), _) if *error > tolerance => {
                format!("the distance stays near {error:.1e}, above the tolerance {tolerance:e},")
            }
            (_, angle) => format!("the angle cannot be proved within max_angle {:?}", angle.unwrap_or(0.0)),
        };
        let cause = if self.asked.tolerance.is_some() { "splitting does not help" } else { "there is no tolerance" };
        Error::Unattainable(format!("{fault} on the piece over {domain:?}, and {cause}").into())
    }

    /// Refuses `count` pieces if they pass the limit on points or memory.
    pub(super) fn admit(&self, count: usize) -> Result<()> {
        let points = count.saturating_mul(self.shapes[1].count());
        if let Some(most) = self.asked.max_points.filter(|&most| points > most) {
            fail!(LimitExceeded, "the pieces need at least {points} control points, but max_points is {most}");
        }
        let numbers = points.saturating_mul(self.net.dimension + usize::from(self.stays_rational()));
        let bytes = numbers.saturating_mul(size_of::<f64>()).saturating_add(count.saturating_mul(size_of::<Piece>()));
        self.cx.afford(bytes)
    }
}

impl Miss {
    pub(super) fn without_fit(domain: Vec<[f64; 2]>) -> Self {
        Self { domain, fit: None, error: f64::INFINITY, excess: None, departure: None }
    }
}

/// The middle of a range that may still be halved, within a span of length `span`.
pub(super) fn middle([start, end]: [f64; 2], span: f64) -> Option<f64> {
    let middle = 0.5 * (start + end);
    (start < middle && middle < end && end - start > SHORTEST * span).then_some(middle)
}
