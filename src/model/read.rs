//! The splines of a file in millimetres, each with what places it in the model.

use super::file::{ModelFile, SplineRecord, unless_fatal};
use super::graph::EntityId;
use super::placements::PlacementDigests;
use super::sensitivity::sensitivity;
use super::usage::Usage;
use crate::certify::derived::sensitivity::{StatedSpline, TrimBound};
use crate::certify::derived::stretch::EdgeRule;
use crate::geometry::affine::{placed, point};
use crate::geometry::spline::Spline;
use crate::{Context, Result};

/// A tolerance that suits most mechanical parts, in millimetres.
pub const DEFAULT_TOLERANCE: f64 = 1e-3;

/// One spline of a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entity {
    /// The instance number in STEP, the number of the directory entry in IGES, or the handle in DXF, which the edges of
    /// one hatch share.
    pub number: u64,
    /// The number as it is usually written: `#307` in STEP, `D391` in IGES, `#2F` in DXF, and `#2F:1` for the first
    /// spline edge of a hatch.
    pub name: String,
    /// The text that the file attaches to the entity. It may be empty, and may hold any character.
    pub label: String,
    /// What the coordinates mean.
    pub space: Space,
    /// The spline after its own transformation, though not that of an assembly or an insert, or else why the record is
    /// not a valid one, such as a negative weight or a type of spline that is not supported.
    pub spline: Result<Spline>,
    /// What lies between that spline and the model.
    pub placement: Placement,
}

/// How the entities above a spline place it in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// A hash of their transformations, offsets, sweeps and ranges, or 0 if there are none. A conversion keeps it. It
    /// may be compared only between files of one format that the same version of the library has read.
    pub digest: u64,
    /// A lower and an upper bound on the largest factor by which they enlarge a spline in model space.
    pub scale: [f64; 2],
    /// A curve in parameter space has the bound of its [`Space`], and one that reaches further but only for curves
    /// that stay near the surface's domain.
    stretches: [Option<TrimBound>; 2],
    /// How far such a curve runs outside that domain.
    overshoot: f64,
}

impl Placement {
    /// A bound in millimetres on how far apart two curves in parameter space are on their surface, if one is known. They
    /// are within `distance` in (u, v), and `other` is the placement of the second, with the same digest.
    pub fn distance_on_surface(&self, other: &Self, distance: f64) -> Option<f64> {
        self.stretches.iter().flatten().find_map(|bound| bound.on_surface(distance, other.overshoot))
    }
}

/// The space in which a spline lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Space {
    /// That of the model. The spline has been scaled to millimetres.
    Model {
        /// Millimetres per unit of the file.
        unit: f64,
    },
    /// That of a surface's parameters. The spline has two coordinates, which have no unit.
    Parameter {
        /// A bound on the millimetres that correspond to a distance of 1 near the curve, if one is known. It leaves out
        /// gaps in the surface that are below the file's resolution.
        /// [`Placement::distance_on_surface`] counts them.
        stretch: Option<f64>,
        /// The distance from the curve up to which that holds.
        reach: f64,
    },
}

pub(crate) fn entities(file: &dyn ModelFile, cx: &Context) -> Result<Vec<Entity>> {
    let usage = Usage::new(file, cx)?;
    let digests = PlacementDigests::new(&usage, cx)?;
    cx.map(&file.outline().splines, |cx, &node| entity(&usage, &digests, node, cx))
}

/// Gives a curve in parameter space its two bounds, after its own placement, and its overshoot.
fn add_bounds(outer: &mut Placement, usage: &Usage, node: EntityId, curve: StatedSpline, cx: &Context) -> Result<()> {
    let placement = usage.file.header(node).placement;
    let widest_gap = usage.file.outline().resolution.unwrap_or(DEFAULT_TOLERANCE);
    let find = |edges| {
        let found = unless_fatal(sensitivity(usage, node, curve, edges, cx));
        found.map(|found| found.ok().map(|found| (found.for_trim(placement, edges, widest_gap), found)))
    };
    let Some((near, found)) = find(EdgeRule::ShrinkMargin(0.0))? else { return Ok(()) };
    let far = if found.is_confined() { find(EdgeRule::KeepMargin)? } else { None };
    (outer.stretches, outer.overshoot) = ([near, far.and_then(|(far, _)| far)], found.overshoot);
    Ok(())
}

fn entity(usage: &Usage, digests: &PlacementDigests, node: EntityId, cx: &Context) -> Result<Entity> {
    let SplineRecord { label, spline: stored, range, slack, .. } = usage.file.spline(node, cx)?;
    let (header, influence) = (usage.file.header(node), usage.outside(node));
    let digest = digests.of(node, stored.as_ref().ok(), range, cx)?;
    let mut outer = Placement { digest, scale: influence.scales, stretches: [None; 2], overshoot: f64::INFINITY };
    let (space, unit, most_dimensions) = if usage.is_parametric(node) {
        if let Ok(spline) = &stored {
            add_bounds(&mut outer, usage, node, StatedSpline { spline, range, slack }, cx)?;
        }
        let [near, _] = outer.stretches;
        (Space::Parameter { stretch: near.map(|near| near.factor), reach: near.map_or(0.0, |near| near.reach) }, 1.0, 2)
    } else {
        (Space::Model { unit: influence.units.length }, influence.units.length, 3)
    };
    let spline = stored.and_then(|Spline { knots, net }| {
        let dimension = net.dimension.min(most_dimensions);
        let mut points = cx.with_capacity(net.count() * dimension)?;
        for stored in net.points.chunks_exact(net.dimension).map(point) {
            points.extend(placed(stored, header.placement)[..dimension].iter().map(|coordinate| coordinate * unit));
        }
        Spline::new(knots, dimension, points, net.weights)
    });
    Ok(Entity { number: header.number, name: usage.file.name(node), label, space, spline, placement: outer })
}
