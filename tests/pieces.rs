//! Reduction to Bézier pieces.

mod common;

use std::collections::BTreeMap;

use bezkit::{Bezier, Context, Effort, End, Error, Geometry, Knots, Method, Options, Piece, Shape, Spline, Splitting};
use common::*;
use fastrand::Rng;

const METHODS: [Method; 8] = [
    Method::Optimal,
    Method::Perturbation,
    Method::PseudoInverse,
    Method::Chebyshev,
    Method::Hermite,
    Method::Forrest,
    Method::Farin,
    Method::Minimax,
];

fn options(degree: usize, tolerance: f64, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::new(degree, Some(tolerance));
    change(&mut options);
    options
}

fn halving(degree: usize, tolerance: f64) -> Options {
    options(degree, tolerance, |options| options.splitting = Splitting::Halving)
}

fn evaluate(geometry: &Geometry, at: &[f64]) -> Vec<f64> {
    geometry.derivatives(at, 0).unwrap()
}

/// The source's parameters for those of a piece.
fn locate(piece: &Piece, [u, v]: [f64; 2]) -> Vec<f64> {
    match piece.domain[..] {
        [a, b, c] => (0..2).map(|i| u * a[i] + v * b[i] + (1.0 - u - v) * c[i]).collect(),
        _ => piece.domain.iter().zip([u, v]).map(|([a, b], t)| (a + (b - a) * t).min(*b)).collect(),
    }
}

/// Parameters of a piece. They are dyadic, so that those of a triangle add up exactly.
fn probes(shape: Shape) -> impl Iterator<Item = [f64; 2]> {
    let steps = || (0..=8).map(|i| f64::from(i) / 8.0);
    steps().flat_map(move |u| steps().map(move |v| [u, v])).filter(move |&[u, v]| match shape {
        Shape::Curve(_) => v == 0.0,
        Shape::Patch(..) => true,
        Shape::Triangle(_) => u + v <= 1.0,
    })
}

/// The corners of each edge (or end) of a piece in the source's domain, and the indices of its control points.
fn edges(piece: &Piece) -> Vec<([[f64; 2]; 2], Vec<usize>)> {
    match (piece.bezier.shape(), &piece.domain[..]) {
        (Shape::Curve(n), &[[a, b]]) => vec![([[a; 2]; 2], vec![0]), ([[b; 2]; 2], vec![n])],
        (Shape::Patch(p, q), &[u, v]) => (0..2)
            .flat_map(|side| {
                let along_u = ([[u[0], v[side]], [u[1], v[side]]], (0..=p).map(|i| i * (q + 1) + side * q).collect());
                [along_u, ([[u[side], v[0]], [u[side], v[1]]], (0..=q).map(|j| side * p * (q + 1) + j).collect())]
            })
            .collect(),
        (Shape::Triangle(n), &[a, b, c]) => vec![
            ([a, b], (0..=n).map(|i| i * (i + 1) / 2).collect()),
            ([a, c], (0..=n).map(|i| i * (i + 1) / 2 + i).collect()),
            ([b, c], (0..=n).map(|i| n * (n + 1) / 2 + i).collect()),
        ],
        _ => panic!("the domain does not fit the shape"),
    }
}

/// Reduces, and checks what all results promise: the bound, the degree, a full cover, and no cracks.
fn checked(source: impl Into<Geometry>, options: &Options) -> Vec<Piece> {
    let source = source.into();
    let pieces = source.reduce_to_pieces(options, &Context::new()).unwrap_or_else(|e| panic!("{e}: {options:?}"));
    let domain: Vec<_> = match &source {
        Geometry::Spline(spline) => spline.knots().iter().map(Knots::domain).collect(),
        Geometry::Bezier(bezier) => vec![[0.0, 1.0]; bezier.shape().directions()],
    };
    let (mut covered, mut open) = (0.0, BTreeMap::new());
    for piece in &pieces {
        let (bezier, shape) = (&piece.bezier, piece.bezier.shape());
        assert!(piece.bound <= options.tolerance.unwrap_or(f64::MAX));
        assert!((0..shape.directions()).all(|axis| shape.degrees()[axis] <= options.degree[axis]));
        assert!(!(options.polynomial && bezier.weights().is_some()));
        for at in probes(shape) {
            let error =
                distance(&bezier.evaluate(&at[..shape.directions()]).unwrap(), &evaluate(&source, &locate(piece, at)));
            assert!(error <= piece.bound + 1e-12, "{error} against {}: {options:?}", piece.bound);
        }
        covered += match piece.domain[..] {
            [a, b, c] => (a[0] - c[0]) * (b[1] - c[1]) - (a[1] - c[1]) * (b[0] - c[0]),
            _ => piece.domain.iter().zip(&domain).map(|([a, b], [start, end])| (b - a) / (end - start)).product(),
        };
        for (mut ends, mut indices) in edges(piece) {
            if ends[1] < ends[0] {
                ends.reverse();
                indices.reverse();
            }
            let point = |i: usize| {
                (&bezier.points()[i * bezier.dimension()..][..bezier.dimension()], bezier.weights().map(|w| w[i]))
            };
            let (key, points) =
                (ends.map(|end| end.map(|t| (t + 0.0).to_bits())), indices.into_iter().map(point).collect::<Vec<_>>());
            match open.remove(&key) {
                Some((_, other)) => assert_eq!(points, other, "a crack at {ends:?}: {options:?}"),
                None => drop(open.insert(key, (ends, points))),
            }
        }
    }
    assert!((covered - 1.0f64).abs() < 1e-9);
    for ([a, b], _) in open.into_values() {
        let on_side = domain.iter().enumerate().any(|(axis, range)| a[axis] == b[axis] && range.contains(&a[axis]));
        let on_slope = matches!(source.shape(), Shape::Triangle(_)) && a[0] + a[1] == 1.0 && b[0] + b[1] == 1.0;
        assert!(on_side || on_slope, "the edge from {a:?} to {b:?} has no neighbour");
    }
    pieces
}

