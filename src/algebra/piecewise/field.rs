//! A function over a whole spline, held as one field for each span.

use super::breaks::Breaks;
use super::enclosure::Enclosure;
use crate::algebra::span::{KnotSpan, Region, UNIT_SQUARE};
use crate::algebra::{Ball, Coefficient, Field, SpanNet, divisor};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::kernel::Axis;
use crate::kernel::rounding::{largest, normaliser};
use crate::{Context, Result};

/// A function over the domain of a curve or surface, with a [`Field`] for each span. It may jump between spans.
///
/// It has the operations of a `Field`. Two operands may have different knots and degrees, but they must have the same
/// domain, unless one is a [constant](Field::constant). Knots that differ only by rounding count as one.
///
/// The operations keep a bound on their rounding, so [`range`](Self::range), [`sign`](Self::sign) and
/// [`roots`](Self::roots) hold for their exact result. A single Bézier piece over the unit domain computes as a
/// `Field` does, and is taken as it is stored. So is a [field of a surface](crate::Geometry::field) to begin with.
/// `docs/fields.md` has the exact terms.
///
/// ```
/// use bezkit::{Context, Knots, PiecewiseField, Spline};
/// let cx = Context::new();
/// let tent = Spline::new(vec![Knots::new(1, vec![0.0, 0.0, 1.0, 2.0, 2.0])?], 1, vec![0.0, 4.0, 0.0], None)?;
/// let field = PiecewiseField::new(&tent.into(), &cx)?;
/// assert_eq!((field.pieces().len(), field.evaluate(&[1.5])?), (2, vec![2.0]));
/// assert_eq!((field.product(&field, &cx)? + 1.0).evaluate(&[1.5])?, [5.0]);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PiecewiseField {
    pub(crate) pieces: Vec<(KnotSpan, Field)>,
    /// For each piece, how far rounding may have moved each coefficient. It is empty if they are taken as stored.
    pub(crate) errors: Vec<Field>,
    pub(crate) breaks: Breaks,
}

impl From<Field> for PiecewiseField {
    fn from(field: Field) -> Self {
        Self { pieces: vec![(KnotSpan::whole(field.shape()), field)], errors: Vec::new(), breaks: Breaks::unit() }
    }
}

impl PiecewiseField {
    /// The values of a spline or Bézier function, of any dimension.
    pub fn new(geometry: &Geometry, cx: &Context) -> Result<Self> {
        let (net, origin) = (geometry.net(), vec![0.0; geometry.net().dimension]);
        let is_bezier = match geometry {
            Geometry::Spline(spline) => spline.knots.iter().flat_map(|own| &own.values).all(|t| [0.0, 1.0].contains(t)),
            Geometry::Bezier(_) => true,
        };
        if is_bezier {
            return Self::from_spans(geometry, cx, |span, cx| {
                SpanNet::new(geometry, span, &origin, 1.0).field(&origin, cx)
            });
        }
        let scale = normaliser(largest(&net.points));
        Self::from_enclosures(geometry, 0, cx, |span, cx| {
            Ok(Enclosure::new(SpanNet::new(geometry, span, &origin, scale).field(&origin, cx)?, -libm::ilogb(scale)))
        })
    }

    /// A field whose coefficients are taken as they are stored, and which may jump at any knot.
    pub(crate) fn from_spans(
        geometry: &Geometry,
        cx: &Context,
        build: impl Fn(&KnotSpan, &Context) -> Result<Field> + Sync,
    ) -> Result<Self> {
        let spans = KnotSpan::list(geometry, cx)?;
        let pieces = each_span(&spans, cx, |span, cx| Ok((*span, build(span, cx)?)), |piece| bytes(&piece.1))?;
        Ok(Self { pieces, errors: Vec::new(), breaks: Breaks::of(geometry, usize::MAX, cx)? })
    }

    /// A field with bounds on its rounding, which is formed from the derivatives of a geometry up to some `order`.
    pub(crate) fn from_enclosures(
        geometry: &Geometry,
        order: usize,
        cx: &Context,
        build: impl Fn(&KnotSpan, &Context) -> Result<Enclosure> + Sync,
    ) -> Result<Self> {
        Self::assembled(&KnotSpan::list(geometry, cx)?, Breaks::of(geometry, order, cx)?, cx, build)
    }

