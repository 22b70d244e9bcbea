//! How far a removal may move the control points, which a watch may lower on parts of the domain.

use crate::geometry::spline::Knots;
use crate::{Context, Result};

/// The shares of the allowance that are left on the spans of one direction of a source. At first all of it is.
#[derive(Default)]
pub(crate) struct Shares {
    /// The starts of the spans, with the share of each.
    spans: Vec<(f64, f64)>,
}

impl Shares {
    /// The spans that meet a `range`.
    fn over(&self, [start, end]: [f64; 2]) -> std::ops::Range<usize> {
        let first = self.spans.partition_point(|span| span.0 <= start).saturating_sub(1);
        first..self.spans.partition_point(|span| span.0 < end).max(first)
    }

    /// The least share on a `range`.
    pub(super) fn least(&self, range: [f64; 2]) -> f64 {
        self.spans[self.over(range)].iter().fold(1.0, |least, span| span.1.min(least))
    }

    /// Multiplies the shares on each of some ranges of the source's `knots` by a factor. The least factor counts.
    pub(super) fn lower(&mut self, knots: &Knots, ranges: &[([f64; 2], f64)], cx: &Context) -> Result<()> {
        if self.spans.is_empty() {
            self.spans = cx.collect(knots.spans().map(|span| (knots.values[span], 1.0)))?;
        }
        let mut factors = cx.filled(self.spans.len(), 1.0_f64)?;
        for &(range, factor) in ranges {
            cx.tick(self.over(range).len())?;
            factors[self.over(range)].iter_mut().for_each(|least| *least = least.min(factor));
        }
        self.spans.iter_mut().zip(factors).for_each(|(span, factor)| span.1 *= factor);
        Ok(())
    }
}
