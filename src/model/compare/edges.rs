//! Pairing the edges of two models, and holding their figures against the rules.

use std::collections::HashMap;
use std::sync::Arc;

use crate::geometry::affine::Affine;
use crate::geometry::vector::distance;
use crate::model::brep::{Edge, Model, Part};
use crate::model::check::edge::{Figure, Measures, measure};
use crate::model::rules::{ConvertOptions, Rules, SMOOTH, allowed, formerly_at, may_be_smooth};
use crate::{Context, Result};

/// One edge before and after. A figure is missing where a file lacks the edge, or the figure does not apply to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeChange {
    /// The number of its entity as it is usually written, or that of its curve if it has none.
    pub name: String,
    /// The name of its part.
    pub part: String,
    /// The names of its faces. A seam has the same face twice.
    pub faces: Vec<String>,
    /// Its largest distance from one of its faces.
    pub gap: [Option<f64>; 2],
    /// The larger distance of its two ends from their vertices.
    pub vertex_gap: [Option<f64>; 2],
    /// The largest angle between the normals of its two faces. If they were tangent, it is that between their tangent
    /// planes, whichever way they face.
    pub kink: [Option<f64>; 2],
    /// The largest difference between their curvatures across the edge, per millimetre.
    pub curvature_jump: [Option<f64>; 2],
    /// The place of the largest gap afterwards.
    pub gap_at: Option<[f64; 3]>,
    /// The place of the largest kink afterwards.
    pub kink_at: Option<[f64; 3]>,
    /// Whether its faces met at less than 0.5°.
    pub was_smooth: bool,
    /// Whether it misses the limit on kinks.
    pub has_new_kink: bool,
    /// Whether it or one of its vertices misses the limit on gaps.
    pub has_new_gap: bool,
    /// Whether the curvature was continuous across it and no longer is, whether or not that was to be kept.
    pub has_lost_curvature: bool,
}

/// An edge, with the index of its part.
type PartEdge<'a> = (usize, &'a Edge);

pub(super) fn changes(
    models: [&Model; 2],
    placements: &[Vec<Affine>; 2],
    options: &ConvertOptions,
    cx: &Context,
) -> Result<Vec<EdgeChange>> {
    let rules = cx.collect(models[0].parts.iter().map(|part| Rules::new(part, options)))?;
    let pairs = pairs(models, cx)?;
    let mut changes = cx.map(&pairs, |cx, &(first, (index, edge), partner)| {
        let part = &models[first].parts[index];
        let is_smooth = may_be_smooth(part, edge, cx)?;
        let excerpt = |part: &Part, edge| Part { is_two_sided: is_smooth, ..part.excerpt(edge, &mut Arc::clone) };
        let (source, mut measures) = (excerpt(part, edge), [None; 2]);
        let source = (&source, &source.edges[0]);
        measures[first] = Some(measure(source.0, source.1, &Figure::ALL, cx)?);
        if let Some(result) = partner.map(|edge| excerpt(&models[1].parts[index], edge)) {
            measures[1] = Some(measure(&result, &result.edges[0], &Figure::ALL, cx)?);
        }
        let peak = |when: usize, figure| measures[when].and_then(|own: Measures| own.peak(figure));
        let values = |figure| [0, 1].map(|when| peak(when, figure).map(|peak| peak.value));
        let confirmed = |figure| match (values(figure), measures[0].zip(peak(1, figure))) {
            ([Some(old), new], Some((before, now))) if now.value > old => {
                formerly_at(source, figure, now, &before, cx).map(|(_, there)| [Some(old.max(there)), new])
            }
            (values, _) => Ok(values),
        };
        let place = |figure| peak(1, figure).map(|peak| placements[1][index].apply(peak.at));
        let misses = |figure| match &measures {
            [Some(before), Some(after)] => Ok(rules[index].breach(figure, source, [before, after], 0.0, cx)?.is_some()),
            _ => Ok(false),
        };
        Ok(EdgeChange {
            name: edge.name.clone(),
            part: part.name.clone(),
            faces: cx.collect(face_names(part, edge).map(String::from))?,
            gap: confirmed(Figure::Gap)?,
            vertex_gap: values(Figure::VertexGap),
            kink: confirmed(Figure::Kink)?,
            curvature_jump: values(Figure::CurvatureJump),
            gap_at: place(Figure::Gap),
            kink_at: place(Figure::Kink),
            was_smooth: values(Figure::Kink)[0].is_some_and(|kink| kink < SMOOTH),
            has_new_kink: misses(Figure::Kink)?,
            // The vertices of loose faces are means that sewing has formed, and may have formed otherwise.
            has_new_gap: misses(Figure::Gap)? || !part.is_loose(edge) && misses(Figure::VertexGap)?,
            has_lost_curvature: misses(Figure::CurvatureJump)?,
        })
    })?;

    // A curve that has left its face far enough is no longer sewn, so its edge has no partner. It is held against the
    // widest gap among the edges which that face has lost.
    let mut widest = HashMap::new();
    for (&(first, (index, edge), partner), change) in pairs.iter().zip(&mut changes) {
        let (mut faces, gap) = (face_names(&models[first].parts[index], edge), change.gap[first].unwrap_or(0.0));
        match (first, partner, rules.get(index).and_then(|rules| rules.gap)) {
            (0, None, _) => faces.for_each(|face| {
                widest.entry((index, face)).and_modify(|most: &mut f64| *most = most.max(gap)).or_insert(gap);
            }),
            (1, _, Some(limit)) if edge.uses.len() == 1 => {
                let former = faces.next().and_then(|face| widest.get(&(index, face)));
                change.has_new_gap = gap > allowed(limit, former.copied().unwrap_or(0.0));
            }
            _ => {}
        }
    }
    Ok(changes)
}

