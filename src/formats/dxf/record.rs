//! The groups of one record, such as an entity, without those that applications have added to it.

use super::groups::{Group, Groups};
use crate::geometry::affine::Point;
use crate::{Context, Result};

pub(super) const TYPE: u16 = 0;
pub(super) const NAME: u16 = 2;
pub(super) const HANDLE: u16 = 5;
pub(super) const LAYER: u16 = 8;
pub(super) const SUBCLASS: u16 = 100;
/// The direction of the z axis of an entity's own coordinates, or the normal of a planar spline.
pub(super) const NORMAL: u16 = 210;
const EMBEDDED_OBJECT: u16 = 101;
/// A group of this code opens a list that an application defines, and another closes it.
const BRACE: u16 = 102;
/// The extended data at the end of a record have the codes from this one on.
pub(super) const EXTENDED_TEXT: u16 = 1000;
pub(super) const APPLICATION: u16 = 1001;

pub(super) struct Record<'a> {
    /// The group with the type.
    pub(super) head: Group<'a>,
    pub(super) own: Vec<Group<'a>>,
    pub(super) extended: Vec<Group<'a>>,
}

impl<'a> Record<'a> {
    /// Reads the groups that follow `head`. Returns the head of the next record too.
    pub(super) fn after(head: Group<'a>, groups: &mut Groups<'a>, cx: &Context) -> Result<(Self, Group<'a>)> {
        let (mut record, mut is_in_braces, mut is_embedded) =
            (Self { head, own: Vec::new(), extended: Vec::new() }, false, false);
        loop {
            let group = groups.read(cx)?;
            match group.code {
                TYPE => return Ok((record, group)),
                EXTENDED_TEXT.. => cx.push(&mut record.extended, group)?,
                BRACE => is_in_braces = group.value.starts_with(b"{"),
                EMBEDDED_OBJECT => is_embedded = true,
                _ if is_in_braces || is_embedded => {}
                _ => cx.push(&mut record.own, group)?,
            }
        }
    }

    pub(super) fn handle(&self) -> u64 {
        find(&self.own, HANDLE).map_or(0, Group::handle)
    }

    /// The text of the first group with a code, which is empty if there is none.
    pub(super) fn text(&self, code: u16) -> &'a [u8] {
        find(&self.own, code).map_or(&[], |group| group.value)
    }

    /// The groups before the marker of a subclass, which may give the same codes another meaning.
    pub(super) fn before(&self, subclass: &str) -> &[Group<'a>] {
        let marker = self.own.iter().position(|group| group.code == SUBCLASS && group.is(subclass));
        &self.own[..marker.unwrap_or(self.own.len())]
    }
}

pub(super) fn find<'g, 'a>(groups: &'g [Group<'a>], code: u16) -> Option<&'g Group<'a>> {
    groups.iter().find(|group| group.code == code)
}

pub(super) fn real_or(groups: &[Group], code: u16, default: f64) -> Result<f64> {
    find(groups, code).map_or(Ok(default), Group::real)
}

pub(super) fn whole_or(groups: &[Group], code: u16, default: usize) -> Result<usize> {
    find(groups, code).map_or(Ok(default), Group::whole)
}

/// The point whose x has a code. Those of y and z are 10 and 20 higher.
pub(super) fn point_or(groups: &[Group], code: u16, [x, y, z]: Point) -> Result<Point> {
    Ok([real_or(groups, code, x)?, real_or(groups, code + 10, y)?, real_or(groups, code + 20, z)?])
}

pub(super) fn normal(groups: &[Group]) -> Result<Point> {
    const UP: Point = [0.0, 0.0, 1.0];
    point_or(groups, NORMAL, UP).map(|normal| if normal == [0.0; 3] { UP } else { normal })
}
