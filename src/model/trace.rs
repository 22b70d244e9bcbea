//! Where the parameters that a file gives for its curves and surfaces lie.

use super::role::Role;
use super::shapes::{Curve, Surface};
use super::usage::Usage;
use super::{MAX_NESTING, Node};
use crate::Result;
use crate::certify::derived::continuation::{beyond, continued, covered};
use crate::certify::derived::polygon::polygon;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, Region, WITHIN, domain, either_way, overshoot, union};
use crate::certify::derived::speeds::bounding_box;
use crate::geometry::affine::{Affine, Point};
use crate::geometry::spline::Spline;
use crate::kernel::rounding::{gamma, largest};
use crate::kernel::{Axis, Context};

/// A close box comes from a control polygon over at least this many spans.
const CLOSE_SPANS: usize = 64;
/// The most entities that are searched for the parameters of one spline.
const MOST_STEPS: usize = 1 << 22;

fn box_around(points: impl Iterator<Item = Point>, placement: Option<&Affine>) -> Region {
    let (low, high) = bounding_box(points.map(|point| placement.map_or(point, |placement| placement.apply(point))));
    [0, 1].map(|axis| [low[axis], high[axis]])
}

/// A box around a curve in its place, over the `range` that its record states. A close one takes longer.
pub(super) fn spline_box(
    (spline, range): (&Spline, Region),
    placement: Option<&Affine>,
    is_close: bool,
    cx: &Context,
) -> Result<Region> {
    let whole = covered(spline, range, cx)?;
    let wider = (whole != domain(spline)).then(|| continued(spline, whole, cx)).transpose()?;
    let (curve, slack) = wider.as_ref().map_or((spline, 0.0), |(curve, slack)| (curve, *slack));
    let scale = placement.map_or(1.0, |placement| placement.scales()[1]);
    let widened = |region: Region, by: f64| region.map(|[low, high]| [low - by * scale, high + by * scale]);
    let hull = widened(box_around(polygon(curve), placement), slack);
    if !is_close {
        return Ok(hull);
    }
    let is_part = range[0] != NO_RANGE && overshoot(range[0], spline.knots[0].domain()) == [0.0; 2];
    let part = curve.restrict(Axis::U, if is_part { range[0] } else { whole[0] }, cx)?;
    let knots = &part.knots[0];
    let parts = CLOSE_SPANS.div_ceil(knots.spans().count()).max(2);
    let cuts = knots.spans().map(|span| knots.range(span)).flat_map(|[start, end]| {
        (1..parts).map(move |cut| (start + (end - start) * (cut as f64 / parts as f64)).min(end))
    });
    let fine = part.insert_knots(0, &cx.collect(cuts)?, cx)?;
    let rounding = gamma(64 * (knots.degree + 1)) * largest(curve.points());
    let close = widened(box_around(polygon(&fine), placement), slack + rounding);
    Ok([0, 1].map(|axis| [close[axis][0].max(hull[axis][0]), close[axis][1].min(hull[axis][1])]))
}

/// The parameters at which the model reads a spline.
pub(super) struct Reading {
    /// The domain, and whatever is read outside it by continuation.
    pub(super) region: Region,
    /// How many times further than the spline a ruled surface moves where it is read outside its rails.
    pub(super) leverage: f64,
    /// How many of their own lengths past their ends the extrusions are read whose vectors start where the spline does.
    pub(super) overhang: f64,
    /// For each direction, whether some parameters go round its seam.
    pub(super) wraps: [bool; 2],
}

impl Reading {
    pub(super) fn new(usage: &Usage, node: Node, spline: &Spline, range: Region, cx: &Context) -> Result<Self> {
        let stated = if range[0] == NO_RANGE { domain(spline)[0] } else { range[0] };
        let search = |is_close| {
            let mut search = Search { usage, stated, is_close, leverage: 1.0, overhang: 0.0, steps: 0, cx };
            let used = union(search.used(node, 0)?, range);
            Ok::<_, crate::Error>((used, search.leverage, search.overhang))
        };
        let (mut used, mut leverage, mut overhang) = search(false)?;
        if beyond(spline, used) != WITHIN || leverage > 1.0 {
            (used, leverage, overhang) = search(true)?;
        }
        let region = covered(spline, used, cx)?;
        let wraps = [0, 1].map(|axis| axis < spline.knots.len() && overshoot(used[axis], region[axis]) != [0.0; 2]);
        Ok(Self { region, leverage, overhang, wraps })
    }
}

