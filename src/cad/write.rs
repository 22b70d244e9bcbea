//! New files from geometry.

use super::Format;
use crate::formats::text::{self, Item};
use crate::formats::{iges, step};
use crate::geometry::affine::point;
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::{Geometry, Spline};
use crate::kernel::check;
use crate::{Context, Result};

/// Writes the items as a new file in millimetres, which states `resolution` if it is STEP or IGES. Those formats have
/// no triangles, so a triangle becomes a patch with a collapsed edge. Missing coordinates are zero.
///
/// # Errors
/// [`crate::Error::Unsupported`] if an item for STEP or IGES has more than three dimensions.
pub fn write(items: &[Item], format: Format, resolution: f64, cx: &Context) -> Result<Vec<u8>> {
    check::positive("resolution", resolution)?;
    let splines = items.iter().enumerate().map(|(index, item)| {
        let dimension = item.geometry.net().dimension;
        if dimension > 3 {
            let name = &item.name;
            fail!(
                Unsupported,
                "items[{index}], {name:?}: it has {dimension} dimensions, but STEP and IGES hold at most 3"
            );
        }
        Ok((item.name.as_str(), in_space(&item.geometry, cx)?))
    });
    match format {
        Format::Text => text::write(items, cx),
        Format::Step => step::write(splines, resolution, cx),
        Format::Iges => iges::write(splines, resolution, cx),
    }
}

/// The geometry as a spline in three dimensions, of degree 1 or more.
fn in_space(geometry: &Geometry, cx: &Context) -> Result<Spline> {
    let (shape, dimension) = (geometry.shape(), geometry.net().dimension);
    let unit = &[[0.0, 1.0]; 2][..shape.directions()];
    let degrees = shape.degrees().map(|degree| degree.max(1));
    let Spline { knots, net } = match (geometry, shape) {
        (Geometry::Spline(spline), _) => spline.elevate(degrees, cx)?,
        (Geometry::Bezier(triangle), Shape::Triangle(_)) => {
            Spline::from_bezier(&as_patch(&triangle.elevate(degrees, cx)?, cx)?, unit)?
        }
        (Geometry::Bezier(bezier), _) => Spline::from_bezier(&bezier.elevate(degrees, cx)?, unit)?,
    };
    let mut points = cx.with_capacity(3 * net.count())?;
    points.extend(net.points.chunks_exact(dimension).flat_map(point));
    Spline::new(knots, 3, points, net.weights)
}

/// Each row of a triangle's points is a curve. Elevated to one degree, they are the rows of a patch.
fn as_patch(triangle: &Bezier, cx: &Context) -> Result<Bezier> {
    let ([degree, _], dimension) = (triangle.shape().degrees(), triangle.dimension());
    let (mut points, mut weights) = (Vec::new(), Vec::new());
    for row in 0..=degree {
        let (start, end) = (row * (row + 1) / 2, (row + 1) * (row + 2) / 2);
        let row_points = triangle.points()[start * dimension..end * dimension].to_vec();
        let row_weights = triangle.weights().map(|weights| weights[start..end].to_vec());
        let curve = Bezier::new(Shape::Curve(row), dimension, row_points, row_weights)?.elevate([degree, 0], cx)?;
        cx.extend(&mut points, curve.points().iter().copied())?;
        weights.extend_from_slice(curve.weights().unwrap_or_default());
    }
    Bezier::new(Shape::Patch(degree, degree), dimension, points, triangle.weights().map(|_| weights))
}
