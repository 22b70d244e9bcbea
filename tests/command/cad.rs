//! The command on STEP and IGES files.

use serde_json::json;

use crate::{Desk, column, number};

/// The sample as `part.stp` and `part.igs`, with a resolution of 0.01 mm.
fn with_parts() -> Desk {
    let desk = Desk::new();
    for name in ["part.stp", "part.igs"] {
        desk.run(&format!("reduce shapes.txt -o {name} --degree 9 --no-split --resolution 0.01"), 0);
    }
    desk
}

#[test]
fn text_goes_to_cad_and_back_with_the_same_bits() {
    let desk = with_parts();
    assert!(desk.read("part.stp").starts_with("ISO-10303-21;"));
    assert_eq!(&desk.read("part.igs")[72..73], "S");
    let geometry = |name| desk.items(name).into_iter().map(|item| item.geometry).collect::<Vec<_>>();
    for name in ["part.stp", "part.igs"] {
        assert!(desk.run(&format!("reduce {name} -o back.TXT -d 9"), 0).stderr.contains("only the splines"));
        assert_eq!(geometry("back.TXT"), geometry("shapes.txt"));
        assert_eq!(column(&desk.report(&format!("inspect {name}"), 0), "label"), ["wing", "rim", "hood"]);
        assert_eq!(column(&desk.report(&format!("compare shapes.txt {name}"), 0), "upper"), [0.0; 3]);
    }
}

#[test]
fn the_default_tolerance_is_announced_and_met_and_a_second_run_changes_nothing() {
    let desk = with_parts();
    for name in ["part.stp", "part.igs"] {
        let line = format!("reduce {name} -o cubic/ --degree 3 --polynomial");
        let stderr = desk.run(&line, 0).stderr;
        assert!(stderr.contains("so it is 0.001 mm") && !stderr.contains("resolution"), "{stderr}");
        let report = desk.report(&line, 0);
        assert_eq!(column(&report, "degree_out"), [&json!([3]), &json!([3]), &json!([3, 3])]);
        let compared = desk.report(&format!("compare {name} cubic/{name}"), 0);
        assert_eq!(column(&compared, "name"), column(&report, "name"));
        assert!(compared.iter().all(|item| (1e-4..1e-3).contains(&number(&item["lower"]))));
        desk.run(&format!("reduce cubic/{name} -o again --degree 3 --polynomial"), 0);
        assert_eq!(desk.read("again"), desk.read(&format!("cubic/{name}")));
    }
}

#[test]
fn the_tolerance_is_in_millimetres_unless_it_has_a_unit() {
    let desk = with_parts();
    desk.write("metres.stp", desk.read("part.stp").replace(".MILLI.", "$"));
    let points = |name, tolerance| {
        desk.report(&format!("reduce {name} --dry-run -d 3 -t {tolerance}"), 0)[0]["points_out"].clone()
    };
    assert_eq!(points("metres.stp", "1"), points("part.stp", "1um"));
    assert_eq!(points("metres.stp", "0.1m"), points("part.stp", "0.1"));
    assert_ne!(points("metres.stp", "1"), points("part.stp", "1"));
}

#[test]
fn the_resolution_stays_unless_it_is_set_and_a_larger_tolerance_is_pointed_out() {
    let desk = with_parts();
    for name in ["part.stp", "part.igs"] {
        let stderr = desk.run(&format!("reduce {name} -o out -d 3 -t 1e-3in"), 0).stderr;
        assert!(stderr.contains("tolerance of 0.0254 mm is above the file's resolution of 0.01 mm"), "{stderr}");
        assert!(desk.run("inspect out", 0).stdout.contains("resolution 0.01 mm"));
        assert_eq!(desk.run(&format!("reduce {name} -o out -d 3 -t 1e-3in --resolution 1mil"), 0).stderr, "");
        assert!(desk.run("inspect out", 0).stdout.contains("resolution 0.0254 mm"));
    }
}

#[test]
fn the_content_decides_the_format() {
    let desk = with_parts();
    desk.write("misnamed.igs", desk.read("part.stp"));
    desk.run("reduce misnamed.igs -o out.IGS -d 3", 0);
    assert!(desk.read("out.IGS").starts_with("ISO-10303-21;"));
    desk.run("reduce shapes.txt misnamed.igs -o all -d 3 -t 0.1 --format step", 0);
    assert!(["all/shapes.stp", "all/misnamed.stp"].iter().all(|name| desk.read(name).starts_with("ISO-10303-21;")));
}

#[test]
fn an_entity_that_fails_leaves_the_file_as_it_was() {
    let desk = with_parts();
    let report = desk.report("reduce part.stp -o out.stp -d 3 -t 1e-30", 1);
    assert_eq!(column(&report, "status"), ["failed", "unchanged", "failed"]);
    assert_eq!(desk.read("out.stp"), desk.read("part.stp"));
}

