//! Parts, their placements and their units.

use bezkit::{Context, Error};

use crate::iges_shapes::assert_encloses;
use crate::solids::block;
use crate::step::{O, Product, Step, X, Y, Z};
use crate::{counts, read, try_read};

pub fn cube(step: &Step) -> Product {
    step.part("cube", &[step.solid(&block(step, [O, [1.0; 3]]))])
}

/// A cube under `levels` assemblies, each of which holds the one below `copies` times.
pub fn tower(levels: usize, copies: usize) -> String {
    let step = Step::new();
    (0..levels).fold(cube(&step), |below, level| {
        let assembly = step.part(&format!("level {level}"), &[]);
        (0..copies).for_each(|copy| step.place(&assembly, &below, "", [[copy as f64, 0.0, 0.0], Z, X]));
        assembly
    });
    step.text()
}

#[test]
fn placements_are_applied_from_the_part_outwards() {
    let step = Step::new();
    let (cube, pair, top) = (cube(&step), step.part("pair", &[]), step.part("top", &[]));
    step.place(&pair, &cube, "left", [O, Z, X]);
    step.place(&pair, &cube, "right", [[5.0, 0.0, 0.0], Z, X]);
    step.place(&top, &pair, "turned", [[0.0, 0.0, 7.0], Z, Y]);
    let model = read(step.text());
    assert_eq!(counts(&model), [2, 2, 12]);
    let tree: Vec<_> = model.instances().iter().map(|instance| (&*instance.name, instance.parent)).collect();
    assert_eq!(tree, [("top", None), ("turned", Some(0)), ("left", Some(1)), ("right", Some(1))]);
    let right = &model.instances()[3];
    assert_eq!(right.placement, [[0.0, -1.0, 0.0, 0.0], [1.0, 0.0, 0.0, 5.0], [0.0, 0.0, 1.0, 7.0]]);
    let part = &model.parts()[right.part];
    assert_eq!((part.name(), part.solids(), part.edge_count()), ("cube", 1, 12));
}

#[test]
fn a_placement_is_in_the_unit_of_its_assembly() {
    let step = Step::new();
    let top = step.part_in(&step.units(true, false), "top", &[]);
    step.place(&top, &cube(&step), "", [[2.0, 0.0, 0.0], Z, X]);
    assert_eq!(read(step.text()).instances()[1].placement[0], [1.0, 0.0, 0.0, 50.8]);
}

#[test]
fn a_part_that_is_placed_a_thousand_times_is_meshed_once() {
    let model = read(tower(3, 10));
    assert_eq!((counts(&model), model.parts().len(), model.instances().len()), ([1000, 1000, 6000], 4, 1111));
    let meshes = model.mesh(0.1, 100, &Context::new()).unwrap();
    assert_eq!(meshes.parts.iter().map(|part| part.mesh.triangles.len()).sum::<usize>(), 12);
    assert_encloses(&model, 1000.0);
}

#[test]
fn a_part_in_another_file_is_named_as_missing() {
    let step = Step::new();
    let (top, bolt, kind) = (step.part("top", &[]), step.part("bolt", &[]), step.add("DOCUMENT_TYPE('')".into()));
    let document = step.add(format!("DOCUMENT_FILE('bolt.stp','',$,{kind},'',$)"));
    step.add(format!("APPLIED_DOCUMENT_REFERENCE({document},'',({}))", bolt.definition));
    [bolt, cube(&step)].iter().for_each(|part| step.place(&top, part, "", [O, Z, X]));
    let model = read(step.text());
    let [omission] = model.omissions() else { panic!("{:?}", model.omissions()) };
    assert_eq!((counts(&model), &*omission.name), ([1, 1, 6], "bolt"));
    assert!(omission.cause.to_string().contains("bolt.stp"), "{omission:?}");
}

#[test]
fn an_assembly_that_contains_itself_is_refused() {
    let step = Step::new();
    let (cube, [top, a, b]) = (cube(&step), ["top", "ring", "ring"].map(|name| step.part(name, &[])));
    for (assembly, part) in [(&top, &a), (&a, &b), (&b, &a), (&b, &cube)] {
        step.place(assembly, part, "", [O, Z, X]);
    }
    let error = try_read(step.text()).unwrap_err();
    assert!(matches!(&error, Error::InvalidInput(message) if message.contains("\"ring\" contains itself")), "{error}");
}

#[test]
fn an_assembly_beyond_the_limits_is_refused() {
    // The second has 2^100 cubes, which no counter holds.
    for (file, limit) in [(tower(6, 10), "1000000"), (tower(100, 2), "1000000"), (tower(20_000, 1), "256")] {
        let error = try_read(file).unwrap_err();
        assert!(matches!(&error, Error::LimitExceeded(message) if message.contains(limit)), "{error}");
    }
}
