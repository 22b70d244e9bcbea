//! What has become of a model, from a file and its conversion: its `edges`, and where its `splines` have moved most.

mod edges;
mod splines;

pub use edges::EdgeChange;
pub use splines::SplineChange;

use super::brep::{Counts, Model, build};
use super::file::ModelFile;
use super::rules::ConvertOptions;
use crate::geometry::affine::Affine;
use crate::{Context, Result};

/// A model before and after a conversion, as [`compare`](crate::cad::compare) finds it. Its figures are measured by
/// sampling, as those of a [`Check`](crate::cad::Check) are.
///
/// Lengths are in millimetres and angles in degrees. A part counts once, however often it is placed, and places are in
/// the coordinates of the whole model, at the first instance of their part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The parts, solids and faces of the first file, as they are placed.
    pub counts: Counts,
    /// The millimetres in the first file's unit of length. A STEP file may give some shapes another.
    pub unit: f64,
    /// The faces whose surface holds no spline. A conversion leaves them exact.
    pub analytic_faces: usize,
    /// The edges whose curve holds no spline, and is exact likewise.
    pub analytic_curves: usize,
    /// The faces of either file that cannot be understood, so that no edge is measured against them.
    pub faulty_faces: usize,
    /// One for each spline of the first file, in its order.
    pub splines: Vec<SplineChange>,
    /// The edges of the first file, and then those that only the second has.
    pub edges: Vec<EdgeChange>,
}

pub(crate) fn compare(files: [&dyn ModelFile; 2], options: &ConvertOptions, cx: &Context) -> Result<Comparison> {
    let before = cx.step([0.0, 0.15], || build(files[0], options.sewing, cx))?;
    let after = cx.step([0.15, 0.3], || build(files[1], options.sewing, cx))?;
    let (models, placements) = ([&before, &after], [placements(&before, cx)?, placements(&after, cx)?]);
    let faces = |model| Model::parts(model).iter().flat_map(|part| &part.faces);
    let paths = before.parts.iter().flat_map(|part| &part.edges).filter(|edge| !edge.uses.is_empty());
    Ok(Comparison {
        counts: before.counts(),
        unit: files[0].outline().units.length,
        analytic_faces: faces(&before).filter(|face| face.fault().is_none() && face.splines.is_empty()).count(),
        analytic_curves: paths.filter(|edge| edge.splines.is_empty() && edge.path.surface.is_none()).count(),
        faulty_faces: models
            .map(|model| faces(model).filter(|face| face.fault().is_some()).count())
            .into_iter()
            .max()
            .unwrap_or(0),
        edges: cx.step([0.3, 0.8], || edges::changes(models, &placements, options, cx))?,
        splines: cx
            .step([0.8, 1.0], || splines::changes(files, models, &placements[0], options.matches_parameters, cx))?,
    })
}

/// For each part, the map into the model at its first instance.
fn placements(model: &Model, cx: &Context) -> Result<Vec<Affine>> {
    let mut placements = cx.filled(model.parts.len(), Affine::IDENTITY)?;
    model.instances.iter().rev().for_each(|instance| placements[instance.part] = instance.affine());
    Ok(placements)
}
