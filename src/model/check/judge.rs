//! Holding the faces, edges and splines of a model against the limits.

use super::edge::{Figure, Measures, Peak, measure};
use super::limits::{CheckOptions, Limits};
use super::results::{Check, EdgeCheck, Finding, FindingKind, rounded};
use super::splines::examine;
use crate::model::brep::{Edge, Model, Part, SplineUse};
use crate::model::structure::ShellKind;
use crate::{Context, Result};

/// The share of the edges in the reports of progress. The rest is the splines.
const EDGE_SHARE: f64 = 0.9;

impl Model {
    /// Measures each edge, and finds what a receiver with these `options` may reject.
    ///
    /// The figures come from adaptive sampling, and are not proved. The splines that count are those of which the
    /// faces' surfaces and the edges' curves in space are made.
    ///
    /// # Errors
    /// [`crate::Error::InvalidInput`] if a limit is not positive and finite, or `max_kink` is not below 90.
    pub fn check(&self, options: &CheckOptions, cx: &Context) -> Result<Check> {
        options.validate()?;
        let limits = cx.collect(self.parts.iter().map(|part| Limits::new(part, options)))?;
        let mut check = Check::default();
        for omission in &self.omissions {
            cx.push(
                &mut check.findings,
                Finding::new(FindingKind::Omission, &omission.name, omission.cause.to_string()),
            )?;
        }
        let (mut edges, mut splines) = (Vec::new(), Vec::new());
        for (index, part) in self.parts.iter().enumerate() {
            for (place, face) in part.faces.iter().enumerate() {
                let Some(fault) = face.fault() else { continue };
                let finding = Finding::new(FindingKind::FaultyFace, &face.name, fault.to_string());
                cx.push(&mut check.findings, Finding { part: Some(index), faces: vec![place], ..finding })?;
            }
            part.edges
                .iter()
                .filter(|edge| !edge.uses.is_empty())
                .try_for_each(|edge| cx.push(&mut edges, (index, edge)))?;
            cx.extend(&mut splines, splines_of(part, cx)?.into_iter().map(|(spline, faces)| (index, spline, faces)))?;
        }

        let each = |cx: &Context, &(part, edge): &(usize, &Edge)| measure(&self.parts[part], edge, &Figure::ALL, cx);
        for (&(part, edge), measures) in edges.iter().zip(cx.step([0.0, EDGE_SHARE], || cx.map(&edges, each))?) {
            cx.tick(500)?;
            let result = edge_check(part, edge, &measures, cx)?;
            let found = edge_findings(&self.parts[part], edge, &measures, &limits[part]);
            check.add(found, part, &result.faces, cx)?;
            cx.push(&mut check.edges, result)?;
        }

        let each = |cx: &Context, (part, spline, _): &(usize, &SplineUse, _)| examine(spline, &limits[*part], cx);
        for ((part, _, faces), found) in splines.iter().zip(cx.step([EDGE_SHARE, 1.0], || cx.map(&splines, each))?) {
            check.add(found, *part, faces, cx)?;
        }

        // Findings that are equally bad keep their order.
        let mut ranked = cx.collect(check.findings.into_iter().enumerate())?;
        cx.sort_by(&mut ranked, |(i, a), (j, b)| {
            a.kind.cmp(&b.kind).then_with(|| b.excess().total_cmp(&a.excess())).then(i.cmp(j))
        })?;
        Ok(Check { edges: check.edges, findings: cx.collect(ranked.into_iter().map(|(_, finding)| finding))? })
    }
}

impl Check {
    fn add(&mut self, findings: Vec<Finding>, part: usize, faces: &[usize], cx: &Context) -> Result<()> {
        for finding in findings {
            let mut faces = cx.copied(faces)?;
            faces.dedup();
            cx.push(&mut self.findings, Finding { part: Some(part), faces, ..finding })?;
        }
        Ok(())
    }
}

