//! One operator applied to whole arrays.

mod runner;

use std::sync::Arc;

use super::operator::Operator;
use super::request::Request;
use super::{Method, Options};
use crate::certify::NodeProof;
use crate::geometry::bezier::Shape;
use crate::kernel::check;
use crate::kernel::simd::MOST_LANES;
use crate::{Context, Result};
use runner::{PlanSetup, Runner};

/// About how many arithmetic operations make one task for a thread, between two reports of progress.
const WORK_PER_TASK: usize = 1 << 21;
/// The part of the progress that stands for checking the input.
const CHECKING: f64 = 0.2;

/// A reduction of polynomial Bézier curves, patches or triangles of one shape, prepared for arrays of them.
///
/// The results have the bits of [`Bezier::reduce`](crate::Bezier::reduce). Many threads may share a plan.
///
/// ```
/// # use bezkit::{Context, Options, Plan, Shape};
/// let (cx, mut lines) = (Context::new(), [0.0; 4]);
/// let plan = Plan::new(Shape::Curve(2), 1, &Options::new(1, None), &cx)?;
/// plan.apply(&[0.0, 1.0, 2.0, 5.0, 7.0, 8.0], &mut lines, None, &cx)?; // Two quadratics of dimension 1.
/// assert_eq!(lines, [0.0, 2.0, 5.0, 8.0]);
/// # Ok::<(), bezkit::Error>(())
/// ```
pub struct Plan {
    setup: Arc<PlanSetup>,
    runner: Box<dyn Runner>,
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Plan");
        fields.field("request", &self.setup.request).field("dimension", &self.setup.dimension).finish_non_exhaustive()
    }
}

impl Plan {
    /// Prepares the degree, method and ends of `options` for nets of the shape `source`. A plan never splits, so it
    /// takes no tolerance and no limit on the angle. `Minimax` has no fixed operator, and so no plan. Nor do
    /// `points`, `simplify`, `keep_convex` and high effort, which depend on the geometry.
    pub fn new(source: Shape, dimension: usize, options: &Options, cx: &Context) -> Result<Self> {
        source.degrees().into_iter().try_for_each(check::degree)?;
        require!(dimension > 0, "dimension is 0, but must be at least 1");
        options.check_for_plan()?;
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
        let setup = Arc::new(PlanSetup { request, dimension, operator, proof });
        Ok(Self { runner: runner::new(&setup, MOST_LANES, cx)?, setup })
    }

    /// The same plan on at most `lanes` nets at a time, which gives the same bits. It serves to test and to measure
    /// that, and is no part of the stable interface.
    #[doc(hidden)]
    pub fn narrowed(&self, lanes: usize, cx: &Context) -> Result<Self> {
        Ok(Self { setup: self.setup.clone(), runner: runner::new(&self.setup, lanes, cx)? })
    }

    /// The shape of each input.
    pub fn source(&self) -> Shape {
        self.setup.request.source
    }

    /// The shape of each output.
    pub fn target(&self) -> Shape {
        self.setup.request.target
    }

    /// The number of coordinates of a point.
    pub fn dimension(&self) -> usize {
        self.setup.dimension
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
