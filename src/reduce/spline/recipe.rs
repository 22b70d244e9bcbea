//! The ways in which a source may be fitted: which directions, at which degrees, and with or without weights. They form
//! one flat list, and the best result wins.

use super::source::bundle::Weights;
use super::tuning::{EVEN_WEIGHTS, HIGHEST_SIMPLE_DEGREE, HOPELESS_FACTOR, HOPELESS_POINTS};
use crate::Result;
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::reduce::{End, Method, Options};

#[derive(Clone)]
pub(crate) struct Recipe {
    /// The caller's options, with the degrees of this recipe.
    pub(crate) options: Options,
    pub(super) weights: Weights,
    /// The other directions keep their knots.
    pub(super) fitted: [bool; 2],
    /// Whether kinks that are only noise are smoothed.
    pub(crate) smooths: bool,
    /// A search that needs more control points is given up.
    pub(crate) most_points: usize,
    pub(crate) tier: Tier,
    /// The highest order of the derivatives that a watch measures.
    pub(crate) watched_order: usize,
}

/// The recipes of a tier are tried only if those before it have no result.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tier {
    Usual,
    /// A direction that conforms gets new knots too.
    Widened,
    /// Knots are closer than the rule for their spacing allows, since the source has a feature that is finer than that.
    Crowded,
}

impl Recipe {
    /// The last resort for this recipe. Close knots would meet a required continuity in name only.
    pub(super) fn crowded(&self) -> Option<Self> {
        let may_crowd = self.options.tolerance.is_some() && self.options.continuity.is_none_or(|order| order == 0);
        may_crowd.then(|| Self { tier: Tier::Crowded, ..self.clone() })
    }
}

/// Whether a direction may be left alone.
pub(super) fn conforms(source: &Spline, axis: Axis, options: &Options) -> bool {
    let Some(knots) = source.knots.get(axis.index()) else { return true };
    let smooth =
        |order: usize| knots.inside(knots.domain()).all(|(_, repeats)| repeats.saturating_add(order) <= knots.degree);
    let is_elevated = options.exact_degree && knots.degree < options.degree[axis];
    knots.degree <= options.degree[axis]
        && options.continuity.is_none_or(smooth)
        && !(options.polynomial && weights_vary(source, axis))
        && options.points.is_none_or(|points| points[axis] == knots.count() && !is_elevated)
}

pub(super) fn weights_vary(source: &Spline, axis: Axis) -> bool {
    source.net.weights_vary(source.counts()[1], axis, EVEN_WEIGHTS)
}

/// The recipes for a source. If it `is_edge` of a rational surface that stays rational, it must keep its weights too.
pub(super) fn list(source: &Spline, options: &Options, is_edge: bool, watched_order: usize) -> Result<Vec<Recipe>> {
    let is_surface = source.knots.len() == 2;
    let conforming = Axis::BOTH.map(|axis| conforms(source, axis, options));
    // A source that conforms is here because it has too many points, or because its mere change of form has failed.
    let economises = options.simplify || options.points.is_some() || conforming == [true; 2];
    let smooths = economises || options.continuity.is_some_and(|order| order > 0);
    let hopeless = |most: usize| {
        most.saturating_add(source.count()).saturating_mul(HOPELESS_FACTOR).saturating_add(HOPELESS_POINTS)
    };
    let wanted = options.points.map(|[u, v]| u.max(v)).or((conforming == [true; 2] && options.simplify).then_some(0));
    let most_points = wanted.or(options.max_points).map_or(usize::MAX, hopeless);
    let (mut recipes, mut refusal) = (Vec::with_capacity(2), Ok(()));
    let mut add = |degrees: [Option<usize>; 2], tier: Tier| {
        let (fitted, degree) = (
            degrees.map(|degree| degree.is_some()),
            Axis::BOTH.map(|axis| degrees[axis].unwrap_or(options.degree[axis])),
        );
        let options = Options { degree, ..options.clone() };
        if let Err(error) = check(source, fitted, &options) {
            refusal = Err(error);
            return;
        }
        for &weights in treatments(source, fitted, &options, is_edge) {
            recipes.push(Recipe {
                options: options.clone(),
                weights,
                fitted,
                smooths,
                most_points,
                tier,
                watched_order,
            });
        }
    };
    let asked = Axis::BOTH.map(|axis| (axis.index() < source.knots.len()).then_some(options.degree[axis]));
    let needed = Axis::BOTH.map(|axis| asked[axis].filter(|_| !conforming[axis]));
    if economises {
        let [u, v] = Axis::BOTH.map(|axis| choices(source, axis, conforming[axis], options));
        u.iter()
            .flat_map(|&u| v.iter().map(move |&v| [u, v]))
            .filter(|&pair| pair != [None; 2])
            .for_each(|pair| add(pair, Tier::Usual));
    } else {
        add(needed, Tier::Usual);
    }
    // An edge that is reduced alone gets weights of its own, which distort the surface beside it. Only a short first
    // span confines that, so the direction across the edge may need new knots even if it conforms.
    if options.watertight
        && is_surface
        && needed != asked
        && treatments(source, [true; 2], options, is_edge) == [Weights::Kept]
    {
        add(asked, Tier::Widened);
    }
    if recipes.iter().all(|recipe| recipe.tier != Tier::Usual) { refusal.map(|()| recipes) } else { Ok(recipes) }
}

