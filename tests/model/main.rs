//! Whole models: reading, checking and meshing small STEP and IGES files whose shapes are known by formula.

#[path = "../common/mod.rs"]
mod common;

mod analysis;
mod assemblies;
mod awkward;
mod bounds;
mod conversion;
mod sheets;
mod trimming;
mod iges;
mod iges_shapes;
mod sewing;
mod mesh_files;
mod faults;
mod fuzz;
mod loose;
mod shapes;
mod check;
mod products;
mod solids;
mod step;
mod rare_entities;

use bezkit::Context;
use bezkit::cad::{Model, ModelOptions};

type Point = [f64; 3];

fn try_read(file: impl AsRef<[u8]>) -> bezkit::Result<Model> {
    Model::read(file.as_ref(), &ModelOptions::default(), &Context::new())
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Model {
    try_read(file).unwrap()
}

/// The parts, solids and faces as they are placed.
fn counts(model: &Model) -> [usize; 3] {
    let counts = model.counts();
    [counts.parts, counts.solids, counts.faces]
}
