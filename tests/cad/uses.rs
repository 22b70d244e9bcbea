//! The ways in which a file uses a spline: each has a true bound, or leaves the spline as it was.

use bezkit::cad::{self, Outcome, Placement};
use bezkit::{Context, Options};

use crate::iges::{self, MILLIMETRE};
use crate::{ARCH, TOLERANCE, converted, converted_through, step};

const CURVE: &str = "#11=BEZIER_CURVE('',4,(#100,#101,#102,#103,#104),.UNSPECIFIED.,.F.,.F.);";
const SURFACE: &str = "#11=BEZIER_SURFACE('',4,1,((#100,#101),(#102,#103),(#104,#105),(#106,#107),(#108,#109)),
.UNSPECIFIED.,.F.,.F.,.F.);";
/// #20 is rigid, #22 enlarges 40 times, and #23 shrinks as much. #30 is the representation that holds the curve.
const PLACES: &str = "#20=AXIS2_PLACEMENT_3D('',#21,$,$);
#21=CARTESIAN_POINT('',(0.,0.,0.));
#22=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,#21,40.,$);
#23=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,$,#21,0.025,$);
#30=SHAPE_REPRESENTATION('',(#11),#1);
#31=SHAPE_REPRESENTATION('',(#20),#1);";

pub fn quartic(range: &str) -> String {
    format!("126,4,4,0,0,1,0,0.,0.,0.,0.,0.,1.,1.,1.,1.,1.,1.,1.,1.,1.,1.,{},{range}", iges::list(ARCH.as_flattened()))
}

/// The quartic is D1, and the others follow.
pub fn iges_file(others: &[&str]) -> String {
    let entities = [quartic("0.,1.")].into_iter().chain(others.iter().map(|other| other.to_string()));
    iges::file(MILLIMETRE, &entities.map(|entity| (entity, 0)).collect::<Vec<_>>())
}

/// Gives a directory entry a form.
pub fn with_form(file: &str, entry: usize, form: u32) -> String {
    let set = |line: &str| match line.ends_with(&format!("D{:07}", entry + 1)) {
        true => format!("{}{form:8}{}\n", &line[..32], &line[40..]),
        false => format!("{line}\n"),
    };
    file.lines().map(set).collect()
}

pub fn step_file(entities: &str) -> String {
    step::file(&format!("{entities}\n{CURVE}\n{PLACES}"), &ARCH)
}

/// A gentle arch, extruded along z.
pub fn sheet(entities: &str) -> String {
    let points: Vec<_> = ARCH.iter().flat_map(|&[x, y, _]| [0.0, 5.0].map(|z| [5.0 * x, y / 2.0, z])).collect();
    step::file(&format!("{entities}\n{SURFACE}\n{}", PLACES.replace("(#11)", "(#20)")), &points)
}

fn enlarged(file: &str) {
    converted_through(file, |point| point.iter().map(|x| 40.0 * x).collect());
}

fn outcome(file: &str, options: &Options) -> Outcome {
    let mut conversion = cad::convert(file.as_bytes(), options, None, &Context::new()).unwrap();
    let outcome = conversion.records.remove(0).outcome;
    assert_eq!(matches!(outcome, Outcome::Reduced { .. }), conversion.bytes != file.as_bytes());
    outcome
}

#[track_caller]
fn left_with(file: &str, options: &Options, cause: &str) {
    let outcome = outcome(file, options);
    assert!(matches!(&outcome, Outcome::Failed(error) if error.to_string().contains(cause)), "{outcome:?}\n{file}");
}

#[track_caller]
pub fn left(file: &str, cause: &str) {
    left_with(file, &Options::new(3, Some(TOLERANCE)), cause);
}

#[test]
fn a_type_that_is_not_known_leaves_what_it_uses() {
    for user in [
        "WARPED_CURVE('',#11,2.)",
        "(CURVE_REPLICA(#11,#22)WARPED(2.))",
        "GADGET(#30)",
        "(BOUNDED_CURVE()CURVE()WARPED(#11))",
        "(TRIMMED_CURVE(#11,(#100),(#104),.T.,.CARTESIAN.)WARPED(2.))",
        "(REPRESENTATION_MAP(#20,#30)WARPED(2.))",
    ] {
        left(&step_file(&format!("#10={user};")), "not known");
    }
    // The shape is only related to the one that is used.
    left(&step_file("#10=GADGET(#31);#12=SHAPE_REPRESENTATION_RELATIONSHIP('','',#31,#30);"), "not known");
    for user in ["777,1,2.5", "777,3.,-1"] {
        left(&iges_file(&[user]), "not known");
    }
    left(&with_form(&iges_file(&["402,1,1"]), 3, 5001), "not known");
}