/// The largest Bézier ordinate of the squared distance of a piece from its part of a curve or patch, as in (3.8).
fn largest_ordinate(source: &Bezier, piece: &Piece) -> f64 {
    let mut whole = Spline::from_bezier(source, &[[0.0, 1.0]; 2][..piece.domain.len()]).unwrap();
    for (axis, range) in piece.domain.iter().enumerate() {
        whole = whole.insert_knots(axis, range, &Context::new()).unwrap();
    }
    let (part, _) = whole
        .decompose(&bezkit::Context::new())
        .unwrap()
        .into_iter()
        .find(|(_, domain)| *domain == piece.domain)
        .unwrap();
    let [p, q] = source.shape().degrees();
    let raised = piece.bezier.elevate([p, q], &Context::new()).unwrap();
    let errors: Vec<_> = part.points().iter().zip(raised.points()).map(|(a, b)| a - b).collect();
    let errors: Vec<_> = errors.chunks(source.dimension()).collect();
    let choose = |n: usize, k: usize| (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
    let mut ordinates = BTreeMap::new();
    for (a, b) in (0..errors.len()).flat_map(|a| (0..errors.len()).map(move |b| (a, b))) {
        let ([i, k], [j, l]) = ([a / (q + 1), b / (q + 1)], [a % (q + 1), b % (q + 1)]);
        let share = |n, i, k| choose(n, i) * choose(n, k) / choose(2 * n, i + k);
        let dot: f64 = errors[a].iter().zip(errors[b]).map(|(x, y)| x * y).sum();
        *ordinates.entry((i + k, j + l)).or_insert(0.0) += share(p, i, k) * share(q, j, l) * dot;
    }
    ordinates.into_values().fold(0.0, f64::max)
}

#[test]
fn halving_gives_the_segment_maxima_of_the_paper() {
    let (curve, published) = (example("curve"), published());
    let mut compared = std::collections::BTreeSet::new();
    for tolerance in (0..46).map(|i| 0.05 * 1.2f64.powi(i)) {
        for piece in checked(curve.clone(), &halving(3, tolerance)) {
            let [start, end] = piece.domain[0];
            let (count, index) = ((1.0 / (end - start)) as usize, (start / (end - start)) as usize);
            if let Some(wanted) = published["largest_ordinate_per_cubic_segment"][count.to_string()][index].as_f64() {
                assert!((largest_ordinate(&curve, &piece) / wanted - 1.0).abs() < 1e-8, "{index} of {count}");
                compared.insert((count, index));
            }
        }
    }
    assert_eq!(compared.len(), 2 + 4 + 8);
}

#[test]
fn halving_gives_the_patch_figures_of_the_paper() {
    let patch = example("patch");
    for (degree, count, wanted) in [(5, 1, 10.34), (5, 4, 0.0203), (3, 4, 0.550), (3, 16, 0.0417)] {
        let mut results = (0..30).map(|i| checked(patch.clone(), &halving(degree, 2.0 * 0.85f64.powi(i))));
        let pieces = results.find(|pieces| pieces.len() == count).unwrap();
        let largest = pieces.iter().map(|piece| largest_ordinate(&patch, piece)).fold(0.0, f64::max);
        assert!((largest / wanted - 1.0).abs() < 3e-3, "{count} pieces of degree {degree}: {largest}");
    }
}

#[test]
fn long_pieces_use_the_tolerance_and_join_with_one_tangent() {
    for tolerance in [1.0, 1e-2, 1e-4, 1e-6] {
        let pieces = checked(example("curve"), &Options::new(3, Some(tolerance)));
        assert!(pieces.len() <= checked(example("curve"), &halving(3, tolerance)).len());
        assert!(pieces[..pieces.len() - 2].iter().all(|piece| piece.bound > 0.75 * tolerance));
        for pair in pieces.windows(2) {
            let (a, b) = (pair[0].bezier.points(), pair[1].bezier.points());
            assert!(((a[7] - a[5]).atan2(a[6] - a[4]) - (b[3] - b[1]).atan2(b[2] - b[0])).abs() < 1e-10);
        }
    }
}

#[test]
fn long_pieces_cross_smooth_knots_and_stop_at_corners() {
    let curve = Spline::from_bezier(&example("curve"), &[[0.0, 1.0]]).unwrap();
    let knots: Vec<_> = (1..200).flat_map(|i| [f64::from(i) / 200.0; 10]).collect();
    let (bloated, request) = (curve.insert_knots(0, &knots, &Context::new()).unwrap(), Options::new(3, Some(0.1)));
    assert!(checked(bloated.clone(), &request).len() <= checked(curve, &request).len() + 2);
    let mut points = bloated.points().to_vec();
    points[2 * 770] += 0.01;
    let kinked = Spline::new(bloated.knots().to_vec(), 2, points, None).unwrap();
    assert!(checked(kinked, &request).iter().any(|piece| piece.domain[0][0] == 77.0 / 200.0));
}

fn sources(rng: &mut Rng, rational: bool) -> [Geometry; 4] {
    let curve = vec![random_knots(rng, 6, 4, false)];
    let surface = vec![random_knots(rng, 5, 2, true), random_knots(rng, 2, 2, false)];
    [
        random_spline(rng, curve, 2, rational).into(),
        random_spline(rng, surface, 3, rational).into(),
        random_bezier(rng, Shape::Patch(4, 5), 1, rational).into(),
        random_bezier(rng, Shape::Triangle(5), 3, rational).into(),
    ]
}

#[test]
fn every_method_keeps_the_promise_on_every_shape() {
    let mut rng = Rng::with_seed(1);
    for method in METHODS {
        for (rational, polynomial) in [(false, false), (true, false), (true, true)] {
            for source in sources(&mut rng, rational) {
                let watertight = rng.bool();
                checked(
                    source,
                    &options(3, 0.01, |o| (o.method, o.polynomial, o.watertight) = (method, polynomial, watertight)),
                );
            }
        }
    }
}

#[test]
fn all_ends_and_degrees_leave_no_cracks() {
    let mut rng = Rng::with_seed(2);
    for (degree, ends) in [(1, None), (2, None), (3, Some(End::Free)), (3, Some(End::C(1))), (4, Some(End::G1))] {
        for rational in [false, true] {
            for source in sources(&mut rng, rational) {
                let request = options(degree, 0.05, |o| (o.ends, o.exact_degree) = (ends.map(|end| [end; 2]), true));
                let pieces = checked(source, &request);
                assert!(pieces.iter().all(|piece| piece.bezier.shape().degrees()[0] == degree));
            }
        }
    }
    let free = checked(example("curve"), &options(3, 1e3, |o| o.ends = Some([End::Free; 2])));
    assert!(free.len() == 1 && free[0].bezier.points()[..2] != example("curve").points()[..2]);
}

#[test]
fn extreme_weights_are_split_until_they_stay_positive() {
    let weights = vec![1.0, 1e-3, 1e-3, 1e-3, 1e-3, 1e3, 1.0];
    let curve = Bezier::new(Shape::Curve(6), 2, numbers(&mut Rng::with_seed(3), 14), Some(weights)).unwrap();
    let unsplit = Geometry::from(curve.clone()).reduce_to_pieces(&Options::new(3, None), &Context::new());
    assert!(matches!(unsplit, Err(Error::Unattainable(message)) if message.contains("weight")));
    for request in [halving(3, 10.0), halving(3, 1e-5), Options::new(3, Some(1e-5))] {
        assert!(checked(curve.clone(), &request).len() > 1);
    }
}

#[test]
fn conforming_and_elevated_input_takes_one_piece_per_span() {
    let mut rng = Rng::with_seed(4);
    for directions in [1, 2] {
        let knots = (0..directions).map(|_| random_knots(&mut rng, 3, 4, true)).collect();
        let cubic = random_spline(&mut rng, knots, 3, false);
        let (spans, request) = (cubic.decompose(&bezkit::Context::new()).unwrap(), Options::new(3, Some(1e-6)));
        let same: Vec<_> =
            checked(cubic.clone(), &request).into_iter().map(|piece| (piece.bezier, piece.domain)).collect();
        assert_eq!(same, spans);
        assert_eq!(checked(cubic.elevate([7, 6], &Context::new()).unwrap(), &request).len(), spans.len());
        assert_eq!(checked(cubic.clone(), &Options::new(2, None)).len(), spans.len());
    }
}

/// A bumpy sphere, by a function of the control points' places on a cube or an octahedron.
fn bumpy(place: [f64; 3]) -> [f64; 3] {
    let [x, y, z] = place.map(|t| (t * 60.0).round() / 60.0 + 0.0);
    let radius = (1.0 + 0.3 * (5.0 * x + 1.0).sin() * (4.0 * y).cos() + 0.2 * (7.0 * z * x).sin())
        / distance(&[x, y, z], &[0.0; 3]);
    [x, y, z].map(|t| t * radius)
}

/// Checks that each point on the outer edges of the faces' results is matched by another face's.
fn assert_closed(faces: &[Bezier], request: &Options) {
    let mut seen: BTreeMap<[i64; 3], Vec<Vec<f64>>> = BTreeMap::new();
    let mut counts = std::collections::BTreeSet::new();
    for face in faces {
        let pieces = checked(face.clone(), request);
        counts.insert(pieces.len());
        let triangle = matches!(face.shape(), Shape::Triangle(_));
        for t in (0..32).map(|i| f64::from(2 * i + 1) / 64.0) {
            let rim = if triangle {
                vec![[t, 0.0], [0.0, t], [t, 1.0 - t]]
            } else {
                vec![[t, 0.0], [0.0, t], [t, 1.0], [1.0, t]]
            };
            for at in rim {
                let value = pieces.iter().find_map(|piece| {
                    let local = match piece.domain[..] {
                        [a, b, c] => {
                            let area = |p: [f64; 2], q: [f64; 2]| {
                                (p[0] - c[0]) * (q[1] - c[1]) - (p[1] - c[1]) * (q[0] - c[0])
                            };
                            [area(at, b) / area(a, b), area(a, at) / area(a, b)]
                        }
                        _ => [0, 1].map(|i| (at[i] - piece.domain[i][0]) / (piece.domain[i][1] - piece.domain[i][0])),
                    };
                    piece.bezier.evaluate(&local).ok()
                });
                let place = face.evaluate(&at).unwrap();
                seen.entry([0, 1, 2].map(|i| (place[i] * 1e6 + 0.123).floor() as i64))
                    .or_default()
                    .push(value.unwrap());
            }
        }
    }
    assert!(counts.len() > 1, "the faces must be split differently");
    assert!(seen.values().all(|values| values.len() == 2 && distance(&values[0], &values[1]) < 1e-13));
}

fn face(shape: Shape, places: Vec<[f64; 3]>, rational: bool) -> Bezier {
    let points: Vec<_> = places.into_iter().map(bumpy).collect();
    let weights = rational.then(|| points.iter().map(|point| 1.5 + (3.0 * point[0] - point[2]).sin() / 2.0).collect());
    Bezier::new(shape, 3, points.concat(), weights).unwrap()
}

#[test]
fn closed_bodies_stay_closed() {
    for (rational, polynomial) in [(false, false), (true, false), (true, true)] {
        let request = options(3, 2e-4, |o| (o.watertight, o.polynomial) = (true, polynomial));
        let cube = (0..6).map(|side| {
            let sign = if side < 3 { 1.0 } else { -1.0 };
            let places = (0..49).map(|i| {
                let mut place = [sign, sign * (f64::from(i / 7) / 3.0 - 1.0), f64::from(i % 7) / 3.0 - 1.0];
                place.rotate_right(side % 3);
                place
            });
            face(Shape::Patch(6, 6), places.collect(), rational)
        });
        assert_closed(&cube.collect::<Vec<_>>(), &request);
        let octahedron = (0..8).map(|octant: usize| {
            let indices = (0..=6).flat_map(|row| (0..=row).map(move |k| [6 - row, row - k, k]));
            let places = indices.map(|mut index: [i32; 3]| {
                index.rotate_right(octant % 3);
                [0, 1, 2].map(|i| f64::from(if octant >> i & 1 == 0 { index[i] } else { -index[i] }) / 6.0)
            });
            face(Shape::Triangle(6), places.collect(), rational)
        });
        assert_closed(&octahedron.collect::<Vec<_>>(), &request);
    }
}

#[test]
fn the_angle_limit_holds_and_costs_pieces() {
    use bezkit::{Parameters, Quantity};
    let (half, cx) = (0.5f64.sqrt(), Context::new());
    let arc = [([1.0, 0.0], 1.0), ([1.0, 1.0], half), ([0.0, 1.0], 1.0)];
    let net = || arc.iter().flat_map(|&([r, z], a)| arc.iter().map(move |&([x, y], b)| ([r * x, r * y, z], a * b)));
    let (points, weights) = (net().flat_map(|(point, _)| point).collect(), net().map(|(_, weight)| weight).collect());
    let octant = Bezier::new(Shape::Patch(2, 2), 3, points, Some(weights)).unwrap();
    for (source, limit) in
        [(example("curve"), 1e-3), (octant, 1e-3), (example("patch"), 0.05), (example("triangle"), 0.05)]
    {
        for watertight in [false, true] {
            let loose = options(3, 0.5, |o| (o.polynomial, o.watertight) = (true, watertight));
            let mut strict = loose.clone();
            strict.max_angle = Some(limit);
            let pieces = checked(source.clone(), &strict);
            assert!(pieces.len() > checked(source.clone(), &loose).len());
            for piece in &pieces {
                for at in probes(source.shape()) {
                    let normal = |bezier: &Bezier, at: &[f64]| {
                        bezier.sample(Parameters::List(at), Quantity::Normal, &cx).unwrap()
                    };
                    let own = normal(&piece.bezier, &at[..source.shape().directions()]);
                    assert!(distance(&own, &normal(&source, &locate(piece, at))) <= 1.001 * limit);
                }
            }
        }
    }
}

#[test]
fn what_cannot_be_met_is_refused() {
    for name in ["curve", "patch", "triangle"] {
        let source = Geometry::from(example(name));
        let refusal = |request: &Options, cx: &Context| source.reduce_to_pieces(request, cx).unwrap_err().to_string();
        let mut cx = Context::new();
        assert!(refusal(&Options::new(3, Some(1e-15)), &cx).contains("rounding permits"));
        assert!(refusal(&Options::new(3, Some(f64::NAN)), &cx).contains("tolerance is NaN"));
        assert!(refusal(&options(3, 1e-3, |o| o.max_points = Some(30)), &cx).contains("max_points is 30"));
        assert!(
            refusal(&options(3, 1.0, |o| (o.tolerance, o.max_angle) = (None, Some(1e-3))), &cx).contains("max_angle")
        );
        cx.set_memory_limit(1 << 17);
        assert!(refusal(&Options::new(1, Some(1e-6)), &cx).contains("memory limit"));
        cx.set_memory_limit(1 << 30);
        cx.set_progress(Some(Box::new(|fraction| fraction < 0.01)));
        assert_eq!(source.reduce_to_pieces(&Options::new(1, Some(1e-6)), &cx), Err(Error::Cancelled));
    }
}

#[test]
fn scaling_by_a_power_of_two_scales_the_pieces() {
    for (name, scale) in [("curve", 2f64.powi(-600)), ("patch", 2f64.powi(600)), ("triangle", 2f64.powi(-40))] {
        let source = example(name);
        let scaled = |bezier: &Bezier| {
            Bezier::new(bezier.shape(), bezier.dimension(), bezier.points().iter().map(|x| x * scale).collect(), None)
                .unwrap()
        };
        let wanted = checked(source.clone(), &Options::new(3, Some(0.05)));
        let found =
            Geometry::from(scaled(&source)).reduce_to_pieces(&Options::new(3, Some(0.05 * scale)), &Context::new());
        assert!(
            found.unwrap().into_iter().map(|piece| piece.bezier).eq(wanted.iter().map(|piece| scaled(&piece.bezier)))
        );
    }
}

#[test]
fn a_required_continuity_holds_at_the_joints() {
    let pieces = checked(example("curve"), &options(3, 0.01, |o| o.continuity = Some(2)));
    assert!(pieces.len() > 4);
    for pair in pieces.windows(2) {
        let [before, after] = [0, 1].map(|i| Spline::from_bezier(&pair[i].bezier, &pair[i].domain).unwrap());
        let [before, after] = [before, after].map(|side| side.derivatives(&[pair[1].domain[0][0]], 2).unwrap());
        assert!(distance(&before, &after) < 1e-6);
    }
    assert!(checked(example("patch"), &options(3, 0.05, |o| o.continuity = Some(1))).len() > 4);
}

fn plane_curve(points: &[f64]) -> Bezier {
    Bezier::new(Shape::Curve(points.len() / 2 - 1), 2, points.to_vec(), None).unwrap()
}

/// The parameters of a piece at which its shape is measured. They crowd towards its ends.
fn crowded() -> impl Iterator<Item = f64> {
    (0..=64).map(|i| 0.5 - 0.5 * (f64::from(i) * std::f64::consts::PI / 64.0).cos())
}

/// The least product of the derivatives of a curve and of its pieces, both by the curve's parameter.
fn least_product(source: &Bezier, pieces: &[Piece]) -> f64 {
    let product = |piece: &Piece, t: f64| {
        let (own, [start, end]) = (piece.bezier.derivatives(&[t], 1).unwrap(), piece.domain[0]);
        let wanted = source.derivatives(&locate(piece, [t, 0.0]), 1).unwrap();
        own.iter().zip(wanted).skip(source.dimension()).map(|(a, b)| a * b).sum::<f64>() / (end - start)
    };
    pieces.iter().flat_map(|piece| crowded().map(move |t| product(piece, t))).fold(f64::INFINITY, f64::min)
}

/// The sides to which a chain of plane curves turns, from one sampled tangent to the next. True is left.
fn turns<'a>(curves: impl IntoIterator<Item = &'a Bezier>) -> Vec<bool> {
    let jets = curves.into_iter().flat_map(|curve| crowded().map(|t| curve.derivatives(&[t], 1).unwrap()));
    let tangents: Vec<_> = jets.map(|jet| [jet[2], jet[3]]).filter(|[x, y]| x.hypot(*y) > 1e-9).collect();
    let sine = |[a, b]: [[f64; 2]; 2]| (a[0] * b[1] - a[1] * b[0]) / (a[0].hypot(a[1]) * b[0].hypot(b[1]));
    let sines = tangents.windows(2).map(|pair| sine([pair[0], pair[1]]));
    let mut sides: Vec<_> = sines.filter(|sine| sine.abs() > 1e-9).map(|sine| sine > 0.0).collect();
    sides.dedup();
    sides
}

