//! Disjoint sets, in which each member points to a parent and the root of a set points to itself.

/// The root of the set that holds `member`. The way there is shortened for the next search.
pub(crate) fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}
