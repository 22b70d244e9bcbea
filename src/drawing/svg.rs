//! Pictures of fields, reflection lines and errors, as SVG.
//!
//! Colour maps are drawn from samples, on a grid that also passes through the knots and through marked points.
//!
//! ```
//! use bezkit::svg::{self, Curvature, Picture, View};
//!
//! let cx = &bezkit::Context::new();
//! let saddle = bezkit::text::read(b"surface s 1 1 2 2 0  0 0 1 1  0 0 1 1  0 0 0  0 1 1  1 0 1  1 1 0", cx)?;
//! let picture = Picture::curvature(&saddle[0].geometry, Curvature::Gaussian, &[], View::Surface, cx)?;
//! assert!(svg::write(&[("A saddle".into(), picture)]).contains(">A saddle</text>"));
//! # Ok::<(), bezkit::Error>(())
//! ```

use std::fmt::Write;

use super::canvas::{Canvas, HEIGHT, TextAlign, WIDTH};
use super::grid::{SampleGrid, distances};
use super::scale::Scale;
use super::scene::{Camera, Scene};
use crate::algebra::PiecewiseField;
use crate::analysis::{Light, mirrored};
use crate::geometry::affine::{difference, unit};
use crate::geometry::evaluate::Quantity;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::{Context, Result};

pub use super::scene::View;

/// No closed reflection line is missed that is larger than this fraction of the domain, which is about a pixel.
const LOOP_SIZE: f64 = 1.0 / 512.0;
const DEFAULT_LIGHTS: usize = 9;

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

/// One panel of a drawing.
#[derive(Clone, Debug)]
pub struct Picture(Canvas);

impl Picture {
    /// A curvature of a surface in space as a colour map, with level curves and a legend. The parameters in `marks`,
    /// such as the extremes that an analysis found, are sampled closely and ringed.
    pub fn curvature(
        surface: &Geometry,
        kind: Curvature,
        marks: &[[f64; 2]],
        view: View,
        cx: &Context,
    ) -> Result<Self> {
        let grid = SampleGrid::in_space(surface, marks, cx)?;
        let value = |k: &[f64]| match kind {
            Curvature::Gaussian => k[0],
            Curvature::Mean => k[1],
            Curvature::Lower => k[2],
            Curvature::Higher => k[3],
            Curvature::Umbilic => (k[3] - k[2]) * (k[3] - k[2]),
            Curvature::Flat => k[2] * k[2] + k[3] * k[3],
        };
        let values: Vec<_> = grid.sample(surface, Quantity::Curvature, cx)?.chunks(4).map(value).collect();
        // Differences below the default curvature tolerance are noise.
        let least = 1e-3 / grid.size();
        let is_square = matches!(kind, Curvature::Gaussian | Curvature::Umbilic | Curvature::Flat);
        let least = if is_square { least * least } else { least };
        let scale = Scale::new(&values, if least.is_finite() { least } else { 0.0 });
        Self::map(Scene::new(surface, &grid, view), &values, &scale, marks, cx)
    }

    /// Any scalar field over the domain of a surface, drawn as [`Picture::curvature`] draws.
    pub fn field(surface: &Geometry, field: &PiecewiseField, view: View, cx: &Context) -> Result<Self> {
        field.pieces[0].1.check_scalar("the field")?;
        let grid = SampleGrid::new(surface, &[], cx)?;
        let is_alike = field.domain() == grid.domain && field.pieces[0].1.shape().kind() == surface.shape().kind();
        require!(is_alike, "the field's domain {:?} is not of the kind and extent of the surface's", field.domain());
        // There is no value where the denominator vanishes.
        let value = |cx: &Context, at: &[f64; 2]| cx.tick(1000).map(|()| field.evaluate(at).map_or(f64::NAN, |x| x[0]));
        let values = cx.map(&grid.parameters, value)?;
        Self::map(Scene::new(surface, &grid, view), &values, &Scale::new(&values, 0.0), &[], cx)
    }

    /// The distance between two geometries at equal parameters, over the domain of `b`: for surfaces as a colour map,
    /// and for curves as a plot below the two curves.
    pub fn distance(a: &Geometry, b: &Geometry, view: View, cx: &Context) -> Result<Self> {
        let ([kind, other], dimension) = ([a, b].map(|geometry| geometry.shape().kind()), b.net().dimension);
        require!(kind == other, "a {kind} cannot be compared with a {other}");
        require!(a.net().dimension == dimension, "the dimensions differ: {} and {dimension}", a.net().dimension);
        if b.shape().directions() == 1 {
            return super::curves::draw(a, b, cx).map(Self);
        }
        let grid = SampleGrid::new(b, &[], cx)?;
        let values = distances(&grid.sample(a, Quantity::Point, cx)?, &grid.sample(b, Quantity::Point, cx)?, dimension);
        Self::map(Scene::new(b, &grid, view), &values, &Scale::whole(&values, 1e-13 * grid.size()), &[], cx)
    }

