//! New files from geometry.

use super::Format;
use super::paths::paths;
use crate::formats::text::{self, Item};
use crate::formats::{dxf, iges, step, svg};
use crate::geometry::affine::point;
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::{Geometry, Spline};
use crate::kernel::check;
use crate::{Context, Result};

/// Writes the items as a new file in millimetres. Missing coordinates are zero.
///
/// - STEP and IGES state `resolution`. They have no triangles, so a triangle becomes a patch with a collapsed edge.
/// - DXF holds curves, each as a `SPLINE` with its name in the extended data.
/// - SVG holds curves that lie in one plane or in parallel ones, each as a path at true size that is proved to be
///   within `resolution` of it. A curve that is rational or above degree 3 is reduced to a polynomial cubic for that.
///
/// ```
/// use bezkit::cad::{self, Format};
///
/// let cx = &bezkit::Context::new();
/// let arch = bezkit::text::read(b"curve2d arch 2 3 0  0 0 0 1 1 1  0 0  20 30  40 0", cx)?;
/// let picture = cad::write(&arch, Format::Svg, 1e-3, cx)?;
/// assert!(String::from_utf8_lossy(&picture).contains(r#"<path d="M 0 0 Q 20 -30 40 0">"#));
/// # Ok::<(), bezkit::Error>(())
/// ```
///
/// # Errors
/// [`crate::Error::Unsupported`] for an item that the format cannot hold: one with more than three dimensions, a
/// surface in DXF or SVG, or a curve in SVG that is not planar.
pub fn write(items: &[Item], format: Format, resolution: f64, cx: &Context) -> Result<Vec<u8>> {
    check::positive("resolution", resolution)?;
    let splines = items.iter().enumerate().map(|(index, item)| {
        let spline = spline_for(format, &item.geometry, cx);
        Ok((item.name.as_str(), spline.map_err(|error| error.about(&format!("items[{index}], {:?}", item.name)))?))
    });
    match format {
        Format::Text => text::write(items, cx),
        Format::Step => step::write(splines, resolution, cx),
        Format::Iges => iges::write(splines, resolution, cx),
        Format::Dxf => dxf::write(&splines.collect::<Result<Vec<_>>>()?, cx),
        Format::Svg => {
            let curves = splines.collect::<Result<Vec<_>>>()?;
            svg::write(&paths(items, &cx.collect(curves.iter().map(|(_, curve)| curve))?, resolution, cx)?, cx)
        }
    }
}

/// The geometry as a spline in space, if a CAD format can hold it.
pub(super) fn spline_for(format: Format, geometry: &Geometry, cx: &Context) -> Result<Spline> {
    let (dimension, shape) = (geometry.net().dimension, geometry.shape());
    let is_drawing = matches!(format, Format::Dxf | Format::Svg);
    if dimension > 3 {
        let holders = if is_drawing { format!("{format} takes") } else { "STEP and IGES hold".into() };
        fail!(Unsupported, "it has {dimension} dimensions, but {holders} at most 3");
    }
    if is_drawing && shape.directions() > 1 {
        fail!(Unsupported, "it is a surface, but {format} holds only curves");
    }
    in_space(geometry, cx)
}

/// The geometry as a spline in three dimensions, of degree 1 or more.
pub(super) fn in_space(geometry: &Geometry, cx: &Context) -> Result<Spline> {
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
