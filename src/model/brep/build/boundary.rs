//! The boundary of a loose face, which a file may give in space, in the surface's parameters or both ways.

use super::size::Extent;
use super::stretch::{PROBES, Stretch, align, is_collapsed, reverse_all};
use super::walk::Walk;
use crate::geometry::affine::{Affine, Point, mixed};
use crate::geometry::exact::{Path, Surface};
use crate::geometry::vector::{distance, dot, length};
use crate::model::brep::region;
use crate::model::structure::CurveRecord;
use crate::{Context, Result};

/// The two forms of a boundary agree if they are within this share of its size, or else within a few precisions.
const AGREEMENT: f64 = 2e-3;
const PRECISIONS: f64 = 4.0;
/// How many segments are sampled where a few tell enough.
const SAMPLED: usize = 6;
/// How many chords stand for each segment in the area of a loop.
const CHORDS: usize = 16;

/// The segments of a boundary in space, in its direction. Those that are points are left out.
pub(super) fn in_space(records: &[CurveRecord], to: &Affine, precision: f64, walk: &mut Walk) -> Result<Vec<Stretch>> {
    let mut all = Vec::new();
    for record in records {
        let (first, Some(curve)) = (all.len(), record.in_space) else { continue };
        walk.segments(curve, &to.after(record.placement.as_ref()), &mut all)?;
        if record.is_reversed {
            reverse_all(&mut all[first..]);
        }
    }
    all.retain(|segment| !is_collapsed(&segment.path(None), precision));
    align(&mut all, precision);
    Ok(all)
}

/// The segments of a boundary in the exact parameters, if `map` is the way into them.
pub(super) fn in_parameters(records: &[CurveRecord], map: &Affine, walk: &mut Walk) -> Result<Vec<Stretch>> {
    let mut all = Vec::new();
    for &curve in records.iter().flat_map(|record| &record.in_parameters) {
        walk.segments(curve, map, &mut all)?;
    }
    all.retain(|segment| !is_collapsed(&segment.path(None), 0.0));
    align(&mut all, 0.0);
    Ok(all)
}

pub(super) fn size(segments: &[Stretch], surface: Option<&Surface>) -> f64 {
    let mut extent = Extent::default();
    for path in segments.iter().map(|segment| segment.path(surface)) {
        extent.add(PROBES[1..4].iter().map(|&share| path.point(share)));
    }
    extent.diagonal()
}

/// The distance within which the two forms of a boundary agree.
pub(super) fn agreement(in_space: &[Stretch], precision: f64) -> f64 {
    (AGREEMENT * size(in_space, None)).max(PRECISIONS * precision)
}

/// The end of each segment, and the start of the next.
pub(super) fn joints(segments: &[Stretch]) -> impl Iterator<Item = [Point; 2]> {
    let end = |segment: &Stretch, side: usize| segment.link.curve.point(segment.link.range[side]);
    segments.iter().zip(segments.iter().cycle().skip(1)).map(move |(own, next)| [end(own, 1), end(next, 0)])
}

pub(super) fn sampled(segments: &[Stretch]) -> impl Iterator<Item = &Stretch> {
    segments.iter().step_by(segments.len().div_ceil(SAMPLED).max(1))
}

/// How far segments in parameters run out of the domain or beyond one period, in widths of the domain.
pub(super) fn overshoot(segments: &[Stretch], surface: &Surface) -> f64 {
    let of_axis = |axis: usize| {
        let values = segments.iter().flat_map(|segment| PROBES.map(|share| segment.path(None).point(share)[axis]));
        let [low, high] = values.fold([f64::MAX, f64::MIN], |[low, high], t| [low.min(t), high.max(t)]);
        let domain = surface.domain[axis];
        let beyond = (domain.ends[0] - low).max(high - domain.ends[1]);
        (if domain.is_closed { high - low - domain.width() } else { beyond }).max(0.0) / domain.width()
    };
    of_axis(0) + of_axis(1)
}

/// The segments in space in the order and the direction of the `trims`, if they match those one to one.
pub(super) fn matched(in_space: &[Stretch], trims: &[Path], near: f64, cx: &Context) -> Result<Option<Vec<Stretch>>> {
    let count = in_space.len();
    if count != trims.len() {
        return Ok(None);
    }
    'order: for is_backwards in [false, true] {
        let mut all = cx.with_capacity(count)?;
        for (place, trim) in trims.iter().enumerate() {
            let mut segment = in_space[if is_backwards { count - 1 - place } else { place }].clone();
            let ([start, end], [from, to]) = (segment.ends(), [0.0, 1.0].map(|share| trim.point(share)));
            let apart = |a: Point, b: Point| distance(&a, &from).max(distance(&b, &to));
            let (with, against, path) = (apart(start, end), apart(end, start), segment.path(None));
            if with.min(against) > near {
                continue 'order;
            }
            let [point, slope] = trim.slope(PROBES[2]);
            let mut foot = path.foot_from(point, PROBES[2], near / 2.0);
            if foot.distance > near {
                foot = path.foot(point, near, cx)?;
            }
            if foot.distance > near {
                continue 'order;
            }
            // The ends do not tell the direction of a closed or a tiny segment.
            if if with.max(against) <= near { dot(&path.slope(foot.at)[1], &slope) < 0.0 } else { against < with } {
                segment.reverse();
            }
            all.push(segment);
        }
        return Ok(Some(all));
    }
    Ok(None)
}

/// Whether segments in space run the same way as those in parameters, if they follow the same course.
pub(super) fn runs_with(
    in_space: &[Stretch],
    in_parameters: &[Stretch],
    surface: &Surface,
    near: f64,
    cx: &Context,
) -> Result<Option<bool>> {
    let mut votes = 0.0;
    for trim in sampled(in_parameters).map(|segment| segment.path(Some(surface))) {
        let ([point, slope], mut is_found) = (trim.slope(PROBES[2]), false);
        // The two sides of a seam cancel.
        for path in in_space.iter().map(|segment| segment.path(None)) {
            let foot = path.foot(point, near / 2.0, cx)?;
            if foot.distance <= near {
                let own = path.slope(foot.at)[1];
                votes += dot(&own, &slope) / (length(&own) * length(&slope)).max(f64::MIN_POSITIVE);
                is_found = true;
            }
        }
        if !is_found {
            return Ok(None);
        }
    }
    Ok((votes.abs() > 0.5).then_some(votes > 0.0))
}

/// The area that segments in parameters enclose, which is positive if they run anticlockwise. There is none if they
/// leave a gap that is wider than `near` in space, as they do if they go around a closed surface.
pub(super) fn area(segments: &[Stretch], surface: &Surface, near: f64) -> Option<f64> {
    let is_joined = |[from, to]: [Point; 2]| {
        let [a, b, c] = [0.0, 0.5, 1.0].map(|share| mixed(from, to, share)).map(|[u, v, _]| surface.point([u, v]));
        distance(&a, &b).max(distance(&a, &c)) <= near
    };
    joints(segments).all(is_joined).then_some(())?;
    let paths = segments.iter().map(|segment| segment.path(None));
    let corners =
        Vec::from_iter(paths.flat_map(|path| (0..=CHORDS).map(move |k| path.place(k as f64 / CHORDS as f64))));
    (!corners.is_empty()).then(|| region::area(corners.iter().copied()))
}
