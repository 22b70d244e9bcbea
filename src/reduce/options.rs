//! What a caller can ask of a reduction.

use crate::Result;
use crate::geometry::bezier::Shape;
use crate::kernel::{Axis, check};

/// The least λ of a G1 end: the first leg of the result is at least this multiple of the first leg of the source.
pub(super) const LAMBDA_FLOOR: f64 = 0.1;

/// Where the source's derivative is zero at an end, the result's stays zero too, provided that its next leg deviates
/// from the source's tangent by less than about this angle.
pub(super) const STALL: f64 = 1.0 / 16_777_216.0;

/// Unless `max_points` is higher, `max_angle` may take a result to this many control points, or to this many times those
/// that the tolerance alone needs.
const POINTS_FOR_ANGLE: usize = 1 << 17;
const GROWTH_FOR_ANGLE: usize = 16;

/// What the result shares with the source at one end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// Nothing.
    Free,
    /// The point and the direction of the tangent.
    G1,
    /// The point and the derivatives up to this order.
    C(usize),
}

impl End {
    /// How many control points the condition takes up.
    pub(crate) fn points(self) -> usize {
        match self {
            Self::Free => 0,
            Self::G1 => 2,
            Self::C(order) => order.saturating_add(1),
        }
    }

    /// The condition at an end that must go on meeting something: the same, but at least the point.
    pub(crate) fn joined(self) -> Self {
        if self == Self::Free { Self::C(0) } else { self }
    }
}

/// How one Bézier piece is reduced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Least squares.
    #[default]
    Optimal,
    /// The least change of the control points that lowers the degree by one, repeated.
    Perturbation,
    /// The generalised inverse of degree elevation.
    PseudoInverse,
    /// A truncated Chebyshev series.
    Chebyshev,
    /// Interpolation of derivatives at the ends.
    Hermite,
    /// Elevation undone from each end up to the middle.
    Forrest,
    /// Elevation undone from each end, and blended.
    Farin,
    /// The least largest error, to within 1%.
    Minimax,
}

/// Where a reduction to Bézier pieces splits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Splitting {
    /// Each piece of a curve is as long as the tolerance allows. Surfaces are halved.
    #[default]
    Longest,
    /// A piece that misses the tolerance is halved.
    Halving,
}

/// How long a reduction searches for a result with few control points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Least squares on knots that are spread by the error.
    #[default]
    Fast,
    /// The knots move freely, and the largest error is minimised. Only a watertight surface can get more points than
    /// with `Fast`.
    High,
}

/// The request of a reduction. Start from [`Options::new`] and set the fields that you need.
///
/// ```
/// let mut options = bezkit::Options::new(3, Some(1e-3));
/// options.polynomial = true; // For a system that takes no weights.
/// assert!(options.check().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The highest degree in u and v. Curves and triangles take the first.
    pub degree: [usize; 2],
    /// The largest distance from the source, at equal parameters unless `geometric` is set. Without one, nothing is split
    /// and no knot is added, and the result's bound tells the error.
    pub tolerance: Option<f64>,
    /// Remove the weights too.
    pub polynomial: bool,
    /// Return exactly `degree`, rather than at most that.
    pub exact_degree: bool,
    /// The conditions at the start and the end of each direction. `None` takes the method's own.
    pub ends: Option<[End; 2]>,
    /// How one Bézier piece is reduced.
    pub method: Method,
    /// The order of continuity that a spline result must have at every knot, even where the source has less.
    pub continuity: Option<usize>,
    /// The most control points that the result may have.
    pub max_points: Option<usize>,
    /// The largest angle, in radians, between the tangents of curves or the normals of surfaces. It is proved.
    pub max_angle: Option<f64>,
    /// Reduce each boundary of a surface from that boundary alone, so that neighbours still meet.
    pub watertight: bool,
    /// Where a reduction to Bézier pieces splits.
    pub splitting: Splitting,
    /// How long to search for a result with few control points.
    pub effort: Effort,
    /// Also refit what conforms already, wherever that saves control points. It needs a tolerance.
    pub simplify: bool,
    /// The numbers of control points in u and v, in place of a tolerance. A curve takes the first.
    pub points: Option<[usize; 2]>,
    /// Give a planar curve no more inflections than it has. It is proved.
    pub keep_convex: bool,
    /// Let the parameters slide along the shape, wherever that saves control points. The bound then holds between the
    /// source at t and the result at φ(t), for the [`maps`](crate::Reduced::maps) that come with the result.
    pub geometric: bool,
}

