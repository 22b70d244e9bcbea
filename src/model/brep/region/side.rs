//! On which side of its loops a face lies, and what else bounds it.
//!
//! Exporters get the direction of loops wrong, and IGES does not state it. So the geometry decides wherever it can: the
//! largest loop is the outer one, and two loops around a cylinder have the face between them. Only a surface without any
//! border, such as a sphere or a torus, has two possible faces, and there the file's word counts.

use super::polygon::{area, contains, shift_into};
use crate::algebra::span::bounding;
use crate::geometry::exact::{Surface, Uv, place};
use crate::kernel::Axis;
use crate::model::brep::topology::Loop;
use crate::{Context, Result};

/// A parameter line around a closed surface that bounds a face where the file has no loop. The face is on its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rim {
    pub(crate) start: Uv,
    pub(crate) advance: Uv,
    /// Whether it is one point. Otherwise it is a seam, and the face's other rim is the same line in the next period.
    pub(crate) is_pole: bool,
}

/// Whether the surface has no border: it is closed both ways, or closed between two poles.
pub(crate) fn is_compact(surface: &Surface) -> bool {
    match surface.domain.map(|domain| domain.is_closed) {
        [true, true] => surface.poles.is_empty(),
        [false, false] => false,
        _ => surface.poles.len() == 2,
    }
}

impl Loop {
    /// The parameter in which it goes around the surface, if it does.
    fn around(&self) -> Option<Axis> {
        Axis::BOTH.into_iter().find(|&axis| self.advance[axis] != 0.0)
    }

    /// The middle of its range in one parameter.
    fn level(&self, axis: Axis) -> f64 {
        let [low, high] = bounding(self.places())[axis];
        0.5 * (low + high)
    }

    /// Whether the other parameter rises on the left of a loop that goes `around`.
    fn faces_up(&self, around: Axis) -> bool {
        (self.advance[around] > 0.0) == (around == Axis::U)
    }

    fn has_seam(&self, cx: &Context) -> Result<bool> {
        let mut edges = cx.collect(self.coedges.iter().map(|coedge| coedge.edge))?;
        edges.sort_unstable();
        Ok(edges.windows(2).any(|pair| pair[0] == pair[1]))
    }
}

/// Turns the loops of a face so that it lies on their left. It fails if they bound no region.
pub(super) fn turn_loops(loops: &mut [Loop], surface: &Surface, cx: &Context) -> Result<()> {
    let edged = loops.iter_mut().filter(|ring| !ring.coedges.is_empty());
    let (mut rings, closed): (Vec<_>, Vec<_>) = edged.partition(|ring| ring.around().is_some());
    let mut closed = cx.collect(closed.into_iter().map(|ring| (area(ring.places()), ring)))?;
    turn_rings(&mut rings, surface)?;
    let largest = (0..closed.len()).max_by(|&a, &b| closed[a].0.abs().total_cmp(&closed[b].0.abs()));
    let mut outer = largest.filter(|_| rings.is_empty()).map(|largest| closed.swap_remove(largest));
    if let Some((size, ring)) = &mut outer {
        let is_hole = *size < 0.0 && ring.is_oriented && is_compact(surface) && !ring.has_seam(cx)?;
        if *size < 0.0 && !is_hole {
            ring.reverse();
            for (size, other) in closed.iter_mut().filter(|(_, other)| other.is_oriented) {
                other.reverse();
                *size = -*size;
            }
        }
        outer = outer.filter(|_| !is_hole);
    }
    for (_, ring) in closed.iter_mut().filter(|(size, _)| *size > 0.0) {
        // Some exporters put several separate patches in one face.
        let is_apart = |(_, outer): &(f64, &mut Loop)| {
            ring.places().all(|at| {
                let shift = shift_into(outer.places(), at, surface);
                !contains(outer.places(), [at[0] + shift[0], at[1] + shift[1]])
            })
        };
        cx.tick(4096)?;
        if !outer.as_ref().is_some_and(is_apart) {
            ring.reverse();
        }
    }
    Rim::of(loops, surface).map(drop)
}

