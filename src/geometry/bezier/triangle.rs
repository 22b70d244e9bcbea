//! Indexing and linear maps of triangular nets.

use std::ops::{Add, Mul};

use super::Shape;
use crate::kernel::stencil::Stencil;
use crate::{Context, Result};

/// The place of control point (i, j, k) in a net of any degree.
#[inline(always)]
pub(crate) fn position([_, j, k]: [usize; 3]) -> usize {
    (j + k) * (j + k + 1) / 2 + k
}

/// The indices (i, j, k) of a net, in order.
pub(crate) fn indices(degree: usize) -> impl Iterator<Item = [usize; 3]> + Clone {
    (0..=degree).flat_map(move |row| (0..=row).map(move |k| [degree - row, row - k, k]))
}

/// One step of de Casteljau's algorithm at the barycentric point `at`, in place. Afterwards the start of `net`, whose
/// points have `width` entries, holds a net of one degree less. Each entry is rounded three times.
#[inline]
pub(crate) fn step<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(
    net: &mut [T],
    degree: usize,
    width: usize,
    at: [f64; 3],
) {
    for row in 0..degree {
        let (start, below) = (row * (row + 1) / 2 * width, (row + 1) * width);
        for i in start..start + below {
            net[i] = net[i] * at[0] + net[i + below] * at[1] + net[i + below + width] * at[2];
        }
    }
}

/// The net over the sub-triangle with barycentric `corners`. Control point (i, j, k) is the blossom with i, j and k
/// steps at the three corners. `pace` is told how much work each step is, and can cancel by returning an error.
pub(crate) fn restrict(
    net: &[f64],
    degree: usize,
    width: usize,
    corners: [[f64; 3]; 3],
    pace: impl Fn(usize) -> Result<()>,
) -> Result<Vec<f64>> {
    let (mut result, mut stack) = (vec![0.0; net.len()], net.to_vec());
    let size = |taken: [usize; 3]| Shape::Triangle(degree - taken.iter().sum::<usize>()).count() * width;
    // The points within a box of indices share the steps up to its least corner, so boxes are split until each holds
    // one point. Each box has the steps taken so far, its least and its greatest index, and its net on the stack.
    let mut boxes = vec![([0; 3], [0; 3], [degree; 3])];
    while let Some((mut taken, least, most)) = boxes.pop() {
        let rest = |index: [usize; 3], c: usize| degree.saturating_sub(index[(c + 1) % 3] + index[(c + 2) % 3]);
        let least = [0, 1, 2].map(|c| least[c].max(rest(most, c)));
        let most = [0, 1, 2].map(|c| most[c].min(rest(least, c)));
        let start = stack.len() - size(taken);
        for c in 0..3 {
            while taken[c] < least[c] {
                pace(3 * size(taken))?;
                step(&mut stack[start..], degree - taken.iter().sum::<usize>(), width, corners[c]);
                taken[c] += 1;
            }
        }
        stack.truncate(start + size(taken));
        if least == most {
            result[position(least) * width..][..width].copy_from_slice(&stack[start..]);
            stack.truncate(start);
            continue;
        }
        stack.extend_from_within(start..);
        let widest = (0..3).max_by_key(|&c| most[c] - least[c]).unwrap_or(0);
        let (mut below, mut above) = (most, least);
        below[widest] = (least[widest] + most[widest]) / 2;
        above[widest] = below[widest] + 1;
        boxes.extend([(taken, least, below), (taken, above, most)]);
    }
    Ok(result)
}

/// The linear map that raises a net of `degree` by one degree.
pub(super) fn elevation(degree: usize, cx: &Context) -> Result<Stencil> {
    let mut stencil = Stencil::default();
    for index in indices(degree + 1) {
        let terms = (0..3).filter(|&corner| index[corner] > 0).map(|corner| {
            let mut lower = index;
            lower[corner] -= 1;
            (position(lower), index[corner] as f64)
        });
        stencil.push(terms, cx)?;
    }
    Ok(stencil)
}
