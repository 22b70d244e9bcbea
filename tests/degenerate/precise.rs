//! Tangents and normals in fixed-point numbers of 640 bits, by difference quotients. Nothing of the library takes part.

use bezkit::{Knots, Spline};
use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive, Zero};

const BITS: usize = 640;
/// The step of a difference quotient is 2 to the power of minus this.
const STEP: usize = 200;

fn fixed(value: f64) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    (BigInt::from(mantissa) * sign << (BITS + 1100)) >> (1100 - i32::from(exponent))
}

/// The first B-spline that acts at `t`, and the values of all that do, by the recurrence of Cox and de Boor.
fn basis(knots: &Knots, t: &BigInt) -> (usize, Vec<BigInt>) {
    let (degree, all) = (knots.degree(), knots.values());
    let span = (all.partition_point(|&knot| fixed(knot) <= *t) - 1).min(knots.count() - 1);
    let mut values = vec![BigInt::from(1) << BITS];
    for level in 1..=degree {
        let mut next = vec![BigInt::zero(); level + 1];
        for (i, value) in values.iter().enumerate() {
            let [low, high] = [all[span + 1 + i - level], all[span + 1 + i]].map(fixed);
            let rising = value * (t - &low) / (high - low);
            next[i] += value - &rising;
            next[i + 1] += rising;
        }
        values = next;
    }
    (span - degree, values)
}

/// The direction at each pair of the `parameters`, which lie inside spans, with v running fastest. It is scaled to a
/// largest coordinate near 1, and is None where it is zero to all these digits.
pub fn directions(spline: &Spline, parameters: &[Vec<f64>]) -> Vec<Option<[f64; 3]>> {
    let columns = spline.knots().get(1).map_or(1, Knots::count);
    let homogeneous = |(index, point): (usize, &[f64])| {
        let weight = fixed(spline.weights().map_or(1.0, |weights| weights[index]));
        [0, 1, 2, 3].map(|k| point.get(k).map_or(weight.clone(), |&x| (fixed(x) * &weight) >> BITS))
    };
    let net: Vec<_> = spline.points().chunks(3).enumerate().map(homogeneous).collect();
    let bases = |axis: usize| -> Vec<[(usize, Vec<BigInt>); 2]> {
        let Some(knots) = spline.knots().get(axis) else { return vec![[0; 2].map(|i| (i, vec![fixed(1.0)]))] };
        let step = BigInt::from(1) << (BITS - STEP);
        parameters[axis].iter().map(|&t| [fixed(t), fixed(t) + &step].map(|t| basis(knots, &t))).collect()
    };
    let blend = |points: &mut dyn Iterator<Item = &[BigInt; 4]>, shares: &[BigInt]| {
        let terms: Vec<_> = points.zip(shares).collect();
        [0, 1, 2, 3].map(|k| terms.iter().map(|(point, share)| &point[k] * *share).sum::<BigInt>() >> BITS)
    };
    let (across, mut found) = (bases(1), Vec::new());
    for along in bases(0) {
        let row = |(first, shares): &(usize, Vec<BigInt>)| -> Vec<_> {
            (0..columns).map(|j| blend(&mut net[first * columns + j..].iter().step_by(columns), shares)).collect()
        };
        let rows = along.each_ref().map(row);
        for across in &across {
            let point = |i: usize, j: usize| {
                let sums = blend(&mut rows[i][across[j].0..].iter(), &across[j].1);
                [0, 1, 2].map(|k| (&sums[k] << BITS) / &sums[3])
            };
            let here = point(0, 0);
            // The shift drops the digits that truncation has touched.
            let step = |to: [BigInt; 3]| [0, 1, 2].map(|k| (&to[k] - &here[k]) / (1u128 << 100));
            let u = step(point(1, 0));
            found.push(scaled(if spline.knots().len() == 1 { u } else { cross(&u, &step(point(0, 1))) }));
        }
    }
    found
}

fn cross(a: &[BigInt; 3], b: &[BigInt; 3]) -> [BigInt; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i])
}

fn scaled(vector: [BigInt; 3]) -> Option<[f64; 3]> {
    let bits = vector.iter().map(BigInt::bits).max().filter(|&bits| bits > 64)?;
    Some(vector.map(|x| (x >> (bits - 64)).to_f64().unwrap() / 2f64.powi(64)))
}

pub fn angle(a: [f64; 3], b: [f64; 3]) -> f64 {
    let across = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    across[0].hypot(across[1]).hypot(across[2]).atan2(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])
}
