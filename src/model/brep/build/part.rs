//! Putting the faces of each part together.

use std::collections::HashSet;

use super::instances::expand;
use super::loose::{LooseFace, Ring};
use super::shared::Topology;
use super::sheet::Sheet;
use super::size::{Extent, Tolerances, is_within_reach};
use super::stretch::{PROBES, Stretch};
use super::walk::{Source, Walk, unless_ended};
use crate::geometry::affine::{Affine, at_share, mixed};
use crate::geometry::exact::Surface;
use crate::model::brep::orient::orient;
use crate::model::brep::region::{is_compact, trace};
use crate::model::brep::sew::sew;
use crate::model::brep::topology::{Coedge, Edge, Face, Loop, Part};
use crate::model::brep::whole::{Model, Omission};
use crate::model::structure::{FaceRecord, FaceUse, LoopRecord, PartRecord, ShellKind, ShellRecord};
use crate::model::{ModelFile, Units};
use crate::{Context, Result};

/// The size of a part is taken from all its vertices, and from the curves or surfaces of about this many faces.
const FACES_FOR_SIZE: usize = 16;

/// A face as the file states it.
struct Stated<'a> {
    shell: usize,
    is_loose: bool,
    units: Units,
    usage: &'a FaceUse,
    record: Result<FaceRecord>,
    /// From the record into the part's millimetres.
    to: Affine,
}

/// What can be made of a face without its neighbours.
struct Draft {
    sheet: Sheet,
    surface: Surface,
    rings: Result<Vec<Ring>>,
}

/// The model of a file. Loose faces are sewn within the distance `sewing`, or else within one that suits each part.
pub(crate) fn build(file: &dyn ModelFile, sewing: Option<f64>, cx: &Context) -> Result<Model> {
    assemble(file, cx, |record, cx| {
        let mut part = cx.step([0.0, 0.6], || part(file, record, cx))?;
        cx.step([0.6; 2], || sew(&mut part, sewing, file.outline().splits_shells, cx))?;
        cx.step([0.6, 1.0], || trace(&mut part, cx))?;
        orient(&mut part, cx)?;
        Ok(part)
    })
}

/// The model of a file before its faces are sewn, traced and oriented. It serves only for counting.
pub(crate) fn build_unjoined(file: &dyn ModelFile, cx: &Context) -> Result<Model> {
    assemble(file, cx, |record, cx| {
        let mut part = part(file, record, cx)?;
        part.list_uses();
        Ok(part)
    })
}

fn assemble(
    file: &dyn ModelFile,
    cx: &Context,
    make: impl Fn(&PartRecord, &Context) -> Result<Part> + Sync,
) -> Result<Model> {
    let structure = file.structure(cx)?;
    let instances = expand(&structure.parts, cx)?;
    let parts = cx.map(&structure.parts, |cx, record| make(record, cx))?;
    let omissions = cx.collect(structure.omissions.into_iter().map(|(name, cause)| Omission { name, cause }))?;
    Ok(Model { parts, instances, omissions })
}

fn part(file: &dyn ModelFile, record: &PartRecord, cx: &Context) -> Result<Part> {
    let shells = &record.shells;
    let resolution = shells.iter().filter_map(|shell| shell.resolution).reduce(f64::min).or(file.outline().resolution);
    let source = &Source::new(file, resolution);
    let uses = shells.iter().enumerate().flat_map(|(shell, own)| own.faces.iter().map(move |usage| (shell, usage)));
    let read = |cx: &Context, (shell, usage)| Stated::read(file, shell, &shells[shell], usage, cx);
    let faces = cx.step([0.0, 0.4], || cx.map(cx.collect(uses)?, read))?;

    let mut extent = Extent::default();
    for (place, face) in faces.iter().enumerate() {
        let is_sampled = place % faces.len().div_ceil(FACES_FOR_SIZE) == 0;
        // A fault is met again, and reported, when the face is built.
        unless_ended(face.measure(is_sampled, &mut extent, &mut source.walk(face.units, cx)))?.ok();
    }
    let tolerances = Tolerances::new(extent, resolution);
    let draft = |cx: &Context, face: &Stated| unless_ended(face.draft(tolerances, &mut source.walk(face.units, cx)));
    let drafts = cx.step([0.4, 1.0], || cx.map(&faces, draft))?;

    let (name, colour, Tolerances { precision, size, .. }) = (record.name.clone(), record.colour, tolerances);
    let kinds = cx.collect(shells.iter().map(|shell| shell.kind))?;
    let mut topology =
        Topology::new(Part { name, colour, shells: kinds, resolution, precision, size, ..Part::default() }, tolerances);
    for (face, draft) in faces.into_iter().zip(drafts) {
        // Solids that touch keep their own edges, so that each is closed. So do open shells, unless the format splits
        // one sheet into many.
        let kind = shells[face.shell].kind;
        let is_open = kind == ShellKind::Loose || kind == ShellKind::Open && file.outline().splits_shells;
        topology.enter(if is_open { shells.len() } else { face.shell }, &face.to);
        let face = face.face(draft, &mut topology, &mut source.walk(face.units, cx))?;
        cx.push(&mut topology.part.faces, face)?;
    }
    Ok(topology.finish())
}

