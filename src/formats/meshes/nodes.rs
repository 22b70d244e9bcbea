//! The hierarchy of a glTF file.

use std::f32::consts::FRAC_1_SQRT_2;

use gltf_json::scene::UnitQuaternion;
use gltf_json::{Index, Node};
use nalgebra::{Matrix3, Rotation3};

use super::scene::single;
use crate::geometry::affine::{Affine, difference, scaled};
use crate::geometry::vector::length;
use crate::model::brep::Instance;
use crate::{Context, Result};

/// How far the scales of a placement may differ while it counts as rigid. It covers a rotation printed with six digits.
const DISTORTION: f64 = 4e-6;
const METRES_PER_MILLIMETRE: f32 = 1e-3;
/// A quarter turn about x, which takes the z of CAD to the y that is up in glTF.
const Z_TO_Y: UnitQuaternion = UnitQuaternion([-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2]);

/// Whether an instance's placement keeps angles. A node cannot shear, so any other instance needs a mesh of its own.
pub(super) fn is_similar(instance: &Instance) -> bool {
    let [least, most] = instance.affine().scales();
    least > 0.0 && most <= least * (1.0 + DISTORTION)
}

/// A node without a mesh for each instance, and then the root.
pub(super) fn nodes(instances: &[Instance], cx: &Context) -> Result<Vec<Node>> {
    let frame = |instance: &Instance| if is_similar(instance) { instance.affine() } else { Affine::IDENTITY };
    let mut nodes = cx.with_capacity(instances.len() + 1)?;
    cx.afford(instances.iter().map(|instance| instance.name.len()).sum())?;
    for instance in instances {
        cx.tick(256)?;
        let outer = instance.parent.map_or(Affine::IDENTITY, |parent| frame(&instances[parent]));
        nodes.push(node(&instance.name, &relative(&frame(instance), &outer))?);
    }
    let scale = Some([METRES_PER_MILLIMETRE; 3]);
    nodes.push(Node { name: Some("model".into()), rotation: Some(Z_TO_Y), scale, ..Node::default() });
    for (index, instance) in instances.iter().enumerate() {
        let parent = &mut nodes[instance.parent.unwrap_or(instances.len())];
        cx.push(parent.children.get_or_insert_default(), Index::new(index as u32))?;
    }
    Ok(nodes)
}

/// The placement that gives `inner` when `outer`, which keeps angles, follows it.
fn relative(inner: &Affine, outer: &Affine) -> Affine {
    let back = Affine { shift: [0.0; 3], ..outer.inverse_of_similar() };
    Affine { rows: inner.rows, shift: difference(inner.shift, outer.shift) }.then(&back)
}

/// A mirror becomes a negative scale, for which glTF turns the triangles over by itself.
fn node(name: &str, placement: &Affine) -> Result<Node> {
    let factor = placement.handedness() * length(&placement.rows[0]);
    let rows = placement.rows.map(|row| scaled(1.0 / factor, row));
    let matrix = Rotation3::from_matrix_unchecked(Matrix3::from_fn(|row, column| rows[row][column]));
    let quaternion: [f64; 4] = nalgebra::UnitQuaternion::from_rotation_matrix(&matrix).coords.into();
    let rotation = quaternion.map(|component| (component / length(&quaternion)) as f32);
    if !(factor as f32).is_normal() {
        fail!(LimitExceeded, "the scale {factor:e} of {name:?} is beyond the range of the format's single precision");
    }
    Ok(Node {
        name: Some(name.into()),
        translation: Some(single(placement.shift)?).filter(|&shift| shift != [0.0; 3]),
        rotation: (rotation[..3] != [0.0; 3]).then_some(UnitQuaternion(rotation)),
        scale: Some([factor as f32; 3]).filter(|&scale| scale != [1.0; 3]),
        ..Node::default()
    })
}
