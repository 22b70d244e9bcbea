//! Quadrature over the cells of the merged knots, and the sums that least squares needs from it. The nodes of a cell
//! come in groups of four, which share vector instructions.

use super::bundle::{CurveBundle, Weights};
use super::probes::{Probes, ValueProbe};
use crate::geometry::spline::Knots;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, specialised, vectorised};
use crate::kernel::{Side, lobatto};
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

/// Three quadrature rules, as groups of nodes and their weights: a coarse one for a cell that is a small part of the
/// result's span, a usual one, and a fine one for a cell that is most of both the span and the source's piece. Each has
/// nodes at the start and the middle, where errors peak. The node at the end is left to the next cell.
pub(super) struct Quadrature([Vec<[Quad; 2]>; 3]);

impl Quadrature {
    /// For a result of `degree`. With more `fineness` than 1, fewer peaks of the error are missed.
    pub(super) fn new(
        bundle: &CurveBundle,
        degree: usize,
        fineness: usize,
        cx: &Context,
    ) -> Result<std::sync::Arc<Self>> {
        // The finest rule is exact for a polynomial. Many pieces are each close to a low degree, and do without it.
        let own = if bundle.values.weights == Weights::Removed { bundle.degree.max(9) } else { bundle.degree };
        let own = if bundle.pieces() > 8 { own / 2 } else { own };
        let counts = [degree / 2 + 1, degree + 1, (degree + 1).max((own + degree + 2) / 2)];
        let groups = counts.map(|count| fineness * count.div_ceil(4));
        let rule = |groups: usize| {
            let nodes = lobatto::rule(4 * groups + 1);
            nodes.as_chunks::<4>().0.iter().map(|four| [four.map(|node| node.0), four.map(|node| node.1)]).collect()
        };
        cx.cached(groups, || Ok(Self(groups.map(rule))))
    }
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
}

impl Nodes {
    /// Also returns the probes of the nodes, and the Gram matrix of the B-splines on `knots`. Only a `free_end` needs
    /// a node of its own. If the nodes `favour_short` spans, the larger errors of long spans stay out of short ones,
    /// where they would be steep.
    pub(super) fn new(
        bundle: &CurveBundle,
        knots: &Knots,
        rules: &Quadrature,
        [free_end, favour_short]: [bool; 2],
        cx: &Context,
    ) -> Result<(Self, Probes, Banded)> {
        let (order, [start, end]) = (knots.degree + 1, knots.domain());
        let (mut nodes, mut probes) = (Self { order, spans: Vec::new(), basis: Vec::new() }, Probes::default());
        let mut gram = Banded { order, entries: cx.filled(knots.count().saturating_mul(order), 0.0)? };
        let piece = bundle.piece_at(start, Side::Start);
        let (pieces, spans) = (bundle.piece_at(end, Side::End) + 1 - piece, knots.count() - knots.degree);
        let [usual, finest] = [1, 2].map(|kind| rules.0[kind].len());
        let most = (pieces + spans) * usual + 2 * pieces.min(spans) * (finest - usual);
        cx.reserve(&mut probes.groups, most)?;
        cx.reserve(&mut nodes.basis, most.saturating_mul(order + 1))?;
        cx.reserve(&mut nodes.spans, spans)?;
        let walk = NodePlacement { bundle, knots, rules, piece, free_end, favour_short };
        vectorised!(|v| nodes.place(v, order, walk, &mut probes.groups, &mut gram.entries, cx), where order == 4)?;
        Ok((nodes, probes, gram))
    }

    /// Goes through the cells in order, and evaluates the B-splines by the recurrence of Cox and de Boor.
    #[inline(always)]
    fn place<V: QuadLanes>(
        &mut self,
        v: V,
        order: usize,
        NodePlacement { bundle, knots, rules, mut piece, free_end, favour_short }: NodePlacement,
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
            let per_cell = if favour_short { per_span * emphasis(around, per_domain) } else { per_domain };
            let (mut low, mut closes) = (start, free_end && end == last_knot);
            loop {
                let [from, to] = [bundle.breaks[piece], bundle.breaks[piece + 1]];
                let high = if to < end { to } else { end };
                let cell = high - low;
                let is_large = 2.0 * cell >= length && 2.0 * cell >= to - from;
                let rule = &rules.0[if 4.0 * cell < length { 0 } else { 1 + usize::from(is_large) }];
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
                    let weight = v.load(weights) * v.splat(share) + std::mem::replace(&mut extra, v);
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
        #[inline(always)]
        fn add<V: QuadLanes>(v: V, basis: &[Quad], samples: &[Quad], sums: &mut [Quad], stride: usize) {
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
        let (order, is_common) = (self.order, (self.order, width, stride) == (4, 1, 2));
        vectorised!(|v| {
            let (order, width, stride) = if is_common { (4, 1, 2) } else { (order, width, stride) };
            let mut groups = self.basis.chunks_exact(order + 1).zip(samples.chunks_exact(4 * width));
            for span in &self.spans {
                let sums = &mut moments[span.first_point * stride..][..order * stride];
                for (basis, samples) in groups.by_ref().take(span.groups) {
                    add(v, basis, samples, sums, stride);
                }
                cx.tick(32 * order * width * span.groups)?;
            }
            Ok(())
        }, where is_common == true)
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
            specialised!(order == 4 => specialised!(width == 1 => {
                self.measure(v, [order, width, if width == 1 { 1 } else { blocks }], rational, [samples, net], errors, cx)
            }))
        }, or self.measure(v, [order, width, blocks], rational, [samples, net], errors, cx))?;
        errors.iter_mut().for_each(|error| *error = error.sqrt());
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
fn emphasis(around: &[f64], per_domain: f64) -> f64 {
    let degree = around.len() / 2;
    let reach = (around[(degree + 1).min(2 * degree - 1)] - around[degree.max(2) - 2]) * per_domain;
    1.0 / (reach * reach).max(1e-30)
}

/// What the nodes are placed for, and the piece of the bundle at which that starts.
struct NodePlacement<'a> {
    bundle: &'a CurveBundle,
    knots: &'a Knots,
    rules: &'a Quadrature,
    piece: usize,
    free_end: bool,
    favour_short: bool,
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
