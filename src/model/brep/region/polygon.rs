//! Closed polygons in the parameters of a surface.

use crate::algebra::span::bounding;
use crate::geometry::exact::{Surface, Uv};

fn sides(corners: impl Iterator<Item = Uv> + Clone) -> impl Iterator<Item = (Uv, Uv)> {
    corners.clone().zip(corners.cycle().skip(1))
}

/// The area, which is negative if the polygon runs clockwise.
pub(crate) fn area(corners: impl Iterator<Item = Uv> + Clone) -> f64 {
    let base = corners.clone().next().unwrap_or_default()[1];
    sides(corners).map(|(a, b)| 0.5 * (a[0] - b[0]) * ((a[1] - base) + (b[1] - base))).sum()
}

pub(super) fn contains(corners: impl Iterator<Item = Uv> + Clone, [u, v]: Uv) -> bool {
    let is_crossed =
        |(a, b): &(Uv, Uv)| (a[1] > v) != (b[1] > v) && u < a[0] + (v - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    sides(corners).filter(is_crossed).count() % 2 == 1
}

/// The periods that move a `place` into a polygon, or else closest to its middle.
pub(crate) fn shift_into(corners: impl Iterator<Item = Uv> + Clone, place: Uv, surface: &Surface) -> Uv {
    if !surface.domain.iter().any(|domain| domain.is_closed) {
        return [0.0; 2];
    }
    let region = bounding(corners.clone());
    let [us, vs] = [0, 1].map(|k| {
        let (domain, [low, high]) = (surface.domain[k], region[k]);
        let central = domain.periods_in(0.5 * (low + high) - place[k]);
        let others = domain.period().into_iter().flat_map(move |period| [central - period, central + period]);
        std::iter::once(central).chain(others.filter(move |shift| (low..=high).contains(&(place[k] + shift))))
    });
    let shifts: Vec<Uv> = us.flat_map(|u| vs.clone().map(move |v| [u, v])).collect();
    let is_inside =
        |shift: &&Uv| shifts.len() == 1 || contains(corners.clone(), [place[0] + shift[0], place[1] + shift[1]]);
    *shifts.iter().find(is_inside).unwrap_or(&shifts[0])
}
