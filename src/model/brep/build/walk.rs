//! The state of a walk from a curve or a surface down to those of which it is made, and the splines at the bottom.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::certify::derived::region::or_domain;
use crate::geometry::affine::Affine;
use crate::geometry::analytic::Axes;
use crate::geometry::exact::{Curve, CurveForm, Patches, Surface, SurfaceForm};
use crate::geometry::vector::distance;
use crate::model::brep::topology::{SplineShape, SplineUse};
use crate::model::{EntityId, MAX_NESTING, ModelFile, SplineRecord, Units};
use crate::{Context, Error, Result};

/// A sound shape uses each entity of its file about once. A walk may visit twice as many, and this many more.
const SPARE_STEPS: usize = 1000;
/// The gap up to which a curve is closed is the file's resolution, but stays between these shares of the curve's size.
const CLOSING: [f64; 2] = [1e-6, 1e-3];

type SplineKey = (EntityId, [[u64; 3]; 4]);

/// What all walks in one part share.
pub(super) struct Source<'a> {
    pub(super) file: &'a dyn ModelFile,
    pub(super) resolution: Option<f64>,
    /// Two threads may both convert a spline, and then agree on it.
    splines: Mutex<HashMap<SplineKey, Arc<SplineUse>>>,
    /// The bytes of the splines, chains and loops that have been made.
    kept: AtomicUsize,
}

pub(super) struct Walk<'a> {
    pub(super) source: &'a Source<'a>,
    /// Radians per unit of angle.
    pub(super) angle: f64,
    depth: usize,
    steps: usize,
    pub(super) cx: &'a Context,
}

impl<'a> Source<'a> {
    pub(super) fn new(file: &'a dyn ModelFile, resolution: Option<f64>) -> Self {
        Self { file, resolution, splines: Mutex::default(), kept: AtomicUsize::new(0) }
    }

    pub(super) fn walk(&'a self, units: Units, cx: &'a Context) -> Walk<'a> {
        Walk { source: self, angle: if units.angle.is_finite() { units.angle } else { 1.0 }, depth: 0, steps: 0, cx }
    }
}

/// Passes on the errors that end the whole call, and keeps those that concern one face.
pub(super) fn unless_ended<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error @ (Error::Cancelled | Error::LimitExceeded(_))) => Err(error),
        other => Ok(other),
    }
}

impl Walk<'_> {
    /// The error for an entity that breaks the rules of its format.
    pub(super) fn invalid(&self, node: EntityId, what: &str) -> Error {
        Error::InvalidInput(format!("{} {what}", self.source.file.name(node)).into())
    }

    /// The error for an entity that has no exact counterpart here.
    pub(super) fn unsupported(&self, node: EntityId, what: &str) -> Error {
        Error::Unsupported(format!("{} {what}", self.source.file.name(node)).into())
    }

    /// Holds the part's geometry as a whole to the memory limit. A small file can ask for many copies of a large shape.
    pub(super) fn keep(&self, bytes: usize) -> Result<()> {
        self.cx.afford(self.source.kept.fetch_add(bytes, Ordering::Relaxed).saturating_add(bytes))
    }

    /// Runs `job` one level down, with the map that `outer` and the entity's own placement make.
    pub(super) fn enter<T>(
        &mut self,
        node: EntityId,
        outer: &Affine,
        job: impl FnOnce(&mut Self, &Affine) -> Result<T>,
    ) -> Result<T> {
        let file = self.source.file;
        self.steps = if self.depth == 0 { 0 } else { self.steps + 1 };
        if self.depth > MAX_NESTING || self.steps > 2 * file.outline().graph.len() + SPARE_STEPS {
            return Err(self.unsupported(node, "is part of a shape that is nested too deeply or repeats too much"));
        }
        self.cx.tick(1000)?;
        self.depth += 1;
        let result = job(self, &outer.after(file.header(node).placement));
        self.depth -= 1;
        result
    }

    /// The map `to` after the one out of an entity's axes.
    pub(super) fn local(&self, node: EntityId, axes: Option<Axes>, to: &Affine) -> Result<Affine> {
        let own = axes.as_ref().and_then(Axes::placement).ok_or_else(|| self.invalid(node, "has no valid axes"))?;
        Ok(own.then(to))
    }

    /// The scale of a map under which an entity keeps its kind only if angles stay the same.
    pub(super) fn even_scale(&self, node: EntityId, to: &Affine) -> Result<f64> {
        to.even_scale().ok_or_else(|| self.unsupported(node, "is scaled unevenly, which changes its kind of shape"))
    }

    /// A curve that is closed if its ends meet, as judged by the file's resolution and the curve's own size.
    pub(super) fn closing(&self, form: CurveForm) -> Curve {
        let mut curve = Curve::new(form, f64::INFINITY);
        if curve.domain.is_closed {
            let (from, width) = (curve.domain.ends[0], curve.domain.width());
            let [start, middle, end] = [from, from + 0.5 * width, curve.domain.ends[1]].map(|t| curve.point(t));
            let [least, most] = CLOSING.map(|share| share * distance(&start, &middle));
            curve.domain.is_closed =
                distance(&start, &end) <= self.source.resolution.unwrap_or(0.0).max(least).min(most);
        }
        curve
    }

    /// A spline after the map `to`. It is converted once, however many faces and edges use it.
    pub(super) fn spline(&self, node: EntityId, to: &Affine) -> Result<Arc<SplineUse>> {
        let (file, key) = (self.source.file, (node, to.bits()));
        let known = || self.source.splines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(spline) = known().get(&key) {
            return Ok(spline.clone());
        }
        let SplineRecord { spline, rational, range, .. } = file.spline(node, self.cx)?;
        let named = |error: Error| self.invalid(node, &format!("is no valid spline: {error}"));
        let spline = spline.map_err(named)?;
        let patches = unless_ended(Patches::new(&spline, node, to, self.cx))?.map_err(named)?.into();
        let shape = match spline.knots.len() {
            1 => SplineShape::Curve(self.closing(CurveForm::Spline(patches))),
            _ => SplineShape::Surface(Surface::new(Arc::new(SurfaceForm::Spline(patches)), [None; 2], 0.0)),
        };
        let (range, bytes) = (or_domain(range, &spline), size_of_val(spline.points()));
        let spline = SplineUse { entity: node, name: file.name(node), knots: spline.knots, rational, range, shape };
        let spline = Arc::new(spline);
        let is_new = known().insert(key, spline.clone()).is_none();
        self.keep(if is_new { bytes } else { 0 })?;
        Ok(spline)
    }
}
