//! Sampling the exact shapes, and adding samples where a page would interpolate badly between them.
//!
//! A mesh that is close enough to its surface is still too coarse for a reflection line, or for a distance that rises
//! and falls within each span. So sides are halved, the worst first. A new vertex stays on the side, which keeps the
//! mesh's bound true, but takes its values from the exact shape.

use std::collections::HashMap;

use bezkit::{Context, Result};

use super::exact::Sample;
use super::scene::{Drawing, Element, Scene};

/// How often a side is halved at most. A crease would go on for ever.
const ROUNDS: usize = 7;
/// An interpolated normal may be off by this angle in radians. A stripe then moves by a few percent of its width.
const NORMAL_ERROR: f64 = 1e-3;
/// An interpolated curvature may be off by this share of itself, and a distance by this share of its element's largest.
const VALUE_ERROR: f64 = 0.04;
/// A side with a distance is halved down to this share of its body's size, since its middle alone may hide a wave.
const LONGEST: f64 = 1.0 / 64.0;
/// Below this share of its body's size, the error of a side counts less and less, as it can hardly be seen.
const VISIBLE: f64 = 1.0 / 128.0;
/// A distance below this share of the body's size is rounding.
const NOISE: f64 = 1e-12;
/// A new vertex keeps this share of its side away from the ends.
const OFF_ENDS: f64 = 0.02;

/// The indices of its two samples, the lower first.
type Side = [u32; 2];

/// The sampling of one element.
struct Work<'s, 'a> {
    element: &'s mut Element<'a>,
    size: f64,
    weight: usize,
    /// The samples before this one are old, so that the sides between them have been looked at.
    first_new: u32,
    /// The sides that should be halved, each with how badly and with its middle.
    wanted: Vec<(f64, Side, Sample)>,
}

/// Completes the samples of a scene, and adds more until it has `max_vertices` or needs none.
pub fn sample(scene: &mut Scene, max_vertices: usize, cx: &Context) -> Result<()> {
    let (mut spare, mut works) = (max_vertices.saturating_sub(scene.load()), Vec::new());
    for body in &mut scene.bodies {
        let (size, weight) = (body.size(), body.weight());
        let work = |element| Work { element, size, weight, first_new: 0, wanted: Vec::new() };
        works.extend(body.elements.iter_mut().map(work));
    }
    attempt(&mut works, Work::complete, cx)?;
    for round in 0..ROUNDS {
        attempt(&mut works, Work::examine, cx)?;
        let mut costs: Vec<_> =
            works.iter().flat_map(|work| work.wanted.iter().map(|wanted| (wanted.0, work.weight))).collect();
        costs.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Some vertices are kept back for the worst sides of the later rounds.
        let (allowed, mut spent) = (if round + 1 < ROUNDS { spare / 2 } else { spare }, 0);
        let too_many = costs.iter().find(|(_, weight)| {
            spent += weight;
            spent > allowed
        });
        let threshold = too_many.map_or(0.0, |cost| cost.0);
        spare -= works.iter_mut().map(|work| work.weight * work.halve(threshold)).sum::<usize>();
    }
    Ok(())
}

/// Takes a step with each element. One that cannot be sampled fails, and the others are still done.
fn attempt<'s, 'a>(
    works: &mut [Work<'s, 'a>],
    step: fn(&mut Work<'s, 'a>, &Context) -> Result<()>,
    cx: &Context,
) -> Result<()> {
    let each = cx.map(works, |cx, work| {
        if let Err(error) = step(work, cx) {
            (work.element.drawing, work.wanted) = (Err(error), Vec::new());
        }
        Ok(())
    });
    each.map(drop)
}

impl Work<'_, '_> {
    fn complete(&mut self, cx: &Context) -> Result<()> {
        let Element { exact, drawing, .. } = &mut self.element;
        drawing.as_mut().map_or(Ok(()), |drawing| exact.complete(&mut drawing.samples, cx).map(drop))
    }

