//! Splicing new splines into a file.

use std::ops::Range;

use super::file::IgesFile;
use super::global::{LARGEST_COORDINATE, RESOLUTION};
use super::kind;
use super::layout::{DATA_WIDTH, DirectoryField, FIELD_WIDTH, PARAMETER_WIDTH, Section};
use super::statements::{DEVELOPABLE, restate};
use super::write::{LineStyle, Packer, check_line_count, kind_of};
use crate::formats::bytes::{parse_integer, parse_real};
use crate::formats::output::{Output, in_unit, note, real};
use crate::formats::text::quote;
use crate::geometry::spline::Spline;
use crate::model::{EntityId, ModelFile, NewSpline, Rewritten};
use crate::{Context, Result};

/// Copies the input up to each place that changes.
struct Copier<'a> {
    bytes: &'a [u8],
    position: usize,
    output: Output<'a>,
}

impl Copier<'_> {
    fn leave_out(&mut self, range: Range<usize>) {
        self.output.put(&self.bytes[self.position..range.start]);
        self.position = range.end;
    }

    /// Gives a field a number, in the style that it has, unless it holds that already.
    fn set(&mut self, field: Range<usize>, value: usize) {
        let old = self.bytes[field.clone()].trim_ascii();
        if parse_integer(old).unwrap_or(0) != value as i64 {
            self.leave_out(field.clone());
            self.output.integer(value as u64, field.len(), if old.starts_with(b"0") { b'0' } else { b' ' });
        }
    }
}

