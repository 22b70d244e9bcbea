//! What each type of entity makes of those to which it points.

use super::file::IgesFile;
use super::kind;
use super::parameters::Reader;
use crate::certify::derived::region::{NO_RANGE, NOWHERE};
use crate::formats::bytes::{parse_integer, parse_real};
use crate::geometry::vector;
use crate::model::{Curve, Digest, EntityId, Role, Surface, lookup, unless_malformed};
use crate::{Context, Result};

impl IgesFile<'_> {
    pub(super) fn read_role(&self, node: EntityId, cx: &Context) -> Result<Role> {
        let (entry, first) = (&self.entries[node], self.outline.graph.children(node).next());
        let read = |role: fn(&mut Reader) -> Result<Role>| role(&mut self.parameters(node, cx)?.reader()?);
        Ok(match entry.kind {
            kind::COMPOSITE => Role::Composite,
            kind::GROUP => Role::Group,
            kind::BOUNDED_SURFACE | kind::TRIMMED_SURFACE => Role::Trimmed(NOWHERE),
            kind::BOOLEAN_TREE => Role::BOOLEAN,
            kind::RULED if entry.form == 0 => Role::RuledByLength,
            kind::REVOLUTION if first.is_some_and(|axis| self.entries[axis].kind != kind::LINE) => {
                Role::Obstacle("part of a revolution whose axis is not a line")
            }
            kind::RULED | kind::REVOLUTION | kind::EXTRUSION => {
                // A faulty axis matters only under an offset.
                let motion = unless_malformed(self.read_surface(node, cx))?.and_then(|surface| surface.motion());
                Role::Sweep { motion, is_from_start: entry.kind == kind::EXTRUSION }
            }
            kind::OFFSET_SURFACE => {
                read(|reader| Ok(Role::Offset { distance: reader.skip(3)?.real()?, across: None, limits: NOWHERE }))?
            }
            kind::OFFSET_CURVE => match self.read_curve(node, cx)? {
                // The standard crosses the record's unit vector with the tangent. A longer one may lengthen the offset.
                Curve::Offset { distance, direction, limits, .. } => {
                    let distance = distance * vector::length(&direction).max(1.0);
                    Role::Offset { distance, across: Some(direction), limits: [limits, NO_RANGE] }
                }
                _ => Role::Obstacle("part of an offset curve whose distance varies"),
            },
            kind::INSTANCE => read(|reader| {
                (0..4).try_for_each(|_| reader.real_or(0.0).map(drop))?;
                Ok(scaled(&[reader.real_or(1.0)?]))
            })?,
            kind::RECTANGULAR_ARRAY => read(|reader| Ok(scaled(&[reader.skip(1)?.real_or(1.0)?, 1.0])))?,
            kind::NETWORK_INSTANCE => read(|reader| {
                let first = reader.skip(4)?.real_or(1.0)?;
                Ok(scaled(&[first, reader.real_or(first)?, reader.real_or(first)?]))
            })?,
            kind::SOLID_ASSEMBLY => {
                let matrices = self.outline.graph.children(node).filter_map(|child| lookup(&self.matrices, child));
                let scales = matrices.map(|matrix| matrix.scales());
                Role::Scaled(scales.fold([1.0; 2], |all, [least, most]| [least.min(all[0]), most.max(all[1])]))
            }
            // These are the other types whose pointers are followed. Each collects, bounds or rigidly moves.
            _ => Role::Plain,
        })
    }

    /// The digest of the numbers by which an entity places its children or derives a shape from them.
    pub(super) fn read_numbers(&self, node: EntityId, is_host: bool, cx: &Context) -> Result<Digest> {
        let entry = &self.entries[node];
        // How many parameters come before the numbers, and the values of those that may be left out.
        let (before, defaults): (usize, &[f64]) = match entry.kind {
            kind::INSTANCE | kind::NETWORK_INSTANCE => (1, &[0.0, 0.0, 0.0, 1.0]),
            kind::RECTANGULAR_ARRAY => (1, &[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
            kind::CIRCULAR_ARRAY => (1, &[0.0; 7]),
            kind::REVOLVED_SOLID => (1, &[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
            kind::EXTRUDED_SOLID => (1, &[0.0, 0.0, 0.0, 1.0]),
            kind::EXTRUSION => (1, &[0.0; 3]),
            kind::REVOLUTION => (2, &[0.0; 2]),
            kind::RULED => (2, &[0.0]),
            kind::OFFSET_CURVE => (1, &[0.0]),
            kind::OFFSET_SURFACE | kind::BOUNDED_PLANE => (0, &[0.0; 4]),
            kind::FLASH => (0, &[0.0; 5]),
            kind::SOLID_ASSEMBLY => return self.assembly_numbers(node, cx),
            kind::PLANE..=kind::TORUS if is_host => return self.analytic_numbers(node, cx),
            _ => return Ok(Digest::default()),
        };
        let parameters = self.parameters(node, cx)?;
        let mut words = parameters.reader()?.words.skip(before);
        let mut next = |default: f64| words.next().and_then(parse_real).unwrap_or(default);
        let (mut digest, mut last) = (Digest::default().with_bits(entry.kind.into()), 0.0);
        for &default in defaults {
            last = next(default);
            digest = digest.with([last]);
        }
        Ok(match entry.kind {
            // The scales along y and z default to that along x.
            kind::NETWORK_INSTANCE => digest.with([next(last), next(last)]),
            // A count, and a flag that says whether the positions in the list are shown or left out.
            kind::RECTANGULAR_ARRAY | kind::CIRCULAR_ARRAY => match next(0.0) as usize {
                0 => digest,
                count => digest.with([next(0.0)]).with(words.take(count).filter_map(parse_real)),
            },
            kind::OFFSET_CURVE => digest.with([0.0; 12].map(next).into_iter().skip(1)),
            kind::RULED | kind::REVOLVED_SOLID => digest.with([entry.form.into()]),
            kind::REVOLUTION => match unless_malformed(self.read_surface(node, cx))? {
                Some(Surface::Revolution { origin, direction, .. }) => digest.with(origin).with(direction),
                _ => digest,
            },
            _ => digest,
        })
    }

    /// The matrix of each member of a solid assembly, for which a null pointer stands if there is none.
    fn assembly_numbers(&self, node: EntityId, cx: &Context) -> Result<Digest> {
        let parameters = self.parameters(node, cx)?;
        let reader = &mut parameters.reader()?;
        let count = reader.count()?;
        reader.skip(count)?;
        (0..count).try_fold(Digest::default(), |digest, _| {
            Ok(digest.with_bits(0).with_placement(reader.pointer()?.and_then(|matrix| lookup(&self.matrices, matrix))))
        })
    }

    /// The sizes of one of the surfaces 190 to 198, and its point and directions.
    fn analytic_numbers(&self, node: EntityId, cx: &Context) -> Result<Digest> {
        let entry = &self.entries[node];
        // The sizes come after this many pointers, and form 1 ends with the pointers that fix the parameters.
        let (before, sizes, after) = match entry.kind {
            kind::PLANE => (2, 0, 1),
            kind::CYLINDER => (2, 1, 1),
            kind::SPHERE => (1, 1, 2),
            _ => (2, 2, 1),
        };
        let (parameters, mut digest) = (self.parameters(node, cx)?, Digest::default().with_bits(entry.kind.into()));
        let count = before + sizes + if entry.form == 1 { after } else { 0 };
        for (place, word) in parameters.reader()?.words.take(count).enumerate() {
            if (before..before + sizes).contains(&place) {
                digest = digest.with(parse_real(word));
            } else if let Some(target) = parse_integer(word).and_then(|pointer| self.layout.target(pointer)) {
                let parameters = self.parameters(target, cx)?;
                let point = unless_malformed(parameters.reader().and_then(|mut reader| reader.point()))?;
                digest = digest.with(point.unwrap_or_default()).with_placement(self.placement(target));
            }
        }
        Ok(digest)
    }
}

/// The role of a copy with these scales. Readers take a scale of zero as 1.
fn scaled(factors: &[f64]) -> Role {
    let factors = factors.iter().map(|&factor| if factor == 0.0 { 1.0 } else { factor.abs() });
    Role::Scaled([factors.clone().fold(f64::INFINITY, f64::min), factors.fold(0.0, f64::max)])
}
