//! Reading a spline from the groups of an entity or of a hatch's edge.

use super::file::{DxfFile, Kind};
use super::groups::Group;
use super::record::{Record, find, whole_or};
use super::strings;
use crate::error::unless_cancelled;
use crate::formats::periodic;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::check;
use crate::model::{EntityId, SplineRecord};
use crate::{Context, Error, Result};

pub(super) const KNOT: u16 = 40;
/// The codes of a control point's coordinates.
pub(super) const POINT: [u16; 3] = [10, 20, 30];
/// The codes of the fit points, and of the tangents at the first and the last of them.
pub(super) const FIT_DATA: [u16; 9] = [11, 21, 31, 12, 22, 32, 13, 23, 33];

/// The flags of an entity, and their bits.
pub(super) const FLAGS: u16 = 70;
pub(super) const CLOSED: usize = 1;
pub(super) const PERIODIC: usize = 2;
pub(super) const RATIONAL: usize = 4;
pub(super) const PLANAR: usize = 8;
pub(super) const LINEAR: usize = 16;
/// An edge has a group for each of its flags instead.
pub(super) const EDGE_IS_RATIONAL: u16 = 73;
pub(super) const EDGE_IS_PERIODIC: u16 = 74;

/// What readers assume if no degree is stated.
const USUAL_DEGREE: usize = 3;

/// The codes in which entities and edges differ.
#[derive(PartialEq)]
pub(super) struct Layout {
    pub(super) degree: u16,
    pub(super) knot_count: u16,
    pub(super) point_count: u16,
    pub(super) fit_count: u16,
    pub(super) weight: u16,
    pub(super) dimension: usize,
}

pub(super) const ENTITY: Layout =
    Layout { degree: 71, knot_count: 72, point_count: 73, fit_count: 74, weight: 41, dimension: 3 };
pub(super) const EDGE: Layout =
    Layout { degree: 94, knot_count: 95, point_count: 96, fit_count: 97, weight: 42, dimension: 2 };

/// The groups that define one spline.
pub(super) struct SplineGroups<'a> {
    pub(super) groups: Vec<Group<'a>>,
    pub(super) layout: &'static Layout,
    /// The bits that an entity has, also for an edge.
    pub(super) flags: usize,
    label: String,
    name: &'a str,
}

impl DxfFile<'_> {
    pub(super) fn spline_groups(&self, node: EntityId, cx: &Context) -> Result<SplineGroups<'_>> {
        let name = &self.nodes[node].name;
        if let Kind::Edge { label, .. } = &self.nodes[node].kind {
            let groups = self.groups_of(node, cx)?;
            let flag = |code, bits| whole_or(&groups, code, 0).map(|value| if value == 0 { 0 } else { bits });
            let flags = flag(EDGE_IS_RATIONAL, RATIONAL)? | flag(EDGE_IS_PERIODIC, CLOSED | PERIODIC)?;
            return Ok(SplineGroups { groups, layout: &EDGE, flags, label: label.clone(), name });
        }
        let mut cursor = self.groups.from(self.nodes[node].start);
        let (record, _) = Record::after(cursor.read(cx)?, &mut cursor, cx)?;
        let groups = cx.copied(record.before("AcDbHelix"))?;
        let (flags, label) = (whole_or(&groups, FLAGS, 0)?, strings::label(&record));
        Ok(SplineGroups { groups, layout: &ENTITY, flags, label, name })
    }
}