impl Options {
    /// At most `degree` in each direction, within `tolerance`.
    pub fn new(degree: usize, tolerance: Option<f64>) -> Self {
        Self {
            degree: [degree; 2],
            tolerance,
            polynomial: false,
            exact_degree: false,
            ends: None,
            method: Method::default(),
            continuity: None,
            max_points: None,
            max_angle: None,
            watertight: false,
            splitting: Splitting::default(),
            effort: Effort::default(),
            simplify: false,
            points: None,
            keep_convex: false,
            geometric: false,
        }
    }

    /// The degrees that a source of the degrees `own` gets. An axis that loses its weights takes all that is allowed.
    pub(super) fn target_degrees(&self, own: [usize; 2], loses_weights: [bool; 2]) -> [usize; 2] {
        let is_exact = |axis: Axis| self.exact_degree || loses_weights[axis];
        Axis::BOTH.map(|axis| if is_exact(axis) { self.degree[axis] } else { self.degree[axis].min(own[axis]) })
    }

    /// The same request without sliding parameters.
    pub(crate) fn at_equal_parameters(&self) -> Self {
        Self { geometric: false, ..self.clone() }
    }

    /// The options for the fit of one piece. It has no knots, so high effort only stands for the method `Minimax`.
    pub(super) fn for_one_fit(&self) -> Self {
        let is_minimax = self.effort == Effort::High && self.method == Method::Optimal;
        let method = if is_minimax { Method::Minimax } else { self.method };
        Self { method, effort: Effort::Fast, simplify: false, ..self.clone() }
    }

    /// Checks what does not depend on the geometry. If two options contradict each other, the error names both.
    pub fn check(&self) -> Result<()> {
        for degree in self.degree {
            require!(degree > 0, "degree is 0, but must be at least 1");
            check::degree(degree)?;
        }
        if let Some(tolerance) = self.tolerance {
            check::positive("tolerance", tolerance)?;
        }
        if let Some(angle) = self.max_angle {
            require!(
                angle > 0.0 && angle < std::f64::consts::FRAC_PI_2,
                "max_angle is {angle:?}, but must lie strictly between 0 and π/2 radians"
            );
        }
        if let Some(points) = self.points {
            self.check_counts(points)?;
        }
        require!(!self.simplify || self.tolerance.is_some(), "simplify needs a tolerance, but there is none");
        if self.geometric && self.splitting == Splitting::Halving {
            return contradiction(
                "geometric",
                "splitting",
                "pieces whose parameters slide are not found by halving".into(),
            );
        }
        let free_knots = [
            ("geometric", self.geometric),
            ("points", self.points.is_some()),
            ("simplify", self.simplify),
            ("effort", self.effort == Effort::High),
        ];
        match first_given(&free_knots).filter(|_| self.method != Method::Optimal) {
            Some(name) => contradiction(name, "method", format!("{} reduces only single Bézier pieces", self.method)),
            None => Ok(()),
        }
    }

    /// Checks that `points` leaves room for the other options.
    fn check_counts(&self, points: [usize; 2]) -> Result<()> {
        let fewest = points[0].min(points[1]);
        require!(fewest >= 2, "points is {fewest}, but must be at least 2");
        if let Some(count) = points.into_iter().find(|&count| u32::try_from(count).is_err()) {
            fail!(LimitExceeded, "points is {count}, above the limit of {}", u32::MAX);
        }
        let others = [
            ("simplify", self.simplify),
            ("tolerance", self.tolerance.is_some()),
            ("max_angle", self.max_angle.is_some()),
            ("watertight", self.watertight),
        ];
        if let Some(name) = first_given(&others) {
            return contradiction("points", name, "each of them decides the number of control points".into());
        }
        // A curve has only the first count, so no more than that is certain here.
        if let Some(most) = self.max_points.filter(|&most| most < points[0]) {
            return contradiction("points", "max_points", format!("{} is above {most}", points[0]));
        }
        if let Some(axis) = Axis::BOTH.into_iter().find(|&axis| self.exact_degree && points[axis] <= self.degree[axis])
        {
            let (degree, count) = (self.degree[axis], points[axis]);
            let why = format!("degree {degree} takes at least {} control points, not {count}", degree + 1);
            return contradiction("points", "exact_degree", why);
        }
        if let Some([start, end]) = self.ends {
            let taken = start.points().saturating_add(end.points());
            if taken > fewest {
                let why = format!("the ends {start},{end} take {taken} control points, but there are {fewest}");
                return contradiction("points", "ends", why);
            }
        }
        Ok(())
    }

