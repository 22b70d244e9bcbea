//! Splines that conform already, in a model that is simplified or given a count of points.

use bezkit::cad::{self, Conversion, Format, Outcome};
use bezkit::text::Item;
use bezkit::{Context, MAX_DEGREE, Options, Spline};

use crate::common::distance;
use crate::iges::{self, MILLIMETRE};
use crate::{TOLERANCE, sampled, splines, step};

const STEPS: usize = 100;

fn places() -> impl Iterator<Item = f64> {
    (0..=STEPS).map(|step| step as f64 / STEPS as f64)
}

/// Chords of the parabola (t, t²), as an IGES entity that states `range`. Six decimals hold them exactly.
fn iges_chords(range: &str) -> String {
    let knots: String = places().map(|t| format!("{t:.2},")).collect();
    let points: String = places().map(|t| format!("{t:.2},{:.6},0.,", t * t)).collect();
    format!("126,{STEPS},1,0,0,1,0,0.,{knots}1.,{}{points}{range}", "1.,".repeat(STEPS + 1))
}

/// Chords of (10 t, 10 t²) as entity #11, which `entities` use.
fn step_chords<const N: usize>(entities: &str) -> String {
    let list = |words: Vec<String>| words.join(",");
    let points: Vec<[f64; N]> = places().map(|t| std::array::from_fn(|c| [10.0 * t, 10.0 * t * t, 0.0][c])).collect();
    let curve = format!(
        "#11=B_SPLINE_CURVE_WITH_KNOTS('',1,({}),.UNSPECIFIED.,.F.,.F.,(2,{}2),({}),.UNSPECIFIED.);",
        list((0..=STEPS).map(|index| format!("#{}", 100 + index)).collect()),
        "1,".repeat(STEPS - 1),
        list(places().map(|t| format!("{t:.2}")).collect()),
    );
    step::file(&format!("{entities}\n{curve}"), &points)
}

fn simplifying(degree: usize, tolerance: f64) -> Options {
    let mut options = Options::new(degree, Some(tolerance));
    options.simplify = true;
    options
}

fn convert(file: impl AsRef<[u8]>, options: &Options) -> Conversion {
    cad::convert(file.as_ref(), options, None, &Context::new()).unwrap()
}

/// The one spline of a file, before and after. It must lose points, and `scale` times its move must be within the bound.
#[track_caller]
fn simplified(file: impl AsRef<[u8]>, options: &Options, scale: f64) -> [Spline; 2] {
    let conversion = convert(&file, options);
    let Outcome::Reduced { bound } = conversion.records[0].outcome else { panic!("{:?}", conversion.records) };
    let [before, after] = [splines(&file).remove(0), splines(&conversion.bytes).remove(0)];
    let gap = scale * sampled(&before, &after, |point| point);
    assert!(gap <= bound && Some(bound) <= options.tolerance, "{gap} {bound}");
    assert!(after.count() < before.count());
    [before, after]
}

#[track_caller]
fn stays(file: impl AsRef<[u8]>, options: &Options) {
    let conversion = convert(&file, options);
    assert_eq!(conversion.records[0].outcome, Outcome::Unchanged);
    assert_eq!(conversion.bytes, file.as_ref());
}

#[test]
fn the_highest_degree_stands_for_that_of_each_spline() {
    let file = iges::file(MILLIMETRE, &[(iges_chords("0.,1."), 0)]);
    stays(&file, &Options::new(3, Some(TOLERANCE)));
    assert_eq!(simplified(&file, &simplifying(MAX_DEGREE, TOLERANCE), 1.0)[1].knots()[0].degree(), 1);
    assert!(simplified(&file, &simplifying(3, TOLERANCE), 1.0)[1].count() <= 6);
}

#[test]
fn the_ends_of_a_stated_range_stay() {
    let file = iges::file(MILLIMETRE, &[(iges_chords("0.21,0.77"), 0)]);
    for degree in [1, 3] {
        let [_, after] = simplified(&file, &simplifying(degree, TOLERANCE), 1.0);
        for t in [0.21, 0.77] {
            assert!(distance(&after.evaluate(&[t]).unwrap(), &[t, t * t, 0.0]) < 1e-14);
        }
    }
}

#[test]
fn the_tolerance_holds_after_a_scale() {
    let replica = "#10=CURVE_REPLICA('',#11,#22);#21=CARTESIAN_POINT('',(0.,0.,0.));
        #22=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,#21,40.,$);";
    simplified(step_chords::<3>(replica), &simplifying(1, 0.5), 40.0);
}

#[test]
fn a_trimming_curve_is_measured_on_its_surface() {
    // A step in u is 50 times as long on this cylinder, and one in v is as long as it is.
    let file = step_chords::<2>(
        "#10=PCURVE('',#12,#13);#12=CYLINDRICAL_SURFACE('',#20,50.);#13=DEFINITIONAL_REPRESENTATION('',(#11),$);
        #20=AXIS2_PLACEMENT_3D('',#21,$,$);#21=CARTESIAN_POINT('',(0.,0.,0.));",
    );
    let [before, after] = simplified(file, &simplifying(3, 0.5), 1.0);
    assert!(sampled(&before, &after, |at| vec![50.0 * at[0].cos(), 50.0 * at[0].sin(), at[1]]) <= 0.5);
}

