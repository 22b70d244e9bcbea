use bezkit::cad::{self, Outcome};
use bezkit::{Context, Options};

use crate::{ARCH, convert, converted, converted_through, line_of, refused, splines};

const MILLIMETRE: &str = "#2=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));";
const METRE: &str = "#2=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));";
const INCH: &str = "#2=(CONVERSION_BASED_UNIT('INCH',#7)LENGTH_UNIT()NAMED_UNIT(*));
#7=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#8);
#8=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));";
const ROW: &str = "(#100,#101,#102,#103,#104)";
const NET: &str = "((#100,#101),(#102,#103),(#104,#105),(#106,#107),(#108,#109))";
const AXES: &str = "#20=AXIS2_PLACEMENT_3D('',#21,$,$);\n#21=CARTESIAN_POINT('',(0.,0.,0.));";

/// A file in millimetres that shows entity #10, with the points from #100 on.
pub fn file<const N: usize>(entities: &str, points: &[[f64; N]]) -> String {
    let point = |(index, point): (usize, &[f64; N])| {
        format!("#{}=CARTESIAN_POINT('',({}));\n", 100 + index, point.map(|x| format!("{x:.3}")).join(","))
    };
    let points: String = points.iter().enumerate().map(point).collect();
    format!(
        "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('it''s #100; a test'),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
#1=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#4))GLOBAL_UNIT_ASSIGNED_CONTEXT((#2,#3))
  REPRESENTATION_CONTEXT('',''));
{MILLIMETRE}
#3=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#4=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-02),#2,'','');
#5=SHAPE_REPRESENTATION('',(#6),#1);
#6=GEOMETRIC_SET('',(#10));
{entities}
{points}ENDSEC;
END-ISO-10303-21;
"
    )
}

pub fn curve(number: usize) -> String {
    format!("#{number}=B_SPLINE_CURVE_WITH_KNOTS('arch',4,{ROW},.UNSPECIFIED.,.F.,.F.,(5,5),(0.,1.),.UNSPECIFIED.);")
}

pub fn arch() -> String {
    file(&curve(10), &ARCH)
}

pub fn samples() -> [String; 4] {
    [arch().replace(MILLIMETRE, INCH), on_cylinder(), scaled_copy(), offset()]
}

fn sheet() -> Vec<[f64; 3]> {
    ARCH.iter().flat_map(|&[x, y, _]| [[x, y, 0.], [x, y, 5.]]).collect()
}

#[test]
fn every_form_of_curve_has_the_knots_of_the_standard() {
    let clamped = vec![0., 0., 0., 0., 0., 1., 1., 1., 1., 1.];
    let forms = [
        ("BEZIER_CURVE", 5, clamped.clone()),
        ("BEZIER_CURVE", 9, vec![0., 0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 2.]),
        ("UNIFORM_CURVE", 5, (-4..=5).map(f64::from).collect()),
        ("QUASI_UNIFORM_CURVE", 6, vec![0., 0., 0., 0., 0., 1., 2., 2., 2., 2., 2.]),
    ];
    for (form, count, knots) in forms {
        let points: Vec<_> = (0..count).map(|index| [index as f64, ARCH[index % 5][1], 0.]).collect();
        let row = (0..count).map(|index| format!("#{}", 100 + index)).collect::<Vec<_>>().join(",");
        let weights: Vec<_> = (0..count).map(|index| 1.0 + (index % 2) as f64).collect();
        let listed = weights.iter().map(|weight| format!("{weight:.1}")).collect::<Vec<_>>().join(",");
        let simple = format!("#10={form}('arch',4,({row}),.UNSPECIFIED.,.F.,.F.);");
        let rational = format!(
            "#10=(BOUNDED_CURVE()B_SPLINE_CURVE(4,({row}),.UNSPECIFIED.,.F.,.F.){form}()CURVE()
            GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE(({listed}))REPRESENTATION_ITEM('arch'));"
        );
        for (entity, weights) in [(simple, None), (rational, Some(&weights[..]))] {
            let file = file(&entity, &points);
            let spline = &splines(&file)[0];
            assert_eq!((spline.knots()[0].values(), spline.weights()), (&knots[..], weights), "{entity}");
            assert_eq!(spline.points(), points.as_flattened());
            let result = converted(&file);
            assert!(result.contains("WITH_KNOTS") && result.contains("'arch'") && !result.contains(form), "{result}");
        }
    }
}

