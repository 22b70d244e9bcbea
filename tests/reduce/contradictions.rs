//! Options that do not go together.

use bezkit::{Context, Effort, End, Error, Method, Options, Plan, Shape};

type Change = fn(&mut Options);

fn changed(mut options: Options, change: Change) -> Options {
    change(&mut options);
    options
}

fn five_points(change: Change) -> Options {
    let mut options = Options::new(3, None);
    options.points = Some([5, 5]);
    changed(options, change)
}

#[test]
fn a_contradiction_names_both_options() {
    let cases: &[(&str, Change)] = &[
        ("points and tolerance", |o| o.tolerance = Some(0.1)),
        ("points and simplify", |o| o.simplify = true),
        ("points and watertight", |o| o.watertight = true),
        ("points and max_angle", |o| o.max_angle = Some(0.1)),
        ("points and max_points", |o| o.max_points = Some(4)),
        ("points and exact_degree", |o| (o.exact_degree, o.degree) = (true, [3, 5])),
        ("points and ends", |o| o.ends = Some([End::C(2); 2])),
        ("points and ends", |o| o.ends = Some([End::C(usize::MAX); 2])),
        ("points and method", |o| o.method = Method::Chebyshev),
        ("effort and method", |o| (o.points, o.effort, o.method) = (None, Effort::High, Method::Farin)),
        ("simplify and method", |o| {
            (o.points, o.simplify, o.tolerance, o.method) = (None, true, Some(0.1), Method::Minimax)
        }),
    ];
    for &(names, change) in cases {
        let error = five_points(change).check().unwrap_err();
        assert!(matches!(&error, Error::Unsupported(message) if message.starts_with(names)), "{names}: {error}");
    }
}

#[test]
fn an_option_that_cannot_stand_is_invalid() {
    let message = |change| five_points(change).check().unwrap_err().to_string();
    assert_eq!(message(|o| o.points = Some([5, 1])), "points is 1, but must be at least 2");
    assert!(message(|o| o.points = Some([usize::MAX, 5])).ends_with("above the limit of 4294967295"));
    assert!(message(|o| (o.points, o.simplify) = (None, true)).starts_with("simplify needs a tolerance"));
}

#[test]
fn options_that_just_fit_are_accepted() {
    let cases: &[Change] = &[
        |o| o.max_points = Some(5),
        |o| (o.exact_degree, o.degree) = (true, [4, 4]),
        |o| o.ends = Some([End::C(2), End::G1]),
        // The degree is only a limit, and the default ends give way.
        |o| o.points = Some([2, 2]),
        |o| (o.effort, o.keep_convex, o.polynomial, o.continuity) = (Effort::High, true, true, Some(2)),
        |o| (o.points, o.keep_convex, o.method) = (None, true, Method::Farin),
        |o| (o.points, o.tolerance, o.simplify, o.watertight, o.max_angle) = (None, Some(0.1), true, true, Some(0.1)),
    ];
    for (index, &change) in cases.iter().enumerate() {
        assert_eq!(five_points(change).check(), Ok(()), "{index}");
    }
}

#[test]
fn a_plan_refuses_what_needs_a_search() {
    let cases: [(&str, Change); 4] = [
        ("points", |o| o.points = Some([4, 4])),
        ("simplify", |o| (o.simplify, o.tolerance) = (true, Some(0.1))),
        ("effort", |o| o.effort = Effort::High),
        ("keep_convex", |o| o.keep_convex = true),
    ];
    for (name, change) in cases {
        let error =
            Plan::new(Shape::Curve(5), 2, &changed(Options::new(3, None), change), &Context::new()).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(message) if message.contains(name)), "{error}");
    }
}
