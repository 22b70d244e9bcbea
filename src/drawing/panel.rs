//! What a picture is to show, and the values that are sampled for it.

use super::grid::{SampleGrid, distances};
use super::scene::View;
use crate::algebra::{PiecewiseField, Region};
use crate::analysis::Light;
use crate::geometry::evaluate::Quantity;
use crate::geometry::spline::Geometry;
use crate::{Context, Result};

/// The curvature that a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Curvature {
    /// κ1 κ2.
    Gaussian,
    /// (κ1 + κ2) / 2.
    Mean,
    /// The lower principal curvature.
    Lower,
    /// The higher principal curvature.
    Higher,
    /// (κ1 − κ2)².
    Umbilic,
    /// κ1² + κ2².
    Flat,
}

/// What a picture shows on its geometry.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// A curvature of a surface in space.
    Curvature(Curvature),
    /// A scalar field over the domain of a surface.
    Field(&'a PiecewiseField),
    /// The distance of a surface or curve from this other one, at equal parameters.
    Distance(&'a Geometry),
    /// The reflection lines of a surface in space.
    Reflection,
}

/// The request for one picture of a series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Panel<'a> {
    /// What is drawn.
    pub geometry: &'a Geometry,
    /// What is shown on it.
    pub subject: Subject<'a>,
    /// The parameters of extreme values on a surface. They are sampled closely, and ringed.
    pub extremes: Vec<[f64; 2]>,
    /// The boxes that hold a surface's umbilics. Small ones get a diamond, and large ones are hatched too.
    pub umbilics: Vec<Region>,
}

/// What the pictures of a series have in common.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Style {
    /// Where a surface's picture is drawn.
    pub view: View,
    /// The lowest and the highest value of the colour scale. By default it leaves out the 2% of the area at each end,
    /// if they would take much of it. Values beyond the scale have colours of their own.
    pub range: Option<[f64; 2]>,
    /// The eye point of reflection lines. By default it looks at a slant onto all the surfaces.
    pub eye: Option<[f64; 3]>,
    /// The lights of reflection lines. Without any, there are parallel ones that the surfaces mirror into the eye.
    pub lights: Vec<Light>,
}

impl Style {
    /// The defaults for this view.
    pub fn new(view: View) -> Self {
        Self { view, range: None, eye: None, lights: Vec::new() }
    }
}

/// A subject at the points of a grid.
pub(super) struct Samples {
    pub(super) grid: SampleGrid,
    /// One for each point. For reflection lines they are the three coordinates of the normal.
    pub(super) values: Vec<f64>,
    /// Differences below this mean nothing.
    pub(super) noise: f64,
}

impl Curvature {
    /// The value, from the Gaussian, the mean and the two principal curvatures.
    fn of(self, k: &[f64]) -> f64 {
        match self {
            Self::Gaussian => k[0],
            Self::Mean => k[1],
            Self::Lower => k[2],
            Self::Higher => k[3],
            Self::Umbilic => (k[3] - k[2]) * (k[3] - k[2]),
            Self::Flat => k[2] * k[2] + k[3] * k[3],
        }
    }

    /// The default curvature tolerance of a surface of this size, in the unit of this curvature.
    fn tolerance(self, size: f64) -> f64 {
        let least = 1e-3 / size;
        let least = if matches!(self, Self::Gaussian | Self::Umbilic | Self::Flat) { least * least } else { least };
        if least.is_finite() { least } else { 0.0 }
    }
}

impl<'a> Panel<'a> {
    /// A picture without marks.
    pub fn new(geometry: &'a Geometry, subject: Subject<'a>) -> Self {
        Self { geometry, subject, extremes: Vec::new(), umbilics: Vec::new() }
    }

    /// Samples the subject on a surface.
    pub(super) fn sample(&self, cx: &Context) -> Result<Samples> {
        let (surface, dimension) = (self.geometry, self.geometry.net().dimension);
        let needs_space = matches!(self.subject, Subject::Curvature(_) | Subject::Reflection);
        require!(!needs_space || dimension == 3, "this picture needs a surface of dimension 3, not {dimension}");
        let grid = SampleGrid::new(surface, &self.extremes, cx)?;
        let (values, noise) = match self.subject {
            Subject::Curvature(kind) => {
                let curvatures = grid.sample(surface, Quantity::Curvature, cx)?;
                (curvatures.chunks(4).map(|k| kind.of(k)).collect(), kind.tolerance(grid.size()))
            }
            Subject::Field(field) => {
                field.pieces[0].1.check_scalar("the field")?;
                let (domain, kind) = (field.domain(), field.shape().kind());
                let is_alike = domain == grid.domain && kind == surface.shape().kind();
                require!(is_alike, "the field's domain {domain:?} is not of the kind and extent of the surface's");
                // There is no value where the denominator vanishes.
                let value = |at: &[f64; 2]| field.evaluate(at).map_or(f64::NAN, |value| value[0]);
                (cx.map(&grid.parameters, |cx, at| cx.tick(1000).map(|()| value(at)))?, 0.0)
            }
            Subject::Distance(other) => {
                let [a, b] = [other, surface].map(|own| grid.sample(own, Quantity::Point, cx));
                (distances(&a?, &b?, dimension), 1e-13 * grid.size())
            }
            Subject::Reflection => (grid.sample(surface, Quantity::Normal, cx)?, 0.0),
        };
        Ok(Samples { grid, values, noise })
    }
}
