//! A spline in space as its Bézier pieces, which are quick to evaluate at scattered places.

use super::range::interval;
use crate::geometry::affine::{Affine, Point, difference, moved, point, scaled};
use crate::geometry::spline::Spline;
use crate::geometry::spline::pieces::Pieces;
use crate::kernel::quad::{self, Quad};
use crate::kernel::{Axis, MAX_DEGREE, rounding};
use crate::{Context, Result};

/// A curve counts as a surface of degree 0 over [0, 1] in v.
#[derive(Debug)]
pub(crate) struct Patches {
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
    pub(crate) fn new(spline: &Spline, placement: &Affine, cx: &Context) -> Result<Self> {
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
        for strip in 0..strips.count() {
            quad::transpose(strips.net(strip), p + 1, 1, &mut columns);
            let pieces = Pieces::new(across, &columns, cx)?;
            let start = patches.nets.len();
            cx.extend(&mut patches.nets, pieces.nets().iter().copied())?;
            for (piece, net) in patches.nets[start..].chunks_exact_mut((p + 1) * (q + 1)).enumerate() {
                quad::transpose(pieces.net(piece), q + 1, 1, net);
            }
            patches.breaks[1] = pieces.breaks;
        }
        Ok(patches)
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
        let sums = match self.degrees[0].max(self.degrees[1]) {
            ..6 => self.homogeneous_jet::<N, 6>(at),
            6..26 => self.homogeneous_jet::<N, 26>(at),
            _ => self.homogeneous_jet::<N, { MAX_DEGREE + 1 }>(at),
        };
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

    /// `ROOM` is above both degrees. It keeps the basis functions on the stack.
    fn homogeneous_jet<const N: usize, const ROOM: usize>(&self, at: [f64; 2]) -> [Quad; N] {
        const ORDERS: [[usize; 2]; 6] = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]];
        let ((net, region), [p, q], orders) = (self.piece_at(at), self.degrees, N / 3 + 1);
        let (mut along, mut across) = ([[0.0; 3]; ROOM], [[0.0; 3]; ROOM]);
        bernstein(region[0], at[0], orders, &mut along[..=p]);
        bernstein(region[1], at[1], orders, &mut across[..=q]);
        let mut sums = [quad::ZERO; N];
        for (row, outer) in net.chunks_exact(q + 1).zip(&along) {
            let mut in_row = [quad::ZERO; 3];
            for (&control, inner) in row.iter().zip(&across) {
                (0..orders).for_each(|order| in_row[order] = quad::plus(in_row[order], inner[order], control));
            }
            for (sum, [in_u, in_v]) in sums.iter_mut().zip(ORDERS) {
                *sum = quad::plus(*sum, outer[in_u], in_row[in_v]);
            }
        }
        sums
    }
}

/// Fills in the Bernstein polynomials over `range` at `t`, each with its derivatives below the order `orders`.
#[inline(always)]
fn bernstein(range: [f64; 2], t: f64, orders: usize, values: &mut [[f64; 3]]) {
    let slope = 1.0 / (range[1] - range[0]);
    let (rising, falling) = ((t - range[0]) * slope, (range[1] - t) * slope);
    values[0] = [1.0, 0.0, 0.0];
    for degree in 1..values.len() {
        let mut before = [0.0; 3];
        for value in &mut values[..=degree] {
            let own = *value;
            for order in 0..orders {
                value[order] = falling * own[order] + rising * before[order];
                if order > 0 {
                    value[order] += order as f64 * slope * (before[order - 1] - own[order - 1]);
                }
            }
            before = own;
        }
    }
}