#[test]
fn every_form_of_surface_is_converted() {
    let common = format!("4,1,{NET},.UNSPECIFIED.,.F.,.F.,.F.");
    let knots = "(5,5),(2,2),(0.,1.),(0.,7.),.UNSPECIFIED.";
    let entities = [
        format!("#10=B_SPLINE_SURFACE_WITH_KNOTS('',{common},{knots});"),
        format!("#10=BEZIER_SURFACE('',{common});"),
        format!("#10=UNIFORM_SURFACE('',{common});"),
        format!("#10=QUASI_UNIFORM_SURFACE('',{common});"),
        format!(
            "#10=(BOUNDED_SURFACE()B_SPLINE_SURFACE({common})B_SPLINE_SURFACE_WITH_KNOTS({knots})
            GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(((1.,1.),(2.,2.),(1.,1.),(3.,3.),(1.,1.)))
            REPRESENTATION_ITEM('')SURFACE());"
        ),
    ];
    for entity in entities {
        let file = file(&entity, &sheet());
        assert_eq!(splines(&file)[0].points(), sheet().as_flattened());
        assert_eq!(splines(converted(&file))[0].knots()[1].degree(), 1);
    }
}

#[test]
fn only_the_spline_and_its_own_points_change() {
    let others =
        "/* #10=NOT_HERE(); */\n#30 = VERTEX_POINT ( 'a\\S\\'b' , #102 ) ;\n#31=UNKNOWN_THING(\"0F\",.T.,(#30,$));";
    let before = file(&format!("{}\n{others}", curve(10)), &ARCH);
    let after = converted(&before);
    let mut rest = after.lines();
    for line in before
        .lines()
        .filter(|line| !["#10=", "#100=", "#101=", "#103=", "#104="].iter().any(|own| line.starts_with(own)))
    {
        assert!(rest.any(|kept| kept == line), "{line} is lost in\n{after}");
    }
}

#[test]
fn a_file_that_conforms_is_returned_as_it_is() {
    let conversion = cad::convert(arch().as_bytes(), &Options::new(4, Some(1e-3)), None, &Context::new()).unwrap();
    assert_eq!((conversion.bytes, &conversion.records[0].outcome), (arch().into_bytes(), &Outcome::Unchanged));
}

#[test]
fn lengths_are_in_millimetres() {
    for (unit, millimetres) in [(METRE, 1000.0), (INCH, 25.4)] {
        let file = arch().replace(MILLIMETRE, unit);
        assert!((splines(&file)[0].points()[3] / millimetres - 1.0).abs() < 1e-15);
        assert!((convert(&file).resolution.unwrap() / millimetres - 0.01).abs() < 1e-15);
        converted(&file);
    }
}

/// A quartic in the parameters of `surface`.
fn trimming(surface: &str) -> String {
    format!(
        "#10=PCURVE('',#11,#12);
#11={surface};
#12=DEFINITIONAL_REPRESENTATION('',(#14),#13);
#13=(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''));
{}\n{AXES}",
        curve(14)
    )
}

fn on_cylinder() -> String {
    file(&trimming("CYLINDRICAL_SURFACE('',#20,100.)"), &ARCH.map(|[x, y, _]| [y, x]))
}

#[test]
fn a_curve_in_parameter_space_keeps_the_tolerance_on_its_surface() {
    let file = on_cylinder();
    assert!(convert(&file).records[0].in_parameter_space);
    converted_through(&file, |at| vec![100.0 * at[0].cos(), 100.0 * at[0].sin(), at[1]]);
}

