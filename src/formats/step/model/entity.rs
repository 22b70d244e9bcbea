//! The types of entity that matter to a model, and the attributes that can be read without parsing a whole record.

use std::borrow::Cow;

use crate::formats::step::file::StepFile;
use crate::formats::step::keyword::full_name;
use crate::formats::step::lexer::{Lexer, Token, normalise};
use crate::formats::step::strings::decode;
use crate::model::{EntityId, ModelFile};

/// The order matters: a complex instance has that of its parts' types which comes last here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Entity {
    Other,
    /// It is only named here, and defined in another file.
    External,
    Product,
    Definition,
    /// The use of one product's definition in another's.
    Usage,
    /// The shape of a definition, a usage or an aspect, or another of its properties.
    Property,
    Aspect,
    /// The link from a property to a representation of any kind.
    PropertyLink,
    ShapeLink,
    /// The link from a usage to the relationship that places it.
    PlacementLink,
    Relationship,
    /// A representation or a relationship that holds drawings or aids to construction.
    Auxiliary,
    Document,
    DocumentFile,
    DocumentReference,
    FileName,
    MappedItem,
    StyledItem,
    OverridingStyle,
    /// A style that holds in one view, or for one use of a part.
    ContextStyle,
    /// A link in the chain from a styled item to the colour of a surface.
    SurfaceStyle,
    Rgb,
    NamedColour,
    /// A solid that is defined by operations, and not by its faces.
    Procedural,
    Tessellated,
    Solid,
    SolidReplica,
    /// A surface model, a geometric set, or a surface made of patches.
    Collection,
    Patch,
    Shell,
    OrientedShell,
    Face,
    Subface,
    OrientedFace,
    Bound,
    EdgeLoop,
    VertexLoop,
    PolyLoop,
    Edge,
    Subedge,
    OrientedEdge,
    Line,
    /// A surface that has ends, or closes on itself.
    BoundedSurface,
    /// A surface that is bounded if the curve or surface from which it is made is.
    DerivedSurface,
    CurveBoundedSurface,
}

impl Entity {
    fn of(name: &[u8]) -> Self {
        let ends = |end: &str| name.ends_with(end.as_bytes());
        match name {
            b"ORIENTED_EDGE" | b"SEAM_EDGE" => Self::OrientedEdge,
            b"EDGE_CURVE" => Self::Edge,
            b"SUBEDGE" => Self::Subedge,
            b"EDGE_LOOP" => Self::EdgeLoop,
            b"VERTEX_LOOP" => Self::VertexLoop,
            b"POLY_LOOP" => Self::PolyLoop,
            b"FACE_BOUND" | b"FACE_OUTER_BOUND" => Self::Bound,
            b"ADVANCED_FACE" | b"FACE_SURFACE" | b"FACE" => Self::Face,
            b"SUBFACE" => Self::Subface,
            b"ORIENTED_FACE" => Self::OrientedFace,
            b"CLOSED_SHELL" | b"OPEN_SHELL" | b"SURFACED_OPEN_SHELL" => Self::Shell,
            b"CONNECTED_FACE_SET" | b"CONNECTED_FACE_SUB_SET" => Self::Shell,
            b"ORIENTED_CLOSED_SHELL" | b"ORIENTED_OPEN_SHELL" => Self::OrientedShell,
            b"MANIFOLD_SOLID_BREP" | b"BREP_WITH_VOIDS" | b"FACETED_BREP" => Self::Solid,
            b"SOLID_REPLICA" => Self::SolidReplica,
            b"SHELL_BASED_SURFACE_MODEL" | b"FACE_BASED_SURFACE_MODEL" => Self::Collection,
            b"GEOMETRIC_SET" | b"RECTANGULAR_COMPOSITE_SURFACE" | b"COMPOUND_REPRESENTATION_ITEM" => Self::Collection,
            b"SURFACE_PATCH" => Self::Patch,
            b"LINE" | b"PARABOLA" | b"HYPERBOLA" => Self::Line,
            b"RECTANGULAR_TRIMMED_SURFACE" | b"SPHERICAL_SURFACE" => Self::BoundedSurface,
            b"TOROIDAL_SURFACE" | b"DEGENERATE_TOROIDAL_SURFACE" => Self::BoundedSurface,
            b"LOCALLY_REFINED_SPLINE_SURFACE" => Self::BoundedSurface,
            b"SURFACE_OF_REVOLUTION" | b"OFFSET_SURFACE" | b"SURFACE_REPLICA" => Self::DerivedSurface,
            b"CURVE_BOUNDED_SURFACE" => Self::CurveBoundedSurface,
            b"PRODUCT" => Self::Product,
            b"PRODUCT_DEFINITION" | b"PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS" => Self::Definition,
            b"COMPOSITE_ASSEMBLY_DEFINITION" | b"PHYSICALLY_MODELLED_PRODUCT_DEFINITION" => Self::Definition,
            b"NEXT_ASSEMBLY_USAGE_OCCURRENCE" | b"QUANTIFIED_ASSEMBLY_COMPONENT_USAGE" => Self::Usage,
            b"PRODUCT_DEFINITION_SHAPE" | b"PROPERTY_DEFINITION" => Self::Property,
            b"SHAPE_ASPECT" => Self::Aspect,
            b"PROPERTY_DEFINITION_REPRESENTATION" => Self::PropertyLink,
            b"SHAPE_DEFINITION_REPRESENTATION" => Self::ShapeLink,
            b"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" => Self::PlacementLink,
            b"SHAPE_REPRESENTATION_RELATIONSHIP" | b"REPRESENTATION_RELATIONSHIP" => Self::Relationship,
            b"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION" => Self::Relationship,
            b"DRAUGHTING_MODEL" | b"MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP" => Self::Auxiliary,
            b"DOCUMENT" => Self::Document,
            b"DOCUMENT_FILE" => Self::DocumentFile,
            b"APPLIED_DOCUMENT_REFERENCE" => Self::DocumentReference,
            b"APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT" => Self::FileName,
            b"MAPPED_ITEM" => Self::MappedItem,
            b"STYLED_ITEM" => Self::StyledItem,
            b"OVER_RIDING_STYLED_ITEM" => Self::OverridingStyle,
            b"CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM" | b"PRESENTATION_STYLE_BY_CONTEXT" => Self::ContextStyle,
            b"PRESENTATION_STYLE_ASSIGNMENT" | b"SURFACE_STYLE_USAGE" | b"SURFACE_SIDE_STYLE" => Self::SurfaceStyle,
            b"SURFACE_STYLE_FILL_AREA" | b"FILL_AREA_STYLE" | b"FILL_AREA_STYLE_COLOUR" => Self::SurfaceStyle,
            b"SURFACE_STYLE_RENDERING" | b"SURFACE_STYLE_RENDERING_WITH_PROPERTIES" => Self::SurfaceStyle,
            b"COLOUR_RGB" => Self::Rgb,
            b"DRAUGHTING_PRE_DEFINED_COLOUR" | b"PRE_DEFINED_COLOUR" => Self::NamedColour,
            b"TESSELLATED_SOLID" | b"TESSELLATED_SHELL" => Self::Tessellated,
            b"BOOLEAN_RESULT" | b"BLOCK" | b"SPHERE" | b"TORUS" | b"RIGHT_ANGULAR_WEDGE" => Self::Procedural,
            b"RIGHT_CIRCULAR_CONE" | b"RIGHT_CIRCULAR_CYLINDER" => Self::Procedural,
            _ if name.starts_with(b"CONSTRUCTIVE_GEOMETRY_REPRESENTATION") => Self::Auxiliary,
            _ if ends("TRIANGULATED_FACE") || ends("TRIANGULATED_SURFACE_SET") => Self::Tessellated,
            _ if ends("_SOLID") || name.starts_with(b"SOLID_WITH_") => Self::Procedural,
            _ => Self::Other,
        }
    }
}

