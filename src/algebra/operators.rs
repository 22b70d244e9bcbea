//! The operations on a field that cannot fail. As with plain numbers they can overflow, and then the next method that
//! takes the result reports it.

use std::ops::{Add, Mul, Neg};

use super::{Coefficient, Field};
use crate::Context;

impl<C: Coefficient> Neg for &Field<C> {
    type Output = Field<C>;

    fn neg(self) -> Field<C> {
        self * -1.0
    }
}

impl<C: Coefficient> Neg for Field<C> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl<C: Coefficient> Mul<f64> for &Field<C> {
    type Output = Field<C>;

    fn mul(self, factor: f64) -> Field<C> {
        let components = self.components.iter().map(|component| component.scaled(factor)).collect();
        Field { components, factors: self.factors.clone() }
    }
}

impl<C: Coefficient> Mul<f64> for Field<C> {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        &self * factor
    }
}

/// Adds the number to every coordinate.
impl Add<f64> for &Field {
    type Output = Field;

    fn add(self, term: f64) -> Field {
        let cx = Context::new();
        let shifted = self.expanded_denominator(&cx).and_then(|denominator| {
            let term = denominator.scaled(term);
            self.components.iter().map(|component| component.sum(&term, &cx)).collect()
        });
        let components = shifted.expect("a field's own degrees are within the limits, and nothing can cancel");
        Field { components, factors: self.factors.clone() }
    }
}

/// The other ways to write the operations above, for a kind of field and for a reference to one.
macro_rules! derived_operators {
    ($kind:ident) => {
        derived_operators! {
            $kind:
            Add add(field: $kind, number: f64) { &field + number }
            Add add(number: f64, field: $kind) { field + number }
            Add add(number: f64, field: &$kind) { field + number }
            Sub sub(field: $kind, number: f64) { field + -number }
            Sub sub(field: &$kind, number: f64) { field + -number }
            Sub sub(number: f64, field: $kind) { -field + number }
            Sub sub(number: f64, field: &$kind) { -field + number }
            Mul mul(number: f64, field: $kind) { field * number }
            Mul mul(number: f64, field: &$kind) { field * number }
        }
    };
    ($kind:ident: $($name:ident $method:ident($a:ident: $left:ty, $b:ident: $right:ty) $body:block)+) => {$(
        impl std::ops::$name<$right> for $left {
            type Output = $kind;

            #[allow(clippy::suspicious_arithmetic_impl)]
            fn $method(self, $b: $right) -> $kind {
                let $a = self;
                $body
            }
        }
    )+};
}
pub(super) use derived_operators;

derived_operators!(Field);
