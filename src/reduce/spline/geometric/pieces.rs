//! A trial as Bézier pieces, each of which has maps and a proof of its own.

use super::trial::{Trial, Verdict};
use crate::algebra::span::along;
use crate::geometry::spline::{ParameterMap, Spline};
use crate::reduce::{Options, Piece};
use crate::{Context, Result};

pub(super) fn proved(trial: &Trial, source: &Spline, options: &Options, cx: &Context) -> Result<Verdict<Vec<Piece>>> {
    let mut pieces = Vec::new();
    for (bezier, ranges) in trial.spline.decompose(cx)? {
        let maps =
            trial.maps.iter().zip(ranges).map(|(map, range)| part(map, range, cx)).collect::<Result<Vec<_>>>()?;
        let domain: Vec<_> = maps.iter().map(ParameterMap::range).collect();
        let piece = Trial { spline: Spline::from_bezier(&bezier, &domain)?, maps };
        match piece.prove(source, options, cx)? {
            Ok(bound) => cx.push(&mut pieces, Piece { bezier, domain, bound, maps: piece.maps })?,
            Err(share) => return Ok(Err(share)),
        }
    }
    Ok(Ok(pieces))
}

/// The part of a `map` that leads to one span of the result, stretched so that it takes its own domain onto itself.
fn part(map: &ParameterMap, [low, high]: [f64; 2], cx: &Context) -> Result<ParameterMap> {
    if map.is_identity() {
        return Ok(ParameterMap::identity([low, high]));
    }
    let (knots, values) = (map.knots(), map.spline().points());
    // The map may rest at a knot of the result. That rest goes to the span after the knot, or to the last span.
    let joint = |s: f64| values.partition_point(|&value| value < s).div_ceil(knots.degree);
    let pieces = joint(low)..=if high == map.range()[1] { values.len() / knots.degree } else { joint(high) };
    let breaks = cx.collect(pieces.clone().map(|joint| knots.values[(joint + 1) * knots.degree]))?;
    let domain = [breaks[0], breaks[breaks.len() - 1]];
    let own = &values[pieces.start() * knots.degree..=pieces.end() * knots.degree];
    ParameterMap::new(
        knots.degree,
        &breaks,
        cx.collect(own.iter().map(|s| along(domain, (s - low) / (high - low))))?,
        cx,
    )
}
