//! Polylines and triangle meshes within a proved distance, and evenly stepped points.
//!
//! Each span is cut into cells that are proved flat enough (`cells`). A mesh then cuts every cell at the corners of
//! all its neighbours (`stitch`, `triangulate`), and merges the points that coincide (`weld`).

mod cells;
mod faces;
mod lattice;
mod mesh;
mod model_mesh;
mod polyline;
mod steps;
mod stitch;
mod triangulate;
mod weld;

pub(crate) use faces::Cover;
pub use mesh::Mesh;
pub use model_mesh::{FaceMesh, ModelMesh, PartMesh};
pub use polyline::Polyline;
pub use steps::Stepping;
