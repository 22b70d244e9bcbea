//! What has been read and proved of a file's curves and surfaces. It is kept because a surface has many trimming
//! curves, each of which asks the same of it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::file::ModelFile;
use super::graph::EntityId;
use super::shapes::{Curve, Surface};
use crate::certify::derived::motion::Sweep;
use crate::certify::derived::normals::Bending;
use crate::certify::derived::region::Beyond;
use crate::certify::derived::speeds::{Envelope, SplineBounds};
use crate::kernel::Axis;
use crate::{Context, Result};

/// Values by entity and by some further key. Two threads may both compute one, and then agree on it.
pub(super) struct Memo<V, K = ()>(Mutex<HashMap<EntityId, Vec<(K, V)>>>);

impl<V, K> Default for Memo<V, K> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<V: Clone, K: PartialEq> Memo<V, K> {
    pub(super) fn get(&self, node: EntityId, key: &K) -> Option<V> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.get(&node)?.iter().find(|entry| entry.0 == *key).map(|entry| entry.1.clone())
    }

    pub(super) fn put(&self, node: EntityId, key: K, value: V) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(node).or_default().push((key, value));
    }

    pub(super) fn get_or(&self, node: EntityId, key: K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        self.get(node, &key).map_or_else(|| compute().inspect(|value| self.put(node, key, value.clone())), Ok)
    }
}

#[derive(Default)]
pub(super) struct ShapeCache {
    curves: Memo<Arc<Curve>>,
    surfaces: Memo<Arc<Surface>>,
    /// A record that is no valid spline has no bounds.
    pub(super) splines: Memo<Option<Arc<SplineBounds>>>,
    pub(super) seams: Memo<Option<f64>, Axis>,
    pub(super) bendings: Memo<Bending, (Option<Sweep>, Beyond)>,
    pub(super) curvatures: Memo<f64, (Option<Sweep>, Beyond)>,
    /// The envelopes of analytic and composite curves, unless they depend on where a trimming curve runs.
    pub(super) envelopes: Memo<Envelope>,
}

impl ShapeCache {
    pub(super) fn curve(&self, file: &dyn ModelFile, node: EntityId, cx: &Context) -> Result<Arc<Curve>> {
        self.curves.get_or(node, (), || file.curve(node, cx).map(Arc::new))
    }

    pub(super) fn surface(&self, file: &dyn ModelFile, node: EntityId, cx: &Context) -> Result<Arc<Surface>> {
        self.surfaces.get_or(node, (), || file.surface(node, cx).map(Arc::new))
    }
}
