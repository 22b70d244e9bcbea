//! Normals and curvature from jets, and the limits of normals where the first derivatives degenerate.

use super::jet::position;
use super::{GeometryView, Quantity};
use crate::geometry::vector::{cross, distance, dot, length, normalise, reject};
use crate::kernel::rounding;
use crate::{Context, Result};

/// The fraction of the coordinates' size below which a change across a span counts as rounding noise.
const NOISE: f64 = 256.0 * f64::EPSILON;
/// The highest derivative that is consulted for a limit.
const LIMIT_ORDER: usize = 8;
/// Limits from two directions agree if the unit vectors are this close.
const AGREEMENT: f64 = 1e-5;
/// Points of a span, and of a triangle, from which a degenerate place is approached.
const AROUND_SPAN: [[f64; 2]; 4] = [[0.01, 0.37], [0.99, 0.63], [0.63, 0.01], [0.37, 0.99]];
const AROUND_TRIANGLE: [[f64; 2]; 3] = [[0.01, 0.37], [0.63, 0.01], [0.37, 0.62]];

impl GeometryView<'_> {
    /// Writes the normal or the curvature at `place`, from the `jet` there, which it overwrites.
    pub(super) fn derive(
        &self,
        quantity: Quantity,
        place: &[f64],
        jet: &mut [f64],
        result: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let scale = self.normalise_jet(place, jet);
        let regular =
            if place.len() == 1 { of_curve(quantity, jet, result) } else { of_surface(quantity, jet, result) };
        if quantity == Quantity::Curvature {
            result.iter_mut().for_each(|value| *value = if regular { *value * scale } else { f64::NAN });
            if let [gaussian, _, _, _] = result {
                *gaussian *= scale;
            }
        } else if !regular {
            cx.tick(self.shape.count() * LIMIT_ORDER.pow(3))?;
            match self.limit_normal(place)? {
                Some(normal) => result.copy_from_slice(&normal),
                None => result.fill(f64::NAN),
            }
        }
        Ok(())
    }

    /// Rescales a jet to parameters in which its span has width 1, so that all its vectors are lengths. Then multiplies
    /// it by the power of two that brings its largest number near 1, and returns that power.
    #[inline(always)]
    fn normalise_jet(&self, place: &[f64], jet: &mut [f64]) -> f64 {
        let mut widths = [0.0; 2];
        for ((width, knots), &t) in widths.iter_mut().zip(self.knots.iter()).zip(place) {
            let [start, end] = knots.range(knots.span_at(t));
            *width = end - start;
        }
        let [mut a, mut b] = [0, 0];
        for vector in jet.chunks_exact_mut(self.net.dimension) {
            for step in 0..a + b {
                vector.iter_mut().for_each(|value| *value *= widths[usize::from(step >= a)]);
            }
            [a, b] = if a == 0 || place.len() == 1 { [a + b + 1, 0] } else { [a - 1, b + 1] };
        }
        let scale = rounding::normaliser(rounding::largest(jet));
        jet.iter_mut().for_each(|value| *value *= scale);
        scale
    }

    /// Along a ray into the span, the normal tends to the first term of a Taylor series that stands out from the
    /// noise. There is a limit if all rays agree.
    #[cold]
    fn limit_normal(&self, place: &[f64]) -> Result<Option<Vec<f64>>> {
        let [p, q] = self.shape.degrees();
        let order = (p + q).clamp(2, LIMIT_ORDER);
        let mut jet = self.jet(place, [false; 2], order)?;
        self.normalise_jet(place, &mut jet);
        let mut limit: Option<Vec<f64>> = None;
        for target in if self.is_triangle() { &AROUND_TRIANGLE[..] } else { &AROUND_SPAN[..] } {
            let mut ray = *target;
            for ((ray, knots), &t) in ray.iter_mut().zip(self.knots.iter()).zip(place) {
                let [start, end] = knots.range(knots.span_at(t));
                *ray -= (t - start) / (end - start);
            }
            let normal = match place.len() {
                1 => curve_limit(&jet, self.net.dimension, ray[0].signum(), p),
                _ => surface_limit(&jet, order, ray, p.max(q)),
            };
            match (&limit, normal) {
                (Some(first), Some(normal)) if distance(first, &normal) > AGREEMENT => return Ok(None),
                (None, normal) => limit = normal,
                _ => {}
            }
        }
        Ok(limit)
    }
}

