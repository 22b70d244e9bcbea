//! The continuity of joints.
#![allow(dead_code, reason = "some constants serve only the header")]

use super::{Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, choice};
use crate::{Edge, Joint, JointTolerance};

/// An end of a curve or an edge of a surface: one of BEZKIT_EDGE_*.
pub type bezkit_edge = i32;

/// The start of a curve, or the edge where u is least.
pub const BEZKIT_EDGE_U_START: bezkit_edge = 0;
/// The end of a curve, or the edge where u is greatest.
pub const BEZKIT_EDGE_U_END: bezkit_edge = 1;
/// The edge where v is least.
pub const BEZKIT_EDGE_V_START: bezkit_edge = 2;
/// The edge where v is greatest.
pub const BEZKIT_EDGE_V_END: bezkit_edge = 3;

/// One of BEZKIT_CONTINUITY_*. Each class includes those below it, except that a G2 joint need not be C1.
pub type bezkit_continuity = i32;

/// There is a gap.
pub const BEZKIT_CONTINUITY_NONE: bezkit_continuity = 0;
/// The points agree.
pub const BEZKIT_CONTINUITY_C0: bezkit_continuity = 1;
/// The points agree, and so do the tangents or tangent planes, without turning back.
pub const BEZKIT_CONTINUITY_G1: bezkit_continuity = 2;
/// The points agree, and so do the first derivatives across the joint.
pub const BEZKIT_CONTINUITY_C1: bezkit_continuity = 3;
/// The joint is G1, and the curvatures agree.
pub const BEZKIT_CONTINUITY_G2: bezkit_continuity = 4;
/// The joint is C1, and the second derivatives across it agree.
pub const BEZKIT_CONTINUITY_C2: bezkit_continuity = 5;

/// The class of a joint, and the largest differences that were found along it.
#[repr(C)]
pub struct bezkit_joint_info {
    /// The distance between the points.
    pub gap: f64,
    /// The angle between the directions in which the joint is crossed, from 0 to pi.
    pub angle: f64,
    /// The relative difference of the first derivatives.
    pub first_derivative: f64,
    /// The relative difference of the curvature vectors. It is infinite if one of them is not defined.
    pub curvature: f64,
    /// The relative difference of the second derivatives.
    pub second_derivative: f64,
    /// The highest class that holds.
    pub continuity: bezkit_continuity,
    /// Always 0.
    pub reserved: i32,
}

/// Fills `info` with how two curves meet at their ends, or two surfaces along an edge. The tolerances are a `distance`,
/// an `angle` in radians, and a `relative` one for derivatives and curvature. Edges may run either way and with
/// different parameters, but must cover each other. The differences are measured at 2 * degree + 3 places a span.
///
/// Errors: BEZKIT_INVALID_INPUT for unlike shapes or dimensions, or an edge that does not exist; BEZKIT_UNSUPPORTED for a
/// triangle; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_joint(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    edge: bezkit_edge,
    other: Option<&bezkit_geometry>,
    other_edge: bezkit_edge,
    distance: f64,
    angle: f64,
    relative: f64,
    info: *mut bezkit_joint_info,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (info, edges) = (Out::new("info", info)?, [Edge::UStart, Edge::UEnd, Edge::VStart, Edge::VEnd]);
        let (edge, other_edge) =
            (choice("edge", edge, "EDGE", &edges)?, choice("other_edge", other_edge, "EDGE", &edges)?);
        let (spline, other) =
            (bezkit_geometry::spline("geometry", geometry)?, bezkit_geometry::spline("other", other)?);
        let found = spline.joint(edge, &other, other_edge, JointTolerance { distance, angle, relative }, cx)?;
        let Joint { gap, angle, first_derivative, curvature, second_derivative, .. } = found;
        let (continuity, reserved) = (found.continuity as bezkit_continuity, 0);
        info.set(bezkit_joint_info { gap, angle, first_derivative, curvature, second_derivative, continuity, reserved })
    })
}
