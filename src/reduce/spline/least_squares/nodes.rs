//! The B-splines at the quadrature nodes, and the sums that least squares needs from them, for any degree and width.

use super::emphasis::{Bins, bins_of};
use super::quadrature::Quadrature;
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;
use crate::kernel::simd::{QuadLanes, specialised, vectorised};
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::source::probes::{Probes, ValueProbe};
use crate::reduce::spline::tuning::BINS;
use crate::{Context, Result};

/// Binds `$name` to `$count` copies of `$zero`: in registers if that is known to be at most `$few`.
macro_rules! scratch {
    ($name:ident, $zero:expr, $count:expr, $few:expr) => {
        let (mut registers, mut spare, count) = ([$zero; $few], Vec::new(), $count);
        let $name = if count <= $few {
            &mut registers[..count]
        } else {
            spare.resize(count, $zero);
            &mut spare[..count]
        };
    };
}

/// How the spans count in the sum of squares.
#[derive(Clone, Copy)]
pub(super) enum Weighting<'a> {
    /// By their lengths, so that the sum is an integral.
    Length,
    /// Short ones more. The larger errors of long spans then stay out of short ones, where they would be steep.
    Slope,
    /// Each part of each span by a given weight.
    Given(&'a [Bins]),
}

/// What remains of the source after a fit with given weights, span by span.
pub(crate) struct Residuals {
    /// The largest error in each part of each span that is not empty. A weight that is not positive makes it infinite.
    pub(crate) peaks: Vec<Bins>,
    /// For each span, empty or not, the weighted products of its B-splines with each other and with the error.
    pub(crate) grams: Vec<f64>,
    pub(crate) moments: Vec<Quad>,
    /// For each span, empty or not, the weighted sum of the squared errors.
    pub(crate) costs: Vec<f64>,
}

/// A span that is not empty.
struct SpanNodes {
    first_point: usize,
    groups: usize,
}

pub(super) struct Nodes {
    order: usize,
    spans: Vec<SpanNodes>,
    /// For each group, the B-splines that act on it, then its weights.
    basis: Vec<Quad>,
    /// For each group, the parts of the span that its nodes lie in, if the weights were given.
    bins: Vec<[u8; 4]>,
}

impl Nodes {
    /// Also returns the probes of the nodes, and the Gram matrix of the B-splines on `knots`. Only a `free_end` needs
    /// a node of its own.
    pub(super) fn new(
        bundle: &CurveBundle,
        knots: &Knots,
        rules: &Quadrature,
        free_end: bool,
        weighting: Weighting,
        cx: &Context,
    ) -> Result<(Self, Probes, Banded)> {
        let (order, [start, end]) = (knots.degree + 1, knots.domain());
        let mut nodes = Self { order, spans: Vec::new(), basis: Vec::new(), bins: Vec::new() };
        let mut gram = Banded { order, entries: cx.filled(knots.count().saturating_mul(order), 0.0)? };
        let (piece, spans, mut probes) =
            (bundle.at(start, Side::Start), knots.count() - knots.degree, Probes::default());
        let most = rules.most_groups(bundle.at(end, Side::End) + 1 - piece, spans);
        cx.reserve(&mut probes.groups, most)?;
        cx.reserve(&mut nodes.basis, most.saturating_mul(order + 1))?;
        cx.reserve(&mut nodes.spans, spans)?;
        let walk = NodePlacement { bundle, knots, rules, piece, free_end, weighting };
        vectorised!(|v| nodes.place(v, order, walk, &mut probes.groups, &mut gram.entries, cx), where order == 4)?;
        Ok((nodes, probes, gram))
    }

