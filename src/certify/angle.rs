//! The proved limit on the angle between the tangents of two curves, or the normals of two surfaces.
//!
//! The limit holds at every parameter at which the source has a direction. It has none where its tangent or normal
//! vanishes, as at a pole or a cusp: that is, where it is a million times shorter than the longest control legs of its
//! span would make it, or within the rounding of the control points.

mod cone;
mod direction;
mod field;
#[cfg(test)]
mod tests;

use self::direction::Jet;
use crate::Result;
use crate::bezier::{Bezier, Shape};
use crate::kernel::{Context, Sort};
use crate::spline::{Knots, Spline};

/// Parameters at which the angle is not proved to be within `max_angle`, at most one for each cell of the merged
/// knots. None means proved. The result's domain may be a part of the source's.
pub(crate) fn spline_excess(source: &Spline, result: &Spline, max_angle: f64, cx: &Context) -> Result<Vec<[f64; 2]>> {
    check_dimension(source.shape(), source.dimension())?;
    let mut breaks = [vec![0.0, 0.0], vec![0.0, 0.0]];
    for (axis, (old, new)) in source.knots.iter().zip(&result.knots).enumerate() {
        breaks[axis] = merged_breaks(old, new, cx)?;
    }
    let mut excess = Vec::new();
    for u in breaks[0].windows(2) {
        for v in breaks[1].windows(2) {
            let cell = [[u[0], u[1]], [v[0], v[1]]];
            let jets = [Jet::of_spline(source, cell, cx)?, Jet::of_spline(result, cell, cx)?];
            if let Some(at) = first_excess(jets, max_angle, cx)? {
                cx.reserve(&mut excess, 1)?;
                excess.push([0, 1].map(|axis| {
                    let [start, end] = cell[axis];
                    (start + (end - start) * at[axis]).min(end)
                }));
            }
        }
    }
    Ok(excess)
}

/// Whether the angle between the normals is proved to be within `max_angle`. The result stands for the part of the
/// source between `corners`, which run anticlockwise.
pub(crate) fn triangle_within(
    source: &Bezier,
    corners: [[f64; 2]; 3],
    result: &Bezier,
    max_angle: f64,
    cx: &Context,
) -> Result<bool> {
    check_dimension(source.shape, source.dimension())?;
    let jets = [Jet::of_triangle(source, Some(corners), cx)?, Jet::of_triangle(result, None, cx)?];
    Ok(first_excess(jets, max_angle, cx)?.is_none())
}

fn check_dimension(shape: Shape, dimension: usize) -> Result<()> {
    if dimension < shape.directions() {
        fail!(Unsupported, "max_angle is set, but a {} of dimension {dimension} has no normal", shape.kind());
    }
    Ok(())
}

/// The ends of the result's domain, and the distinct knots of both that lie between.
fn merged_breaks(source: &Knots, result: &Knots, cx: &Context) -> Result<Vec<f64>> {
    let domain = result.domain();
    let knots = source.inside(domain).chain(result.inside(domain)).map(|(knot, _)| knot).chain(domain);
    let mut breaks = Vec::new();
    cx.reserve(&mut breaks, knots.clone().count())?;
    breaks.extend(knots);
    breaks.arrange(f64::total_cmp);
    breaks.dedup();
    Ok(breaks)
}

/// A place in the unit domain at which the limit is not proved. A missing jet is a function without any direction.
fn first_excess([source, result]: [Option<Jet>; 2], max_angle: f64, cx: &Context) -> Result<Option<[f64; 2]>> {
    let Some(source) = source else { return Ok(None) };
    let wanted = source.direction(cx)?;
    if wanted.longest() <= source.floor {
        return Ok(None);
    }
    let Some(result) = result else { return Ok(Some([0.5; 2])) };
    cone::first_excess(wanted, result.direction(cx)?, source.floor, max_angle, cx)
}
