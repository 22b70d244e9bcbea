//! Enclosures of a spline and its derivatives over a box within one of its pieces, from the convex hull.

use super::enclosure::{Enclosure, size};
use crate::algebra::{Ball, Polynomial, Region};
use crate::geometry::affine::{Point, moved, point, scaled};
use crate::geometry::bezier::Shape;
use crate::geometry::exact::Patches;
use crate::geometry::spline::cut::{ROUNDINGS_PER_DEGREE, restrict};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{gamma, larger, smaller};
use crate::kernel::simd::vectorised;

/// The control points of a polynomial over a box. They run fastest in u, unlike those of a piece.
struct BoxNet {
    degrees: [usize; 2],
    net: Vec<Quad>,
}

impl BoxNet {
    /// Cuts the net of a `piece` over the first of two boxes down to the second.
    fn new([p, q]: [usize; 2], piece: &[Quad], [whole, part]: [Region; 2]) -> Self {
        let mut net = [piece, piece].concat();
        let (result, turned) = net.split_at_mut(piece.len());
        if whole[0] != part[0] {
            restrict(p, piece, q + 1, [whole[0], part[0]], result);
        }
        quad::transpose(result, p + 1, 1, turned);
        if whole[1] != part[1] {
            restrict(q, turned, p + 1, [whole[1], part[1]], result);
        } else {
            result.copy_from_slice(turned);
        }
        net.truncate(piece.len());
        Self { degrees: [p, q], net }
    }

    fn mapped(&self, change: impl Fn(Quad) -> Quad) -> Self {
        Self { degrees: self.degrees, net: self.net.iter().map(|&control| change(control)).collect() }
    }

    /// The enclosure of the first three coordinates. A polynomial lies within the hull of its control points, and an
    /// affine map has its own values as control points, so the differences of the two bound their distance. Any affine
    /// map would give a true bound. The net is left with those differences.
    #[inline(always)]
    fn hull(&mut self) -> Enclosure {
        let ([p, q], net) = (self.degrees, &mut self.net);
        let [a, b, c, d] = [0, p, q * (p + 1), net.len() - 1].map(|corner| net[corner]);
        let slopes = [[b, a, d, c], [c, a, d, b]]
            .map(|[w, x, y, z]| quad::mix(0.25, quad::minus(w, x), 0.25, quad::minus(y, z)));
        let steps = [p, q].map(|degree| 2.0 / degree.max(1) as f64);
        let (mut low, mut high, mut total) = ([f64::MAX; 4], [f64::MIN; 4], quad::ZERO);
        for (row, j) in net.chunks_exact_mut(p + 1).zip(0_u32..) {
            let middle = quad::scaled(f64::from(j) * steps[1] - 1.0, slopes[1]);
            for (control, i) in row.iter_mut().zip(0_u32..) {
                *control = quad::minus(*control, quad::plus(middle, f64::from(i) * steps[0] - 1.0, slopes[0]));
                low = std::array::from_fn(|k| smaller(low[k], control[k]));
                high = std::array::from_fn(|k| larger(high[k], control[k]));
                total = quad::sum(total, *control);
            }
        }
        let centre = quad::mix(0.5, low, 0.5, high);
        let square =
            net.iter().fold(0.0, |most, &rest| larger(most, quad::squared_length(&[quad::minus(rest, centre)])));
        // The total is undefined if any coordinate is, which the comparisons would hide.
        let radius = if quad::total(total).is_finite() { (square + f64::MIN_POSITIVE).sqrt() } else { f64::INFINITY };
        Enclosure { centre: point(&centre), slopes: slopes.map(|slope| point(&slope)), radius }
    }

    /// Divides by the weights. Returns the largest difference of neighbouring weights along each axis, as a share of the
    /// least weight.
    #[inline(always)]
    fn project(&mut self) -> [f64; 2] {
        let (net, row) = (&mut self.net, self.degrees[0] + 1);
        let step = |apart: usize, net: &[Quad]| {
            net.iter().zip(&net[apart..]).fold(0.0, |most, (a, b)| larger(most, (a[3] - b[3]).abs()))
        };
        let steps = [net.chunks_exact(row).map(|row| step(1, row)).fold(0.0, larger), step(row, net)];
        let least = net.iter().fold(f64::MAX, |least, control| smaller(least, control[3]));
        net.iter_mut().for_each(|control| *control = quad::scaled(1.0 / control[3], *control));
        steps.map(|step| step / least)
    }
}

/// The piece that holds a box, with its own box and that one. A box that reaches out of it by rounding is cut back.
fn piece(patches: &Patches, region: Region) -> (&[Quad], [Region; 2]) {
    let (piece, whole) = patches.piece_at(region.map(|[a, b]| 0.5 * (a + b)));
    (piece, [whole, [0, 1].map(|k| region[k].map(|t| smaller(larger(whole[k][0], t), whole[k][1])))])
}

/// The relative error of a control point. It is an average with positive factors, first for the piece and then for the
/// box, and the hull adds a few roundings at the size of the net.
fn rounding(patches: &Patches) -> f64 {
    gamma(4 * ROUNDINGS_PER_DEGREE * (patches.degrees[0] + patches.degrees[1]) + 256)
}

