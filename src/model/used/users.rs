//! Which faces and edges use each spline, and whether anything else does.

use crate::geometry::exact::{CurveForm, SurfaceForm};
use crate::model::brep::{Edge, Face, Model, Part, SplineUse};
use crate::model::graph::{EntityId, run_of};
use crate::model::role::Role;
use crate::model::usage::Usage;
use crate::{Context, Result};

/// One use of a spline in a model.
#[derive(Clone, Copy)]
pub(in crate::model) struct Use<'a> {
    pub(in crate::model) spline: &'a SplineUse,
    /// An index into the model's parts.
    pub(in crate::model) part: usize,
    pub(in crate::model) user: User<'a>,
}

#[derive(Clone, Copy)]
pub(in crate::model) enum User<'a> {
    Face(&'a Face),
    Edge(&'a Edge),
}

pub(in crate::model) struct Users<'a> {
    pub(super) usage: &'a Usage<'a>,
    pub(super) parts: &'a [Part],
    /// Sorted by entity.
    uses: Vec<Use<'a>>,
    /// For each entity, whether the file leads to it on a way that passes no sound face.
    is_free: Vec<bool>,
}

impl<'a> Users<'a> {
    pub(in crate::model) fn new(usage: &'a Usage, model: &'a Model, cx: &Context) -> Result<Self> {
        let mut uses = Vec::new();
        for (index, part) in model.parts.iter().enumerate() {
            let faces = part.faces.iter().map(|face| (&face.splines, User::Face(face)));
            for (splines, user) in faces.chain(part.edges.iter().map(|edge| (&edge.splines, User::Edge(edge)))) {
                cx.extend(&mut uses, splines.iter().map(|spline| Use { spline, part: index, user }))?;
            }
        }
        uses.sort_by_key(|own| own.spline.entity);
        Ok(Self { usage, parts: &model.parts, uses, is_free: free_entities(usage, model, cx)? })
    }

    pub(in crate::model) fn of(&self, node: EntityId) -> &[Use<'a>] {
        run_of(&self.uses, node, |own| own.spline.entity)
    }

    /// The uses of a spline, if it serves only as the very surface of faces or as the very curve of edges.
    pub(super) fn only_direct(&self, node: EntityId) -> Option<&[Use<'a>]> {
        let is_direct = |own: &Use| match own.user {
            User::Face(face) => face.surface.as_ref().is_ok_and(|it| matches!(*it.form, SurfaceForm::Spline(_))),
            User::Edge(edge) => {
                self.parts[own.part].is_loose(edge) || matches!(*edge.path.link.curve.form, CurveForm::Spline(_))
            }
        };
        Some(self.of(node)).filter(|uses| !self.is_free[node] && !uses.is_empty() && uses.iter().all(is_direct))
    }
}

/// Marks what can be reached from the top of the file without passing a sound face, a style or a remark, and the splines
/// that a style draws as they are.
fn free_entities(usage: &Usage, model: &Model, cx: &Context) -> Result<Vec<bool>> {
    let graph = &usage.file.outline().graph;
    let (mut is_free, mut is_face) = (cx.filled(graph.len(), true)?, cx.filled(graph.len(), false)?);
    let faces = || model.parts.iter().flat_map(|part| &part.faces);
    faces().for_each(|face| is_face[face.entity] = true);
    faces().filter(|face| face.fault().is_some()).for_each(|face| is_face[face.entity] = false);
    let makes_shape = |node| Ok(!matches!(usage.file.role(node, cx)?, Role::Remark | Role::Style));
    let mut passes = cx.filled(graph.len(), false)?;
    for node in graph.parents_first() {
        cx.tick(16 * graph.children(node).len())?;
        passes[node] = makes_shape(node)?;
        graph.children(node).filter(|_| passes[node]).for_each(|child| is_free[child] = false);
    }
    let mut pending = cx.collect(graph.parents_first().filter(|&node| is_free[node]))?;
    while let Some(node) = pending.pop() {
        for child in graph.children(node).filter(|_| passes[node] && !is_face[node]) {
            if !std::mem::replace(&mut is_free[child], true) {
                cx.push(&mut pending, child)?;
            }
        }
    }
    let splines = &usage.file.outline().splines;
    for node in graph.parents_first().filter(|&node| !passes[node]) {
        if matches!(usage.file.role(node, cx)?, Role::Style) {
            graph
                .children(node)
                .filter(|child| splines.binary_search(child).is_ok())
                .for_each(|own| is_free[own] = true);
        }
    }
    Ok(is_free)
}
