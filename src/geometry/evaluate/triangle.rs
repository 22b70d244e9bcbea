//! Jets of a Bézier triangle, by de Casteljau's algorithm. Its last k stages hold the derivatives of order k.

use super::jet::{Coordinates, Jet};
use crate::geometry::bezier::{Net, Shape};
use crate::kernel::vector::Plain;

/// Writes the jet at (u, v). `work` is scratch space.
pub(super) fn evaluate(
    (net, degree): (&Net, usize),
    [u, v]: [f64; 2],
    jet: &mut Jet,
    work: &mut [Vec<Plain>; 3],
    output: &mut [f64],
) {
    let (w, count) = ((1.0 - u - v).max(0.0), net.count());
    let nearest_corner = if u >= v.max(w) { 0 } else { count - 1 - if v >= w { degree } else { 0 } };
    let [stage, in_u, in_v] = work;
    for coordinates in Coordinates::of(net, net.dimension) {
        let origin = coordinates.point(nearest_corner);
        stage.clear();
        for index in 0..count {
            stage.push(coordinates.homogeneous(index, origin));
        }
        for order in (0..=degree).rev() {
            if order <= jet.order {
                let factor: f64 = (0..order).map(|k| (degree - k) as f64).product();
                in_u.clone_from(stage);
                for a in 0..=order {
                    in_v.clone_from(in_u);
                    for remaining in (1..=order - a).rev() {
                        step(in_v, remaining, [0.0, 1.0, -1.0]);
                    }
                    jet.set(a, order - a, in_v[0] * factor);
                    step(in_u, order - a, [1.0, 0.0, -1.0]);
                }
            }
            step(stage, order, [u, v, w]);
        }
        jet.store(coordinates, origin, output);
    }
}

/// Lowers the degree by one, at a barycentric point or along a barycentric direction.
fn step(net: &mut Vec<Plain>, degree: usize, at: [f64; 3]) {
    for row in 0..degree {
        let start = row * (row + 1) / 2;
        for i in start..start + row + 1 {
            net[i] = net[i] * at[0] + net[i + row + 1] * at[1] + net[i + row + 2] * at[2];
        }
    }
    net.truncate(Shape::Triangle(degree.saturating_sub(1)).count());
}
