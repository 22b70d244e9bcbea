//! The kinds of entity that matter to a conversion.

use super::vocabulary::{is_neutral, is_plain, is_remark};

/// The order matters: a complex instance has that of its parts' kinds which comes last here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// It says something about shapes, and makes none.
    Remark,
    /// A collection or a supertype, which moves no more than what it refers to.
    Other,
    /// Geometry, topology or a unit that is known to move no more than what it refers to.
    Geometry,
    /// A type that is not known.
    Unknown,
    /// One whose name says that it is geometry or topology.
    UnknownGeometry,
    /// A direction, with or without a length.
    Vector,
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
    /// A link between two representations, as between a part and an assembly.
    Relationship,
    /// A transformation from one placement to another.
    Transformation,
    /// A transformation that may scale.
    Operator,
    /// A representation with the origin by which mapped items place it.
    Map,
    /// Curves or patches that are joined to each other.
    Composite,
    /// A part or a point of a curve or surface.
    Part,
    /// A Boolean operation, or a half space for one.
    Boolean,
    /// A transformed copy.
    Replica,
    /// A mapped item that is a picture of a shape.
    Picture,
    Offset,
    /// A surface of extrusion or of revolution.
    SweptSurface,
    /// A sweep along a curve, or a solid of some thickness.
    Sweep,
    /// A curve in the parameters of a surface.
    Pcurve,
    SplineCurve,
    SplineSurface,
}

/// How the names of geometry and topology end.
const GEOMETRY: [&str; 11] =
    ["_CURVE", "_SURFACE", "_SEGMENT", "_EDGE", "_LOOP", "_BOUND", "_FACE", "_SHELL", "_BREP", "_POINT", "_MAP"];

impl Kind {
    /// Whether an entity of this kind cannot be defined in terms of itself. A representation can, since a property such
    /// as a density is one too. A circle that runs through geometry has other members that give it away.
    pub(super) fn is_geometry(self) -> bool {
        !matches!(self, Self::Other | Self::Remark | Self::Unknown | Self::Style | Self::Representation | Self::Boolean)
            && !matches!(self, Self::Relationship | Self::Transformation)
    }

