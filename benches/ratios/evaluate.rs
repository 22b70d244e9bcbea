//! Grids on the corpus surfaces, beside Open CASCADE, on one thread.

use bezkit::{Context, Geometry, Parameters, Quantity, text};

use crate::inputs::corpus;
use crate::measure::best_of;
use crate::peer;

pub fn run() {
    let (path, cx) = (corpus("surfaces.txt"), Context::new());
    let items = text::read(&std::fs::read(&path).unwrap(), &cx).unwrap();
    let program = peer::build("occt_grid", &["TKG3d", "TKMath", "TKernel"]).get_program().to_owned();
    for (side, order, what) in [(32, 0, "points"), (100, 0, "points"), (100, 1, "first derivatives")] {
        let sample = |item: &text::Item| {
            let Geometry::Spline(surface) = &item.geometry else { panic!("{} is no spline", item.name) };
            let [u, v] = [0, 1].map(|axis| {
                let [start, end] = surface.knots()[axis].domain();
                (0..side).map(|i| start + (end - start) * (i as f64 + 0.5) / side as f64).collect::<Vec<_>>()
            });
            surface.sample(Parameters::Grid(&u, &v), Quantity::Derivatives(order), &cx).unwrap()
        };
        let ours = best_of(3, || items.iter().for_each(|item| drop(std::hint::black_box(sample(item)))));
        let mut command = std::process::Command::new(&program);
        let printed = peer::output(command.arg(&path).args([side, order].map(|number| number.to_string())));
        let [theirs, their_sum] = [0, 1].map(|i| printed.split_whitespace().nth(i).unwrap().parse::<f64>().unwrap());
        let sum_of_points = |jets: Vec<f64>| jets.chunks(3 + 6 * order).flat_map(|jet| &jet[..3]).sum::<f64>();
        let sum: f64 = items.iter().map(sample).map(sum_of_points).sum();
        assert!((sum - their_sum).abs() <= 1e-9 * sum.abs(), "the points differ: {sum} and {their_sum}");
        let each = 1e9 / (items.len() * side * side) as f64;
        println!(
            "{side} × {side} {what}: {:.1} ns each, Open CASCADE {:.1} ns, {:.1} times as fast",
            ours * each,
            theirs * each,
            theirs / ours
        );
    }
}
