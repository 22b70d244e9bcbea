//! Converting a model within limits on its edges. The new splines are read back and held against the sheet's formula.

use bezkit::cad::{self, Conversion, ConvertOptions, EdgeChange, GapLimit, KinkLimit, Outcome};
use bezkit::{Context, Effort, Options, Spline};

use crate::iges_shapes::{MILLIMETRE, Writer};
use crate::sheets::{SURFACE_X, height, slide};

/// It is coarse for a sheet of 1 mm, so that a fit for the distance alone does harm.
const TOLERANCE: f64 = 0.01;

pub fn limits(change: impl FnOnce(&mut ConvertOptions)) -> ConvertOptions {
    let mut limits = ConvertOptions::default();
    change(&mut limits);
    limits
}

pub fn convert(file: impl AsRef<[u8]>, options: &Options, limits: &ConvertOptions) -> Conversion {
    cad::convert_with(file.as_ref(), options, limits, &Context::new()).unwrap()
}

pub fn splines(file: impl AsRef<[u8]>) -> Vec<Spline> {
    cad::read(file.as_ref(), &Context::new()).unwrap().entities.into_iter().map(|own| own.spline.unwrap()).collect()
}

fn cubic() -> Options {
    Options::new(3, Some(TOLERANCE))
}

fn unlimited() -> ConvertOptions {
    limits(|limits| limits.max_kink = KinkLimit::Off)
}

fn u_of(x: f64) -> f64 {
    (x - SURFACE_X[0]) / (SURFACE_X[1] - SURFACE_X[0])
}

/// The ramp's distance from the plane, its angle with it in degrees, and its curvature, at the far end of their edge.
/// They are largest there.
fn joint(conversion: &Conversion) -> [f64; 3] {
    let ramp = &splines(&conversion.bytes)[0];
    let [before, at, after] = [-1e-4, 0.0, 1e-4].map(|x| ramp.evaluate(&[u_of(x), 1.0]).unwrap()[2]);
    [at, ((after - before) / 2e-4).atan().to_degrees(), (after - 2.0 * at + before) / 1e-8].map(f64::abs)
}

/// The largest distance of the ramp's far side from its surface.
fn side_gap(conversion: &Conversion) -> f64 {
    let splines = splines(&conversion.bytes);
    let gap = |t: f64| {
        let point = splines[2].evaluate(&[t]).unwrap();
        let [at, next] = [0.0, 1e-6].map(|step| splines[0].evaluate(&[u_of(point[0] + step), 1.0]).unwrap()[2]);
        let slopes = [(next - at) / 1e-6, at / 3.0];
        (point[2] - at).abs() / slopes[0].hypot(slopes[1]).hypot(1.0)
    };
    (0..=200).map(|step| gap(f64::from(step) / 200.0)).fold(0.0, f64::max)
}

#[track_caller]
fn assert_sound(conversion: &Conversion) {
    let is_proved = |record: &cad::Record| matches!(record.outcome, Outcome::Reduced { bound } if bound <= TOLERANCE);
    assert!(conversion.records.iter().all(is_proved), "{:?}", conversion.records);
    assert!(conversion.notes.iter().all(|note| !note.contains("edge #")), "{:?}", conversion.notes);
    let ramp = &splines(&conversion.bytes)[0];
    for x in (0..=100).map(|step| f64::from(step) / 100.0) {
        let point = ramp.evaluate(&[u_of(x), 1.0]).unwrap();
        assert!(crate::common::distance(&point, &[x, 1.0, height(x, 1.0)]) <= TOLERANCE);
    }
}

fn smooth_edge(source: &str, conversion: &Conversion, limits: &ConvertOptions) -> EdgeChange {
    let comparison = cad::compare(source.as_bytes(), &conversion.bytes, limits, &Context::new()).unwrap();
    let [edge] = &comparison.edges.into_iter().filter(|edge| edge.was_smooth).collect::<Vec<_>>()[..] else { panic!() };
    edge.clone()
}

