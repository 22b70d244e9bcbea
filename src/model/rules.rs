//! What a conversion may do to the edges of a model. Converting and comparing judge by the same rules.

use super::brep::{Edge, Part};
use super::check::edge::{Figure, Measures, Peak, glances, value_at};
use super::check::{CheckOptions, KINK, Limits, rounded};
use crate::error::near;
use crate::kernel::check;
use crate::{Context, Result};

/// Faces that meet at less than this many degrees meet smoothly.
pub(super) const SMOOTH: f64 = 0.5;
/// The curvature is continuous across a smooth edge if it jumps by no more than this share of the largest curvature
/// across that edge. For faces that are all but flat there, one over the size of the part takes the place of that.
const CURVATURE_SHARE: f64 = 0.05;

/// What a conversion does for a model as a whole. Lengths are in millimetres.
///
/// A limit L lets a figure of an edge end at no more than max(former, L/2) + L/2. The figures are those of
/// [`Model::check`](crate::cad::Model::check), so they are measured and not proved.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// The limit on the kink of edges whose faces meet at less than 0.5°.
    pub max_kink: KinkLimit,
    /// The limit on the distance of edges from their faces, and of vertices from their edges.
    pub max_gap: GapLimit,
    /// Keep the curvature continuous across the edges where it is, which means within 5% of the largest curvature across
    /// the edge. A spline that cannot keep it fails.
    pub keep_curvature: bool,
    /// Fit and prove a spline only where faces and edges use it. It keeps its domain, and is only tame elsewhere.
    pub trim: bool,
    /// The resolution for the new file to state. Without one, it stays.
    pub resolution: Option<f64>,
    /// As in [`ModelOptions`](crate::cad::ModelOptions).
    pub sewing: Option<f64>,
    /// Only for a comparison: the second file's splines may have other parameters, so their points are paired by a
    /// [`matching`](crate::Spline::matching). A conversion follows [`Options::geometric`](crate::Options::geometric) instead.
    pub matches_parameters: bool,
}

/// How smooth edges are kept smooth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum KinkLimit {
    /// A limit of 0.1°. An edge that misses it gets a note, and no spline fails for it.
    #[default]
    Usual,
    /// A limit in degrees. A spline that cannot keep it fails.
    Degrees(f64),
    /// No limit.
    Off,
}

/// How edges are kept on their faces. A spline that cannot keep the limit fails.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum GapLimit {
    /// No limit besides the tolerance.
    #[default]
    Off,
    /// The resolution that the source states for each part, as a check takes it.
    Resolution,
    /// A limit in millimetres.
    Length(f64),
}

impl KinkLimit {
    /// The limit in degrees, if there is one.
    pub fn degrees(self) -> Option<f64> {
        match self {
            Self::Usual => Some(KINK),
            Self::Degrees(limit) => Some(limit),
            Self::Off => None,
        }
    }
}

impl ConvertOptions {
    pub(crate) fn validate(&self) -> Result<()> {
        self.resolution.iter().try_for_each(|&resolution| check::positive("resolution", resolution))?;
        super::brep::check_sewing(self.sewing)?;
        self.for_check().validate()
    }

    fn for_check(&self) -> CheckOptions {
        let max_gap = if let GapLimit::Length(limit) = self.max_gap { Some(limit) } else { None };
        CheckOptions { max_gap, max_kink: self.max_kink.degrees(), ..CheckOptions::default() }
    }

    pub(super) fn insists_on_any(&self) -> bool {
        Figure::ALL.into_iter().any(|figure| self.insists_on(figure))
    }

    /// Whether a spline fails if an edge misses the limit on a figure.
    pub(super) fn insists_on(&self, figure: Figure) -> bool {
        match figure {
            Figure::Gap | Figure::VertexGap => self.max_gap != GapLimit::Off,
            Figure::Kink => matches!(self.max_kink, KinkLimit::Degrees(_)),
            Figure::CurvatureJump => self.keep_curvature,
        }
    }
}

/// The limits for the edges of one part.
pub(super) struct Rules {
    pub(super) gap: Option<f64>,
    pub(super) kink: Option<f64>,
    size: f64,
}

