//! The splines of drawings, under their inserts and their unit.

use bezkit::cad::{self, ConvertOptions, Document, Outcome};
use bezkit::{Context, End, Error, Options};

use crate::drawing::{KNOTS, POINTS, arch, block, drawing, drawing_in, shorthand, spline};
use crate::{TOLERANCE, convert, converted, converted_through, line_of, refused, splines};

/// The control points of a closed quartic, each once.
const RING: &str = "10=4 20=0 10=0 20=4 10=-4 20=0 10=0 20=-4 10=3 20=-3";

fn knots(values: std::ops::RangeInclusive<i32>) -> String {
    values.map(|knot| format!("40={knot} ")).collect()
}

fn hatch(plane: &str, after_edge: &str) -> String {
    format!(
        "0=HATCH 5=C1 100=AcDbEntity 8=fill 100=AcDbHatch 10=0 20=0 {plane} 2=SOLID 70=1 71=0 91=1 92=1 93=2
         72=1 10=4 20=0 11=0 21=0 72=4 94=4 73=0 74=0 95=10 96=5 {KNOTS} {POINTS} {after_edge}
         75=0 76=1 98=1 10=2 20=1 "
    )
}

pub fn samples() -> [String; 4] {
    let inserts = "0=INSERT 2=a 10=1 20=2 41=-2 42=3 50=30 210=0 220=1 230=1 70=2 71=2 44=5 45=5 0=DIMENSION 2=b 12=1";
    let blocks = block("A", &format!("10=1 20=1 {}", arch())) + &block("b", "0=INSERT 2=A 43=0");
    let ring = format!("70=15 71=4 72=6 73=5 42=0.1 43=0.1 {} 41=1 41=2 41=1 41=3 41=1 {RING}", knots(0..=5));
    [
        drawing("", &arch()),
        drawing(&blocks, inserts),
        drawing("", &hatch("30=2 210=0 220=0 230=-1", "97=2 11=0 21=0 11=4 21=0 12=1 22=3 13=1 23=-3 97=1 330=A1")),
        drawing_in(1, "", &spline(&format!("{ring} 1001=BEZKIT 1000=ring\\U+00E4"))),
    ]
}

fn failure(file: &str) -> String {
    let conversion = convert(file);
    let Outcome::Failed(error) = &conversion.records[0].outcome else { panic!("{:?}", conversion.records) };
    assert_eq!(conversion.bytes, file.as_bytes());
    error.to_string()
}

/// The groups of a converted drawing before the first knot of its spline.
fn head(file: impl AsRef<[u8]>) -> String {
    let groups = shorthand(file.as_ref());
    groups.split_once("100=AcDbSpline ").unwrap().1.split_once(" 40=").unwrap().0.to_owned()
}

/// The names of the curves that a drawing shows, and their points at the parameter 1.
fn shown(file: &str) -> Vec<(String, Vec<f64>)> {
    let items = Document::read_placed(file.as_bytes(), &Context::new()).unwrap().items;
    items.iter().map(|item| (item.name.clone(), item.geometry().unwrap().derivatives(&[1.0], 0).unwrap())).collect()
}

#[test]
fn dxf_units_scale_the_spline() {
    let survey_foot = 304.800_609_601_219_2;
    let units = [
        (1, 25.4),
        (2, 12.0 * 25.4),
        (3, 63360.0 * 25.4),
        (5, 10.0),
        (6, 1e3),
        (7, 1e6),
        (8, 25.4e-6),
        (9, 0.0254),
        (10, 36.0 * 25.4),
        (11, 1e-7),
        (13, 1e-3),
        (16, 1e5),
        (20, 3.085_677_581_491_367e19),
        (21, survey_foot),
        (24, 5280.0 * survey_foot),
    ];
    for (code, millimetres) in units {
        let middle = splines(drawing_in(code, "", &arch()))[0].evaluate(&[0.5]).unwrap();
        assert!((middle[1] / millimetres - 1.125).abs() < 1e-14, "{code}");
    }
    assert!(convert(converted(&drawing_in(1, "", &arch()))).notes.is_empty());
    for file in [drawing_in(0, "", &arch()), drawing("", &arch()).replace("$INSUNITS", "$LUNITS")] {
        assert_eq!(splines(&file), splines(drawing("", &arch())));
        assert_eq!(convert(&file).notes, ["the drawing states no unit, so it counts as millimetres"]);
    }
    refused(&drawing_in(25, "", &arch()), 12, &["$INSUNITS is 25"]);
}

