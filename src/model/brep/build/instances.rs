//! Expanding assemblies into the placed copies of their parts.

use crate::geometry::affine::Affine;
use crate::model::brep::whole::Instance;
use crate::model::structure::PartRecord;
use crate::{Context, Result};

/// The most instances of one model. A few nested assemblies can ask for more than any memory holds.
const MOST_INSTANCES: usize = 1_000_000;
/// The most assemblies that lie within each other. Programs that read the result follow them by recursion.
const MOST_LEVELS: usize = 256;

/// What a part expands to, itself included. Sums stop at the largest number.
#[derive(Clone, Copy, Default)]
struct Expansion {
    instances: usize,
    levels: usize,
    /// The bytes of the names of the instances below it.
    text: usize,
}

fn name_of<'a>(own: &'a str, part: &'a PartRecord) -> &'a str {
    if own.is_empty() { &part.name } else { own }
}

/// The parts that no other places, and all parts with each assembly before its members.
fn ordered(parts: &[PartRecord], cx: &Context) -> Result<(Vec<usize>, Vec<usize>)> {
    let mut uses = cx.filled(parts.len(), 0_usize)?;
    parts.iter().flat_map(|part| &part.children).for_each(|child| uses[child.part] += 1);
    let roots = cx.collect((0..parts.len()).filter(|&part| uses[part] == 0))?;
    let (mut order, mut done) = (cx.copied(&roots)?, 0);
    while let Some(&part) = order.get(done) {
        done += 1;
        for child in &parts[part].children {
            uses[child.part] -= 1;
            if uses[child.part] == 0 {
                cx.push(&mut order, child.part)?;
            }
        }
    }
    let Some(mut part) = uses.iter().position(|&left| left > 0) else { return Ok((roots, order)) };
    // Each part that is left has a parent that is left, so going up for long enough ends on a circle.
    let mut parents = cx.filled(parts.len(), 0)?;
    for parent in (0..parts.len()).filter(|&parent| uses[parent] > 0) {
        parts[parent].children.iter().for_each(|child| parents[child.part] = parent);
    }
    (0..parts.len()).for_each(|_| part = parents[part]);
    fail!(InvalidInput, "the assembly \"{}\" contains itself", parts[part].name)
}

/// All instances, each directly before those that it holds. They are counted before any is made.
pub(super) fn expand(parts: &[PartRecord], cx: &Context) -> Result<Vec<Instance>> {
    let (roots, order) = ordered(parts, cx)?;
    let mut sizes = cx.filled(parts.len(), Expansion::default())?;
    let add = |sum: Expansion, own: Expansion, name: &str| Expansion {
        instances: sum.instances.saturating_add(own.instances),
        levels: sum.levels.max(own.levels + 1),
        text: sum.text.saturating_add(own.text).saturating_add(name.len()),
    };
    for &part in order.iter().rev() {
        sizes[part] = parts[part].children.iter().fold(Expansion { instances: 1, levels: 0, text: 0 }, |sum, child| {
            add(sum, sizes[child.part], name_of(&child.name, &parts[child.part]))
        });
    }
    let all = roots.iter().fold(Expansion::default(), |sum, &root| add(sum, sizes[root], &parts[root].name));
    if all.instances > MOST_INSTANCES {
        fail!(LimitExceeded, "the assemblies expand to more than the limit of {MOST_INSTANCES} instances");
    }
    if all.levels > MOST_LEVELS {
        fail!(LimitExceeded, "the assemblies are nested {} deep, above the limit of {MOST_LEVELS}", all.levels);
    }
    cx.afford(all.text)?;

    let mut instances = cx.with_capacity(all.instances)?;
    let mut waiting = cx.collect(roots.iter().rev().map(|&root| (root, "", None, Affine::IDENTITY)))?;
    while let Some((part, name, parent, to)) = waiting.pop() {
        cx.tick(256)?;
        let name = name_of(name, &parts[part]).to_owned();
        let placement = [0, 1, 2].map(|i| [to.rows[i][0], to.rows[i][1], to.rows[i][2], to.shift[i]]);
        require!(placement.as_flattened().iter().all(|x| x.is_finite()), "the placement of \"{name}\" is not finite");
        let (children, own) = (parts[part].children.iter().rev(), Some(instances.len()));
        cx.extend(&mut waiting, children.map(|child| (child.part, &*child.name, own, child.placement.then(&to))))?;
        instances.push(Instance { name, part, parent, placement });
    }
    Ok(instances)
}
