//! What a conversion does for a model as a whole, and what a comparison holds it against.

use std::mem::offset_of;

use super::growable::Growable;
use super::{bezkit_status, boundary, unless_zero};
use crate::Result;
use crate::cad::{ConvertOptions, GapLimit, KinkLimit};

/// What a conversion does for a model as a whole; docs/solids.md explains it. Call bezkit_convert_options_init() first.
/// Each field is 0 at first, which gives what bezkit_cad_convert() does. Lengths are in millimetres.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct bezkit_convert_options {
    /// Set by bezkit_convert_options_init().
    pub size: usize,
    /// The limit in degrees on the kink of smooth edges. A spline that cannot keep it fails. The default is a limit of
    /// 0.1 for which no spline fails: an edge that misses it gets a note.
    pub max_kink: f64,
    /// The limit on the distance of edges from their faces and vertices. A spline that cannot keep it fails. By default
    /// there is none besides the tolerance.
    pub max_gap: f64,
    /// The resolution for the new file to state. By default it stays.
    pub resolution: f64,
    /// As in bezkit_model_options.
    pub sewing: f64,
    /// 1 for no limit on kinks. `max_kink` must then be 0.
    pub no_max_kink: i32,
    /// 1 to limit the gaps of each part to the resolution that the source states for it. `max_gap` must then be 0.
    pub max_gap_is_resolution: i32,
    /// 1 to keep the curvature continuous across the edges where it is. A spline that cannot keep it fails.
    pub keep_curvature: i32,
    /// 1 to fit and prove a spline only where faces and edges use it: see bezkit_conversion_trimmed(). It needs a
    /// tolerance.
    pub trim: i32,
    /// Only for bezkit_cad_compare(): 1 if the second file's splines may have other parameters, as after a `geometric`
    /// conversion. Their points are then paired as by bezkit_geometry_matching().
    pub matches_parameters: i32,
    /// Must be 0.
    pub reserved: i32,
}

unsafe impl Growable for bezkit_convert_options {
    const SIZES: &[usize] = &[offset_of!(Self, matches_parameters), offset_of!(Self, reserved) + size_of::<i32>()];

    fn defaults() -> Self {
        Self::default()
    }
}

impl bezkit_convert_options {
    /// Reads the caller's struct, for which NULL stands for the defaults.
    pub(super) unsafe fn read(options: *const Self) -> Result<ConvertOptions> {
        let given = unsafe { Self::load_or_defaults(options)? };
        require!(given.reserved == 0, "options.reserved is {}, but must be 0", given.reserved);
        let max_kink = match (unless_zero(given.max_kink), given.no_max_kink != 0) {
            (None, false) => KinkLimit::Usual,
            (None, true) => KinkLimit::Off,
            (Some(degrees), false) => KinkLimit::Degrees(degrees),
            (Some(degrees), true) => fail!(InvalidInput, "max_kink is {degrees}, but must be 0 with no_max_kink"),
        };
        let max_gap = match (unless_zero(given.max_gap), given.max_gap_is_resolution != 0) {
            (None, false) => GapLimit::Off,
            (None, true) => GapLimit::Resolution,
            (Some(length), false) => GapLimit::Length(length),
            (Some(length), true) => {
                fail!(InvalidInput, "max_gap is {length}, but must be 0 with max_gap_is_resolution")
            }
        };
        let [keep_curvature, trim, matches_parameters] =
            [given.keep_curvature, given.trim, given.matches_parameters].map(|flag| flag != 0);
        let [resolution, sewing] = [given.resolution, given.sewing].map(unless_zero);
        Ok(ConvertOptions { max_kink, max_gap, keep_curvature, trim, resolution, sewing, matches_parameters })
    }
}

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_convert_options_init(
    options: *mut bezkit_convert_options,
    size: usize,
) -> bezkit_status {
    boundary(None, |_| unsafe { Ok(Growable::init(options, size)?) })
}
