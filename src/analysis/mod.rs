//! The quality of curves and surfaces: curvature as exact fields, proved findings about it, and level curves.

mod curve;
mod draft;
mod excess;
mod extremum;
mod face;
mod fields;
mod findings;
mod level_curves;
mod marching;
mod model;
mod reflection;
mod regions;
mod sections;

pub use crate::certify::curvature::CurvatureRange;
pub use curve::CurveAnalysis;
pub use extremum::Extremum;
pub use face::{Draft, FaceAnalysis};
pub use fields::SurfaceField;
pub use findings::{Analysis, AnalysisOptions, Class, Convexity};
pub use level_curves::LevelCurve;
pub use model::{ModelAnalysis, ModelAnalysisOptions, PartAnalysis};
pub use reflection::Light;
pub(crate) use reflection::mirrored;
