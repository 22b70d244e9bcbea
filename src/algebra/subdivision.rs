//! The driver of the proofs that halve a domain.
//!
//! A polynomial lies between its Bernstein coefficients, and these close in on it as its domain is halved. So each
//! proof has the same form: look at a cell, and either settle it, or replace it by its halves, or stop. A proof
//! supplies only that decision. Its cells are usually [`Subpatch`]es, whose halving accounts for its rounding.

use super::span::{UNIT_SQUARE, halves};
use super::{Ball, Polynomial, Region, SpanEdge};
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// What a proof makes of one cell.
pub(crate) enum Decision<Cell, Finding> {
    /// The cell needs no further look.
    Settled,
    /// These two cells cover it, and take its place.
    Halved([Cell; 2]),
    /// The search ends here, with an answer or because it has run out of effort.
    Stop(Finding),
}

/// How many cells a search has dealt with before the one in hand. The driver sets no limit, so each proof must.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub(crate) examined: usize,
    pub(crate) halved: usize,
}

/// Has `decide` look at the `open` cells and their halves. If this returns None, the settled cells cover all that was
/// open at the start. Otherwise `open` holds the cells that were not reached, without the one that stopped the search.
///
/// The order is that in which `next` takes the cells out:
/// - `Vec::pop` goes depth first, starting with the second half, and needs the least memory.
/// - `VecDeque::pop_front` goes breadth first, which spreads the effort evenly in case it runs out.
/// - `BinaryHeap::pop` takes the cell with the furthest bound, which makes the search a branch and bound.
pub(crate) fn subdivide<Cell, Finding, Open: Extend<Cell>>(
    open: &mut Open,
    next: fn(&mut Open) -> Option<Cell>,
    mut decide: impl FnMut(Cell, Effort) -> Result<Decision<Cell, Finding>>,
) -> Result<Option<Finding>> {
    let mut spent = Effort::default();
    while let Some(cell) = next(open) {
        match decide(cell, spent)? {
            Decision::Settled => {}
            Decision::Halved(halves) => {
                open.extend(halves);
                spent.halved += 1;
            }
            Decision::Stop(finding) => return Ok(Some(finding)),
        }
        spent.examined += 1;
    }
    Ok(None)
}

/// Some polynomials over one box of the unit square, each in the Bézier form of that box. Their degrees may differ.
pub(crate) struct Subpatch {
    pub(crate) polynomials: Vec<Polynomial<Ball>>,
    pub(crate) region: Region,
    /// The number of halvings that led here.
    pub(crate) depth: usize,
}

impl Subpatch {
    /// The polynomials over the whole square. Curves and triangles become patches, as in [`Polynomial::into_patch`].
    pub(crate) fn whole(polynomials: impl IntoIterator<Item = Polynomial<Ball>>, cx: &Context) -> Result<Self> {
        let polynomials = polynomials.into_iter().map(|polynomial| polynomial.into_patch(cx)).collect::<Result<_>>()?;
        Ok(Self { polynomials, region: UNIT_SQUARE, depth: 0 })
    }

    /// The lower and the upper half along `axis`.
    pub(crate) fn halves(&self, axis: Axis, cx: &Context) -> Result<[Self; 2]> {
        let pairs = self.polynomials.iter().map(|polynomial| polynomial.halves(axis, cx));
        let (low, high) = pairs.collect::<Result<(Vec<_>, Vec<_>)>>()?;
        let ([lower, upper], depth) = (halves(self.region, axis), self.depth + 1);
        Ok([Self { polynomials: low, region: lower, depth }, Self { polynomials: high, region: upper, depth }])
    }

    /// The half that lies along an `edge`.
    pub(crate) fn half(&self, edge: SpanEdge, cx: &Context) -> Result<Self> {
        self.halves(edge.axis, cx).map(|[low, high]| if edge.side == Side::Start { low } else { high })
    }
}
