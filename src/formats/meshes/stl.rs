//! Writes a scene as binary STL.

use super::scene::{Body, Facet, Scene, placed};
use crate::formats::output::Output;
use crate::{Context, Result};

/// Readers take a file that starts with "solid" for text.
const TITLE: &str = "Binary STL from bezkit, in millimetres";
const TITLE_BYTES: usize = 80;
/// The title and the number of triangles.
const HEADER_BYTES: usize = TITLE_BYTES + 4;
/// A normal, three points and two spare bytes.
const FACET_BYTES: usize = 50;

pub(super) fn write(scene: &Scene<'_>, cx: &Context) -> Result<Vec<u8>> {
    let most = scene.placed_total(Body::triangle_count, cx)?;
    if u32::try_from(most).is_err() {
        fail!(LimitExceeded, "the placed mesh has {most} triangles, and an STL file holds at most {}", u32::MAX);
    }
    let mut file = Output::new(most.saturating_mul(FACET_BYTES).saturating_add(HEADER_BYTES), cx);
    file.put(format!("{TITLE:HEADER_BYTES$}"));
    let mut count = 0_u32;
    for (instance, body) in scene.visible() {
        file.check()?;
        let mesh = placed(body.mesh, &instance.affine(), cx)?;
        for triangle in body.groups.iter().flat_map(|group| group.triangles.clone()) {
            let Some(Facet { points: [a, b, c], normal }) = Facet::of(&mesh, triangle)? else { continue };
            let mut record = [0; FACET_BYTES];
            for (bytes, number) in record.as_chunks_mut().0.iter_mut().zip([normal, a, b, c].as_flattened()) {
                *bytes = number.to_le_bytes();
            }
            file.put(record);
            count += 1;
        }
    }
    let mut bytes = file.finish()?;
    bytes[TITLE_BYTES..HEADER_BYTES].copy_from_slice(&count.to_le_bytes());
    Ok(bytes)
}
