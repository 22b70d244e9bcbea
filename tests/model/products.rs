//! The many ways in which STEP exporters tie shapes to products, place them and colour them.

use bezkit::cad::Model;

use crate::solids::block;
use crate::step::{O, Step, X, Y, Z, reals};
use crate::{counts, read, try_read};

/// A wedge that an assembly places twice. The second copy is turned about z and moved by 10 along x.
const PAIR: &str = include_str!("../data/pair.stp");
const SECOND: [[f64; 4]; 3] = [[0.0, -1.0, 0.0, 10.0], [1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
const FIRST_LINK: &str = "#84=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#83,#81);";
const SECOND_LINK: &str = "#94=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#93,#91);";
const MAPPED: &str = "#200=REPRESENTATION_MAP(#20,#62);#201=MAPPED_ITEM('',#200,#70);#202=MAPPED_ITEM('',#200,#71);";

fn edited(changes: &[(&str, &str)], more: &str) -> String {
    let file = changes.iter().fold(PAIR.to_owned(), |file, (old, new)| {
        assert!(file.contains(old), "{old}");
        file.replace(old, new)
    });
    file.replace("DATA;", &format!("DATA;{more}"))
}

fn omissions(model: &Model) -> Vec<String> {
    model.omissions().iter().map(|omission| format!("{}: {}", omission.name, omission.cause)).collect()
}

#[track_caller]
fn assert_is_pair(changes: &[(&str, &str)], more: &str) {
    let model = read(edited(changes, more));
    assert_eq!((counts(&model), omissions(&model)), ([2, 2, 8], vec![]));
    let names: Vec<_> = model.instances().iter().map(|instance| &*instance.name).collect();
    assert_eq!((&names[..], model.instances()[2].placement), (&["pair", "first", "second"][..], SECOND));
    assert!(model.parts().iter().flat_map(|part| part.faces()).all(|face| face.fault().is_none()));
}

#[test]
fn representations_and_their_axes_may_be_swapped() {
    let (shapes, axes) = (("'','',#62,#72", "'','',#72,#62"), ("'','',#20,#71", "'','',#71,#20"));
    [&[][..], &[shapes], &[axes], &[shapes, axes]].into_iter().for_each(|changes| assert_is_pair(changes, ""));
}

#[test]
fn mapped_items_place_usages_and_repeat_none() {
    let listed = ("(#70,#71),#3", "(#70,#71,#201,#202),#3");
    assert_is_pair(&[listed], MAPPED);
    // Without their links, the relationships say the same as the mapped items.
    let cut = [(FIRST_LINK, ""), (SECOND_LINK, "")];
    assert_is_pair(&cut, "");
    assert_is_pair(&[cut[0], cut[1], listed, ("'','',#62,#72", "'','',#3,#3")], MAPPED);
}

#[test]
fn a_representation_that_maps_itself_is_refused() {
    let error = try_read(edited(&[("(#20,#61),#3", "(#20,#61,#202),#3")], MAPPED)).unwrap_err().to_string();
    assert!(error.contains("contains itself") || error.contains("circular"), "{error}");
}

#[test]
fn short_names_and_complex_instances_are_read() {
    let short =
        [("NEXT_ASSEMBLY_USAGE_OCCURRENCE", "NAUO"), ("PRODUCT_DEFINITION(", "PRDDFN("), ("PRODUCT(", "PRDCT(")];
    assert_is_pair(&short, "");
    let face = "(FACE((#53))FACE_SURFACE(#51,.T.)GEOMETRIC_REPRESENTATION_ITEM()REPRESENTATION_ITEM('slant'))";
    assert_is_pair(&[("FACE_SURFACE('slant',(#53),#51,.T.)", face)], "");
}

#[test]
fn a_facet_needs_no_surface() {
    assert_is_pair(&[("FACE_SURFACE('slant',(#53),#51,.T.)", "FACE('slant',(#53))")], "");
}

#[test]
fn aspects_add_solids_but_no_face_twice_and_no_construction_geometry() {
    let aspect = "#200=SHAPE_ASPECT('','',#66,.F.);#201=PROPERTY_DEFINITION('','',#200);
        #202=SHAPE_REPRESENTATION('',(#54,#61),#3);#203=SHAPE_DEFINITION_REPRESENTATION(#201,#202);
        #204=SPHERICAL_SURFACE('',#20,1.);#205=CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(#204),#3);
        #206=CONSTRUCTIVE_GEOMETRY_REPRESENTATION_RELATIONSHIP('','',#62,#205);";
    assert_is_pair(&[], aspect);
    assert_is_pair(&[("(#20,#61),#3", "(#20),#3")], aspect);
}

#[test]
fn what_cannot_be_read_is_named() {
    let shapes = "#200=BLOCK('',#20,1.,1.,1.);#201=CSG_SOLID('',#200);#202=TESSELLATED_SHELL('',(),$);";
    let model = read(edited(&[("(#20,#61),#3", "(#20,#61,#201,#202),#3")], shapes));
    let expected = [("#201", "CSG_SOLID"), ("#202", "TESSELLATED_SHELL")]
        .map(|(name, kind)| format!("{name} in wedge: shapes of the type {kind} are not supported"));
    assert_eq!((counts(&model), omissions(&model)), ([2, 2, 8], expected.to_vec()));

    let outside =
        [("DATA;", "REFERENCE;#200=<bolt.stp#bolt>;ENDSEC;DATA;"), ("'second','',#75,#65", "'second','',#75,#200")];
    let model = read(edited(&outside, ""));
    let [omission] = &omissions(&model)[..] else { panic!("{:?}", model.omissions()) };
    assert!(omission.starts_with("second: it is missing") && omission.contains("bolt.stp"), "{omission}");
    assert_eq!(counts(&model), [1, 1, 4]);
}

#[test]
fn a_face_has_its_own_colour_or_that_of_its_solid() {
    let styles = "#200=DRAUGHTING_PRE_DEFINED_COLOUR('cyan');#201=SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#200);
        #202=SURFACE_SIDE_STYLE('',(#201));#203=SURFACE_STYLE_USAGE(.BOTH.,#202);#204=CURVE_STYLE('',$,$,#100);
        #205=PRESENTATION_STYLE_ASSIGNMENT((#204,#203));#206=STYLED_ITEM('',(#205),#61);
        #207=OVER_RIDING_STYLED_ITEM('',(#106),#24,#206);";
    let model = read(edited(&[], styles));
    let colours: Vec<_> = model.parts()[0].faces().iter().map(|face| face.colour().unwrap()).collect();
    let (orange, cyan) = ([1.0, 0.5, 0.0], [0.0, 1.0, 1.0]);
    assert_eq!(colours, [orange, cyan, cyan, orange]);
}

#[test]
fn a_file_needs_no_product_and_no_representation() {
    let step = Step::new();
    step.solid(&block(&step, [O, [1.0; 3]]));
    step.shape("SPHERICAL_SURFACE", [[5.0; 3], Z, X], &[1.0]);
    step.plane(O, Y);
    assert_eq!(counts(&read(step.text())), [1, 1, 7]);

    let step = Step::new();
    let solid = step.solid(&block(&step, [O, [1.0; 3]]));
    let shape = step.add(format!("ADVANCED_BREP_SHAPE_REPRESENTATION('cube',({solid}),{})", step.context));
    let map = step.add(format!("REPRESENTATION_MAP({},{shape})", step.axes(O, Z, X)));
    let copies = [X, Y].map(|origin| step.add(format!("MAPPED_ITEM('',{map},{})", step.axes(origin, Z, X))));
    step.add(format!("SHAPE_REPRESENTATION('both',({}),{})", copies.join(","), step.context));
    assert_eq!(counts(&read(step.text())), [2, 2, 12]);
}

#[test]
fn a_surface_may_be_bounded_by_curves_in_its_parameters() {
    let step = Step::new();
    let surface = step.shape("CYLINDRICAL_SURFACE", [O, Z, X], &[2.0]);
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 3.0], [0.0, 3.0]];
    let corners = corners.map(|corner| step.add(format!("CARTESIAN_POINT('',({}))", reals(&corner))));
    let segments = [(0, 1, "T"), (2, 1, "F"), (2, 3, "T"), (3, 0, "T")].map(|(from, to, sense)| {
        let line = step.add(format!("POLYLINE('',({},{}))", corners[from], corners[to]));
        let curve = step
            .add(format!("PCURVE('',{surface},{})", step.add(format!("DEFINITIONAL_REPRESENTATION('',({line}),$)"))));
        step.add(format!("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.{sense}.,{curve})"))
    });
    let boundary = step.add(format!("OUTER_BOUNDARY_CURVE('',({}),.F.)", segments.join(",")));
    let face = step.add(format!("CURVE_BOUNDED_SURFACE('',{surface},({boundary}),.F.)"));
    step.part("patch", &[step.add(format!("GEOMETRIC_SET('',({face}))"))]);
    let check = read(step.text()).check(&Default::default(), &bezkit::Context::new()).unwrap();
    let lengths: Vec<_> = check.edges.iter().map(|edge| (edge.length * 1e6).round() / 1e6).collect();
    assert_eq!((lengths, check.findings), (vec![2.0, 3.0, 2.0, 3.0], vec![]));
}

#[test]
fn an_occurrence_with_the_text_of_creo_takes_the_name_of_its_part() {
    let model = read(edited(&[("'first'", "'Next assembly relationship'")], ""));
    let names: Vec<_> = model.instances().iter().map(|instance| &*instance.name).collect();
    assert_eq!(names, ["pair", "wedge", "second"]);
}
