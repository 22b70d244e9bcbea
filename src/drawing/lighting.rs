//! The eye and the lights that all reflection lines of a series share.

use super::grid::{SampleGrid, areas, extent, quantile};
use super::panel::{Samples, Style};
use super::scale::label;
use super::scene::Camera;
use crate::analysis::{Light, mirrored};
use crate::geometry::affine::{difference, moved, unit};
use crate::geometry::vector;

/// The number of default lights for one surface. Each of several surfaces mirrors only some, so they get more.
const DEFAULT_LIGHTS: usize = 9;
const MOST_LIGHTS: usize = 18;
/// The default eye and lights are this many sizes away.
const REACH: f64 = 3.0;

pub(super) struct Lighting {
    pub(super) eye: [f64; 3],
    pub(super) lights: Vec<Light>,
}

impl Lighting {
    /// What the `style` asks for, or else what suits the surfaces whose normals were sampled.
    pub(super) fn new(style: &Style, surfaces: &[&Samples]) -> Self {
        let grids: Vec<_> = surfaces.iter().map(|samples| &samples.grid).collect();
        let (camera, (centre, size)) = (Camera::facing(&grids), extent(&grids));
        let eye = style.eye.unwrap_or_else(|| moved(centre, REACH * size, camera.back));
        let normals = surfaces.iter().flat_map(|samples| samples.values.chunks(3));
        let lights = match &style.lights[..] {
            [] => default_lights(&grids, normals, eye, camera.right),
            given => given.to_vec(),
        };
        Self { eye, lights }
    }

    pub(super) fn caption(&self) -> String {
        let plural = if self.lights.len() == 1 { "" } else { "s" };
        format!("{} light{plural}, eye at ({})", self.lights.len(), self.eye.map(label).join(", "))
    }
}

/// Chooses parallel lights along `direction` whose reflection lines spread evenly over the surfaces. The ray from the
/// eye is mirrored at each sample, and the lights are put through those rays that part the area evenly.
fn default_lights<'a>(
    grids: &[&SampleGrid],
    normals: impl Iterator<Item = &'a [f64]>,
    eye: [f64; 3],
    direction: [f64; 3],
) -> Vec<Light> {
    let (centre, size) = extent(grids);
    let to_eye = unit(difference(eye, centre));
    let across = vector::cross(&to_eye, &direction);
    let rays = grids.iter().flat_map(|grid| &grid.points).zip(normals).map(|(&point, normal)| {
        let target = moved(point, REACH * size, mirrored(eye, point, normal));
        let offset = difference(target, centre);
        (libm::atan2(vector::dot(&offset, &across), vector::dot(&offset, &to_eye)), target)
    });
    let mut rays: Vec<_> = rays.zip(areas(grids)).filter(|((angle, _), _)| angle.is_finite()).collect();
    rays.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0));
    let count = (DEFAULT_LIGHTS * grids.len()).min(MOST_LIGHTS);
    let chosen = (0..count).filter_map(|i| quantile(&rays, (i as f64 + 0.5) / count as f64));
    chosen.map(|(_, point)| Light { point, direction }).collect()
}
