//! What the mesh formats write: bodies, and the instances that place them.

use std::borrow::Cow;
use std::ops::Range;

use crate::geometry::affine::{Affine, Point, difference, scaled, unit};
use crate::geometry::vector::{cross, dot};
use crate::model::brep::{Instance, Model};
use crate::model::structure::Colour;
use crate::tessellate::{Mesh, ModelMesh};
use crate::{Context, Result};

pub(super) struct Scene<'a> {
    pub(super) bodies: Vec<Body<'a>>,
    /// Their parts are indices into `bodies`.
    pub(super) instances: Cow<'a, [Instance]>,
}

/// The mesh of a part, or one that stands alone.
pub(super) struct Body<'a> {
    pub(super) name: &'a str,
    pub(super) mesh: &'a Mesh,
    /// That of an assembly, for the faces below it that have none.
    pub(super) colour: Option<Colour>,
    /// None of them is empty.
    pub(super) groups: Vec<Group<'a>>,
}

/// The triangles of one face.
pub(super) struct Group<'a> {
    pub(super) name: &'a str,
    pub(super) colour: Option<Colour>,
    pub(super) triangles: Range<usize>,
}

impl Body<'_> {
    pub(super) fn triangle_count(&self) -> usize {
        self.groups.iter().map(|group| group.triangles.len()).sum()
    }
}

impl<'a> Scene<'a> {
    pub(super) fn of_model(mesh: &'a ModelMesh, model: &'a Model, cx: &Context) -> Result<Self> {
        let face_counts = model.parts.iter().map(|part| part.faces.len());
        require!(
            face_counts.eq(mesh.parts.iter().map(|part| part.faces.len())),
            "the mesh belongs to another model: its parts or faces are not this model's"
        );
        let mut bodies = cx.with_capacity(model.parts.len())?;
        for (part, meshed) in model.parts.iter().zip(&mesh.parts) {
            let groups = part.faces.iter().zip(&meshed.faces).filter_map(|(face, share)| {
                let triangles = share.as_ref().ok()?.triangles.clone();
                let colour = face.colour.or(part.colour);
                (!triangles.is_empty()).then_some(Group { name: &face.name, colour, triangles })
            });
            // The colour of a part with faces may only be the one that those share.
            let colour = part.colour.filter(|_| part.faces.is_empty());
            bodies.push(Body { name: &part.name, mesh: &meshed.mesh, colour, groups: cx.collect(groups)? });
        }
        Ok(Self { bodies, instances: Cow::Borrowed(&model.instances) })
    }

    pub(super) fn of_meshes(meshes: &[(&'a str, &'a Mesh)], cx: &Context) -> Result<Self> {
        let bodies = meshes.iter().map(|&(name, mesh)| {
            let whole = Group { name, colour: None, triangles: 0..mesh.triangles.len() };
            Body { name, mesh, colour: None, groups: if mesh.triangles.is_empty() { Vec::new() } else { vec![whole] } }
        });
        let placement = Affine::IDENTITY.rows.map(|[x, y, z]| [x, y, z, 0.0]);
        let instance = |part: usize| Instance { name: meshes[part].0.into(), part, parent: None, placement };
        Ok(Self { bodies: cx.collect(bodies)?, instances: cx.collect((0..meshes.len()).map(instance))?.into() })
    }

    /// The fields of a mesh are public, so its indices are checked before any writer follows them.
    pub(super) fn check(&self, cx: &Context) -> Result<()> {
        let are_below = |list: &[[u32; 3]], count: usize| list.as_flattened().iter().all(|&i| (i as usize) < count);
        for Body { name, mesh, groups, .. } in &self.bodies {
            cx.tick(64 + 8 * mesh.triangles.len())?;
            require!(
                mesh.corners.len() == mesh.triangles.len()
                    && mesh.parameters.len() == mesh.normals.len()
                    && are_below(&mesh.triangles, mesh.points.len())
                    && are_below(&mesh.corners, mesh.normals.len())
                    && groups.iter().all(|group| group.triangles.end <= mesh.triangles.len()),
                "the arrays of the mesh {name:?} do not fit each other"
            );
        }
        Ok(())
    }

