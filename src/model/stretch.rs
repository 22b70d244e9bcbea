//! The walk from a surface down to the curves and surfaces that it is derived from, to bound its derivatives near a
//! trimming curve. `certify::derived` has the bound of each step.

use std::sync::Arc;

use super::cache::ShapeCache;
use super::file::ModelFile;
use super::graph::{EntityId, MAX_NESTING};
use super::shapes::{Curve, Surface};
use crate::certify::derived::motion::{Motion, Sweep};
use crate::certify::derived::normals::NormalField;
use crate::certify::derived::region::{Beyond, NO_RANGE};
use crate::certify::derived::speeds::{Envelope, SplineBounds};
use crate::certify::derived::stretch::{self, PathRange, Stretch};
use crate::certify::derived::{analytic, continuation};
use crate::geometry::affine::scales;
use crate::geometry::analytic::AnalyticCurve;
use crate::kernel::Axis;
use crate::{Context, Error, Result};

/// The most entities that one surface may be derived from.
const MOST_PARTS: usize = 1 << 14;

/// The error for a trimming curve on a surface that is, or is derived from, an entity without known derivatives.
pub(super) fn unbounded(file: &dyn ModelFile, node: EntityId) -> Error {
    let name = file.name(node);
    Error::Unsupported(format!("the curve lies in parameter space, and the derivatives of {name} have no bound").into())
}

/// The walk for one surface and one path in its parameters.
pub(super) struct SurfaceWalk<'a> {
    pub(super) file: &'a dyn ModelFile,
    pub(super) cache: &'a ShapeCache,
    pub(super) stretch: &'a mut Stretch,
    /// How many entities have been visited, and how many of those lie on the way to the present one.
    pub(super) parts: usize,
    pub(super) depth: usize,
    /// Whether a curve has been met whose envelope depends on the path or leaves out a gap, and so cannot be cached.
    pub(super) is_local: bool,
    pub(super) cx: &'a Context,
}

