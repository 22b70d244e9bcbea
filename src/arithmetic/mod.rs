//! Sums, products, quotients, derivatives and integrals of whole Bézier functions.

mod ball;
mod calculus;
mod coefficient;
mod convert;
mod divisor;
mod field;
mod operators;
mod polynomial;
mod symbolic;

pub(crate) use ball::Ball;
pub(crate) use coefficient::Coefficient;
pub use field::Field;
pub(crate) use polynomial::Polynomial;
pub use symbolic::{Formula, Symbolic};