    /// The instances that have triangles, each with its body.
    pub(super) fn visible(&self) -> impl Iterator<Item = (&Instance, &Body<'a>)> {
        let pairs = self.instances.iter().map(|instance| (instance, &self.bodies[instance.part]));
        pairs.filter(|(_, body)| !body.groups.is_empty())
    }

    /// The sum of `size` over the visible instances. It is found once for each body, however often that is placed.
    pub(super) fn placed_total(&self, size: impl Fn(&Body<'a>) -> usize, cx: &Context) -> Result<usize> {
        let sizes = cx.collect(self.bodies.iter().map(size))?;
        Ok(self.visible().fold(0, |sum, (instance, _)| sizes[instance.part].saturating_add(sum)))
    }
}

/// A mesh after a placement. A mirror turns the triangles over, so that they still face outwards.
pub(super) fn placed<'a>(mesh: &'a Mesh, placement: &Affine, cx: &Context) -> Result<Cow<'a, Mesh>> {
    if *placement == Affine::IDENTITY {
        return Ok(Cow::Borrowed(mesh));
    }
    cx.tick(32 * (mesh.points.len() + mesh.normals.len()))?;
    let (sense, [a, b, c]) = (placement.handedness(), &placement.rows);
    // Normals follow the inverse transpose, which is a multiple of the cofactors.
    let cofactors = [cross(b, c), cross(c, a), cross(a, b)].map(|row| scaled(sense, row));
    let turned = |&[p, q, r]: &[u32; 3]| if sense < 0.0 { [p, r, q] } else { [p, q, r] };
    Ok(Cow::Owned(Mesh {
        points: cx.collect(mesh.points.iter().map(|&point| placement.apply(point)))?,
        triangles: cx.collect(mesh.triangles.iter().map(turned))?,
        parameters: cx.copied(&mesh.parameters)?,
        normals: cx.collect(mesh.normals.iter().map(|normal| unit(cofactors.map(|row| dot(&row, normal)))))?,
        corners: cx.collect(mesh.corners.iter().map(turned))?,
        bound: mesh.bound,
    }))
}

/// A point in single precision. Zero loses its sign, so that equal points have equal bytes.
pub(super) fn single(point: Point) -> Result<[f32; 3]> {
    let rounded = point.map(|coordinate| coordinate as f32 + 0.0);
    if !rounded.iter().all(|coordinate| coordinate.is_finite()) {
        fail!(LimitExceeded, "the point {point:?} is beyond the range of the format's single precision");
    }
    Ok(rounded)
}

/// A triangle in single precision.
pub(super) struct Facet {
    pub(super) points: [[f32; 3]; 3],
    pub(super) normal: [f32; 3],
}

impl Facet {
    /// There is none if two corners round to one point. Its other two sides then cancel, so a closed mesh stays closed.
    /// That would not hold for three corners in a line, so such a triangle is kept.
    pub(super) fn of(mesh: &Mesh, triangle: usize) -> Result<Option<Self>> {
        let [a, b, c] = mesh.triangles[triangle].map(|vertex| mesh.points[vertex as usize]);
        let points = [single(a)?, single(b)?, single(c)?];
        if points[0] == points[1] || points[1] == points[2] || points[2] == points[0] {
            return Ok(None);
        }
        let normal = direction(cross(&difference(b, a), &difference(c, a)));
        let normal = normal.or_else(|| direction(mesh.normals[mesh.corners[triangle][0] as usize]));
        Ok(Some(Self { points, normal: normal.unwrap_or([0.0, 0.0, 1.0]) }))
    }
}

/// A vector at length 1 in single precision, if it has a direction.
pub(super) fn direction(vector: Point) -> Option<[f32; 3]> {
    let rounded = unit(vector).map(|coordinate| coordinate as f32);
    rounded.iter().all(|coordinate| coordinate.is_finite()).then_some(rounded)
}
