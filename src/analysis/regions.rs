//! Joins the many small cells that a search leaves into a few boxes that a person can read.

use crate::algebra::span::{Region, bounding, corners};
use crate::kernel::Axis;
use crate::kernel::sets::root;

/// A cluster of cells becomes one box if that is within this part of the domain in both directions.
const SMALL_CLUSTER: f64 = 1.0 / 64.0;

/// Boxes that cover the cells: one around each small cluster, and otherwise the cells joined into rectangles.
pub(super) fn tidied(mut cells: Vec<Region>, domain: Region) -> Vec<Region> {
    loop {
        let count = cells.len();
        Axis::BOTH.into_iter().for_each(|axis| join_along(&mut cells, axis));
        if cells.len() == count {
            break;
        }
    }
    let mut boxes = Vec::new();
    for cluster in clusters(cells) {
        let whole = bounding(cluster.iter().flat_map(|&cell| corners(cell)));
        let is_small = (0..2).all(|k| whole[k][1] - whole[k][0] <= SMALL_CLUSTER * (domain[k][1] - domain[k][0]));
        if is_small { boxes.push(whole) } else { boxes.extend(cluster) }
    }
    boxes
}

/// Joins the cells that follow each other along `axis` and agree across it.
fn join_along(cells: &mut Vec<Region>, axis: Axis) {
    let key = |cell: &Region| [cell[axis.other()][0], cell[axis.other()][1], cell[axis][0]];
    cells.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    cells.dedup_by(|next, kept| {
        let joins = next[axis.other()] == kept[axis.other()] && next[axis][0] <= kept[axis][1];
        if joins {
            kept[axis][1] = kept[axis][1].max(next[axis][1]);
        }
        joins
    });
}

/// The groups of cells that touch, by a sweep along u.
fn clusters(mut cells: Vec<Region>) -> Vec<Vec<Region>> {
    cells.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    let mut parents: Vec<_> = (0..cells.len()).collect();
    for (index, [u, v]) in cells.iter().enumerate() {
        for (other, cell) in cells.iter().enumerate().skip(index + 1).take_while(|(_, cell)| cell[0][0] <= u[1]) {
            if cell[1][0] <= v[1] && v[0] <= cell[1][1] {
                let joined = root(&mut parents, other);
                parents[joined] = root(&mut parents, index);
            }
        }
    }
    let mut groups = vec![Vec::new(); cells.len()];
    cells.iter().enumerate().for_each(|(index, &cell)| groups[root(&mut parents, index)].push(cell));
    groups.retain(|group| !group.is_empty());
    groups
}
