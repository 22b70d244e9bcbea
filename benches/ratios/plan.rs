//! Plans beside a plain pass over the same memory, beside their scalar path, and on two threads.

use bezkit::{Context, Method, Options, Plan, Shape};

use crate::measure::{best_of, two_threads};

const RUNS: usize = 9;

struct Arrays {
    input: Vec<f64>,
    output: Vec<f64>,
    bounds: Vec<f64>,
}

impl Arrays {
    fn new(plan: &Plan, count: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(1);
        let input = (0..count * 3 * plan.source().count()).map(|_| rng.f64()).collect();
        Self { input, output: vec![1.0; count * 3 * plan.target().count()], bounds: vec![1.0; count] }
    }

    fn apply(&mut self, plan: &Plan, bounds: bool, cx: &Context) {
        plan.apply(&self.input, &mut self.output, bounds.then_some(&mut self.bounds), cx).unwrap();
    }

    /// Reads every number of curves of degree 7 and writes every number of cubics, with one addition each.
    fn plain_pass(&mut self) {
        for (old, new) in self.input.as_chunks::<24>().0.iter().zip(self.output.as_chunks_mut::<12>().0) {
            *new = std::array::from_fn(|i| old[i] + old[i + 12]);
        }
    }
}

fn plan(shape: Shape, method: Method) -> Plan {
    let mut options = Options::new(3, None);
    options.method = method;
    Plan::new(shape, 3, &options, &Context::new()).unwrap()
}

pub fn run() {
    let (cx, curves) = (&Context::new(), &plan(Shape::Curve(7), Method::Optimal));
    let mut arrays = Arrays::new(curves, 1_000_000);
    let plain = best_of(RUNS, || arrays.plain_pass());
    println!("a million curves in space, degree 7 to 3; a plain pass takes {:.1} ms", 1e3 * plain);
    let mut other = Arrays::new(curves, 1_000_000);
    for (bounds, name) in [(false, "without bounds"), (true, "with bounds")] {
        let one = best_of(RUNS, || arrays.apply(curves, bounds, cx));
        let share = two_threads(RUNS, |cx| arrays.apply(curves, bounds, cx), |cx| other.apply(curves, bounds, cx));
        println!("  {name}: {:.2} times the plain pass; two threads reach {share:.0}% of two runs", one / plain);
    }
    println!("in cache, degree 7 to 3");
    for (shape, count) in [(Shape::Curve(7), 1000), (Shape::Patch(7, 7), 128), (Shape::Triangle(7), 256)] {
        let vector = plan(shape, Method::Optimal);
        let (scalar, mut arrays) = (vector.narrowed(1, cx).unwrap(), Arrays::new(&vector, count));
        let mut time = |plan: &Plan, bounds| best_of(50 * RUNS, || arrays.apply(plan, bounds, cx)) / count as f64;
        for (bounds, name) in [(false, "without bounds"), (true, "with bounds")] {
            let fast = time(&vector, bounds);
            println!(
                "  {shape:?} {name}: {:.0} ns, {:.1} times the scalar path's speed",
                1e9 * fast,
                time(&scalar, bounds) / fast
            );
        }
        let optimal = time(&vector, false);
        let linear = [
            Method::Perturbation,
            Method::PseudoInverse,
            Method::Chebyshev,
            Method::Hermite,
            Method::Forrest,
            Method::Farin,
        ];
        let ratios = linear.map(|method| format!("{method} {:.2}", time(&plan(shape, method), false) / optimal));
        println!("  {shape:?} time over optimal's: {}", ratios.join(", "));
    }
}
