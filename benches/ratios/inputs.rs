//! The geometry and the request that the sections share.

use std::path::PathBuf;

use bezkit::Context;
use bezkit::text::{self, Item};
use bezkit::{Geometry, Knots, Options, Spline};

/// A file of the corpus, which lies in `BEZKIT_CORPUS` or else in `../shared/corpus`.
pub fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var_os("BEZKIT_CORPUS").unwrap_or_else(|| "../shared/corpus".into());
    let path = PathBuf::from(folder).join(name);
    assert!(path.exists(), "{} is missing: set BEZKIT_CORPUS to the corpus folder", path.display());
    path
}

pub fn items(name: &str) -> Vec<Item> {
    text::read(&std::fs::read(corpus(name)).unwrap(), &Context::new()).unwrap()
}

pub fn spline(item: &Item) -> &Spline {
    let Geometry::Spline(spline) = &item.geometry else { panic!("{} is a triangle", item.name) };
    spline
}

pub fn polynomial_cubics(tolerance: f64) -> Options {
    let mut options = Options::new(3, Some(tolerance));
    options.polynomial = true;
    options
}

/// A quintic with these numbers of control points, which is equally wavy all over whatever they are.
pub fn waves(counts: &[usize]) -> Spline {
    let (columns, mut rng) = (counts.get(1).copied().unwrap_or(1), fastrand::Rng::with_seed(1));
    let point = |index| [(index / columns) as f64, (index % columns) as f64, 0.1 * rng.f64()];
    let points = (0..counts.iter().product()).flat_map(point).collect();
    let knots = counts.iter().map(|&count| Knots::uniform(5, count).unwrap()).collect();
    Spline::new(knots, 3, points, None).unwrap()
}
