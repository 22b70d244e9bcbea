//! Joins the many small cells that a search leaves into a few boxes that a person can read.

use crate::algebra::span::{Region, bounding, corners};
use crate::kernel::Axis;
use crate::kernel::sets::root;

/// When neighbouring cells become one box. Both are parts of the domain.
#[derive(Clone, Copy)]
pub(super) struct Merging {
    /// The widest gap between neighbours, in each direction.
    gap: f64,
    /// The largest area of the box around them.
    area: f64,
}

impl Merging {
    /// For places that a statement leaves out, of which the boxes should cover little else.
    pub(super) const TIGHT: Self = Self { gap: 0.0, area: 1.0 / 4096.0 };
    /// For points that a person wants to count. The cells around one lie along a valley, and need not touch.
    pub(super) const POINTS: Self = Self { gap: 1.0 / 128.0, area: 1.0 / 8.0 };
    /// For any places of which only the number and the whereabouts matter.
    pub(super) const ALL: Self = Self { area: 1.0, ..Self::POINTS };
}

/// Boxes that cover the cells: one around each small cluster, and otherwise the cells joined into rectangles.
pub(super) fn tidied(mut cells: Vec<Region>, domain: Region, merging: Merging) -> Vec<Region> {
    let widths = domain.map(|[start, end]| end - start);
    // A new box may reach others that its cells did not.
    loop {
        let count = cells.len();
        Axis::BOTH.into_iter().for_each(|axis| join_along(&mut cells, axis));
        for cluster in clusters(std::mem::take(&mut cells), widths.map(|width| merging.gap * width)) {
            let whole = bounding(cluster.iter().flat_map(|&cell| corners(cell)));
            let area: f64 = (0..2).map(|k| (whole[k][1] - whole[k][0]) / widths[k]).product();
            if area <= merging.area { cells.push(whole) } else { cells.extend(cluster) }
        }
        if cells.len() == count {
            return cells;
        }
    }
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

/// The groups of cells that are within `gaps` of each other, by a sweep along u.
fn clusters(mut cells: Vec<Region>, gaps: [f64; 2]) -> Vec<Vec<Region>> {
    cells.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    let mut parents: Vec<_> = (0..cells.len()).collect();
    for (index, [u, v]) in cells.iter().enumerate() {
        for (other, cell) in
            cells.iter().enumerate().skip(index + 1).take_while(|(_, cell)| cell[0][0] <= u[1] + gaps[0])
        {
            if cell[1][0] <= v[1] + gaps[1] && v[0] <= cell[1][1] + gaps[1] {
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
