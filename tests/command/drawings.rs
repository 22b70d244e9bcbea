//! The command on DXF drawings, and with DXF and SVG as its output.

use crate::drawing::{arch, block, drawing, drawing_in, spline};
use crate::{BUMP, Desk, LINE, column, number, sampled};

const TWISTED: &str = "curve twisted 3 4 0  0 0 0 0 1 1 1 1  0 0 0  1 0 0  1 1 0  1 1 1\n";

fn scaled(unit: usize, scale: f64) -> String {
    drawing_in(unit, &block("a", &arch()), &format!("0=INSERT 2=a 41={scale} 42={scale} 43={scale}"))
}

#[test]
fn a_drawing_is_reduced_inspected_and_compared() {
    let desk = Desk::new();
    desk.write("in.dxf", scaled(0, 10.0));
    for line in ["reduce in.dxf -o out.dxf -d 3 -v", "inspect in.dxf", "compare in.dxf out.dxf -t 0.001"] {
        assert!(desk.run(line, 0).stderr.contains("in.dxf: the drawing states no unit"), "{line}");
    }
    let listed = &desk.report("inspect out.dxf", 0)[0];
    assert!(listed["name"] == "#A1" && listed["degree"][0] == 3 && listed["label"] == "arch");
    desk.run("check in.dxf -d 3", 1);
    desk.run("check out.dxf -d 3", 0);
    desk.run("mesh in.dxf -o lines.obj -t 0.1", 0);
    assert!(desk.read("lines.obj").contains("v 40"));
}

#[test]
fn drawings_are_compared_in_millimetres_under_their_inserts() {
    let desk = Desk::new();
    // The middle control point has a weight of 6/16 at most, and here moves by 0.16 cm at 10 times its size.
    desk.write("a.dxf", scaled(5, 10.0));
    desk.write("b.dxf", scaled(5, 10.0).replace("\n-1\n", "\n-0.84\n"));
    let found = &desk.report("compare a.dxf b.dxf", 0)[0];
    assert!((5.4..=6.0).contains(&number(&found["lower"])) && (6.0..=6.6).contains(&number(&found["upper"])));
    desk.write("c.dxf", scaled(5, 11.0));
    assert!(desk.run("compare a.dxf c.dxf", 1).stderr.contains("placements differ"));

    desk.run("reduce a.dxf -o a.stp -d 3", 0);
    desk.run("compare a.dxf a.stp -t 0.001", 0);
    desk.run("compare b.dxf a.stp -t 5", 1);
}

#[test]
fn a_drawing_that_cannot_be_converted_says_why() {
    let (desk, file) = (Desk::new(), drawing("", &arch()));
    desk.write("cut.dxf", &file[..file.find("arch").unwrap()]);
    desk.refuses("reduce cut.dxf -o out.dxf -d 3", "line 31: the file is truncated");
    desk.write("in.dxf", file);
    desk.refuses("reduce in.dxf -o out.dxf -d 3 --resolution 1", "DXF files state none");
    desk.refuses("reduce in.dxf -o out.dxf -d 3 --bezier", "--bezier");
    desk.write("fit.dxf", drawing("", &spline("71=3 74=2 11=0 21=0 11=1 21=1")));
    assert!(desk.run("reduce fit.dxf -o out.dxf -d 3", 1).stderr.contains("#A1: the spline has only fit points"));
    assert_eq!(desk.read("out.dxf"), desk.read("fit.dxf"));
}

#[test]
fn a_new_drawing_has_the_curves_and_counts_the_surfaces() {
    let desk = Desk::new();
    assert!(desk.run("reduce shapes.txt -o new.dxf -d 3 -t 0.01", 0).stdout.contains("; 1 surface left out"));
    assert_eq!(column(&desk.report("inspect new.dxf", 0), "label"), ["wing", "rim"]);
    desk.run("reduce new.dxf -o back.txt -d 3", 0);
    assert!(sampled(&desk.items("shapes.txt")[0], &desk.items("back.txt")[0]) <= 0.01);

    let items = desk.report("reduce shapes.txt -o folder/ --format dxf -d 3 -t 0.01 --bezier", 0);
    assert_eq!(column(&items, "status")[2], "skipped");
    assert!(desk.report("inspect folder/shapes.dxf", 0).iter().any(|piece| piece["label"] == "wing/2"));
    desk.write("patch.txt", include_str!("../../samples/patch.txt"));
    desk.refuses("reduce patch.txt -o none.dxf -d 3 -t 1", "no spline curve");
}

#[test]
fn svg_implies_polynomial_curves_of_degree_three_at_most() {
    let desk = Desk::new();
    let arc = "curve arc 2 3 1  0 0 0 1 1 1  9 0 0 1  9 9 0 0.7071067811865476  0 9 0 1\n";
    desk.write("in.txt", [BUMP, arc].concat());
    for (flags, letter, degree) in [("", 'C', 3), ("-d 7", 'C', 3), ("-d 2", 'Q', 2), ("--simplify", 'C', 3)] {
        let items = desk.report(&format!("reduce in.txt -o out.svg -t 0.001 {flags}"), 0);
        assert!(items.iter().all(|item| item["degree_out"][0] == degree && number(&item["bound"]) <= 0.001));
        let spans = items.iter().map(|item| number(&item["points_out"]) as usize - degree);
        assert_eq!(desk.read("out.svg").matches(letter).count(), spans.sum::<usize>(), "{flags}");
    }
    let items = desk.report("reduce in.txt -o out.svg -t 0.001 --bezier", 0);
    let pieces = items.iter().map(|item| number(&item["pieces"]) as usize).sum();
    assert_eq!(["<path", "M", "C"].map(|word| desk.read("out.svg").matches(word).count()), [2, 2, pieces]);
    desk.refuses("reduce in.txt -o no.svg -t 1 -d 4 --exact-degree", "--exact-degree and SVG contradict");
    desk.refuses("reduce in.txt -o no.svg -t 1 --remove-knots", "--remove-knots");
    desk.refuses("inspect out.svg", "SVG");
}

#[test]
fn svg_counts_the_distance_from_the_plane_or_names_the_curve() {
    let desk = Desk::new();
    desk.write("wavy.txt", "curve wavy 3 4 0  0 0 0 0 1 1 1 1  0 0 0  9 0 0  9 9 0  0 9 0.01\n");
    assert!(number(&desk.report("reduce wavy.txt -o out.svg -t 0.1", 0)[0]["bound"]) >= 0.005);
    desk.refuses("reduce wavy.txt -o no.svg -t 0.001", "wavy: the curve is not planar");

    desk.write("mixed.txt", [LINE, TWISTED, "curve raised 1 2 0  0 0 1 1  0 1 5  4 2 5"].concat());
    let messages = desk.run("reduce mixed.txt -o out.svg -t 0.001", 1).stderr;
    assert!(messages.contains("failed: twisted: the curve is not planar") && messages.contains("parallel planes"));
    assert_eq!(desk.read("out.svg").matches("<path").count(), 2);
}
