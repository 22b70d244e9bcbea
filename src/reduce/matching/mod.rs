//! The search for maps that pair the parameters of two shapes with nearby points. `certify` proves the distance under them.
//!
//! A `guide` pairs some parameters roughly. `feet` finds the nearest point of one shape to a point of the other, and
//! `interpolation` joins such feet by polynomials. A `pairing` does that for each direction.

mod feet;
mod guide;
mod interpolation;
mod pairing;

pub(super) use self::guide::Guide;
use self::pairing::Pairing;
use crate::certify::{self, Goal, Mapped};
use crate::error::unless_cancelled;
use crate::geometry::spline::{Geometry, ParameterMap, Spline};
use crate::kernel::check;
use crate::{Context, Error, Result};

/// Maps between the parameters of two shapes, and a proved bound on the distance under them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Matching {
    /// For each direction, the map φ from the first shape's parameter to the second's.
    pub maps: Vec<ParameterMap>,
    /// The first shape at t is nowhere further than this from the second at φ(t). So this also bounds the Hausdorff
    /// distance. Other maps might give less.
    pub bound: f64,
}

impl Spline {
    /// Finds maps onto the parameters of another curve or surface, and proves a bound on the distance under them.
    /// Domains, degrees, knots and weights may differ. The maps rise, so both shapes must run the same way from the same start.
    /// If the bound is just above a `tolerance`, the proof works harder to bring it below.
    ///
    /// ```
    /// # use bezkit::{Context, Knots, Spline};
    /// let line = Spline::new(vec![Knots::new(1, vec![0.0, 0.0, 1.0, 1.0])?], 2, vec![0.0, 0.0, 4.0, 0.0], None)?;
    /// let knots = Knots::new(2, vec![5.0, 5.0, 5.0, 7.0, 7.0, 7.0])?;
    /// let hasty = Spline::new(vec![knots], 2, vec![0.0, 0.5, 1.0, 0.5, 4.0, 0.5], None)?;
    /// assert!((0.5..0.51).contains(&line.matching(&hasty, None, &Context::new())?.bound));
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn matching(&self, other: &Self, tolerance: Option<f64>, cx: &Context) -> Result<Matching> {
        certify::check_alike([self.shape(), other.shape()], [self.dimension(), other.dimension()])?;
        tolerance.map_or(Ok(()), |tolerance| check::positive("tolerance", tolerance))?;
        if self == other {
            return Ok(Matching { maps: ParameterMap::identities(self), bound: 0.0 });
        }
        let proved = |maps: Vec<ParameterMap>| {
            let distance = |goal| certify::spline_distance(self, Mapped { spline: other, maps: &maps }, goal, cx);
            let mut found = distance(Goal::TIGHT)?;
            if let Some(tolerance) = tolerance.filter(|tolerance| (found.lower..found.upper).contains(tolerance)) {
                found.upper = found.upper.min(distance(Goal::decide(tolerance))?.upper);
            }
            Ok(Matching { maps, bound: found.upper })
        };
        let mut best: Result<Matching> = Err(Error::Unattainable("no map between the parameters was found".into()));
        for maps in Pairing::new([self, other], cx)?.search(cx)? {
            best = match (best, unless_cancelled(maps.and_then(proved))?) {
                (Ok(old), new) if !new.as_ref().is_ok_and(|new| new.bound < old.bound) => Ok(old),
                (_, new) => new,
            };
        }
        best
    }
}

impl Geometry {
    /// As [`Spline::matching`]. Triangles have no such maps, so they are taken at equal parameters.
    pub fn matching(&self, other: &Self, tolerance: Option<f64>, cx: &Context) -> Result<Matching> {
        match (self.as_spline()?, other.as_spline()?) {
            (Some(own), Some(other)) => own.matching(&other, tolerance, cx),
            _ => Ok(Matching { maps: Vec::new(), bound: self.distance(other, cx)?.upper }),
        }
    }
}

/// The maps from a source to a result that is about `distance` from it. A direction without a guide keeps its parameters.
pub(super) fn guided(
    splines: [&Spline; 2],
    guides: [Option<Guide>; 2],
    distance: f64,
    cx: &Context,
) -> Result<Vec<ParameterMap>> {
    let mut pairing = Pairing::new(splines, cx)?;
    pairing.maps(guides, distance * pairing.scale, cx)
}