#[test]
fn dxf_inserts_scale_the_bound() {
    let blocks = block("Inner", &arch()) + &block("outer", "0=INSERT 2=INNER 41=-2 42=10 43=0");
    let nested =
        drawing(&blocks, "0=INSERT 2=inner 0=INSERT 2=Outer 41=3 42=3 50=90 70=9 44=1 0=INSERT 2=missing 41=1e9");
    converted_through(&nested, |point| vec![-30.0 * point[1], -6.0 * point[0]]);

    // A block that is only shown smaller needs fewer points than one that is never inserted.
    let small = drawing(&block("a", &arch()), "0=INSERT 2=a 41=0.01 42=0.01 43=0.01");
    let small = converted_through(&small, |point| point.iter().map(|x| 0.01 * x).collect());
    assert!(splines(small)[0].count() < splines(converted(&drawing(&block("a", &arch()), "")))[0].count());
    converted(&drawing(&block("*D1", &arch()), "0=INSERT 2=*D1 41=0.01 42=0.01 43=0.01 0=DIMENSION 2=*D1 41=0.25"));
}

#[test]
fn dxf_scale_of_z_counts_only_for_splines_that_can_move_along_it() {
    let scale = |blocks: &str| {
        let file = drawing(blocks, "0=INSERT 2=a 41=2 42=2 43=100");
        cad::read(file.as_bytes(), &Context::new()).unwrap().entities[0].placement.scale[1]
    };
    let raised = arch().replace(" 10=", " 30=0.1 10=").replacen("30=0.1", "", 1) + "30=0.1";
    let (twisted, upright) = (arch() + "30=1", "210=1 220=0 230=0");
    assert_eq!([&arch(), &raised, &twisted].map(|entity| scale(&block("a", entity))), [2.0, 100.0, 100.0]);
    assert_eq!(["", "30=1", upright].map(|plane| scale(&block("a", &hatch(plane, "")))), [2.0, 100.0, 100.0]);
    let nested = |plane| block("b", &arch()) + &block("a", &format!("0=INSERT 2=b 50=20 {plane}"));
    assert_eq!(["230=-1", upright].map(|plane| scale(&nested(plane))), [2.0, 100.0]);
    let stretched = drawing(&block("a", &arch()), "0=INSERT 2=a 43=1e30");
    assert!(splines(converted(&stretched))[0].points().chunks(3).all(|point| point[2] == 0.0));
}

#[test]
fn dxf_arrowheads_have_no_bound() {
    let tables = crate::drawing::text("0=SECTION 2=TABLES 0=BLOCK_RECORD 5=1F 2=tip 0=ENDSEC");
    let file = tables + &drawing(&block("tip", &arch()), "0=MULTILEADER 342=1F 42=50");
    assert!(failure(&file).contains("a leader"));
}

#[test]
fn dxf_inserts_place_each_copy() {
    // From the base point, the end of the arch is (3, -1). It is scaled to (6, -3), and turned to (3, 6).
    let blocks = block("a", &format!("10=1 20=1 {}", arch())) + &block("unused", &arch().replace("A1", "A2"));
    let turned = "0=INSERT 2=a 10=100 20=200 30=7 41=2 42=3 50=90";
    let paper = "0=INSERT 67=1 2=unused";
    let file = drawing_in(5, &blocks, &format!("{turned} 70=2 44=10 {paper} {turned} 210=0 220=0 230=-1"));
    let ends = [[1030.0, 2060.0, 70.0], [1030.0, 2160.0, 70.0], [-1030.0, 2060.0, -70.0]];
    assert_eq!(shown(&file), [1, 2, 3].map(|copy| (format!("#A1@{copy}"), ends[copy - 1].to_vec())));
    let notes = Document::read_placed(file.as_bytes(), &Context::new()).unwrap().notes;
    assert_eq!(notes, ["the spline #A2 is left out, since model space does not show it"]);

    // Without a spline in model space, a sheet of paper takes its place, or else the blocks as they are defined.
    assert_eq!(shown(&drawing(&blocks, paper)), [("#A2".into(), vec![4.0, 0.0, 0.0])]);
    let library = drawing(&(blocks + &block("outer", "0=INSERT 2=unused 10=1")), "");
    assert_eq!(shown(&library), [("#A1".into(), vec![4.0, 0.0, 0.0]), ("#A2".into(), vec![5.0, 0.0, 0.0])]);

    // The plane with the normal x has the axes y and z.
    assert_eq!(shown(&drawing("", &hatch("30=2 210=5 220=0 230=0", ""))), [("#C1:1".into(), vec![2.0, 4.0, 0.0])]);
}

