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
            | b"CONNECTED_EDGE_SUB_SET"
            | b"CONNECTED_FACE_SET"
            | b"CONNECTED_FACE_SUB_SET"
            | b"CSG_SOLID"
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
            | b"SUBPATH"
            | b"SURFACE"
            | b"SURFACED_OPEN_SHELL"
            | b"SURFACE_PATCH"
            | b"SWEPT_AREA_SOLID"
            | b"SWEPT_FACE_SOLID"
            | b"TOPOLOGICAL_REPRESENTATION_ITEM"
            | b"VERTEX"
    )
}

/// Whether it names, styles, pictures, annotates, measures or tessellates a shape, or says how that may move.
pub(super) fn is_remark(name: &[u8]) -> bool {
    const NAMES: [&str; 20] = [
        "ANGLE_DIRECTION_REFERENCE",
        "ANGULAR_DIMENSION",
        "APLL_POINT_WITH_SURFACE",
        "AREA_IN_SET",
        "BACKGROUND_COLOUR",
        "CURVE_DIMENSION",
        "DATA_ENVIRONMENT",
        "DIAMETER_DIMENSION",
        "DIMENSION_CURVE_TERMINATOR",
        "DRAUGHTING_ELEMENTS",
        "DRAUGHTING_TITLE",
        "LINEAR_DIMENSION",
        "ORDINATE_DIMENSION",
        "PRODUCT_DEFINITION_SHAPE",
        "PROPERTY_DEFINITION",
        "QUALIFIED_REPRESENTATION_ITEM",
        "RADIUS_DIMENSION",
        "REQUIREMENT_ASSIGNED_OBJECT",
        "RESULTING_PATH",
        "TERMINATOR_SYMBOL",
    ];
    const STARTS: [&str; 17] = [
        "APPLIED_",
        "CAMERA_",
        "CC_DESIGN_",
        "CHARACTERIZED_",
        "COMPOSITE_TEXT",
        "CURVE_STYLE",
        "DRAWING_SHEET_",
        "FILL_AREA_STYLE",
        "KINEMATIC_",
        "MATERIAL_",
        "MECHANICAL_DESIGN_",
        "MECHANISM_",
        "PRESENTATION_",
        "SURFACE_STYLE",
        "TESSELLATED_",
        "TEXT_LITERAL",
        "VALUE_RANGE",
    ];
    const ENDS: [&str; 19] = [
        "_ASSIGNMENT",
        "_ASSOCIATION",
        "_ASSOCIATION_WITH_PLACEHOLDER",
        "_ASSOCIATIVITY",
        "_ATTRIBUTE",
        "_CALLOUT",
        "_DIRECTED_DIMENSION",
        "_LEADER_LINE",
        "_PAIR",
        "_PAIR_RANGE",
        "_PAIR_VALUE",
        "_PAIR_WITH_RANGE",
        "_RELATIONSHIP",
        "_USAGE",
        "GEOMETRIC_VIEW",
        "INVISIBILITY",
        "TESSELLATED_EDGE",
        "TESSELLATED_ITEM",
        "TRIANGULATED_FACE",
    ];
    NAMES.iter().any(|whole| name == whole.as_bytes())
        || STARTS.iter().any(|start| name.starts_with(start.as_bytes()))
        || ENDS.iter().any(|end| name.ends_with(end.as_bytes()))
}
