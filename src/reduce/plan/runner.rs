//! The work of a plan on one instruction set, a control net in each lane of the vector registers.

use std::sync::{Arc, Mutex};

use crate::certify::NodeProof;
use crate::geometry::bezier::Shape;
use crate::kernel::check;
use crate::kernel::simd::{Lanes, MOST_LANES, Pack, prefetch, unrolled};
use crate::reduce::operator::{CurveMap, Operator};
use crate::reduce::request::Request;
use crate::{Context, Result};

/// How many blocks of nets ahead of their use the input and the output are prefetched.
const LOOKAHEAD: usize = 2;

/// The check of the input reads this many parts of it at once, since memory delivers several streams faster than one.
const STREAMS: usize = 4;

/// The part of a plan that does not depend on the instruction set.
pub(super) struct PlanSetup {
    pub(super) request: Request,
    pub(super) dimension: usize,
    pub(super) operator: Arc<Operator>,
    pub(super) proof: NodeProof,
}

/// Hides the kind of register, which is chosen at run time.
pub(super) trait Runner: Send + Sync {
    /// Whether `check::finite` would accept the values.
    fn in_range(&self, values: &[f64]) -> bool;
    fn run(&self, input: &[f64], output: &mut [f64], bounds: Option<&mut [f64]>, cx: &Context) -> Result<()>;
}

/// The runner on the widest registers that the processor has, of at most `lanes` numbers.
pub(super) fn new(setup: &Arc<PlanSetup>, lanes: usize, cx: &Context) -> Result<Box<dyn Runner>> {
    #[cfg(target_arch = "x86_64")]
    {
        use crate::kernel::simd::Register;
        if let Some(simd) = pulp::x86::V4::try_new().filter(|_| lanes >= 8) {
            return on(Register::zero(simd), setup, cx);
        }
        if let Some(simd) = pulp::x86::V3::try_new().filter(|_| lanes >= 4) {
            return on(Register::zero(simd), setup, cx);
        }
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(simd) = pulp::aarch64::Neon::try_new().filter(|_| lanes >= 2) {
        return on(crate::kernel::simd::Register::zero(simd), setup, cx);
    }
    let _ = lanes;
    on(0.0, setup, cx)
}

fn on<L: Lanes>(zero: L, setup: &Arc<PlanSetup>, cx: &Context) -> Result<Box<dyn Runner>> {
    Ok(match setup.dimension {
        3 => Box::new(LaneRunner::<L, 3>::new(zero, setup, cx)?),
        _ => Box::new(LaneRunner::<L, 1>::new(zero, setup, cx)?),
    })
}

/// The numbers of some consecutive nets. There are no `bounds` unless they are wanted.
#[derive(Default)]
struct Block<'a> {
    input: &'a [f64],
    output: &'a mut [f64],
    bounds: &'a mut [f64],
}

impl Block<'_> {
    /// Splits off the first `count` nets, which have `sizes` numbers before and after, or as many as are left.
    #[inline(always)]
    fn take(&mut self, [old, new]: [usize; 2], count: usize) -> Self {
        let count = if self.input.len() >= old * count { count } else { self.input.len() / old };
        let Self { input, output, bounds } = std::mem::take(self);
        for (numbers, size) in [(input, old * count), (&*output, new * count)] {
            if let Some(ahead) = numbers.get(LOOKAHEAD * size..(LOOKAHEAD + 1) * size) {
                prefetch(ahead);
            }
        }
        let (input, output) = (input.split_at(old * count), output.split_at_mut(new * count));
        let bounds = bounds.split_at_mut(count.min(bounds.len()));
        *self = Self { input: input.1, output: output.1, bounds: bounds.1 };
        Self { input: input.0, output: output.0, bounds: bounds.0 }
    }
}

struct LaneRunner<L, const D: usize> {
    setup: Arc<PlanSetup>,
    zero: L,
    /// Working space for one thread at a time. The others allocate their own.
    space: Mutex<Vec<Pack<L, D>>>,
}

impl<L: Lanes, const D: usize> LaneRunner<L, D> {
    fn new(zero: L, setup: &Arc<PlanSetup>, cx: &Context) -> Result<Self> {
        Ok(Self { setup: setup.clone(), zero, space: Mutex::new(Self::space(zero, setup, cx)?) })
    }

    fn space(zero: L, setup: &PlanSetup, cx: &Context) -> Result<Vec<Pack<L, D>>> {
        let points = setup.request.source.count() + setup.operator.work() + setup.proof.work();
        cx.filled(points.saturating_mul(setup.dimension / D), Pack([zero; D]))
    }

