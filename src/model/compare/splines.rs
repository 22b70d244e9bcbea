//! Where each spline belongs in a model, and where two versions of it are furthest apart.

use std::collections::HashMap;

use crate::certify::Mapped;
use crate::certify::derived::region::{Region, domain, union};
use crate::error::unless_cancelled;
use crate::geometry::affine::{Affine, Point, at_share, placed, point, scaled};
use crate::geometry::exact::{CurveForm, SurfaceForm};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::distance;
use crate::kernel::Axis;
use crate::model::brep::{Face, Model, SplineShape};
use crate::model::file::{ModelFile, unless_fatal};
use crate::model::graph::{EntityId, run_of};
use crate::model::usage::Usage;
use crate::model::used::{Margin, User, Users};
use crate::{Context, Result};

/// The search samples each span at least twice, and each direction at least this often. It then closes in on the best
/// sample so many times, with a finer grid between its neighbours.
const SAMPLES: usize = 16;
const ZOOMS: usize = 2;

/// One spline before and after.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SplineChange {
    /// The number of its entity as it is usually written.
    pub name: String,
    /// The name of the part that uses it, or of the first of several. A spline of a wireframe has none.
    pub part: Option<String>,
    /// The names of the faces of that part that it shapes or bounds.
    pub faces: Vec<String>,
    /// The place at which it has moved most, within `used`. There is none if it has not changed, or its domain has.
    pub at: Option<[f64; 3]>,
    /// If it has changed and the two models use only a part of it, a range of each parameter that encloses that part.
    pub used: Option<Vec<[f64; 2]>>,
}

/// A face that leads to a spline, with the index of its part.
type Owner<'a> = (EntityId, usize, &'a Face);

pub(super) fn changes(
    files: [&dyn ModelFile; 2],
    models: [&Model; 2],
    placements: &[Affine],
    matches_parameters: bool,
    cx: &Context,
) -> Result<Vec<SplineChange>> {
    let usages = [Usage::new(files[0], cx)?, Usage::new(files[1], cx)?];
    let users = [Users::new(&usages[0], models[0], cx)?, Users::new(&usages[1], models[1], cx)?];
    let owners = owners(&usages[0], models[0], &users[0], cx)?;
    let partners: HashMap<_, _> = files[1].outline().splines.iter().map(|&node| (files[1].name(node), node)).collect();
    cx.map(&files[0].outline().splines, |cx, &node| {
        let owners = run_of(&owners, node, |owner| owner.0);
        let part = owners.first().map(|owner| owner.1);
        let faces = owners.iter().filter(|owner| Some(owner.1) == part).map(|owner| owner.2.name.clone());
        let (name, faces) = (files[0].name(node), cx.collect(faces)?);
        let mut change = SplineChange {
            name,
            part: part.map(|part| models[0].parts[part].name.clone()),
            faces,
            at: None,
            used: None,
        };
        let Some(&partner) = partners.get(&change.name) else { return Ok(change) };
        let (Ok(old), Ok(new)) = (files[0].spline(node, cx)?.spline, files[1].spline(partner, cx)?.spline) else {
            return Ok(change);
        };
        let is_alike = domain(&old) == domain(&new);
        if old == new || !is_alike && !matches_parameters {
            return Ok(change);
        }
        let enclosed =
            |when: usize, node| Ok(unless_fatal(users[when].enclosed(node, Margin::NARROW, cx))?.unwrap_or(None));
        let used = match enclosed(0, node)?.filter(|_| is_alike) {
            Some(first) => enclosed(1, partner)?.map(|second| union(first, second)),
            None => None,
        };
        change.used = used.map(|used| used[..old.knots.len()].to_vec());
        if let Some(into_part) = into_part(&usages[0], &users[0], node, owners) {
            let region = used.unwrap_or(domain(&old));
            let equal = is_alike.then(|| furthest([&old, &new], region, &into_part, cx)).transpose()?;
            let matched = || {
                let maps = old.matching(&new, None, cx)?.maps;
                furthest([&old, &Mapped { spline: &new, maps: &maps }.composed(cx)?], region, &into_part, cx)
            };
            // A trimmed spline is far off outside its box, which spoils a matching, but it has kept its parameters.
            let matched = matches_parameters.then(|| unless_cancelled(matched())).transpose()?.and_then(Result::ok);
            let nearer = equal.into_iter().chain(matched).min_by(|a, b| a.1.total_cmp(&b.1));
            change.at = nearer.map(|(at, _)| placed(at, part.map(|part| &placements[part])));
        }
        Ok(change)
    })
}