fn total_points(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.bezier.shape().count()).sum()
}

#[test]
fn pieces_never_run_against_a_slow_source() {
    let hook = plane_curve(&[0.0, 0.0, 0.2, 0.0, 2.5, 0.0, 56.0, 0.0]);
    let resting = plane_curve(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 20.0, 30.0, 100.0, 0.0]);
    let stopping = plane_curve(&[0.0, 0.0, 30.0, 5.0, 50.0, 20.0, 50.0, 20.0, 50.0, 20.0, 50.0, 20.0]);
    let weights = Some(vec![1.0, 2.0, 0.5, 1.5, 1.0, 2.0]);
    let weighted = Bezier::new(Shape::Curve(5), 2, resting.points().to_vec(), weights).unwrap();
    for source in [hook, resting, stopping, weighted] {
        for (degree, tolerance) in [(1, 0.5), (2, 0.5), (2, 1e-3), (3, 0.01), (4, 0.1)] {
            let changes: [fn(&mut Options); 6] = [
                |_| {},
                |o| o.splitting = Splitting::Halving,
                |o| o.method = Method::Chebyshev,
                |o| o.ends = Some([End::Free; 2]),
                |o| o.polynomial = true,
                |o| o.effort = Effort::High,
            ];
            for request in changes.map(|change| options(degree, tolerance, change)) {
                let pieces = checked(source.clone(), &request);
                assert!(least_product(&source, &pieces) > -1e-9, "{source:?} {request:?}");
                // An end at rest must not be settled by splitting until all is rounding.
                assert!(pieces.iter().all(|piece| piece.domain[0][1] - piece.domain[0][0] > 1e-4), "{request:?}");
            }
        }
    }
}

