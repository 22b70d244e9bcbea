//! The fields of a surface, and what is proved about its curvature.

use super::field::{bezkit_field, bezkit_range_info};
use super::growable::Growable;
use super::{
    Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, free, required, unknown, unless_zero,
};
use crate::{Analysis, AnalysisOptions, Class, Convexity, CurvatureRange, Extremum, Region, SurfaceField};

/// A function of a surface X(u, v): one of BEZKIT_FIELD_*.
pub type bezkit_surface_field = i32;

/// Y = Xu x Xv, not normalised.
pub const BEZKIT_FIELD_NORMAL: bezkit_surface_field = 1;
/// Xu . Xu.
pub const BEZKIT_FIELD_E: bezkit_surface_field = 2;
/// Xu . Xv.
pub const BEZKIT_FIELD_F: bezkit_surface_field = 3;
/// Xv . Xv.
pub const BEZKIT_FIELD_G: bezkit_surface_field = 4;
/// Xuu . Y.
pub const BEZKIT_FIELD_L: bezkit_surface_field = 5;
/// Xuv . Y.
pub const BEZKIT_FIELD_M: bezkit_surface_field = 6;
/// Xvv . Y.
pub const BEZKIT_FIELD_N: bezkit_surface_field = 7;
/// The Gaussian curvature k1 k2.
pub const BEZKIT_FIELD_GAUSSIAN: bezkit_surface_field = 8;
/// (k1 - k2)^2, which is zero at umbilics.
pub const BEZKIT_FIELD_UMBILIC: bezkit_surface_field = 9;
/// k1^2 + k2^2, which is zero at flat points.
pub const BEZKIT_FIELD_FLAT: bezkit_surface_field = 10;

/// What an analysis has found out about one surface. It never changes.
pub struct bezkit_analysis(Analysis);

/// How closely an analysis looks. Call bezkit_analysis_options_init() first.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_analysis_options {
    /// Set by bezkit_analysis_options_init().
    pub size: usize,
    /// A Gaussian curvature below this in magnitude counts as zero, and so does a principal curvature below its square
    /// root. The default of 0 stands for 1e-6 over the squared diagonal of the box around the control points.
    pub tolerance: f64,
    /// How near the ranges are to the true ones, as a fraction of their largest magnitude. The default is 0.01.
    pub accuracy: f64,
}

unsafe impl Growable for bezkit_analysis_options {
    const SIZES: &[usize] = &[std::mem::offset_of!(Self, accuracy) + size_of::<f64>()];

    fn defaults() -> Self {
        Self { size: 0, tolerance: 0.0, accuracy: AnalysisOptions::default().accuracy }
    }
}

/// The kind of all regular points of a surface: one of BEZKIT_CLASS_*.
pub type bezkit_class = i32;

/// Rounding hides the answer, or there is no regular point.
pub const BEZKIT_CLASS_UNDECIDED: bezkit_class = 0;
/// The Gaussian curvature is positive.
pub const BEZKIT_CLASS_ELLIPTIC: bezkit_class = 1;
/// The Gaussian curvature is negative.
pub const BEZKIT_CLASS_HYPERBOLIC: bezkit_class = 2;
/// The Gaussian curvature is within the tolerance of zero, but the surface is not flat.
pub const BEZKIT_CLASS_PARABOLIC: bezkit_class = 3;
/// Both principal curvatures are within the square root of the tolerance of zero.
pub const BEZKIT_CLASS_FLAT: bezkit_class = 4;
/// There are points of more than one kind.
pub const BEZKIT_CLASS_MIXED: bezkit_class = 5;

/// Whether a surface is locally convex, so that it bends to one side only, creases included: one of BEZKIT_CONVEX_*.
pub type bezkit_convexity = i32;

/// Neither answer could be proved. BEZKIT_REGIONS_DOUBT tells where.
pub const BEZKIT_CONVEX_UNDECIDED: bezkit_convexity = 0;
/// The surface is proved convex within the tolerance, except in the thin singular strips beside poles.
pub const BEZKIT_CONVEX_YES: bezkit_convexity = 1;
/// The surface is not convex, and `witness` in bezkit_analysis_info is a point that shows it.
pub const BEZKIT_CONVEX_NO: bezkit_convexity = 2;

/// A list of boxes in (u, v) that an analysis has found: one of BEZKIT_REGIONS_*.
pub type bezkit_regions = i32;

