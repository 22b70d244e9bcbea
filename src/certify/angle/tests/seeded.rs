//! Seeded pairs with extreme numbers and repeated points. A limit just below an exactly measured angle must never be
//! proved. `BEZKIT_CASES` sets the number of cases of each test, and `BEZKIT_SEED` the first seed.

use fastrand::Rng;
use num_rational::BigRational;

use super::super::*;
use super::exact::{self, Basis, ratio};
use crate::geometry::bezier::{Net, triangle};
use crate::geometry::spline::{Knots, cut};
use crate::kernel::Axis;

/// The limit lies this fraction below the angle, which covers the roundings of its measurement.
const BELOW: f64 = 1e-14;

/// Runs `case`, which returns the tangent of an angle that its pair reaches, and the proof for that pair.
fn check<Proof: Fn(f64) -> bool>(cases: u64, case: impl Fn(&mut Rng) -> (f64, Proof)) {
    let setting = |name: &str, default: u64| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, cases, mut tight) = (setting("BEZKIT_SEED", 0), setting("BEZKIT_CASES", cases), 0);
    for seed in first..first + cases {
        let (tangent, is_proved) = case(&mut Rng::with_seed(seed));
        let angle = libm::atan(tangent);
        if angle.is_normal() {
            assert!(!is_proved((1.0 - BELOW) * angle), "seed {seed}: the angle reaches {angle:e}");
            tight += u64::from(angle < 1.0 && is_proved(1.5 * angle));
        }
    }
    assert!(8 * tight >= cases, "only {tight} of {cases} pairs were proved near their angle");
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Unclamped knots, with repeats up to a jump and beyond, and with tiny spans.
fn knots(rng: &mut Rng, most_degree: usize) -> Knots {
    let degree = if rng.u8(..30) == 0 { 0 } else { rng.usize(1..=most_degree) };
    let (scale, repeats) = (pick(rng, &[1.0, 1.0, 1e-300, 1e290]), pick(rng, &[0, 3, 7]));
    loop {
        let mut values = vec![0.0];
        for _ in 1..2 * degree + 2 + rng.usize(..3) {
            let step = if rng.u8(..10) < repeats { 0.0 } else { pick(rng, &[1.0, 1.0, 0.3, 0.7, 2.0, 1e-9, 1e-60]) };
            values.push(values[values.len() - 1] + scale * step);
        }
        if let Ok(knots) = Knots::new(degree, values) {
            return knots;
        }
    }
}

/// A net over the `grid`, and one that is moved a little or is flat. Both may have poles, rests and short legs.
fn nets(rng: &mut Rng, grid: &[[usize; 2]], dimension: usize) -> [Net; 2] {
    let (bend, shift) = (pick(rng, &[1e-8, 0.05, 0.3]), pick(rng, &[0.0, 1e-15, 1e-11, 1e-6, 1e-2]));
    let (size, origin) = (pick(rng, &[1.0, 1.0, 1e-310, 1e-150, 1e290]), pick(rng, &[0.0, 0.0, 1e6]));
    let (decades, heaviest) = (pick(rng, &[0.0, 0.0, 0.1, 0.1, 3.0, 59.0]), pick(rng, &[1.0, 1e-250, 1e299]));
    let (flaw, axis, is_flat) = (rng.u8(..8), rng.usize(..2), rng.u8(..5) == 0);
    let (rest, leg) = (rng.usize(1..4), pick(rng, &[0.0, 0.0, 0.0, 1e-12, 1e-100]));
    let last = grid.iter().map(|index| index[axis]).max().unwrap();
    let (flips, moves_weights) = (rng.bool(), rng.bool());
    let mut nets = [(); 2].map(|()| Net { dimension, points: Vec::new(), weights: Some(Vec::new()) });
    let salt = rng.u64(..);
    for &index in grid {
        let own = [if flips { last - index[axis] } else { index[axis] }, index[1 - axis]];
        let merged = match flaw {
            0 => [own[0].saturating_sub(rest), own[1]],
            1 if own[0] < rest => [0, 0],
            2 if own[0] + own[1] <= rest => [0, 0],
            3 if own[0] == 0 || own == [1, 0] => [0, 0],
            4 if own[0] == rest + 1 => [rest, own[1]],
            _ => own,
        };
        // Points that are merged draw the same numbers.
        let mut shared = Rng::with_seed(salt ^ (64 * merged[0] + merged[1]) as u64);
        for k in 0..dimension {
            let flat = [axis, 1 - axis].get(k).map_or(0.0, |&along| merged[along] as f64);
            let near = if merged == [0, 0] { 0.0 } else { flat + bend * shared.f64() };
            let value = near + leg * rng.f64();
            let moved = if is_flat { flat } else { value + shift * near * shared.f64() };
            nets.iter_mut().zip([value, moved]).for_each(|(net, value)| net.points.push(size * (origin + value)));
        }
        let weight = heaviest * libm::pow(10.0, -decades * rng.f64());
        let moved = weight * (1.0 + if moves_weights { shift * rng.f64() } else { 0.0 });
        nets.iter_mut().zip([weight, moved]).for_each(|(net, weight)| net.weights.as_mut().unwrap().push(weight));
    }
    nets
}

/// Fractions of a range, two of which are nearer to its ends than a double can be.
fn shares(rng: &mut Rng) -> [BigRational; 4] {
    let near = ratio(libm::scalbn(1.0, -pick(rng, &[70, 70, 400])));
    let inner = f64::from(rng.u8(1..)) / 256.0;
    [ratio(1.0) - &near, near, ratio(inner), ratio(libm::scalbn(1.0, -rng.i32(1..45)))]
}