#[test]
fn pieces_pass_a_cusp_and_follow_the_source_away_from_it() {
    // The curve is (s², s³ + s⁵) with s = 3t − 1, so it has a cusp at the origin.
    let heights = [-2.0, 2.8, -4.1, 7.0, -15.2, 40.0];
    let points: Vec<_> = [1.0, -0.2, -0.5, 0.1, 1.6, 4.0].into_iter().zip(heights).flat_map(|(x, y)| [x, y]).collect();
    let source = plane_curve(&points);
    for (degree, tolerance) in [(1, 1e-2), (2, 1e-2), (3, 1e-2), (3, 1e-8)] {
        for piece in checked(source.clone(), &Options::new(degree, Some(tolerance))) {
            for t in crowded() {
                let own = piece.bezier.derivatives(&[t], 1).unwrap();
                let wanted = source.derivatives(&locate(&piece, [t, 0.0]), 1).unwrap();
                let is_near = wanted[0].hypot(wanted[1]) <= 4.0 * tolerance;
                assert!(is_near || own[2] * wanted[2] + own[3] * wanted[3] >= 0.0);
            }
        }
    }
}

/// The graph of t⁶, which is convex and very flat at its start.
fn flat_start() -> Bezier {
    plane_curve(&(0..=6).flat_map(|i| [f64::from(i) / 6.0, f64::from(i / 6)]).collect::<Vec<_>>())
}