/// Writes the normal or the curvature of a curve from its normalised jet, and returns whether it is defined.
#[inline(always)]
fn of_curve(quantity: Quantity, jet: &mut [f64], result: &mut [f64]) -> bool {
    let dimension = jet.len() / 3;
    let (tangent, bend) = jet[dimension..].split_at_mut(dimension);
    let speed = normalise(tangent);
    let sideways = if let [x, y] = *tangent {
        let sideways = x * bend[1] - y * bend[0];
        bend.copy_from_slice(&[-y, x]);
        sideways
    } else {
        reject(bend, tangent);
        normalise(bend)
    };
    if quantity == Quantity::Curvature {
        result[0] = sideways / (speed * speed);
        return speed > NOISE;
    }
    result.copy_from_slice(bend);
    speed > NOISE && (dimension == 2 || sideways > NOISE)
}

/// The same for a surface.
#[inline(always)]
fn of_surface(quantity: Quantity, jet: &[f64], result: &mut [f64]) -> bool {
    let (su, sv) = (&jet[3..6], &jet[6..9]);
    let mut normal = cross(su, sv);
    let (area, e, g) = (normalise(&mut normal), dot(su, su), dot(sv, sv));
    if quantity == Quantity::Normal {
        result.copy_from_slice(&normal);
    } else {
        // In an orthonormal frame the principal curvatures need no difference of squares, which an umbilic would spoil.
        let [l, m, n] = [dot(&normal, &jet[9..12]), dot(&normal, &jet[12..15]), dot(&normal, &jet[15..18])];
        let shear = dot(su, sv) / e;
        let (along, twist) = (l / e, (m - shear * l) / area);
        let across = (n - shear * (2.0 * m - shear * l)) * e / (area * area);
        let (mean, spread) = (0.5 * (along + across), length(&[0.5 * (along - across), twist]));
        result.copy_from_slice(&[along * across - twist * twist, mean, mean - spread, mean + spread]);
    }
    area * area > NOISE * NOISE * (e + g)
}

/// The limit of a curve's normal from above if `approach` is 1, or from below if it is −1. The first derivative that is
/// not zero gives the tangent, and the next that is not parallel to it gives the normal.
fn curve_limit(jet: &[f64], dimension: usize, approach: f64, degree: usize) -> Option<Vec<f64>> {
    let (mut tangent, mut sign, mut noise) = (None::<Vec<f64>>, 1.0, NOISE);
    for derivative in jet.chunks_exact(dimension).skip(1) {
        sign *= approach;
        let mut term: Vec<f64> = derivative.iter().map(|value| sign * value).collect();
        if let Some(tangent) = &tangent {
            reject(&mut term, tangent);
        }
        if normalise(&mut term) > noise {
            match (&tangent, &term[..]) {
                (Some(_), _) => return Some(term),
                (None, &[x, y]) => return Some(vec![-approach * y, approach * x]),
                (None, _) => tangent = Some(term),
            }
        }
        noise *= degree as f64;
    }
    None
}

/// The limit of a surface's normal along `ray`, from the series of Su × Sv.
fn surface_limit(jet: &[f64], order: usize, ray: [f64; 2], degree: usize) -> Option<Vec<f64>> {
    let power = |x: f64, n: usize| (1..=n).fold(1.0, |product, k| product * x / k as f64);
    let series = |[du, dv]: [usize; 2]| -> Vec<[f64; 3]> {
        let term = |k: usize, c: usize| -> f64 {
            (0..=k).map(|b| power(ray[0], k - b) * power(ray[1], b) * jet[3 * position(k - b + du, b + dv) + c]).sum()
        };
        (0..order).map(|k| [0, 1, 2].map(|c| term(k, c))).collect()
    };
    let (su, sv) = (series([1, 0]), series([0, 1]));
    (0..order).find_map(|k| {
        let (mut term, mut noise) = (vec![0.0; 3], 0.0);
        for i in 0..=k {
            term.iter_mut().zip(cross(&su[i], &sv[k - i])).for_each(|(sum, part)| *sum += part);
            noise += NOISE * power(degree as f64, k - i) * (length(&su[i]) + length(&sv[i]));
        }
        (normalise(&mut term) > noise).then_some(term)
    })
}
