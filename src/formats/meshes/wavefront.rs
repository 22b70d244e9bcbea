//! Writes a scene as Wavefront OBJ, which has no instances, so every copy of a part is spelled out.

use super::scene::{Body, Scene, placed};
use crate::formats::obj::Writer;
use crate::{Context, Result};

/// The longest number with its space, as in " -1.2345678901234567e-100".
const NUMBER_BYTES: usize = 25;
/// What a line takes besides its numbers or its name. "o unnamed" is the longest.
const KEYWORD_BYTES: usize = 10;

pub(super) fn write(scene: &Scene<'_>, cx: &Context) -> Result<Vec<u8>> {
    let mut file = Writer::with_capacity(most_bytes(scene, cx)?, cx)?;
    for (instance, body) in scene.visible() {
        let groups = body.groups.iter().map(|group| (Some(group.name), group.triangles.clone()));
        file.grouped_mesh(&instance.name, &*placed(body.mesh, &instance.affine(), cx)?, groups, cx)?;
    }
    Ok(file.finish())
}

/// The size of the file if every number were as long as it can be.
fn most_bytes(scene: &Scene<'_>, cx: &Context) -> Result<usize> {
    let last_index = scene.placed_total(|body| body.mesh.points.len().max(body.mesh.normals.len()), cx)?;
    let index_bytes = last_index.to_string().len() + 1;
    let size = |body: &Body<'_>| {
        let (points, corners) = (body.mesh.points.len(), body.mesh.normals.len());
        let names: usize = body.groups.iter().map(|group| group.name.len() + KEYWORD_BYTES).sum();
        let vectors = (3 * points + 5 * corners) * NUMBER_BYTES + (points + 2 * corners) * "vn\n".len();
        names + vectors + body.triangle_count() * (9 * index_bytes + "f\n".len())
    };
    let names: usize = scene.visible().map(|(instance, _)| instance.name.len() + KEYWORD_BYTES).sum();
    Ok(scene.placed_total(size, cx)?.saturating_add(names))
}
