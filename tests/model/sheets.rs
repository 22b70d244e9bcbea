//! Sheets of spline faces whose edges a conversion can make worse.
#![allow(dead_code)]

use crate::Point;
use crate::step::{O, Step, Z, reals};

/// The coefficients of the ramp's profile p(x), from x⁰ up. It leaves the plane z = 0 without a jump in curvature.
const PROFILE: [f64; 8] = [0.0, 0.0, 0.0, 1.0, 0.0, -1.5, 0.0, 0.6];
/// The range of x that the ramp's surface covers, as u runs from 0 to 1. Its face covers only x from 0 to 1.
pub const SURFACE_X: [f64; 2] = [-0.7, 1.6];

/// The height of the ramp.
pub fn height(x: f64, y: f64) -> f64 {
    PROFILE.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient) * (1.0 + 0.5 * y)
}

/// The Bézier points of the ramp over a range of x. Each is the blossom at so many copies of the two ends.
fn profile([start, end]: [f64; 2], y: f64) -> Vec<Point> {
    let point = |i: usize| {
        let mut means = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        for n in 1..=7 {
            let argument = if n <= i { end } else { start };
            for k in (1..=n).rev() {
                means[k] = ((n - k) as f64 * means[k] + k as f64 * argument * means[k - 1]) / n as f64;
            }
        }
        [means[1], y, (1.0 + 0.5 * y) * PROFILE.iter().zip(means).map(|(a, b)| a * b).sum::<f64>()]
    };
    (0..=7).map(point).collect()
}

/// A surface of Bézier pieces with these degrees, which are each one unit of the parameters wide.
pub fn surface(step: &Step, degrees: [usize; 2], rows: &[Vec<(Point, f64)>]) -> String {
    let list = |each: &dyn Fn(&(Point, f64)) -> String| {
        let row = |row: &Vec<_>| format!("({})", row.iter().map(each).collect::<Vec<_>>().join(","));
        rows.iter().map(row).collect::<Vec<_>>().join(",")
    };
    let (points, weights) = (list(&|own| step.point(own.0)), list(&|own| reals(&[own.1])));
    let [(u_counts, u_knots), (v_counts, v_knots)] = [0, 1].map(|axis| {
        let (degree, spans) = (degrees[axis], ([rows.len(), rows[0].len()][axis] - 1) / degrees[axis]);
        let counts: Vec<_> = (0..=spans).map(|k| (degree + usize::from(k % spans == 0)).to_string()).collect();
        (counts.join(","), reals(&(0..=spans).map(|k| k as f64).collect::<Vec<_>>()))
    });
    let [p, q] = degrees;
    step.add(format!(
        "(BOUNDED_SURFACE()B_SPLINE_SURFACE({p},{q},({points}),.UNSPECIFIED.,.U.,.U.,.F.)\
         B_SPLINE_SURFACE_WITH_KNOTS(({u_counts}),({v_counts}),({u_knots}),({v_knots}),.UNSPECIFIED.)\
         GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(({weights}))REPRESENTATION_ITEM('')SURFACE())"
    ))
}

/// The part "slide": a plane square, and a ramp of degree 7 that is tangent to it along the y axis. Its splines are the
/// ramp's surface, and its sides at y = 0 and 1. With `is_opposed`, the two faces point opposite ways.
pub fn slide(is_opposed: bool) -> String {
    let step = Step::new();
    let sides = [0.0, 1.0].map(|y| profile(SURFACE_X, y));
    let rows: Vec<_> = (0..=7).map(|i| vec![(sides[0][i], 1.0), (sides[1][i], 1.0)]).collect();
    let ramp = surface(&step, [7, 1], &rows);
    let [left, middle, right] =
        [-1.0, 0.0, 1.0].map(|x: f64| [0.0, 1.0].map(|y| step.vertex([x, y, height(x.max(0.0), y)])));
    let [rim, joint, top] = [&left, &middle, &right].map(|[near, far]| step.line(near, far));
    let level = [0, 1].map(|y| step.line(&left[y], &middle[y]));
    let rising = [0, 1].map(|y| step.edge(&middle[y], &right[y], &step.bezier(&profile([0.0, 1.0], y as f64)), true));
    let mut square = [(level[0].as_str(), true), (&joint, true), (&level[1], false), (&rim, false)];
    if is_opposed {
        square.reverse();
        square.iter_mut().for_each(|edge| edge.1 ^= true);
    }
    let outline = step.bound(&[(&rising[0], true), (&top, true), (&rising[1], false), (&joint, false)]);
    let faces = [step.face(&step.plane(O, Z), !is_opposed, &[step.bound(&square)]), step.face(&ramp, true, &[outline])];
    step.part("slide", &[step.sheet(&faces)]);
    step.text()
}