impl StepFile<'_> {
    /// A lexer for what follows an instance's equals sign.
    fn body(&self, node: EntityId) -> Lexer<'_> {
        let span = self.index.instances[node].span();
        let mut lexer = Lexer::new(&self.bytes[..span.end], span.start);
        let [_number, _equals] = [(); 2].map(|()| lexer.next());
        lexer
    }

    /// The type of an instance, and the keyword that decides it.
    fn classify(&self, node: EntityId) -> (Entity, Cow<'_, [u8]>) {
        let (mut lexer, mut depth) = (self.body(node), 0);
        let mut found = (Entity::External, Cow::Borrowed(&b""[..]));
        loop {
            match lexer.next() {
                Token::Word if depth <= 1 => {
                    let name = full_name(lexer.text());
                    let entity = Entity::of(&name);
                    if found.1.is_empty() || entity > found.0 {
                        found = (entity, name);
                    }
                    if depth == 0 {
                        return found;
                    }
                }
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::End => return found,
                _ => {}
            }
        }
    }

    pub(super) fn entity(&self, node: EntityId) -> Entity {
        self.classify(node).0
    }

    pub(super) fn type_name(&self, node: EntityId) -> String {
        String::from_utf8_lossy(&self.classify(node).1).into_owned()
    }

    /// The tokens of an instance that are of one kind.
    fn tokens(&self, node: EntityId, wanted: Token) -> impl Iterator<Item = &[u8]> {
        let mut lexer = self.body(node);
        let all = std::iter::from_fn(move || Some((lexer.next(), lexer.text())).filter(|pair| pair.0 != Token::End));
        all.filter(move |pair| pair.0 == wanted).map(|pair| pair.1)
    }

    /// Whether the orientation or the sense of an entity is false. Those of topology have no other truth value.
    pub(super) fn is_reversed(&self, node: EntityId) -> bool {
        self.tokens(node, Token::Word).any(|word| word[0] == b'.' && *normalise(word) == *b".F.")
    }

    /// The first string of an entity, which is the name of an item or a representation.
    pub(super) fn label(&self, node: EntityId) -> String {
        self.tokens(node, Token::Quoted).next().map(meaningful).unwrap_or_default()
    }

    /// The label of an entity, or else its number.
    pub(super) fn title(&self, node: EntityId) -> String {
        Some(self.label(node)).filter(|label| !label.is_empty()).unwrap_or_else(|| self.name(node))
    }

    /// The address by which an entity of another file is named.
    pub(super) fn address(&self, node: EntityId) -> String {
        crate::formats::text::quote(self.tokens(node, Token::Quoted).next().unwrap_or_default())
    }
}

/// The text of a string, unless it is one of those that exporters write for no name.
pub(super) fn meaningful(quoted: &[u8]) -> String {
    let text = decode(quoted);
    // Creo gives the last of these to every occurrence.
    if text.trim().is_empty() || ["NONE", "Next assembly relationship"].contains(&&*text) {
        String::new()
    } else {
        text
    }
}
