//! Files of placed meshes: OBJ, binary STL and GLB.

mod glb;
mod nodes;
mod scene;
mod stl;
mod wavefront;

use crate::model::brep::Model;
use crate::tessellate::{Mesh, ModelMesh};
use crate::{Context, Result};
use scene::Scene;

/// A file format for meshes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeshFormat {
    /// Wavefront OBJ in millimetres, with an object for each instance and a group for each face.
    Obj,
    /// Binary STL in millimetres and single precision. It has neither names nor colours.
    Stl,
    /// Binary glTF 2.0 in single precision, with names, colours and the hierarchy. Each part is stored once. The root
    /// node turns millimetres into metres, and z into y.
    Glb,
}

impl MeshFormat {
    /// The bytes of a file that holds named meshes as they stand. [`ModelMesh::write`] writes those of a model.
    ///
    /// ```
    /// let cx = &bezkit::Context::new();
    /// let square = bezkit::text::read(b"surface s 1 1 2 2 0  0 0 1 1  0 0 1 1  0 0 0  0 1 0  1 0 0  1 1 0", cx)?;
    /// let mesh = square[0].geometry.mesh(1e-3, 1000, cx)?;
    /// assert_eq!(bezkit::cad::MeshFormat::Stl.write(&[("square", &mesh)], cx)?.len(), 84 + 2 * 50);
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn write(self, meshes: &[(&str, &Mesh)], cx: &Context) -> Result<Vec<u8>> {
        self.write_scene(&Scene::of_meshes(meshes, cx)?, cx)
    }

    fn write_scene(self, scene: &Scene<'_>, cx: &Context) -> Result<Vec<u8>> {
        scene.check(cx)?;
        match self {
            Self::Obj => wavefront::write(scene, cx),
            Self::Stl => stl::write(scene, cx),
            Self::Glb => glb::write(scene, cx),
        }
    }
}

impl ModelMesh {
    /// The bytes of a file with every instance of `model`, of which this must be the mesh.
    ///
    /// # Errors
    /// [`crate::Error::LimitExceeded`] if the file could pass the memory limit or a limit of its format, and
    /// [`crate::Error::InvalidInput`] if the model has other parts or faces than the mesh.
    pub fn write(&self, model: &Model, format: MeshFormat, cx: &Context) -> Result<Vec<u8>> {
        format.write_scene(&Scene::of_model(self, model, cx)?, cx)
    }
}
