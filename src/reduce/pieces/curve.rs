//! Where to split a curve.

use super::fitter::{Miss, PieceFitter, SHORTEST, Trial, middle};
use super::stand_in;
use crate::Result;
use crate::geometry::spline::Spline;
use crate::reduce::{Piece, Splitting};

/// A piece is long enough once its bound reaches this fraction of the tolerance.
const FULL: f64 = 0.9;
/// It is also long enough once a piece that is longer by this fraction has failed.
const RESOLUTION: f64 = 0.02;
/// Once the angle has set the length of this many pieces, their final number is forecast and held to the limit.
const SAMPLE: usize = 2048;

struct Splitter<'a> {
    fitter: &'a PieceFitter<'a>,
    curve: &'a Spline,
    pieces: Vec<Piece>,
    /// How many of them have a length that the angle has set.
    short: usize,
}

pub(super) fn split(fitter: &PieceFitter, curve: &Spline) -> Result<Vec<Piece>> {
    let (knots, mut splitter) = (&curve.knots[0], Splitter { fitter, curve, pieces: Vec::new(), short: 0 });
    let longest = fitter.asked.splitting == Splitting::Longest && fitter.asked.tolerance.is_some() && fitter.reduces[0];
    let crosses_knots = longest && stand_in::serves(fitter);
    let [mut start, last] = knots.domain();
    for span in knots.spans() {
        let end = knots.range(span)[1];
        if crosses_knots && end < last && stand_in::is_smooth_at(curve, end) {
            fitter.cx.tick(256 * knots.degree)?;
            continue;
        }
        if longest { splitter.stretch([start, end]) } else { splitter.halve([start, end], end - start) }?;
        start = end;
    }
    Ok(splitter.pieces)
}

impl Splitter<'_> {
    fn keep(&mut self, piece: Piece) -> Result<()> {
        let [start, end] = self.curve.knots[0].domain();
        self.fitter.admit(self.pieces.len() + 1)?;
        self.short += usize::from(self.fitter.is_set_by_angle(&piece));
        if self.short >= SAMPLE {
            let (count, [from, to]) = (self.pieces.len(), piece.domain[0]);
            let forecast = count as f64 * (end - start) / (to - start);
            let forecast = forecast.min(count as f64 + (end - to) / (to - from));
            let plain = count + 1 - self.short + self.curve.count();
            self.fitter.admit_for_angle([(forecast / 4.0).max(count as f64), forecast], plain)?;
        }
        if self.fitter.reports && self.pieces.len().is_multiple_of(64) {
            self.fitter.cx.report((piece.domain[0][0] - start) / (end - start))?;
        }
        self.fitter.cx.push(&mut self.pieces, piece)
    }

    fn attempt(&self, range: [f64; 2]) -> Result<Trial> {
        let part = match self.curve.knots[0].inside(range).next() {
            None => self.fitter.part(&[range])?,
            Some(_) => match stand_in::over(self.curve, range, self.fitter)? {
                Some(part) => part,
                None => return Ok(Trial::Failed(Miss::without_fit(vec![range]))),
            },
        };
        self.fitter.attempt(&self.fitter.joined, &part, vec![range], |_| Ok(()))
    }

    fn halve(&mut self, range: [f64; 2], span: f64) -> Result<()> {
        match self.attempt(range)? {
            Trial::Passed(piece) => self.keep(piece),
            Trial::Failed(miss) => {
                let middle = middle(range, span).filter(|_| self.fitter.reduces[0]);
                let middle = middle.ok_or_else(|| self.fitter.give_up(&miss))?;
                self.halve([range[0], middle], span)?;
                self.halve([middle, range[1]], span)
            }
        }
    }

    /// Covers a smooth stretch with pieces that are each as long as they can be.
    fn stretch(&mut self, [mut start, last]: [f64; 2]) -> Result<()> {
        let mut length = f64::INFINITY;
        while start < last {
            let piece = self.longest(start, last, length)?;
            let end = piece.domain[0][1];
            // The tangents of a sliver would be mostly rounding, so the last two pieces share what is left.
            let halfway = 0.5 * (start + last);
            if end < last
                && last - end < 0.25 * (end - start)
                && start < halfway
                && let Trial::Passed(first) = self.attempt([start, halfway])?
                && let Trial::Passed(second) = self.attempt([halfway, last])?
            {
                self.keep(first)?;
                return self.keep(second);
            }
            self.keep(piece)?;
            (start, length) = (end, end - start);
        }
        Ok(())
    }

    /// The longest piece from `start` that ends by `last`. Its neighbour before had the length `hint`.
    fn longest(&self, start: f64, last: f64, hint: f64) -> Result<Piece> {
        let knots = &self.curve.knots[0];
        let span = knots.range(knots.span_at(start));
        let tolerance = self.fitter.asked.tolerance.unwrap_or(f64::INFINITY);
        let order = (self.fitter.shapes[1].degrees()[0] + 1) as f64;
        // A piece that could reach the next knot is tried there first: the source may be of low degree up to it.
        let mut end = if span[1] - start < 4.0 * hint || start == span[0] { span[1] } else { start + hint };
        let (mut best, mut failed): (Option<Piece>, Option<f64>) = (None, None);
        let mut last_miss = None;
        loop {
            let error = match self.attempt([start, end])? {
                Trial::Passed(piece) if end == last || piece.bound >= FULL * tolerance => return self.settle(piece),
                Trial::Passed(piece) => best.insert(piece).bound,
                Trial::Failed(miss) => {
                    failed = Some(end);
                    let error = last_miss.insert(miss).error;
                    if error > tolerance && error.is_finite() { error } else { libm::exp2(order) * tolerance }
                }
            };
            // The error grows about as this power of the length.
            let guess = (end - start) * libm::pow(0.5 * (1.0 + FULL) * tolerance / error, 1.0 / order);
            let reached = best.as_ref().map_or(start, |piece| piece.domain[0][1]);
            let good = reached - start;
            let length = match failed.map(|end| end - start) {
                None => guess.max((1.0 + 2.0 * RESOLUTION) * good).min(4.0 * good).max(hint.min(64.0 * good) / 2.0),
                Some(bad) if good == 0.0 => guess.max(bad / 16.0).min((1.0 - RESOLUTION) * bad),
                Some(bad) if bad - good <= RESOLUTION * good => good,
                Some(bad) => guess.max(good + 0.25 * (bad - good)).min(bad - 0.25 * (bad - good)),
            };
            end = (start + length).min(last);
            if best.is_none() && end > span[1] {
                end = span[1];
            }
            let exhausted = length <= good.max(SHORTEST * (span[1] - span[0])) && failed.is_some();
            if exhausted || end <= reached || failed.is_some_and(|failed| end >= failed) {
                return match (best, last_miss) {
                    (Some(piece), _) => self.settle(piece),
                    (None, miss) => Err(self.fitter.give_up(&miss.unwrap_or_else(|| Miss::without_fit(vec![span])))),
                };
            }
        }
    }

    /// Draws the end of a piece back to a knot just before it, so that the next piece starts with a whole span.
    fn settle(&self, piece: Piece) -> Result<Piece> {
        let (knots, [start, end]) = (&self.curve.knots[0], piece.domain[0]);
        let knot = knots.range(knots.span_at(end))[0];
        if knot < end
            && end < knots.domain()[1]
            && end - knot < 0.125 * (end - start)
            && let Trial::Passed(shorter) = self.attempt([start, knot])?
        {
            return Ok(shorter);
        }
        Ok(piece)
    }
}
