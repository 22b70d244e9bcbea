//! A change of parameter in one direction.

use super::{Knots, Spline};
use crate::geometry::bezier::Net;
use crate::{Context, Result};

/// A continuous rising map φ from the parameters of one shape onto those of another, in one direction. After a
/// [`geometric`](crate::Options::geometric) reduction, the result at φ(t) stands for the source at t.
///
/// ```
/// # use bezkit::{Context, Options, Spline};
/// let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 100.0)?;
/// let mut options = Options::new(3, Some(1e-3));
/// (options.polynomial, options.geometric) = (true, true);
/// let cubic = circle.reduce(&options, &Context::new())?;
///
/// let s = cubic.maps[0].forward(0.3)?;
/// let (before, after) = (circle.evaluate(&[0.3])?, cubic.spline.evaluate(&[s])?);
/// assert!((before[0] - after[0]).hypot(before[1] - after[1]) <= cubic.bound);
/// assert!((cubic.maps[0].backward(s)? - 0.3).abs() < 1e-14);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ParameterMap {
    /// Bézier pieces that share their ends, and whose coefficients never fall.
    spline: Spline,
}

impl ParameterMap {
    /// Takes the `breaks` between Bézier pieces of a `degree`, and their `values`, in which neighbours share one.
    pub(crate) fn new(degree: usize, breaks: &[f64], values: Vec<f64>, cx: &Context) -> Result<Self> {
        let rises = breaks.windows(2).all(|pair| pair[0] < pair[1]) && values.windows(2).all(|pair| pair[0] <= pair[1]);
        if !rises {
            fail!(Unattainable, "no rising map between the parameters was found");
        }
        let (domain, inner) = ([breaks[0], breaks[breaks.len() - 1]], &breaks[1..breaks.len() - 1]);
        let knots = Knots::from_breaks(degree, domain, inner.iter().map(|&t| (t, degree)), cx)?;
        Ok(Self { spline: Spline::new(vec![knots], 1, values, None)? })
    }

    pub(crate) fn identity(domain: [f64; 2]) -> Self {
        let net = Net { dimension: 1, points: domain.to_vec(), weights: None };
        Self { spline: Spline { knots: vec![Knots::bezier(1, domain)], net } }
    }

    /// The identity for each direction of a `spline`.
    pub(crate) fn identities(spline: &Spline) -> Vec<Self> {
        spline.knots.iter().map(|knots| Self::identity(knots.domain())).collect()
    }

    /// Whether each parameter stays as it is.
    pub fn is_identity(&self) -> bool {
        self.spline.points() == self.knots().domain()
    }

    /// φ itself, as a polynomial curve with one coordinate. A bound holds for this function in exact arithmetic.
    pub fn spline(&self) -> &Spline {
        &self.spline
    }

    /// φ(t), to rounding. The ends of the domain are carried over exactly.
    pub fn forward(&self, t: f64) -> Result<f64> {
        self.knots().check_parameter(t)?;
        Ok(if self.is_identity() { t } else { self.on_span(self.knots().span_at(t), t) })
    }

    /// The parameter t at which φ(t) is `s`, to rounding.
    pub fn backward(&self, s: f64) -> Result<f64> {
        let ([start, end], knots) = (self.range(), self.knots());
        require!(s >= start && s <= end, "the parameter {s:?} lies outside the domain [{start:?}, {end:?}]");
        if s == end || self.is_identity() {
            return Ok(if s == end { knots.domain()[1] } else { s });
        }
        let piece = (self.spline.points().partition_point(|&value| value <= s) - 1) / knots.degree;
        let span = (piece + 1) * knots.degree;
        let [mut low, mut high] = knots.range(span);
        // A piece that starts at `s` would be halved a thousand times on the way to a parameter of zero.
        while self.on_span(span, low) < s {
            let middle = 0.5 * low + 0.5 * high;
            if middle <= low || middle >= high {
                return Ok(high);
            }
            *(if self.on_span(span, middle) <= s { &mut low } else { &mut high }) = middle;
        }
        Ok(low)
    }

    pub(crate) fn knots(&self) -> &Knots {
        &self.spline.knots[0]
    }

    /// The first and the last value.
    pub(crate) fn range(&self) -> [f64; 2] {
        [self.spline.points()[0], self.spline.points()[self.spline.count() - 1]]
    }

    /// The Bézier coefficients over a `span` of its knots.
    pub(crate) fn piece(&self, span: usize) -> &[f64] {
        &self.spline.points()[span - self.knots().degree..=span]
    }

    /// The value is summed from the start of the piece, so it keeps its digits far from zero.
    fn on_span(&self, span: usize, t: f64) -> f64 {
        let (piece, mut basis) = (self.piece(span), vec![0.0; self.knots().degree + 1]);
        let [first, last] = [piece[0], piece[piece.len() - 1]];
        self.knots().basis(span, t, &mut basis);
        let rise: f64 = piece.iter().zip(basis).map(|(value, share)| share * (value - first)).sum();
        if t == self.knots().range(span)[1] { last } else { (first + rise).min(last) }
    }
}
