//! `compare` on text files.

use bezkit::Context;
use bezkit::text;

use crate::{BUMP, Desk, LINE, column, number};

/// The bump is 1 high, and the line is its base.
fn bump_and_base() -> Desk {
    let desk = Desk::new();
    desk.write("a.txt", BUMP);
    desk.write("b.txt", LINE);
    desk
}

#[test]
fn the_bounds_enclose_the_distance_also_as_printed() {
    let desk = bump_and_base();
    let item = &desk.report("compare a.txt b.txt", 0)[0];
    let [lower, upper] = ["lower", "upper"].map(|field| number(&item[field]));
    assert!(0.9 < lower && lower < 1.0 && 1.0 < upper && upper < 1.1);
    let stdout = desk.run("compare a.txt b.txt", 0).stdout;
    let shown: Vec<f64> = stdout.lines().nth(1).unwrap().split_whitespace().flat_map(str::parse).collect();
    assert!(lower - 0.01 < shown[0] && shown[0] <= lower && upper <= shown[1] && shown[1] < upper + 0.01);
}

#[test]
fn a_tolerance_decides_the_exit_status() {
    let desk = bump_and_base();
    desk.run("compare a.txt b.txt --tolerance 1.1", 0);
    assert!(desk.run("compare a.txt b.txt --tolerance 0.9", 1).stderr.contains("is over the tolerance of 0.9"));
}

/// The curve is y = 27 t (1 − t)² / 4, which is 1 high at t = 1/3.
#[test]
fn a_tolerance_close_to_the_distance_is_decided() {
    let desk = Desk::new();
    desk.write("a.txt", "curve2d a 3 4 0  0 0 0 0 1 1 1 1  0 0  1 2.25  2 0  3 0");
    desk.write("b.txt", "curve2d a 1 2 0  0 0 1 1  0 0  3 0");
    desk.run("compare a.txt b.txt --tolerance 1.0001", 0);
    assert!(desk.run("compare a.txt b.txt --tolerance 0.9999", 1).stderr.contains("is over the tolerance"));
}

#[test]
fn items_are_paired_by_name_and_none_is_passed_over() {
    let desk = Desk::new();
    let mut items = desk.items("shapes.txt");
    items.reverse();
    items[1].name = "ring".into();
    desk.write("b.txt", text::write(&items, &Context::new()).unwrap());
    let report = desk.report("compare shapes.txt b.txt", 1);
    assert_eq!(column(&report, "name"), ["wing", "rim", "hood", "ring"]);
    assert_eq!(column(&report, "status"), ["done", "failed", "done", "failed"]);
    assert_eq!([&report[0]["upper"], &report[2]["upper"]], [0.0; 2]);
}

#[test]
fn other_domains_fail() {
    let desk = bump_and_base();
    desk.write("b.txt", LINE.replace("0 0 1 1", "0 0 0.5 0.5"));
    assert!(desk.run("compare a.txt b.txt", 1).stderr.contains("domains differ"));
}

#[test]
fn pieces_stand_for_their_parent_if_they_cover_it() {
    let desk = Desk::new();
    desk.write("twice.txt", desk.read("shapes.txt").repeat(2) + BUMP + BUMP);
    let reduced = desk.report("reduce twice.txt -o pieces.txt -d 3 -t 0.01 --polynomial --bezier", 0);
    for files in ["twice.txt pieces.txt", "pieces.txt twice.txt"] {
        let compared = desk.report(&format!("compare {files}"), 0);
        assert_eq!(column(&compared, "name"), column(&reduced, "name"));
        for (compared, bound) in compared.iter().zip(reduced.iter().map(|item| number(&item["bound"]))) {
            assert!(number(&compared["lower"]) <= bound && bound <= 1.1 * number(&compared["upper"]));
        }
    }
    desk.run("compare pieces.txt pieces.txt --tolerance 1e-300", 0);
    for gap in ["wing/2", "hood/2"] {
        let mut pieces = desk.items("pieces.txt");
        pieces.retain(|piece| piece.name != gap);
        desk.write("gap.txt", text::write(&pieces, &Context::new()).unwrap());
        assert!(desk.run("compare twice.txt gap.txt", 1).stderr.contains("do not cover"));
    }
}

#[test]
fn the_picture_shows_the_distance_and_keeps_names_as_text() {
    let desk = bump_and_base();
    desk.write("b.txt", LINE.replace("line", "<b>&"));
    desk.run("compare a.txt b.txt --svg error.svg", 0);
    let picture = desk.read("error.svg");
    assert!(picture.contains(">&lt;b&gt;&amp;: distance<") && picture.contains(">1<"), "{picture}");
    desk.run("reduce shapes.txt -o pieces.txt -d 3 -t 0.5 --bezier", 0);
    desk.run("compare shapes.txt pieces.txt --svg error.svg --view domain", 0);
    assert!(desk.read("error.svg").contains(">hood/1: distance<"));
}

/// Pieces of the identity map, over the triangles with these corners.
fn triangles(corners: &[&str]) -> String {
    let piece = |(index, corners)| format!("piece t {corners}\ntriangle2d t/{index} 1 0 {corners}\n");
    corners.iter().enumerate().map(piece).collect()
}

/// The same over boxes.
fn patches(boxes: &[[f64; 4]]) -> String {
    let piece = |(index, [a, b, c, d]): (usize, &[f64; 4])| {
        let knots = format!("{a} {a} {b} {b} {c} {c} {d} {d}");
        format!("piece t\nsurface2d t/{index} 1 1 2 2 0 {knots} {a} {c} {a} {d} {b} {c} {b} {d}\n")
    };
    boxes.iter().enumerate().map(piece).collect()
}

