//! Whether pieces cover a domain exactly once, decided without rounding.
//!
//! Polygons tile a region if and only if their anticlockwise outlines add up to its outline, since inner sides are run
//! through once in each direction. Sides on one line may overlap only in part, so they cannot be matched whole. Instead
//! each side counts +1 at its start and -1 at its end, filed under its slope, and all counts must cancel.

use std::collections::HashMap;

use bezkit::cad::DocumentItem;
use bezkit::{Geometry, Result};
use num_rational::BigRational;
use num_traits::Zero;

type DomainPoint = [f64; 2];

const UNIT_TRIANGLE: [DomainPoint; 3] = [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];

/// Parameters on the outline of a gap, an overlap or an excess, if the parts' domains do not tile that of the whole.
pub fn fault(whole: &DocumentItem, parts: &[&DocumentItem]) -> Result<Option<Vec<f64>>> {
    let mut ends: HashMap<_, isize> = HashMap::new();
    for (item, sign) in parts.iter().map(|&part| (part, 1)).chain([(whole, -1)]) {
        let corners = outline(item)?;
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let slope = slope(from, to);
            for (end, sign) in [(from, sign), (to, -sign)] {
                // Adding zero gives both zeros the same bits.
                *ends.entry((end.map(|t| (t + 0.0).to_bits()), slope.clone())).or_default() += sign;
            }
        }
    }
    let loose = ends.into_iter().filter(|&(_, count)| count != 0).map(|((end, _), _)| end.map(f64::from_bits));
    let first = loose.reduce(|a, b| if b < a { b } else { a });
    let directions = whole.geometry()?.shape().directions();
    Ok(first.map(|end| end[..directions].to_vec()))
}

/// The corners of an item's domain, anticlockwise. That of a curve is given a height of 1.
fn outline(item: &DocumentItem) -> Result<Vec<DomainPoint>> {
    if let Geometry::Spline(spline) = item.geometry()? {
        let [u, v] = [0, 1].map(|axis| spline.knots().get(axis).map_or([0.0, 1.0], |knots| knots.domain()));
        return Ok(vec![[u[0], v[0]], [u[1], v[0]], [u[1], v[1]], [u[0], v[1]]]);
    }
    let [a, b, c] = item.parent.as_ref().and_then(|parent| parent.corners).unwrap_or(UNIT_TRIANGLE);
    let ([bu, bv], [cu, cv]) = (step(a, b), step(a, c));
    Ok(if bu * cv < bv * cu { vec![a, c, b] } else { vec![a, b, c] })
}

/// The exact slope of a side, or `None` if it runs along v.
fn slope(from: DomainPoint, to: DomainPoint) -> Option<BigRational> {
    match [0, 1].map(|axis| from[axis] == to[axis]) {
        [true, _] => None,
        [_, true] => Some(BigRational::zero()),
        _ => {
            let [du, dv] = step(from, to);
            Some(dv / du)
        }
    }
}

fn step(from: DomainPoint, to: DomainPoint) -> [BigRational; 2] {
    // Only a number that is not finite has no fraction, and the readers refuse those.
    let exact = |t: f64| BigRational::from_float(t).unwrap_or_default();
    [0, 1].map(|axis| exact(to[axis]) - exact(from[axis]))
}
