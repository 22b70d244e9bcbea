//! Gathering all the uses of one spline into a bound on how far a change of it moves the model.

use super::graph::EntityId;
use super::parameters::find_used;
use super::stretch::{SurfaceWalk, unbounded};
use super::usage::Usage;
use crate::certify::derived::influence::refusal;
use crate::certify::derived::sensitivity::{Sensitivity, StatedSpline};
use crate::certify::derived::stretch::{EdgeRule, Stretch};
use crate::{Context, Result};

/// The sensitivity of the model to `node`, which has been read as `source`.
pub(super) fn sensitivity<'a>(
    usage: &Usage,
    node: EntityId,
    source: StatedSpline<'a>,
    edges: EdgeRule,
    cx: &Context,
) -> Result<Sensitivity<'a>> {
    let (influence, hosts) = (usage.inside(node).checked()?, usage.hosts(node));
    if usage.is_only_parametric(node) && hosts.is_empty() {
        return Err(refusal("in the parameters of a surface that the file does not name"));
    }
    let used = find_used(usage, node, source, cx)?;
    let mut sensitivity = Sensitivity::new(source, influence, used, !usage.is_only_parametric(node), cx)?;
    for host in hosts {
        if !host.is_direct || source.spline.knots.len() != 1 {
            fail!(Unsupported, "the spline is under an offset or a replica in parameter space, which has no bound");
        }
        let surface = usage.inside(host.surface).checked()?;
        let speeds = |stretch: &mut Stretch, paths| {
            let (file, cache) = (usage.file, &usage.cache);
            SurfaceWalk { file, cache, stretch, parts: 0, depth: 0, is_local: false, cx }.speeds(host.surface, paths)
        };
        if !sensitivity.add_host(surface, host.placement.as_deref(), edges, speeds, cx)? {
            return Err(unbounded(usage.file, host.surface));
        }
    }
    Ok(sensitivity)
}
