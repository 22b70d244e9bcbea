//! Which kinks of a dense or noisy source are true corners at a tolerance. The angle at a knot does not tell: noise
//! turns more sharply than most corners, and a finely divided arc turns at every vertex.

use super::bundle::CurveBundle;
use super::joints::Discontinuity;
use super::probes::{Probes, ValueProbe};
use crate::kernel::quad::{self, Quad};
use crate::kernel::{Side, rounding};
use crate::reduce::spline::tuning::{PLAIN_CORNER, PLAIN_STRETCH, WEDGE, WEDGE_OVER_MISFIT};
use crate::{Context, Result};

/// A kink between two stretches that are each close to a parabola.
#[derive(Clone, Copy)]
struct Wedge {
    joint: usize,
    /// The shortest length of the stretches at which it stands out, and how far their tangents part over that length.
    reach: f64,
    height: f64,
}

/// Marks the true corners among `joints`, and no others.
pub(crate) fn mark(bundle: &CurveBundle, joints: &mut [Discontinuity], tolerance: f64, cx: &Context) -> Result<()> {
    let (mut wedges, mut sampler) =
        (Vec::<Wedge>::new(), Sampler { bundle, probes: Probes::default(), samples: Vec::new() });
    for index in 0..joints.len() {
        let joint = &mut joints[index];
        joint.corner &= joint.errors[1] > PLAIN_CORNER * tolerance;
        if joint.declared.is_none_or(|order| order > 1) {
            continue;
        }
        let t = joint.range[0];
        let Some((reach, height)) = sampler.wedge(t, joint.unit, tolerance, cx)? else { continue };
        // The knots just beside a corner look like it, but less so.
        let wedge = Wedge { joint: index, reach, height };
        match wedges.last_mut().filter(|last| t - joints[last.joint].range[0] < 0.5 * last.reach.min(reach)) {
            Some(last) if (reach, -height) < (last.reach, -last.height) => *last = wedge,
            Some(_) => {}
            None => cx.push(&mut wedges, wedge)?,
        }
    }
    wedges.iter().for_each(|wedge| joints[wedge.joint].corner = true);
    Ok(())
}

struct Sampler<'a> {
    bundle: &'a CurveBundle<'a>,
    probes: Probes,
    samples: Vec<Quad>,
}

impl Sampler<'_> {
    /// The reach and the height of a wedge at `t`, if there is one with a reach of about `shortest` or more. Reaches
    /// are the domain over a power of two, so that the heights of neighbours can be compared.
    fn wedge(&mut self, t: f64, shortest: f64, tolerance: f64, cx: &Context) -> Result<Option<(f64, f64)>> {
        let [start, end] = self.bundle.domain();
        let mut reach = 0.5 * (end - start) / rounding::normaliser(shortest / (end - start));
        while reach <= (t - start).min(end - t) {
            let (height, misfit) = self.measure(t, reach, cx)?;
            if misfit <= PLAIN_STRETCH * tolerance && height >= (WEDGE * tolerance).max(WEDGE_OVER_MISFIT * misfit) {
                return Ok(Some((reach, height)));
            }
            // Noise may spoil one reach, but what is further than this from a parabola is shape, which longer ones hold too.
            if misfit > PLAIN_CORNER * tolerance {
                break;
            }
            reach *= 2.0;
        }
        Ok(None)
    }

    /// Fits a parabola to the `reach` on each side of `t`. Returns the height of the wedge between their tangents at
    /// `t`, and how far the source is from them.
    fn measure(&mut self, t: f64, reach: f64, cx: &Context) -> Result<(f64, f64)> {
        let (bundle, width) = (self.bundle, self.bundle.width);
        self.probes.clear();
        self.probes.groups.extend((-6..=6).map(|sixth| ValueProbe::single(bundle, t + reach * f64::from(sixth) / 6.0)));
        bundle.sample(&self.probes, &mut self.samples, cx)?;
        let (mut misfits, mut heights) = (vec![0.0; width], vec![0.0; width]);
        for lane in 0..width {
            let mut wedge = quad::ZERO;
            for side in Side::BOTH {
                let value = |i: usize| self.samples[4 * width * [6 - i, 6 + i][side] + lane];
                // The polynomials 1, x and x² − 4 are orthogonal on the seven nodes from −3 to 3, with these squares.
                let basis = |i: usize| [1.0, i as f64 - 3.0, (i as f64 - 3.0) * (i as f64 - 3.0) - 4.0];
                let part = |k: usize| {
                    (0..7).fold(quad::ZERO, |sum, i| quad::plus(sum, basis(i)[k] / [7.0, 28.0, 84.0][k], value(i)))
                };
                let parts = [part(0), part(1), part(2)];
                for i in 0..7 {
                    let left = parts
                        .iter()
                        .zip(basis(i))
                        .fold(value(i), |left, (&part, share)| quad::plus(left, -share, part));
                    misfits[lane] = f64::max(misfits[lane], quad::dot(&[left], &[left]));
                }
                wedge = quad::sum(wedge, quad::mix(6.0, parts[1], -36.0, parts[2]));
            }
            heights[lane] = quad::dot(&[wedge], &[wedge]);
        }
        let longest = |squares: &[f64]| {
            squares.chunks(bundle.values.blocks).map(|row| row.iter().sum()).fold(0.0, f64::max).sqrt()
        };
        Ok((longest(&heights), longest(&misfits)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::bundle::{ValueFormat, Weights};
    use super::super::joints;
    use super::*;
    use crate::geometry::spline::Knots;

    /// The vertices of the graph of `height` over 0 to 200 that are true corners at the tolerance 0.01.
    fn corners(height: impl Fn(f64) -> f64) -> Vec<f64> {
        let cx = Context::new();
        let knots = Knots::new(1, [0].into_iter().chain(0..=200).chain([200]).map(f64::from).collect()).unwrap();
        let points: Vec<_> = (0..=200).map(f64::from).map(|x| [0.02 * x, height(x), 0.0, 1.0]).collect();
        let bundle =
            CurveBundle::new(&knots, &points, ValueFormat { blocks: 1, weights: Weights::Absent, noise: 1e-16 }, &cx)
                .unwrap();
        let mut joints = joints::find(&bundle, &knots, 3, (0.01, None), &cx).unwrap();
        mark(&bundle, &mut joints, 0.01, &cx).unwrap();
        joints.iter().filter(|joint| joint.corner).map(|joint| joint.range[0]).collect()
    }

    #[test]
    fn only_a_wedge_is_a_corner() {
        let noise = |x: f64| 0.004 * (-1.0f64).powf(x);
        assert_eq!(corners(|x| 0.01 * (x - 70.0).abs() + noise(x)), [70.0]);
        assert_eq!(corners(|x| 0.01 * (x - 70.0).abs() + 1e-3 * x * x), [70.0]);
        assert_eq!(corners(|x| 0.3 * (0.2 * x).sin()), [0.0; 0]);
        assert_eq!(corners(noise), [0.0; 0]);
        assert_eq!(corners(|x| 1e-3 * (x - 100.0) * (x - 100.0)), [0.0; 0]);
    }
}
