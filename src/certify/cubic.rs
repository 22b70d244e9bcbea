//! The distance of a polynomial cubic from the curve that it was fitted to. Most reductions end with this proof, so it
//! takes the pieces that the fit has used, keeps each cell in registers, and leaves only the hard ones to `hull`.

use super::elevation::Elevation;
use super::hull::{Excess, Goal, HullSearch, PieceFormat};
use super::legs::Doubts;
use super::reference::Reference;
use crate::geometry::bezier::Shape;
use crate::geometry::bezier::frame::SubNet;
use crate::geometry::spline::Spline;
use crate::geometry::spline::cut::{self, Restriction};
use crate::geometry::spline::pieces::Pieces;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{larger, smaller};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::{Context, Result};

/// The most control points of a difference.
const MOST_POINTS: usize = 26;
/// A cell is halved at most this often here, and only if its hull is at most this many times too large.
const DEEPEST: usize = 5;
const WIDEST: f64 = 1000.0;
/// So halving moves a hull by less than this share of one that is enough: by 2 · 26 · 5 roundings of 1000 times that.
const DRIFT: f64 = 1e-10;
/// The roundings of a control point of a difference: one for its factor, three for a term and three for the sum.
const DIFFERENCE_ROUNDINGS: usize = 7;
/// The most cuts between a piece and a cell. `cut::restrict` counts two, and each takes five roundings for a degree.
const MOST_CUTS: usize = 4;
/// The frame suits the source. A result that reaches further than this from its origin gets one of its own.
const FARTHEST: f64 = 16.0;

/// What a proof of distance has found out about a fit.
pub(crate) struct Survey {
    pub(crate) bound: f64,
    /// A place in each cell that may be above the limit.
    pub(crate) excesses: Vec<Excess>,
    /// For a curve, where its direction is still in question.
    pub(crate) doubts: Doubts,
}

/// None if the pair is of another kind. The distance is known to reach about `seen`, in the frame.
pub(super) fn survey(
    source: &Reference,
    result: &Spline,
    goal: Goal,
    seen: f64,
    cx: &Context,
) -> Result<Option<Survey>> {
    let (Some(pieces), [knots], None) = (source.pieces(), result.knots(), result.weights()) else { return Ok(None) };
    let rational = source.weight_scale().is_some();
    let degree = pieces.degree + if rational { 3 } else { 0 };
    let is_alike = result.dimension() == source.spline().dimension() && knots.domain() == pieces.domain();
    if !is_alike || pieces.width > 1 || knots.degree != 3 || !(3..MOST_POINTS).contains(&degree) {
        return Ok(None);
    }
    let (points, radius) = source.frame().lift(&SubNet::whole(&result.net), None, cx)?;
    if radius > FARTHEST {
        return Ok(None);
    }
    // Lifting takes two roundings, and a length one for each coordinate.
    let cutting = cut::ROUNDINGS_PER_DEGREE * (pieces.degree + 3)
        + pieces.extra_roundings()
        + 5 * (MOST_CUTS - 2) * pieces.degree;
    let roundings = cutting + DIFFERENCE_ROUNDINGS + 2 + result.dimension();
    let (shape, scale, radius) = (Shape::Curve(degree), source.frame().scale, radius + source.radius());
    let search = HullSearch::new(PieceFormat { shape, rational, scale, radius, roundings }, goal);
    let elevation = cx.cached([degree], || Ok(Elevation::new(3, degree)))?;
    let mut walk = Walk {
        search,
        seen,
        enough: 0.0,
        cleared: 0.0,
        has_halved: false,
        excesses: Vec::new(),
        doubts: Doubts::default(),
    };
    walk.see(seen);
    let curves =
        Curves { pieces, knots: knots.values(), points: &points, elevation: elevation.of_cubic().unwrap_or_default() };
    vectorised!(|v| match (rational, degree) {
        (false, 4) => walk.cells::<_, 5>(v, &curves, 5, false, cx),
        (false, 5) => walk.cells::<_, 6>(v, &curves, 6, false, cx),
        (false, 6) => walk.cells::<_, 7>(v, &curves, 7, false, cx),
        (false, 7) => walk.cells::<_, 8>(v, &curves, 8, false, cx),
        (false, 8) => walk.cells::<_, 9>(v, &curves, 9, false, cx),
        (true, 5) => walk.cells::<_, 6>(v, &curves, 6, true, cx),
        (false, ..16) => walk.cells::<_, 16>(v, &curves, degree + 1, false, cx),
        _ => walk.cells::<_, MOST_POINTS>(v, &curves, degree + 1, rational, cx),
    }, or walk.cells::<_, MOST_POINTS>(v, &curves, degree + 1, rational, cx))?;
    let Walk { mut search, cleared, enough, has_halved, excesses, doubts, .. } = walk;
    search.include(cleared.sqrt() + if has_halved { DRIFT * enough.sqrt() } else { 0.0 });
    Ok(Some(Survey { bound: search.finish(true).upper, excesses, doubts }))
}

