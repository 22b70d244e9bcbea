//! Finding the spline edges among the boundaries of a hatch.

use super::groups::Group;
use super::spline::{EDGE, FIT_DATA};

const PATH_COUNT: u16 = 91;
/// In a boundary that is a polyline, this code has a flag instead, which is never 4.
const EDGE_TYPE: u16 = 72;
const SPLINE_EDGE: usize = 4;

/// The groups before the boundaries, and those from there on.
pub(super) fn split<'g, 'a>(groups: &'g [Group<'a>]) -> (&'g [Group<'a>], &'g [Group<'a>]) {
    groups.split_at(groups.iter().position(|group| group.code == PATH_COUNT).unwrap_or(groups.len()))
}

/// The groups of each spline edge, from the one with its type on.
pub(super) fn spline_edges<'g, 'a>(boundaries: &'g [Group<'a>]) -> impl Iterator<Item = &'g [Group<'a>]> {
    let is_start = |group: &Group| group.code == EDGE_TYPE && group.whole() == Ok(SPLINE_EDGE);
    let starts = (0..boundaries.len()).filter(move |&index| is_start(&boundaries[index]));
    starts.map(|start| &boundaries[start..][..edge_length(&boundaries[start..])])
}

/// An edge has no mark at its end, so it goes on for as long as the codes suit its parts.
fn edge_length(groups: &[Group]) -> usize {
    let past = |start: usize, codes: &[u16]| {
        start + groups.iter().skip(start).take_while(|group| codes.contains(&group.code)).count()
    };
    let end = past(past(1, &[94, 73, 74, 95, 96]), &[40, 10, 20, 30, 42]);
    // The count of fit points exists only from release 2010 on, and the count of the boundary's source objects, which
    // may follow, has the same code. It is taken for the first only if fit data follow it. Otherwise it needs no
    // change.
    let first_fit = end + usize::from(groups.get(end).is_some_and(|group| group.code == EDGE.fit_count));
    Some(past(first_fit, &FIT_DATA)).filter(|&last| last > first_fit).unwrap_or(end)
}
