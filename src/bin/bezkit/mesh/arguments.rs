//! The flags of `bezkit mesh`.

use std::path::PathBuf;

use bezkit::cad::MeshFormat;

use crate::common::CommonFlags;
use crate::{extension, values};

/// Write a model or its surfaces as triangle meshes, and curves as polylines, within a proved distance
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP, IGES or DXF file, or "-" for standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The file to write: OBJ, or STL or GLB by its extension; "-" is OBJ on standard output
    #[arg(short, long, value_name = "OUT", value_parser = extension::suiting(&["OBJ", "STL", "GLB"]))]
    pub output: PathBuf,
    /// The largest distance from the geometry: in mm, or with a unit as in 1e-3in
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true)]
    pub tolerance: f64,
    /// Mesh every face, trimmed and placed, instead of the whole splines; STL and GLB imply it
    #[arg(long)]
    pub model: bool,
    /// Join loose faces whose edges are within this distance: in mm, or with a unit. Only with it are STEP's open
    /// shells joined too
    #[arg(long, value_name = "D", value_parser = values::length, allow_hyphen_values = true)]
    pub sew: Option<f64>,
    /// Leave out an item or a face that needs more vertices than this
    #[arg(long, value_name = "N", default_value_t = 2_000_000)]
    pub max_vertices: usize,
    /// Leave out the curves
    #[arg(long)]
    pub no_curves: bool,
    #[command(flatten)]
    pub common: CommonFlags,
}

impl Arguments {
    pub fn format(&self) -> MeshFormat {
        match self.output.extension().unwrap_or_default() {
            extension if extension.eq_ignore_ascii_case("stl") => MeshFormat::Stl,
            extension if extension.eq_ignore_ascii_case("glb") => MeshFormat::Glb,
            _ => MeshFormat::Obj,
        }
    }
}
