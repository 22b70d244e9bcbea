//! The splines of a file.

use super::format::{Format, open};
use super::{DEFAULT_TOLERANCE, tail};
use crate::certify::derived::region::Region;
use crate::geometry::affine::point;
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::model::{Digests, Edges, File, Node, Sensitivity, Stored, Usage};
use crate::{Error, Result};

/// What [`read`] finds in a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contents {
    /// STEP or IGES.
    pub format: Format,
    /// The resolution that the file states, or the smallest of several.
    pub resolution: Option<f64>,
    /// The splines, in the file's order.
    pub entities: Vec<Entity>,
}

/// One spline of a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entity {
    /// The instance number in STEP, or the number of the directory entry in IGES.
    pub number: u64,
    /// The number as it is usually written: `#307` in STEP, `D391` in IGES.
    pub name: String,
    /// The text that the file attaches to the entity. It may be empty, and may hold any character.
    pub label: String,
    /// What the coordinates mean.
    pub space: Space,
    /// The spline after its own transformation, though not that of an assembly, or else why the record is not a valid
    /// one, such as a negative weight or a type of spline that is not supported.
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
    /// For a curve in parameter space: the bound of its [`Space`], and one that reaches further but only for curves
    /// that stay near the surface's domain.
    stretches: [Option<Stretch>; 2],
    /// How far such a curve runs outside that domain.
    overshoot: f64,
}

/// A curve within `reach`, and no more than `allowance` outside the domain, is within `factor` times its distance and
/// `gap` more in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Stretch {
    factor: f64,
    gap: f64,
    reach: f64,
    allowance: f64,
}

impl Placement {
    /// A bound in millimetres on how far apart two curves in parameter space are on their surface, if one is known. They
    /// are within `distance` in (u, v), and `other` is the placement of the second, with the same digest.
    pub fn distance_on_surface(&self, other: &Self, distance: f64) -> Option<f64> {
        let holds = |stretch: &&Stretch| distance <= stretch.reach && other.overshoot <= stretch.allowance;
        let stretch = self.stretches.iter().flatten().find(holds)?;
        Some(((distance * stretch.factor).next_up() + stretch.gap).next_up())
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

/// Reads the splines of a STEP or IGES file.
///
/// # Errors
/// [`Error::Malformed`], with the entity and the line, if the file is truncated, if a reference is dangling or
/// circular, if a count disagrees with its data, or if a second file follows. [`Error::Unsupported`] if it has another
/// format.
pub fn read(bytes: &[u8], cx: &Context) -> Result<Contents> {
    let (format, file) = open(bytes, cx)?;
    tail::check(bytes, file.end(), cx)?;
    let usage = Usage::new(&*file, cx)?;
    let digests = Digests::new(&usage, cx)?;
    let entities = cx.map(&file.outline().splines, |cx, &node| entity(&*file, &usage, &digests, node, cx))?;
    Ok(Contents { format, resolution: file.resolution(), entities })
}

/// Passes on the errors that end the work on a file, and keeps those that concern one entity.
pub(super) fn unless_fatal<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error @ (Error::Cancelled | Error::Malformed(_))) => Err(error),
        other => Ok(other),
    }
}

/// The two stretches of a curve in parameter space, after its own placement, and its overshoot.
fn stretches(
    file: &dyn File,
    usage: &Usage,
    node: Node,
    curve: (&Spline, Region),
    cx: &Context,
) -> Result<([Option<Stretch>; 2], f64)> {
    let sensitivity = |edges| unless_fatal(usage.sensitivity(node, curve, edges, cx)).map(Result::ok);
    let Some(near) = sensitivity(Edges::Leave(0.0))? else { return Ok(([None; 2], f64::INFINITY)) };
    let far = if near.is_confined(curve.0) { sensitivity(Edges::Hold)? } else { None };
    let shrinkage = file.placement(node).map_or(1.0, |placement| placement.scales()[0]);
    let stretch = |found: &Sensitivity, allowance: f64| {
        let (factor, gap) = (found.gain / shrinkage, found.jump);
        let is_of_use = factor.is_finite() && gap <= file.resolution().unwrap_or(DEFAULT_TOLERANCE);
        is_of_use.then_some(Stretch { factor, gap, reach: found.reach * shrinkage, allowance })
    };
    Ok(([stretch(&near, f64::INFINITY), far.and_then(|far| stretch(&far, far.allowance))], near.overshoot))
}

fn entity(file: &dyn File, usage: &Usage, digests: &Digests, node: Node, cx: &Context) -> Result<Entity> {
    let (Stored { spline: stored, range, .. }, placement) = (file.spline(node, cx)?, file.placement(node));
    let digest = digests.of(node, stored.as_ref().ok(), range, cx)?;
    let mut outer = Placement { digest, scale: usage.scales(node), stretches: [None; 2], overshoot: f64::INFINITY };
    let (space, unit, most_dimensions) = if usage.is_parametric(node) {
        if let Ok(spline) = &stored {
            (outer.stretches, outer.overshoot) = stretches(file, usage, node, (spline, range), cx)?;
        }
        let [near, _] = outer.stretches;
        (Space::Parameter { stretch: near.map(|near| near.factor), reach: near.map_or(0.0, |near| near.reach) }, 1.0, 2)
    } else {
        (Space::Model { unit: usage.unit(node) }, usage.unit(node), 3)
    };
    let spline = stored.and_then(|Spline { knots, net }| {
        let dimension = net.dimension.min(most_dimensions);
        let mut points = cx.with_capacity(net.count() * dimension)?;
        for stored in net.points.chunks_exact(net.dimension).map(point) {
            let placed = placement.map_or(stored, |placement| placement.apply(stored));
            points.extend(placed[..dimension].iter().map(|coordinate| coordinate * unit));
        }
        Spline::new(knots, dimension, points, net.weights)
    });
    Ok(Entity {
        number: file.number(node),
        name: file.name(node),
        label: file.label(node, cx)?,
        space,
        spline,
        placement: outer,
    })
}
