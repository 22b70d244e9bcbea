//! The principal curvatures and the draft of a face, within its trimming.
//!
//! The face is given as triangles in the parameters of its surface. Each span that they reach is a chart. A cell shrinks to
//! the box around its parts of the triangles, and a value counts as attained only at a corner of such a part.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::surfaces::{Bending, profile_axis};
use crate::algebra::span::{KnotSpan, bounding, within};
use crate::algebra::{Region, Subpatch};
use crate::certify::range::{Estimate, RangeProblem, TaylorModel};
use crate::geometry::affine::{Point, at_share, mixed};
use crate::geometry::bezier::{EDGES, Shape};
use crate::geometry::exact::{Surface, Uv, breaks, place};
use crate::geometry::vector::distance;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// The number of the quantity that is the sine of the draft angle. The principal curvatures come before it.
pub(crate) const DRAFT: usize = 3;

/// A triangle of a face, in the parameters of its surface.
#[derive(Clone, Copy)]
pub(crate) struct Tile {
    pub(crate) corners: [Uv; 3],
    /// How far the face's edges were measured to stray from its sides, in each parameter. It is None for a fringe, which
    /// lies around such an edge, and so only partly in the face.
    pub(crate) slack: Option<Uv>,
}

/// The part of a surface that a face covers.
pub(crate) struct Trimmed<'a> {
    pub(crate) surface: &'a Surface,
    /// Each tile has its number.
    tiles: RTree<GeomWithData<Rectangle<Uv>, (usize, Tile)>>,
    /// For each span that the face reaches, the box around its part of that.
    pub(crate) charts: Vec<Region>,
}

/// The part of a convex `polygon` on one `side` of the line where an `axis` has the value `at`.
fn clipped(polygon: &[Uv], axis: Axis, side: Side, at: f64) -> Vec<Uv> {
    let is_kept = |corner: Uv| if side == Side::Start { corner[axis] >= at } else { corner[axis] <= at };
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        kept.extend(is_kept(from).then_some(from));
        if is_kept(from) != is_kept(to) {
            let crossing = mixed(from, to, (at - from[axis]) / (to[axis] - from[axis]));
            kept.push(place(axis, at, crossing[axis.other()]));
        }
    }
    kept
}

impl<'a> Trimmed<'a> {
    /// An edge that follows a knot line strays over it by rounding. So a span does not count if the face covers only its
    /// border, by no more than `precision` in space.
    pub(crate) fn new(surface: &'a Surface, tiles: &[Tile], precision: f64, cx: &Context) -> Result<Self> {
        let boxed =
            |(index, tile): (usize, &Tile)| GeomWithData::new(AABB::from_points(&tile.corners).into(), (index, *tile));
        let mut face = Self {
            surface,
            tiles: RTree::bulk_load(cx.collect(tiles.iter().enumerate().map(boxed))?),
            charts: Vec::new(),
        };
        let whole = bounding(tiles.iter().flat_map(|tile| tile.corners));
        let [us, vs] = Axis::BOTH.map(|axis| breaks(whole[axis], |range| surface.break_in(axis, range), cx));
        let (us, vs, mut slivers) = (us?, vs?, Vec::new());
        for span in us.windows(2).flat_map(|u| vs.windows(2).map(|v| [[u[0], u[1]], [v[0], v[1]]])) {
            let corners = face.corners_in(span);
            cx.tick(1000 + 100 * corners.len())?;
            let chart = bounding(corners.iter().map(|corner| corner.0));
            let is_sliver = |axis: Axis| {
                let width = |share: f64| {
                    let other = at_share(chart[axis.other()], share);
                    let [from, middle, to] =
                        [0.0, 0.5, 1.0].map(|own| surface.point(place(axis, at_share(chart[axis], own), other)));
                    distance(&from, &middle) + distance(&middle, &to)
                };
                let is_border = Side::BOTH.iter().any(|&side| chart[axis][side] != span[axis][side])
                    || Side::BOTH.iter().any(|&side| chart[axis][side] == whole[axis][side]);
                is_border && [0.0, 0.37, 1.0].into_iter().all(|share| width(share) <= precision)
            };
            if !corners.is_empty() {
                cx.push(if Axis::BOTH.into_iter().any(is_sliver) { &mut slivers } else { &mut face.charts }, chart)?;
            }
        }
        if face.charts.is_empty() {
            face.charts = slivers;
        }
        Ok(face)
    }

    /// The corners of the parts of the tiles that lie in a box, each with how far it may be outside the face.
    fn corners_in(&self, region: Region) -> Vec<(Uv, Option<Uv>)> {
        let envelope = AABB::from_corners(region.map(|range| range[0]), region.map(|range| range[1]));
        let mut corners = Vec::new();
        let mut tiles: Vec<_> = self.tiles.locate_in_envelope_intersecting(envelope).map(|own| &own.data).collect();
        // The shape of the tree depends on the system's logarithm, so its order must not reach a result.
        tiles.sort_unstable_by_key(|(index, _)| *index);
        for &(_, Tile { corners: triangle, slack }) in tiles {
            let mut polygon = triangle.to_vec();
            for (axis, side) in EDGES {
                polygon = clipped(&polygon, axis, side, region[axis][side]);
            }
            // A tile that only touches the box has nothing in it.
            if bounding(polygon.iter().copied()).iter().all(|[low, high]| low < high) {
                // The tile's own corners lie in the face or on its edges.
                let slack = |corner: Uv| slack.map(|slack| if triangle.contains(&corner) { [0.0; 2] } else { slack });
                corners.extend(polygon.into_iter().map(|corner| (corner, slack(corner))));
            }
        }
        corners
    }
}

/// The quantities of a face: its divisor, its principal curvatures and its draft.
pub(crate) struct FaceCurvatures<'a> {
    pub(crate) face: &'a Trimmed<'a>,
    /// The unit vector against which the draft is taken.
    pub(crate) direction: Point,
}

impl RangeProblem for FaceCurvatures<'_> {
    fn locate(&self, chart: usize, cell: Region) -> (KnotSpan, Region) {
        let mut span = KnotSpan::whole(Shape::Patch(0, 0));
        span.domain = self.face.charts[chart];
        (span, cell)
    }

    /// Each cell is worked out afresh from the surface, so no polynomials need halving.
    fn polynomials(&mut self, _chart: usize, cx: &Context) -> Result<Subpatch> {
        Subpatch::whole([], cx)
    }

    fn estimates(&self, chart: usize, part: &Subpatch) -> Vec<Estimate> {
        let [start, end] = [0, 1].map(|side| within(self.face.charts[chart], part.region.map(|range| range[side])));
        let cell = bounding([start, end]);
        let corners = self.face.corners_in(cell);
        if corners.is_empty() {
            return vec![Estimate::OUTSIDE; DRAFT + 1];
        }
        let region = bounding(corners.iter().map(|corner| corner.0));
        let Bending { divisor, principal, sine } = Bending::of(self.face.surface, region, self.direction);
        let steered = |model: TaylorModel, estimate: Estimate| match model.is_unknown() {
            true => estimate.halving(profile_axis(self.face.surface)),
            false => estimate,
        };
        let others =
            [principal[0], principal[1], sine].map(|own| steered(own, Estimate::over(own, [cell, region], &corners)));
        [steered(divisor, Estimate::of_divisor(divisor))].into_iter().chain(others).collect()
    }
}
