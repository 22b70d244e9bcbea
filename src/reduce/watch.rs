//! Limits that hold only along some curves on a spline, such as the edges of a face. The caller measures them, and a
//! reduction adds knots where they are missed. They come on top of the proved limits, and never make a reduction fail.

use crate::geometry::spline::Spline;
use crate::{Context, Result};

/// New knots aim at this share of a limit, so a watch also reports the places that are between this and the limit.
pub(crate) const WATCH_AIM: f64 = 0.8;

pub(crate) trait Watch {
    /// The highest order of the derivatives on which a limit depends.
    fn order(&self) -> usize;

    /// The places at which a `result` is above `WATCH_AIM` of a limit, sorted by that limit.
    fn lapses(&self, result: &Spline, cx: &Context) -> Result<Vec<Lapse>>;
}

/// A place at which a result misses a limit of a watch, or nearly so.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lapse {
    /// Which of the limits it is.
    pub(crate) limit: usize,
    pub(crate) at: [f64; 2],
    /// The error over the limit.
    pub(crate) excess: f64,
    /// The order of the derivative whose error it is.
    pub(crate) order: usize,
    /// For the normal of a surface, how far it tilts along u and along v.
    pub(crate) tilts: Option<[f64; 2]>,
}

/// How far a result is from meeting its limits: the sum of the logarithms of their excesses. It is 0 if all are met.
pub(super) fn shortfall(lapses: &[Lapse]) -> f64 {
    let worst = |own: &[Lapse]| own.iter().map(|lapse| lapse.excess).fold(1.0, f64::max);
    lapses.chunk_by(|a, b| a.limit == b.limit).map(|own| libm::log(worst(own))).sum()
}
