//! Splicing new splines into the bytes of a drawing.

use super::file::{DxfFile, Kind};
use super::groups::Group;
use super::record::{NORMAL, find};
use super::spline::{
    EDGE, EDGE_IS_PERIODIC, EDGE_IS_RATIONAL, ENTITY, FIT_DATA, FLAGS, KNOT, PERIODIC, PLANAR, POINT, RATIONAL,
    SplineGroups,
};
use super::statements::{KNOT_TOLERANCE, POINT_TOLERANCE, narrowed_tolerance, new_flags};
use super::writer::GroupWriter;
use crate::formats::output::Output;
use crate::geometry::spline::Spline;
use crate::model::{EntityId, NewSpline};
use crate::{Context, Result};

/// The new file, and how far the old one has been copied or replaced.
struct Splice<'a> {
    old: &'a [u8],
    done: usize,
    writer: GroupWriter<'a>,
}

impl DxfFile<'_> {
    pub(super) fn splice(&self, changes: &[NewSpline], cx: &Context) -> Result<Vec<u8>> {
        let old = self.groups.bytes;
        let mut splice =
            Splice { old, done: 0, writer: GroupWriter::new(Output::new(old.len(), cx), self.groups.encoding) };
        for (node, result) in changes {
            let (stated, result) = (self.spline_groups(*node, cx)?, &self.levelled(*node, result)?);
            let flags = new_flags(&stated, &stated.read(cx)?.spline?, result, cx)?;
            let values = whole_values(&stated, result, flags);
            if let Some((_, value)) = values.iter().find(|&&(code, value)| value as u64 > splice.writer.largest(code)) {
                let name = &self.nodes[*node].name;
                fail!(
                    LimitExceeded,
                    "the new spline of {name} has {value} knots, more than binary DXF can count: raise the tolerance, \
                     limit the control points, or save the drawing as text"
                );
            }
            splice.spline(&stated, result, flags, &values)?;
            splice.writer.output.check()?;
        }
        splice.writer.output.put(&old[splice.done..]);
        splice.writer.output.finish()
    }

    /// The bound of a level spline ignores the scale of z, so not even rounding may lift its result. Moving that into
    /// the plane of its source only brings it closer.
    fn levelled(&self, node: EntityId, result: &Spline) -> Result<Spline> {
        let mut result = result.try_clone()?;
        if let Kind::Spline { is_level: true } = self.nodes[node].kind {
            result.net.points.as_chunks_mut().0.iter_mut().for_each(|[_, _, z]| *z = 0.0);
        }
        Ok(result)
    }
}

/// The codes and the values of the flags, the degree and the counts, in the format's order.
fn whole_values(stated: &SplineGroups, result: &Spline, flags: usize) -> Vec<(u16, usize)> {
    let (layout, knots) = (stated.layout, &result.knots[0]);
    let (degree, flag) = ((layout.degree, knots.degree), |code, bit| (code, usize::from(flags & bit != 0)));
    let mut values = match *layout == EDGE {
        true => vec![degree, flag(EDGE_IS_RATIONAL, RATIONAL), flag(EDGE_IS_PERIODIC, PERIODIC)],
        false => vec![(FLAGS, flags), degree],
    };
    values.extend([(layout.knot_count, knots.values.len()), (layout.point_count, result.count())]);
    values.extend(find(&stated.groups, layout.fit_count).map(|group| (group.code, 0)));
    values
}

impl Splice<'_> {
    /// Replaces the groups of one spline that differ, and leaves all others between them where they are.
    fn spline(&mut self, stated: &SplineGroups, result: &Spline, flags: usize, values: &[(u16, usize)]) -> Result<()> {
        let (layout, mut is_written) = (stated.layout, false);
        let loses_normal = stated.flags & !flags & PLANAR != 0;
        for group in &stated.groups {
            match group.code {
                code if code == KNOT || code == layout.weight || POINT.contains(&code) => {
                    self.remove(group);
                    if !std::mem::replace(&mut is_written, true) {
                        self.add_missing(stated, result, values);
                        self.writer.curve(result, layout);
                    }
                }
                code if FIT_DATA.contains(&code) => self.remove(group),
                code if loses_normal && [NORMAL, NORMAL + 10, NORMAL + 20].contains(&code) => self.remove(group),
                KNOT_TOLERANCE | POINT_TOLERANCE if *layout == ENTITY => {
                    if let Some(tolerance) = narrowed_tolerance(group.code, Some(group.real()?), result) {
                        self.remove(group);
                        self.writer.real(group.code, tolerance);
                    }
                }
                code => {
                    if let Some(&(_, value)) = values.iter().find(|it| it.0 == code && group.whole() != Ok(it.1)) {
                        self.remove(group);
                        self.writer.whole(code, value);
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes the groups that the source has left out, as far as their defaults may not suit the result.
    fn add_missing(&mut self, stated: &SplineGroups, result: &Spline, values: &[(u16, usize)]) {
        let is_missing = |code: u16| find(&stated.groups, code).is_none();
        values.iter().filter(|it| is_missing(it.0)).for_each(|&(code, value)| self.writer.whole(code, value));
        for code in [KNOT_TOLERANCE, POINT_TOLERANCE] {
            if *stated.layout == ENTITY
                && is_missing(code)
                && let Some(tolerance) = narrowed_tolerance(code, None, result)
            {
                self.writer.real(code, tolerance);
            }
        }
    }

    /// Copies what comes before a group, and skips the group itself. What is written next looks like it.
    fn remove(&mut self, group: &Group) {
        self.writer.output.put(&self.old[self.done..group.start.byte]);
        self.writer.imitate(&self.old[group.bytes()]);
        self.done = group.end;
    }
}
