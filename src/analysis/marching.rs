//! The zeros of a polynomial over the unit square, as short segments.
//!
//! Cells are halved until the polynomial is monotone along an axis, so that they hold no closed loop, or until they
//! are smaller than the loops that matter. All crossings of their edges are then found, however close together.

use crate::algebra::span::{UNIT_SQUARE, halves, within};
use crate::algebra::{Polynomial, SpanEdge};
use crate::geometry::bezier::casteljau;
use crate::geometry::vector;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// From the first point to the second, the polynomial is positive on the left.
pub(super) type Segment = [[f64; 2]; 2];

/// The halvings of an edge that locate a crossing.
const EDGE_HALVINGS: usize = 44;

/// A point of a cell's boundary, in the cell's own coordinates, and whether an anticlockwise walk turns negative there.
type EdgeCrossing = ([f64; 2], bool);

fn changes_sign(values: &[f64]) -> bool {
    values.iter().any(|&value| (value < 0.0) != (values[0] < 0.0))
}

/// Whether the gradient changes by more than half of itself, so that a chord would be a poor likeness of a curve.
fn turns(gradient: &[Polynomial<f64>; 2]) -> bool {
    let first = gradient.each_ref().map(|slope| slope.values[0]);
    let most = 0.5 * first[0].abs().max(first[1].abs());
    gradient.iter().zip(first).any(|(slope, first)| slope.values.iter().any(|value| (value - first).abs() > most))
}

/// The zeros of `whole`. Halving stops at the first of `widths` in a cell where the curves are almost straight, and at
/// the second in any cell.
pub(super) fn zeros(
    whole: Polynomial<f64>,
    widths: [[f64; 2]; 2],
    cells_left: &mut usize,
    cx: &Context,
) -> Result<Vec<Segment>> {
    let (mut cells, mut segments) = (vec![(whole, UNIT_SQUARE)], Vec::new());
    while let Some((mut high, cell)) = cells.pop() {
        if !changes_sign(&high.values) {
            continue;
        }
        let Some(left) = cells_left.checked_sub(1) else {
            fail!(LimitExceeded, "the level curves need too many cells; allow a larger size");
        };
        *cells_left = left;
        cx.tick(high.values.len() * (8 + high.shape.degrees().iter().sum::<usize>()))?;
        let gradient = Axis::BOTH.map(|axis| high.derivative(axis));
        let is_strict = |slope: &Polynomial<f64>| !changes_sign(&slope.values) && !slope.values.contains(&0.0);
        let monotone = Axis::BOTH.into_iter().find(|&axis| is_strict(&gradient[axis]));
        let widths = widths[usize::from(monotone.is_none() || turns(&gradient))];
        let excess = [0, 1].map(|k| (cell[k][1] - cell[k][0]) / widths[k]);
        let axis = if excess[1] > excess[0] { Axis::V } else { Axis::U };
        if excess[axis] > 1.0 {
            let mut low = high.clone();
            casteljau::halve(high.shape, axis, &mut low.values, &mut high.values, 1);
            cells.extend([low, high].into_iter().zip(halves(cell, axis)).rev());
        } else {
            let pairs = paired(crossings(&high), monotone, &gradient);
            cx.extend(&mut segments, pairs.into_iter().map(|ends| ends.map(|at| within(cell, at))))?;
        }
    }
    Ok(segments)
}

/// The points at which the polynomial changes sign along the boundary, in anticlockwise order.
fn crossings(patch: &Polynomial<f64>) -> Vec<EdgeCrossing> {
    let mut found = Vec::new();
    for (axis, side) in [(Axis::V, Side::Start), (Axis::U, Side::End), (Axis::V, Side::End), (Axis::U, Side::Start)] {
        let (edge, backwards, mut roots) = (SpanEdge { axis, side }, axis.index() == side.index(), Vec::new());
        find_roots(patch.edge(edge).values, [0.0, 1.0], 0, &mut roots);
        if backwards {
            roots.reverse();
        }
        found.extend(roots.into_iter().map(|(t, falls)| (edge.point(t), falls != backwards)));
    }
    found
}

/// Appends the parameters at which a curve changes sign, and whether it turns negative there.
fn find_roots(mut high: Vec<f64>, [start, end]: [f64; 2], depth: usize, roots: &mut Vec<(f64, bool)>) {
    let (middle, last) = (0.5 * (start + end), high[high.len() - 1]);
    if depth == EDGE_HALVINGS {
        roots.extend(changes_sign(&[high[0], last]).then_some((middle, last < 0.0)));
    } else if changes_sign(&high) {
        let mut low = high.clone();
        casteljau::halve_curve(&mut low, &mut high, 1);
        find_roots(low, [start, middle], depth + 1, roots);
        find_roots(high, [middle, end], depth + 1, roots);
    }
}

/// Joins the crossings of a cell in pairs.
fn paired(mut crossings: Vec<EdgeCrossing>, monotone: Option<Axis>, gradient: &[Polynomial<f64>; 2]) -> Vec<Segment> {
    match monotone {
        _ if crossings.len() <= 2 => {}
        // Each line along that axis meets at most one arc, so the arcs follow each other across it.
        Some(axis) => crossings.sort_by(|a, b| a.0[axis.other()].total_cmp(&b.0[axis.other()])),
        // Each crossing joins one of its two neighbours. The better pairing has its chords more nearly perpendicular to
        // the gradient.
        None => {
            let misfit = |first: usize| -> f64 {
                let chords = (first..crossings.len()).step_by(2).map(|i| [i, (i + 1) % crossings.len()]);
                chords.map(|ends| slant(ends.map(|i| crossings[i].0), gradient)).sum()
            };
            if misfit(1) < misfit(0) {
                crossings.rotate_left(1);
            }
        }
    }
    let segment = |pair: &[EdgeCrossing]| if pair[0].1 { [pair[0].0, pair[1].0] } else { [pair[1].0, pair[0].0] };
    crossings.chunks_exact(2).map(segment).collect()
}

/// The cosines between a chord and the gradient at its ends, added.
fn slant([from, to]: Segment, gradient: &[Polynomial<f64>; 2]) -> f64 {
    let mut chord = [to[0] - from[0], to[1] - from[1]];
    vector::normalise(&mut chord);
    let cosine = |at: [f64; 2]| {
        let mut slope = gradient.each_ref().map(|partial| partial.value_at(at));
        vector::normalise(&mut slope);
        // A gradient of zero gives NaN, which `min` turns into the worst cosine.
        vector::dot(&slope, &chord).abs().min(1.0)
    };
    cosine(from) + cosine(to)
}
