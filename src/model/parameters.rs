//! The walk from a spline up to the entities that name parameters on it, to find out where the model reads it.

use super::graph::{EntityId, MAX_NESTING};
use super::role::Role;
use super::shapes::{Curve, Surface};
use super::usage::Usage;
use crate::certify::derived::analytic::hull;
use crate::certify::derived::footprint::{box_around, spline_box};
use crate::certify::derived::region::{NO_RANGE, NOWHERE, Region, either_way, excess, or_domain, union};
use crate::certify::derived::sensitivity::{StatedSpline, UsedParameters};
use crate::geometry::affine::Affine;
use crate::geometry::analytic::AnalyticCurve;
use crate::kernel::Axis;
use crate::{Context, Result};

/// The most entities that are searched for the parameters of one spline.
const MOST_STEPS: usize = 1 << 22;

/// Where the model reads `node`, which has been read as `own`.
pub(super) fn find_used(usage: &Usage, node: EntityId, own: StatedSpline, cx: &Context) -> Result<UsedParameters> {
    // Tight boxes take longer, and matter only if the rough ones reach outside.
    let rough = search_used(usage, node, own, false, cx)?;
    if rough.is_outside(own.spline) { search_used(usage, node, own, true, cx) } else { Ok(rough) }
}

/// The same from boxes around the trimming curves if it `is_tight`, and else from those around their control points.
pub(super) fn search_used(
    usage: &Usage,
    node: EntityId,
    own: StatedSpline,
    is_tight: bool,
    cx: &Context,
) -> Result<UsedParameters> {
    let stated = or_domain(own.range, own.spline)[0];
    let mut walk = ParameterWalk { usage, stated, is_tight, found: UsedParameters::default(), steps: 0, cx };
    walk.used(node, 0).map(|used| UsedParameters { region: union(used, own.range), ..walk.found })
}

struct ParameterWalk<'a> {
    usage: &'a Usage<'a>,
    /// The range of the spline, if it is a curve.
    stated: [f64; 2],
    is_tight: bool,
    found: UsedParameters,
    steps: usize,
    cx: &'a Context,
}

impl ParameterWalk<'_> {
    fn enter(&mut self, node: EntityId, depth: usize) -> Result<()> {
        self.steps += 1;
        if depth > MAX_NESTING || self.steps > MOST_STEPS {
            fail!(LimitExceeded, "too much is derived from the spline, among it {}", self.usage.file.name(node));
        }
        self.cx.tick(1000)
    }

    /// A box around the parameters of `node` that its trimming curves and the entities above it name.
    fn used(&mut self, node: EntityId, depth: usize) -> Result<Region> {
        self.enter(node, depth)?;
        let (usage, mut all) = (self.usage, NOWHERE);
        for trim in usage.trims(node) {
            all = union(all, self.footprint(trim.curve, None, 0)?);
        }
        for parent in usage.parameter_parents(node) {
            let above = self.used(parent, depth + 1)?;
            let passed = match usage.file.role(parent, self.cx)? {
                Role::Trimmed(limits) | Role::Offset { limits, .. } => Axis::BOTH.map(|axis| match limits[axis] {
                    NO_RANGE => above[axis],
                    limits => either_way(above[axis], limits, limits[1] - limits[0]),
                }),
                Role::Sweep { .. } | Role::RuledByLength if above != NOWHERE => {
                    [self.on_profile(parent, above)?, NO_RANGE]
                }
                // A parameter on a composite stays between its ends.
                Role::Composite => NOWHERE,
                _ => above,
            };
            all = union(all, passed);
        }
        Ok(all)
    }

    /// The parameters of a profile for which those in `used` of a swept surface stand.
    fn on_profile(&mut self, surface: EntityId, used: Region) -> Result<[f64; 2]> {
        let (outside, found) = (excess(used[Axis::V], [0.0, 1.0]), &mut self.found);
        match *self.usage.cache.surface(self.usage.file, surface, self.cx)? {
            Surface::Extrusion { .. } => return Ok(used[Axis::U]),
            Surface::Revolution { along, .. } => return Ok(used[along]),
            Surface::Ruled { .. } => found.past_rails = found.past_rails.max(outside),
            Surface::Tabulated { .. } => found.past_ends = found.past_ends.max(outside),
            _ => {}
        }
        Ok(either_way(used[Axis::U], self.stated, 1.0))
    }

    /// A box around a curve in parameter space, as far as its own numbers say where it ends.
    fn footprint(&mut self, node: EntityId, outer: Option<Affine>, depth: usize) -> Result<Region> {
        self.enter(node, depth)?;
        let (file, cx) = (self.usage.file, self.cx);
        let placement = Affine::nested(file.header(node).placement, outer);
        let unknown = || {
            let name = file.name(node);
            fail!(Unsupported, "the spline is trimmed by {name}, which is not known to stay within its domain")
        };
        let curve = file.curve(node, cx)?;
        let limits = curve.limits();
        match curve {
            Curve::Spline => {
                let record = file.spline(node, cx)?;
                let Ok(spline) = record.spline else { return unknown() };
                spline_box(&spline, record.range, placement.as_ref(), self.is_tight, cx)
            }
            Curve::Analytic(curve) => Ok(box_around(hull(curve), placement.as_ref())),
            Curve::Trimmed { basis, points, .. } => {
                let part = match file.curve(basis, cx)? {
                    Curve::Analytic(AnalyticCurve::Line { origin, direction, .. }) if limits != NO_RANGE => {
                        box_around(limits.map(|t| [0, 1, 2].map(|i| origin[i] + t * direction[i])), placement.as_ref())
                    }
                    Curve::Spline if limits[0] < limits[1] => {
                        let Ok(spline) = file.spline(basis, cx)?.spline else { return unknown() };
                        spline_box(&spline, [limits, NO_RANGE], placement.as_ref(), self.is_tight, cx)?
                    }
                    _ => self.footprint(basis, placement, depth + 1)?,
                };
                Ok(union(part, box_around(points.into_iter().map(|(_, point)| point), placement.as_ref())))
            }
            Curve::Composite(parts) => parts
                .into_iter()
                .try_fold(NOWHERE, |all, part| Ok(union(all, self.footprint(part, placement, depth + 1)?))),
            Curve::Offset { .. } | Curve::Replica { .. } | Curve::Unknown => unknown(),
        }
    }
}
