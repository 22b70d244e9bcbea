//! Splines that a reader could miss or misread, and what a conversion remarks on.

use bezkit::cad::{self, Outcome};
use bezkit::{Context, Error, Options};

use crate::{ARCH, convert, converted, iges, refused, splines, step};

#[track_caller]
fn is_unsupported(outcome: &Outcome, word: &str) -> bool {
    matches!(outcome, Outcome::Failed(Error::Unsupported(message)) if message.contains(word))
}

#[test]
fn short_names_mean_what_the_long_ones_do() {
    converted(include_str!("cases/short_names.stp"));
    // These are the names that Open CASCADE reads.
    let names = [
        ("B_SPLINE_CURVE_WITH_KNOTS", "BSCWK"),
        ("BEZIER_SURFACE", "BZRSRF"),
        ("CARTESIAN_POINT", "CRTPNT"),
        ("CARTESIAN_TRANSFORMATION_OPERATOR_3D", "CTO3"),
        ("CONVERSION_BASED_UNIT", "CNBSUN"),
        ("CURVE_REPLICA", "CRVRPL"),
        ("CYLINDRICAL_SURFACE", "CYLSRF"),
        ("DEFINITIONAL_REPRESENTATION", "DFNRPR"),
        ("GEOMETRIC_SET", "GMTST"),
        ("GLOBAL_UNIT_ASSIGNED_CONTEXT", "GUAC"),
        ("LENGTH_UNIT", "LNGUNT"),
        ("OFFSET_SURFACE", "OFFSRF"),
        ("SHAPE_REPRESENTATION", "SHPRPR"),
        ("SI_UNIT", "SUNT"),
    ];
    for long in step::samples() {
        let short = names.iter().fold(long.clone(), |file, (long, short)| file.replace(long, short));
        let (expected, found) = (convert(&long), convert(&short));
        assert_eq!((splines(&found.bytes), found.records), (splines(&expected.bytes), expected.records));
    }
}

#[test]
fn splines_of_other_types_are_named_and_counted() {
    let others = [
        ("B_SPLINE_VOLUME_WITH_KNOTS", "B_SPLINE_VOLUME_WITH_KNOTS('',1,1,1,(((#100))))"),
        ("UNIFORM_VOLUME", "QUASI_UNIFORM_VOLUME('',1,1,1,(((#100))))"),
        ("LOCALLY_REFINED", "(BOUNDED_CURVE()CURVE()LOCALLY_REFINED_SPLINE_CURVE((#31),(0.,1.),(#100)))"),
        ("IFCBSPLINECURVE", "IFCBSPLINECURVEWITHKNOTS(5,(#100))"),
        ("!ACME_NURBS", "!acme_nurbs((#100))"),
    ];
    for (name, other) in others {
        let file =
            step::file(&format!("{}\n#30={other};\n#31=LOCAL_B_SPLINE('',1,(1,2),(2,1));", step::curve(10)), &ARCH);
        let conversion = convert(&file);
        let [own, foreign] = &conversion.records[..] else { panic!("{:?}", conversion.records) };
        assert!(
            matches!(own.outcome, Outcome::Reduced { .. }) && is_unsupported(&foreign.outcome, name),
            "{foreign:?}"
        );
        let after = String::from_utf8(conversion.bytes).unwrap();
        assert!(foreign.name == "#30" && after.contains(other) && after.contains("#100="));
    }
}

#[test]
fn private_iges_entities_are_named() {
    let file = iges::file(iges::MILLIMETRE, &[(iges::quartic(), 0), ("699,1,2".into(), 0)]);
    assert!(matches!(&convert(file).notes[..], [note] if note.starts_with("D3: ") && note.contains("unread")));
}

#[test]
fn a_second_file_is_refused() {
    for first in [step::arch(), iges::arch()] {
        let lines = first.lines().count();
        for second in [step::arch(), iges::arch(), step::curve(50)] {
            for between in ["", "\u{1a}", "\u{feff}", "\0\0"] {
                refused(&format!("{first}{between}{second}"), lines + 1, &["has ended"]);
            }
            refused(&format!("{first}--\n{second}"), lines + 2, &["has ended"]);
            refused(&format!("{}{second}", first.trim_end()), lines, &["has ended"]);
        }
        assert_eq!(convert(format!("{first}\r\n\u{1a}\0\0")).notes, [""; 0]);
        let notes = convert(format!("{first}Regards, Ann")).notes;
        assert!(matches!(&notes[..], [note] if note.contains(&format!("line {}", lines + 1))), "{notes:?}");
    }
    let file = step::arch();
    refused(&file.replace("END-ISO-10303-21;\n", &file), file.lines().count(), &["second file"]);
    assert_eq!(convert(format!("{file}/*\n#1=ISO-10303-21;\n*/")).notes, [""; 0]);
}