    /// The reflection lines of a surface in space. Without an `eye` it is in the direction of the view, and without
    /// `lights` there are parallel ones that the surface mirrors into it.
    pub fn reflection(
        surface: &Geometry,
        eye: Option<[f64; 3]>,
        lights: &[Light],
        view: View,
        cx: &Context,
    ) -> Result<Self> {
        let grid = SampleGrid::in_space(surface, &[], cx)?;
        let (camera, normals) = (Camera::facing(&grid), grid.sample(surface, Quantity::Normal, cx)?);
        let eye = eye.unwrap_or_else(|| [0, 1, 2].map(|k| grid.centre()[k] + 3.0 * grid.size() * camera.back[k]));
        let lights = if lights.is_empty() { &default_lights(&grid, &normals, eye, camera.right) } else { lights };
        let mut scene = Scene::new(surface, &grid, view);
        let brightness: Vec<_> = normals.chunks(3).map(|normal| vector::dot(normal, &camera.back).abs()).collect();
        scene.paint(&brightness, &Scale::greys(), false);
        for light in lights {
            for line in surface.reflection_lines(eye, light, LOOP_SIZE, cx)? {
                scene.trace(&line.parameters, cx)?;
            }
        }
        let mut canvas = scene.into_canvas(&[], cx)?;
        let caption = format!("{} lights, eye at ({})", lights.len(), eye.map(super::scale::label).join(", "));
        canvas.text([20.0, HEIGHT - 8.0], TextAlign::Start, &caption);
        Ok(Self(canvas))
    }

    fn map(mut scene: Scene<'_>, values: &[f64], scale: &Scale, marks: &[[f64; 2]], cx: &Context) -> Result<Self> {
        scene.paint(values, scale, true);
        let mut canvas = scene.into_canvas(marks, cx)?;
        scale.draw_legend(&mut canvas);
        Ok(Self(canvas))
    }
}

/// Chooses parallel lights along `direction` whose reflection lines spread evenly over the surface. The ray from the
/// eye is mirrored at each sample, and the lights are put through evenly spaced ones of those rays.
fn default_lights(grid: &SampleGrid, normals: &[f64], eye: [f64; 3], direction: [f64; 3]) -> Vec<Light> {
    let (centre, reach) = (grid.centre(), 3.0 * grid.size());
    let to_eye = unit(difference(eye, centre));
    let across = vector::cross(&to_eye, &direction);
    let rays = grid.points.iter().zip(normals.chunks(3)).map(|(point, normal)| {
        let ray = mirrored(eye, *point, normal);
        let offset = [0, 1, 2].map(|k| point[k] - centre[k] + reach * ray[k]);
        (libm::atan2(vector::dot(&offset, &across), vector::dot(&offset, &to_eye)), offset)
    });
    let mut rays: Vec<_> = rays.filter(|ray| ray.0.is_finite()).collect();
    rays.sort_by(|a, b| a.0.total_cmp(&b.0));
    let chosen = (0..DEFAULT_LIGHTS).filter_map(|i| rays.get((2 * i + 1) * rays.len() / (2 * DEFAULT_LIGHTS)));
    chosen.map(|(_, offset)| Light { point: [0, 1, 2].map(|k| centre[k] + offset[k]), direction }).collect()
}

/// An SVG document with the pictures in rows, each under its title.
pub fn write(pictures: &[(String, Picture)]) -> String {
    let columns = pictures.len().isqrt().clamp(1, 4).max(pictures.len().min(2));
    let (width, height) = (columns as f64 * WIDTH, pictures.len().div_ceil(columns).max(1) as f64 * HEIGHT);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"12\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
    );
    for (index, (title, Picture(canvas))) in pictures.iter().enumerate() {
        let (x, y) = ((index % columns) as f64 * WIDTH, (index / columns) as f64 * HEIGHT);
        let mut heading = Canvas::default();
        heading.text([20.0, 22.0], TextAlign::Start, title);
        // Writing to a string cannot fail.
        let _ = writeln!(text, "<g transform=\"translate({x} {y})\">\n{canvas}<g font-size=\"14\">{heading}</g></g>");
    }
    text + "</svg>\n"
}
