//! Jets of a Bézier triangle, by de Casteljau's algorithm. Its last k stages hold the derivatives of order k.

use super::jet::{CoordinateGroup, HomogeneousJet};
use crate::geometry::bezier::triangle::step;
use crate::geometry::bezier::{Net, Shape};
use crate::kernel::simd::Plain;

/// Writes the jet at (u, v). `work` is scratch space. A step along a barycentric direction takes a derivative.
pub(super) fn evaluate(
    (net, degree): (&Net, usize),
    [u, v]: [f64; 2],
    jet: &mut HomogeneousJet,
    work: &mut [Vec<Plain>; 3],
    output: &mut [f64],
) {
    let (w, count) = ((1.0 - u - v).max(0.0), net.count());
    let nearest_corner = if u >= v.max(w) { 0 } else { count - 1 - if v >= w { degree } else { 0 } };
    let [stage, in_u, in_v] = work;
    for coordinates in CoordinateGroup::of(net, net.dimension) {
        let origin = coordinates.point(nearest_corner);
        stage.clear();
        for index in 0..count {
            stage.push(coordinates.homogeneous(index, origin));
        }
        for order in (0..=degree).rev() {
            if order <= jet.order {
                let factor: f64 = (0..order).map(|k| (degree - k) as f64).product();
                stage.truncate(Shape::Triangle(order).count());
                in_u.clone_from(stage);
                for a in 0..=order {
                    in_v.clone_from(in_u);
                    for remaining in (1..=order - a).rev() {
                        step(in_v, remaining, 1, [0.0, 1.0, -1.0]);
                    }
                    jet.set(a, order - a, in_v[0] * factor);
                    step(in_u, order - a, 1, [1.0, 0.0, -1.0]);
                }
            }
            step(stage, order, 1, [u, v, w]);
        }
        jet.store(coordinates, origin, output);
    }
}
