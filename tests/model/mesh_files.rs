//! The writers of meshes at their limits. `tests/command/mesh.rs` reads ordinary files back.

use bezkit::cad::MeshFormat::{Glb, Obj, Stl};
use bezkit::{Context, Error};
use serde_json::{Value, json};

use crate::assemblies::tower;
use crate::iges_shapes::Writer;
use crate::read;
use crate::solids::{Closure, cylinder};
use crate::step::solid_file;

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
    let (cx, model) = (&Context::new(), writer.model());
    let bytes = model.mesh(0.1, 1000, cx).unwrap().write(&model, Glb, cx).unwrap();
    // The description follows two headers of 20 bytes in all.
    let file: Value = serde_json::Deserializer::from_slice(&bytes[20..]).into_iter().next().unwrap().unwrap();
    let corners: Vec<_> = file["accessors"].as_array().unwrap().iter().filter_map(|array| array.get("max")).collect();
    assert_eq!(corners, [&json!([1.0, 1.0, 1.0]), &json!([3.0, 1.0, 6.0])]);
    assert_eq!(file["nodes"][2], json!({"name": "Cube", "mesh": 1}));
}
