//! Reduction to one spline: a least-squares fit on knots that are searched for, direction by direction.

mod anchor;
mod attempt;
mod bundle;
mod density;
mod edges;
mod fitter;
mod joints;
mod layout;
mod nodes;
mod probes;
mod projection;
mod search;
mod source;
mod steering;
mod watertight;
mod windows;

use attempt::Attempt;
use bundle::Weights;
pub(crate) use joints::CORNER_ANGLE;

use crate::certify::{self, Goal, angle};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::reduce::{End, Method, Options};
use crate::{Context, Error, Result};

/// A spline that stands in for another, with the proved bound between the two.
///
/// ```
/// # use bezkit::{Context, Options, Spline};
/// let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0)?;
/// let reduced = circle.reduce(&Options::new(3, Some(1e-3)), &Context::new())?;
/// assert!(!reduced.changed && reduced.bound == 0.0); // It is quadratic already.
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reduced {
    /// The result, over the same domain.
    pub spline: Spline,
    /// The result is proved to be nowhere further than this from the source, at equal parameters.
    pub bound: f64,
    /// False if the source already conformed, and the result is a copy of it.
    pub changed: bool,
}

impl Spline {
    /// One spline of at most `options.degree`, as smooth as that allows, with few control points and a proved bound
    /// within `options.tolerance`. Without a tolerance no knot is added, and the bound tells the error.
    ///
    /// ```
    /// use bezkit::{Context, Knots, Options, Spline};
    /// let knots = Knots::new(4, vec![0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0])?;
    /// let quartic = Spline::new(vec![knots], 2, vec![0.0, 0.0, 1.0, 2.0, 2.0, -1.0, 3.0, 2.0, 4.0, 0.0], None)?;
    /// let cubic = quartic.reduce(&Options::new(3, Some(1e-3)), &Context::new())?;
    /// assert!(cubic.spline.knots()[0].degree() == 3 && cubic.bound <= 1e-3);
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn reduce(&self, options: &Options, cx: &Context) -> Result<Reduced> {
        options.check()?;
        reduce(self, options, false, cx)
    }
}

/// If the source is an `edge` of a rational surface that stays rational, it must keep its weights too.
fn reduce(source: &Spline, options: &Options, edge: bool, cx: &Context) -> Result<Reduced> {
    let mut fitted = Axis::BOTH.map(|axis| axis.index() < source.knots.len() && !conforms(source, axis, options));
    if fitted == [false; 2] {
        let kept = keep(source, options, cx)?;
        let within = options.tolerance.is_none_or(|tolerance| kept.bound <= tolerance);
        let within = within && (!kept.changed || keeps_angle(source, &kept.spline, options, cx)?);
        if within && options.max_points.is_none_or(|most| kept.spline.count() <= most) {
            return Ok(kept);
        }
        fitted = [true, source.knots.len() == 2];
    }
    if options.tolerance.is_none() && source.knots.iter().all(|knots| knots.spans().nth(1).is_none()) {
        return reduce_piece(source, options, cx);
    }
    check_request(source, fitted, options)?;

    let uneven = source.net.has_uneven_weights();
    let removable = source.shape().axes().all(|axis| fitted[axis] || !weights_vary(source, axis));
    let treatments: &[Weights] = match (uneven, options.polynomial) {
        (false, _) => &[Weights::Absent],
        (true, true) => &[Weights::Removed],
        (true, false) if edge || (options.watertight && source.knots.len() == 2) || !removable => &[Weights::Kept],
        (true, false) => &[Weights::Removed, Weights::Kept],
    };
    let outcome = best_attempt(source, treatments, fitted, options, cx);
    // An edge that is reduced alone gets weights of its own, which distort the surface beside it. Only a short first
    // span confines that, so the direction across the edge may need new knots even if it conforms.
    let needs_both =
        options.watertight && treatments == [Weights::Kept] && source.knots.len() == 2 && fitted != [true; 2];
    match outcome {
        Err(Error::Unattainable(_)) if needs_both && check_request(source, [true; 2], options).is_ok() => {
            best_attempt(source, treatments, [true; 2], options, cx)
        }
        outcome => outcome,
    }
}

fn reduce_edge(edge: &Spline, options: &Options, cx: &Context) -> Result<Spline> {
    Ok(reduce(edge, options, true, cx)?.spline)
}

