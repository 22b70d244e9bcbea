//! The scene of a model: its parts, trimmed and placed.

use std::collections::{HashMap, HashSet, VecDeque};

use bezkit::cad::{Face, Instance, Model, ModelMesh, Part};
use bezkit::{Context, Result};
use nalgebra::Matrix3;

use super::exact::{Exact, Vector};
use super::scene::{Body, Drawing, Element, Placed, Scene};

/// Under this tolerance a mesh has only the points that keep its shapes round, which is enough to tell its size.
const ANY_DISTANCE: f64 = 1e12;
/// A placement keeps angles, or two scales are the same, within this share. Files print as few as five digits.
const ROUNDED: f64 = 1e-4;

/// The size of the largest placed part. Parts that lie far apart are still looked at one by one.
pub fn largest_part(model: &Model, max_vertices: usize, cx: &Context) -> Result<f64> {
    let rough = scene(model, &model.mesh(ANY_DISTANCE, max_vertices, cx)?, None);
    Ok(rough.bodies.iter().map(Body::size).fold(0.0, f64::max))
}

/// The `model` with its `mesh`, and with each face's partner in a `source`.
pub fn scene<'a>(model: &'a Model, mesh: &ModelMesh, source: Option<&'a Model>) -> Scene<'a> {
    let (mut scene, mut known) = (Scene::default(), HashMap::new());
    let placed_in_source = source.map(placements).unwrap_or_default();
    for instance in with_faces(model) {
        let (stretch, turn) = factors(linear(instance));
        let is_moved = source.is_some() && !placed_in_source.contains(&placement(instance));
        let index = *known.entry((instance.part, stretch.map(f64::to_bits), is_moved)).or_insert_with(|| {
            scene.bodies.push(body(model, instance.part, mesh, stretch, source, is_moved));
            scene.bodies.len() - 1
        });
        let shift = instance.placement.map(|row| row[3]).into();
        scene.bodies[index].copies.push(Placed { name: &instance.name, turn, shift });
    }
    scene.unpaired = source.map(|source| only_in(source, model)).unwrap_or_default();
    scene
}

fn body<'a>(
    model: &'a Model,
    index: usize,
    mesh: &ModelMesh,
    stretch: Matrix3<f64>,
    source: Option<&'a Model>,
    is_moved: bool,
) -> Body<'a> {
    let (part, meshed) = (&model.parts()[index], &mesh.parts[index]);
    let partners = partners(part, source.and_then(|source| source.parts().get(index)));
    let elements = part.faces().iter().zip(&meshed.faces).zip(partners).map(|((face, share), partner)| {
        let partner = match partner.map(|partner| (partner, partner.fault())) {
            None => Err("only the second file has this face".into()),
            Some(_) if is_moved => Err("the first file does not place its part here".into()),
            Some((_, Some(fault))) => Err(format!("the first file's face cannot be understood: {fault}")),
            Some((partner, None)) => Ok(partner),
        };
        Element {
            name: face.name(),
            label: face.label(),
            kind: face.kind(),
            degrees: face.degrees(),
            colour: face.colour(),
            exact: Exact::Face { face, stretch, source: partner.as_ref().ok().copied() },
            unpaired: source.and(partner.err()),
            drawing: share.clone().map(|own| Drawing::of_mesh(&meshed.mesh, own.triangles, &stretch, own.bound)),
        }
    });
    let edges = meshed.edges.iter().map(|edge| edge.iter().map(|&point| stretch * Vector::from(point)).collect());
    Body {
        name: part.name(),
        part: Some(index),
        colour: part.colour(),
        stretch,
        elements: elements.collect(),
        edges: edges.collect(),
        copies: Vec::new(),
    }
}

/// For each face of a part, that of the `other` with the same entity. Equal names are paired in order.
fn partners<'a>(part: &Part, other: Option<&'a Part>) -> Vec<Option<&'a Face>> {
    let mut named: HashMap<_, VecDeque<_>> = HashMap::new();
    other.iter().flat_map(|other| other.faces()).for_each(|face| named.entry(face.name()).or_default().push_back(face));
    part.faces().iter().map(|face| named.get_mut(face.name())?.pop_front()).collect()
}

/// The faces, copies and omissions of a `source` for which the `model` has nothing.
fn only_in(source: &Model, model: &Model) -> Vec<(String, String)> {
    let mut missing = Vec::new();
    for (index, part) in source.parts().iter().enumerate() {
        let faces = part.faces().iter().zip(partners(part, model.parts().get(index)));
        let alone = faces.filter(|(_, partner)| partner.is_none());
        missing.extend(alone.map(|(face, _)| (face.name().into(), "only the first file has this face".into())));
    }
    let placed = placements(model);
    let moved = with_faces(source).filter(|instance| !placed.contains(&placement(instance)));
    missing.extend(moved.map(|own| (own.name.clone(), "only the first file places this part there".into())));
    let omissions = source.omissions().iter().filter(|omission| !model.omissions().contains(omission));
    missing.extend(omissions.map(|own| (own.name.clone(), format!("it is left out of the first file: {}", own.cause))));
    missing
}

fn with_faces(model: &Model) -> impl Iterator<Item = &Instance> {
    model.instances().iter().filter(|instance| !model.parts()[instance.part].faces().is_empty())
}

/// What tells one copy of a part from another. Adding zero gives both zeros the same bits.
fn placement(instance: &Instance) -> (usize, [[u64; 4]; 3]) {
    (instance.part, instance.placement.map(|row| row.map(|number| (number + 0.0).to_bits())))
}

fn placements(model: &Model) -> HashSet<(usize, [[u64; 4]; 3])> {
    with_faces(model).map(placement).collect()
}

fn linear(instance: &Instance) -> Matrix3<f64> {
    Matrix3::from_fn(|row, column| instance.placement[row][column])
}

/// A linear map as a stretch, which changes curvatures and distances, followed by a turn or a mirror, which does not.
fn factors(map: Matrix3<f64>) -> (Matrix3<f64>, Matrix3<f64>) {
    let (gram, identity) = (map.transpose() * map, Matrix3::identity());
    let square = gram.trace() / 3.0;
    if (gram - identity * square).amax() >= ROUNDED * square {
        return (map, identity);
    }
    // Copies at one scale share a body, although their rotations round that scale differently.
    let scale = if (square - 1.0).abs() < ROUNDED { 1.0 } else { f64::from(square.sqrt() as f32) };
    (identity * scale, map / scale)
}
