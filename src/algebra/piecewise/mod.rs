//! Functions over whole splines. Each operation cuts its operands at the same knots, and then works span by span.

mod arithmetic;
mod breaks;
mod calculus;
mod enclosure;
mod field;
mod spline;

pub(crate) use enclosure::Enclosure;
pub use field::PiecewiseField;
