//! Polylines.

use super::cells::{Division, too_many_vertices};
use super::lattice::ONE;
use crate::geometry::evaluate::{GeometryView, Quantity};
use crate::geometry::spline::Geometry;
use crate::geometry::vector::distance;
use crate::{Context, Result};

/// A chain of segments that follows a curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polyline {
    /// The vertices, one after the other, each with the curve's dimension. A closed curve ends with its first.
    pub points: Vec<f64>,
    /// The parameter of each vertex. They rise, but where the curve jumps two vertices have the same.
    pub parameters: Vec<f64>,
    /// A proved bound on the distance from the curve at equal parameters, at most the tolerance.
    pub bound: f64,
}

impl Geometry {
    /// A polyline within `tolerance` of a curve, or an error if that takes more than `max_vertices`. Every knot is a
    /// vertex.
    pub fn polyline(&self, tolerance: f64, max_vertices: usize, cx: &Context) -> Result<Polyline> {
        let (view, n) = (GeometryView::from(self), self.net().dimension);
        if view.knots.len() != 1 {
            fail!(Unsupported, "a {} has a mesh, not a polyline", view.shape.kind());
        }
        let Division { spans, bound, budget } = Division::new(&view, tolerance, max_vertices, cx)?;
        let (mut points, mut parameters, weld) = (Vec::<f64>::new(), Vec::new(), budget.weld);
        for span in &spans {
            let nodes = cx.collect(span.cells.iter().map(|cell| cell.origin).chain([[ONE, 0]]))?;
            let new = span.sample(&nodes, Quantity::Point, cx)?;
            let shared = usize::from(!points.is_empty() && distance(&points[points.len() - n..], &new[..n]) <= weld);
            cx.extend(&mut points, new[shared * n..].iter().copied())?;
            cx.extend(&mut parameters, nodes[shared..].iter().map(|&node| span.parameters(node)[0]))?;
        }
        if parameters.len() > max_vertices {
            return Err(too_many_vertices(tolerance, max_vertices));
        }
        let last = points.len() - n;
        if distance(&points[..n], &points[last..]) <= weld {
            points.copy_within(..n, last);
        }
        Ok(Polyline { points, parameters, bound })
    }
}
