//! The curves and surfaces of a file, in the terms that both formats share.

use super::Node;
use crate::certify::derived::motion::{Course, Motion};
use crate::certify::derived::region::Region;
use crate::geometry::affine::Point;

/// A curve, as far as its speed and position are concerned.
pub(crate) enum Curve {
    Spline,
    /// A curve that stays in a ball, at a bounded speed, over a range of parameters no longer than `span`.
    Bounded {
        centre: Point,
        radius: f64,
        speed: f64,
        span: f64,
        course: Course,
        /// Points whose hull holds it, unless only the vertices of an edge say which part of it is used.
        hull: Vec<Point>,
    },
    /// `origin + t direction`, which some readers run along at another `speed`.
    Line {
        origin: Point,
        direction: Point,
        speed: f64,
    },
    /// `centre + a cosh(t) x + b sinh(t) y`, where `size` is the length of (a, b).
    Hyperbola {
        centre: Point,
        size: f64,
        course: Course,
    },
    /// `vertex + focal (t² x + 2 t y)`.
    Parabola {
        vertex: Point,
        focal: f64,
        course: Course,
    },
    /// A part of another curve, which may end at `points` or at `limits`. Its parameter may start again at those.
    Part {
        basis: Node,
        limits: [f64; 2],
        points: Vec<Point>,
    },
    Chain(Vec<Node>),
    Unknown,
}

/// A surface, as far as its derivatives are concerned.
pub(crate) enum Surface {
    Spline,
    Plane,
    /// The radius grows by `slope` for each unit of v. A cylinder has none.
    Cone {
        radius: f64,
        slope: f64,
    },
    /// A sphere has no major radius.
    Torus {
        major: f64,
        minor: f64,
    },
    /// A curve moved along a vector, or, if `to` is given, from its start to that point with parameters in [0, 1].
    Extrusion {
        curve: Node,
        length: f64,
        to: Option<Point>,
        motion: Option<Motion>,
    },
    /// The parameter of `curve` is the one along `axis`, and the other is the angle.
    Revolution {
        curve: Node,
        axis: usize,
        origin: Point,
        direction: Point,
    },
    Ruled([Node; 2]),
    Offset {
        basis: Node,
        distance: f64,
    },
    /// Another surface, enlarged by `scale`, which may end at `limits`. Its parameters may start again at those.
    Part {
        basis: Node,
        limits: Region,
        scale: f64,
    },
    Unknown,
}