    /// Samples the middle of each new side.
    fn examine(&mut self, cx: &Context) -> Result<()> {
        let Ok(drawing @ Drawing { samples, arity, indices, .. }) = &self.element.drawing else { return Ok(()) };
        let mut sides = Vec::new();
        for cell in indices.chunks_exact(*arity) {
            let own = (0..*arity).map(|k| (side(cell[k], cell[(k + 1) % arity]), cell[(k + 2) % arity]));
            sides.extend(own.filter(|(side, _)| side[1] >= self.first_new));
        }
        sides.sort_unstable();
        sides.dedup_by_key(|(side, _)| *side);
        let ends = |side: Side| side.map(|index| &samples[index as usize]);
        let mut middles: Vec<_> = sides.iter().map(|&(side, far)| middle(ends(side), &samples[far as usize])).collect();
        let exact = self.element.exact.complete(&mut middles, cx)?;
        let furthest = drawing.samples.iter().chain(&middles).filter_map(|sample| sample.distance).fold(0.0, f64::max);
        for (((side, _), mut middle), exact) in sides.into_iter().zip(middles).zip(exact) {
            // Halfway in the parameters is not halfway in space, and a value in the wrong place would bend a stripe.
            let [a, b] = ends(side).map(|end| end.point);
            let share = Some((exact - a).dot(&(b - a)) / (b - a).norm_squared()).filter(|share| share.is_finite());
            let share = share.map_or(0.5, |share| share.clamp(OFF_ENDS, 1.0 - OFF_ENDS));
            middle.point = a.lerp(&b, share);
            let badness = badness(ends(side), (&middle, share), *arity == 2, self.size, furthest);
            self.wanted.extend((badness > 1.0).then_some((badness, side, middle)));
        }
        self.first_new = samples.len() as u32;
        Ok(())
    }

    /// Halves the sides that are worse than a `threshold`, and returns their number.
    fn halve(&mut self, threshold: f64) -> usize {
        let Ok(Drawing { samples, arity, indices, .. }) = &mut self.element.drawing else { return 0 };
        let mut middles = HashMap::new();
        for (_, side, middle) in self.wanted.extract_if(.., |wanted| wanted.0 > threshold) {
            middles.insert(side, samples.len() as u32);
            samples.push(middle);
        }
        let mut waiting: Vec<_> = indices.chunks_exact(*arity).rev().map(<[u32]>::to_vec).collect();
        indices.clear();
        while let Some(cell) = waiting.pop() {
            let next = |k: usize| (k + 1) % cell.len();
            let length = |k: usize| (samples[cell[k] as usize].point - samples[cell[next(k)] as usize].point).norm();
            // Cutting the longest side first keeps triangles from getting thin. A segment has only one side.
            let sides = 0..if *arity == 2 { 1 } else { 3 };
            let cuts = sides.filter_map(|k| Some((k, *middles.get(&side(cell[k], cell[next(k)]))?)));
            match cuts.max_by(|a, b| length(a.0).total_cmp(&length(b.0))) {
                None => indices.extend(cell),
                Some((k, middle)) => waiting.extend([k, next(k)].map(|replaced| {
                    let mut half = cell.clone();
                    half[replaced] = middle;
                    half
                })),
            }
        }
        middles.len()
    }
}

fn side(a: u32, b: u32) -> Side {
    [a.min(b), a.max(b)]
}

/// The middle of a side in the parameters. Its cell also has the corner `far`, which on a segment is one of the ends.
fn middle([a, b]: [&Sample; 2], far: &Sample) -> Sample {
    // A side that leaves a pole follows the parameter line of its other end.
    let at = [0, 1].map(|k| match [a, b].map(|end| end.idle == Some(k)) {
        [true, false] => b.at[k],
        [false, true] => a.at[k],
        _ => 0.5 * a.at[k] + 0.5 * b.at[k],
    });
    let normal = (a.normal + b.normal).try_normalize(0.0).unwrap_or(a.normal);
    Sample { at, inside: far.at, normal, ..Sample::default() }
}

/// The error of interpolating at a `share` of a side, as a multiple of what is allowed. Its body has this `size`, and
/// no sample of its element is further from the other file than `furthest`.
fn badness([a, b]: [&Sample; 2], (middle, share): (&Sample, f64), is_curve: bool, size: f64, furthest: f64) -> f64 {
    let length = (a.point - b.point).norm() / size;
    let miss = |[a, b, middle]: [f64; 3]| (a + share * (b - a) - middle).abs() / VALUE_ERROR;
    let mut worst = 0.0_f64;
    if !is_curve {
        worst = (a.normal.lerp(&b.normal, share).normalize() - middle.normal).norm() / NORMAL_ERROR;
    }
    if let [Some(a), Some(b), Some(middle)] = [a, b, middle].map(|sample| sample.curvatures) {
        let scale = [a, b, middle].as_flattened().iter().fold(1.0 / size, |most, own| most.max(own.abs()));
        worst = (0..2).map(|k| miss([a[k], b[k], middle[k]]) / scale).fold(worst, f64::max);
    }
    let has_moved = furthest > NOISE * size;
    if has_moved && let [Some(a), Some(b), Some(middle)] = [a, b, middle].map(|sample| sample.distance) {
        worst = worst.max(miss([a, b, middle]) / furthest);
    }
    // The outline of a comb needs its points as well.
    let for_length = if has_moved || is_curve { length / LONGEST } else { 0.0 };
    for_length.max(worst * (length / VISIBLE).min(1.0))
}
