//! The splines of a file.

use super::format::{Format, open};
use super::{DEFAULT_TOLERANCE, tail};
use crate::exchange::model::affine::point;
use crate::exchange::model::{Digests, File, Node, Stored, Usage};
use crate::kernel::Context;
use crate::spline::Spline;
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
    /// A bound on the millimetres that the stretch of a curve in parameter space leaves out.
    pub gap: f64,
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
        /// gaps in the surface that are below the file's resolution, which [`Placement::gap`] bounds.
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

fn entity(file: &dyn File, usage: &Usage, digests: &Digests, node: Node, cx: &Context) -> Result<Entity> {
    let (Stored { spline: stored, range, .. }, placement) = (file.spline(node, cx)?, file.placement(node));
    let digest = digests.of(node, stored.as_ref().ok(), range, cx)?;
    let mut outer = Placement { digest, scale: usage.scales(node), gap: 0.0 };
    let (space, unit, most_dimensions) = if usage.is_parametric(node) {
        let sensitivity =
            stored.as_ref().map_err(Error::clone).and_then(|spline| usage.sensitivity(node, (spline, range), 0.0, cx));
        let shrinkage = placement.map_or(1.0, |placement| placement.scales()[0]);
        let resolution = file.resolution().unwrap_or(DEFAULT_TOLERANCE);
        let sensitivity = unless_fatal(sensitivity)?.ok().filter(|sensitivity| sensitivity.jump <= resolution);
        outer.gap = sensitivity.as_ref().map_or(0.0, |sensitivity| sensitivity.jump);
        let reach = sensitivity.as_ref().map_or(0.0, |sensitivity| sensitivity.reach * shrinkage);
        let stretch = sensitivity.map(|sensitivity| sensitivity.gain / shrinkage);
        (Space::Parameter { stretch: stretch.filter(|stretch| stretch.is_finite()), reach }, 1.0, 2)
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
