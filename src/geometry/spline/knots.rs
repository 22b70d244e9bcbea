//! A degree with its knot vector: one direction of a spline.

use crate::kernel::check;
use crate::kernel::rounding::smaller;
use crate::kernel::stencil::bezier_knots;
use crate::{Context, Result};

/// New knots are this share of the domain apart, or this share of the closest old pair if that is less.
const SHARE_OF_DOMAIN: f64 = 1e-6;
const SHARE_OF_CLOSEST: f64 = 0.1;

/// The degree and the knots of one direction. Knots may be unclamped and may repeat any number of times.
///
/// ```
/// let knots = bezkit::Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 3.0, 3.0, 3.0])?;
/// assert_eq!((knots.count(), knots.domain()), (4, [0.0, 3.0]));
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Knots {
    pub(crate) degree: usize,
    pub(crate) values: Vec<f64>,
}

impl Knots {
    /// Some kernels do not tell knots apart that are closer than this share of the domain.
    pub(crate) const CLOSE: f64 = SHARE_OF_DOMAIN;

    /// Takes the knots written out with their repeats: `degree + 1` more than there are control points.
    pub fn new(degree: usize, values: Vec<f64>) -> Result<Self> {
        check::degree(degree)?;
        let least = 2 * (degree + 1);
        require!(values.len() >= least, "there are {} knots, but degree {degree} needs at least {least}", values.len());
        check::finite("knots", &values)?;
        if let Some(i) = values.windows(2).position(|pair| pair[1] < pair[0]) {
            fail!(InvalidInput, "knots[{}] is {:?}, below the knot {:?} before it", i + 1, values[i + 1], values[i]);
        }
        let knots = Self { degree, values };
        let [start, end] = knots.domain();
        require!(start < end, "the domain is empty: knots[{degree}] and knots[{}] are both {end:?}", knots.count());
        Ok(knots)
    }

    /// One Bézier span over `range`, which must not be empty.
    pub(crate) fn bezier(degree: usize, range: [f64; 2]) -> Self {
        Self { degree, values: bezier_knots(degree, range) }
    }

    /// Clamped knots over `range`, with (value, multiplicity) pairs inside it.
    pub(crate) fn from_breaks(
        degree: usize,
        range: [f64; 2],
        interior: impl Iterator<Item = (f64, usize)>,
        cx: &Context,
    ) -> Result<Self> {
        let mut values = Vec::new();
        for (value, repeats) in [(range[0], degree + 1)].into_iter().chain(interior).chain([(range[1], degree + 1)]) {
            cx.extend(&mut values, std::iter::repeat_n(value, repeats))?;
        }
        Ok(Self { degree, values })
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The knots, with their repeats.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of control points in this direction.
    pub fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The first and the last parameter.
    pub fn domain(&self) -> [f64; 2] {
        [self.values[self.degree], self.values[self.count()]]
    }

    /// The distinct knots strictly inside `range`, with their multiplicities.
    pub(crate) fn inside(&self, range: [f64; 2]) -> impl Iterator<Item = (f64, usize)> + Clone + '_ {
        let first = self.values.partition_point(|&knot| knot <= range[0]);
        let end = self.values.partition_point(|&knot| knot < range[1]).max(first);
        self.values[first..end].chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    /// The spans of the domain that are not empty. Span `s` lies between knots `s` and `s + 1`, and depends on the
    /// control points `s - degree..=s`.
    pub(crate) fn spans(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        (self.degree..self.count()).filter(|&span| self.values[span] < self.values[span + 1])
    }

    /// The least distance between the distinct knots of a spline that replaces one on these knots. Kernels merge or
    /// refuse knots that are too close, but one that has read the source can tell its closest pair apart.
    pub(crate) fn least_new_span(&self) -> f64 {
        let [start, end] = self.domain();
        smaller(SHARE_OF_DOMAIN * (end - start), SHARE_OF_CLOSEST * self.shortest_span())
    }

    /// Whether `new` knots are closer together than `least_new_span`.
    pub(super) fn is_crowded_by(&self, new: &Self) -> bool {
        let ([start, end], shortest) = (self.domain(), new.shortest_span());
        shortest < SHARE_OF_DOMAIN * (end - start) && shortest < self.least_new_span()
    }

    /// The length of the shortest span of the domain that is not empty.
    fn shortest_span(&self) -> f64 {
        let closer =
            |least: f64, ends: &[f64]| if ends[0] < ends[1] { smaller(least, ends[1] - ends[0]) } else { least };
        self.values[self.degree..=self.count()].windows(2).fold(f64::INFINITY, closer)
    }

    /// The Greville abscissa of a control point: the parameter of the domain at which it has about its greatest effect.
    pub(crate) fn greville(&self, index: usize) -> f64 {
        let ([start, end], own) = (self.domain(), &self.values[index + 1..=index + self.degree]);
        let first = own.first().copied().unwrap_or(self.values[index]);
        (first + own.iter().map(|knot| (knot - first) / own.len() as f64).sum::<f64>()).clamp(start, end)
    }

    /// The parameters at the ends of a span.
    pub(crate) fn range(&self, span: usize) -> [f64; 2] {
        [self.values[span], self.values[span + 1]]
    }

    /// The span that contains a parameter of the domain. A knot belongs to the span after it, except at the end.
    pub(crate) fn span_at(&self, t: f64) -> usize {
        let end = self.domain()[1];
        self.values.partition_point(|&knot| knot <= t && knot < end) - 1
    }

    pub(crate) fn check_parameter(&self, t: f64) -> Result<()> {
        let [start, end] = self.domain();
        require!(t >= start && t <= end, "the parameter {t:?} lies outside the domain [{start:?}, {end:?}]");
        Ok(())
    }

    /// Evaluates at `t` the B-splines that are not zero on `span`. Their degree is `values.len() - 1`, which may be
    /// lower than that of the knots.
    pub(crate) fn basis(&self, span: usize, t: f64, values: &mut [f64]) {
        self.recurrence(span, |_| t, values);
    }

    /// The blossoms of the same B-splines at as many `arguments` as their degree. These may lie outside the span.
    pub(crate) fn blossom(&self, span: usize, arguments: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; arguments.len() + 1];
        self.recurrence(span, |degree| arguments[degree - 1], &mut values);
        values
    }

    /// The recurrence of Cox and de Boor, with an `argument` for the step to each degree.
    #[inline(always)]
    fn recurrence(&self, span: usize, argument: impl Fn(usize) -> f64, values: &mut [f64]) {
        values[0] = 1.0;
        for degree in 1..values.len() {
            let (t, mut carry) = (argument(degree), 0.0);
            for (i, value) in values[..degree].iter_mut().enumerate() {
                let (low, high) = (self.values[span + 1 + i - degree], self.values[span + 1 + i]);
                (*value, carry) = (carry + *value * ((high - t) / (high - low)), *value * ((t - low) / (high - low)));
            }
            values[degree] = carry;
        }
    }
}