/// The proved result of whichever treatment of the weights needs the fewest points.
fn best_attempt(
    source: &Spline,
    treatments: &[Weights],
    fitted: [bool; 2],
    options: &Options,
    cx: &Context,
) -> Result<Reduced> {
    let mut attempts = Vec::new();
    for &weights in treatments {
        match Attempt::new(source, weights, fitted, options, reduce_edge, cx) {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            attempt => attempts.push(attempt),
        }
    }
    // Without a tolerance the counts are equal, and the weights lower the error.
    if options.tolerance.is_none() {
        attempts.reverse();
    }
    attempts.sort_by_key(|attempt| attempt.as_ref().map_or(usize::MAX, Attempt::points));
    let mut outcome = Err(Error::Cancelled);
    for (index, attempt) in attempts.into_iter().enumerate() {
        match attempt.and_then(|attempt| attempt.prove(cx)) {
            Ok((spline, bound)) => return Ok(Reduced { spline, bound, changed: true }),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) if index == 0 => outcome = Err(error),
            Err(_) => {}
        }
    }
    outcome
}

/// Whether a direction may be left alone.
fn conforms(source: &Spline, axis: Axis, options: &Options) -> bool {
    let knots = &source.knots[axis];
    let smooth =
        |order: usize| knots.inside(knots.domain()).all(|(_, repeats)| repeats.saturating_add(order) <= knots.degree);
    let weighted = options.polynomial && weights_vary(source, axis);
    knots.degree <= options.degree[axis] && options.continuity.is_none_or(smooth) && !weighted
}

/// Whether the weights change along `axis` by more than the rounding of a file.
fn weights_vary(source: &Spline, axis: Axis) -> bool {
    source.net.weights_vary(source.counts()[1], axis, 1e-14)
}

/// The source in the form that was asked for, when no direction needs a fit.
fn keep(source: &Spline, options: &Options, cx: &Context) -> Result<Reduced> {
    let mut spline = if options.exact_degree { source.elevate(options.degree, cx)? } else { source.try_clone()? };
    if options.polynomial {
        spline.net.weights = None;
    }
    let exact = spline.knots == source.knots && !(options.polynomial && source.net.has_uneven_weights());
    let bound = if exact { 0.0 } else { certify::spline_distance(source, &spline, Goal::TIGHT, cx)?.upper };
    Ok(Reduced { changed: spline != *source, spline, bound })
}

/// Even an exact change of form is rounded, which can turn a short leg.
fn keeps_angle(source: &Spline, result: &Spline, options: &Options, cx: &Context) -> Result<bool> {
    options.max_angle.map_or(Ok(true), |limit| angle::spline_within(source, result, limit, cx))
}

fn check_request(source: &Spline, fitted: [bool; 2], options: &Options) -> Result<()> {
    if options.method != Method::Optimal {
        fail!(
            Unsupported,
            "only the optimal method gives one spline; the others need Bézier pieces, or a single piece without a tolerance"
        );
    }
    for degree in Axis::BOTH.into_iter().filter(|&axis| fitted[axis]).map(|axis| options.degree[axis]) {
        if let Some(order) = options.continuity.filter(|&order| order >= degree) {
            fail!(Unsupported, "continuity is {order}, but a spline of degree {degree} is at most C{}", degree - 1);
        }
        if let Some(end) = options.ends.into_iter().flatten().find(|end| end.points() > degree + 1) {
            fail!(Unsupported, "degree {degree} is too low for the end condition {end:?}");
        }
    }
    if options.watertight
        && source.knots.len() == 2
        && options.ends.is_some_and(|ends| ends[0] != ends[1] || ends[0] == End::Free)
    {
        fail!(Unsupported, "watertight needs the same condition at both ends, and not a free one");
    }
    Ok(())
}

/// A source of one span, without a tolerance, is reduced as a Bézier piece, for which every method is defined.
fn reduce_piece(source: &Spline, options: &Options, cx: &Context) -> Result<Reduced> {
    let (piece, domain) = source.decompose(cx)?.swap_remove(0);
    let spline = Spline::from_bezier(&piece.reduce(options, cx)?.bezier, &domain)?;
    // Clamping the knots has rounded the piece, so its proof does not hold for the source.
    if !keeps_angle(source, &spline, options, cx)? {
        fail!(Unattainable, "one span is not proved to stay within max_angle, and there is no tolerance");
    }
    let bound = certify::spline_distance(source, &spline, Goal::TIGHT, cx)?.upper;
    Ok(Reduced { spline, bound, changed: true })
}