impl<'a> Stated<'a> {
    fn read(file: &dyn ModelFile, shell: usize, own: &ShellRecord, usage: &'a FaceUse, cx: &Context) -> Result<Self> {
        let record = unless_ended(file.face(usage.entity, cx))?;
        let to = Affine::scaling(own.units.length).after(usage.placement.as_ref());
        let to = to.after(record.as_ref().ok().and_then(|record| record.placement.as_ref()));
        Ok(Self { shell, is_loose: own.kind == ShellKind::Loose, units: own.units, usage, record, to })
    }

    fn loops(&self) -> &[LoopRecord] {
        self.record.as_ref().map_or(&[], |record| &record.loops)
    }

    /// Adds the vertices to `extent`, and for a face that `is_sampled` some points of its curves or its surface.
    fn measure(&self, is_sampled: bool, extent: &mut Extent, walk: &mut Walk) -> Result<()> {
        let (to, mut curves) = (&self.to, Vec::new());
        for record in self.loops() {
            match record {
                LoopRecord::Edges(edges) => {
                    extent.add(edges.iter().flat_map(|edge| edge.vertices).map(|vertex| to.apply(vertex.1)));
                    // Only a closed edge is sure to cover its curve.
                    for edge in edges.iter().filter(|edge| is_sampled && edge.vertices[0].0 == edge.vertices[1].0) {
                        if walk.source.file.trim(edge.curve).is_none() {
                            walk.cx.push(&mut curves, walk.curve(edge.curve, to)?)?;
                        }
                    }
                }
                LoopRecord::Vertex(point) => extent.add([to.apply(*point)]),
                LoopRecord::Polygon(corners) => extent.add(corners.iter().map(|corner| to.apply(corner.1))),
                LoopRecord::Curves(records) if is_sampled => {
                    walk.cx.extend(&mut curves, super::boundary::in_space(records, to, 0.0, walk)?.into_iter())?;
                }
                LoopRecord::Curves(_) | LoopRecord::Natural => {}
            }
        }
        let has_edges = self.loops().iter().any(|own| matches!(own, LoopRecord::Edges(_) | LoopRecord::Polygon(_)));
        if let (Ok(record), true) = (&self.record, is_sampled && curves.is_empty() && !has_edges) {
            let surface = walk.surface(record.surface, to)?.surface(0.0);
            let [us, vs] = surface.domain.map(|domain| PROBES.map(|share| at_share(domain.ends, share)));
            let places = us.iter().flat_map(|&u| vs.map(|v| [u, v])).filter(|[u, v]| (u + v).is_finite());
            extent.add(places.map(|at| surface.point(at)));
        }
        let paths = curves.iter().filter(|curve| curve.is_bounded()).map(|curve: &Stretch| curve.path(None));
        extent.add(paths.flat_map(|path| PROBES.map(|share| path.point(share))));
        Ok(())
    }

    fn draft(&self, tolerances: Tolerances, walk: &mut Walk) -> Result<Draft> {
        let (record, to) = (self.record.as_ref().map_err(Clone::clone)?, &self.to);
        let sheet = walk.surface(record.surface, to)?;
        let mut surface = sheet.surface(tolerances.precision);
        let inside = surface.domain.map(|own| if own.width().is_finite() { at_share(own.ends, 0.4) } else { 0.0 });
        if !surface.jet::<3>(inside).iter().all(is_within_reach) {
            return Err(walk.invalid(record.surface, "has no valid points"));
        }
        if !surface.domain.iter().all(|domain| domain.is_closed) && self.has_seam() {
            // The file says that two sides meet, though they may be further apart than it admits.
            surface.domain = sheet.surface(tolerances.reach).domain;
        }
        // Nothing sews this face, so the sides of its domain would be open edges of a whole sphere or torus.
        if !self.is_loose && matches!(record.loops[..], [LoopRecord::Natural]) && is_compact(&surface) {
            return Ok(Draft { sheet, surface, rings: Ok(Vec::new()) });
        }
        let loose = LooseFace { entity: self.usage.entity, sheet: &sheet, surface: &surface, to, tolerances };
        let rings = unless_ended(loose.rings(&record.loops, walk))?;
        Ok(Draft { sheet, surface, rings })
    }

