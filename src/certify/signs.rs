//! The signs that a polynomial takes along a span of a curve, down to the width that its rounding allows.

use crate::algebra::span::along;
use crate::algebra::{Ball, Coefficient, Decision, Polynomial, Subpatch, subdivide};
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// A part is not halved beyond this depth, so that its ends stay exact.
const DEEPEST: usize = 50;
/// The halvings for each coefficient. A simple root takes `DEEPEST` of them, and a multiple one about twice as many.
const HALVINGS: usize = 4 * DEEPEST;
/// Halving is of no use once no coefficient is more than this many times its radius.
const HOPELESS: f64 = 2.0;
/// A sign is faint up to this many times. Beside a root, whether it can be proved then changes from part to part.
const FAINT: f64 = 8.0;

/// What is known of a function between two parameters.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// The start and the end, each between two bounds that cover its rounding.
    pub(super) ends: [[f64; 2]; 2],
    /// Whether the function is positive, if its sign is proved. A zero at an end is then a stretch of its own.
    pub(super) is_positive: Option<bool>,
    /// Whether it has a sign that is well above its rounding.
    pub(super) is_clear: bool,
    /// Whether it is exactly zero throughout.
    pub(super) is_zero: bool,
    /// Whether it rises, if it is proved to be monotone.
    pub(super) rises: Option<bool>,
}

impl Stretch {
    fn zero(range: [f64; 2]) -> Self {
        Self { ends: range.map(|end| [end; 2]), is_positive: None, is_clear: false, is_zero: true, rises: None }
    }

    pub(super) fn is_point(&self) -> bool {
        self.ends[0][0] == self.ends[1][1]
    }
}

/// Whether the coefficients that are not exactly zero are all positive, or all negative.
fn common_sign(polynomial: &Polynomial<Ball>) -> Option<bool> {
    let sign = |value: &Ball| (value.centre.abs() > value.radius).then_some(value.centre > 0.0);
    let mut signs = polynomial.values.iter().filter(|value| !value.is_zero()).map(sign);
    let first = signs.next()??;
    signs.all(|other| other == Some(first)).then_some(first)
}

/// Appends the stretches of a `polynomial` of about 1, which stands for the parameters in `range`, in order.
pub(super) fn follow(
    polynomial: Polynomial<Ball>,
    range: [f64; 2],
    stretches: &mut Vec<Stretch>,
    cx: &Context,
) -> Result<()> {
    if polynomial.is_zero() {
        return cx.push(stretches, Stretch::zero(range));
    }
    let (count, margin) = (polynomial.values.len(), gamma(8) * largest(&range));
    let [at_start, at_end] = [0, 1].map(|end| {
        polynomial.values[end * (count - 1)].is_zero().then_some(Stretch::zero([range[end]; 2])).into_iter()
    });
    let enclosed = |share: f64| {
        let margin = if share == 0.0 || share == 1.0 { 0.0 } else { margin };
        [-margin, margin].map(|step| (along(range, share) + step).clamp(range[0], range[1]))
    };
    cx.extend(stretches, at_start)?;
    let whole = Subpatch::whole([polynomial.derivative(Axis::U), polynomial], cx)?;
    subdivide::<_, (), _>(&mut vec![whole], Vec::pop, |part, spent| {
        let [is_positive, rises] = [1, 0].map(|index| common_sign(&part.polynomials[index]));
        let exceeds = |times: f64| part.polynomials[1].values.iter().any(|x| x.centre.abs() > times * x.radius);
        if is_positive.is_none() && exceeds(HOPELESS) && part.depth < DEEPEST && spent.halved < HALVINGS * count {
            let [low, high] = part.halves(Axis::U, cx)?;
            return Ok(Decision::Halved([high, low]));
        }
        let (ends, is_clear) = (part.region[0].map(enclosed), is_positive.is_some() && exceeds(FAINT));
        cx.push(stretches, Stretch { ends, is_positive, is_clear, is_zero: false, rises })?;
        Ok(Decision::Settled)
    })?;
    cx.extend(stretches, at_end)
}
