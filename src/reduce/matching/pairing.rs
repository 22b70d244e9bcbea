//! The maps of all directions of two splines. Those of a surface are found on some of its lines, so they depend on each other.

use super::feet::Feet;
use super::guide::Guide;
use super::interpolation;
use crate::error::unless_cancelled;
use crate::geometry::bezier::frame::{LocalFrame, SubNet};
use crate::geometry::spline::pieces::Pieces;
use crate::geometry::spline::{ParameterMap, Spline};
use crate::kernel::Axis;
use crate::kernel::quad::Quad;
use crate::reduce::lines::{lines, representatives};
use crate::{Context, Result};

/// A map may miss a foot by this share of the distance. On a curve that is at right angles to the distance, and adds a
/// hundredth to it. The lines of a surface share one map, so there it may add in full.
const SLACKS: [f64; 2] = [0.14, 0.01];
/// A search that is not guided by a fit follows the feet more closely by this factor, so that it can confirm the bound of one.
const CLOSER: f64 = 0.25;
/// No map follows a distance below this share of the size, which is mostly rounding.
const LEAST_DISTANCE: f64 = 1e-13;
/// The stations are held to this share of the slack, since they creep where the directions cross at a small angle.
const STATION_SHARE: f64 = 0.1;
/// An even map is tried if it is within this factor of the distance at the feet.
const NEARLY: f64 = 3.0;
/// The two directions of a surface take at most so many turns to agree on which lines belong together.
const MOST_TURNS: usize = 24;

/// Two splines in one frame, and what is known of how their parameters belong together.
pub(super) struct Pairing<'a> {
    splines: [&'a Spline; 2],
    lifted: [Vec<Quad>; 2],
    /// For each spline, the quads in a point if it has weights.
    rational_blocks: [Option<usize>; 2],
    blocks: usize,
    pub(super) scale: f64,
    /// For each direction of a surface and each spline, the parameters of the lines that run across it.
    stations: [[Vec<f64>; 2]; 2],
}