#[test]
fn a_truncated_file_is_not_written_over() {
    let desk = with_parts();
    for name in ["part.stp", "part.igs"] {
        desk.refuses(&format!("reduce {name} --in-place -d 3 --bezier"), "write a text file");
        let whole = desk.read(name);
        desk.write(name, &whole[..whole.len() / 2]);
        desk.refuses(&format!("reduce {name} --in-place -d 3"), &format!("{name}: line "));
        assert_eq!(desk.read(name), whole[..whole.len() / 2]);
    }
}

#[test]
fn every_subcommand_takes_cad_files() {
    let desk = with_parts();
    {
        let line = "mesh {} -o out.obj --tolerance 0.1";
        let [text, step] = ["shapes.txt", "part.stp"].map(|name| desk.report(&line.replace("{}", name), 0));
        assert_eq!(column(&text, "status"), column(&step, "status"));
        assert!(step.last().unwrap()["name"].as_str().unwrap().starts_with('#'));
    }
}

#[test]
fn an_entity_that_is_no_valid_spline_fails_alone() {
    let desk = with_parts();
    let part = desk.read("part.stp");
    let weights = part.find("RATIONAL_B_SPLINE_CURVE((").unwrap() + "RATIONAL_B_SPLINE_CURVE((".len();
    desk.write("bad.stp", format!("{}-{}", &part[..weights], &part[weights..]));
    let lines = [
        ("analyze bad.stp --accuracy 0.5", ["skipped", "failed", "done"]),
        ("mesh bad.stp -o bad.obj -t 0.01in", ["done", "failed", "done"]),
        ("reduce bad.stp -o bad.txt -d 9", ["unchanged", "failed", "unchanged"]),
    ];
    for (line, statuses) in lines {
        let report = desk.report(line, 1);
        assert_eq!(column(&report, "status"), statuses, "{line}");
        assert!(report[1]["message"].as_str().unwrap().contains("weight"), "{line}");
    }
    assert_eq!(desk.items("bad.txt").len(), 2);
    desk.run("mesh bad.stp -o same.obj -t 0.254", 1);
    assert_eq!(desk.read("bad.obj"), desk.read("same.obj"));
}

#[test]
fn trimming_curves_are_compared_on_their_surface_while_they_are_near() {
    let desk = with_parts();
    let trimming = "#9001=PCURVE('',#9002,#9003);#9002=CYLINDRICAL_SURFACE('',#9004,100.);
#9003=DEFINITIONAL_REPRESENTATION('',(#9005),$);#9004=AXIS2_PLACEMENT_3D('',#9006,$,$);
#9005=BEZIER_CURVE('',1,(#9007,#9008),.UNSPECIFIED.,.F.,.F.);#9006=CARTESIAN_POINT('',(0.,0.,0.));
#9007=CARTESIAN_POINT('',(0.,0.));#9008=CARTESIAN_POINT('',(ANGLE,1.));";
    for (name, angle) in [("a.stp", "1."), ("near.stp", "1.01"), ("far.stp", "2.")] {
        let entities = format!("\nDATA;\n{}", trimming.replace("ANGLE", angle));
        desk.write(name, desk.read("part.stp").replace("\nDATA;", &entities));
    }
    // The ends are 0.01 rad apart on a radius of 100.
    assert!((1.0..1.02).contains(&number(&desk.report("compare a.stp near.stp", 0)[0]["upper"])));
    assert_eq!(desk.report("compare a.stp far.stp", 1)[0]["status"], "failed");
}

#[test]
fn notes_are_shown_and_reported() {
    let desk = Desk::new();
    desk.write("signed.stp", include_str!("../cad/cases/signed.stp"));
    let run = desk.run("reduce signed.stp -o out.stp -d 3 -t 0.001 --quiet --report -", 0);
    let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let message = report["notes"][0]["message"].as_str().unwrap();
    assert!(message.contains("signature") && report["notes"][0]["file"] == "signed.stp", "{report}");
    assert_eq!(run.stderr, format!("note: signed.stp: {message}\n"));
}

#[test]
fn nothing_is_overlooked_with_status_0() {
    let desk = with_parts();
    let part = desk.read("part.stp");
    desk.write("volume.stp", part.replace("\nDATA;", "\nDATA;#9000=BEZIER_VOLUME('',1,1,1,());"));
    assert!(
        desk.run("reduce volume.stp -o out.stp -d 3", 1).stderr.contains("#9000: splines of the type BEZIER_VOLUME")
    );
    assert_eq!(column(&desk.report("inspect volume.stp", 1), "status"), ["failed", "done", "done", "done"]);
    desk.write("twice.stp", part.repeat(2));
    desk.refuses("reduce twice.stp -o twice_out.stp -d 3", "has ended");
    desk.write("stray.stp", format!("x{part}"));
    desk.refuses("inspect stray.stp", "starts with \"xISO-10303-21;\"");
}