struct Search<'a> {
    usage: &'a Usage<'a>,
    /// The range of the spline, if it is a curve.
    stated: [f64; 2],
    is_close: bool,
    leverage: f64,
    overhang: f64,
    steps: usize,
    cx: &'a Context,
}

impl Search<'_> {
    fn enter(&mut self, node: Node, depth: usize) -> Result<()> {
        self.steps += 1;
        if depth > MAX_NESTING || self.steps > MOST_STEPS {
            fail!(LimitExceeded, "too much is derived from the spline, among it {}", self.usage.file.name(node));
        }
        self.cx.tick(1000)
    }

    /// A box around the parameters of `node` that its trimming curves and the entities above it name.
    fn used(&mut self, node: Node, depth: usize) -> Result<Region> {
        self.enter(node, depth)?;
        let (usage, file, mut all) = (self.usage, self.usage.file, NOWHERE);
        for trim in usage.trims(node) {
            all = union(all, self.trace(trim.curve, None, 0)?);
        }
        for user in usage.borrowers(node) {
            let above = self.used(user, depth + 1)?;
            let lent = match file.role(user, self.cx)? {
                Role::Part(limits) | Role::Offset { limits, .. } => [0, 1].map(|axis| match limits[axis] {
                    NO_RANGE => above[axis],
                    limits => either_way(above[axis], limits, limits[1] - limits[0]),
                }),
                Role::Sweep { .. } | Role::ByLength if above != NOWHERE => [self.along_profile(user, above)?, NO_RANGE],
                // A parameter on a composite stays between its ends.
                Role::Chain => NOWHERE,
                _ => above,
            };
            all = union(all, lent);
        }
        Ok(all)
    }

    /// The parameters of a profile for which those in `used` of a swept surface stand.
    fn along_profile(&mut self, surface: Node, used: Region) -> Result<[f64; 2]> {
        let [before, after] = overshoot(used[1], [0.0, 1.0]);
        Ok(match *self.usage.measures.surface(surface, 1.0, self.cx)? {
            Surface::Extrusion { to: None, .. } => used[0],
            Surface::Revolution { axis, .. } => used[axis],
            Surface::Ruled(_) => {
                // The spline may be part of both rails.
                self.leverage = self.leverage.max(1.0 + 2.0 * before.max(after));
                either_way(used[0], self.stated, 1.0)
            }
            Surface::Extrusion { .. } => {
                self.overhang = self.overhang.max(before.max(after));
                either_way(used[0], self.stated, 1.0)
            }
            _ => either_way(used[0], self.stated, 1.0),
        })
    }

    /// A box around a curve in parameter space, as far as its own numbers say where it ends.
    fn trace(&mut self, node: Node, outer: Option<Affine>, depth: usize) -> Result<Region> {
        self.enter(node, depth)?;
        let (file, cx) = (self.usage.file, self.cx);
        let placement = Affine::nested(file.placement(node), outer);
        let unknown = || {
            let name = file.name(node);
            fail!(Unsupported, "the spline is trimmed by {name}, which is not known to stay within its domain")
        };
        match file.curve(node, cx)? {
            Curve::Spline => {
                let stored = file.spline(node, cx)?;
                let Ok(spline) = stored.spline else { return unknown() };
                spline_box((&spline, stored.range), placement.as_ref(), self.is_close, cx)
            }
            Curve::Bounded { hull, .. } => Ok(box_around(hull.into_iter(), placement.as_ref())),
            Curve::Line { .. } | Curve::Hyperbola { .. } | Curve::Parabola { .. } => Ok(NOWHERE),
            Curve::Part { basis, limits, mut points } => {
                let whole = match file.curve(basis, cx)? {
                    Curve::Line { origin, direction, .. } if limits != NO_RANGE => {
                        points.extend(limits.map(|t| [0, 1, 2].map(|i| origin[i] + t * direction[i])));
                        NOWHERE
                    }
                    Curve::Spline if limits[0] < limits[1] => {
                        let Ok(spline) = file.spline(basis, cx)?.spline else { return unknown() };
                        spline_box((&spline, [limits, NO_RANGE]), placement.as_ref(), self.is_close, cx)?
                    }
                    _ => self.trace(basis, placement, depth + 1)?,
                };
                Ok(union(whole, box_around(points.into_iter(), placement.as_ref())))
            }
            Curve::Chain(parts) => {
                parts.into_iter().try_fold(NOWHERE, |all, part| Ok(union(all, self.trace(part, placement, depth + 1)?)))
            }
            Curve::Unknown => unknown(),
        }
    }
}
