//! How long a caller who wants to cancel may have to wait: the longest pause between two progress calls.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bezkit::cad::{self, Format};
use bezkit::text::Item;
use bezkit::{
    AnalysisOptions, Bezier, Context, Geometry, Method, Options, Parameters, Quantity, Result, Shape, SurfaceField,
};

use crate::inputs::{polynomial_cubics, waves};

/// A call is cancelled after this long, and the time that it takes to return is a pause too.
const PATIENCE: Duration = Duration::from_secs(10);

fn watch<T>(name: &str, job: impl FnOnce(&Context) -> Result<T>) {
    let (start, mut cx) = (Instant::now(), Context::new());
    let calls = Arc::new(Mutex::new(vec![start]));
    let log = Arc::clone(&calls);
    cx.set_progress(Some(Box::new(move |_| {
        log.lock().unwrap().push(Instant::now());
        start.elapsed() < PATIENCE
    })));
    let outcome = job(&cx);
    let mut calls = calls.lock().unwrap();
    calls.push(Instant::now());
    let pause = calls.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap();
    let end = outcome.err().map_or_else(String::new, |error| format!(" ({error})"));
    println!("{name}: {:.0} ms, in a call of {:.1} s{end}", 1e3 * pause.as_secs_f64(), start.elapsed().as_secs_f64());
}

fn rough(shape: Shape, rational: bool) -> Bezier {
    let mut rng = fastrand::Rng::with_seed(1);
    let points = (0..3 * shape.count()).map(|_| rng.f64()).collect();
    Bezier::new(shape, 3, points, rational.then(|| (0..shape.count()).map(|_| 1.0 + rng.f64()).collect())).unwrap()
}

pub fn run() {
    let options = &polynomial_cubics(1e-3);
    for (name, spline) in [("curve", waves(&[1_000_000])), ("surface", waves(&[500, 500]))] {
        let (higher, geometry) = (spline.elevate([6, 6], &Context::new()).unwrap(), Geometry::from(spline.clone()));
        println!("a {name} of {} points", spline.count());
        watch("  reduce", |cx| spline.reduce(options, cx));
        watch("  reduce to pieces", |cx| geometry.reduce_to_pieces(options, cx));
        watch("  remove knots", |cx| spline.remove_knots(1e-2, cx));
        watch("  distance", |cx| spline.distance(&higher, cx));
        watch("  true degree", |cx| geometry.true_degree(1e-9, cx));
        let places: Vec<_> = (0..4_000_000).map(|step| 5.0 + f64::from(step % 400)).collect();
        let places: Vec<_> =
            places.iter().map(|t| t.clamp(spline.knots()[0].domain()[0], spline.knots()[0].domain()[1])).collect();
        watch("  sample", |cx| spline.sample(Parameters::List(&places), Quantity::Curvature, cx));
        if spline.knots().len() == 1 {
            watch("  polyline", |cx| geometry.polyline(1e-3, usize::MAX, cx));
        } else {
            watch("  mesh", |cx| geometry.mesh(1e-2, usize::MAX, cx));
            watch("  analyze", |cx| geometry.analyze(&AnalysisOptions::default(), cx));
        }
        for format in [Format::Step, Format::Iges] {
            let file = cad::write(&[Item::new(name, spline.clone())], format, 1e-3, &Context::new()).unwrap();
            watch(&format!("  convert {format:?}"), |cx| cad::convert(&file, options, None, cx));
        }
    }
    println!("high degrees");
    let mut minimax = Options::new(20, None);
    minimax.method = Method::Minimax;
    let (curve, patch) = (rough(Shape::Curve(500), true), rough(Shape::Patch(64, 64), true));
    watch("  minimax of a curve of degree 500", |cx| curve.reduce(&minimax, cx));
    watch("  a rational patch of degree 64", |cx| Geometry::from(patch).reduce_to_pieces(options, cx));
    watch("  a triangle of degree 40", |cx| rough(Shape::Triangle(40), true).reduce(&Options::new(20, None), cx));
    let patch = Geometry::from(rough(Shape::Patch(10, 10), true));
    watch("  curvature field at degree 10", |cx| patch.field(SurfaceField::Umbilic, cx));
    watch("  analyze at degree 10", |cx| patch.analyze(&AnalysisOptions::default(), cx));
}
