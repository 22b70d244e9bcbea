//! The proved distance between two curves or surfaces, at equal parameters or at those that a map pairs.

use super::composition::Mapped;
use super::cubic::{self, Survey};
use super::hull::{Distance, Goal, HullSearch, rounding_term};
use super::legs::Doubts;
use super::pair::{FramedPair, check_alike};
use super::reference::Reference;
use crate::algebra::span::UNIT_SQUARE;
use crate::geometry::bezier::frame::SubNet;
use crate::geometry::bezier::{Bezier, Shape, triangle};
use crate::geometry::spline::cut;
use crate::geometry::spline::{Geometry, Knots, Spline};
use crate::{Context, Result};

impl Spline {
    /// The distance from a spline over the same domain. Degrees, knots and weights may differ.
    pub fn distance(&self, other: &Self, cx: &Context) -> Result<Distance> {
        check_alike([self.shape(), other.shape()], [self.dimension(), other.dimension()])?;
        for (own, other) in self.knots.iter().map(Knots::domain).zip(other.knots.iter().map(Knots::domain)) {
            require!(own == other, "the domains differ: {own:?} and {other:?}");
        }
        if self == other {
            Ok(Distance { lower: 0.0, upper: 0.0 })
        } else {
            spline_distance(self, other, Goal::TIGHT, cx)
        }
    }
}

impl Bezier {
    /// The distance from a function of the same kind. Degrees and weights may differ.
    pub fn distance(&self, other: &Self, cx: &Context) -> Result<Distance> {
        bezier_distance(self, other, Goal::TIGHT, cx)
    }
}

impl Geometry {
    /// The distance from geometry over the same domain.
    pub fn distance(&self, other: &Self, cx: &Context) -> Result<Distance> {
        match (self, other) {
            (Self::Spline(a), Self::Spline(b)) => a.distance(b, cx),
            (Self::Bezier(a), Self::Bezier(b)) => a.distance(b, cx),
            (Self::Spline(spline), Self::Bezier(bezier)) | (Self::Bezier(bezier), Self::Spline(spline)) => {
                spline.distance(&Spline::from_bezier(bezier, &UNIT_SQUARE[..bezier.shape.directions()])?, cx)
            }
        }
    }

    /// The distance from geometry that stands for a part of this one, over that part. The part of a spline is a spline
    /// whose domain lies within this one's. That of a triangle lies between `corners`, as in [`Bezier::sub_triangle`].
    pub fn distance_from_part(&self, part: &Self, corners: Option<[[f64; 2]; 3]>, cx: &Context) -> Result<Distance> {
        match (self, part, corners) {
            (Self::Spline(whole), Self::Spline(part), None) => spline_distance(whole, part, Goal::TIGHT, cx),
            (Self::Bezier(whole), Self::Bezier(part), Some(corners)) if matches!(whole.shape, Shape::Triangle(_)) => {
                triangle_distance(whole, corners, part, Goal::TIGHT, cx)
            }
            _ => fail!(
                InvalidInput,
                "the part of a spline must be a spline, and that of a triangle a triangle with corners"
            ),
        }
    }
}

pub(crate) fn bezier_distance(a: &Bezier, b: &Bezier, goal: Goal, cx: &Context) -> Result<Distance> {
    check_alike([a.shape, b.shape], [a.dimension(), b.dimension()])?;
    if a == b {
        return Ok(Distance { lower: 0.0, upper: 0.0 });
    }
    single(FramedPair::new([SubNet::whole(&a.net), SubNet::whole(&b.net)], [a.shape, b.shape], 0, cx)?, goal, cx)
}

