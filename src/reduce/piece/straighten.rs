//! Fits that give up some accuracy to keep the shape of a curve.
//!
//! A fit oscillates around its source, so it can run backwards or bend the wrong way where the source is slow or flat.
//! At an end that is at rest, it does so however short the piece is. A control polygon that is straight between its end
//! conditions does neither, so the fit is drawn towards that.

use super::homogeneous::{leg, tangent};
use crate::geometry::bezier::Bezier;
use crate::geometry::vector::{length, normalise};
use crate::kernel::Side;
use crate::reduce::End;

/// The lengths to try for a leg along a tangent, as shares of an even division of the chord. Beside a flat end, only a
/// short leg at the other keeps the polygon convex.
const REACHES: [f64; 3] = [1.0, 1.0 / 4.0, 1.0 / 16.0];
/// How far to move towards the straight polygon. The small steps come first, since they lose the least accuracy.
const SHARES: [f64; 6] = [1.0 / 256.0, 1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0, 1.0 / 2.0, 1.0];

/// Series of ever straighter versions of the `fit` of a curve `source`. All keep its weights and meet its `ends`.
pub(crate) fn straightened<'a>(
    source: &'a Bezier,
    fit: &'a Bezier,
    ends: [End; 2],
) -> impl Iterator<Item = impl Iterator<Item = Bezier> + 'a> + 'a {
    let reaches = if ends.contains(&End::G1) { &REACHES[..] } else { &REACHES[..1] };
    let targets = reaches.iter().filter_map(move |&reach| straight_polygon(source, fit, ends, reach));
    targets.map(move |target| {
        SHARES.into_iter().map(move |share| {
            let mut blend = fit.clone();
            let moved = blend.net.points.iter_mut().zip(target.points()).filter(|(own, to)| **own != **to);
            moved.for_each(|(own, to)| *own += share * (to - *own));
            blend
        })
    })
}

/// The fit with its free points spread evenly on a line. None if the `ends` leave nothing to move.
fn straight_polygon(source: &Bezier, fit: &Bezier, ends: [End; 2], reach: f64) -> Option<Bezier> {
    let (mut target, degree) = (fit.clone(), fit.shape.degrees()[0]);
    let [first, from_end] = ends.map(|end| end.joined().points() - 1);
    let last = degree.checked_sub(from_end).filter(|&last| last > first)?;
    let step = reach * length(&leg(&fit.net, Side::Start, degree)) / degree as f64;
    for side in Side::BOTH.into_iter().filter(|&side| ends[side] == End::G1) {
        let (_, mut unit) = tangent(&source.net, side)?;
        normalise(&mut unit);
        let along = fit.net.point([0, degree][side]).iter().zip(unit).map(|(end, unit)| end + step * unit);
        target.net.point_mut([first, last][side]).iter_mut().zip(along).for_each(|(own, new)| *own = new);
    }
    let [from, to] = [first, last].map(|index| target.net.point(index).to_vec());
    for index in first + 1..last {
        let share = (index - first) as f64 / (last - first) as f64;
        let between = from.iter().zip(&to).map(|(from, to)| from + share * (to - from));
        target.net.point_mut(index).iter_mut().zip(between).for_each(|(own, new)| *own = new);
    }
    (target != *fit).then_some(target)
}
