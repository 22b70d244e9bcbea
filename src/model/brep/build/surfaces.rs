//! Any surface of a file as exact geometry.

use super::sheet::{SAME, Sheet};
use super::stretch::around;
use super::walk::Walk;
use crate::Result;
use crate::certify::derived::region::{Region, between};
use crate::geometry::affine::{Affine, scaled, unit};
use crate::model::brep::topology::SplineShape;
use crate::model::{EntityId, Surface};

impl Walk<'_> {
    /// The surface of an entity, after its own placement and then `outer`.
    pub(super) fn surface(&mut self, node: EntityId, outer: &Affine) -> Result<Sheet> {
        self.enter(node, outer, |walk, to| walk.placed_surface(node, to))
    }

    fn placed_surface(&mut self, node: EntityId, to: &Affine) -> Result<Sheet> {
        match self.source.file.surface(node, self.cx)? {
            Surface::Spline => {
                let spline = self.spline(node, to)?;
                let SplineShape::Surface(whole) = &spline.shape else {
                    return Err(self.invalid(node, "is no surface"));
                };
                Ok(Sheet {
                    form: whole.form.clone(),
                    limits: spline.range.map(Some),
                    kind: "spline",
                    conventions: [vec![SAME], vec![SAME]],
                    is_swapped: false,
                    is_flipped: false,
                    splines: vec![spline],
                })
            }
            Surface::Elementary(shape, axes) => self.elementary(node, shape, &self.local(node, axes, to)?),
            Surface::Extrusion { profile, direction, magnitude } => {
                let profile = self.curve(profile, to)?;
                self.extrusion(node, profile, to.of_vector(scaled(magnitude, unit(direction))), to)
            }
            Surface::Tabulated { profile, to: end, .. } => {
                let profile = self.curve(profile, to)?;
                self.tabulated(node, profile, end, to)
            }
            Surface::Revolution { profile, origin, direction, along, angles } => {
                let profile = self.curve(profile, to)?;
                self.revolution(node, profile, ([origin, direction], along, angles), to)
            }
            Surface::Ruled { rails, by_length, are_opposed } => {
                let mut rails = [self.curve(rails[0], to)?, self.curve(rails[1], to)?];
                if are_opposed {
                    rails[1].reverse();
                }
                self.ruled(node, rails, by_length)
            }
            Surface::Offset { basis, distance, indicator } => {
                let basis = self.surface(basis, to)?;
                self.offset_surface(node, basis, (distance, indicator), to)
            }
            Surface::Trimmed { basis, ends: Some(ends), is_reversed } => {
                Ok(trimmed(self.surface(basis, to)?, ends, is_reversed))
            }
            Surface::Trimmed { basis, ends: None, .. } => self.surface(basis, to),
            Surface::Replica { basis, scale, axes } => {
                self.surface(basis, &Affine::scaling(scale).then(&self.local(node, axes, to)?))
            }
            Surface::Unknown => Err(self.unsupported(node, "is a kind of surface that is not supported")),
        }
    }
}

/// The part of a surface between the `ends` of each of the file's parameters.
fn trimmed(mut sheet: Sheet, ends: Region, is_reversed: [bool; 2]) -> Sheet {
    let domain = sheet.surface(0.0).domain;
    for (axis, domain) in domain.into_iter().enumerate() {
        let (stated, [offset, factor]) = (axis ^ usize::from(sheet.is_swapped), sheet.conventions[axis][0]);
        let mut ends = ends[stated].map(|end| offset + factor * end);
        if let Some(period) = domain.period().filter(|_| (ends[1] < ends[0]) != is_reversed[stated]) {
            ends = around(ends, period, is_reversed[stated]);
        }
        sheet.limits[axis] = Some(between(ends[0], ends[1]));
    }
    sheet.is_flipped ^= is_reversed[0] != is_reversed[1];
    sheet
}
