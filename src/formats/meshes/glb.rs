//! Writes a scene as binary glTF 2.0.

use std::collections::BTreeMap;

use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Target, View};
use gltf_json::material::{PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Buffer, Index, Material, Root};

use super::nodes::{is_similar, nodes};
use super::scene::{Body, Facet, Group, Scene, direction, placed};
use crate::formats::output::Output;
use crate::model::structure::Colour;
use crate::tessellate::Mesh;
use crate::{Context, Result};

/// For faces without a colour. The default material of glTF is a metal, which most viewers show nearly black.
const GREY: Colour = [0.8; 3];
/// Halfway between a mirror and chalk, so that highlights show the curvature.
const ROUGHNESS: f32 = 0.5;
/// A point, a normal and a triangle each take three numbers of four bytes.
const TRIPLE_BYTES: usize = 12;
const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
const VERSION: u32 = 2;

pub(super) fn write(scene: &Scene<'_>, cx: &Context) -> Result<Vec<u8>> {
    let size = |body: &Body<'_>| (2 * body.mesh.normals.len() + body.mesh.triangles.len()) * TRIPLE_BYTES;
    let copies = scene.visible().filter(|(instance, _)| !is_similar(instance)).map(|(_, body)| body);
    let expected = scene.bodies.iter().chain(copies).map(size).fold(0, usize::saturating_add);
    file_length(expected)?;
    let root = Root { nodes: nodes(&scene.instances, cx)?, ..Root::default() };
    let mut file = Draft { root, buffer: Output::new(expected, cx), materials: BTreeMap::new(), cx };
    let (mut shared, mut inherited) = (BTreeMap::new(), cx.with_capacity(scene.instances.len())?);
    let is_plain =
        cx.collect(scene.bodies.iter().map(|body| body.groups.iter().any(|group| group.colour.is_none())))?;
    for (index, instance) in scene.instances.iter().enumerate() {
        file.buffer.check()?;
        let body = &scene.bodies[instance.part];
        let colour: Option<Colour> = body.colour.or(instance.parent.and_then(|parent| inherited[parent]));
        inherited.push(colour);
        // Materials belong to meshes, so a part has one mesh for each colour that it takes from an assembly.
        let plain = colour.filter(|_| is_plain[instance.part]).unwrap_or(GREY);
        let key = (instance.part, plain.map(f64::to_bits));
        file.root.nodes[index].mesh = match shared.get(&key) {
            _ if !is_similar(instance) => file.mesh(body, &*placed(body.mesh, &instance.affine(), cx)?, plain)?,
            Some(&known) => known,
            None => *shared.entry(key).or_insert(file.mesh(body, body.mesh, plain)?),
        };
    }
    file.finish()
}

fn file_length(bytes: usize) -> Result<u32> {
    u32::try_from(bytes).or_else(|_| fail!(LimitExceeded, "the mesh takes {bytes} bytes, and a GLB file at most 4 GiB"))
}

/// A colour as glTF wants it: in linear light rather than sRGB, and opaque.
fn linear(colour: Colour) -> [f32; 4] {
    let decoded = |c: f64| if c <= 0.04045 { c / 12.92 } else { libm::pow((c + 0.055) / 1.055, 2.4) };
    let [red, green, blue] = colour.map(|c| if c > 0.0 { decoded(c.min(1.0)) as f32 } else { 0.0 });
    [red, green, blue, 1.0]
}

/// The triangles of one colour. In glTF a vertex has one normal, so a point on a crease is several vertices.
#[derive(Default)]
struct Arrays {
    points: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    indices: Vec<u32>,
}

impl Arrays {
    /// `vertices` tells for each corner of the mesh which vertex it last became, in these arrays or in earlier ones.
    fn add(&mut self, mesh: &Mesh, triangle: usize, vertices: &mut [u32], cx: &Context) -> Result<()> {
        let Some(facet) = Facet::of(mesh, triangle)? else { return Ok(()) };
        for (point, corner) in facet.points.into_iter().zip(mesh.corners[triangle]) {
            let normal = direction(mesh.normals[corner as usize]).unwrap_or(facet.normal);
            let vertex = &mut vertices[corner as usize];
            if self.points.get(*vertex as usize) != Some(&point) || self.normals[*vertex as usize] != normal {
                *vertex = self.points.len() as u32;
                cx.push(&mut self.points, point)?;
                cx.push(&mut self.normals, normal)?;
            }
            cx.push(&mut self.indices, *vertex)?;
        }
        cx.tick(256)
    }
}

/// A file whose description and binary buffer grow together.
struct Draft<'a> {
    root: Root,
    buffer: Output<'a>,
    /// By the bits of their colour.
    materials: BTreeMap<[u32; 4], Index<Material>>,
    cx: &'a Context,
}

