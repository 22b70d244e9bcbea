//! Quadrature over the cells of the merged knots, and the sums that least squares needs from it. The nodes of a span
//! come in groups of four, which share vector instructions.

use std::ops::Range;
use std::sync::Arc;

use super::strand::{Probe, Strand, Weights, cartesian_gap, longest_row};
use crate::Result;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad, specialised, vectorised};
use crate::kernel::{Context, lobatto};
use crate::spline::Knots;

/// Binds `$name` to `$count` zero quads: in registers if that is known to be at most `$few`, and else in `$spare`.
macro_rules! scratch {
    ($name:ident, $count:expr, $few:expr, $spare:expr) => {
        let mut registers = [quad::ZERO; $few];
        let $name = if $count <= $few {
            &mut registers[..$count]
        } else {
            $spare.clear();
            $spare.resize($count, quad::ZERO);
            &mut $spare[..$count]
        };
    };
}

/// Rules for a cell that is a small part of the result's span, for any cell, and for one that is most of the source's
/// piece too. Their counts are odd, so they hold the ends and the middle, where errors peak.
struct Rules([Vec<(f64, f64)>; 3]);

impl Rules {
    fn new(strand: &Strand, degree: usize, cx: &Context) -> Result<Arc<Self>> {
        // The finest rule is exact for a polynomial. Many pieces are each close to a low degree, and do without it.
        let own = if strand.values.weights == Weights::Removed { strand.degree.max(9) } else { strand.degree };
        let own = if strand.pieces() > 8 { own / 2 } else { own };
        let counts = [degree / 2 + 2, degree + 2, (degree + 2).max((own + degree + 4) / 2)];
        cx.cached([own, degree], || Ok(Self(counts.map(|count| lobatto::rule(count | 1)))))
    }
}

pub(super) struct Nodes {
    order: usize,
    /// For each span that is not empty, its first control point and its groups of nodes.
    spans: Vec<(usize, Range<usize>)>,
    /// For each group, the B-splines that act on it, then its weights.
    basis: Vec<Quad>,
}

impl Nodes {
    /// Also returns the probe of each node, and the Gram matrix of the B-splines on `knots`.
    pub(super) fn new(strand: &Strand, knots: &Knots, cx: &Context) -> Result<(Self, Vec<Probe>, Banded)> {
        let (order, rules) = (knots.degree + 1, Rules::new(strand, knots.degree, cx)?);
        let (mut nodes, mut probes) = (Self { order, spans: Vec::new(), basis: Vec::new() }, Vec::new());
        let mut gram = Banded { order, entries: cx.filled(knots.count().saturating_mul(order), 0.0)? };
        let most = (strand.pieces() + knots.count()).saturating_mul(rules.0[1].len() + 1);
        cx.reserve(&mut probes, most)?;
        cx.reserve(&mut nodes.basis, (most / 4).saturating_mul(order + 1))?;
        cx.reserve(&mut nodes.spans, knots.count())?;
        let mut walk =
            Walk { strand, rules: &rules, piece: 0, carried: 0.0, count: 0, places: Vec::new(), weights: Vec::new() };
        let mut spare = [Vec::new(), Vec::new(), Vec::new(), Vec::new()];
        vectorised!(specialised!(order == 4 => {
            for span in knots.spans() {
                let (first, begin) = (span + 1 - order, probes.len() / 4);
                walk.cover(knots.range(span), &mut probes, cx)?;
                nodes.spans.push((first, begin..probes.len() / 4));
                cx.reserve(&mut nodes.basis, (probes.len() / 4 - begin) * (order + 1))?;
                let gram = &mut gram.entries[first * order..][..order * order];
                nodes.add_basis(order, &knots.values[first + 1..][..2 * order - 2], &walk, gram, &mut spare, cx)?;
            }
            Ok(())
        }))?;
        Ok((nodes, probes, gram))
    }

