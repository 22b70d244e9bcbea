//! A spline in space as its Bézier pieces, which are quick to evaluate at scattered places.

use super::range::interval;
use crate::geometry::affine::{Affine, Point, difference, moved, point, scaled};
use crate::geometry::spline::Spline;
use crate::geometry::spline::pieces::Pieces;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{Plain, QuadLanes, vectorised};
use crate::kernel::{Axis, MAX_DEGREE, rounding};
use crate::{Context, Result};

/// One over 1, 2, 3 and so on, which lead from one binomial coefficient to the next.
static INVERSES: [f64; MAX_DEGREE + 1] = {
    let (mut inverses, mut i) = ([0.0; MAX_DEGREE + 1], 0);
    while i <= MAX_DEGREE {
        inverses[i] = 1.0 / (i + 1) as f64;
        i += 1;
    }
    inverses
};

/// A curve counts as a surface of degree 0 over [0, 1] in v.
#[derive(Debug)]
pub(crate) struct Patches {
    /// The number by which its owner knows the spline, and the map that has been applied to it.
    pub(crate) key: usize,
    pub(crate) placement: Affine,
    pub(crate) degrees: [usize; 2],
    /// The distinct knots of the domain.
    pub(crate) breaks: [Vec<f64>; 2],
    /// The control points are relative to this, so that distance from the origin costs no accuracy.
    pub(crate) origin: Point,
    /// No control point of the spline is further from `origin` in any coordinate.
    pub(crate) reach: f64,
    /// Otherwise all weights are 1.
    pub(crate) is_rational: bool,
    /// The homogeneous control points of one piece after the other. Both run fastest in v.
    nets: Vec<Quad>,
}

impl Patches {
    /// The pieces of a spline of up to three dimensions, after a `placement`.
    pub(crate) fn new(spline: &Spline, key: usize, placement: &Affine, cx: &Context) -> Result<Self> {
        let net = &spline.net;
        let (origin, scale) = (placement.apply(point(net.point(0))), rounding::normaliser(net.weight(0)));
        let (mut reach, is_rational) = (0.0, (0..net.count()).any(|index| net.weight(index) != net.weight(0)));
        let homogeneous = cx.collect((0..net.count()).map(|index| {
            let [x, y, z] = difference(placement.apply(point(net.point(index))), origin);
            reach = rounding::largest(&[reach, x, y, z]);
            quad::scaled(if is_rational { net.weight(index) * scale } else { 1.0 }, [x, y, z, 1.0])
        }))?;
        require!(homogeneous.as_flattened().iter().all(|x| x.is_finite()), "the placed control points are too large");
        let strips = Pieces::new(&spline.knots[0], &homogeneous, cx)?;
        let mut patches = Self {
            key,
            placement: *placement,
            degrees: spline.shape().degrees(),
            breaks: [cx.copied(&strips.breaks)?, vec![0.0, 1.0]],
            origin,
            reach,
            is_rational,
            nets: Vec::new(),
        };
        let Some(across) = spline.knots.get(1) else {
            return Ok(Self { nets: cx.copied(strips.nets())?, ..patches });
        };
        let ([p, q], mut columns) = (patches.degrees, cx.copied(strips.net(0))?);
        let size = (p + 1) * (q + 1);
        cx.reserve(&mut patches.nets, strips.count().saturating_mul(across.spans().count()).saturating_mul(size))?;
        for strip in 0..strips.count() {
            quad::transpose(strips.net(strip), p + 1, 1, &mut columns);
            let pieces = Pieces::new(across, &columns, cx)?;
            let start = patches.nets.len();
            cx.extend(&mut patches.nets, pieces.nets().iter().copied())?;
            for (piece, net) in patches.nets[start..].chunks_exact_mut(size).enumerate() {
                quad::transpose(pieces.net(piece), q + 1, 1, net);
            }
            patches.breaks[1] = pieces.breaks;
        }
        Ok(patches)
    }

    /// What tells two placed splines apart in a table.
    pub(crate) fn identity(&self) -> (usize, [[u64; 3]; 4]) {
        (self.key, self.placement.bits())
    }

    pub(crate) fn ends(&self, axis: Axis) -> [f64; 2] {
        [self.breaks[axis][0], self.breaks[axis][self.breaks[axis].len() - 1]]
    }

    /// The control points and the box of the piece that holds a place.
    pub(crate) fn piece_at(&self, at: [f64; 2]) -> (&[Quad], [[f64; 2]; 2]) {
        let [us, vs] = &self.breaks;
        let (i, j, size) = (interval(us, at[0]), interval(vs, at[1]), (self.degrees[0] + 1) * (self.degrees[1] + 1));
        (&self.nets[(i * (vs.len() - 1) + j) * size..][..size], [[us[i], us[i + 1]], [vs[j], vs[j + 1]]])
    }

