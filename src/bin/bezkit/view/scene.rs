//! What a page draws: bodies that consist of faces or curves, and their placed copies.

use std::collections::HashMap;
use std::ops::Range;

use bezkit::{Error, Mesh, Polyline, Result};
use nalgebra::Matrix3;

use super::exact::{Exact, Sample, Vector, in_space};

/// The tolerance of a mesh as a share of the size of what is meshed, unless that takes too many vertices.
const FINEST: f64 = 2.5e-4;
/// The placed copies of a body share its vertices, but take time to draw. This many count as another set of vertices.
const COPIES: usize = 16;
/// A face is flat if its normals differ by no more than this angle in radians.
const FLAT: f64 = 1e-4;
/// What is curved counts as at least this share of its body, whose flat faces may have curved edges.
const LEAST_CURVED: f64 = 1.0 / 8.0;

#[derive(Default)]
pub struct Scene<'a> {
    pub bodies: Vec<Body<'a>>,
    /// What has no partner and is not among the bodies: its name, and the cause.
    pub unpaired: Vec<(String, String)>,
    /// The factor by which the tolerance of the meshes was raised to save vertices.
    pub coarseness: f64,
}

/// A part at one scale, or an item of a file that is not shown as a model.
pub struct Body<'a> {
    pub name: &'a str,
    /// An index into the model's parts.
    pub part: Option<usize>,
    pub colour: Option<[f64; 3]>,
    /// The map from the part's coordinates into those of the body.
    pub stretch: Matrix3<f64>,
    pub elements: Vec<Element<'a>>,
    pub edges: Vec<Vec<Vector>>,
    pub copies: Vec<Placed<'a>>,
}

/// A copy of a body, which is at most turned, mirrored and moved.
pub struct Placed<'a> {
    pub name: &'a str,
    pub turn: Matrix3<f64>,
    pub shift: Vector,
}

/// A face, or a whole curve or surface.
pub struct Element<'a> {
    pub name: &'a str,
    pub label: &'a str,
    pub kind: &'static str,
    pub degrees: Vec<usize>,
    pub colour: Option<[f64; 3]>,
    pub exact: Exact<'a>,
    /// Why it has no distance from the other file, if there is such a file.
    pub unpaired: Option<String>,
    pub drawing: Result<Drawing>,
}

/// Triangles or segments.
pub struct Drawing {
    pub samples: Vec<Sample>,
    /// The number of corners of a cell: 3 or 2.
    pub arity: usize,
    /// The samples at the corners of one cell after the other.
    pub indices: Vec<u32>,
    /// A proved bound on the distance of the cells from the exact shape.
    pub bound: f64,
}

impl<'a> Scene<'a> {
    /// The finest scene that has at most so many vertices, or else the coarsest. `build` takes the tolerance as a share
    /// of the size.
    pub fn within(max_vertices: usize, build: impl Fn(f64) -> Result<Self>) -> Result<Self> {
        let mut coarseness = 1.0;
        loop {
            let scene = Self { coarseness, ..build(FINEST * coarseness)? };
            let is_refused = scene.elements().any(|(_, element)| element.is_too_fine());
            if (scene.load() <= max_vertices && !is_refused) || FINEST * coarseness >= 1.0 {
                return Ok(scene);
            }
            // The vertices of a curved face are in inverse proportion to the tolerance.
            coarseness *= (1.5 * scene.load() as f64 / max_vertices as f64).ceil().clamp(2.0, 64.0);
        }
    }

    pub fn elements(&self) -> impl Iterator<Item = (&Body<'a>, &Element<'a>)> {
        self.bodies.iter().flat_map(|body| body.elements.iter().map(move |element| (body, element)))
    }

    pub fn drawings(&self) -> impl Iterator<Item = &Drawing> {
        self.elements().flat_map(|(_, element)| &element.drawing)
    }

    /// The number of vertices, of which those count several times that are placed very often.
    pub fn load(&self) -> usize {
        let vertices = |element: &Element| element.drawing.as_ref().map_or(0, |drawing| drawing.samples.len());
        self.elements().map(|(body, element)| body.weight() * vertices(element)).sum()
    }
}

