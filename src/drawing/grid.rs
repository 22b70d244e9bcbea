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
    pub(super) fn in_space(surface: &Geometry, marks: &[[f64; 2]], cx: &Context) -> Result<Self> {
        let dimension = surface.net().dimension;
        require!(dimension == 3, "this picture needs a surface of dimension 3, not {dimension}");
        Self::new(surface, marks, cx)
    }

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

    pub(super) fn centre(&self) -> [f64; 3] {
        bounding(self.points.iter().copied()).map(|[low, high]| 0.5 * (low + high))
    }

    pub(super) fn size(&self) -> f64 {
        vector::length(&bounding(self.points.iter().copied()).map(|[low, high]| high - low))
    }
}
