//! The options of a reduction, in a struct that can grow.
#![allow(dead_code, reason = "some constants serve only the header")]

use std::mem::offset_of;

use super::growable::Growable;
use super::{bezkit_status, boundary, choice, unless_zero};
use crate::{Effort, End, Method, Options, Result, Splitting};

/// What a result shares with its source at one end: one of BEZKIT_END_*, or any order k >= 0 for the point and the
/// first k derivatives.
pub type bezkit_end = i32;

/// The method chooses. The default method keeps G1 where the degree is high enough for that.
pub const BEZKIT_END_DEFAULT: bezkit_end = -3;
/// The end point and the direction of the tangent are kept.
pub const BEZKIT_END_G1: bezkit_end = -2;
/// Nothing is kept, so the end point may move.
pub const BEZKIT_END_FREE: bezkit_end = -1;
/// The end point is kept.
pub const BEZKIT_END_C0: bezkit_end = 0;
/// The end point and the first derivative are kept.
pub const BEZKIT_END_C1: bezkit_end = 1;
/// The end point and the first two derivatives are kept.
pub const BEZKIT_END_C2: bezkit_end = 2;

/// How one Bezier piece is reduced: one of BEZKIT_METHOD_*.
pub type bezkit_method = i32;

/// The best fit by least squares. This is the default.
pub const BEZKIT_METHOD_OPTIMAL: bezkit_method = 0;
/// The least change of the control points that lowers the degree by one, repeated.
pub const BEZKIT_METHOD_PERTURBATION: bezkit_method = 1;
/// The generalised inverse of degree elevation.
pub const BEZKIT_METHOD_PSEUDO_INVERSE: bezkit_method = 2;
/// A truncated Chebyshev series.
pub const BEZKIT_METHOD_CHEBYSHEV: bezkit_method = 3;
/// Interpolation of derivatives at the ends.
pub const BEZKIT_METHOD_HERMITE: bezkit_method = 4;
/// Solves the equations of degree elevation backwards, from each end up to the middle.
pub const BEZKIT_METHOD_FORREST: bezkit_method = 5;
/// Solves those equations backwards from each end, and blends the two results.
pub const BEZKIT_METHOD_FARIN: bezkit_method = 6;
/// Makes the largest error as small as it can be, to within 1%.
pub const BEZKIT_METHOD_MINIMAX: bezkit_method = 7;

/// Where a reduction to Bezier pieces splits: one of BEZKIT_SPLITTING_*.
pub type bezkit_splitting = i32;

/// Each piece of a curve is as long as the tolerance allows; surfaces are halved. The default.
pub const BEZKIT_SPLITTING_LONGEST: bezkit_splitting = 0;
/// A piece that misses the tolerance is halved.
pub const BEZKIT_SPLITTING_HALVING: bezkit_splitting = 1;

/// How long a reduction to one spline searches for few control points: one of BEZKIT_EFFORT_*.
pub type bezkit_effort = i32;

/// Least squares on knots that are spread by the error. The default.
pub const BEZKIT_EFFORT_FAST: bezkit_effort = 0;
/// The knots move freely, and the largest error is minimised. Only a watertight surface can get more points than with
/// BEZKIT_EFFORT_FAST.
pub const BEZKIT_EFFORT_HIGH: bezkit_effort = 1;

/// The choices in the order of their constants.
const METHODS: [Method; 8] = {
    use Method::*;
    [Optimal, Perturbation, PseudoInverse, Chebyshev, Hermite, Forrest, Farin, Minimax]
};
const SPLITTINGS: [Splitting; 2] = [Splitting::Longest, Splitting::Halving];
const EFFORTS: [Effort; 2] = [Effort::Fast, Effort::High];

/// The request of a reduction. Call bezkit_options_init(), then set `tolerance`, `no_split` or `points`, and what else
/// you need.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct bezkit_options {
    /// Set by bezkit_options_init().
    pub size: usize,
    /// The highest degree in u and in v, by default 3. Curves and triangles use the first entry.
    pub degree: [usize; 2],
    /// The most control points that the result may have, or 0 for no cap.
    pub max_points: usize,
    /// The largest distance from the source, at equal parameters unless `geometric` is set. It has no default.
    pub tolerance: f64,
    /// The largest angle, in radians, between tangents of curves or normals of surfaces, or 0 for none. It is proved.
    pub max_angle: f64,
    /// If not 0, nothing is split and no knot is added, and the bound tells the error. `tolerance` must then be 0.
    pub no_split: i32,
    /// If not 0, the result has no weights.
    pub polynomial: i32,
    /// If not 0, the result has exactly `degree`, rather than at most that.
    pub exact_degree: i32,
    /// If not 0, each boundary of a surface is reduced from that boundary alone, so that neighbours still meet.
    pub watertight: i32,
    /// The conditions at the start and the end of each direction. Set both or neither.
    pub ends: [bezkit_end; 2],
    /// How one Bezier piece is reduced.
    pub method: bezkit_method,
    /// Where a reduction to Bezier pieces splits.
    pub splitting: bezkit_splitting,
    /// The order of continuity that a spline result must have at every knot, or -1 (the default) to follow the source.
    pub continuity: i32,
    /// Must be 0.
    pub reserved: i32,
    /// The numbers of control points in u and in v that the result must have, or two zeros. The bound then tells the
    /// error, and `tolerance` must be 0. A curve uses the first entry. If only that is set, it stands for both.
    pub points: [usize; 2],
    /// How long to search for a spline with few control points.
    pub effort: bezkit_effort,
    /// If not 0, what conforms already is refitted too, wherever that saves control points. It needs a tolerance.
    pub simplify: i32,
    /// If not 0, a planar curve gains no inflection. It is proved.
    pub keep_convex: i32,
    /// Must be 0.
    pub reserved_2: i32,
    /// If not 0, the parameters slide along the shape, wherever that saves control points. The bound then holds between
    /// the source at t and the result at phi(t): see bezkit_map.
    pub geometric: i32,
    /// Must be 0.
    pub reserved_3: i32,
}

