//! Local homogeneous coordinates, in which rounding errors depend on the size of a model and not on its place.

use super::Net;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{self, larger};
use crate::kernel::simd::specialised;
use crate::{Context, Result};

/// The least weight after scaling. The proofs count on it to rule out underflow, and valid input stays above it.
const LIGHTEST: f64 = 1e-61;

/// The points that are lifted between two chances to cancel.
const BATCH: usize = 4096;

/// An origin, and a power of two that brings the points around it to a size near 1.
pub(crate) struct LocalFrame<'a> {
    origin: &'a [f64],
    pub(crate) scale: f64,
}

/// The rows and columns of a grid of control points that an operation looks at.
pub(crate) struct SubNet<'a> {
    pub(crate) net: &'a Net,
    pub(crate) ranges: [std::ops::Range<usize>; 2],
    /// The number of columns of the whole grid.
    pub(crate) columns: usize,
}

impl<'a> SubNet<'a> {
    pub(crate) fn whole(net: &'a Net) -> Self {
        Self { net, ranges: [0..1, 0..net.count()], columns: net.count() }
    }

    /// The indices of the part, as ranges that are contiguous in memory.
    fn runs(&self) -> impl Iterator<Item = std::ops::Range<usize>> + '_ {
        let (rows, columns) = (&self.ranges[0], &self.ranges[1]);
        let joined = if columns.len() == self.columns { rows.len() } else { 1 };
        let starts = rows.clone().step_by(joined).map(move |row| row * self.columns + columns.start);
        starts.map(move |start| start..start + joined * columns.len())
    }

    fn weights(&self) -> impl Iterator<Item = f64> + '_ {
        self.runs().flatten().map(|index| self.net.weight(index))
    }

    /// Whether the weights of this part differ. If they are all equal they cancel.
    pub(crate) fn is_rational(&self) -> bool {
        self.net.weights.is_some() && self.weights().zip(self.weights().skip(1)).any(|(weight, next)| weight != next)
    }

    /// The power of two that brings the largest weight near 1.
    pub(crate) fn weight_scale(&self) -> f64 {
        rounding::normaliser(self.weights().fold(0.0, f64::max))
    }
}

impl<'a> LocalFrame<'a> {
    pub(crate) fn new(origin: &'a [f64], parts: &[&SubNet]) -> Self {
        let (mut reach, dimension) = (0.0, origin.len());
        for part in parts {
            for run in part.runs() {
                let points = &part.net.points[run.start * dimension..run.end * dimension];
                specialised!(dimension == 3 => for point in points.chunks_exact(dimension) {
                    let offsets = point.iter().zip(&origin[..dimension]).map(|(value, origin)| (value - origin).abs());
                    reach = larger(reach, offsets.fold(0.0, larger));
                });
            }
        }
        Self { origin, scale: rounding::normaliser(reach) }
    }

    /// How many quads a homogeneous point takes. The last number of the last quad is its weight.
    pub(crate) fn blocks(&self) -> usize {
        self.origin.len() / 4 + 1
    }

