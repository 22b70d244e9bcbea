//! Turning curves into the paths of an SVG file, within a proved distance.

use super::flatten::View;
use crate::error::unless_cancelled;
use crate::formats::svg::{HIGHEST_DEGREE, Path};
use crate::formats::text::Item;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::distance;
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, largest};
use crate::reduce::Options;
use crate::{Context, Result};

/// The shares of the tolerance by which a curve may leave its plane, and by which it may be reduced. The rest covers
/// the rounding of its Bézier points.
const SHARE_FOR_PLANE: f64 = 0.1;
const SHARE_FOR_REDUCTION: f64 = 0.8;
/// The ends of a closed curve with unclamped knots differ by fewer roundings than this.
const ROUNDINGS_AT_SEAM: usize = 64;

/// The paths for `items`, whose geometry is given as `curves` in space. Pieces that follow each other share a path.
pub(super) fn paths<'a>(items: &'a [Item], curves: &[&Spline], tolerance: f64, cx: &Context) -> Result<Vec<Path<'a>>> {
    let view = View::of(curves, SHARE_FOR_PLANE * tolerance, cx)?;
    let pieces = cx.map(curves, |cx, curve| unless_cancelled(piece(curve, &view, tolerance, cx)))?;
    let (mut paths, mut parent) = (Vec::<Path>::new(), None);
    for (index, (item, piece)) in items.iter().zip(pieces).enumerate() {
        let piece = piece.map_err(|error| error.about(&format!("items[{index}], {:?}", item.name)))?;
        let goes_on = |path: &&mut Path| {
            let end = path.pieces.last().map(|last| last.knots[0].domain()[1]);
            parent.is_some() && parent == item.parent.as_ref() && end == Some(piece.knots[0].domain()[0])
        };
        match paths.last_mut().filter(goes_on) {
            Some(path) => cx.push(&mut path.pieces, piece)?,
            None => {
                let name = item.parent.as_ref().map_or(&item.name, |parent| &parent.name);
                cx.push(&mut paths, Path { name, pieces: vec![piece] })?;
            }
        }
        parent = item.parent.as_ref();
    }
    Ok(paths)
}

fn piece(curve: &Spline, view: &View, tolerance: f64, cx: &Context) -> Result<Spline> {
    let ((mut flat, lift), mut bound) = (view.flatten(curve, cx)?, 0.0);
    if flat.weights().is_some() || flat.knots[0].degree > HIGHEST_DEGREE {
        let options =
            Options { polynomial: true, ..Options::new(HIGHEST_DEGREE, Some(SHARE_FOR_REDUCTION * tolerance)) };
        let reduced = flat.reduce(&options, cx)?;
        (flat, bound) = (reduced.spline, reduced.bound);
    }
    let piece = in_bezier_form(&flat, cx)?;
    let total = (lift + bound + flat.distance(&piece, cx)?.upper) * (1.0 + gamma(3));
    if total > tolerance {
        fail!(Unattainable, "rounding may move its path by {total:.2e} mm, which is more than {tolerance:.2e} mm");
    }
    Ok(piece)
}

/// The same curve with each knot repeated as often as the degree. If it is closed, it ends on the bits of its start.
fn in_bezier_form(curve: &Spline, cx: &Context) -> Result<Spline> {
    let (old, degree) = (&curve.knots[0], curve.knots[0].degree);
    let interior = old.inside(old.domain()).map(|(knot, repeats)| (knot, repeats.clamp(degree, degree + 1)));
    let knots = Knots::from_breaks(degree, old.domain(), interior, cx)?;
    let mut piece = if knots == *old { curve.try_clone()? } else { curve.refine(Axis::U, knots, cx)? };
    let (points, last) = (&mut piece.net.points, 2 * (piece.knots[0].count() - 1));
    if distance(&points[..2], &points[last..]) <= gamma(ROUNDINGS_AT_SEAM) * largest(curve.points()) {
        points.copy_within(..2, last);
    }
    Ok(piece)
}
