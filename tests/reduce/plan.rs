//! Plans: the same bits on every path, true bounds, and no allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use bezkit::{Bezier, Context, End, Error, Method, Options, Plan, Shape};
use fastrand::Rng;

use crate::common::numbers;
use crate::{METHODS, bits, exact, options, sampled_distance};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn apply(plan: &Plan, input: &[f64], cx: &Context) -> (Vec<f64>, Vec<f64>) {
    let count = input.len() / plan.source().count() / plan.dimension();
    let (mut output, mut bounds) = (vec![0.0; count * plan.target().count() * plan.dimension()], vec![0.0; count]);
    plan.apply(input, &mut output, Some(&mut bounds), cx).unwrap();
    (output, bounds)
}

#[test]
fn every_path_gives_the_bits_of_one_piece_and_a_tight_bound() {
    let (rng, cx) = (&mut Rng::with_seed(31), &Context::new());
    let mut requests: Vec<Options> = METHODS[..7].iter().map(|&method| options(3, method, None)).collect();
    requests.extend([
        options(4, Method::Perturbation, Some([End::G1; 2])),
        options(2, Method::Optimal, Some([End::Free; 2])),
        options(3, Method::Optimal, Some([End::Free; 2])),
    ]);
    requests.push(Options::new(5, None));
    requests[10].exact_degree = true;
    for options in &requests {
        let shapes = [Shape::Curve(7), Shape::Curve(10), Shape::Patch(4, 6), Shape::Patch(6, 2), Shape::Triangle(6)];
        let cases = shapes.map(|shape| (shape, rng.usize(1..=4)));
        // These stay in registers, except in the blocks that are short or have a zero derivative.
        for (shape, dimension) in cases.into_iter().chain([(Shape::Curve(5), 3), (Shape::Curve(7), 3)]) {
            let (plan, size) = (Plan::new(shape, dimension, options, cx).unwrap(), shape.count() * dimension);
            let mut input = numbers(rng, 27 * size);
            // A zero derivative in one lane, and a single point in another.
            input.copy_within(size..size + dimension, size + dimension);
            input[13 * size..14 * size].fill(0.25);
            let (output, bounds) = apply(&plan, &input, cx);
            for lanes in [1, 4] {
                let narrow = apply(&plan.narrowed(lanes, cx).unwrap(), &input, cx);
                assert_eq!((bits(&output), bits(&bounds)), (bits(&narrow.0), bits(&narrow.1)));
            }
            for ((net, result), bound) in input.chunks(size).zip(output.chunks(output.len() / 27)).zip(bounds) {
                let source = Bezier::new(shape, dimension, net.to_vec(), None).unwrap();
                let single = source.reduce(options, cx).unwrap().bezier;
                assert_eq!(bits(single.points()), bits(result));
                let distance = sampled_distance(&source, &single);
                assert!(distance <= bound && bound <= 1.15 * distance + 1e-11, "{bound} for {distance}, {shape:?}");
            }
        }
    }
}

#[test]
fn bounds_hold_in_exact_arithmetic_where_rounding_is_all_the_error() {
    let (rng, cx) = (&mut Rng::with_seed(32), &Context::new());
    for (n, origin, size) in
        [(7, 0.0, 1.0), (7, 1e9, 1.0), (20, -1e5, 1e-9), (9, 0.0, 1e-320), (6, 1e-300, 1e-310), (8, 0.0, 1e299)]
    {
        let plan = Plan::new(Shape::Curve(n), 2, &Options::new(3, None), cx).unwrap();
        for _ in 0..3 {
            let cubic: Vec<f64> = numbers(rng, 8).iter().map(|value| origin + size * value).collect();
            let source = crate::curve(2, &cubic).elevate([n, 0], cx).unwrap();
            let (output, bounds) = apply(&plan, source.points(), cx);
            let [a, b] = [source.points(), &output].map(|points| exact::coordinates(points, 2));
            let limit = exact::Number::from_float(bounds[0]).unwrap().pow(2);
            assert!((0..=8).all(|i| exact::squared_distance(&a, &b, f64::from(i) / 8.0) <= limit));
            assert!(bounds[0] <= 1e-11 * size + 1e-15 * origin.abs() + 1e-300, "{bounds:?} at size {size:e}");
        }
    }
}

#[test]
fn one_thread_allocates_nothing_and_more_change_nothing() {
    let mut cx = Context::new();
    for shape in [Shape::Curve(7), Shape::Patch(5, 5), Shape::Triangle(6)] {
        cx.set_threads(1);
        let plan = Plan::new(shape, 3, &Options::new(3, None), &cx).unwrap();
        let count = if shape.directions() == 1 { 50_001 } else { 3001 };
        let input = numbers(&mut Rng::with_seed(33), count * 3 * shape.count());
        let (mut output, mut bounds) = (vec![0.0; count * 3 * plan.target().count()], vec![0.0; count]);
        let before = ALLOCATIONS.get();
        plan.apply(&input, &mut output, Some(&mut bounds), &cx).unwrap();
        assert_eq!(ALLOCATIONS.get(), before);
        cx.set_threads(3);
        assert!(apply(&plan, &input, &cx) == (output, bounds));
    }
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let mut cx = Context::new();
    let plan = Plan::new(Shape::Curve(7), 3, &Options::new(3, None), &cx).unwrap();
    let (mut input, mut output) = (vec![1.0; 24 * 30_000], vec![7.0; 12 * 30_000]);
    for bad in [f64::NAN, -f64::NAN, f64::NEG_INFINITY, 2e300] {
        input[719_999] = bad;
        assert!(plan.apply(&input, &mut output, None, &cx).unwrap_err().to_string().contains("input[719999]"));
    }
    assert!(plan.apply(&input[..25], &mut output[..12], None, &cx).unwrap_err().to_string().contains("input has 25"));
    assert!(plan.apply(&input[..24], &mut output[..13], None, &cx).unwrap_err().to_string().contains("output has 13"));
    assert!(
        plan.apply(&input[..24], &mut output[..12], Some(&mut []), &cx)
            .unwrap_err()
            .to_string()
            .contains("bounds has 0")
    );
    plan.apply(&[], &mut [], None, &cx).unwrap();
    for options in [options(3, Method::Minimax, None), Options::new(3, Some(0.1))] {
        assert!(matches!(Plan::new(Shape::Curve(7), 3, &options, &cx), Err(Error::Unsupported(_))));
    }
    assert!(matches!(
        Plan::new(Shape::Curve(7), usize::MAX, &Options::new(3, None), &cx),
        Err(Error::LimitExceeded(_))
    ));
    cx.set_progress(Some(Box::new(|_| false)));
    assert_eq!(plan.apply(&input[..24], &mut output[..12], None, &cx), Err(Error::Cancelled));
    assert!(output.iter().all(|&value| value == 7.0));
}
