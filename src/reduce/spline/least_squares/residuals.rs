//! What a fit leaves of the source at the quadrature nodes: the error of each span, or all that high effort needs.

use super::emphasis::Bins;
use super::nodes::{Nodes, SpanNodes, add_moments, scratch};
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;
use crate::kernel::simd::{QuadLanes, specialised, vectorised};
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::tuning::BINS;
use crate::{Context, Result};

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

impl Nodes {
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
