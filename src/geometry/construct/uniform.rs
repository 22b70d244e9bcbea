//! Uniform knots, and halving.

use super::ROUNDING;
use crate::Result;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Context;
use crate::kernel::binomial::binomials;
use crate::kernel::stencil::Stencil;
use crate::kernel::{check, memory, rounding};

impl Knots {
    /// Consecutive integers for `count` control points, with the domain [0, `count` − `degree`].
    pub fn uniform(degree: usize, count: usize) -> Result<Self> {
        check::degree(degree)?;
        require!(count > degree, "count is {count}, but degree {degree} needs at least {} control points", degree + 1);
        let mut values = memory::with_capacity(count.saturating_add(degree + 1))?;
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
        let old = self.axis(axis)?;
        let middle = |span: usize| 0.5 * (old.values[span] + old.values[span + 1]);
        if !old.is_uniform() {
            let mut middles = cx.with_capacity(old.count())?;
            middles
                .extend(old.spans().map(middle).filter(|t| old.values.binary_search_by(|k| k.total_cmp(t)).is_err()));
            return self.insert_knots(axis, &middles, cx);
        }
        // A uniform B-spline is a sum of degree + 2 narrower ones, with binomial factors.
        let (degree, count, mask) = (old.degree, 2 * old.count() - old.degree, binomials(old.degree + 1));
        let mut stencil = Stencil::default();
        for new in 0..count {
            cx.tick(8 * mask.len())?;
            stencil.push((new / 2..=(new + degree) / 2).map(|i| (i, mask[new + degree - 2 * i])))?;
        }
        let mut values = cx.with_capacity(count + degree + 1)?;
        values
            .extend((degree..=count + 2 * degree).map(|i| if i % 2 == 0 { old.values[i / 2] } else { middle(i / 2) }));
        let mut knots = self.knots.clone();
        knots[axis] = Knots { degree, values };
        Ok(Self { knots, net: self.net.combine(self.counts(), axis, &stencil, cx)? })
    }
}