impl IgesFile<'_> {
    pub(super) fn splice(&self, changes: &[NewSpline], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        let (layout, section) = (&self.layout, self.layout.section(Section::Parameters));
        let mut records = cx.map(changes, |cx, (node, spline)| Ok((*node, self.pack(*node, spline, cx)?)))?;
        let ruled = self.developables(changes, cx)?;
        ruled.iter().try_for_each(|&node| cx.push(&mut records, (node, self.pack_ruled(node, cx)?)))?;
        // Parameters need not lie in the directory's order.
        let first_line = |node: EntityId| self.entries[node].lines().start;
        cx.sort_by(&mut records, |a, b| first_line(a.0).cmp(&first_line(b.0)))?;
        let (mut growths, mut added) = (cx.filled(records.len() + 1, 0)?, 0);
        for (index, (node, packed)) in records.iter().enumerate() {
            let (old, new) = (self.entries[*node].lines().len(), packed.len() / PARAMETER_WIDTH);
            growths[index + 1] = growths[index] + new as isize - old as isize;
            added += new.saturating_sub(old) * (DATA_WIDTH + FIELD_WIDTH + 2);
        }
        let records_before = |line| records.partition_point(|(node, _)| first_line(*node) < line);
        let new_number = |line: usize| (line - section.start + 1).saturating_add_signed(growths[records_before(line)]);
        check_line_count(new_number(section.end) - 1)?;

        let output = Output::new(layout.bytes.len() + added, cx);
        let mut copier = Copier { bytes: layout.bytes, position: 0, output };
        let global = self.pack_global(resolution, self.largest_coordinate(changes, cx)?, cx)?;
        if let Some(packed) = &global {
            self.replace(&mut copier, layout.section(Section::Global), packed, None, 0);
        }
        let mut changed = changes.iter().peekable();
        for (node, entry) in self.entries.iter().enumerate().filter(|(_, entry)| !entry.lines().is_empty()) {
            cx.tick(200)?;
            let first = new_number(entry.lines().start);
            let count = new_number(entry.lines().end) - first;
            let mut set = |field, value| copier.set(layout.field_range(node, field), value);
            if let Some((_, spline)) = changed.next_if(|change| change.0 == node) {
                set(DirectoryField::Kind, kind_of(spline) as usize);
                set(DirectoryField::FirstLine, first);
                set(DirectoryField::KindAgain, kind_of(spline) as usize);
                set(DirectoryField::LineCount, count);
                // The form would name a conic or a quadric, which the result no longer is.
                set(DirectoryField::Form, 0);
            } else {
                set(DirectoryField::FirstLine, first);
                if ruled.binary_search(&node).is_ok() {
                    set(DirectoryField::LineCount, count);
                }
            }
        }
        for (index, (node, packed)) in records.iter().enumerate() {
            let (lines, owner) = (self.entries[*node].lines(), self.header(*node).number);
            self.replace(&mut copier, lines.clone(), packed, Some(owner), new_number(lines.start) - 1);
            let next = records.get(index + 1).map_or(section.end, |(node, _)| first_line(*node));
            for (line, number) in (lines.end..next).zip(new_number(lines.end)..) {
                cx.tick(100)?;
                copier.set(layout.number_field(line), number);
            }
        }
        let global_count = global.map(|packed| (Section::Global, packed.len() / DATA_WIDTH));
        for (section, count) in global_count.into_iter().chain([(Section::Parameters, new_number(section.end) - 1)]) {
            layout.count_field(section).into_iter().for_each(|field| copier.set(field, count));
        }
        copier.leave_out(layout.bytes.len()..layout.bytes.len());
        let notes = [note(self, &ruled, "the ruled surface no longer states that it is developable"), self.unread(cx)?];
        Ok(Rewritten { bytes: copier.output.finish()?, notes: notes.into_iter().flatten().collect() })
    }

    /// Puts a packed record in the place of `lines`: a parameter record if it has an `owner`, or else the global one.
    fn replace(&self, copier: &mut Copier, lines: Range<usize>, packed: &[u8], owner: Option<u64>, before: usize) {
        let layout = &self.layout;
        let fill = if layout.bytes[layout.number_field(lines.start).start] == b'0' { b'0' } else { b' ' };
        copier.leave_out(layout.start(lines.start)..layout.start(lines.end));
        let (style, letter) =
            (LineStyle { fill, line_break: layout.line_break(lines.start) }, owner.map_or(b'G', |_| b'P'));
        style.lines(&mut copier.output, packed, letter, owner, before);
    }

    /// The record of a new spline. The range, the pointers and the comment after the old one stay.
    fn pack(&self, node: EntityId, spline: &Spline, cx: &Context) -> Result<Vec<u8>> {
        let parameters = self.parameters(node, cx)?;
        let mut reader = parameters.reader()?;
        let mut packer = Packer::new(PARAMETER_WIDTH, self.global.delimiters, cx);
        let (source, mut flags) = self.read_spline(&mut reader, cx)?;
        let (words, comment) = reader.remainder()?;
        let mut words = cx.collect(words.map(Vec::from))?;
        if self.entries[node].kind == kind_of(spline) {
            restate(&mut flags, &mut words, [&source.spline?, spline], cx)?;
            packer.spline(spline, flags);
        } else {
            packer.whole_spline(spline, cx)?;
        }
        words.iter().for_each(|word| packer.word(word));
        packer.finish(comment)
    }

    /// The record of a ruled surface that no longer says that it is developable.
    fn pack_ruled(&self, node: EntityId, cx: &Context) -> Result<Vec<u8>> {
        let parameters = self.parameters(node, cx)?;
        let (words, comment) = parameters.reader()?.remainder()?;
        let mut packer = Packer::new(PARAMETER_WIDTH, self.global.delimiters, cx);
        packer.word(kind::RULED.to_string());
        (1..).zip(words).for_each(|(number, word)| packer.word(if number == DEVELOPABLE { b"0" } else { word }));
        packer.finish(comment)
    }

    /// The global section with `resolution` in millimetres and with the largest coordinate, if either changes it.
    fn pack_global(&self, resolution: Option<f64>, largest: Option<f64>, cx: &Context) -> Result<Option<Vec<u8>>> {
        let stated = resolution.map(|resolution| in_unit(resolution, self.outline.units.length)).transpose()?;
        let stated = stated.filter(|&stated| self.global.positive(RESOLUTION) != Some(stated));
        if stated.is_none() && largest.is_none() {
            return Ok(None);
        }
        let mut words = self.global.parameters.clone();
        words.resize(words.len().max(RESOLUTION), Vec::new());
        if let Some(stated) = stated {
            let old = words[RESOLUTION - 1].trim_ascii();
            if !old.is_empty() && parse_real(old).is_none() {
                let old = quote(old);
                fail!(Unsupported, "the resolution cannot be set, since the global section has {old} in its place");
            }
            words[RESOLUTION - 1] = real(stated).into();
        }
        if let Some(largest) = largest {
            words[LARGEST_COORDINATE - 1] = real(largest).into();
        }
        let mut packer = Packer::new(DATA_WIDTH, self.global.delimiters, cx);
        words.iter().for_each(|word| packer.word(word));
        packer.finish(&[]).map(Some)
    }

    /// Names the entities whose records have no known syntax, since a spline in one would not be seen.
    fn unread(&self, cx: &Context) -> Result<Option<String>> {
        let is_unread = |&node: &EntityId| matches!(self.entries[node].kind, kind::MACRO | kind::FIRST_PRIVATE..);
        let text = "macros and an exporter's own entity types are copied unread, with any splines that they hold";
        Ok(note(self, &cx.collect((0..self.entries.len()).filter(is_unread))?, text))
    }
}
