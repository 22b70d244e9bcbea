//! Joining Bézier pieces into a spline.

use std::borrow::Borrow;

use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::distance;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

impl Spline {
    /// Joins a row of curves, or a grid of patches with v running fastest. `breaks` holds, for each direction, the
    /// rising parameters at which the pieces start and end.
    ///
    /// The pieces are elevated to a common degree, and their weights scaled to agree. Where neighbours share a control
    /// point, the earlier piece gives it, and no piece moves by more than `tolerance`. Inner knots get the multiplicity
    /// of the degree; [`Self::remove_knots`] takes out those that smooth joints do not need.
    pub fn join(pieces: &[impl Borrow<Bezier>], breaks: &[&[f64]], tolerance: f64, cx: &Context) -> Result<Self> {
        require!(tolerance >= 0.0, "tolerance is {tolerance:?}, but must not be negative");
        let pieces: Vec<&Bezier> = pieces.iter().map(Borrow::borrow).collect();
        let shape = common_shape(&pieces)?;
        let knots = knots_at(shape, breaks, cx)?;
        let cells = [breaks[0].len() - 1, breaks.get(1).map_or(1, |v| v.len() - 1)];
        let (wanted, given) = (cells[0].saturating_mul(cells[1]), pieces.len());
        require!(given == wanted, "the breaks make room for {wanted} pieces, but there are {given}");
        let ([p, q], dimension) = (shape.degrees(), pieces[0].dimension());
        let columns = cells[1] * q + 1;
        let mut weights = cx.filled(knots[0].count() * columns, 0.0)?;
        let mut points = cx.filled(weights.len().saturating_mul(dimension), 0.0)?;
        for (number, piece) in pieces.iter().enumerate() {
            let net = if piece.shape == shape { piece.net.try_clone()? } else { piece.elevate([p, q], cx)?.net };
            let corner = number / cells[1] * p * columns + number % cells[1] * q;
            let scale = if number == 0 { 1.0 } else { weights[corner] / net.weight(0) };
            let (mut gap, mut mismatch, mut size) = (0.0_f64, 0.0_f64, 0.0_f64);
            for index in 0..net.count() {
                let (place, weight) = (corner + index / (q + 1) * columns + index % (q + 1), net.weight(index) * scale);
                let point = &mut points[place * dimension..][..dimension];
                if weights[place] == 0.0 {
                    point.copy_from_slice(net.point(index));
                    weights[place] = weight;
                }
                gap = gap.max(distance(point, net.point(index)));
                mismatch = mismatch.max((weights[place] - weight).abs() / weights[place].min(weight));
                size = size.max(distance(net.point(index), net.point(0)));
            }
            require!(
                gap <= tolerance,
                "piece {number} is {gap:e} from an earlier one, above the tolerance {tolerance:e}"
            );
            // Weights that change by a fraction move the piece by at most that fraction of its diameter.
            require!(
                mismatch <= super::ROUNDING || gap + 2.0 * size * mismatch <= tolerance,
                "the weights of piece {number} are not in proportion to its neighbour's along their edge"
            );
            cx.tick(net.points.len() * (p + q + 8))?;
        }
        Self::new(knots, dimension, points, pieces.iter().any(|piece| piece.weights().is_some()).then_some(weights))
    }
}

/// The highest degrees among the pieces, and at least 1.
fn common_shape(pieces: &[&Bezier]) -> Result<Shape> {
    let Some(first) = pieces.first() else { fail!(InvalidInput, "there are no pieces to join") };
    if let Shape::Triangle(_) = first.shape {
        fail!(Unsupported, "triangles do not join into a tensor-product spline");
    }
    let describe = |piece: &Bezier| format!("a {} of dimension {}", piece.shape.kind(), piece.dimension());
    let mut degrees = [1, 1];
    for (i, piece) in pieces.iter().enumerate() {
        let alike = piece.shape.kind() == first.shape.kind() && piece.dimension() == first.dimension();
        require!(alike, "piece {i} is {}, but piece 0 is {}", describe(piece), describe(first));
        degrees = Axis::BOTH.map(|axis| degrees[axis].max(piece.shape.degrees()[axis]));
    }
    Ok(first.shape.with_degrees(degrees))
}

fn knots_at(shape: Shape, breaks: &[&[f64]], cx: &Context) -> Result<Vec<Knots>> {
    let (kind, wanted) = (shape.kind(), shape.directions());
    require!(breaks.len() == wanted, "a {kind} takes {wanted} lists of breaks, not {}", breaks.len());
    let knots = breaks.iter().zip(shape.degrees()).map(|(&list, degree)| {
        check::finite("breaks", list)?;
        let [start, inner @ .., end] = list else {
            fail!(InvalidInput, "there are {} breaks, fewer than 2", list.len())
        };
        if let Some(i) = list.windows(2).position(|pair| pair[1] <= pair[0]) {
            fail!(InvalidInput, "breaks[{}] is {:?}, not above the break {:?} before it", i + 1, list[i + 1], list[i]);
        }
        Knots::from_breaks(degree, [*start, *end], inner.iter().map(|&t| (t, degree)), cx)
    });
    knots.collect()
}
