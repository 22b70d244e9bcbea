//! The kinds of entity that matter to a conversion.

/// A complex instance has the last of the kinds of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Other,
    /// Any other geometry, topology or unit.
    Geometry,
    /// An origin with directions, which are optional.
    Placement,
    Style,
    Point,
    /// Units and uncertainties.
    Context,
    /// A collection of items with a context.
    Representation,
    /// One that describes a shape, not a view or an annotation.
    Shape,
    /// The link between a part and an assembly.
    Relationship,
    /// A transformation that may scale.
    Operator,
    /// A transformed copy.
    Replica,
    Offset,
    Extrusion,
    Revolution,
    /// A sweep along a curve.
    Sweep,
    /// A curve in the parameters of a surface.
    Pcurve,
    SplineCurve,
    SplineSurface,
}

/// How the names of geometry, topology and units end.
const GEOMETRY: [&str; 12] = [
    "_CURVE", "_SURFACE", "_SEGMENT", "_EDGE", "_LOOP", "_BOUND", "_FACE", "_SHELL", "_BREP", "_UNIT", "_POINT", "_MAP",
];

impl Kind {
    /// The kind of a keyword in capitals.
    pub(super) fn of(name: &[u8]) -> Self {
        let ends = |end: &str| name.ends_with(end.as_bytes());
        match name {
            b"CARTESIAN_POINT" => Self::Point,
            b"ORIENTED_EDGE" | b"EDGE_CURVE" | b"DIRECTION" | b"VECTOR" | b"LINE" | b"CIRCLE" | b"ELLIPSE"
            | b"PLANE" => Self::Geometry,
            b"AXIS2_PLACEMENT_3D" => Self::Placement,
            b"GLOBAL_UNIT_ASSIGNED_CONTEXT" => Self::Context,
            b"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION" => Self::Relationship,
            b"MAPPED_ITEM" | b"CURVE_REPLICA" | b"SURFACE_REPLICA" | b"SOLID_REPLICA" => Self::Replica,
            b"OFFSET_SURFACE" | b"OFFSET_CURVE_2D" | b"OFFSET_CURVE_3D" => Self::Offset,
            b"SURFACE_OF_LINEAR_EXTRUSION" => Self::Extrusion,
            b"SURFACE_OF_REVOLUTION" => Self::Revolution,
            b"SWEPT_DISK_SOLID" | b"THICKENED_FACE_SOLID" => Self::Sweep,
            b"PCURVE" | b"BOUNDED_PCURVE" | b"DEGENERATE_PCURVE" | b"EVALUATED_DEGENERATE_PCURVE" => Self::Pcurve,
            b"DRAUGHTING_MODEL" | b"REPRESENTATION" => Self::Representation,
            _ if name.starts_with(b"CARTESIAN_TRANSFORMATION_OPERATOR") => Self::Operator,
            _ if name.starts_with(b"SURFACE_CURVE_SWEPT") || name.starts_with(b"FIXED_REFERENCE_SWEPT") => Self::Sweep,
            _ if ends("SHAPE_REPRESENTATION") || name.starts_with(b"SHAPE_REPRESENTATION_WITH") => Self::Shape,
            _ if ends("_REPRESENTATION") => Self::Representation,
            _ if ends("STYLED_ITEM") || ends("_OCCURRENCE") => Self::Style,
            _ => match spline_form(name) {
                Some((_, 1)) => Self::SplineCurve,
                Some(_) => Self::SplineSurface,
                None if GEOMETRY.into_iter().any(ends) => Self::Geometry,
                None => Self::Other,
            },
        }
    }
}

/// The entity types that make up a spline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// The degrees, the control points and the flags.
    Base,
    Weights,
    Knots,
    Uniform,
    QuasiUniform,
    Bezier,
}

/// What a keyword adds to a spline, and the number of directions.
pub(super) fn spline_form(name: &[u8]) -> Option<(Form, usize)> {
    let short = name.strip_suffix(b"_WITH_KNOTS").unwrap_or(name);
    let (stem, directions) =
        short.strip_suffix(b"_CURVE").zip(Some(1)).or(short.strip_suffix(b"_SURFACE").zip(Some(2)))?;
    let form = match stem {
        b"B_SPLINE" if short != name => Form::Knots,
        b"B_SPLINE" => Form::Base,
        b"RATIONAL_B_SPLINE" => Form::Weights,
        b"UNIFORM" => Form::Uniform,
        b"QUASI_UNIFORM" => Form::QuasiUniform,
        b"BEZIER" => Form::Bezier,
        _ => return None,
    };
    Some((form, directions))
}