impl SurfaceWalk<'_> {
    /// Counts a step down. Only the walk among curves branches, so only `envelope` has to step back up.
    fn enter(&mut self, node: EntityId) -> Result<()> {
        (self.parts, self.depth) = (self.parts + 1, self.depth + 1);
        if self.depth > MAX_NESTING + 1 || self.parts > MOST_PARTS {
            fail!(LimitExceeded, "its surface is derived from too many others, among them {}", self.file.name(node));
        }
        self.cx.tick(1000)
    }

    /// Passes on a bound that needs one on how the normal of `node` turns.
    fn needing_normal<T>(&self, node: EntityId, bound: Option<T>) -> Result<T> {
        let Some(bound) = bound else {
            let name = self.file.name(node);
            fail!(Unsupported, "the curve lies on an offset, and the turning of the normal of {name} has no bound");
        };
        Ok(bound)
    }

    /// Bounds on the lengths of the two derivatives of a surface under offsets, before its own placement.
    pub(super) fn speeds(&mut self, node: EntityId, paths: [PathRange; 2]) -> Result<[f64; 2]> {
        self.enter(node)?;
        let surface = self.cache.surface(self.file, node, self.cx)?;
        let (motion, [u, v]) = (surface.motion(), paths);
        let relative = PathRange { may_be_relative: true, ..u };
        Ok(match *surface {
            Surface::Elementary(shape, _) => {
                self.needing_normal(node, analytic::surface_speeds(shape, v, self.stretch))?
            }
            Surface::Spline => {
                let (envelope, beyond) = self.spline(node, &paths, self.stretch.has_offset())?;
                envelope.faster_by(self.spline_offset(node, None, beyond)?).speeds
            }
            Surface::Offset { basis, distance, .. } => {
                self.stretch.add_offset(distance);
                self.basis(basis, paths, 1.0)?
            }
            Surface::Replica { basis, scale, .. } => self.basis(basis, paths, scale)?,
            Surface::Trimmed { basis, .. } => {
                let paths = Axis::BOTH.map(|axis| paths[axis].within(surface.limits()[axis]));
                self.basis(basis, paths, 1.0)?
            }
            Surface::Unknown => return Err(unbounded(self.file, node)),
            _ if motion.is_none() && self.stretch.has_offset() => return Err(unbounded(self.file, node)),
            Surface::Extrusion { profile, magnitude, .. } => {
                stretch::extruded(self.profile(profile, motion, u)?, magnitude)
            }
            Surface::Tabulated { profile, to, .. } => stretch::tabulated(self.profile(profile, motion, relative)?, to),
            Surface::Revolution { profile, origin, direction, along, .. } => {
                let profile = self.profile(profile, motion, paths[along])?;
                self.stretch.revolved(profile, origin, direction)
            }
            Surface::Ruled { rails: [first, second], .. } => {
                // Either rail may run backwards, so each is continued at both ends.
                let mut rail = |rail| self.envelope(rail, Some(relative), relative.reach);
                let rails = [rail(first)?, rail(second)?];
                self.stretch.ruled(rails, v)
            }
        })
    }

    /// The speeds of a basis after its own placement, enlarged by `scale`.
    fn basis(&mut self, node: EntityId, paths: [PathRange; 2], scale: f64) -> Result<[f64; 2]> {
        let scales = scales(self.file.header(node).placement).map(|factor| factor * scale);
        self.stretch.enter_basis(scales);
        let speeds = self.speeds(node, paths)?;
        Ok(self.stretch.leave_basis(speeds, scales[1]))
    }

    /// The envelope of a swept curve, with what offsets add to its speed.
    fn profile(&mut self, node: EntityId, motion: Option<Motion>, path: PathRange) -> Result<Envelope> {
        let envelope = self.envelope(node, Some(path), path.reach)?;
        let Some(motion) = motion.filter(|_| self.stretch.has_offset()) else { return Ok(envelope) };
        Ok(envelope.faster_by([self.swept(node, Sweep::new(motion), path)?, 0.0]))
    }

    /// What offsets add to the speed along a swept curve.
    fn swept(&mut self, node: EntityId, sweep: Sweep, path: PathRange) -> Result<f64> {
        self.enter(node)?;
        let sweep = self.file.header(node).placement.map_or(sweep, |placement| sweep.inside(placement));
        let curve = self.cache.curve(self.file, node, self.cx)?;
        match &*curve {
            Curve::Spline => {
                let beyond = self.spline(node, &[path], true)?.1;
                Ok(self.spline_offset(node, Some(sweep), beyond)?[0])
            }
            Curve::Trimmed { basis, .. } => self.swept(*basis, sweep, path.within(curve.limits())),
            Curve::Composite(parts) if parts.len() == 1 => self.swept(parts[0], sweep, path),
            other => {
                let own = self.own_envelope(node, other, Some(path), path.reach)?;
                let Curve::Analytic(curve) = other else { return self.needing_normal(node, None) };
                self.needing_normal(node, analytic::offset_speed(curve, own, sweep, self.stretch))
            }
        }
    }

    /// The envelope of a placed curve, for parameters within `reach`. Without a `path` they stay between its ends.
    fn envelope(&mut self, node: EntityId, path: Option<PathRange>, reach: f64) -> Result<Envelope> {
        self.enter(node)?;
        let own = self.own_envelope(node, &*self.cache.curve(self.file, node, self.cx)?, path, reach)?;
        self.depth -= 1;
        Ok(self.file.header(node).placement.map_or(own, |placement| self.stretch.placed(own, placement)))
    }

    /// The same before the curve's own placement.
    fn own_envelope(&mut self, node: EntityId, curve: &Curve, path: Option<PathRange>, reach: f64) -> Result<Envelope> {
        Ok(match (curve, path) {
            (Curve::Spline, Some(path)) => self.spline(node, &[path], false)?.0,
            (Curve::Spline, None) => {
                let bounds = self.spline_bounds(node)?;
                self.is_local |= bounds.tears > 0.0;
                self.stretch.whole_spline(&bounds)
            }
            (Curve::Analytic(curve), _) if analytic::is_unbounded(curve) => {
                self.is_local = true;
                analytic::envelope(curve, reach)
            }
            (Curve::Analytic(curve @ AnalyticCurve::Polyline { points, .. }), Some(path)) if points.len() == 2 => {
                self.stretch.prolonged(analytic::envelope(curve, reach), path)
            }
            (Curve::Analytic(curve), _) => {
                self.cache.envelopes.get_or(node, (), || Ok(analytic::envelope(curve, reach)))?
            }
            (Curve::Trimmed { basis, points, .. }, _) => {
                let limits = curve.limits();
                let inside = path.unwrap_or(PathRange { range: limits, reach, may_be_relative: false }).within(limits);
                let path = (path.is_some() || limits != NO_RANGE).then_some(inside);
                let basis = self.envelope(*basis, path, inside.reach)?;
                points.iter().fold(basis, |envelope, &(_, point)| envelope.including(point, 0.0))
            }
            (Curve::Composite(parts), _) if !parts.is_empty() => self.composite(node, parts, reach)?,
            _ => return Err(unbounded(self.file, node)),
        })
    }

    fn composite(&mut self, node: EntityId, parts: &[EntityId], reach: f64) -> Result<Envelope> {
        if let Some(envelope) = self.cache.envelopes.get(node, &()) {
            return Ok(envelope);
        }
        let (was_local, before) = (std::mem::take(&mut self.is_local), self.parts);
        let mut whole = self.envelope(parts[0], None, reach)?;
        for &part in &parts[1..] {
            whole = whole.then(self.envelope(part, None, reach)?);
        }
        if !self.is_local {
            // Parts that need no second visit do not count towards the limit.
            self.cache.envelopes.put(node, (), whole);
            self.parts = before;
        }
        self.is_local |= was_local;
        Ok(whole)
    }

    fn spline_bounds(&self, node: EntityId) -> Result<Arc<SplineBounds>> {
        let bounds = self.cache.splines.get_or(node, (), || {
            let record = self.file.spline(node, self.cx)?;
            record.spline.ok().map(|spline| SplineBounds::new(&spline, record.range, self.cx).map(Arc::new)).transpose()
        });
        bounds?.ok_or_else(|| unbounded(self.file, node))
    }

    /// The envelope of a spline near the path, and how far the path may run outside its domain.
    fn spline(&mut self, node: EntityId, paths: &[PathRange], has_offset: bool) -> Result<(Envelope, Beyond)> {
        self.is_local = true;
        let (bounds, file, cache, cx) = (self.spline_bounds(node)?, self.file, self.cache, self.cx);
        let seam =
            |axis| cache.seams.get_or(node, axis, || continuation::seam(&file.spline(node, cx)?.spline?, axis, cx));
        self.stretch.spline(&bounds, paths, has_offset, seam)
    }

    /// What offsets add to the speeds of a spline surface, or of a spline that is swept.
    fn spline_offset(&mut self, node: EntityId, sweep: Option<Sweep>, beyond: Beyond) -> Result<[f64; 2]> {
        if self.stretch.offset == 0.0 {
            return Ok([0.0; 2]);
        }
        let (file, cache, key, cx) = (self.file, self.cache, (sweep, beyond), self.cx);
        let normals = || NormalField::new(&file.spline(node, cx)?.spline?, sweep, beyond, cx);
        let bending = cache.bendings.get_or(node, key, || normals()?.levelled().bending(cx))?;
        let added =
            self.stretch.offset_speeds(bending, || cache.curvatures.get_or(node, key, || normals()?.curvature(cx)))?;
        self.needing_normal(node, added)
    }
}
