//! High effort for a whole draft: the ladders of its directions are climbed down as far as the proof agrees.

use super::draft::Draft;
use super::knots::fit::Fit;
use super::limits::Limits;
use super::tuning::{RUNG_SHARES, SAMPLED_SHARE};
use crate::kernel::Axis;
use crate::reduce::Reduced;
use crate::{Context, Error, Result};

/// The result with the fewest points that is proved, starting from a `draft` whose result is the `best` so far.
pub(super) fn thin(draft: &Draft, limits: &Limits, mut best: Reduced, cx: &Context) -> Result<Reduced> {
    let Some(budget) = draft.budget()? else { return Ok(best) };
    if draft.fits().into_iter().flatten().all(|fit| fit.points() == fit.degree() + 1) {
        return Ok(best);
    }
    let is_tensor = draft.recipe.fitted == [true; 2];
    let targets: Vec<_> = if is_tensor { RUNG_SHARES.map(|share| share * budget).into() } else { vec![budget] };
    let mut ladders = [Vec::new(), Vec::new()];
    for (ladder, direction) in ladders.iter_mut().zip(&draft.directions) {
        if let Some(direction) = direction {
            *ladder = direction.search.ladder(&direction.fit, &targets, direction.edges.is_some(), cx)?;
        }
    }
    // A rung whose samples are just above the budget may still be within the tolerance.
    let rungs = Axis::BOTH.map(|axis| {
        let hopeful = ladders[axis].iter().filter(|rung| SAMPLED_SHARE * rung.error() <= budget);
        hopeful.map(Some).chain([draft.fits()[axis]]).collect::<Vec<Option<&Fit>>>()
    });
    // The more points one direction has, the fewer the other needs. So the pairs to try form a staircase.
    let rising = if draft.recipe.fitted[Axis::U] { Axis::U } else { Axis::V };
    let (mut more, mut fewer) = (rungs[rising].iter().peekable(), rungs[rising.other()].iter().rev().peekable());
    let mut least = draft.points().min(best.spline.count());
    while let (Some(&&first), Some(&&second)) = (more.peek(), fewer.peek()) {
        let fits = if rising == Axis::U { [first, second] } else { [second, first] };
        if draft.points_with(fits) >= least {
            fewer.next();
            continue;
        }
        match draft.assemble(fits, cx).and_then(|result| limits.check(result, draft.seen(fits), cx)) {
            Ok(Ok(reduced)) => (best, least) = (reduced, draft.points_with(fits)),
            Ok(Err(_)) | Err(Error::Unattainable(_)) => _ = more.next(),
            Err(error) => return Err(error),
        }
    }
    Ok(best)
}
