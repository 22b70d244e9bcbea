//! A reduction of curves, ready to apply.
//!
//! Each new point is an end of the source plus a sum over its legs, which are taken in pairs from both ends. So the
//! distance from the origin costs no accuracy, a constant coordinate stays exact, and a reversed source gives the
//! reversed result bit for bit.

use super::matrices::{self, Metric};
use crate::kernel::Side;
use crate::kernel::simd::{Lanes, Pack, packs_per_point, unrolled};
use crate::kernel::wide::{Matrix, Wide};
use crate::reduce::options::{LAMBDA_FLOOR, STALL};
use crate::reduce::request::Request;
use crate::reduce::{End, Method};
use crate::{Context, Result};

/// Above this degree G1 ends do not slide: their best λ is too close to that of a C1 end for wide precision to tell.
const HIGHEST_SLIDING_DEGREE: usize = 64;

/// A linear combination of the legs of the control polygon, as pairs of factors: for the first and the last leg, the
/// second and the last but one, and so on. Pairs of zeros at the end are left out.
#[derive(Clone, Default)]
struct LegSum(Vec<[f64; 2]>);

impl LegSum {
    /// The sum that gives the combination `row` of the points, less `shares` of the first and the last.
    fn new(row: &[Wide], shares: [f64; 2]) -> Self {
        let running = |sum: &mut Wide, &entry: &Wide| {
            *sum = *sum + entry;
            Some(*sum)
        };
        let from_start: Vec<_> = row.iter().scan(Wide::ZERO, running).collect();
        let from_end: Vec<_> = row.iter().rev().scan(Wide::ZERO, running).collect();
        let factor = |leg: usize| {
            let (before, after) = (from_start[leg], from_end[row.len() - 2 - leg]);
            match shares {
                [_, 0.0] => after.rounded(),
                [0.0, _] => -before.rounded(),
                _ => 0.5 * (after - before).rounded(),
            }
        };
        let legs = row.len() - 1;
        let pair = |j: usize| [j, legs - 1 - j].map(|leg| factor(leg) * if 2 * j + 1 == legs { 0.5 } else { 1.0 });
        let mut pairs: Vec<_> = (0..legs.div_ceil(2)).map(pair).collect();
        while pairs.last() == Some(&[0.0; 2]) {
            pairs.pop();
        }
        Self(pairs)
    }

    fn mirrored(&self) -> Self {
        Self(self.0.iter().map(|&[first, last]| [-last, -first]).collect())
    }

    #[inline(always)]
    fn of<L: Lanes, const D: usize>(&self, legs: &[[Pack<L, D>; 2]], zero: Pack<L, D>) -> Pack<L, D> {
        let mut sum = zero;
        for (j, legs) in legs.iter().enumerate() {
            let Some(factors) = self.0.get(j) else { break };
            sum = sum + (legs[0].times(factors[0]) + legs[1].times(factors[1]));
        }
        sum
    }
}

/// A new point: shares of the source's two ends, a sum over its legs, and multiples of the two slides.
#[derive(Clone)]
struct PointFormula {
    shares: [f64; 2],
    legs: LegSum,
    response: [f64; 2],
}

/// G1 ends, as C1 ends whose second points then slide along the tangents.
struct Slide {
    /// How each second point would move if only the end point were fixed.
    slack: [LegSum; 2],
    /// The cosine between the responses to the two slides.
    coupling: f64,
    /// The least slide, as a multiple of the source's leg.
    least: f64,
}

/// A reduction of curves in wide precision: a matrix, and the response to a slide at each G1 end.
pub(super) struct WideCurveMap {
    pub(super) matrix: Matrix,
    pub(super) responses: [Vec<Wide>; 2],
    slide: Option<Slide>,
}

impl WideCurveMap {
    /// With G1 ends, a perturbation must go down by one degree only.
    pub(super) fn new(request: Request, cx: &Context) -> Result<Self> {
        let (n, m, ends) = (request.source.degrees()[0], request.target.degrees()[0], request.ends[0]);
        let fixed = ends.map(End::points);
        let matrix = matrices::curve(request.method, n, m, fixed, cx)?;
        let mut responses = [0; 2].map(|_| vec![Wide::ZERO; m + 1]);
        if m >= n || !ends.contains(&End::G1) {
            return Ok(Self { matrix, responses, slide: None });
        }
        let loose = ends.map(|end| if end == End::G1 { 1 } else { end.points() });
        let loose = matrices::curve(request.method, n, m, loose, cx)?;
        let on_points = (request.method == Method::Perturbation).then(|| Metric::unweighted(n, m, cx)).transpose()?;
        let mut slack = [LegSum::default(), LegSum::default()];
        for side in Side::BOTH.into_iter().filter(|&side| ends[side] == End::G1 && m <= HIGHEST_SLIDING_DEGREE) {
            let second = [1, m - 1][side];
            let row: Vec<Wide> = loose[second].iter().zip(&matrix[second]).map(|(&a, &b)| a - b).collect();
            slack[side] = LegSum::new(&row, [0.0; 2]);
            responses[side] = match &on_points {
                Some(metric) => metric.response(1, [2, fixed[side.other()]], cx)?,
                None => matrices::l2_response(m, 1, fixed[side.other()]),
            };
        }
        responses[1].reverse();
        let mut coupling = 0.0;
        if ends == [End::G1; 2] && m <= HIGHEST_SLIDING_DEGREE {
            slack[1] = slack[0].mirrored();
            let [start, end] = &responses;
            coupling = match on_points {
                Some(metric) => (metric.inner(start, end) / metric.inner(start, start)).rounded(),
                None => (if m % 2 == 1 { 3.0 } else { -3.0 }) / (m + 1) as f64,
            };
        }
        let least = LAMBDA_FLOOR - n as f64 / m as f64;
        Ok(Self { matrix, responses, slide: Some(Slide { slack, coupling, least }) })
    }
}

