//! Cutting a face open that goes around a closed surface, so that it becomes an ordinary polygon with holes.
//!
//! Such a face lies between two rings. The cut runs from the lower to the upper one, and through any holes that are in
//! its way. The polygon has it twice, one period apart, with the same vertices.

use super::node::Node;
use super::outline::{Outliner, Polygon};
use crate::geometry::affine::mixed;
use crate::geometry::exact::{Uv, place};
use crate::kernel::Axis;
use crate::model::brep::{area, shift_into};
use crate::{Context, Result};

/// How many nodes of the upper ring are tried, before the cut makes for a hole.
const DIRECT_TRIES: usize = 4;

/// The directions on a surface as seen from the lower ring.
struct Bearing {
    around: Axis,
    advance: Uv,
}

impl Bearing {
    /// The other parameter, with a sign that makes it rise on the left of the lower ring.
    fn height(&self, at: Uv) -> f64 {
        let up = (self.advance[self.around] > 0.0) == (self.around == Axis::U);
        if up { at[self.around.other()] } else { -at[self.around.other()] }
    }

    fn top(&self, polygon: &Polygon) -> usize {
        let height = |index: &usize| self.height(polygon.nodes[*index].at());
        (0..polygon.nodes.len()).max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or_default()
    }

    /// The whole turns that bring `at` closest to `near`.
    fn turns(&self, at: Uv, near: Uv) -> Uv {
        let period = self.advance[self.around];
        place(self.around, libm::round((near[self.around] - at[self.around]) / period) * period, 0.0)
    }

    /// Whether a line from `from` to `to` crosses or touches a side of a polygon other than at its own ends.
    fn is_blocked(&self, [from, to]: [Uv; 2], polygon: &Polygon) -> bool {
        let side = |a: Uv, b: Uv, c: Uv| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        (0..polygon.nodes.len()).any(|index| {
            let shift = self.turns(polygon.nodes[index].at(), from);
            let [a, b] = [index, index + 1].map(|index| polygon.node(index).shifted(shift).at());
            let (before, after) = (side(a, b, from), side(a, b, to));
            let is_inside = (1e-9..1.0 - 1e-9).contains(&(before / (before - after)));
            is_inside && side(from, to, a) * side(from, to, b) <= 0.0
        })
    }
}

/// Turns the polygons of a face into closed ones, with the holes in the period of the outer one.
pub(super) fn close(mut polygons: Vec<Polygon>, outliner: &mut Outliner, cx: &Context) -> Result<Vec<Polygon>> {
    let surface = outliner.surface;
    let mut take_ring = || {
        let index = polygons.iter().position(|polygon| polygon.advance != [0.0; 2])?;
        Some(polygons.remove(index))
    };
    let outer = match (take_ring(), take_ring()) {
        (Some(lower), Some(upper)) => cut_open(lower, upper, &mut polygons, outliner, cx)?,
        _ => {
            let sizes = cx.collect(polygons.iter().map(|polygon| area(polygon.places())))?;
            let largest = (0..sizes.len()).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b]));
            polygons.swap_remove(largest.unwrap_or_default())
        }
    };
    for hole in &mut polygons {
        cx.tick(64)?;
        // A hole may touch the outer polygon at a vertex, but hardly in the middle of a side.
        let middle = mixed(hole.node(0).at(), hole.node(1).at(), 0.5);
        hole.shift(shift_into(outer.places(), middle, surface));
    }
    cx.push(&mut polygons, outer)?;
    Ok(polygons)
}

