//! Finding the points in space that coincide.

use crate::geometry::vector::{distance, dot};
use crate::{Context, Result};

/// The points are sorted along this direction, so that only neighbours in that order need comparing. It is a little
/// shorter than 1, and oblique, since many points of a model share an x, y or z.
const SWEEP: [f64; 3] = [0.4142, 0.5771, 0.6973];

/// For each point, the index of the one that stands for it: the first along a sweep that is within `radius` and
/// stands for itself. So no point moves farther than that, and equal points are never parted.
pub(super) fn representatives(points: &[[f64; 3]], radius: f64, cx: &Context) -> Result<Vec<usize>> {
    let mut order = cx.with_capacity(points.len())?;
    order.extend(points.iter().map(|point| dot(&[0, 1, 2].map(|c| point[c] - points[0][c]), &SWEEP)).zip(0..));
    cx.sort_by(&mut order, |a: &(f64, usize), b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
    // The representatives gather at the front of `order`; those from `near` on are still within reach.
    let (mut found, mut near, mut kept) = (cx.filled(points.len(), 0)?, 0, 0);
    for next in 0..order.len() {
        let (along, index) = order[next];
        near += order[near..kept].iter().take_while(|other| along - other.0 > 1.5 * radius).count();
        let same = order[near..kept].iter().find(|other| distance(&points[other.1], &points[index]) <= radius);
        found[index] = same.map_or(index, |other| other.1);
        if found[index] == index {
            order[kept] = (along, index);
            kept += 1;
        }
        cx.tick(16 * (1 + kept - near))?;
    }
    Ok(found)
}
