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

use super::canvas::{Canvas, FONT_SIZE, HEIGHT, TextAlign, WIDTH};
use super::curves::Plot;
use super::grid::areas;
use super::key::Symbol;
use super::lighting::Lighting;
use super::panel::Samples;
use super::scale::Scale;
use super::scene::{Camera, Scene};
use crate::algebra::PiecewiseField;
use crate::analysis::Light;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::check;
use crate::{Context, Result};

pub use super::panel::{Curvature, Panel, Style, Subject};
pub use super::scene::View;

/// No closed reflection line is missed that is larger than this fraction of the domain, which is about a pixel.
const LOOP_SIZE: f64 = 1.0 / 512.0;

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
        let panel = Panel { extremes: marks.to_vec(), ..Panel::new(surface, Subject::Curvature(kind)) };
        Self::alone(panel, &Style::new(view), cx)
    }

    /// Any scalar field over the domain of a surface, drawn as [`Picture::curvature`] draws.
    pub fn field(surface: &Geometry, field: &PiecewiseField, view: View, cx: &Context) -> Result<Self> {
        Self::alone(Panel::new(surface, Subject::Field(field)), &Style::new(view), cx)
    }

    /// The distance between two geometries at equal parameters, over the domain of `b`: for surfaces as a colour map,
    /// and for curves as a plot below the two curves.
    pub fn distance(a: &Geometry, b: &Geometry, view: View, cx: &Context) -> Result<Self> {
        Self::alone(Panel::new(b, Subject::Distance(a)), &Style::new(view), cx)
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
        let style = Style { eye, lights: lights.to_vec(), ..Style::new(view) };
        Self::alone(Panel::new(surface, Subject::Reflection), &style, cx)
    }

    /// Pictures that can be compared with each other. All colour maps have one scale, all plots of curves have one
    /// axis, and all reflection lines have one eye and the same lights.
    pub fn series(panels: &[Panel<'_>], style: &Style, cx: &Context) -> Result<Vec<Self>> {
        if let Some([low, high]) = style.range {
            check::finite("range", &[low, high])?;
            require!(low < high, "the range is from {low:?} to {high:?}, but must rise");
        }
        let sampled = cx.step([0.0, 0.5], || cx.map(panels, |cx, panel| Sampled::new(panel, cx)))?;
        let (mut maps, mut mirrors, mut furthest) = (Vec::new(), Vec::new(), 0.0);
        for own in &sampled {
            match own {
                Sampled::Map(samples) => maps.push(samples),
                Sampled::Mirror(samples) => mirrors.push(samples),
                Sampled::Curves(plot) => furthest = plot.largest().max(furthest),
            }
        }
        let grids: Vec<_> = maps.iter().map(|samples| &samples.grid).collect();
        let values = cx.collect(maps.iter().flat_map(|samples| samples.values.iter().copied()).zip(areas(&grids)))?;
        let noise = maps.iter().map(|samples| samples.noise).reduce(f64::min).unwrap_or(0.0);
        let (scale, lighting) = (Scale::new(values, noise, style.range), Lighting::new(style, &mirrors));
        let axis = style.range.unwrap_or([0.0, if furthest > 0.0 { furthest } else { 1.0 }]);
        let draw = |cx: &Context, (panel, sampled): (&Panel<'_>, &Sampled)| match sampled {
            Sampled::Map(samples) => map(panel, samples, &scale, style.view, cx).map(Self),
            Sampled::Mirror(samples) => reflections(panel, samples, &lighting, style.view, cx).map(Self),
            Sampled::Curves(plot) => Ok(Self(plot.draw(axis))),
        };
        cx.step([0.5, 1.0], || cx.map(panels.iter().zip(&sampled), draw))
    }

    fn alone(panel: Panel<'_>, style: &Style, cx: &Context) -> Result<Self> {
        Ok(Self::series(&[panel], style, cx)?.remove(0))
    }
}

/// What a panel is drawn from.
enum Sampled {
    Map(Samples),
    Mirror(Samples),
    Curves(Plot),
}

impl Sampled {
    fn new(panel: &Panel<'_>, cx: &Context) -> Result<Self> {
        if let Subject::Distance(other) = panel.subject {
            let [(a, m), (b, n)] = [other, panel.geometry].map(|own| (own.shape().kind(), own.net().dimension));
            require!(a == b, "a {a} cannot be compared with a {b}");
            require!(m == n, "the dimensions differ: {m} and {n}");
            if other.shape().directions() == 1 {
                return Plot::new(other, panel.geometry, cx).map(Self::Curves);
            }
        }
        panel.sample(cx).map(if matches!(panel.subject, Subject::Reflection) { Self::Mirror } else { Self::Map })
    }
}

fn map(panel: &Panel<'_>, samples: &Samples, scale: &Scale, view: View, cx: &Context) -> Result<Canvas> {
    let mut scene = Scene::new(panel.geometry, &samples.grid, view);
    let values: Vec<_> = samples.values.iter().map(|&value| scale.snapped(value, samples.noise)).collect();
    scene.paint(&values, scale, true);
    let mut canvas = scene.into_canvas(&panel.extremes, &panel.umbilics, cx)?;
    scale.draw_legend(&mut canvas);
    Ok(canvas)
}

fn reflections(panel: &Panel<'_>, normals: &Samples, lighting: &Lighting, view: View, cx: &Context) -> Result<Canvas> {
    let (mut scene, camera) = (Scene::new(panel.geometry, &normals.grid, view), Camera::facing(&[&normals.grid]));
    let brightness: Vec<_> = normals.values.chunks(3).map(|normal| vector::dot(normal, &camera.back).abs()).collect();
    scene.paint(&brightness, &Scale::greys(), false);
    for light in &lighting.lights {
        for line in panel.geometry.reflection_lines(lighting.eye, light, LOOP_SIZE, cx)? {
            scene.trace(&line.parameters, Symbol::Reflection, cx)?;
        }
    }
    let mut canvas = scene.into_canvas(&panel.extremes, &panel.umbilics, cx)?;
    canvas.text([20.0, HEIGHT - 10.0], TextAlign::Start, &lighting.caption());
    Ok(canvas)
}

/// An SVG document with the pictures in rows, each under its title.
pub fn write(pictures: &[(String, Picture)]) -> String {
    let columns = pictures.len().isqrt().clamp(1, 4).max(pictures.len().min(2));
    let (width, height) = (columns as f64 * WIDTH, pictures.len().div_ceil(columns).max(1) as f64 * HEIGHT);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
    );
    for (index, (title, Picture(canvas))) in pictures.iter().enumerate() {
        let (x, y) = ((index % columns) as f64 * WIDTH, (index / columns) as f64 * HEIGHT);
        let mut heading = Canvas::default();
        heading.title(title);
        // Writing to a string cannot fail.
        let _ = writeln!(text, "<g transform=\"translate({x} {y})\">\n{canvas}{heading}</g>");
    }
    text + "</svg>\n"
}