/// The radii of the torus.
pub const RADII: [f64; 2] = [1000.0, 300.0];

/// The points and weights of rational quadratic arcs on the unit circle over a range of degrees.
fn arcs([start, end]: [f64; 2]) -> Vec<([f64; 2], f64)> {
    let count = 2 * ((end - start) / 90.0).ceil() as usize;
    let half = (end - start).to_radians() / count as f64;
    let point = |k: usize| {
        let (angle, weight) = (start.to_radians() + k as f64 * half, if k % 2 == 1 { half.cos() } else { 1.0 });
        ([angle.cos() / weight, angle.sin() / weight], weight)
    };
    (0..=count).map(point).collect()
}

/// One `face` on a rational `surface` in the shape of a torus. Both are given by their ranges of degrees around the axis
/// and around the tube.
pub fn patch_of_torus(face: [[f64; 2]; 2], whole: [[f64; 2]; 2]) -> String {
    let (step, [major, minor]) = (Step::new(), RADII);
    let place =
        |[x, y]: [f64; 2], [out, up]: [f64; 2]| [x * (major + minor * out), y * (major + minor * out), minor * up];
    let row = |(around, a)| arcs(whole[1]).into_iter().map(|(tube, b)| (place(around, tube), a * b)).collect();
    let torus = surface(&step, [2, 2], &arcs(whole[0]).into_iter().map(row).collect::<Vec<_>>());
    let [around, tube] = face.map(|range| range.map(|angle| [angle.to_radians().cos(), angle.to_radians().sin()]));
    let corners = around.map(|around| tube.map(|tube| step.vertex(place(around, tube))));
    let [low, high] = [0, 1].map(|k| step.arc(&corners[0][k], &corners[1][k], [0.0, 0.0, minor * tube[k][1]], Z));
    let [first, last] = [0, 1].map(|k| {
        let [x, y] = around[k];
        step.arc(&corners[k][0], &corners[k][1], [major * x, major * y, 0.0], [y, -x, 0.0])
    });
    let outline = step.bound(&[(&low, true), (&last, true), (&high, false), (&first, false)]);
    step.part("patch", &[step.sheet(&[step.face(&torus, true, &[outline])])]);
    step.text()
}

/// A rational sphere of radius 50, with a face that one circle of latitude bounds in one direction or the other.
pub fn cap_of_sphere(is_forward: bool) -> String {
    let step = Step::new();
    let meridian = arcs([-90.0, 90.0]).into_iter().map(|([out, up], weight)| ([(1e9 * out).round() / 1e9, up], weight));
    let row = |([x, y], a): ([f64; 2], f64)| {
        meridian.clone().map(|([out, up], b)| ([50.0 * x * out, 50.0 * y * out, 50.0 * up], a * b)).collect()
    };
    let sphere = surface(&step, [2, 2], &arcs([0.0, 360.0]).into_iter().map(row).collect::<Vec<_>>());
    let rim = step.circle([30.0, 0.0, 40.0], [0.0, 0.0, 40.0], Z);
    step.part("cap", &[step.sheet(&[step.face(&sphere, true, &[step.bound(&[(&rim, is_forward)])])])]);
    step.text()
}
