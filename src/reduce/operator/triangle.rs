//! A reduction of triangles: the edges as curves, and the interior by least squares.

use super::curve::{CurveMap, WideCurveMap};
use super::matrices::{Metric, OPTIMAL_INTERIOR};
use crate::geometry::bezier::Shape;
use crate::geometry::bezier::triangle::indices;
use crate::kernel::Axis;
use crate::kernel::simd::{Lanes, Pack};
use crate::kernel::wide::{Matrix, Wide};
use crate::reduce::request::{Request, boundary_places};
use crate::reduce::{End, Method};
use crate::{Context, Result};

/// With G1 ends each edge has two slides. The interior depends on them as it does on the source's points.
const SLIDES: usize = 6;
/// The work grows with the sixth power of the degrees, so a little beyond this a small net would take minutes.
const MOST_PRODUCTS: f64 = 1e9;

pub(super) struct TriangleMap {
    source_count: usize,
    edge: CurveMap,
    /// The places of each edge in the source and in the target. There are none if the edges are free.
    edges: Vec<[Vec<usize>; 2]>,
    interior: Vec<usize>,
    /// For each interior point, the factors of the source's points and of the slides, if there are any.
    factors: Vec<f64>,
    inputs: usize,
}

/// The multinomial coefficients of one degree.
fn multinomials(degree: usize) -> impl Fn([usize; 3]) -> Wide {
    let rows: Vec<Vec<Wide>> = (0..=degree).map(Wide::binomials).collect();
    move |[i, j, k]| rows[degree][i] * rows[j + k][k]
}

fn elevation(low: usize, high: usize, cx: &Context) -> Result<Matrix> {
    let [old, added, new] = [low, high - low, high].map(multinomials);
    let [columns, rows] = [low, high].map(|degree| indices(degree).collect::<Vec<_>>());
    let entry = |row: usize, column: usize| match (rows[row], columns[column]) {
        (i, k) if (0..3).all(|c| i[c] >= k[c]) => old(k) * added([0, 1, 2].map(|c| i[c] - k[c])) / new(i),
        _ => Wide::ZERO,
    };
    Matrix::from_fn(rows.len(), columns.len(), entry, cx)
}

/// The integrals of the products of the basis functions of two degrees.
fn integrals(m: usize, n: usize, cx: &Context) -> Result<Matrix> {
    let [first, second, product] = [m, n, m + n].map(multinomials);
    let [rows, columns] = [m, n].map(|degree| indices(degree).collect::<Vec<_>>());
    let each = Wide::ratio(1.0, ((m + n + 1) * (m + n + 2)) as f64);
    let entry = |row: usize, column: usize| {
        let (i, j) = (rows[row], columns[column]);
        first(i) * second(j) / product([0, 1, 2].map(|c| i[c] + j[c])) * each
    };
    Matrix::from_fn(rows.len(), columns.len(), entry, cx)
}

fn edges(request: Request) -> Vec<[Vec<usize>; 2]> {
    request
        .boundaries()
        .map(|edge| [request.source, request.target].map(|shape| boundary_places(shape, edge)))
        .collect()
}

/// About how many products it takes to build the least squares from degree `n` to a lower `m`.
pub(in crate::reduce) fn triangle_products(n: usize, m: usize) -> f64 {
    let [source, target] = [n, m].map(|degree| Shape::Triangle(degree).count());
    // On control points, a point is coupled only to those within n − m rows of it.
    let coupled = if m > OPTIMAL_INTERIOR { target.min(2 * (n - m) * m) } else { target };
    source as f64 * target as f64 * coupled as f64
}

/// Refuses the reduction of a triangle if its operator would take too long to build.
pub(super) fn check_work(request: Request) -> Result<()> {
    let (Shape::Triangle(n), Shape::Triangle(m)) = (request.source, request.lowest()) else { return Ok(()) };
    let products = match request.method {
        Method::Perturbation if request.ends[0][0] != End::Free => {
            (m..n).map(|low| triangle_products(low + 1, low)).sum()
        }
        _ if m < n => triangle_products(n, m),
        _ => 0.0,
    };
    if products > MOST_PRODUCTS {
        fail!(
            LimitExceeded,
            "reducing a triangle from degree {n} to {m} in this way takes {products:.1e} products, above the limit of \
             {MOST_PRODUCTS:e}; ask for a lower degree by the optimal method"
        );
    }
    Ok(())
}

