//! The curves along which a scalar field has one value.

use std::collections::BTreeMap;

use super::excess::Excess;
use super::marching::{Segment, zeros};
use crate::algebra::{Field, PiecewiseField, Region};
use crate::geometry::bezier::Shape;
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::check;
use crate::{Context, Result};

/// Vertices are at most this far apart in each direction, as a part of the domain, unless the size is larger.
const SPACING: f64 = 1.0 / 128.0;
const SMALLEST_SIZE: f64 = 1e-7;
/// Ends of segments that are this near are the same point, as a part of the domain.
const JOINING: f64 = 1e-6;
const MOST_CELLS: usize = 2_000_000;

/// A polyline whose vertices lie on a level curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevelCurve {
    /// The vertices in the domain.
    pub parameters: Vec<[f64; 2]>,
    /// Whether it is a loop. The last vertex then repeats the first.
    pub closed: bool,
}

impl LevelCurve {
    /// The vertices on `surface`, one after the other.
    pub fn points(&self, surface: &Geometry, cx: &Context) -> Result<Vec<f64>> {
        require!(surface.shape().directions() == 2, "a level curve lies on a surface, not on a curve");
        surface.sample(Parameters::List(self.parameters.as_flattened()), Quantity::Point, cx)
    }
}

impl PiecewiseField {
    /// The curves along which a scalar field over a surface's domain crosses `level`. No closed loop is missed that
    /// extends over more than `size` of the domain in u or in v, however thin it is. Curves end where the field jumps,
    /// and where its denominator vanishes.
    pub fn level_curves(&self, level: f64, size: f64, cx: &Context) -> Result<Vec<LevelCurve>> {
        self.traced(level, size, cx, |_| Ok(|_| true))
    }

    /// The parts of the level curves that are wanted. For the index of a piece, `wanted` gives the test of a point of
    /// its unit square.
    pub(super) fn traced<Test: Fn([f64; 2]) -> bool>(
        &self,
        level: f64,
        size: f64,
        cx: &Context,
        wanted: impl Fn(usize) -> Result<Test>,
    ) -> Result<Vec<LevelCurve>> {
        check::finite("level", &[level])?;
        require!((SMALLEST_SIZE..=1.0).contains(&size), "size is {size:?}, but must be from {SMALLEST_SIZE:e} to 1");
        let (domain, mut segments, mut cells_left) = (self.domain(), Vec::new(), MOST_CELLS);
        for (index, (span, field)) in self.pieces.iter().enumerate() {
            // A cell of the square that stands for a triangle is up to twice as wide in the triangle.
            let stretch = if let Shape::Triangle(_) = field.shape() { 2.0 } else { 1.0 };
            let shares = [0, 1].map(|k| stretch * span.widths()[k] / (domain[k][1] - domain[k][0]));
            let widths = [size.max(SPACING), size].map(|width| shares.map(|share| width / share));
            let (excess, is_wanted) = (Excess::new(field, self.errors.get(index), level, cx)?, wanted(index)?);
            for ends in zeros(excess.polynomial.clone(), widths, &mut cells_left, cx)? {
                if excess.is_level(ends, cx)? && ends.into_iter().all(&is_wanted) {
                    cx.push(&mut segments, ends.map(|at| span.parameters(at)))?;
                }
            }
        }
        joined(segments, domain, JOINING.min(size / 64.0), cx)
    }
}

impl Field {
    /// As [`PiecewiseField::level_curves`].
    pub fn level_curves(&self, level: f64, size: f64, cx: &Context) -> Result<Vec<LevelCurve>> {
        PiecewiseField::from(self.clone()).level_curves(level, size, cx)
    }
}

/// Chains the segments into curves. Two ends are joined if they are within `reach`, as a part of the domain.
fn joined(mut segments: Vec<Segment>, domain: Region, reach: f64, cx: &Context) -> Result<Vec<LevelCurve>> {
    let in_reaches = |at: [f64; 2]| [0, 1].map(|k| (at[k] - domain[k][0]) / (domain[k][1] - domain[k][0]) / reach);
    let distance = |a: [f64; 2], b: [f64; 2]| vector::distance(&in_reaches(a), &in_reaches(b));
    segments.retain(|&[from, to]| distance(from, to) > 0.25);
    let mut starts = BTreeMap::<_, Vec<usize>>::new();
    for (index, segment) in segments.iter().enumerate() {
        cx.tick(100)?;
        starts.entry(in_reaches(segment[0]).map(|x| x as i64)).or_default().push(index);
    }
    let (mut next, mut is_led) = (cx.filled(segments.len(), None)?, cx.filled(segments.len(), false)?);
    for (index, &[_, end]) in segments.iter().enumerate() {
        cx.tick(1000)?;
        let [i, j] = in_reaches(end).map(|x| x as i64);
        let near = (i - 1..=i + 1).flat_map(|i| starts.range([i, j - 1]..=[i, j + 1])).flat_map(|(_, found)| found);
        let free = near.filter(|&&other| other != index && !is_led[other]);
        let nearest = free.map(|&other| (distance(end, segments[other][0]), other)).min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, other)) = nearest.filter(|nearest| nearest.0 <= 1.0) {
            (next[index], is_led[other]) = (Some(other), true);
        }
    }
    // Open curves start where nothing leads in, and what is left after them are loops.
    let (mut curves, mut is_used) = (Vec::new(), cx.filled(segments.len(), false)?);
    for closed in [false, true] {
        for first in (0..segments.len()).filter(|&first| is_led[first] == closed) {
            let (mut parameters, mut current) = (vec![segments[first][0]], Some(first));
            while let Some(index) = current.filter(|&index| !is_used[index]) {
                parameters.push(if next[index] == Some(first) { segments[first][0] } else { segments[index][1] });
                (is_used[index], current) = (true, next[index]);
            }
            if parameters.len() > 1 {
                curves.push(LevelCurve { parameters, closed });
            }
        }
    }
    Ok(curves)
}