#[test]
fn dxf_inserts_past_the_limit_or_in_a_circle_are_refused() {
    let twice = |level: usize| block(&format!("b{level}"), &format!("0=INSERT 2=b{} ", level - 1).repeat(2));
    let nested = drawing(&(block("b0", &arch()) + &(1..=5000).map(twice).collect::<String>()), "0=INSERT 2=b5000");
    converted(&nested);
    for file in [nested, drawing(&block("a", &arch()), "0=INSERT 2=a 70=30000 71=30000 44=1 45=1")] {
        let error = Document::read_placed(file.as_bytes(), &Context::new()).unwrap_err();
        assert!(matches!(&error, Error::LimitExceeded(message) if message.contains("1000000")), "{error}");
    }
    let circle = drawing(&block("a", &format!("{} 0=INSERT 5=B1 2=A", arch())), "");
    refused(&circle, line_of(&circle, "INSERT"), &["#B1", "the block \"a\"", "circular"]);
}

#[test]
fn dxf_fit_data_and_contradicting_flags_go() {
    let fit = "12=1 22=3 32=0 13=1 23=-3 33=0 11=0 21=0 31=0 11=4 21=0 31=0";
    let stated = format!("210=0 220=0 230=1 70=1065 71=4 72=10 73=5 74=2 42=0.5 43=1e-9 44=0 {KNOTS} {POINTS} {fit}");
    let new = converted(&drawing("", &spline(&stated)));
    let (count, head) = (splines(&new)[0].count(), head(&new));
    let start = format!("210=0 220=0 230=1 70=8 71=3 72={} 73={count} 74=0 42=", count + 4);
    let knot_tolerance = head.strip_prefix(&start).and_then(|rest| rest.strip_suffix(" 43=1e-9 44=0"));
    assert!(knot_tolerance.is_some_and(|word| word.parse::<f64>().unwrap() <= 1e-8), "{head}");
    assert!(![" 11=", " 12=", " 13=", " 33="].iter().any(|code| shorthand(new.as_bytes()).contains(code)));
}

#[test]
fn dxf_gains_a_knot_tolerance_where_the_usual_one_is_too_wide() {
    assert!(!head(converted(&drawing("", &arch()))).contains("42="));
    assert!(head(converted(&drawing_in(7, "", &arch()))).contains(" 42=1e-1"));
}

#[test]
fn dxf_closed_splines_are_read_in_each_form_and_stay_closed() {
    let ring = |knots: String, points: &str| drawing("", &spline(&format!("70=3 71=4 {knots} {points}")));
    let wrapped = ring(knots(-4..=9), &format!("{RING} 10=4 20=0 10=0 20=4 10=-4 20=0 10=0 20=-4"));
    // At a knot, a uniform quartic has the weights 1, 11, 11 and 1 in 24.
    let start = splines(&wrapped)[0].evaluate(&[0.0]).unwrap();
    assert!(crate::common::distance(&start, &[-40.0 / 24.0, 40.0 / 24.0, 0.0]) < 1e-14);
    for file in [&wrapped, &ring(knots(-4..=9), RING), &ring(knots(0..=5), RING)] {
        assert_eq!(splines(file), splines(&wrapped));
        assert!(head(converted(file)).starts_with("70=1 71=3 72="));
    }
}

#[test]
fn dxf_weights_are_read_in_each_order() {
    let file = |groups: &str| drawing("", &spline(&format!("71=4 {KNOTS} {groups}")));
    let run = file(&format!("70=4 41=1 41=2 41=4 41=2 41=1 {POINTS}"));
    let mixed = file("10=0 20=0 41=1 10=1 20=3 41=2 10=2 20=-1 41=4 10=3 20=3 41=2 10=4 20=0 41=1");
    assert_eq!(splines(&run), splines(&mixed));
    assert!((splines(&run)[0].evaluate(&[0.5]).unwrap()[1] - 24.0 / 42.0).abs() < 1e-15);
    let mut options = Options::new(4, Some(TOLERANCE));
    options.polynomial = true;
    for file in [mixed, file(&format!("70=4 41=2 41=2 41=2 41=2 41=2 {POINTS}")), file(&format!("70=4 {POINTS}"))] {
        converted(&file);
        let new = cad::convert(file.as_bytes(), &options, None, &Context::new()).unwrap().bytes;
        assert!(shorthand(&new).contains(" 70=0") && !shorthand(&new).contains(" 41="), "{}", shorthand(&new));
    }
}

