//! The faces of simple solids, in the several ways in which exporters bound them.
#![allow(dead_code)]

use crate::Point;
use crate::step::{O, Step, X, Y, Z, reals};

/// How a face that goes around its surface is closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Closure {
    Seam,
    VertexLoop,
    Nothing,
}

pub fn opposite(vector: Point) -> Point {
    vector.map(|coordinate| -coordinate)
}

/// The six faces of the box between two corners.
pub fn block(step: &Step, corners: [Point; 2]) -> Vec<String> {
    // Bit i of a vertex's number tells its side in the coordinate i.
    let vertices: Vec<_> = (0..8).map(|k| step.vertex([0, 1, 2].map(|i| corners[k >> i & 1][i]))).collect();
    let mut edges = std::collections::HashMap::new();
    let mut face = |axis: usize, side: usize| {
        let (base, [a, b]) = (side << axis, [1 + (1 - side), 1 + side].map(|k| 1 << ((axis + k) % 3)));
        let round = [base, base + a, base + a + b, base + b];
        let sides = [0, 1, 2, 3].map(|k| {
            let (from, to) = (round[k], round[(k + 1) % 4]);
            let (low, high) = (from.min(to), from.max(to));
            (edges.entry((low, high)).or_insert_with(|| step.line(&vertices[low], &vertices[high])).clone(), from < to)
        });
        let normal = if side == 1 { [X, Y, Z][axis] } else { opposite([X, Y, Z][axis]) };
        step.flat(vertices[base].point, normal, &sides.each_ref().map(|(edge, is_forward)| (&**edge, *is_forward)))
    };
    (0..6).map(|k| face(k / 2, k % 2)).collect()
}

/// The side, the bottom and the top of a cylinder that stands on the origin.
pub fn cylinder(step: &Step, radius: f64, height: f64, closure: Closure) -> Vec<String> {
    cylinder_on(step, &step.shape("CYLINDRICAL_SURFACE", [O, Z, X], &[radius]), radius, height, closure)
}

/// The same on any `surface` of that shape whose normal points outwards.
pub fn cylinder_on(step: &Step, surface: &str, radius: f64, height: f64, closure: Closure) -> Vec<String> {
    let [low, high] = [0.0, height].map(|z| step.vertex([radius, 0.0, z]));
    let [bottom, top] = [&low, &high].map(|vertex| step.arc(vertex, vertex, [0.0, 0.0, vertex.point[2]], Z));
    let bounds = if closure == Closure::Seam {
        let seam = step.line(&low, &high);
        vec![step.bound(&[(&bottom, true), (&seam, true), (&top, false), (&seam, false)])]
    } else {
        vec![step.bound(&[(&bottom, true)]), step.bound(&[(&top, false)])]
    };
    let side = step.face(surface, true, &bounds);
    vec![side, step.flat(O, opposite(Z), &[(&bottom, false)]), step.flat(high.point, Z, &[(&top, true)])]
}

/// A closed rational spline in the shape of a cylinder that stands on the origin.
pub fn spline_cylinder(step: &Step, radius: f64, height: f64) -> String {
    let square = [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];
    let row =
        |[x, y]: [f64; 2]| format!("({})", [0.0, height].map(|z| step.point([radius * x, radius * y, z])).join(","));
    let weights = square.map(|[x, y]| format!("({})", reals(&[1.0 / f64::hypot(x, y); 2]))).join(",");
    step.add(format!(
        "(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,({}),.UNSPECIFIED.,.T.,.F.,.F.)B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),\
         (2,2),(0.,1.,2.,3.,4.),(0.,1.),.UNSPECIFIED.)GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(({weights}))\
         REPRESENTATION_ITEM('')SURFACE())",
        square.map(row).join(",")
    ))
}

/// A cone with its apex in the origin, and a base of radius 3 at the height 4.
pub fn cone(step: &Step, closure: Closure) -> Vec<String> {
    let (centre, rim) = ([0.0, 0.0, 4.0], step.vertex([3.0, 0.0, 4.0]));
    let surface = step.shape("CONICAL_SURFACE", [centre, Z, X], &[3.0, 0.75_f64.atan() * step.per_radian]);
    let circle = step.arc(&rim, &rim, centre, Z);
    let bounds = match closure {
        Closure::Seam => {
            let seam = step.line(&step.vertex(O), &rim);
            vec![step.bound(&[(&seam, true), (&circle, false), (&seam, false)])]
        }
        Closure::VertexLoop => vec![step.bound(&[(&circle, false)]), step.vertex_bound(O)],
        Closure::Nothing => vec![step.bound(&[(&circle, false)])],
    };
    vec![step.face(&surface, true, &bounds), step.flat(centre, Z, &[(&circle, true)])]
}