/// The plane z = 0 with x = u and y = v for v up to 5, beyond which it rises by 10 within 10⁻¹², and then goes on.
fn beside_a_cliff(curve_points: [[f64; 2]; 5]) -> String {
    let corner =
        |(index, [x, y, z]): (usize, [i32; 3])| format!("#{}=CARTESIAN_POINT('',({x}.,{y}.,{z}.));\n", 40 + index);
    let net = [-2, 6].into_iter().flat_map(|x| [[x, -2, 0], [x, 5, 0], [x, 5, 10], [x, 9, 10]]);
    let surface = "B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#40,#41,#42,#43),(#44,#45,#46,#47)),.UNSPECIFIED.,.F.,.F.,.F.,
(2,2),(2,1,1,2),(-2.,6.),(-2.,5.,5.000000000001,9.),.UNSPECIFIED.)";
    let entities = trimming(surface) + &net.enumerate().map(corner).collect::<String>();
    file(&entities, &curve_points)
}

#[test]
fn a_curve_in_parameter_space_answers_only_for_the_spans_that_it_comes_near() {
    let lifted = |by: f64| beside_a_cliff(ARCH.map(|[x, y, _]| [x, y + by]));
    let conversion = convert(lifted(0.0));
    let Outcome::Reduced { bound } = conversion.records[1].outcome else { panic!("{:?}", conversion.records) };
    let gap = crate::sampled(&splines(lifted(0.0))[1], &splines(&conversion.bytes)[1], |at| at);
    assert!(gap <= bound && bound <= crate::TOLERANCE, "{gap} {bound}");
    // The second would reach the cliff if the surface were closed.
    for by in [4.0, -6.5] {
        assert!(matches!(convert(lifted(by)).records[1].outcome, Outcome::Failed(_)), "{by}");
    }
}

#[test]
fn a_faulty_property_does_not_stop_the_conversion() {
    for items in ["(#30),#1", "(#0),#0"] {
        let property = format!("#30=REPRESENTATION('density',{items});");
        assert!(converted(&file(&format!("{}\n{property}", curve(10)), &ARCH)).contains(&property));
    }
    let circular = on_cylinder().replace("(#14),#13", "(#10),#13");
    refused(&circular, line_of(&circular, "#12="), &["#12", "circular"]);
}

fn scaled_copy() -> String {
    let copy = "#10=CURVE_REPLICA('',#11,#12);\n#12=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,#21,50.,$);";
    file(&format!("{copy}\n{}\n{AXES}", curve(11)), &ARCH)
}

#[test]
fn a_scaled_copy_keeps_the_tolerance() {
    converted_through(&scaled_copy(), |point| point.iter().map(|x| 50.0 * x).collect());
}

fn offset() -> String {
    let entities =
        format!("#10=OFFSET_SURFACE('',#11,2.,.F.);\n#11=BEZIER_SURFACE('',4,1,{NET},.UNSPECIFIED.,.F.,.F.,.F.);");
    file(&entities, &sheet())
}

#[test]
fn an_offset_keeps_the_tolerance() {
    let file = offset();
    let (before, after) = (splines(&file).remove(0), splines(converted(&file)).remove(0));
    for step in 0..=1000 {
        let [a, b] = [&before, &after].map(|surface| {
            let [x, y, _, dx, dy, ..] = surface.derivatives(&[f64::from(step) / 1000.0, 0.5], 1).unwrap()[..] else {
                unreachable!()
            };
            [x + 2.0 * dy / dx.hypot(dy), y - 2.0 * dx / dx.hypot(dy)]
        });
        assert!(crate::common::distance(&a, &b) <= crate::TOLERANCE);
    }
}

