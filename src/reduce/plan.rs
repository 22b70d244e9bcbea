//! One operator applied to whole arrays, a control net in each lane of the vector registers.

use std::sync::{Arc, Mutex};

use super::operator::Operator;
use super::request::Request;
use super::{Method, Options};
use crate::Result;
use crate::bezier::Shape;
use crate::certify::NodeProof;
use crate::kernel::lanes::{Lanes, Pack, Register};
use crate::kernel::{Context, check};

/// About how many arithmetic operations make one task for a thread, between two reports of progress.
const WORK_PER_TASK: usize = 1 << 21;
/// The part of the progress that stands for checking the input.
const CHECKING: f64 = 0.2;
/// The most lanes in any register.
const MOST_LANES: usize = 8;

/// A reduction of polynomial Bézier curves, patches or triangles of one shape, prepared for arrays of them.
///
/// The results have the bits of [`Bezier::reduce`](crate::Bezier::reduce). Many threads may share a plan.
pub struct Plan {
    job: Arc<Job>,
    runner: Box<dyn Run>,
}

struct Job {
    request: Request,
    dimension: usize,
    operator: Arc<Operator>,
    proof: NodeProof,
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Plan");
        fields.field("request", &self.job.request).field("dimension", &self.job.dimension).finish_non_exhaustive()
    }
}

impl Plan {
    /// Prepares the degree, method and ends of `options` for nets of the shape `source`. A plan never splits, so it
    /// takes no tolerance and no limit on the angle. `Minimax` has no fixed operator, and so no plan.
    pub fn new(source: Shape, dimension: usize, options: &Options, cx: &Context) -> Result<Self> {
        source.degrees().into_iter().try_for_each(check::degree)?;
        require!(dimension > 0, "dimension is 0, but must be at least 1");
        let request = Request::new(source, [false; 2], options)?;
        if options.method == Method::Minimax {
            fail!(Unsupported, "the method minimax has no fixed operator, and so no plan; reduce one piece at a time");
        }
        if options.tolerance.is_some() || options.max_angle.is_some() {
            fail!(Unsupported, "a plan never splits, so it takes no tolerance or max_angle; ask it for bounds instead");
        }
        options.check_points(request.target)?;
        let operator = Operator::cached(request, cx)?;
        let proof = NodeProof::new([source, request.target], dimension, cx)?;
        let job = Arc::new(Job { request, dimension, operator, proof });
        Ok(Self { runner: pulp::Arch::new().dispatch(Widest(&job, cx))?, job })
    }

    /// The same plan without vector instructions, which gives the same bits. It serves to test and to measure that.
    pub fn scalar(&self, cx: &Context) -> Result<Self> {
        Ok(Self { job: self.job.clone(), runner: runner(0.0, &self.job, cx)? })
    }

    /// The shape of each input.
    pub fn source(&self) -> Shape {
        self.job.request.source
    }

    /// The shape of each output.
    pub fn target(&self) -> Shape {
        self.job.request.target
    }

    /// The number of coordinates of a point.
    pub fn dimension(&self) -> usize {
        self.job.dimension
    }

    /// Reduces the control nets that follow each other in `input`, and fills `output` with as many. `bounds` receives a
    /// proved bound on the distance for each. On one thread, nothing is allocated.
    ///
    /// Bad input is refused before anything is written. A cancelled call leaves some of the results.
    pub fn apply(&self, input: &[f64], output: &mut [f64], bounds: Option<&mut [f64]>, cx: &Context) -> Result<()> {
        let [old, new] = [self.source(), self.target()].map(|shape| shape.count() * self.dimension());
        let count = input.len() / old;
        require!(count * old == input.len(), "input has {} numbers, but one net has {old}", input.len());
        require!(
            count.checked_mul(new) == Some(output.len()),
            "output has {} numbers, but must have {count} nets of {new}",
            output.len()
        );
        if let Some(bounds) = &bounds {
            require!(bounds.len() == count, "bounds has {} numbers, but there are {count} nets", bounds.len());
        }
        let nets = (WORK_PER_TASK / (old * self.target().count())).max(1).next_multiple_of(MOST_LANES);
        let check = |_: &Context, part| if self.runner.in_range(part) { Ok(()) } else { check::finite("input", input) };
        cx.step([0.0, CHECKING], || cx.map(input.chunks(nets * old), check))?;
        let mut bounds = bounds.map(|bounds| bounds.chunks_mut(nets));
        let parts = input.chunks(nets * old).zip(output.chunks_mut(nets * new));
        let tasks = parts.map(|(input, output)| (input, output, bounds.as_mut().and_then(Iterator::next)));
        let run = |cx: &Context, (input, output, bounds)| self.runner.run(input, output, bounds, cx);
        cx.step([CHECKING, 1.0], || cx.map(tasks, run)).map(drop)
    }
}

