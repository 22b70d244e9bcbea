//! From the runs of each direction to a spline with its maps, and the proofs that it must pass.

use super::projection::{Projection, tensor_product};
use super::slide::Run;
use super::tuning::{BLIND_RETREAT, LEAST_MAP_SHARE, PROVED_SHARE, SPEED_RATIO};
use crate::certify::inflections::Inflections;
use crate::certify::{self, Goal, Mapped, Reference, angle, heading, speed};
use crate::geometry::bezier::Net;
use crate::geometry::spline::{ParameterMap, Spline};
use crate::kernel::Axis;
use crate::reduce::spline::boundary::edges;
use crate::reduce::spline::recipe::weights_vary;
use crate::reduce::{Options, matching};
use crate::{Context, Result};

/// A result that is yet to be proved.
pub(super) struct Trial {
    pub(super) spline: Spline,
    pub(super) maps: Vec<ParameterMap>,
}

/// What was proved of a trial, or else the share of its sampled error at which the next one should aim.
pub(super) type Verdict<T> = std::result::Result<T, f64>;

impl Trial {
    /// A direction without `runs` keeps its knots and its parameter. The samples have an `error` in the frame.
    pub(super) fn new(
        reference: &Reference,
        runs: [Option<&[Run]>; 2],
        error: f64,
        options: &Options,
        cx: &Context,
    ) -> Result<Self> {
        let (source, frame) = (reference.spline(), reference.frame());
        let [u, v] = runs.map(|runs| runs.map(|runs| Projection::new(runs, cx)).transpose());
        let projections = [u?, v?];
        let net = match &projections {
            [Some(only), _] if source.knots.len() == 1 => only.curve(cx)?,
            [u, v] => {
                let framed = Spline { knots: source.knots.clone(), net: frame.enter(&source.net)? };
                tensor_product(framed, [u.as_ref(), v.as_ref()], frame.blocks(), cx)?
            }
        };
        let knots = source.knots.iter().zip(&projections).map(|(own, new)| new.as_ref().map_or(own, |new| &new.knots));
        let mut spline = Spline { knots: knots.cloned().collect(), net: frame.lower(&net, None, cx)? };
        let slides = runs.map(|runs| runs.is_some());
        edges::restore(source, &mut spline, slides, None, cx)?;
        // Each row that stays has been fitted as a curve of its own, and keeps the weight with which it starts.
        let kept =
            source.shape().axes().find(|&axis| !slides[axis] && !options.polynomial && weights_vary(source, axis));
        let (columns, Spline { knots, net: Net { dimension, points, .. } }) = (spline.counts()[1], spline);
        let first = |axis: Axis, index: usize| [index / columns * source.counts()[1], index % columns][axis];
        let weights =
            kept.map(|axis| cx.collect((0..points.len() / dimension).map(|i| source.net.weight(first(axis, i)))));
        let mut spline = Spline::new(knots, dimension, points, weights.transpose()?)?;
        if options.exact_degree {
            spline = spline.elevate(options.degree, cx)?;
        }
        let [u, v] = projections.map(|projection| projection.map(|projection| projection.guide(cx)).transpose());
        let distance = (error / frame.scale).max(LEAST_MAP_SHARE * options.tolerance.unwrap_or(0.0));
        let maps = matching::guided([source, &spline], [u?, v?], distance, cx)?;
        Ok(Self { spline, maps })
    }

    pub(super) fn mapped(&self) -> Mapped<'_> {
        Mapped { spline: &self.spline, maps: &self.maps }
    }

    /// Whether the speed is proved to be even in each direction that slides.
    pub(super) fn is_even(&self, cx: &Context) -> Result<bool> {
        let mut axes = self.maps.iter().zip(Axis::BOTH).filter(|(map, _)| !map.is_identity());
        axes.try_fold(true, |is_even, (_, axis)| Ok(is_even && speed::is_even(&self.spline, axis, SPEED_RATIO, cx)?))
    }

    /// Proves the distance, and the angle or the heading, over the domain of the maps. Returns the bound.
    pub(super) fn prove(&self, source: &Spline, options: &Options, cx: &Context) -> Result<Verdict<f64>> {
        let limit = options.tolerance.map(|tolerance| PROVED_SHARE * tolerance);
        let survey = certify::mapped_survey(source, self.mapped(), limit.map_or(Goal::TIGHT, Goal::tolerance), cx)?;
        let limit = limit.unwrap_or(f64::MAX);
        if survey.bound > limit || survey.bound.is_nan() {
            return Ok(Err((limit / survey.bound).max(BLIND_RETREAT)));
        }
        let is_turned = match (options.max_angle, options.tolerance, &survey.doubts.0[..]) {
            (Some(angle), ..) => !angle::spline_survey(source, self.mapped(), angle, cx)?.turns.is_empty(),
            (None, Some(tolerance), doubts @ [_, ..]) => {
                !heading::backward_places(source, &self.mapped().composed(cx)?, doubts, tolerance, cx)?.is_empty()
            }
            _ => false,
        };
        Ok(if is_turned { Err(BLIND_RETREAT) } else { Ok(survey.bound) })
    }
}

/// The inflections of a curve that is to gain none.
pub(super) fn inflections(source: &Spline, options: &Options, cx: &Context) -> Result<Option<Inflections>> {
    if options.keep_convex { Inflections::of(source, options.tolerance.unwrap_or(0.0), cx) } else { Ok(None) }
}