#[test]
fn convex_curves_stay_convex_across_their_joints() {
    let mut rng = Rng::with_seed(5);
    // A control polygon that turns left by less than half a circle makes a convex curve, with any weights.
    let random = (0..8).map(|case| {
        let (mut at, mut angle, mut points) = ([0.0; 2], 0.0f64, Vec::new());
        for _ in 0..8 {
            points.extend(at);
            angle += 0.4 * rng.f64().powi(4);
            let length = 0.02 + 0.2 * rng.f64();
            at = [at[0] + length * angle.cos(), at[1] + length * angle.sin()];
        }
        let weights = (case % 2 == 1).then(|| (0..8).map(|_| 0.5 + rng.f64()).collect());
        Bezier::new(Shape::Curve(7), 2, points, weights).unwrap()
    });
    let (mut dented, mut counts) = (0, [0, 0]);
    for source in random.chain([flat_start()]) {
        for (degree, tolerance) in [(1, 1e-2), (2, 1e-2), (2, 1e-5), (3, 1e-2), (3, 1e-5), (4, 1e-3)] {
            for splitting in [Splitting::Longest, Splitting::Halving] {
                let [plain, kept] = [false, true].map(|keep| {
                    let request = options(degree, tolerance, |o| (o.keep_convex, o.splitting) = (keep, splitting));
                    checked(source.clone(), &request)
                });
                dented += usize::from(turns(plain.iter().map(|piece| &piece.bezier)).contains(&false));
                assert!(!turns(kept.iter().map(|piece| &piece.bezier)).contains(&false), "{source:?} {degree}");
                assert!(least_product(&source, &kept) > 0.0);
                counts = [counts[0] + plain.len(), counts[1] + kept.len()];
            }
        }
    }
    assert!(dented > 10, "the cases must need the option");
    assert!(counts[1] < 2 * counts[0], "the pieces must not shrink to chords: {counts:?}");
}