/// The pieces of the source, and the knots and lifted control points of the result.
struct Curves<'a> {
    pieces: &'a Pieces,
    knots: &'a [f64],
    points: &'a [Quad],
    elevation: &'a [Quad],
}

/// The state of the proof.
struct Walk {
    search: HullSearch,
    /// The largest distance at a point so far. It decides only how tight the bound must be.
    seen: f64,
    /// The square of a hull that needs no halving, which only grows, and of the largest one that has been accepted.
    enough: f64,
    cleared: f64,
    has_halved: bool,
    excesses: Vec<Excess>,
    doubts: Doubts,
}

impl Walk {
    #[inline(always)]
    fn see(&mut self, distance: f64) {
        let enough = self.search.enough(distance) * (1.0 - 2.0 * DRIFT);
        (self.seen, self.enough) = (distance, enough * enough.abs());
    }

    /// Examines the difference, which has `count` control points, on each cell of the merged knots.
    #[inline(always)]
    fn cells<V: QuadLanes, const N: usize>(
        &mut self,
        v: V,
        &Curves { pieces, knots, points, elevation }: &Curves,
        count: usize,
        rational: bool,
        cx: &Context,
    ) -> Result<()> {
        let order = if rational { count - 3 } else { count };
        let mut sources = pieces.breaks.windows(2).zip(pieces.nets().chunks_exact(order));
        let (mut source, mut waiting, elevation) = (sources.next(), [([v; N], 0); DEEPEST], &elevation[..count]);
        let (mut own, mut rest, mut net, mut cuts) = ([v; N], [v; N], [v; N], 0);
        for (around, points) in knots[1..].windows(6).zip(points.windows(4)) {
            let span = [around[2], around[3]];
            let Some(around) = around.first_chunk().filter(|_| span[0] < span[1]) else { continue };
            // Without a weight, the cubic leaves that of the source in the difference.
            let keep = v.load([1.0, 1.0, 1.0, 0.0]);
            let points = [v.load(points[0]), v.load(points[1]), v.load(points[2]), v.load(points[3])];
            let whole = cut::cubic_to_bezier(
                v,
                around,
                [keep * points[0], keep * points[1], keep * points[2], keep * points[3]],
            );
            let (mut low, speed) = (span[0], least_speed(v, whole));
            while let Some((ends, coefficients)) = source.filter(|_| low < span[1]) {
                let cell = [low, smaller(span[1], ends[1])];
                let mut cubic = whole;
                Restriction::new(v, span, cell).apply(&mut cubic);
                // Cutting off a cell leaves the rest of its piece, from which the next cell needs only one cut.
                let is_chained = low > ends[0] && cuts < MOST_CUTS;
                for i in 0..order {
                    own[i] = if is_chained { rest[i] } else { v.load(coefficients[i]) };
                }
                cuts = if is_chained { cuts } else { usize::from(low > ends[0]) } + 1;
                Restriction::new(v, [if is_chained { low } else { ends[0] }, ends[1]], cell)
                    .split(&mut own[..order], &mut rest);
                subtract(v, &own, cubic, elevation, rational, &mut net);
                let hull = longest(v, &net[..count], rational);
                if !is_slower(&net[..count], hull, rational, speed * ((cell[1] - cell[0]) / (span[1] - span[0]))) {
                    let cubic = cubic.map(|point| quad::sum(point.quad(), [0.0, 0.0, 0.0, 1.0]));
                    self.doubts.examine([&own.map(V::quad)[..order], &cubic], cell, cx)?;
                }
                if hull <= self.enough {
                    self.cleared = larger(self.cleared, hull);
                } else if hull > WIDEST * WIDEST * self.enough || !self.clear(v, net, count, rational, &mut waiting) {
                    self.hand_over(&net.map(V::quad)[..count], cell, cx)?;
                }
                cx.tick(16 * count * count)?;
                low = cell[1];
                if low == ends[1] {
                    source = sources.next();
                }
            }
        }
        Ok(())
    }

