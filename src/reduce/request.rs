//! Options resolved for one shape: the target degrees, and end conditions that the method defines.

use super::{End, Method, Options};
use crate::Result;
use crate::geometry::bezier::{EDGES, Shape, edge_indices};
use crate::kernel::{Axis, Side};

const C0: End = End::C(0);

/// Everything that decides an operator.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub(super) source: Shape,
    pub(super) target: Shape,
    pub(super) method: Method,
    /// The conditions at the start and the end of u and of v.
    pub(super) ends: [[End; 2]; 2],
}

impl Request {
    /// Checks that the method defines the ends. `weighted` names the directions from which weights are to be removed.
    pub(super) fn new(source: Shape, weighted: [bool; 2], options: &Options) -> Result<Self> {
        options.check()?;
        let (method, old) = (options.method, source.degrees());
        let target = source.with_degrees(options.target_degrees(old, weighted));
        let degrees = target.degrees();
        let ends = degrees.map(|degree| options.ends.unwrap_or_else(|| method.own_ends(degree)));
        for axis in source.axes() {
            let approximated = weighted[axis] || degrees[axis] < old[axis];
            method.check_ends(source, ends[axis], approximated.then_some(degrees[axis]))?;
        }
        Ok(Self { source, target, method, ends })
    }

    /// The request for a curve along `axis`, such as a boundary.
    pub(super) fn along(self, axis: Axis) -> Self {
        let [source, target] = [self.source, self.target].map(|shape| Shape::Curve(shape.degrees()[axis]));
        Self { source, target, method: self.method, ends: [self.ends[axis]; 2] }
    }

    /// The lower of the source's and the target's degree in each direction.
    pub(super) fn lowest(self) -> Shape {
        self.source.with_degrees(Axis::BOTH.map(|axis| self.source.degrees()[axis].min(self.target.degrees()[axis])))
    }

    /// The boundaries of a surface that are reduced as curves of their own, as (axis along which it runs, side).
    pub(super) fn boundaries(self) -> impl Iterator<Item = (Axis, Side)> {
        let count = match self.source {
            Shape::Curve(_) => 0,
            Shape::Patch(..) => 4,
            Shape::Triangle(_) => 3,
        };
        EDGES.into_iter().take(count).filter(move |&(axis, side)| self.ends[axis.other()][side] != End::Free)
    }

    /// The places of the target's control points that lie on none of those boundaries.
    pub(super) fn interior(self) -> Vec<usize> {
        let fixed: Vec<usize> = self.boundaries().flat_map(|edge| boundary_places(self.target, edge)).collect();
        (0..self.target.count()).filter(|place| !fixed.contains(place)).collect()
    }

    /// What identifies the operator in the cache of a context.
    pub(super) fn key(self) -> [usize; 10] {
        let code = |end: End| if end == End::G1 { usize::MAX } else { end.points() };
        let ([n, p], [m, q], [a, b, c, d]) =
            (self.source.degrees(), self.target.degrees(), [0, 1, 2, 3].map(|i| code(self.ends[i / 2][i % 2])));
        let kind = self.source.directions() + usize::from(matches!(self.source, Shape::Triangle(_)));
        [kind, n, p, m, q, self.method as usize, a, b, c, d]
    }
}

/// The places of the control points on a boundary, which is named as in [`Request::boundaries`].
pub(super) fn boundary_places(shape: Shape, (axis, side): (Axis, Side)) -> Vec<usize> {
    match (shape, axis) {
        (Shape::Triangle(n), Axis::U) => (0..=n).map(|i| i * (i + 1) / 2 + side.index() * i).collect(),
        (Shape::Triangle(n), Axis::V) => (n * (n + 1) / 2..shape.count()).collect(),
        _ => edge_indices(shape.degrees().map(|degree| degree + 1), axis, side).collect(),
    }
}

impl Method {
    /// The conditions that apply at the target `degree` when the caller names none.
    pub(crate) fn own_ends(self, degree: usize) -> [End; 2] {
        let half = End::C(degree.saturating_sub(1) / 2);
        match self {
            Self::Optimal | Self::Minimax if degree >= 3 => [End::G1; 2],
            Self::Hermite => [End::C(degree / 2), half],
            Self::Forrest => [half; 2],
            _ => [C0; 2],
        }
    }

    /// `degree` is the target, or `None` for a direction that is left alone and so needs no room for the conditions.
    pub(super) fn check_ends(self, shape: Shape, ends: [End; 2], degree: Option<usize>) -> Result<()> {
        let both = |allowed: fn(End) -> bool| ends.into_iter().all(allowed);
        let parametric = both(|end| matches!(end, End::C(_)));
        let taken = ends[0].points().saturating_add(ends[1].points());
        let (free, triangle) = (ends == [End::Free; 2], matches!(shape, Shape::Triangle(_)));
        let (defined, choices) = match self {
            Self::Optimal | Self::Minimax => (true, ""),
            Self::Perturbation => (
                both(|end| matches!(end, C0 | End::G1)) || (free && shape.directions() == 2),
                "c0 and g1, and free all around a patch or triangle",
            ),
            Self::PseudoInverse => (both(|end| matches!(end, End::Free | End::C(0..=2))), "free, c0, c1 and c2"),
            Self::Chebyshev if triangle => (parametric, "c0, c1, c2 and higher on triangles"),
            Self::Chebyshev => (both(|end| end != End::G1), "free, c0, c1, c2 and higher"),
            Self::Hermite => (
                parametric && degree.is_none_or(|degree| taken == degree + 1),
                "cR,cP where R + P + 1 is the target degree",
            ),
            Self::Forrest => (
                parametric && degree.is_none_or(|degree| ends == self.own_ends(degree)),
                "cR at both ends, where R is (target degree - 1) / 2 rounded down",
            ),
            Self::Farin => (ends == [C0; 2], "c0"),
        };
        let [start, end] = ends;
        if !defined {
            fail!(Unsupported, "the method {self} does not define the ends {start},{end}; it defines {choices}");
        }
        let Some(degree) = degree else { return Ok(()) };
        require!(
            taken <= degree + 1,
            "the ends {start},{end} take {taken} control points, but degree {degree} has {}",
            degree + 1
        );
        if triangle && start != end {
            fail!(Unsupported, "the edges of a triangle need the same condition at both ends, not {start},{end}");
        }
        Ok(())
    }
}
