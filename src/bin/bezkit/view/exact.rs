//! The exact shape behind a drawing, and what it says at single places: its normal, its curvature, and its distance
//! from the other file.

use bezkit::cad::{DocumentItem, Face};
use bezkit::{Context, Geometry, Parameters, Quantity, Result};
use nalgebra::{Matrix3, Vector3};

use super::counterpart::{self, Uv};

pub type Vector = Vector3<f64>;

/// A sample is taken this share of the way into its cell, so that it belongs to the right side of a crease. Where that
/// gives no normal, as at a pole, it is taken the second share of the way.
const INSIDE: [f64; 2] = [1e-7, 2e-2];
/// A tangent vanishes, or two are parallel, if this share is all that is left of it or of their sine.
const DEGENERATE: f64 = 1e-5;

/// A vertex of a drawing.
#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub at: Uv,
    /// A place inside a cell that has this vertex.
    pub inside: Uv,
    /// It lies on the proved mesh or polyline.
    pub point: Vector,
    /// It points out of a face, or towards a curve's centre of curvature.
    pub normal: Vector,
    /// The lower and the higher principal curvature, positive where a face is convex. A curve has its one twice.
    pub curvatures: Option<[f64; 2]>,
    pub distance: Option<f64>,
    /// At a pole of a surface, the parameter that does not move the point.
    pub idle: Option<usize>,
}

/// A face or an item, with what stands for it in the other file.
pub enum Exact<'a> {
    /// `stretch` is the share of its placement that is no rigid motion.
    Face { face: &'a Face, stretch: Matrix3<f64>, source: Option<&'a Face> },
    /// The `sources` are one item, or its pieces.
    Item { item: &'a DocumentItem, sources: &'a [&'a DocumentItem] },
}

impl Exact<'_> {
    /// Fills in what the shape says at the `samples`. Their normals must point to the right side already.
    /// Returns the shape's own points at their parameters.
    pub fn complete(&self, samples: &mut [Sample], cx: &Context) -> Result<Vec<Vector>> {
        let inside =
            |sample: &Sample, share: f64| [0, 1].map(|k| sample.at[k] + share * (sample.inside[k] - sample.at[k]));
        let places: Vec<_> = samples.iter().map(|sample| inside(sample, INSIDE[0])).collect();
        let (jets, stretch) = (self.jets(&places, cx)?, self.stretch());
        for (sample, jet) in samples.iter_mut().zip(&jets) {
            let bending = |jet: &[Vector]| bending(&jet.iter().map(|own| stretch * own).collect::<Vec<_>>(), sample);
            let found = match bending(jet) {
                None => bending(&self.jets(&[inside(sample, INSIDE[1])], cx)?[0]),
                found => found,
            };
            sample.idle = idle(jet, sample).filter(|_| jet.len() > 3);
            (sample.normal, sample.curvatures) = found.map_or((sample.normal, None), |found| (found.0, Some(found.1)));
        }
        self.measure(samples, &places, &jets, cx)?;
        Ok(jets.iter().map(|jet| stretch * jet[0]).collect())
    }

    /// Fills in the distances of the `samples`, which were taken at these `places`.
    fn measure(&self, samples: &mut [Sample], places: &[Uv], jets: &[Vec<Vector>], cx: &Context) -> Result<()> {
        // An offset has no point where its basis has no normal.
        let known: Vec<_> = (0..jets.len()).filter(|&k| jets[k][0].iter().all(|x| x.is_finite())).collect();
        let (points, starts): (Vec<[f64; 3]>, Vec<_>) =
            known.iter().map(|&k| (jets[k][0].data.0[0], places[k])).unzip();
        let nearest = match *self {
            Self::Face { source: None, .. } => return Ok(()),
            Self::Face { source: Some(source), .. } => {
                source.nearest_points(&points, &starts, cx)?.into_iter().map(Some).collect()
            }
            Self::Item { item, sources } => counterpart::nearest_points(item, sources, &points, &starts, cx)?,
        };
        for (k, nearest) in known.into_iter().zip(nearest) {
            let distance = nearest.map(|nearest| (self.stretch() * (jets[k][0] - Vector::from(nearest))).norm());
            samples[k].distance = distance.filter(|distance| distance.is_finite());
        }
        Ok(())
    }

    fn stretch(&self) -> Matrix3<f64> {
        if let Self::Face { stretch, .. } = self { *stretch } else { Matrix3::identity() }
    }

    /// The point with its first and second derivatives at each place: three vectors on a curve, and six on a surface.
    fn jets(&self, places: &[Uv], cx: &Context) -> Result<Vec<Vec<Vector>>> {
        let geometry = match self {
            Self::Face { face, .. } => {
                return places.iter().map(|&at| Ok(face.derivatives(at)?.map(Vector::from).to_vec())).collect();
            }
            Self::Item { item, .. } => item.geometry()?,
        };
        let (directions, dimension) = (geometry.shape().directions(), control_points(geometry).0);
        let list: Vec<_> = places.iter().flat_map(|at| &at[..directions]).copied().collect();
        let numbers = geometry.sample(Parameters::List(&list), Quantity::Derivatives(2), cx)?;
        let jets = numbers.chunks_exact(3 * directions * dimension);
        Ok(jets.map(|jet| jet.chunks_exact(dimension).map(in_space).collect()).collect())
    }
}