impl Body<'_> {
    /// How often each of its vertices counts.
    pub fn weight(&self) -> usize {
        self.copies.len().div_ceil(COPIES)
    }

    /// The size of what is curved. Flat faces need no fine mesh, and may be the walls of a room around the rest.
    pub fn size(&self) -> f64 {
        let curved = self.elements.iter().flat_map(|element| &element.drawing).filter(|drawing| !drawing.is_flat());
        let own = size(bounds(curved.flat_map(|drawing| &drawing.samples).map(|sample| sample.point)));
        own.max(LEAST_CURVED * size(self.bounds()))
    }

    pub fn bounds(&self) -> [Vector; 2] {
        let samples = self.elements.iter().flat_map(|element| &element.drawing).flat_map(|drawing| &drawing.samples);
        bounds(samples.map(|sample| sample.point).chain(self.edges.iter().flatten().copied()))
    }
}

impl Element<'_> {
    /// Whether a coarser mesh would keep a limit that this one breaks. A shape that cannot be read gains nothing.
    fn is_too_fine(&self) -> bool {
        let is_sound = match self.exact {
            Exact::Face { face, .. } => face.fault().is_none(),
            Exact::Item { item, .. } => item.geometry().is_ok(),
        };
        is_sound && matches!(self.drawing, Err(Error::LimitExceeded(_)))
    }
}

impl Drawing {
    /// Some `triangles` of a mesh, after a linear map. Their samples have only a rough normal yet.
    pub fn of_mesh(mesh: &Mesh, triangles: Range<usize>, stretch: &Matrix3<f64>, bound: f64) -> Self {
        let (mut samples, mut indices, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        let of_normals = stretch.try_inverse().unwrap_or(*stretch).transpose();
        for (points, corners) in mesh.triangles[triangles.clone()].iter().zip(&mesh.corners[triangles]) {
            let places = corners.map(|corner| mesh.parameters[corner as usize]);
            let inside = [0, 1].map(|k| places.iter().map(|at| at[k]).sum::<f64>() / 3.0);
            for ((&point, &corner), at) in points.iter().zip(corners).zip(places) {
                indices.push(*numbers.entry(corner).or_insert_with(|| {
                    let point = stretch * Vector::from(mesh.points[point as usize]);
                    let normal = (of_normals * Vector::from(mesh.normals[corner as usize])).normalize();
                    samples.push(Sample { at, inside, point, normal, ..Sample::default() });
                    samples.len() as u32 - 1
                }));
            }
        }
        Self { samples, arity: 3, indices, bound }
    }

    pub fn of_polyline(Polyline { points, parameters, bound, .. }: &Polyline) -> Self {
        // Two vertices with one parameter are a jump, which is not drawn.
        let goes_on = |k: usize| parameters.get(k + 1).is_some_and(|&next| next > parameters[k]);
        let sample = |(k, point): (usize, &[f64])| {
            let inside = [parameters[if goes_on(k) { k + 1 } else { k.saturating_sub(1) }], 0.0];
            Sample { at: [parameters[k], 0.0], inside, point: in_space(point), ..Sample::default() }
        };
        let samples = points.chunks_exact(points.len() / parameters.len()).enumerate().map(sample).collect();
        let indices = (0..parameters.len()).filter(|&k| goes_on(k)).flat_map(|k| [k as u32, k as u32 + 1]).collect();
        Self { samples, arity: 2, indices, bound: *bound }
    }

    pub fn is_flat(&self) -> bool {
        self.arity == 3 && self.samples.iter().all(|sample| (sample.normal - self.samples[0].normal).norm() <= FLAT)
    }

    /// The sample that is furthest from the other file, with its distance.
    pub fn furthest(&self) -> Option<(f64, Vector)> {
        let measured = self.samples.iter().filter_map(|sample| Some((sample.distance?, sample.point)));
        measured.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// The lowest and the highest curvature at any sample.
    pub fn curvatures(&self) -> Option<[f64; 2]> {
        self.samples.iter().filter_map(|sample| sample.curvatures).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}

/// The lowest and the highest corner of a box around some points. Both are the origin if there are none.
pub fn bounds(points: impl Iterator<Item = Vector>) -> [Vector; 2] {
    points.map(|point| [point; 2]).reduce(|a, b| [a[0].inf(&b[0]), a[1].sup(&b[1])]).unwrap_or_default()
}

/// The diagonal of such a box.
pub fn size([low, high]: [Vector; 2]) -> f64 {
    (high - low).norm()
}
