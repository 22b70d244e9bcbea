use bezkit::{Context, Knots, Options, Spline};
use fastrand::Rng;

use crate::common::*;
use crate::judge::*;

fn rows(surface: &Spline) -> Vec<&[f64]> {
    surface.points().chunks(surface.knots()[1].count() * surface.dimension()).collect()
}

/// An edge that is reduced alone has other weights than the fit beside it, and the direction across needs no fit.
#[test]
fn watertight_rational_ruled_surfaces_are_refined_across_the_rulings() {
    let (rng, cx) = (&mut Rng::with_seed(5), &Context::new());
    let mut options = Options::new(3, Some(1e-2));
    options.watertight = true;
    for _ in 0..6 {
        let knots = vec![random_knots(rng, 7, 2, true), random_knots(rng, 1, 1, true)];
        let source = random_spline(rng, knots, 3, true);
        let points =
            source.points().chunks(3).enumerate().flat_map(|(i, p)| [0.1 * p[0], 0.1 * p[1], 100.0 * (i % 2) as f64]);
        let source = rebuilt(&source, source.knots().to_vec(), points.collect());
        let result = source.reduce(&options, cx).unwrap().spline;
        assert!(sampled_distance(&source, &result, 4) <= 1e-2);
        let pieces = bezkit::Geometry::from(source).reduce_to_pieces(&options, cx).unwrap();
        assert!(pieces.iter().all(|piece| piece.bound <= 1e-2));
    }
}

#[test]
fn hard_cases_hold() {
    for (name, source) in hard_cases().iter().filter(|case| case.1.knots().len() == 2) {
        for (tolerance, watertight) in [(1.0, false), (1e-2, true), (1e-4, false)] {
            let mut options = polynomial(3, tolerance);
            options.watertight = watertight;
            judge(&format!("{name} at {tolerance}"), source, &options);
        }
    }
}

#[test]
fn random_surfaces_and_fields_hold() {
    let mut rng = Rng::with_seed(21);
    for case in 0..32 {
        let mut axis = |_| {
            let (degree, spans, clamped) = (rng.usize(1..=6), rng.usize(1..=2), rng.bool());
            random_knots(&mut rng, degree, spans, clamped)
        };
        let (knots, dimension, rational) = ((0..2).map(&mut axis).collect(), [1, 3, 3, 4][case % 4], rng.bool());
        let source = random_spline(&mut rng, knots, dimension, rational);
        let mut options = Options::new(3, Some(0.04));
        (options.degree, options.polynomial, options.watertight) =
            ([rng.usize(2..=4), rng.usize(2..=4)], rng.bool(), rng.bool());
        let result = judge(&format!("case {case}"), &source, &options).spline;
        for (axis, knots) in source.knots().iter().enumerate() {
            let alone = knots.degree() <= options.degree[axis] && !(rational && options.polynomial);
            // Edges can be replaced only where the knots across them are clamped.
            let clamps = options.watertight && knots.values()[0] < knots.domain()[0];
            assert!(
                !alone || clamps || *knots == result.knots()[axis],
                "case {case}: a direction within the limit changed"
            );
        }
    }
}

#[test]
fn poles_seams_and_planes_stay() {
    let source = hard("pole");
    let result = judge("pole", &source, &polynomial(3, 1e-3)).spline;
    let collapsed = |surface: &Spline| rows(surface)[0].chunks(3).all(|point| *point == source.points()[..3]);
    assert!(collapsed(&source) && collapsed(&result));

    let revolved = judge("revolved", &hard("revolved"), &polynomial(3, 1e-3)).spline;
    assert_eq!(rows(&revolved).first(), rows(&revolved).last());

    let tilted = mapped(&hard("interior_bump"), |p| vec![p[0] + p[2], p[1], 2.0 * (p[0] + p[2]) - p[1]]);
    let flat = judge("plane", &tilted, &polynomial(3, 1e-3)).spline;
    assert!(flat.points().chunks(3).all(|p| (2.0 * p[0] - p[1] - p[2]).abs() < 1e-11));
}

