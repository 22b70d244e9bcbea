//! The edges of a watertight surface: each is reduced alone, and the surface is then bent to meet them.

use super::edges;
use crate::geometry::bezier::edge_indices;
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, Side};
use crate::reduce::spline::tuning::{EDGE_ANGLE_SHARE, EDGE_SHARES};
use crate::reduce::{Options, Reduced};
use crate::{Context, Result};

/// The reduction of a whole curve, which is passed in because it is the caller of this file.
pub(crate) type ReduceEdge = fn(&Spline, &Options, &Context) -> Result<Reduced>;

/// An edge that was reduced alone.
pub(crate) struct ReducedEdge {
    pub(crate) curve: Spline,
    pub(crate) changed: bool,
    /// The weight of the surface along it, if the curve has none.
    weight: f64,
}

impl ReducedEdge {
    /// The edge along `axis` on one `side` of a surface. It depends on that edge and the options alone, so a neighbour
    /// gets the same. None for a pole, which stays a point whatever its weights are.
    pub(crate) fn new(
        surface: &Spline,
        (axis, side): (Axis, Side),
        options: &Options,
        reduce: ReduceEdge,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (edge, degree) = (edges::edge(surface, axis, side, cx)?, options.degree[axis]);
        if edges::is_point(&edge) {
            return Ok(None);
        }
        let share = EDGE_SHARES[usize::from(options.max_angle.is_some())];
        let options = Options {
            degree: [degree; 2],
            tolerance: options.tolerance.map(|tolerance| share * tolerance),
            max_angle: options.max_angle.filter(|_| options.tolerance.is_some()).map(|angle| EDGE_ANGLE_SHARE * angle),
            // The surface's limit says nothing about an edge, and a neighbour's edge must not depend on it.
            max_points: None,
            keep_convex: false,
            ..options.clone()
        };
        let reduced = edges::in_own_direction(&edge, |edge| Ok(reduce(edge, &options, cx)?.spline))?;
        let knots = reduced.knots[0].rewritten(degree, reduced.knots[0].domain(), cx)?;
        Ok(Some(Self {
            curve: reduced.refine(Axis::U, knots, cx)?,
            changed: reduced != edge,
            weight: edge.net.weight(0),
        }))
    }
}

/// Makes the `pair` the two edges along `axis` of a surface, whose knots hold theirs.
///
/// Moving only the outermost control points would tilt the normals, the more so the shorter the spans beside them are.
/// So the inner points follow if the surface must keep its `normals`.
pub(crate) fn attach(
    surface: Spline,
    axis: Axis,
    pair: &[Option<ReducedEdge>; 2],
    normals: bool,
    cx: &Context,
) -> Result<Spline> {
    let mut surface = edges::clamped(surface, axis.other(), cx)?;
    let refined = |edge: &ReducedEdge| {
        let mut curve = edge.curve.refine(Axis::U, surface.knots[axis].clone(), cx)?;
        curve.net.weights.get_or_insert_with(|| vec![edge.weight; surface.knots[axis].count()]);
        Ok(curve)
    };
    let [first, last]: [Result<_>; 2] = pair.each_ref().map(|edge| edge.as_ref().map(refined).transpose());
    let curves = [first?, last?];
    if normals {
        follow(&mut surface, axis, &curves, cx)?;
    }
    for (curve, side) in curves.iter().zip(Side::BOTH) {
        if let Some(curve) = curve {
            edges::set_edge(&mut surface, axis, side, curve);
        }
    }
    Ok(surface)
}

/// Moves each line of control points across `axis` by a blend of the steps that its two ends take to reach `curves`.
fn follow(surface: &mut Spline, axis: Axis, curves: &[Option<Spline>; 2], cx: &Context) -> Result<()> {
    let (counts, dimension) = (surface.counts(), surface.dimension());
    let (shares, stride) = (shares_across(surface, axis, cx)?, [1, counts[1]][axis]);
    let mut steps = [vec![0.0; dimension], vec![0.0; dimension]];
    for (i, ends) in edge_indices(counts, axis, Side::Start).zip(edge_indices(counts, axis, Side::End)).enumerate() {
        let mut ratios = [None; 2];
        for (side, end) in [(Side::Start, ends.0), (Side::End, ends.1)] {
            let Some(curve) = &curves[side] else { continue };
            let pairs = curve.net.point(i).iter().zip(surface.net.point(end));
            steps[side].iter_mut().zip(pairs).for_each(|(step, (to, from))| *step = to - from);
            ratios[side] = Some(curve.net.weight(i) / surface.net.weight(end));
        }
        // Any weights suit a pole, so it takes the change of the other edge.
        let ratios = Side::BOTH.map(|side| ratios[side].or(ratios[side.other()]).unwrap_or(1.0));
        for (index, share) in (ends.0..).step_by(stride).zip(&shares) {
            for (k, value) in surface.net.point_mut(index).iter_mut().enumerate() {
                *value += (1.0 - share) * steps[0][k] + share * steps[1][k];
            }
            if let Some(weights) = &mut surface.net.weights {
                weights[index] *= (1.0 - share) * ratios[0] + share * ratios[1];
            }
        }
        cx.tick(8 * dimension * shares.len())?;
    }
    Ok(())
}

/// How far across the surface each line of control points along `axis` lies, from 0 to 1. It is measured by the
/// lengths of the legs, so a short leg takes only a small part of a step.
fn shares_across(surface: &Spline, axis: Axis, cx: &Context) -> Result<Vec<f64>> {
    let (counts, net) = (surface.counts(), &surface.net);
    let (mut shares, stride) = (cx.filled(counts[axis.other()], 0.0)?, [1, counts[1]][axis]);
    for j in 1..shares.len() {
        let leg = |first: usize| {
            let pairs = net.point(first + j * stride).iter().zip(net.point(first + (j - 1) * stride));
            pairs.fold(0.0, |length, (to, from)| libm::hypot(length, to - from))
        };
        shares[j] = shares[j - 1] + edge_indices(counts, axis, Side::Start).map(leg).sum::<f64>();
    }
    let total = shares[shares.len() - 1].max(f64::MIN_POSITIVE);
    shares.iter_mut().for_each(|share| *share /= total);
    Ok(shares)
}
