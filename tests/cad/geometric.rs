//! Which splines of a file may change their parameters.

use bezkit::cad::{self, Outcome, Record};
use bezkit::{Context, Effort, Options};

use crate::common::{distance, random_parameters};
use crate::drawing::{arch, block, drawing};
use crate::iges::{self, MILLIMETRE};
use crate::uses::{iges_file, quartic, sheet, step_file, with_form};
use crate::{TOLERANCE, splines};

/// The records of a geometric conversion. Each bound must hold under its maps, at a `scale`.
#[track_caller]
fn records(file: &str, scale: f64) -> Vec<Record> {
    let (mut options, mut rng) = (Options::new(3, Some(TOLERANCE)), fastrand::Rng::with_seed(1));
    (options.geometric, options.effort) = (true, Effort::High);
    let conversion = cad::convert(file.as_bytes(), &options, None, &Context::new()).unwrap();
    for ((record, old), new) in conversion.records.iter().zip(splines(file)).zip(splines(&conversion.bytes)) {
        let Outcome::Reduced { bound } = record.outcome else { continue };
        assert_ne!(record.maps.is_empty(), record.parameters_kept.is_none());
        for at in (0..500).map(|_| random_parameters(&mut rng, &old)) {
            let carried = |(axis, &t): (usize, &f64)| record.maps.get(axis).map_or(t, |map| map.forward(t).unwrap());
            let moved: Vec<_> = at.iter().enumerate().map(carried).collect();
            assert!(
                scale * distance(&old.evaluate(&at).unwrap(), &new.evaluate(&moved).unwrap()) <= bound
                    && bound <= TOLERANCE
            );
        }
    }
    conversion.records
}

#[track_caller]
fn slides(file: &str) {
    assert_eq!(records(file, 1.0)[0].parameters_kept, None);
    assert!(!records(file, 1.0)[0].maps.is_empty());
}

#[track_caller]
fn keeps(file: &str, reason: &str) {
    let record = &records(file, 1.0)[0];
    assert!(record.parameters_kept.as_ref().is_some_and(|own| own.contains(reason)), "{record:?}");
}

/// A plane #40, and a line #41 in the parameters of the surface `host`.
fn pcurve(host: &str) -> String {
    format!(
        "#40=PLANE('',#20); #41=PCURVE('',{host},#42); #42=DEFINITIONAL_REPRESENTATION('',(#43),#1); #43=POLYLINE('',(#44,#45));
        #44=CARTESIAN_POINT('',(0.1,0.1)); #45=CARTESIAN_POINT('',(0.9,0.9));"
    )
}

#[test]
fn a_step_spline_slides_unless_something_names_its_parameters() {
    for user in [
        "#10=GEOMETRIC_SET('',(#11));",
        "#10=TRIMMED_CURVE('',#11,(#100),(#104),.T.,.CARTESIAN.);",
        "#40=PLANE('',#20); #10=SURFACE_CURVE('',#11,(#40),.CURVE_3D.);",
        "#10=COMPOSITE_CURVE('',(#51),.F.); #51=COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,#11);",
        "#10=SURFACE_OF_LINEAR_EXTRUSION('',#11,#51); #51=VECTOR('',#52,1.); #52=DIRECTION('',(0.,0.,1.));",
    ] {
        slides(&step_file(user));
    }
    for user in [
        "#10=POINT_ON_CURVE('',#11,0.3);",
        "#10=TRIMMED_CURVE('',#11,(PARAMETER_VALUE(0.2)),(PARAMETER_VALUE(0.7)),.T.,.PARAMETER.);",
        "#10=TRIMMED_CURVE('',#11,(#100,PARAMETER_VALUE(0.)),(#104,PARAMETER_VALUE(1.)),.T.,.CARTESIAN.);",
        "#10=POINT_ON_CURVE('',#51,0.3); #51=CURVE_REPLICA('',#11,#23);",
    ] {
        keeps(&step_file(user), "given by parameters");
    }
    keeps(&step_file(&format!("{} #10=SURFACE_CURVE('',#11,(#41),.CURVE_3D.);", pcurve("#40"))), "run together");
    let swept = "#10=SURFACE_OF_LINEAR_EXTRUSION('',#11,#51); #51=VECTOR('',#52,1.); #52=DIRECTION('',(0.,0.,1.));";
    keeps(&step_file(&format!("{} {swept}", pcurve("#10"))), "lies in its parameters");

    slides(&sheet("#10=GEOMETRIC_SET('',(#11));"));
    keeps(&sheet(&pcurve("#11").replace("#41=", "#10=")), "lies in its parameters");
    keeps(&sheet("#10=RECTANGULAR_TRIMMED_SURFACE('',#11,0.2,0.8,0.,1.,.T.,.T.);"), "given by parameters");
    let patch = "#12=SURFACE_PATCH(#11,.CONTINUOUS.,.CONTINUOUS.,.T.,.T.);";
    keeps(&sheet(&format!("#10=RECTANGULAR_COMPOSITE_SURFACE('',((#12,#12))); {patch}")), "composite surface");
    keeps(&sheet("#10=OFFSET_SURFACE('',#11,0.1,.F.);"), "offset");
}

#[test]
fn an_iges_curve_slides_unless_it_has_a_range_a_twin_or_a_second_rail() {
    let (line, plane) = (
        "110,0.,0.,1.,4.,0.,1.",
        "128,1,1,1,1,0,0,1,0,0,-9.,-9.,9.,9.,-9.,-9.,9.,9.,1.,1.,1.,1.,-9.,-9.,0.,9.,-9.,0.,-9.,9.,0.,9.,9.,0.,-9.,9.,-9.,9.",
    );
    slides(&iges_file(&[]));
    slides(&iges_file(&[plane, "142,0,3,0,1,2"]));
    slides(&iges_file(&[plane, "142,0,3,1,0,1"]));
    keeps(&iges_file(&[plane, line, "142,0,3,5,1,2"]), "run together");
    keeps(&iges_file(&[plane, line, "142,0,3,1,5,1"]), "run together");
    keeps(&with_form(&iges_file(&[line, "118,1,3,0,0"]), 5, 1), "ruled");
    keeps(&iges::file(MILLIMETRE, &[(quartic("0.2,0.9"), 0)]), "range");
}

#[test]
fn a_spline_in_a_drawing_slides_within_the_scale_of_its_insert() {
    let file = drawing(&block("a", &arch()), "0=INSERT 2=a 41=40 42=40 43=40");
    assert!(!records(&file, 40.0)[0].maps.is_empty());
}
