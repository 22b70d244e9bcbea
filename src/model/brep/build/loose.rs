//! The loops of a face that has its own copies of its edges.

use super::boundary::{agreement, area, in_parameters, in_space, joints, matched, overshoot, runs_with, sampled, size};
use super::sheet::Sheet;
use super::size::Tolerances;
use super::stretch::{Stretch, is_collapsed};
use super::walk::{Walk, unless_ended};
use crate::Result;
use crate::geometry::affine::{Affine, Point};
use crate::geometry::exact::{Path, Surface, SurfaceForm};
use crate::geometry::vector::distance;
use crate::model::EntityId;
use crate::model::structure::{CurveRecord, LoopRecord};

/// A gap gets an edge of its own if it is wider than the precision, and than this share of the loop's size. A narrower
/// one is the exporter's rounding, and the neighbour would have nothing to match such an edge.
const NARROW_GAP: f64 = 1e-4;
/// Curves in parameters count as staying in the domain if they leave it by less than this share of its width.
const SLIGHT_OVERSHOOT: f64 = 1e-2;

/// An edge that is yet to be given its vertices.
pub(super) struct Side {
    pub(super) stretch: Stretch,
    /// Whether the stretch lies in the surface's parameters.
    pub(super) is_on_surface: bool,
    pub(super) trim: Option<Path>,
}

/// The sides of a loop in order.
#[derive(Default)]
pub(super) struct Ring {
    pub(super) sides: Vec<Side>,
    /// The point of a loop that has no sides.
    pub(super) point: Option<Point>,
    /// The signed area in parameters, if it is known and needed to find the side on which the face lies.
    area: Option<f64>,
    /// Whether the face lies on its left in the surface's parameters, if that is known.
    pub(super) has_face_on_left: Option<bool>,
}

/// One face, as far as its loops depend on it.
pub(super) struct LooseFace<'a> {
    pub(super) entity: EntityId,
    pub(super) sheet: &'a Sheet,
    pub(super) surface: &'a Surface,
    pub(super) to: &'a Affine,
    pub(super) tolerances: Tolerances,
}

