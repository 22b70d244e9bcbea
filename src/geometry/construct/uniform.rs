//! Uniform knots, and halving.

use super::ROUNDING;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::binomial::binomials;
use crate::kernel::stencil::Stencil;
use crate::kernel::{check, rounding};
use crate::{Context, Result};

impl Knots {
    /// Consecutive integers for `count` control points, with the domain [0, `count` − `degree`].
    pub fn uniform(degree: usize, count: usize) -> Result<Self> {
        check::degree(degree)?;
        require!(count > degree, "count is {count}, but degree {degree} needs at least {} control points", degree + 1);
        let mut values = Context::new().with_capacity(count.saturating_add(degree + 1))?;
        values.extend((0..=count + degree).map(|i| i as f64 - degree as f64));
        Ok(Self { degree, values })
    }

    /// As [`Self::uniform`], but with the ends repeated, so that a curve starts and ends at a control point.
    pub fn clamped_uniform(degree: usize, count: usize) -> Result<Self> {
        let mut knots = Self::uniform(degree, count)?;
        knots.values.iter_mut().for_each(|knot| *knot = knot.clamp(0.0, (count - degree) as f64));
        Ok(knots)
    }

    fn is_uniform(&self) -> bool {
        let (step, slack) = (self.values[1] - self.values[0], ROUNDING * rounding::largest(&self.values));
        step > slack && self.values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= slack)
    }
}

impl Spline {
    /// The same spline with each span of `axis` cut in two. Uniform knots stay uniform, and others become clamped.
    pub fn halve(&self, axis: usize, cx: &Context) -> Result<Self> {
        let axis = self.check_axis(axis)?;
        let old = &self.knots[axis];
        let middle = |span: usize| 0.5 * (old.values[span] + old.values[span + 1]);
        if !old.is_uniform() {
            let is_new = |t: &f64| old.values.binary_search_by(|knot| knot.total_cmp(t)).is_err();
            return self.insert_knots(axis.index(), &cx.collect(old.spans().map(middle).filter(is_new))?, cx);
        }
        // A uniform B-spline is a sum of degree + 2 narrower ones, with binomial factors.
        let (degree, count, mask) = (old.degree, 2 * old.count() - old.degree, binomials(old.degree + 1));
        let mut stencil = Stencil::default();
        for new in 0..count {
            cx.tick(8 * mask.len())?;
            stencil.push((new / 2..=(new + degree) / 2).map(|i| (i, mask[new + degree - 2 * i])), cx)?;
        }
        let knot = |i: usize| if i.is_multiple_of(2) { old.values[i / 2] } else { middle(i / 2) };
        let mut knots = self.knots.clone();
        knots[axis].values = cx.collect((degree..=count + 2 * degree).map(knot))?;
        Ok(Self { knots, net: self.net.combine(self.counts(), axis, &stencil, cx)? })
    }
}