    /// As `check`, for a call that returns Bézier pieces.
    pub(super) fn check_for_pieces(&self) -> Result<()> {
        self.check()?;
        if self.points.is_some() {
            let why = "the degree of a piece or a triangle decides its number of control points";
            return contradiction("points", "a reduction to Bézier pieces", why.into());
        }
        Ok(())
    }

    /// As `check`, for a call that returns one Bézier piece.
    pub(super) fn check_for_one_piece(&self) -> Result<()> {
        self.check()?;
        if self.geometric {
            let why = "its result has no map of the parameters; reduce it as a spline or to pieces";
            return contradiction("geometric", "a reduction to one Bézier piece", why.into());
        }
        match first_given(&[("points", self.points.is_some()), ("simplify", self.simplify)]) {
            Some(name) => contradiction(name, "a reduction to one Bézier piece", "it has no knots to choose".into()),
            None => Ok(()),
        }
    }

    /// Refuses the options that a fixed linear map cannot honour.
    pub(super) fn check_for_plan(&self) -> Result<()> {
        let searches = [
            ("points", self.points.is_some()),
            ("simplify", self.simplify),
            ("high effort", self.effort == Effort::High),
            ("keep_convex", self.keep_convex),
            ("geometric", self.geometric),
        ];
        if let Some(name) = first_given(&searches) {
            fail!(Unsupported, "a plan applies one fixed operator, so it takes no {name}; reduce one spline at a time");
        }
        Ok(())
    }

    /// Checks that one piece of the shape `target` is within `max_points`.
    pub(super) fn check_points(&self, target: Shape) -> Result<()> {
        let (kind, count) = (target.kind(), target.count());
        if let Some(most) = self.max_points.filter(|&most| count > most) {
            fail!(Unattainable, "the {kind} needs {count} control points, but max_points is {most}");
        }
        Ok(())
    }

    /// The most control points that `max_angle` may ask for, where the tolerance alone needs `points`. A lower
    /// `max_points` does not count here, since this is held against forecasts, which may be too high.
    pub(super) fn most_points_for_angle(&self, points: usize) -> usize {
        points.saturating_mul(GROWTH_FOR_ANGLE).max(POINTS_FOR_ANGLE).max(self.max_points.unwrap_or(0))
    }

    /// Refuses an angle that takes at least `needed` control points, and probably `forecast`, if `most` are allowed.
    pub(super) fn admit_for_angle(&self, needed: f64, forecast: f64, most: usize) -> Result<()> {
        if needed > most as f64 {
            let most = self.max_points.unwrap_or(most);
            let limit = if self.max_points.is_some() { "max_points is" } else { "without max_points the limit is" };
            fail!(
                LimitExceeded,
                "max_angle needs about {:.1e} control points, but {limit} {most}",
                forecast.max(needed)
            );
        }
        Ok(())
    }
}

/// The name of the first option that is set.
fn first_given(options: &[(&'static str, bool)]) -> Option<&'static str> {
    options.iter().find(|(_, is_given)| *is_given).map(|&(name, _)| name)
}

/// The command finds the two names by the wording of this message, to show them as its flags.
#[cold]
fn contradiction(first: &str, second: &str, why: String) -> Result<()> {
    fail!(Unsupported, "{first} and {second} contradict each other: {why}")
}

impl std::fmt::Display for End {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Free => formatter.pad("free"),
            Self::G1 => formatter.pad("g1"),
            Self::C(order) => formatter.pad(&format!("c{order}")),
        }
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Optimal => "optimal",
            Self::Perturbation => "perturbation",
            Self::PseudoInverse => "pseudo-inverse",
            Self::Chebyshev => "chebyshev",
            Self::Hermite => "hermite",
            Self::Forrest => "forrest",
            Self::Farin => "farin",
            Self::Minimax => "minimax",
        })
    }
}
