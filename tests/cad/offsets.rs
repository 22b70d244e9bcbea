//! Profiles under an offset, and trimming curves on one. The offset points come from differences of values.

use bezkit::Spline;
use bezkit::cad::Outcome;

use crate::{ARCH, TOLERANCE, common, convert, iges, splines, step};

type Point = [f64; 3];

const DISTANCE: f64 = 30.0;
/// In the plane y = 0, and not in any plane.
const LEVEL: [Point; 5] = [[3., 0., 0.], [4., 0., 1.], [2., 0., 2.], [4., 0., 3.], [3., 0., 4.]];
const SKEW: [Point; 5] = [[3., 0., 0.], [4., 2., 1.], [2., -2., 2.], [4., 3., 3.], [3., 0., 4.]];

/// A quartic inside the unit square.
fn trim() -> [Point; 5] {
    ARCH.map(|[x, y, _]| [0.1 + x / 5.0, 0.3 + y / 5.0, 0.0])
}

fn value(spline: &Spline, at: &[f64]) -> Point {
    let value = spline.evaluate(at).unwrap();
    std::array::from_fn(|i| value.get(i).copied().unwrap_or(0.0))
}

fn turned([x, y, z]: Point, angle: f64) -> Point {
    [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos(), z]
}

fn moved([x, y, z]: Point, by: f64) -> Point {
    [x, y + by, z]
}

fn offset(surface: impl Fn(f64, f64) -> Point, [u, v, _]: Point) -> Point {
    let slope = |du: f64, dv: f64| -> Point {
        std::array::from_fn(|i| surface(u + du, v + dv)[i] - surface(u - du, v - dv)[i])
    };
    let (a, b) = (slope(1e-5, 0.0), slope(0.0, 1e-5));
    let normal: Point = std::array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
    std::array::from_fn(|i| surface(u, v)[i] + DISTANCE * normal[i] / common::distance(&normal, &[0.0; 3]))
}

/// Converts a file whose first spline is a quartic trimming curve on the offset of `surface`, which is made from the
/// other splines. With either that curve or the others replaced, the offset must stay within their bound.
#[track_caller]
fn check(file: &str, surface: impl Fn(&[Spline], f64, f64) -> Point) {
    let conversion = convert(file);
    assert!(
        conversion.records.iter().all(|record| !matches!(record.outcome, Outcome::Failed(_))),
        "{:?}\n{file}",
        conversion.records
    );
    let bound = |index: usize| match conversion.records.get(index).map(|record| &record.outcome) {
        Some(Outcome::Reduced { bound }) => *bound,
        _ => 0.0,
    };
    let (before, after) = (splines(file), splines(&conversion.bytes));
    assert!(after.iter().flat_map(Spline::knots).all(|knots| knots.degree() <= 3));
    let point = |curve: &Spline, others: &[Spline], t| offset(|u, v| surface(others, u, v), value(curve, &[t]));
    for (curve, others, bound) in [(&after[0], &before[1..], bound(0)), (&before[0], &after[1..], bound(1))] {
        let gap = |t| common::distance(&point(&before[0], &before[1..], t), &point(curve, others, t));
        let gap = (0..=1000).map(|step| gap(f64::from(step) / 1000.0)).fold(0.0, f64::max);
        assert!(gap <= bound && bound <= TOLERANCE, "{gap} {bound}\n{file}");
        assert!(gap >= bound / 300.0, "the bound {bound} is far above {gap}\n{file}");
    }
}

/// `basis` defines #11 from the points #105 and up. The z axis is #20, and #23 is the unit vector along y.
fn step_file(basis: &str, points: &[Point]) -> String {
    let entities = format!(
        "#10=PCURVE('',#15,#12);
#12=DEFINITIONAL_REPRESENTATION('',(#14),$);
#14=BEZIER_CURVE('',4,(#100,#101,#102,#103,#104),.UNSPECIFIED.,.F.,.F.);
#15=OFFSET_SURFACE('',#11,{DISTANCE:.1},.F.);
#20=AXIS1_PLACEMENT('',#21,$);
#21=CARTESIAN_POINT('',(0.,0.,0.));
#22=DIRECTION('',(0.,1.,0.));
#23=VECTOR('',#22,1.);
{basis}"
    );
    step::file(&entities, &[&trim(), points].concat())
}

