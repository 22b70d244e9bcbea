//! Reduces Bézier and NURBS curves, patches and triangles to a lower degree within a proved tolerance.
#![deny(unsafe_code)]

// The layers, from the bottom up. A module uses only those listed before it.
#[macro_use]
mod error;

mod kernel;

mod geometry;

mod algebra;

mod certify;

mod reduce;

mod model;

mod analysis;

mod tessellate;

mod drawing;

mod formats;

pub mod cad;

mod ffi;

pub use algebra::{Field, Formula, PiecewiseField, Region, Symbolic};
pub use analysis::{Analysis, AnalysisOptions, Class, Convexity, CurvatureRange, LevelCurve, Light, SurfaceField};
pub use certify::Distance;
pub use certify::range::{Range, Sign};
pub use drawing::svg;
pub use error::{Error, Message, Result};
pub use formats::{obj, text};
pub use geometry::bezier::{Bezier, Shape};
pub use geometry::construct::{Conic, Continuity, Edge, Form, Interpolation, Joint, JointTolerance, Spacing};
pub use geometry::evaluate::{Parameters, Quantity};
pub use geometry::spline::{Geometry, Knots, Spline};
pub use kernel::{Context, MAX_DEGREE};
pub use reduce::{End, Method, Options, Piece, Plan, Reduced, ReducedBezier, Splitting, SquaredError};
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
