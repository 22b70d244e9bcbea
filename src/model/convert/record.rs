//! What became of each spline of a file.

use crate::Error;
use crate::geometry::spline::ParameterMap;

/// What became of one spline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The instance number in STEP, the number of the directory entry in IGES, or the handle in DXF, which the edges of
    /// one hatch share. It is the same in the new file.
    pub number: u64,
    /// The number as it is usually written: `#307` in STEP, `D391` in IGES, `#2F` in DXF, and `#2F:1` for the first
    /// spline edge of a hatch.
    pub name: String,
    /// Whether it is a curve in the parameters of a surface.
    pub in_parameter_space: bool,
    /// The degree of each direction before. There is none for a type of spline that is not supported.
    pub degree_in: Vec<usize>,
    /// The degree of each direction after.
    pub degree_out: Vec<usize>,
    /// The number of control points before.
    pub points_in: usize,
    /// The number of control points after.
    pub points_out: usize,
    /// Whether it has changed.
    pub outcome: Outcome,
    /// Whether the new spline has knots that some kernels may not tell apart, as [`crate::Reduced::crowded`] explains.
    pub crowded: bool,
    /// If the spline was trimmed, the range of each parameter on which its bound holds. The model uses no more of it.
    pub trimmed: Option<Vec<[f64; 2]>>,
    /// If a [`geometric`](crate::Options::geometric) conversion has changed its parameters, the map from the old to the new
    /// in each direction. Otherwise there are none.
    pub maps: Vec<ParameterMap>,
    /// If such a conversion has replaced it and kept its parameters, the reason, as in "a curve lies in its parameters".
    pub parameters_kept: Option<String>,
}

/// Whether a spline has changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// It conforms already, and no simpler form was asked for or found.
    Unchanged,
    /// It was replaced.
    Reduced {
        /// A proved bound on how far that moves the model, in millimetres. It includes the effect of scales and
        /// offsets, and for a parameter-space curve it is a distance on the surface.
        bound: f64,
    },
    /// It could not be converted, and was left as it was.
    Failed(Error),
}
