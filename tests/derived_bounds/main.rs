//! The bounds on what a conversion does to a model, against the shapes that the files derive from their splines. Those
//! are read and evaluated here without the library, down to 1e-12 of the domain from each end.
//!
//! `BEZKIT_CASES` sets the number of files, and `BEZKIT_SEED` the first seed.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod iges;
mod series;
mod shape;
mod step;

use std::collections::BTreeMap;

use bezkit::cad::{self, Format, Outcome};
use bezkit::{Context, End, Method, Options};
use cases::Case;
use common::setting;
use fastrand::Rng;
use series::Vector;
use shape::{Nurbs, derived};

/// Keeps a case cheap, also where no result exists.
const MOST_POINTS: usize = 400;

/// Parameters in `range`: at powers of ten from its ends, and all over it. The ends themselves may have no normal.
fn samples([start, end]: [f64; 2], with_ends: bool, rng: &mut Rng) -> Vec<f64> {
    let near = [1e-12, 1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2].into_iter().chain(with_ends.then_some(0.0));
    let shares =
        near.flat_map(|share| [share, 1.0 - share]).chain((0..24).map(|step| (f64::from(step) + rng.f64()) / 24.0));
    shares.map(|share| start + share * (end - start)).collect()
}

/// The largest distance in millimetres between the model and that with another base or another trimming curve.
fn movement(case: &Case, base: &Nurbs, trim: Option<&Nurbs>, rng: &mut Rng) -> f64 {
    let mut places = Vec::new();
    if let Some((old, _)) = &case.trim {
        let on = |curve: &Nurbs, t: f64| case.parameters(curve.value([t, 0.0]));
        places.extend(
            samples([0.0, 1.0], case.offsets() == 0, rng).into_iter().map(|t| [on(old, t), on(trim.unwrap_or(old), t)]),
        );
    }
    if trim.is_none() {
        let across = if case.is_surface() { samples([0.0, 1.0], case.offsets() == 0, rng) } else { vec![0.0] };
        let along = samples(case.range, case.offsets() == 0, rng);
        places.extend(
            along
                .iter()
                .cycle()
                .take(along.len() * across.len().min(2))
                .map(|&u| [[u, across[rng.usize(..across.len())]]; 2]),
        );
    }
    let gap = |[old, new]: [[f64; 2]; 2]| {
        let [a, b]: [Vector; 2] = [derived(&case.base, &case.steps, old, 0), derived(base, &case.steps, new, 0)];
        let gap = (0..3).map(|k| (a[k] - b[k]).value().0.powi(2)).sum::<f64>().sqrt();
        assert!(gap.is_finite() || !a[0].value().0.is_finite(), "only the source has a point at {old:?}");
        gap
    };
    places.into_iter().map(gap).fold(0.0, f64::max) * case.unit * case.instance.map_or(1.0, |instance| instance.0)
}

/// What must hold of a new base besides its bound.
fn check_form(case: &Case, base: &Nurbs, options: &Options) {
    for (axis, knots) in base.knots.iter().enumerate() {
        let new = knots.chunk_by(|a, b| a == b).filter(|run| !case.base.knots[axis].contains(&run[0]));
        assert!(
            new.into_iter().all(|run| run.len() + case.offsets() <= base.degrees[axis]),
            "too rough for its offsets"
        );
    }
    if options.ends == Some([End::Free; 2]) || (options.watertight && !case.base.is_curve()) {
        return;
    }
    // The ends of a wider range are continued, which magnifies the rounding.
    let rounding = if case.range[0] < 0.0 { 1e-11 } else { 1e-13 };
    for at in case.range.into_iter().flat_map(|u| [[u, 0.0], [u, 1.0]]) {
        let (old, new) = (case.base.value(at), base.value(at));
        assert!((0..3).all(|k| (old[k] - new[k]).abs() <= rounding), "the end at {at:?} moves from {old:?} to {new:?}");
    }
}

/// How the splines of one kind have fared.
#[derive(Debug, Default)]
struct Tally {
    converted: usize,
    refused: usize,
    /// The largest share of its bound by which a model has moved.
    sharpest: f64,
}

