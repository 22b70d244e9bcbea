//! What has been read and measured of a file's curves and surfaces. A surface has many trimming curves, each of which
//! asks the same of it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::shapes::{Curve, Surface};
use super::{File, Node};
use crate::certify::derived::continuation::{outer_spans, seam, tears};
use crate::certify::derived::motion::Sweep;
use crate::certify::derived::normals::{Bending, Sheet};
use crate::certify::derived::polygon::polygon;
use crate::certify::derived::region::{Beyond, NOWHERE, Region, domain, union};
use crate::certify::derived::speeds::{Speeds, ball};
use crate::geometry::affine::Point;
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::{Error, Result};

/// Values by entity and by some further key. Two threads may both compute one, and then agree on it.
pub(super) struct Cache<K, V>(Mutex<HashMap<Node, Vec<(K, V)>>>);

impl<K: PartialEq, V: Clone> Cache<K, V> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    pub(super) fn get(&self, node: Node, key: &K) -> Option<V> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.get(&node)?.iter().find(|entry| entry.0 == *key).map(|entry| entry.1.clone())
    }

    pub(super) fn put(&self, node: Node, key: K, value: V) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(node).or_default().push((key, value));
    }

    pub(super) fn get_or(&self, node: Node, key: K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        self.get(node, &key).map_or_else(|| compute().inspect(|value| self.put(node, key, value.clone())), Ok)
    }
}

/// Where a curve or a spline surface lies, and how fast it moves with each parameter.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) centre: Point,
    pub(super) radius: f64,
    pub(super) speeds: [f64; 2],
    /// The length of a curve's range of parameters.
    pub(super) span: f64,
}

/// What its control points tell of a spline.
pub(super) struct Survey {
    pub(super) extent: Extent,
    pub(super) speeds: Speeds,
    /// The domain, and the range that the spline's record states or else the domain again.
    pub(super) domain: Region,
    pub(super) range: Region,
    pub(super) degrees: [usize; 2],
    pub(super) outer_spans: [[f64; 2]; 2],
    /// The largest weight over the least.
    pub(super) spread: f64,
    /// The gaps at its knots, added up.
    pub(super) tears: f64,
}

pub(super) struct Measures<'a> {
    pub(super) file: &'a dyn File,
    curves: Cache<(), Arc<Curve>>,
    surfaces: Cache<f64, Arc<Surface>>,
    surveys: Cache<(), Option<Arc<Survey>>>,
    seams: Cache<usize, Option<f64>>,
    bendings: Cache<(Option<Sweep>, Beyond), Bending>,
    curvatures: Cache<(Option<Sweep>, Beyond), f64>,
    /// Of composite curves, if they do not depend on where a trimming curve runs.
    pub(super) extents: Cache<(), Extent>,
}

impl<'a> Measures<'a> {
    pub(super) fn new(file: &'a dyn File) -> Self {
        Self {
            file,
            curves: Cache::new(),
            surfaces: Cache::new(),
            surveys: Cache::new(),
            seams: Cache::new(),
            bendings: Cache::new(),
            curvatures: Cache::new(),
            extents: Cache::new(),
        }
    }

    pub(super) fn unknown(&self, node: Node) -> Error {
        let name = self.file.name(node);
        Error::Unsupported(
            format!("the curve lies in parameter space, and the derivatives of {name} have no bound").into(),
        )
    }

    pub(super) fn curve(&self, node: Node, cx: &Context) -> Result<Arc<Curve>> {
        self.curves.get_or(node, (), || self.file.curve(node, cx).map(Arc::new))
    }

    pub(super) fn surface(&self, node: Node, angle: f64, cx: &Context) -> Result<Arc<Surface>> {
        self.surfaces.get_or(node, angle, || self.file.surface(node, angle, cx).map(Arc::new))
    }

    fn spline(&self, node: Node, cx: &Context) -> Result<Spline> {
        self.file.spline(node, cx)?.spline.map_err(|_| self.unknown(node))
    }

    pub(super) fn survey(&self, node: Node, cx: &Context) -> Result<Arc<Survey>> {
        let survey = || {
            let stored = self.file.spline(node, cx)?;
            let Ok(spline) = stored.spline else { return Ok(None) };
            let ((centre, radius), speeds, domain) =
                (ball(polygon(&spline)), Speeds::new(&spline, cx)?, domain(&spline));
            let weights = spline.weights().unwrap_or(&[1.0]).iter().copied();
            let whole = union(domain, stored.range);
            Ok(Some(Arc::new(Survey {
                extent: Extent { centre, radius, speeds: speeds.everywhere(), span: whole[0][1] - whole[0][0] },
                speeds,
                domain,
                range: [0, 1].map(|axis| if stored.range[axis] == NOWHERE[axis] { domain } else { stored.range }[axis]),
                degrees: spline.shape().degrees(),
                outer_spans: [0, 1].map(|axis| spline.knots.get(axis).map_or([1.0; 2], outer_spans)),
                tears: tears(&spline, radius),
                spread: weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min),
            })))
        };
        self.surveys.get_or(node, (), survey)?.ok_or_else(|| self.unknown(node))
    }

    pub(super) fn seam(&self, node: Node, axis: usize, cx: &Context) -> Result<Option<f64>> {
        self.seams.get_or(node, axis, || seam(&self.spline(node, cx)?, axis, cx))
    }

    fn sheet(&self, node: Node, sweep: Option<Sweep>, beyond: Beyond, cx: &Context) -> Result<Sheet> {
        Sheet::new(&self.spline(node, cx)?, sweep, beyond, cx)
    }

    pub(super) fn bending(&self, node: Node, sweep: Option<Sweep>, beyond: Beyond, cx: &Context) -> Result<Bending> {
        self.bendings.get_or(node, (sweep, beyond), || self.sheet(node, sweep, beyond, cx)?.levelled().bending(cx))
    }

    pub(super) fn curvature(&self, node: Node, sweep: Option<Sweep>, beyond: Beyond, cx: &Context) -> Result<f64> {
        self.curvatures.get_or(node, (sweep, beyond), || self.sheet(node, sweep, beyond, cx)?.curvature(cx))
    }
}
