//! Gathering all the uses of one spline into a bound on how far a change of it moves the model.

use super::graph::EntityId;
use super::parameters::used_parameters;
use super::stretch::{SurfaceWalk, unbounded};
use super::usage::Usage;
use crate::Result;
use crate::certify::derived::influence::refusal;
use crate::certify::derived::region::Region;
use crate::certify::derived::sensitivity::Sensitivity;
use crate::certify::derived::stretch::{EdgeRule, Stretch};
use crate::geometry::spline::Spline;
use crate::kernel::Context;

/// The sensitivity of the model to `node`, which is given as its spline and the range that its record states.
pub(super) fn sensitivity(
    usage: &Usage,
    node: EntityId,
    spline: (&Spline, Region),
    edges: EdgeRule,
    cx: &Context,
) -> Result<Sensitivity> {
    let (influence, hosts) = (usage.inside(node).checked()?, usage.hosts(node));
    if usage.is_only_parametric(node) && hosts.is_empty() {
        return Err(refusal("in the parameters of a surface that the file does not name"));
    }
    let used = used_parameters(usage, node, spline, cx)?;
    let mut sensitivity = Sensitivity::new(spline, influence, used, !usage.is_only_parametric(node), cx)?;
    for host in hosts {
        if !host.is_direct || spline.0.knots.len() != 1 {
            fail!(Unsupported, "the spline is under an offset or a replica in parameter space, which has no bound");
        }
        let surface = usage.inside(host.surface).checked()?;
        let speeds = |stretch: &mut Stretch, paths, offsets| {
            let (file, cache, angle) = (usage.file, &usage.cache, surface.units.angle);
            let mut walk = SurfaceWalk { file, cache, angle, stretch, parts: 0, is_local: false, cx };
            walk.speeds(host.surface, paths, offsets, 0)
        };
        if !sensitivity.add_host(spline, (surface, host.placement.as_deref()), edges, speeds, cx)? {
            return Err(unbounded(usage.file, host.surface));
        }
    }
    Ok(sensitivity)
}