#[test]
fn a_spline_that_is_invalid_is_named_and_left() {
    let file = arch().replace("(0.,1.),.UNS", "(1.,0.),.UNS");
    let conversion = convert(&file);
    assert!(matches!(&conversion.records[0].outcome, Outcome::Failed(error) if error.to_string().contains("knot")));
    assert_eq!((conversion.records[0].name.as_str(), conversion.bytes), ("#10", file.into_bytes()));
}

#[test]
fn damage_is_reported_with_its_entity_and_line() {
    let file = arch();
    let (spline, point) = (line_of(&file, "#10="), line_of(&file, "#101="));
    refused(&file.replace("#103,", "#999,"), spline, &["#10", "#999"]);
    refused(&file.replace("(5,5)", "(5,4)"), spline, &["#10"]);
    refused(&file.replace("(5,5),(0.,1.)", "(4,1,4),(0.,1.,2.)"), spline, &["#10"]);
    refused(&file.replace("(5,5)", "(5,5,1)"), spline, &["#10"]);
    refused(&file.replace("(5,5)", "(5,4000000000)"), spline, &["#10"]);
    refused(&file.replace("(1.000,", "(1.52.3,"), point, &["#101", "1.52.3"]);
    refused(&file.replace("#102=", "#101="), point + 1, &["#101"]);
    let deep = format!("{}{}", "(".repeat(100_000), ")".repeat(100_000));
    refused(&file.replace("(5,5)", &deep), spline, &["#10", "64"]);
    let circular = file.replace(MILLIMETRE, &INCH.replace("(25.4),#8", "(25.4),#2"));
    let error = cad::read(circular.as_bytes(), &Context::new()).unwrap_err().to_string();
    assert!(error.contains("line") && (error.contains("#2") || error.contains("#7")), "{error}");
}

#[test]
fn an_apostrophe_need_not_be_doubled() {
    let labels = [
        ("'Bob's arch'", "Bob's arch"),
        ("'the 'big' arch' ", "the 'big' arch"),
        ("'users''", "users'"),
        ("'a'',b'') c' /* legal */", "a',b') c"),
    ];
    for (written, label) in labels {
        let file = arch().replace("'arch'", written).replace("FILE_NAME('','',('')", "FILE_NAME('','',('O'Brien')");
        let after = converted(&file);
        assert!(after.contains("('O'Brien')"));
        for file in [file, after] {
            assert_eq!(cad::read(file.as_bytes(), &Context::new()).unwrap().entities[0].label, label);
        }
    }
    // A missing comma must not make a string of the records that follow.
    let file = arch().replace("'arch',", "'arch' ");
    refused(&file, line_of(&file, "#10="), &["#10", "comma"]);
}

#[test]
fn a_periodic_curve_is_known_by_its_counts() {
    for flag in [".T.", ".U."] {
        let knots = "(1,1,1,1,1,1),(0.,1.,2.,3.,4.,5.)";
        let entity =
            format!("#10=B_SPLINE_CURVE_WITH_KNOTS('',4,{ROW},.UNSPECIFIED.,{flag},.F.,{knots},.UNSPECIFIED.);");
        let spline = splines(file(&entity, &ARCH)).remove(0);
        assert_eq!(spline.knots()[0].values(), (-4..=9).map(f64::from).collect::<Vec<_>>());
        assert_eq!(spline.points(), [&ARCH[..], &ARCH[..4]].concat().as_flattened());
    }
}

#[test]
fn optional_values_may_be_missing() {
    converted(&on_cylinder().replace("#21,$,$", "#21,#0,#0"));
    let file = on_cylinder().replace("#21,$,$", "#0,$,$");
    refused(&file, line_of(&file, "#20="), &["#20", "#0"]);

    let file = arch().replace("(1.E-02)", "($)");
    assert_eq!(convert(&file).resolution, None);
    let stated = cad::convert(file.as_bytes(), &Options::new(4, Some(1.0)), Some(0.5), &Context::new()).unwrap();
    assert_eq!(stated.bytes, file.replace("MEASURE($)", "MEASURE(0.5)").into_bytes());
}
