//! An exact surface, with what relates it to the entity from which it is made.

use std::sync::Arc;

use crate::geometry::affine::Affine;
use crate::geometry::exact::{Surface, SurfaceForm};
use crate::model::brep::topology::SplineUse;

/// The offset and the factor that turn a parameter of the file into one of the exact surface.
pub(super) type Convention = [f64; 2];

pub(super) const SAME: Convention = [0.0, 1.0];

#[derive(Clone)]
pub(super) struct Sheet {
    pub(super) form: Arc<SurfaceForm>,
    pub(super) limits: [Option<[f64; 2]>; 2],
    pub(super) kind: &'static str,
    /// For each exact parameter, the ways in which exporters count it. That of the standard comes first.
    pub(super) conventions: [Vec<Convention>; 2],
    /// Whether the file's first parameter is the second here.
    pub(super) is_swapped: bool,
    /// Whether the file's normal is opposite to the exact surface's.
    pub(super) is_flipped: bool,
    pub(super) splines: Vec<Arc<SplineUse>>,
}

impl Sheet {
    pub(super) fn new(kind: &'static str, form: SurfaceForm, conventions: [Vec<Convention>; 2]) -> Self {
        let (form, limits) = (Arc::new(form), [None; 2]);
        Self { form, limits, kind, conventions, is_swapped: false, is_flipped: false, splines: Vec::new() }
    }

    pub(super) fn surface(&self, precision: f64) -> Surface {
        Surface::new(self.form.clone(), self.limits, precision)
    }

    /// The maps that may take a curve in the file's parameters into the exact ones, the likeliest first.
    pub(super) fn parameter_maps(&self) -> Vec<Affine> {
        let mut maps = Vec::new();
        for &[v_offset, v_factor] in &self.conventions[1] {
            for &[u_offset, u_factor] in &self.conventions[0] {
                let mut rows = [[u_factor, 0.0, 0.0], [0.0, v_factor, 0.0], [0.0; 3]];
                if self.is_swapped {
                    rows.iter_mut().for_each(|row| row.swap(0, 1));
                }
                let map = Affine { rows, shift: [u_offset, v_offset, 0.0] };
                if !maps.contains(&map) {
                    maps.push(map);
                }
            }
        }
        maps
    }
}