impl LooseFace<'_> {
    /// The rings of those `records` that are loose.
    pub(super) fn rings(&self, records: &[LoopRecord], walk: &mut Walk) -> Result<Vec<Ring>> {
        let mut rings = Vec::new();
        for record in records {
            let ring = match record {
                LoopRecord::Curves(curves) => self.ring(curves, walk)?,
                LoopRecord::Natural => self.natural(walk)?,
                _ => continue,
            };
            walk.keep(size_of_val(&ring.sides[..]))?;
            walk.cx.push(&mut rings, ring)?;
        }
        // The loop with the largest area is the outer one.
        let largest = rings.iter().try_fold(0.0, |most: f64, ring| Some(most.max(ring.area?.abs())));
        for ring in &mut rings {
            let told = largest.zip(ring.area).map(|(largest, area)| (area > 0.0) == (area.abs() == largest));
            ring.has_face_on_left = ring.has_face_on_left.or(told);
        }
        Ok(rings)
    }

    fn natural(&self, walk: &Walk) -> Result<Ring> {
        let [[left, right], [low, high]] = self.surface.domain.map(|domain| domain.ends);
        require!((right - left + (high - low)).is_finite(), "its surface is endless, and it has no outer boundary");
        let corners = [[left, low, 0.0], [right, low, 0.0], [right, high, 0.0], [left, high, 0.0]];
        let sides = [0, 1, 2, 3].map(|k| Stretch::straight(corners[k], corners[(k + 1) % 4], self.entity));
        Ok(Ring { area: Some(f64::INFINITY), has_face_on_left: Some(true), ..self.on_surface(sides.to_vec(), walk)? })
    }

    fn ring(&self, records: &[CurveRecord], walk: &mut Walk) -> Result<Ring> {
        let (precision, cx) = (self.tolerances.precision, walk.cx);
        let read = unless_ended(in_space(records, self.to, precision, walk))?;
        let space = read.as_deref().unwrap_or_default();
        let near = agreement(space, precision);
        let is_closed = !space.is_empty() && joints(space).all(|[end, start]| distance(&end, &start) <= near);
        // A point's place on a plane is never in doubt, and IGES does not say what the parameters of its plane are.
        if is_closed && matches!(*self.surface.form, SurfaceForm::Plane { .. }) {
            return self.in_space(space, walk);
        }
        let (mut readings, mut fault) = (Vec::new(), read.as_ref().err().cloned());
        for map in self.sheet.parameter_maps() {
            let segments = match unless_ended(in_parameters(records, &map, walk))? {
                Ok(segments) if !segments.is_empty() => segments,
                other => {
                    fault = fault.or(other.err());
                    break;
                }
            };
            let trims = segments.iter().map(|segment| segment.path(Some(self.surface)));
            let trims = cx.collect(trims.filter(|trim| !is_collapsed(trim, precision)))?;
            if let Some(space) = matched(space, &trims, near, cx)?.filter(|_| is_closed) {
                let side = |(stretch, trim)| Side { stretch, is_on_surface: false, trim: Some(trim) };
                return Ok(Ring { sides: cx.collect(space.into_iter().zip(trims).map(side))?, ..Ring::default() });
            }
            readings.push(segments);
        }
        if is_closed && (readings.is_empty() || self.lies_on_surface(space, near, walk)?) {
            let mut ring = self.in_space(space, walk)?;
            for mut segments in readings {
                let enclosed = area(&segments, self.surface, near);
                segments.retain(|segment| !is_collapsed(&segment.path(Some(self.surface)), precision));
                let Some(enclosed) = enclosed else { continue };
                if let Some(is_same) = runs_with(space, &segments, self.surface, near, cx)? {
                    ring.area = Some(if is_same { enclosed } else { -enclosed });
                    break;
                }
            }
            return Ok(ring);
        }
        let excess = |segments: &Vec<Stretch>| overshoot(segments, self.surface).max(SLIGHT_OVERSHOOT);
        match (readings.into_iter().min_by(|a, b| excess(a).total_cmp(&excess(b))), fault) {
            (Some(segments), _) => self.on_surface(segments, walk),
            (None, Some(fault)) => Err(fault),
            (None, None) => self.in_space(space, walk),
        }
    }

    fn lies_on_surface(&self, segments: &[Stretch], near: f64, walk: &Walk) -> Result<bool> {
        let mut last = None;
        for point in sampled(segments).map(|segment| segment.path(None).point(0.5)) {
            let close = last.map(|at| self.surface.foot_from(point, at, near)).filter(|foot| foot.distance <= near);
            let foot = close.map_or_else(|| self.surface.foot(point, near, walk.cx), Ok)?;
            if foot.distance > near {
                return Ok(false);
            }
            last = Some(foot.at);
        }
        Ok(true)
    }

    /// The segments, with a straight one across each wide gap. They lie in the parameters of a `surface`, or in space.
    fn bridged(&self, segments: &[Stretch], surface: Option<&Surface>, walk: &Walk) -> Result<Vec<Stretch>> {
        let widest = self.tolerances.precision.max(NARROW_GAP * size(segments, surface));
        let placed = |point: Point| surface.map_or(point, |surface| surface.point([point[0], point[1]]));
        let mut all = Vec::new();
        for (segment, [end, mut start]) in segments.iter().zip(joints(segments)) {
            walk.cx.push(&mut all, segment.clone())?;
            if distance(&placed(end), &placed(start)) > widest {
                for (axis, domain) in surface.iter().flat_map(|surface| surface.domain).enumerate() {
                    start[axis] -= domain.periods_in(start[axis] - end[axis]);
                }
                walk.cx.push(&mut all, Stretch::straight(end, start, self.entity))?;
            }
        }
        Ok(all)
    }

    fn in_space(&self, segments: &[Stretch], walk: &Walk) -> Result<Ring> {
        let sides = self.bridged(segments, None, walk)?.into_iter();
        let sides = walk.cx.collect(sides.map(|stretch| Side { stretch, is_on_surface: false, trim: None }))?;
        Ok(Ring { sides, ..Ring::default() })
    }

    fn on_surface(&self, segments: Vec<Stretch>, walk: &Walk) -> Result<Ring> {
        let surface = Some(self.surface);
        let sides = self.bridged(&segments, surface, walk)?.into_iter().filter_map(|stretch| {
            let trim = Some(stretch.path(surface)).filter(|trim| !is_collapsed(trim, self.tolerances.precision));
            trim.is_some().then_some(Side { stretch, is_on_surface: true, trim })
        });
        let point = segments.first().map(|segment| segment.path(surface).point(0.0));
        Ok(Ring { sides: walk.cx.collect(sides)?, point, ..Ring::default() })
    }
}
