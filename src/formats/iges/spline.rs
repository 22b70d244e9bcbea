//! Reading the entities that are splines.

use super::file::IgesFile;
use super::kind;
use super::parameters::Reader;
use crate::certify::derived::power::{ORDER, PowerSegments};
use crate::certify::derived::region::{NO_RANGE, Region, between};
use crate::formats::bytes::{parse_integer, parse_real};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::model::SplineRecord;
use crate::{Context, Result};

/// The properties of a record that do not follow from its numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) planar: bool,
    pub(super) closed: [bool; 2],
    pub(super) periodic: [bool; 2],
}

impl IgesFile<'_> {
    /// Reads up to the last control point or coefficient.
    pub(super) fn read_spline(&self, reader: &mut Reader, cx: &Context) -> Result<(SplineRecord, Flags)> {
        match self.entries[reader.node].kind {
            kind::CURVE => read(reader, 1, cx),
            kind::SURFACE => read(reader, 2, cx),
            kind => Ok((read_power(reader, if kind == kind::POWER_CURVE { 1 } else { 2 }, cx)?, Flags::default())),
        }
    }
}

/// An entity 126 or 128, which is a B-spline.
fn read(reader: &mut Reader, directions: usize, cx: &Context) -> Result<(SplineRecord, Flags)> {
    let (mut counts, mut degrees) = ([1; 2], vec![0; directions]);
    for count in &mut counts[..directions] {
        *count = reader.count()? + 1;
    }
    for (degree, count) in degrees.iter_mut().zip(counts) {
        *degree = reader.count()?;
        if count <= *degree {
            return Err(reader.fault(&format!("degree {degree} needs more than {count} control points")));
        }
    }
    let mut flag = || reader.integer().map(|flag| flag != 0);
    let ([first, second, polynomial, fourth], mut flags) = ([flag()?, flag()?, flag()?, flag()?], Flags::default());
    match directions {
        1 => (flags.planar, flags.closed[0], flags.periodic[0]) = (first, second, fourth),
        _ => (flags.closed, flags.periodic) = ([first, second], [fourth, flag()?]),
    }
    let knots = degrees.iter().zip(counts).map(|(degree, count)| reader.reals(count + degree + 1, cx));
    let knots = knots.collect::<Result<Vec<_>>>()?;
    let count = counts[0].saturating_mul(counts[1]);
    let (weights, points) = (reader.reals(count, cx)?, reader.reals(count.saturating_mul(3), cx)?);
    check_end(reader, &knots, &degrees, &weights)?;
    let range = stated_range(reader, directions);
    // The flag promises equal weights. Where they differ all the same, readers use them if they can.
    let rational = !polynomial || (weights.iter().all(|&w| w > 0.0) && weights.iter().any(|&w| w != weights[0]));
    let knots = degrees.iter().zip(knots).map(|(&degree, values)| Knots::new(degree, values)).collect::<Result<_>>();
    let spline = knots.and_then(|knots| assemble(knots, points, rational.then_some(weights), cx));
    Ok((SplineRecord { range, ..SplineRecord::new(degrees, count, rational, spline) }, flags))
}

/// The range that follows the control points. Exporters leave it out, or write zeros for none.
fn stated_range(reader: &Reader, directions: usize) -> Region {
    let ends =
        |axis: Axis| reader.peek(2 * axis.index()).filter(|[start, end]| axis.index() < directions && start != end);
    Axis::BOTH.map(|axis| ends(axis).map_or(NO_RANGE, |[start, end]| between(start, end)))
}

/// Refuses a record whose counts are too low. Such a record has numbers left over, and its knots, weights or range make
/// no sense. Both signs are needed, because exporters add a few reals of their own or leave the range out.
fn check_end(reader: &mut Reader, knots: &[Vec<f64>], degrees: &[usize], weights: &[f64]) -> Result<()> {
    let words = reader.words.clone();
    let (left, _) = reader.remainder()?;
    reader.words = words;
    let standard = if knots.len() == 1 { 5 } else { 4 };
    let is_real = |word: &&[u8]| word.contains(&b'.') || (!word.is_empty() && parse_integer(word).is_none());
    let extra = left.clone().skip(standard).filter(is_real).count();
    let is_sound = knots.iter().all(|knots| knots.is_sorted()) && weights.iter().all(|&weight| weight > 0.0);
    let range: Vec<f64> = left.take(2 * knots.len()).filter_map(parse_real).collect();
    let overlaps = |((range, knots), &degree): ((&[f64], &Vec<f64>), &usize)| {
        range[0] < range[1] && range[0] < knots[knots.len() - 1 - degree] && range[1] > knots[degree]
    };
    let has_range = range.chunks_exact(2).zip(knots).zip(degrees).all(overlaps);
    if extra > 0 && !(is_sound && has_range) {
        return Err(reader.fault(&format!("it has {extra} more numbers than its counts call for")));
    }
    Ok(())
}

/// A file lists the points of a surface with u running fastest, and a spline has v running fastest.
fn assemble(knots: Vec<Knots>, points: Vec<f64>, weights: Option<Vec<f64>>, cx: &Context) -> Result<Spline> {
    let [u, v] = &knots[..] else { return Spline::new(knots, 3, points, weights) };
    let (rows, columns) = (u.count(), v.count());
    let transposed = |values: &[f64], width: usize| {
        let mut result = cx.with_capacity(values.len())?;
        for index in (0..rows).flat_map(|i| (0..columns).map(move |j| j * rows + i)) {
            result.extend_from_slice(&values[index * width..][..width]);
        }
        Ok(result)
    };
    Spline::new(knots, 3, transposed(&points, 3)?, weights.map(|weights| transposed(&weights, 1)).transpose()?)
}

/// An entity 112 or 114, whose segments are cubic polynomials in the power basis.
fn read_power(reader: &mut Reader, directions: usize, cx: &Context) -> Result<SplineRecord> {
    reader.skip(4 - directions)?;
    let counts = (0..directions).map(|_| reader.count()).collect::<Result<Vec<_>>>()?;
    if counts.contains(&0) {
        return Err(reader.fault("it has no segment"));
    }
    let breaks = counts.iter().map(|count| reader.reals(count + 1, cx)).collect::<Result<Vec<_>>>()?;
    let block = ORDER.pow(directions as u32);
    let mut coefficients = Vec::new();
    for row in 0..counts[0] {
        // A surface has the placeholders of one more patch after each row, and of one more row at the end.
        reader.skip(if row > 0 && directions == 2 { 3 * block } else { 0 })?;
        let values = reader.reals(3 * block * counts.get(1).unwrap_or(&1), cx)?;
        cx.extend(&mut coefficients, values.into_iter())?;
    }
    let placeholders = counts.get(1).map_or(1, |columns| columns + 2) * 3 * block;
    reader.words.by_ref().take(placeholders).for_each(drop);
    let segments = PowerSegments { breaks, coefficients, block };
    let degrees = segments.degrees();
    let count = degrees.iter().zip(&counts).map(|(degree, count)| degree * count + 1).product();
    let (spline, slack) =
        segments.spline(degrees, cx).map_or_else(|error| (Err(error), 0.0), |(spline, slack)| (Ok(spline), slack));
    Ok(SplineRecord { slack, ..SplineRecord::new(degrees[..directions].to_vec(), count, false, spline) })
}