#[test]
fn remarks_and_unknown_types_elsewhere_do_no_harm() {
    let remarks =
        "#10=GEOMETRIC_CURVE_SET('',(#11));#12=PRESENTATION_LAYER_ASSIGNMENT('','',(#11));#13=GADGET(#12,#21);
        #14=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',$,#30,#11);#15=STYLED_ITEM('',(),#11);#16=INVISIBILITY((#15));";
    converted(&step_file(remarks));
    converted(&iges_file(&["777,1.,2,99"]));
    converted(&with_form(&iges_file(&["308,0,1HA,0", "304,1,3,2.,1."]), 5, 1));
    converted(&sheet(
        "#10=EVALUATED_DEGENERATE_PCURVE('',#11,#12,#100);#12=DEFINITIONAL_REPRESENTATION('',(#13),$);
        #13=POLYLINE('',(#21,#21));",
    ));
    // The member of a group points back to it.
    converted(&with_form(&iges_file(&["777,0.,2,5", "402,2,1,3"]), 5, 1));
}

/// Each refers to the curve #11, its style #15, its representation #30 or the view #16 of that, as the schemas allow.
#[test]
fn properties_annotations_and_kinematics_do_no_harm() {
    let view = "#10=GEOMETRIC_CURVE_SET('',(#11));#15=ANNOTATION_CURVE_OCCURRENCE('',(),#11);
        #16=(CHARACTERIZED_OBJECT(*,*)CHARACTERIZED_REPRESENTATION()DRAUGHTING_MODEL()REPRESENTATION('',(#17),#1));
        #17=MAPPED_ITEM('',#18,#20);#18=REPRESENTATION_MAP(#20,#30);";
    for user in [
        "PROPERTY_DEFINITION('pmi validation property','',#16)",
        "PRODUCT_DEFINITION_SHAPE('','',#16)",
        "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_AREA('',(#17),#1)",
        "MECHANICAL_DESIGN_PRESENTATION_REPRESENTATION_WITH_DRAUGHTING('',(#17),#1)",
        "DRAWING_SHEET_REVISION('',(#17),#1,'A')",
        "DEFINITIONAL_REPRESENTATION_RELATIONSHIP_WITH_SAME_CONTEXT('','',#30,#31)",
        "ANNOTATION_PLACEHOLDER_OCCURRENCE_WITH_LEADER_LINE('',(),#10,.GPS_DATA.,1.,())",
        "APLL_POINT_WITH_SURFACE('',(0.,0.,0.),.NONE.,#11)",
        "TERMINATOR_SYMBOL('',(),#21,#15)",
        "CURVE_DIMENSION('',(#15))",
        "TEXT_LITERAL_WITH_ASSOCIATED_CURVES('','A',#20,'',.RIGHT.,$,(#11))",
        "FILL_AREA_STYLE_TILE_COLOURED_REGION('',#11,$)",
        "POINT_ON_PLANAR_CURVE_PAIR('','',#20,#20,$,#11,.T.)",
        "KINEMATIC_PROPERTY_REPRESENTATION_RELATION($,#30)",
        "(GEOMETRIC_REPRESENTATION_ITEM()REPOSITIONED_TESSELLATED_ITEM(#20)TESSELLATED_WIRE((),#11))",
    ] {
        let outcome = outcome(&step_file(&format!("{view}#12={user};")), &Options::new(3, Some(TOLERANCE)));
        assert!(matches!(outcome, Outcome::Reduced { .. }), "{user}: {outcome:?}");
    }
}

#[test]
fn a_symbol_has_the_scale_of_its_target() {
    let symbol = |scales: &str| {
        step_file(&format!(
            "#10=ANNOTATION_SYMBOL('',#12,#13);#12=SYMBOL_REPRESENTATION_MAP(#20,#30);#13=SYMBOL_TARGET('',#20,{scales});"
        ))
    };
    enlarged(&symbol("40.,40."));
    left(&symbol("1.,40."), "scale");
}