const PROFILE: &str = "#16=BEZIER_CURVE('',4,(#105,#106,#107,#108,#109),.UNSPECIFIED.,.F.,.F.);";
const EXTRUSION: &str = "#11=SURFACE_OF_LINEAR_EXTRUSION('',#16,#23);";
const REVOLUTION: &str = "#11=SURFACE_OF_REVOLUTION('',#16,#20);";

fn patch(knots: &str) -> String {
    let net = "2,2,((#105,#106,#107),(#108,#109,#110),(#111,#112,#113)),.UNSPECIFIED.,.F.,.F.,.F.";
    format!("#11=(B_SPLINE_SURFACE({net})BEZIER_SURFACE(){knots});")
}

#[test]
fn a_spline_surface_may_be_rational_and_have_a_pole() {
    let bowl: Vec<_> = (0..9).map(|k| [f64::from(k / 3), f64::from(k % 3), f64::from(k % 2)]).collect();
    let fan = [[0., 0., 0.], [0., 0., 0.], [0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.]];
    let dome = [&fan[..], &[[1., 0., 1.], [1., 1., 1.], [0., 1., 1.]]].concat();
    for points in [bowl, dome] {
        for weights in ["", "RATIONAL_B_SPLINE_SURFACE(((1.,1.,2.),(1.,1.,2.),(2.,2.,4.)))"] {
            check(&step_file(&patch(weights), &points), |others, u, v| value(&others[0], &[u, v]));
        }
    }
}

#[test]
fn a_crease_or_a_fold_has_no_bound() {
    let roof = "#11=B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#105,#106),(#107,#108),(#109,#110)),.UNSPECIFIED.,.F.,.F.,.F.,
        (2,1,2),(2,2),(0.,0.5,1.),(0.,1.),.UNSPECIFIED.);";
    let file = |height| {
        let points: Vec<_> = [(0., 0.), (1., height), (2., 0.)].map(|(x, z)| [[x, 0., z], [x, 1., z]]).concat();
        step_file(roof, &points)
    };
    check(&file(0.0), |others, u, v| value(&others[0], &[u, v]));
    let fold: Vec<_> = (0..9).map(|k| [f64::from(k / 3 % 2), f64::from(k % 3), 0.0]).collect();
    for (file, cause) in [(file(0.1), "creases"), (step_file(&patch(""), &fold), "no bound")] {
        let outcome = convert(file).records.remove(0).outcome;
        assert!(matches!(&outcome, Outcome::Failed(error) if error.to_string().contains(cause)), "{outcome:?}");
    }
}

#[test]
fn step_sweeps_of_a_spline() {
    let mut to_axis = LEVEL;
    to_axis[0][0] = 0.0;
    let weighted = "#16=(B_SPLINE_CURVE(4,(#105,#106,#107,#108,#109),.UNSPECIFIED.,.F.,.F.)BEZIER_CURVE()
        RATIONAL_B_SPLINE_CURVE((1.,2.,1.,1.5,1.)));";
    for (profile, points) in [(PROFILE, LEVEL), (PROFILE, SKEW), (PROFILE, to_axis), (weighted, SKEW)] {
        let file = |sweep| step_file(&format!("{sweep}\n{profile}"), &points);
        check(&file(EXTRUSION), |others, u, v| moved(value(&others[0], &[u]), v));
        check(&file(REVOLUTION), |others, u, v| turned(value(&others[0], &[v]), u));
    }
}

