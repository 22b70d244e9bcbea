//! The splines of a drawing where its model space shows them.

use std::collections::HashMap;

use super::open::{check_size, check_tail};
use crate::formats::dxf::{Copies, DxfFile};
use crate::geometry::affine::{Affine, point};
use crate::geometry::spline::Spline;
use crate::model::ModelFile;
use crate::model::read::{Entity, entities};
use crate::{Context, Result};

/// An entity for each copy that the inserts make, and the notes on the drawing. Several copies of one are numbered.
pub(super) fn placed(bytes: &[u8], cx: &Context) -> Result<(Vec<Entity>, Vec<String>)> {
    check_size(bytes)?;
    let file = DxfFile::new(bytes, cx)?;
    check_tail(bytes, file.outline().end, cx)?;
    let (mut notes, entities) = (file.outline().notes.clone(), entities(&file, cx)?);
    let Copies { splines: copies, stand_in } = file.copies(cx)?;
    notes.extend(
        stand_in.map(|place| format!("the drawing has no spline in model space, so those of {place} are taken")),
    );
    let indices: HashMap<_, _> =
        file.outline().splines.iter().enumerate().map(|(index, &node)| (node, index)).collect();
    let mut totals = cx.filled(entities.len(), 0_usize)?;
    copies.iter().for_each(|(node, _)| totals[indices[node]] += 1);

    // The copies are allocated one by one, so their total is held to the limit first.
    let numbers = |spline: &Spline| spline.points().len() + spline.count() + spline.knots[0].values.len();
    let size = |entity: &Entity| entity.label.len() + size_of::<f64>() * entity.spline.as_ref().map_or(0, numbers);
    let sizes = entities.iter().zip(&totals).map(|(entity, &total)| size(entity).saturating_mul(total));
    cx.afford(sizes.fold(0, usize::saturating_add))?;

    let (mut placed, mut counts) = (cx.with_capacity(copies.len())?, cx.filled(entities.len(), 0_usize)?);
    for (node, to) in copies {
        let (index, entity) = (indices[&node], &entities[indices[&node]]);
        counts[index] += 1;
        // One failure says all that there is to say about a spline that is not valid.
        if entity.spline.is_err() && counts[index] > 1 {
            continue;
        }
        cx.tick(size(entity))?;
        let mut copy = entity.clone();
        if totals[index] > 1 && copy.spline.is_ok() {
            copy.name = format!("{}@{}", entity.name, counts[index]);
        }
        copy.spline = copy.spline.and_then(|spline| moved(spline, &to));
        placed.push(copy);
    }
    let mut hidden = entities.iter().zip(totals).filter(|&(_, total)| total == 0);
    if let Some((Entity { name, .. }, _)) = hidden.next() {
        notes.push(match hidden.count() {
            0 => format!("the spline {name} is left out, since model space does not show it"),
            more => format!("the splines {name} and {more} more are left out, since model space does not show them"),
        });
    }
    Ok((placed, notes))
}

fn moved(Spline { knots, mut net }: Spline, to: &Affine) -> Result<Spline> {
    net.points.chunks_exact_mut(net.dimension).for_each(|own| own.copy_from_slice(&to.apply(point(own))));
    Spline::new(knots, net.dimension, net.points, net.weights)
}