/// Half of the cases have the defaults, and the others a mix of options.
fn options(case: &Case, rng: &mut Rng) -> Options {
    let mut options = Options::new(case.degree, case.tolerance);
    options.max_points = Some(MOST_POINTS);
    if rng.bool() {
        return options;
    }
    let mut sometimes = || rng.usize(..4) == 0;
    (options.polynomial, options.exact_degree) = (sometimes(), sometimes());
    options.watertight = sometimes() && case.tolerance.is_some();
    options.continuity = (sometimes() && case.tolerance.is_some()).then_some(case.degree - 1);
    options.ends = [None, Some(End::Free), Some(End::C(0)), Some(End::C(1))][rng.usize(..4)].map(|end| [end; 2]);
    if case.tolerance.is_none() && options.ends.is_none() {
        options.method = [Method::Minimax, Method::Chebyshev, Method::Perturbation][rng.usize(..3)];
    }
    options
}

fn check(seed: u64, tallies: &mut BTreeMap<(&str, usize), Tally>) {
    let (case, mut rng) = (Case::new(seed), Rng::with_seed(seed));
    let is_step = case.format == Format::Step;
    let file = if is_step { step::write(&case) } else { iges::write(&case) };
    let (options, mut cx) = (options(&case, &mut rng), Context::new());
    cx.set_threads(1);
    let conversion = match case.tolerance.filter(|_| rng.usize(..16) == 0) {
        Some(tolerance) => cad::remove_knots(file.as_bytes(), tolerance, None, &cx),
        None => cad::convert(file.as_bytes(), &options, None, &cx),
    };
    let conversion = conversion.unwrap();
    let converted = String::from_utf8(conversion.bytes).unwrap();
    assert_eq!(conversion.records.len(), 1 + usize::from(case.trim.is_some()));
    for (record, is_trim) in conversion.records.iter().zip([false, true]) {
        let kind = if is_trim {
            "trimming curve"
        } else if case.base.is_curve() {
            "curve"
        } else {
            "surface"
        };
        let tally = tallies.entry((kind, case.offsets().min(2))).or_default();
        let Outcome::Reduced { bound } = record.outcome else {
            tally.refused += usize::from(record.outcome != Outcome::Unchanged);
            continue;
        };
        let result =
            if is_step { step::read(&converted, record.number) } else { iges::read(&converted, record.number) };
        let moved = if is_trim {
            movement(&case, &case.base, Some(&result), &mut rng)
        } else {
            check_form(&case, &result, &options);
            movement(&case, &result, None, &mut rng)
        };
        assert!(
            moved <= bound && bound <= case.tolerance.unwrap_or(f64::MAX),
            "the {kind} moves the model by {moved:e}, and the bound is {bound:e}"
        );
        (tally.converted, tally.sharpest) = (tally.converted + 1, tally.sharpest.max(moved / bound));
    }
    let digests = |file: &str| {
        cad::read(file.as_bytes(), &cx)
            .unwrap()
            .entities
            .iter()
            .map(|entity| entity.placement.digest)
            .collect::<Vec<_>>()
    };
    if seed.is_multiple_of(8) {
        assert_eq!(digests(&file), digests(&converted));
    }
}

#[test]
fn no_derived_shape_moves_further_than_its_bound() {
    let (count, first, mut tallies) = (setting("BEZKIT_CASES", 1000), setting("BEZKIT_SEED", 0), BTreeMap::new());
    for seed in first..first + count {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(seed, &mut tallies)));
        assert!(outcome.is_ok(), "seed {seed} failed: {:?}", Case::new(seed));
    }
    for ((kind, offsets), tally) in &tallies {
        println!("{kind} under {offsets} offsets: {tally:?}");
    }
    // The check could not fail if little were converted, or if every bound were far above the truth.
    for (kind, tally) in tallies.iter().filter(|(_, tally)| tally.converted + tally.refused >= 50) {
        assert!(8 * tally.converted >= tally.refused && tally.sharpest > 0.3, "{kind:?}: {tally:?}");
    }
}
