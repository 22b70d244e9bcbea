//! Parameters that a file states for a spline, inside its domain and outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bezkit::cad::{self, Outcome, Space};
use bezkit::{Context, End, Options, Spline};

use crate::common::distance;
use crate::iges::{self, MILLIMETRE};
use crate::uses::{iges_file, left, quartic, with_form};
use crate::{ARCH, TOLERANCE, convert, converted, splines, step};

/// The arch in powers of t, and its derivative.
fn arch(t: f64) -> [[f64; 3]; 2] {
    let (y, slope) = (t * (12.0 + t * (-42.0 + t * (60.0 - 30.0 * t))), 12.0 + t * (-84.0 + t * (180.0 - 120.0 * t)));
    [[4.0 * t, y, 0.0], [4.0, slope, 0.0]]
}

/// The value of a polynomial cubic at any parameter, by Taylor's formula at the nearest one in the unit interval.
fn continued(cubic: &Spline, t: f64) -> [f64; 3] {
    let (jet, step) = (cubic.derivatives(&[t.clamp(0.0, 1.0)], 3).unwrap(), t - t.clamp(0.0, 1.0));
    [0, 1, 2].map(|k| jet[k] + step * (jet[3 + k] + step / 2.0 * (jet[6 + k] + step / 3.0 * jet[9 + k])))
}

fn with_range([start, end]: [f64; 2]) -> String {
    iges::file(MILLIMETRE, &[(quartic(&format!("{start:E},{end:E}")), 0)])
}

#[test]
fn the_ends_of_a_narrow_range_keep_their_points_and_tangents() {
    for range in [[0.21, 0.77], [0.0, 0.5], [1e-9, 1.0 - 1e-5], [0.4, 0.401]] {
        let result = splines(converted(&with_range(range))).remove(0);
        assert_eq!(result.knots()[0].domain(), [0.0, 1.0]);
        for t in range {
            let (jet, [point, tangent]) = (result.derivatives(&[t], 1).unwrap(), arch(t));
            assert!(distance(&jet[..3], &point) < 2e-14, "{range:?}");
            assert!((jet[4] / jet[3] - tangent[1] / tangent[0]).abs() < 1e-11, "{range:?}");
        }
    }
}

#[track_caller]
fn holds_over(file: &str, [start, end]: [f64; 2]) -> Spline {
    let conversion = convert(file);
    let Outcome::Reduced { bound } = conversion.records[0].outcome else { panic!("{:?}", conversion.records) };
    let result = splines(&conversion.bytes).remove(0);
    for t in (0..=1000).map(|step| start + (end - start) * f64::from(step) / 1000.0) {
        assert!(distance(&continued(&result, t), &arch(t)[0]) <= bound && bound <= TOLERANCE, "{t}");
    }
    result
}

#[test]
fn a_wide_range_keeps_its_ends_and_those_of_the_domain() {
    for range in [[-1e-7, 1.0], [-0.01, 1.02]] {
        let result = holds_over(&with_range(range), range);
        for t in range.into_iter().chain([0.0, 1.0]) {
            assert!(distance(&continued(&result, t), &arch(t)[0]) < 1e-13, "{t}");
        }
    }
    left(&with_range([0.0, 3.0]), "outside its domain");
}

#[test]
fn a_trimmed_curve_may_run_past_the_domain_only_a_little() {
    let file = |end: f64, master: &str| {
        let entities = format!(
            "#10=TRIMMED_CURVE('',#11,(#100,PARAMETER_VALUE(0.)),(#104,PARAMETER_VALUE({end:.2})),.T.,.{master}.);
            #11=BEZIER_CURVE('',4,(#100,#101,#102,#103,#104),.UNSPECIFIED.,.F.,.F.);"
        );
        step::file(&entities, &ARCH)
    };
    holds_over(&file(1.02, "PARAMETER"), [0.0, 1.02]);
    left(&file(3.0, "PARAMETER"), "outside its domain");
    converted(&file(3.0, "CARTESIAN"));
}

#[test]
fn a_trimmed_curve_in_parameter_space_may_run_past_its_domain_only_a_little() {
    let file = |end: f64| {
        let entities = format!(
            "#10=PCURVE('',#12,#13);#12=PLANE('',#20);#13=DEFINITIONAL_REPRESENTATION('',(#14),$);
            #14=TRIMMED_CURVE('',#11,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE({end:.2})),.T.,.PARAMETER.);
            #11=BEZIER_CURVE('',4,(#100,#101,#102,#103,#104),.UNSPECIFIED.,.F.,.F.);
            #20=AXIS2_PLACEMENT_3D('',#21,$,$);#21=CARTESIAN_POINT('',(0.,0.,0.));"
        );
        step::file(&entities, &ARCH.map(|[x, y, _]| [x, y]))
    };
    converted(&file(1.0));
    left(&file(3.0), "outside its domain");
}