/// The map from the source's points and the slides to the target's points.
fn matrix(request: Request, cx: &Context) -> Result<Matrix> {
    let (n, m, count) = (request.source.degrees()[0], request.target.degrees()[0], request.source.count());
    if m > n {
        return elevation(n, m, cx);
    }
    let ends = request.ends[0];
    let edge = WideCurveMap::new(request.along(Axis::U), cx)?;
    let inputs = count + if ends[0] == End::G1 { SLIDES } else { 0 };
    let mut map = Matrix::zeros(request.target.count(), inputs, cx)?;
    for (number, [old, new]) in edges(request).into_iter().enumerate() {
        for (i, place) in new.into_iter().enumerate() {
            old.iter().zip(&edge.matrix[i]).for_each(|(&column, &entry)| map[place][column] = entry);
            if inputs > count {
                map[place][count + 2 * number..][..2].copy_from_slice(&edge.responses.each_ref().map(|own| own[i]));
            }
        }
    }
    // With free edges the two metrics have the same optimum.
    let on_points = matches!(request.method, Method::Perturbation | Method::PseudoInverse) || ends[0] == End::Free;
    let metric = if on_points || m > OPTIMAL_INTERIOR {
        Metric::on_points(&elevation(m, n, cx)?, |_| Wide::ONE, cx)?
    } else {
        Metric { gram: integrals(m, m, cx)?, cross: integrals(m, n, cx)? }
    };
    map.solve_rows(&request.interior(), &metric.gram, Some(&metric.cross), cx)?;
    Ok(map)
}

impl TriangleMap {
    pub(super) fn new(mut request: Request, cx: &Context) -> Result<Self> {
        let (n, m) = (request.source.degrees()[0], request.target.degrees()[0]);
        if m > n {
            request.ends = [[End::C(0); 2]; 2];
        }
        let map = if request.method == Method::Perturbation && m < n && request.ends[0][0] == End::C(0) {
            let step =
                |low| matrix(Request { source: Shape::Triangle(low + 1), target: Shape::Triangle(low), ..request }, cx);
            (m + 1..n).try_fold(step(m)?, |map, low| map.times(&step(low)?, cx))?
        } else {
            matrix(request, cx)?
        };
        let (edges, interior, inputs) = (edges(request), request.interior(), map.columns());
        let mut factors = cx.with_capacity(interior.len() * inputs)?;
        factors.extend(interior.iter().flat_map(|&place| map[place].iter().map(|entry| entry.rounded())));
        let edge = CurveMap::new(request.along(Axis::U), cx)?;
        Ok(Self { source_count: request.source.count(), edge, edges, interior, factors, inputs })
    }

    pub(super) fn work(&self) -> usize {
        let edge = self.edges.first().map_or(0, |[old, new]| old.len() + new.len());
        self.source_count + SLIDES + edge + self.edge.work()
    }

    #[inline(always)]
    pub(super) fn apply<L: Lanes, const D: usize>(
        &self,
        source: &[Pack<L, D>],
        target: &mut [Pack<L, D>],
        width: usize,
        work: &mut [Pack<L, D>],
    ) {
        let (count, stride) = (self.source_count, self.source_count + SLIDES);
        let (inputs, work) = work.split_at_mut(stride * width);
        for (number, [old, new]) in self.edges.iter().enumerate() {
            let (edge, work) = work.split_at_mut(old.len() * width);
            let (reduced, work) = work.split_at_mut(new.len() * width);
            for (i, place) in old.iter().enumerate() {
                edge[i * width..][..width].copy_from_slice(&source[place * width..][..width]);
            }
            self.edge.apply((edge, width), (reduced, width), width, work);
            for (i, place) in new.iter().enumerate() {
                target[place * width..][..width].copy_from_slice(&reduced[i * width..][..width]);
            }
            for c in 0..width {
                inputs[c * stride + count + 2 * number..][..2].copy_from_slice(&[work[c], work[width + c]]);
            }
        }
        for c in 0..width {
            let (corner, inputs) = (source[c], &mut inputs[c * stride..][..self.inputs]);
            for (i, input) in inputs[..count].iter_mut().enumerate() {
                *input = source[i * width + c] - corner;
            }
            for (place, factors) in self.interior.iter().zip(self.factors.chunks_exact(self.inputs)) {
                let mut sum = corner.zeroed();
                for (input, &factor) in inputs.iter().zip(factors) {
                    sum = sum + input.times(factor);
                }
                target[place * width + c] = corner + sum;
            }
        }
    }
}