    /// Goes through the cells in order, and evaluates the B-splines by the recurrence of Cox and de Boor.
    #[inline(always)]
    fn place<V: QuadLanes>(
        &mut self,
        v: V,
        order: usize,
        NodePlacement { bundle, knots, rules, mut piece, free_end, weighting }: NodePlacement,
        groups: &mut Vec<ValueProbe>,
        gram: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let (degree, [first, last], last_knot) = (order - 1, bundle.domain(), knots.domain()[1]);
        let (per_domain, mut carried) = (1.0 / (last - first), v);
        scratch!(local, 0.0, 2 * degree, 6);
        scratch!(reciprocals, 0.0, order * degree / 2, 6);
        scratch!(sums, v, order * order, 16);
        scratch!(values, v, order, 4);
        scratch!(record, quad::ZERO, order + 1, 5);
        for (first_point, around) in knots.values[1..knots.values.len() - 1].windows(2 * degree).enumerate() {
            let (start, end) = (around[degree - 1], around[degree]);
            if start == end {
                continue;
            }
            let (length, per_span, before) = (end - start, 1.0 / (end - start), groups.len());
            for i in 0..2 * degree {
                local[i] = (around[i] - start) * per_span;
            }
            for level in 1..order {
                for i in 0..level {
                    reciprocals[level * (level - 1) / 2 + i] = 1.0 / (local[degree + i] - local[degree + i - level]);
                }
            }
            sums.fill(v);
            let (per_cell, given) = match weighting {
                Weighting::Length => (per_domain, None),
                Weighting::Slope => (per_span * slope_weight(around, per_domain), None),
                Weighting::Given(weights) => (per_span, Some(&weights[self.spans.len()])),
            };
            let (mut low, mut closes) = (start, free_end && end == last_knot);
            loop {
                let [from, to] = [bundle.breaks[piece], bundle.breaks[piece + 1]];
                let high = if to < end { to } else { end };
                let cell = high - low;
                let rule = rules.rule(cell, length, to - from);
                // The node at a free end is a cell without length, which has only the weight that is carried to it.
                let rule = if low == end { &rule[..1] } else { rule };
                let (per_piece, share) = (v.splat(1.0 / (to - from)), cell * per_cell);
                // Zeros in place of the product would compile to an instruction that Valgrind 3.19 does not know.
                let first_weight = v.load(rule[0][1]) * v.load([1.0, 0.0, 0.0, 0.0]) * v.splat(share);
                let mut extra = std::mem::replace(&mut carried, first_weight);
                for &[nodes, weights] in rule {
                    let offset = v.load(nodes) * v.splat(cell);
                    groups.push(ValueProbe { at: ((v.splat(low - from) + offset) * per_piece).quad(), piece });
                    let x = (v.splat(low - start) + offset) * v.splat(per_span);
                    let mut weight = v.load(weights) * v.splat(share) + std::mem::replace(&mut extra, v);
                    if let Some(given) = given {
                        let bins = bins_of(x.quad());
                        let part = |node: usize| given[usize::from(bins[node]) % BINS];
                        weight = weight * v.load([part(0), part(1), part(2), part(3)]);
                        self.bins.push(bins);
                    }
                    values[0] = v.splat(1.0);
                    for level in 1..order {
                        let mut carry = v;
                        for i in 0..level {
                            let value = values[i] * v.splat(reciprocals[level * (level - 1) / 2 + i]);
                            let falling = value * (v.splat(local[degree + i]) - x);
                            values[i] = if i == 0 { falling } else { carry + falling };
                            carry = value * (x - v.splat(local[degree + i - level]));
                        }
                        values[level] = carry;
                    }
                    for i in 0..order {
                        let weighted = weight * values[i];
                        for j in 0..order - i {
                            sums[i * order + j] = sums[i * order + j] + weighted * values[i + j];
                        }
                        record[i] = values[i].quad();
                    }
                    record[order] = weight.quad();
                    self.basis.extend_from_slice(record);
                }
                cx.tick(16 * order * order * rule.len())?;
                low = high;
                piece += usize::from(high == to && high < last_knot);
                if low == end && !std::mem::take(&mut closes) {
                    break;
                }
            }
            self.spans.push(SpanNodes { first_point, groups: groups.len() - before });
            let gram = &mut gram[first_point * order..][..order * order];
            for i in 0..order {
                for entry in i * order..i * order + order - i {
                    gram[entry] += sums[entry].total();
                }
            }
        }
        Ok(())
    }

    /// Adds the integral of the samples against each B-spline to `moments`, whose rows are `stride` apart.
    pub(super) fn integrate(
        &self,
        (samples, width): (&[Quad], usize),
        (moments, stride): (&mut [Quad], usize),
        cx: &Context,
    ) -> Result<()> {
        let order = self.order;
        vectorised!(|v| match (order, width, stride) {
            (4, 1, 2) => self.add_all(v, [4, 1, 2], samples, moments, cx),
            (4, ..) => self.add_all(v, [4, width, stride], samples, moments, cx),
            _ => self.add_all(v, [order, width, stride], samples, moments, cx),
        }, or self.add_all(v, [order, width, stride], samples, moments, cx))
    }