#[test]
fn a_spline_stays_tangent_to_a_plane_whichever_way_that_faces() {
    for source in [false, true].map(slide) {
        let free = convert(&source, &cubic(), &unlimited());
        let (kink, edge) = (joint(&free)[1], smooth_edge(&source, &free, &ConvertOptions::default()));
        assert!(kink > 0.3 && edge.has_new_kink, "{kink}");
        assert!((edge.kink[1].unwrap() / kink - 1.0).abs() < 0.1 && edge.kink[0].unwrap() < 1e-9, "{edge:?} {kink}");

        let usual = cad::convert(source.as_bytes(), &cubic(), None, &Context::new()).unwrap();
        assert_sound(&usual);
        assert!(joint(&usual)[1] <= 0.1 && !smooth_edge(&source, &usual, &ConvertOptions::default()).has_new_kink);
        let strict = convert(&source, &cubic(), &limits(|limits| limits.max_kink = KinkLimit::Degrees(0.001)));
        assert_sound(&strict);
        assert!(joint(&strict)[1] <= 0.001);
    }
}

#[test]
fn a_limit_on_kinks_costs_less_than_one_on_all_normals() {
    let strict = convert(slide(false), &cubic(), &limits(|limits| limits.max_kink = KinkLimit::Degrees(0.001)));
    let mut everywhere = cubic();
    everywhere.max_angle = Some(0.001_f64.to_radians());
    let everywhere = convert(slide(false), &everywhere, &unlimited());
    assert!(2 * strict.records[0].points_out < everywhere.records[0].points_out);
}

#[test]
fn the_usual_limit_warns_where_one_that_is_set_fails() {
    let (source, mut few) = (slide(false), cubic());
    few.degree = [1, 1];
    few.max_points = Some(convert(&source, &few, &unlimited()).records[0].points_out);
    let strict = limits(|limits| limits.max_kink = KinkLimit::Degrees(0.1));
    let [usual, strict] = [ConvertOptions::default(), strict].map(|limits| convert(&source, &few, &limits));
    assert!(matches!(usual.records[0].outcome, Outcome::Reduced { .. }) && joint(&usual)[1] > 0.1);
    assert!(usual.notes.iter().any(|note| note.contains("now has a kink of")), "{:?}", usual.notes);
    assert!(matches!(&strict.records[0].outcome, Outcome::Failed(error) if error.to_string().contains("a kink of")));
    assert_eq!(splines(&strict.bytes)[0], splines(&source)[0]);
}

#[test]
fn edges_stay_on_their_faces() {
    let free = convert(slide(false), &cubic(), &unlimited());
    assert!(side_gap(&free) > 1e-3);
    // The file states a resolution of 1e-6 mm.
    for (limit, most) in [(GapLimit::Length(1e-4), 1e-4), (GapLimit::Resolution, 1e-6)] {
        let held = convert(slide(false), &cubic(), &limits(|limits| limits.max_gap = limit));
        assert_sound(&held);
        assert!(side_gap(&held) <= most && joint(&held)[0] <= most, "{} {:?}", side_gap(&held), joint(&held));
    }
}

#[test]
fn curvature_is_kept_on_request_and_else_its_loss_is_reported() {
    let (source, keep) = (slide(false), limits(|limits| limits.keep_curvature = true));
    // Both faces are flat at the edge, so the limit is 5% of one over the part's size, which is above 2 mm.
    let most = 0.05 / 2.0;
    let free = convert(&source, &cubic(), &unlimited());
    assert!(joint(&free)[2] > most && smooth_edge(&source, &free, &unlimited()).has_lost_curvature);
    let kept = convert(&source, &cubic(), &keep);
    assert_sound(&kept);
    assert!(joint(&kept)[2] <= most && !smooth_edge(&source, &kept, &keep).has_lost_curvature);
}