/// The bound and the result for the first spline of a file, if its ends are free.
#[track_caller]
fn with_free_ends(file: &str) -> (f64, Spline) {
    let mut options = Options::new(3, Some(TOLERANCE));
    options.ends = Some([End::Free; 2]);
    let conversion = cad::convert(file.as_bytes(), &options, None, &Context::new()).unwrap();
    let Outcome::Reduced { bound } = conversion.records[0].outcome else { panic!("{:?}", conversion.records) };
    (bound, splines(&conversion.bytes).remove(0))
}

/// The curve is closed, and its range runs once round it from the middle of the second quarter.
#[test]
fn a_range_that_goes_round_the_seam_keeps_the_seam_and_its_ends() {
    let knots = "0.,0.,0.,0.,0.,1.,1.,1.,1.,1.";
    let points = "0.,0.,0.,4.,1.,0.,3.,7.,0.,-4.,2.,0.,0.,0.,0.";
    let file = iges::file(MILLIMETRE, &[(format!("126,4,4,0,1,1,0,{knots},1.,1.,1.,1.,1.,{points},0.375,1.375"), 0)]);
    let at = |spline: &Spline, t: f64| spline.evaluate(&[t]).unwrap();
    let (kept, free) = (splines(converted(&file)).remove(0), with_free_ends(&file).1);
    assert!(distance(&at(&kept, 0.375), &at(&splines(&file)[0], 0.375)) < 1e-13);
    for result in [kept, free] {
        assert_eq!(at(&result, 0.0), at(&result, 1.0));
    }
}

/// A line at v = 30 is drawn on each surface, which IGES defines for v between 0 and 1.
#[test]
fn a_sweep_that_is_read_past_its_end_magnifies_a_change() {
    let far = "110,0.,30.,0.,1.,30.,0.";
    let error = |result: &Spline, t: f64| [0, 1, 2].map(|k| continued(result, t)[k] - arch(t)[0][k]);
    let largest = |moved: &dyn Fn(f64) -> [f64; 3]| {
        (0..=1000).map(|step| distance(&moved(f64::from(step) / 1000.0), &[0.0; 3])).fold(0.0, f64::max)
    };
    // The extrusion is C(u) + v (L − C(0)).
    let (bound, result) = with_free_ends(&iges_file(&["122,1,0.,0.,5.", far, "142,0,3,5,0,1"]));
    assert!(largest(&|t| [0, 1, 2].map(|k| error(&result, t)[k] - 30.0 * error(&result, 0.0)[k])) <= bound);
    // The ruled surface is (1 − v) A(u) + v C(u), where C is a composite of the arch alone.
    let ruled = iges_file(&["102,1,1", "110,0.,0.,5.,4.,0.,5.", "118,5,3,0,0", far, "142,0,7,9,0,1"]);
    let (bound, result) = with_free_ends(&with_form(&ruled, 7, 1));
    assert!(largest(&|t| error(&result, t).map(|x| 30.0 * x)) <= bound);
}

/// The surface is (u, v, 0) up to u = 1.5, and 9 higher from there on. The curve crosses that line.
#[test]
fn a_trimming_curve_across_a_tear_is_left() {
    let file = |step: f64| {
        let net = [0.0, 4.0].map(|y| [[0.0, y, 0.0], [1.5, y, 0.0], [1.5, y, step], [4.0, y, step]]);
        let (knots, net) = ("0.,0.,1.5,1.5,4.,4.,0.,0.,4.,4.", iges::list(net.as_flattened().as_flattened()));
        iges_file(&[&format!("128,3,1,1,1,0,0,1,0,0,{knots},{},{net}", iges::list(&[1.0; 8])), "142,0,3,1,0,1"])
    };
    left(&file(9.0), "gaps");
    assert!(matches!(convert(file(0.0)).records[0].outcome, Outcome::Reduced { .. }));
}

#[test]
fn a_surface_that_is_trimmed_far_outside_its_domain_is_left() {
    let points = [0.0, 5.0].map(|z| iges::list(ARCH.map(|[x, y, _]| [x, y, z]).as_flattened())).join(",");
    let knots = "0.,0.,0.,0.,0.,1.,1.,1.,1.,1.,0.,0.,1.,1.";
    let surface = format!("128,4,1,4,1,0,0,1,0,0,{knots},{},{points},0.,1.,0.,1.", iges::list(&[1.0; 10]));
    let file =
        |trim: &str| iges::file(MILLIMETRE, &[(surface.clone(), 0), (trim.into(), 0), ("142,0,1,3,0,1".into(), 0)]);
    left(&file("110,0.,0.,0.,3.,1.,0."), "outside its domain");
    // Two arcs of one circle with the same ends, of which the first stays inside.
    converted(&file("100,0.,2.,0.5,0.9,1.,0.9,0."));
    left(&file("100,0.,2.,0.5,0.9,0.,0.9,1."), "outside its domain");
    // The same for the ellipse 5 x² − 6 x y + 5 y² = 8 about (1.6, 1.6), which reaches 1.6 ± √2.5 in each direction.
    let ellipse = |ends: &str| file(&format!("104,5.,-6.,5.,-6.4,-6.4,2.24,0.,{ends}"));
    let [first, second] = [(-1.5, 1.0), (-1.0, -1.0)].map(|(x, sign): (f64, f64)| {
        format!("{:.15},{:.15}", 1.6 + x, 1.6 + 0.6 * x + sign * (1.6 - 0.64 * x * x).sqrt())
    });
    converted(&ellipse(&format!("{first},{second}")));
    left(&ellipse(&format!("{second},{first}")), "outside its domain");
}