/// A whole sphere about the origin.
pub fn sphere(step: &Step, radius: f64, closure: Closure) -> Vec<String> {
    let [south, north] = [-radius, radius].map(|z| [0.0, 0.0, z]);
    let bounds = match closure {
        Closure::Seam => {
            let seam = step.arc(&step.vertex(south), &step.vertex(north), O, opposite(Y));
            vec![step.bound(&[(&seam, true), (&seam, false)])]
        }
        Closure::VertexLoop => vec![step.vertex_bound(north)],
        Closure::Nothing => Vec::new(),
    };
    vec![step.face(&step.shape("SPHERICAL_SURFACE", [O, Z, X], &[radius]), true, &bounds)]
}

/// A sphere of radius 2 without what lies beyond a plane. The circle starts towards `start` from its centre.
pub fn cut_sphere(step: &Step, normal: Point, distance: f64, start: Point) -> Vec<String> {
    let (centre, radius) = (normal.map(|x| x * distance), (4.0 - distance * distance).sqrt());
    let circle = step.circle([0, 1, 2].map(|i| centre[i] + radius * start[i]), centre, normal);
    let surface = step.shape("SPHERICAL_SURFACE", [O, Z, X], &[2.0]);
    vec![step.face(&surface, true, &[step.bound(&[(&circle, false)])]), step.flat(centre, normal, &[(&circle, true)])]
}

/// The torus about z with the radii 3 and 1.
pub fn torus_surface(step: &Step) -> String {
    step.shape("TOROIDAL_SURFACE", [O, Z, X], &[3.0, 1.0])
}

pub fn torus(step: &Step, closure: Closure) -> Vec<String> {
    let bounds = match closure {
        Closure::Seam => {
            let corner = step.vertex([4.0, 0.0, 0.0]);
            let (ring, tube) =
                (step.arc(&corner, &corner, O, Z), step.arc(&corner, &corner, [3.0, 0.0, 0.0], opposite(Y)));
            vec![step.bound(&[(&ring, true), (&tube, true), (&ring, false), (&tube, false)])]
        }
        Closure::VertexLoop => vec![step.vertex_bound([4.0, 0.0, 0.0])],
        Closure::Nothing => Vec::new(),
    };
    vec![step.face(&torus_surface(step), true, &bounds)]
}

/// The half of that torus on the side `towards` of a plane through the origin, which is along y or z either way.
pub fn half_torus(step: &Step, towards: Point) -> Vec<String> {
    let (away, is_bent) = (opposite(towards), towards[2] == 0.0);
    let circles = if is_bent {
        [3.0, -3.0].map(|x| step.circle([x + 1.0, 0.0, 0.0], [x, 0.0, 0.0], away))
    } else {
        [(4.0, away), (2.0, towards)].map(|(x, axis)| step.circle([x, 0.0, 0.0], O, axis))
    };
    let bounds = |is_forward| circles.each_ref().map(|circle| step.bound(&[(circle, is_forward)]));
    let (plane, mut faces) = (step.plane(O, away), vec![step.face(&torus_surface(step), true, &bounds(false))]);
    faces.extend(bounds(true).chunks(if is_bent { 1 } else { 2 }).map(|bounds| step.face(&plane, true, bounds)));
    faces
}

/// The prism of height 1 over a curve and its chord. `curve` adds the curve at a height, and it runs anticlockwise
/// around the prism between the two `ends`.
pub fn prism(step: &Step, curve: impl Fn(f64) -> String, ends: [[f64; 2]; 2]) -> Vec<String> {
    let [low, high] = [0.0, 1.0].map(|z| ends.map(|[x, y]| step.vertex([x, y, z])));
    let [bottom, top] = [&low, &high].map(|[from, to]| step.edge(from, to, &curve(from.point[2]), true));
    let [under, over] = [&low, &high].map(|[from, to]| step.line(to, from));
    let [first, last] = [0, 1].map(|k| step.line(&low[k], &high[k]));
    let surface = step.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", curve(0.0), step.vector(Z)));
    let across = [ends[0][1] - ends[1][1], ends[1][0] - ends[0][0], 0.0];
    let wall = step.shape("PLANE", [low[0].point, across, Z], &[]);
    vec![
        step.face(&surface, true, &[step.bound(&[(&bottom, true), (&last, true), (&top, false), (&first, false)])]),
        step.face(&wall, true, &[step.bound(&[(&under, true), (&first, true), (&over, false), (&last, false)])]),
        step.flat(O, opposite(Z), &[(&under, false), (&bottom, false)]),
        step.flat(Z, Z, &[(&top, true), (&over, true)]),
    ]
}

/// The dome under z = 1 − x² − y², as the revolution of a spline.
pub fn dome(step: &Step) -> Vec<String> {
    let axis = step.add(format!("AXIS1_PLACEMENT('',{},{})", step.point(O), step.direction(Z)));
    let surface = step.add(format!("SURFACE_OF_REVOLUTION('',{},{axis})", step.bezier(&[X, [0.5, 0.0, 1.0], Z])));
    let rim = step.circle(X, O, Z);
    vec![step.face(&surface, true, &[step.bound(&[(&rim, true)])]), step.flat(O, opposite(Z), &[(&rim, false)])]
}
