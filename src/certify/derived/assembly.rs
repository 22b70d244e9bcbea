//! How much an assembly may enlarge its members, when it is not known which side of each relationship is the part.

use crate::{Context, Result};

/// The two largest scales between a member and different neighbours, and the neighbour with the first.
#[derive(Clone, Copy)]
struct LargestScales {
    first: f64,
    second: f64,
    neighbour: Option<usize>,
}

/// For each member, a bound on the factor by which its assembly enlarges it. A relationship names two members and a
/// scale between them, in either direction. `roots` gives the members of one assembly the same member as their root.
pub(crate) fn scales(relationships: &[([usize; 2], f64)], roots: &[usize], cx: &Context) -> Result<Vec<f64>> {
    // Each member has one entry for the relationships that name it first, and one for those that name it second.
    let mut largest = cx.filled(roots.len(), [LargestScales { first: 1.0, second: 1.0, neighbour: None }; 2])?;
    for &([a, b], scale) in relationships {
        for (member, place, neighbour) in [(a, 0, b), (b, 1, a)] {
            let known = &mut largest[member][place];
            if known.neighbour != Some(neighbour) {
                known.second = known.second.max(known.first.min(scale));
            }
            if scale > known.first {
                (known.first, known.neighbour) = (scale, Some(neighbour));
            }
        }
    }
    // A way from a part to the top passes each member once, between two different neighbours. We may charge every
    // relationship on it to the member that it names first, or every one to the second, and take the smaller product.
    let mut products = cx.filled(roots.len(), [1.0; 2])?;
    for (&root, largest) in roots.iter().zip(largest) {
        products[root] = [0, 1].map(|place| products[root][place] * largest[place].first * largest[place].second);
    }
    cx.collect(roots.iter().map(|&root| products[root][0].min(products[root][1])))
}