    /// The kind of a keyword in capitals.
    pub(super) fn of(name: &[u8]) -> Self {
        let ends = |end: &str| name.ends_with(end.as_bytes());
        match name {
            b"CARTESIAN_POINT" => Self::Point,
            b"DIRECTION" | b"VECTOR" => Self::Vector,
            _ if is_plain(name) => Self::Geometry,
            _ if is_neutral(name) => Self::Other,
            b"AXIS2_PLACEMENT_3D" => Self::Placement,
            b"GLOBAL_UNIT_ASSIGNED_CONTEXT" => Self::Context,
            b"ITEM_DEFINED_TRANSFORMATION" => Self::Transformation,
            b"LEADER_CURVE" | b"PROJECTION_CURVE" | b"DIMENSION_CURVE" | b"LEADER_TERMINATOR" => Self::Style,
            b"REPRESENTATION_MAP" | b"SYMBOL_REPRESENTATION_MAP" => Self::Map,
            b"ANNOTATION_SYMBOL" | b"ANNOTATION_TEXT" | b"ANNOTATION_TEXT_CHARACTER" => Self::Replica,
            b"SYMBOL_TARGET" => Self::Operator,
            b"DEFINITIONAL_REPRESENTATION_RELATIONSHIP_WITH_SAME_CONTEXT" => Self::Relationship,
            b"TESSELLATED_SHAPE_REPRESENTATION_WITH_ACCURACY_PARAMETERS" => Self::Shape,
            _ if name.starts_with(b"CAMERA_IMAGE") => Self::Picture,
            b"COMPOSITE_CURVE"
            | b"RECTANGULAR_COMPOSITE_SURFACE"
            | b"COMPOSITE_CURVE_ON_SURFACE"
            | b"BOUNDARY_CURVE"
            | b"OUTER_BOUNDARY_CURVE" => Self::Composite,
            b"TRIMMED_CURVE" | b"RECTANGULAR_TRIMMED_SURFACE" | b"POINT_ON_CURVE" | b"POINT_ON_SURFACE" => Self::Part,
            b"BOOLEAN_RESULT" | b"HALF_SPACE_SOLID" | b"BOXED_HALF_SPACE" => Self::Boolean,
            b"SHAPE_DEFINITION_REPRESENTATION"
            | b"PROPERTY_DEFINITION_REPRESENTATION"
            | b"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" => Self::Remark,
            b"MAPPED_ITEM" | b"CURVE_REPLICA" | b"SURFACE_REPLICA" | b"SOLID_REPLICA" | b"POINT_REPLICA" => {
                Self::Replica
            }
            b"OFFSET_SURFACE" | b"OFFSET_CURVE_2D" | b"OFFSET_CURVE_3D" => Self::Offset,
            b"SURFACE_OF_LINEAR_EXTRUSION" | b"SURFACE_OF_REVOLUTION" => Self::SweptSurface,
            b"SWEPT_DISK_SOLID" | b"THICKENED_FACE_SOLID" | b"SHELLED_SOLID" => Self::Sweep,
            b"PCURVE" | b"BOUNDED_PCURVE" | b"DEGENERATE_PCURVE" | b"EVALUATED_DEGENERATE_PCURVE" => Self::Pcurve,
            b"DRAUGHTING_MODEL" | b"REPRESENTATION" => Self::Representation,
            _ if name.starts_with(b"CARTESIAN_TRANSFORMATION_OPERATOR") => Self::Operator,
            _ if name.starts_with(b"SURFACE_CURVE_SWEPT") || name.starts_with(b"FIXED_REFERENCE_SWEPT") => Self::Sweep,
            _ if ends("REPRESENTATION_RELATIONSHIP") || ends("RELATIONSHIP_WITH_TRANSFORMATION") => Self::Relationship,
            _ if ends("SHAPE_REPRESENTATION") || name.starts_with(b"SHAPE_REPRESENTATION_WITH") => Self::Shape,
            _ if ends("_REPRESENTATION") => Self::Representation,
            _ if ends("STYLED_ITEM") || ends("_OCCURRENCE") => Self::Style,
            _ => match spline_form(name) {
                Some((_, 1)) => Self::SplineCurve,
                Some(_) => Self::SplineSurface,
                None if ends("_UNIT") => Self::Geometry,
                None if is_remark(name) => Self::Remark,
                None if GEOMETRY.into_iter().any(ends) => Self::UnknownGeometry,
                None => Self::Unknown,
            },
        }
    }
}

/// Whether a type is some kind of spline, going by its name. That covers volumes, locally refined splines, curved
/// tessellations, and the splines of other schemas and of exporters.
pub(super) fn is_spline(name: &[u8]) -> bool {
    let is_named = name.windows(5).any(|letters| matches!(letters, b"SPLIN" | b"BEZIE" | b"NURBS"));
    // The two exceptions are basis functions, which a spline lists.
    (is_named || name.ends_with(b"UNIFORM_VOLUME")) && !matches!(name, b"LOCAL_B_SPLINE" | b"B_SPLINE_BASIS")
}

/// The entity types that make up a spline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SplineForm {
    /// The degrees, the control points and the flags.
    Base,
    Weights,
    Knots,
    Uniform,
    QuasiUniform,
    Bezier,
}

/// What a keyword adds to a spline, and the number of directions.
pub(super) fn spline_form(name: &[u8]) -> Option<(SplineForm, usize)> {
    let short = name.strip_suffix(b"_WITH_KNOTS").unwrap_or(name);
    let (stem, directions) =
        short.strip_suffix(b"_CURVE").zip(Some(1)).or(short.strip_suffix(b"_SURFACE").zip(Some(2)))?;
    let form = match stem {
        b"B_SPLINE" if short != name => SplineForm::Knots,
        b"B_SPLINE" => SplineForm::Base,
        b"RATIONAL_B_SPLINE" => SplineForm::Weights,
        b"UNIFORM" => SplineForm::Uniform,
        b"QUASI_UNIFORM" => SplineForm::QuasiUniform,
        b"BEZIER" => SplineForm::Bezier,
        _ => return None,
    };
    Some((form, directions))
}
