//! The bounds of meshes, against the splines' own evaluation.

use bezkit::cad::{self, Format};
use bezkit::{Context, Knots, Spline, text};

use crate::common::distance;
use crate::read;

/// A rough rational surface far from the origin, with creases and tiny spans.
fn rough(random: &mut fastrand::Rng) -> Spline {
    let knots = [(); 2].map(|()| {
        let (degree, first) = (random.usize(1..6), 0.2 + 0.3 * random.f64());
        let second = first + if random.bool() { 1e-5 } else { 0.3 };
        let runs = [(0.0, degree + 1), (first, random.usize(1..=degree)), (second, 1), (1.0, degree + 1)];
        Knots::new(degree, runs.iter().flat_map(|&(knot, count)| vec![knot; count]).collect()).unwrap()
    });
    let (rows, columns) = (knots[0].count(), knots[1].count());
    let points = (0..rows * columns).flat_map(|k| [1e4 + (k / columns) as f64, (k % columns) as f64, random.f64()]);
    let points = points.collect();
    Spline::new(knots.into(), 3, points, Some((0..rows * columns).map(|_| 1.0 + 2.0 * random.f64()).collect())).unwrap()
}

#[test]
fn triangles_on_rough_splines_keep_their_bound_and_cover_the_domain() {
    let (cx, mut random) = (&Context::new(), fastrand::Rng::with_seed(1));
    for format in [Format::Step, Format::Iges].into_iter().cycle().take(24) {
        let (spline, tolerance) = (rough(&mut random), 0.02 + 0.1 * random.f64());
        let file = cad::write(&[text::Item::new("rough", spline.clone())], format, 1e-6, cx).unwrap();
        let part = read(file).mesh(tolerance, 1_000_000, cx).unwrap().parts.pop().unwrap();
        let (mesh, bound) = (&part.mesh, part.faces[0].as_ref().unwrap().bound);
        let (mut area, mut worst) = (0.0, 0.0_f64);
        for (triangle, corners) in mesh.triangles.iter().zip(&mesh.corners) {
            let points = triangle.map(|vertex| mesh.points[vertex as usize]);
            let places @ [a, b, c] = corners.map(|corner| mesh.parameters[corner as usize]);
            area += 0.5 * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
            for shares in (0..=4).flat_map(|i| (0..=4 - i).map(move |j| [i, j, 4 - i - j].map(|k| f64::from(k) / 4.0)))
            {
                let mean = |values: [f64; 3]| (0..3).map(|k| shares[k] * values[k]).sum::<f64>();
                let at = [0, 1].map(|k| mean(places.map(|place| place[k])).clamp(0.0, 1.0));
                let point = [0, 1, 2].map(|k| mean(points.map(|point| point[k])));
                worst = worst.max(distance(&point, &spline.evaluate(&at).unwrap()));
            }
        }
        assert!(0.5 * tolerance < worst && worst <= bound && bound <= tolerance, "{worst}, {bound}, {tolerance}");
        assert!((area - 1.0).abs() < 1e-9, "the triangles cover {area} of the domain");
    }
}