    /// Evaluates the B-splines of one span at the nodes of `walk`, by the recurrence of Cox and de Boor.
    #[inline(always)]
    fn add_basis(
        &mut self,
        order: usize,
        knots: &[f64],
        walk: &Walk,
        gram: &mut [f64],
        [a, b, c, d]: &mut [Vec<Quad>; 4],
        cx: &Context,
    ) -> Result<()> {
        let (degree, start) = (order - 1, knots[order - 2]);
        let unit = 1.0 / (knots[degree] - start);
        scratch!(local, 2 * degree, 6, a);
        scratch!(reciprocals, order * degree / 2, 6, b);
        scratch!(sums, order * order, 16, c);
        scratch!(values, order, 4, d);
        local.iter_mut().zip(knots).for_each(|(local, t)| *local = [(t - start) * unit; 4]);
        for level in 1..order {
            for i in 0..level {
                let length = local[degree + i][0] - local[degree + i - level][0];
                reciprocals[level * (level - 1) / 2 + i] = [1.0 / length; 4];
            }
        }
        for (&x, &weight) in walk.places[..walk.count].as_chunks().0.iter().zip(walk.weights.as_chunks().0) {
            values[0] = [1.0; 4];
            for level in 1..order {
                let mut carry = quad::ZERO;
                for i in 0..level {
                    let value = quad::product(values[i], reciprocals[level * (level - 1) / 2 + i]);
                    values[i] = quad::sum(carry, quad::product(value, quad::minus(local[degree + i], x)));
                    carry = quad::product(value, quad::minus(x, local[degree + i - level]));
                }
                values[level] = carry;
            }
            for i in 0..order {
                let weighted = quad::product(weight, values[i]);
                for j in 0..order - i {
                    sums[i * order + j] = quad::sum(sums[i * order + j], quad::product(weighted, values[i + j]));
                }
            }
            self.basis.extend_from_slice(values);
            self.basis.push(weight);
            cx.tick(16 * order * order)?;
        }
        for i in 0..order {
            (i * order..i * order + order - i).for_each(|entry| gram[entry] += quad::total(sums[entry]));
        }
        Ok(())
    }

    /// The groups of a span, each as its B-splines and weights, and its samples.
    #[inline(always)]
    fn groups<'a>(
        &'a self,
        groups: &Range<usize>,
        order: usize,
        samples: &'a [Quad],
        width: usize,
    ) -> impl Iterator<Item = (&'a [Quad], &'a [Quad])> {
        let basis = self.basis[groups.start * (order + 1)..groups.end * (order + 1)].chunks_exact(order + 1);
        basis.zip(samples[4 * groups.start * width..].chunks_exact(4 * width))
    }

    /// Adds the integral of the samples against each B-spline to `moments`.
    pub(super) fn integrate(&self, samples: &[Quad], width: usize, moments: &mut [Quad], cx: &Context) -> Result<()> {
        let order = self.order;
        vectorised!(width => specialised!(order == 4 => {
            for (first, groups) in &self.spans {
                let sums = &mut moments[first * width..][..order * width];
                for (basis, samples) in self.groups(groups, order, samples, width) {
                    for (sum, &values) in sums.chunks_exact_mut(width).zip(basis) {
                        let [a, b, c, d] = quad::product(values, basis[order]);
                        for (i, sum) in sum.iter_mut().enumerate() {
                            let first = quad::mix(a, samples[i], b, samples[width + i]);
                            let second = quad::mix(c, samples[2 * width + i], d, samples[3 * width + i]);
                            *sum = quad::sum(*sum, quad::sum(first, second));
                        }
                    }
                    cx.tick(32 * order * width)?;
                }
            }
            Ok(())
        }))
    }

    /// The largest error of `net` at the nodes of each span, over all rows. A weight that is not positive counts as an
    /// infinite error.
    pub(super) fn errors(&self, strand: &Strand, samples: &[Quad], net: &[Quad], cx: &Context) -> Result<Vec<f64>> {
        let (width, order, blocks) = (strand.width, self.order, strand.values.blocks);
        let rational = strand.values.weights == Weights::Kept;
        let (mut errors, mut spare) = (cx.filled(self.spans.len(), 0.0f64)?, Vec::new());
        vectorised!(width => specialised!(order == 4 => {
            let blocks = if width == 1 { 1 } else { blocks };
            scratch!(values, 4 * width, 4, spare);
            for (span, (first, groups)) in self.spans.iter().enumerate() {
                let (points, mut largest) = (&net[first * width..][..order * width], quad::ZERO);
                for (group, (basis, samples)) in self.groups(groups, order, samples, width).enumerate() {
                    let mut gaps = quad::ZERO;
                    for (node, gap) in gaps.iter_mut().enumerate() {
                        let (value, sample) = (&mut values[node * width..][..width], &samples[node * width..][..width]);
                        for (i, value) in value.iter_mut().enumerate() {
                            let start = if rational { quad::ZERO } else { sample[i] };
                            *value = (0..order).fold(start, |sum, j| quad::plus(sum, -basis[j][node], points[j * width + i]));
                        }
                        *gap = if rational { cartesian_gap(value, sample, blocks) } else { longest_row(value, blocks) };
                    }
                    largest = std::array::from_fn(|i| if gaps[i] > largest[i] { gaps[i] } else { largest[i] });
                    // The node on a knot stands for the span before it too.
                    if group == 0 && span > 0 && gaps[0] > errors[span - 1] {
                        errors[span - 1] = gaps[0];
                    }
                    cx.tick(32 * order * width)?;
                }
                let sound = !rational || points.chunks_exact(blocks).all(|point| quad::weight(point) > 0.0);
                errors[span] = if sound { largest.into_iter().fold(0.0, f64::max) } else { f64::INFINITY };
            }
            Ok(())
        }))?;
        errors.iter_mut().for_each(|error| *error = error.sqrt());
        Ok(errors)
    }
}

