//! What a file states about its splines besides their numbers, and how that follows a change.

use super::file::IgesFile;
use super::global::LARGEST_COORDINATE;
use super::kind;
use super::spline::Flags;
use crate::algebra::span::corners;
use crate::certify::derived::region::domain;
use crate::formats::bytes::parse_real;
use crate::formats::output;
use crate::geometry::affine::{Affine, Point, placed, point};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, rounding};
use crate::model::facts::{Closure, plane, stays_flat};
use crate::model::{EntityId, ModelFile, NewSpline};
use crate::{Context, Result};

/// The number of the parameter in which a ruled surface says that it is developable.
pub(super) const DEVELOPABLE: usize = 4;
/// Where the normal stands among the parameters after a curve's control points.
const NORMAL: std::ops::Range<usize> = 2..5;
/// How far a largest coordinate that was printed with six digits may be too small.
const PRINTED_SLACK: f64 = 1.0 + 1e-5;

/// The entities that reach no further than those of which they are made.
const COLLECTIONS: [u32; 13] = [
    kind::COMPOSITE,
    kind::BOUNDED_PLANE,
    kind::RULED,
    kind::BOUNDARY,
    kind::CURVE_ON_SURFACE,
    kind::BOUNDED_SURFACE,
    kind::TRIMMED_SURFACE,
    kind::SOLID,
    kind::GROUP,
    kind::EDGES,
    kind::LOOP,
    kind::FACE,
    kind::SHELL,
];

/// Where the model has an entity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Location {
    /// Where its own record and transformation put it.
    Own,
    /// Where another entity places, sweeps or offsets it.
    Elsewhere,
    /// In the parameters of a surface.
    Parameters,
}

/// The flags of a spline of which nothing is stated yet, and the normal of a plane curve.
pub(super) fn measure(spline: &Spline, cx: &Context) -> Result<(Flags, Option<Point>)> {
    let normal = if spline.knots().len() == 1 { plane(spline) } else { None };
    let mut flags = Flags { planar: normal.is_some(), ..Flags::default() };
    for axis in Axis::first(spline.knots().len()) {
        let seam = Closure::whole(spline, axis);
        (flags.closed[axis], flags.periodic[axis]) = (seam.is_closed(spline, cx)?, seam.is_periodic(spline, cx)?);
    }
    Ok((flags, normal))
}

/// Brings the flags of `source`, and the normal among the `words` after its control points, in line with `result`.
pub(super) fn restate(
    flags: &mut Flags,
    words: &mut Vec<Vec<u8>>,
    [source, result]: [&Spline; 2],
    cx: &Context,
) -> Result<()> {
    let real =
        |index: usize| words.get(index).and_then(|word| if word.is_empty() { Some(0.0) } else { parse_real(word) });
    for axis in Axis::first(result.knots().len()) {
        // A spline is closed if the ends of its range meet.
        let seam = match (real(2 * axis.index()), real(2 * axis.index() + 1)) {
            (Some(start), Some(end)) if start < end => Closure { axis, range: [start, end] },
            _ => Closure::whole(result, axis),
        };
        let was_closed = flags.closed[axis];
        flags.closed[axis] = seam.stays_closed(was_closed, source, result, cx)?;
        flags.periodic[axis] = flags.periodic[axis]
            && (flags.closed[axis] || !was_closed && seam.stays_closed(true, source, result, cx)?)
            && seam.stays_periodic(source, result, cx)?;
    }
    if result.knots().len() == 2 {
        return Ok(());
    }
    let stated = [0, 1, 2].map(|axis| real(NORMAL.start + axis).unwrap_or(0.0));
    let holds = if flags.planar { stays_flat(source, result, stated) } else { plane(source).is_some() };
    if holds {
        return Ok(());
    }
    // A record that ends early or irregularly has no place for a normal.
    let normal = plane(result).filter(|_| words.len() == NORMAL.start || words.len() >= NORMAL.end);
    flags.planar = normal.is_some();
    if let Some(normal) = normal {
        words.splice(NORMAL.start..NORMAL.end.min(words.len()), normal.map(|x| output::real(x).into()));
    }
    Ok(())
}

impl IgesFile<'_> {
    /// The largest coordinate of the model after the changes, unless the stated one stays as true as it was. It is 0,
    /// which states none, if a changed spline is placed or swept by another entity.
    pub(super) fn largest_coordinate(&self, changes: &[NewSpline], cx: &Context) -> Result<Option<f64>> {
        let stated = self.global.positive(LARGEST_COORDINATE);
        let Some(stated) = stated.filter(|_| !changes.is_empty()) else { return Ok(None) };
        let (places, mut largest) = (self.find_places(cx)?, stated);
        for (node, result) in changes.iter().filter(|(node, _)| places[*node] != Location::Parameters) {
            if places[*node] == Location::Elsewhere {
                return Ok(Some(0.0));
            }
            let size = |at: &[f64]| rounding::largest(&placed(point(at), self.placement(*node)));
            let reach = result.points().chunks_exact(3).map(size).fold(0.0, f64::max);
            if reach > largest {
                // Many files state a number that has nothing to do with their model. Raising that makes it no truer.
                let source = self.spline(*node, cx)?.spline?;
                let at = |corner: [f64; 2]| source.evaluate(&corner[..source.knots().len()]).ok();
                if corners(domain(&source)).into_iter().filter_map(at).all(|at| size(&at) <= stated * PRINTED_SLACK) {
                    largest = reach;
                }
            }
        }
        Ok((largest > stated).then_some(largest))
    }

    fn find_places(&self, cx: &Context) -> Result<Vec<Location>> {
        let graph = &self.outline.graph;
        let mut places = cx.filled(graph.len(), Location::Own)?;
        self.outline.trims.iter().for_each(|trim| places[trim.curve] = Location::Parameters);
        let moves = |placement: &Affine| *placement != Affine::IDENTITY;
        for node in graph.parents_first() {
            let stays = COLLECTIONS.contains(&self.entries[node].kind) && !self.placement(node).is_some_and(moves);
            let passed = places[node].max(if stays { Location::Own } else { Location::Elsewhere });
            graph.children(node).for_each(|child| places[child] = places[child].max(passed));
        }
        Ok(places)
    }

    /// The ruled surfaces that say they are developable, and have a rail that has changed.
    pub(super) fn developables(&self, changes: &[NewSpline], cx: &Context) -> Result<Vec<EntityId>> {
        let (mut found, mut has_changed) = (Vec::new(), Vec::new());
        for node in (0..self.entries.len()).filter(|&node| self.entries[node].kind == kind::RULED) {
            if has_changed.is_empty() {
                has_changed = self.outline.graph.dependants(changes.iter().map(|change| change.0), cx)?;
            }
            if has_changed[node] && self.parameters(node, cx)?.reader()?.peek(DEVELOPABLE - 1) == Some([1.0]) {
                cx.push(&mut found, node)?;
            }
        }
        Ok(found)
    }
}