/// The rounded form of a [`WideCurveMap`].
pub(in crate::reduce) struct CurveMap {
    source_degree: usize,
    rows: Vec<PointFormula>,
    slide: Option<Slide>,
}

impl CurveMap {
    pub(super) fn new(request: Request, cx: &Context) -> Result<Self> {
        let (WideCurveMap { matrix, responses, slide }, ends) = (WideCurveMap::new(request, cx)?, request.ends[0]);
        let (n, m) = (matrix.columns() - 1, matrix.rows() - 1);
        let symmetric = ends[0] == ends[1] || m >= n;
        let mut rows: Vec<PointFormula> = Vec::new();
        for i in 0..=m {
            let shares = match (2 * i).cmp(&m) {
                _ if !symmetric && i < ends[0].points() => [1.0, 0.0],
                _ if !symmetric && m - i < ends[1].points() => [0.0, 1.0],
                std::cmp::Ordering::Less => [1.0, 0.0],
                std::cmp::Ordering::Equal => [0.5, 0.5],
                std::cmp::Ordering::Greater => [0.0, 1.0],
            };
            let mut legs = LegSum::new(&matrix[i], shares);
            if symmetric && 2 * i == m {
                legs.0.iter_mut().for_each(|pair| pair[1] = -pair[0]);
            } else if symmetric && 2 * i > m {
                legs = rows[m - i].legs.mirrored();
            }
            rows.push(PointFormula { shares, legs, response: [responses[0][i].rounded(), responses[1][i].rounded()] });
        }
        Ok(Self { source_degree: n, rows, slide })
    }

    /// The points of working space that `apply` needs.
    pub(super) fn work(&self) -> usize {
        self.source_degree + 5
    }

    /// As `apply_here`, for degrees that are known only at run time.
    pub(super) fn apply<L: Lanes, const D: usize>(
        &self,
        source: (&[Pack<L, D>], usize),
        target: (&mut [Pack<L, D>], usize),
        width: usize,
        work: &mut [Pack<L, D>],
    ) {
        source.0[0].0[0].enter(
            #[inline(always)]
            || {
                self.apply_here::<L, D, false>(
                    [self.source_degree, self.rows.len() - 1],
                    source,
                    target,
                    packs_per_point::<D>(width),
                    work,
                )
            },
        );
    }

    /// Maps a curve whose points have `width` packs and begin `step` packs apart, in `source` and in `target`. With G1
    /// ends, the two slides are left as the first two points of `work`.
    ///
    /// The caller passes the map's two degrees again. If they are `FIXED`, which means small constants, all stays in
    /// registers. That version cannot search for the tangent at an end whose derivative is zero, and returns false.
    #[inline(always)]
    pub(in crate::reduce) fn apply_here<L: Lanes, const D: usize, const FIXED: bool>(
        &self,
        [n, m]: [usize; 2],
        (source, step): (&[Pack<L, D>], usize),
        (target, target_step): (&mut [Pack<L, D>], usize),
        width: usize,
        work: &mut [Pack<L, D>],
    ) -> bool {
        if m == n {
            for i in 0..=n {
                target[i * target_step..][..width].copy_from_slice(&source[i * step..][..width]);
            }
            return true;
        }
        let (half, zero) = (n.div_ceil(2), source[0].zeroed());
        let (slides, legs) = work.split_at_mut(2 * width);
        let legs = legs.as_chunks_mut::<2>().0;
        for c in 0..width {
            let pairs = &mut legs[c * half..][..half];
            unrolled!(FIXED, j < half => {
                let (first, last) = (j * step + c, (n - j) * step + c);
                pairs[j] = [source[first + step] - source[first], source[last] - source[last - step]];
            });
        }
        if let Some(slide) = &self.slide
            && !slide.solve::<L, D, FIXED>((source, step), n, legs, slides)
        {
            return false;
        }
        for c in 0..width {
            let (first, last, legs) = (source[c], source[n * step + c], &legs[c * half..][..half]);
            unrolled!(FIXED, i < m + 1 => {
                let row = &self.rows[i];
                let mut point = match row.shares {
                    [_, 0.0] => first,
                    [0.0, _] => last,
                    _ => (first + last).times(0.5),
                };
                if !row.legs.0.is_empty() {
                    let mut offset = row.legs.of(legs, zero);
                    if self.slide.is_some() {
                        offset = offset + (slides[c].times(row.response[0]) + slides[width + c].times(row.response[1]));
                    }
                    point = point + offset;
                }
                target[i * target_step + c] = point;
            });
        }
        true
    }
}