/// The spline itself.
///
/// With weights, the control points' own affine values average to the map's value at a shifted place. The shift is
/// Σ wᵢ Bᵢ(x) (i / p − x) / w = x (1 − x) w′ / (p w), as a share of the box's width, which is 2.
pub(super) fn position(patches: &Patches, region: Region) -> Enclosure {
    let (piece, regions) = piece(patches, region);
    let mut net = BoxNet::new(patches.degrees, piece, regions);
    let (steps, own) = vectorised!(|_| (if patches.is_rational { net.project() } else { [0.0; 2] }, net.hull()));
    let shift = 0.5 * (steps[0] * size(own.slopes[0]) + steps[1] * size(own.slopes[1]));
    let noise = 16.0 * rounding(patches) * patches.reach + gamma(4) * size(patches.origin);
    Enclosure { centre: moved(own.centre, 1.0, patches.origin), ..own }.widened((1.0 + gamma(16)) * shift + noise)
}

/// The degrees and the net of the derivative of a `piece` over its `whole` box, and the factor of its differences. They
/// are taken on the whole piece, since those on a thin box would be all rounding. The degree along `axis` is at least 1.
fn differentiated(degrees: [usize; 2], piece: &[Quad], axis: Axis, whole: Region) -> ([usize; 2], Vec<Quad>, f64) {
    let (mut lower, columns) = (degrees, degrees[1] + 1);
    lower[axis] -= 1;
    let (rate, step) = (degrees[axis] as f64 / (whole[axis][1] - whole[axis][0]), [columns, 1][axis]);
    let indices = (0..=lower[0]).flat_map(|i| (0..=lower[1]).map(move |j| i * columns + j));
    (lower, indices.map(|k| quad::scaled(rate, quad::minus(piece[k + step], piece[k]))).collect(), rate)
}

/// The derivative of these `orders` of the homogeneous coordinates and of the weight, over a box. The coordinates are
/// relative to the returned point of the piece, and that to the spline's origin.
pub(crate) fn derivative_net(patches: &Patches, orders: [usize; 2], region: Region) -> ([Polynomial<Ball>; 4], Point) {
    let ((piece, regions), mut degrees) = (piece(patches, region), patches.degrees);
    let origin @ [x, y, z] = scaled(1.0 / piece[0][3], point(&piece[0]));
    let mut net: Vec<_> = piece.iter().map(|&control| quad::plus(control, -control[3], [x, y, z, 0.0])).collect();
    // Only the rounding of the piece grows with each difference. That of the box is at the size of the result.
    let of_piece = gamma(ROUNDINGS_PER_DEGREE * (degrees[0] + degrees[1]) + 16);
    let mut noise = of_piece * piece.iter().fold(0.0, |most, control| larger(most, control[3]));
    for axis in Axis::BOTH.into_iter().flat_map(|axis| std::iter::repeat_n(axis, orders[axis])) {
        (degrees, net, noise) = match degrees[axis] {
            0 => ([0; 2], vec![quad::ZERO], 0.0),
            _ => {
                let (lower, slopes, rate) = differentiated(degrees, &net, axis, regions[0]);
                (lower, slopes, 2.0 * rate * noise)
            }
        };
    }
    let (part, [p, q]) = (BoxNet::new(degrees, &net, regions).net, degrees);
    let coordinate = |k: usize| {
        let of_box = rounding(patches) * net.iter().fold(0.0, |most, control| larger(most, control[k].abs()));
        let radius = of_box + if k < 3 { 2.0 * noise * patches.reach } else { noise };
        let values = (0..net.len()).map(|at| Ball { centre: part[at % (q + 1) * (p + 1) + at / (q + 1)][k], radius });
        Polynomial { shape: Shape::Patch(p, q), values: values.collect() }
    };
    (std::array::from_fn(coordinate), origin)
}

/// The derivative along an axis. With H = w S it is (H′ − w′ S) / w, for any origin of S.
pub(super) fn derivative(patches: &Patches, axis: Axis, region: Region) -> Enclosure {
    let ((piece, regions), degrees) = (piece(patches, region), patches.degrees);
    if degrees[axis] == 0 {
        return Enclosure::UNKNOWN;
    }
    let (lower, slopes, rate) = differentiated(degrees, piece, axis, regions[0]);
    let (slopes, net) = (BoxNet::new(lower, &slopes, regions), BoxNet::new(degrees, piece, regions));
    let noise = rounding(patches) * piece.iter().fold(0.0, |most, control| larger(most, control[3]));
    let origin = scaled(1.0 / net.net[0][3], point(&net.net[0]));
    let of_point = slopes.mapped(|slope| quad::plus(slope, -slope[3], [origin[0], origin[1], origin[2], 0.0])).hull();
    let [of_weight, weight] = [&slopes, &net].map(|net| net.mapped(|control| [control[3], 0.0, 0.0, 0.0]).hull());
    let local = position(patches, region)
        .plus(-1.0, Enclosure::constant(patches.origin))
        .plus(-1.0, Enclosure::constant(origin));
    let numerator = of_point.widened(32.0 * rate * noise * patches.reach);
    numerator.plus(-1.0, local.times(of_weight.widened(4.0 * rate * noise))).times(weight.widened(noise).reciprocal())
}