/// The surface is (u³, v, 0) over the unit square, and so nine times as fast at u = 3 as at u = 1.
#[test]
fn a_trimming_curve_outside_the_domain_answers_for_the_speed_there() {
    let net: Vec<_> = (0..8).flat_map(|k| [f64::from(k % 4 / 3), f64::from(k / 4), 0.0]).collect();
    let knots = "0.,0.,0.,0.,1.,1.,1.,1.,0.,0.,1.,1.";
    let surface = format!("128,3,1,3,1,0,0,1,0,0,{knots},{},{}", iges::list(&[1.0; 8]), iges::list(&net));
    let matrix = "124,0.,1.,0.,2.,0.25,0.,0.,0.,0.,0.,1.,0.";
    let entities = [(quartic("0.,1."), 7), (surface, 0), ("142,0,3,1,0,1".into(), 0), (matrix.into(), 0)];
    let file = iges::file(MILLIMETRE, &entities);
    let conversion = convert(&file);
    let Outcome::Reduced { bound } = conversion.records[0].outcome else { panic!("{:?}", conversion.records) };
    let gap = crate::sampled(&splines(&file)[0], &splines(&conversion.bytes)[0], |at| vec![at[0].powi(3), at[1]]);
    assert!(gap <= bound && bound <= TOLERANCE, "{gap} {bound}");
}

/// A square of `size` by `size` cubic spans, of which the first is tiny, with one trimming curve for every four.
fn trimmed_on_a_tiny_span(size: usize) -> String {
    let inner = (1..size).map(|knot| if knot == 1 { 1e-6 } else { knot as f64 });
    let knots: Vec<_> =
        [0.0; 4].into_iter().chain(inner).chain([size as f64; 4]).map(|knot| format!("{knot:E}")).collect();
    let (knots, count) = (knots.join(","), size + 3);
    let net: Vec<_> = (0..count * count).flat_map(|k| [k % count, k / count, k % 2].map(|x| x as f64)).collect();
    let (last, weights) = (count - 1, iges::list(&vec![1.0; count * count]));
    let mut entities =
        vec![(format!("128,{last},{last},3,3,0,0,1,0,0,{knots},{knots},{weights},{}", iges::list(&net)), 0)];
    for _ in 0..size * size / 4 {
        entities.extend([(quartic("0.,1."), 0), (format!("142,0,1,{},0,1", 2 * entities.len() + 1), 0)]);
    }
    iges::file(MILLIMETRE, &entities)
}

/// Progress is reported after a fixed amount of work, so the number of reports measures that without a clock.
#[test]
fn the_work_on_trimming_curves_grows_as_the_file_does() {
    let work = |size: usize| {
        let (mut cx, reports) = (Context::new(), Arc::new(AtomicUsize::new(0)));
        let counter = Arc::clone(&reports);
        cx.set_threads(1);
        cx.set_progress(Some(Box::new(move |_| counter.fetch_add(1, Ordering::Relaxed) < usize::MAX)));
        let entities = cad::read(trimmed_on_a_tiny_span(size).as_bytes(), &cx).unwrap().entities;
        assert!(entities[1..].iter().all(|entity| matches!(entity.space, Space::Parameter { stretch: Some(_), .. })));
        reports.load(Ordering::Relaxed)
    };
    let (small, large) = (work(30), work(90));
    assert!(small > 0 && large <= 15 * small, "{small} {large}");
}

/// The surface is the plane z = 0 with x = 10 u, and the curve runs along its edge u = 0 but for its middle.
#[test]
fn a_distant_trimming_curve_has_a_distance_only_while_it_stays_near_the_domain() {
    let placement = |middle: f64| {
        let surface =
            "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,8.,8.,1.,1.,1.,1.,0.,0.,0.,10.,0.,0.,0.,10.,0.,10.,10.,0.";
        let curve = format!("126,2,1,0,0,1,0,0.,0.,1.,2.,2.,1.,1.,1.,0.,0.,0.,{middle:.2},0.5,0.,0.,8.,0.,0.,2.");
        let entities = [surface.into(), curve, "142,0,1,3,0,1".into()];
        let file = iges::file(MILLIMETRE, &entities.map(|entity| (entity, 0)));
        cad::read(file.as_bytes(), &Context::new()).unwrap().entities[1].placement
    };
    let along_the_edge = placement(0.0);
    assert!(along_the_edge.distance_on_surface(&placement(0.4), 0.4).is_some_and(|bound| (4.0..8.0).contains(&bound)));
    assert_eq!(along_the_edge.distance_on_surface(&placement(-0.4), 0.4), None);
}
