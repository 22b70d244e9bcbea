//! Any Bézier function by any method, without a proof.

use std::cmp::Ordering;

use super::homogeneous;
use super::interpolant::{interpolant, weighted_directions};
use super::minimax;
use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::reduce::operator::Operator;
use crate::reduce::request::{Request, boundary_places};
use crate::reduce::{Method, Options};
use crate::{Context, Error, Result};

/// `source` as one piece of the degree, method and ends that `options` ask for; their tolerance and limits are left to
/// the caller. A boundary depends only on itself and its target degree, bit for bit and in either direction.
///
/// `Error::Unattainable` means that the result would be no valid function, mostly for a weight that is not positive.
/// Smaller pieces cure that.
pub(crate) fn approximate(source: &Bezier, options: &Options, cx: &Context) -> Result<Bezier> {
    let weighted = if options.polynomial { weighted_directions(source) } else { [false; 2] };
    let request = Request::new(source.shape, weighted, options)?;
    let Bezier { shape, net } = fit(source, request, options.polynomial, cx)?;
    Bezier::new(shape, net.dimension, net.points, net.weights)
        .map_err(|error| Error::Unattainable(format!("the result is out of range: {error}").into()))
}

fn fit(source: &Bezier, request: Request, polynomial: bool, cx: &Context) -> Result<Bezier> {
    let weighted = source.net.has_uneven_weights();
    let exact = request.lowest() == source.shape && !(weighted && polynomial);
    let request = if exact { Request { method: Method::Optimal, ..request } } else { request };
    if (!weighted && request.method != Method::Minimax) || (exact && request.target == source.shape) {
        return direct(source, request, polynomial, cx);
    }
    if let Shape::Curve(_) = source.shape {
        return either_way(source, request, |source, request| match request.method {
            Method::Minimax => minimax_curve(source, request, polynomial, cx),
            _ => direct(source, request, polynomial, cx),
        });
    }
    let method = if request.method == Method::Minimax { Method::Optimal } else { request.method };
    let mut result = direct(source, Request { method, ..request }, polynomial, cx)?;
    for boundary in request.boundaries() {
        let along = request.along(boundary.0);
        let curve = fit(&pick(source, along.source, boundary_places(source.shape, boundary)), along, polynomial, cx)?;
        for (i, place) in boundary_places(result.shape, boundary).into_iter().enumerate() {
            result.net.put(place, &curve.net, i);
        }
    }
    if request.method == Method::Minimax { Ok(minimax::refine(source, result, request, cx)?.0) } else { Ok(result) }
}

/// Reduces the whole net with one operator, without treating its boundaries apart.
fn direct(source: &Bezier, request: Request, polynomial: bool, cx: &Context) -> Result<Bezier> {
    let dimension = source.dimension();
    if !source.net.has_uneven_weights() {
        let points = Operator::cached(request, cx)?.map(source.points(), dimension, cx)?;
        let weights = source.weights().filter(|_| !polynomial).map(|weights| vec![weights[0]; request.target.count()]);
        Ok(Bezier { shape: request.target, net: Net { dimension, points, weights } })
    } else if polynomial {
        let stand_in = interpolant(source, request, cx)?;
        direct(&stand_in, Request { source: stand_in.shape, ..request }, true, cx)
    } else if request.lowest() == source.shape {
        source.elevate(request.target.degrees(), cx)
    } else {
        homogeneous::reduce(source, request, cx)
    }
}

/// The search keeps the weights of its start, so a rational result tries those of every method with the same ends.
fn minimax_curve(source: &Bezier, request: Request, polynomial: bool, cx: &Context) -> Result<Bezier> {
    let from = |method| {
        let start = direct(source, Request { method, ..request }, polynomial, cx)?;
        minimax::refine(source, start, request, cx)
    };
    let mut best = from(Method::Optimal);
    if !polynomial && source.net.has_uneven_weights() {
        for method in [Method::Perturbation, Method::PseudoInverse, Method::Chebyshev, Method::Forrest, Method::Farin] {
            if method.check_ends(source.shape, request.ends[0], Some(request.target.degrees()[0])).is_ok() {
                match from(method) {
                    Ok(other) if best.as_ref().is_ok_and(|best| best.1 <= other.1) => {}
                    Err(Error::Unattainable(_)) => {}
                    other => best = Ok(other?),
                }
            }
        }
    }
    Ok(best?.0)
}

/// Runs `fit` on the curve or its reverse, whichever sorts first, so that both give the same bits.
fn either_way(curve: &Bezier, request: Request, fit: impl Fn(&Bezier, Request) -> Result<Bezier>) -> Result<Bezier> {
    let reverse = |curve: &Bezier| pick(curve, curve.shape, (0..curve.shape.count()).rev());
    let (reversed, [start, end]) = (reverse(curve), request.ends[0]);
    match (reversed.points(), reversed.weights()).partial_cmp(&(curve.points(), curve.weights())) {
        Some(Ordering::Less) => Ok(reverse(&fit(&reversed, Request { ends: [[end, start]; 2], ..request })?)),
        Some(Ordering::Equal) if start == end => {
            let (result, last) = (fit(curve, request)?, request.target.count() - 1);
            Ok(pick(&result, result.shape, (0..=last).map(|i| i.min(last - i))))
        }
        _ => fit(curve, request),
    }
}

/// The function of `shape` with the control points at `places`.
pub(super) fn pick(source: &Bezier, shape: Shape, places: impl IntoIterator<Item = usize>) -> Bezier {
    let (dimension, count) = (source.dimension(), shape.count());
    let mut net =
        Net { dimension, points: vec![0.0; count * dimension], weights: source.weights().map(|_| vec![0.0; count]) };
    places.into_iter().enumerate().for_each(|(i, place)| net.put(i, &source.net, place));
    Bezier { shape, net }
}
