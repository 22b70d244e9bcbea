//! The one loop that proves a draft, and mends it wherever the proof fails.

use super::draft::{Direction, Draft};
use super::limits::{Limits, Miss};
use super::steering::Steering;
use super::tuning::{
    BLIND_EXCESS, EXPLAINED, FEW_POINTS, FOLD_GROWTH, FOLD_ROUNDS, IDLE_PROOFS, LEAST_EXCESS, MOST_GROWTH, MOST_PROOFS,
    PROOF_GAIN, ROUNDS_BEFORE_TIES,
};
use super::vigil::Vigil;
use crate::certify::{Excess, angle};
use crate::kernel::Axis;
use crate::reduce::Reduced;
use crate::{Context, Error, Result};

/// What the repairs have achieved so far, by which a hopeless one is ended.
struct Progress {
    /// The least bound, and the number of proofs since it last fell.
    least: f64,
    stalls: usize,
    /// The bound and the number of points when the bound last fell by half.
    last_gain: (f64, usize),
    /// The rounds that have mended the direction or the turning.
    shape_rounds: usize,
}

impl Progress {
    fn new(points: usize) -> Self {
        Self { least: f64::INFINITY, stalls: 0, last_gain: (f64::INFINITY, points), shape_rounds: 0 }
    }

    fn record(&mut self, bound: f64, points: usize) {
        self.stalls = if bound > PROOF_GAIN * self.least { self.stalls + 1 } else { 0 };
        self.least = self.least.min(bound);
        if self.least < 0.5 * self.last_gain.0 {
            self.last_gain = (self.least, points);
        }
    }

    fn is_stuck(&self, points: usize) -> bool {
        self.stalls >= IDLE_PROOFS || points / MOST_GROWTH > self.last_gain.1.max(FEW_POINTS)
    }
}

/// The proved result of `draft`, which is left as it was mended last.
pub(super) fn prove(draft: &mut Draft, limits: &Limits, cx: &Context) -> Result<Reduced> {
    // The direction of a surface is no promise. Where a strip is narrower than the tolerance, no fit may keep it.
    let (mut folded, mut vigil) = (None, Vigil::default());
    match (repair(draft, limits, &mut folded, &mut vigil, cx), folded) {
        (Err(Error::Cancelled), _) => Err(Error::Cancelled),
        (Ok(mended), Some(folded)) if mended.spline.count() > FOLD_GROWTH * folded.spline.count() => Ok(folded),
        (Err(_), Some(folded)) => Ok(folded),
        (outcome, _) => outcome.or_else(|error| vigil.into_best().ok_or(error)),
    }
}

/// Proves and mends in turn. The first surface that has missed only the direction of its source is left in `folded`.
fn repair(
    draft: &mut Draft,
    limits: &Limits,
    folded: &mut Option<Reduced>,
    vigil: &mut Vigil,
    cx: &Context,
) -> Result<Reduced> {
    let (source, options) = (draft.source.spline, &draft.recipe.options);
    let mut progress = Progress::new(draft.points());
    let (mut steering, may_split, mut proofs) = (Steering::new(draft, cx)?, options.tolerance.is_some(), 0);
    let miss = loop {
        if draft.points() > draft.recipe.most_points && options.points.is_none() {
            fail!(LimitExceeded, "the tolerance needs far more control points than max_points");
        }
        let miss = match limits.check(draft.assemble(draft.fits(), cx)?, draft.seen(draft.fits()), cx)? {
            Ok(reduced) => return Ok(reduced),
            Err(miss) => miss,
        };
        proofs += 1;
        match miss {
            Miss::Distance(bound, _) => progress.record(bound, draft.points()),
            // The distance has been met, and the knots that come now are not for it.
            Miss::Lapses(..) => {
                progress = Progress { shape_rounds: progress.shape_rounds, ..Progress::new(usize::MAX) }
            }
            _ => {}
        }
        let is_mended = match &miss {
            Miss::Lapses(lapses, reduced) => vigil.mend(draft, reduced, lapses, cx)? && proofs < MOST_PROOFS,
            _ if proofs == MOST_PROOFS => false,
            Miss::Angle(survey) => {
                angle::refuse_folds(source, &survey.turns, cx)?;
                may_split && steering.straighten(draft, survey, cx)?
            }
            _ if progress.is_stuck(draft.points()) => false,
            Miss::Weights(places) | Miss::Distance(_, places) => may_split && tighten(draft, places, cx)?,
            Miss::Heading(places) | Miss::Inflections(places) => smoothen(draft, [places, &[]], &mut progress, cx)?,
            Miss::Folds(places, reduced) => {
                let points = folded.get_or_insert_with(|| Reduced::clone(reduced)).spline.count();
                let may_go_on = progress.shape_rounds < FOLD_ROUNDS && draft.points() <= FOLD_GROWTH * points;
                may_go_on && unfold(draft, places, &mut progress, cx)?
            }
        };
        if !is_mended {
            break miss;
        }
    };
    let directions = source.knots.len();
    let unmet = match miss {
        Miss::Weights(_) => "positive weights".into(),
        Miss::Angle(survey) => {
            let at = angle::worst(&survey.turns).map_or([0.0; 2], |worst| worst.at);
            format!("max_angle, {:?}, near {:?}", options.max_angle.unwrap_or_default(), &at[..directions])
        }
        Miss::Distance(..) => format!("the tolerance; the least bound was {:.1e}", progress.least),
        Miss::Heading(places) => format!("the direction of the source near parameter {:?}", places[0]),
        Miss::Lapses(lapses, _) => format!("the limits along its edges near {:?}", lapses[0].at),
        Miss::Folds(places, _) => format!("the direction of the source near {:?}", places[0].1),
        Miss::Inflections(places) => format!("keep_convex near parameter {:?}", places[0]),
    };
    fail!(Unattainable, "no result of degree {:?} was proved to meet {unmet}", &options.degree[..directions])
}