/// The splines of a part in the file's order, each with the faces that it shapes or bounds.
fn splines_of<'a>(part: &'a Part, cx: &Context) -> Result<Vec<(&'a SplineUse, Vec<usize>)>> {
    let of_faces =
        part.faces.iter().enumerate().flat_map(|(face, own)| own.splines.iter().map(move |at| (&**at, face)));
    let of_edges = part
        .edges
        .iter()
        .flat_map(|edge| edge.splines.iter().flat_map(|spline| edge.uses.iter().map(move |id| (&**spline, id.face))));
    let mut uses = cx.collect(of_faces.chain(of_edges))?;
    cx.sort_by(&mut uses, |a, b| (a.0.entity, a.1).cmp(&(b.0.entity, b.1)))?;
    let mut splines = Vec::new();
    for run in uses.chunk_by(|a, b| a.0.entity == b.0.entity) {
        cx.push(&mut splines, (run[0].0, cx.collect(run.iter().map(|pair| pair.1))?))?;
    }
    Ok(splines)
}

fn edge_check(part: usize, edge: &Edge, measures: &Measures, cx: &Context) -> Result<EdgeCheck> {
    let Measures { length, gap, kink, curvature_jump, .. } = *measures;
    let gap = gap.unwrap_or_else(|| Peak { value: 0.0, at: edge.path.point(0.5) });
    Ok(EdgeCheck {
        part,
        name: edge.name.clone(),
        faces: cx.collect(edge.uses.iter().map(|id| id.face))?,
        length,
        gap: gap.value,
        kink: kink.map(|peak| peak.value),
        curvature_jump: curvature_jump.map(|peak| peak.value),
        at: gap.at,
        kink_at: kink.map(|peak| peak.at),
        curvature_at: curvature_jump.map(|peak| peak.at),
    })
}

fn edge_findings(part: &Part, edge: &Edge, measures: &Measures, limits: &Limits) -> Vec<Finding> {
    use FindingKind::*;
    let (mut findings, count, length) = (Vec::new(), edge.uses.len(), measures.length);
    let mut add = |kind, Peak { value, at }, limit, message| {
        findings.push(Finding::new(kind, &edge.name, message).measured(value, limit, Some(at)));
    };
    let whole = |value| Peak { value, at: edge.path.point(0.5) };
    let shell = part.shells[part.faces[edge.uses[0].face].shell];
    match (shell, count) {
        (ShellKind::Open | ShellKind::Loose, _) | (_, 2) => {}
        (_, 1) => add(OpenEdge, whole(length), None, format!("the solid is open along {} mm", rounded(length))),
        _ => add(OverusedEdge, whole(count as f64), Some(2.0), format!("{count} faces of a solid meet at the edge")),
    }
    let gaps = [
        (Gap, measures.gap, ["is", "a face"]),
        (VertexGap, Some(measures.vertex_gap), ["ends", "its vertex or a face"]),
    ];
    for (kind, peak, [verb, other]) in gaps {
        let Some(peak) = peak.filter(|peak| peak.value > limits.gap) else { continue };
        let (gap, source, limit) = (rounded(peak.value), limits.gap_source, rounded(limits.gap));
        add(
            kind,
            peak,
            Some(limits.gap),
            format!("the edge {verb} {gap} mm from {other}, above {source} of {limit} mm"),
        );
    }
    if let Some(peak) = measures.kink.filter(|peak| limits.kink < peak.value && peak.value < limits.sharp) {
        let (kink, limit) = (rounded(peak.value), rounded(limits.kink));
        add(Kink, peak, Some(limits.kink), format!("the faces miss being tangent by {kink}°, above {limit}°"));
    }
    if length < limits.segment {
        let message = format!("the edge is {} mm long, below {} mm", rounded(length), rounded(limits.segment));
        add(TinyEdge, whole(length), Some(limits.segment), message);
    }
    findings
}
