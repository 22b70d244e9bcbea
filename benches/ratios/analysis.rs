//! An exact curvature field beside sampled curvature, and the analysis of the corpus beside that of the release.

use std::path::Path;
use std::process::Command;

use bezkit::{AnalysisOptions, Bezier, Context, Geometry, Parameters, Quantity, Shape, SurfaceField};

use crate::inputs::{corpus, items};
use crate::measure::best_of;
use crate::{memory, peer, released};

/// The seconds that a `command` takes to analyse a file on one thread, and how many surfaces meet the accuracy.
fn timed(command: &Path, file: &Path) -> (f64, usize) {
    let flags = ["--threads", "1", "--quiet", "--report", "-"];
    let report = peer::output(Command::new(command).arg("analyze").arg(file).args(flags));
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let accurate = report["items"].as_array().unwrap().iter().filter(|item| item["accurate"] == true);
    (report["seconds"].as_f64().unwrap(), accurate.count())
}

pub fn run() {
    let (cx, mut rng) = (&Context::new(), fastrand::Rng::with_seed(1));
    let points = (0..16).flat_map(|index| [f64::from(index / 4), f64::from(index % 4), rng.f64()]).collect();
    let bicubic = Bezier::new(Shape::Patch(3, 3), 3, points, None).unwrap();
    let steps: Vec<_> = (0..100).map(|step| f64::from(step) / 99.0).collect();
    let grid = best_of(200, || bicubic.sample(Parameters::Grid(&steps, &steps), Quantity::Curvature, cx).unwrap());
    let bicubic = Geometry::from(bicubic);
    let field = best_of(200, || bicubic.field(SurfaceField::Gaussian, cx).unwrap());
    println!(
        "a bicubic's exact curvature field: {:.0} µs, {:.2} of the time of a 100×100 grid",
        1e6 * field,
        field / grid
    );

    let surfaces = items("surfaces.txt");
    let analyze =
        || surfaces.iter().for_each(|item| drop(item.geometry.analyze(&AnalysisOptions::default(), cx).unwrap()));
    let (peak, seconds) = memory::peak(|| best_of(1, analyze));
    println!("the analysis of {} corpus surfaces: {seconds:.1} s, {peak:.0} MB at most", surfaces.len());

    let commands = [released::command(), env!("CARGO_BIN_EXE_bezkit").into()];
    for file in [corpus("surfaces.txt"), "tests/data/torus.txt".into()] {
        let [(old, before), (new, now)] = commands.each_ref().map(|command| timed(command, &file));
        let (name, ratio) = (file.display(), old / new);
        println!(
            "{name}: {new:.3} s, {ratio:.1} times the release's speed; {now} accurate, and {before} in the release"
        );
    }
}
