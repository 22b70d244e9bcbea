//! What a file says about a spline besides its numbers is true after a change, and in a new file.

use bezkit::cad::{self, Format, Outcome};
use bezkit::{Context, End, Options, Spline, text};

use crate::common::distance;
use crate::{ARCH, converted, iges, splines, step};

const CURVATURE: &str = ".CONT_SAME_GRADIENT_SAME_CURVATURE.";

fn reduced(file: &str, degree: usize, tolerance: f64, end: Option<End>) -> String {
    let mut options = Options::new(degree, Some(tolerance));
    options.ends = end.map(|end| [end; 2]);
    let conversion = cad::convert(file.as_bytes(), &options, None, &Context::new()).unwrap();
    assert!(
        conversion.records.iter().all(|record| !matches!(record.outcome, Outcome::Failed(_))),
        "{:?}",
        conversion.records
    );
    String::from_utf8(conversion.bytes).unwrap()
}

fn written(record: &str, format: Format) -> String {
    let cx = Context::new();
    String::from_utf8(cad::write(&text::read(record.as_bytes(), &cx).unwrap(), format, 1e-3, &cx).unwrap()).unwrap()
}

/// The parameters of an IGES entity, with its type at 0.
fn numbers(file: &str, entity: usize) -> Vec<f64> {
    iges::parameters(file)[entity].trim_end_matches(';').split(',').map(|word| word.parse().unwrap()).collect()
}

/// A global parameter, by its number in the standard. The delimiter that the first one names is skipped.
fn global(file: &str, number: usize) -> String {
    let section: String = file.lines().filter(|line| &line[72..73] == "G").map(|line| line[..72].trim()).collect();
    section.trim_end_matches(';').split(',').nth(number).unwrap().into()
}

fn gap(curve: &Spline) -> f64 {
    let [start, end] = curve.knots()[0].domain().map(|t| curve.evaluate(&[t]).unwrap());
    distance(&start, &end)
}

/// The wrapped quintic of the case, as IGES.
fn ring() -> String {
    let cx = Context::new();
    let item = text::Item::new("ring", splines(include_str!("cases/closed_flag.stp")).remove(0));
    String::from_utf8(cad::write(&[item], Format::Iges, 1e-3, &cx).unwrap()).unwrap()
}

#[test]
fn a_curve_is_marked_closed_as_long_as_it_is() {
    assert_eq!(numbers(&ring(), 0)[3..7], [0., 1., 1., 1.]);
    for (end, is_closed) in [(None, true), (Some(End::C(0)), true), (Some(End::Free), false)] {
        let file = reduced(include_str!("cases/closed_flag.stp"), 3, 0.01, end);
        assert_eq!(gap(&splines(&file)[0]) < 1e-12, is_closed);
        assert!(file.replace('\n', "").contains(if is_closed { ".T.,.U.," } else { ".F.,.U.," }), "{file}");
        assert_eq!(numbers(&reduced(&ring(), 3, 0.01, end), 0)[4..7], [f64::from(is_closed), 1., 0.]);
    }
}

#[test]
fn each_direction_of_a_surface_has_its_own_flags() {
    let loop_points = ["0 0", "3 1", "2 5", "-4 2", "-3 -1", "0 0"];
    let points = loop_points.map(|xy| format!("{xy} 0 {xy} 5")).join(" ");
    let tube = format!("surface tube 5 1 6 2 0  0 0 0 0 0 0 1 1 1 1 1 1  0 0 1 1  {points}");
    let [step, iges] = [Format::Step, Format::Iges].map(|format| written(&tube, format));
    for (end, flag) in [(None, "T"), (Some(End::Free), "F")] {
        assert!(reduced(&step, 3, 0.01, end).replace('\n', "").contains(&format!(".UNSPECIFIED.,.{flag}.,.F.,.U.")));
        assert_eq!(numbers(&reduced(&iges, 3, 0.01, end), 0)[5..7], [f64::from(flag == "T"), 0.]);
    }
}

