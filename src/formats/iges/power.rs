//! Reading the entities 112 and 114, whose segments are cubic polynomials in the power basis.

use super::parameters::Reader;
use crate::Result;
use crate::certify::derived::power::{ORDER, PowerSegments};
use crate::kernel::Context;
use crate::model::SplineRecord;

pub(super) fn read(reader: &mut Reader, directions: usize, cx: &Context) -> Result<SplineRecord> {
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
        cx.reserve(&mut coefficients, values.len())?;
        coefficients.extend(values);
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
