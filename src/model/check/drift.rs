//! How far other splines move the figures of an edge, place by place.
//!
//! The figures of an edge depend on up to four splines. Their drifts add up at worst, so each spline can be held to its
//! share of a limit without a look at the others.

use super::edge::Figure;
use super::seeds::seeds;
use super::side::{Side, Spot};
use crate::geometry::affine::{Point, difference, moved, unit};
use crate::geometry::exact::{Foot, Uv};
use crate::geometry::vector::{distance, dot, length};
use crate::model::brep::{CoedgeId, Part};
use crate::{Context, Result};

/// What has changed at one place of an edge.
pub(crate) struct Drift {
    /// A bound on the change of each `Figure` there, in its own unit.
    pub(crate) figures: [f64; 4],
    /// The place on the spline, and for a surface how far its normal has tilted along u and along v.
    pub(crate) at: Uv,
    pub(crate) tilts: Option<[f64; 2]>,
}

/// Two excerpts of one edge, which differ in the spline with a `key`.
pub(crate) struct Trial<'a> {
    pub(crate) excerpts: [&'a Part; 2],
    pub(crate) key: usize,
    pub(crate) edge_length: f64,
    pub(crate) wanted: &'a [Figure],
}

impl Trial<'_> {
    /// The drifts at about the places that a check samples, and at further `shares`.
    pub(crate) fn drifts(&self, shares: &[f64], cx: &Context) -> Result<Vec<Drift>> {
        let (seeds, mut drifts) = (seeds(self.excerpts[1], &self.excerpts[1].edges[0], cx)?, Vec::new());
        let middles = seeds.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]));
        for share in middles.chain(seeds.iter().chain(shares).copied()) {
            cx.tick(4000)?;
            self.add_drifts(share, &mut drifts, cx)?;
        }
        Ok(drifts)
    }

    /// Adds a drift for each place at which the edge depends on the spline at one share. A seam has two.
    fn add_drifts(&self, share: f64, drifts: &mut Vec<Drift>, cx: &Context) -> Result<()> {
        let spots = self.excerpts.map(|part| {
            let [point, tangent] = part.edges[0].path.slope(share);
            Spot { share, point, tangent, edge_length: self.edge_length }
        });
        let (edge, first) = (&self.excerpts[1].edges[0], drifts.len());
        let mut add = |at, tilts| cx.push(drifts, Drift { figures: [0.0; 4], at, tilts });
        let on_path = edge.path.place_on(self.key, share);
        on_path.into_iter().try_for_each(|at| add(at, None))?;
        let has_sides = edge.uses.len() == 2 && self.wanted.iter().any(|&figure| figure.order() > 0);
        let (mut gap, mut turn, mut bend, mut first_side) = (0.0_f64, [0.0; 3], 0.0, None);
        for (&id, sign) in edge.uses.iter().zip([1.0, -1.0].into_iter().cycle()) {
            if let Some((slit, at)) = self.slit(id, &spots).filter(|_| self.wanted.contains(&Figure::Gap)) {
                gap = gap.max(slit);
                at.into_iter().try_for_each(|at| add(at, None))?;
            }
            let Ok(surface) = &self.excerpts[1].faces[id.face].surface else { continue };
            let guess = self.excerpts[0].coedge(id).guess(share, spots[0].point, self.excerpts[0].precision);
            if on_path.is_none() && surface.place_on(self.key, guess).is_none() {
                continue;
            }
            let Some(old) = self.excerpts[0].foot(id, share, spots[0].point) else { continue };
            let feet = [old, surface.foot_from(spots[1].point, old.at, 0.0)];
            gap = gap.max((feet[1].distance - old.distance).abs());
            let change = has_sides.then(|| self.side_change(id, &spots, feet, &mut first_side)).flatten();
            if let Some((normal, curvature)) = change {
                (turn, bend) = (moved(turn, sign, normal), bend + sign * curvature);
            }
            if let Some(at) = surface.place_on(self.key, feet[1].at) {
                let [_, du, dv] = surface.jet(feet[1].at);
                add(at, change.map(|(normal, _)| [du, dv].map(|tangent| dot(&normal, &unit(tangent)).abs())))?;
            }
        }
        let at_vertex =
            if share == 0.0 || share == 1.0 { gap.max(distance(&spots[0].point, &spots[1].point)) } else { 0.0 };
        // What cannot be measured, as at a place without a tangent, does not count.
        let figures =
            [gap, length(&turn).to_degrees(), bend.abs(), at_vertex].map(|x| if x.is_finite() { x } else { 0.0 });
        drifts[first..].iter_mut().for_each(|drift| drift.figures = figures);
        Ok(())
    }

    /// The change of a face's normal, and of its curvature across the edge, as seen from the `first` side of that edge.
    fn side_change(
        &self,
        id: CoedgeId,
        spots: &[Spot; 2],
        feet: [Foot; 2],
        first: &mut Option<Side>,
    ) -> Option<(Point, f64)> {
        let side = |when: usize| Side::new(self.excerpts[when], id, &spots[when], feet[when]);
        let old = side(0)?;
        let first = *first.get_or_insert(old);
        let [old, new] = [old, side(1)?].map(|side| side.facing_like(&first, self.excerpts[0]));
        Some((difference(new.normal, old.normal), new.curvature - old.curvature))
    }

    /// The change of the distance from a face's own curve for a sewn edge, and the place on the spline if that has one.
    fn slit(&self, id: CoedgeId, spots: &[Spot; 2]) -> Option<(f64, Option<Uv>)> {
        let [old, new] = self.excerpts.map(|part| part.coedge(id).copy.as_ref());
        let before = old?.foot_from(spots[0].point, spots[0].share, 0.0);
        let after = new?.foot_from(spots[1].point, before.at, 0.0);
        Some(((after.distance - before.distance).abs(), new?.place_on(self.key, after.at)))
    }
}
