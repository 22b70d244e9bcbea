//! Seeded splines with poles, rests, short legs and folds, under combinations of options. Each job must end after
//! little work and memory, and each angle that is claimed must hold, down to 1e-12 of the domain from each end.
//!
//! `BEZKIT_CASES` sets the number of cases of each test, and `BEZKIT_SEED` the first seed.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod precise;
mod sources;

use std::cell::Cell;
use std::ops::Range;

use bezkit::{Context, End, Error, Geometry, Options, Result, Spline, Splitting};
use common::setting;
use fastrand::Rng;
use sources::{Flaw, any_flaw, pick, power_of_ten, source};

/// The library polls after a fixed amount of arithmetic, so this counts work. It is about a second's worth.
const MOST_POLLS: usize = 100_000;

fn seeds(default: u64) -> Range<u64> {
    setting("BEZKIT_SEED", 0)..setting("BEZKIT_SEED", 0) + setting("BEZKIT_CASES", default)
}

/// The result as one spline or as pieces. It fails the test if that takes `most` polls, or much memory.
fn reduce_within(most: usize, source: &Spline, options: &Options, in_pieces: bool, case: &str) -> Result<Vec<Spline>> {
    let (mut cx, polls) = (Context::new(), Cell::new(0));
    cx.set_memory_limit(128 << 20);
    cx.set_progress(Some(Box::new(move |_| polls.replace(polls.get() + 1) < most)));
    let outcome = if in_pieces {
        let pieces = Geometry::Spline(source.clone()).reduce_to_pieces(options, &cx);
        pieces.and_then(|pieces| pieces.iter().map(|piece| Spline::from_bezier(&piece.bezier, &piece.domain)).collect())
    } else {
        source.reduce(options, &cx).map(|reduced| vec![reduced.spline])
    };
    match &outcome {
        Err(Error::Cancelled) => panic!("{case}: too much work with {options:?}"),
        Err(error) if error.to_string().contains("memory") => panic!("{case}: {error}, with {options:?}"),
        _ => outcome,
    }
}

/// Checks the angle at random parameters, and at some that approach each end of the domain.
fn assert_angle(rng: &mut Rng, source: &Spline, results: &[Spline], limit: f64, case: &str) {
    let outermost = [&results[0], &results[results.len() - 1]];
    for result in outermost.into_iter().take(results.len()) {
        let parameters = result.knots().iter().map(|knots| {
            let [start, end] = knots.domain();
            let near = [1e-12, power_of_ten(rng, -11.0, -6.0), power_of_ten(rng, -6.0, -1.0), rng.f64(), rng.f64()];
            let both = near.into_iter().flat_map(|share| [start + share * (end - start), end - share * (end - start)]);
            both.filter(|&t| start < t && t < end).collect()
        });
        let parameters: Vec<Vec<f64>> = parameters.collect();
        let [wanted, found] = [source, result].map(|spline| precise::directions(spline, &parameters));
        for (index, (wanted, found)) in wanted.into_iter().zip(found).enumerate() {
            let angle = precise::angle(wanted.expect(case), found.expect(case));
            assert!(angle <= limit * (1.0 + 1e-9), "{case}: {angle:e} is above {limit:e} at {index} of {parameters:?}");
        }
    }
}

#[test]
fn every_combination_of_options_ends_soon_and_keeps_its_angle() {
    let (mut converted, seeds) = (0, seeds(250));
    for seed in seeds.clone() {
        let rng = &mut Rng::with_seed(seed);
        let (directions, flaw, degree) = (rng.usize(1..=2), any_flaw(rng), pick(rng, &[1, 2, 3, 3, 3, 4]));
        let (source, case) = (source(rng, directions, flaw), format!("seed {seed}, {flaw:?}"));
        // A finer tolerance would itself ask for a large result at a low degree.
        let tolerance = power_of_ten(rng, [-0.5, -2.0, -3.0, -4.0][degree - 1], 0.5);
        let mut options = Options::new(degree, (rng.u8(..10) > 0).then_some(tolerance));
        options.max_angle = (rng.u8(..3) > 0).then(|| power_of_ten(rng, -6.0, -0.5));
        [options.watertight, options.polynomial, options.exact_degree] = [3, 3, 6].map(|odds| rng.u8(..odds) == 0);
        options.ends = (rng.u8(..4) == 0).then(|| [pick(rng, &[End::Free, End::C(0), End::G1, End::C(1)]); 2]);
        options.continuity = (rng.u8(..6) == 0).then(|| rng.usize(..degree));
        options.max_points = (rng.u8(..8) == 0).then(|| rng.usize(10..2000));
        options.splitting = pick(rng, &[Splitting::Longest, Splitting::Halving]);
        let Ok(results) = reduce_within(MOST_POLLS, &source, &options, rng.u8(..3) == 0, &case) else { continue };
        converted += 1;
        if let Some(limit) = options.max_angle {
            assert_angle(rng, &source, &results, limit, &case);
        }
    }
    assert!(3 * converted > seeds.count(), "only {converted} were converted");
}

#[test]
fn ordinary_poles_rests_and_short_legs_convert() {
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let leg = Flaw::ShortLeg(power_of_ten(rng, -5.0, -2.0));
        let flaw = pick(rng, &[Flaw::None, Flaw::Pole, Flaw::Rest(2), leg]);
        let directions = rng.usize(1..=2);
        let (source, case) = (source(rng, directions, flaw), format!("seed {seed}, {flaw:?}"));
        let (mut options, limit) = (Options::new(3, Some(0.01)), power_of_ten(rng, -3.0, -1.5));
        (options.max_angle, options.polynomial) = (Some(limit), rng.bool());
        // Edges that are reduced alone, and pieces, do not always keep the direction at a rest.
        let way = if flaw == Flaw::Rest(2) && directions == 2 { 0 } else { rng.u8(..3) };
        options.watertight = way == 1;
        let results = reduce_within(MOST_POLLS, &source, &options, way == 2, &case);
        assert_angle(rng, &source, &results.unwrap_or_else(|error| panic!("{case}: {error}")), limit, &case);
    }
}
