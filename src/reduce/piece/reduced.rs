//! One Bézier function to one of a lower degree, with its proof.

use super::approximate::approximate;
use crate::certify::inflections::Inflections;
use crate::certify::{Goal, angle, bezier_distance};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::Spline;
use crate::reduce::{Method, Options, factor};
use crate::{Context, Error, Result};

/// The result of [`Bezier::reduce`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReducedBezier {
    /// The function of lower degree.
    pub bezier: Bezier,
    /// The proved bound on its distance from the source at equal parameters.
    pub bound: f64,
    /// Whether it differs from the source, which it does not if that already conforms.
    pub changed: bool,
}

impl Bezier {
    /// Reduces to one piece, without splitting. If that misses the tolerance, or another limit of `options`, the call
    /// fails; [`Geometry::reduce_to_pieces`](crate::Geometry::reduce_to_pieces) splits instead.
    /// [`squared_error`](Self::squared_error) gives the error function of the result and its integral.
    ///
    /// High effort takes the method `Minimax` in place of `Optimal`. With `keep_convex`, the call fails unless the
    /// piece is proved to gain no inflection. `simplify` and `points` are refused, since one piece has no knots to
    /// choose.
    ///
    /// The method `Optimal` cancels a factor that the numerator and the denominator of a curve share, if that leaves one
    /// piece of the degree allowed. It does not under `watertight`, since the edge of a surface needs its weights.
    pub fn reduce(&self, options: &Options, cx: &Context) -> Result<ReducedBezier> {
        options.check_for_one_piece()?;
        let fit = approximate(self, &options.for_one_fit(), cx);
        let fitted = fit.and_then(|bezier| self.proved(bezier, options, cx));
        let may_gain = match &fitted {
            Ok(fitted) => !factor::is_noise(fitted.bound, self),
            Err(error) => matches!(error, Error::Unattainable(_)),
        };
        if may_gain
            && options.method == Method::Optimal
            && !options.polynomial
            && !options.watertight
            && let Some(lower) = factor::cancelled_piece(self, cx)?
            && lower.shape.degrees()[0] <= options.degree[0]
        {
            match approximate(&lower, options, cx).and_then(|bezier| self.proved(bezier, options, cx)) {
                Err(Error::Unattainable(_)) => {}
                exact => return exact,
            }
        }
        fitted
    }

    /// Proves that `bezier` stands for this function within the limits of `options`.
    fn proved(&self, bezier: Self, options: &Options, cx: &Context) -> Result<ReducedBezier> {
        options.check_points(bezier.shape)?;
        let kind = self.shape.kind();
        if bezier == *self {
            return Ok(ReducedBezier { bezier, bound: 0.0, changed: false });
        }
        let bound = bezier_distance(self, &bezier, Goal::TIGHT, cx)?.upper;
        if let Some(tolerance) = options.tolerance.filter(|&tolerance| bound > tolerance) {
            fail!(Unattainable, "one {kind} reaches only {bound:e}, but the tolerance is {tolerance:e}");
        }
        if let Some(max_angle) = options.max_angle
            && !self.within_angle(&bezier, max_angle, cx)?
        {
            fail!(Unattainable, "one {kind} is not proved to stay within max_angle, which is {max_angle:?}");
        }
        if options.keep_convex
            && let Some(at) = self.gained_inflection(&bezier, options.tolerance.unwrap_or(0.0), cx)?
        {
            fail!(Unattainable, "keep_convex is set, but one curve may gain an inflection near the parameter {at:?}");
        }
        Ok(ReducedBezier { bezier, bound, changed: true })
    }

    fn gained_inflection(&self, result: &Self, tolerance: f64, cx: &Context) -> Result<Option<f64>> {
        let Shape::Curve(_) = self.shape else { return Ok(None) };
        let spline = |bezier| Spline::from_bezier(bezier, &[[0.0, 1.0]]);
        let Some(inflections) = Inflections::of(&spline(self)?, tolerance, cx)? else { return Ok(None) };
        Ok(inflections.gained(&spline(result)?, cx)?.first().copied())
    }

    fn within_angle(&self, result: &Self, max_angle: f64, cx: &Context) -> Result<bool> {
        if let Shape::Triangle(_) = self.shape {
            return Ok(
                angle::triangle_turn(self, [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]], result, max_angle, cx)?.is_none()
            );
        }
        let spline = |bezier| Spline::from_bezier(bezier, &[[0.0, 1.0]; 2][..self.shape.directions()]);
        angle::spline_within(&spline(self)?, &spline(result)?, max_angle, cx)
    }
}