/// The polygon between two rings. The `holes` that the cut passes through become part of it.
fn cut_open(
    lower: Polygon,
    mut upper: Polygon,
    holes: &mut Vec<Polygon>,
    outliner: &mut Outliner,
    cx: &Context,
) -> Result<Polygon> {
    let bearing = Bearing { around: if lower.advance[0] != 0.0 { Axis::U } else { Axis::V }, advance: lower.advance };
    let (across, start) = (bearing.around.other(), bearing.top(&lower));
    if let Some(period) = outliner.surface.domain[across].period() {
        // On a torus, everything is brought into the period above the lower ring.
        let (sense, floor) = (bearing.height([1.0; 2]), bearing.height(lower.nodes[start].at()));
        let lift = |polygon: &mut Polygon, ceiling: f64| {
            let top = bearing.height(polygon.nodes[bearing.top(polygon)].at());
            let periods = ((ceiling - top) / period + 1e-6).floor();
            polygon.shift(place(across, sense * periods * period, 0.0));
            top + periods * period
        };
        let ceiling = lift(&mut upper, floor + period);
        holes.iter_mut().for_each(|hole| _ = lift(hole, ceiling));
    }
    // The nodes from one index of a polygon to another, after which the cut goes on.
    let walk = |polygon: &Polygon, from: usize, to: usize| {
        let last = if to > from { to } else { to + polygon.nodes.len() };
        cx.collect(
            (from..=last).map(|k| if k < last { polygon.node(k) } else { Node { onward: None, ..polygon.node(k) } }),
        )
    };
    // The cut's way up is gathered one period further on, and its way down in reverse.
    let (mut nodes, mut way_down, mut here) = (walk(&lower, start, start)?, Vec::new(), lower.nodes[start]);
    loop {
        let (target, index, shift) = next_landing(&bearing, here.at(), [&lower, &upper], holes, cx)?;
        let mut polygon = target
            .map_or_else(|| Polygon { nodes: std::mem::take(&mut upper.nodes), ..upper }, |hole| holes.remove(hole));
        polygon.shift(shift);
        let first = way_down.len();
        outliner.across(here.corner, polygon.nodes[index].corner, &mut way_down, cx)?;
        let exit = if target.is_some() { bearing.top(&polygon) } else { index };
        let way_up = way_down[first..].iter().copied().chain(walk(&polygon, index, exit)?);
        cx.collect(way_up).and_then(|way| cx.extend(&mut nodes, way.iter().map(|node| node.shifted(lower.advance))))?;
        if target.is_none() {
            cx.extend(&mut nodes, way_down.into_iter().rev())?;
            return Ok(Polygon { nodes, advance: [0.0; 2] });
        }
        cx.extend(&mut way_down, walk(&polygon, exit, index)?.into_iter().rev())?;
        here = polygon.nodes[exit];
    }
}

/// The closest node above `from` that can be seen from there: its hole or else the upper ring, its index, and the turns
/// that bring it close. The cut only rises, from the top of each polygon, so it never meets what it has passed.
fn next_landing(
    bearing: &Bearing,
    from: Uv,
    rings: [&Polygon; 2],
    holes: &[Polygon],
    cx: &Context,
) -> Result<(Option<usize>, usize, Uv)> {
    let landings = |target: Option<usize>| {
        let polygon = target.map_or(rings[1], |hole| &holes[hole]);
        let top = target.map(|_| bearing.top(polygon));
        let is_above = move |&index: &usize| {
            Some(index) != top && bearing.height(polygon.nodes[index].at()) >= bearing.height(from)
        };
        (0..polygon.nodes.len()).filter(is_above).map(move |index| {
            let shift = bearing.turns(polygon.nodes[index].at(), from);
            ((target, index, shift), polygon.nodes[index].shifted(shift).at())
        })
    };
    let aside = |to: Uv| (to[bearing.around] - from[bearing.around]).abs() / bearing.advance[bearing.around].abs();
    let mut direct = cx.collect(landings(None))?;
    direct.sort_by(|a, b| aside(a.1).total_cmp(&aside(b.1)));
    let rise = |to: Uv| bearing.height(to) - bearing.height(from);
    let whole = direct.iter().map(|landing| rise(landing.1)).fold(f64::MIN_POSITIVE, f64::max);
    let mut others = cx.collect(
        (0..holes.len()).flat_map(|hole| landings(Some(hole))).chain(direct.iter().skip(DIRECT_TRIES).copied()),
    )?;
    others.sort_by(|a, b| (aside(a.1) + rise(a.1) / whole).total_cmp(&(aside(b.1) + rise(b.1) / whole)));
    for &(landing, to) in direct.iter().take(DIRECT_TRIES).chain(&others) {
        cx.tick(64 * (direct.len() + others.len()))?;
        if !rings.into_iter().chain(holes).any(|polygon| bearing.is_blocked([from, to], polygon)) {
            return Ok(landing);
        }
    }
    fail!(InvalidInput, "the two loops that go around its surface cross each other")
}
