//! The fit of a bundle on given knots, with its sampled errors.

use std::cell::RefCell;

use super::bundle::CurveBundle;
use super::layout::{KnotLayout, KnotRules};
use super::projection::Projection;
use super::{nodes, windows};
use crate::geometry::spline::Knots;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding;
use crate::{Context, Result};

/// A curve with fewer control points is always fitted as a whole.
const LEAST_FOR_WINDOWS: usize = 32;
/// About what is left of an error from one span to the next.
const DECAY: f64 = 0.6;

/// One fit of a bundle.
pub(super) struct Fit {
    pub(super) layout: KnotLayout,
    pub(super) knots: Knots,
    pub(super) net: Vec<Quad>,
    /// The largest sampled error in each span.
    pub(super) errors: Vec<f64>,
    /// For a direction of a surface, the map that fits all its rows.
    pub(super) projection: Option<Box<Projection>>,
}

impl Fit {
    pub(super) fn error(&self) -> f64 {
        rounding::largest(&self.errors)
    }

    /// The span that holds `t`, and those beside it if `t` is a knot.
    pub(super) fn spans_at(&self, t: f64) -> std::ops::Range<usize> {
        self.layout.span_from(t).max(1) - 1..self.layout.span_from(t.next_up()).min(self.errors.len())
    }

    /// Whether `t` is an end or a corner, where the fit takes over the source's point and derivative.
    pub(super) fn is_anchored(&self, t: f64) -> bool {
        let Knots { degree, values } = &self.knots;
        *degree > 1 && values.get(values.partition_point(|&knot| knot < t) + degree - 1) == Some(&t)
    }

    /// The sampled error around `t`.
    pub(super) fn error_at(&self, t: f64) -> f64 {
        rounding::largest(&self.errors[self.spans_at(t)])
    }

    /// A span, and the longer ones near it whose errors reach it. Its own error falls only with theirs, while a
    /// shorter span would make that error steeper.
    pub(super) fn causes<'a>(&'a self, span: usize, breaks: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
        let (reach, length) = (4 * self.knots.degree, |span: usize| breaks[span + 1] - breaks[span]);
        (span.saturating_sub(reach)..self.errors.len().min(span + reach + 1)).filter(move |&other| {
            let arriving = (0..other.abs_diff(span)).fold(self.errors[other], |error, _| DECAY * error);
            other == span || (length(other) > 1.5 * length(span) && arriving > 0.5 * self.errors[span])
        })
    }

    pub(super) fn points(&self) -> usize {
        self.knots.count()
    }
}

pub(super) struct Fitter {
    /// Whether the bundle is the whole source, so that its net is the result.
    is_curve: bool,
    fineness: usize,
    /// Kept from one fit to the next, since fresh memory is slow.
    pub(super) samples: RefCell<Vec<Quad>>,
}

impl Fitter {
    pub(super) fn new(is_curve: bool) -> Self {
        Self { is_curve, fineness: 1, samples: RefCell::default() }
    }

    /// Samples a curve more finely from now on, which costs less than another proof that fails.
    pub(super) fn look_closer(&mut self) {
        self.fineness = if self.is_curve { 3 } else { 1 };
    }

    /// A long curve keeps the control points of an `earlier` fit, except near knots that have changed.
    pub(super) fn fit(
        &self,
        bundle: &CurveBundle,
        layout: KnotLayout,
        KnotRules { degree, ends, keeps_angle, .. }: KnotRules,
        earlier: Option<&Fit>,
        cx: &Context,
    ) -> Result<Fit> {
        let (knots, rules) = (layout.knots(degree, cx)?, nodes::Quadrature::new(bundle, degree, self.fineness, cx)?);
        let (count, width, mut errors) = (knots.count(), bundle.width, cx.filled(layout.spans(), 0.0)?);
        let project = |knots: &Knots, held: [Option<&[Quad]>; 2], errors: &mut [f64]| {
            let samples = &mut *self.samples.borrow_mut();
            let mut projection = Projection::new(bundle, (knots, &rules), ends, held, keeps_angle, cx)?;
            bundle.sample(&projection.probes, samples, cx)?;
            let net = if keeps_angle { projection.apply(samples, cx)? } else { projection.tune(samples, width, cx)? };
            if !net.as_flattened().iter().fold(true, |finite, value| finite & value.is_finite()) {
                fail!(Unattainable, "the fit of degree {degree} on these knots is singular");
            }
            projection.nodes.errors(bundle, samples, &net, errors, cx)?;
            Ok((projection, net))
        };
        if !self.is_curve || count < LEAST_FOR_WINDOWS {
            let (projection, net) = project(&knots, [None; 2], &mut errors)?;
            return Ok(Fit { layout, knots, net, errors, projection: (!self.is_curve).then(|| projection.into()) });
        }

        let mut net = cx.filled(count.saturating_mul(width), quad::ZERO)?;
        let changed = match earlier {
            Some(earlier) => {
                errors.iter_mut().zip(layout.spans_in(&earlier.layout)).for_each(|(own, i)| *own = earlier.errors[i]);
                windows::inherit((&earlier.knots, &earlier.net), (&knots, &mut net), cx)?
            }
            None => std::iter::once(0..count).collect(),
        };
        for free in windows::cover(&knots, &changed, cx)? {
            let (first, end) = (free.start.saturating_sub(degree), count.min(free.end + degree));
            let part = Knots { degree, values: knots.values[first..=end + degree].to_vec() };
            let held = [first..free.start, free.end..end].map(|held| &net[held.start * width..held.end * width]);
            let errors = &mut errors[layout.span_from(part.domain()[0])..];
            let (_, points) = project(&part, held.map(|held| (!held.is_empty()).then_some(held)), errors)?;
            net[first * width..end * width].copy_from_slice(&points);
        }
        Ok(Fit { layout, knots, net, errors, projection: None })
    }
}
