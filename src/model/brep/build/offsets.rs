//! Offset surfaces. That of a plane, a cylinder, a cone, a sphere or a torus is again one of these.

use std::sync::Arc;

use super::sheet::Sheet;
use super::walk::Walk;
use crate::Result;
use crate::geometry::affine::{Affine, Point, at_share, difference, moved, scaled, unit};
use crate::geometry::exact::{Curve, CurveForm, Domain, Link, Surface, SurfaceForm};
use crate::geometry::vector::dot;
use crate::model::EntityId;

/// An indicator decides the side only if the cosine of its angle to the normal is at least this. Some exporters write
/// a fixed vector.
const ALONG_NORMAL: f64 = 0.9;

/// The parameter at a share of a domain. An endless one is taken around 0.
fn within(domain: Domain, share: f64) -> f64 {
    if domain.width().is_finite() { at_share(domain.ends, share) } else { 2.0 * share - 1.0 }
}

impl Walk<'_> {
    /// The offset of a placed `basis`. The distance and the indicator of its side are yet to be placed.
    pub(super) fn offset_surface(
        &self,
        node: EntityId,
        basis: Sheet,
        (distance, indicator): (f64, Option<Point>),
        to: &Affine,
    ) -> Result<Sheet> {
        let surface = basis.surface(self.source.resolution.unwrap_or(0.0));
        let normal = surface.normal(surface.domain.map(|domain| within(domain, 0.5)));
        let cosine = indicator.zip(normal).map(|(indicator, normal)| dot(&unit(to.of_vector(indicator)), &normal));
        let side = match cosine {
            Some(cosine) if cosine.abs() >= ALONG_NORMAL => cosine.signum(),
            _ => to.handedness() * if basis.is_flipped { -1.0 } else { 1.0 },
        };
        let distance = side * distance * self.even_scale(node, to)?;
        let (kind, form) = match (&*surface.form, normal) {
            _ if distance == 0.0 => return Ok(basis),
            (&SurfaceForm::Plane { origin, x, y }, Some(normal)) => {
                (basis.kind, SurfaceForm::Plane { origin: moved(origin, distance, normal), x, y })
            }
            (SurfaceForm::Offset { basis, distance: first }, _) => {
                ("offset", SurfaceForm::Offset { basis: basis.clone(), distance: first + distance })
            }
            _ => match offset_revolution(&basis, distance) {
                Some(form) => (basis.kind, form),
                None => ("offset", SurfaceForm::Offset { basis: surface.clone(), distance }),
            },
        };
        Ok(Sheet { kind, form: Arc::new(form), ..basis })
    }
}

/// The offset of a revolution of a line or a circle in a plane with its axis, unless the circle would turn inside out.
fn offset_revolution(basis: &Sheet, distance: f64) -> Option<SurfaceForm> {
    let SurfaceForm::Revolution { profile, origin, axis } = &*basis.form else { return None };
    let surface = Surface::new(basis.form.clone(), [None, basis.limits[1]], 0.0);
    // The normal turns round where the profile crosses the axis, so it is taken well on the outer side.
    let outward = surface.meridian?.outward;
    let reach = |v: &f64| dot(&profile.point(*v), &outward);
    let places = [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| within(surface.domain[1], share));
    let v = places.into_iter().max_by(|a, b| reach(a).total_cmp(&reach(b)))?;
    let (normal, (form, [offset, rate])) = (surface.normal([0.0, v])?, profile.analytic()?);
    let form = match *form {
        CurveForm::Line { origin, direction } => CurveForm::Line { origin: moved(origin, distance, normal), direction },
        CurveForm::Conic { kind, centre, x, y } => {
            let factor = 1.0 + distance * dot(&normal, &difference(profile.point(v), centre)) / dot(&x, &x);
            (factor > 0.0).then(|| CurveForm::Conic { kind, centre, x: scaled(factor, x), y: scaled(factor, y) })?
        }
        _ => return None,
    };
    let mut moved = Curve::new(form, 0.0);
    if let CurveForm::Chain { breaks, .. } = &*profile.form {
        let link = Link { curve: moved, range: profile.domain.ends.map(|t| offset + rate * t) };
        let chain = CurveForm::Chain { links: vec![link], breaks: breaks.clone() };
        moved = Curve { domain: profile.domain, ..Curve::new(chain, 0.0) };
    }
    Some(SurfaceForm::Revolution { profile: moved, origin: *origin, axis: *axis })
}