/// Adds knots at `places`, in the direction that has the larger error there, or in both if their samples do not explain
/// the excess. Returns whether it added any.
fn tighten(draft: &mut Draft, places: &[Excess], cx: &Context) -> Result<bool> {
    let (before, tolerance) = (draft.points(), draft.recipe.options.tolerance.unwrap_or(f64::INFINITY));
    let sampled = Axis::BOTH.map(|axis| {
        places
            .iter()
            .map(|place| draft.fits()[axis].map_or(0.0, |fit| fit.error_at(place.at[axis])))
            .collect::<Vec<_>>()
    });
    let scale = draft.source.reference.frame().scale;
    for (direction, axis) in draft.directions.iter_mut().zip(Axis::BOTH) {
        let errors = sampled[axis].iter().zip(&sampled[axis.other()]);
        let blamed = places
            .iter()
            .zip(errors)
            .filter(|(place, (own, other))| own >= other || *own + *other < EXPLAINED * place.distance * scale);
        let factor =
            |place: &Excess| if place.distance.is_finite() { place.distance / tolerance } else { BLIND_EXCESS };
        let blamed: Vec<_> = blamed.map(|(place, _)| (place.at[axis], factor(place).max(LEAST_EXCESS))).collect();
        if let Some(Direction { search, fit, target, .. }) = direction.as_deref_mut().filter(|_| !blamed.is_empty()) {
            *fit = search.tighten(fit, &blamed, *target, cx)?;
        }
    }
    Ok(draft.points() > before)
}

/// As `smoothen`, for a surface. Where it is slow along one axis, the error along the other can reverse it too, so new
/// knots go into both directions.
fn unfold(draft: &mut Draft, places: &[(Axis, [f64; 2])], progress: &mut Progress, cx: &Context) -> Result<bool> {
    let adds_knots = progress.shape_rounds < ROUNDS_BEFORE_TIES;
    let [u, v] = Axis::BOTH.map(|axis| {
        places.iter().filter(|(along, _)| adds_knots || *along == axis).map(|(_, at)| at[axis]).collect::<Vec<_>>()
    });
    smoothen(draft, [&u, &v], progress, cx)
}

/// Takes out the wiggles at the `places` of each direction: first by new knots, then by ties that reach further in each
/// round. Returns whether anything has changed.
fn smoothen(draft: &mut Draft, places: [&[f64]; 2], progress: &mut Progress, cx: &Context) -> Result<bool> {
    let (may_split, mut has_changed) = (draft.recipe.options.tolerance.is_some(), false);
    let tied_rounds = progress.shape_rounds.checked_sub(if may_split { ROUNDS_BEFORE_TIES } else { 0 });
    progress.shape_rounds += 1;
    for (direction, places) in draft.directions.iter_mut().zip(places).filter(|(_, places)| !places.is_empty()) {
        let Some(Direction { search, fit, target, .. }) = direction.as_deref_mut() else { continue };
        // Where ties have not helped, the source turns too much between two of them.
        let split = places.iter().filter(|&&t| may_split && (tied_rounds.is_none() || search.is_tied(t)));
        let split: Vec<_> = split.map(|&t| (t, BLIND_EXCESS)).collect();
        if let Some(rounds) = tied_rounds {
            let reach = (1usize << rounds.min(usize::BITS as usize - 1)) - 1;
            has_changed |= may_split || reach / 2 < fit.layout.spans();
            *fit = search.tie(fit, places, reach, may_split.then_some(*target), cx)?;
        }
        if !split.is_empty() {
            (*fit, has_changed) = (search.tighten(fit, &split, *target, cx)?, true);
        }
    }
    Ok(has_changed)
}
