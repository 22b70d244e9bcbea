//! A reduction of tensor-product patches: the curve's map along each direction.
//!
//! G1 ends are not linear. Their patch starts from fixed end points, whose tensor product has the best interior for its
//! boundaries. Each boundary then moves to its G1 curve, and the interior follows by the response of least norm.

use super::curve::CurveMap;
use super::matrices::{self, Metric, OPTIMAL_INTERIOR};
use crate::kernel::simd::{Lanes, Pack};
use crate::kernel::wide::Wide;
use crate::kernel::{Axis, Side};
use crate::reduce::request::Request;
use crate::reduce::{End, Method};
use crate::{Context, Result};

/// The boundaries along one direction that have G1 ends.
struct Boundaries {
    axis: Axis,
    map: CurveMap,
    /// The points of a boundary that can move: all but the fixed corners.
    movable: std::ops::Range<usize>,
    /// For each boundary its side, and the rows that follow it with their shares.
    sides: Vec<(Side, Vec<(usize, f64)>)>,
}

pub(super) struct PatchMap {
    source: [usize; 2],
    target: [usize; 2],
    along: [CurveMap; 2],
    boundaries: Vec<Boundaries>,
}

/// The rows that follow when the first or last row of `axis` moves, each with its share of the move.
fn followers(request: Request, axis: Axis, side: Side, cx: &Context) -> Result<Vec<(usize, f64)>> {
    let (n, m) = (request.source.degrees()[axis], request.target.degrees()[axis]);
    let far = request.ends[axis][side.other()].points().min(1);
    if m <= far {
        return Ok(Vec::new());
    }
    let response = if request.method == Method::Perturbation {
        Metric::unweighted(n, m, cx)?.response(0, [1, far], cx)?
    } else {
        let low = m.min(OPTIMAL_INTERIOR);
        let (response, raise) = (matrices::l2_response(low, 0, far), matrices::elevation(low, m, cx)?);
        (0..=m).map(|i| raise[i].iter().zip(&response).fold(Wide::ZERO, |sum, (&a, &b)| sum + a * b)).collect()
    };
    Ok((1..=m - far).map(|i| ([i, m - i][side], response[i].rounded())).collect())
}

impl PatchMap {
    pub(super) fn new(request: Request, cx: &Context) -> Result<Self> {
        let (source, target) = (request.source.degrees(), request.target.degrees());
        let (mut linear, mut boundaries) = (request, Vec::new());
        for axis in
            Axis::BOTH.into_iter().filter(|&axis| request.ends[axis].contains(&End::G1) && target[axis] < source[axis])
        {
            linear.ends[axis] = request.ends[axis].map(|end| if end == End::Free { end } else { End::C(0) });
            let [start, end] = linear.ends[axis].map(End::points);
            let sides = request.boundaries().filter(|boundary| boundary.0 == axis);
            let sides = sides.map(|(_, side)| Ok((side, followers(request, axis.other(), side, cx)?)));
            let (map, movable) = (CurveMap::new(request.along(axis), cx)?, start..target[axis] + 1 - end);
            boundaries.push(Boundaries { axis, map, movable, sides: sides.collect::<Result<_>>()? });
        }
        let along = [CurveMap::new(linear.along(Axis::U), cx)?, CurveMap::new(linear.along(Axis::V), cx)?];
        Ok(Self { source, target, along, boundaries })
    }

    /// The number of points after the reduction along u and before that along v.
    fn between(&self) -> usize {
        (self.target[0] + 1) * (self.source[1] + 1)
    }

    pub(super) fn work(&self) -> usize {
        self.between() + self.along[0].work().max(self.along[1].work())
    }

    #[inline(always)]
    pub(super) fn apply<L: Lanes, const D: usize>(
        &self,
        source: &[Pack<L, D>],
        target: &mut [Pack<L, D>],
        width: usize,
        work: &mut [Pack<L, D>],
    ) {
        let (between, work) = work.split_at_mut(self.between() * width);
        let (old, new) = ([(self.source[1] + 1) * width, width], [(self.target[1] + 1) * width, width]);
        for j in 0..=self.source[1] {
            self.along[0].apply((&source[j * width..], old[0]), (&mut between[j * width..], old[0]), width, work);
        }
        for i in 0..=self.target[0] {
            self.along[1].apply((&between[i * old[0]..], width), (&mut target[i * new[0]..], width), width, work);
        }
        for Boundaries { axis, map, movable, sides } in &self.boundaries {
            let (axis, across) = (*axis, axis.other());
            for (side, followers) in sides {
                let line = &source[side.index() * self.source[across] * old[across]..];
                map.apply((line, old[axis]), (between, width), width, work);
                for i in movable.clone() {
                    for c in 0..width {
                        let (point, first) = (between[i * width + c], i * new[axis] + c);
                        let place = first + side.index() * self.target[across] * new[across];
                        let shift = point - std::mem::replace(&mut target[place], point);
                        for &(row, share) in followers {
                            let follower = &mut target[first + row * new[across]];
                            *follower = *follower + shift.times(share);
                        }
                    }
                }
            }
        }
    }
}