    /// The homogeneous points of a part, within two roundings, and the largest distance of one from the origin.
    /// Weights are multiplied by `weight_scale`, or are all 1 without it.
    pub(crate) fn lift(&self, part: &SubNet, weight_scale: Option<f64>, cx: &Context) -> Result<(Vec<Quad>, f64)> {
        let (blocks, count) = (self.blocks(), part.ranges[0].len() * part.ranges[1].len());
        if let (&[x, y, z], None, true) = (self.origin, weight_scale, count == part.net.count()) {
            return self.lift_in_space([x, y, z, 0.0], &part.net.points, cx);
        }
        let mut lifted = cx.filled(count.saturating_mul(blocks), quad::ZERO)?;
        let (mut rest, mut farthest, mut total, dimension) = (&mut lifted[..], 0.0, 0.0, self.origin.len());
        for run in part.runs().flat_map(batches) {
            let slots;
            (slots, rest) = rest.split_at_mut(run.len() * blocks);
            let points = &part.net.points[run.start * dimension..run.end * dimension];
            specialised!(dimension == 3 => {
                let pairs = slots.chunks_exact_mut(dimension / 4 + 1).zip(points.chunks_exact(dimension));
                for (index, (slot, point)) in (run.start..).zip(pairs) {
                    let weight = weight_scale.map_or(1.0, |scale| part.net.weight(index) * scale);
                    let (slot, mut squared) = (slot.as_flattened_mut(), 0.0);
                    for ((slot, value), origin) in slot.iter_mut().zip(point).zip(&self.origin[..dimension]) {
                        let offset = (value - origin) * self.scale;
                        (*slot, squared) = (offset * weight, squared + offset * offset);
                    }
                    slot[slot.len() - 1] = weight;
                    farthest = larger(farthest, squared);
                    total += if weight >= LIGHTEST { squared * weight } else { f64::NAN };
                }
            });
            cx.tick(16 * blocks * run.len())?;
        }
        check_lifted(total).map(|()| (lifted, farthest.sqrt()))
    }

    /// The same for the commonest net: a whole one in space, without weights.
    fn lift_in_space(&self, origin: Quad, points: &[f64], cx: &Context) -> Result<(Vec<Quad>, f64)> {
        let (mut lifted, mut farthest, mut total) = (cx.with_capacity(points.len() / 3)?, 0.0, 0.0);
        for batch in points.as_chunks::<3>().0.chunks(BATCH) {
            lifted.extend(batch.iter().map(|&[x, y, z]| {
                let [x, y, z, _] = quad::scaled(self.scale, quad::minus([x, y, z, 0.0], origin));
                let squared = x * x + y * y + z * z;
                (farthest, total) = (larger(farthest, squared), total + squared);
                [x, y, z, 1.0]
            }));
            cx.tick(16 * batch.len())?;
        }
        check_lifted(total).map(|()| (lifted, farthest.sqrt()))
    }

    /// A `net` with its points moved into the frame.
    pub(crate) fn enter(&self, net: &Net) -> Result<Net> {
        let mut moved = net.try_clone()?;
        let pairs = moved.points.iter_mut().zip(self.origin.iter().cycle());
        pairs.for_each(|(value, origin)| *value = (*value - origin) * self.scale);
        Ok(moved)
    }

    /// The reverse of `lift`.
    pub(crate) fn lower(&self, lifted: &[Quad], weight_scale: Option<f64>, cx: &Context) -> Result<Net> {
        let (blocks, dimension, unscale) = (self.blocks(), self.origin.len(), 1.0 / self.scale);
        let mut points = cx.filled(lifted.len() / blocks * dimension, 0.0)?;
        specialised!(dimension == 3 => {
            for (point, lifted) in points.chunks_exact_mut(dimension).zip(lifted.chunks_exact(dimension / 4 + 1)) {
                let factor = if weight_scale.is_some() { 1.0 / quad::weight(lifted) } else { 1.0 };
                for ((value, offset), origin) in point.iter_mut().zip(lifted.as_flattened()).zip(&self.origin[..dimension]) {
                    *value = origin + offset * factor * unscale;
                }
            }
        });
        let weights = weight_scale.map(|scale| lifted.chunks_exact(blocks).map(|p| quad::weight(p) / scale).collect());
        Ok(Net { dimension, points, weights })
    }
}

/// Cuts a run of points into parts, between which the caller can cancel.
fn batches(run: std::ops::Range<usize>) -> impl Iterator<Item = std::ops::Range<usize>> {
    (0..run.len().div_ceil(BATCH)).map(move |i| run.start + i * BATCH..run.end.min(run.start + (i + 1) * BATCH))
}

/// Takes a sum to which every point has contributed.
fn check_lifted(total: f64) -> Result<()> {
    if !total.is_finite() {
        fail!(Unattainable, "a computed control point is not finite, or its weight is not positive or too small");
    }
    Ok(())
}
