//! The proved distance in the model between the items of a pair.

use bezkit::cad::{DocumentItem, Placement};
use bezkit::{Context, Distance, Error, Geometry, Knots, Result, Spline};

use super::pairing::Counterparts;
use crate::describe::at_most;

/// The most parts of one spline that are examined while the tolerance lies between the two bounds.
const MOST_PARTS: usize = 4096;
/// A matching is proved again if the tolerance is at least this share of its bound, which is within 5% of its distance.
const NEAR_MISS: f64 = 0.95;

/// Which points of two items are compared.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// Those at equal parameters.
    Whole,
    /// The same, on some ranges of the parameters.
    Used(&'a [[f64; 2]]),
    /// Those that a matching pairs. Another matching might do better, so there is no lower bound.
    Matched,
}

pub fn is_placed(item: &DocumentItem) -> bool {
    item.placement.is_some_and(|placement| placement.digest != 0)
}

/// The distance in the model between the items of a pair. A change of format carries only the splines over, so between
/// formats the placements count only if both items have one.
pub fn distance(
    pair: &Counterparts,
    same_format: bool,
    scope: Scope,
    tolerance: Option<f64>,
    context: &Context,
) -> Result<Distance> {
    let (whole, parts) = pair.whole_and_parts()?;
    let placements =
        whole.placement.zip(parts[0].placement).filter(|_| same_format || (is_placed(whole) && is_placed(parts[0])));
    if placements.is_some_and(|(first, second)| first.digest != second.digest) {
        let cause = "the placements differ: the files give it other transformations, offsets, sweeps or ranges";
        return Err(Error::InvalidInput(cause.into()));
    }
    let in_model = |found| in_model(found, pair.in_parameter_space(), placements);
    let mut found = Distance { lower: 0.0, upper: 0.0 };
    let used = if let Scope::Used(used) = scope { Some(used) } else { None };
    for part in parts {
        let (source, result) = (whole.geometry()?, part.geometry()?);
        if let (Scope::Matched, Geometry::Spline(spline)) = (scope, result) {
            // A piece has the domain of the part of its parent for which it stands.
            let ranges =
                spline.knots().iter().map(Knots::domain).filter(|_| part.parent.is_some() && whole.parent.is_none());
            found.upper =
                found.upper.max(matched([source, result], &ranges.collect::<Vec<_>>(), tolerance, in_model, context)?);
            continue;
        }
        let cut = used.map(|used| cut(result, used, context)).transpose()?;
        let (result, rounding) = cut.as_ref().map_or((result, 0.0), |(cut, rounding)| (cut, *rounding));
        let mut next = match &part.parent {
            _ if cut.is_some() => source.distance_from_part(result, None, context)?,
            Some(parent) if whole.parent.is_none() => source.distance_from_part(result, parent.corners, context)?,
            _ => source.distance(result, context)?,
        };
        if let (Some(tolerance), Geometry::Spline(_)) = (tolerance, source) {
            let is_within = |upper| {
                in_model(Distance { lower: 0.0, upper: upper + rounding }).is_ok_and(|it| it.upper <= tolerance)
            };
            if !is_within(next.upper) {
                next = narrowed([source, result], next, is_within, context)?;
            }
        }
        if rounding > 0.0 {
            next = Distance { lower: (next.lower - rounding).next_down(), upper: (next.upper + rounding).next_up() };
        }
        found = Distance { lower: found.lower.max(next.lower), upper: found.upper.max(next.upper) };
    }
    in_model(found)
}

/// A bound on the distance of `result` from `source` under a matching. With `ranges`, only that part of the source counts.
fn matched(
    [source, result]: [&Geometry; 2],
    ranges: &[[f64; 2]],
    tolerance: Option<f64>,
    in_model: impl Fn(Distance) -> Result<Distance>,
    context: &Context,
) -> Result<f64> {
    let part = (!ranges.is_empty()).then(|| cut(source, ranges, context)).transpose()?;
    let (source, rounding) = part.as_ref().map_or((source, 0.0), |(part, rounding)| (part, *rounding));
    let bound = |limit: Option<f64>| -> Result<f64> {
        let bound = source.matching(result, limit, context)?.bound;
        Ok(if rounding > 0.0 { (bound + rounding).next_up() } else { bound })
    };
    let first = bound(None)?;
    let share = tolerance.unwrap_or(f64::INFINITY) / in_model(Distance { lower: 0.0, upper: first })?.upper;
    // The tolerance is in the model's units, and a share of it is left for the rounding of that conversion.
    let limit = share * first * (1.0 - 1e-9) - rounding;
    if (NEAR_MISS..1.0).contains(&share) && limit > 0.0 { bound(Some(limit)) } else { Ok(first) }
}