/// A figure of an edge that has grown too much, or nearly so.
#[derive(Clone, Copy)]
pub(super) struct Breach {
    pub(super) figure: Figure,
    pub(super) former: f64,
    pub(super) allowed: f64,
    pub(super) now: Peak,
    /// The share of the source's edge at which that is.
    pub(super) share: f64,
}

impl Rules {
    pub(super) fn new(part: &Part, options: &ConvertOptions) -> Self {
        let Limits { gap, size, .. } = Limits::new(part, &options.for_check());
        Self { gap: Some(gap).filter(|_| options.max_gap != GapLimit::Off), kink: options.max_kink.degrees(), size }
    }

    /// The limit on a figure of an edge that measured as `before`, if one applies.
    pub(super) fn limit(&self, figure: Figure, before: &Measures) -> Option<f64> {
        let is_smooth = before.kink.is_some_and(|kink| kink.value < SMOOTH);
        let jump = CURVATURE_SHARE * before.curvature.max(1.0 / self.size);
        match figure {
            Figure::Gap | Figure::VertexGap => self.gap,
            Figure::Kink => self.kink.filter(|_| is_smooth),
            Figure::CurvatureJump => (is_smooth && before.curvature_jump?.value <= jump).then_some(jump),
        }
    }

    /// The breach of the limit on a figure, if there is one once the share `reserve` of that limit is held back. The
    /// `edge` of the `part` is the source's, and measured as `before`.
    pub(super) fn breach(
        &self,
        figure: Figure,
        (part, edge): (&Part, &Edge),
        [before, after]: [&Measures; 2],
        reserve: f64,
        cx: &Context,
    ) -> Result<Option<Breach>> {
        let (Some(limit), Some(old), Some(now)) = (self.limit(figure, before), before.peak(figure), after.peak(figure))
        else {
            return Ok(None);
        };
        let is_kept = |former: f64| now.value <= allowed(limit, former) - reserve * limit;
        if is_kept(old.value) {
            return Ok(None);
        }
        let (share, there) = formerly_at((part, edge), figure, now, before, cx)?;
        let former = there.max(old.value);
        Ok((!is_kept(former)).then(|| Breach { figure, former, allowed: allowed(limit, former), now, share }))
    }
}

/// The most that a `limit` lets a figure reach.
pub(super) fn allowed(limit: f64, former: f64) -> f64 {
    former.max(0.5 * limit) + 0.5 * limit
}

/// The share of the source's edge at a `peak` of the result, and the source's figure there. The sampling of the source,
/// which measured as `before`, may have missed a peak at the very same place.
pub(super) fn formerly_at(
    (part, edge): (&Part, &Edge),
    figure: Figure,
    peak: Peak,
    before: &Measures,
    cx: &Context,
) -> Result<(f64, f64)> {
    let share = edge.path.foot(peak.at, 0.0, cx)?.at;
    Ok((share, value_at(part, edge, figure, share, before.length, cx)?.unwrap_or(0.0)))
}

/// Whether the faces of an edge may meet smoothly, whichever way they point. Sheets are often written with faces that
/// point either way, and a surface may fold over at its very edge.
pub(super) fn may_be_smooth(part: &Part, edge: &Edge, cx: &Context) -> Result<bool> {
    if edge.uses.len() != 2 {
        return Ok(false);
    }
    let is_sharp = |kink: &Result<f64>| !kink.as_ref().is_ok_and(|&kink| kink.min(180.0 - kink) < SMOOTH);
    Ok(glances(part, edge, cx).find(is_sharp).transpose()?.is_none())
}

impl Breach {
    /// No breach, but a call to let the splines move a figure by no more than half of its `limit` anywhere.
    pub(super) fn precaution(figure: Figure, now: Peak, limit: f64) -> Self {
        Self { figure, former: now.value, allowed: now.value + 0.5 * limit, now, share: 0.5 }
    }

    /// The breach in words that follow "the edge has".
    pub(super) fn words(&self) -> String {
        let (noun, unit) = match self.figure {
            Figure::Gap => ("a gap", " mm"),
            Figure::VertexGap => ("a gap at its vertex", " mm"),
            Figure::Kink => ("a kink", "°"),
            Figure::CurvatureJump => ("a jump in curvature", "/mm"),
        };
        let [now, allowed] = [self.now.value, self.allowed].map(rounded);
        format!("{noun} of {now}{unit} {}, where {allowed}{unit} is allowed", near(self.now.at))
    }
}
