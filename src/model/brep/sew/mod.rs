//! Making neighbours of faces whose open edges coincide, wholly or in part.
//!
//! `strand` finds the edges that come near each other, and `overlap` measures where they coincide. `partners` gives each
//! stretch to the closest of its candidates. `cut` and `join` then change the part. Vertices merge only as the ends of
//! edges that do, so a face that is narrower than the sewing distance keeps its shape. No geometry moves.

mod cut;
mod join;
mod overlap;
mod partners;
mod strand;

use super::topology::Part;
use crate::model::structure::ShellKind;
use crate::{Context, Result};
use strand::Strand;

/// An edge that loses a part of its overlap to a closer partner offers the rest again in the next round.
const ROUNDS: usize = 3;
/// The default distance is this many times the file's resolution, since each of two edges may be off by that.
const RESOLUTIONS: f64 = 2.0;
/// It stays between these shares of the diagonal of the box around the open edges. Many files state a resolution that
/// has nothing to do with their gaps.
const SHARES_OF_SIZE: [f64; 2] = [1e-4, 1e-3];
/// Even a distance of zero allows this share of the size, for rounding.
const ROUNDING: f64 = 1e-12;

/// Checks a sewing distance that a caller gives.
pub(crate) fn check_sewing(distance: Option<f64>) -> Result<()> {
    let Some(sewing) = distance else { return Ok(()) };
    require!(sewing >= 0.0 && sewing.is_finite(), "sewing is {sewing}, but must be finite and not negative");
    Ok(())
}

/// Sews the open edges of a part's loose faces where they are within `distance` of each other. Open shells take part if
/// a distance is given, or if the format `splits_shells`. Otherwise they stay as the file states them.
pub(crate) fn sew(part: &mut Part, distance: Option<f64>, splits_shells: bool, cx: &Context) -> Result<()> {
    let takes_part = |shell: ShellKind| match shell {
        ShellKind::Loose => true,
        ShellKind::Open => splits_shells || distance.is_some(),
        ShellKind::Outer | ShellKind::Void => false,
    };
    let is_sewn =
        cx.collect(part.faces.iter().map(|face| face.surface.is_ok() && takes_part(part.shells[face.shell])))?;
    if !is_sewn.contains(&true) {
        return Ok(());
    }
    let open_edges = |part: &Part| {
        cx.collect((0..part.edges.len()).filter(|&edge| matches!(part.edges[edge].uses[..], [id] if is_sewn[id.face])))
    };
    part.list_uses();
    // The edges of a shell end where the file says that its neighbours change.
    let mut loose = open_edges(part)?;
    loose.retain(|&edge| part.shells[part.faces[part.edges[edge].uses[0].face].shell] == ShellKind::Loose);
    cut::cut(part, &cut::corners(part, &loose, cx)?, cx)?;
    let strands = Strand::all(part, &open_edges(part)?, cx)?;
    if strands.is_empty() {
        return Ok(());
    }
    let reach = reach(distance, part.resolution, strand::extent(&strands));
    // Most edges have an exact copy, which is much cheaper to find than any other partner.
    let exact = reach.min(part.precision);
    sew_pairs(part, &strands, &strand::twins(&strands, exact, cx)?, exact, cx)?;
    for _ in 0..ROUNDS {
        let strands = Strand::all(part, &open_edges(part)?, cx)?;
        if sew_pairs(part, &strands, &strand::neighbours(&strands, reach, cx)?, reach, cx)? {
            break;
        }
    }
    join::drop_remnants(part, &is_sewn, reach, cx)
}

/// Sews the best of the overlaps that some pairs of strands have, and tells whether that was all of them.
fn sew_pairs(part: &mut Part, strands: &[Strand], pairs: &[[usize; 2]], reach: f64, cx: &Context) -> Result<bool> {
    let find = |cx: &Context, &pair| overlap::find(part, strands, pair, reach, cx);
    let overlaps = cx.collect(cx.map(pairs, find)?.into_iter().flatten())?;
    let plan = partners::choose(part, strands, &overlaps, reach, cx)?;
    let seconds = cut::cut(part, &plan.cuts, cx)?;
    join::join(part, &plan.joints, &seconds, cx)?;
    Ok(plan.joints.len() == overlaps.len())
}

fn reach(distance: Option<f64>, resolution: Option<f64>, size: f64) -> f64 {
    let usual = (RESOLUTIONS * resolution.unwrap_or(0.0)).max(SHARES_OF_SIZE[0] * size).min(SHARES_OF_SIZE[1] * size);
    distance.map_or(usual, |distance| distance.max(ROUNDING * size).min(size))
}