/// The boxes hold all regular points where (k1 - k2)^2 is below a quarter of the tolerance.
pub const BEZKIT_REGIONS_UMBILIC: bezkit_regions = 1;
/// The boxes hold all regular points where k1^2 + k2^2 is below a quarter of the tolerance.
pub const BEZKIT_REGIONS_FLAT: bezkit_regions = 2;
/// The boxes hold the poles, and all other points where the normal vanishes or cannot be told from zero.
pub const BEZKIT_REGIONS_SINGULAR: bezkit_regions = 3;
/// The boxes hold the places where convexity is undecided.
pub const BEZKIT_REGIONS_DOUBT: bezkit_regions = 4;

/// Proved bounds on a curvature.
#[repr(C)]
pub struct bezkit_curvature_info {
    /// The lower and upper bound over the whole surface. One is infinite if there is none near a singular place.
    pub bounds: [f64; 2],
    /// The bounds outside the singular regions.
    pub regular: bezkit_range_info,
    /// 1 if `regular` has the accuracy that was asked for. It is a true bound in any case.
    pub is_accurate: i32,
    /// Always 0.
    pub reserved: i32,
}

/// What an analysis has proved. Curvature is positive where the surface bends towards Xu x Xv.
#[repr(C)]
pub struct bezkit_analysis_info {
    /// The kind of the points outside the singular regions.
    pub point_class: bezkit_class,
    /// Whether the surface is convex.
    pub convexity: bezkit_convexity,
    /// If it is not convex, the (u, v) of a saddle or of a point that bends against the rest. Otherwise zeros.
    pub witness: [f64; 2],
    /// The curvature tolerance that was used.
    pub tolerance: f64,
    /// No radius of curvature outside the singular regions is smaller. Creases do not count.
    pub smallest_radius: f64,
    /// The Gaussian curvature.
    pub gaussian: bezkit_curvature_info,
    /// The mean curvature.
    pub mean: bezkit_curvature_info,
    /// From the least of the lower principal curvature to the greatest of the higher.
    pub principal: bezkit_curvature_info,
}

/// A smallest radius or an extreme angle: proved bounds on it, and where it was found.
#[repr(C)]
#[derive(Default)]
pub struct bezkit_extremum_info {
    /// The true figure is at least this.
    pub low: f64,
    /// The true figure is at most this. It is infinite for a radius if nothing is proved to bend.
    pub high: f64,
    /// The (u, v) of a place whose figure lies between the two bounds.
    pub parameters: [f64; 2],
    /// The point there.
    pub point: [f64; 3],
    /// 0 if there is no such figure. All else is then 0 too.
    pub is_present: i32,
    /// 1 if the place is next to a singular one, such as the apex of a cone. The figure may go on changing towards that.
    pub is_beside_singular: i32,
}

impl From<Option<Extremum>> for bezkit_extremum_info {
    fn from(found: Option<Extremum>) -> Self {
        let Some(Extremum { low, high, parameters, point, is_beside_singular }) = found else { return Self::default() };
        Self { low, high, parameters, point, is_present: 1, is_beside_singular: is_beside_singular.into() }
    }
}

impl From<CurvatureRange> for bezkit_curvature_info {
    fn from(CurvatureRange { bounds, regular, accurate }: CurvatureRange) -> Self {
        Self { bounds, regular: regular.into(), is_accurate: accurate.into(), reserved: 0 }
    }
}

/// Computes a field of a surface of dimension 3, exact but for rounding, with a piece for each span. Where the normal
/// vanishes, so does the denominator of a curvature. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a curve or another dimension; BEZKIT_LIMIT_EXCEEDED for a field above degree 500.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_field(
    context: Option<&bezkit_context>,
    surface: Option<&bezkit_geometry>,
    kind: bezkit_surface_field,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, surface) = (Out::new("result", result)?, bezkit_geometry::get("surface", surface)?);
        let kind = match kind {
            BEZKIT_FIELD_NORMAL => SurfaceField::Normal,
            BEZKIT_FIELD_E => SurfaceField::E,
            BEZKIT_FIELD_F => SurfaceField::F,
            BEZKIT_FIELD_G => SurfaceField::G,
            BEZKIT_FIELD_L => SurfaceField::L,
            BEZKIT_FIELD_M => SurfaceField::M,
            BEZKIT_FIELD_N => SurfaceField::N,
            BEZKIT_FIELD_GAUSSIAN => SurfaceField::Gaussian,
            BEZKIT_FIELD_UMBILIC => SurfaceField::Umbilic,
            BEZKIT_FIELD_FLAT => SurfaceField::Flat,
            _ => Err(unknown("kind", kind, "FIELD"))?,
        };
        result.give(bezkit_field(surface.field(kind, cx)?))
    })
}