#[test]
fn a_line_break_may_stand_anywhere() {
    assert_eq!(convert(include_str!("cases/broken_comment_end.stp")).records[0].degree_out, [3]);
    let file = step::arch().replace("#10=", "/* a */#10=/*b*/").replace("'arch'", r"'a\S\'b''c'/* d */");
    let expected = cad::read(file.as_bytes(), &Context::new()).unwrap();
    assert_eq!(expected.entities[0].label, "a§b'c");
    for place in 0..file.len() {
        let broken = format!("{}\r\n{}", &file[..place], &file[place..]);
        assert_eq!(cad::read(broken.as_bytes(), &Context::new()).as_ref(), Ok(&expected), "{broken}");
    }
    converted(&step::arch().replace("#10=", "/*****\n/* banner\n*/#10="));
}

#[test]
fn data_in_another_file_affect_only_what_needs_them() {
    let file = include_str!("cases/external_point.stp");
    let outcomes = |file: &str, degree| -> Vec<_> {
        let conversion = cad::convert(file.as_bytes(), &Options::new(degree, Some(0.01)), None, &Context::new());
        conversion.unwrap().records.into_iter().map(|record| record.outcome).collect()
    };
    assert!(matches!(outcomes(file, 3)[..], [Outcome::Unchanged, Outcome::Reduced { .. }]));
    let with_value = file.replace("#900=", "@901=<o.stp#k>;#900=").replace("(#900,", "(#101,");
    for file in [file, &with_value.replace("(4,4),(0.0,1.0)", "(4,4),(0.0,@901)"), &file.replace("(#900,", "(#ORIGIN,")]
    {
        let found = outcomes(file, 2);
        assert!(
            is_unsupported(&found[0], "outside the file") && matches!(found[1], Outcome::Reduced { .. }),
            "{found:?}"
        );
    }
    let offset = |attributes| format!("#50=OFFSET_CURVE_3D('',#200,{attributes});#51=DIRECTION('',(0.,0.,1.));#15=");
    let unknown_uses = [
        with_value.replace("((#10,#11", "((#900,#11"),
        with_value.replace("(#15),#14", "(#15),#900"),
        with_value.replace("#15=", &offset("1.,.F.,#900")),
        with_value.replace("#15=", &offset("@901,.F.,#51")),
        with_value.replace("#15=", "#50=CURVE_REPLICA('',#200,#900);#15="),
    ];
    for file in unknown_uses {
        assert!(is_unsupported(&outcomes(&file, 3)[1], "outside the file"), "{file}");
    }
}

#[test]
fn new_numbers_fit_in_31_bits() {
    let file = include_str!("cases/large_numbers.stp");
    for file in [file.to_owned(), file.replace("#2147483640", "#99999999999")] {
        let numbers = |file: &str| -> Vec<u64> {
            file.lines().filter_map(|line| line.strip_prefix('#')?.split_once('=')?.0.parse().ok()).collect()
        };
        let (old, mut new) = (numbers(&file), numbers(&converted(&file)));
        new.retain(|number| !old.contains(number));
        assert!(new.len() > 7 && new.iter().all(|&number| number < 1 << 31), "{new:?}");
    }
}

#[test]
fn a_signature_is_pointed_out_once_the_file_changes() {
    let file = include_str!("cases/signed.stp");
    let notes = |degree, resolution| {
        cad::convert(file.as_bytes(), &Options::new(degree, Some(0.01)), resolution, &Context::new()).unwrap().notes
    };
    assert_eq!(notes(5, None), [""; 0]);
    for notes in [notes(3, None), notes(5, Some(0.5))] {
        assert!(matches!(&notes[..], [note] if note.contains("signature")), "{notes:?}");
    }
}

#[test]
fn uniform_knots_are_pointed_out() {
    let notes = convert(include_str!("cases/uniform_trimmed.stp")).notes;
    assert!(matches!(&notes[..], [note] if note.starts_with("#100: ") && note.contains("Open CASCADE")), "{notes:?}");
    assert_eq!(convert(step::arch()).notes, [""; 0]);
}
