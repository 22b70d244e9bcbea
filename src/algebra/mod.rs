//! Arithmetic on whole Bézier functions: sums, products, quotients, derivatives and integrals.
//!
//! Everything is built on [`Polynomial`], whose coefficients are plain numbers, formulas, or balls that carry their own
//! rounding error. The proofs in `certify` form polynomials of balls here, and examine them with [`subdivide`].

mod ball;
mod bending;
mod calculus;
mod coefficient;
mod convert;
mod divisor;
mod edge;
pub(crate) mod enclosure;
mod field;
mod float;
pub(crate) mod forms;
mod normal;
mod operators;
mod piecewise;
mod polynomial;
pub(crate) mod span;
mod span_net;
mod subdivision;
mod symbolic;

pub(crate) use ball::Ball;
pub(crate) use bending::{Bending, ScaledCurve};
pub(crate) use coefficient::Coefficient;
pub(crate) use edge::SpanEdge;
pub use field::Field;
pub(crate) use normal::{FirstDerivatives, Homogeneous};
pub(crate) use piecewise::Enclosure;
pub use piecewise::PiecewiseField;
pub(crate) use polynomial::{Polynomial, basis_factors, dot, legs, rows, wedge, with_degree};
pub use span::Region;
pub(crate) use span_net::{SpanNet, unless_bezier};
pub(crate) use subdivision::{Decision, Subpatch, subdivide};
pub use symbolic::{Formula, Symbolic};
