//! The least-squares step: the control points that suit given knots, and their sampled errors.

mod anchor;
pub(crate) mod conditions;
mod cubic;
pub(crate) mod emphasis;
mod equations;
mod legs;
mod nodes;
pub(crate) mod projection;
mod quadrature;
pub(crate) mod residuals;
pub(crate) mod solver;
pub(crate) mod tensor;
mod windows;
