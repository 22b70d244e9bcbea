//! Where a bundle is less smooth than the result would be, and by how much. Exporters repeat knots at joints that are
//! smooth, so the jumps are measured and not read from the multiplicities.

use super::bundle::{CurveBundle, Weights, cartesian_gap, longest_row};
use super::probes::{JetProbe, Probes, divide};
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::root;
use crate::kernel::simd::specialised;
use crate::reduce::spline::tuning::{
    CLUSTER_RATIO, CORNER_ANGLE, ERROR_PER_JUMP, HIGHEST_ORDER, LONGEST_CLUSTER, NOISY_LENGTH, SEAM_ROUNDING,
};
use crate::{Context, Result};

/// A joint of the source at which some derivative may jump.
pub(crate) struct Discontinuity {
    /// The first and the last knot, which differ for a cluster.
    pub(crate) range: [f64; 2],
    /// The lowest derivative that the source's multiplicity allows to jump. None for a cluster.
    pub(crate) declared: Option<usize>,
    pub(crate) corner: bool,
    /// The length of the shorter neighbouring piece.
    pub(crate) unit: f64,
    /// The error that the jump in each derivative causes in spans of that length.
    pub(crate) errors: [f64; HIGHEST_ORDER + 1],
}

impl Discontinuity {
    /// The lowest derivative whose jump causes more than `error` in spans of `length`.
    pub(crate) fn rough_order(&self, length: f64, error: f64) -> Option<usize> {
        let powers = std::iter::successors(Some(1.0), |power| Some(power * (length / self.unit)));
        self.errors.iter().zip(powers).position(|(jump, power)| jump * power > error)
    }

    /// The length of span in which the jump in derivative `order`, above 0, causes `error`.
    pub(crate) fn reach(&self, order: usize, error: f64) -> f64 {
        self.unit * root(error / self.errors[order], order)
    }
}

/// The least turn of a corner, and the least length of its legs. Within a tolerance alone, a leg that is shorter than it has
/// no direction to speak of. Under a `max_angle` every leg has one, and a smooth result would use up half of each turn.
pub(crate) fn corner_rule(tolerance: f64, max_angle: Option<f64>) -> (f64, f64) {
    max_angle.map_or((CORNER_ANGLE, tolerance), |angle| (CORNER_ANGLE.min(0.5 * angle), 0.0))
}

/// The joints of a bundle on `knots` that matter to a result of `degree`, in order.
pub(crate) fn find(
    bundle: &CurveBundle,
    knots: &Knots,
    degree: usize,
    (tolerance, max_angle): (f64, Option<f64>),
    cx: &Context,
) -> Result<Vec<Discontinuity>> {
    let (angle, shortest) = corner_rule(tolerance, max_angle);
    let highest = degree.min(HIGHEST_ORDER);
    let (mut joints, mut probes) = (Vec::new(), Probes::default());
    // Most joints are at repeated knots, and there are no more of those than this.
    let expected = (knots.count() - bundle.degree - bundle.count()).min(bundle.count() - 1);
    cx.reserve(&mut joints, expected)?;
    cx.reserve(&mut probes.jets, 2 * expected)?;
    let mut add = |pieces: [usize; 2], declared: Option<usize>, corner: bool, highest: usize| {
        let range = [bundle.breaks[pieces[0] + 1], bundle.breaks[pieces[1]]];
        let unit = bundle.length(pieces[0]).min(bundle.length(pieces[1]));
        cx.push(&mut joints, Discontinuity { range, declared, corner, unit, errors: [0.0; HIGHEST_ORDER + 1] })?;
        probes.add_jet(JetProbe { piece: pieces[0], side: Side::End, order: highest }, cx)?;
        probes.add_jet(JetProbe { piece: pieces[1], side: Side::Start, order: highest }, cx)?;
        cx.tick(200 * bundle.width)
    };
    let mut cluster_end = 0;
    for (before, (_, repeats)) in knots.inside(bundle.domain()).enumerate() {
        if let Some(after) = (before >= cluster_end).then(|| cluster(bundle, before)).flatten() {
            cluster_end = after;
            add([before, after], None, false, highest)?;
        }
        let declared = (bundle.degree + 1).saturating_sub(repeats);
        let corner = declared <= 1 && is_corner(bundle, before, angle, shortest);
        // Within a cluster the derivatives are mostly rounding.
        let measured = if before < cluster_end { 0 } else { highest };
        if corner || declared <= measured {
            add([before, before + 1], Some(declared), corner, measured)?;
        }
    }
    if joints.is_empty() {
        return Ok(joints);
    }

    let (mut samples, width) = (Vec::new(), bundle.width);
    bundle.sample(&probes, &mut samples, cx)?;
    specialised!(width == 1 => measure(bundle, width, (&probes, &samples), &mut joints, cx))?;
    Ok(joints)
}