/// The job on one instruction set.
trait Run: Send + Sync {
    /// Whether `check::finite` would accept the values.
    fn in_range(&self, values: &[f64]) -> bool;
    fn run(&self, input: &[f64], output: &mut [f64], bounds: Option<&mut [f64]>, cx: &Context) -> Result<()>;
}

struct Widest<'a>(&'a Arc<Job>, &'a Context);

impl pulp::WithSimd for Widest<'_> {
    type Output = Result<Box<dyn Run>>;
    fn with_simd<S: pulp::Simd>(self, simd: S) -> Self::Output {
        if const { S::IS_SCALAR } { runner(0.0, self.0, self.1) } else { runner(Register::zero(simd), self.0, self.1) }
    }
}

fn runner<L: Lanes>(zero: L, job: &Arc<Job>, cx: &Context) -> Result<Box<dyn Run>> {
    match job.dimension {
        2 => Runner::<L, 2>::boxed(zero, job, cx),
        3 => Runner::<L, 3>::boxed(zero, job, cx),
        _ => Runner::<L, 1>::boxed(zero, job, cx),
    }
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

    fn space(zero: L, job: &Job, cx: &Context) -> Result<Vec<Pack<L, D>>> {
        let points = job.request.source.count() + job.operator.work() + job.proof.work();
        cx.filled(points.saturating_mul(job.dimension / D), Pack([zero; D]))
    }

    #[inline(always)]
    fn blocks(&self, input: &[f64], output: &mut [f64], mut bounds: Option<&mut [f64]>, space: &mut [Pack<L, D>]) {
        let Job { request, dimension, operator, proof } = &*self.job;
        let [old, new] = [request.source.count() * (dimension / D), request.target.count() * (dimension / D)];
        let (source, space) = space.split_at_mut(old);
        let (work, proof_work) = space.split_at_mut(operator.work() * (dimension / D));
        let (input, output) = (input.as_chunks::<D>().0, output.as_chunks_mut::<D>().0);
        for (block, (input, output)) in input.chunks(L::COUNT * old).zip(output.chunks_mut(L::COUNT * new)).enumerate()
        {
            // Lanes past the end of the array repeat its last net.
            let mut nets = [&input[..old]; MOST_LANES];
            for (lane, net) in nets[..L::COUNT].iter_mut().enumerate() {
                *net = &input[(lane * old).min(input.len() - old)..][..old];
            }
            for (i, stored) in source.iter_mut().enumerate() {
                let mut pack = [self.zero; D];
                for (c, coordinate) in pack.iter_mut().enumerate() {
                    for (lane, net) in coordinate.lanes_mut().iter_mut().zip(&nets) {
                        *lane = net[i][c];
                    }
                }
                *stored = Pack(pack);
            }
            let target = operator.apply(source, *dimension, work);
            let mut rest = output;
            for lane in 0..L::COUNT {
                let Some((net, later)) = rest.split_at_mut_checked(new) else { break };
                for (point, pack) in net.iter_mut().zip(target) {
                    for (value, coordinate) in point.iter_mut().zip(&pack.0) {
                        *value = coordinate.lanes()[lane];
                    }
                }
                rest = later;
            }
            if let Some(bounds) = &mut bounds {
                let bound = if request.source == request.target {
                    self.zero
                } else {
                    proof.bound([source, target], proof_work)
                };
                for (stored, &bound) in bounds[block * L::COUNT..].iter_mut().zip(bound.lanes()) {
                    *stored = bound;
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
                let mut room = 0;
                for value in values {
                    room |= check::LARGEST.to_bits().wrapping_sub(value.abs().to_bits());
                }
                room >> 63 == 0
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
