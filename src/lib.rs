//! Reduces Bézier and NURBS curves, patches and triangles to a lower degree within a proved tolerance.
#![deny(unsafe_code)]

// The layers, from the bottom up. A module uses only those listed before it.
#[macro_use]
mod error;

mod kernel;

mod bezier;

mod spline;

mod arithmetic;

mod evaluate;

mod certify;

mod reduce;

mod construct;
mod segment;

mod interrogate;
mod tessellate;

mod exchange;

mod ffi;

pub use arithmetic::{Field, Formula, PiecewiseField, Region, Symbolic};
pub use bezier::{Bezier, Shape};
pub use certify::Distance;
pub use certify::range::{Range, Sign};
pub use construct::{Conic, Continuity, Edge, Form, Interpolation, Joint, JointTolerance, Spacing};
pub use error::{Error, Message, Result};
pub use evaluate::{Parameters, Quantity};
pub use exchange::cad;
pub use exchange::obj;
pub use exchange::svg;
pub use exchange::text;
pub use interrogate::{Analysis, AnalysisOptions, Class, Convexity, CurvatureRange, LevelCurve, Light, SurfaceField};
pub use kernel::{Context, MAX_DEGREE};
pub use reduce::{End, Method, Options, Splitting};
pub use reduce::{Plan, ReducedBezier, SquaredError};
pub use segment::Piece;
pub use segment::Reduced;
pub use spline::{Geometry, Knots, Spline};
pub use tessellate::{Mesh, Polyline, Stepping};

#[cfg(test)]
#[test]
fn vector_and_scalar_instructions_give_the_same_bits() {
    let items = text::read(include_bytes!("../tests/data/hard.txt"), &Context::new()).unwrap();
    let results = |without_avx: bool| {
        kernel::vector::WITHOUT_AVX.set(without_avx);
        let (cx, mut results) = (&Context::new(), Vec::new());
        for item in &items {
            let Geometry::Spline(spline) = &item.geometry else { continue };
            let middles = spline.knots().iter().map(Knots::domain).map(|[start, end]| 0.4 * start + 0.6 * end);
            let place: Vec<_> = middles.collect();
            let jets =
                [1, 3].map(|order| spline.sample(Parameters::List(&place), Quantity::Derivatives(order), cx).unwrap());
            results.push((jets, [2, 3, 4].map(|degree| spline.reduce(&Options::new(degree, Some(1e-3)), cx).unwrap())));
        }
        results
    };
    assert!(results(false) == results(true));
}
