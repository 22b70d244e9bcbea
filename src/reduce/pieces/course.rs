//! What a piece of a curve must keep besides its distance: the heading of the source, and on request its convexity.

use crate::certify::heading::Heading;
use crate::certify::inflections::Inflections;
use crate::geometry::bezier::Bezier;
use crate::geometry::spline::Spline;
use crate::reduce::Options;
use crate::{Context, Result};

pub(super) struct Course<'a> {
    /// None under `max_angle`, whose proof implies this one.
    heading: Option<Heading<'a>>,
    inflections: Option<&'a Inflections>,
}

/// How a piece leaves the course.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Departure {
    Backward,
    Inflection,
}

impl<'a> Course<'a> {
    /// None without a tolerance, since nothing may then be split to keep the course.
    pub(super) fn of(curve: &'a Spline, inflections: Option<&'a Inflections>, options: &Options) -> Option<Self> {
        let tolerance = options.tolerance?;
        let heading = options.max_angle.is_none().then(|| Heading::new(curve, tolerance));
        Some(Self { heading, inflections: inflections.filter(|_| options.keep_convex) })
    }

    /// None if the `fit` over `range` is proved to keep the course.
    pub(super) fn departure(&self, fit: &Bezier, range: [f64; 2], cx: &Context) -> Result<Option<Departure>> {
        let piece = Spline::from_bezier(fit, &[range])?;
        if let Some(heading) = &self.heading
            && !heading.backward_places(&piece, &[range], cx)?.is_empty()
        {
            return Ok(Some(Departure::Backward));
        }
        match self.inflections {
            Some(inflections) if !inflections.suits(&piece, cx)? => Ok(Some(Departure::Inflection)),
            _ => Ok(None),
        }
    }
}