/// The same over intervals.
fn curves(ranges: &[[f64; 2]]) -> String {
    let piece =
        |(index, [a, b]): (usize, &[f64; 2])| format!("piece t\ncurve1d t/{index} 1 2 0 {a} {a} {b} {b} {a} {b}\n");
    ranges.iter().enumerate().map(piece).collect()
}

#[test]
fn pieces_must_cover_the_domain_exactly_once() {
    let (triangle, curve) = ("triangle2d t 1 0  1 0 0 1 0 0", "curve1d t 1 2 0  0 0 1 1  0 1");
    let patch = "surface2d t 1 1 2 2 0  0 0 1 1 0 0 1 1  0 0 0 1 1 0 1 1";
    let [a, b, c, middle] = [".5 0 0 .5 0 0", "1 0 .5 .5 .5 0", ".5 .5 0 1 0 .5", "0 .5 .5 0 .5 .5"];
    let (left, right, past_half) = ([0.0, 0.5, 0.0, 1.0], [0.5, 1.0, 0.0, 1.0], 0.5_f64.next_up());
    let desk = Desk::new();
    for (whole, pieces, covers) in [
        (triangle, triangles(&[a, b, c, middle]), true),
        // One piece runs clockwise, and a corner lies in the middle of its side.
        (triangle, triangles(&["0 0 .5 .5 1 0", "0 0 .25 .25 0 1", ".25 .25 .5 .5 0 1"]), true),
        (triangle, triangles(&[a; 4]), false),
        (triangle, triangles(&[a]), false),
        (triangle, triangles(&[a, b, c]), false),
        (triangle, triangles(&[a, b, c, middle, middle]), false),
        (triangle, triangles(&["1 0 0 .5 0 0", ".5 0 0 1 0 0"]), false),
        (triangle, triangles(&["1 0 0 .5 0 0", "1 0 0 1 0 .5000000000000002"]), false),
        (patch, patches(&[left, [0.5, 1.0, 0.0, 0.3], [0.5, 1.0, 0.3, 1.0]]), true),
        (patch, patches(&[left, left]), false),
        (patch, patches(&[left, right, right]), false),
        (patch, patches(&[left, [past_half, 1.0, 0.0, 1.0]]), false),
        (curve, curves(&[[0.3, 1.0], [-0.0, 0.3]]), true),
        (curve, curves(&[[0.0, 0.5]]), false),
        (curve, curves(&[[0.0, 0.5]; 2]), false),
        (curve, curves(&[[0.0, 0.5], [past_half, 1.0]]), false),
    ] {
        desk.write("whole.txt", whole);
        desk.write("pieces.txt", &pieces);
        for files in ["whole.txt pieces.txt", "pieces.txt whole.txt"] {
            let stderr = desk.run(&format!("compare {files} -t 1e-9"), i32::from(!covers)).stderr;
            assert_eq!(stderr.contains("do not cover"), !covers, "{pieces}{stderr}");
        }
    }
}

#[test]
fn the_pieces_of_a_reduced_triangle_cover_it() {
    let desk = Desk::new();
    desk.write("in.txt", "triangle1d t 3 0  9 0 1 0 2 0 0 0 1 0");
    for flags in ["-d 1 -t 0.01", "-d 2 -t 0.001 --watertight"] {
        assert!(number(&desk.report(&format!("reduce in.txt -o out.txt {flags}"), 0)[0]["pieces"]) > 10.0);
        desk.run("compare in.txt out.txt -t 0.011", 0);
    }
}

/// A parabola as the only part of a composite curve in IGES, which a matrix enlarges and moves along x.
fn placed(height: f64, scale: f64, shift: f64) -> String {
    let records = [
        format!("126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,1,{height},0,2,0,0,0,1;"),
        "102,1,1;".into(),
        format!("124,{scale},0,0,{shift},0,{scale},0,0,0,0,{scale},0;"),
    ];
    let mut lines = vec![format!("{:72}S      1", ""), format!("{:72}G      1", ",,,,,,32,38,6,308,15,,1.,2,2HMM;")];
    for (index, (record, matrix)) in records.iter().zip([0, 5, 0]).enumerate() {
        lines.push(format!("{:>8}{:8}{matrix:40}{:16}D{:7}", &record[..3], index + 1, "", 2 * index + 1));
        lines.push(format!("{:>8}{:24}{:40}D{:7}", &record[..3], 1, "", 2 * index + 2));
    }
    lines.extend(
        records.iter().enumerate().map(|(index, record)| format!("{record:64}{:8}P{:7}", 2 * index + 1, index + 1)),
    );
    format!("{}\n{:72}T      1\n", lines.join("\n"), "S      1G      1D      6P      3")
}

#[test]
fn a_placement_must_agree_and_its_scale_counts() {
    let desk = Desk::new();
    desk.write("a.igs", placed(2.0, 40.0, 0.0));
    desk.write("b.igs", placed(2.0, 40.0, 50.0));
    assert!(desk.run("compare a.igs b.igs -t 0.001", 1).stderr.contains("placements differ"));
    // The middle control point counts half, so the curves are 1 apart before they are enlarged.
    desk.write("b.igs", placed(4.0, 40.0, 0.0));
    let item = &desk.report("compare a.igs b.igs", 0)[0];
    let [lower, upper] = ["lower", "upper"].map(|field| number(&item[field]));
    assert!(36.0 < lower && lower <= 40.0 && (40.0..44.0).contains(&upper), "{lower} {upper}");
    desk.run("reduce a.igs -o b.igs -d 1 -t 0.5", 0);
    desk.run("compare a.igs b.igs -t 0.55", 0);
    desk.run("reduce a.igs -o b.txt -d 2", 0);
    assert!(desk.run("compare a.igs b.txt -t 1e-9", 0).stderr.contains("not the placements"));
}
