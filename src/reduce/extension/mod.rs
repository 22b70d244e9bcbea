//! Extending a result that stands for a part of its source to all of the source's domain.
//!
//! The result stays the same function on its part. Outside it only has to be tame, which a few long spans achieve.
//! `outskirts` builds the extension for given knots, and `tameness` tells which of those spans are too long.

mod outskirts;
mod tameness;

use crate::geometry::bezier::EDGES;
use crate::geometry::spline::Spline;
use crate::{Context, Result};
use outskirts::{Outskirts, Places};

/// The most rounds of new knots. A source that needs more has too much shape outside the part to be worth trimming.
const ROUNDS: usize = 40;

/// A spline over the domain of `source` that equals the clamped `inner` one, to rounding, on the domain of that, and
/// is measured to be tame elsewhere. `inner` is within `bound` of the source. There is none with over `most_points`.
pub(crate) fn extended(
    source: &Spline,
    inner: &Spline,
    bound: f64,
    most_points: usize,
    cx: &Context,
) -> Result<Option<Spline>> {
    let tame = |outskirts: &Outskirts| {
        let Some(result) = outskirts.build(cx)? else { return Ok(Err(outskirts.borders())) };
        let places = tameness::wild_places([source, inner, &result], bound, cx)?;
        Ok(if places == Places::default() { Ok(result) } else { Err(places) })
    };
    let mut outskirts = Outskirts::new(source, inner, cx)?;
    for _ in 0..ROUNDS {
        match tame(&outskirts)? {
            Ok(result) => {
                let result = thinned(outskirts, result, |outskirts| tame(outskirts).map(|found| found.ok()))?;
                return Ok(Some(result).filter(|result| result.count() <= most_points));
            }
            Err(places) if outskirts.points() < most_points && outskirts.refine(places) => {}
            Err(_) => break,
        }
    }
    Ok(None)
}

/// Halving spans overshoots, so each side tries whether fewer knots in a regular pattern are `tame` too.
fn thinned(
    mut outskirts: Outskirts,
    mut result: Spline,
    tame: impl Fn(&Outskirts) -> Result<Option<Spline>>,
) -> Result<Spline> {
    for (axis, side) in EDGES {
        for trial in outskirts.thinner(axis, side) {
            if let Some(found) = tame(&trial)? {
                (outskirts, result) = (trial, found);
                break;
            }
        }
    }
    Ok(result)
}
