//! The smoothness that composite curves and surfaces state for their joints.

use super::file::StepFile;
use super::kind::Kind;
use super::record::Value;
use super::rewrite::Edit;
use crate::kernel::{Axis, Side};
use crate::model::facts::{Contact, contact};
use crate::model::{EntityId, ModelFile, NewSpline, lookup, unless_malformed};
use crate::{Context, Result};

/// The codes that a joint can have. The schema allows no gap inside a composite, so none is lowered to that.
const CODES: [(Contact, &str); 3] = [
    (Contact::Position, ".CONTINUOUS."),
    (Contact::Tangent, ".CONT_SAME_GRADIENT."),
    (Contact::Curvature, ".CONT_SAME_GRADIENT_SAME_CURVATURE."),
];

/// A segment or a patch, seen along one direction of its composite.
#[derive(Clone, Copy)]
struct Member<'a> {
    node: EntityId,
    parent: EntityId,
    /// The code of the joint with the next member.
    code: Value<'a>,
    is_reversed: bool,
}

impl StepFile<'_> {
    /// For each entity, whether it is a part of a composite. The list is empty if the file has no composite.
    pub(super) fn find_joined(&self, cx: &Context) -> Result<Vec<bool>> {
        let graph = &self.outline.graph;
        let mut joined = cx.filled(if self.index.composites.is_empty() { 0 } else { graph.len() }, false)?;
        let mut pending = cx.collect(self.index.composites.iter().copied())?;
        while let Some(node) = pending.pop() {
            // A curve in parameter space names its surface first, and that is no part of it.
            for child in graph.children(node).skip(usize::from(self.kind(node) == Kind::Pcurve)) {
                cx.tick(16)?;
                if !std::mem::replace(&mut joined[child], true) {
                    cx.push(&mut pending, child)?;
                }
            }
        }
        Ok(joined)
    }

    /// The edits that lower each code to what both sides of its joint have kept, and the members whose codes those are.
    pub(super) fn lower_transitions(&self, changes: &[NewSpline], cx: &Context) -> Result<(Vec<Edit>, Vec<EntityId>)> {
        if self.index.composites.is_empty() {
            return Ok(Default::default());
        }
        let moved = self.outline.graph.dependants(changes.iter().map(|change| change.0), cx)?;
        let kept = |member: Member, axis: Axis, side: Side| match lookup(changes, member.parent) {
            Some(result) if axis.index() < result.knots().len() => {
                let side = if member.is_reversed { side.other() } else { side };
                contact(&self.spline(member.parent, cx)?.spline?, result, axis, side, cx)
            }
            // A member that is derived from a spline may end anywhere on it.
            _ => Ok(if moved[member.parent] { Contact::Position } else { Contact::Curvature }),
        };
        let mut lowered = Vec::new();
        for &composite in self.index.composites.iter().filter(|&&composite| moved[composite]) {
            // A composite that cannot be read states nothing.
            for (axis, row) in unless_malformed(self.rows(composite, cx))?.unwrap_or_default() {
                for (&member, &next) in row.iter().zip(row.iter().cycle().skip(1)) {
                    let Some(&(stated, _)) = CODES[1..].iter().find(|(_, code)| member.code.is(code)) else { continue };
                    let held = kept(member, axis, Side::End)?.min(kept(next, axis, Side::Start)?);
                    if held < stated {
                        cx.push(&mut lowered, (member.code.span(), held, member.node))?;
                    }
                }
            }
        }
        // Composites may share a member, whose code must then hold in all of them.
        cx.sort_by(&mut lowered, |a, b| (a.0.start, a.1).cmp(&(b.0.start, b.1)))?;
        lowered.dedup_by_key(|(span, ..)| span.start);
        let edits = cx.collect(lowered.iter().map(|(span, held, _)| (span.clone(), CODES[*held as usize].1.into())))?;
        lowered.dedup_by_key(|(.., node)| *node);
        Ok((edits, cx.collect(lowered.into_iter().map(|(.., node)| node))?))
    }

    /// The runs of members that follow each other, each with its direction. The last of a run is followed by the first.
    fn rows(&self, composite: EntityId, cx: &Context) -> Result<Vec<(Axis, Vec<Member<'_>>)>> {
        let record = self.record(composite, cx)?;
        let Some(list) = record.attributes().find(|value| value.is_list()) else {
            return Ok(Vec::new());
        };
        if record.part("RECTANGULAR_COMPOSITE_SURFACE").is_none() {
            return Ok(vec![(Axis::U, self.members(list.items()?, Axis::U, cx)?)]);
        }
        // The outer list runs along u.
        let (mut grid, mut rows) = (Vec::new(), Vec::new());
        for row in list.items()? {
            cx.push(&mut grid, cx.collect(row.items()?)?)?;
            cx.push(&mut rows, (Axis::V, self.members(row.items()?, Axis::V, cx)?))?;
        }
        for column in 0..grid.first().map_or(0, Vec::len) {
            let items = grid.iter().map_while(|row| row.get(column).copied());
            cx.push(&mut rows, (Axis::U, self.members(items, Axis::U, cx)?))?;
        }
        Ok(rows)
    }

    fn members<'v>(&self, items: impl Iterator<Item = Value<'v>>, axis: Axis, cx: &Context) -> Result<Vec<Member<'_>>> {
        let mut members = Vec::new();
        for item in items {
            let node = item.node()?;
            let record = self.record(node, cx)?;
            // The subtype of a segment adds a length, and an old schema puts a name first.
            let mut enumerations = record.attributes().filter(|value| value.text().starts_with(b"."));
            let directions = if record.part("SURFACE_PATCH").is_some() { 2 } else { 1 };
            let found = enumerations.nth(axis.index()).zip(enumerations.nth(directions - 1));
            let found = found.zip(record.attributes().find_map(Value::target));
            let ((code, sense), parent) = found.ok_or_else(|| item.mismatch("a segment or a patch"))?;
            cx.push(&mut members, Member { node, parent, code, is_reversed: sense.is(".F.") })?;
        }
        Ok(members)
    }
}
