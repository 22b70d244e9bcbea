//! The choice among several ways to split one source. The default options take only the first.

use std::cell::Cell;

use super::course::Course;
use super::fitter::{PieceFitter, Source, Trial};
use super::split::split;
use crate::certify::inflections::Inflections;
use crate::geometry::spline::Spline;
use crate::reduce::{Effort, Method, Options, Piece, factor};
use crate::{Context, Error, Result};

pub(super) struct Search<'a> {
    source: Source<'a>,
    asked: &'a Options,
    /// Those of the source, if they are to be kept.
    inflections: Option<Inflections>,
    has_started: Cell<bool>,
    cx: &'a Context,
}

impl<'a> Search<'a> {
    pub(super) fn new(source: Source<'a>, asked: &'a Options, cx: &'a Context) -> Result<Self> {
        let inflections = match source {
            Source::Spline(curve) if asked.keep_convex => Inflections::of(curve, asked.tolerance.unwrap_or(0.0), cx)?,
            _ => None,
        };
        Ok(Self { source, asked, inflections, has_started: Cell::new(false), cx })
    }

    /// The pieces with the fewest control points. If no way succeeds, the error is that of the first.
    pub(super) fn best(&self) -> Result<Vec<Piece>> {
        let plain = Options { effort: Effort::Fast, simplify: false, ..self.asked.clone() };
        let first = match self.cx.step([0.0; 2], || self.cancelled()) {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Ok(Some(pieces)) if plain.tolerance.is_none() => return Ok(pieces),
            Ok(Some(pieces)) => self.better(Ok(pieces), plain.clone()),
            _ => self.keeping_convex(&plain),
        };
        let mut best = self.simplified(first, &plain);
        let misses_cap = self.asked.max_points.is_some() && matches!(best, Err(Error::LimitExceeded(_)));
        if self.asked.effort == Effort::High || misses_cap {
            let high = Options { effort: Effort::High, ..plain };
            best = self.simplified(self.better(best, high.clone()), &high);
        }
        best
    }

    /// The pieces of what is left of a curve without its common factor, proved against the curve itself.
    fn cancelled(&self) -> Result<Option<Vec<Piece>>> {
        let (Source::Spline(curve), asked, cx) = (self.source, self.asked, self.cx) else { return Ok(None) };
        let is_too_high = |curve: &Spline| curve.knots[0].degree > asked.degree[0];
        // Without weights, the values are fitted, and those do not show a common factor.
        if asked.method != Method::Optimal || asked.polynomial || !(is_too_high(curve) || asked.simplify) {
            return Ok(None);
        }
        let Some(lower) = factor::cancelled(curve, cx)? else { return Ok(None) };
        // Without a tolerance there is one piece for each span, and only an exact result is sure to be the better one.
        let [old, new] = [curve, &lower].map(|spline| &spline.knots[0]);
        let keeps_spans = old.spans().map(|span| old.range(span)).eq(new.spans().map(|span| new.range(span)));
        if asked.tolerance.is_none() && (is_too_high(&lower) || !keeps_spans) {
            return Ok(None);
        }
        let fitter = PieceFitter::new(self.source, asked, cx);
        let (course, mut proved) = (Course::of(curve, None, asked), Vec::new());
        for Piece { bezier, domain, .. } in Search::new(Source::Spline(&lower), asked, cx)?.best()? {
            let Trial::Passed(piece) = fitter.judge(bezier, domain)? else { return Ok(None) };
            if let Some(course) = &course
                && course.departure(&piece.bezier, piece.domain[0], cx)?.is_some()
            {
                return Ok(None);
            }
            cx.push(&mut proved, piece)?;
        }
        self.prove_convexity(&proved)?;
        Ok(Some(proved))
    }

    /// Under `simplify`, tries to merge spans that conform already, and then each lower degree.
    fn simplified(&self, mut best: Result<Vec<Piece>>, plain: &Options) -> Result<Vec<Piece>> {
        if !self.asked.simplify || self.asked.tolerance.is_none() {
            return best;
        }
        let shape = PieceFitter::new(self.source, plain, self.cx).shapes[1];
        let (own, is_curve) = (shape.degrees(), shape.directions() == 1);
        let top = own[0].max(own[1]);
        // Neighbouring surfaces meet only if they agree on the degree.
        let lowest = if plain.exact_degree || plain.watertight && !is_curve { top.max(1) } else { 1 };
        // A lower degree must not cost the joints the tangents that they would have had.
        let ends = plain.ends.or(Some(plain.method.own_ends(top)));
        for limit in (lowest..=top).rev().filter(|&limit| is_curve || limit < top) {
            let degree = own.map(|own| own.clamp(1, limit));
            best = self.better(best, Options { degree, ends, simplify: true, ..plain.clone() });
        }
        best
    }

    /// The pieces that `options` give if they beat `best`, and otherwise `best`.
    fn better(&self, best: Result<Vec<Piece>>, mut options: Options) -> Result<Vec<Piece>> {
        match &best {
            Err(Error::Cancelled) => return best,
            // The cap ends a split as soon as it has lost.
            Ok(pieces) if options.tolerance.is_some() => options.max_points = Some(Piece::points_of(pieces) - 1),
            _ => {}
        }
        match (best, self.keeping_convex(&options)) {
            (_, Err(Error::Cancelled)) => Err(Error::Cancelled),
            (Ok(old), Ok(new)) if options.tolerance.is_none() && Piece::bound_of(&old) <= Piece::bound_of(&new) => {
                Ok(old)
            }
            (_, Ok(new)) => Ok(new),
            (best, Err(_)) => best,
        }
    }

    /// Holding each piece to the source's convexity asks more than the whole needs, so it is the second resort.
    fn keeping_convex(&self, options: &Options) -> Result<Vec<Piece>> {
        match self.run(&Options { keep_convex: false, ..options.clone() }) {
            Err(Error::Unattainable(_) | Error::LimitExceeded(_)) if self.inflections.is_some() => self.run(options),
            outcome => outcome,
        }
    }

    fn prove_convexity(&self, pieces: &[Piece]) -> Result<()> {
        let splines = pieces.iter().map(|piece| Spline::from_bezier(&piece.bezier, &piece.domain));
        if let Some(inflections) = &self.inflections
            && let Some(at) = inflections.gained_by_pieces(splines, self.cx)?.first()
        {
            fail!(Unattainable, "keep_convex is set, but the pieces may gain an inflection near the parameter {at:?}");
        }
        Ok(())
    }

    /// One split, with the proof for `keep_convex` over all its pieces.
    fn run(&self, options: &Options) -> Result<Vec<Piece>> {
        let run = || {
            let mut fitter = PieceFitter::new(self.source, options, self.cx);
            if let (Source::Spline(curve), 1, true) = (self.source, fitter.shapes[0].directions(), fitter.reduces[0]) {
                fitter.course = Course::of(curve, self.inflections.as_ref(), options);
            }
            let pieces = split(&fitter)?;
            self.prove_convexity(&pieces)?;
            Ok(pieces)
        };
        let Options { effort, simplify, keep_convex, max_points, .. } = *self.asked;
        if effort == Effort::Fast && !simplify && !keep_convex && max_points.is_none() {
            return run();
        }
        // The number of splits is not known beforehand, so progress follows the first and then waits for the others.
        self.cx.step(if self.has_started.replace(true) { [0.5; 2] } else { [0.0, 0.5] }, run)
    }
}
