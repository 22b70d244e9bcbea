//! A whole model: its parts, and where they are placed.

use super::topology::Part;
use crate::Error;

/// The parts, assemblies, faces and edges of a STEP or IGES file. Lengths are in millimetres.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) parts: Vec<Part>,
    /// A parent comes before its children.
    pub(crate) instances: Vec<Instance>,
    /// What is left out apart from faces, which carry their own fault.
    pub(crate) omissions: Vec<Omission>,
}

/// One placed copy of a part or an assembly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The name of this use of the part, or else the part's.
    pub name: String,
    /// An index into the model's parts.
    pub part: usize,
    /// The instance of the assembly that holds it, which comes before it.
    pub parent: Option<usize>,
    /// The rows of the matrix that takes (x, y, z, 1) from the part into the model.
    pub placement: [[f64; 4]; 3],
}

/// Something in a file that is not in its model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Omission {
    /// The name of a part, or the number of an entity.
    pub name: String,
    /// Why it is left out.
    pub cause: Error,
}
