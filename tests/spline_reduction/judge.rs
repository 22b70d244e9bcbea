//! The promise, checked from outside.

use bezkit::{Context, Geometry, Knots, Options, Reduced, Spline};

use crate::common::distance;

pub fn hard_cases() -> Vec<(String, Spline)> {
    let items = bezkit::text::read(include_bytes!("../data/hard.txt"), &Context::new()).unwrap();
    let spline = |geometry| if let Geometry::Spline(spline) = geometry { spline } else { unreachable!() };
    items.into_iter().map(|item| (item.name, spline(item.geometry))).collect()
}

pub fn hard(name: &str) -> Spline {
    hard_cases().into_iter().find(|case| case.0 == name).unwrap().1
}

pub fn polynomial(degree: usize, tolerance: f64) -> Options {
    let mut options = Options::new(degree, Some(tolerance));
    options.polynomial = true;
    options
}

pub fn with(degree: usize, tolerance: f64, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = polynomial(degree, tolerance);
    change(&mut options);
    options
}

pub fn rebuilt(spline: &Spline, knots: Vec<Knots>, points: Vec<f64>) -> Spline {
    Spline::new(knots, spline.dimension(), points, spline.weights().map(<[f64]>::to_vec)).unwrap()
}

pub fn mapped(spline: &Spline, map: impl Fn(&[f64]) -> Vec<f64>) -> Spline {
    rebuilt(spline, spline.knots().to_vec(), spline.points().chunks(spline.dimension()).flat_map(map).collect())
}

/// The interior knots with their orders of continuity.
pub fn continuity(knots: &Knots) -> Vec<(f64, isize)> {
    let [start, end] = knots.domain();
    let runs = knots.values().chunk_by(|a, b| a == b).filter(|run| start < run[0] && run[0] < end);
    runs.map(|run| (run[0], knots.degree() as isize - run.len() as isize)).collect()
}

fn parameters(knots: [&Knots; 2], per_cell: usize) -> Vec<f64> {
    let mut breaks: Vec<f64> = knots.iter().flat_map(|knots| continuity(knots)).map(|(t, _)| t).collect();
    breaks.extend(knots[0].domain());
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    let inside = |cell: &[f64]| {
        (0..=per_cell)
            .map(|i| (cell[0] + (cell[1] - cell[0]) * i as f64 / per_cell as f64).min(cell[1]))
            .collect::<Vec<_>>()
    };
    breaks.windows(2).flat_map(inside).collect()
}

pub fn sampled_distance(a: &Spline, b: &Spline, per_cell: usize) -> f64 {
    let grids: Vec<_> = a.knots().iter().zip(b.knots()).map(|(a, b)| parameters([a, b], per_cell)).collect();
    let gap = |at: &[f64]| distance(&a.evaluate(at).unwrap(), &b.evaluate(at).unwrap());
    match &grids[..] {
        [t] => t.iter().map(|&t| gap(&[t])).fold(0.0, f64::max),
        _ => {
            grids[0].iter().flat_map(|&u| grids[1].iter().map(move |&v| [u, v])).map(|at| gap(&at)).fold(0.0, f64::max)
        }
    }
}

pub fn angle(a: &[f64], b: &[f64]) -> f64 {
    let unit = |v: &[f64]| v.iter().map(|x| x / distance(v, &vec![0.0; v.len()])).collect::<Vec<_>>();
    2.0 * (0.5 * distance(&unit(a), &unit(b))).asin()
}

/// The first derivative along `axis`, from the control points next to a corner of the clamped spline.
pub fn corner_leg(spline: &Spline, sides: [usize; 2], axis: usize) -> Vec<f64> {
    let mut clamped = spline.clone();
    (0..spline.knots().len()).for_each(|axis| clamped = clamped.insert_knots(axis, &[], &Context::new()).unwrap());
    let counts = [0, 1].map(|axis| clamped.knots().get(axis).map_or(1, Knots::count));
    let corner = [0, 1].map(|axis| sides[axis] * (counts[axis] - 1));
    let mut inner = corner;
    inner[axis] = if sides[axis] == 0 { 1 } else { counts[axis] - 2 };
    let point = |[i, j]: [usize; 2]| clamped.points().chunks(spline.dimension()).nth(i * counts[1] + j).unwrap();
    point(inner).iter().zip(point(corner)).map(|(a, b)| a - b).collect()
}

/// Reduces, and checks what holds for every source under the default ends.
pub fn judge(name: &str, source: &Spline, options: &Options) -> Reduced {
    let reduced = source.reduce(options, &Context::new()).unwrap_or_else(|error| panic!("{name}: {error}"));
    let (result, bound, tolerance) = (&reduced.spline, reduced.bound, options.tolerance.unwrap());
    let directions = source.knots().len();
    assert!(!options.polynomial || result.weights().is_none(), "{name}");
    for ((old, new), degree) in source.knots().iter().zip(result.knots()).zip(options.degree) {
        assert!(new.degree() <= degree && new.domain() == old.domain(), "{name}");
        let had = continuity(old);
        for (t, order) in continuity(new) {
            let own = had.iter().find(|knot| knot.0 == t).map_or(isize::MAX, |knot| knot.1);
            assert!(order >= own.min(degree as isize - 1), "{name}: only C{order} at {t}");
        }
    }
    let noise = 1e-14 * source.points().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let sampled = sampled_distance(source, result, if directions == 1 { 16 } else { 4 });
    assert!(sampled <= bound + noise && bound <= tolerance, "{name}: sampled {sampled}, bound {bound}");
    let tight = |sampled: f64| bound <= (1.1 * sampled + 100.0 * noise).max(tolerance / 100.0);
    assert!(
        tight(sampled) || tight(sampled_distance(source, result, if directions == 1 { 400 } else { 16 })),
        "{name}: sampled {sampled}, bound {bound}"
    );
    for sides in [[0, 0], [1, 0], [0, 1], [1, 1]].into_iter().take(2 * directions) {
        let at: Vec<_> = source.knots().iter().zip(sides).map(|(knots, side)| knots.domain()[side]).collect();
        let gap = distance(&source.evaluate(&at).unwrap(), &result.evaluate(&at).unwrap());
        let clamped = source.knots().iter().all(|k| k.domain() == [k.values()[0], k.values()[k.values().len() - 1]]);
        assert!(gap <= if clamped { 0.0 } else { noise }, "{name}: a corner moved by {gap}");
        for axis in (0..directions).filter(|&axis| options.degree[axis] > 1) {
            let legs = [source, result].map(|spline| corner_leg(spline, sides, axis));
            let lengths = legs.each_ref().map(|leg| distance(leg, &vec![0.0; leg.len()]));
            let allowed = 1e-9 + 10.0 * noise / lengths[0].min(lengths[1]);
            assert!(lengths[0] < tolerance || angle(&legs[0], &legs[1]) <= allowed, "{name}: a tangent turned");
        }
    }
    reduced
}