    #[inline(always)]
    fn add_all<V: QuadLanes>(
        &self,
        v: V,
        [order, width, stride]: [usize; 3],
        samples: &[Quad],
        moments: &mut [Quad],
        cx: &Context,
    ) -> Result<()> {
        let mut groups = self.basis.chunks_exact(order + 1).zip(samples.chunks_exact(4 * width));
        for span in &self.spans {
            let sums = &mut moments[span.first_point * stride..][..order * stride];
            for (basis, samples) in groups.by_ref().take(span.groups) {
                add_moments(v, basis, samples, sums, stride);
            }
            cx.tick(32 * order * width * span.groups)?;
        }
        Ok(())
    }

    /// Writes the largest error of `net` at the nodes of each span, over all rows. A weight that is not positive counts
    /// as an infinite error.
    pub(super) fn errors(
        &self,
        bundle: &CurveBundle,
        samples: &[Quad],
        net: &[Quad],
        errors: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let (order, width, blocks) = (self.order, bundle.width, bundle.values.blocks);
        let (rational, errors) = (bundle.values.weights == Weights::Kept, &mut errors[..self.spans.len()]);
        vectorised!(|v| {
            specialised!(order == 4 => specialised!(blocks == 1 => {
                self.measure(v, [order, width, blocks], rational, [samples, net], errors, cx)
            }))
        }, or self.measure(v, [order, width, blocks], rational, [samples, net], errors, cx))?;
        errors.iter_mut().for_each(|error| *error = error.sqrt());
        Ok(())
    }

    /// What `net` leaves of the samples. The weights must have been given.
    pub(super) fn residuals(
        &self,
        bundle: &CurveBundle,
        samples: &[Quad],
        net: &[Quad],
        cx: &Context,
    ) -> Result<Residuals> {
        let (order, width, blocks) = (self.order, bundle.width, bundle.values.blocks);
        let (spans, rational) = (net.len() / width + 1 - order, bundle.values.weights == Weights::Kept);
        let mut found = Residuals {
            peaks: cx.filled(self.spans.len(), Bins::default())?,
            grams: cx.filled(spans.saturating_mul(order * order), 0.0)?,
            moments: cx.filled(spans.saturating_mul(order * width), quad::ZERO)?,
            costs: cx.filled(spans, 0.0)?,
        };
        let is_common = (order, width, rational) == (4, 1, false);
        vectorised!(|v| {
            let (sizes, rational) = if is_common { ([4, 1, 1], false) } else { ([order, width, blocks], rational) };
            self.gather(v, sizes, rational, [samples, net], &mut found, cx)
        }, where is_common == true)?;
        Ok(found)
    }

