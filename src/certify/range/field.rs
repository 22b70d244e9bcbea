//! The range and sign of a field. Where the denominator's coefficients are positive, the values lie among the
//! quotients of the coefficients.

use super::{CellTree, EVERYTHING, Estimate, PoleRemainder, Range, RangeProblem, Sign, TaylorModel};
use crate::algebra::span::KnotSpan;
use crate::algebra::{Ball, Coefficient, Field, PiecewiseField, Polynomial, Region, Subpatch};
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// The number of the quantity that is the field itself. Number 0 is its denominator.
const VALUE: usize = 1;
const MOST_HALVINGS: usize = 100_000;

struct Quotients<'a> {
    field: &'a PiecewiseField,
    /// The power of two by which the values are multiplied.
    scale: f64,
}

/// How far the `value` at each place of a net is from linear along each axis. Four lines stand for all, since this only
/// steers the search.
fn bends(degrees: [usize; 2], value: impl Fn(usize) -> f64) -> [f64; 2] {
    Axis::BOTH.map(|axis| {
        let (degree, across, strides) = (degrees[axis], degrees[axis.other()], [degrees[1] + 1, 1]);
        let lines = [0, across / 3, across - across / 3, across].map(|line| {
            let at = |i: usize| value(i * strides[axis] + line * strides[axis.other()]);
            let (start, step) = (at(0), (at(degree) - at(0)) / degree as f64);
            (1..degree).map(|i| (at(i) - start - step * i as f64).abs()).fold(0.0, f64::max)
        });
        lines.into_iter().fold(0.0, f64::max)
    })
}

impl RangeProblem for Quotients<'_> {
    fn locate(&self, chart: usize, cell: Region) -> (KnotSpan, Region) {
        (self.field.pieces[chart].0, cell)
    }

    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Subpatch> {
        let mut field = Field::<Ball>::around(&self.field.pieces[chart].1, self.field.errors.get(chart));
        field.components[0] = field.components[0].scaled(self.scale);
        let (numerator, denominator) = (field.components[0].clone(), field.expanded_denominator(cx)?);
        let sign = denominator.values.iter().map(|value| value.centre).sum::<f64>().signum();
        let raised = |part: Polynomial<Ball>| part.elevated(field.shape(), cx).map(|part| part.scaled(sign));
        Subpatch::whole([raised(numerator)?, raised(denominator)?], cx)
    }

    fn estimates(&self, _chart: usize, part: &Subpatch) -> Vec<Estimate> {
        let ([numerator, denominator], none) = ([0, 1].map(|k| &part.polynomials[k]), PoleRemainder::default());
        let corners = [0, 1, 2, 3].map(|k| [numerator, denominator].map(|own| none.corner(own, part.region, k)));
        let divisor =
            Estimate::new(TaylorModel::of(denominator, &none, part.region), corners.map(|[_, below]| below.ends()));
        let ends =
            |above: Ball, below: Ball| if below.ends()[0] > 0.0 { above.over(&below).ends() } else { EVERYTHING };
        let at_corners = corners.map(|[above, below]| ends(above, below));
        let (mut range, mut noise) = ([f64::INFINITY, f64::NEG_INFINITY], 0.0);
        for (&above, &below) in numerator.values.iter().zip(&denominator.values) {
            let [low, high] = ends(above, below);
            (range, noise) = ([range[0].min(low), range[1].max(high)], (high - low).max(noise));
        }
        if !noise.is_finite() {
            // The denominator may be proved positive before its coefficients are. Halving for it then goes on.
            let unknown = Estimate::new(TaylorModel::unknown(EVERYTHING), at_corners);
            return vec![divisor, Estimate { axis: divisor.axis, ..unknown }];
        }
        // This model does not enclose the field. It only steers the search, and the range comes from the quotients.
        let bend = bends(numerator.shape.degrees(), |at| numerator.values[at].centre / denominator.values[at].centre);
        let steering = Estimate::new(TaylorModel { bend, noise, ..TaylorModel::unknown(EVERYTHING) }, at_corners);
        vec![divisor, Estimate { range, ..steering }]
    }
}

impl PiecewiseField {
    /// Bounds on a scalar field that hold everywhere, each within `accuracy` of a value that it takes.
    pub fn range(&self, accuracy: f64, cx: &Context) -> Result<Range> {
        check::positive("accuracy", accuracy)?;
        let mut tree = self.tree(cx)?;
        let scale = tree.problem.scale;
        let (range, gap) = tree.range([VALUE; 2], 0.0, accuracy * scale)?;
        let range = range.scaled(1.0 / scale);
        if gap > accuracy * scale {
            let (Range { low, high, .. }, gap) = (range, gap / scale);
            fail!(
                Unattainable,
                "accuracy is {accuracy:?}, but the range [{low:?}, {high:?}] is known only to {gap:.1e}"
            );
        }
        Ok(range)
    }

    /// The sign of a scalar field everywhere. Values within `tolerance` of zero, which may be 0, count as zero.
    pub fn sign(&self, tolerance: f64, cx: &Context) -> Result<Sign> {
        require!(
            (0.0..f64::INFINITY).contains(&tolerance),
            "tolerance is {tolerance:?}, but must be finite and 0 or more"
        );
        let mut tree = self.tree(cx)?;
        tree.sign(VALUE, tolerance * tree.problem.scale)
    }

    fn tree<'a>(&'a self, cx: &'a Context) -> Result<CellTree<'a, Quotients<'a>>> {
        let mut magnitude = 0.0;
        for field in self.pieces.iter().map(|piece| &piece.1).chain(&self.errors) {
            field.check_scalar("the field")?;
            field.check_finite()?;
            magnitude = largest(&field.components[0].values).max(magnitude);
        }
        let problem = Quotients { field: self, scale: normaliser(magnitude) };
        let tree = CellTree::new(problem, self.pieces.len(), MOST_HALVINGS + 16 * self.pieces.len(), cx)?;
        if let Some((_, region, _)) = tree.singular_cells().next() {
            fail!(InvalidInput, "the field's denominator vanishes, or nearly, among the parameters {region:?}");
        }
        Ok(tree)
    }
}

impl Field {
    /// As [`PiecewiseField::range`].
    pub fn range(&self, accuracy: f64, cx: &Context) -> Result<Range> {
        PiecewiseField::from(self.clone()).range(accuracy, cx)
    }

    /// As [`PiecewiseField::sign`].
    pub fn sign(&self, tolerance: f64, cx: &Context) -> Result<Sign> {
        PiecewiseField::from(self.clone()).sign(tolerance, cx)
    }
}
