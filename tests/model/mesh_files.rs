//! The writers of meshes at their limits. `tests/command/mesh.rs` reads ordinary files back.

use bezkit::cad::MeshFormat::{Glb, Obj, Stl};
use bezkit::cad::Model;
use bezkit::{Context, Error};
use serde_json::{Value, json};

use crate::assemblies::{cube, tower};
use crate::iges_shapes::Writer;
use crate::read;
use crate::solids::{Closure, cylinder};
use crate::step::{O, Step, X, Z, solid_file};

fn glb_description(model: &Model) -> Value {
    let cx = &Context::new();
    let bytes = model.mesh(0.1, 1000, cx).unwrap().write(model, Glb, cx).unwrap();
    // It follows two headers of 20 bytes in all.
    serde_json::Deserializer::from_slice(&bytes[20..]).into_iter().next().unwrap().unwrap()
}

#[test]
fn a_mesh_that_does_not_fit_its_model_is_an_error() {
    let (cx, cube) = (&Context::new(), read(tower(0, 0)));
    let can = read(solid_file(|step| cylinder(step, 1.0, 2.0, Closure::Seam)));
    let mut mesh = cube.mesh(0.1, 1000, cx).unwrap();
    for format in [Obj, Stl, Glb] {
        assert!(matches!(mesh.write(&can, format, cx), Err(Error::InvalidInput(why)) if why.contains("another model")));
    }
    mesh.parts[0].mesh.points.pop();
    for format in [Obj, Stl, Glb] {
        assert!(matches!(mesh.write(&cube, format, cx), Err(Error::InvalidInput(why)) if why.contains("do not fit")));
    }
}

#[test]
fn only_glb_escapes_the_size_of_many_copies() {
    let (mut cx, model) = (Context::new(), read(tower(2, 100)));
    let mesh = model.mesh(0.1, 1000, &cx).unwrap();
    // As STL, 10,000 cubes of 12 triangles take 6 MB.
    cx.set_memory_limit(5_000_000);
    assert!(matches!(mesh.write(&model, Stl, &cx), Err(Error::LimitExceeded(why)) if why.contains("6000084 bytes")));
    assert!(matches!(mesh.write(&model, Obj, &cx), Err(Error::LimitExceeded(_))));
    assert!(mesh.write(&model, Glb, &cx).unwrap().len() < 1_000_000);
}

#[test]
fn a_sheared_instance_has_its_own_mesh_in_glb() {
    let mut writer = Writer::default();
    let cube = writer.cube(1.0);
    let figure = writer.add(308, 0, format!("0,4HCube,1,{cube}"));
    let [_, sheared] = [0.0, 5.0].map(|z| writer.add(408, 0, format!("{figure},0.,0.,{z:?}")));
    writer.entity(sheared).matrix = writer.matrix([[1.0, 2.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], [0.0; 3]);
    let file = glb_description(&writer.model());
    let corners: Vec<_> = file["accessors"].as_array().unwrap().iter().filter_map(|array| array.get("max")).collect();
    assert_eq!(corners, [&json!([1.0, 1.0, 1.0]), &json!([3.0, 1.0, 6.0])]);
    assert_eq!(file["nodes"][2], json!({"name": "Cube", "mesh": 1}));
}

#[test]
fn in_glb_a_part_without_a_colour_takes_that_of_the_nearest_assembly() {
    let step = Step::new();
    let (plain, painted, [top, middle, inner]) =
        (cube(&step), cube(&step), ["top", "middle", "inner"].map(|name| step.part(name, &[])));
    for (product, colour) in [(&top, "red"), (&inner, "green"), (&painted, "blue")] {
        let colour = step.add(format!("DRAUGHTING_PRE_DEFINED_COLOUR('{colour}')"));
        let side =
            step.add(format!("SURFACE_SIDE_STYLE('',({}))", step.add(format!("SURFACE_STYLE_RENDERING($,{colour})"))));
        let usage = step.add(format!("SURFACE_STYLE_USAGE(.BOTH.,{side})"));
        let style = step.add(format!("PRESENTATION_STYLE_ASSIGNMENT(({usage}))"));
        step.add(format!("STYLED_ITEM('',({style}),{})", product.representation));
    }
    let uses = [
        (&top, &middle, ""),
        (&top, &inner, ""),
        (&middle, &plain, "a"),
        (&inner, &plain, "b"),
        (&inner, &painted, "c"),
        (&top, &plain, "d"),
    ];
    uses.into_iter().for_each(|(assembly, part, name)| step.place(assembly, part, name, [O, Z, X]));
    let file = glb_description(&read(step.text()));
    let colours = ["a", "b", "c", "d"].map(|name| {
        let node = file["nodes"].as_array().unwrap().iter().find(|node| node["name"] == name).unwrap();
        let at = |list: &str, index: &Value| &file[list][index.as_u64().unwrap() as usize];
        let material = at("materials", &at("meshes", &node["mesh"])["primitives"][0]["material"]);
        [0, 1, 2].map(|channel| material["pbrMetallicRoughness"]["baseColorFactor"][channel].as_f64().unwrap())
    });
    let (red, green, blue) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
    assert_eq!((colours, file["meshes"].as_array().unwrap().len()), ([red, green, blue, red], 3));
}
