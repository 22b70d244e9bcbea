//! Cutting the cells of one span into triangles that use every node on their sides.

use super::cells::DividedSpan;
use super::lattice::LatticeNode;
use crate::geometry::bezier::Shape;
use crate::geometry::vector::distance;
use crate::{Context, Result};

/// A key that sorts the nodes line by line: which line of a `direction` (0 along u, 1 along v, 2 along the diagonal)
/// the node is on, and where on that line.
fn on_line(direction: usize, [x, y]: LatticeNode) -> LatticeNode {
    [[y, x], [x, y], [x + y, x]][direction]
}

/// Anticlockwise triangles of indices into `nodes`, which lie at `points`.
pub(super) fn triangles(
    span: &DividedSpan,
    nodes: &[LatticeNode],
    points: &[[f64; 3]],
    cx: &Context,
) -> Result<Vec<[usize; 3]>> {
    let shape = span.piece.shape();
    let mut lines = Vec::new();
    for direction in 0..if let Shape::Triangle(_) = shape { 3 } else { 2 } {
        let mut line = cx.collect(nodes.iter().map(|&node| on_line(direction, node)).zip(0..nodes.len()))?;
        cx.sort_by(&mut line, Ord::cmp)?;
        lines.push(line);
    }
    let (mut triangles, mut outline) = (Vec::new(), Vec::new());
    for cell in &span.cells {
        outline.clear();
        for [from, to] in cell.sides(shape) {
            let direction = if from[1] == to[1] { 0 } else { 1 + usize::from(from[0] != to[0]) };
            let line = &lines[direction];
            let [from, to] = [from, to].map(|node| line.partition_point(|entry| entry.0 < on_line(direction, node)));
            outline
                .extend((0..from.abs_diff(to)).map(|step| line[if from < to { from + step } else { from - step }].1));
        }
        cx.reserve(&mut triangles, outline.len())?;
        while let Some(tip) = best_ear(&outline, nodes, points) {
            triangles.push([outline.len() - 1, 0, 1].map(|step| outline[(tip + step) % outline.len()]));
            outline.remove(tip);
            cx.tick(256 + 16 * outline.len())?;
        }
    }
    Ok(triangles)
}

/// The corner of a convex outline whose removal makes the shortest new edge, and leaves an outline with area.
fn best_ear(outline: &[usize], nodes: &[LatticeNode], points: &[[f64; 3]]) -> Option<usize> {
    let count = outline.len();
    if count <= 3 {
        return (count == 3).then_some(1);
    }
    let at = |place: usize| outline[place % count];
    let turns = |places: [usize; 3]| {
        let [a, b, c] = places.map(|place| nodes[at(place)].map(i128::from));
        (b[0] - a[0]) * (c[1] - a[1]) != (b[1] - a[1]) * (c[0] - a[0])
    };
    let ears = (count..2 * count).filter(|&tip| turns([tip - 1, tip, tip + 1]) && turns([tip - 1, tip + 1, tip + 2]));
    let cuts = ears.map(|tip| (distance(&points[at(tip - 1)], &points[at(tip + 1)]), tip - count));
    cuts.min_by(|a, b| a.0.total_cmp(&b.0)).map(|cut| cut.1)
}
