//! The proved limit on the angle between the tangents of two curves, or the normals of two surfaces.
//!
//! The limit holds throughout the inside of each cell of the merged knots, however short the derivatives are. So it
//! also holds for the limits at a pole, at a cusp, or on either side of a knot, where either derivative may be zero.
//! The only cells without a claim are those in which the source's derivative or normal is exactly zero throughout.
//!
//! Most cells are settled by `slopes`, which is quick but needs derivatives that are well above rounding. The others go
//! to `cone`, which works on the polynomials that `direction` forms from the control points.

mod boxes;
mod cone;
mod direction;
mod fold;
mod slopes;
#[cfg(test)]
mod tests;
mod turn;

pub(crate) use self::fold::refuse_folds;
use self::slopes::{Slopes, Verdict};
pub(crate) use self::turn::{Turn, worst};
use super::Mapped;
use super::pair::{FramedPair, piece_shape};
use crate::algebra::span::{Region, within};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::Spline;
use crate::{Context, Result};

/// Once the slower proof has failed in this many cells the result is rejected anyway, so it is not tried again.
const MOST_SLOW_FAILURES: usize = 48;
/// The slower proof takes about this many times as long as the quick one.
const SLOW_EFFORT: usize = 200;

/// What the proof of the angle has found over a whole spline.
pub(crate) struct AngleSurvey {
    /// The places where it failed, at most one in each cell of the merged knots. If there are none, the limit holds.
    pub(crate) turns: Vec<Turn>,
    /// The work that it took. The unit is one cell that the quick proof settles.
    pub(crate) effort: usize,
}

/// Finds where the angle is not proved to be within `max_angle`. The result's domain may be a part of the source's.
/// Under a map only the quick proof applies, so what that leaves open counts as a failure.
pub(crate) fn spline_survey<'a>(
    source: &Spline,
    result: impl Into<Mapped<'a>>,
    max_angle: f64,
    cx: &Context,
) -> Result<AngleSurvey> {
    check_dimension(source.shape(), source.dimension())?;
    let (result, last) = (result.into(), source.knots.len() - 1);
    let (pair, limit) = (FramedPair::of_splines(source, result, cx)?, libm::tan(max_angle));
    let mut slopes = Slopes::new(&pair, piece_shape(result), limit, cx)?;
    let (mut turns, mut effort, mut slow_failures) = (Vec::new(), 0, 0);
    pair.visit_cells((source, result), cx, |difference, nets, mut cell| {
        cell.swap(0, last);
        effort += 1;
        let turn = match slopes.as_mut().map(|slopes| slopes.examine(difference, nets, cx)).transpose()? {
            Some(Verdict::Proved) => None,
            Some(Verdict::Exceeded(turn)) => Some(turn),
            _ if !result.maps.is_empty() => Some(Turn { at: [0.5; 2], excess: f64::INFINITY, parts: None }),
            _ if slow_failures == MOST_SLOW_FAILURES => None,
            _ => {
                effort += SLOW_EFFORT;
                cone_turn([source, result.spline], cell, limit, cx)?.inspect(|_| slow_failures += 1)
            }
        };
        if let Some(turn) = turn {
            cx.push(&mut turns, Turn { at: within(cell, turn.at), ..turn })?;
        }
        Ok(true)
    })?;
    Ok(AngleSurvey { turns, effort })
}

/// Whether the angle is proved to be within `max_angle` throughout the result's domain.
pub(crate) fn spline_within(source: &Spline, result: &Spline, max_angle: f64, cx: &Context) -> Result<bool> {
    Ok(spline_survey(source, result, max_angle, cx)?.turns.is_empty())
}

/// A place at which the angle between the normals is not proved to be within `max_angle`. The result stands for the
/// part of the source between `corners`, which run anticlockwise.
pub(crate) fn triangle_turn(
    source: &Bezier,
    corners: [[f64; 2]; 3],
    result: &Bezier,
    max_angle: f64,
    cx: &Context,
) -> Result<Option<Turn>> {
    check_dimension(source.shape, source.dimension())?;
    let wanted = direction::of_triangle(source, Some(corners), cx)?;
    cone::first_turn(wanted, direction::of_triangle(result, None, cx)?, libm::tan(max_angle), cx)
}

fn cone_turn([source, result]: [&Spline; 2], cell: Region, limit: f64, cx: &Context) -> Result<Option<Turn>> {
    cone::first_turn(direction::of_spline(source, cell, cx)?, direction::of_spline(result, cell, cx)?, limit, cx)
}

fn check_dimension(shape: Shape, dimension: usize) -> Result<()> {
    if dimension < shape.directions() {
        fail!(Unsupported, "max_angle is set, but a {} of dimension {dimension} has no normal", shape.kind());
    }
    Ok(())
}