#[test]
fn the_limits_hold_in_every_way_of_converting() {
    let fine = convert(slide(false), &Options::new(3, Some(1e-8)), &unlimited());
    let (mut high, mut simple) = (cubic(), cubic());
    (high.effort, simple.simplify) = (Effort::High, true);
    for trim in [false, true] {
        let limits = limits(|limits| (limits.max_gap, limits.trim) = (GapLimit::Length(1e-3), trim));
        let removed = cad::remove_knots_with(&fine.bytes, TOLERANCE - 1e-8, &limits, &Context::new()).unwrap();
        for conversion in [convert(slide(false), &high, &limits), convert(&fine.bytes, &simple, &limits), removed] {
            assert_sound(&conversion);
            let ([gap, kink, _], ramp) = (joint(&conversion), &conversion.records[0]);
            assert!(gap.max(side_gap(&conversion)) <= 1e-3 && kink <= 0.1, "{gap} {kink}");
            assert!(4 * ramp.points_out < fine.records[0].points_out, "{ramp:?}");
        }
    }
}

#[test]
fn a_result_is_the_same_on_any_threads_and_a_second_run_keeps_it() {
    let all = limits(|all| (all.max_gap, all.keep_curvature, all.trim) = (GapLimit::Length(1e-5), true, true));
    let first = convert(slide(false), &cubic(), &all).bytes;
    let threads = &mut Context::new();
    threads.set_threads(4);
    assert!(cad::convert_with(slide(false).as_bytes(), &cubic(), &all, threads).unwrap().bytes == first);
    assert!(convert(&first, &cubic(), &all).bytes == first);
}

#[test]
fn progress_rises_through_all_stages() {
    for limits in [ConvertOptions::default(), limits(|all| (all.max_gap, all.trim) = (GapLimit::Length(1e-7), true))] {
        let (cx, (sender, receiver)) = (&mut Context::new(), std::sync::mpsc::channel());
        cx.set_progress(Some(Box::new(move |share| sender.send(share).is_ok())));
        cad::convert_with(include_bytes!("../../samples/vase.stp"), &cubic(), &limits, cx).unwrap();
        let shares: Vec<f64> = receiver.try_iter().collect();
        assert!(shares.len() > 2 && shares.is_sorted() && shares[shares.len() - 1] <= 1.0, "{shares:?}");
    }
}

#[test]
fn limits_that_mean_nothing_are_refused() {
    let refusal = |options: &Options, limits| {
        cad::convert_with(slide(false).as_bytes(), options, &limits, &Context::new()).unwrap_err().to_string()
    };
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(refusal(&cubic(), limits(|limits| limits.max_gap = GapLimit::Length(bad))).contains("max_gap"));
        assert!(refusal(&cubic(), limits(|limits| limits.max_kink = KinkLimit::Degrees(bad))).contains("max_kink"));
    }
    assert!(refusal(&Options::new(3, None), limits(|limits| limits.trim = true)).contains("needs a tolerance"));
}

#[test]
fn a_curve_that_leaves_its_face_too_far_to_be_sewn_is_a_new_gap() {
    // Two squares meet at x = 1, where the second one's own curve is lifted.
    let file = |lift: f64| {
        let mut writer = Writer::default();
        for (x, lift) in [(0.0, 0.0), (1.0, lift)] {
            let corners = |z: f64| [[x, 0.0, z], [x + 1.0, 0.0, 0.0], [x + 1.0, 1.0, 0.0], [x, 1.0, z]];
            let (surface, outline) = (writer.patch(corners(0.0)), writer.outline(&corners(lift)));
            let boundary = writer.add(142, 0, format!("0,{surface},0,{outline},2"));
            writer.add(144, 0, format!("{surface},1,0,{boundary}"));
        }
        writer.file(MILLIMETRE, 1e-6)
    };
    let strict = limits(|limits| limits.max_gap = GapLimit::Length(1e-3));
    let edges = cad::compare(file(0.0).as_bytes(), file(0.25).as_bytes(), &strict, &Context::new()).unwrap().edges;
    let opened = edges.iter().filter(|edge| edge.gap[0].is_none());
    let verdicts: Vec<_> = opened.map(|edge| ((100.0 * edge.gap[1].unwrap()).round(), edge.has_new_gap)).collect();
    assert_eq!(verdicts, [(0.0, false), (25.0, true)]);
}
