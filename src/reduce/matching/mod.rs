//! The search for maps that pair the parameters of two shapes with nearby points. `certify` proves the distance under them.
//!
//! A `guide` pairs some parameters roughly. `feet` finds the nearest point of one shape to a point of the other, and
//! `interpolation` joins such feet by polynomials.

mod feet;
mod guide;
mod interpolation;

use self::feet::Feet;
pub(super) use self::guide::Guide;
use super::lines::{lines, representatives};
use crate::certify::{self, Goal, Mapped};
use crate::error::unless_cancelled;
use crate::geometry::bezier::frame::{LocalFrame, SubNet};
use crate::geometry::spline::pieces::Pieces;
use crate::geometry::spline::{Geometry, ParameterMap, Spline};
use crate::kernel::quad::Quad;
use crate::kernel::{Axis, check, rounding};
use crate::{Context, Result};

/// A map may miss a foot by this share of the distance. On a curve that is at right angles to the distance, and adds a
/// hundredth to it. The lines of a surface share one map, so there it may add in full.
const SLACKS: [f64; 2] = [0.14, 0.02];
/// A search that is not guided by a fit follows the feet more closely by this factor, so that it can confirm the bound of one.
const CLOSER: f64 = 0.25;
/// No map follows a distance below this share of the size, which is mostly rounding.
const LEAST_DISTANCE: f64 = 1e-13;
/// The two directions of a surface take at most so many turns to agree on which lines belong together.
const MOST_TURNS: usize = 24;

/// Maps between the parameters of two shapes, and a proved bound on the distance under them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Matching {
    /// For each direction, the map φ from the first shape's parameter to the second's.
    pub maps: Vec<ParameterMap>,
    /// The first shape at t is nowhere further than this from the second at φ(t). So this also bounds the Hausdorff
    /// distance. Other maps might give less.
    pub bound: f64,
}

impl Spline {
    /// Finds maps onto the parameters of another curve or surface, and proves a bound on the distance under them.
    /// Domains, degrees, knots and weights may differ. The maps rise, so both shapes must run the same way from the same start.
    /// If the bound is just above a `tolerance`, the proof works harder to bring it below.
    ///
    /// ```
    /// # use bezkit::{Context, Knots, Spline};
    /// let line = Spline::new(vec![Knots::new(1, vec![0.0, 0.0, 1.0, 1.0])?], 2, vec![0.0, 0.0, 4.0, 0.0], None)?;
    /// let knots = Knots::new(2, vec![5.0, 5.0, 5.0, 7.0, 7.0, 7.0])?;
    /// let hasty = Spline::new(vec![knots], 2, vec![0.0, 0.5, 1.0, 0.5, 4.0, 0.5], None)?;
    /// assert!((0.5..0.51).contains(&line.matching(&hasty, None, &Context::new())?.bound));
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn matching(&self, other: &Self, tolerance: Option<f64>, cx: &Context) -> Result<Matching> {
        certify::check_alike([self.shape(), other.shape()], [self.dimension(), other.dimension()])?;
        tolerance.map_or(Ok(()), |tolerance| check::positive("tolerance", tolerance))?;
        if self == other {
            return Ok(Matching { maps: ParameterMap::identities(self), bound: 0.0 });
        }
        let proved = |maps: Vec<ParameterMap>| {
            let distance = |goal| certify::spline_distance(self, Mapped { spline: other, maps: &maps }, goal, cx);
            let mut found = distance(Goal::TIGHT)?;
            if let Some(tolerance) = tolerance.filter(|tolerance| (found.lower..found.upper).contains(tolerance)) {
                found.upper = found.upper.min(distance(Goal::decide(tolerance))?.upper);
            }
            Ok(Matching { maps, bound: found.upper })
        };
        let found = unless_cancelled(Pairing::new([self, other], cx)?.search(cx).and_then(proved))?;
        if self.knots.iter().zip(&other.knots).any(|(own, other)| own.domain() != other.domain()) {
            return found;
        }
        let equal = proved(ParameterMap::identities(self))?;
        Ok(found.ok().filter(|found| found.bound < equal.bound).unwrap_or(equal))
    }
}

impl Geometry {
    /// As [`Spline::matching`]. Triangles have no such maps, so they are taken at equal parameters.
    pub fn matching(&self, other: &Self, tolerance: Option<f64>, cx: &Context) -> Result<Matching> {
        match (self.as_spline()?, other.as_spline()?) {
            (Some(own), Some(other)) => own.matching(&other, tolerance, cx),
            _ => Ok(Matching { maps: Vec::new(), bound: self.distance(other, cx)?.upper }),
        }
    }
}

