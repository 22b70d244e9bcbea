//! Splicing new splines into a file.

use std::ops::Range;

use super::file::StepFile;
use super::kind::{Kind, SplineForm, spline_form};
use super::numbers::FreeNumbers;
use super::record::Value;
use super::spline::SplineAttributes;
use super::write::{RecordWriter, Wording, logical};
use crate::formats::bytes::{is_line_break, leading_break, parse_real};
use crate::formats::output::{Output, in_unit, note, real};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::model::facts::{Closure, is_free_of_crossings};
use crate::model::{EntityId, ModelFile, NewSpline, Rewritten};
use crate::{Context, Result};

/// The parts of a complex instance that every spline has.
const SUPERTYPES: [&[u8]; 6] = [
    b"BOUNDED_CURVE",
    b"BOUNDED_SURFACE",
    b"CURVE",
    b"SURFACE",
    b"GEOMETRIC_REPRESENTATION_ITEM",
    b"REPRESENTATION_ITEM",
];

/// Bytes of the input, and what replaces them.
pub(super) type Edit = (Range<usize>, Vec<u8>);

impl StepFile<'_> {
    pub(super) fn splice(&self, changes: &[NewSpline], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        let points: usize = changes.iter().map(|(_, spline)| spline.count()).sum();
        let uncertainties = resolution.map_or(0, |_| self.all(Kind::Context).count());
        let mut numbers = FreeNumbers::new(&self.index, points + uncertainties, cx)?;
        let jobs = cx.collect(changes.iter().map(|(node, spline)| (*node, spline, numbers.take(spline.count()))))?;
        let line_break = self.line_break();
        let mut edits = cx.map(jobs, |cx, (node, spline, first)| self.replace(node, spline, first, line_break, cx))?;
        if !changes.is_empty() {
            self.drop_points(changes, &mut edits, cx)?;
        }
        let (codes, lowered) = self.lower_transitions(changes, cx)?;
        let resolutions =
            resolution.map_or(Ok(Vec::new()), |resolution| self.set_resolution(resolution, numbers, cx))?;
        codes.into_iter().chain(resolutions).try_for_each(|edit| cx.push(&mut edits, edit))?;
        cx.sort_by(&mut edits, |(a, first), (b, second)| (a.start, a.end, first).cmp(&(b.start, b.end, second)))?;
        // Contexts may share an uncertainty.
        edits.dedup_by(|later, earlier| later.0.start < earlier.0.end);
        let notes = self.notes(changes, &lowered, !edits.is_empty(), cx)?;
        let length = edits.iter().fold(self.bytes.len(), |length, (range, text)| length + text.len() - range.len());
        let (mut output, mut position) = (Output::new(length, cx), 0);
        for (range, text) in edits {
            output.put(&self.bytes[position..range.start]);
            output.put(text);
            position = range.end;
        }
        output.put(&self.bytes[position..]);
        Ok(Rewritten { bytes: output.finish()?, notes })
    }

    fn notes(&self, changes: &[NewSpline], lowered: &[EntityId], is_new: bool, cx: &Context) -> Result<Vec<String>> {
        let mut uniform = Vec::new();
        for (node, _) in changes {
            if SplineAttributes::new(&self.record(*node, cx)?, self.kind(*node))?.form == Some(SplineForm::Uniform) {
                cx.push(&mut uniform, *node)?;
            }
        }
        let signed = "the file's signature was copied, but no longer matches its data: sign it again";
        let knots = "uniform knots were written out from minus the degree, as the standard has them. Open CASCADE counts \
                     them from 0, and so will read trimming parameters differently than before";
        let codes = "the transition code was lowered to the smoothness that the joint is known to keep";
        let signature = (self.index.is_signed && is_new).then(|| signed.into());
        Ok([signature, note(self, &uniform, knots), note(self, lowered, codes)].into_iter().flatten().collect())
    }

    /// The line break of the data section, which is empty if that is one line.
    fn line_break(&self) -> &[u8] {
        let (Some(first), Some(last)) = (self.index.instances.first(), self.index.instances.last()) else { return &[] };
        let rest = &self.bytes[first.span().end..(last.span().end + 2).min(self.bytes.len())];
        leading_break(&rest[rest.iter().position(|&byte| is_line_break(byte)).unwrap_or(0)..])
    }

    /// The new control points, numbered from `first`, and then the record under its old number.
    fn replace(&self, node: EntityId, spline: &Spline, first: u64, line_break: &[u8], cx: &Context) -> Result<Edit> {
        let (record, start) = (self.record(node, cx)?, self.index.instances[node].span().start);
        let parts = record.parts.iter().map(|part| (&*part.keyword, part.whole.text()));
        let wording = Wording {
            label: record.label().map_or(b"''", |label| label.text()),
            flags: self.restate(node, SplineAttributes::new(&record, self.kind(node))?.flags, spline, cx)?,
            foreign: cx.collect(parts.filter(|(name, _)| spline_form(name).is_none() && !SUPERTYPES.contains(name)))?,
        };
        let mut writer = RecordWriter::new(line_break, cx);
        writer.points(spline, first);
        writer.output.put(&self.bytes[start..record.body.span().start]);
        writer.spline(spline, first, &wording);
        Ok((start..record.body.span().end, writer.output.finish_part()?))
    }

    /// The flags of a record, as far as they hold for its new spline.
    fn restate<'v>(&self, node: EntityId, flags: &[Value<'v>], result: &Spline, cx: &Context) -> Result<Vec<&'v [u8]>> {
        let (mut restated, mut source) = (Vec::new(), None);
        for (axis, flag) in Axis::first(result.knots().len()).zip(flags) {
            let (was_closed, seam) = (flag.is(".T."), Closure::whole(result, axis));
            // Most splines are open and stay so, which shows without reading the source again.
            let may_change = was_closed || (flag.is(".F.") && seam.is_closed(result, cx)?);
            if !may_change {
                restated.push(flag.text());
                continue;
            }
            let source = match &source {
                Some(source) => source,
                None => source.insert(self.spline(node, cx)?.spline?),
            };
            restated.push(logical(seam.stays_closed(was_closed, source, result, cx)?));
        }
        // A change within the tolerance can make a crossing or undo one.
        let is_simple = flags[flags.len() - 1].is(".F.") && is_free_of_crossings(result);
        restated.push(if is_simple { b".F." } else { b".U." });
        Ok(restated)
    }

    /// Removes the old control points to which nothing else refers, each with its line if it has that to itself.
    fn drop_points(&self, changes: &[NewSpline], edits: &mut Vec<Edit>, cx: &Context) -> Result<()> {
        let graph = &self.outline.graph;
        // Each old control point gets the number of references to it that stay. Other entities get no count.
        let mut uses = cx.filled(graph.len(), None::<i32>)?;
        for (node, _) in changes {
            let record = self.record(*node, cx)?;
            let fields = SplineAttributes::new(&record, self.kind(*node))?;
            fields.grid(fields.points, |item| {
                *uses[item.node()?].get_or_insert(0) -= 1;
                cx.tick(32)
            })?;
        }
        let anchored = self.index.anchored.iter().filter_map(|&number| self.index.find(number));
        for target in (0..graph.len()).flat_map(|node| graph.children(node)).chain(anchored) {
            cx.tick(4)?;
            uses[target] = uses[target].map(|count| count + 1);
        }
        for node in (0..graph.len()).filter(|&node| uses[node] == Some(0)) {
            let mut span = self.index.instances[node].span();
            let rest = &self.bytes[span.end..];
            let blanks = rest.iter().take_while(|&&byte| byte == b' ').count();
            if is_line_break(self.bytes[span.start - 1]) && !leading_break(&rest[blanks..]).is_empty() {
                span.end += blanks + leading_break(&rest[blanks..]).len();
            }
            match edits.last_mut() {
                Some((last, text)) if text.is_empty() && last.end == span.start => last.end = span.end,
                _ => cx.push(edits, (span, Vec::new()))?,
            }
        }
        Ok(())
    }

    /// The edits that set each uncertainty of length, and give one to each context that has none.
    fn set_resolution(&self, resolution: f64, mut numbers: FreeNumbers, cx: &Context) -> Result<Vec<Edit>> {
        let (mut edits, line_break) = (Vec::new(), self.line_break());
        for context in self.all(Kind::Context).filter(|&context| !self.is_incomplete(context)) {
            let (assigned, record) = (self.assigned(context, cx)?, self.record(context, cx)?);
            for &(value, unit) in &assigned.uncertainties {
                if parse_real(value.text()) != Some(in_unit(resolution, unit)?) {
                    cx.push(&mut edits, (value.span(), real(in_unit(resolution, unit)?).into()))?;
                }
            }
            let Some((unit, size)) = assigned.length.filter(|_| record.is_complex && assigned.uncertainties.is_empty())
            else {
                continue;
            };
            let next = numbers.take(1);
            let (position, text) = if let Some(part) = record.part("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT") {
                let [list] = part.last()?;
                (list.span().start + 1, format!("#{next}{}", if list.items()?.next().is_some() { "," } else { "" }))
            } else {
                let Some(part) = record.part("GLOBAL_UNIT_ASSIGNED_CONTEXT") else { continue };
                (part.whole.span().start, format!("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{next}))"))
            };
            let (value, unit) = (real(in_unit(resolution, size)?), self.index.instances[unit].number);
            let measure = format!(
                "#{next}=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({value}),#{unit},'distance_accuracy_value','');"
            );
            let start = self.index.instances[context].span().start;
            cx.push(&mut edits, (start..start, [measure.as_bytes(), line_break].concat()))?;
            cx.push(&mut edits, (position..position, text.into_bytes()))?;
        }
        Ok(edits)
    }
}
