//! Removal of knots within a tolerance, at the same degree. The moves of control points guide the choice,
//! and a proof accepts or rejects the result.

pub(super) mod allowance;
mod equations;
pub(super) mod sweep;

use allowance::Shares;

use super::Reduced;
use super::watch::{Lapse, Watch, shortfall};
use crate::certify::{self, Goal};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// The most allowances that are tried in one direction.
const ATTEMPTS: usize = 5;
/// Under a watch, the removal is done at most this often. Each time the allowance at a lapse falls by its excess, and
/// by this factor more, since the last result may not have used all of it.
const WATCH_ROUNDS: usize = 8;
const WATCH_STEP: f64 = 0.5;

impl Spline {
    /// Removes knots, and as many control points, while the spline stays within `tolerance`. The degree, the domain,
    /// the ends and, above degree 1, the end tangents stay. Knots that are exactly removable go first, so inserting
    /// knots and removing them gives back the spline. If none can go, the spline comes back untouched.
    ///
    /// ```
    /// use bezkit::{Context, Knots, Spline};
    ///
    /// let knots = Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0])?;
    /// let arch = Spline::new(vec![knots], 2, vec![0.0, 0.0, 1.0, 2.0, 2.0, 0.0], None)?;
    /// let cx = Context::new();
    /// let bloated = arch.insert_knots(0, &[0.25, 0.5, 0.5], &cx)?;
    /// assert_eq!(bloated.remove_knots(1e-9, &cx)?.spline.knots(), arch.knots());
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn remove_knots(&self, tolerance: f64, cx: &Context) -> Result<Reduced> {
        self.remove_knots_watched(tolerance, None, cx)
    }

    /// As `remove_knots`, but keeps those that the limits of a `watch` need, which may be all.
    pub(crate) fn remove_knots_watched(
        &self,
        tolerance: f64,
        watch: Option<&dyn Watch>,
        cx: &Context,
    ) -> Result<Reduced> {
        check::positive("tolerance", tolerance)?;
        let mut shares = [Shares::default(), Shares::default()];
        let Some(watch) = watch else { return self.remove_within(tolerance, &shares, cx) };
        for _ in 0..WATCH_ROUNDS {
            let result = self.remove_within(tolerance, &shares, cx)?;
            let lapses = if result.changed { watch.lapses(&result.spline, cx)? } else { Vec::new() };
            if shortfall(&lapses) == 0.0 {
                return Ok(result);
            }
            for (axis, knots) in Axis::BOTH.into_iter().zip(&result.spline.knots) {
                let request = |lapse: &Lapse| (knots.range(knots.span_at(lapse.at[axis])), WATCH_STEP / lapse.excess);
                shares[axis].lower(&self.knots[axis], &cx.collect(lapses.iter().map(request))?, cx)?;
            }
        }
        Ok(Reduced::new(self.try_clone()?, 0.0, false))
    }

    fn remove_within(&self, tolerance: f64, shares: &[Shares; 2], cx: &Context) -> Result<Reduced> {
        let mut best = Reduced::new(self.try_clone()?, 0.0, false);
        // Each stage may use this share of the tolerance that is left.
        let surface = [(Axis::U, 0.5), (Axis::V, 1.0), (Axis::U, 1.0)];
        let stages = if self.knots.len() == 1 { &surface[2..] } else { &surface[..] };
        for (index, &(axis, share)) in stages.iter().enumerate() {
            let room = share * (tolerance - best.bound);
            let limit = (best.bound + room).min(tolerance);
            if let Some(better) = self.thin(&best, axis, limit, &shares[axis], cx)? {
                best = better;
            }
            cx.report((index + 1) as f64 / stages.len() as f64)?;
        }
        Ok(best)
    }

    /// Removes knots of `axis` from `start`, to within `limit` of this spline. Control points overstate a distance by
    /// a factor that is not known beforehand, so their allowance follows what the proofs find.
    fn thin(&self, start: &Reduced, axis: Axis, limit: f64, shares: &Shares, cx: &Context) -> Result<Option<Reduced>> {
        let clamped = start.spline.clamped(axis, cx)?;
        let (room, mut best) = (limit - start.bound, None::<Reduced>);
        let mut allowance = 0.95 * room;
        for _ in 0..ATTEMPTS {
            let spline = sweep::remove(&clamped, axis, (allowance, shares), cx)?;
            let Some(spline) = spline.filter(|new| new.count() < best.as_ref().unwrap_or(start).spline.count()) else {
                if best.is_some() || allowance > room {
                    break;
                }
                allowance *= 4.0;
                continue;
            };
            let distance = certify::spline_distance(self, &spline, Goal::tolerance(limit), cx)?;
            let used = (distance.upper - start.bound) / room;
            if distance.upper <= limit {
                best = Some(Reduced::new(spline, distance.upper, true));
                if used > 0.6 {
                    break;
                }
                allowance *= 0.9 / used.max(0.2);
            } else {
                allowance *= (0.8 * limit / distance.lower.max(limit)).max(0.125);
            }
        }
        Ok(best)
    }
}
