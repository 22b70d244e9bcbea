//! The samples of a geometry that a picture is drawn from.

use crate::algebra::span::{KnotSpan, Region, along, bounding, domain};
use crate::geometry::bezier::Shape;
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::{Context, Result};

/// How many even steps each direction has, and how many more may be added to follow the knots.
const STEPS: [usize; 2] = [40, 120];

/// Points over a surface's domain, in rows of `columns`.
pub(super) struct SampleGrid {
    pub(super) domain: Region,
    pub(super) columns: usize,
    pub(super) parameters: Vec<[f64; 2]>,
    pub(super) points: Vec<[f64; 3]>,
}

/// The sorted parameters at which to sample along `axis`: `steps[0]` even steps, and up to `steps[1]` more that are
/// shared among the knot spans, so that short spans show too.
pub(super) fn stations(geometry: &Geometry, axis: Axis, steps: [usize; 2]) -> Vec<f64> {
    let divided = |range: [f64; 2], count: usize| (0..=count).map(move |i| along(range, i as f64 / count as f64));
    let mut stations: Vec<_> = divided(domain(geometry)[axis], steps[0]).collect();
    if let Geometry::Spline(spline) = geometry {
        let knots = &spline.knots[axis];
        let spans = knots.spans().count();
        let each = (steps[1] / spans).clamp(1, steps[0] / 5);
        let chosen = knots.spans().step_by(spans.div_ceil(steps[1]));
        stations.extend(chosen.flat_map(|span| divided(knots.range(span), each)));
    }
    stations.sort_by(f64::total_cmp);
    stations.dedup();
    stations
}

/// The first three coordinates of each value. A scalar is a height over its parameters.
pub(super) fn positions(geometry: &Geometry, parameters: &[f64], cx: &Context) -> Result<Vec<[f64; 3]>> {
    let (values, dimension) =
        (geometry.sample(Parameters::List(parameters), Quantity::Point, cx)?, geometry.net().dimension);
    let place = |(value, at): (&[f64], &[f64])| {
        let mut coordinates = at.iter().filter(|_| dimension == 1).chain(value).copied();
        [(); 3].map(|()| coordinates.next().unwrap_or(0.0))
    };
    Ok(values.chunks(dimension).zip(parameters.chunks(geometry.shape().directions())).map(place).collect())
}

/// The distance of each point of `a` from the same point of `b`.
pub(super) fn distances(a: &[f64], b: &[f64], dimension: usize) -> Vec<f64> {
    a.chunks(dimension).zip(b.chunks(dimension)).map(|(a, b)| vector::distance(a, b)).collect()
}

impl SampleGrid {
    pub(super) fn new(surface: &Geometry, marks: &[[f64; 2]], cx: &Context) -> Result<Self> {
        require!(surface.shape().directions() == 2, "this picture needs a surface, not a curve");
        positions(surface, marks.as_flattened(), cx)?;
        let (domain, is_triangle) = (domain(surface), matches!(surface.shape(), Shape::Triangle(_)));
        let [rows, columns] = Axis::BOTH.map(|axis| {
            let (mut stations, [start, end]) = (stations(surface, axis, STEPS), domain[axis]);
            for &[u, v] in marks.iter().take(STEPS[0]) {
                let at = if is_triangle { [1.0 - u, 1.0 - v / (1.0 - u)] } else { [u, v] }[axis];
                let around = [-0.004, 0.0, 0.004].map(|step| at + step * (end - start));
                stations.extend(around.into_iter().filter(|t| (start..end).contains(t)));
            }
            stations.sort_by(f64::total_cmp);
            stations
        });
        let span = KnotSpan::whole(surface.shape());
        let pairs = rows.iter().flat_map(|&s| columns.iter().map(move |&t| [s, t]));
        let parameters: Vec<_> = pairs.map(|at| if is_triangle { span.parameters(at) } else { at }).collect();
        let points = positions(surface, parameters.as_flattened(), cx)?;
        Ok(Self { domain, columns: columns.len(), parameters, points })
    }

    pub(super) fn sample(&self, surface: &Geometry, quantity: Quantity, cx: &Context) -> Result<Vec<f64>> {
        surface.sample(Parameters::List(self.parameters.as_flattened()), quantity, cx)
    }

    /// The corners of each facet, in order around it.
    pub(super) fn facets(&self) -> impl Iterator<Item = [usize; 4]> + '_ {
        let firsts = (0..self.points.len() - self.columns).filter(|first| (first + 1) % self.columns != 0);
        firsts.map(|first| [first, first + self.columns, first + self.columns + 1, first + 1])
    }

    /// Twice the vector area of a facet, in units of `size`.
    pub(super) fn normal(&self, facet: [usize; 4], size: f64) -> [f64; 3] {
        let [a, b, c, d] = facet.map(|index| self.points[index]);
        let [first, second] = [(a, c), (b, d)].map(|(from, to)| [0, 1, 2].map(|k| (to[k] - from[k]) / size));
        vector::cross(&first, &second)
    }

    pub(super) fn size(&self) -> f64 {
        extent(&[self]).1
    }
}

/// The centre and the diagonal of the box around some grids.
pub(super) fn extent(grids: &[&SampleGrid]) -> ([f64; 3], f64) {
    let sides = bounding(grids.iter().flat_map(|grid| grid.points.iter().copied()));
    (sides.map(|[low, high]| 0.5 * (low + high)), vector::length(&sides.map(|[low, high]| high - low)))
}

/// The area that each point of some grids stands for, in proportion. Without any area, all points count the same.
pub(super) fn areas(grids: &[&SampleGrid]) -> Vec<f64> {
    let (size, mut areas) = (extent(grids).1, Vec::new());
    for grid in grids {
        let first = areas.len();
        areas.resize(first + grid.points.len(), 0.0);
        for facet in grid.facets() {
            let area = vector::length(&grid.normal(facet, size));
            facet.into_iter().for_each(|corner| areas[first + corner] += area);
        }
    }
    if !areas.iter().any(|&area| area > 0.0) {
        areas.fill(1.0);
    }
    areas
}

/// Of `sorted` items with their areas, the one at which this `share` of the total area is reached.
pub(super) fn quantile<T: Copy>(sorted: &[(T, f64)], share: f64) -> Option<T> {
    let mut left = share * sorted.iter().map(|item| item.1).sum::<f64>();
    let reached = sorted.iter().find(|item| {
        left -= item.1;
        left <= 0.0
    });
    reached.or(sorted.last()).map(|item| item.0)
}