#[test]
fn an_extruded_arc_stays_ruled() {
    let knots =
        vec![Knots::new(2, vec![0., 0., 0., 1., 1., 1.]).unwrap(), Knots::new(1, vec![0., 0., 5., 5.]).unwrap()];
    let points = vec![1., 0., 0., 1., 0., 5., 1., 1., 0., 1., 1., 5., 0., 1., 0., 0., 1., 5.];
    let source = Spline::new(knots, 3, points, Some(vec![1., 1., 0.7, 0.7, 1., 1.])).unwrap();
    assert_eq!(judge("extrusion", &source, &polynomial(3, 1e-5)).spline.knots()[1], source.knots()[1]);
}

/// The six faces of a bulging cube, each with its own orientation, and the lattice place of their parameters.
fn cube(rng: &mut Rng, rational: bool) -> Vec<(Spline, impl Fn([f64; 2]) -> [f64; 3] + use<>)> {
    const LAST: usize = 6;
    let lattice: Vec<_> = (0..343).map(|_| (numbers(rng, 3), 0.8 + 0.4 * rng.f64())).collect();
    let face = |face: usize| {
        let (flips, swap) = ([rng.bool(), rng.bool()], rng.usize(0..2));
        let place = move |at: [f64; 2]| {
            let mut place = [(face / 3) as f64; 3];
            (0..2).for_each(|i| place[(face + 1 + (i ^ swap)) % 3] = if flips[i] { 1.0 - at[i] } else { at[i] });
            place
        };
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for index in 0..49 {
            let cell = place([index / 7, index % 7].map(|i| i as f64 / LAST as f64))
                .map(|t| (t * LAST as f64).round() as usize);
            let (offset, weight) = &lattice[cell[0] * 49 + cell[1] * 7 + cell[2]];
            points.extend((0..3).map(|c| cell[c] as f64 + 0.4 * offset[c]));
            weights.push(*weight);
        }
        let knots =
            |flip| Knots::new(5, [[0.0; 6].as_slice(), &[if flip { 0.7 } else { 0.3 }], &[1.0; 6]].concat()).unwrap();
        (Spline::new(flips.map(knots).to_vec(), 3, points, rational.then_some(weights)).unwrap(), place)
    };
    (0..6).map(face).collect()
}

#[test]
fn a_closed_body_stays_closed_when_watertight() {
    let mut rng = Rng::with_seed(22);
    for (rational, polynomial) in [(false, false), (true, true), (true, false)] {
        let mut options = Options::new(3, Some(5e-3));
        (options.watertight, options.polynomial) = (true, polynomial);
        let mut seen = std::collections::BTreeMap::new();
        for (face, place) in cube(&mut rng, rational) {
            let result = judge("face", &face, &options).spline;
            let steps = (1..32).map(|i| i as f64 / 32.0);
            for at in steps.flat_map(|t| [[0.0, t], [1.0, t], [t, 0.0], [t, 1.0]]) {
                let key = place(at).map(f64::to_bits);
                seen.entry(key).or_insert_with(Vec::new).push(result.evaluate(&at).unwrap());
            }
        }
        assert_eq!(seen.len(), 12 * 31);
        let widest = seen.values().map(|pair| distance(&pair[0], &pair[1])).fold(0.0, f64::max);
        assert!(widest < 1e-13, "a gap of {widest}");
    }
}

#[test]
fn watertight_edges_replace_the_boundary_of_unclamped_knots() {
    let mut rng = Rng::with_seed(22);
    for rational in [false, true] {
        let knots = vec![random_knots(&mut rng, 6, 2, false), random_knots(&mut rng, 2, 1, false)];
        let mut options = Options::new(3, Some(1e-3));
        options.watertight = true;
        judge("unclamped", &random_spline(&mut rng, knots, 3, rational), &options);
    }
}