#[test]
fn a_sharp_corner_keeps_its_side() {
    // Two arcs that turn left meet in a left turn of 174°. Their whole chords would meet in a right turn.
    let knots = Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0]).unwrap();
    let source =
        Spline::new(vec![knots], 2, vec![-2.0, 0.6, -1.0, 0.0, 0.0, 0.0, -1.0, 0.1, -2.0, -0.4], None).unwrap();
    let [plain, kept] = [false, true].map(|keep| checked(source.clone(), &options(1, 0.5, |o| o.keep_convex = keep)));
    assert_eq!(turns(plain.iter().map(|piece| &piece.bezier)), [false]);
    assert_eq!(turns(kept.iter().map(|piece| &piece.bezier)), [true]);
}

#[test]
fn a_winding_curve_gains_no_inflection() {
    let mut rng = Rng::with_seed(6);
    for case in 0..12 {
        let source = random_bezier(&mut rng, Shape::Curve(7), 2, case % 2 == 1);
        let parts = Spline::from_bezier(&source, &[[0.0, 1.0]]).unwrap();
        let parts = parts.insert_knots(0, &[0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9], &Context::new()).unwrap();
        let wanted = turns(parts.decompose(&Context::new()).unwrap().iter().map(|(part, _)| part)).len();
        for (degree, geometry) in [(2, Geometry::from(source.clone())), (3, source.into()), (3, parts.into())] {
            let pieces = checked(geometry, &options(degree, 3e-3, |o| o.keep_convex = true));
            assert!(turns(pieces.iter().map(|piece| &piece.bezier)).len() <= wanted, "case {case}");
        }
    }
}

