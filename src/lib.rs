//! CAD systems accept different polynomial degrees, so geometry has to be approximated on its way between them. bezkit
//! reduces Bézier and NURBS curves, patches and triangles to a lower degree, and it proves how far they moved:
//!
//! ```text
//! |result(t) − source(t)| ≤ bound ≤ tolerance     at every parameter t, rounding included
//! ```
//!
//! A call that cannot meet the tolerance returns an [`Error`] that says why. The library never prints.
//!
//! # Reducing a spline
//!
//! A [`Spline`] is a NURBS curve or surface: its [`Knots`] in each direction, its control points as one flat list of
//! coordinates, and perhaps weights. [`Options`] say what the result must be like, and a [`Context`] holds the threads,
//! the memory limit and the progress callback that a call may use.
//!
//! ```
//! use bezkit::{Context, Knots, Options, Spline};
//!
//! let knots = Knots::clamped_uniform(5, 6)?;
//! let points = vec![0.0, 0.0, 1.0, 3.0, 2.0, -2.0, 3.0, 2.0, 4.0, -3.0, 5.0, 0.0];
//! let quintic = Spline::new(vec![knots], 2, points, None)?;
//!
//! let cx = Context::new();
//! let cubic = quintic.reduce(&Options::new(3, Some(1e-3)), &cx)?;
//! assert_eq!(cubic.spline.knots()[0].degree(), 3);
//! assert!(cubic.bound <= 1e-3);
//!
//! // By default the parameterisation stays, so the bound holds between the points at any one parameter.
//! let (before, after) = (quintic.evaluate(&[0.3])?, cubic.spline.evaluate(&[0.3])?);
//! assert!((before[0] - after[0]).hypot(before[1] - after[1]) <= cubic.bound);
//! # Ok::<(), bezkit::Error>(())
//! ```
//!
//! # Converting a file
//!
//! [`cad::convert`] reduces the splines of a STEP, IGES or DXF file and leaves the rest of the file as it is. It
//! returns the new bytes, and a record of what became of each spline.
//!
//! ```no_run
//! use bezkit::{Context, Options, cad};
//!
//! let file = std::fs::read("part.stp")?;
//! let conversion = cad::convert(&file, &Options::new(3, Some(cad::DEFAULT_TOLERANCE)), None, &Context::new())?;
//! conversion.records.iter().for_each(|record| println!("{:?}", record.outcome));
//! std::fs::write("cubic.stp", conversion.bytes)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to go next
//!
//! A [`Bezier`] is one curve, patch or triangle without knots. A [`Geometry`] is either of the two kinds,
//! spline or Bézier, and has the operations that apply to both.
//!
//! | To | Use |
//! |---|---|
//! | Get separate Bézier pieces instead of one spline | [`Geometry::reduce_to_pieces`] |
//! | Save points by letting the parameters slide | [`Options::geometric`], and the result's [`ParameterMap`] |
//! | Reduce one Bézier piece without splitting it | [`Bezier::reduce`], by any [`Method`] |
//! | Reduce millions of pieces of one shape | [`Plan`] |
//! | Keep the degree, and drop needless knots | [`Spline::remove_knots`] |
//! | Prove how far apart two shapes are | [`Spline::distance`], or [`Spline::matching`] if their parameters differ |
//! | Evaluate points, derivatives and curvature | [`Spline::sample`] |
//! | Build conics, or a spline through points | [`Spline::conic`], [`Spline::interpolate`] |
//! | Add, multiply and differentiate whole patches | [`Field`], or [`PiecewiseField`] for splines |
//! | Find draft lines, silhouettes and plane sections | [`Geometry::isophotes`], [`Geometry::sections`] |
//! | Prove the smallest radius and the inflections of a curve | [`Geometry::analyze_curve`] |
//! | Prove the curvature and convexity of a surface | [`Geometry::analyze`] |
//! | Make a mesh within a proved distance | [`Geometry::mesh`] |
//! | Read and write files | [`cad`], [`text`], [`obj`], [`svg`] |
//!
//! The same library has a C interface, a C++ header, and packages for Python and .NET. The folder `docs` of the
//! repository has the manual: `guarantee.md` explains the proofs, and `architecture.md` maps the source.
#![deny(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

// The layers, from the bottom up. A module uses only those listed before it.
#[macro_use]
mod error;
mod kernel;
mod geometry;
mod algebra;
mod certify;
mod reduce;
mod model;
mod tessellate;
mod analysis;
mod drawing;
mod formats;
pub mod cad;
mod ffi;

pub use algebra::{Field, Formula, PiecewiseField, Region, Symbolic};
pub use analysis::{
    Analysis, AnalysisOptions, Class, Convexity, CurvatureRange, CurveAnalysis, Extremum, LevelCurve, Light,
    SurfaceField,
};
pub use certify::Distance;
pub use certify::range::{Range, Sign};
pub use certify::roots::{Root, RootKind};
pub use drawing::svg;
pub use error::{Error, Message, Result};
pub use formats::{obj, text};
pub use geometry::bezier::{Bezier, Shape};
pub use geometry::construct::{Conic, Continuity, Edge, Form, Interpolation, Joint, JointTolerance, Spacing};
pub use geometry::evaluate::{Parameters, Quantity};
pub use geometry::spline::{Geometry, Knots, ParameterMap, Spline};
pub use kernel::{Context, MAX_DEGREE};
pub use reduce::{
    Effort, End, Matching, Method, Options, Piece, Plan, Reduced, ReducedBezier, Splitting, SquaredError,
};
pub use tessellate::{Mesh, Polyline, Stepping};

#[cfg(test)]
#[test]
fn vector_and_scalar_instructions_give_the_same_bits() {
    let items = text::read(include_bytes!("../tests/data/hard.txt"), &Context::new()).unwrap();
    let results = |without_avx: bool| {
        kernel::simd::WITHOUT_AVX.set(without_avx);
        let (cx, mut results) = (&Context::new(), Vec::new());
        for item in &items {
            let Geometry::Spline(spline) = &item.geometry else { continue };
            let middles = spline.knots().iter().map(Knots::domain).map(|[start, end]| 0.4 * start + 0.6 * end);
            let place: Vec<_> = middles.collect();
            let jets =
                [1, 3].map(|order| spline.sample(Parameters::List(&place), Quantity::Derivatives(order), cx).unwrap());
            let requests = [(2, false), (3, false), (4, false), (3, true)];
            let options = requests.map(|(degree, geometric)| Options { geometric, ..Options::new(degree, Some(1e-3)) });
            results.push((jets, options.map(|options| spline.reduce(&options, cx).unwrap())));
        }
        results
    };
    assert!(results(false) == results(true));
}
