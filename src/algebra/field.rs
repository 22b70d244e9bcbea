//! A numerator over a denominator, with its sums, products and quotients.

use std::borrow::Cow;

use super::polynomial::combined;
use super::{Coefficient, Polynomial, dot, wedge};
use crate::geometry::bezier::Shape;
use crate::kernel::check;
use crate::{Context, Result};

/// A polynomial and its power in a denominator.
pub(crate) type Factor<C> = (Polynomial<C>, usize);

/// A function over an interval, a square or a triangle, as a numerator of any dimension over a scalar denominator.
/// Unlike the weights of a [`Bezier`](crate::Bezier), the denominator's coefficients may be zero or negative.
///
/// Operations on two fields are methods, because domains, dimensions and degrees can make them fail. Negation and
/// `+`, `-` and `*` with a number are operators.
///
/// ```
/// use bezkit::{Bezier, Context, Field, Shape};
/// let cx = Context::new();
/// let t = Field::from(&Bezier::new(Shape::Curve(1), 1, vec![0.0, 1.0], None)?);
/// let f = t.quotient(&(t.product(&t, &cx)? + 1.0), &cx)?;
/// assert_eq!(f.evaluate(&[0.5])?, [0.4]);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Field<C = f64> {
    /// The numerator's coordinates, all of one shape.
    pub(crate) components: Vec<Polynomial<C>>,
    /// The denominator stays in factors, so that sums, quotients and derivatives need not repeat a shared one.
    pub(crate) factors: Vec<Factor<C>>,
}

impl<C: Coefficient> From<Polynomial<C>> for Field<C> {
    fn from(polynomial: Polynomial<C>) -> Self {
        Self::polynomial(vec![polynomial])
    }
}

/// The factors of `a` and `b`, each to the power that `rule` makes of its two powers.
fn merged<C: Coefficient>(a: &[Factor<C>], b: &[Factor<C>], rule: impl Fn(usize, usize) -> usize) -> Vec<Factor<C>> {
    let power = |list: &[Factor<C>], base: &Polynomial<C>| {
        list.iter().find(|factor| factor.0 == *base).map_or(0, |factor| factor.1)
    };
    let bases = a.iter().chain(b.iter().filter(|factor| power(a, &factor.0) == 0)).map(|factor| &factor.0);
    let powers = bases.map(|base| (base, rule(power(a, base), power(b, base))));
    powers.filter(|factor| factor.1 > 0).map(|(base, power)| (base.clone(), power)).collect()
}

impl<C: Coefficient> Field<C> {
    /// The constant `value` over the kind of domain that `shape` has, whatever its degrees. As an operand of a
    /// [`PiecewiseField`](crate::PiecewiseField) it suits any domain of that kind.
    pub fn constant(shape: Shape, value: &[f64]) -> Result<Self> {
        require!(!value.is_empty(), "value is empty, but must have at least one coordinate");
        check::finite("value", value)?;
        Self::checked(value.iter().map(|&x| Polynomial::constant(shape, C::number(x))).collect(), Vec::new())
    }

    /// The domain, and the higher of the numerator's and the denominator's degree in each direction.
    pub fn shape(&self) -> Shape {
        combined(self.components[0].shape, self.denominator_shape(), usize::max)
    }

    /// The number of coordinates of a value.
    pub fn dimension(&self) -> usize {
        self.components.len()
    }

    /// Whether there is a denominator.
    pub fn is_rational(&self) -> bool {
        !self.factors.is_empty()
    }

    /// One coordinate, as a scalar field.
    pub fn component(&self, index: usize) -> Result<Self> {
        require!(index < self.dimension(), "index is {index}, but the field has dimension {}", self.dimension());
        Ok(Self { components: vec![self.components[index].clone()], factors: self.factors.clone() })
    }

