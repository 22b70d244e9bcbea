//! A whole model: its parts, and where they are placed.

use super::topology::Part;
use crate::geometry::affine::Affine;
use crate::{Context, Error, Result};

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

impl Instance {
    pub(crate) fn affine(&self) -> Affine {
        Affine { rows: self.placement.map(|[x, y, z, _]| [x, y, z]), shift: self.placement.map(|row| row[3]) }
    }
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

/// How much a model holds as it is placed, so that a part which is placed twice counts twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The instances of parts that have faces.
    pub parts: usize,
    /// The solids in those instances.
    pub solids: usize,
    /// The faces in those instances, with those that cannot be understood.
    pub faces: usize,
}

impl Model {
    /// The parts and assemblies, each once.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The placed copies of the parts. An assembly comes before what it holds.
    pub fn instances(&self) -> &[Instance] {
        &self.instances
    }

    /// What is left out, such as a part in another file. A face that cannot be understood has a fault instead.
    pub fn omissions(&self) -> &[Omission] {
        &self.omissions
    }

    /// Runs a `task` on each part and its index, in order. A part's share of the progress follows its number of faces.
    pub(crate) fn each_part<T>(&self, cx: &Context, task: impl Fn(usize, &Part) -> Result<T>) -> Result<Vec<T>> {
        let total: usize = self.parts.iter().map(|part| part.faces.len() + 1).sum();
        let (mut results, mut done) = (cx.with_capacity(self.parts.len())?, 0);
        for (index, part) in self.parts.iter().enumerate() {
            let share = [done, done + part.faces.len() + 1];
            results.push(cx.step(share.map(|faces| faces as f64 / total as f64), || task(index, part))?);
            done = share[1];
        }
        Ok(results)
    }

    /// The numbers of parts, solids and faces as they are placed.
    pub fn counts(&self) -> Counts {
        let solids: Vec<usize> = self.parts.iter().map(Part::solids).collect();
        self.instances.iter().fold(Counts::default(), |sum, &Instance { part, .. }| Counts {
            parts: sum.parts + usize::from(!self.parts[part].faces.is_empty()),
            solids: sum.solids.saturating_add(solids[part]),
            faces: sum.faces.saturating_add(self.parts[part].faces.len()),
        })
    }
}