/// Fills `options` with the defaults. Pass `sizeof *options`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know, as from a newer header.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_analysis_options_init(
    options: *mut bezkit_analysis_options,
    size: usize,
) -> bezkit_status {
    boundary(None, |_| unsafe { Ok(Growable::init(options, size)?) })
}

/// Proves the ranges of curvature, the class and the convexity of a surface of dimension 3, and finds its umbilics,
/// flat points and singular places. `options` may be NULL. Free `result` with bezkit_analysis_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a curve or another dimension; BEZKIT_INVALID_INPUT for an option out of range, or a
/// surface that is one point; BEZKIT_LIMIT_EXCEEDED if its fields are above degree 500.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_analyze(
    context: Option<&bezkit_context>,
    surface: Option<&bezkit_geometry>,
    options: *const bezkit_analysis_options,
    result: *mut *mut bezkit_analysis,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (surface, result) = (bezkit_geometry::get("surface", surface)?, Out::new("result", result)?);
        let given = bezkit_analysis_options::load_or_defaults(options)?;
        let options = AnalysisOptions { tolerance: unless_zero(given.tolerance), accuracy: given.accuracy };
        result.give(bezkit_analysis(surface.analyze(&options, cx)?))
    })
}

/// Frees the analysis. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_analysis_free(analysis: *mut bezkit_analysis) {
    unsafe { free(analysis) }
}

/// Fills `info` with the class, the convexity and the ranges of curvature.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_analysis_describe(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_analysis>,
    info: *mut bezkit_analysis_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let analysis = &required("analysis", analysis)?.0;
        let (convexity, witness) = match analysis.convexity {
            Convexity::Yes => (BEZKIT_CONVEX_YES, [0.0; 2]),
            Convexity::No(witness) => (BEZKIT_CONVEX_NO, witness),
            Convexity::Undecided(_) => (BEZKIT_CONVEX_UNDECIDED, [0.0; 2]),
        };
        Out::new("info", info)?.set(bezkit_analysis_info {
            point_class: match analysis.class {
                Class::Undecided => BEZKIT_CLASS_UNDECIDED,
                Class::Elliptic => BEZKIT_CLASS_ELLIPTIC,
                Class::Hyperbolic => BEZKIT_CLASS_HYPERBOLIC,
                Class::Parabolic => BEZKIT_CLASS_PARABOLIC,
                Class::Flat => BEZKIT_CLASS_FLAT,
                Class::Mixed => BEZKIT_CLASS_MIXED,
            },
            convexity,
            witness,
            tolerance: analysis.tolerance,
            smallest_radius: analysis.smallest_radius,
            gaussian: analysis.gaussian.into(),
            mean: analysis.mean.into(),
            principal: analysis.principal.into(),
        })
    })
}

/// Fills `info` with the smallest radius outside the singular regions. It is absent if the surface has no area.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_analysis_radius(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_analysis>,
    info: *mut bezkit_extremum_info,
) -> bezkit_status {
    boundary(context, |_| unsafe { Out::new("info", info)?.set(required("analysis", analysis)?.0.radius.into()) })
}

/// Writes a list of boxes, four numbers to each: the first and the last u, then the first and the last v.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_analysis_regions(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_analysis>,
    kind: bezkit_regions,
    boxes: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let analysis = &required("analysis", analysis)?.0;
        let regions: &[Region] = match (kind, &analysis.convexity) {
            (BEZKIT_REGIONS_UMBILIC, _) => &analysis.umbilics,
            (BEZKIT_REGIONS_FLAT, _) => &analysis.flat_points,
            (BEZKIT_REGIONS_SINGULAR, _) => &analysis.singular,
            (BEZKIT_REGIONS_DOUBT, Convexity::Undecided(regions)) => regions,
            (BEZKIT_REGIONS_DOUBT, _) => &[],
            _ => Err(unknown("kind", kind, "REGIONS"))?,
        };
        Buffer::new("boxes", boxes, capacity, size)?.write(regions.as_flattened().as_flattened())
    })
}