impl SplineGroups<'_> {
    pub(super) fn read(&self, cx: &Context) -> Result<SplineRecord> {
        let (knots, weights, points) = (self.reals(KNOT, cx)?, self.reals(self.layout.weight, cx)?, self.points(cx)?);
        let (degree, count) = (whole_or(&self.groups, self.layout.degree, USUAL_DEGREE)?, points.len() / 3);
        self.check_count(self.layout.knot_count, knots.len(), "knots")?;
        self.check_count(self.layout.point_count, count, "control points")?;
        let record = if count == 0 {
            // Not even the degree is certain, so such a spline never counts as conforming.
            let error = match find(&self.groups, FIT_DATA[0]) {
                Some(_) => {
                    Error::Unsupported("the spline has only fit points, so its shape depends on the reader".into())
                }
                None => Error::InvalidInput("the spline has neither control points nor fit points".into()),
            };
            SplineRecord::new(Vec::new(), 0, false, Err(error))
        } else {
            // Readers use weights that differ even without the flag.
            let rational = self.flags & RATIONAL != 0 || weights.iter().any(|&weight| weight != weights[0]);
            let weights = if weights.is_empty() && rational { cx.filled(count, 1.0)? } else { weights };
            let spline = self.assemble(degree, knots, points, rational.then_some(weights), cx);
            SplineRecord::new(vec![degree], count, rational, unless_cancelled(spline)?)
        };
        Ok(SplineRecord { label: self.label.clone(), ..record })
    }

    fn fault(&self, group: &Group, message: &str) -> Error {
        group.fault(&format!("entity {}: {message}", self.name))
    }

    fn reals(&self, code: u16, cx: &Context) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        for group in self.groups.iter().filter(|group| group.code == code) {
            cx.push(&mut values, group.real()?)?;
        }
        Ok(values)
    }

    /// The control points in three dimensions. A missing z is 0, and so is that of an edge.
    fn points(&self, cx: &Context) -> Result<Vec<f64>> {
        let codes = &POINT[..self.layout.dimension];
        let (mut groups, mut points) =
            (self.groups.iter().filter(|it| codes.contains(&it.code)).peekable(), Vec::new());
        while let Some(x) = groups.next() {
            let Some(y) = groups.next_if(|y| [x.code, y.code] == POINT[..2]) else {
                let missing = if x.code == POINT[0] { "y" } else { "x" };
                return Err(self.fault(x, &format!("a control point has no {missing}")));
            };
            let z = groups.next_if(|z| z.code == POINT[2]).map_or(Ok(0.0), Group::real)?;
            cx.extend(&mut points, [x.real()?, y.real()?, z].into_iter())?;
        }
        Ok(points)
    }

    /// Some exporters leave a count out, or write 0 for it.
    fn check_count(&self, code: u16, found: usize, what: &str) -> Result<()> {
        let Some(group) = find(&self.groups, code) else { return Ok(()) };
        match group.whole()? {
            stated if stated == 0 || stated == found => Ok(()),
            stated => Err(self.fault(group, &format!("it states {stated} {what}, but has {found}"))),
        }
    }

    /// An error here concerns this spline alone.
    fn assemble(
        &self,
        degree: usize,
        mut knots: Vec<f64>,
        mut points: Vec<f64>,
        mut weights: Option<Vec<f64>>,
        cx: &Context,
    ) -> Result<Spline> {
        check::degree(degree)?;
        require!(degree > 0, "the degree is 0, but must be at least 1");
        let (count, stated) = (points.len() / 3, knots.len());
        let weight_count = weights.as_ref().map_or(count, Vec::len);
        require!(weight_count == count, "there are {weight_count} weights for {count} control points");
        require!(stated > 0, "the spline has no knots, so its shape depends on the reader");
        // A closed spline may list each control point once, with one period of knots or with all of them.
        let seam = knots.iter().take_while(|&&knot| knot == knots[0]).count();
        let is_closed = self.flags & (CLOSED | PERIODIC) != 0 && seam <= degree && count > degree;
        if is_closed && stated == count + seam && knots[count] == knots[stated - 1] {
            periodic::unroll(&mut knots, degree, seam, cx)?;
        } else if !(is_closed && stated == count + 2 * degree + 1) {
            let wanted = count + degree + 1;
            require!(
                stated == wanted,
                "there are {stated} knots, but {count} control points of degree {degree} need {wanted}"
            );
        }
        let knots = Knots::new(degree, knots)?;
        let repeated = knots.count() - count;
        for (values, width) in [(&mut points, 3)].into_iter().chain(weights.as_mut().map(|weights| (weights, 1))) {
            cx.reserve(values, repeated * width)?;
            values.extend_from_within(..repeated * width);
        }
        Spline::new(vec![knots], 3, points, weights)
    }
}