    /// The pieces, with v running fastest. Each is a field over the unit domain, with the parameters it stands for.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = (&Field, Region)> {
        self.pieces.iter().map(|(span, field)| (field, span.domain))
    }

    /// The value at `[t]` or `[u, v]`. A knot belongs to the span after it.
    pub fn evaluate(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let domain = self.domain();
        let is_inside = parameters.iter().zip(&domain).all(|(t, [start, end])| t >= start && t <= end);
        require!(is_inside, "the parameters {parameters:?} lie outside the domain {domain:?}");
        let (span, field) = &self.pieces[self.breaks.span_at([0, 1].map(|k| parameters.get(k).map_or(0.0, |&t| t)))];
        let ranges = span.domain.iter().cycle();
        field.evaluate(&parameters.iter().zip(ranges).map(|(t, [a, b])| (t - a) / (b - a)).collect::<Vec<_>>())
    }

    /// The box of all parameters.
    pub fn domain(&self) -> Region {
        self.breaks.0.each_ref().map(|list| [list[0].at, list[list.len() - 1].at])
    }

    /// The number of coordinates of a value.
    pub fn dimension(&self) -> usize {
        self.pieces[0].1.dimension()
    }

    /// The kind of domain, and the highest degrees of any piece.
    pub(crate) fn shape(&self) -> Shape {
        let highest = |axis: Axis| self.pieces.iter().map(|piece| piece.1.shape().degrees()[axis]).max().unwrap_or(0);
        self.pieces[0].1.shape().with_degrees(Axis::BOTH.map(highest))
    }

    /// The only piece, if the field has one over the unit domain.
    pub(crate) fn single(&self) -> Option<&Field> {
        match &self.pieces[..] {
            [(span, field)] if span.domain == UNIT_SQUARE => Some(field),
            _ => None,
        }
    }

    /// The `Field` that this is, if it computes as one. That is so for all triangles.
    pub(super) fn plain(&self) -> Option<&Field> {
        self.single().filter(|_| self.errors.is_empty())
    }

    /// The piece at `index`, with its rounding.
    pub(crate) fn enclosure(&self, index: usize) -> Enclosure {
        Enclosure::new(Field::<Ball>::around(&self.pieces[index].1, self.errors.get(index)), 0)
    }

    /// The sign of the denominator of the piece at `index`, as 1 or −1. It must not vanish there.
    pub(crate) fn denominator_sign(&self, index: usize, cx: &Context) -> Result<f64> {
        let (field, mut product) = (self.enclosure(index).field, 1.0);
        for (base, power) in &field.factors {
            let Some(sign) = divisor::sign(base, cx)? else {
                let part = &self.pieces[index].0.domain[..base.shape.directions()];
                fail!(InvalidInput, "the field's denominator vanishes, or nearly, among the parameters {part:?}");
            };
            product *= if power % 2 == 1 { sign } else { 1.0 };
        }
        Ok(product)
    }

    /// The function over a `part` of the domain that lies in one span, but for rounding.
    pub(super) fn over(&self, part: Region, cx: &Context) -> Result<Enclosure> {
        // The middle of two neighbouring numbers may be rounded to the second, which belongs to the next span.
        let index = self.breaks.span_at(part.map(|[start, end]| start.midpoint(end).min(end.next_down())));
        self.enclosure(index).restricted(self.pieces[index].0.domain, part, cx)
    }

    /// The field whose pieces are a `change` of these.
    pub(super) fn each(
        &self,
        cx: &Context,
        change: impl Fn(Enclosure, Region, &Context) -> Result<Enclosure> + Sync,
    ) -> Result<Self> {
        self.with_breaks(self.breaks.clone(), cx, |part, cx| change(self.over(part, cx)?, part, cx))
    }

    /// The field over the same kind of domain whose pieces `build` makes from their parameters.
    pub(super) fn with_breaks(
        &self,
        breaks: Breaks,
        cx: &Context,
        build: impl Fn(Region, &Context) -> Result<Enclosure> + Sync,
    ) -> Result<Self> {
        let spans = breaks.spans(self.pieces[0].1.shape(), cx)?;
        Self::assembled(&spans, breaks, cx, |span, cx| build(span.domain, cx))?.checked()
    }

    pub(crate) fn checked(self) -> Result<Self> {
        self.pieces.iter().map(|piece| &piece.1).chain(&self.errors).try_for_each(Field::check_finite)?;
        Ok(self)
    }

    fn assembled(
        spans: &[KnotSpan],
        breaks: Breaks,
        cx: &Context,
        build: impl Fn(&KnotSpan, &Context) -> Result<Enclosure> + Sync,
    ) -> Result<Self> {
        let built = each_span(spans, cx, |span, cx| Ok(build(span, cx)?.unscaled()), |pair| 2 * bytes(&pair[0]))?;
        let (mut pieces, mut errors) = (cx.with_capacity(spans.len())?, cx.with_capacity(spans.len())?);
        for (span, [values, radii]) in spans.iter().zip(built) {
            pieces.push((*span, values));
            errors.push(radii);
        }
        Ok(Self { pieces, errors, breaks })
    }
}

impl<C: Coefficient> SpanNet<C> {
    /// The span as a field with as many coordinates as its `origin`.
    fn field(&self, origin: &[f64], cx: &Context) -> Result<Field<C>> {
        let mut components = self.polynomials(cx)?;
        let factors = components.drain(origin.len()..).map(|weights| (weights, 1)).collect();
        Ok(Field { components, factors })
    }
}

pub(super) fn bytes(field: &Field) -> usize {
    field.shape().count() * field.dimension() * size_of::<f64>()
}

/// Builds something for each span. The results are allocated one by one, so the first is used to ask for their total.
fn each_span<T: Send>(
    spans: &[KnotSpan],
    cx: &Context,
    build: impl Fn(&KnotSpan, &Context) -> Result<T> + Sync,
    bytes: impl Fn(&T) -> usize,
) -> Result<Vec<T>> {
    let first = build(&spans[0], cx)?;
    cx.afford(bytes(&first).saturating_mul(spans.len()))?;
    let mut built = cx.map(&spans[1..], |cx, span| build(span, cx))?;
    built.insert(0, first);
    Ok(built)
}