/// Fills in the errors of `joints`, from the `samples` that answer the `probes` on the two sides of each.
#[inline(always)]
fn measure(
    bundle: &CurveBundle,
    width: usize,
    (probes, samples): (&Probes, &[Quad]),
    joints: &mut [Discontinuity],
    cx: &Context,
) -> Result<()> {
    let (mut rest, mut jump) = (samples, vec![quad::ZERO; width]);
    let (jump, blocks) = (&mut jump[..width], if width == 1 { 1 } else { bundle.values.blocks });
    for (joint, [back, forth]) in joints.iter_mut().zip(probes.jets.as_chunks().0) {
        let (pieces, highest, jets);
        (pieces, highest) = ([back.piece, forth.piece], back.order);
        (jets, rest) = rest.split_at(2 * (highest + 1) * width);
        let (before, after) = jets.split_at(jets.len() / 2);
        let units = [-joint.unit / bundle.length(pieces[0]), joint.unit / bundle.length(pieces[1])];
        let gap = (joint.range[0] - joint.range[1]) / bundle.length(pieces[0]);
        let mut powers = [1.0; 2];
        for order in 0..=highest {
            if order >= joint.declared.unwrap_or(1) {
                jump.fill(quad::ZERO);
                quad::accumulate(jump, -powers[1], &after[order * width..]);
                // The Taylor series before a cluster is continued across it, so that both are compared at one place.
                let mut factor = powers[0];
                for higher in order..=if gap == 0.0 { order } else { highest } {
                    quad::accumulate(jump, factor, &before[higher * width..]);
                    factor *= gap * (higher + 1) as f64 / (higher + 1 - order) as f64;
                }
                joint.errors[order] = ERROR_PER_JUMP[order] * longest_row(jump, blocks).sqrt();
            }
            powers = [powers[0] * units[0], powers[1] * units[1]];
        }
        cx.tick(200 * width)?;
    }
    Ok(())
}

/// The piece after the cluster of knots that follows piece `before`, if there is one.
#[inline(always)]
fn cluster(bundle: &CurveBundle, before: usize) -> Option<usize> {
    let &[start, first, second, _] = bundle.breaks[before..].first_chunk()?;
    if CLUSTER_RATIO * (second - first) >= first - start {
        return None;
    }
    let width = |after: usize| CLUSTER_RATIO * (bundle.breaks[after] - bundle.breaks[before + 1]);
    let within =
        (before + 2..bundle.count()).take(LONGEST_CLUSTER).take_while(|&after| width(after) < bundle.length(before));
    within.filter(|&after| width(after) < bundle.length(after)).last()
}

/// Whether some row turns by more than `angle` at the knot after piece `before`, between legs of at least `shortest`.
fn is_corner(bundle: &CurveBundle, before: usize, angle: f64, shortest: f64) -> bool {
    let blocks = bundle.values.blocks;
    let ends = [(before, Side::End), (before + 1, Side::Start)].map(|(piece, side)| {
        bundle.lead(piece, side).map(|steps| (bundle.control(piece, side, 0), bundle.control(piece, side, steps)))
    });
    let [Some(back), Some(forth)] = ends else { return false };
    (0..bundle.width).step_by(blocks).any(|row| {
        let leg = |(end, next): (&[Quad], &[Quad]), block: usize| {
            let weights = [end, next].map(|point| quad::weight(&point[row..row + blocks]));
            [quad::mix(-1.0 / weights[0], end[row + block], 1.0 / weights[1], next[row + block])]
        };
        let product = |a, b| (0..blocks).map(|block| quad::dot(&leg(a, block), &leg(b, block))).sum::<f64>();
        let lengths = [product(back, back).sqrt(), product(forth, forth).sqrt()];
        let straight = (1.0 - 0.5 * angle * angle) * lengths[0] * lengths[1];
        // A row that lies on a pole has legs that are only rounding noise, so it must not count as turning.
        lengths[0].min(lengths[1]) >= shortest.max(NOISY_LENGTH * bundle.values.noise)
            && -product(back, forth) < straight
    })
}

/// The order of continuity, up to `highest`, across the seam of a closed bundle.
pub(crate) fn seam_order(bundle: &CurveBundle, highest: usize, gap: f64, cx: &Context) -> Result<Option<usize>> {
    let (last, width, values) = (bundle.count() - 1, bundle.width, bundle.values);
    if cartesian_gap(bundle.control(0, Side::Start, 0), bundle.control(last, Side::End, 0), values.blocks).sqrt() > gap
    {
        return Ok(None);
    }
    let highest = highest.min(HIGHEST_ORDER);
    let (mut probes, mut jets) = (Probes::default(), Vec::new());
    probes.add_jet(JetProbe { piece: last, side: Side::End, order: highest }, cx)?;
    probes.add_jet(JetProbe { piece: 0, side: Side::Start, order: highest }, cx)?;
    bundle.sample_homogeneous(&probes, &mut jets, cx)?;
    if values.weights != Weights::Absent {
        divide((&mut jets, width), &probes.jets, &[], values.blocks, cx)?;
    }
    let (before, after) = jets.split_at(jets.len() / 2);
    let unit = bundle.length(0).min(bundle.length(last));
    let (mut powers, mut noise) = ([1.0; 2], values.noise);
    let smooth = before.chunks_exact(width).zip(after.chunks_exact(width)).skip(1).take_while(|(before, after)| {
        powers = [-powers[0] * unit / bundle.length(last), powers[1] * unit / bundle.length(0)];
        noise *= 2.0 * bundle.degree as f64;
        let jump: Vec<_> = before.iter().zip(*after).map(|(&a, &b)| quad::mix(powers[0], a, -powers[1], b)).collect();
        longest_row(&jump, values.blocks).sqrt()
            <= noise + SEAM_ROUNDING * powers[1] * longest_row(after, values.blocks).sqrt()
    });
    Ok(Some(smooth.count()))
}