/// The degrees that are worth trying in one direction, if points are to be saved. None leaves it alone.
fn choices(source: &Spline, axis: Axis, conforms: bool, options: &Options) -> Vec<Option<usize>> {
    let Some(knots) = source.knots.get(axis.index()) else { return vec![None] };
    let highest = options.points.map_or(usize::MAX, |points| points[axis] - 1).min(options.degree[axis]);
    // Neighbours must choose alike for the edge that they share, so only that edge may decide.
    if options.watertight {
        let lowest = knots.degree.max(3).max(options.continuity.map_or(0, |order| order.saturating_add(1)));
        let degree = if options.exact_degree { highest } else { highest.min(lowest) };
        return vec![Some(degree).filter(|_| !conforms || !options.simplify || knots.count() > knots.degree + 1)];
    }
    let simple = if options.points.is_some() || highest <= HIGHEST_SIMPLE_DEGREE.max(knots.degree) {
        highest
    } else {
        HIGHEST_SIMPLE_DEGREE
    };
    let degrees = if options.exact_degree { [highest; 3] } else { [knots.degree, 3, simple] };
    let mut choices: Vec<_> = degrees.map(|degree| Some(degree.clamp(1, highest))).into();
    choices.extend(conforms.then_some(None));
    choices.sort();
    choices.dedup();
    choices
}

fn treatments(source: &Spline, fitted: [bool; 2], options: &Options, is_edge: bool) -> &'static [Weights] {
    let is_removable = || source.shape().axes().all(|axis| fitted[axis] || !weights_vary(source, axis));
    match (source.net.has_uneven_weights(), options.polynomial) {
        (false, _) => &[Weights::Absent],
        (true, true) => &[Weights::Removed],
        _ if is_edge || (options.watertight && source.knots.len() == 2) || !is_removable() => &[Weights::Kept],
        // Without a tolerance the counts are equal, and the weights lower the error.
        _ if options.tolerance.is_none() => &[Weights::Kept, Weights::Removed],
        _ => &[Weights::Removed, Weights::Kept],
    }
}

fn check(source: &Spline, fitted: [bool; 2], options: &Options) -> Result<()> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spline::Knots;

    fn recipes(
        degrees: [usize; 2],
        weights: Option<Vec<f64>>,
        options: &Options,
    ) -> Vec<([bool; 2], [usize; 2], bool)> {
        let knots = degrees.map(|degree| Knots::bezier(degree, [0.0, 1.0])).into();
        let source = Spline::new(knots, 1, vec![0.0; (degrees[0] + 1) * (degrees[1] + 1)], weights).unwrap();
        let summary = |recipe: Recipe| (recipe.fitted, recipe.options.degree, recipe.weights == Weights::Kept);
        list(&source, options, false, 0).unwrap().into_iter().map(summary).collect()
    }

    #[test]
    fn a_direction_that_conforms_is_left_alone_unless_points_are_to_be_saved() {
        let mut options = Options::new(3, Some(0.1));
        assert_eq!(recipes([5, 1], None, &options), [([true, false], [3, 3], false)]);
        options.simplify = true;
        let expected = [([true, false], [3, 3], false), ([true; 2], [3, 1], false), ([true; 2], [3, 3], false)];
        assert_eq!(recipes([5, 1], None, &options), expected);
    }

    #[test]
    fn weights_may_go_only_from_directions_that_are_fitted() {
        let kept = |weights: [f64; 10]| -> Vec<bool> {
            recipes([4, 1], Some(weights.into()), &Options::new(3, Some(0.1))).iter().map(|recipe| recipe.2).collect()
        };
        assert_eq!(kept([1.0, 1.0, 2.0, 2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]), [false, true]);
        assert_eq!(kept([1.0, 2.0, 1.0, 2.0, 1.0, 2.0, 1.0, 2.0, 1.0, 2.0]), [true]);
    }
}