#[test]
fn dxf_helix_keeps_its_own_data() {
    let helix = "100=AcDbHelix 90=29 91=63 10=1 20=2 30=0 11=4 21=0 31=0 12=0 22=0 32=1 40=2.5 41=3 42=1.5 290=1 280=1";
    let file = drawing("", &(arch().replace("0=SPLINE", "0=HELIX") + helix));
    assert_eq!(splines(&file), splines(drawing("", &arch())));
    assert!(shorthand(converted(&file).as_bytes()).contains(&format!("10=4.0 20=0.0 30=0.0 {helix}")));
}

#[test]
fn dxf_hatch_edges_keep_their_ends_and_what_follows_them() {
    let fit = "97=2 11=0 21=0 11=4 21=0 12=1 22=3 13=1 23=-3";
    let sources = "97=2 330=A1 330=A2";
    let cases = [
        (sources.to_owned(), sources.to_owned()),
        (format!("97=0 {sources}"), format!("97=0 {sources}")),
        (format!("{fit} {sources}"), format!("97=0 {sources}")),
    ];
    let mut free = Options::new(3, Some(TOLERANCE));
    free.ends = Some([End::Free; 2]);
    for (before, after) in cases {
        let file = drawing("", &hatch("30=5 210=0 220=3 230=4", &before));
        converted(&file);
        let new = shorthand(&cad::convert(file.as_bytes(), &free, None, &Context::new()).unwrap().bytes);
        assert!(
            new.contains("72=1 10=4 20=0 11=0 21=0 72=4 94=3 73=0 74=0 95=") && new.contains("40=1.0 10=0.0 20=0.0 ")
        );
        assert!(new.contains(&format!(" 10=4.0 20=0.0 {after} 75=0 76=1 98=1 10=2 20=1 ")), "{new}");
    }
    converted(&drawing("", &hatch("", "").replace("0=HATCH", "0=MPOLYGON")));
}

#[test]
fn dxf_splines_without_a_certain_shape_are_left_and_named() {
    let fitted = spline("70=8 71=3 72=0 73=0 74=3 11=0 21=0 11=1 21=1 11=2 21=0");
    assert!(failure(&drawing("", &fitted)).contains("only fit points"));
    assert!(failure(&drawing("", &spline(&format!("71=4 {POINTS}")))).contains("no knots"));
    assert!(failure(&drawing("", &spline(&format!("71=5 {KNOTS} {POINTS}")))).contains("10 knots"));
    assert!(failure(&drawing("", &spline(&format!("71=4 {KNOTS} {POINTS} 41=1 41=2")))).contains("2 weights"));

    // The second spline has no handle to itself, so it is counted.
    let records = convert(drawing("", &(fitted + &arch()))).records;
    assert_eq!([records[0].name.as_str(), &records[1].name], ["#A1", "spline2"]);
    assert!(matches!(records[1].outcome, Outcome::Reduced { .. }));
}

#[test]
fn dxf_has_no_resolution_and_no_edges() {
    let (file, cx) = (drawing("", &(hatch("", "") + &arch())), &Context::new());
    let error = cad::convert(file.as_bytes(), &Options::new(3, Some(1.0)), Some(0.1), cx).unwrap_err();
    assert!(error.to_string().contains("resolution"));
    let mut model = ConvertOptions::default();
    model.trim = true;
    let new = cad::convert_with(file.as_bytes(), &Options::new(3, Some(TOLERANCE)), &model, cx).unwrap().bytes;
    assert_eq!(new, convert(&file).bytes);
    let comparison = cad::compare(file.as_bytes(), &new, &model, cx).unwrap();
    assert!(comparison.edges.is_empty() && comparison.splines.iter().filter(|it| it.at.is_some()).count() == 2);
}