#[test]
fn only_a_proof_keeps_a_spline_free_of_crossings() {
    let flags = |points: &[[f64; 3]], stated| {
        let file = step::file(&step::curve(10).replace(".F.,.F.", stated), points);
        converted(&file).replace('\n', "").split_once(".UNSPECIFIED.,").unwrap().1[..7].to_owned()
    };
    assert_eq!(flags(&ARCH, ".F.,.F."), ".F.,.F.");
    let hairpin = [[0., 0., 0.], [5., 0., 0.], [9., 0.001, 0.], [5., 0.002, 0.], [0., 0.002, 0.]];
    assert_eq!(flags(&hairpin, ".F.,.F."), ".F.,.U.");
    assert_eq!(flags(&ARCH, ".U.,.T."), ".U.,.U.");
}

#[test]
fn a_joint_states_only_what_it_has_kept() {
    let file = include_str!("cases/transition_code.stp");
    let code = |file: &str, end| {
        let after = reduced(file, 3, 0.05, end);
        let [first, second] = &splines(&after)[..] else { panic!() };
        assert_eq!(first.evaluate(&[1.0]), second.evaluate(&[0.0]));
        after.split_once("#300=COMPOSITE_CURVE_SEGMENT(").unwrap().1.split(',').next().unwrap().to_owned()
    };
    assert_eq!(code(file, Some(End::C(2))), CURVATURE);
    assert_eq!(code(file, None), ".CONT_SAME_GRADIENT.");
    assert_eq!(code(file, Some(End::C(0))), ".CONTINUOUS.");
    assert_eq!(code(file, Some(End::Free)), ".CONTINUOUS.");
    let trimmed = "#400);#400=TRIMMED_CURVE('',#200,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(0.5)),.T.,.PARAMETER.);";
    assert_eq!(code(&file.replace("#200);", trimmed), Some(End::C(2))), ".CONTINUOUS.");
}

#[test]
fn a_reversed_segment_joins_with_its_start() {
    let segments = |sense| {
        let chain = format!(
            "#10=COMPOSITE_CURVE('',(#12,#13),.F.);#12=COMPOSITE_CURVE_SEGMENT({CURVATURE},{sense},#11);
            #13=COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,#14);#14=POLYLINE('',(#100,#104));"
        );
        step::file(&(chain + &step::curve(11)), &ARCH)
    };
    let mut options = Options::new(3, Some(0.01));
    options.ends = Some([End::C(2), End::C(0)]);
    for (sense, notes) in [(".F.", 0), (".T.", 1)] {
        let conversion = cad::convert(segments(sense).as_bytes(), &options, None, &Context::new()).unwrap();
        let keeps = String::from_utf8(conversion.bytes).unwrap().contains(CURVATURE);
        assert_eq!((conversion.notes.len(), keeps), (notes, notes == 0));
    }
}

#[test]
fn patches_go_on_meeting_and_state_less() {
    let rise = |y: f64| ARCH.map(|[x, z, _]| [x, y, z * (1.0 + y * x / 9.0)]);
    let points = [rise(0.0), rise(1.0), rise(2.0)].concat();
    let patch = |number, first: usize| {
        let rows = (first..first + 5).map(|index| format!("(#{index},#{})", index + 5)).collect::<Vec<_>>().join(",");
        format!("#{number}=BEZIER_SURFACE('',4,1,({rows}),.UNSPECIFIED.,.F.,.F.,.F.);\n")
    };
    let composite = format!(
        "#10=RECTANGULAR_COMPOSITE_SURFACE('',((#11,#12)));#11=SURFACE_PATCH(#13,.DISCONTINUOUS.,{CURVATURE},.T.,.T.);
        #12=SURFACE_PATCH(#14,.DISCONTINUOUS.,.DISCONTINUOUS.,.T.,.T.);"
    );
    let after = reduced(&step::file(&(composite + &patch(13, 100) + &patch(14, 105)), &points), 3, 0.05, None);
    assert!(after.contains("#11=SURFACE_PATCH(#13,.DISCONTINUOUS.,.CONTINUOUS.,.T.,.T.);"), "{after}");
    let [first, second] = &splines(&after)[..] else { panic!() };
    for u in (0..=20).map(|step| f64::from(step) / 20.0) {
        assert!(distance(&first.evaluate(&[u, 1.0]).unwrap(), &second.evaluate(&[u, 0.0]).unwrap()) < 1e-13);
    }
}