/// Goes through the result's spans in order, and places nodes in their cells. Neighbouring cells share a node, which
/// the later one holds.
struct Walk<'a> {
    strand: &'a Strand,
    rules: &'a Rules,
    piece: usize,
    /// The weight that the last cell gives to the node at its end.
    carried: f64,
    /// The nodes of the current span are the first `count`, as fractions of it.
    count: usize,
    places: Vec<f64>,
    weights: Vec<f64>,
}

impl Walk<'_> {
    #[inline(always)]
    fn cover(&mut self, [start, end]: [f64; 2], probes: &mut Vec<Probe>, cx: &Context) -> Result<()> {
        let (breaks, [first, last], length) = (&self.strand.breaks, self.strand.domain(), end - start);
        let (per_span, per_domain, mut low) = (1.0 / length, 1.0 / (last - first), start);
        self.count = 0;
        while low < end {
            let (piece, from, to) = (self.piece as u32, breaks[self.piece], breaks[self.piece + 1]);
            let (high, per_piece) = (if to < end { to } else { end }, 1.0 / (to - from));
            let cell = high - low;
            let kind =
                if 4.0 * cell < length { 0 } else { 1 + usize::from(2.0 * cell >= length && 2.0 * cell >= to - from) };
            let rule = &self.rules.0[kind];
            let (rule, share) = (&rule[..rule.len() - usize::from(high < last)], cell * per_domain);
            if self.places.len() < self.count + rule.len() + 3 {
                self.grow(rule.len() + 3, cx)?;
            }
            let (places, weights) =
                (&mut self.places[self.count..][..rule.len()], &mut self.weights[self.count..][..rule.len()]);
            cx.reserve(probes, rule.len() + 3)?;
            for ((&(node, own), place), weight) in rule.iter().zip(places).zip(&mut *weights) {
                probes.push(Probe { at: (low - from + node * cell) * per_piece, piece, order: 0 });
                (*place, *weight) = ((low - start + node * cell) * per_span, own * share);
            }
            weights[0] += std::mem::replace(&mut self.carried, rule[0].1 * share);
            self.count += rule.len();
            self.piece += usize::from(high == to);
            low = high;
        }
        while !self.count.is_multiple_of(4) {
            probes.push(probes[probes.len() - 1]);
            (self.places[self.count], self.weights[self.count]) = (self.places[self.count - 1], 0.0);
            self.count += 1;
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, more: usize, cx: &Context) -> Result<()> {
        for values in [&mut self.places, &mut self.weights] {
            let added = values.len() + more + 64;
            cx.reserve(values, added)?;
            values.resize(values.len() + added, 0.0);
        }
        Ok(())
    }
}