#[test]
fn solids_that_amplify_a_change_have_no_bound() {
    let users = [
        ("SHELLED_SOLID('','',#12,(#13),2.)", "shelled"),
        ("THICKENED_FACE_SOLID('',#13,1.,2.)", "thickened"),
        ("EXTRUDED_FACE_SOLID_WITH_DRAFT_ANGLE('',#13,#20,9.,$,$,0.,0.,0.3)", "not known"),
        ("BOOLEAN_RESULT('',.UNION.,#12,#12)", "Boolean"),
    ];
    let solid = "#12=MANIFOLD_SOLID_BREP('',#14);#14=CLOSED_SHELL('',(#13));#13=ADVANCED_FACE('',(),#11,.T.);";
    for (user, cause) in users {
        left(&sheet(&format!("#10={user};{solid}")), cause);
    }
    converted(&sheet(&format!("#10=EXTRUDED_FACE_SOLID('',#13,#20,9.);{solid}")));
    left(&step_file("#10=SWEPT_DISK_SOLID('',#11,2.,$,0.,1.);"), "sweep");
    left(&iges_file(&["110,0.,9.,0.,4.,9.,0.", "120,1,3,0.,6."]), "axis");
    left(&iges_file(&["164,1,5.,0.,0.,1.", "180,3,-3,-3,1"]), "Boolean");
}

#[test]
fn a_scale_reaches_the_members_of_a_group() {
    for form in [1, 7, 14, 15] {
        enlarged(&with_form(&iges_file(&["402,1,1", "308,0,1HA,1,3", "408,5,0.,0.,0.,40."]), 3, form));
    }
    // The scale enters a circle of groups at the one that the search finds last.
    let circle = iges_file(&["402,2,1,5", "402,1,3", "308,0,1HA,1,5", "408,7,0.,0.,0.,40."]);
    enlarged(&with_form(&with_form(&circle, 3, 7), 5, 7));
    enlarged(&iges_file(&["230,1,0,0.,0.,0.,1.,0.,0", "308,0,1HA,1,3", "408,5,0.,0.,0.,40."]));
}

#[test]
fn a_small_copy_does_not_loosen_the_tolerance_of_the_original() {
    converted(&iges_file(&["308,0,1HA,1,1", "408,3,0.,0.,0.,0.01"]));
    converted(&step_file("#10=MAPPED_ITEM('',#12,#23);#12=REPRESENTATION_MAP(#20,#30);"));
}

/// A relationship from #30 to #31 by the transformation #12.
const RELATED: &str = "#10=GEOMETRIC_SET('',(#21));
#13=(REPRESENTATION_RELATIONSHIP('','',#30,#31)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#12)
SHAPE_REPRESENTATION_RELATIONSHIP());";

#[test]
fn step_scales_count_however_they_are_given() {
    for entities in [
        "#10=MAPPED_ITEM('',#12,#22);#12=REPRESENTATION_MAP(#20,#30);",
        "#10=MAPPED_ITEM('',#12,#20);#12=REPRESENTATION_MAP(#23,#30);",
        "#10=MAPPED_ITEM('',#12,#22);#12=REPRESENTATION_MAP(#20,#31);
         #13=SHAPE_REPRESENTATION_RELATIONSHIP('','',#31,#30);",
        &format!("{RELATED}#12=ITEM_DEFINED_TRANSFORMATION('','',#20,#22);"),
        &format!("{RELATED}#12=ITEM_DEFINED_TRANSFORMATION('','',#23,#20);"),
        &RELATED.replace("#12", "#22"),
    ] {
        enlarged(&step_file(entities));
    }
    left(&step_file(&format!("{RELATED}#12=FUNCTIONALLY_DEFINED_TRANSFORMATION('twice','');")), "scale");
    left(&step_file("#10=MAPPED_ITEM('',#12,#13);#12=REPRESENTATION_MAP(#20,#30);#13=TARGET(#20,9.);"), "scale");
}

#[test]
fn the_scale_of_an_assembly_counts_whatever_its_type() {
    let related = RELATED.replace("#12", "#22").replace("#31", "#32");
    enlarged(&step_file(&format!("{related}#32=ASSEMBLY_OF_A_NEW_KIND('',(#20),#1);")));
}

/// The part #30 is 40 times as large in #31, and that in #32, though the second relationship names the assembly first.
#[test]
fn the_levels_of_an_assembly_may_be_named_in_different_orders() {
    let upper = "#32=SHAPE_REPRESENTATION('',(#20),#1);
        #14=(REPRESENTATION_RELATIONSHIP('','',#32,#31)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#23)
        SHAPE_REPRESENTATION_RELATIONSHIP());";
    let file = step_file(&(RELATED.replace("#12", "#22") + upper));
    converted_through(&file, |point| point.iter().map(|x| 1600.0 * x).collect());
}

const TWO_OFFSETS: &str = "#10=OFFSET_SURFACE('',#12,0.5,.F.);#12=OFFSET_SURFACE('',#11,0.5,.F.);";

