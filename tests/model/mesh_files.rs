//! What the writers of meshes refuse. `tests/command/mesh.rs` reads their files back.

use bezkit::cad::MeshFormat::{Glb, Obj, Stl};
use bezkit::{Context, Error};

use crate::assemblies::tower;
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
