//! The C interface: it checks arguments and calls down. The comments on its public items become `include/bezkit.h`,
//! and the rules that all functions share, which are also their safety conditions, open that file.
#![allow(unsafe_code, non_camel_case_types, clippy::too_many_arguments)]

// The header lists the functions in the order of these modules.
mod version;
mod status;
mod context;
mod geometry;
mod sample;
mod refine;
mod map;
mod pieces;
mod distance;
mod options;
mod reduce;
mod plan;
mod construct;
mod joint;
mod mesh;
mod field;
mod analysis;
mod curve_analysis;
mod level_curves;
mod file;
mod convert_options;
mod conversion;
mod model;
mod check;
mod model_mesh;
mod model_analysis;
mod comparison;

mod arguments;
mod boundary;
/// cbindgen:ignore
mod float_environment;
mod growable;

// What nearly every function uses.
use arguments::{Buffer, Out, choice, copied, element, free, required, slice, string, unknown, unless_zero, vector};
use boundary::{bezkit_context, boundary};
use geometry::bezkit_geometry;
use status::bezkit_status;