impl Slide {
    /// Writes the two slides of least error that keep λ above its floor, and returns whether it could.
    #[inline(always)]
    fn solve<L: Lanes, const D: usize, const FIXED: bool>(
        &self,
        (source, step): (&[Pack<L, D>], usize),
        n: usize,
        legs: &[[Pack<L, D>; 2]],
        slides: &mut [Pack<L, D>],
    ) -> bool {
        let (width, half, origin) = (slides.len() / 2, n.div_ceil(2), source[0].zeroed());
        let [zero, one, tiny] = [origin.splat(0.0), origin.splat(1.0), origin.splat(f64::MIN_POSITIVE)];
        // The tangents are scaled to a largest coordinate of 1, so that no square overflows or vanishes.
        let (mut floor, mut scale) = ([zero; 2], [zero; 2]);
        unrolled!(FIXED, side < 2 => {
            let (tangent, end) = (&mut slides[side * width..][..width], side * n * step);
            let mut size = zero;
            for (c, tangent) in tangent.iter_mut().enumerate() {
                *tangent = source[[step, (n - 1) * step][side] + c] - source[end + c];
                size = tangent.largest(size);
            }
            (floor[side], scale[side]) = (size * one.splat(self.least), one / size.larger(tiny));
            if size.lanes().iter().fold(false, |any, &size| any | (size < f64::MIN_POSITIVE)) {
                if FIXED {
                    return false;
                }
                // Where the derivative is zero, the tangent points to the first control point that differs. A floor in
                // proportion to that distance would spoil a good fit, so the floor is at most the slack.
                let (leg, mut slack) = (size, zero);
                for k in 2..=n {
                    let mut longer = zero;
                    for (c, tangent) in tangent.iter_mut().enumerate() {
                        let next = source[[k, n - k][side] * step + c] - source[end + c];
                        for d in 0..D {
                            tangent.0[d] = size.if_below(tiny, next.0[d], tangent.0[d]);
                        }
                        longer = tangent.largest(longer);
                    }
                    size = longer;
                }
                for c in 0..width {
                    slack = self.slack[side].of(&legs[c * half..][..half], origin).largest(slack);
                }
                let (usual, noise) = (size * one.splat(LAMBDA_FLOOR), (size * one.splat(STALL)).larger(tiny));
                let stalled = slack.if_below(noise, zero, one / size.larger(tiny));
                floor[side] = leg.if_below(tiny, slack.if_below(usual, slack, usual), floor[side]);
                scale[side] = leg.if_below(tiny, stalled, scale[side]);
            }
        });
        let (mut square, mut pull, mut mixed) = ([zero; 2], [zero; 2], zero);
        for c in 0..width {
            let legs = &legs[c * half..][..half];
            let slack = [self.slack[0].of(legs, origin), self.slack[1].of(legs, origin)];
            let tangents = [slides[c].scaled(scale[0]), slides[width + c].scaled(scale[1])];
            for side in 0..2 {
                square[side] = tangents[side].dot(tangents[side], square[side]);
                pull[side] = tangents[side].dot(slack[side] + slack[1 - side].times(self.coupling), pull[side]);
                slides[side * width + c] = tangents[side];
            }
            mixed = tangents[0].dot(tangents[1], mixed);
        }
        // A square is about 1 or more, unless the tangent is zero and its slide does not matter.
        let square = [square[0].larger(one.splat(0.5)), square[1].larger(one.splat(0.5))];
        let mixed = mixed * one.splat(self.coupling);
        let determinant = square[0] * square[1] - mixed * mixed;
        let best = [square[1] * pull[0] - mixed * pull[1], square[0] * pull[1] - mixed * pull[0]];
        for side in 0..2 {
            // Division is slow, so the case is chosen first: the other slide is at its floor, or both are free.
            let (other, least) = (best[1 - side], floor[1 - side] * determinant);
            let numerator = other.if_below(least, pull[side] - mixed * floor[1 - side], best[side]);
            let length = (numerator / other.if_below(least, square[side], determinant)).larger(floor[side]);
            for slide in &mut slides[side * width..][..width] {
                *slide = slide.scaled(length);
            }
        }
        true
    }
}
