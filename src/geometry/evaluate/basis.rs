//! B-spline basis functions and their derivatives, four parameters at a time.

use crate::geometry::spline::Knots;
use crate::kernel::simd::{Plain, vectorised};
use crate::{Context, Result};

/// The control points that the value at one parameter depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Support {
    /// The index of the first of them.
    pub(super) first: usize,
    /// The first or the last of them, whichever is nearer. Sums are formed relative to it.
    pub(super) origin: usize,
}

/// The basis functions that are not zero at each of a list of parameters.
pub(super) struct BasisTable<'a> {
    pub(super) knots: &'a Knots,
    /// How many orders of derivatives are held. Those above the degree vanish, and are left out.
    pub(super) orders: usize,
    pub(super) supports: Vec<Support>,
    values: Vec<f64>,
    work: Vec<Plain>,
}

impl<'a> BasisTable<'a> {
    pub(super) fn new(knots: &'a Knots, order: usize, capacity: usize, cx: &Context) -> Result<Self> {
        let orders = order.min(knots.degree) + 1;
        let size = orders * (knots.degree + 1);
        let (values, work) = (cx.filled(size * capacity, 0.0)?, cx.filled(size, Plain::ZERO)?);
        Ok(Self { knots, orders, supports: cx.with_capacity(capacity)?, values, work })
    }

    /// For each of these parameters, its `degree + 1` functions, then their derivatives, order by order.
    #[inline(always)]
    pub(super) fn functions_of(&self, indices: std::ops::Range<usize>) -> &[f64] {
        &self.values[indices.start * self.work.len()..indices.end * self.work.len()]
    }

    /// Fills the table for `parameters`. One at a knot belongs to the span `before` it, or else to the one after.
    pub(super) fn fill(&mut self, parameters: &[f64], before: bool) {
        vectorised!(|_| self.fill_here(parameters, before));
    }

    #[inline(always)]
    fn fill_here(&mut self, parameters: &[f64], before: bool) {
        let (knots, size) = (self.knots, self.work.len());
        self.supports.clear();
        let mut span = knots.degree;
        for (group, parameters) in parameters.chunks(4).enumerate() {
            let (mut spans, mut at) = ([0; 4], Plain::ZERO);
            for (lane, &t) in parameters.iter().enumerate() {
                if t <= knots.values[span] || t >= knots.values[span + 1] {
                    span = knots.span_beside(t, before);
                }
                let ([start, end], first) = (knots.range(span), span - knots.degree);
                self.supports.push(Support { first, origin: if t - start <= end - t { first } else { span } });
                spans[lane..].fill(span);
                at.0[lane..].fill(t);
            }
            self.recur(spans, at);
            for (lane, values) in self.values[4 * group * size..].chunks_mut(size).take(parameters.len()).enumerate() {
                for (value, lanes) in values.iter_mut().zip(&self.work) {
                    *value = lanes.0[lane];
                }
            }
        }
    }

    /// The recursion of Cox and de Boor. The derivative of order k branches off k steps before its end.
    #[inline(always)]
    fn recur(&mut self, spans: [usize; 4], at: Plain) {
        let (degree, knots) = (self.knots.degree, &self.knots.values[..]);
        let bounds = |i: usize, step: usize| {
            let gather = |back: usize| {
                let knot = |lane: usize| knots[spans[lane] + 1 + i - back];
                Plain([knot(0), knot(1), knot(2), knot(3)])
            };
            (gather(step), gather(0))
        };
        let (values, derivatives) = self.work.split_at_mut(degree + 1);
        values[0] = Plain([1.0; 4]);
        for step in 1..=degree {
            for order in degree + 1 - step..self.orders {
                let row = &mut derivatives[(order - 1) * (degree + 1)..][..=step];
                if order == degree + 1 - step {
                    row[..step].copy_from_slice(&values[..step]);
                }
                let mut carry = Plain::ZERO;
                for (i, value) in row[..step].iter_mut().enumerate() {
                    let (low, high) = bounds(i, step);
                    let slope = *value * step as f64 / (high - low);
                    (*value, carry) = (carry - slope, slope);
                }
                row[step] = carry;
            }
            let mut carry = Plain::ZERO;
            for (i, value) in values[..step].iter_mut().enumerate() {
                let (low, high) = bounds(i, step);
                (*value, carry) = (carry + *value * ((high - at) / (high - low)), *value * ((at - low) / (high - low)));
            }
            values[step] = carry;
        }
    }
}

impl Knots {
    /// The basis functions that are not zero at `t`, with their derivatives up to `order`. Returns the index of the
    /// first, and `order + 1` rows of `degree + 1` numbers. A knot belongs to the span after it, except at the end.
    ///
    /// On `Knots::clamped_uniform(n, n + 1)` these are the Bernstein polynomials of degree n.
    pub fn basis_functions(&self, t: f64, order: usize) -> Result<(usize, Vec<f64>)> {
        self.check_parameter(t)?;
        super::jet::check_order(order)?;
        let mut table = BasisTable::new(self, order, 1, &Context::new())?;
        table.fill(&[t], false);
        super::jet::check_range(&table.values)?;
        table.values.resize((order + 1) * (self.degree + 1), 0.0);
        Ok((table.supports[0].first, table.values))
    }

    /// The span that contains a parameter of the domain, for a knot the one `before` or after it if there is one.
    pub(crate) fn span_beside(&self, t: f64, before: bool) -> usize {
        if before && t > self.domain()[0] { self.values.partition_point(|&knot| knot < t) - 1 } else { self.span_at(t) }
    }
}
