//! The work of a plan on one instruction set, a control net in each lane of the vector registers.

use std::sync::{Arc, Mutex};

use super::operator::Operator;
use super::request::Request;
use crate::Result;
use crate::certify::NodeProof;
use crate::kernel::lanes::{Lanes, MOST_LANES, Pack};
use crate::kernel::vector::prefetch;
use crate::kernel::{Context, check};

/// How many blocks of nets ahead the memory is asked for.
const LOOKAHEAD: usize = 2;

/// Memory is read faster in several places at once.
const STREAMS: usize = 4;

pub(super) struct Job {
    pub(super) request: Request,
    pub(super) dimension: usize,
    pub(super) operator: Arc<Operator>,
    pub(super) proof: NodeProof,
}

pub(super) trait Run: Send + Sync {
    /// Whether `check::finite` would accept the values.
    fn in_range(&self, values: &[f64]) -> bool;
    fn run(&self, input: &[f64], output: &mut [f64], bounds: Option<&mut [f64]>, cx: &Context) -> Result<()>;
}

/// The runner on the widest registers that the processor has, of at most `lanes` numbers.
pub(super) fn new(job: &Arc<Job>, lanes: usize, cx: &Context) -> Result<Box<dyn Run>> {
    #[cfg(target_arch = "x86_64")]
    {
        use crate::kernel::lanes::Register;
        if let Some(simd) = pulp::x86::V4::try_new().filter(|_| lanes >= 8) {
            return on(Register::zero(simd), job, cx);
        }
        if let Some(simd) = pulp::x86::V3::try_new().filter(|_| lanes >= 4) {
            return on(Register::zero(simd), job, cx);
        }
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(simd) = pulp::aarch64::Neon::try_new().filter(|_| lanes >= 2) {
        return on(crate::kernel::lanes::Register::zero(simd), job, cx);
    }
    let _ = lanes;
    on(0.0, job, cx)
}

fn on<L: Lanes>(zero: L, job: &Arc<Job>, cx: &Context) -> Result<Box<dyn Run>> {
    if job.dimension == 3 { Runner::<L, 3>::boxed(zero, job, cx) } else { Runner::<L, 1>::boxed(zero, job, cx) }
}

struct Runner<L, const D: usize> {
    job: Arc<Job>,
    zero: L,
    /// Working space for one thread at a time. The others allocate their own.
    space: Mutex<Vec<Pack<L, D>>>,
}

impl<L: Lanes, const D: usize> Runner<L, D> {
    fn boxed(zero: L, job: &Arc<Job>, cx: &Context) -> Result<Box<dyn Run>> {
        Ok(Box::new(Self { job: job.clone(), zero, space: Mutex::new(Self::space(zero, job, cx)?) }))
    }

    #[inline(never)]
    fn space(zero: L, job: &Job, cx: &Context) -> Result<Vec<Pack<L, D>>> {
        let points = job.request.source.count() + job.operator.work() + job.proof.work();
        cx.filled(points.saturating_mul(job.dimension / D), Pack([zero; D]))
    }

    /// Spreads the nets of `input` over the lanes of `net`. Lanes past its end repeat the last net.
    #[inline(always)]
    fn load(&self, input: &[f64], net: &mut [Pack<L, D>]) {
        let (length, mut quads) = (net.len() * D, [[0.0; 4]; MOST_LANES]);
        let mut nets = [&input[..length]; MOST_LANES];
        for (lane, own) in nets[..L::COUNT].iter_mut().enumerate() {
            *own = &input[(lane * length).min(input.len() - length)..][..length];
        }
        let (fours, rest) = net.as_chunks_mut::<4>();
        for (i, four) in fours.iter_mut().enumerate() {
            for quad in 0..D {
                for lane in 0..L::COUNT {
                    quads[lane] = nets[lane].as_chunks::<4>().0.as_chunks::<D>().0[i][quad];
                }
                for (k, numbers) in (4 * quad..).zip(self.zero.gather(&quads)) {
                    four[k / D].0[k % D] = numbers;
                }
            }
        }
        for (first, pack) in (length - rest.len() * D..).step_by(D).zip(rest) {
            for lane in 0..L::COUNT {
                quads[lane][..D].copy_from_slice(&nets[lane][first..first + D]);
            }
            pack.0.copy_from_slice(&self.zero.gather(&quads)[..D]);
        }
    }

    /// The reverse of `load`.
    #[inline(always)]
    fn store(&self, net: &[Pack<L, D>], output: &mut [f64]) {
        let (length, (fours, rest), mut numbers) = (net.len() * D, net.as_chunks::<4>(), [self.zero; 4]);
        for (i, four) in fours.iter().enumerate() {
            let mut quads = [[[0.0; 4]; MOST_LANES]; D];
            for (quad, scattered) in quads.iter_mut().enumerate() {
                for k in 4 * quad..4 * quad + 4 {
                    numbers[k % 4] = four[k / D].0[k % D];
                }
                *scattered = L::scatter(numbers);
            }
            for lane in 0..L::COUNT {
                let first = lane * length + 4 * D * i;
                let Some(own) = output.get_mut(first..first + 4 * D) else { break };
                for (stored, quads) in own.as_chunks_mut().0.iter_mut().zip(&quads) {
                    *stored = quads[lane];
                }
            }
        }
        for (first, pack) in (length - rest.len() * D..).step_by(D).zip(rest) {
            numbers[..D].copy_from_slice(&pack.0);
            let quads = L::scatter(numbers);
            for (lane, quad) in quads[..L::COUNT].iter().enumerate() {
                let Some(own) = output.get_mut(lane * length + first..lane * length + first + D) else { break };
                own.copy_from_slice(&quad[..D]);
            }
        }
    }

    #[inline(always)]
    fn blocks(&self, input: &[f64], output: &mut [f64], mut bounds: Option<&mut [f64]>, space: &mut [Pack<L, D>]) {
        let Job { request, dimension, operator, proof } = &*self.job;
        let [old, new] = [request.source.count() * dimension * L::COUNT, request.target.count() * dimension * L::COUNT];
        let (source, space) = space.split_at_mut(request.source.count() * (dimension / D));
        let (work, proof_work) = space.split_at_mut(operator.work() * (dimension / D));
        for (block, nets) in input.chunks(old).enumerate() {
            let ahead = block + LOOKAHEAD;
            prefetch(input.get(ahead * old..(ahead + 1) * old).unwrap_or_default());
            self.load(nets, source);
            let target = operator.apply(source, *dimension, work);
            prefetch(output.get(ahead * new..(ahead + 1) * new).unwrap_or_default());
            let end = output.len().min((block + 1) * new);
            self.store(target, &mut output[block * new..end]);
            if let Some(bounds) = &mut bounds {
                let same = request.source == request.target;
                let bound = if same { self.zero } else { proof.bound([source, target], proof_work) };
                for (stored, quad) in bounds[block * L::COUNT..].iter_mut().zip(&L::scatter([bound; 4])[..L::COUNT]) {
                    *stored = quad[0];
                }
            }
        }
    }
}

impl<L: Lanes, const D: usize> Run for Runner<L, D> {
    fn in_range(&self, values: &[f64]) -> bool {
        self.zero.enter(
            #[inline(always)]
            || {
                // As integers, magnitudes keep their order and NaN is above all; the sign of a difference compares.
                let room = |value: &f64| check::LARGEST.to_bits().wrapping_sub(value.abs().to_bits());
                let (lines, mut rooms) = (values.as_chunks::<8>().0, [0; 8]);
                let length = lines.len() / STREAMS;
                for i in 0..length {
                    for stream in 0..STREAMS {
                        let line = &lines[stream * length + i];
                        prefetch(lines.get(stream * length + i + 16).unwrap_or(line));
                        for k in 0..8 {
                            rooms[k] |= room(&line[k]);
                        }
                    }
                }
                values[8 * STREAMS * length..].iter().map(room).chain(rooms).all(|room| room >> 63 == 0)
            },
        )
    }

    fn run(&self, input: &[f64], output: &mut [f64], bounds: Option<&mut [f64]>, cx: &Context) -> Result<()> {
        let (mut shared, mut own) = (self.space.try_lock(), Vec::new());
        if shared.is_err() {
            own = Self::space(self.zero, &self.job, cx)?;
        }
        let space = shared.as_deref_mut().unwrap_or(&mut own);
        self.zero.enter(
            #[inline(always)]
            || self.blocks(input, output, bounds, space),
        );
        Ok(())
    }
}