/// The part of a spline over some `ranges` of its parameters, and a bound on how far cutting has moved that.
fn cut(whole: &Geometry, ranges: &[[f64; 2]], context: &Context) -> Result<(Geometry, f64)> {
    let Geometry::Spline(spline) = whole else { return Ok((whole.clone(), 0.0)) };
    let mut part = window(spline, ranges)?;
    for (axis, (&[start, end], knots)) in ranges.iter().zip(part.knots().to_vec()).enumerate() {
        if knots.domain()[0] < start {
            [_, part] = part.split(axis, start, context)?;
        }
        if end < knots.domain()[1] {
            [part, _] = part.split(axis, end, context)?;
        }
    }
    let part = part.into();
    whole.distance_from_part(&part, None, context).map(|rounding| (part, rounding.upper))
}

/// The spans of a spline that some `ranges` touch. Cutting those takes no time in proportion to the whole.
fn window(spline: &Spline, ranges: &[[f64; 2]]) -> Result<Spline> {
    let (mut knots, mut indices) = (Vec::new(), [0..1, 0..1]);
    for ((own, &[start, end]), indices) in spline.knots().iter().zip(ranges).zip(&mut indices) {
        let (values, degree) = (own.values(), own.degree());
        let first = values.partition_point(|&knot| knot <= start).clamp(degree + 1, own.count()) - degree - 1;
        *indices = first..values.partition_point(|&knot| knot < end).clamp(first + degree + 1, own.count());
        knots.push(Knots::new(degree, values[first..=indices.end + degree].to_vec())?);
    }
    let ([rows, columns], stride) = (indices, spline.knots().get(1).map_or(1, Knots::count));
    let pick = |numbers: &[f64], width: usize| -> Vec<f64> {
        let row = |row: usize| &numbers[(row * stride + columns.start) * width..][..columns.len() * width];
        rows.clone().flat_map(row).copied().collect()
    };
    Spline::new(
        knots,
        spline.dimension(),
        pick(spline.points(), spline.dimension()),
        spline.weights().map(|all| pick(all, 1)),
    )
}

/// Tightens the bounds `found` on the distance of `result` from `source`, until both are within the tolerance or both
/// are beyond it. A smaller part of a spline lies closer to its control points, so undecided parts are halved.
fn narrowed(
    [source, result]: [&Geometry; 2],
    found: Distance,
    is_within: impl Fn(f64) -> bool,
    context: &Context,
) -> Result<Distance> {
    let Geometry::Spline(whole) = result else { return Ok(found) };
    let (mut lower, mut settled) = (found.lower, 0.0_f64);
    let mut open = vec![(whole.clone(), found.upper, 0)];
    for _ in 0..MOST_PARTS {
        let Some((part, upper, depth)) = open.pop_if(|_| is_within(lower)) else { break };
        let axis = depth % part.knots().len();
        let [start, end] = part.knots()[axis].domain();
        let middle = start / 2.0 + end / 2.0;
        if is_within(upper) || middle <= start || middle >= end {
            settled = settled.max(upper);
            continue;
        }
        for half in part.split(axis, middle, context)? {
            // Splitting moves the half by rounding, so that amount is added to its bounds by the triangle inequality.
            let from = |whole: &Geometry| whole.distance_from_part(&half.clone().into(), None, context);
            let (near, rounding) = (from(source)?, from(result)?.upper);
            lower = lower.max((near.lower - rounding).next_down());
            open.push((half, upper.min((near.upper + rounding).next_up()), depth + 1));
        }
    }
    Ok(Distance { lower, upper: open.iter().map(|part| part.1).fold(settled, f64::max) })
}

/// What the distance of two splines amounts to in the model.
fn in_model(found: Distance, in_parameter_space: bool, placements: Option<(Placement, Placement)>) -> Result<Distance> {
    if found.upper == 0.0 {
        return Ok(found);
    }
    if !in_parameter_space {
        return placements.map_or(Ok(found), |(first, second)| scaled(found, [first.scale, second.scale]));
    }
    // A step in (u, v) moves the point on the surface by at most the stretch, and at a pole not at all.
    let Some(upper) = placements.and_then(|(first, second)| first.distance_on_surface(&second, found.upper)) else {
        let cause = format!("the trimming curves are up to {} apart in (u, v)", at_most(found.upper));
        return Err(Error::Unsupported((cause + ", and their surface gives no bound on that in space").into()));
    };
    Ok(Distance { lower: 0.0, upper })
}

/// The distance in the model, from the bounds that each file gives on its scale.
fn scaled(found: Distance, [first, second]: [[f64; 2]; 2]) -> Result<Distance> {
    /// Covers the rounding of a product of scales.
    const MARGIN: f64 = 1e-12;
    let [least, most] = [first[0].min(second[0]), first[1].max(second[1])];
    if [least, most] == [1.0; 2] {
        return Ok(found);
    }
    if !most.is_finite() {
        let cause = format!("the splines are up to {} apart", at_most(found.upper));
        return Err(Error::Unsupported((cause + ", and the scale at which the model uses them has no bound").into()));
    }
    Ok(Distance { lower: found.lower * least * (1.0 - MARGIN), upper: found.upper * most * (1.0 + MARGIN) })
}
