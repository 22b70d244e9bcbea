//! STEP, IGES and DXF files: reading their splines, converting them in place, and writing new ones, also as SVG.
//!
//! Every length that goes in or out is in millimetres, whatever the file's unit.
//!
//! ```
//! use bezkit::cad::{self, Format, Outcome};
//! use bezkit::{Context, Options, text};
//!
//! let cx = Context::new();
//! let items = text::read(b"curve arch 4 5 0  0 0 0 0 0 1 1 1 1 1  0 0 0  1 3 0  2 1 0  3 3 0  4 0 0", &cx)?;
//! let file = cad::write(&items, Format::Step, 1e-3, &cx)?;
//!
//! let conversion = cad::convert(&file, &Options::new(3, Some(1e-3)), None, &cx)?;
//! assert!(matches!(conversion.records[0].outcome, Outcome::Reduced { bound } if bound <= 1e-3));
//! let cubic = cad::read(&conversion.bytes, &cx)?.entities.remove(0);
//! assert_eq!((cubic.label.as_str(), cubic.spline?.knots()[0].degree()), ("arch", 3));
//! # Ok::<(), bezkit::Error>(())
//! ```

mod compare;
mod convert;
mod document;
mod flatten;
mod format;
mod inventory;
mod model;
mod open;
mod paths;
mod placed;
mod probe;
mod read;
mod write;

pub use crate::analysis::{Draft, FaceAnalysis, ModelAnalysis, ModelAnalysisOptions, PartAnalysis};
pub use crate::formats::meshes::MeshFormat;
pub use crate::model::brep::{Counts, Face, Instance, Model, Omission, Part};
pub use crate::model::check::{Check, CheckOptions, EdgeCheck, Finding, FindingKind};
pub use crate::model::compare::{Comparison, EdgeChange, SplineChange};
pub use crate::model::convert::{Outcome, Record};
pub use crate::model::read::{DEFAULT_TOLERANCE, Entity, Placement, Space};
pub use crate::model::rules::{ConvertOptions, GapLimit, KinkLimit};
pub use crate::tessellate::{FaceMesh, ModelMesh, PartMesh};
pub use compare::compare;
pub use convert::{Conversion, convert, convert_with, remove_knots, remove_knots_with};
pub use document::{Document, DocumentItem};
pub use format::Format;
pub use inventory::Inventory;
pub use model::ModelOptions;
pub use read::{Contents, read};
pub use write::write;
