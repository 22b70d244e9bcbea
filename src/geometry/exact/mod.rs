//! The curves and surfaces of a model, exact and ready to evaluate: in millimetres, in radians, and placed in their part.
//!
//! A `Curve` or a `Surface` has its own parameters. A `Path` is the bounded part of a curve that an edge follows, in
//! space or on a surface. `nearest` finds the place on any of them that is closest to a point, and
//! `substitute` puts other splines into them.

mod curve;
mod nearest;
mod patches;
mod path;
mod range;
mod substitute;
mod surface;

pub(crate) use curve::{ConicKind, Curve, CurveForm, Link};
pub(crate) use nearest::{Foot, coordinates};
pub(crate) use patches::Patches;
pub(crate) use path::Path;
pub(crate) use range::{Domain, breaks, divided, interval};
pub(crate) use substitute::{Swap, splines_in};
pub(crate) use surface::{Pole, Surface, SurfaceForm, Uv, place};