fn face_names<'a>(part: &'a Part, edge: &'a Edge) -> impl Iterator<Item = &'a str> {
    edge.uses.iter().map(|id| part.faces[id.face].name())
}

/// Each edge of either model once: which model has it first, the edge there, and its partner in the second model.
fn pairs<'a>(models: [&'a Model; 2], cx: &Context) -> Result<Vec<(usize, PartEdge<'a>, Option<&'a Edge>)>> {
    let edges = |model: &'a Model| {
        let all =
            model.parts.iter().enumerate().flat_map(|(index, part)| part.edges.iter().map(move |edge| (index, edge)));
        all.filter(|(_, edge)| !edge.uses.is_empty())
    };
    let key = |model: &'a Model, (index, edge): PartEdge<'a>| {
        (index, edge.name.as_str(), face_names(&model.parts[index], edge).collect::<Vec<_>>())
    };
    let mut others = cx.collect(edges(models[1]).map(|own| (Some(own), own.1.path.point(0.5))))?;
    let mut named: HashMap<_, Vec<usize>> = HashMap::new();
    edges(models[1]).enumerate().for_each(|(place, own)| named.entry(key(models[1], own)).or_default().push(place));
    let mut pairs = Vec::new();
    for own in edges(models[0]) {
        // Sewing cuts a curve into several edges of one name, and a face may be placed several times in its part.
        let (middle, candidates) =
            (own.1.path.point(0.5), named.get(&key(models[0], own)).map_or(&[][..], Vec::as_slice));
        cx.tick(64 * candidates.len() + 500)?;
        let apart = |place: &usize| distance(&others[*place].1, &middle);
        let free = candidates.iter().copied().filter(|&place| others[place].0.is_some());
        let partner = free.min_by(|a, b| apart(a).total_cmp(&apart(b))).and_then(|place| others[place].0.take());
        cx.push(&mut pairs, (0, own, partner.map(|(_, edge)| edge)))?;
    }
    others.into_iter().filter_map(|(left, _)| left).try_for_each(|own| cx.push(&mut pairs, (1, own, None)))?;
    Ok(pairs)
}
