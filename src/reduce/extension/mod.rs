//! Extending a result that stands for a part of its source to all of the source's domain.
//!
//! The result stays the same function on its part. Outside it only has to be tame, which a few long spans achieve.
//! `outskirts` builds the extension for given knots, and `tameness` tells which of those spans are too long.

mod outskirts;
mod tameness;

use crate::geometry::spline::Spline;
use crate::{Context, Result};
use outskirts::Outskirts;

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
    let mut outskirts = Outskirts::new(source, inner, cx)?;
    for _ in 0..ROUNDS {
        if outskirts.points() > most_points {
            break;
        }
        let places = match outskirts.build(cx)? {
            Some(result) => match tameness::wild_places([source, inner, &result], bound, cx)? {
                [[None, None], [None, None]] => return Ok(Some(result)),
                places => places,
            },
            None => outskirts.borders(),
        };
        if !outskirts.refine(places) {
            break;
        }
    }
    Ok(None)
}
