//! The best lengths of the legs at G1 ends. A leg is λ times the source's, and the squared error is a quadratic in the
//! two λ of a run.

use std::ops::Range;

use crate::kernel::Side;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::reduce::options::LAMBDA_FLOOR;

/// The second control point at a G1 end, and its leg as a factor and a vector.
type Tangent<'a> = Option<(usize, (f64, &'a [Quad]))>;

/// The best changes of the two λ of a run, from the `rows` that `Equations::solve` gives.
pub(super) fn slide(
    gram: &Banded,
    free: &Range<usize>,
    tangents: [Tangent; 2],
    rows: &[Quad],
    stride: usize,
) -> [f64; 2] {
    let (mut stiffness, mut pull) = ([quad::ZERO; 2], [0.0; 2]);
    for side in Side::BOTH {
        let Some((i, (factor, tangent))) = tangents[side] else { continue };
        let mut add = |j: usize, share: f64| {
            pull[side] += share * factor * quad::dot(tangent, &rows[j * stride..]);
            stiffness[side] = quad::plus(stiffness[side], -share, rows[j * stride + stride - 1]);
        };
        add(i, 1.0);
        gram.near(i, free).for_each(|j| add(j, -gram.entry(i, j)));
    }
    let entry = |a: usize, b: usize| match (tangents[a], tangents[b]) {
        (Some((_, first)), Some((_, second))) => stiffness[a][b] * (first.0 * second.0) * quad::dot(first.1, second.1),
        _ => 0.0,
    };
    best_steps([entry(0, 0), entry(1, 1)], entry(0, 1), pull)
}

/// The changes of two λ from 1 that minimise ½·δᵀAδ − δ·pull and keep them above the floor.
pub(super) fn best_steps(diagonal: [f64; 2], coupling: f64, pull: [f64; 2]) -> [f64; 2] {
    const LOWEST: f64 = LAMBDA_FLOOR - 1.0;
    let alone = |side: Side, other: f64| match diagonal[side] > 0.0 {
        true => ((pull[side] - coupling * other) / diagonal[side]).max(LOWEST),
        false => 0.0,
    };
    if !(diagonal[0] > 0.0 && diagonal[1] > 0.0) {
        return [alone(Side::Start, 0.0), alone(Side::End, 0.0)];
    }
    let first = (pull[0] - coupling / diagonal[1] * pull[1]) / (diagonal[0] - coupling / diagonal[1] * coupling);
    let free = [first, (pull[1] - coupling * first) / diagonal[1]];
    if free.iter().all(|&step| step >= LOWEST && step.is_finite()) {
        return free;
    }
    let cost =
        |[a, b]: [f64; 2]| a * (0.5 * diagonal[0] * a + coupling * b - pull[0]) + b * (0.5 * diagonal[1] * b - pull[1]);
    let edges = [[LOWEST, alone(Side::End, LOWEST)], [alone(Side::Start, LOWEST), LOWEST]];
    edges[usize::from(cost(edges[1]) < cost(edges[0]))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_solve_the_equations_unless_a_leg_would_be_too_short() {
        assert_eq!(best_steps([2.0, 2.0], 1.0, [4.0, 5.0]), [1.0, 2.0]);
        let lowest = LAMBDA_FLOOR - 1.0;
        assert_eq!(best_steps([2.0, 2.0], 1.0, [-9.0, 0.0]), [lowest, -lowest / 2.0]);
    }
}
