//! The control points of a result whose places are known. They are linear in the source's values, so what was found on a
//! few rows of a surface can be applied to all of them.

use super::equations::Equations;
use super::slide::Run;
use crate::algebra::span::along;
use crate::geometry::evaluate::jet::position;
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::reduce::matching::Guide;
use crate::{Context, Result};

/// Rows of samples that pass through the second direction together, so that a large grid is never held whole.
const BATCH: usize = 32;

/// A parameter of the source, and the order of the Taylor coefficient that is needed there.
type Probe = (f64, usize);

/// Least squares on the runs of one direction.
pub(super) struct Projection<'a> {
    pub(super) knots: Knots,
    runs: Vec<Equations<'a>>,
}

impl<'a> Projection<'a> {
    pub(super) fn new(runs: &'a [Run], cx: &Context) -> Result<Self> {
        let (degree, mut sites) = (runs[0].slide.degree, Vec::new());
        for Run { track, slide } in runs {
            let own = slide.breaks()[1..].iter();
            cx.extend(
                &mut sites,
                own.map(|&share| (along(track.range(), share), if share < 1.0 { 1 } else { degree })),
            )?;
        }
        let domain = [runs[0].track.range()[0], sites[sites.len() - 1].0];
        if !sites.iter().map(|site| site.0).is_sorted_by(|a, b| a < b) || sites[0].0 == domain[0] {
            fail!(Unattainable, "the knots are closer than rounding allows");
        }
        let knots = Knots::from_breaks(degree, domain, sites[..sites.len() - 1].iter().copied(), cx)?;
        Ok(Self {
            knots,
            runs: runs.iter().map(|run| Equations::new(&run.track, &run.slide, cx)).collect::<Result<_>>()?,
        })
    }

    /// The parameters of the samples with their places. Each corner is paired with itself, and with nothing else.
    pub(super) fn guide(&self, cx: &Context) -> Result<Guide> {
        let mut pairs = vec![[self.knots.domain()[0]; 2]];
        for Equations { track, slide, .. } in &self.runs {
            let [start, end] = track.range();
            cx.reserve(&mut pairs, slide.places.len())?;
            let own = track.parameters.iter().zip(&slide.places).map(|(&t, &place)| [t, along([start, end], place)]);
            pairs.extend(own.filter(|pair| start < pair[1] && pair[1] < end).chain([[end; 2]]));
        }
        Ok(Guide(pairs))
    }

    /// What `apply` takes: for each run the samples, and then the terms at its two ends.
    fn probes(&self) -> impl Iterator<Item = Probe> {
        self.runs.iter().map(|equations| equations.track).flat_map(|track| {
            // At a knot, a spline is evaluated on the span after it.
            let ends = [track.range()[0], track.range()[1]];
            let ends = [ends[0], if ends[1] < self.knots.domain()[1] { ends[1].next_down() } else { ends[1] }];
            let terms = track
                .anchors
                .iter()
                .zip(ends)
                .flat_map(|(anchor, t)| anchor.orders.clone().map(move |order| (t, order)));
            track.parameters.iter().map(|&t| (t, 0)).chain(terms)
        })
    }

    /// The control points for the answers to the probes, each of which has `width` quads.
    fn apply(&self, mut answers: &[Quad], width: usize, cx: &Context) -> Result<Vec<Quad>> {
        let mut take = |count: usize| answers.split_off(..count * width).unwrap_or_default();
        self.join(width, cx, |equations| {
            let track = equations.track;
            let samples = take(track.parameters.len());
            equations.solve(samples, track.anchors.each_ref().map(|anchor| take(anchor.orders.len())), width, cx)
        })
    }

    /// The control points of a curve, whose tracks have all the answers already.
    pub(super) fn curve(&self, cx: &Context) -> Result<Vec<Quad>> {
        let width = self.runs[0].track.width();
        self.join(width, cx, |equations| equations.solve_track(cx))
    }

    fn join(
        &self,
        width: usize,
        cx: &Context,
        mut own: impl FnMut(&Equations) -> Result<Vec<Quad>>,
    ) -> Result<Vec<Quad>> {
        let mut net = cx.with_capacity(self.knots.count().saturating_mul(width))?;
        for equations in &self.runs {
            net.truncate(net.len().saturating_sub(width));
            net.append(&mut own(equations)?);
        }
        Ok(net)
    }
}

/// The control points of a surface, in `blocks` quads each. A direction without a projection keeps its own.
pub(super) fn tensor_product(
    mut source: Spline,
    projections: [Option<&Projection>; 2],
    blocks: usize,
    cx: &Context,
) -> Result<Vec<Quad>> {
    let mut probes = [Vec::new(), Vec::new()];
    for axis in Axis::BOTH {
        let count = source.knots[axis].count();
        probes[axis] = match projections[axis] {
            Some(projection) => cx.collect(projection.probes())?,
            // As a polyline, the direction passes through its rows of control points.
            None => {
                let inner = (1..count - 1).map(|i| (i as f64, 1));
                source.knots[axis] = Knots::from_breaks(1, [0.0, (count - 1) as f64], inner, cx)?;
                cx.collect((0..count).map(|i| (i as f64, 0)))?
            }
        };
    }
    let apply = |axis: Axis, answers: Vec<Quad>| match projections[axis] {
        Some(projection) => projection.apply(&answers, answers.len() / probes[axis].len(), cx),
        None => Ok(answers),
    };
    let mut rows = Vec::new();
    for batch in probes[Axis::U].chunk_by(|a, b| a.1 == b.1).flat_map(|alike| alike.chunks(BATCH)) {
        let mut answers = cx.with_capacity((batch.len() * blocks).saturating_mul(probes[Axis::V].len()))?;
        for columns in probes[Axis::V].chunk_by(|a, b| a.1 == b.1) {
            answer(&source, [batch, columns], blocks, &mut answers, cx)?;
        }
        let (columns, known) = (apply(Axis::V, answers)?, rows.len());
        cx.resize(&mut rows, known + columns.len(), quad::ZERO)?;
        quad::transpose(&columns, columns.len() / (batch.len() * blocks), blocks, &mut rows[known..]);
    }
    apply(Axis::U, rows)
}

/// Appends the Taylor coefficients on a grid of `probes`, with u running fastest. Each direction asks for one order.
fn answer(source: &Spline, probes: [&[Probe]; 2], blocks: usize, answers: &mut Vec<Quad>, cx: &Context) -> Result<()> {
    let ([a, b], dimension) = (probes.map(|probes| probes[0].1), source.dimension());
    let [us, vs] = probes.map(|probes| probes.iter().map(|probe| probe.0).collect::<Vec<_>>());
    let jets = source.sample(Parameters::Grid(&us, &vs), Quantity::Derivatives(a + b), cx)?;
    let (size, factorials) = (jets.len() / (us.len() * vs.len()), (1..=a).chain(1..=b).product::<usize>() as f64);
    let known = answers.len();
    answers.resize(known + us.len() * vs.len() * blocks, quad::ZERO);
    for (place, answer) in answers[known..].chunks_exact_mut(blocks).enumerate() {
        let jet =
            &jets[(place % us.len() * vs.len() + place / us.len()) * size..][position(a, b) * dimension..][..dimension];
        answer.as_flattened_mut().iter_mut().zip(jet).for_each(|(answer, value)| *answer = value / factorials);
    }
    Ok(())
}