impl Draft<'_> {
    fn push<T>(cx: &Context, list: &mut Vec<T>, item: T) -> Result<Index<T>> {
        cx.push(list, item).map(|()| Index::new(list.len() as u32 - 1))
    }

    /// Adds a mesh with a primitive for each colour, unless it would be empty, which glTF forbids. Faces
    /// without a colour get `plain`.
    fn mesh(&mut self, body: &Body<'_>, mesh: &Mesh, plain: Colour) -> Result<Option<Index<gltf_json::Mesh>>> {
        let cx = self.cx;
        let colour = |group: &Group<'_>| linear(group.colour.unwrap_or(plain)).map(f32::to_bits);
        let mut groups = cx.collect(body.groups.iter().map(colour).zip(0..))?;
        cx.sort_by(&mut groups, Ord::cmp)?;
        let (mut primitives, mut vertices) = (Vec::new(), cx.filled(mesh.normals.len(), u32::MAX)?);
        for alike in groups.chunk_by(|a, b| a.0 == b.0) {
            let mut arrays = Arrays::default();
            let mut triangles = alike.iter().flat_map(|&(_, group): &(_, usize)| body.groups[group].triangles.clone());
            triangles.try_for_each(|triangle| arrays.add(mesh, triangle, &mut vertices, cx))?;
            if !arrays.indices.is_empty() {
                cx.push(&mut primitives, self.primitive(&arrays, alike[0].0)?)?;
            }
        }
        if primitives.is_empty() {
            return Ok(None);
        }
        let name = Some(body.name.into());
        let mesh = gltf_json::Mesh { name, primitives, weights: None, extensions: None, extras: Default::default() };
        Self::push(cx, &mut self.root.meshes, mesh).map(Some)
    }

    fn primitive(&mut self, arrays: &Arrays, colour: [u32; 4]) -> Result<Primitive> {
        let [points, normals] = [&arrays.points, &arrays.normals].map(|vectors| {
            self.accessor(vectors.as_flattened().iter().map(|number| number.to_bits()), Target::ArrayBuffer)
        });
        let (points, indices) = (points?, self.accessor(arrays.indices.iter().copied(), Target::ElementArrayBuffer)?);
        // Readers need the exact box of the points.
        let extreme = |pick: fn(f32, f32) -> f32| {
            let corner = arrays.points.iter().copied().reduce(|a, b| [0, 1, 2].map(|c| pick(a[c], b[c])));
            corner.map(|corner| corner.map(f64::from).to_vec().into())
        };
        let accessor = &mut self.root.accessors[points.value()];
        (accessor.min, accessor.max) = (extreme(f32::min), extreme(f32::max));
        Ok(Primitive {
            attributes: [(Valid(Semantic::Positions), points), (Valid(Semantic::Normals), normals?)].into(),
            indices: Some(indices),
            material: Some(self.material(colour)?),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: Default::default(),
        })
    }

    /// Appends the bits of vectors or of indices to the buffer, and describes them.
    fn accessor(&mut self, words: impl ExactSizeIterator<Item = u32>, target: Target) -> Result<Index<Accessor>> {
        let (count, component, shape) = match target {
            Target::ArrayBuffer => (words.len() / 3, ComponentType::F32, Type::Vec3),
            Target::ElementArrayBuffer => (words.len(), ComponentType::U32, Type::Scalar),
        };
        let start = self.buffer.len();
        words.for_each(|word| self.buffer.put(word.to_le_bytes()));
        let view = View {
            buffer: Index::new(0),
            byte_offset: Some(start.into()),
            byte_length: (self.buffer.len() - start).into(),
            byte_stride: None,
            target: Some(Valid(target)),
            name: None,
            extensions: None,
            extras: Default::default(),
        };
        let accessor = Accessor {
            buffer_view: Some(Self::push(self.cx, &mut self.root.buffer_views, view)?),
            byte_offset: None,
            count: count.into(),
            component_type: Valid(GenericComponentType(component)),
            type_: Valid(shape),
            min: None,
            max: None,
            normalized: false,
            sparse: None,
            name: None,
            extensions: None,
            extras: Default::default(),
        };
        Self::push(self.cx, &mut self.root.accessors, accessor)
    }

    fn material(&mut self, colour: [u32; 4]) -> Result<Index<Material>> {
        if let Some(&known) = self.materials.get(&colour) {
            return Ok(known);
        }
        let pbr_metallic_roughness = PbrMetallicRoughness {
            base_color_factor: PbrBaseColorFactor(colour.map(f32::from_bits)),
            metallic_factor: StrengthFactor(0.0),
            roughness_factor: StrengthFactor(ROUGHNESS),
            ..PbrMetallicRoughness::default()
        };
        // An open shell would otherwise vanish when it is seen from behind.
        let material = Material { pbr_metallic_roughness, double_sided: true, ..Material::default() };
        let index = Self::push(self.cx, &mut self.root.materials, material)?;
        self.materials.insert(colour, index);
        Ok(index)
    }

    fn finish(self) -> Result<Vec<u8>> {
        let (mut root, buffer, cx) = (self.root, self.buffer.finish()?, self.cx);
        root.asset.generator = Some("bezkit".into());
        let nodes = vec![Index::new(root.nodes.len() as u32 - 1)];
        root.scene =
            Some(root.push(gltf_json::Scene { nodes, name: None, extensions: None, extras: Default::default() }));
        if !buffer.is_empty() {
            let byte_length = buffer.len().into();
            root.push(Buffer { byte_length, uri: None, name: None, extensions: None, extras: Default::default() });
        }
        let mut json = Output::new(0, cx);
        let written = root.to_writer(&mut json);
        json.check()?;
        written.or_else(|error| fail!(InvalidInput, "the scene cannot be described in glTF: {error}"))?;
        json.put(&"   "[..json.len().next_multiple_of(4) - json.len()]);
        let json = json.finish()?;
        let chunks = [(b"JSON", &json), (b"BIN\0", &buffer)].into_iter().filter(|(_, bytes)| !bytes.is_empty());
        let size = FILE_HEADER_BYTES + chunks.clone().map(|(_, bytes)| CHUNK_HEADER_BYTES + bytes.len()).sum::<usize>();
        let header = [*b"glTF", VERSION.to_le_bytes(), file_length(size)?.to_le_bytes()];
        let mut file = Output::new(size, cx);
        file.put(header.as_flattened());
        for (kind, bytes) in chunks {
            file.put([(bytes.len() as u32).to_le_bytes(), *kind].as_flattened());
            file.put(bytes);
        }
        file.finish()
    }
}