/// The maps from a source to a result that is about `distance` from it. A direction without a guide keeps its parameters.
pub(super) fn guided(
    splines: [&Spline; 2],
    guides: [Option<Guide>; 2],
    distance: f64,
    cx: &Context,
) -> Result<Vec<ParameterMap>> {
    let mut pairing = Pairing::new(splines, cx)?;
    pairing.follow(guides, distance * pairing.scale, cx)?;
    pairing.maps(distance * pairing.scale, cx)
}

/// Two splines in one frame, and what is known of how their parameters belong together.
struct Pairing<'a> {
    splines: [&'a Spline; 2],
    lifted: [Vec<Quad>; 2],
    /// For each spline, the quads in a point if it has weights.
    rational_blocks: [Option<usize>; 2],
    blocks: usize,
    scale: f64,
    guides: [Option<Guide>; 2],
    /// For each direction of a surface and each spline, the parameters of the lines that run across it.
    stations: [[Vec<f64>; 2]; 2],
}

impl<'a> Pairing<'a> {
    fn new(splines: [&'a Spline; 2], cx: &Context) -> Result<Self> {
        let nets = splines.map(|spline| SubNet::whole(&spline.net));
        let frame = LocalFrame::new(splines[0].net.point(0), &[&nets[0], &nets[1]]);
        let scales = nets.each_ref().map(|net| net.is_rational().then(|| net.weight_scale()));
        let lifted = [frame.lift(&nets[0], scales[0], cx)?.0, frame.lift(&nets[1], scales[1], cx)?.0];
        let mut stations: [[Vec<f64>; 2]; 2] = Default::default();
        for axis in Axis::first(if splines[0].knots.len() == 2 { 2 } else { 0 }) {
            let own = representatives(&splines[0].knots[axis], true);
            let even = Guide::even(splines.map(|spline| spline.knots[axis].domain()));
            let others = own.iter().map(|&t| even.forward(t)).collect();
            stations[axis] = [own, others];
        }
        let (blocks, scale) = (frame.blocks(), frame.scale);
        let rational_blocks = scales.map(|scale| scale.map(|_| blocks));
        Ok(Self { splines, lifted, rational_blocks, blocks, scale, guides: [None, None], stations })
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

    /// Takes new `guides`, and moves the stations of a surface from where they suggest to their feet.
    fn follow(&mut self, guides: [Option<Guide>; 2], distance: f64, cx: &Context) -> Result<()> {
        for ([own, others], guide) in self.stations.iter_mut().zip(&guides) {
            *others = own.iter().map(|&t| guide.as_ref().map_or(t, |guide| guide.forward(t))).collect();
        }
        self.guides = guides;
        // The feet along one direction depend on those along the other, unless the two cross at right angles.
        for _ in 0..if self.guides.iter().all(Option::is_some) { MOST_TURNS } else { 0 } {
            let mut has_moved = false;
            for axis in Axis::BOTH {
                let [own, mut others] = self.stations[axis].clone();
                self.along(axis, distance, cx, |feet| {
                    let (inner, domain) = (1..own.len() - 1, self.splines[1].knots[axis].domain());
                    for (&t, s) in own[inner.clone()].iter().zip(&mut others[inner]) {
                        has_moved |= !feet.is_foot(t, *s);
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

    /// Finds guides, and then the maps. Each round knows the distance better, and for a surface also the lines.
    fn search(mut self, cx: &Context) -> Result<Vec<ParameterMap>> {
        let mut distance = 0.0;
        for _ in 0..2 * self.splines[0].knots.len() - 1 {
            let (mut guides, mut distances) = ([None, None], [0.0; 2]);
            for axis in self.axes() {
                let (guide, own) = self.along(axis, 0.0, cx, |feet| Guide::best(feet, cx))?;
                (guides[axis], distances[axis]) = (Some(guide), own);
            }
            distance = rounding::largest(&distances);
            self.follow(guides, 0.0, cx)?;
        }
        self.maps(CLOSER * distance, cx)
    }

    fn maps(&self, distance: f64, cx: &Context) -> Result<Vec<ParameterMap>> {
        let map = |axis: Axis| match &self.guides[axis] {
            Some(guide) => self.along(axis, distance, cx, |feet| interpolation::map(feet, guide, cx)),
            None => Ok(ParameterMap::identity(self.splines[0].knots[axis].domain())),
        };
        self.axes().map(map).collect()
    }
}