    /// Whether the face uses one edge twice.
    fn has_seam(&self) -> bool {
        let mut seen = HashSet::new();
        let is_repeated = |own: &LoopRecord| match own {
            LoopRecord::Edges(edges) => edges.iter().any(|edge| !seen.insert(edge.key)),
            _ => false,
        };
        self.loops().iter().any(is_repeated)
    }

    fn face(&self, draft: Result<Draft>, topology: &mut Topology, walk: &mut Walk) -> Result<Face> {
        let (to, cx, record) = (&self.to, walk.cx, self.record.as_ref().ok());
        // A mirror turns the surface's normal inwards, and puts the face on the other side of its loops.
        let is_turned = self.usage.is_reversed != (to.handedness() < 0.0);
        let (mut loops, mut fault) = (Vec::new(), None);
        for own in self.loops() {
            let added = match own {
                LoopRecord::Edges(edges) => topology.add_edges(edges, to, walk, &mut loops),
                LoopRecord::Polygon(corners) => {
                    topology.polygon(corners, self.usage.entity, to, walk).and_then(|own| cx.push(&mut loops, own))
                }
                LoopRecord::Vertex(point) => topology
                    .new_vertex(to.apply(*point), cx)
                    .and_then(|vertex| cx.push(&mut loops, Loop { vertex: Some(vertex), ..Loop::default() })),
                LoopRecord::Curves(_) | LoopRecord::Natural => Ok(()),
            };
            fault = fault.or(unless_ended(added)?.err());
        }
        loops.iter_mut().filter(|_| is_turned).for_each(Loop::reverse);
        let (mut kind, mut splines, mut host) = ("unknown", Vec::new(), None);
        let mut is_reversed = is_turned != record.is_some_and(|record| record.is_reversed);
        let surface = draft.and_then(|Draft { sheet, surface, rings }| {
            host = record.map(|record| (record.surface, sheet.parameter_maps()[0]));
            (kind, splines, is_reversed) = (sheet.kind, sheet.splines, is_reversed != sheet.is_flipped);
            for ring in rings? {
                cx.push(&mut loops, loose_loop(ring, &surface, is_reversed, topology, walk)?)?;
            }
            fault.map_or(Ok(surface), Err)
        });
        Ok(Face {
            entity: self.usage.entity,
            host,
            name: walk.source.file.name(self.usage.entity),
            label: record.map_or_else(String::new, |record| record.label.clone()),
            colour: self.usage.colour,
            shell: self.shell,
            kind,
            splines,
            is_reversed,
            surface: unless_ended(surface)?,
            loops,
        })
    }
}

/// Gives each side of a ring an edge, and each of its joints a vertex.
fn loose_loop(ring: Ring, surface: &Surface, is_reversed: bool, topology: &mut Topology, walk: &Walk) -> Result<Loop> {
    let (cx, count, first) = (walk.cx, ring.sides.len(), topology.part.vertices.len());
    if count == 0 {
        let Some(point) = ring.point else { fail!(InvalidInput, "one of its boundaries has no length") };
        return Ok(Loop { vertex: Some(topology.new_vertex(point, cx)?), ..Loop::default() });
    }
    let paths = cx.collect(ring.sides.iter().map(|side| side.stretch.path(side.is_on_surface.then_some(surface))))?;
    for (place, path) in paths.iter().enumerate() {
        topology.new_vertex(mixed(paths[(place + count - 1) % count].point(1.0), path.point(0.0), 0.5), cx)?;
    }
    let mut own = Loop { is_oriented: ring.has_face_on_left.is_some(), ..Loop::default() };
    for (place, (side, path)) in ring.sides.into_iter().zip(paths).enumerate() {
        let (name, vertices) =
            (walk.source.file.name(side.stretch.entity), [place, place + 1].map(|k| first + k % count));
        // The lengths of a spline in parameters mean nothing in space.
        let splines = if side.is_on_surface { Vec::new() } else { side.stretch.splines };
        let edge = topology.new_edge(Edge { name, path, vertices, splines, uses: Vec::new() }, cx)?;
        cx.push(&mut own.coedges, Coedge { trim: side.trim, ..Coedge::new(edge, false) })?;
    }
    if ring.has_face_on_left == Some(is_reversed) {
        own.reverse();
    }
    Ok(own)
}