/// The largest tangent at some parameters in one `cell`.
fn measure(rng: &mut Rng, splines: [&Spline; 2], cell: &[[f64; 2]]) -> f64 {
    let bases = cell.iter().enumerate().map(|(axis, range)| {
        let [start, end] = range.map(ratio);
        let parameters = shares(rng).map(|share| &start + share * (&end - &start));
        parameters.map(|t| splines.map(|spline| Basis::new(&spline.knots[axis], &t)))
    });
    let bases: Vec<_> = bases.collect();
    let tangents = (0..4usize.pow(cell.len() as u32)).map(|sample| {
        let [wanted, found] = [0, 1].map(|side| {
            let own: Vec<_> = bases.iter().zip([sample % 4, sample / 4]).map(|(all, i)| &all[i][side]).collect();
            exact::of_spline(splines[side], &own)
        });
        exact::tangent(&wanted, &found)
    });
    tangents.fold(0.0, f64::max)
}

/// The result is cut to one cell, so that no other can be the reason for a refusal. Each proof is also tried alone.
fn spline_case(rng: &mut Rng, directions: usize) -> (f64, impl Fn(f64) -> bool + use<>) {
    let cx = Context::new();
    let knots: Vec<_> = (0..directions).map(|_| knots(rng, [6, 3][directions - 1])).collect();
    let columns = knots.get(1).map_or(1, Knots::count);
    let grid: Vec<_> = (0..knots[0].count() * columns).map(|place| [place / columns, place % columns]).collect();
    let dimension = pick(rng, &[directions, 2, 3, 3, 3, 4, 5]);
    let mut splines = nets(rng, &grid, dimension).map(|net| Spline { knots: knots.clone(), net });
    if rng.bool() {
        splines.swap(0, 1);
    }
    let ([source, mut result], mut cell) = (splines, [[0.0; 2]; 2]);
    for (axis, knots) in knots.iter().enumerate() {
        let cells: Vec<_> = cut::cells([knots; 2]).collect();
        let cut::CommonSpan { range: [start, end], spans: [span, _] } = pick(rng, &cells);
        let inner = start + pick(rng, &[0.3, 1e-12]) * (end - start);
        cell[axis] = [start, end];
        if start < inner && rng.u8(..3) == 0 {
            cell[axis][rng.usize(..2)] = inner;
            result = result.restrict(Axis::BOTH[axis], cell[axis], &cx).unwrap();
        } else {
            result = one_span(&result, axis, span, &cx);
        }
    }
    if rng.u8(..4) == 0 {
        result = result.elevate(result.shape().degrees().map(|degree| degree + 1), &cx).unwrap();
    }
    let tangent = measure(rng, [&source, &result], &cell[..directions]);
    (tangent, move |angle: f64| {
        spline_survey(&source, &result, angle, &cx).unwrap().turns.is_empty()
            || cone_turn([&source, &result], cell, libm::tan(angle), &cx).unwrap().is_none()
    })
}

/// The knots and points that act on one `span`, without any rounding.
fn one_span(spline: &Spline, axis: usize, span: usize, cx: &Context) -> Spline {
    let (degree, mut knots) = (spline.knots[axis].degree, spline.knots.clone());
    knots[axis].values = knots[axis].values[span - degree..span + degree + 2].to_vec();
    let selection = crate::kernel::stencil::Stencil::selection(span - degree..=span, cx).unwrap();
    Spline { knots, net: spline.net.combine(spline.counts(), Axis::BOTH[axis], &selection, cx).unwrap() }
}

#[test]
fn no_curve_is_proved_below_its_angle() {
    check(300, |rng| spline_case(rng, 1));
}

#[test]
fn no_surface_is_proved_below_its_angle() {
    check(100, |rng| spline_case(rng, 2));
}

#[test]
fn no_triangle_is_proved_below_its_angle() {
    check(100, |rng| {
        let (cx, degree, dimension) = (Context::new(), rng.usize(..=4), pick(rng, &[2, 3, 3, 3, 4]));
        let turns = rng.usize(..3);
        let grid: Vec<_> = triangle::indices(degree).map(|index| [index[turns], index[(turns + 1) % 3]]).collect();
        let [source, mut result] =
            nets(rng, &grid, dimension).map(|net| Bezier { shape: Shape::Triangle(degree), net });
        let mut corners = [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];
        let bisections = pick(rng, &[0, 0, 1, 2, 5, 40]);
        for _ in 0..bisections {
            let [a, b, c] = corners;
            let middle = [0, 1].map(|k| 0.5 * (b[k] + c[k]));
            corners = if rng.bool() { [middle, a, b] } else { [middle, c, a] };
        }
        if bisections > 0 {
            result = result.sub_triangle(corners, &cx).unwrap();
        }
        let (outer, inner) = (shares(rng), shares(rng));
        let tangents = outer.iter().flat_map(|s| inner.iter().map(move |t| (s, t))).map(|(s, t)| {
            let own = [ratio(1.0) - s, s * (ratio(1.0) - t), s * t];
            let [u, v] = [0, 1].map(|k| own.iter().zip(corners).map(|(t, at)| t * ratio(at[k])).sum::<BigRational>());
            let third = ratio(1.0) - &u - &v;
            exact::tangent(&exact::of_triangle(&source, &[u, v, third]), &exact::of_triangle(&result, &own))
        });
        let tangent = tangents.fold(0.0, f64::max);
        (tangent, move |angle: f64| triangle_turn(&source, corners, &result, angle, &cx).unwrap().is_none())
    });
}