/// The distance of `result` from the part of the triangle `source` between `corners`, as in `Bezier::sub_triangle`.
pub(crate) fn triangle_distance(
    source: &Bezier,
    corners: [[f64; 2]; 3],
    result: &Bezier,
    goal: Goal,
    cx: &Context,
) -> Result<Distance> {
    check_alike([source.shape, result.shape], [source.dimension(), result.dimension()])?;
    // The third barycentric coordinate is exact only if the other two are multiples of 2⁻⁵².
    let exact = |[u, v]: [f64; 2]| [u, v].iter().all(|&t| t >= 0.0 && (t + 1.0) - 1.0 == t) && u + v <= 1.0;
    if !corners.into_iter().all(exact) {
        fail!(Unattainable, "the corners {corners:?} are too fine for a proof");
    }
    let (degree, windows) = (source.shape.degrees()[0], [SubNet::whole(&source.net), SubNet::whole(&result.net)]);
    let mut pair = FramedPair::new(windows, [source.shape, result.shape], 3 * degree, cx)?;
    let corners = corners.map(|[u, v]| [u, v, 1.0 - u - v]);
    let part = triangle::restrict(pair.nets[0].as_flattened(), degree, 4 * pair.blocks, corners, |work| cx.tick(work))?;
    pair.nets[0].as_flattened_mut().copy_from_slice(&part);
    single(pair, goal, cx)
}

/// The distance over the domain of `result`, which must lie within that of `source`.
pub(crate) fn spline_distance<'a>(
    source: &Spline,
    result: impl Into<Mapped<'a>>,
    goal: Goal,
    cx: &Context,
) -> Result<Distance> {
    walk(source, result.into(), goal, None, cx)
}

/// As `spline_distance` for a fit of the whole `source`, but goes on past the limit. The distance is known to reach
/// about `seen`, in the frame of the source, which only saves halvings.
pub(crate) fn spline_survey(
    source: &Reference,
    result: &Spline,
    goal: Goal,
    seen: f64,
    cx: &Context,
) -> Result<Survey> {
    if let Some(survey) = cubic::survey(source, result, goal, seen, cx)? {
        return Ok(survey);
    }
    mapped_survey(source.spline(), result.into(), goal, cx)
}

/// As `spline_distance`, but goes on past the limit.
pub(crate) fn mapped_survey(source: &Spline, result: Mapped, goal: Goal, cx: &Context) -> Result<Survey> {
    let mut survey = Survey { bound: 0.0, excesses: Vec::new(), doubts: Doubts::default() };
    survey.bound = walk(source, result, goal, Some(&mut survey), cx)?.upper;
    Ok(survey)
}

/// An estimate of the rounding term in a proof between `source`, which lies within `radius` of an origin, and a fit
/// of `degrees`. A search uses it to refuse a tolerance that no proof could meet.
pub(crate) fn spline_rounding(source: &Spline, degrees: [usize; 2], radius: f64) -> f64 {
    let fit = source.shape().with_degrees(degrees);
    let total: usize = source.shape().degrees().iter().chain(&fit.degrees()).sum();
    rounding_term(2.0 * radius, (cut::ROUNDINGS_PER_DEGREE + 2) * total + 2 * fit.count() + source.dimension() + 11)
}

/// The distance, when each net is one piece.
fn single(mut pair: FramedPair, goal: Goal, cx: &Context) -> Result<Distance> {
    let mut search = HullSearch::new(pair.format(), goal);
    pair.difference.form([&pair.nets[0], &pair.nets[1]], pair.blocks, search.piece(pair.blocks, cx)?, cx)?;
    search.examine(UNIT_SQUARE, pair.blocks, cx)?;
    Ok(search.finish(true))
}

/// Examines the difference on each cell of the merged knots.
fn walk(
    source: &Spline,
    result: Mapped,
    goal: Goal,
    mut survey: Option<&mut Survey>,
    cx: &Context,
) -> Result<Distance> {
    let pair = FramedPair::of_splines(source, result, cx)?;
    let (mut search, blocks, last) = (HullSearch::new(pair.format(), goal), pair.blocks, source.knots.len() - 1);
    let complete = pair.visit_cells((source, result), cx, |difference, nets, ranges| {
        difference.form(nets, blocks, search.piece(blocks, cx)?, cx)?;
        match survey.as_mut().filter(|_| last == 0) {
            Some(survey) if blocks == 1 => survey.doubts.examine(nets, ranges[0], cx)?,
            Some(survey) => survey.doubts.add(ranges[0], cx)?,
            None => {}
        }
        let Some(mut excess) = search.examine(ranges, blocks, cx)? else { return Ok(true) };
        let Some(survey) = &mut survey else { return Ok(false) };
        excess.at.swap(0, last);
        cx.push(&mut survey.excesses, excess)?;
        Ok(true)
    })?;
    Ok(search.finish(complete))
}