#[test]
fn each_offset_needs_one_order_of_continuity() {
    let one = sheet("#10=OFFSET_SURFACE('',#11,0.5,.F.);");
    left_with(&one, &Options::new(1, Some(0.05)), "C1");
    assert!(matches!(outcome(&one, &Options::new(2, Some(0.05))), Outcome::Reduced { .. }));
    left_with(&sheet(TWO_OFFSETS), &Options::new(2, Some(0.01)), "C2");
    converted(&sheet(TWO_OFFSETS));
}

/// The arch's least radius of curvature is below 40.
#[test]
fn an_offset_that_may_fold_carries_no_other() {
    left(&sheet(&TWO_OFFSETS.replace("#11,0.5", "#11,40.")), "centres of curvature");
}

#[test]
fn without_a_tolerance_the_angle_under_an_offset_is_measured() {
    let outcome = outcome(&sheet("#10=OFFSET_SURFACE('',#11,50.,.F.);"), &Options::new(3, None));
    assert!(matches!(outcome, Outcome::Reduced { bound } if bound < 25.0), "{outcome:?}");
}

#[test]
fn an_offset_that_needs_more_than_a_tangent_has_no_bound() {
    let offset = |basis: usize| format!("130,{basis},1,0,0,0,2.,0.,0.,0.,0.,0.,1.,0.,1.");
    left(&iges_file(&["130,1,2,0,0,2,1.,0.,2.,1.,0.,0.,1.,0.,1."]), "varies");
    left(&iges_file(&[&offset(1), "110,0.,0.,5.,4.,0.,5.", "118,3,5,0,0"]), "length");
    left(&iges_file(&["108,0.,0.,1.,0.,0", "142,0,3,0,1,2", "144,3,1,0,5", "140,0.,0.,1.,2.,7"]), "boundary");
    let mut free = Options::new(3, Some(TOLERANCE));
    free.ends = Some([bezkit::End::C(0); 2]);
    left_with(&iges_file(&["110,4.,0.,0.,5.,-3.,0.", "102,2,1,3", &offset(5)]), &free, "joined");
}

/// The line goes on along the arch's last leg, so the offset of the two has no gap.
#[test]
fn a_joint_under_an_offset_keeps_its_tangent_whatever_the_default_ends_are() {
    let file = iges_file(&["110,4.,0.,0.,5.,-3.,0.", "102,2,1,3", "130,5,1,0,0,0,2.,0.,0.,0.,0.,0.,1.,0.,2."]);
    let mut chebyshev = Options::new(3, None);
    chebyshev.method = bezkit::Method::Chebyshev;
    for options in [Options::new(3, Some(TOLERANCE)), Options::new(2, Some(0.05)), Options::new(2, None), chebyshev] {
        let conversion = cad::convert(file.as_bytes(), &options, None, &Context::new()).unwrap();
        let jet = crate::splines(conversion.bytes)[0].derivatives(&[1.0], 1).unwrap();
        assert!((jet[4] / jet[3] + 3.0).abs() < 1e-9, "{options:?}");
    }
    converted(&file);
}

fn placement(file: &str) -> Placement {
    cad::read(file.as_bytes(), &Context::new()).unwrap().entities[0].placement
}

#[test]
fn the_digest_tells_placements_apart_and_outlasts_a_conversion() {
    let mapped = step_file("#10=MAPPED_ITEM('',#12,#22);#12=REPRESENTATION_MAP(#20,#30);");
    let related = step_file(&format!(
        "{RELATED}#12=ITEM_DEFINED_TRANSFORMATION('','',#20,#14);#14=AXIS2_PLACEMENT_3D('',#15,#16,$);
        #15=CARTESIAN_POINT('',(7.,0.,0.));#16=DIRECTION('',(0.,1.,0.));"
    ));
    let figure = iges_file(&["308,0,1HA,1,1", "408,3,7.,0.,0.,40."]);
    let changes = [
        (&mapped, "(0.,0.,0.)", "(0.,5.,0.)"),
        (&mapped, "40.,$", "41.,$"),
        (&related, "(7.,", "(8.,"),
        (&related, "#15,#16,$", "#15,$,#16"),
        (&related, "#20,#14)", "#14,#20)"),
        (&related, "#30,#31", "#31,#30"),
        (&sheet(TWO_OFFSETS), "#11,0.5", "#11,0.6"),
        (&figure, "3,7.", "3,8."),
        (&iges_file(&["122,1,0.,0.,5."]), "0.,5.", "0.,6."),
        (&iges_file(&[]), ",0.,1.;", ",.5,1.;"),
    ];
    for (file, old, new) in changes {
        assert_ne!(placement(file).digest, placement(&file.replace(old, new)).digest, "{old}\n{file}");
        assert_eq!(placement(file), placement(&converted(file)));
    }
    assert_eq!((placement(&mapped).scale, placement(&figure).scale), ([40.0; 2], [40.0; 2]));
    // Labels, the spelling of numbers and a matrix that does nothing make no difference.
    assert_eq!(placement(&mapped), placement(&mapped.replace("40.,$", "4.E1,$").replace("ITEM(''", "ITEM('a'")));
    let entities =
        [(quartic("0.,1."), 0), ("102,1,1".into(), 5), ("124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.".into(), 0)];
    assert_eq!(placement(&iges::file(MILLIMETRE, &entities)).digest, 0);
}