/// The dimension, and the coordinates of the control points.
pub fn control_points(geometry: &Geometry) -> (usize, &[f64]) {
    match geometry {
        Geometry::Spline(spline) => (spline.dimension(), spline.points()),
        Geometry::Bezier(bezier) => (bezier.dimension(), bezier.points()),
    }
}

/// The coordinates, filled up with zeros.
pub fn in_space(coordinates: &[f64]) -> Vector {
    Vector::from_fn(|row, _| coordinates.get(row).copied().unwrap_or(0.0))
}

/// The parameter whose tangent vanishes against the change that it undergoes on the way into the cell.
fn idle(jet: &[Vector], sample: &Sample) -> Option<usize> {
    let (directions, [a, b]) = (jet.len() / 3, [0, 1].map(|k| sample.inside[k] - sample.at[k]));
    let change = |k: usize| if directions == 1 { a * jet[2] } else { a * jet[3 + k] + b * jet[4 + k] };
    (0..directions).find(|&k| jet[1 + k].norm() <= DEGENERATE * change(k).norm())
}

/// The normal and the curvatures, unless the first derivatives span no tangent or tangent plane.
fn bending(jet: &[Vector], sample: &Sample) -> Option<(Vector, [f64; 2])> {
    let (normal, curvatures) = match *jet {
        _ if idle(jet, sample).is_some() => return None,
        [_, first, second] => {
            let bend = (second - first * (second.dot(&first) / first.norm_squared())) / first.norm_squared();
            (bend.try_normalize(0.0).unwrap_or_default(), [bend.norm(); 2])
        }
        [_, du, dv, duu, duv, dvv] => {
            let normal = du.cross(&dv).try_normalize(DEGENERATE * du.norm() * dv.norm())?;
            let normal = if normal.dot(&sample.normal) < 0.0 { -normal } else { normal };
            // This is the second fundamental form in an orthonormal frame whose first vector is along u.
            let [l, m, n] = [duu, duv, dvv].map(|second| -normal.dot(&second));
            let (e, area) = (du.norm_squared(), du.cross(&dv).norm());
            let shear = du.dot(&dv) / e;
            let (along, twist) = (l / e, (m - shear * l) / area);
            let across = (n - shear * (2.0 * m - shear * l)) * e / (area * area);
            let (mean, spread) = (0.5 * (along + across), libm::hypot(0.5 * (along - across), twist));
            (normal, [mean - spread, mean + spread])
        }
        _ => return None,
    };
    curvatures.iter().all(|curvature| curvature.is_finite()).then_some((normal, curvatures))
}