#[test]
fn one_piece_that_gains_an_inflection_is_refused() {
    // The Hermite cubic of t⁶ is 4t³ − 3t², which is concave up to t = 1/4.
    let (mut request, cx) = (Options::new(3, None), Context::new());
    (request.method, request.keep_convex) = (Method::Hermite, true);
    let whole = Geometry::from(flat_start()).reduce_to_pieces(&request, &cx).unwrap_err();
    for error in [flat_start().reduce(&request, &cx).unwrap_err(), whole] {
        assert!(matches!(error, Error::Unattainable(message) if message.contains("keep_convex")));
    }
    request.degree = [1; 2];
    assert_eq!(flat_start().reduce(&request, &cx).unwrap().bezier.points(), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn high_effort_saves_pieces_and_serves_a_cap() {
    let (source, mut saved) = (Geometry::from(example("curve")), 0);
    for (degree, tolerance) in [(2, 0.3), (2, 1e-3), (3, 1.0), (3, 0.03), (3, 1e-4), (4, 1e-5)] {
        let count = |effort, most| {
            total_points(&checked(
                source.clone(),
                &options(degree, tolerance, |o| (o.effort, o.max_points) = (effort, most)),
            ))
        };
        let (fast, high) = (count(Effort::Fast, None), count(Effort::High, None));
        assert!(high <= fast);
        saved += fast - high;
        assert_eq!([count(Effort::Fast, Some(fast)), count(Effort::Fast, Some(high))], [fast, high]);
        let too_few = options(degree, tolerance, |o| o.max_points = Some(high - 1));
        assert!(matches!(source.reduce_to_pieces(&too_few, &Context::new()), Err(Error::LimitExceeded(_))));
    }
    assert!(saved > 0);
    for name in ["patch", "triangle"] {
        let request = options(3, 0.5, |o| (o.effort, o.watertight) = (Effort::High, true));
        let fast = checked(example(name), &options(3, 0.5, |o| o.watertight = true));
        assert!(checked(example(name), &request).len() <= fast.len());
    }
    // The best line for t² is off by 1/8, where least squares is off by 1/6.
    let (square, mut request) =
        (Bezier::new(Shape::Curve(2), 1, vec![0.0, 0.0, 1.0], None).unwrap(), Options::new(1, None));
    (request.ends, request.effort) = (Some([End::Free; 2]), Effort::High);
    assert!(square.reduce(&request, &Context::new()).unwrap().bound < 0.135);
    assert!(checked(square, &request)[0].bound < 0.135);
}

#[test]
fn simplifying_merges_spans_and_lowers_the_degree() {
    let (cubic, cx) = (plane_curve(&[0.0, 0.0, 1.0, 2.0, 3.0, 2.0, 4.0, 0.0]), Context::new());
    let knots: Vec<_> = (1..20).map(|i| f64::from(i) / 20.0).collect();
    let bloated = Spline::from_bezier(&cubic, &[[0.0, 1.0]]).unwrap().insert_knots(0, &knots, &cx).unwrap();
    let count = |source: &Geometry, degree, simplify| {
        total_points(&checked(source.clone(), &options(degree, 1e-6, |o| o.simplify = simplify)))
    };
    let raised = bloated.elevate([5, 0], &cx).unwrap().into();
    assert_eq!([false, true].map(|simplify| count(&bloated.clone().into(), 3, simplify)), [80, 4]);
    assert_eq!([false, true].map(|simplify| count(&raised, 5, simplify)), [120, 4]);
    let patch = example("curvature_patch").elevate([5, 4], &cx).unwrap().into();
    assert_eq!([false, true].map(|simplify| count(&patch, 5, simplify)), [30, 16]);
}

#[test]
fn options_that_choose_knots_are_refused() {
    let mut request = Options::new(3, None);
    request.points = Some([8, 8]);
    let pieces = Geometry::from(example("curve")).reduce_to_pieces(&request, &Context::new()).unwrap_err();
    for error in [pieces, example("curve").reduce(&request, &Context::new()).unwrap_err()] {
        assert!(matches!(error, Error::Unsupported(text) if text.starts_with("points and a reduction to")));
    }
    let error = example("curve").reduce(&options(3, 1.0, |o| o.simplify = true), &Context::new()).unwrap_err();
    assert!(matches!(error, Error::Unsupported(text) if text.starts_with("simplify and a reduction to one")));
}

/// The quarter circle (1 − t², 2t) / (1 + t²), with 1 + 2t multiplied into its numerator and its denominator.
fn disguised_arc() -> Bezier {
    let points = vec![1.0, 0.0, 1.0, 0.4, 0.75, 1.0, 0.0, 1.0];
    Bezier::new(Shape::Curve(3), 2, points, Some(vec![3.0, 5.0, 8.0, 18.0])).unwrap()
}

#[test]
fn a_common_factor_is_cancelled() {
    let (arc, cx) = (disguised_arc(), Context::new());
    let strict = options(2, 1e-9, |o| (o.keep_convex, o.max_angle, o.max_points) = (true, Some(1e-3), Some(3)));
    for request in [Options::new(2, Some(1e-9)), Options::new(2, None), strict] {
        let (pieces, one) = (checked(arc.clone(), &request), arc.reduce(&request, &cx).unwrap());
        assert!(pieces.len() == 1 && pieces[0].bound < 1e-13 && one.bound < 1e-13, "{request:?}");
        for result in [&pieces[0].bezier, &one.bezier] {
            assert!(distance(result.points(), &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0]) < 1e-13, "{result:?}");
        }
    }
    assert_eq!(checked(arc.clone(), &Options::new(3, Some(1e-9)))[0].bezier, arc);
    assert_eq!(total_points(&checked(arc.clone(), &options(3, 1e-9, |o| o.simplify = true))), 3);
    // A method that is chosen by name gives its own result.
    assert!(checked(arc.clone(), &options(2, 1e-6, |o| o.method = Method::Farin)).len() > 1);
    assert!(arc.reduce(&options(2, 1e-6, |o| o.method = Method::Farin), &cx).is_err());
}

#[test]
fn a_factor_that_is_only_nearly_common_shows_in_the_bound() {
    let (arc, cx) = (disguised_arc(), Context::new());
    let mut points = arc.points().to_vec();
    points[2] += 1e-11;
    let near = Bezier::new(arc.shape(), 2, points, arc.weights().map(<[f64]>::to_vec)).unwrap();
    let request = Options::new(2, Some(1e-9));
    let (pieces, one) = (checked(near.clone(), &request), near.reduce(&request, &cx).unwrap());
    assert_eq!(pieces.len(), 1);
    for (result, bound) in [(&pieces[0].bezier, pieces[0].bound), (&one.bezier, one.bound)] {
        let error = |[t, _]: [f64; 2]| distance(&result.evaluate(&[t]).unwrap(), &near.evaluate(&[t]).unwrap());
        let seen = probes(result.shape()).map(error).fold(0.0, f64::max);
        assert!(1e-14 < seen && seen <= bound, "{seen:e} {bound:e}");
    }
    assert!(matches!(near.reduce(&Options::new(2, Some(1e-14)), &cx), Err(Error::Unattainable(_))));
}
