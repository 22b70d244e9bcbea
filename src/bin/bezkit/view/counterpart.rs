//! The nearest points on what stands for an item in the other file. Either of the two may be in pieces.

use bezkit::cad::DocumentItem;
use bezkit::{Context, Geometry, Result};
use nalgebra::{Matrix3, Vector3};

/// The parameters of a surface. A curve has only the first.
pub type Uv = [f64; 2];

/// A place still lies on a piece if it is outside by this share of the piece's domain.
const MARGIN: f64 = 1e-9;

/// For each of the `points` of `item`, at its `places`, the nearest one of the `sources`. There is none without
/// sources.
pub fn nearest_points(
    item: &DocumentItem,
    sources: &[&DocumentItem],
    points: &[[f64; 3]],
    places: &[Uv],
    cx: &Context,
) -> Result<Vec<Option<[f64; 3]>>> {
    let mut nearest = vec![None; points.len()];
    for source in sources {
        // A search would leave rounding where nothing has changed.
        if sources.len() == 1 && source.geometry()? == item.geometry()? {
            return Ok(points.iter().copied().map(Some).collect());
        }
        let (own, other) = (Frame::of(item)?, Frame::of(source)?);
        // A piece has the parameters of its parent. Two whole items may have different domains.
        let are_alike = item.parent.is_some() == source.parent.is_some();
        let shares =
            |at: &Uv| if are_alike { own.shares(*at) } else { other.shares(other.in_piece(own.in_parent(*at))) };
        let is_on_source = |&(_, shares): &(usize, Uv)| sources.len() == 1 || other.holds(shares);
        let (indices, starts): (Vec<_>, Vec<_>) = places
            .iter()
            .map(shares)
            .enumerate()
            .filter(is_on_source)
            .map(|(k, shares)| (k, other.place(shares)))
            .unzip();
        let chosen: Vec<_> = indices.iter().map(|&k| points[k]).collect();
        let found = source.geometry()?.nearest_points(&chosen, &starts, cx)?;
        indices.into_iter().zip(found).for_each(|(k, point)| nearest[k] = Some(point));
    }
    Ok(nearest)
}

/// The domain of an item, and for a piece of a triangle its corners in the parent's.
struct Frame {
    domain: [[f64; 2]; 2],
    /// It takes barycentric coordinates in the piece to those in the parent.
    corners: Option<Matrix3<f64>>,
}

impl Frame {
    fn of(item: &DocumentItem) -> Result<Self> {
        let knots = if let Geometry::Spline(spline) = item.geometry()? { spline.knots() } else { &[] };
        let corners = item.parent.as_ref().and_then(|parent| parent.corners);
        Ok(Self {
            domain: [0, 1].map(|axis| knots.get(axis).map_or([0.0, 1.0], |knots| knots.domain())),
            corners: corners.map(|corners| Matrix3::from_columns(&corners.map(barycentric))),
        })
    }

    fn shares(&self, at: Uv) -> Uv {
        [0, 1].map(|k| (at[k] - self.domain[k][0]) / (self.domain[k][1] - self.domain[k][0]))
    }

    fn place(&self, shares: Uv) -> Uv {
        [0, 1].map(|k| self.domain[k][0] + shares[k] * (self.domain[k][1] - self.domain[k][0]))
    }

    fn holds(&self, [u, v]: Uv) -> bool {
        let most = if self.corners.is_some() { u + v } else { u.max(v) };
        u.min(v) >= -MARGIN && most <= 1.0 + MARGIN
    }

    fn in_parent(&self, at: Uv) -> Uv {
        self.corners.map_or(at, |corners| (corners * barycentric(at)).xy().into())
    }

    fn in_piece(&self, at: Uv) -> Uv {
        let inverse = self.corners.and_then(|corners| corners.try_inverse());
        inverse.map_or(at, |inverse| (inverse * barycentric(at)).xy().into())
    }
}

fn barycentric([u, v]: Uv) -> Vector3<f64> {
    Vector3::new(u, v, 1.0 - u - v)
}
