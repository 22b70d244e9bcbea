//! The parameters at which the pieces of a field meet, and those that two fields have together.

use crate::algebra::span::{KnotSpan, domain};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// Two knots are one if they differ by this many roundings of the largest parameter, which covers a file that was
/// written with 15 digits. A span between them would be too short for its derivatives to have any correct digit.
const SAME_KNOT: usize = 64;
/// They must also be nearer than this share of the spans beside them, so that no span is lost or much extended.
const SHARE_OF_SPAN: f64 = 1.0 / 1024.0;

/// A knot, or an end of the domain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Break {
    pub(crate) at: f64,
    /// How many derivatives are known to be continuous across it, counting the value. With 0 the field may jump.
    pub(crate) smoothness: usize,
}

impl Break {
    fn end(at: f64) -> Self {
        Self { at, smoothness: usize::MAX }
    }
}

/// The rising breaks along u and along v. A curve has 0 and 1 along v.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Breaks(pub(crate) [Vec<Break>; 2]);

impl Breaks {
    pub(super) fn unit() -> Self {
        Self(Axis::BOTH.map(|_| vec![Break::end(0.0), Break::end(1.0)]))
    }

    /// The breaks of a field that is formed from the derivatives of a geometry, up to some `order`.
    pub(super) fn of(geometry: &Geometry, order: usize, cx: &Context) -> Result<Self> {
        let mut breaks = Self::unit();
        let Geometry::Spline(spline) = geometry else { return Ok(breaks) };
        for ((list, knots), range) in breaks.0.iter_mut().zip(&spline.knots).zip(domain(geometry)) {
            let smoothness = |repeats: usize| (knots.degree + 1).saturating_sub(repeats).saturating_sub(order);
            let inner = knots.inside(range).map(|(at, repeats)| Break { at, smoothness: smoothness(repeats) });
            *list = cx.collect([Break::end(range[0])].into_iter().chain(inner).chain([Break::end(range[1])]))?;
        }
        Ok(breaks)
    }

    /// The breaks of both, unless their domains differ.
    pub(super) fn common(&self, other: &Self, cx: &Context) -> Result<Option<Self>> {
        let [u, v] = Axis::BOTH.map(|axis| merged([&self.0[axis], &other.0[axis]], cx));
        Ok(u?.zip(v?).map(|lists| Self(lists.into())))
    }

    /// The number of spans along u and along v.
    pub(super) fn counts(&self) -> [usize; 2] {
        self.0.each_ref().map(|list| list.len() - 1)
    }

    /// The spans of a curve or patch, with v running fastest.
    pub(super) fn spans(&self, shape: Shape, cx: &Context) -> Result<Vec<KnotSpan>> {
        let [rows, columns] = self.counts();
        let mut spans = cx.filled(rows.saturating_mul(columns), KnotSpan::whole(shape))?;
        for (index, span) in spans.iter_mut().enumerate() {
            let place = [index / columns, index % columns];
            span.domain = Axis::BOTH.map(|axis| [0, 1].map(|end| self.0[axis][place[axis] + end].at));
        }
        Ok(spans)
    }

    /// The index of the span that holds some parameters, or else of the nearest. A knot belongs to the span after it.
    pub(super) fn span_at(&self, at: [f64; 2]) -> usize {
        let counts = self.counts();
        let place = |axis: Axis| self.0[axis][1..counts[axis]].partition_point(|inner| inner.at <= at[axis]);
        place(Axis::U) * counts[1] + place(Axis::V)
    }

    /// Accounts for a derivative of some `order` along `axis`.
    pub(super) fn roughen(&mut self, axis: Axis, order: usize) {
        self.0[axis].iter_mut().for_each(|own| own.smoothness = own.smoothness.saturating_sub(order));
    }

    /// Accounts for an antiderivative along `axis`.
    pub(super) fn smoothen(&mut self, axis: Axis) {
        self.0[axis].iter_mut().for_each(|own| own.smoothness = own.smoothness.saturating_add(1));
    }
}

fn merged(lists: [&[Break]; 2], cx: &Context) -> Result<Option<Vec<Break>>> {
    let lasts = lists.map(|list| list.len() - 1);
    let rounding = gamma(SAME_KNOT) * largest(&[lists[0][0].at, lists[0][lasts[0]].at]);
    let is_same = |places: [usize; 2]| {
        let around = |k: usize| lists[k][places[k].saturating_sub(1)..=lasts[k].min(places[k] + 1)].windows(2);
        let shortest = (0..2).flat_map(around).map(|ends| ends[1].at - ends[0].at).fold(f64::MAX, f64::min);
        (lists[0][places[0]].at - lists[1][places[1]].at).abs() <= rounding.min(SHARE_OF_SPAN * shortest)
    };
    if !is_same([0, 0]) || !is_same(lasts) {
        return Ok(None);
    }
    // The wider ends are taken, so that the result can be evaluated wherever an operand can.
    let (mut common, mut places) = (vec![Break::end(lists[0][0].at.min(lists[1][0].at))], [1, 1]);
    while places != lasts {
        cx.tick(100)?;
        let ([a, b], is_inner) = ([0, 1].map(|k| lists[k][places[k]]), [0, 1].map(|k| places[k] < lasts[k]));
        if is_inner == [true; 2] && is_same(places) {
            cx.push(&mut common, Break { at: a.at.min(b.at), smoothness: a.smoothness.min(b.smoothness) })?;
            places = places.map(|place| place + 1);
        } else {
            let next = usize::from(!is_inner[0] || (is_inner[1] && b.at < a.at));
            cx.push(&mut common, [a, b][next])?;
            places[next] += 1;
        }
    }
    cx.push(&mut common, Break::end(lists[0][lasts[0]].at.max(lists[1][lasts[1]].at)))?;
    Ok(Some(common))
}