#[test]
fn a_plane_curve_is_marked_with_its_normal() {
    let curve = |points: &str| written(&format!("curve c 4 5 0  0 0 0 0 0 1 1 1 1 1  {points}"), Format::Iges);
    // The flag, and the normal up to its sign.
    let plane = |file: &str| {
        let numbers = numbers(file, 0);
        let normal = &numbers[numbers.len() - 6..][..3];
        (numbers[3] == 1.0)
            .then(|| normal.iter().map(|x| (1e9 * x * normal[0].signum()).round() / 1e9).collect::<Vec<_>>())
    };
    // These lie in the plane 3 x + 4 z = 0.
    let tilted = curve("0 0 0  4 3 -3  8 -1 -6  12 3 -9  16 0 -12");
    assert_eq!(plane(&tilted), Some(vec![0.6, 0.0, 0.8]));
    assert_eq!(plane(&reduced(&tilted, 3, 0.01, None)), Some(vec![0.6, 0.0, 0.8]));
    assert_eq!(plane(&curve("0 0 0  1 1 1  2 2 2  4 4 4  5 5 5")), None);
    // One parabola is always plane.
    let twisted = curve("0 0 0  1 3 0.01  2 4 0  3 3 -0.01  4 0 0");
    let parabola = reduced(&twisted, 2, 1.0, Some(End::C(0)));
    assert_eq!((splines(&parabola)[0].count(), plane(&twisted), plane(&parabola).is_some()), (3, None, true));
}

#[test]
fn the_largest_coordinate_covers_the_new_control_points() {
    // The control points of a lower degree lie further from the curve.
    let dome = "curve dome 4 5 0  0 0 0 0 0 1 1 1 1 1  0 0 0  1 9 0  2 9 0  3 9 0  4 0 0";
    let before = written(dome, Format::Iges);
    let after = reduced(&before, 3, 1.0, Some(End::C(0)));
    let largest = splines(&after)[0].points().iter().fold(0.0, |most, x| x.abs().max(most));
    assert!(largest > 9.0 && global(&before, 20) == "9.");
    assert_eq!(global(&after, 20).parse(), Ok(largest));
    assert_eq!(global(&converted(&iges::arch()), 20), "100.");

    let entities = [iges::quartic(), "308,0,1HA,1,1".into(), "408,3,96.,0.,0.,1.".into()];
    assert_eq!(global(&converted(&iges::file(iges::MILLIMETRE, &entities.map(|one| (one, 0)))), 20), "0.");
}

#[test]
fn a_ruled_surface_on_a_changed_rail_is_not_called_developable() {
    let entities = ["118,3,5,0,1".into(), iges::quartic(), "110,0.,0.,1.,4.,0.,1.".into()];
    let file = iges::file(iges::MILLIMETRE, &entities.map(|one| (one, 0)));
    assert_eq!(iges::parameters(&converted(&file))[0], "118,3,5,0,0;");
}

#[test]
fn a_new_file_has_no_date_for_its_model_and_an_owner_for_its_product() {
    let line = "curve line 1 2 0  0 0 1 1  0 0 0  4 0 0";
    assert_eq!(global(&written(line, Format::Iges), 25), "");
    let file = written(line, Format::Step);
    let number = |start: &str| {
        file.lines().find_map(|line| line.split_once('=').filter(|(_, body)| body.starts_with(start))).unwrap().0
    };
    let [owner, role, product] = ["ORGANIZATION(", "ORGANIZATION_ROLE('id owner')", "PRODUCT("].map(number);
    assert_eq!(file.matches(&format!("=APPLIED_ORGANIZATION_ASSIGNMENT({owner},{role},({product}));")).count(), 1);
}
