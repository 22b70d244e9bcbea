//! The proof for `keep_convex`: a planar curve gains no inflection.
//!
//! `plane` projects both curves into the plane of the source, and `bends` lists the sides to which each turns. The
//! source's list has only what is proved to be there, and the result's has all that is not proved to be absent.
//! `places` locates the inflections of one curve, for its analysis.

mod bends;
mod places;
mod plane;
#[cfg(test)]
mod tests;

use self::bends::{Bend, Bends, Corner, Count, is_near_bisector};
pub(crate) use self::places::PlanarCurve;
use self::plane::Plane;
use crate::geometry::spline::Spline;
use crate::kernel::Side;
use crate::{Context, Result};

/// Curvature counts in the source once it exceeds the bound on its rounding.
const SOURCE: Count = Count::AtLeast;
/// In a result it must exceed that bound this many times, so that an exact copy of the source always passes.
const RESULT: Count = Count::AtMost { roundings: 4.0 };
/// A piece is held to half of that, since the turn at a joint is the sum of those that two pieces were allowed.
const PIECE: Count = Count::AtMost { roundings: 2.0 };

/// The changes of sign in the curvature of a planar source.
pub(crate) struct Inflections {
    plane: Plane,
    /// The source in the coordinates of the plane.
    source: Spline,
    /// The stretches on which it turns to one side, in order. Neighbours turn to opposite sides.
    runs: Vec<Bend>,
    corners: Vec<Corner>,
}

impl Inflections {
    /// None unless the source is a planar curve. The `tolerance` says how flat that is, and is 0 if there is none.
    pub(crate) fn of(source: &Spline, tolerance: f64, cx: &Context) -> Result<Option<Self>> {
        let Some(plane) = Plane::of(source, tolerance, cx)? else { return Ok(None) };
        let (source, mut bends) = (plane.project(source, cx)?, Bends::new(SOURCE));
        bends.follow(plane.rounded(&source), source.knots[0].domain(), cx)?;
        let join = |run: &[Bend]| Bend { range: [run[0].range[0], run[run.len() - 1].range[1]], ..run[0] };
        Ok(Some(Self { runs: cx.collect(bends.runs().map(join))?, corners: bends.corners, plane, source }))
    }

    /// Nothing if the `result` is proved to have no more inflections than the source, and to turn to the same side if
    /// the source is convex. Otherwise the parameters at which it bends the wrong way.
    pub(crate) fn gained(&self, result: &Spline, cx: &Context) -> Result<Vec<f64>> {
        let mut bends = Bends::new(RESULT);
        self.follow(&mut bends, result, cx)?;
        self.surplus(&bends, cx)
    }

    /// The same for a result that consists of `pieces`, in order. Their joints count as corners.
    pub(crate) fn gained_by_pieces(
        &self,
        pieces: impl IntoIterator<Item = Result<Spline>>,
        cx: &Context,
    ) -> Result<Vec<f64>> {
        let mut bends = Bends::new(RESULT);
        pieces.into_iter().try_for_each(|piece| self.follow(&mut bends, &piece?, cx))?;
        self.surplus(&bends, cx)
    }

    /// Whether a `piece` turns only as the source does over the same range, counting the turns from and to the
    /// source's tangents at its joints. Such pieces can be chosen one by one, without regard to their neighbours.
    pub(crate) fn suits(&self, piece: &Spline, cx: &Context) -> Result<bool> {
        let (range, domain) = (piece.knots[0].domain(), self.source.knots[0].domain());
        let (mut allowed, mut own) = (Bends::new(SOURCE), Bends::new(PIECE));
        allowed.follow(self.plane.rounded(&self.source), range, cx)?;
        self.follow(&mut own, piece, cx)?;
        let mut joints = [Bends::new(PIECE), Bends::new(PIECE)];
        if let (Some(wanted), Some(found)) = (allowed.tangents, own.tangents) {
            for side in Side::BOTH.into_iter().filter(|&side| range[side] != domain[side]) {
                // A joint that turned by more than half a circle would appear to turn the other way.
                let around = self.corner_at(range[side]).map_or([wanted[side]; 2], |corner| corner.tangents);
                if !is_near_bisector(found[side], around) {
                    return Ok(false);
                }
                for tangent in [[wanted[side], found[side]], [found[side], wanted[side]]][side] {
                    joints[side].turn_to([tangent; 2], range[side], cx)?;
                }
            }
        }
        let mut sides =
            cx.collect([&joints[0], &own, &joints[1]].into_iter().flat_map(Bends::runs).map(|run| run[0].is_left))?;
        sides.dedup();
        let mut allowed = allowed.runs();
        Ok(sides.into_iter().all(|is_left| allowed.any(|run| run[0].is_left == is_left)))
    }

    fn corner_at(&self, at: f64) -> Option<&Corner> {
        let index = self.corners.partition_point(|corner| corner.range[1] < at);
        self.corners.get(index).filter(|corner| corner.range[0] <= at)
    }

    fn follow(&self, bends: &mut Bends, curve: &Spline, cx: &Context) -> Result<()> {
        let flat = self.plane.project(curve, cx)?;
        bends.follow(self.plane.rounded(&flat), flat.knots[0].domain(), cx)
    }

    /// The places to repair, if a result's `bends` are more than the source's.
    fn surplus(&self, bends: &Bends, cx: &Context) -> Result<Vec<f64>> {
        let is_kept = match &self.runs[..] {
            [only] => bends.runs().all(|run| run[0].is_left == only.is_left),
            runs => bends.runs().count() <= runs.len().max(1),
        };
        if is_kept {
            return Ok(Vec::new());
        }
        // An inflection that has only moved leaves bends that differ from the source's too, but no whole run of them.
        let foreign = bends.runs().filter(|run| !run.iter().any(|bend| self.shares(bend)));
        let places = cx.collect(foreign.flatten().map(|bend| bend.at))?;
        if !places.is_empty() {
            return Ok(places);
        }
        let length = |run: &[Bend]| run[run.len() - 1].range[1] - run[0].range[0];
        let shortest = bends.runs().min_by(|a, b| length(a).total_cmp(&length(b)));
        cx.collect(shortest.into_iter().flatten().map(|bend| bend.at))
    }

    /// Whether the source turns to the same side at the place of a `bend`.
    fn shares(&self, bend: &Bend) -> bool {
        let first = self.runs.partition_point(|run| run.range[1] < bend.at);
        self.runs[first..].iter().take_while(|run| run.range[0] <= bend.at).any(|run| run.is_left == bend.is_left)
    }
}
