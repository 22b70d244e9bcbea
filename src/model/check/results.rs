//! What a check reports.

/// The result of [`Model::check`](crate::cad::Model::check). Its figures are measured by sampling, and not proved.
///
/// Lengths are in millimetres and angles in degrees. Places are in the coordinates of their part.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// The edges of each part, once, however often the part is placed.
    pub edges: Vec<EdgeCheck>,
    /// What a receiver may reject, worst first: by kind, and then by how far the limit is missed.
    pub findings: Vec<Finding>,
}

/// How well the faces meet at one edge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeCheck {
    /// An index into the model's parts.
    pub part: usize,
    /// The number of its entity as it is usually written, or that of its curve if it has none.
    pub name: String,
    /// Indices into the part's faces. A seam has the same face twice.
    pub faces: Vec<usize>,
    /// The length of the edge.
    pub length: f64,
    /// Its largest distance from the surface of one of its faces. A face with a fault does not count.
    pub gap: f64,
    /// The largest angle between the normals of its two faces, from 0 where they are tangent to 180.
    pub kink: Option<f64>,
    /// The largest difference between their normal curvatures across the edge, per millimetre.
    pub curvature_jump: Option<f64>,
    /// The place of the largest gap.
    pub at: [f64; 3],
    /// The place of the largest kink.
    pub kink_at: Option<[f64; 3]>,
    /// The place of the largest jump in curvature.
    pub curvature_at: Option<[f64; 3]>,
}

/// Something in a model that a receiver may reject.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// An index into the model's parts. An omission has none.
    pub part: Option<usize>,
    /// The name of the edge, face or spline, or of what is left out.
    pub name: String,
    /// The faces that it concerns, as indices into the part's.
    pub faces: Vec<usize>,
    /// What was measured, in the unit that its kind names.
    pub value: Option<f64>,
    /// The limit that the value misses.
    pub limit: Option<f64>,
    /// The place where it is worst.
    pub at: Option<[f64; 3]>,
    /// The same in words.
    pub message: String,
}

/// The kinds of finding. They compare by gravity, and the gravest is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// Something is not in the model, such as a part in another file.
    Omission,
    /// A face cannot be understood.
    FaultyFace,
    /// An edge of a solid has only one face. The value is its length.
    OpenEdge,
    /// An edge of a solid has more than two faces. The value is their number.
    OverusedEdge,
    /// A spline's degree is above the receiver's. The value is the degree.
    Degree,
    /// A spline has weights, and the receiver takes none.
    Rational,
    /// An edge is too far from one of its faces. The value is the distance.
    Gap,
    /// An edge ends too far from its vertex, or beyond the surface of a face. The value is the distance.
    VertexGap,
    /// Two faces are nearly tangent, but not quite. The value is the angle between their normals.
    Kink,
    /// An edge is too short. The value is its length.
    TinyEdge,
    /// A spline has a segment that is too short. The value is its length.
    TinySegment,
    /// A spline has distinct knots that are almost equal. The value is their distance as a share of the domain.
    CloseKnots,
    /// A spline has a corner or a crease. The value is its angle.
    Corner,
    /// A spline is only C0 by the multiplicity of a knot, and has no corner there. The value is the multiplicity.
    C0Knot,
}

impl FindingKind {
    /// The word for it in reports, such as "open_edge".
    pub fn name(self) -> &'static str {
        match self {
            Self::Omission => "omission",
            Self::FaultyFace => "faulty_face",
            Self::OpenEdge => "open_edge",
            Self::OverusedEdge => "overused_edge",
            Self::Degree => "degree",
            Self::Rational => "rational",
            Self::Gap => "gap",
            Self::VertexGap => "vertex_gap",
            Self::Kink => "kink",
            Self::TinyEdge => "tiny_edge",
            Self::TinySegment => "tiny_segment",
            Self::CloseKnots => "close_knots",
            Self::Corner => "corner",
            Self::C0Knot => "c0_knot",
        }
    }
}

impl Finding {
    /// One that has no part, faces or figures yet.
    pub(super) fn new(kind: FindingKind, name: &str, message: String) -> Self {
        Self { kind, part: None, name: name.into(), faces: Vec::new(), value: None, limit: None, at: None, message }
    }

    pub(super) fn measured(self, value: f64, limit: Option<f64>, at: Option<[f64; 3]>) -> Self {
        Self { value: Some(value), limit, at, ..self }
    }

    /// A number that rises with how bad it is among those of its kind.
    pub(super) fn excess(&self) -> f64 {
        let ratio = self.value.unwrap_or(0.0) / self.limit.unwrap_or(1.0);
        let is_too_small =
            matches!(self.kind, FindingKind::TinyEdge | FindingKind::TinySegment | FindingKind::CloseKnots);
        if is_too_small { -ratio } else { ratio }
    }
}

/// A figure in three digits, for a message.
pub(crate) fn rounded(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded) { format!("{rounded}") } else { format!("{rounded:e}") }
}
