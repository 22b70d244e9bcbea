//! The proof that an edge stays away from a parameter line of a surface.

use super::enclosure::{Enclosure, size};
use super::formulas::{Enclosed, parts, with_parameter_rounding};
use crate::algebra::{Decision, Region, subdivide};
use crate::geometry::affine::{difference, moved, unit};
use crate::geometry::exact::{Path, Surface};
use crate::geometry::vector::{distance, dot};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;
use crate::{Context, Result};

/// The proof gives up after this many pairs of pieces. It needs about two for each pair of spans of the two curves.
const MOST_PAIRS: usize = 1 << 21;

/// A part of a curve, which runs along one axis of a box.
#[derive(Clone, Copy)]
struct Piece {
    region: Region,
    along: Axis,
    enclosure: Enclosure,
}

impl Piece {
    fn new(shape: &impl Enclosed, region: Region, along: Axis) -> Self {
        let enclosure = shape.cut(region).map_or_else(|| shape.formula(region), |_| Enclosure::UNKNOWN);
        Self { region, along, enclosure: with_parameter_rounding(enclosure, region) }
    }

    fn halves(&self, shape: &impl Enclosed) -> [Self; 2] {
        let [start, end] = self.region[self.along];
        let cut = shape.cut(self.region).unwrap_or((self.along, 0.5 * (start + end)));
        parts(self.region, cut).map(|region| Self::new(shape, region, self.along))
    }

    /// What halving it may gain. It is infinite if nothing is known.
    fn bulk(&self) -> f64 {
        (size(self.enclosure.slopes[self.along]) + 4.0 * self.enclosure.radius).min(f64::INFINITY)
    }
}

/// Whether two enclosures are further apart than `clearance`. Their shadows on any direction are no further apart than
/// they are, so it is enough to find one direction that shows it.
fn are_apart([a, b]: [&Piece; 2], clearance: f64) -> bool {
    let tangents = [a, b].map(|piece| unit(piece.enclosure.slopes[piece.along]));
    let (a, b) = (a.enclosure, b.enclosure);
    let between = difference(b.centre, a.centre);
    let across = tangents.map(|tangent| moved(between, -dot(&between, &tangent), tangent));
    let needed = (clearance + a.radius + b.radius) * (1.0 + gamma(8)) + gamma(16) * (a.magnitude() + b.magnitude());
    [between, across[0], across[1]].iter().any(|direction| {
        let shadows: f64 = a.slopes.iter().chain(&b.slopes).map(|slope| dot(direction, slope).abs()).sum();
        dot(direction, &between) - shadows > needed * size(*direction)
    })
}

/// Whether a path is proved to stay further than `clearance` from the part of a surface over `line`, which is a box
/// without width that runs `along` one axis.
pub(crate) fn is_clear(
    path: &Path,
    (surface, line, along): (&Surface, Region, Axis),
    clearance: f64,
    cx: &Context,
) -> Result<bool> {
    let mut open = vec![[Piece::new(path, [[0.0, 1.0], [0.0; 2]], Axis::U), Piece::new(surface, line, along)]];
    let doubt = subdivide(&mut open, Vec::pop, |[a, b], effort| {
        cx.tick(4096)?;
        let is_close = (a.bulk() + b.bulk()).is_finite()
            && distance(&a.enclosure.centre, &b.enclosure.centre) + a.enclosure.radius + b.enclosure.radius
                < 1.5 * clearance;
        Ok(if are_apart([&a, &b], clearance) {
            Decision::Settled
        } else if is_close || effort.examined >= MOST_PAIRS {
            Decision::Stop(())
        } else if a.bulk() > b.bulk() {
            Decision::Halved(a.halves(path).map(|half| [half, b]))
        } else {
            Decision::Halved(b.halves(surface).map(|half| [a, half]))
        })
    })?;
    Ok(doubt.is_none())
}