/// The faces to which each spline belongs, sorted by spline and part. The model knows those of its surfaces and edges.
/// Any other spline, such as a trimming curve, belongs to the faces that refer to it, and above all to its host.
fn owners<'a>(usage: &Usage, model: &'a Model, users: &Users<'a>, cx: &Context) -> Result<Vec<Owner<'a>>> {
    let (outline, mut owners) = (usage.file.outline(), Vec::new());
    for own in outline.splines.iter().flat_map(|&node| users.of(node)) {
        let (node, part) = (own.spline.entity, own.part);
        match own.user {
            User::Face(face) => cx.push(&mut owners, (node, part, face))?,
            User::Edge(edge) => {
                cx.extend(&mut owners, edge.uses.iter().map(|id| (node, part, &model.parts[part].faces[id.face])))?
            }
        }
    }
    let (mut visitors, mut pending) = (cx.filled(outline.graph.len(), usize::MAX)?, Vec::new());
    let faces =
        model.parts.iter().enumerate().flat_map(|(index, part)| part.faces.iter().map(move |face| (index, face)));
    for (visitor, (part, face)) in faces.enumerate() {
        pending.push(face.entity);
        while let Some(node) = pending.pop() {
            cx.tick(64)?;
            if std::mem::replace(&mut visitors[node], visitor) == visitor {
                continue;
            }
            if outline.splines.binary_search(&node).is_err() {
                cx.extend(&mut pending, outline.graph.children(node))?;
            } else if users.of(node).is_empty() {
                cx.push(&mut owners, (node, part, face))?;
            }
        }
    }
    owners.sort_by_key(|&(node, part, face)| (node, part, face.entity));
    owners.dedup_by_key(|&mut (node, part, face)| (node, part, face.entity));
    let is_host = |&(node, _, face): &Owner| {
        usage.hosts(node).iter().any(|host| face.host.is_some_and(|own| own.0 == host.surface))
    };
    let runs = owners.chunk_by(|a, b| a.0 == b.0).map(|run| (run, run.iter().any(is_host)));
    cx.collect(runs.flat_map(|(run, has_host)| run.iter().filter(move |owner| !has_host || is_host(owner)).copied()))
}

/// The map from a spline's own coordinates into its part. A trimming curve has none unless a face lies on its surface.
fn into_part<'a>(
    usage: &'a Usage,
    users: &Users,
    node: EntityId,
    owners: &[Owner<'a>],
) -> Option<Box<dyn Fn(Point) -> Point + 'a>> {
    let placement = users.of(node).first().and_then(|own| match &own.spline.shape {
        SplineShape::Curve(curve) => {
            if let CurveForm::Spline(patches) = &*curve.form {
                Some(patches.placement)
            } else {
                None
            }
        }
        SplineShape::Surface(surface) => {
            if let SurfaceForm::Spline(patches) = &*surface.form {
                Some(patches.placement)
            } else {
                None
            }
        }
    });
    if let Some(placement) = placement {
        return Some(Box::new(move |own| placement.apply(own)));
    }
    if !usage.is_parametric(node) {
        let (placement, unit) = (usage.file.header(node).placement, usage.outside(node).units.length);
        return Some(Box::new(move |own| scaled(unit, placed(own, placement))));
    }
    let face = owners.first()?.2;
    let ((entity, parameters), surface) = (face.host?, face.surface.as_ref().ok()?);
    let to = parameters.after(usage.hosts(node).iter().find(|host| host.surface == entity)?.placement.as_deref());
    Some(Box::new(move |own| surface.point([0, 1].map(|axis| to.apply(own)[axis]))))
}

/// The point of the first of two splines at which they are furthest apart within a `region`, and how far that is.
/// Both are taken after the map `to`.
fn furthest(splines: [&Spline; 2], region: Region, to: &dyn Fn(Point) -> Point, cx: &Context) -> Result<(Point, f64)> {
    let divided = |breaks: &[f64]| -> Vec<f64> {
        let steps = SAMPLES.div_ceil(breaks.len() - 1).next_multiple_of(2);
        let within = |pair: &[f64], step: usize| at_share([pair[0], pair[1]], step as f64 / steps as f64).min(pair[1]);
        let inner = breaks.windows(2).flat_map(|pair| (0..steps).map(move |step| within(pair, step)));
        inner.chain(breaks.last().copied()).collect()
    };
    let mut lines = Axis::BOTH.map(|axis| {
        let knots =
            splines.iter().filter_map(|spline| spline.knots.get(axis.index())).max_by_key(|knots| Knots::count(knots));
        let Some(knots) = knots else { return vec![0.0] };
        let [start, end] = region[axis];
        divided(
            &[start]
                .into_iter()
                .chain(knots.inside([start, end]).map(|(knot, _)| knot))
                .chain([end])
                .collect::<Vec<_>>(),
        )
    });
    let mut found = ([0.0; 3], 0.0);
    for _ in 0..=ZOOMS {
        let points = |spline: &Spline| {
            cx.collect(spline.grid(&lines, cx)?.chunks_exact(spline.dimension()).map(|own| to(point(own))))
        };
        let (old, new) = (points(splines[0])?, points(splines[1])?);
        let apart = old.iter().zip(&new).map(|(old, new)| distance(old, new));
        let best = apart.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        let indices = [best / lines[1].len(), best % lines[1].len()];
        for (line, index) in lines.iter_mut().zip(indices).filter(|(line, _)| line.len() > 1) {
            *line = divided(&[line[index.saturating_sub(1)], line[index], line[(index + 1).min(line.len() - 1)]]);
        }
        found = (old[best], distance(&old[best], &new[best]));
    }
    Ok(found)
}
