//! The part of a spline's domain that the faces and edges of a model use.
//!
//! `users` finds the splines that serve nothing but faces and edges. For a curve, the vertices of its edges give the
//! range. For a surface, `enclosure` draws a box around its faces and proves that no edge leaves that box.

mod enclosure;
mod users;

pub(super) use enclosure::Margin;
pub(super) use users::{User, Users};
