//! The splines of which a shape is made: putting others in their place, and finding where a point depends on one.
//!
//! A substitute has the parameters of its source, or for a surface nearly those. So domains, seams and poles stay as they
//! were found.

use std::sync::Arc;

use super::curve::{Curve, CurveForm, Link};
use super::patches::Patches;
use super::path::Path;
use super::surface::{Surface, SurfaceForm, Uv};

/// Gives the spline that takes the place of one, which may be that one itself.
pub(crate) type Swap<'a> = &'a mut dyn FnMut(&Arc<Patches>) -> Arc<Patches>;

/// The splines that a `substitution` asks about, each once and by rising key.
pub(crate) fn splines_in(substitution: impl FnOnce(Swap)) -> Vec<Arc<Patches>> {
    let mut splines = Vec::new();
    substitution(&mut |spline| {
        splines.push(spline.clone());
        spline.clone()
    });
    splines.sort_by_key(|spline| spline.identity());
    splines.dedup_by_key(|spline| spline.identity());
    splines
}

impl Curve {
    fn substituted(&self, swap: Swap) -> Self {
        let form = match &*self.form {
            CurveForm::Line { .. } | CurveForm::Conic { .. } => return self.clone(),
            CurveForm::Spline(patches) => CurveForm::Spline(swap(patches)),
            CurveForm::Chain { links, breaks } => {
                let links = links.iter().map(|link| link.substituted(swap)).collect();
                CurveForm::Chain { links, breaks: breaks.clone() }
            }
            &CurveForm::Offset { ref basis, distance, normal } => {
                CurveForm::Offset { basis: basis.substituted(swap), distance, normal }
            }
        };
        Self { form: Arc::new(form), domain: self.domain }
    }

    /// The place on the spline with a `key` from which the point at `t` comes, if it does.
    fn place_on(&self, key: usize, t: f64) -> Option<Uv> {
        match &*self.form {
            CurveForm::Line { .. } | CurveForm::Conic { .. } => None,
            CurveForm::Spline(patches) => (patches.key == key).then(|| [self.domain.wrap(t), 0.0]),
            CurveForm::Chain { .. } => {
                self.link_at(t).and_then(|(link, ends)| link.curve.place_on(key, link.parameter(ends, t).0))
            }
            CurveForm::Offset { basis, .. } => basis.place_on(key, t),
        }
    }
}

impl Link {
    pub(crate) fn substituted(&self, swap: Swap) -> Self {
        Self { curve: self.curve.substituted(swap), range: self.range }
    }
}

impl Surface {
    pub(crate) fn substituted(&self, swap: Swap) -> Self {
        let form = match *self.form {
            SurfaceForm::Plane { .. } => return self.clone(),
            SurfaceForm::Spline(ref patches) => SurfaceForm::Spline(swap(patches)),
            SurfaceForm::Extrusion { ref profile, direction } => {
                SurfaceForm::Extrusion { profile: profile.substituted(swap), direction }
            }
            SurfaceForm::Revolution { ref profile, origin, axis } => {
                SurfaceForm::Revolution { profile: profile.substituted(swap), origin, axis }
            }
            SurfaceForm::Ruled { ref rails } => {
                SurfaceForm::Ruled { rails: rails.each_ref().map(|rail| rail.substituted(swap)) }
            }
            SurfaceForm::Offset { ref basis, distance } => {
                SurfaceForm::Offset { basis: basis.substituted(swap), distance }
            }
        };
        Self { form: Arc::new(form), ..self.clone() }
    }

    /// The place on the spline with a `key` from which the point `at` comes, if it does.
    pub(crate) fn place_on(&self, key: usize, at: Uv) -> Option<Uv> {
        let [u, v] = [0, 1].map(|axis| self.domain[axis].wrap(at[axis]));
        match &*self.form {
            SurfaceForm::Plane { .. } => None,
            SurfaceForm::Spline(patches) => (patches.key == key).then_some([u, v]),
            SurfaceForm::Extrusion { profile, .. } => profile.place_on(key, u),
            SurfaceForm::Revolution { profile, .. } => profile.place_on(key, v),
            SurfaceForm::Ruled { rails } => rails.iter().find_map(|rail| rail.place_on(key, u)),
            SurfaceForm::Offset { basis, .. } => basis.place_on(key, [u, v]),
        }
    }
}

impl Path {
    pub(crate) fn substituted(&self, swap: Swap) -> Self {
        let link = self.link.substituted(swap);
        Self { link, surface: self.surface.as_ref().map(|surface| surface.substituted(swap)) }
    }

    /// The place on the spline with a `key` from which the point at a `share` comes, if it does.
    pub(crate) fn place_on(&self, key: usize, share: f64) -> Option<Uv> {
        let own = self.link.curve.place_on(key, self.link.parameter([0.0, 1.0], share).0);
        own.or_else(|| self.surface.as_ref()?.place_on(key, self.place(share)))
    }
}