impl<'a> Pairing<'a> {
    pub(super) fn new(splines: [&'a Spline; 2], cx: &Context) -> Result<Self> {
        let nets = splines.map(|spline| SubNet::whole(&spline.net));
        let frame = LocalFrame::new(splines[0].net.point(0), &[&nets[0], &nets[1]]);
        let scales = nets.each_ref().map(|net| net.is_rational().then(|| net.weight_scale()));
        let lifted = [frame.lift(&nets[0], scales[0], cx)?.0, frame.lift(&nets[1], scales[1], cx)?.0];
        // The sides of a surface belong together under any maps.
        let sides =
            |spline: &Spline, axis: Axis| spline.knots.get(axis.index()).map_or(Vec::new(), |own| own.domain().into());
        let stations = Axis::BOTH.map(|axis| splines.map(|spline| sides(spline, axis)));
        let (blocks, scale) = (frame.blocks(), frame.scale);
        let rational_blocks = scales.map(|scale| scale.map(|_| blocks));
        Ok(Self { splines, lifted, rational_blocks, blocks, scale, stations })
    }

    fn axes(&self) -> impl Iterator<Item = Axis> + use<> {
        Axis::first(self.splines[0].knots.len())
    }

    /// Runs a `job` on the lines of both splines along an `axis`, for a map that follows a `distance` in the frame.
    fn along<T>(&self, axis: Axis, distance: f64, cx: &Context, job: impl FnOnce(&mut Feet) -> Result<T>) -> Result<T> {
        let pieces = |which: usize| match &self.splines[which].knots[..] {
            [knots] => Pieces::new(knots, &self.lifted[which], cx),
            _ => lines(self.splines[which], &self.lifted[which], axis, &self.stations[axis.other()][which], cx),
        };
        let (pieces, slack) = ([pieces(0)?, pieces(1)?], SLACKS[self.splines[0].knots.len() - 1]);
        job(&mut Feet::new(&pieces, self.rational_blocks, self.blocks, slack * distance.max(LEAST_DISTANCE)))
    }

    fn even(&self, axis: Axis) -> Guide {
        Guide::even(self.splines.map(|spline| spline.knots[axis].domain()))
    }

    /// Moves the stations of a surface from where the `guides` suggest to their feet.
    fn follow(&mut self, guides: &[Option<Guide>; 2], distance: f64, cx: &Context) -> Result<()> {
        if self.splines[0].knots.len() == 1 {
            return Ok(());
        }
        for axis in Axis::BOTH {
            // Both splines supply lines, so that it hardly matters which is the first.
            let ([mut own, theirs], even) =
                (self.splines.map(|spline| representatives(&spline.knots[axis], true)), self.even(axis));
            let guide = guides[axis].as_ref().unwrap_or(&even);
            own.extend(theirs.into_iter().map(|s| guide.backward(s)));
            own.sort_by(f64::total_cmp);
            own.dedup();
            let others = own.iter().map(|&t| guide.forward(t)).collect();
            self.stations[axis] = [own, others];
        }
        // The feet along one direction depend on those along the other, unless the two cross at right angles.
        for _ in 0..if guides.iter().all(Option::is_some) { MOST_TURNS } else { 0 } {
            let mut has_moved = false;
            for axis in Axis::BOTH {
                let [own, mut others] = self.stations[axis].clone();
                self.along(axis, STATION_SHARE * distance, cx, |feet| {
                    let (inner, domain) = (1..own.len() - 1, self.splines[1].knots[axis].domain());
                    for (&t, s) in own[inner.clone()].iter().zip(&mut others[inner]) {
                        has_moved |= !feet.is_foot(t, *s, domain);
                        *s = feet.forward(t, *s, domain, cx)?;
                    }
                    Ok(())
                })?;
                self.stations[axis][1] = others;
            }
            if !has_moved {
                break;
            }
        }
        Ok(())
    }

    /// The maps that are worth a proof if nothing is known. Feet only minimise the sum of the squared distances, so each
    /// direction that is nearly as close under an even map is tried with that too.
    pub(super) fn search(mut self, cx: &Context) -> Result<Vec<Result<Vec<ParameterMap>>>> {
        let (mut guides, mut distance) = ([None, None], 0.0);
        // The first round of a surface sees only its sides, which may be poles.
        for round in 0..2 * self.splines[0].knots.len() - 1 {
            if round > 0 {
                self.follow(&guides, CLOSER * distance, cx)?;
            }
            distance = 0.0;
            for axis in self.axes() {
                let (guide, own) = self.along(axis, 0.0, cx, |feet| Guide::best(feet, cx))?;
                (guides[axis], distance) = (Some(guide), own.max(distance));
            }
        }
        let mut choices = vec![guides.clone(), [None, None]];
        for (axis, guide) in Axis::BOTH.into_iter().zip(&guides).filter(|_| self.splines[0].knots.len() == 2) {
            let (even, pairs) = (self.even(axis), guide.iter().flat_map(|guide| &guide.0));
            let apart = |feet: &mut Feet| {
                Ok(pairs.map(|pair| feet.distance(pair[0], even.forward(pair[0]))).fold(0.0, f64::max))
            };
            if self.along(axis, 0.0, cx, apart)? <= NEARLY * distance {
                choices.push(Axis::BOTH.map(|own| guides[own].clone().filter(|_| own != axis)));
            }
        }
        choices.into_iter().map(|guides| unless_cancelled(self.maps(guides, CLOSER * distance, cx))).collect()
    }

    /// The maps that follow a `distance` in the frame. A direction without a guide gets an even one.
    pub(super) fn maps(
        &mut self,
        guides: [Option<Guide>; 2],
        distance: f64,
        cx: &Context,
    ) -> Result<Vec<ParameterMap>> {
        self.follow(&guides, distance, cx)?;
        let map = |axis: Axis| match (&guides[axis], self.splines.map(|spline| &spline.knots[axis])) {
            (Some(guide), _) => {
                self.along(axis, distance, cx, |feet| interpolation::map(feet, guide, self.axes().count(), cx))
            }
            (None, [own, other]) if own.domain() == other.domain() => Ok(ParameterMap::identity(own.domain())),
            (None, [_, other]) => {
                let (values, even) = (
                    cx.collect(other.spans().map(|span| other.values[span]).chain([other.domain()[1]]))?,
                    self.even(axis),
                );
                ParameterMap::new(1, &cx.collect(values.iter().map(|&s| even.backward(s)))?, values, cx)
            }
        };
        self.axes().map(map).collect()
    }
}