#[track_caller]
fn told_apart(file: &str, old: &str, new: &str) {
    assert!(file.contains(old), "{old}\n{file}");
    assert_ne!(placement(file).digest, placement(&file.replace(old, new)).digest, "{old}\n{file}");
}

#[test]
fn the_digest_holds_all_that_places_a_step_spline() {
    // The curve moves from the part to the assembly, and so by 7 in the model.
    let related = format!(
        "{RELATED}#12=ITEM_DEFINED_TRANSFORMATION('','',#20,#14);#14=AXIS2_PLACEMENT_3D('',#15,$,$);
        #15=CARTESIAN_POINT('',(7.,0.,0.));"
    );
    let members = |part, whole| format!("({part}),#1);\n#31=SHAPE_REPRESENTATION('',({whole})");
    told_apart(&step_file(&related), &members("#11", "#20"), &members("#20", "#11"));
    told_apart(&step_file("#10=WARPED_CURVE('',#11,2.5);"), "2.5)", "3.5)");
    let target = step_file("#10=MAPPED_ITEM('',#12,#13);#12=REPRESENTATION_MAP(#20,#30);#13=TARGET(#20,9.);");
    told_apart(&target, ",9.)", ",8.)");
    let trimmed = "#10=TRIMMED_CURVE('',#11,(#100,PARAMETER_VALUE(0.)),(#104,PARAMETER_VALUE(0.5)),.T.,.PARAMETER.);";
    told_apart(&step_file(trimmed), ".PARAMETER.", ".CARTESIAN.");
    let on_offset = step::file(
        &format!(
            "#10=PCURVE('',#12,#14);#12=OFFSET_SURFACE('',#13,1.,.F.);#13=CYLINDRICAL_SURFACE('',#20,5.5);
            #14=DEFINITIONAL_REPRESENTATION('',(#11),$);{CURVE}{}",
            PLACES.replace("(#11)", "(#20)")
        ),
        &ARCH.map(|[x, y, _]| [x, y]),
    );
    told_apart(&on_offset, "5.5", "6.5");
    told_apart(&on_offset, "$,.RADIAN.", ".MILLI.,.RADIAN.");
    assert_eq!(placement(&on_offset).digest, placement(&converted(&on_offset)).digest);
}

#[test]
fn the_digest_holds_all_that_places_an_iges_spline() {
    let shift = "124,1.,0.,0.,50.,0.,1.,0.,0.,0.,0.,1.,0.";
    let solids = iges_file(&["164,1,5.,0.,0.,1.", "158,1.,0.,0.,0.", shift, "184,2,3,5,7,0"]);
    told_apart(&solids, "5,7,0;", "5,0,7;");
    told_apart(&iges_file(&["412,1,1.,0.,0.,0.,3,1,9.,9.,0.,1,0,2"]), "1,0,2;", "1,0,3;");
    told_apart(&iges_file(&["414,1,4,0.,0.,0.,9.,0.,1.,1,0,2"]), "1,0,2;", "1,1,2;");
    told_apart(&iges_file(&["320,0,1HA,1,1,0,,0,0", "420,3,0.,0.,0.,2.,1.,1."]), "2.,1.,1.;", "2.;      ");
    told_apart(&iges_file(&["130,1,1,0,0,2,1.,0.,2.,1.,0.,0.,1.,0.,1."]), "130,1,1,", "130,1,2,");
    let ruled = iges_file(&["110,0.,0.,5.,4.,0.,5.", "118,1,3,0,0"]);
    assert_ne!(placement(&ruled).digest, placement(&with_form(&ruled, 5, 1)).digest);
    let on_cylinder = iges_file(&["116,7.,0.,0.,0", "123,0.,0.,1.", "192,3,5,5.5", "142,0,7,1,0,1"]);
    told_apart(&on_cylinder, "116,7.", "116,8.");
    told_apart(&on_cylinder, "5.5", "6.5");
}
