//! The tangents and the normal of one span, as polynomials.
//!
//! A rational span is X = H / w. Its derivatives are quotients with powers of w below the line. Only their numerators
//! are formed, since these have the same directions.

use super::polynomial::combined;
use super::{Coefficient, Field, Polynomial, wedge};
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// The numerator H, and the weight w if the span is rational; or a derivative of both.
pub(crate) struct Homogeneous<C> {
    pub(crate) point: Field<C>,
    pub(crate) weight: Option<Field<C>>,
}

impl<C: Coefficient> Homogeneous<C> {
    /// From `dimension` coordinates, which the weight may follow.
    pub(crate) fn new(mut components: Vec<Polynomial<C>>, dimension: usize) -> Self {
        let weight = components.drain(dimension..).next().map(Field::from);
        Self { point: Field::polynomial(components), weight }
    }

    /// The coordinates, followed by the weight if there is one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Polynomial<C>> {
        self.point.components.iter().chain(self.weight.iter().flat_map(|weight| &weight.components))
    }
}

/// A span of a curve or surface in homogeneous form, with its derivative along each of its directions.
pub(crate) struct FirstDerivatives<C> {
    pub(crate) position: Homogeneous<C>,
    pub(crate) slopes: Vec<Homogeneous<C>>,
}

impl<C: Coefficient> FirstDerivatives<C> {
    /// `field` times a power of w.
    pub(crate) fn weighted(&self, field: Field<C>, power: usize, cx: &Context) -> Result<Field<C>> {
        let Some(weight) = &self.position.weight else { return Ok(field) };
        (0..power).try_fold(field, |field, _| field.product(weight, cx))
    }

    /// Xu or Xv times w², which is Hu w − H wu along u.
    pub(crate) fn tangent(&self, axis: Axis, cx: &Context) -> Result<Field<C>> {
        Field::checked(self.long_tangent(axis, cx)?, Vec::new())
    }

    /// Xu × Xv times w³, which is (Hu × Hv) w + H × (Hu wv − Hv wu).
    pub(crate) fn normal(&self, cx: &Context) -> Result<Field<C>> {
        // A degree beyond the limit is refused before the work is done.
        let mut shape = self.slopes[Axis::U].point.shape();
        for factor in [&self.slopes[Axis::V].point].into_iter().chain(&self.position.weight) {
            shape = combined(shape, factor.shape(), |a, b| a + b);
            shape.degrees().into_iter().try_for_each(check::degree)?;
        }
        Field::checked(self.direction(cx)?, Vec::new())
    }

    /// The tangent of a curve or the normal of a surface, in any dimension and without the limit on a field's degree.
    pub(crate) fn direction(&self, cx: &Context) -> Result<Vec<Polynomial<C>>> {
        let [u, v] = &self.slopes[..] else { return self.long_tangent(Axis::U, cx) };
        let cross = wedge(&u.point.components, &v.point.components, cx)?;
        let (Some(w), Some(mixed)) = (&self.position.weight, weighted_difference(u, v, cx)) else { return Ok(cross) };
        let terms = cross.iter().zip(wedge(&self.position.point.components, &mixed?, cx)?);
        terms.map(|(cross, moment)| cross.long_product(&w.components[0], cx)?.sum(&moment, cx)).collect()
    }

    fn long_tangent(&self, axis: Axis, cx: &Context) -> Result<Vec<Polynomial<C>>> {
        let slope = &self.slopes[axis];
        weighted_difference(slope, &self.position, cx).unwrap_or_else(|| Ok(slope.point.components.clone()))
    }
}

/// The point of `a` times the weight of `b`, minus the point of `b` times the weight of `a`. None without weights.
fn weighted_difference<C: Coefficient>(
    a: &Homogeneous<C>,
    b: &Homogeneous<C>,
    cx: &Context,
) -> Option<Result<Vec<Polynomial<C>>>> {
    let (wa, wb) = (&a.weight.as_ref()?.components[0], &b.weight.as_ref()?.components[0]);
    let pairs = a.point.components.iter().zip(&b.point.components);
    Some(pairs.map(|(a, b)| a.long_product(wb, cx)?.difference(&b.long_product(wa, cx)?, cx)).collect())
}
