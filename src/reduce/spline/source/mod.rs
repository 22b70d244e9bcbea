//! What is fitted: the source as bundles of curves that can be sampled, and the places where it is not smooth.

pub(crate) mod bundle;
pub(crate) mod corners;
pub(crate) mod joints;
pub(crate) mod lifted;
pub(crate) mod probes;
