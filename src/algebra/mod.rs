//! Sums, products, quotients, derivatives and integrals of whole Bézier functions.

mod ball;
mod calculus;
mod coefficient;
mod convert;
mod divisor;
mod field;
mod operators;
mod piecewise;
mod polynomial;
pub(crate) mod span;
mod symbolic;

pub(crate) use ball::Ball;
pub(crate) use coefficient::Coefficient;
pub use field::Field;
pub use piecewise::PiecewiseField;
pub(crate) use polynomial::Polynomial;
pub use span::Region;
pub use symbolic::{Formula, Symbolic};