    /// Halves a net until all its parts are small enough. Returns false if that takes too many levels.
    #[inline(always)]
    fn clear<V: QuadLanes, const N: usize>(
        &mut self,
        v: V,
        mut net: [V; N],
        count: usize,
        rational: bool,
        waiting: &mut [([V; N], usize); DEEPEST],
    ) -> bool {
        let (mut depth, mut waiters) = (0, 0);
        self.has_halved = true;
        while depth < DEEPEST {
            let mut low = net;
            for (level, first) in low[..count].iter_mut().enumerate().skip(1) {
                for i in 0..count - level {
                    net[i] = v.splat(0.5) * (net[i] + net[i + 1]);
                }
                *first = net[0];
            }
            let middle = net[0].quad();
            let reached = quad::squared_length(&[middle]) / if rational { middle[3] * middle[3] } else { 1.0 };
            if reached > self.seen * self.seen {
                self.see(reached.sqrt());
            }
            depth += 1;
            let hulls = [longest(v, &low[..count], rational), longest(v, &net[..count], rational)];
            let is_open = hulls.map(|hull| hull > self.enough);
            for side in 0..2 {
                self.cleared = larger(self.cleared, if is_open[side] { 0.0 } else { hulls[side] });
            }
            match is_open {
                [false, false] if waiters == 0 => return true,
                [false, false] => {
                    waiters -= 1;
                    (net, depth) = waiting[waiters];
                }
                [false, true] => {}
                [true, false] => net = low,
                [true, true] => (waiting[waiters], waiters) = ((low, depth), waiters + 1),
            }
        }
        false
    }

    #[cold]
    fn hand_over(&mut self, net: &[Quad], cell: [f64; 2], cx: &Context) -> Result<()> {
        self.search.piece(1, cx)?.copy_from_slice(net);
        let excess = self.search.examine([cell, [0.0; 2]], 1, cx)?;
        self.see(self.seen);
        excess.map_or(Ok(()), |excess| cx.push(&mut self.excesses, excess))
    }
}

/// Writes the source less the elevated `cubic`. For a rational source N / W it is (N − W · cubic) / W.
#[inline(always)]
fn subtract<V: QuadLanes>(v: V, source: &[V], cubic: [V; 4], elevation: &[Quad], rational: bool, net: &mut [V]) {
    for (i, row) in elevation.iter().enumerate() {
        if !rational && (3..elevation.len() - 3).contains(&i) {
            net[i] = source[i] - v.combine(*row, cubic);
            continue;
        }
        // The other entries of the row are zero.
        let (first, last) = ((i + 4).saturating_sub(elevation.len()), i.min(3));
        for k in first..last + 1 {
            let term = if rational { source[i - k] - source[i - k].spread()[3] * cubic[k] } else { cubic[k] };
            net[i] = if k == first { v.splat(row[k]) * term } else { net[i] + v.splat(row[k]) * term };
        }
        if !rational {
            net[i] = source[i] - net[i];
        }
    }
}

/// The largest squared length among at least three homogeneous points.
#[inline(always)]
fn longest<V: QuadLanes>(v: V, points: &[V], rational: bool) -> f64 {
    let (mut longest, last) = (v, points.len() - 1);
    for group in 0..points.len().div_ceil(4) {
        let i = 4 * group;
        let four = [points[i], points[last.min(i + 1)], points[last.min(i + 2)], points[last.min(i + 3)]];
        let [x, y, z, weight] = V::transposed(four);
        let squares = x * x + y * y + z * z;
        longest = longest.larger(if rational { squares / (weight * weight) } else { squares });
    }
    longest.largest()
}

/// A lower bound on the speed of a `cubic` over the unit interval: that of its slowest leg along its chord.
#[inline(always)]
fn least_speed<V: QuadLanes>(v: V, cubic: [V; 4]) -> f64 {
    let chord = cubic[3] - cubic[0];
    let legs = [cubic[1] - cubic[0], cubic[2] - cubic[1], cubic[3] - cubic[2]];
    let [x, y, z, _] = V::transposed([legs[0] * chord, legs[1] * chord, legs[2] * chord, chord * chord]);
    let [a, b, c, square] = (v + x + y + z).quad();
    3.0 * smaller(smaller(a, b), c) / square.sqrt()
}

/// Whether the difference E, whose longest control point has the square `hull`, is proved to be slower than `speed`. If
/// that is the least speed of the result R, then (R′ + E′) · R′ is not negative, so R runs the way of its source.
#[inline(always)]
fn is_slower<V: QuadLanes>(net: &[V], hull: f64, rational: bool, speed: f64) -> bool {
    let degree = (net.len() - 1) as f64;
    // A rational curve is faster than a polynomial one of the same size by at most the ratio of its weights.
    let mut weights = [1.0; 2];
    if rational {
        let extremes =
            |[least, most]: [f64; 2], point: &V| [smaller(least, point.quad()[3]), larger(most, point.quad()[3])];
        weights = net.iter().fold([f64::INFINITY, 0.0], extremes);
    }
    let (allowed, factor) = (speed * speed.abs() * weights[0] * weights[0], degree * degree * weights[1] * weights[1]);
    4.0 * factor * hull < allowed
}