#[test]
fn step_sweeps_of_a_circle_and_a_line() {
    let circle = "#16=CIRCLE('',#17,0.5);#17=AXIS2_PLACEMENT_3D('',#105,#22,#18);#18=DIRECTION('',(1.,0.,0.));";
    let round = |t: f64| [3.0 + 0.5 * t.cos(), 0.0, -0.5 * t.sin()];
    check(&step_file(&format!("{EXTRUSION}{circle}"), &LEVEL), |_, u, v| moved(round(u), v));
    check(&step_file(&format!("{REVOLUTION}{circle}"), &LEVEL), |_, u, v| turned(round(v), u));
    for [x, y] in [[0.6, 0.0], [0.0, 0.6]] {
        let line = format!("#16=LINE('',#105,#17);#17=VECTOR('',#18,1.);#18=DIRECTION('',({x:.1},{y:.1},0.8));");
        check(&step_file(&format!("{REVOLUTION}{line}"), &LEVEL), |_, u, v| turned([3.0 + x * v, y * v, 0.8 * v], u));
    }
}

#[test]
fn a_conic_with_a_2d_placement_lies_in_the_xy_plane() {
    let circle = "#16=CIRCLE('',#17,0.5);#17=AXIS2_PLACEMENT_2D('',#105,#18);#18=DIRECTION('',(1.,0.));";
    let extruded = |direction| step_file(&format!("{EXTRUSION}{circle}"), &LEVEL).replace("(0.,1.,0.)", direction);
    check(&extruded("(0.,0.,1.)"), |_, u, v| [3.0 + 0.5 * u.cos(), 0.5 * u.sin(), v]);
    // Extruded within its own plane, the circle sweeps a surface that folds, and whose normal flips there.
    let outcome = convert(extruded("(1.,0.,0.)")).records.remove(0).outcome;
    assert!(matches!(&outcome, Outcome::Failed(error) if error.to_string().contains("normal")), "{outcome:?}");
}

#[test]
fn a_faulty_offset_or_replica_of_an_unknown_subtype_fails_only_the_spline_on_it() {
    let others = "#30=LINE('',#105,#23);#31=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,#105,1.E999,$);";
    for profile in ["OFFSET_CURVE_3D(#30,$,.F.,#22)", "OFFSET_CURVE_2D(#30,$,.F.)", "CURVE_REPLICA(#30,#31)"] {
        let file = step_file(&format!("{EXTRUSION}#16=({profile}OWN_TYPE());{others}"), &LEVEL);
        let outcome = convert(file).records.remove(0).outcome;
        assert!(matches!(outcome, Outcome::Failed(bezkit::Error::Unsupported(_))), "{outcome:?}");
    }
}

#[test]
fn iges_sweeps_of_a_transformed_spline() {
    let quartic = |points: [Point; 5]| {
        format!(
            "126,4,4,0,0,1,0,0.,0.,0.,0.,0.,1.,1.,1.,1.,1.,1.,1.,1.,1.,1.,{},0.,1.",
            iges::list(points.as_flattened())
        )
    };
    for points in [LEVEL, SKEW] {
        let file = |sweep: &str| {
            let entities = [
                ("142,0,3,5,0,1".into(), 0),
                (format!("140,0.,0.,1.,{DISTANCE:.1},7"), 0),
                (quartic(trim()), 0),
                (sweep.into(), 0),
                // The matrix takes these back to `points`.
                (quartic(points.map(|[x, y, z]| [2.0 * y, 2.0 * z, 2.0 * (x - 7.0)])), 11),
                ("124,0.,0.,0.5,7.,0.5,0.,0.,0.,0.,0.5,0.,0.".into(), 0),
                ("110,0.,0.,0.,0.,0.,1.".into(), 0),
            ];
            iges::file(iges::MILLIMETRE, &entities)
        };
        check(&file("122,9,3.,5.,0."), |others, u, v| moved(value(&others[0], &[u]), 5.0 * v));
        check(&file("120,13,9,0.,6."), |others, u, v| turned(value(&others[0], &[u]), v));
    }
}