    /// The sum of two fields of one dimension.
    pub fn sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.over_common_denominator(other, Polynomial::sum, cx)
    }

    /// The difference of two fields of one dimension.
    pub fn difference(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.over_common_denominator(other, Polynomial::difference, cx)
    }

    /// The product by component, or that of a scalar and a vector in either order.
    pub fn product(&self, other: &Self, cx: &Context) -> Result<Self> {
        let dimension = self.dimension().max(other.dimension());
        self.check_operand(other, self.dimension().min(other.dimension()) > 1)?;
        let [a, b] = [self, other].map(|field| field.components.iter().cycle());
        let products = a.zip(b).take(dimension).map(|(a, b)| a.product(b, cx));
        Self::checked(collect(products, dimension, cx)?, self.joint_factors(other))
    }

    /// The quotient by a scalar field, which must not vanish anywhere in the domain.
    pub fn quotient(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        self.check_operand(divisor, false)?;
        divisor.check_scalar("the divisor")?;
        let base = &divisor.components[0];
        C::check_divisor(base.shape, &base.values, cx)?;
        let components = self.times_factors(&merged(&divisor.factors, &self.factors, usize::saturating_sub), cx)?;
        let factors = merged(&self.factors, &divisor.factors, usize::saturating_sub);
        Self { components: components.into_owned(), factors }.over(base, 1)
    }

    /// The dot product of two fields of one dimension.
    pub fn dot(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_operand(other, true)?;
        self.components[0].check_product(&other.components[0])?;
        Self::checked(vec![dot(&self.components, &other.components, cx)?], self.joint_factors(other))
    }

    /// The cross product: a vector in three dimensions, and a scalar in two.
    pub fn cross(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_operand(other, true)?;
        let dimension = self.dimension();
        require!(matches!(dimension, 2 | 3), "a cross product needs dimension 2 or 3, not {dimension}");
        self.components[0].check_product(&other.components[0])?;
        Self::checked(wedge(&self.components, &other.components, cx)?, self.joint_factors(other))
    }

    /// The same function at `degrees` in u and v. Curves and triangles take the first.
    pub fn elevate(&self, degrees: [usize; 2], cx: &Context) -> Result<Self> {
        let shape = self.shape().with_degrees(degrees);
        for (old, new) in self.shape().degrees().into_iter().zip(shape.degrees()) {
            check::degree(new)?;
            require!(new >= old, "cannot elevate degree {old} to the lower degree {new}");
        }
        Self::checked(self.numerator_at(shape, cx)?, self.factors.clone())
    }

    /// A field without a denominator.
    pub(crate) fn polynomial(components: Vec<Polynomial<C>>) -> Self {
        Self { components, factors: Vec::new() }
    }

    /// The only component of a scalar field without a denominator.
    pub(crate) fn into_scalar(mut self) -> Polynomial<C> {
        self.components.swap_remove(0)
    }

    /// Divides by a power of `base`, whether or not that vanishes somewhere. A constant goes into the numerator, and
    /// anything else becomes a factor of the denominator.
    pub(crate) fn over(mut self, base: &Polynomial<C>, power: usize) -> Result<Self> {
        let is_number = base.values[0].is_constant() && base.values.iter().all(|value| *value == base.values[0]);
        let (scale, divisor) = if is_number && !base.values[0].is_zero() {
            (1.0, base.values[0].clone())
        } else {
            let scale = C::normaliser(&base.values);
            self.factors = merged(&self.factors, &[(base.scaled(scale), power)], |a, b| a + b);
            (scale, C::number(1.0))
        };
        let divisor = divisor.over(&C::number(scale));
        for value in self.components.iter_mut().flat_map(|component| &mut component.values) {
            (0..power).for_each(|_| *value = value.over(&divisor));
        }
        Self::checked(self.components, self.factors)
    }

    /// The denominator, multiplied out.
    pub(crate) fn expanded_denominator(&self, cx: &Context) -> Result<Polynomial<C>> {
        expand(self.shape(), &self.factors, cx)
    }

    pub(crate) fn check_scalar(&self, name: &str) -> Result<()> {
        require!(self.dimension() == 1, "{name} has dimension {}, but must be scalar", self.dimension());
        Ok(())
    }

    pub(super) fn numerator_at(&self, shape: Shape, cx: &Context) -> Result<Vec<Polynomial<C>>> {
        self.each(|component| Ok(component.elevated(shape, cx)?.into_owned()), cx)
    }

    pub(super) fn each(
        &self,
        change: impl Fn(&Polynomial<C>) -> Result<Polynomial<C>>,
        cx: &Context,
    ) -> Result<Vec<Polynomial<C>>> {
        collect(self.components.iter().map(change), self.dimension(), cx)
    }

    /// Makes a field of these parts, unless its degree, its coefficients or its size are past a limit.
    pub(super) fn checked(components: Vec<Polynomial<C>>, factors: Vec<Factor<C>>) -> Result<Self> {
        let field = Self { components, factors };
        field.shape().degrees().into_iter().try_for_each(check::degree)?;
        field.check_finite()?;
        let size: usize = field.components.iter().map(Polynomial::size).sum();
        if size > C::WORK_LIMIT {
            fail!(LimitExceeded, "the result has size {size}, above the limit of {}", C::WORK_LIMIT);
        }
        Ok(field)
    }

    pub(crate) fn check_finite(&self) -> Result<()> {
        if !self.components.iter().flat_map(|component| &component.values).all(C::is_finite) {
            fail!(LimitExceeded, "a coefficient of the field is not finite, or is beyond ±{:e}", check::LARGEST);
        }
        Ok(())
    }

    /// The numerator multiplied by `factors`.
    pub(super) fn times_factors(&self, factors: &[Factor<C>], cx: &Context) -> Result<Cow<'_, [Polynomial<C>]>> {
        if factors.is_empty() {
            return Ok(Cow::Borrowed(&self.components));
        }
        let multiplier = expand(self.shape(), factors, cx)?;
        self.each(|component| component.product(&multiplier, cx), cx).map(Cow::Owned)
    }

    fn denominator_shape(&self) -> Shape {
        let none = self.components[0].shape.with_degrees([0, 0]);
        self.factors.iter().fold(none, |shape, (base, power)| combined(shape, base.shape, |a, b| a + b * power))
    }

    fn joint_factors(&self, other: &Self) -> Vec<Factor<C>> {
        merged(&self.factors, &other.factors, usize::saturating_add)
    }

    pub(super) fn check_operand(&self, other: &Self, same_dimension: bool) -> Result<()> {
        let ([a, b], [m, n]) = ([self, other].map(|field| field.shape().kind()), [self, other].map(Self::dimension));
        require!(a == b, "the operands have different domains: that of a {a} and that of a {b}");
        require!(!same_dimension || m == n, "the operands have different dimensions: {m} and {n}");
        Ok(())
    }

    fn over_common_denominator(
        &self,
        other: &Self,
        combine: impl Fn(&Polynomial<C>, &Polynomial<C>, &Context) -> Result<Polynomial<C>>,
        cx: &Context,
    ) -> Result<Self> {
        self.check_operand(other, true)?;
        let a = self.times_factors(&merged(&other.factors, &self.factors, usize::saturating_sub), cx)?;
        let b = other.times_factors(&merged(&self.factors, &other.factors, usize::saturating_sub), cx)?;
        let components = collect(a.iter().zip(b.iter()).map(|(a, b)| combine(a, b, cx)), a.len(), cx)?;
        Self::checked(components, merged(&self.factors, &other.factors, usize::max))
    }
}

fn expand<C: Coefficient>(shape: Shape, factors: &[Factor<C>], cx: &Context) -> Result<Polynomial<C>> {
    let mut bases = factors.iter().flat_map(|(base, power)| std::iter::repeat_n(base, *power));
    let first = bases.next().cloned().unwrap_or_else(|| Polynomial::constant(shape, C::number(1.0)));
    bases.try_fold(first, |product, base| product.product(base, cx))
}

/// Collects `count` components. They are allocated one by one, so the first is used to ask for their total.
fn collect<C>(
    components: impl Iterator<Item = Result<Polynomial<C>>>,
    count: usize,
    cx: &Context,
) -> Result<Vec<Polynomial<C>>> {
    let mut collected = cx.with_capacity(count)?;
    for component in components {
        collected.push(component?);
        if let [first] = collected.as_slice() {
            cx.afford(size_of_val(&first.values[..]).saturating_mul(count))?;
        }
    }
    Ok(collected)
}
