//! The smoothness that composite curves and surfaces state for their joints.

use std::ops::Range;

use super::StepFile;
use super::kind::Kind;
use super::record::Value;
use super::rewrite::Edit;
use crate::Result;
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::model::facts::{Contact, Side, contact};
use crate::model::{Node, dependants, lookup, unless_malformed};

/// The codes that a joint can have. The schema allows no gap inside a composite, so none is lowered to that.
const CODES: [(Contact, &str); 3] = [
    (Contact::Position, ".CONTINUOUS."),
    (Contact::Tangent, ".CONT_SAME_GRADIENT."),
    (Contact::Curvature, ".CONT_SAME_GRADIENT_SAME_CURVATURE."),
];

pub(super) fn is_composite(name: &[u8]) -> bool {
    name.starts_with(b"COMPOSITE_CURVE") && !name.starts_with(b"COMPOSITE_CURVE_SEGMENT")
        || matches!(name, b"BOUNDARY_CURVE" | b"OUTER_BOUNDARY_CURVE" | b"RECTANGULAR_COMPOSITE_SURFACE")
}

/// A segment or a patch, seen along one direction of its composite.
#[derive(Clone, Copy)]
struct Piece<'a> {
    node: Node,
    parent: Node,
    /// The code of the joint with the next piece.
    code: Value<'a>,
    is_reversed: bool,
}

impl StepFile<'_> {
    /// For each entity whether it is a part of a composite, or nothing if there is none.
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

    /// Lowers each code to what both sides of its joint have kept, and returns the pieces whose codes those are.
    pub(super) fn lower_transitions(
        &self,
        changes: &[(Node, Spline)],
        edits: &mut Vec<Edit>,
        cx: &Context,
    ) -> Result<Vec<Node>> {
        if self.index.composites.is_empty() {
            return Ok(Vec::new());
        }
        let moved = dependants(self, changes.iter().map(|change| change.0), cx)?;
        let kept = |piece: Piece, axis: usize, is_end: bool| match lookup(changes, piece.parent) {
            Some(result) if axis < result.knots().len() => {
                let side = Side { axis, is_end: is_end != piece.is_reversed };
                contact(&self.read_spline(piece.parent, cx)?.spline?, result, side, cx)
            }
            // A piece that is derived from a spline may end anywhere on it.
            _ => Ok(if moved[piece.parent] { Contact::Position } else { Contact::Curvature }),
        };
        let mut lowered: Vec<(Range<usize>, Contact, Node)> = Vec::new();
        for &composite in self.index.composites.iter().filter(|&&composite| moved[composite]) {
            // A composite that cannot be read states nothing.
            for (axis, row) in unless_malformed(self.rows(composite, cx))?.unwrap_or_default() {
                for (&piece, &next) in row.iter().zip(row.iter().cycle().skip(1)) {
                    let Some(&(stated, _)) = CODES[1..].iter().find(|(_, code)| piece.code.is(code)) else { continue };
                    let held = kept(piece, axis, true)?.min(kept(next, axis, false)?);
                    if held < stated {
                        cx.push(&mut lowered, (piece.code.span(), held, piece.node))?;
                    }
                }
            }
        }
        // Composites may share a piece, whose code must then hold in all of them.
        cx.sort_by(&mut lowered, |a, b| (a.0.start, a.1).cmp(&(b.0.start, b.1)))?;
        lowered.dedup_by_key(|(span, ..)| span.start);
        for (span, held, _) in &lowered {
            cx.push(edits, (span.clone(), CODES[*held as usize].1.into()))?;
        }
        lowered.dedup_by_key(|(.., node)| *node);
        cx.collect(lowered.into_iter().map(|(.., node)| node))
    }

    /// The runs of pieces that follow each other, each with its direction. The last of a run is followed by the first.
    fn rows(&self, composite: Node, cx: &Context) -> Result<Vec<(usize, Vec<Piece<'_>>)>> {
        let record = self.record(composite, cx)?;
        let Some(list) = record.parts.iter().flat_map(|part| &part.attributes).find(|value| value.is_list()) else {
            return Ok(Vec::new());
        };
        let run = |axis: usize, items: &mut dyn Iterator<Item = Value>| -> Result<_> {
            let mut pieces = Vec::new();
            for item in items {
                cx.push(&mut pieces, self.piece(item, axis, cx)?)?;
            }
            Ok((axis, pieces))
        };
        if record.part("RECTANGULAR_COMPOSITE_SURFACE").is_none() {
            return Ok(vec![run(0, &mut list.items()?)?]);
        }
        // The outer list runs along u.
        let (mut grid, mut rows) = (Vec::new(), Vec::new());
        for row in list.items()? {
            cx.push(&mut grid, cx.collect(row.items()?)?)?;
            cx.push(&mut rows, run(1, &mut row.items()?)?)?;
        }
        for column in 0..grid.first().map_or(0, Vec::len) {
            cx.push(&mut rows, run(0, &mut grid.iter().map_while(|row| row.get(column).copied()))?)?;
        }
        Ok(rows)
    }

    fn piece(&self, item: Value, axis: usize, cx: &Context) -> Result<Piece<'_>> {
        let node = item.node()?;
        let record = self.record(node, cx)?;
        // The subtype of a segment adds a length, and an old schema puts a name first.
        let attributes = cx.collect(record.parts.iter().flat_map(|part| part.attributes.iter().copied()))?;
        let mut enumerations = attributes.iter().copied().filter(|value| value.text().starts_with(b"."));
        let directions = if record.part("SURFACE_PATCH").is_some() { 2 } else { 1 };
        let found = (
            enumerations.nth(axis),
            enumerations.nth(directions - 1),
            attributes.iter().find_map(|value| value.target()),
        );
        let (Some(code), Some(sense), Some(parent)) = found else { return Err(item.mismatch("a segment or a patch")) };
        Ok(Piece { node, parent, code, is_reversed: sense.is(".F.") })
    }
}
