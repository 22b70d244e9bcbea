//! The quadrature rules for the cells of the merged knots. Their nodes come in groups of four, which share vector
//! instructions.

use std::sync::Arc;

use crate::kernel::lobatto;
use crate::kernel::quad::Quad;
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::tuning::{LARGE_CELL, MANY_PIECES, QUOTIENT_DEGREE, SMALL_CELL};
use crate::{Context, Result};

/// Three rules, as groups of nodes and their weights: a coarse one for a cell that is a small part of the result's
/// span, a usual one, and a fine one for a cell that is most of both the span and the source's piece. Each has nodes at
/// the start and the middle, where errors peak. The node at the end is left to the next cell, with its weight.
pub(super) struct Quadrature([Vec<[Quad; 2]>; 3]);

impl Quadrature {
    /// For a result of `degree`, with the nodes of each rule multiplied by `fineness`.
    pub(super) fn new(bundle: &CurveBundle, degree: usize, fineness: [usize; 3], cx: &Context) -> Result<Arc<Self>> {
        // The finest rule is exact for a polynomial.
        let own =
            if bundle.values.weights == Weights::Removed { bundle.degree.max(QUOTIENT_DEGREE) } else { bundle.degree };
        let own = if bundle.count() > MANY_PIECES { own / 2 } else { own };
        let counts = [degree / 2 + 1, degree + 1, (degree + 1).max((own + degree + 2) / 2)];
        let [coarse, usual, fine] = [0, 1, 2].map(|kind| fineness[kind] * counts[kind].div_ceil(4));
        let rule = |groups: usize| {
            let nodes = lobatto::rule(4 * groups + 1);
            nodes.as_chunks::<4>().0.iter().map(|four| [four.map(|node| node.0), four.map(|node| node.1)]).collect()
        };
        let groups = [coarse, usual, fine.max(usual)];
        cx.cached(groups, || Ok(Self(groups.map(rule))))
    }

    /// The rule for a `cell` of this length, within a `span` and a `piece` of these.
    #[inline(always)]
    pub(super) fn rule(&self, cell: f64, span: f64, piece: f64) -> &[[Quad; 2]] {
        let is_large = cell >= LARGE_CELL * span && cell >= LARGE_CELL * piece;
        &self.0[if cell < SMALL_CELL * span { 0 } else { 1 + usize::from(is_large) }]
    }

    /// The most groups that so many `pieces` and `spans` can need.
    pub(super) fn most_groups(&self, pieces: usize, spans: usize) -> usize {
        let [usual, finest] = [self.0[1].len(), self.0[2].len()];
        (pieces + spans) * usual + 2 * pieces.min(spans) * (finest - usual)
    }
}
