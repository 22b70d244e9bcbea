//! Derivatives, normals and curvature, at one parameter or at many.
//!
//! All of it starts from a *jet*: the value and the partial derivatives up to some order, listed by total order and
//! then by rising order in v. Sums are formed relative to a nearby control point, so ends, collapsed edges and constant
//! coordinates come out exactly, and distance from the origin costs no accuracy.

mod basis;
mod differential;
pub(crate) mod jet;
mod quantity;
mod sample;
mod tensor;
mod triangle;
mod view;

pub use quantity::Quantity;
pub use sample::Parameters;
pub(crate) use view::GeometryView;