    #[inline(always)]
    fn gather<V: QuadLanes>(
        &self,
        v: V,
        [order, width, blocks]: [usize; 3],
        rational: bool,
        [samples, net]: [&[Quad]; 2],
        found: &mut Residuals,
        cx: &Context,
    ) -> Result<()> {
        let mut groups = self.basis.chunks_exact(order + 1).zip(samples.chunks_exact(4 * width)).zip(&self.bins);
        scratch!(products, v, order * order, 16);
        scratch!(gaps, quad::ZERO, 4 * width, 4);
        for (&SpanNodes { first_point, groups: count }, peaks) in self.spans.iter().zip(&mut found.peaks) {
            let (points, mut cost) = (&net[first_point * width..][..order * width], v);
            let moments = &mut found.moments[first_point * order * width..][..order * width];
            products.fill(v);
            for ((basis, samples), bins) in groups.by_ref().take(count) {
                let (weight, mut largest) = (v.load(basis[order]), v);
                for node in 0..4 {
                    for lane in 0..width {
                        let mut left = v.load(samples[node * width + lane]);
                        for i in 0..order {
                            left = left - v.splat(basis[i][node]) * v.load(points[i * width + lane]);
                        }
                        gaps[node * width + lane] = left.quad();
                    }
                }
                for row in 0..width / blocks {
                    let squares =
                        squared_gaps(v, &basis[..order], [samples, points], row * blocks..(row + 1) * blocks, rational);
                    (largest, cost) = (squares.larger(largest), cost + weight * squares);
                }
                for (&bin, error) in bins.iter().zip(largest.sqrt().quad()) {
                    let peak = &mut peaks[usize::from(bin) % BINS];
                    *peak = larger(*peak, error);
                }
                add_moments(v, basis, gaps, moments, width);
                for i in 0..order {
                    for j in 0..i + 1 {
                        products[i * order + j] =
                            products[i * order + j] + weight * v.load(basis[i]) * v.load(basis[j]);
                    }
                }
            }
            let gram = &mut found.grams[first_point * order * order..][..order * order];
            for i in 0..order {
                for j in 0..i + 1 {
                    let product = products[i * order + j].total();
                    (gram[i * order + j], gram[j * order + i]) = (product, product);
                }
            }
            if rational && points.chunks_exact(blocks).any(|point| quad::weight(point) <= 0.0) {
                peaks.fill(f64::INFINITY);
            }
            found.costs[first_point] = cost.total();
            cx.tick(64 * order * width * count)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn measure<V: QuadLanes>(
        &self,
        v: V,
        [order, width, blocks]: [usize; 3],
        rational: bool,
        [samples, net]: [&[Quad]; 2],
        squares: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let mut groups = self.basis.chunks_exact(order + 1).zip(samples.chunks_exact(4 * width));
        for (index, span) in self.spans.iter().enumerate() {
            let (points, mut largest) = (&net[span.first_point * width..][..order * width], v);
            for (group, (basis, samples)) in groups.by_ref().take(span.groups).enumerate() {
                let mut row = 0;
                while row < width {
                    largest = squared_gaps(v, &basis[..order], [samples, points], row..row + blocks, rational)
                        .larger(largest);
                    row += blocks;
                }
                // The node on a knot stands for the span before it too.
                if group == 0 && index > 0 && largest.quad()[0] > squares[index - 1] {
                    squares[index - 1] = largest.quad()[0];
                }
            }
            let sound = !rational || points.chunks_exact(blocks).all(|point| quad::weight(point) > 0.0);
            squares[index] = if sound { largest.largest() } else { f64::INFINITY };
            cx.tick(32 * order * width * span.groups)?;
        }
        Ok(())
    }
}

/// The weight of the middle span of the knots `around`: its error over its length is about the error of the slope. The
/// length includes its neighbours, since a sliver that outweighed them by far would make the equations singular.
fn slope_weight(around: &[f64], per_domain: f64) -> f64 {
    let degree = around.len() / 2;
    let reach = (around[(degree + 1).min(2 * degree - 1)] - around[degree.max(2) - 2]) * per_domain;
    1.0 / (reach * reach).max(1e-30)
}

/// What the nodes are placed for, and the piece of the bundle at which that starts.
struct NodePlacement<'a> {
    bundle: &'a CurveBundle<'a>,
    knots: &'a Knots,
    rules: &'a Quadrature,
    piece: usize,
    free_end: bool,
    weighting: Weighting<'a>,
}

/// The squared distances between four samples and the spline with `points`, in the row that has these `lanes`.
#[inline(always)]
fn squared_gaps<V: QuadLanes>(
    v: V,
    basis: &[Quad],
    [samples, points]: [&[Quad]; 2],
    lanes: std::ops::Range<usize>,
    rational: bool,
) -> V {
    #[inline(always)]
    fn spline<V: QuadLanes>(v: V, basis: &[Quad], points: &[Quad], width: usize, [lane, c]: [usize; 2]) -> V {
        let mut value = v.load(basis[0]) * v.splat(points[lane][c]);
        for j in 1..basis.len() {
            value = value + v.load(basis[j]) * v.splat(points[j * width + lane][c]);
        }
        value
    }
    let (width, last, mut squares) = (samples.len() / 4, lanes.end - 1, v);
    let mut weights = [v; 2];
    // The weights are in the last lane, so that goes first.
    for lane in lanes.rev() {
        let wanted = v.across([0, 1, 2, 3].map(|node| samples[node * width + lane]));
        if rational && lane == last {
            weights = [wanted[3], spline(v, basis, points, width, [lane, 3])];
        }
        for (c, &wanted) in wanted[..4 - usize::from(lane == last)].iter().enumerate() {
            let found = spline(v, basis, points, width, [lane, c]);
            let gap = if rational { wanted / weights[0] - found / weights[1] } else { wanted - found };
            squares = squares + gap * gap;
        }
    }
    squares
}

/// Adds the weighted `samples` at one group of nodes, times each B-spline, to `sums`, whose rows are `stride` apart.
#[inline(always)]
fn add_moments<V: QuadLanes>(v: V, basis: &[Quad], samples: &[Quad], sums: &mut [Quad], stride: usize) {
    let (order, width) = (basis.len() - 1, samples.len() / 4);
    for i in 0..order {
        let [a, b, c, d] = (v.load(basis[i]) * v.load(basis[order])).spread();
        for (lane, sum) in sums[i * stride..][..width].iter_mut().enumerate() {
            let first = a * v.load(samples[lane]) + b * v.load(samples[width + lane]);
            let second = c * v.load(samples[2 * width + lane]) + d * v.load(samples[3 * width + lane]);
            *sum = (v.load(*sum) + (first + second)).quad();
        }
    }
}