    /// Spreads the nets of `input` over the lanes of `net`. Lanes past its end repeat the last net.
    #[inline(always)]
    fn load<const FIXED: bool>(&self, input: &[f64], net: &mut [Pack<L, D>]) {
        let (length, mut quads) = (net.len() * D, [[0.0; 4]; MOST_LANES]);
        let mut nets = [&input[..length]; MOST_LANES];
        for (lane, own) in nets[..L::COUNT].iter_mut().enumerate() {
            *own = &input[(lane * length).min(input.len() - length)..][..length];
        }
        let (fours, rest) = net.as_chunks_mut::<4>();
        unrolled!(FIXED, i < fours.len() => {
            for quad in 0..D {
                for lane in 0..L::COUNT {
                    quads[lane] = nets[lane].as_chunks::<4>().0.as_chunks::<D>().0[i][quad];
                }
                for (k, numbers) in (4 * quad..).zip(self.zero.gather(&quads)) {
                    fours[i][k / D].0[k % D] = numbers;
                }
            }
        });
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
    fn prove<const FIXED: bool>(
        &self,
        shapes: [Shape; 2],
        nets: [&[Pack<L, D>]; 2],
        bounds: &mut [f64],
        work: &mut [Pack<L, D>],
    ) {
        let bound =
            if shapes[0] == shapes[1] { self.zero } else { self.setup.proof.bound::<L, D, FIXED>(shapes, nets, work) };
        for (stored, quad) in bounds.iter_mut().zip(&L::scatter([bound; 4])[..L::COUNT]) {
            *stored = quad[0];
        }
    }

    /// Nets of any shape, which pass through `space`.
    #[inline(always)]
    fn in_memory(&self, mut rest: Block, space: &mut [Pack<L, D>]) {
        let PlanSetup { request, dimension, operator, .. } = &*self.setup;
        let shapes = [request.source, request.target];
        let sizes = shapes.map(|shape| shape.count() * dimension);
        let (source, space) = space.split_at_mut(request.source.count() * (dimension / D));
        let (work, proof_work) = space.split_at_mut(operator.work() * (dimension / D));
        loop {
            if const { D == 3 && L::COUNT > 1 } {
                rest = match (operator.single_curve_map(), shapes) {
                    (Some(map), [Shape::Curve(5), Shape::Curve(3)]) => self.in_registers::<5>(map, rest),
                    (Some(map), [Shape::Curve(7), Shape::Curve(3)]) => self.in_registers::<7>(map, rest),
                    _ => rest,
                };
            }
            if rest.input.is_empty() {
                return;
            }
            let block = rest.take(sizes, L::COUNT);
            self.load::<false>(block.input, source);
            let target = operator.apply(source, *dimension, work);
            self.store(target, block.output);
            if !block.bounds.is_empty() {
                self.prove::<false>(shapes, [source, target], block.bounds, proof_work);
            }
        }
    }

    /// Takes curves of degree `N` to cubics, with all sizes known to the compiler. Returns the rest, from the first
    /// block that is not full or that the map declines.
    fn in_registers<'a, const N: usize>(&self, map: &CurveMap, all: Block<'a>) -> Block<'a> {
        self.zero.enter(
            #[inline(always)]
            move || {
                let (mut rest, sizes, zero) = (all, [(N + 1) * D, 4 * D], Pack([self.zero; D]));
                // Forcing a vector onto the stack makes the compiler align the stack, so spills are aligned too.
                std::hint::black_box(zero);
                while let Some(input) = rest.input.get(..sizes[0] * L::COUNT) {
                    let (mut source, mut target) = ([zero; 8], [zero; 4]);
                    let source = &mut source[..N + 1];
                    self.load::<true>(input, source);
                    if !map.apply_here::<L, D, true>([N, 3], (source, 1), (&mut target, 1), 1, &mut [zero; 10]) {
                        break;
                    }
                    let block = rest.take(sizes, L::COUNT);
                    self.store(&target, block.output);
                    if !block.bounds.is_empty() {
                        // Loading again is faster than keeping the source for a proof that may not be wanted.
                        self.load::<true>(block.input, source);
                        self.prove::<true>(
                            [Shape::Curve(N), Shape::Curve(3)],
                            [source, &target],
                            block.bounds,
                            &mut [zero; 20],
                        );
                    }
                }
                rest
            },
        )
    }
}

impl<L: Lanes, const D: usize> Runner for LaneRunner<L, D> {
    fn in_range(&self, values: &[f64]) -> bool {
        self.zero.enter(
            #[inline(always)]
            || {
                // Read as integers, magnitudes keep their order and NaN is above all of them. So a value is out of
                // range exactly if this difference has its top bit set.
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
        let all = Block { input, output, bounds: bounds.unwrap_or_default() };
        let (mut shared, mut own) = (self.space.try_lock(), Vec::new());
        if shared.is_err() {
            own = Self::space(self.zero, &self.setup, cx)?;
        }
        let space = shared.as_deref_mut().unwrap_or(&mut own);
        self.zero.enter(
            #[inline(always)]
            || self.in_memory(all, space),
        );
        Ok(())
    }
}
