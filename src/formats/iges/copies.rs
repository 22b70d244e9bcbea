//! Where instances, arrays and solid assemblies place their copies.

use super::file::IgesFile;
use super::kind;
use super::parameters::Reader;
use crate::geometry::affine::{Affine, Point};
use crate::model::{EntityId, lookup};
use crate::{Context, Result};

/// Takes an entity that is copied, and its placement before the transformation of the entity that copies it.
type Place<'a> = dyn FnMut(EntityId, Affine) -> Result<()> + 'a;

impl IgesFile<'_> {
    /// Calls `place` for each copy, in the file's unit. `spend` hears beforehand how many positions an array has.
    pub(super) fn copies(
        &self,
        node: EntityId,
        spend: &dyn Fn(usize) -> Result<()>,
        place: &mut Place,
        cx: &Context,
    ) -> Result<()> {
        let (kind, parameters) = (self.entries[node].kind, self.parameters(node, cx)?);
        let reader = &mut parameters.reader()?;
        if kind == kind::SOLID_ASSEMBLY {
            let (count, matrices) = (reader.count()?, &mut parameters.reader()?);
            matrices.skip(1 + count)?;
            return (0..count).try_for_each(|_| {
                let matrix = matrices.pointer()?.and_then(|matrix| lookup(&self.matrices, matrix));
                reader.pointer()?.map_or(Ok(()), |item| place(item, *matrix.unwrap_or(&Affine::IDENTITY)))
            });
        }
        let Some(base) = reader.pointer()? else { return Ok(()) };
        let mut array = |count: usize, reader: &mut Reader, position: &dyn Fn(usize) -> Affine| {
            spend(count)?;
            let mut shown = shown(reader, count, cx)?.into_iter().enumerate().filter(|&(_, is_shown)| is_shown);
            shown.try_for_each(|(index, _)| place(base, position(index)))
        };
        match kind {
            kind::RECTANGULAR_ARRAY => {
                let (scale, [x, y, z]) = (scale(reader, 1.0)?, shift(reader)?);
                let (columns, rows, [across, up, angle]) = (reader.code()?, reader.code()?, shift(reader)?);
                let (sine, cosine) = libm::sincos(angle);
                // The positions are numbered up each column in turn. The angle turns the grid, but not the copies.
                array(columns.saturating_mul(rows), reader, &|index| {
                    let (a, b) = ((index / rows) as f64 * across, (index % rows) as f64 * up);
                    stretched([scale; 3], [x + a * cosine - b * sine, y + a * sine + b * cosine, z])
                })
            }
            kind::CIRCULAR_ARRAY => {
                let (count, [x, y, z], [radius, start, step]) = (reader.code()?, shift(reader)?, shift(reader)?);
                array(count, reader, &|index| {
                    let (sine, cosine) = libm::sincos(start + index as f64 * step);
                    stretched([1.0; 3], [x + radius * cosine, y + radius * sine, z])
                })
            }
            kind::SOLID_INSTANCE => place(base, Affine::IDENTITY),
            _ => {
                let (shift, first) = (shift(reader)?, scale(reader, 1.0)?);
                let mut next = || if kind == kind::NETWORK_INSTANCE { scale(reader, first) } else { Ok(first) };
                place(base, stretched([first, next()?, next()?], shift))
            }
        }
    }
}

fn stretched([x, y, z]: Point, shift: Point) -> Affine {
    Affine { rows: [[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], shift }
}

/// Three numbers that the record may leave out.
fn shift(reader: &mut Reader) -> Result<Point> {
    Ok([reader.real_or(0.0)?, reader.real_or(0.0)?, reader.real_or(0.0)?])
}

/// Readers take a scale of zero for one that is left out.
fn scale(reader: &mut Reader, default: f64) -> Result<f64> {
    reader.real_or(default).map(|scale| if scale == 0.0 { default } else { scale })
}

/// Which of an array's positions have a copy. The record lists either those that do or those that do not.
fn shown(reader: &mut Reader, count: usize, cx: &Context) -> Result<Vec<bool>> {
    let listed = reader.real_or(0.0)? as usize;
    let lists_shown = listed > 0 && reader.code()? == 0;
    let mut shown = cx.filled(count, !lists_shown)?;
    for _ in 0..listed {
        if let Some(position) = reader.code()?.checked_sub(1).and_then(|index| shown.get_mut(index)) {
            *position = lists_shown;
        }
    }
    Ok(shown)
}
