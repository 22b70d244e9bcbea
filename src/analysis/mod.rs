//! The quality of surfaces: curvature as exact fields, proved findings about it, level curves and reflection lines.

mod analysis;
mod creases;
mod curvature;
mod fields;
mod forms;
mod level_curves;
mod marching;
mod reflection;
mod regions;
mod strips;

pub use analysis::{Analysis, AnalysisOptions, Class, Convexity, CurvatureRange};
pub use fields::SurfaceField;
pub use level_curves::LevelCurve;
pub use reflection::Light;
