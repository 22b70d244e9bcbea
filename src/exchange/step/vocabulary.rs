//! The entity types that are known to pass a change of a spline on without enlarging it, or to make no shape of it.
//! Any other type that refers to a spline, however indirectly, leaves that without a bound.

/// Whether it is geometry or topology that moves no more than what it refers to.
pub(super) fn is_plain(name: &[u8]) -> bool {
    matches!(
        name,
        b"ADVANCED_FACE"
            | b"BOUNDED_CURVE"
            | b"BOUNDED_SURFACE"
            | b"BOUNDED_SURFACE_CURVE"
            | b"CIRCLE"
            | b"CLOSED_SHELL"
            | b"COMPOSITE_CURVE_SEGMENT"
            | b"CONICAL_SURFACE"
            | b"CURVE_BOUNDED_SURFACE"
            | b"CYLINDRICAL_SURFACE"
            | b"DEGENERATE_TOROIDAL_SURFACE"
            | b"EDGE_CURVE"
            | b"EDGE_LOOP"
            | b"ELEMENTARY_SURFACE"
            | b"ELLIPSE"
            | b"FACE_BOUND"
            | b"FACE_OUTER_BOUND"
            | b"FACE_SURFACE"
            | b"FACETED_BREP"
            | b"INTERSECTION_CURVE"
            | b"LINE"
            | b"MANIFOLD_SOLID_BREP"
            | b"OPEN_SHELL"
            | b"ORIENTED_CLOSED_SHELL"
            | b"ORIENTED_EDGE"
            | b"ORIENTED_FACE"
            | b"ORIENTED_OPEN_SHELL"
            | b"ORIENTED_SURFACE"
            | b"PLANE"
            | b"POLY_LOOP"
            | b"REPARAMETRISED_COMPOSITE_CURVE_SEGMENT"
            | b"SEAM_CURVE"
            | b"SEAM_EDGE"
            | b"SPHERICAL_SURFACE"
            | b"SURFACE_CURVE"
            | b"SWEPT_SURFACE"
            | b"TOROIDAL_SURFACE"
            | b"VERTEX_LOOP"
            | b"VERTEX_POINT"
            | b"VERTEX_SHELL"
            | b"WIRE_SHELL"
    )
}

/// Whether it is a collection, a supertype, or a solid that a rigid motion sweeps.
pub(super) fn is_neutral(name: &[u8]) -> bool {
    matches!(
        name,
        b"ANNOTATION_FILL_AREA"
            | b"ANNOTATION_PLANE"
            | b"AXIS1_PLACEMENT"
            | b"AXIS2_PLACEMENT_2D"
            | b"BREP_WITH_VOIDS"
            | b"COMPOUND_REPRESENTATION_ITEM"
            | b"CONIC"
            | b"CONNECTED_EDGE_SET"
            | b"CONNECTED_FACE_SET"
            | b"CONNECTED_FACE_SUB_SET"
            | b"CURVE"
            | b"DRAUGHTING_CALLOUT"
            | b"EDGE"
            | b"EDGE_BASED_WIREFRAME_MODEL"
            | b"EXTRUDED_AREA_SOLID"
            | b"EXTRUDED_FACE_SOLID"
            | b"FACE"
            | b"FACE_BASED_SURFACE_MODEL"
            | b"FUNCTIONALLY_DEFINED_TRANSFORMATION"
            | b"GEOMETRIC_CURVE_SET"
            | b"GEOMETRIC_REPRESENTATION_ITEM"
            | b"GEOMETRIC_SET"
            | b"HYPERBOLA"
            | b"LOOP"
            | b"OPEN_PATH"
            | b"ORIENTED_PATH"
            | b"PARABOLA"
            | b"PATH"
            | b"PLACEMENT"
            | b"POINT"
            | b"POLYLINE"
            | b"REPRESENTATION_ITEM"
            | b"REVOLVED_AREA_SOLID"
            | b"REVOLVED_FACE_SOLID"
            | b"SHELL_BASED_SURFACE_MODEL"
            | b"SHELL_BASED_WIREFRAME_MODEL"
            | b"SOLID_MODEL"
            | b"SUBEDGE"
            | b"SUBFACE"
            | b"SURFACE"
            | b"SURFACE_PATCH"
            | b"SWEPT_AREA_SOLID"
            | b"SWEPT_FACE_SOLID"
            | b"TOPOLOGICAL_REPRESENTATION_ITEM"
            | b"VERTEX"
    )
}

/// Whether it belongs to a family of types that name, style, picture, measure or tessellate a shape.
pub(super) fn is_remark(name: &[u8]) -> bool {
    const STARTS: [&str; 9] = [
        "APPLIED_",
        "CAMERA_",
        "CC_DESIGN_",
        "CHARACTERIZED_",
        "CURVE_STYLE",
        "PRESENTATION_",
        "SURFACE_STYLE",
        "TESSELLATED_",
        "VALUE_RANGE",
    ];
    const ENDS: [&str; 17] = [
        "_ASSIGNMENT",
        "_ASSOCIATION",
        "_ASSOCIATION_WITH_PLACEHOLDER",
        "_ASSOCIATIVITY",
        "_ATTRIBUTE",
        "_CALLOUT",
        "_DIRECTED_DIMENSION",
        "_RELATIONSHIP",
        "_USAGE",
        "GEOMETRIC_VIEW",
        "INVISIBILITY",
        "TRIANGULATED_FACE",
        "ANGULAR_DIMENSION",
        "DIAMETER_DIMENSION",
        "LINEAR_DIMENSION",
        "ORDINATE_DIMENSION",
        "RADIUS_DIMENSION",
    ];
    STARTS.iter().any(|start| name.starts_with(start.as_bytes()))
        || ENDS.iter().any(|end| name.ends_with(end.as_bytes()))
}
