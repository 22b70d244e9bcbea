//! Removal of knots within a tolerance, at the same degree. The moves of control points guide the choice,
//! and a proof accepts or rejects the result.

mod equations;
pub(super) mod sweep;

use super::Reduced;
use crate::certify::{self, Goal};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// The most allowances that are tried in one direction.
const ATTEMPTS: usize = 5;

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
        check::positive("tolerance", tolerance)?;
        let mut best = Reduced { spline: self.try_clone()?, bound: 0.0, changed: false, crowded: false };
        // Each stage may use this share of the tolerance that is left.
        let surface = [(Axis::U, 0.5), (Axis::V, 1.0), (Axis::U, 1.0)];
        let stages = if self.knots.len() == 1 { &surface[2..] } else { &surface[..] };
        for (index, &(axis, share)) in stages.iter().enumerate() {
            let room = share * (tolerance - best.bound);
            let limit = (best.bound + room).min(tolerance);
            if let Some(better) = self.thin(&best, axis, limit, cx)? {
                best = better;
            }
            cx.report((index + 1) as f64 / stages.len() as f64)?;
        }
        Ok(best)
    }

    /// Removes knots of `axis` from `start`, to within `limit` of this spline. Control points overstate a distance by
    /// a factor that is not known beforehand, so their allowance follows what the proofs find.
    fn thin(&self, start: &Reduced, axis: Axis, limit: f64, cx: &Context) -> Result<Option<Reduced>> {
        let clamped = start.spline.clamped(axis, cx)?;
        let (room, mut best) = (limit - start.bound, None::<Reduced>);
        let mut allowance = 0.95 * room;
        for _ in 0..ATTEMPTS {
            let spline = sweep::remove(&clamped, axis, allowance, cx)?;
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
                best = Some(Reduced { spline, bound: distance.upper, changed: true, crowded: false });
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
