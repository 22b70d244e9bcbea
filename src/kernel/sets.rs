//! Disjoint sets, in which each member points to a parent and the root of a set points to itself.

/// The root of the set that holds `member`. The way there is shortened for the next search.
pub(crate) fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

/// Joins the sets of two members. The lower root remains, so the root of a set is its first member.
pub(crate) fn unite(parents: &mut [usize], members: [usize; 2]) {
    let [a, b] = members.map(|member| root(parents, member));
    parents[a.max(b)] = a.min(b);
}
