//! The roots of a scalar field over an interval.
//!
//! They lie in what is left when the stretches with a proved sign are taken away. A continuous function has a root
//! between two opposite signs, and no second one if it is monotone there.

use super::signs::{Stretch, follow};
use crate::algebra::{Ball, Field, PiecewiseField};
use crate::kernel::Axis;
use crate::{Context, Result};

/// An interval of parameters in which a field is zero, or may be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Root {
    /// The first and the last parameter. They are equal if the root is known exactly.
    pub interval: [f64; 2],
    /// What is proved about the interval.
    pub kind: RootKind,
}

/// How many roots an interval is proved to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RootKind {
    /// The field cannot be told from zero here, but it may have no root. A double root is usually of this kind.
    Possible,
    /// There is a root, and there may be more.
    AtLeastOne,
    /// There is one root, and no other.
    ExactlyOne,
    /// The field is zero throughout, except perhaps at the last parameter, if it jumps there.
    Everywhere,
}

impl PiecewiseField {
    /// Separate intervals, in rising order, that hold all roots of a scalar field over a curve's domain. They are as
    /// narrow as rounding allows. A jump across zero is no root.
    ///
    /// ```
    /// use bezkit::{Bezier, Context, Field, PiecewiseField, RootKind, Shape};
    /// let square = Field::from(&Bezier::new(Shape::Curve(2), 1, vec![0.0, 0.0, 1.0], None)?);
    /// let roots = PiecewiseField::from(square - 0.5).roots(&Context::new())?;
    /// assert_eq!((roots.len(), roots[0].kind), (1, RootKind::ExactlyOne));
    /// assert!(roots[0].interval.iter().all(|t| (t - 0.5_f64.sqrt()).abs() < 1e-13));
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn roots(&self, cx: &Context) -> Result<Vec<Root>> {
        let shape = self.shape();
        require!(shape.directions() == 1, "roots need a field over a curve; a {} has level curves", shape.kind());
        let (mut roots, mut stretches) = (Vec::new(), Vec::new());
        for (index, (span, field)) in self.pieces.iter().enumerate() {
            field.check_scalar("the field")?;
            field.check_finite()?;
            let sign = self.denominator_sign(index, cx)?;
            let Field { components, .. } = self.enclosure(index).field;
            follow(components[0].map(|x| Ball { centre: sign * x.centre, ..*x }), span.domain[0], &mut stretches, cx)?;
            let is_last = index + 1 == self.pieces.len();
            if is_last || self.breaks.0[Axis::U][index + 1].smoothness == 0 {
                // The knot belongs to the next span, so a zero at the end of this one is only a limit.
                stretches.pop_if(|last| !is_last && last.is_zero && last.is_point());
                add_roots(&stretches, &mut roots, cx)?;
                stretches.clear();
            }
        }
        Ok(roots)
    }
}

/// Adds the roots of a continuous function.
fn add_roots(stretches: &[Stretch], roots: &mut Vec<Root>, cx: &Context) -> Result<()> {
    let mut start = 0;
    for group in stretches.split(|stretch| stretch.is_clear) {
        let is_open = |stretch: &Stretch| stretch.is_positive.is_none();
        if let (Some(first), Some(last)) = (group.iter().position(is_open), group.iter().rposition(is_open)) {
            let sign = |index: Option<usize>| stretches.get(index?)?.is_positive;
            let signs = sign((start + first).checked_sub(1)).zip(sign(Some(start + last + 1)));
            let root = judged(&group[first..=last], signs.is_some_and(|(before, after)| before != after));
            match roots.last_mut() {
                Some(earlier) if earlier.interval[1] >= root.interval[0] => *earlier = united(*earlier, root),
                _ => cx.push(roots, root)?,
            }
        }
        start += group.len() + 1;
    }
    Ok(())
}

fn judged(stretches: &[Stretch], changes_sign: bool) -> Root {
    let interval = [stretches[0].ends[0][0], stretches[stretches.len() - 1].ends[1][1]];
    let extended = || stretches.iter().filter(|stretch| !stretch.is_point());
    let is_monotone = [true, false].into_iter().any(|rises| extended().all(|stretch| stretch.rises == Some(rises)));
    let kind = match changes_sign || stretches.iter().any(|stretch| stretch.is_zero) {
        false => RootKind::Possible,
        true if is_monotone => RootKind::ExactlyOne,
        true if stretches.iter().all(|stretch| stretch.is_zero) => RootKind::Everywhere,
        true => RootKind::AtLeastOne,
    };
    Root { interval, kind }
}

/// One interval for two that touch.
fn united(earlier: Root, later: Root) -> Root {
    let is_point = later.interval[0] == later.interval[1];
    let kind = match [earlier.kind, later.kind] {
        [RootKind::Possible, RootKind::Possible] => RootKind::Possible,
        [RootKind::Everywhere, RootKind::Everywhere] => RootKind::Everywhere,
        [RootKind::Everywhere, RootKind::ExactlyOne] if is_point => RootKind::Everywhere,
        _ => RootKind::AtLeastOne,
    };
    Root { interval: [earlier.interval[0], earlier.interval[1].max(later.interval[1])], kind }
}
