//! Sums, products and quotients of fields over whole splines.

use std::ops::{Add, Mul, Neg};

use super::enclosure::Enclosure;
use super::field::PiecewiseField;
use crate::algebra::operators::derived_operators;
use crate::algebra::{Ball, Field, Region, divisor};
use crate::{Context, Result};

/// An operation on two fields of one piece.
type Binary<C> = fn(&Field<C>, &Field<C>, &Context) -> Result<Field<C>>;

impl PiecewiseField {
    /// One coordinate, as a scalar field.
    pub fn component(&self, index: usize) -> Result<Self> {
        let pieces = self.pieces.iter().map(|(span, field)| Ok((*span, field.component(index)?)));
        let errors = self.errors.iter().map(|errors| errors.component(index));
        let (pieces, errors) = (pieces.collect::<Result<_>>()?, errors.collect::<Result<_>>()?);
        Ok(Self { pieces, errors, breaks: self.breaks.clone() })
    }

    /// The sum of two fields of one dimension.
    pub fn sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combine(other, Field::sum, cx, |a, b, _, cx| a.sum(b, cx))
    }

    /// The difference of two fields of one dimension.
    pub fn difference(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combine(other, Field::difference, cx, |a, b, _, cx| a.sum(b.negated(), cx))
    }

    /// The product by component, or that of a scalar and a vector in either order.
    pub fn product(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.multiply(other, Field::product, Field::product, cx)
    }

    /// The dot product of two fields of one dimension.
    pub fn dot(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.multiply(other, Field::dot, Field::dot, cx)
    }

    /// The cross product: a vector in three dimensions, and a scalar in two.
    pub fn cross(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.multiply(other, Field::cross, Field::cross, cx)
    }

    /// The quotient by a scalar field, which must not vanish anywhere in the domain, nor come within its rounding of that.
    pub fn quotient(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        self.combine(divisor, Field::quotient, cx, |a, b, part, cx| {
            b.field.check_scalar("the divisor")?;
            if divisor::sign(&b.field.components[0], cx)?.is_none() {
                let part = &part[..b.field.shape().directions()];
                fail!(InvalidInput, "the divisor vanishes, or nearly, among the parameters {part:?}");
            }
            Ok(Enclosure::new(a.field.quotient(&b.field, cx)?, a.exponent - b.exponent))
        })
    }

    /// The same function at `degrees` in u and v. Curves and triangles take the first.
    pub fn elevate(&self, degrees: [usize; 2], cx: &Context) -> Result<Self> {
        match self.plain() {
            Some(field) => field.elevate(degrees, cx).map(Self::from),
            None => self.each(cx, |piece, _, cx| piece.linear(|field| field.elevate(degrees, cx))),
        }
    }

    fn multiply(&self, other: &Self, plain: Binary<f64>, enclosed: Binary<Ball>, cx: &Context) -> Result<Self> {
        self.combine(other, plain, cx, |a, b, _, cx| {
            Ok(Enclosure::new(enclosed(&a.field, &b.field, cx)?, a.exponent + b.exponent))
        })
    }

    /// Applies an operation to the parts of two fields between the knots of both.
    fn combine(
        &self,
        other: &Self,
        plain: Binary<f64>,
        cx: &Context,
        enclosed: impl Fn(Enclosure, Enclosure, Region, &Context) -> Result<Enclosure> + Sync,
    ) -> Result<Self> {
        if let (Some(a), Some(b)) = (self.plain(), other.plain()) {
            return plain(a, b, cx).map(Self::from);
        }
        self.pieces[0].1.check_operand(&other.pieces[0].1, false)?;
        let breaks = match (self.is_constant(), other.is_constant()) {
            (true, _) => Some(other.breaks.clone()),
            (_, true) => Some(self.breaks.clone()),
            _ => self.breaks.common(&other.breaks, cx)?,
        };
        let Some(breaks) = breaks else {
            let ([a, b], directions) = ([self, other].map(Self::domain), self.shape().directions());
            fail!(
                InvalidInput,
                "the operands have different domains: {:?} and {:?}",
                &a[..directions],
                &b[..directions]
            );
        };
        self.with_breaks(breaks, cx, |part, cx| {
            let operand =
                |field: &Self| if field.is_constant() { Ok(field.enclosure(0)) } else { field.over(part, cx) };
            enclosed(operand(self)?, operand(other)?, part, cx)
        })
    }

    /// Whether this is what [`Field::constant`] makes, which suits any domain.
    fn is_constant(&self) -> bool {
        self.single().is_some_and(|field| field.shape().degrees() == [0, 0])
    }

    /// The result of an operator. As with plain numbers it can overflow, and then the next method reports that.
    fn operated(&self, change: impl Fn(Enclosure) -> Result<Enclosure>) -> Self {
        let results = self.pieces.iter().enumerate().map(|(index, (span, field))| {
            let overflow = |_| [(); 2].map(|()| field * f64::NAN);
            let [values, errors] = change(self.enclosure(index)).map_or_else(overflow, |piece| piece.unscaled());
            ((*span, values), errors)
        });
        let (pieces, errors) = results.unzip();
        Self { pieces, errors, breaks: self.breaks.clone() }
    }
}

impl Mul<f64> for &PiecewiseField {
    type Output = PiecewiseField;

    fn mul(self, factor: f64) -> PiecewiseField {
        match self.plain() {
            Some(field) => (field * factor).into(),
            None => self.operated(|piece| Ok(piece.scaled(factor, None))),
        }
    }
}

impl Mul<f64> for PiecewiseField {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        &self * factor
    }
}

impl Neg for &PiecewiseField {
    type Output = PiecewiseField;

    fn neg(self) -> PiecewiseField {
        let pieces = self.pieces.iter().map(|(span, field)| (*span, -field)).collect();
        PiecewiseField { pieces, errors: self.errors.clone(), breaks: self.breaks.clone() }
    }
}

impl Neg for PiecewiseField {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// Adds the number to every coordinate.
impl Add<f64> for &PiecewiseField {
    type Output = PiecewiseField;

    fn add(self, term: f64) -> PiecewiseField {
        let (cx, terms) = (Context::new(), vec![term; self.dimension()]);
        match self.plain() {
            Some(field) => (field + term).into(),
            None => self.operated(|piece| {
                let constant = Field::constant(piece.field.shape(), &terms)?;
                piece.sum(Enclosure::new(constant, 0), &cx)
            }),
        }
    }
}

derived_operators!(PiecewiseField);