#[test]
fn a_seam_stays_closed() {
    let cx = &Context::new();
    let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0).unwrap();
    let mut fine = Options::new(3, Some(1e-6));
    fine.polynomial = true;
    let ring = circle.reduce(&fine, cx).unwrap().spline;
    let points = ring.points().chunks(3).flat_map(|point| [point[0], point[1], 0.0, point[0], point[1], 2.0]).collect();
    let across = bezkit::Knots::new(1, vec![0.0, 0.0, 1.0, 1.0]).unwrap();
    let tube = Spline::new(vec![ring.knots()[0].clone(), across], 3, points, None).unwrap();
    for format in [Format::Step, Format::Iges] {
        let file = cad::write(&[Item::new("tube", tube.clone())], format, TOLERANCE, cx).unwrap();
        let [_, after] = simplified(file, &simplifying(MAX_DEGREE, TOLERANCE), 1.0);
        assert_eq!(after.points()[..6], after.points()[after.points().len() - 6..]);
    }
}

#[test]
fn a_spline_stays_if_nothing_is_saved_or_nothing_is_proved() {
    stays(step::arch(), &simplifying(4, TOLERANCE));
    // Each vertex is 1e-4 from the chord between its neighbours.
    stays(iges::file(MILLIMETRE, &[(iges_chords("0.,1."), 0)]), &simplifying(1, 1e-6));
    let unknown = step_chords::<3>("#10=WARPED_CURVE('',#11,2.);");
    stays(&unknown, &simplifying(3, 0.1));
    let mut options = simplifying(3, 0.1);
    options.max_points = Some(STEPS);
    assert!(matches!(convert(&unknown, &options).records[0].outcome, Outcome::Failed(_)));
}

#[test]
fn a_degree_that_is_too_high_is_lowered_even_if_that_costs_points() {
    let record = convert(step::arch(), &simplifying(3, TOLERANCE)).records.remove(0);
    assert!(matches!(record.outcome, Outcome::Reduced { .. }) && record.degree_out == [3] && record.points_out > 5);
}

#[test]
fn a_count_of_points_inflates_only_what_must_change() {
    let with_points = |degree| {
        let mut options = Options::new(degree, None);
        options.points = Some([11; 2]);
        options
    };
    stays(step::arch(), &with_points(4));
    assert_eq!(convert(step::arch(), &with_points(3)).records[0].points_out, 11);
    let record = convert(iges::file(MILLIMETRE, &[(iges_chords("0.,1."), 0)]), &with_points(1)).records.remove(0);
    // Chords of length h = 0.1 are within h²/4 of t².
    assert!(matches!(record.outcome, Outcome::Reduced { bound } if bound <= 0.01 / 3.0) && record.points_out == 11);
}

#[test]
fn the_patches_of_a_composite_surface_are_not_simplified() {
    // The middle row lies halfway between the others, so it could go.
    let points = [0.0, 1.0, 2.0].map(|x| [[x, 0.0, 0.0], [x, 1.0, x]]);
    let patch =
        "#13=B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#100,#101),(#102,#103),(#104,#105)),.UNSPECIFIED.,.F.,.F.,.F.,
        (2,1,2),(2,2),(0.,1.,2.),(0.,1.),.UNSPECIFIED.);";
    let file = |user: &str| step::file(&format!("{user}\n{patch}"), points.as_flattened());
    let options = simplifying(1, TOLERANCE);
    assert_eq!(simplified(file("#10=GEOMETRIC_SET('',(#13));"), &options, 1.0)[1].count(), 4);
    let composite = "#10=RECTANGULAR_COMPOSITE_SURFACE('',((#11,#12)));
        #11=SURFACE_PATCH(#13,.DISCONTINUOUS.,.CONTINUOUS.,.T.,.T.);
        #12=SURFACE_PATCH(#13,.DISCONTINUOUS.,.DISCONTINUOUS.,.T.,.F.);";
    stays(file(composite), &options);
}

#[test]
fn watertight_neighbours_meet_even_if_only_one_gains() {
    let cx = &Context::new();
    let strip = |name: &str, side: f64, zigzag: f64| {
        let along = bezkit::Knots::new(1, [0.0].into_iter().chain(places()).chain([1.0]).collect()).unwrap();
        let across = bezkit::Knots::new(1, vec![0.0, 0.0, 1.0, 1.0]).unwrap();
        let row = |(step, t): (usize, f64)| [t, 0.0, 0.1 * t * t, t, side, zigzag * (step % 2) as f64];
        Item::new(
            name,
            Spline::new(vec![along, across], 3, places().enumerate().flat_map(row).collect(), None).unwrap(),
        )
    };
    let file = cad::write(&[strip("smooth", 1.0, 0.0), strip("rough", -1.0, 1.0)], Format::Step, 0.01, cx).unwrap();
    let mut options = simplifying(1, 0.01);
    options.watertight = true;
    let after = splines(convert(file, &options).bytes);
    assert!(after[0].count() < STEPS && after[1].count() > 2 * STEPS);
    for t in places() {
        assert!(distance(&after[0].evaluate(&[t, 0.0]).unwrap(), &after[1].evaluate(&[t, 0.0]).unwrap()) < 1e-14);
    }
}
