use std::f64::consts::{FRAC_PI_2, PI};

use bezkit::{Bezier, Context, Continuity, Edge, JointTolerance, Shape, Spline};
use fastrand::Rng;

use crate::common::*;
use crate::{assert_refused, sphere};

const TOLERANCE: JointTolerance = JointTolerance { distance: 1e-9, angle: 1e-7, relative: 1e-7 };

fn class(a: &Spline, edge: Edge, b: &Spline, other_edge: Edge) -> Continuity {
    a.joint(edge, b, other_edge, TOLERANCE, &Context::new()).unwrap().continuity
}

fn spline(shape: Shape, points: Vec<f64>, weights: Option<Vec<f64>>) -> Spline {
    let bezier = Bezier::new(shape, points.len() / shape.count(), points, weights).unwrap();
    Spline::from_bezier(&bezier, &[[0.0, 1.0]; 2][..shape.directions()]).unwrap()
}

const BEFORE: [[f64; 2]; 4] = [[-3.0, 0.0], [-2.0, 1.0], [-1.0, 0.0], [0.0, 0.0]];

/// The slides' conditions on the control points after a joint.
const AFTER: [([[f64; 2]; 4], Continuity); 8] = [
    ([[0.0, 0.1], [1.0, 0.0], [2.0, 1.0], [5.0, 5.0]], Continuity::None),
    ([[0.0, 0.0], [1.0, 1.0], [2.0, 1.0], [5.0, 5.0]], Continuity::C0),
    ([[0.0, 0.0], [-1.0, 0.0], [-2.0, 1.0], [5.0, 5.0]], Continuity::C0),
    ([[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [5.0, 5.0]], Continuity::G1),
    ([[0.0, 0.0], [0.0, 0.0], [2.0, 0.0], [5.0, 5.0]], Continuity::G1),
    ([[0.0, 0.0], [1.0, 0.0], [2.0, -1.0], [5.0, 5.0]], Continuity::C1),
    ([[0.0, 0.0], [2.0, 0.0], [3.0, 4.0], [5.0, 5.0]], Continuity::G2),
    ([[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [5.0, 5.0]], Continuity::C2),
];

#[test]
fn curves_meet_as_the_slides_say() {
    let curve = |points: [[f64; 2]; 4]| spline(Shape::Curve(3), points.concat(), None);
    for (mut after, expected) in AFTER {
        assert_eq!(class(&curve(BEFORE), Edge::UEnd, &curve(after), Edge::UStart), expected);
        after.reverse();
        assert_eq!(class(&curve(after), Edge::UEnd, &curve(BEFORE), Edge::UEnd), expected);
    }
    let corner = curve(BEFORE).joint(Edge::UEnd, &curve(AFTER[1].0), Edge::UStart, TOLERANCE, &Context::new());
    assert!((corner.unwrap().angle - PI / 4.0).abs() < 1e-15);
    assert_refused(curve(BEFORE).joint(Edge::VEnd, &curve(BEFORE), Edge::UEnd, TOLERANCE, &Context::new()), "no edge");
    assert_refused(
        curve(BEFORE).joint(Edge::UEnd, &sphere(1.0), Edge::UEnd, TOLERANCE, &Context::new()),
        "cannot meet",
    );
}

#[test]
fn extrusions_meet_as_their_curves_do_whichever_way_the_edge_runs() {
    for (after, expected) in AFTER {
        let before = BEFORE.iter().flat_map(|&[x, y]| [x, y, 0.0, x + 1.0, y, 2.0]).collect();
        let top = after.iter().flat_map(|&[x, y]| [x + 1.0, y, 2.0]);
        let after: Vec<f64> = top.chain(after.iter().flat_map(|&[x, y]| [x, y, 0.0])).collect();
        for weights in [None, Some([[1.0; 4], [3.0; 4]].concat())] {
            let (a, b) = (
                spline(Shape::Patch(3, 1), Vec::clone(&before), None),
                spline(Shape::Patch(1, 3), after.clone(), weights),
            );
            assert_eq!(class(&a, Edge::UEnd, &b, Edge::VStart), expected);
        }
    }
}

#[test]
fn the_parts_of_a_surface_are_c2_and_a_sphere_s_seam_is_g2() {
    let patch = random_bezier(&mut Rng::with_seed(1), Shape::Patch(4, 3), 3, true);
    let [low, high] = Spline::from_bezier(&patch, &[[0.0, 1.0]; 2]).unwrap().split(1, 0.3, &Context::new()).unwrap();
    assert_eq!(class(&low, Edge::VEnd, &high, Edge::VStart), Continuity::C2);
    assert_eq!(
        class(&low, Edge::VEnd, &high.split(0, 0.5, &Context::new()).unwrap()[0], Edge::VStart),
        Continuity::None
    );
    let ball = sphere(3.0);
    assert_eq!(class(&ball, Edge::UStart, &ball, Edge::UEnd), Continuity::G2);
    // A cylinder under a hemisphere, with its seam elsewhere.
    let wall = spline(Shape::Curve(1), vec![0.0, 3.0, -1.0, 0.0, 3.0, 0.0], None);
    let cylinder = wall.revolve([0.0; 3], [0.0, 0.0, 1.0], 4.0 * FRAC_PI_2, &Context::new()).unwrap();
    assert_eq!(
        class(&cylinder, Edge::VEnd, &ball.split(1, 0.0, &Context::new()).unwrap()[1], Edge::VStart),
        Continuity::G1
    );
}
