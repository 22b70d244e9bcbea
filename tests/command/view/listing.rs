//! What a page lists, what it keeps to itself, and the command's usage.

use serde_json::json;

use super::{PAIR, Page, Vector, desk_with, list, vector};
use crate::{LINE, number};

#[test]
fn findings_come_worst_first_and_lead_to_their_edges() {
    // The side lies 0.01 off its edges, and the edge along x is the only one that is shorter than 2.5.
    let moved = "#41=PLANE('',#200);#200=AXIS2_PLACEMENT_3D('',#201,#15,#16);#201=CARTESIAN_POINT('',(-0.01,0.,0.));";
    let desk = desk_with(&[("in.stp", &PAIR.replace("#41=PLANE('',#40);", moved))]);
    let page = Page::new(&desk, "in.stp --min-segment 2.5", 0);
    let titles: Vec<_> = list(&page.facts["findings"]).iter().map(|group| &group["title"]).collect();
    assert!(titles == ["gap", "tiny_edge"] && page.report["findings"] == 4);
    let body = &page.bodies()[0];
    let middles = |title: &str| -> Vec<Vector> {
        let edges =
            page.rows("findings", title).iter().map(|row| &body["edges"][number(&row["place"]["edge"]) as usize]);
        edges
            .map(|edge| page.corners(&body["copies"][0], edge))
            .map(|ends| 0.5 * (ends[0].point + ends[1].point))
            .collect()
    };
    for middle in [[0.0, 1.5, 0.0], [0.0, 0.0, 2.0], [0.0, 1.5, 2.0]] {
        assert!(middles("gap").contains(&middle.into()));
    }
    assert_eq!(middles("tiny_edge"), [Vector::x()]);
    assert_eq!(vector(&page.rows("findings", "tiny_edge")[0]["place"]["at"]), Vector::x());
    assert_eq!(Page::new(&desk, "in.stp --max-gap 0.02", 0).report["findings"], 0);
}

#[test]
fn what_is_not_drawn_is_counted_everywhere() {
    let mut writer = crate::common::iges::Writer::default();
    writer.add(150, 0, "1.,1.,1.".into());
    let warped = PAIR.replace("#21=PLANE(", "#21=WARPED_SURFACE(");
    let point = [LINE, "curve dot 1 2 0  0 0 1 1  1 1 1  1 1 1"].concat();
    let desk = desk_with(&[("in.stp", &warped), ("block.igs", &writer.file("1.,2,2HMM", 1e-6)), ("in.txt", &point)]);
    for (file, name, drawn) in [("in.stp", "#24", 3), ("block.igs", "D1", 0), ("in.txt", "dot", 1)] {
        let page = Page::new(&desk, file, 1);
        let failed: Vec<_> = list(&page.report["items"]).iter().filter(|item| item["status"] == "failed").collect();
        assert!(failed.len() == 1 && failed[0]["name"] == name && page.run.stderr.contains(name));
        assert_eq!((&page.report["drawn"], &page.report["not_drawn"]), (&json!(drawn), &json!(1)));
        assert!(page.rows("problems", "not drawn")[0]["name"] == name && page.run.stdout.contains(", 1 not drawn"));
    }
}

#[test]
fn a_page_has_no_folders_and_no_markup_from_its_files() {
    let desk = desk_with(&[]);
    std::fs::create_dir(desk.path("secret")).unwrap();
    // A drawing without a unit gets a note, which names its file.
    desk.write("secret/in.dxf", crate::drawing::drawing_in(0, "", &crate::drawing::arch()));
    let path = desk.path("secret/in.dxf").display().to_string();
    let page = Page::new(&desk, &format!("{path} {path}"), 0);
    assert!(page.run.stderr.contains("secret") && list(&page.facts["notes"]).len() == 1);
    assert!(!page.html.contains("secret") && !page.facts.to_string().contains("secret"));
    assert_eq!(page.facts["files"][0]["name"], "in.dxf");

    desk.write("in.stp", PAIR.replace("'wedge'", r"'</script><!--<img onerror=x>\X2\2028202E\X0\{policy}'"));
    let page = Page::new(&desk, "in.stp", 0);
    assert_eq!(page.bodies()[0]["name"], r"</script><!--<img onerror=x>\u{2028}\u{202e}{policy}");
    assert!(!page.html.contains("onerror") && !page.html.contains("<!--"));
}

#[test]
fn the_page_is_the_same_for_any_number_of_threads() {
    let desk = desk_with(&[]);
    desk.run("reduce shapes.txt -o cubic.txt --degree 3 --tolerance 0.01", 0);
    let line = |threads| format!("view shapes.txt cubic.txt -o - --max-vertices 5000 --threads {threads}");
    let [one, three] = [1, 3].map(|threads| desk.run(&line(threads), 0).stdout);
    assert!(one == three && one.starts_with("<!DOCTYPE html>"));
}

#[test]
fn bad_usage_is_refused() {
    let desk = desk_with(&[("in.html", LINE)]);
    desk.refuses("view shapes.txt -o page.svg", "can only be HTML");
    desk.refuses("view shapes.txt in.html -o in.html", "would replace the input");
    desk.refuses("view shapes.txt none.txt -o page.html", "none.txt: cannot read");
    desk.refuses("view - - -o page.html", "only one file");
    desk.refuses("view shapes.txt -o page.html --tolerance 0.1", "<OTHER>");
    desk.refuses("view shapes.txt -o page.html --keep-curvature", "needs a second file");
    desk.refuses("view shapes.txt -o page.html --max-vertices 0", "--max-vertices");
}
