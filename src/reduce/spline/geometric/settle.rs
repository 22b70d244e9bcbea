//! The steps that a fit takes on one number of knots, and the places from which it starts.

use super::slide::{Slide, Stride};
use super::step::step;
use super::track::Track;
use super::tuning::{CALM_STEPS, CHECK_INTERVAL, LEAST_EMPHASIS, LEAST_SPEED, RECOIL, SKEW, STARTING_RATIO, Steps};
use crate::geometry::vector;
use crate::kernel::rounding::{larger, smaller};
use crate::{Context, Result};

/// How the first places are laid out. Each way can lead to another local optimum.
#[derive(Clone, Copy)]
pub(super) enum Start {
    /// At the source's own parameters, unless its speed is too uneven.
    Own,
    /// By length, and with a speed that changes by so much from the middle to each end.
    Length(f64),
}

impl Start {
    /// The starts in the order of their promise.
    pub(super) fn list(is_uneven: bool) -> impl Iterator<Item = Self> {
        let own = (!is_uneven).then_some(Self::Own);
        own.into_iter().chain([0.0, SKEW, -SKEW].map(Self::Length))
    }

    pub(super) fn slide(self, track: &Track, degree: usize, cx: &Context) -> Result<Slide> {
        let (dimension, [start, end]) = (track.dimension, track.range());
        let step = |k: usize| {
            let share = (track.parameters[k + 1] - track.parameters[k]) / (end - start);
            (
                share,
                vector::distance(&track.points[k * dimension..][..dimension], &track.points[(k + 1) * dimension..])
                    / share,
            )
        };
        let steps = cx.collect((0..track.parameters.len() - 1).map(step))?;
        let [slowest, fastest] =
            steps.iter().fold([f64::INFINITY, 0.0], |[low, high], step| [smaller(low, step.1), larger(high, step.1)]);
        // The parameter runs at a power of the source's speed. The power 0 keeps it, and 1 makes it the length.
        let (power, skew) = match self {
            Self::Own if fastest <= STARTING_RATIO * slowest => (0.0, 0.0),
            Self::Own => (1.0 - libm::log(STARTING_RATIO) / libm::log(fastest / slowest), 0.0),
            Self::Length(skew) => (1.0, skew),
        };
        let mut places = cx.filled(steps.len() + 1, 0.0)?;
        for (k, (share, speed)) in steps.into_iter().enumerate() {
            places[k + 1] = places[k]
                + share * if power == 0.0 { 1.0 } else { libm::pow(larger(LEAST_SPEED, speed / fastest), power) };
        }
        let total = places[places.len() - 1];
        places.iter_mut().for_each(|place| *place = *place / total * (1.0 + skew * (1.0 - *place / total)));
        Slide::new(track, degree, places, cx)
    }
}

/// The error that steps are meant to reach, and one at which they may end early.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    target: f64,
    enough: f64,
}

impl Aim {
    pub(super) fn within(target: f64) -> Self {
        Self { target, enough: target }
    }

    /// The least error, which is expected to be near `target`.
    pub(super) fn least(target: f64) -> Self {
        Self { target, enough: 0.0 }
    }
}

/// The best fit that the `steps` reach. Any whose speed is even beats any whose speed is not.
pub(super) fn settle(mut slide: Slide, track: &Track, aim: Aim, steps: Steps, cx: &Context) -> Result<Option<Slide>> {
    let (mut best, mut damping) = (None::<Slide>, steps.damping);
    let rank = |slide: &Slide| (!slide.is_even(), slide.error());
    for done in 0..steps.count {
        let may_shift = steps.is_thorough && !slide.powers.is_empty() && slide.spans() > 1 && slide.degree > 1;
        let shifts = may_shift && done + CALM_STEPS < steps.count && done % CHECK_INTERVAL > 0;
        if !step(&mut slide, track, Stride { target: aim.target, damping, shifts }, cx)? {
            damping *= RECOIL;
            continue;
        }
        if !slide.error().is_finite() {
            break;
        }
        if !shifts && best.as_ref().is_none_or(|best| rank(&slide) < rank(best)) {
            if rank(&slide) <= (false, aim.enough) || done + 1 == steps.count {
                return Ok(Some(slide));
            }
            best = Some(slide.clone());
        }
        if steps.is_thorough && done >= CALM_STEPS {
            emphasise(&mut slide);
        }
    }
    Ok(best)
}

/// Raises the weights where the error is large, as in Lawson's method. A sample takes the largest error beside it, since
/// one at which the error changes its sign would otherwise lose all weight.
fn emphasise(slide: &mut Slide) {
    let (distances, scale, mut top) = (&slide.distances, 1.0 / slide.error(), 0.0);
    for (k, emphasis) in slide.emphasis.iter_mut().enumerate() {
        let near = distances[k.saturating_sub(1)..distances.len().min(k + 2)].iter().copied().fold(0.0, larger);
        *emphasis *= near * scale;
        top = larger(top, *emphasis);
    }
    slide.emphasis.iter_mut().for_each(|emphasis| *emphasis = larger(LEAST_EMPHASIS, *emphasis / top));
}