unsafe impl Growable for bezkit_options {
    const SIZES: &[usize] =
        &[offset_of!(Self, points), offset_of!(Self, geometric), offset_of!(Self, reserved_3) + size_of::<i32>()];

    fn defaults() -> Self {
        // The other fields start at 0, which is also the constant of the default method, splitting and effort.
        Self { degree: [3, 3], ends: [BEZKIT_END_DEFAULT; 2], continuity: -1, ..Self::default() }
    }
}

/// Fills `options` with the defaults. Pass `sizeof *options`, so that a later library, whose struct may be longer,
/// writes no more than yours holds.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know, as from a newer header.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_options_init(options: *mut bezkit_options, size: usize) -> bezkit_status {
    boundary(None, |_| unsafe { Ok(Growable::init(options, size)?) })
}

impl bezkit_options {
    /// Reads the options of a call that may split, where a forgotten tolerance must not be taken as a wish for none.
    pub(super) unsafe fn read(options: *const Self) -> Result<Options> {
        let (read, no_split) = unsafe { (Self::read_unsplit(options)?, Self::load(options)?.no_split != 0) };
        let is_decided = no_split || read.tolerance.is_some() || read.points.is_some();
        require!(is_decided, "options.tolerance is 0; set it, or set options.no_split");
        Ok(read)
    }

    /// Reads the options of a call that never splits, and so needs no tolerance.
    pub(super) unsafe fn read_unsplit(options: *const Self) -> Result<Options> {
        let given = unsafe { Self::load(options)? };
        require!(given.reserved == 0, "options.reserved is {}, but must be 0", given.reserved);
        require!(given.reserved_2 == 0, "options.reserved_2 is {}, but must be 0", given.reserved_2);
        require!(given.reserved_3 == 0, "options.reserved_3 is {}, but must be 0", given.reserved_3);
        let (tolerance, no_split) = (given.tolerance, given.no_split != 0);
        require!(!no_split || tolerance == 0.0, "options.tolerance is {tolerance:?}, but must be 0 with no_split");
        if no_split && given.points != [0; 2] {
            fail!(Unsupported, "points and no_split contradict each other: the first places new knots");
        }
        require!(given.continuity >= -1, "options.continuity is {}, but must be at least -1", given.continuity);
        let options = Options {
            degree: given.degree,
            tolerance: unless_zero(tolerance),
            polynomial: given.polynomial != 0,
            exact_degree: given.exact_degree != 0,
            ends: match given.ends {
                [BEZKIT_END_DEFAULT, BEZKIT_END_DEFAULT] => None,
                [start, finish] => Some([end(0, start)?, end(1, finish)?]),
            },
            method: choice("options.method", given.method, "METHOD", &METHODS)?,
            continuity: given.continuity.try_into().ok(),
            max_points: unless_zero(given.max_points),
            max_angle: unless_zero(given.max_angle),
            watertight: given.watertight != 0,
            splitting: choice("options.splitting", given.splitting, "SPLITTING", &SPLITTINGS)?,
            effort: choice("options.effort", given.effort, "EFFORT", &EFFORTS)?,
            simplify: given.simplify != 0,
            points: match given.points {
                [0, 0] => None,
                [count, 0] => Some([count; 2]),
                counts => Some(counts),
            },
            keep_convex: given.keep_convex != 0,
            geometric: given.geometric != 0,
        };
        options.check().map(|()| options)
    }
}

fn end(index: usize, end: bezkit_end) -> Result<End> {
    Ok(match end {
        BEZKIT_END_G1 => End::G1,
        BEZKIT_END_FREE => End::Free,
        0.. => End::C(end as usize),
        BEZKIT_END_DEFAULT => fail!(InvalidInput, "options.ends[{index}] is the default, but the other end is not"),
        _ => fail!(InvalidInput, "options.ends[{index}] is {end}, but must be an order or one of BEZKIT_END_*"),
    })
}