    /// The first `N` of the point and its derivatives in u, v, uu, uv and vv. `N` is 1, 3 or 6.
    pub(super) fn jet<const N: usize>(&self, at: [f64; 2]) -> [Point; N] {
        let ((net, region), [p, q]) = (self.piece_at(at), self.degrees);
        let sums = match p.max(q) {
            ..8 => vectorised!(|v| homogeneous_jet::<_, N, 8>(v, [p, q], net, region, at), where q == 0 | 1 | 2 | 3),
            8..26 => vectorised!(|v| homogeneous_jet::<_, N, 26>(v, [p, q], net, region, at)),
            _ => homogeneous_jet::<_, N, { MAX_DEGREE + 1 }>(Plain::ZERO, [p, q], net, region, at),
        };
        if !self.is_rational {
            return std::array::from_fn(|k| {
                if k == 0 { moved(self.origin, 1.0, point(&sums[0])) } else { point(&sums[k]) }
            });
        }
        // The rule for the derivatives of a product, solved for those of the Cartesian point.
        const LOWER: [&[(usize, usize)]; 6] = [
            &[],
            &[(0, 1)],
            &[(0, 2)],
            &[(0, 3), (1, 1), (1, 1)],
            &[(0, 4), (1, 2), (2, 1)],
            &[(0, 5), (2, 2), (2, 2)],
        ];
        let (mut jet, per_weight) = ([[0.0; 3]; N], 1.0 / sums[0][3]);
        for k in 0..N {
            let rest = LOWER[k].iter().fold(point(&sums[k]), |rest, &(own, w)| moved(rest, -sums[w][3], jet[own]));
            jet[k] = scaled(per_weight, rest);
        }
        jet[0] = moved(self.origin, 1.0, jet[0]);
        jet
    }
}

/// `ROOM` is above both degrees. It keeps the basis functions on the stack.
#[inline(always)]
fn homogeneous_jet<V: QuadLanes, const N: usize, const ROOM: usize>(
    v: V,
    [p, q]: [usize; 2],
    net: &[Quad],
    region: [[f64; 2]; 2],
    at: [f64; 2],
) -> [Quad; N] {
    const ORDERS: [[usize; 2]; 6] = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]];
    let (orders, mut along, mut across) = (N / 3 + 1, [[0.0; 3]; ROOM], [[0.0; 3]; ROOM]);
    bernstein(region[0], at[0], orders, &mut along[..=p]);
    bernstein(region[1], at[1], orders, &mut across[..=q]);
    let mut sums = [v; N];
    for (i, outer) in along[..=p].iter().enumerate() {
        let mut in_row = [v; 3];
        for (&control, inner) in net[i * (q + 1)..][..=q].iter().zip(&across) {
            for order in 0..orders {
                in_row[order] = in_row[order] + v.splat(inner[order]) * v.load(control);
            }
        }
        for k in 0..N {
            sums[k] = sums[k] + v.splat(outer[ORDERS[k][0]]) * in_row[ORDERS[k][1]];
        }
    }
    sums.map(V::quad)
}

/// Fills zeroed `values` with the Bernstein polynomials over `range` at `t`, each with its derivatives below the order
/// `orders`. A derivative of order k is a difference of the polynomials whose degree is lower by k.
#[inline(always)]
fn bernstein(range: [f64; 2], t: f64, orders: usize, values: &mut [[f64; 3]]) {
    let (slope, base) = (1.0 / (range[1] - range[0]), values.len().saturating_sub(orders));
    let (rising, falling) = ((t - range[0]) * slope, (range[1] - t) * slope);
    let (mut up, mut down, mut binomial) = (1.0, 1.0, 1.0);
    for (i, value) in values[..=base].iter_mut().enumerate() {
        value[0] = binomial * up;
        (up, binomial) = (up * rising, binomial * (f64::from((base - i) as u32) * INVERSES[i]));
    }
    for value in values[..=base].iter_mut().rev() {
        (value[0], down) = (value[0] * down, down * falling);
    }
    for degree in base + 1..values.len() {
        let (rate, mut before) = (f64::from(degree as u32) * slope, [0.0; 3]);
        for value in &mut values[..=degree] {
            let own = *value;
            *value = [falling * own[0] + rising * before[0], rate * (before[0] - own[0]), rate * (before[1] - own[1])];
            before = own;
        }
    }
}
