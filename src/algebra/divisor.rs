//! The check that a divisor keeps its sign.

use super::span::{Span, UNIT_SQUARE, halves};
use super::{Ball, Coefficient, Polynomial};
use crate::geometry::bezier::{Shape, casteljau};
use crate::kernel::rounding::{gamma, largest, normaliser};
use crate::{Context, Result};

/// Beyond these, the divisor is too near zero to tell.
const MOST_HALVINGS: usize = 96;
const MOST_PARTS: usize = 200_000;

/// Halves the polynomial until the coefficients of each part have one sign, by more than their rounding error.
pub(super) fn check(shape: Shape, values: &[f64], cx: &Context) -> Result<()> {
    if values.iter().all(|&value| value > 0.0) || values.iter().all(|&value| value < 0.0) {
        return Ok(());
    }
    let scale = normaliser(largest(values)).copysign(values[0]);
    let whole = Polynomial { shape, values: values.iter().map(|value| Ball::number(value * scale)).collect() };
    let whole = whole.into_patch(cx)?;
    let [p, q] = whole.shape.degrees();
    // Each coefficient is followed by its margin, which covers all the halvings and is halved along with it.
    let rounding = gamma(MOST_HALVINGS * p.max(q));
    let pairs = whole.values.iter().flat_map(|value| [value.centre, 2.0 * value.radius + rounding * value.magnitude()]);
    let (mut parts, mut examined) = (vec![(pairs.collect::<Vec<_>>(), UNIT_SQUARE, 0)], 0);
    while let Some((mut high, ranges, depth)) = parts.pop() {
        let is_positive = |place: usize| high[2 * place] > high[2 * place + 1];
        if (0..whole.values.len()).all(is_positive) {
            continue;
        }
        examined += 1;
        let failed = [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().find(|[i, j]| !is_positive(i * p * (q + 1) + j * q));
        if failed.is_some() || depth == MOST_HALVINGS || examined > MOST_PARTS {
            let [i, j] = failed.unwrap_or_default();
            let at = Span::whole(shape).parameters([ranges[0][i], ranges[1][j]]);
            let at = &at[..shape.directions()];
            fail!(InvalidInput, "the divisor vanishes in the domain: at {at:?} it has changed sign or is next to zero");
        }
        cx.tick(high.len() * p.max(q))?;
        let bend = |stride: usize, count: usize| {
            let places = (0..whole.values.len()).filter(|place| place / stride % count + 2 < count);
            let second = |at: usize| high[2 * at] - 2.0 * high[2 * (at + stride)] + high[2 * (at + 2 * stride)];
            places.map(|place| second(place).abs()).fold(0.0, f64::max) * count as f64
        };
        let axis = usize::from(bend(1, q + 1) > bend(q + 1, p + 1));
        let mut low = vec![0.0; high.len()];
        casteljau::halve(whole.shape, axis, &mut low, &mut high, 2);
        parts.extend([low, high].into_iter().zip(halves(ranges, axis)).map(|(half, part)| (half, part, depth + 1)));
    }
    Ok(())
}
