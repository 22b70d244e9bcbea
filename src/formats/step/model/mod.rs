//! The products, assemblies, shells and faces of a STEP file.
//!
//! `catalogue` finds the entities that tie shapes to products. `parts` walks from each product to its shells, and
//! `occurrences` places the parts in each other. `face` reads one face when it is asked for.

mod catalogue;
mod colours;
mod entity;
mod external;
mod face;
mod occurrences;
mod parts;
mod placement;
mod shells;

pub(super) use occurrences::structure;