/// Turns the loops that go around the surface.
fn turn_rings(rings: &mut [&mut Loop], surface: &Surface) -> Result<()> {
    let Some(around) = rings.first().and_then(|ring| ring.around()) else { return Ok(()) };
    let (across, period) = (around.other(), surface.domain[around].width());
    let goes_once = |ring: &&mut Loop| ring.advance[across] == 0.0 && ring.advance[around].abs() < 1.5 * period;
    if !rings.iter().all(goes_once) {
        fail!(Unsupported, "its loops go around its surface more than once, or in two directions");
    }
    let turn = |ring: &mut Loop, up: bool| {
        if ring.faces_up(around) != up {
            ring.reverse();
        }
    };
    match rings {
        [ring] => {
            let [below, above] = [false, true].map(|up| pole_beyond(surface, around, ring.level(across), up));
            match (below, above) {
                (Some(_), Some(_)) if ring.is_oriented => {}
                (Some(below), Some(above)) => turn(ring, above - ring.level(across) < ring.level(across) - below),
                _ => turn(ring, above.is_some()),
            }
        }
        [first, second] => {
            let (domain, levels) = (surface.domain[across], [first.level(across), second.level(across)]);
            let up = match is_compact(surface) && domain.is_closed && first.is_oriented {
                true => first.faces_up(around),
                // A face does not reach past a pole, and one without a stated side stays within the domain.
                false => match pole_beyond(surface, around, levels[0], true).filter(|_| domain.is_closed) {
                    Some(pole) => (levels[1] - levels[0]).rem_euclid(domain.width()) < pole - levels[0],
                    None => levels[0] < levels[1],
                },
            };
            turn(first, up);
            turn(second, !up);
        }
        _ => fail!(Unsupported, "{} of its loops go around its surface, but a face has at most two such", rings.len()),
    }
    Ok(())
}

/// The parameter of the nearest pole above or below a `level`, among those that go `around`.
fn pole_beyond(surface: &Surface, around: Axis, level: f64, up: bool) -> Option<f64> {
    let (domain, sense) = (surface.domain[around.other()], if up { 1.0 } else { -1.0 });
    let away =
        |at: f64| domain.period().map_or(sense * (at - level), |period| (sense * (at - level)).rem_euclid(period));
    let poles = surface.poles.iter().filter(|pole| pole.along == around && away(pole.at) > 0.0);
    let pole = poles.min_by(|a, b| away(a.at).total_cmp(&away(b.at)))?;
    Some(pole.at + domain.periods_in(level + sense * away(pole.at) - pole.at))
}

impl Rim {
    /// The rims that a face needs besides its turned `loops`, so that it has an outer loop or two that go around.
    pub(crate) fn of(loops: &[Loop], surface: &Surface) -> Result<Vec<Self>> {
        let edged = || loops.iter().filter(|ring| !ring.coedges.is_empty());
        let rim = |around: Axis, start: f64, level: f64, up: bool, is_pole| {
            let sense = if up == (around == Axis::U) { 1.0 } else { -1.0 };
            let advance = place(around, sense * surface.domain[around].width(), 0.0);
            Self { start: place(around, start, level), advance, is_pole }
        };
        let mut rings = edged().filter_map(|ring| Some((ring, ring.around()?)));
        if let Some((ring, around)) = rings.next() {
            if rings.next().is_some() {
                return Ok(Vec::new());
            }
            let (up, start) = (ring.faces_up(around), ring.places().next().unwrap_or_default()[around]);
            let Some(level) = pole_beyond(surface, around, ring.level(around.other()), up) else {
                fail!(InvalidInput, "one loop goes around its surface, and nothing bounds its other end");
            };
            return Ok(vec![rim(around, start, level, !up, true)]);
        }
        if surface.is_point
            || edged().next().is_some() && !(is_compact(surface) && edged().all(|ring| area(ring.places()) <= 0.0))
        {
            return Ok(Vec::new());
        }
        if let [first, second] = surface.poles[..]
            && surface.domain[first.along].is_closed
        {
            let start = surface.domain[first.along].ends[0];
            let rims = [(first, second), (second, first)];
            return Ok(rims.map(|(own, other)| rim(own.along, start, own.at, own.at < other.at, true)).into());
        }
        require!(is_compact(surface), "it has no loop of edges, and its surface does not close by itself");
        for around in Axis::BOTH {
            let (across, start) = (around.other(), surface.domain[around].ends[0]);
            if let Some(level) = free_level(edged().map(|ring| bounding(ring.places())[across]), surface, across) {
                let next = level + surface.domain[across].width();
                return Ok(vec![rim(around, start, level, true, false), rim(around, start, next, false, false)]);
            }
        }
        fail!(Unsupported, "it has no outer loop, and every parameter line of its surface meets a hole")
    }
}

/// The middle of the widest range of a closed parameter that none of the `taken` ranges covers.
fn free_level(taken: impl Iterator<Item = [f64; 2]>, surface: &Surface, axis: Axis) -> Option<f64> {
    let domain = surface.domain[axis];
    let mut taken: Vec<_> = taken.map(|range| range.map(|end| end - domain.excess(range[0]))).collect();
    taken.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let Some(last) = taken.iter().map(|range| range[1]).reduce(f64::max) else { return Some(domain.ends[0]) };
    let free = taken.iter().scan(last - domain.width(), |covered, range| {
        Some([std::mem::replace(covered, covered.max(range[1])), range[0]])
    });
    let [low, high] = free.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    (low < high).then_some(0.5 * (low + high))
}
