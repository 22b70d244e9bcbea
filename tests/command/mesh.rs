//! `mesh` and `inspect` on whole models.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::{Desk, column, number};

/// A tetrahedron with legs of 2, 3 and 4 along the axes. Its second copy is turned about z and moved by 10 along x.
const PAIR: &str = include_str!("../data/pair.stp");
const SECOND_PLACEMENT: &str = "#92=ITEM_DEFINED_TRANSFORMATION('','',#20,#71);";

type Triangle = [[f64; 3]; 3];

fn with_pair(old: &str, new: &str) -> Desk {
    assert!(PAIR.contains(old));
    let desk = Desk::new();
    desk.write("pair.stp", PAIR.replace(old, new));
    desk
}

/// The second copy has x and y swapped, and is twice as large.
fn with_mirror() -> Desk {
    with_pair(SECOND_PLACEMENT, "#92=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#16,#15,#14,2.,#17);")
}

fn whole_report(desk: &Desk, line: &str, status: i32) -> Value {
    serde_json::from_str(&desk.run(&format!("{line} --report -"), status).stdout).unwrap()
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

fn vectors(bytes: &[u8]) -> Vec<[f64; 3]> {
    words(bytes).map(|word| f32::from_bits(word).into()).collect::<Vec<_>>().as_chunks().0.to_vec()
}

/// The triangles, and the normal of each.
fn read_stl(desk: &Desk, name: &str) -> (Vec<Triangle>, Vec<[f64; 3]>) {
    let bytes = std::fs::read(desk.path(name)).unwrap();
    assert_eq!(bytes.len(), 84 + 50 * words(&bytes[80..]).next().unwrap() as usize);
    assert!(!bytes.starts_with(b"solid"));
    bytes[84..].chunks(50).map(vectors).map(|facet| ([facet[1], facet[2], facet[3]], facet[0])).unzip()
}

/// The triangles, and the normal at the first corner of each.
fn read_obj(text: &str) -> (Vec<Triangle>, Vec<[f64; 3]>) {
    let lines = |start| text.lines().filter_map(move |line| line.strip_prefix(start));
    let three = |line: &'_ str| <[String; 3]>::try_from(line.split(' ').map(String::from).collect::<Vec<_>>()).unwrap();
    let [points, normals]: [Vec<[f64; 3]>; 2] =
        ["v ", "vn "].map(|start| lines(start).map(|line| three(line).map(|word| word.parse().unwrap())).collect());
    let index = |corner: &str, place| corner.split('/').nth(place).unwrap().parse::<usize>().unwrap() - 1;
    let facet =
        |corners: [String; 3]| (corners.each_ref().map(|c| points[index(c, 0)]), normals[index(&corners[0], 2)]);
    lines("f ").map(three).map(facet).unzip()
}

/// The description and the buffer.
fn read_glb(desk: &Desk, name: &str) -> (Value, Vec<u8>) {
    let bytes = std::fs::read(desk.path(name)).unwrap();
    let header: Vec<_> = words(&bytes[..20]).map(|word| word as usize).collect();
    assert_eq!((&bytes[..4], header[1], header[2], &bytes[16..20]), (&b"glTF"[..], 2, bytes.len(), &b"JSON"[..]));
    assert_eq!((header[3] % 4, bytes.len() % 4), (0, 0));
    let (description, rest) = bytes[20..].split_at(header[3]);
    (serde_json::from_slice(description).unwrap(), rest.get(8..).unwrap_or_default().to_vec())
}

fn determinant([a, b, c]: Triangle) -> f64 {
    (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum()
}

/// The volume of a mesh, each of whose sides must have a partner that runs the other way.
fn closed_volume(triangles: &[Triangle]) -> f64 {
    let mut sides = HashMap::new();
    for corners in triangles.iter().map(|triangle| triangle.map(|point| point.map(f64::to_bits))) {
        (0..3).for_each(|i| *sides.entry([corners[i], corners[(i + 1) % 3]]).or_insert(0) += 1);
    }
    assert!(sides.iter().all(|(&[from, to], count)| from != to && sides.get(&[to, from]) == Some(count)));
    triangles.iter().copied().map(determinant).sum::<f64>() / 6.0
}

#[track_caller]
fn assert_near(found: &Value, expected: &[f64]) {
    let numbers: Vec<_> = found.as_array().unwrap().iter().map(number).collect();
    assert!(numbers.len() == expected.len() && crate::common::distance(&numbers, expected) < 1e-6, "{found}");
}

#[test]
fn placed_solids_are_closed_and_face_outwards_even_in_a_mirror() {
    for (desk, volume, corner) in [(with_pair("", ""), 8.0, [7.0, 0.0, 0.0]), (with_mirror(), 36.0, [16.0, 0.0, 0.0])] {
        desk.run("mesh pair.stp -o out.STL -t 0.01", 0);
        let obj = desk.run("mesh pair.stp -o - --model -t 0.01", 0).stdout;
        for (triangles, normals) in [read_stl(&desk, "out.STL"), read_obj(&obj)] {
            assert!(triangles.len() == 8 && triangles.as_flattened().contains(&corner));
            assert!((closed_volume(&triangles) - volume).abs() < 1e-9);
            for ([a, b, c], normal) in triangles.into_iter().zip(normals) {
                let [along, across] = [b, c].map(|point| [0, 1, 2].map(|i| point[i] - a[i]));
                assert!(determinant([along, across, normal]) > 0.0);
            }
        }
    }
}

#[test]
fn obj_has_an_object_for_each_instance_and_a_group_for_each_face() {
    let obj = with_pair("'second'", "'no. #2'").run("mesh pair.stp -o - --model -t 0.01", 0).stdout;
    let names: Vec<_> = obj.lines().filter(|line| line.starts_with(['o', 'g'])).collect();
    assert_eq!(names.join(","), "o first,g _24,g _34,g _44,g _54,o no.__2,g _24,g _34,g _44,g _54");
    assert_eq!(obj.lines().filter(|line| line.starts_with("v ")).count(), 8);
}

#[test]
fn glb_has_each_part_once_with_its_colours_and_instances() {
    let desk = with_pair("", "");
    desk.run("mesh pair.stp -o out.glb -t 0.01", 0);
    let (file, buffer) = read_glb(&desk, "out.glb");
    let at = |list: &str, index: &Value| &file[list][number(index) as usize];
    let root = at("nodes", &file["scenes"][0]["nodes"][0]);
    assert_near(&root["scale"], &[0.001; 3]);
    assert_near(&root["rotation"], &[-0.5_f64.sqrt(), 0.0, 0.0, 0.5_f64.sqrt()]);
    let pair = at("nodes", &root["children"][0]);
    let [first, second] = [0, 1].map(|child| at("nodes", &pair["children"][child]));
    assert_eq!([&pair["name"], &first["name"], &second["name"]], ["pair", "first", "second"]);
    assert!(pair["mesh"].is_null() && first["mesh"] == second["mesh"] && file["meshes"][1].is_null());
    assert_near(&second["translation"], &[10.0, 0.0, 0.0]);
    assert_near(&second["rotation"], &[0.0, 0.0, 0.5_f64.sqrt(), 0.5_f64.sqrt()]);

    let bytes = |accessor: &Value| {
        let view = at("bufferViews", &at("accessors", accessor)["bufferView"]);
        &buffer[number(&view["byteOffset"]) as usize..][..number(&view["byteLength"]) as usize]
    };
    let mut triangles = Vec::new();
    for primitive in at("meshes", &first["mesh"])["primitives"].as_array().unwrap() {
        let [points, normals] = ["POSITION", "NORMAL"].map(|name| vectors(bytes(&primitive["attributes"][name])));
        assert_near(&at("accessors", &primitive["attributes"]["POSITION"])["max"], &[2.0, 3.0, 4.0]);
        let corners: Vec<_> = words(bytes(&primitive["indices"])).map(|index| points[index as usize]).collect();
        triangles.extend_from_slice(corners.as_chunks().0);
        if corners.len() == 3 {
            // Half of sRGB's range is 21.4% of the light.
            let material = &at("materials", &primitive["material"])["pbrMetallicRoughness"];
            assert_near(&material["baseColorFactor"], &[1.0, 0.214041, 0.0, 1.0]);
            assert_near(&json!(normals[0]), &[6.0, 4.0, 3.0].map(|component| component / 61_f64.sqrt()));
        }
    }
    assert_eq!((closed_volume(&triangles), file["materials"].as_array().unwrap().len()), (4.0, 2));
}

#[test]
fn a_mirror_in_glb_is_a_negative_scale() {
    let desk = with_mirror();
    desk.run("mesh pair.stp -o out.glb -t 0.01", 0);
    let second = &read_glb(&desk, "out.glb").0["nodes"][2];
    assert_near(&second["scale"], &[-2.0; 3]);
    // What remains is half a turn about (1, −1, 0), in either sense.
    let sense = number(&second["rotation"][0]).signum();
    assert_near(&second["rotation"], &[1.0, -1.0, 0.0, 0.0].map(|component| sense * component * 0.5_f64.sqrt()));
}

#[test]
fn triangles_that_collapse_in_single_precision_are_dropped() {
    // Floats near 1e8 are 8 apart, so two corners of the second copy meet: those that differ only in x.
    let desk = with_pair("(10.,0.,0.)", "(1.E8,0.,0.)");
    assert!(desk.run("mesh pair.stp -o out.stl -t 0.01", 0).stderr.contains("single precision"));
    let (triangles, _) = read_stl(&desk, "out.stl");
    assert!(triangles.len() == 6 && (closed_volume(&triangles) - 4.0).abs() < 1e-6);
    with_pair("(10.,0.,0.)", "(1.E39,0.,0.)").refuses("mesh pair.stp -o out.stl -t 0.01", "single precision");
}

#[test]
fn the_report_lists_each_face_once_and_counts_it_as_placed() {
    let desk = with_pair("", "");
    let report = whole_report(&desk, "mesh pair.stp -o out.stl -t 0.01 --sew 1um", 0);
    assert_eq!(["parts", "solids", "faces", "vertices", "triangles"].map(|field| &report[field]), [2, 2, 8, 8, 8]);
    let items = report["items"].as_array().unwrap();
    assert_eq!(column(items, "name"), ["#24", "#34", "#44", "#54"]);
    assert!(
        items.iter().all(|item| item["part"] == "wedge" && item["triangles"] == 1 && number(&item["bound"]) <= 0.01)
    );
    desk.refuses("mesh pair.stp -o out.obj -t 0.01 --sew 0.1", "--model");
    desk.refuses("mesh pair.stp -o out.gltf -t 0.01", "OBJ or STL or GLB");
}

#[test]
fn a_face_that_fails_is_named_and_the_rest_is_written() {
    let desk = with_pair("#51=PLANE", "#51=PLANK");
    assert!(desk.run("mesh pair.stp -o out.stl -t 0.01", 1).stderr.contains("failed: wedge: #54: "));
    assert_eq!(read_stl(&desk, "out.stl").0.len(), 6);
}

#[test]
fn a_part_in_another_file_is_named_and_the_rest_is_written() {
    let external = "#200=PRODUCT('nut','nut','',(#5));#201=PRODUCT_DEFINITION_FORMATION('','',#200);
#202=PRODUCT_DEFINITION('','',#201,#6);#203=NEXT_ASSEMBLY_USAGE_OCCURRENCE('3','third','',#75,#202,$);
#204=DOCUMENT_TYPE('');#205=DOCUMENT_FILE('nut.stp','',$,#204,'',$);#206=APPLIED_DOCUMENT_REFERENCE(#205,'',(#202));
#100=";
    let desk = with_pair("#100=", external);
    let items = desk.report("mesh pair.stp -o out.stl -t 0.01", 1);
    assert!(items[4]["kind"] == "omission" && items[4]["message"].as_str().unwrap().contains("nut.stp"), "{items:?}");
    assert_eq!(read_stl(&desk, "out.stl").0.len(), 8);
}

#[test]
fn a_gap_in_the_file_raises_the_bound_but_not_the_status() {
    // The floor's plane lies 0.05 below its edges.
    let lowered = "#19=CARTESIAN_POINT('',(0.,0.,-0.05));#25=AXIS2_PLACEMENT_3D('',#19,#17,#15);#21=PLANE('',#25);";
    let desk = with_pair("#21=PLANE('',#20);", lowered);
    assert!(desk.run("mesh pair.stp -o out.stl -t 0.01", 0).stdout.contains("1 face above the tolerance"));
    let floor = &desk.report("mesh pair.stp -o out.stl -t 0.01", 0)[0];
    assert!((number(&floor["gap"]) - 0.05).abs() < 1e-6 && number(&floor["bound"]) >= 0.05);
}

#[test]
fn a_file_that_would_pass_the_memory_limit_is_refused() {
    // The 24,000 triangles take 1.2 MB in STL, and far more in OBJ.
    let uses = (1000..4000).map(|number| format!("#{number}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#202,#75,$);"));
    let top = "#200=PRODUCT('top','top','',(#5));#201=PRODUCT_DEFINITION_FORMATION('','',#200);
#202=PRODUCT_DEFINITION('','',#201,#6);#100=";
    let desk = with_pair("#100=", &(uses.collect::<String>() + top));
    desk.refuses("mesh pair.stp -o out.obj --model -t 0.01 --memory-limit 4", "out.obj: the request needs");
    desk.run("mesh pair.stp -o out.stl -t 0.01 --memory-limit 4", 0);
    assert_eq!(read_stl(&desk, "out.stl").0.len(), 3000 * 8);
}

#[test]
fn without_faces_stl_and_glb_hold_the_surfaces() {
    let desk = Desk::new();
    let triangles = number(&desk.report("mesh shapes.txt -o out.obj -t 0.1", 0)[2]["triangles"]);
    assert_eq!(desk.run("mesh shapes.txt -o - --model -t 0.1", 0).stdout, desk.read("out.obj"));
    assert!(desk.run("mesh shapes.txt -o out.stl -t 0.1", 0).stdout.contains("2 curves left out"));
    assert_eq!(read_stl(&desk, "out.stl").0.len() as f64, triangles);
    assert_eq!(column(&desk.report("mesh shapes.txt -o out.glb -t 0.1", 0), "status"), ["skipped", "skipped", "done"]);
    assert_eq!(read_glb(&desk, "out.glb").0["meshes"][0]["name"], "hood");

    desk.write("line.txt", crate::LINE);
    desk.run("reduce line.txt -o line.stp -d 3 -t 1", 0);
    assert!(desk.run("mesh line.stp -o out.glb -t 0.1", 0).stdout.contains("1 curve left out"));
    let (file, buffer) = read_glb(&desk, "out.glb");
    assert!(buffer.is_empty() && ["meshes", "accessors", "buffers"].iter().all(|list| file[list].is_null()));
}

#[test]
fn the_vase_is_closed_and_plain_obj_says_what_it_leaves_out() {
    let desk = Desk::new();
    desk.write("vase.stp", include_str!("../../samples/vase.stp"));
    desk.run("mesh vase.stp -o out.stl -t 0.1", 0);
    assert!(closed_volume(&read_stl(&desk, "out.stl").0) > 0.0);
    let plain = desk.run("mesh vase.stp -o out.obj -t 0.1 --no-curves", 0);
    assert!(plain.stdout.starts_with("10 items drawn") && plain.stderr.contains("--model meshes the file's 13 faces"));
}

#[test]
fn inspect_counts_the_model() {
    let desk = with_pair("", "");
    assert!(desk.run("inspect pair.stp", 0).stdout.ends_with("2 parts, 2 solids, 8 faces (8 plane), 12 edges\n"));
    let report = whole_report(&desk, "inspect pair.stp", 0);
    assert_eq!(["parts", "solids", "faces", "edges", "omissions"].map(|field| &report[field]), [2, 2, 8, 12, 0]);
    assert_eq!(report["face_kinds"], json!({"plane": 8}));
}

#[test]
fn a_model_that_cannot_be_read_stops_only_what_needs_it() {
    let desk = with_pair("#100=", "#200=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#65,#75,$);#100=");
    desk.refuses("mesh pair.stp -o out.stl -t 0.01", "contains itself");
    desk.run("mesh pair.stp -o out.obj -t 0.01", 0);
    assert!(desk.run("inspect pair.stp", 0).stderr.contains("contains itself"));
}

#[test]
fn names_stay_text_in_every_output() {
    // STEP's escapes for a line break, an escape character and a letter beyond ASCII.
    let (written, name) = (r#"'a"b''\X\0Av 1\X\1B[2J\X2\0416\X0\'"#, "a\"b'\nv 1\u{1b}[2JЖ");
    let desk = Desk::new();
    desk.write(
        "pair.stp",
        ["'wedge'", "'first'", "'floor'"].iter().fold(PAIR.to_owned(), |file, old| file.replace(old, written)),
    );
    let summary = desk.run("check pair.stp --min-segment 2.5", 1).stdout;
    assert!(summary.matches(r#"a"b'\nv 1\u{1b}[2JЖ"#).count() == 2 && !summary.contains('\u{1b}'), "{summary}");
    for line in ["check pair.stp", "mesh pair.stp -o out.glb -t 0.01"] {
        assert!(whole_report(&desk, line, 0).to_string().contains(&format!("\"part\":{}", json!(name))));
    }
    let (file, _) = read_glb(&desk, "out.glb");
    assert_eq!(file["nodes"][1]["name"], name);
    let obj = desk.run("mesh pair.stp -o - --model -t 0.01", 0).stdout;
    assert!(obj.lines().any(|line| line == "o a\"b'_v_1_[2JЖ"), "{obj}");
}
