//! A function over a whole spline, held as one field for each span.

use super::span::{KnotSpan, Region, bounding, corners};
use super::{Field, Polynomial, SpanNet};
use crate::geometry::spline::Geometry;
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// A function over the domain of a curve or surface, with a [`Field`] for each span. It may jump between spans.
///
/// ```
/// use bezkit::{Context, Knots, PiecewiseField, Spline};
/// let tent = Spline::new(vec![Knots::new(1, vec![0.0, 0.0, 1.0, 2.0, 2.0])?], 1, vec![0.0, 4.0, 0.0], None)?;
/// let field = PiecewiseField::new(&tent.into(), &Context::new())?;
/// assert_eq!((field.pieces().len(), field.evaluate(&[1.5])?), (2, vec![2.0]));
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PiecewiseField {
    pub(crate) pieces: Vec<(KnotSpan, Field)>,
    /// How far the rounding of the conversion to Bézier form may have moved the values. A proved range allows for it.
    pub(crate) error: f64,
}

impl From<Field> for PiecewiseField {
    fn from(field: Field) -> Self {
        Self { pieces: vec![(KnotSpan::whole(field.shape()), field)], error: 0.0 }
    }
}

impl PiecewiseField {
    /// The values of a spline or Bézier function, of any dimension.
    pub fn new(geometry: &Geometry, cx: &Context) -> Result<Self> {
        let net = geometry.net();
        let origin = vec![0.0; net.dimension];
        let mut field = Self::from_spans(geometry, cx, |span, cx| {
            let mut components = SpanNet::new(geometry, span, &origin, 1.0).polynomials(cx)?;
            let factors = components.drain(net.dimension..).map(|weights: Polynomial<f64>| (weights, 1)).collect();
            Ok(Field { components, factors })
        })?;
        if let Geometry::Spline(spline) = geometry
            && spline.knots.iter().any(|k| k.values.chunk_by(|a, b| a == b).any(|run| run.len() < k.degree))
        {
            let [p, q] = geometry.shape().degrees();
            field.error = gamma(20 * (p + q + 1)) * largest(&net.points);
        }
        Ok(field)
    }

    pub(crate) fn from_spans(
        geometry: &Geometry,
        cx: &Context,
        build: impl Fn(&KnotSpan, &Context) -> Result<Field> + Sync,
    ) -> Result<Self> {
        let spans = KnotSpan::list(geometry, cx)?;
        // The pieces are allocated one by one, so the first is used to ask for their total.
        let first = (spans[0], build(&spans[0], cx)?);
        let numbers = first.1.shape().count() * first.1.dimension();
        cx.afford((numbers * size_of::<f64>()).saturating_mul(spans.len()))?;
        let mut pieces = cx.map(&spans[1..], |cx, span| Ok((*span, build(span, cx)?)))?;
        pieces.insert(0, first);
        Ok(Self { pieces, error: 0.0 })
    }

    /// The pieces, with v running fastest. Each is a field over the unit domain, with the parameters it stands for.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = (&Field, Region)> {
        self.pieces.iter().map(|(span, field)| (field, span.domain))
    }

    /// The value at `[t]` or `[u, v]`. A knot belongs to the span after it.
    pub fn evaluate(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let holds = |domain: &Region| parameters.iter().zip(domain).all(|(t, [start, end])| t >= start && t <= end);
        let Some((span, field)) = self.pieces.iter().rfind(|(span, _)| holds(&span.domain)) else {
            fail!(InvalidInput, "the parameters {parameters:?} lie outside the domain {:?}", self.domain());
        };
        let ranges = span.domain.iter().cycle();
        field.evaluate(&parameters.iter().zip(ranges).map(|(t, [a, b])| (t - a) / (b - a)).collect::<Vec<_>>())
    }

    pub(crate) fn domain(&self) -> Region {
        bounding(self.pieces.iter().flat_map(|(span, _)| corners(span.domain)))
    }
}
