//! Indexing and linear maps of triangular nets.

use super::Shape;
use crate::Result;
use crate::kernel::binomial::binomials;
use crate::kernel::stencil::Stencil;

/// The place of control point (i, j, k) in a net of any degree.
pub(crate) fn position([_, j, k]: [usize; 3]) -> usize {
    (j + k) * (j + k + 1) / 2 + k
}

/// The indices (i, j, k) of a net, in order.
pub(crate) fn indices(degree: usize) -> impl Iterator<Item = [usize; 3]> + Clone {
    (0..=degree).flat_map(move |row| (0..=row).map(move |k| [degree - row, row - k, k]))
}

/// The multinomial coefficient of each index, in order, within 2 · `degree` + 1 roundings.
pub(crate) fn multinomials(degree: usize) -> Vec<f64> {
    let rows = binomials(degree).into_iter().enumerate();
    rows.flat_map(|(row, outer)| binomials(row).into_iter().map(move |inner| outer * inner)).collect()
}

/// One step of de Casteljau's algorithm at the barycentric point `at`, in place: the start of `net`, whose points
/// have `width` numbers, then holds a net of one degree less. Three roundings.
pub(crate) fn step(net: &mut [f64], degree: usize, width: usize, at: [f64; 3]) {
    for row in 0..degree {
        let (start, below) = (row * (row + 1) / 2 * width, (row + 1) * width);
        for i in start..start + below {
            net[i] = at[0] * net[i] + at[1] * net[i + below] + at[2] * net[i + below + width];
        }
    }
}

/// The net over the sub-triangle with barycentric `corners`, by blossoming: `degree` steps for each point.
/// `pace` is told the work of each stage, and may stop it.
pub(crate) fn restrict(
    net: &[f64],
    degree: usize,
    width: usize,
    corners: [[f64; 3]; 3],
    pace: impl Fn(usize) -> Result<()>,
) -> Result<Vec<f64>> {
    let (mut result, mut after_first) = (vec![0.0; net.len()], net.to_vec());
    let (mut after_second, mut last) = (Vec::new(), Vec::new());
    for i in 0..=degree {
        after_second.clone_from(&after_first);
        for j in 0..=degree - i {
            let k = degree - i - j;
            last.clear();
            last.extend_from_slice(&after_second[..Shape::Triangle(k).count() * width]);
            pace(last.len() * k)?;
            (1..=k).rev().for_each(|remaining| step(&mut last, remaining, width, corners[2]));
            result[position([i, j, k]) * width..][..width].copy_from_slice(&last[..width]);
            step(&mut after_second, k, width, corners[1]);
        }
        step(&mut after_first, degree - i, width, corners[0]);
    }
    Ok(result)
}

/// Elevation from `degree` by one.
pub(super) fn elevation(degree: usize) -> Result<Stencil> {
    let mut stencil = Stencil::default();
    for index in indices(degree + 1) {
        stencil.push((0..3).filter(|&corner| index[corner] > 0).map(|corner| {
            let mut lower = index;
            lower[corner] -= 1;
            (position(lower), index[corner] as f64)
        }))?;
    }
    Ok(stencil)
}
